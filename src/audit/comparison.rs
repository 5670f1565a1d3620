//! Sets each result of one side's runs against those of the sound side.

use std::collections::{BTreeMap, BTreeSet};

use super::ranks::Ranks;
use super::results::{Key, Place, Row};
use super::simulation::{Ending, Side};
use super::timings::Timings;
use crate::run::Verdict;
use crate::stats::LogP;

const ALPHA: f64 = 1e-6;
const SUSPECT: f64 = 1e-3;
/// The strongest tests get their exact p-value, and the others a bound.
const EXACT: usize = 12;

#[derive(Clone, Debug)]
pub(crate) struct Comparison {
    pub(crate) side: Side,
    /// On each side.
    pub(crate) runs: u32,
    pub(crate) verdict: Verdict,
    /// The most telling first.
    pub(crate) results: Vec<Compared>,
    /// One result of each column that was left out as a timing.
    pub(crate) timings: Vec<Key>,
    /// The runs that a verdict takes.
    pub(crate) runs_needed: u32,
}

#[derive(Clone, Debug)]
pub(crate) struct Compared {
    /// `None` stands for whether a run failed, as 0 or 1.
    pub(crate) key: Option<Key>,
    pub(crate) own: Estimate,
    pub(crate) sound: Estimate,
    /// Which of its two tests is the stronger.
    pub(crate) measure: Measure,
    /// Corrected for all the tests and looks.
    pub(crate) log10_p: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Measure {
    Level,
    /// The distance from the median of both sides together.
    Scatter,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Estimate {
    pub(crate) mean: f64,
    /// Of one run.
    pub(crate) noise: f64,
    pub(crate) error: f64,
}

impl Estimate {
    fn of(values: &[f64]) -> Self {
        let count = values.len() as f64;
        let mean = values.iter().map(|value| value / count).sum::<f64>();
        let noise = (values.iter().map(|value| (value - mean).powi(2)).sum::<f64>() / (count - 1.0)).sqrt();
        Self { mean, noise, error: noise / count.sqrt() }
    }
}

impl Compared {
    pub(crate) fn difference(&self) -> f64 {
        self.own.mean - self.sound.mean
    }

    pub(crate) fn error(&self) -> f64 {
        self.own.error.hypot(self.sound.error)
    }

    /// Of one run, on the sound side if that has any.
    pub(crate) fn noise(&self) -> f64 {
        if self.sound.noise > 0.0 { self.sound.noise } else { self.own.noise }
    }
}

/// What the comparisons of one look have in common.
pub(super) struct Judge<'j> {
    pub(super) timings: &'j Timings,
    /// Whether the sides are different programs, which may print different constants.
    pub(super) are_two_programs: bool,
    /// How many comparisons share the error budget equally.
    pub(super) budget_parts: f64,
}

type Samples = [Vec<f64>; 2];

/// A line that a run lacks has come 0 times in it. Any other number that it lacks is left out.
fn samples<'e>(sides: [&[&'e Ending]; 2]) -> BTreeMap<Place<'e>, Samples> {
    let mut samples: BTreeMap<Place, Samples> = BTreeMap::new();
    let finished =
        sides.map(|endings| Vec::from_iter(endings.iter().filter_map(|ending| ending.outcome.as_ref().ok())));
    for (side, runs) in finished.iter().enumerate() {
        for (place, value) in runs.iter().flat_map(|results| results.values()) {
            samples.entry(place).or_default()[side].push(value + 0.0);
        }
    }
    for (_, both) in
        samples.iter_mut().filter(|(place, both)| *place.1 == Row::Count && both[0].len() + both[1].len() > 3)
    {
        both.iter_mut().zip(&finished).for_each(|(counts, runs)| counts.resize(runs.len(), 0.0));
    }
    samples
}

fn varies(values: &[f64]) -> bool {
    values.iter().any(|&value| value != values[0])
}

fn scatter([own, sound]: &Samples) -> Ranks {
    let mut pooled = [&own[..], sound].concat();
    pooled.sort_unstable_by(f64::total_cmp);
    let median = pooled[pooled.len() / 2];
    let [own, sound] = [own, sound].map(|values| Vec::from_iter(values.iter().map(|value| (value - median).abs())));
    Ranks::new(&own, &sound)
}

impl Judge<'_> {
    fn is_tested(&self, [own, sound]: &Samples) -> bool {
        let varies = varies(own) || varies(sound) || (!self.are_two_programs && own.first() != sound.first());
        own.len().min(sound.len()) > 1 && varies
    }

    pub(super) fn compare(&self, side: &Side, own: &[&Ending], sound: &[&Ending]) -> Comparison {
        let mut tested: Vec<(Option<Key>, Samples)> = Vec::new();
        let mut timings = Vec::new();
        let mut named = BTreeSet::new();
        for (place, both) in samples([own, sound]).into_iter().filter(|(_, both)| self.is_tested(both)) {
            if !self.timings.hold(place) {
                tested.push((Some(Key::at(place)), both));
            } else if named.insert((place.0, place.2)) {
                timings.push(Key::at(place));
            }
        }
        let fails = [own, sound].map(|endings| endings.iter().map(|ending| ending.outcome.is_err().into()).collect());
        tested.extend(self.is_tested(&fails).then_some((None, fails)));

        let looks = self.budget_parts * 2.0 * tested.len().max(1) as f64;
        let results = ranked(tested, looks);
        let is_enough = |runs: &u32| Ranks::least_p_value(*runs as usize).corrected(looks).log10() < ALPHA.log10();
        let runs_needed = (2..64).find(is_enough).unwrap_or(64);
        let runs = own.len() as u32;
        let verdict = match results.first().map_or(0.0, |result| result.log10_p) {
            p if p < ALPHA.log10() => Verdict::Fail,
            _ if runs < runs_needed => Verdict::Incomplete,
            p if p < SUSPECT.log10() => Verdict::Suspect,
            _ => Verdict::Pass,
        };
        Comparison { side: side.clone(), runs, verdict, results, timings, runs_needed }
    }
}

fn ranked(tested: Vec<(Option<Key>, Samples)>, looks: f64) -> Vec<Compared> {
    let stronger_test = |(key, both): (Option<Key>, Samples)| {
        let (level, scatter) = (Ranks::new(&both[0], &both[1]), scatter(&both));
        let (measure, ranks) = match scatter.sigma().abs() > level.sigma().abs() {
            true => (Measure::Scatter, scatter),
            false => (Measure::Level, level),
        };
        let [own, sound] = [&both[0], &both[1]].map(|values| Estimate::of(values));
        (ranks.sigma().abs(), ranks, Compared { key, own, sound, measure, log10_p: 0.0 })
    };
    let mut all: Vec<(f64, Ranks, Compared)> = tested.into_iter().map(stronger_test).collect();
    // Ranks cannot tell two results apart whose runs are both wholly apart, but their sizes can.
    let size = |result: &Compared| Some((result.difference() / result.noise()).abs()).filter(|size| !size.is_nan());
    let by_size = |a: &Compared, b: &Compared| size(b).unwrap_or(0.0).total_cmp(&size(a).unwrap_or(0.0));
    all.sort_by(|a, b| b.0.total_cmp(&a.0).then(by_size(&a.2, &b.2)));
    let with_p = |(place, (sigma, ranks, result)): (usize, (f64, Ranks, Compared))| {
        let p = match sigma {
            _ if place < EXACT => ranks.p_value(),
            ..2.0 => LogP::from_ln(0.0),
            _ => ranks.bound(),
        };
        Compared { log10_p: p.corrected(looks).log10(), ..result }
    };
    let mut results: Vec<Compared> = all.into_iter().enumerate().map(with_p).collect();
    results.sort_by(|a, b| a.log10_p.total_cmp(&b.log10_p));
    results
}
