//! One bit of each number, packed into words, so that 64 numbers are compared with those at a lag in one step.

use crate::stats::{Drawn, Units};

/// A bit of each number, from any lag on.
pub(super) struct Plane {
    /// Copy k begins with number k.
    copies: Vec<Vec<u64>>,
    longest_lag: usize,
    words: usize,
}

impl Plane {
    /// The numbers that are compared begin at `longest_lag`, and fill whole words.
    pub(super) fn new(held: &[u8], longest_lag: usize, bit: impl Fn(u8) -> bool) -> Self {
        let word = |bytes: &[u8]| bytes.iter().rev().fold(0, |word, &byte| word << 1 | u64::from(bit(byte)));
        let first: Vec<u64> = held.chunks(64).map(word).chain([0]).collect();
        let copy = |k: u32| {
            first.windows(2).map(|two| ((u128::from(two[1]) << 64 | u128::from(two[0])) >> k) as u64).collect()
        };
        Self { copies: (0..64).map(copy).collect(), longest_lag, words: (held.len() - longest_lag) / 64 }
    }

    /// The bits of the numbers that lie `lag` before the compared ones.
    #[inline(always)]
    pub(super) fn at(&self, lag: usize) -> &[u64] {
        let start = self.longest_lag - lag;
        &self.copies[start % 64][start / 64..][..self.words]
    }
}

/// The remainders modulo 3 of 64 numbers. Word r marks those with the remainder r.
#[derive(Clone, Copy)]
pub(super) struct Trits(pub(super) [u64; 3]);

impl Trits {
    #[inline(always)]
    pub(super) fn negated_if(self, is_negated: bool) -> Self {
        let [zero, one, two] = self.0;
        if is_negated { Self([zero, two, one]) } else { self }
    }

    #[inline(always)]
    pub(super) fn plus(self, other: Self) -> Self {
        let ([a0, a1, a2], [b0, b1, b2]) = (self.0, other.0);
        let zero = a0 & b0 | a1 & b2 | a2 & b1;
        let one = a0 & b1 | a1 & b0 | a2 & b2;
        Self([zero, one, !(zero | one)])
    }

    /// How many have each remainder.
    #[inline(always)]
    pub(super) fn counts(self) -> [u32; 3] {
        let (zero, one) = (self.0[0].count_ones(), self.0[1].count_ones());
        [zero, one, 64 - zero - one]
    }
}

/// The remainders of the numbers, from any lag on.
pub(super) struct Remainders([Plane; 2]);

impl Remainders {
    /// Whether the numbers are the user's own, and their remainders as good as even.
    pub(super) fn are_fair(drawn: Drawn) -> bool {
        let size = drawn.range.size();
        drawn.units != Units::Transformed && (size.is_multiple_of(3) || size >= 1 << 15)
    }

    /// `held` has the remainders in its two lowest bits.
    pub(super) fn new(held: &[u8], longest_lag: usize) -> Self {
        Self([0, 1].map(|remainder| Plane::new(held, longest_lag, |byte| byte & 3 == remainder)))
    }

    #[inline(always)]
    pub(super) fn at(&self, lag: usize) -> impl Iterator<Item = Trits> {
        self.0[0].at(lag).iter().zip(self.0[1].at(lag)).map(|(&zero, &one)| Trits([zero, one, !(zero | one)]))
    }
}

/// How often each remainder comes.
#[inline(always)]
pub(super) fn counts(sums: impl Iterator<Item = Trits>) -> [u64; 3] {
    let mut counts = [0; 3];
    for sum in sums {
        counts.iter_mut().zip(sum.counts()).for_each(|(count, more)| *count += u64::from(more));
    }
    counts
}

/// The lags that are searched among `count` numbers, and the words of numbers that are compared.
pub(super) fn extent(count: usize, longest_lag: usize) -> (usize, usize) {
    let lags = longest_lag.min(count / 2);
    (lags, (count - lags) / 64)
}
