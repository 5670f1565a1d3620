//! Findings that need no theory to be understood. Positions count from 1.

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum OfPlain {
    /// The `length` values from `first` on come again from `again` on. The two stretches may overlap.
    Replayed {
        first: u64,
        again: u64,
        length: u64,
    },
    Stuck {
        from: u64,
        length: u64,
    },
    /// The share of ones in one bit, or in all.
    Ones {
        bit: Option<u32>,
        share: f64,
    },
    /// The share of bits that equal their neighbour.
    StickyBits(f64),
    /// The mean or the standard deviation goes from one level to the other, slowly or in a step.
    Drifts {
        aspect: Aspect,
        levels: [f64; 2],
        step_after: Option<u64>,
    },
    Correlated {
        aspect: Aspect,
        lag: u64,
        correlation: f64,
        is_of_ranks: bool,
    },
    Tied {
        tied: Tied,
        lags: Vec<u64>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Aspect {
    Value,
    /// The distance from the middle.
    Size,
}

/// What a number has in common with earlier ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Tied {
    Sizes,
    /// Of division by 3.
    Remainders,
}
