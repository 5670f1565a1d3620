//! What a simulation draws from a source.

use serde::{Deserialize, Serialize};

use super::distribution::Distribution;
use super::rounding::Rounding;
use super::rows::{Directions, Permutations};
use crate::stream::Range;

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Draws {
    /// Whole words.
    #[default]
    Words,
    /// The integers from `min` to `min + largest`. A number is its integer less `min`.
    Integers {
        min: i128,
        largest: u64,
    },
    UnitFloats(UnitFloats),
    Sampled(Sampled),
    Permutations(Permutations),
    Directions(Directions),
}

/// Floats in [0,1).
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct UnitFloats {
    /// Of the significand of their type.
    pub(crate) type_bits: u32,
    /// How many different values there can be, if they lie on a grid.
    pub(crate) grid: Option<u64>,
    /// How many the reader tells apart.
    pub(crate) cells: u64,
    /// Whether printing has rounded them, and so can have made a 0 or a 1.
    pub(crate) is_printed: bool,
}

/// Values of a declared distribution. A number is the top `bits` bits of the distribution function at its value.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Sampled {
    pub(crate) distribution: Distribution,
    pub(crate) rounding: Rounding,
    pub(crate) bits: u32,
}

impl Draws {
    /// As many integers as `range` has, from `min` on.
    pub(crate) fn integers(min: i128, range: Range) -> Self {
        if range.whole_bits().is_some() {
            Self::Words
        } else {
            Self::Integers { min, largest: (range.size() - 1) as u64 }
        }
    }

    pub(crate) fn are_rows(self) -> bool {
        matches!(self, Self::Permutations(_) | Self::Directions(_))
    }

    pub(crate) fn sampled(self) -> Option<Sampled> {
        if let Self::Sampled(sampled) = self { Some(sampled) } else { None }
    }
}

impl Sampled {
    /// A test of whether a value can come from the distribution. Rounding may carry one just past an end.
    pub(crate) fn possible(self) -> impl Fn(f64) -> bool + Copy {
        let is_discrete = self.distribution.is_discrete();
        let (least, greatest) = self.distribution.support();
        let slack =
            |end: f64| if is_discrete || end == 0.0 || end.is_infinite() { 0.0 } else { self.rounding.step(end) };
        let least = (least - slack(least)).max(f64::MIN);
        let greatest = (greatest + slack(greatest)).min(f64::MAX);
        let (first, weights) = self.distribution.listed();
        let is_count =
            move |value: f64| value as i64 as f64 == value && weights.get((value - first) as usize) != Some(&0.0);
        move |value| least <= value && value <= greatest && (!is_discrete || is_count(value))
    }
}
