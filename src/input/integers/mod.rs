//! Integers: which span they have, and their numbers within it.

mod conversion;
mod inference;
mod occupancy;
mod step;

pub(super) use conversion::Integers;
pub(super) use inference::{Container, infer};
pub(super) use occupancy::Occupancy;
pub(super) use step::on_a_step;
