//! The tests. Each turns numbers into a tally, and the tally into statistics.

mod classic;
mod design;
mod family;
mod observable;
mod outcome;
mod parallel;
mod params;
mod physics;
mod registry;
mod replicated;
mod sampler;
mod samplers;
mod scan;
mod streams;
mod structure;
mod tally;
#[cfg(test)]
mod tests;

pub(crate) use design::Design;
pub(crate) use family::{Across, Family, Key, Numbers};
pub use observable::Observable;
pub(crate) use outcome::{Comparison, Curve, Outcome};
pub(crate) use params::{Params, Resolved, Value};
pub(crate) use physics::{Averages, Ising, wolff};
pub(crate) use registry::{is_simulation, kind, kinds};
pub(crate) use replicated::{Needs, Test};
pub(crate) use sampler::{LEAST_DRAWS, SamplerScan};
pub(crate) use scan::{SCAN_BLOCK, Scan, ScanTest};
pub(crate) use streams::persistence::Persistence;
pub(crate) use tally::Tally;
