//! The tests. Each turns numbers into a tally, and the tally into statistics.

mod classic;
mod design;
pub(crate) mod finding;
mod observable;
mod outcome;
mod parallel;
mod params;
mod physics;
mod plain;
mod registry;
mod replicated;
mod rows;
mod sampler;
mod samplers;
mod scan;
mod statistic;
mod stream_set;
mod streams;
mod structure;
mod tally;
#[cfg(test)]
mod tests;

pub(crate) use design::Design;
pub use observable::Observable;
pub(crate) use outcome::{Along, Comparison, Curve, Outcome, Trace};
pub(crate) use parallel::ParallelTest;
pub(crate) use params::{Params, Place, Resolved, Value};
pub(crate) use physics::{Averages, Ising, wolff};
pub(crate) use registry::{is_simulation, kind, kinds};
pub(crate) use replicated::{Needs, Test};
pub(crate) use sampler::{LEAST_DRAWS, SamplerScan, SamplerTest};
pub(crate) use scan::{SCAN_BLOCK, Scan, ScanTest};
pub use statistic::Statistic;
pub(crate) use stream_set::{Across, Key, Numbers, StreamSet};
pub(crate) use streams::persistence::Persistence;
pub(crate) use tally::Tally;
