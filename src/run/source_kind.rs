//! What kind of source a generator is, and so which tests it can take.

use serde::{Deserialize, Serialize};

use crate::battery::{Across, Design};
use crate::front::{Front, Spelled};
use crate::generator::{Generator, Seeded};
use crate::setting::Setting;
use crate::stats::{Drawn, Draws, Units};
use crate::stream::Range;
use crate::suite::Entry;

/// What a run must know of a source to size its tests.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct SourceKind {
    pub(super) range: Range,
    pub(super) seedable: bool,
    pub(super) outside: bool,
    #[serde(default)]
    pub(super) draws: Draws,
    #[serde(default)]
    pub(super) units: Units,
    /// Whether a test that needs more bits than an odd range has reads it spread. The first journals skipped those.
    #[serde(default)]
    pub(super) spreads: bool,
    #[serde(default)]
    pub(super) streams: StreamAccess,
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
pub(super) enum StreamAccess {
    #[default]
    Absent,
    /// Each is started by its number.
    Keyed,
    /// The one stream holds this many in turn.
    InTurn(u64),
}

/// Why a test does not run on a source.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Skip {
    CoarseRange,
    OtherDraws,
    NoSeeds,
    NoStreams,
    FixedStreams,
    FewNumbers,
    FailedBefore,
}

impl Spelled for Skip {
    fn spelled(&self, front: &dyn Front) -> String {
        match self {
            Self::CoarseRange => "the range is too coarse".into(),
            Self::OtherDraws => {
                format!("it is a test of other draws, such as floats or the values of a {}", front.name(Setting::Dist))
            }
            Self::NoSeeds => "the source cannot be seeded".into(),
            Self::NoStreams => "the source has no parallel streams".into(),
            Self::FixedStreams => "the source has its streams in one fixed interleaving".into(),
            Self::FewNumbers => "the numbers are too few".into(),
            Self::FailedBefore => "the verdict was certain before".into(),
        }
    }
}

impl SourceKind {
    pub(super) fn new(generator: &Generator, range: Range, seed_bits: u32) -> Self {
        let keyed = if generator.has_streams() { StreamAccess::Keyed } else { StreamAccess::Absent };
        Self {
            range,
            draws: Draws::integers(0, range),
            units: Units::Numbers,
            seedable: generator.is_seedable(),
            outside: generator.outside().is_some(),
            spreads: true,
            streams: generator.streams_in_turn().map_or(keyed, StreamAccess::InTurn),
            seed_bits,
            interleaves_seeds_as_given: generator.in_process().is_ok_and(Seeded::replaces_seeds),
        }
    }

    pub(super) fn drawn(self) -> Drawn {
        Drawn { draws: self.draws, range: self.range, units: self.units }
    }

    /// What two accounts of one source agree on, or `None` if they are of different sources.
    pub(super) fn shared_with(self, other: Self) -> Option<Self> {
        let as_first_stored = |kind: Self| Self {
            draws: if kind.draws.sampled().is_some() { kind.draws } else { Draws::Words },
            spreads: false,
            streams: StreamAccess::Absent,
            seed_bits: 0,
            ..kind
        };
        let interleaves_seeds_as_given = self.interleaves_seeds_as_given && other.interleaves_seeds_as_given;
        // The first journals have no units.
        let units = if self.units == Units::Numbers { other.units } else { self.units };
        let both = [self, other].map(|kind| Self { interleaves_seeds_as_given, units, ..kind });
        let [a, b] = if self.spreads && other.spreads { both } else { both.map(as_first_stored) };
        (a == b).then_some(a)
    }

    pub(super) fn offers_streams_for(self, entry: &Entry) -> Result<(), Skip> {
        match (entry.across(), self.streams, &entry.design) {
            (None, ..) | (Some(Across::Streams), StreamAccess::Keyed, _) => Ok(()),
            (Some(Across::Streams), StreamAccess::Absent, _) => Err(Skip::NoStreams),
            (Some(Across::Streams), StreamAccess::InTurn(count), Design::Parallel(test))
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
