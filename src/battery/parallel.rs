//! Tests that open several streams of one source.
//!
//! Such a test is one unit of work, so its tally may hold what was found beside its counts.

use super::stream_set::{Across, StreamSet};
use crate::battery::outcome::Outcome;
use crate::battery::tally::Tally;
use crate::error::Result;
use crate::stats::Draws;

pub(crate) trait ParallelTest: Send + Sync {
    /// A few words that tell this test from others of its kind.
    fn shape(&self) -> String;

    fn across(&self) -> Across;

    fn applies(&self, _: Draws) -> bool {
        true
    }

    /// Whether it looks for streams that are the very same numbers.
    fn is_of_equal_streams(&self) -> bool {
        false
    }

    /// The fewest streams that it can do with.
    fn least_streams(&self) -> u64 {
        2
    }

    /// The fewest numbers, in all streams together.
    fn least_numbers(&self) -> u64;

    /// Reads about `numbers` numbers in all.
    fn sample(&self, streams: &StreamSet, numbers: u64) -> Result<Tally>;

    fn statistics(&self, tally: &Tally) -> Result<Outcome>;
}
