//! A test that runs in independent replicas. It turns a replica's words into a tally, and their sum into statistics.

use super::outcome::Outcome;
use super::tally::Tally;
use crate::battery::finding::{Symptom, Uses};
use crate::battery::statistic::Statistic;
use crate::entropy::Partition;
use crate::error::Result;
use crate::stats::Moments;
use crate::stream::{Range, Stream};

pub(crate) trait Test: Send + Sync {
    /// A few characters that tell this test from others of its kind, such as "16x16".
    fn shape(&self) -> String {
        String::new()
    }

    /// What H is taken over.
    fn partition(&self) -> Partition {
        Partition::dyadic(4)
    }

    fn needs(&self) -> Needs;

    /// Runs one replica on about `stream.share()` words.
    fn sample(&self, stream: &mut Stream) -> Tally;

    /// Sets the merged tally of a source with this `range` against theory.
    fn statistics(&self, tally: &Tally, range: Range) -> Result<Outcome>;

    /// What it means if a statistic that has no finding of its own departs from theory.
    fn flaw(&self, _statistic: &Statistic) -> Option<Symptom> {
        None
    }

    /// The uses that a failure puts at risk.
    fn endangers(&self) -> Uses {
        Uses::PointsAndBits
    }
}

/// The least with which a test's statistics are valid.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Needs {
    /// Numbers in one replica.
    pub(crate) numbers: u64,
    /// The same where a stream has fewer than `numbers`. The statistics still hold, but see little.
    pub(crate) fewest_numbers: u64,
    pub(crate) replicas: u64,
    /// Fair top bits in each word.
    pub(crate) bits: u32,
    /// Whether it reads all the fair bits that there are, and not just `bits` of them.
    pub(crate) reads_every_bit: bool,
    /// Values in the range.
    pub(crate) values: u128,
}

impl Needs {
    /// For a test whose errors come from the scatter of its replicas.
    pub(crate) fn replicas_of(numbers: u64, bits: u32) -> Self {
        Self { replicas: Moments::LEAST_REPLICAS, ..Self::counting(numbers, bits) }
    }

    /// For a test whose errors come from a counting law.
    pub(crate) fn counting(numbers: u64, bits: u32) -> Self {
        Self { numbers, fewest_numbers: numbers, replicas: 1, bits, reads_every_bit: false, values: 0 }
    }

    /// For a test that counts in every fair bit.
    pub(crate) fn counting_bits(numbers: u64, bits: u32) -> Self {
        Self { reads_every_bit: true, ..Self::counting(numbers, bits) }
    }

    pub(crate) fn or_as_few_as(self, fewest_numbers: u64) -> Self {
        Self { fewest_numbers, ..self }
    }

    pub(crate) fn is_met_by(self, range: Range) -> bool {
        range.word_bits() >= self.bits && range.size() >= self.values
    }
}

/// How many samples of `cost` words to fix in advance, so that a replica seldom passes its share.
pub(super) fn samples_within(share: u64, cost: f64) -> u64 {
    (share as f64 * 0.97 / cost) as u64
}
