//! Integers: which span they have, and their numbers within it.

mod conversion;
mod inference;
mod occupancy;

pub(super) use conversion::Integers;
pub(super) use inference::{Container, infer};
pub(super) use occupancy::Occupancy;
