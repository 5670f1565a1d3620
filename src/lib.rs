//! Tells whether a random number generator will corrupt a simulation, and why.
//!
//! A [`Run`] puts a [`Generator`] through a [`Suite`] of simulations with exactly known answers. Its [`Report`] gives
//! each p-value beside the conditional [`Entropy`] of the generator's [`Rule`].
//!
//! ```no_run
//! use prng_bench::{Generator, Run};
//!
//! let generator = Generator::from_rng::<rand_pcg::Pcg64>("pcg64");
//! Run::gate(generator)?.run()?.assert_passed();
//! # Ok::<(), prng_bench::Error>(())
//! ```
//!
//! The simulations are slow without optimisation, so test with `--release`, or put this in `Cargo.toml`:
//!
//! ```toml
//! [profile.dev.package."*"]
//! opt-level = 3
//! ```

// Merging, calibrating and the like are reached through the command alone.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

mod analysis;
#[cfg(feature = "cli")]
mod audit;
mod battery;
#[cfg(feature = "cli")]
mod calibration;
mod cancel;
mod chain;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod digits;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod embedding;
mod entropy;
mod error;
mod exact;
mod front;
mod generator;
mod identify;
mod input;
mod invocation;
mod library;
#[cfg(feature = "cli")]
mod paper;
mod platform;
#[doc(hidden)]
pub mod probe;
mod report;
mod rule;
mod run;
mod seeds;
mod setting;
mod stats;
mod stream;
mod suite;

pub use analysis::{EntropyQuery, EntropyReport, Forecast, Identity, RuleReport, identify};
pub use battery::{Observable, Statistic};
pub use cancel::Cancellation;
pub use entropy::{Entropy, Method, Partition};
pub use error::Error;
pub use generator::Generator;
pub use input::{Input, Number};
pub use library::Progress;
pub use report::{GeneratorReport, Report, TestReport, Warning};
pub use rule::{Op, Rule};
pub use run::{Run, Verdict};
pub use stats::{Distribution, WarningKind};
pub use stream::Range;
pub use suite::Suite;

/// The result of anything in this crate that can be refused.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Property tests that draw the same cases on every run.
#[cfg(test)]
fn seeded_cases(cases: u32) -> proptest::test_runner::Config {
    use proptest::test_runner::{Config, RngSeed};
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}
