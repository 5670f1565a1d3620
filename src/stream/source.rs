//! Anything that fills blocks with numbers.

use std::collections::VecDeque;

use rand_chacha::ChaCha8Rng;
use rand_core::{Rng, SeedableRng};

use super::kernels::Kernels;
use super::range::Range;

/// A running generator. The two fills read one sequence, in blocks of any length.
pub(crate) trait Source {
    fn range(&self) -> Range;

    /// The next numbers as the generator gives them, each inside `range`.
    fn fill(&mut self, numbers: &mut [u64]);

    /// The next numbers scaled to words. A generator of 32 bits or fewer does well to skip the detour through `fill`.
    fn fill_words(&mut self, words: &mut [u32], kernels: Kernels) {
        let range = self.range();
        fill_through_numbers(self, words, |numbers, words| range.to_words(numbers, words, kernels));
    }

    /// The low 32 bits of the next numbers.
    fn fill_low_words(&mut self, words: &mut [u32]) {
        fill_through_numbers(self, words, cut_to_words);
    }
}

fn fill_through_numbers(source: &mut (impl Source + ?Sized), words: &mut [u32], convert: impl Fn(&[u64], &mut [u32])) {
    let mut numbers = [0; 1024];
    for block in words.chunks_mut(numbers.len()) {
        let numbers = &mut numbers[..block.len()];
        source.fill(numbers);
        convert(numbers, block);
    }
}

fn cut_to_words(numbers: &[u64], words: &mut [u32]) {
    words.iter_mut().zip(numbers).for_each(|(word, &number)| *word = number as u32);
}

/// Independent uniform numbers in any range, from ChaCha8.
pub(crate) struct Sound {
    chacha: ChaCha8Rng,
    range: Range,
}

impl Sound {
    pub(crate) fn new(range: Range, seed: u64) -> Self {
        Self { chacha: ChaCha8Rng::seed_from_u64(seed), range }
    }
}

impl Source for Sound {
    fn range(&self) -> Range {
        self.range
    }

    fn fill(&mut self, numbers: &mut [u64]) {
        let (spare, size) = (64 - self.range.width(), self.range.size());
        for number in numbers {
            *number = loop {
                let candidate = self.chacha.next_u64() >> spare;
                if u128::from(candidate) < size {
                    break candidate;
                }
            };
        }
    }

    fn fill_words(&mut self, words: &mut [u32], kernels: Kernels) {
        let range = self.range;
        match range {
            Range::U32 => words.fill_with(|| (self.chacha.next_u64() >> 32) as u32),
            _ => fill_through_numbers(self, words, |numbers, words| range.to_words(numbers, words, kernels)),
        }
    }
}

/// Numbers that were read beforehand, in one piece or several. It must not be asked for more than it holds.
pub(crate) struct Held<'a> {
    pieces: VecDeque<&'a [u64]>,
    range: Range,
}

impl<'a> Held<'a> {
    pub(crate) fn new(pieces: impl IntoIterator<Item = &'a [u64]>, range: Range) -> Self {
        Self { pieces: pieces.into_iter().collect(), range }
    }

    /// Fills `output` from the next numbers, a piece at a time.
    fn convert<T>(&mut self, mut output: &mut [T], convert: impl Fn(&[u64], &mut [T])) {
        while !output.is_empty() {
            let piece = self.pieces.pop_front().expect("a replica reads no more than its length");
            let (now, later) = piece.split_at(piece.len().min(output.len()));
            let (filled, unfilled) = output.split_at_mut(now.len());
            convert(now, filled);
            output = unfilled;
            if !later.is_empty() {
                self.pieces.push_front(later);
            }
        }
    }
}

impl Source for Held<'_> {
    fn range(&self) -> Range {
        self.range
    }

    fn fill(&mut self, numbers: &mut [u64]) {
        self.convert(numbers, |held, numbers| numbers.copy_from_slice(held));
    }

    fn fill_words(&mut self, words: &mut [u32], kernels: Kernels) {
        let range = self.range;
        self.convert(words, |held, words| range.to_words(held, words, kernels));
    }

    fn fill_low_words(&mut self, words: &mut [u32]) {
        self.convert(words, cut_to_words);
    }
}
