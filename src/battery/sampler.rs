//! Tests that read one unbroken stream as a simulation draws it, and not as words.

use super::outcome::Outcome;
use super::tally::Tally;
use crate::battery::finding::Uses;
use crate::error::Result;
use crate::stats::Drawn;
use crate::stream::Kernels;

/// Every test of a sampler gives a statistic from this many values.
pub(crate) const LEAST_DRAWS: u64 = 1000;

pub(crate) trait SamplerTest: Send + Sync {
    fn applies(&self, drawn: Drawn) -> bool;

    /// Begins a scan of what is `drawn`, if it applies to that.
    fn start(&self, drawn: Drawn, kernels: Kernels) -> Option<Box<dyn SamplerScan>>;

    /// Sets a tally against theory. It leaves out any statistic for which the values were too few.
    fn statistics(&self, tally: &Tally, drawn: Drawn) -> Result<Outcome>;

    /// Whether its tally takes long, however few the values are.
    fn is_costly(&self) -> bool {
        false
    }

    /// The uses that a failure puts at risk.
    fn endangers(&self) -> Uses;
}

/// A scan in progress. Its tally does not depend on how the stream is cut.
pub(crate) trait SamplerScan: Send {
    /// `values` are the floats that the `numbers` were made from. Integers have none.
    fn feed(&mut self, numbers: &[u64], values: &[f64]);

    fn tally(&self) -> Tally;
}
