//! What a test found, as data: its kind, its place and its size. `report` has the sentences.

mod plain;
mod plainness;
mod rows;
mod samplers;
mod streams;
mod uses;
mod words;

pub(crate) use plain::{Aspect, OfPlain, Tied};
pub(crate) use plainness::Plainness;
pub(crate) use rows::{Counted, Harmonic, Item, Meeting, OfRows, OrderFlaw};
pub(crate) use samplers::{Excess, OfValues, Stretch, Tie, Values};
pub(crate) use streams::{Likeness, NotTried, OfStreams, PairFlaw};
pub(crate) use uses::Uses;
pub(crate) use words::{Bits, Combination, Near, OfWords, Part, Repeated, Weighed, WeightTail};

pub(crate) use super::samplers::bias::Method as BiasMethod;
pub(crate) use super::structure::slicing::{Contrast, End, Slicing};

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Finding {
    Untested(Untested),
    Symptom(Symptom),
    Plain(OfPlain),
    Words(OfWords),
    Values(OfValues),
    Rows(OfRows),
    Streams(OfStreams),
}

/// Why a statistic has no p-value.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Untested {
    FewSamples,
    NothingVaried,
    RareSmallClusters,
}

/// What went wrong in a test that cannot say which numbers are at fault.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Symptom {
    /// What the statistic measures is off by this share of its exact value.
    Quantity(f64),
    /// The same for the number of self-avoiding walks.
    WalkCount(f64),
    BondChance,
    StepChance,
    StopChance,
    SpinDirection,
    Quadrant {
        steps: u64,
    },
    HullExit {
        side: u64,
        is_top: bool,
    },
    BlockMean {
        length: u64,
        is_above: bool,
    },
    OnesAfterOnes,
    /// Counted from 1 at the top.
    UnevenByte(u32),
    ByteAfterByte(u32),
}

macro_rules! is_a_finding {
    ($($kind:ident as $variant:ident),*) => {
        $(impl From<$kind> for Finding {
            fn from(finding: $kind) -> Self {
                Self::$variant(finding)
            }
        })*
    };
}

is_a_finding!(
    Untested as Untested,
    Symptom as Symptom,
    OfPlain as Plain,
    OfWords as Words,
    OfValues as Values,
    OfRows as Rows,
    OfStreams as Streams
);
