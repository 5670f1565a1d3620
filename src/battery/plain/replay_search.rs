//! Finds the longest stretch that comes twice, among values that are held as one byte each.
//!
//! Its p-value needs no distribution. Take independent values of any one law, and a given stretch of L of them with
//! the entropy H of its own histogram. The chance that L others repeat it is at most exp(-L H), since no law makes a
//! stretch likelier than its histogram does. That holds too if only some of the values are counted.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use crate::battery::tally::named_tally;
use crate::stats::LogP;

/// About as many places are remembered. In a longer stream, a replay must be long enough to hold one.
const MOST_MARKS: usize = 1 << 16;
const STIR: u64 = 0x9e37_79b9_7f4a_7c15;

named_tally! {
    /// Places count from 0. The two copies may overlap.
    #[derive(Copy, Default, PartialEq)]
    pub(in crate::battery) struct Replay {
        pub(in crate::battery) first: u64,
        pub(in crate::battery) again: u64,
        pub(in crate::battery) length: u64,
        /// L H, in nats.
        surprise: f64,
    }
}

/// One byte for a count. The modulus is odd, since the low bits of a huge count are lost in its double.
#[inline]
pub(in crate::battery) fn byte_of_count(count: f64) -> u8 {
    (count as i64).rem_euclid(251) as u8
}

/// One byte for the bits of a value.
#[inline]
pub(in crate::battery) fn digest(bits: u64) -> u8 {
    ((bits ^ bits >> 32).wrapping_mul(STIR) >> 56) as u8
}

impl Replay {
    /// A hash of the last 32 runs of equal values decides which places are remembered, so both copies have the same.
    pub(in crate::battery) fn longest(held: &[u8]) -> Self {
        let marked_below = u64::MAX / held.len().div_ceil(MOST_MARKS).max(1) as u64;
        let mut marks: HashMap<u64, usize> = HashMap::new();
        let mut longest = Self::default();
        let (mut hash, mut run_start, mut searched) = (0u64, 0, 0);
        let mut recent = (0, 0);
        let mut compare = |early: usize, late: usize, searched: &mut usize| {
            let found = Self::around(held, early, late, *searched);
            *searched = (found.again + found.length) as usize;
            longest = if found.length > longest.length { found } else { longest };
        };
        for place in (1..held.len()).filter(|&place| held[place] != held[place - 1]) {
            let run = (((place - run_start) << 8 | usize::from(held[place])) as u64).wrapping_mul(STIR);
            hash = (hash << 2).wrapping_add(run ^ run >> 29);
            run_start = place;
            if place < searched {
                continue;
            }
            // A short cycle may have no place that is remembered. One more, renewed at each doubling, shows it (Brent).
            if hash == recent.0 {
                compare(recent.1, place, &mut searched);
            } else if place >= 2 * recent.1 {
                recent = (hash, place);
            }
            if hash.wrapping_mul(STIR) > marked_below || place < searched {
                continue;
            }
            let has_room = marks.len() < 2 * MOST_MARKS;
            match marks.entry(hash) {
                Entry::Vacant(mark) if has_room => drop(mark.insert(place)),
                Entry::Vacant(_) => {}
                Entry::Occupied(mark) => compare(*mark.get(), place, &mut searched),
            }
        }
        Self { surprise: surprise(&held[longest.first as usize..][..longest.length as usize]), ..longest }
    }

    /// The stretches that agree around two places. The later one begins at `from` or after it.
    fn around(held: &[u8], early: usize, late: usize, from: usize) -> Self {
        let agrees = |(a, b): &(&u8, &u8)| a == b;
        let before = held[..early].iter().rev().zip(held[from..late].iter().rev()).take_while(agrees).count();
        let after = held[early..].iter().zip(&held[late..]).take_while(agrees).count();
        let [first, again, length] = [early - before, late - before, before + after].map(|count| count as u64);
        Self { first, again, length, surprise: 0.0 }
    }

    /// Allows for every two places among `count` values.
    pub(in crate::battery) fn p_value(self, count: u64) -> LogP {
        LogP::from_ln(-self.surprise).corrected((count as f64).powi(2).max(2.0) / 2.0)
    }
}

/// L H of the values that differ from the one before. Leaving the others out keeps long runs from passing for replays.
fn surprise(stretch: &[u8]) -> f64 {
    let mut counts = [0.0; 256];
    stretch.chunk_by(|a, b| a == b).for_each(|run| counts[usize::from(run[0])] += 1.0);
    let total: f64 = counts.iter().sum();
    counts.iter().filter(|&&count| count > 0.0).map(|count| count * (total / count).ln()).sum()
}
