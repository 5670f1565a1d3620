//! A plot as data, which becomes an SVG or a CSV.

mod axis;
mod draw;

pub(crate) use axis::Axis;

#[derive(Clone, Debug)]
pub(crate) struct Plot {
    pub(crate) title: String,
    x: Axis,
    y: Axis,
    series: Vec<Series>,
    /// The measured value that means "no effect". It is drawn as a line.
    level: Option<f64>,
}

#[derive(Clone, Debug)]
pub(crate) struct Series {
    /// The legend leaves out an empty one.
    name: String,
    mark: Mark,
    points: Vec<Point>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Mark {
    Line,
    Dots,
    /// Dots on a line.
    Joined,
    /// Open dots in the colour of the series before, for values that are only bounds.
    Bounds,
    /// A grey dashed line.
    Reference,
    /// A map: each point is a cell that shows its `value`, in sigma.
    Cells,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Point {
    x: f64,
    y: f64,
    /// Of `y`, or of `x` where the y axis holds names.
    error: Option<f64>,
    value: Option<f64>,
}

impl Point {
    pub(crate) fn new(x: f64, y: f64) -> Self {
        Self { x, y, error: None, value: None }
    }

    pub(crate) fn with_error(self, error: f64) -> Self {
        Self { error: Some(error), ..self }
    }

    pub(crate) fn with_value(self, value: f64) -> Self {
        Self { value: Some(value), ..self }
    }
}

impl Series {
    pub(crate) fn new(name: &str, mark: Mark, points: impl IntoIterator<Item = Point>) -> Self {
        Self { name: name.into(), mark, points: points.into_iter().collect() }
    }
}

impl Plot {
    pub(crate) fn new(title: impl Into<String>, x: Axis, y: Axis, mut series: Vec<Series>) -> Self {
        series.iter_mut().for_each(|series| series.points.retain(|point| x.holds(point.x) && y.holds(point.y)));
        Self { title: title.into(), x, y, series, level: None }
    }

    pub(crate) fn with_level(self, level: f64) -> Self {
        Self { level: Some(level), ..self }
    }

    pub(crate) fn svg(&self) -> String {
        draw::svg(self)
    }

    /// One line for each point.
    pub(crate) fn csv(&self) -> String {
        let quoted = |text: &str| {
            if text.contains([',', '"']) { format!("\"{}\"", text.replace('"', "\"\"")) } else { text.into() }
        };
        let is_map = self.series.iter().any(|series| series.mark == Mark::Cells);
        let header =
            ["series", &self.x.label, &self.y.label, if is_map { "sigma" } else { "standard error" }].map(quoted);
        let rows = self.series.iter().flat_map(|series| {
            series.points.iter().map(move |point| {
                let last = point.value.or(point.error).map(|number| number.to_string()).unwrap_or_default();
                [quoted(&series.name), quoted(&self.x.text_at(point.x)), quoted(&self.y.text_at(point.y)), last]
            })
        });
        [header].into_iter().chain(rows).map(|row| row.join(",") + "\n").collect()
    }
}
