//! How a source's numbers stand for the values that its user sees.

use serde::{Deserialize, Serialize};

use super::draws::Draws;
use crate::stream::Range;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Units {
    /// They are the same.
    #[default]
    Numbers,
    /// A value is `least + step * number`.
    Integers { least: i128, step: u64 },
    /// A number has the bits of a signed word.
    Signed,
    /// A value is its number's share of the range, or 1 less that share.
    Fractions { is_mirrored: bool },
    /// A number is the distribution function at its value.
    Transformed,
}

/// All that a test of values knows of its source.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Drawn {
    pub(crate) draws: Draws,
    pub(crate) range: Range,
    pub(crate) units: Units,
}

impl Default for Drawn {
    fn default() -> Self {
        Self { draws: Draws::Words, range: Range::U32, units: Units::Numbers }
    }
}

impl Drawn {
    /// The place of a number's value among all the values, from the least up.
    #[inline]
    pub(crate) fn rank(self, number: u64) -> u64 {
        match self.units {
            Units::Signed => number ^ (self.range.size() / 2) as u64,
            Units::Fractions { is_mirrored: true } => (self.range.size() - 1) as u64 - number,
            _ => number,
        }
    }

    /// The value of this rank, if the values are uniform integers.
    pub(crate) fn integer(self, rank: u64) -> Option<i128> {
        match self.units {
            Units::Numbers => Some(rank.into()),
            Units::Integers { least, step } => Some(least + i128::from(step) * i128::from(rank)),
            Units::Signed => Some(i128::from(rank) - (self.range.size() / 2) as i128),
            Units::Fractions { .. } | Units::Transformed => None,
        }
    }

    /// The least of uniform values, and the step from one to the next.
    pub(crate) fn least_and_step(self) -> (f64, f64) {
        let step = (self.range.size() as f64).recip();
        match (self.integer(0), self.integer(1)) {
            (Some(least), Some(next)) => (least as f64, (next - least) as f64),
            _ if self.units == (Units::Fractions { is_mirrored: true }) => (step, step),
            _ => (0.0, step),
        }
    }

    /// The uniform value of this rank.
    pub(crate) fn value(self, rank: f64) -> f64 {
        let (least, step) = self.least_and_step();
        least + step * rank
    }

    /// The mean of the values of a sound source.
    pub(crate) fn mean(self) -> f64 {
        match self.draws.sampled() {
            Some(sampled) => sampled.distribution.bulk().centre,
            None => self.value((self.range.size() - 1) as f64 / 2.0),
        }
    }
}
