//! The buffered words that one replica reads.

use super::kernels::Kernels;
use super::range::Range;
use super::source::{Sound, Source};

/// Words fetched at a time: half of a first-level cache.
pub(crate) const BLOCK: usize = 4096;

/// A replica's share of a source, as words that stand for r = word / 2^32.
///
/// A simulation that fixes its number of samples in advance cannot know how many words they take. Should it pass its
/// share, ChaCha supplies the rest. For a sound source the words are still independent and uniform, so expectations
/// stay exact, whereas stopping early would favour short samples. It also ends a walk that a stuck source would not.
pub(crate) struct Stream<'a> {
    source: Box<dyn Source + 'a>,
    filler: Sound,
    kernels: Kernels,
    share: u64,
    fetched: u64,
    words: Vec<u32>,
    next: usize,
    end: usize,
}

impl<'a> Stream<'a> {
    pub(crate) fn new(source: Box<dyn Source + 'a>, share: u64, seed: u64, kernels: Kernels) -> Self {
        // The complement keeps the filler apart from a ChaCha source that has the same seed.
        let filler = Sound::new(source.range(), !seed);
        Self { source, filler, kernels, share, fetched: 0, words: Vec::new(), next: 0, end: 0 }
    }

    pub(crate) fn sound(range: Range, share: u64, seed: u64, kernels: Kernels) -> Self {
        Self::new(Box::new(Sound::new(range, seed)), share, seed, kernels)
    }

    pub(crate) fn range(&self) -> Range {
        self.source.range()
    }

    pub(crate) fn kernels(&self) -> Kernels {
        self.kernels
    }

    /// How many of the source's numbers this replica may use.
    pub(crate) fn share(&self) -> u64 {
        self.share
    }

    /// How many words have been consumed.
    pub(crate) fn drawn(&self) -> u64 {
        self.fetched - (self.end - self.next) as u64
    }

    #[inline(always)]
    pub(crate) fn draw(&mut self) -> u32 {
        self.take(1)[0]
    }

    /// Consumes the next `count` words.
    #[inline(always)]
    pub(crate) fn take(&mut self, count: usize) -> &[u32] {
        self.peek(count);
        self.next += count;
        &self.words[self.next - count..self.next]
    }

    /// The next `count` words, which stay unconsumed.
    #[inline(always)]
    pub(crate) fn peek(&mut self, count: usize) -> &[u32] {
        if self.end - self.next < count {
            self.refill(count);
        }
        &self.words[self.next..self.next + count]
    }

    /// Consumes the rest of the share, a block at a time.
    #[inline(always)]
    pub(crate) fn for_each_block(&mut self, mut visit: impl FnMut(&[u32])) {
        while self.drawn() < self.share {
            visit(self.take((self.share - self.drawn()).min(BLOCK as u64) as usize));
        }
    }

    #[cold]
    fn refill(&mut self, count: usize) {
        self.words.copy_within(self.next..self.end, 0);
        let (kept, end) = (self.end - self.next, count.max(BLOCK));
        if self.words.len() < end {
            self.words.resize(end, 0);
        }
        let fresh = &mut self.words[kept..end];
        let own = self.share.saturating_sub(self.fetched).min(fresh.len() as u64);
        self.fetched += fresh.len() as u64;
        let (own, beyond) = fresh.split_at_mut(own as usize);
        self.source.fill_words(own, self.kernels);
        if !beyond.is_empty() {
            self.filler.fill_words(beyond, self.kernels);
        }
        (self.next, self.end) = (0, end);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::stream::Held;

    #[test]
    fn words_come_in_order_and_the_source_is_never_read_past_its_share() {
        let numbers: Vec<u64> = (0..10_000).collect();
        let mut stream = Stream::new(Box::new(Held::new([&numbers[..]], Range::U32)), 10_000, 1, Kernels::Tuned);
        assert_eq!(stream.draw(), 0);
        assert_eq!(stream.peek(6000)[5999], 6000);
        assert!(stream.take(9999).iter().copied().eq(1..10_000));
        assert_eq!(stream.drawn(), 10_000);
        assert!(stream.take(100).iter().any(|&word| word > 10_100));
    }
}
