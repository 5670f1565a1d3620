//! How long the streams of nearby seeds stay related, once a test has found that they are.
//!
//! This describes a finding, and has no part in its p-value.

use serde::{Deserialize, Serialize};

use crate::battery::params::Params;
use crate::battery::tally::{Missing, Reader, Stored, Writer};
use crate::error::Result;

/// A first look with a p-value below this is followed up.
pub(super) const LOG10_FOLLOWED: f64 = -5.0;
/// A later look counts as related below this, corrected for all the later looks.
pub(super) const LOG10_RELATED: f64 = -4.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case", tag = "related", content = "numbers")]
pub(crate) enum Persistence {
    /// The relation shows in this many first numbers, and in none of the later ones that were looked at.
    AtFirst(u64),
    /// It still shows at this number, which is as far as it was followed.
    Throughout(u64),
}

/// The parameter `follow`: how far into the streams a finding is followed. Suites that predate it follow nothing.
pub(super) fn numbers_to_follow(params: &mut Params) -> Result<Option<u64>> {
    params.optional_count("follow", 1 << 10..=1 << 30)
}

impl Stored for Persistence {
    fn write(self, writer: &mut Writer) {
        match self {
            Self::AtFirst(numbers) => vec![0, numbers].write(writer),
            Self::Throughout(numbers) => vec![1, numbers].write(writer),
        }
    }

    fn read(reader: &mut Reader) -> Result<Self, Missing> {
        match Vec::<u64>::read(reader)?[..] {
            [0, numbers] => Ok(Self::AtFirst(numbers)),
            [1, numbers] => Ok(Self::Throughout(numbers)),
            _ => Err(Missing),
        }
    }
}
