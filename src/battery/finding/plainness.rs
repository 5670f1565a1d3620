//! Which of several findings to give as the cause.

use super::{Aspect, Finding, OfPlain, OfRows, OfValues, OrderFlaw};

/// From the plainest kind of flaw to the subtlest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Plainness {
    ImpossibleValue,
    Replay,
    /// Every row is a single cycle, which no other count of them says as well.
    OneCycle,
    FavouredPlace,
    /// It goes after the favoured places, since those make rows repeat too.
    RepeatedRow,
    FavouredDirection,
    UnevenRows,
    UnevenCoordinate,
    RowAfterRow,
    /// It goes before a bias, since a mean that drifts is often wrong as a whole too.
    DriftOfMean,
    BiasedBit,
    /// A mechanism that fits all the counts says more than the mean that it shifts.
    BiasedChoice,
    WrongMean,
    StickyBit,
    DriftOfSpread,
    /// A wrong variance throws the higher moments off too.
    WrongVariance,
    WrongHistogram,
    Correlation,
    CorrelationOfSizes,
    TieToNext,
    TieAtLags,
    Subtle,
}

impl Plainness {
    /// Whether a textbook's first tests would show it. Such a flaw fails many subtler tests too.
    pub(crate) fn is_plain(self) -> bool {
        self <= Self::CorrelationOfSizes
    }
}

impl Finding {
    pub(crate) fn plainness(&self) -> Plainness {
        match self {
            Self::Plain(OfPlain::Replayed { .. } | OfPlain::Stuck { .. }) => Plainness::Replay,
            Self::Plain(OfPlain::Ones { .. }) => Plainness::BiasedBit,
            Self::Plain(OfPlain::StickyBits(_)) => Plainness::StickyBit,
            Self::Plain(OfPlain::Drifts { aspect: Aspect::Value, .. }) => Plainness::DriftOfMean,
            Self::Plain(OfPlain::Drifts { .. }) => Plainness::DriftOfSpread,
            Self::Plain(OfPlain::Correlated { aspect: Aspect::Value, .. }) => Plainness::Correlation,
            Self::Plain(OfPlain::Correlated { .. }) => Plainness::CorrelationOfSizes,
            Self::Plain(OfPlain::Tied { .. }) => Plainness::TieAtLags,
            Self::Values(OfValues::Impossible { .. } | OfValues::ReachesOne(_)) => Plainness::ImpossibleValue,
            Self::Values(OfValues::Biased { .. }) => Plainness::BiasedChoice,
            Self::Values(OfValues::Mean { .. }) => Plainness::WrongMean,
            Self::Values(OfValues::Variance { .. }) => Plainness::WrongVariance,
            Self::Values(OfValues::Successive(_)) => Plainness::TieToNext,
            Self::Values(OfValues::Temperature { .. }) => Plainness::Subtle,
            Self::Values(_) => Plainness::WrongHistogram,
            Self::Rows(finding) => finding.plainness(),
            Self::Untested(_) | Self::Symptom(_) | Self::Words(_) | Self::Streams(_) => Plainness::Subtle,
        }
    }
}

impl OfRows {
    fn plainness(&self) -> Plainness {
        match self {
            Self::NoPermutation { .. } | Self::WrongLength { .. } => Plainness::ImpossibleValue,
            Self::Repeated { .. } => Plainness::RepeatedRow,
            Self::Order { flaw: OrderFlaw::OneCycle(share), .. } if share.observed == 1.0 => Plainness::OneCycle,
            Self::Order { is_relative: true, .. } => Plainness::RowAfterRow,
            Self::Order { flaw: OrderFlaw::Meets { .. }, .. } => Plainness::FavouredPlace,
            Self::Favoured { .. } => Plainness::FavouredDirection,
            Self::Order { .. } => Plainness::UnevenRows,
            Self::Coordinate { .. } => Plainness::UnevenCoordinate,
        }
    }
}
