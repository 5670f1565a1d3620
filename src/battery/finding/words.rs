//! Findings in the bits of one stream. A lag counts back from the newest number, and bit 0 is the lowest.

use crate::battery::structure::slicing::{Contrast, End, Slicing};

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum OfWords {
    /// `change` is relative to the right chance of stopping.
    WalksStop {
        length: usize,
        change: f64,
    },
    CrowdedSixteenth {
        of: Combination,
        share: f64,
    },
    Repetitions {
        of: Repeated,
        found: u64,
        expected: f64,
    },
    /// The bit is counted from 1 at the top.
    BiasedBit {
        from_top: usize,
        share: f64,
    },
    NearPlanes {
        share: f64,
    },
    LinearBit {
        degree: usize,
    },
    NoPeriod {
        numbers: u64,
    },
    Period {
        of: Part,
        period: u64,
    },
    /// Runs of `run` numbers came again within `reach` numbers.
    Repeats {
        run: u64,
        count: u64,
        reach: u64,
        first_at: u64,
    },
    Recurrence {
        end: End,
        is_of_every_second: bool,
        degree: u64,
        hits: u64,
    },
    NoRelation {
        columns: u64,
    },
    /// The XOR of these bits is constant. Each is a lag and a place.
    Relation(Vec<(u64, u64)>),
    /// The same with too many bits to name.
    LongRelation {
        bits: u64,
        span: u64,
    },
    BiasedXor {
        bits: Vec<(u64, u64)>,
        share_of_zeros: f64,
        slicing: Slicing,
    },
    Patterns {
        bits: Bits,
        length: u64,
        is_too_even: bool,
        slicing: Slicing,
    },
    /// Each term is a lag and a factor.
    BiasedSum {
        terms: Vec<(u64, u64)>,
        modulus: u32,
        bias: f64,
        slicing: Slicing,
    },
    /// The weights of the units at these lags, each of which joins `pieces` pieces.
    TiedWeights {
        lags: Vec<u64>,
        weighed: Weighed,
        pieces: u64,
        slicing: Slicing,
    },
    WeightPatterns {
        length: u64,
        is_too_even: bool,
        weighed: Weighed,
        pieces: u64,
        slicing: Slicing,
    },
    AlikeAtLag {
        lag: u64,
        tail: WeightTail,
    },
    ExtremeNumbers(WeightTail),
    /// The count of ones in a number, XORed with the one `lag` before unless that is 0.
    PeriodicWeight {
        lag: u64,
        period: u64,
    },
    UnevenDifference {
        bits: Bits,
        contrast: Contrast,
        order: u64,
        stride: u64,
    },
    Gaps {
        bits: Bits,
        least: u64,
        most: u64,
        ratio: f64,
        slicing: Slicing,
    },
    /// `offset` is negative for numbers before the near repeat.
    EchoNearby {
        near: Near,
        bits: Bits,
        contrast: Contrast,
        offset: i64,
    },
    EchoAtLag {
        near: Near,
        bits: Bits,
        lag: u64,
        is_too_often: bool,
    },
}

/// Adjacent bits.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Bits {
    pub(crate) lowest: u64,
    pub(crate) count: u64,
}

/// What is made of up to three numbers.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Combination {
    Values,
    Differences,
    SecondDifferences,
    Xors,
}

impl Combination {
    /// Tallies name these by their place.
    pub(crate) const ALL: [Self; 4] = [Self::Values, Self::Differences, Self::SecondDifferences, Self::Xors];

    /// As the name of a statistic.
    pub(crate) fn name(self) -> &'static str {
        ["values", "differences", "second-differences", "xors"][self as usize]
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Repeated {
    Points,
    Gaps,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Part {
    Whole,
    TopBit,
    LowestBit,
}

/// What is counted in a piece.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Weighed {
    Ones,
    /// Those among so many low bits.
    LowOnes(u32),
    /// The ones of x XOR x / 2. Neighbouring carries mostly agree, so this count survives an addition.
    Changes,
}

/// The words of `bits` bits that have fewer than `below` or more than `above` ones. If both are 0, the ones are counted.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct WeightTail {
    pub(crate) bits: u32,
    pub(crate) below: u64,
    pub(crate) above: u64,
    pub(crate) observed: f64,
    pub(crate) expected: f64,
}

/// Two runs of `numbers` numbers that agree in `bits` bits at one end.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Near {
    pub(crate) numbers: u64,
    pub(crate) end: End,
    pub(crate) bits: u64,
}
