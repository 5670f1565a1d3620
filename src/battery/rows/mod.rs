//! Tests of samples that are rows: shuffles, and directions in space.

pub(super) mod directions;
mod faults;
mod order_counts;
pub(super) mod shuffles;
