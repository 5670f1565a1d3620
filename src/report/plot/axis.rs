//! An axis, and the ticks that it gets once its values are known.

use std::ops::Range;

use plotters::coord::ranged1d::{KeyPointHint, NoDefaultFormatting, Ranged, ValueFormatter};
use plotters::coord::types::RangedCoordf64;

#[derive(Clone, Debug)]
pub(crate) struct Axis {
    pub(super) label: String,
    scale: Scale,
    included: Option<f64>,
}

#[derive(Clone, Debug, PartialEq)]
enum Scale {
    Linear,
    /// With ticks at the powers of this base.
    Logarithmic(f64),
    /// The names stand at 0, 1, 2 and so on.
    Named(Vec<String>),
}

const MOST_TICKS: usize = 8;

impl Axis {
    fn new(label: &str, scale: Scale) -> Self {
        Self { label: label.into(), scale, included: None }
    }

    pub(crate) fn linear(label: &str) -> Self {
        Self::new(label, Scale::Linear)
    }

    pub(crate) fn logarithmic(label: &str) -> Self {
        Self::new(label, Scale::Logarithmic(10.0))
    }

    pub(crate) fn doubling(label: &str) -> Self {
        Self::new(label, Scale::Logarithmic(2.0))
    }

    pub(crate) fn named(label: &str, names: &[impl ToString]) -> Self {
        Self::new(label, Scale::Named(names.iter().map(ToString::to_string).collect()))
    }

    pub(crate) fn including(self, value: f64) -> Self {
        Self { included: Some(value), ..self }
    }

    pub(super) fn is_named(&self) -> bool {
        matches!(self.scale, Scale::Named(_))
    }

    pub(super) fn holds(&self, value: f64) -> bool {
        self.place(value).abs() < 1e100
    }

    pub(super) fn place(&self, value: f64) -> f64 {
        if let Scale::Logarithmic(base) = self.scale { value.log(base) } else { value }
    }

    pub(super) fn text_at(&self, value: f64) -> String {
        match &self.scale {
            Scale::Named(names) => names.get(value as usize).cloned().unwrap_or_default(),
            _ => value.to_string(),
        }
    }

    pub(super) fn fitted(&self, values: impl Iterator<Item = f64>) -> Ticks {
        if let Scale::Named(names) = &self.scale {
            let ticks = names.iter().zip(0..).map(|(name, place)| (f64::from(place), name.clone())).collect();
            return Ticks { span: -0.5..names.len().max(1) as f64 - 0.5, ticks };
        }
        let places = values.chain(self.included).filter(|&value| self.holds(value)).map(|value| self.place(value));
        let (low, high) =
            places.map(|place| (place, place)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))).unwrap_or_default();
        let margin =
            if high - low > 1e-9 * high.abs().max(1e-9) { 0.05 * (high - low) } else { 1f64.max(0.05 * high.abs()) };
        let mut span = low - margin..high + margin;
        let Scale::Logarithmic(base) = self.scale else {
            let places = RangedCoordf64::from(span.clone()).key_points(MOST_TICKS);
            return Ticks { span, ticks: places.into_iter().map(|place| (place, decimal(place))).collect() };
        };
        if span.end.floor() - span.start.ceil() < 1.0 {
            span = span.start.floor()..span.end.ceil();
        }
        let (first, last) = (span.start.ceil() as i32, span.end.floor() as i32);
        let text = |power: i32| match base.powi(first)..base.powi(last) {
            reach if reach.start >= 1e-3 && reach.end <= 1e4 => decimal(base.powi(power)),
            _ if base == 10.0 => format!("1e{power}"),
            _ => format!("{base}^{power}"),
        };
        let powers = (first..=last).step_by(1 + (last - first) as usize / MOST_TICKS);
        Ticks { span, ticks: powers.map(|power| (f64::from(power), text(power))).collect() }
    }
}

fn decimal(value: f64) -> String {
    let rounded = (value * 1e9).round() / 1e9 + 0.0;
    if rounded.abs() < 1e6 { rounded.to_string() } else { format!("{rounded:e}") }
}

#[derive(Clone)]
pub(super) struct Ticks {
    pub(super) span: Range<f64>,
    pub(super) ticks: Vec<(f64, String)>,
}

impl Ranged for Ticks {
    type FormatOption = NoDefaultFormatting;
    type ValueType = f64;

    fn map(&self, value: &f64, limit: (i32, i32)) -> i32 {
        RangedCoordf64::from(self.span.clone()).map(value, limit)
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        self.ticks.iter().map(|tick| tick.0).filter(|_| !hint.weight().allow_light_points()).collect()
    }

    fn range(&self) -> Range<f64> {
        self.span.clone()
    }
}

impl ValueFormatter<f64> for Ticks {
    fn format_ext(&self, value: &f64) -> String {
        self.ticks.iter().find(|tick| tick.0 == *value).map(|tick| tick.1.clone()).unwrap_or_default()
    }
}
