//! The streams of one source, as a test asks for them.

use serde::{Deserialize, Serialize};

use crate::battery::params::Params;
use crate::battery::tally::named_tally;
use crate::error::Result;
use crate::seeds::{digest_of_words, small_seed, unrelated_seed};
use crate::stats::Draws;
use crate::stream::{Kernels, Range, Spreader};

/// What differs between the streams that a test compares.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Across {
    /// Consecutive small seeds.
    Seeds,
    /// The streams 0, 1, 2 and so on of one seed.
    Streams,
    UnrelatedSeeds,
}

impl Across {
    const NAMES: [(&'static str, Self); 3] =
        [("seeds", Self::Seeds), ("streams", Self::Streams), ("unrelated-seeds", Self::UnrelatedSeeds)];

    pub(crate) fn from_params(params: &mut Params) -> Result<Self> {
        params.choice("across", &Self::NAMES)
    }

    /// As in "64 streams".
    pub(crate) fn counted(self, count: u64) -> String {
        format!("{count} {}", Self::NAMES[self as usize].0.replace('-', " "))
    }
}

named_tally! {
    /// Names one stream.
    #[derive(Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
    pub(crate) struct Key {
        pub(crate) seed: u64,
        pub(crate) stream: u64,
    }
}

impl Key {
    /// The seed of a source that takes none.
    pub(crate) const UNSEEDED: u64 = u64::MAX;
}

/// An open stream.
pub(crate) trait Numbers {
    /// Fills all of `numbers`, or says why it cannot.
    fn read(&mut self, numbers: &mut [u64]) -> Result<()>;

    fn skip(&mut self, count: u64) -> Result<()> {
        let mut block = [0; 1 << 12];
        let longest = block.len() as u64;
        (0..count)
            .step_by(block.len())
            .try_for_each(|done| self.read(&mut block[..(count - done).min(longest) as usize]))
    }
}

pub(crate) type Open<'o> = dyn Fn(Key) -> Result<Box<dyn Numbers + 'o>> + Sync + 'o;

pub(crate) struct StreamSet<'f> {
    pub(crate) open: &'f Open<'f>,
    pub(crate) range: Range,
    pub(crate) draws: Draws,
    pub(crate) run_seed: u64,
    pub(crate) kernels: Kernels,
    /// How wide a seed may be. A source that takes none has 0.
    pub(crate) seed_bits: u32,
    /// How many streams a seed has.
    pub(crate) count: u64,
    /// How many numbers a stream has.
    pub(crate) length: u64,
}

impl<'f> StreamSet<'f> {
    /// The `group`-th group of `count` streams, or of as many as there are.
    pub(crate) fn keys(&self, across: Across, count: u64, group: u64) -> Vec<Key> {
        let of_seed = |seed| Key { seed, stream: 0 };
        let indices = group * count..(group + 1) * count;
        match across {
            Across::Seeds => indices.map(|index| of_seed(small_seed(self.run_seed, index))).collect(),
            Across::UnrelatedSeeds => {
                indices.map(|index| of_seed(unrelated_seed(self.run_seed, index) & self.largest_seed())).collect()
            }
            Across::Streams => {
                let seed = if self.seed_bits == 0 { Key::UNSEEDED } else { small_seed(self.run_seed, group) };
                (0..count.min(self.count)).map(|stream| Key { seed, stream }).collect()
            }
        }
    }

    pub(super) fn largest_seed(&self) -> u64 {
        ((1u128 << self.seed_bits) - 1) as u64
    }

    /// The numbers that hold this many bits.
    pub(super) fn numbers_for(&self, bits: u32) -> usize {
        (f64::from(bits) / (self.range.size() as f64).log2()).ceil() as usize
    }

    pub(crate) fn first(&self, key: Key, count: usize) -> Result<Vec<u64>> {
        let mut numbers = vec![0; count];
        (self.open)(key)?.read(&mut numbers).map(|()| numbers)
    }

    /// The width of what `open_bits` gives.
    pub(super) fn bits(&self) -> u32 {
        self.range.whole_bits().unwrap_or(32)
    }

    /// A stream of numbers in which every bit is fair.
    pub(super) fn open_bits(&self, key: Key) -> Result<Box<dyn Numbers + 'f>> {
        let values = (self.open)(key)?;
        if self.range.whole_bits().is_some() {
            return Ok(values);
        }
        let spreader = Spreader::new(self.range.size(), digest_of_words([self.run_seed, key.seed, key.stream]));
        Ok(Box::new(SpreadNumbers { values, spreader }))
    }
}

struct SpreadNumbers<'f> {
    values: Box<dyn Numbers + 'f>,
    spreader: Spreader,
}

impl Numbers for SpreadNumbers<'_> {
    fn read(&mut self, numbers: &mut [u64]) -> Result<()> {
        self.values.read(numbers)?;
        numbers.iter_mut().for_each(|value| *value = self.spreader.word(*value));
        Ok(())
    }
}
