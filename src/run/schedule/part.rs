//! One part of a scan. It goes from thread to thread, and reads the segments in their order.

use std::sync::Arc;
use std::time::Duration;

use super::segment::Segment;
use crate::battery::{SCAN_BLOCK, SamplerScan, Scan, Tally};

pub(super) enum Reader {
    Words {
        scan: Box<dyn Scan>,
        /// The source's numbers in each word.
        values_each: u64,
        words_fed: u64,
    },
    Draws(Box<dyn SamplerScan>),
}

pub(super) struct Part {
    /// The test's place in the suite.
    pub(super) test: usize,
    /// Its own place among the parts of that test.
    pub(super) index: usize,
    reader: Reader,
    /// The numbers of the source that it has been given, and that it is to get.
    pub(super) given: u64,
    pub(super) wanted: u64,
    /// Whether a later doubling may want more.
    may_go_on: bool,
    /// Whether it has had its last number.
    pub(super) is_over: bool,
    pub(super) next_segment: u64,
    /// The last segment that it read, until it is back at hand. That keeps the later ones from being dropped.
    pub(super) bookmark: Option<Arc<Segment>>,
    /// Its tally, once that has been taken for this checkpoint.
    pub(super) tally: Option<Tally>,
    /// The longest chain of work that ends with its last task.
    pub(super) chain: Duration,
}

impl Part {
    pub(super) fn new(test: usize, index: usize, reader: Reader, may_go_on: bool) -> Self {
        let chain = Duration::ZERO;
        Self {
            test,
            index,
            reader,
            given: 0,
            wanted: 0,
            may_go_on,
            is_over: false,
            next_segment: 0,
            bookmark: None,
            tally: None,
            chain,
        }
    }

    /// Takes as much of the next segment as it still wants.
    pub(super) fn feed(&mut self, segment: &Segment) {
        let numbers = segment.within(&(self.given..self.wanted));
        self.given += numbers.len() as u64;
        self.next_segment += 1;
        self.is_over = segment.is_last || (self.given == self.wanted && !self.may_go_on);
        match &mut self.reader {
            Reader::Draws(scan) => scan.feed(numbers, &segment.floats[..numbers.len().min(segment.floats.len())]),
            Reader::Words { scan, values_each, words_fed } => {
                let blocks = segment.words(*words_fed..self.given / *values_each).chunks(SCAN_BLOCK);
                // Only the very last block may be short.
                for block in blocks.filter(|block| block.len() == SCAN_BLOCK || self.is_over) {
                    scan.feed(block);
                    *words_fed += block.len() as u64;
                }
            }
        }
    }

    pub(super) fn take_tally(&mut self) {
        self.tally = Some(match &mut self.reader {
            Reader::Words { scan, .. } => scan.tally(),
            Reader::Draws(scan) => scan.tally(),
        });
    }
}
