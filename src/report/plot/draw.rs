//! Draws a plot with plotters.

use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::axis::Ticks;
use super::{Mark, Plot, Point, Series};
use crate::report::escape::printable;

const SIZE: (u32, u32) = (580, 380);
/// The room for a character of a label. No font is at hand to measure, so this is the width of a wide one.
const CHARACTER: i32 = 8;
const LINE: i32 = 19;
const LONGEST_TITLE: usize = 62;

/// The palette of Okabe and Ito, which the colour-blind can tell apart.
const COLOURS: [RGBColor; 6] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    BLACK,
];
const GREY: RGBColor = RGBColor(120, 120, 120);

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Field<'a> = DrawingArea<SVGBackend<'a>, Cartesian2d<Ticks, Ticks>>;
type Drawn = Result<(), DrawingAreaErrorKind<std::io::Error>>;

pub(super) fn svg(plot: &Plot) -> String {
    let mut text = String::new();
    draw(plot, &SVGBackend::with_string(&mut text, SIZE).into_drawing_area())
        .expect("drawing into a string cannot fail");
    text
}

fn font(size: i32, horizontal: HPos) -> TextStyle<'static> {
    TextStyle::from(("sans-serif", size)).pos(Pos::new(horizontal, VPos::Center))
}

/// How one series looks. Its dots differ from the others' in shape as well as colour.
#[derive(Clone, Copy)]
struct Pen {
    mark: Mark,
    index: usize,
}

fn pens(series: &[Series]) -> Vec<Pen> {
    let pen = |coloured: &mut usize, series: &Series| {
        *coloured += usize::from(!matches!(series.mark, Mark::Reference | Mark::Bounds));
        Some(Pen { mark: series.mark, index: coloured.saturating_sub(1) })
    };
    series.iter().scan(0, pen).collect()
}

impl Pen {
    fn colour(self) -> RGBColor {
        if self.mark == Mark::Reference { GREY } else { COLOURS[self.index % COLOURS.len()] }
    }

    fn line(self, area: &Area, path: Vec<(i32, i32)>) -> Drawn {
        match self.mark {
            Mark::Line | Mark::Joined => area.draw(&PathElement::new(path, self.colour().stroke_width(2))),
            Mark::Reference => area.draw(&plotters::element::DashedPathElement::new(path, 6, 5, GREY.stroke_width(2))),
            _ => Ok(()),
        }
    }

    fn dot(self, area: &Area, (x, y): (i32, i32)) -> Drawn {
        let corners: &[(i32, i32)] = match self.index % 4 {
            0 => &[(-4, -2), (-2, -4), (2, -4), (4, -2), (4, 2), (2, 4), (-2, 4), (-4, 2)],
            1 => &[(-4, -4), (4, -4), (4, 4), (-4, 4)],
            2 => &[(0, -6), (5, 4), (-5, 4)],
            _ => &[(0, -6), (5, 0), (0, 6), (-5, 0)],
        };
        let outline: Vec<(i32, i32)> = corners.iter().chain(&corners[..2]).map(|(dx, dy)| (x + dx, y + dy)).collect();
        match self.mark {
            Mark::Dots | Mark::Joined => area.draw(&Polygon::new(outline, self.colour().filled())),
            Mark::Bounds => area.draw(&PathElement::new(outline, self.colour().stroke_width(2))),
            _ => Ok(()),
        }
    }
}

/// Draws the title and the legend above the data, and returns the height that they take.
fn heading(plot: &Plot, root: &Area) -> Result<i32, DrawingAreaErrorKind<std::io::Error>> {
    let mut title: Vec<char> = printable(&plot.title).chars().collect();
    if title.len() > LONGEST_TITLE {
        title.splice(LONGEST_TITLE / 2..title.len() + 3 - LONGEST_TITLE / 2, "...".chars());
    }
    root.draw_text(&String::from_iter(title), &font(19, HPos::Center), (SIZE.0 as i32 / 2, 16))?;
    let (mut x, mut y) = (SIZE.0 as i32, 22);
    let is_listed = |series: &Series| !series.name.is_empty() && !series.points.is_empty();
    for (series, pen) in plot.series.iter().zip(pens(&plot.series)).filter(|(series, _)| is_listed(series)) {
        let width = 42 + (CHARACTER - 1) * series.name.chars().count() as i32;
        if x + width > SIZE.0 as i32 {
            (x, y) = (30, y + LINE);
        }
        pen.line(root, vec![(x, y), (x + 20, y)])?;
        pen.dot(root, (x + 10, y))?;
        root.draw_text(&printable(&series.name), &font(16, HPos::Left), (x + 25, y))?;
        x += width;
    }
    Ok(y + 14)
}

fn draw(plot: &Plot, root: &Area) -> Drawn {
    root.fill(&WHITE)?;
    let sideways = plot.y.is_named() && !plot.x.is_named();
    let ends = |point: &Point| {
        let error = point.error.unwrap_or(0.0);
        [-error, error].map(|shift| if sideways { (point.x + shift, point.y) } else { (point.x, point.y + shift) })
    };
    let all = || plot.series.iter().flat_map(|series| &series.points).flat_map(ends);
    let x = plot.x.fitted(all().map(|end| end.0).chain(plot.level.filter(|_| sideways)));
    let mut y = plot.y.fitted(all().map(|end| end.1).chain(plot.level.filter(|_| !sideways)));
    y.ticks.iter_mut().for_each(|tick| tick.1 = printable(&tick.1).chars().take(24).collect());
    let labels = CHARACTER * y.ticks.iter().map(|tick| tick.1.chars().count() as i32).max().unwrap_or(0);

    let mut builder = ChartBuilder::on(root);
    builder.margin_top(heading(plot, root)?).margin_left(8).margin_right(22).margin_bottom(6);
    let mut chart =
        builder.x_label_area_size(46).y_label_area_size(labels + 34).build_cartesian_2d(x.clone(), y.clone())?;
    let mut mesh = chart.configure_mesh();
    mesh.bold_line_style(RGBColor(228, 228, 228)).label_style(("sans-serif", 16)).axis_desc_style(("sans-serif", 17));
    mesh.x_desc(printable(&plot.x.label)).y_desc(&plot.y.label).draw()?;

    let field = chart.plotting_area();
    let pixel = |(x, y): (f64, f64)| field.map_coordinate(&(plot.x.place(x), plot.y.place(y)));
    if let Some(level) = plot.level {
        let line = if sideways {
            [y.span.start, y.span.end].map(|y| (level, y))
        } else {
            [x.span.start, x.span.end].map(|x| (x, level))
        };
        field.draw(&PathElement::new(line, GREY))?;
    }
    for (series, pen) in plot.series.iter().zip(pens(&plot.series)) {
        pen.line(root, series.points.iter().map(|point| pixel((point.x, point.y))).collect())?;
        for point in &series.points {
            if let Some(sigma) = point.value {
                cell(field, point, sigma)?;
            }
            if point.error.is_some() && pen.mark != Mark::Line {
                let [a, b] = ends(point).map(pixel);
                let cap = |(x, y): (i32, i32)| {
                    if sideways { [(x, y - 5), (x, y + 5), (x, y)] } else { [(x, y), (x - 5, y), (x + 5, y)] }
                };
                root.draw(&PathElement::new([cap(a).as_slice(), &[a, b], &cap(b)].concat(), pen.colour()))?;
            }
            pen.dot(root, pixel((point.x, point.y)))?;
        }
    }
    root.present()
}

/// White within 2 sigma, and full red or blue from 12.
fn cell(field: &Field, point: &Point, sigma: f64) -> Drawn {
    let (strength, full) =
        (((sigma.abs() - 2.0) / 10.0).clamp(0.0, 1.0), if sigma > 0.0 { (165, 40, 20) } else { (0, 85, 150) });
    let blend = |channel: u8| (255.0 - strength * f64::from(255 - channel)) as u8;
    let corners = [(point.x - 0.5, point.y - 0.5), (point.x + 0.5, point.y + 0.5)];
    field.draw(&Rectangle::new(corners, RGBColor(blend(full.0), blend(full.1), blend(full.2)).filled()))?;
    field.draw(&Rectangle::new(corners, RGBColor(200, 200, 200)))?;
    let ink = if strength > 0.65 { &WHITE } else { &BLACK };
    field.draw(&Text::new(format!("{sigma:+.1}"), (point.x, point.y), font(17, HPos::Center).color(ink)))
}
