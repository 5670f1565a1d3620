//! Findings that compare the streams of several seeds, or of one seed's parallel streams.

use super::words::Combination;
use crate::battery::stream_set::{Across, Key};
use crate::battery::structure::slicing::End;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum OfStreams {
    Constant {
        key: Key,
        has_streams: bool,
    },
    Same {
        keys: [Key; 2],
        has_streams: bool,
    },
    /// `ahead` is `behind` from `offset` numbers on. Overlaps of unrelated seeds give the bits of the state.
    Overlap {
        across: Across,
        ahead: Key,
        behind: Key,
        offset: u64,
        pairs: u64,
        state_bits: Option<f64>,
    },
    /// Each stream is read `skips` numbers late.
    Correlated {
        across: Across,
        keys: [Key; 2],
        skips: [u64; 2],
        flaw: PairFlaw,
    },
    /// The `output`-th numbers, from 1, of the streams from `first` on, taken `stride` apart.
    Follows {
        across: Across,
        first: Key,
        stride: u64,
        output: u64,
        likeness: Likeness,
    },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum PairFlaw {
    Agreement,
    AgreementByPlace,
    TopDifferences,
    LowDifferences,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Likeness {
    /// This share has the same 4 bits at one end.
    Pattern { of: Combination, end: End, share: f64 },
    /// This share of the bits changes from one stream to the next.
    ChangedBits(f64),
}

/// Seeds for which the source gave no numbers.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct NotTried {
    pub(crate) refused: u64,
    pub(crate) of: u64,
    pub(crate) first: Key,
    pub(crate) has_streams: bool,
}
