//! The flaws of the first pages of a textbook, in any kind of source: replays, bias, drift and correlation.

pub(super) mod bits;
mod classes;
pub(super) mod correlation;
pub(super) mod drift;
mod planes;
pub(super) mod quadruplets;
pub(super) mod replay_search;
pub(super) mod replays;
#[cfg(test)]
mod tests;
pub(super) mod triplets;
pub(super) mod uniformity;
