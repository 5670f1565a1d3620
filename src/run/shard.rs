//! The shares into which a run is cut for several machines.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::replica::Unit;
use crate::error::{Error, Result};
use crate::seeds::digest_of_words;

/// The share `index` of `count`, from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) struct Shard {
    pub(crate) index: u64,
    pub(crate) count: u64,
}

impl Shard {
    pub(crate) const MOST: u64 = 10_000;

    pub(crate) fn journal_name(self) -> String {
        format!("shard-{}.journal", self.index)
    }

    /// Deals each test's replicas round the shards, from a first shard that differs between tests and generators.
    pub(super) fn holding(unit: Unit, count: u64) -> Self {
        let first = digest_of_words([unit.generator as u64, unit.test as u64]);
        Self { index: 1 + (first % count + unit.replica) % count, count }
    }
}

impl FromStr for Shard {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let parts = text.split_once('/').and_then(|(index, count)| Some((index.parse().ok()?, count.parse().ok()?)));
        match parts {
            Some((index, count)) if 1 <= index && index <= count && count <= Self::MOST => Ok(Self { index, count }),
            _ => Err(Error::Invalid(format!("expected I/N with I from 1 to N, and N at most {}", Self::MOST))),
        }
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.index, self.count)
    }
}
