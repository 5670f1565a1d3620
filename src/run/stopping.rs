//! When a run looks at its evidence, and which share of the error budget each look may spend.

use std::time::Duration;

/// The first prefix at which a run that fails fast looks. Each further one is four times as long.
const FIRST_PREFIX: u64 = 1 << 16;
/// The search for a rule costs about as much as the tests of this prefix, so it comes with them.
const PREFIX_OF_RULE_SEARCH: u64 = 1 << 18;
/// The share of the error budget that all prefixes spend together. A flaw that shows early is far beyond doubt.
const SHARE_OF_PREFIXES: f64 = 0.1;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Stopping {
    /// One look, at the end of the suite.
    Fixed,
    /// Doubles the data, from the run's scale on, until a failure or a limit.
    Doubling(Limits),
    /// Looks at growing prefixes of the suite's data, until a failure or the end of the suite.
    FirstFailure,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Limits {
    pub(crate) max_numbers: u64,
    pub(crate) max_time: Option<Duration>,
}

/// One look at the evidence.
#[derive(Clone, Copy, Debug)]
pub(super) struct Checkpoint {
    pub(super) scale: f64,
    pub(super) extent: Extent,
    /// It may spend one part in this many of the error budget.
    pub(super) budget_parts: f64,
}

/// How much of the suite a checkpoint sees.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Extent {
    Whole,
    /// The whole suite, in a doubling at which the hungriest test has this many numbers.
    Doubling(u64),
    /// What lies within this many numbers of each test's start. It can give a failure, and no other verdict.
    Prefix(u64),
}

impl Checkpoint {
    /// The numbers past which no test goes.
    pub(super) fn reach(self) -> u64 {
        if let Extent::Prefix(numbers) = self.extent { numbers } else { u64::MAX }
    }

    pub(super) fn needs_rule(self) -> bool {
        self.reach() >= PREFIX_OF_RULE_SEARCH
    }
}

/// Look k, from 0, spends one part in (k + 1)(k + 2). Those shares sum to 1.
fn parts_at(look: u32) -> f64 {
    f64::from((look + 1) * (look + 2))
}

impl Stopping {
    /// The checkpoints of a run at `scale`, whose hungriest test takes `most_numbers` at a scale of 1.
    pub(super) fn checkpoints(self, scale: f64, most_numbers: u64) -> Vec<Checkpoint> {
        let numbers_at = |scale: f64| (most_numbers as f64 * scale).round() as u64;
        match self {
            Self::Fixed => vec![self.whole(scale)],
            Self::Doubling(limits) => {
                let scales = (0..u64::BITS).map(|look| (look, scale * 2f64.powi(look as i32)));
                let doubling = |(look, scale)| Checkpoint {
                    scale,
                    extent: Extent::Doubling(numbers_at(scale)),
                    budget_parts: parts_at(look),
                };
                scales.take_while(|&(_, scale)| numbers_at(scale) <= limits.max_numbers).map(doubling).collect()
            }
            Self::FirstFailure => {
                let lengths = (0..).map(|look| (look, FIRST_PREFIX << (2 * look)));
                let prefix = |(look, length)| Checkpoint {
                    scale,
                    extent: Extent::Prefix(length),
                    budget_parts: parts_at(look) / SHARE_OF_PREFIXES,
                };
                let prefixes = lengths.take_while(|&(_, length)| 2 * length < numbers_at(scale)).map(prefix);
                prefixes.chain([self.whole(scale)]).collect()
            }
        }
    }

    /// The last checkpoint of a run that does not double.
    pub(super) fn whole(self, scale: f64) -> Checkpoint {
        let spent = if self == Self::FirstFailure { SHARE_OF_PREFIXES } else { 0.0 };
        Checkpoint { scale, extent: Extent::Whole, budget_parts: 1.0 / (1.0 - spent) }
    }

    pub(super) fn is_doubling(self) -> bool {
        matches!(self, Self::Doubling(_))
    }

    pub(super) fn max_time(self) -> Option<Duration> {
        if let Self::Doubling(limits) = self { limits.max_time } else { None }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_rule_spends_more_than_the_budget() {
        let doubling = Stopping::Doubling(Limits { max_numbers: u64::MAX, max_time: None });
        for stopping in [Stopping::Fixed, doubling, Stopping::FirstFailure] {
            for numbers in [1000, 1 << 27, 1 << 50] {
                let spent: f64 = stopping.checkpoints(1.0, numbers).iter().map(|look| look.budget_parts.recip()).sum();
                assert!((0.89..=1.0).contains(&spent), "{stopping:?} spends {spent}");
            }
        }
    }
}
