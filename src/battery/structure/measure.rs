//! What a scan keeps of a large table: the measurement that departs most, and a bound on its p.

use crate::battery::statistic::Statistic;
use crate::battery::tally::{Missing, Reader, Stored, Writer};
use crate::stats::{Dispersion, LogP, Trials};

/// One measurement. Its p already allows for the search that found it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Measure {
    pub(super) observed: f64,
    pub(super) expected: f64,
    pub(super) p: LogP,
}

impl Measure {
    pub(super) fn of_trials(trials: Trials) -> Self {
        let expected = trials.trials as f64 * trials.probability;
        Self { observed: trials.successes as f64, expected, p: trials.p_value() }
    }

    pub(super) fn of_dispersion(dispersion: Dispersion, counts: &[u64], chances: &[f64]) -> Self {
        Self { observed: dispersion.chi_squared, expected: dispersion.degrees, p: dispersion.bound(counts, chances) }
    }

    pub(super) fn worst_of(self, looks: usize) -> Self {
        Self { p: self.p.corrected(looks as f64), ..self }
    }

    pub(super) fn statistic(self, name: &str) -> Statistic {
        Statistic::of_law(name, self.observed, self.expected, self.p)
    }

    pub(super) fn is_low(self) -> bool {
        self.observed < self.expected
    }
}

impl Stored for Measure {
    fn write(self, writer: &mut Writer) {
        [self.observed, self.expected, self.p.log10()].into_iter().for_each(|real| real.to_bits().write(writer));
    }

    fn read(reader: &mut Reader) -> Result<Self, Missing> {
        let mut real = || u64::read(reader).map(f64::from_bits);
        Ok(Self { observed: real()?, expected: real()?, p: LogP::from_log10(real()?) })
    }
}

/// The finding with the least p, and its measure as the worst of them all.
pub(super) fn strongest<T>(findings: &[T], measure: impl Fn(&T) -> Measure) -> Option<(&T, Measure)> {
    let best = highest(findings, |finding| -measure(finding).p.log10())?;
    Some((best, measure(best).worst_of(findings.len())))
}

/// The first item with the highest score.
pub(super) fn highest<T>(items: impl IntoIterator<Item = T>, score: impl Fn(&T) -> f64) -> Option<T> {
    let scored = items.into_iter().map(|item| (score(&item), item));
    scored.reduce(|best, next| if next.0 > best.0 { next } else { best }).map(|best| best.1)
}

/// The entry of a fixed table that a stored tally names.
pub(super) fn entry<T: Copy>(table: &[T], index: u64) -> Result<T, Missing> {
    table.get(index as usize).copied().ok_or(Missing)
}
