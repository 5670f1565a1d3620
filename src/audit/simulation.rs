//! What an audit asks of the thing that it audits.

use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::results::Results;
use super::usage::Usage;
use crate::error::Result;
use crate::seeds::{SEED_LIMIT, digest, unrelated_seed};

/// Whose numbers a run gets.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Side {
    Own,
    Sound,
    /// The generator of this name.
    Swapped(String),
}

/// One run of the simulation.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Trial {
    /// Just as the user would run it.
    Watched,
    /// Rounds count from 0, and differ in their seeds.
    Round(Side, u32),
    /// That round once more.
    Again(Side, u32),
    /// On one fixed stream, whatever the seeds.
    Pinned(Pace),
}

impl Trial {
    /// A run outside the rounds counts as the first of the side whose numbers it gets.
    pub(crate) fn side_and_round(&self) -> (Side, u32) {
        match self {
            Self::Round(side, round) | Self::Again(side, round) => (side.clone(), *round),
            Self::Watched => (Side::Own, 0),
            Self::Pinned(_) => (Side::Sound, 0),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Pace {
    Usual,
    /// It takes about twice as long.
    Slow,
    /// It takes over a second more, which even a coarse clock shows.
    Slowest,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Ending {
    pub(super) duration: Duration,
    pub(super) outcome: Result<Results, Failure>,
    /// Of a watched run.
    pub(super) usage: Option<Usage>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Failure {
    pub(crate) how: How,
    pub(crate) last_lines: Vec<String>,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum How {
    Exit(i32),
    Signal(i32),
    /// It was ended after this long.
    TooSlow(Duration),
    /// It was ended past this many bytes.
    TooMuchOutput(u64),
}

/// What a run needs to know of its audit.
pub(crate) struct Context<'c> {
    pub(super) seed: u64,
    /// The first run, once that is over.
    pub(super) first: Option<&'c Ending>,
    pub(super) must_stop: &'c (dyn Fn() -> bool + Sync),
}

pub(crate) trait Simulation: Sync {
    /// Whether we stand between it and its generator. If not, it takes a seed, and its two sides may be two programs.
    fn is_preloaded(&self) -> bool {
        false
    }

    /// What a journal must agree in, to be of this simulation.
    fn identity(&self) -> Vec<String>;

    /// `None` if the run was stopped.
    fn run(&self, trial: &Trial, context: &Context) -> Result<Option<Ending>>;
}

impl Context<'_> {
    /// Unrelated seeds from 1 to 2^28, so that any integer type holds one, even with the time added.
    pub(super) fn seed_of(&self, side: &Side, round: u32) -> u64 {
        let name = match side {
            Side::Own => "",
            Side::Sound => " ",
            Side::Swapped(name) => name,
        };
        let key = digest(self.seed.to_le_bytes().into_iter().chain(name.bytes()));
        1 + unrelated_seed(key, round.into()) % (SEED_LIMIT / 8)
    }
}
