//! Pairs places of a stream with places of a stored stretch at which a few successive numbers agree in some bits.

use super::byte_counts::{ByteCounts, poisson_promise};
use super::measure::{Measure, highest};
use super::slicing::{Contrast, End, low_mask};
use crate::battery::tally::named_tally;
use crate::stats::rate_bound;
use crate::stream::Kernels;

/// So many numbers on each side of a key are compared.
pub(super) const NEIGHBOURS: usize = 6;
/// A place has this many numbers on each side within its block, which is room for any key and its neighbours.
pub(super) const MARGIN: usize = 16;
/// A sound stream gives a quarter as many pairs at most. The limit keeps a broken one from taking long.
const MOST_PAIRS: u64 = 1 << 20;
/// Pairs are followed this far, in so many bits at the top, the middle and the bottom of the numbers.
const LONGEST_LAG: usize = 1 << 14;
pub(super) const FOLLOWED_BITS: u32 = 4;
const FOLLOWED_FIELDS: usize = 3;
/// A bit for each of this many hashes says whether any stored key has it.
const LOG_HASHES_PER_KEY: u32 = 4;
const HASHES_PER_SLOT: usize = 4;

/// `bits` bits from one end of each of the last `numbers` numbers.
#[derive(Clone, Copy)]
pub(super) struct Key {
    pub(super) end: End,
    pub(super) numbers: usize,
    pub(super) bits: u32,
}

impl Key {
    #[inline(always)]
    fn at(self, numbers: &[u64], place: usize, width: u32) -> u64 {
        let (lowest, mask) = (self.end.lowest_bit(self.bits, width), low_mask(self.bits));
        numbers[place + 1 - self.numbers..=place]
            .iter()
            .fold(0, |key, number| key << self.bits | number >> lowest & mask)
    }
}

named_tally! {
    pub(super) struct DistantEcho {
        pub(super) lag: u64,
        pub(super) lowest_bit: u64,
        pub(super) agreements: Measure,
    }
}

pub(super) struct Pairs {
    pub(super) key: Key,
    width: u32,
    /// By the hash of its key, a place of the stored stretch. A few keys lose their slot to another.
    places: Vec<u32>,
    hashes: Vec<u64>,
    pairs: u64,
    /// A row for each contrast of each neighbour, from the earliest.
    pub(super) neighbours: ByteCounts,
    followed: u32,
    most_followed: u32,
    /// For each field and lag, the followed pairs that agree there.
    agreements: [Vec<u32>; FOLLOWED_FIELDS],
}

#[inline(always)]
fn hash(key: u64, words: usize) -> usize {
    (key.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - 6 - words.trailing_zeros())) as usize
}

impl Pairs {
    /// Indexes `places` of the stored stretch.
    pub(super) fn new(key: Key, width: u32, stored: &[u64], places: &[u32], most_followed: u32) -> Self {
        let words = (places.len() << LOG_HASHES_PER_KEY >> 6).next_power_of_two();
        let mut hashes = vec![0; words];
        let mut index = vec![0; 64 * words / HASHES_PER_SLOT];
        for &place in places {
            let key = key.at(stored, place as usize, width);
            index[hash(key, words) / HASHES_PER_SLOT] = place;
            hashes[hash(key, words) / 64] |= 1 << (hash(key, words) % 64);
        }
        let neighbours = ByteCounts::new(2 * NEIGHBOURS * Contrast::BOTH.len(), width);
        let agreements = Default::default();
        Self { key, width, places: index, hashes, pairs: 0, neighbours, followed: 0, most_followed, agreements }
    }

    /// Looks up `places` of a later block.
    pub(super) fn feed(&mut self, stored: &[u64], block: &[u64], places: &[u32], kernels: Kernels) {
        // Each step is a short loop of its own, which lets many reads of memory be under way at once.
        let hash_at = |&place: &u32| hash(self.key.at(block, place as usize, self.width), self.hashes.len());
        let hashes: Vec<usize> = places.iter().map(hash_at).collect();
        let is_likely: Vec<bool> = hashes.iter().map(|hash| self.hashes[hash / 64] >> (hash % 64) & 1 == 1).collect();
        let likely: Vec<usize> = (0..places.len()).filter(|&index| is_likely[index]).collect();
        let partners: Vec<usize> =
            likely.iter().map(|&index| self.places[hashes[index] / HASHES_PER_SLOT] as usize).collect();
        let keys: Vec<u64> = partners.iter().map(|&partner| self.key.at(stored, partner, self.width)).collect();
        for ((index, partner), key) in likely.into_iter().zip(partners).zip(keys) {
            let place = places[index] as usize;
            if self.pairs < MOST_PAIRS && self.key.at(block, place, self.width) == key {
                self.compare(block, place, stored, partner);
                self.follow(&block[place + 1..], &stored[partner + 1..], kernels);
            }
        }
    }

    fn compare(&mut self, block: &[u64], place: usize, stored: &[u64], partner: usize) {
        let before = self.key.numbers + NEIGHBOURS - 1;
        let offsets = (0..NEIGHBOURS).chain(before + 1..=before + NEIGHBOURS);
        for (neighbour, offset) in offsets.enumerate() {
            let (later, earlier) = (block[place - before + offset], stored[partner - before + offset]);
            for (kind, contrast) in Contrast::BOTH.into_iter().enumerate() {
                self.neighbours.add(2 * neighbour + kind, contrast.of(later, earlier));
            }
        }
        self.pairs += 1;
    }

    fn lowest_bit(&self, field: usize) -> u32 {
        field as u32 * (self.width - FOLLOWED_BITS) / (FOLLOWED_FIELDS as u32 - 1)
    }

    fn follow(&mut self, later: &[u64], earlier: &[u64], kernels: Kernels) {
        if self.followed == self.most_followed || later.len().min(earlier.len()) < LONGEST_LAG {
            return;
        }
        self.followed += 1;
        for field in 0..FOLLOWED_FIELDS {
            let mask = low_mask(FOLLOWED_BITS) << self.lowest_bit(field);
            let counts = &mut self.agreements[field];
            counts.resize(LONGEST_LAG, 0);
            kernels.run(
                #[inline(always)]
                || {
                    counts
                        .iter_mut()
                        .zip(later)
                        .zip(earlier)
                        .for_each(|((count, a), b)| *count += u32::from((a ^ b) & mask == 0))
                },
            );
        }
    }

    /// The lag and the field in which the followed pairs agree most or least often.
    pub(super) fn distant_echo(&self) -> Option<DistantEcho> {
        let expected = f64::from(self.followed) / f64::from(1 << FOLLOWED_BITS);
        let counts = || self.agreements.iter().flatten().copied();
        let hits = highest([counts().max()?, counts().min()?], |&hits| poisson_promise(hits.into(), expected))?;
        let index = counts().position(|count| count == hits)?;
        let agreements = Measure { observed: hits.into(), expected, p: rate_bound(hits.into(), expected) };
        Some(DistantEcho {
            lag: (index % LONGEST_LAG + 1) as u64,
            lowest_bit: self.lowest_bit(index / LONGEST_LAG).into(),
            agreements: agreements.worst_of(FOLLOWED_FIELDS * LONGEST_LAG),
        })
    }
}
