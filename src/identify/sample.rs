//! A stream as its generator made it, split into a part to search and a fresh part.

use std::borrow::Cow;

use crate::stream::{Kernels, Range};

/// The most fresh numbers that a rule is confirmed on.
pub(super) const FRESH: usize = 1_000_000;

/// Of n uniform numbers, the largest misses the top of its range by more than this many n-ths with probability e^-20.
const TOP_GAP: u128 = 20;

pub(super) struct Sample<'a> {
    pub(super) numbers: Cow<'a, [u64]>,
    /// How many numbers, from the start, a search may read.
    known: usize,
    /// The declared range, unless the numbers plainly do not fill it.
    pub(super) range: Range,
    pub(super) largest: u64,
    /// How many units the generator's modulus may lie from `range`, and at least 1.
    pub(super) doubt: u128,
    pub(super) kernels: Kernels,
}

impl<'a> Sample<'a> {
    /// Undoes a scaling to wider words, and keeps up to `known` numbers for the search.
    pub(super) fn new(numbers: &'a [u64], declared: Range, known: usize, kernels: Kernels) -> Self {
        let known = known.min(numbers.len() - numbers.len().div_ceil(4));
        let numbers = &numbers[..numbers.len().min(known + FRESH)];
        let (numbers, declared) = match unshifted(numbers, declared).or_else(|| unscaled(numbers, declared)) {
            Some((numbers, range)) => (Cow::Owned(numbers), range),
            None => (Cow::Borrowed(numbers), declared),
        };
        let largest = numbers.iter().copied().max().unwrap_or(0);
        let least_size = (u128::from(largest) + 1).max(256);
        let gap = |size: u128| 1 + TOP_GAP * size / numbers.len().max(1) as u128;
        let fills = |&size: &u128| size >= least_size && size - least_size <= gap(size);
        let (size, doubt) = match [declared.size(), least_size.next_power_of_two()].into_iter().find(fills) {
            Some(size) => (size, size - least_size + 1),
            None => (least_size, 1 + gap(least_size)),
        };
        Self { numbers, known, range: Range::below(size).unwrap_or(declared), largest, doubt, kernels }
    }

    pub(super) fn known(&self) -> &[u64] {
        &self.numbers[..self.known]
    }

    /// The range of whole words that hold the numbers.
    pub(super) fn words(&self) -> Range {
        Range::power_of_two(self.range.width())
    }

    /// `modulus` as a range, if it holds every number.
    pub(super) fn modulus(&self, modulus: u128) -> Option<Range> {
        Range::below(modulus).ok().filter(|_| modulus > u128::from(self.largest))
    }
}

/// Drops low bits that are always 0.
fn unshifted(numbers: &[u64], range: Range) -> Option<(Vec<u64>, Range)> {
    let zeros = numbers.iter().fold(0, |seen, x| seen | x).trailing_zeros().min(range.width().saturating_sub(8));
    let narrow = Range::below(range.size().div_ceil(1 << zeros)).ok().filter(|_| zeros > 0)?;
    Some((numbers.iter().map(|x| x >> zeros).collect(), narrow))
}

/// Inverts word = floor(2^w x / m) for a modulus just below a smaller power of two, such as 2^31 - 1. That scaling
/// skips at least half of all words, so a few thousand words decide it.
fn unscaled(numbers: &[u64], range: Range) -> Option<(Vec<u64>, Range)> {
    const EVIDENCE: usize = 2048;
    let (width, first) = (range.width(), numbers.get(..EVIDENCE.min(numbers.len()))?);
    if !range.size().is_power_of_two() || first.len() < 64 || first.windows(2).any(|pair| pair[0] == pair[1]) {
        return None;
    }
    let preimage = |word: u64, modulus: u128| {
        let x = (u128::from(word) * modulus + range.size() - 1) >> width;
        (x < modulus && x << width < (u128::from(word) + 1) * modulus).then_some(x as u64)
    };
    let mut moduli = (16..width).flat_map(|bits| (1..256).map(move |short| (1u128 << bits) - short));
    let modulus = moduli.find(|&modulus| first.iter().all(|&word| preimage(word, modulus).is_some()))?;
    Some((numbers.iter().map(|&word| preimage(word, modulus)).collect::<Option<_>>()?, Range::below(modulus).ok()?))
}
