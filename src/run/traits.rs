//! What kind of source a generator is, and so which tests it can take.

use serde::{Deserialize, Serialize};

use crate::battery::{Across, Design};
use crate::generator::{Generator, Seeded};
use crate::setting::Setting;
use crate::stats::Draws;
use crate::stream::Range;
use crate::suite::Entry;

/// What a run must know of a source to size its tests.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Traits {
    pub(super) range: Range,
    pub(super) seedable: bool,
    pub(super) outside: bool,
    #[serde(default)]
    pub(super) draws: Draws,
    /// Whether a test that needs more bits than an odd range has reads it spread. The first journals skipped those.
    #[serde(default)]
    pub(super) spreads: bool,
    #[serde(default)]
    pub(super) streams: Streams,
    #[serde(default)]
    pub(super) seed_bits: u32,
    /// Whether interleaved replicas take seeds as given, where the generator's usual start replaces some. Older
    /// journals hold replicas of the replaced seeds.
    #[serde(default)]
    pub(super) interleaves_seeds_as_given: bool,
}

/// How a source's parallel streams are had.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Streams {
    #[default]
    Absent,
    /// Each is started by its number.
    Keyed,
    /// The one stream holds this many in turn.
    InTurn(u64),
}

/// Why a test does not run on a source.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, thiserror::Error)]
pub(crate) enum Skip {
    #[error("the range is too coarse")]
    CoarseRange,
    #[error("it is a test of other draws, such as floats or the values of a {}", Setting::Dist)]
    OtherDraws,
    #[error("the source cannot be seeded")]
    NoSeeds,
    #[error("the source has no parallel streams")]
    NoStreams,
    #[error("the source has its streams in one fixed interleaving")]
    FixedStreams,
    #[error("the numbers are too few")]
    FewNumbers,
    #[error("the verdict was certain before")]
    FailedBefore,
}

/// How a test reads a source.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Reading {
    /// It sees the numbers, or a view of them, in this range.
    Direct(Range),
    /// It sees the values spread over 32-bit words.
    Spread,
}

impl Reading {
    pub(super) fn range(self) -> Range {
        if let Self::Direct(range) = self { range } else { Range::U32 }
    }
}

impl Traits {
    pub(super) fn of(generator: &Generator, range: Range, seed_bits: u32) -> Self {
        let keyed = if generator.has_streams() { Streams::Keyed } else { Streams::Absent };
        Self {
            range,
            draws: Draws::integers(0, range),
            seedable: generator.is_seedable(),
            outside: generator.outside().is_some(),
            spreads: true,
            streams: generator.streams_in_turn().map_or(keyed, Streams::InTurn),
            seed_bits,
            interleaves_seeds_as_given: generator.in_process().is_ok_and(Seeded::replaces_seeds),
        }
    }

    /// What two accounts of one source agree on, or `None` if they are of different sources.
    pub(super) fn shared_with(self, other: Self) -> Option<Self> {
        let as_first_stored = |traits: Self| Self {
            draws: if traits.draws.sampled().is_some() { traits.draws } else { Draws::Words },
            spreads: false,
            streams: Streams::Absent,
            seed_bits: 0,
            ..traits
        };
        let interleaves_seeds_as_given = self.interleaves_seeds_as_given && other.interleaves_seeds_as_given;
        let both = [self, other].map(|traits| Self { interleaves_seeds_as_given, ..traits });
        let [a, b] = if self.spreads && other.spreads { both } else { both.map(as_first_stored) };
        (a == b).then_some(a)
    }

    pub(super) fn offers_streams_for(self, entry: &Entry) -> Result<(), Skip> {
        match (entry.across(), self.streams, &entry.design) {
            (None, ..) | (Some(Across::Streams), Streams::Keyed, _) => Ok(()),
            (Some(Across::Streams), Streams::Absent, _) => Err(Skip::NoStreams),
            (Some(Across::Streams), Streams::InTurn(count), Design::Parallel(test))
                if count >= test.least_streams() =>
            {
                Ok(())
            }
            (Some(Across::Streams), ..) => Err(Skip::FixedStreams),
            _ if self.seedable => Ok(()),
            _ => Err(Skip::NoSeeds),
        }
    }
}
