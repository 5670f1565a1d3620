//! How a test's numbers are cut into replicas.

use super::problem::Problem;
use crate::battery::{Across, Design, Needs};
use crate::seeds::SEED_LIMIT;
use crate::stream::{Range, View};
use crate::suite::{Entry, Suite};

/// The usual longest replica: a fraction of a second, so that little is lost to an interruption.
pub(super) const LONGEST: u64 = 1 << 24;
/// The usual longest replica that is held in memory, as those of outside streams and of seed tests are.
const LONGEST_HELD: u64 = 1 << 22;
/// The most interleaved numbers that are held in memory (512 MiB).
const MOST_HELD: u64 = 1 << 26;
/// Past this many replicas of one test, the marks of which are done would grow beyond a few megabytes.
const MOST_REPLICAS: u64 = 1 << 27;

#[derive(Clone, Copy, Debug)]
pub(super) enum Sizing {
    /// Each test gets its numbers times this scale.
    Scaled(f64),
    /// It gets as many of those as the stream has, in short replicas. The stream's `length` may be unknown.
    Fitted { scale: f64, length: Option<u64> },
}

impl Sizing {
    /// A stream that is known to be longer than the suite raises the scale.
    pub(super) fn fitted(suite: &Suite, scale: f64, length: Option<u64>) -> Self {
        Self::Fitted { scale: scale.max(length.unwrap_or(0) as f64 / suite.most_numbers() as f64), length }
    }

    pub(super) fn total(self, numbers: u64) -> u64 {
        let (Self::Scaled(scale) | Self::Fitted { scale, .. }) = self;
        (numbers as f64 * scale * (1.0 + 1e-12)) as u64
    }

    /// The length of a replica, where `usual` is what the test's own size suggests.
    fn length(self, needs: Needs, usual: u64) -> u64 {
        let needed = needs.numbers.next_power_of_two();
        match self {
            Self::Scaled(_) => power_within(usual).max(needed),
            Self::Fitted { length: Some(length), .. } if length < needed => {
                power_within(length).max(needs.fewest_numbers.next_power_of_two())
            }
            Self::Fitted { length, .. } => power_within(usual.min(length.unwrap_or(0) / 64)).max(needed),
        }
    }
}

/// Replicas of one length. A scan is a single replica. Any other length is a power of two, so that all tests can share
/// the segments of one stream.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Size {
    pub(super) length: u64,
    pub(super) replicas: u64,
}

impl Size {
    pub(super) fn single(length: u64) -> Self {
        Self { length, replicas: 1 }
    }

    /// The scale sets the count of replicas, so that a larger run contains a smaller one. Their length falls only
    /// where there would be too few. A small test is never cut below what it needs.
    pub(super) fn of_replicas(entry: &Entry, needs: Needs, sizing: Sizing, is_held: bool) -> Result<Self, Problem> {
        let total = sizing.total(entry.spec.numbers);
        // Each replica of a wide interleaving starts many streams, so it has few and long ones.
        let usual_replicas = if entry.spec.named_interleaving.is_some() { 1 } else { 64 };
        let usual = (entry.spec.numbers / usual_replicas).min(if is_held { LONGEST_HELD } else { LONGEST });
        let length = sizing.length(needs, usual.min(total / needs.replicas));
        if is_held && length > LONGEST {
            return Err(Problem::ReplicaTooLong { test: entry.label(), length });
        }
        let replicas = (total / length).max(needs.replicas);
        if replicas > MOST_REPLICAS {
            return Err(Problem::TooManyReplicas { test: entry.label(), replicas });
        }
        if replicas * entry.spec.interleaving(length).map_or(1, |turns| turns.ways) >= SEED_LIMIT {
            return Err(Problem::OutOfSeeds { test: entry.label() });
        }
        Ok(Self { length, replicas })
    }

    /// Refuses a test so long that it would see how unevenly `range` fills the bits that it reads.
    pub(super) fn check_evenness(self, entry: &Entry, needs: Needs, range: Range) -> Result<(), Problem> {
        let reads_every_bit = needs.reads_every_bit || entry.spec.view != View::High;
        let limit = range.numbers_while_even(if reads_every_bit { range.word_bits() } else { needs.bits });
        if (self.length * self.replicas) as f64 > limit {
            return Err(Problem::UnevenRange { test: entry.label(), range, limit });
        }
        Ok(())
    }
}

fn power_within(limit: u64) -> u64 {
    1 << limit.max(1).ilog2()
}

/// How many numbers to hold of a source that has its streams in turn.
pub(super) fn numbers_to_hold(suite: &Suite, scale: f64) -> usize {
    let is_of_streams =
        |entry: &&Entry| matches!(&entry.design, Design::Parallel(test) if test.across() == Across::Streams);
    let wanted =
        suite.entries.iter().filter(is_of_streams).map(|entry| Sizing::Scaled(scale).total(entry.spec.numbers));
    wanted.max().unwrap_or(0).min(MOST_HELD) as usize
}
