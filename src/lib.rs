//! Tells whether a random number generator will corrupt a simulation, and why.

mod entropy;
mod error;
mod exact;
mod generator;
mod identify;
mod rule;
mod stats;
mod stream;

pub use error::{Error, Result};
pub use generator::Generator;
pub use rule::{Op, Rule};
pub use stream::Range;

/// Property tests that draw the same cases on every run.
#[cfg(test)]
fn seeded_cases(cases: u32) -> proptest::test_runner::Config {
    use proptest::test_runner::{Config, RngSeed};
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}
