//! Runs the user's own simulation on its generator and on a sound one, and compares the results.
//!
//! A [`Simulation`] makes one run. `engine` orders the runs, `timings` finds the results that the random numbers do
//! not decide, and `comparison` tests the others.

mod commands;
mod comparison;
mod engine;
mod feed;
mod folder;
mod function;
mod journal;
mod launch;
mod numbers;
mod preloaded;
mod problem;
mod ranks;
mod results;
#[path = "../../watcher/shared.rs"]
#[allow(dead_code)]
mod shared;
mod simulation;
mod timings;
mod usage;

pub(crate) use commands::Commands;
pub(crate) use comparison::{Compared, Comparison, Measure};
pub(crate) use engine::{Audit, Conclusion, Step};
pub(crate) use feed::Words;
pub(crate) use folder::DEFAULT_MAX_COPY;
pub(crate) use function::InProcess;
pub(crate) use launch::Launcher;
pub(crate) use preloaded::Preloaded;
pub(crate) use results::{Key, Row};
pub(crate) use simulation::{Failure, Side, Simulation, Trial};
pub(crate) use usage::{Called, Function, Hazard, Seeding};
