//! Findings that are certain, but that many users accept.

use serde::{Deserialize, Serialize};

/// What a warning is about. A warning needs the evidence of a failure, and fails only a strict run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum WarningKind {
    /// Floats that should lie in [0,1) reach 1.0.
    FloatReachesOne,
    /// Floats are 0 too often.
    FloatOftenZero,
    /// Floats have fewer bits than their type.
    FloatLacksBits,
    /// A bit obeys a dense XOR recurrence of a degree over 5,000, as in the Mersenne Twister.
    LinearRecurrence,
    /// The seed 0 gives the numbers of another seed, or one number for ever.
    SeedZero,
    /// Seeds past 2^20, or streams past 255, give the numbers of others.
    FarSeeds,
    /// A bit of an outside stream's integers never changes.
    DeadBit,
}
