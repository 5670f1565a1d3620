//! Tests of what a simulation really draws: values of a distribution, floats in [0,1), and bounded integers.

pub(super) mod bias;
pub(super) mod bounded;
pub(super) mod floats;
pub(super) mod langevin;
pub(super) mod moments;
pub(super) mod shape;
pub(super) mod successive;
pub(super) mod support;
pub(super) mod tails;
#[cfg(test)]
mod tests;
