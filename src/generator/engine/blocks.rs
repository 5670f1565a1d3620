//! A source that computes a block of states at once and deals them out in any lengths.

use std::ops::{BitAnd, Shr};

use super::modulus::MERSENNE_31;
use crate::stream::{Kernels, Range, Source};

/// States in a block: few enough to stay in the first-level cache, and a multiple of every kernel's stride.
pub(crate) const BLOCK: usize = 1536;
const CACHE_LINE: usize = 64;

/// The width at which states are stored. Kernels compute in `u64`, and the compiler narrows them to this.
pub(crate) trait Word:
    Copy + Default + Into<u64> + Shr<u32, Output = Self> + BitAnd<Output = Self> + 'static
{
    fn truncate(number: u64) -> Self;
}

impl Word for u32 {
    #[inline(always)]
    fn truncate(number: u64) -> Self {
        number as u32
    }
}

impl Word for u64 {
    #[inline(always)]
    fn truncate(number: u64) -> Self {
        number
    }
}

struct Blocks<W, K, O> {
    range: Range,
    kernels: Kernels,
    /// The end of the block before, then from `start` on the current block.
    states: Vec<W>,
    start: usize,
    unread: usize,
    kernel: K,
    output: O,
}

/// A source whose states begin with `first`, and whose numbers are `output` of each state.
///
/// `kernel(states, start)` fills `states[start..]`, a multiple of [`BLOCK`] long, and finds at least as many earlier
/// states before `start` as `first` holds. Mark both closures `#[inline(always)]`, so that they get vector code.
pub(crate) fn blockwise<W: Word>(
    range: Range,
    kernels: Kernels,
    first: &[W],
    kernel: impl FnMut(&mut [W], usize) + 'static,
    output: impl Fn(W) -> W + 'static,
) -> Box<dyn Source> {
    let block = (2 * first.len()).max(1).next_multiple_of(BLOCK);
    let mut states = vec![W::default(); first.len() + CACHE_LINE + block];
    let start = first.len() + states[first.len()..].as_ptr().align_offset(CACHE_LINE).min(CACHE_LINE);
    states.truncate(start + block);
    let unread = states.len() - first.len();
    states[unread..].copy_from_slice(first);
    Box::new(Blocks { range, kernels, states, start, unread, kernel, output })
}

impl<W: Word, K: FnMut(&mut [W], usize), O: Fn(W) -> W> Blocks<W, K, O> {
    fn refill(&mut self) {
        let (states, start, kernel) = (&mut self.states[..], self.start, &mut self.kernel);
        states.copy_within(states.len() - start.., 0);
        self.kernels.run(
            #[inline(always)]
            move || kernel(states, start),
        );
        self.unread = start;
    }

    /// Fills `out` with `convert` of each next number.
    fn deal<T>(&mut self, mut out: &mut [T], convert: impl Fn(W) -> T + Copy) {
        while !out.is_empty() {
            if self.unread == self.states.len() {
                self.refill();
            }
            let (states, output) = (&self.states[self.unread..], &self.output);
            let (now, later) = out.split_at_mut(out.len().min(states.len()));
            self.unread += now.len();
            self.kernels.run(
                #[inline(always)]
                move || map_into(now, states, output, convert),
            );
            out = later;
        }
    }
}

/// A function of its own, so that the compiler knows that `out` overlaps nothing that the closures read.
#[inline(always)]
fn map_into<W: Word, T>(out: &mut [T], states: &[W], output: &impl Fn(W) -> W, convert: impl Fn(W) -> T) {
    for (out, &state) in out.iter_mut().zip(states) {
        *out = convert(output(state));
    }
}

impl<W: Word, K: FnMut(&mut [W], usize), O: Fn(W) -> W> Source for Blocks<W, K, O> {
    fn range(&self) -> Range {
        self.range
    }

    fn fill(&mut self, numbers: &mut [u64]) {
        self.deal(numbers, W::into);
    }

    fn fill_words(&mut self, words: &mut [u32], kernels: Kernels) {
        let (size, width) = (self.range.size(), self.range.width());
        let narrow = |number: W| number.into() as u32;
        if self.range == Range::U32 {
            self.deal(words, narrow);
        } else if size.is_power_of_two() && width < 32 {
            self.deal(words, move |number| narrow(number) << (32 - width));
        } else if size.is_power_of_two() {
            self.deal(words, move |number| (number.into() >> (width - 32)) as u32);
        } else if size == u128::from(MERSENNE_31) {
            // floor(2^32 x / (2^31 - 1)) = 2 x + floor(2 x / (2^31 - 1)).
            self.deal(words, move |number| narrow(number) << 1 | narrow(number) >> 30);
        } else {
            let mut numbers = [0; 512];
            for words in words.chunks_mut(numbers.len()) {
                let numbers = &mut numbers[..words.len()];
                self.fill(numbers);
                self.range.to_words(numbers, words, kernels);
            }
        }
    }
}
