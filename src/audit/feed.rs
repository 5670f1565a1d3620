//! Any generator's numbers as 64-bit fractions, for a simulation that expects another generator's.

use std::io::{self, Read, Write};

use crate::error::Result;
use crate::generator::Generator;
use crate::stream::{Kernels, Range, Sound, Source};

const BLOCK: usize = 256;

/// The top bits of a word are those of the generator's number. ChaCha fills in the bits that it lacks.
pub(crate) struct Words {
    source: Box<dyn Source>,
    filler: Sound,
    numbers: [u64; BLOCK],
    fillings: [u64; BLOCK],
    given: usize,
}

impl Words {
    pub(crate) fn open(generator: &Generator, seed: u64) -> Result<Self> {
        let source = generator.in_process()?.open(seed, Kernels::Tuned)?;
        // No seed of a generator is this one, so the filler is not a ChaCha source's own stream.
        let filler = Sound::new(Range::U64, seed ^ 0xa5a5 << 48);
        Ok(Self { source, filler, numbers: [0; BLOCK], fillings: [0; BLOCK], given: BLOCK })
    }

    /// The generator's next number as it is, and as a word.
    pub(crate) fn next(&mut self) -> (u64, u64) {
        if self.given == BLOCK {
            self.source.fill(&mut self.numbers);
            self.filler.fill(&mut self.fillings);
            self.given = 0;
        }
        let number = self.numbers[self.given];
        let point = u128::from(number) << 64 | u128::from(self.fillings[self.given]);
        self.given += 1;
        let size = self.source.range().size();
        (number, if size.is_power_of_two() { point >> size.ilog2() } else { point / size } as u64)
    }
}

/// Reads a seed from the watcher, and writes words until that hangs up.
pub(super) fn serve(generator: &Generator, mut watcher: impl Read + Write) -> io::Result<()> {
    let mut seed = [0; 8];
    watcher.read_exact(&mut seed)?;
    let seed = 1 + u64::from_le_bytes(seed) % (crate::seeds::SEED_LIMIT - 2);
    let mut words = Words::open(generator, seed).map_err(|_| io::ErrorKind::InvalidInput)?;
    let mut bytes = [[0; 8]; 2048];
    loop {
        bytes.fill_with(|| words.next().1.to_le_bytes());
        watcher.write_all(bytes.as_flattened())?;
    }
}

#[cfg(test)]
#[path = "../../watcher/chacha.rs"]
mod chacha;

#[cfg(test)]
mod tests {
    use rand_core::{Rng, SeedableRng};

    use super::*;

    #[test]
    fn the_chacha_of_the_watcher_is_the_published_one() {
        let mut key = [0; 32];
        key[..16].copy_from_slice(&(7u128 << 64 | 0xdead_beef_0123).to_le_bytes());
        let mut published = rand_chacha::ChaCha8Rng::from_seed(key);
        for counter in 0..3 {
            assert_eq!(chacha::block([0xdead_beef_0123, 7], counter), [0; 8].map(|_| published.next_u64()));
        }
    }

    #[test]
    fn a_word_begins_with_its_number() {
        for (name, size) in [("glibc", 1u128 << 31), ("ran3", 1_000_000_000), ("pcg64", 1 << 64)] {
            let mut words = Words::open(&Generator::parse(name).unwrap(), 5).unwrap();
            for (number, word) in std::iter::repeat_with(|| words.next()).take(600) {
                assert_eq!((u128::from(word) * size) >> 64, number.into(), "{name}");
            }
        }
    }
}
