//! Findings in the values that a simulation draws, in the user's own units.

use crate::battery::samplers::bias::Method;
use crate::stats::{Distribution, Side};

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum OfValues {
    /// `first` counts from 1.
    Impossible {
        first: u64,
        value: f64,
        count: u64,
        of: u64,
        distribution: Distribution,
    },
    /// `is_overall` is set if the histogram as a whole is wrong, and this is only its worst part.
    Crowded {
        stretch: Stretch,
        excess: Excess,
        is_overall: bool,
    },
    CrowdedIntegers {
        first: i128,
        last: i128,
        excess: Excess,
        is_overall: bool,
    },
    UnevenRemainders {
        modulus: u64,
        parts: u64,
    },
    FavouredSet(Excess),
    /// A source of `width` bits gives `words_each` words to most values, and one more to `favoured` of them.
    Biased {
        method: Method,
        width: u32,
        words_each: f64,
        favoured: u64,
        min: i128,
        size: u64,
    },
    ReachesOne(Values),
    OftenZero {
        zeros: Values,
        expected: f64,
    },
    FewBits {
        bits: f64,
        type_bits: u32,
        grid: f64,
    },
    Mean {
        observed: f64,
        expected: f64,
    },
    /// Of a declared distribution.
    Variance {
        observed: f64,
        expected: f64,
    },
    /// Any other one.
    Moment {
        name: &'static str,
        observed: f64,
        expected: f64,
        is_relative: bool,
    },
    /// `sigmas` is set for a normal distribution.
    Tail {
        side: Side,
        threshold: f64,
        sd: f64,
        sigmas: Option<f64>,
        count: u64,
        expected: f64,
        excess: Excess,
    },
    CutOff {
        side: Side,
        extreme: f64,
        sd: f64,
        sigmas: Option<f64>,
        missing: f64,
    },
    TooFarOut {
        side: Side,
        extreme: f64,
        sd: f64,
        sigmas: Option<f64>,
        of: u64,
    },
    Successive(Tie),
    Temperature {
        ratio: f64,
        time_step: f64,
    },
}

/// A share of the values beside the right one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Excess {
    pub(crate) observed: f64,
    pub(crate) expected: f64,
}

impl From<crate::stats::Trials> for Excess {
    fn from(trials: crate::stats::Trials) -> Self {
        Self { observed: trials.rate(), expected: trials.probability }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Stretch {
    Exactly(f64),
    UpTo(f64),
    From(f64),
    Between(f64, f64),
}

/// So many of all the values.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Values {
    pub(crate) count: u64,
    pub(crate) of: u64,
}

/// How a value is tied to the next.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Tie {
    SignToSign,
    SignToSize,
    SizeToSign,
    SizeToSize,
    ValueToValue,
    Radius,
    Angle,
}
