//! The forecast against the measured numbers until failure, for rules of every kind that gets one.

use super::claim::{Claim, Findings};
use super::lab::{Lab, generators};
use super::onset::Onset;
use crate::analysis::{Forecast, Head, Study};
use crate::error::Result;
use crate::report::Align::{Number, Text};
use crate::report::{Axis, Block, Mark, Plot, Point, Series, Table, count_text};
use crate::stream::Kernels;

/// A forecast is a hit if the measurement lies within this factor of it.
const FACTOR: f64 = 4.0;
/// A run goes on to this many times its forecast.
const PATIENCE: f64 = 16.0;
/// A rule with a later forecast is not run. At a scale of 1 there is none.
const LATEST_FORECAST: f64 = 2e10;

const FAMILIES: [(&str, &[&str]); 4] = [
    (
        "XOR",
        &[
            "lfg:xor:3:31",
            "lfg:xor:38:89",
            "lfg:xor:30:127",
            "r250-gsl",
            "r521",
            "lfg:xor:418:1279",
            "lfg:xor:1029:2281",
            "r4423",
            "lfg:xor:3:8:13:31",
            "lfg:xor:33:38:61:89",
        ],
    ),
    (
        "sum or difference",
        &[
            "lfg:add:5:17",
            "glibc",
            "ranlux24-base",
            "swc",
            "dotnet",
            "ran3",
            "lfg:sub:100:37",
            "lfg:add:83:258",
            "go-math-rand",
            "lfg:sub:861:1279",
            "lfg:add:1029:2281:bits=64",
            "lfg:add:7:13:22:31",
            "lfg:add:5:11:17",
            "lfg:sub:47:20:9",
        ],
    ),
    (
        "with a multiplier",
        &[
            "lfg:add:24:55:alpha=3",
            "lfg:add:24:55:alpha=5",
            "lfg:add:24:55:alpha=11",
            "lfg:add:24:55:alpha=31",
            "lfg:add:5:17:alpha=9",
            "lfg:add:5:17:alpha=21",
            "lfg:sub:31:3:alpha=51",
            "lfg:sub:38:89:alpha=7",
            "lfg:add:30:127:alpha=15",
            "lfg:sub:273:607:alpha=3",
        ],
    ),
    (
        "LCG",
        &[
            "minstd",
            "randu",
            "lcg:a=48271:m=2^31-1",
            "lcg:a=69069:c=1:m=2^32",
            "lcg:a=1664525:c=1013904223:m=2^32",
            "lcg:a=1001:c=1:m=2^48",
        ],
    ),
];

struct Comparison {
    spec: &'static str,
    family: &'static str,
    forecast: Forecast,
    onset: Onset,
}

impl Comparison {
    /// `None` if the rule has no forecast within the lab's means.
    fn of(lab: &Lab, family: &'static str, spec: &'static str) -> Result<Option<Self>> {
        let generator = generators(&[spec])?.remove(0);
        let (head, _) = Head::read(&generator, lab.seed, Head::wanted(&generator), Kernels::Tuned)?;
        let is_affordable = |forecast: &Forecast| forecast.numbers as f64 <= LATEST_FORECAST * lab.scale;
        let Some(forecast) = Study::of(&generator, &head)?.forecast().filter(is_affordable) else { return Ok(None) };
        let onset = Onset::measure(lab, spec, &forecast.test, PATIENCE * forecast.numbers as f64)?;
        Ok(Some(Self { spec, family, forecast, onset }))
    }

    fn ratio(&self) -> f64 {
        self.onset.numbers() / self.forecast.numbers as f64
    }

    fn is_hit(&self) -> bool {
        self.onset.has_failed() && (1.0 / FACTOR..=FACTOR).contains(&self.ratio())
    }

    fn row(&self) -> Vec<String> {
        let over = if self.onset.has_failed() { "" } else { "over " };
        vec![
            self.spec.into(),
            self.forecast.test.clone(),
            count_text(self.forecast.numbers),
            format!("{over}{:.1e}", self.onset.numbers()),
            format!("{over}{:.2}", self.ratio()),
            if self.is_hit() { "hit" } else { "MISS" }.into(),
        ]
    }
}

fn plot(comparisons: &[Comparison]) -> Plot {
    let mut series = Vec::new();
    for (family, _) in FAMILIES {
        let points = |has_failed: bool| {
            let chosen =
                comparisons.iter().filter(move |of| of.family == family && of.onset.has_failed() == has_failed);
            chosen.map(|of| Point::new(of.forecast.numbers as f64, of.onset.numbers()))
        };
        series.extend([Series::new(family, Mark::Dots, points(true)), Series::new("", Mark::Bounds, points(false))]);
    }
    let forecasts = || comparisons.iter().map(|of| of.forecast.numbers);
    let ends = || forecasts().min().into_iter().chain(forecasts().max()).map(|numbers| numbers as f64);
    for (name, factor) in [("a factor of 4 either way", FACTOR), ("", 1.0 / FACTOR)] {
        series.push(Series::new(name, Mark::Reference, ends().map(|x| Point::new(x, factor * x))));
    }
    let x = Axis::logarithmic("forecast from the rule alone");
    Plot::new("The numbers until a walk fails", x, Axis::logarithmic("measured"), series)
}

fn conclusion(comparisons: &[Comparison]) -> Option<Claim> {
    let mut ratios: Vec<f64> = comparisons.iter().map(Comparison::ratio).collect();
    ratios.sort_by(f64::total_cmp);
    let misses: Vec<&str> = comparisons.iter().filter(|of| !of.is_hit()).map(|of| of.spec).collect();
    let hits = comparisons.len() - misses.len();
    let measurement = format!(
        "{hits} of {} rules; measured over forecast runs from {:.2} to {:.2}; misses: {}",
        comparisons.len(),
        ratios.first()?,
        ratios.last()?,
        if misses.is_empty() { "none".into() } else { misses.join(", ") }
    );
    let claim = format!("The rule alone tells when a walk fails, within a factor of {FACTOR} for 9 rules in 10");
    Some(Claim::observed(&claim, measurement, 10 * hits >= 9 * comparisons.len()))
}

pub(super) fn run(lab: &Lab) -> Result<Findings> {
    let rules = FAMILIES.iter().flat_map(|&(family, specs)| specs.iter().map(move |&spec| (family, spec)));
    let tried: Vec<_> = rules.map(|(family, spec)| Comparison::of(lab, family, spec)).collect::<Result<_>>()?;
    let listed = tried.len();
    let comparisons: Vec<Comparison> = tried.into_iter().flatten().collect();

    let mut text = String::from(
        "For each rule, prng-bench entropy names the walk that breaks first and the numbers that it takes. The \
         forecast follows from the rule and the test's statistic, and has no fitted constant. Each rule then runs in \
         that walk, doubling the data until it fails. A doubling overshoots, so an exact forecast would give ratios \
         round 1.4. An open mark had not failed at the last look.",
    );
    if comparisons.len() < listed {
        text += &format!(" {} rules have no forecast that this scale can reach.", listed - comparisons.len());
    }
    let columns = [
        ("generator", Text),
        ("breaks first", Text),
        ("forecast", Number),
        ("measured", Number),
        ("ratio", Number),
        ("within 4 times", Text),
    ];
    Ok(Findings {
        conclusions: conclusion(&comparisons).into_iter().collect(),
        blocks: vec![
            Block::Text(text),
            Block::Figure("7-forecast".into(), Box::new(plot(&comparisons))),
            Block::Table(Table::new(&columns, comparisons.iter().map(Comparison::row))),
        ],
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_forecast_of_each_family_is_a_hit() {
        let lab = Lab::new(1, 1.0, &|_| {}).unwrap();
        for spec in ["lfg:xor:38:89", "dotnet", "lfg:add:24:55:alpha=3", "randu"] {
            let comparison = Comparison::of(&lab, "", spec).unwrap().unwrap();
            assert!(comparison.is_hit(), "{:?}", comparison.row());
        }
    }
}
