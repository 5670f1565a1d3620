//! Tests that read one unbroken stream of whole numbers.
//!
//! The run makes the stream once and shows it to every such test, a block at a time. Nothing is merged, so a tally
//! may hold what was found, such as a lag or a mask, beside its counts.

use super::outcome::Outcome;
use super::tally::Tally;
use crate::error::Result;
use crate::stream::Path;

/// Every block that a scan is fed has this many numbers, but for the last of a stream, which may have fewer.
pub(crate) const SCAN_BLOCK: usize = 1 << 16;

pub(crate) trait ScanTest: Send + Sync {
    /// A few characters that tell this test from others of its kind.
    fn shape(&self) -> String {
        String::new()
    }

    /// The fewest numbers of this many bits that give any statistic. `None` if the test does not apply to them.
    fn least_numbers(&self, bits: u32) -> Option<u64>;

    /// Begins a scan of numbers that are uniform below 2^bits, for 8 to 64 bits.
    fn start(&self, bits: u32, path: Path) -> Box<dyn Scan>;

    /// Sets a tally against theory. It leaves out any statistic for which the numbers were too few.
    fn statistics(&self, tally: &Tally, bits: u32) -> Result<Outcome>;

    /// The uses that a failure puts at risk.
    fn endangers(&self) -> &'static str {
        "any use that combines the numbers or bits named"
    }
}

/// A scan in progress. It does not know how long the stream is.
pub(crate) trait Scan: Send {
    fn feed(&mut self, numbers: &[u64]);

    /// The tally of all numbers so far. Asking for it changes no later tally.
    fn tally(&mut self) -> Tally;
}
