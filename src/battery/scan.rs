//! Tests that read one unbroken stream of whole numbers.
//!
//! The run makes the stream once and shows it to every such test, a block at a time. Nothing is merged, so a tally
//! may hold what was found, such as a lag or a mask, beside its counts.

use super::outcome::Outcome;
use super::tally::Tally;
use crate::battery::finding::Uses;
use crate::error::Result;
use crate::stream::Kernels;

/// Every block that a scan is fed has this many numbers, but for the last of a stream, which may have fewer.
pub(crate) const SCAN_BLOCK: usize = 1 << 16;

pub(crate) trait ScanTest: Send + Sync {
    /// A few characters that tell this test from others of its kind.
    fn shape(&self) -> String {
        String::new()
    }

    /// The fewest numbers of this many bits that give any statistic. `None` if the test does not apply to them.
    fn least_numbers(&self, bits: u32) -> Option<u64>;

    /// Begins a scan of numbers that are uniform below 2^bits, for 8 to 64 bits. It has one part or more, which all see
    /// every block and may run side by side.
    fn start(&self, bits: u32, kernels: Kernels) -> Vec<Box<dyn Scan>>;

    /// The tally of the scan, from those of its parts in their order.
    fn join(&self, parts: Vec<Tally>, _bits: u32) -> Tally {
        Tally::joined(parts)
    }

    /// Sets a tally against theory. It leaves out any statistic for which the numbers were too few.
    fn statistics(&self, tally: &Tally, bits: u32) -> Result<Outcome>;

    /// The uses that a failure puts at risk.
    fn endangers(&self) -> Uses {
        Uses::NamedBits
    }
}

pub(super) fn boxed<S: Scan + 'static>(parts: impl IntoIterator<Item = S>) -> Vec<Box<dyn Scan>> {
    parts.into_iter().map(|part| Box::new(part) as Box<dyn Scan>).collect()
}

/// A part of a scan in progress. It does not know how long the stream is.
pub(crate) trait Scan: Send {
    fn feed(&mut self, numbers: &[u64]);

    /// The tally of all numbers so far. Asking for it changes no later tally.
    fn tally(&mut self) -> Tally;
}
