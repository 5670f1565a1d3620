//! Tests of how the streams of a parallel simulation are made.

pub(super) mod aliases;
pub(super) mod equal_counts;
pub(super) mod kth_output;
pub(super) mod overlap;
pub(super) mod pairs;
pub(super) mod persistence;
