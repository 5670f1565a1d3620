//! The pieces in which the one stream is read and shared among the threads.

use std::ops::Range;
use std::time::Duration;

use super::one_stream::OneStream;
use crate::battery::SCAN_BLOCK;
use crate::error::Result;
use crate::stream::Packer;

#[derive(Default)]
pub(super) struct Segment {
    /// Its place among the segments, from 0.
    pub(super) serial: u64,
    /// The position of its first number in the stream.
    pub(super) start: u64,
    pub(super) numbers: Vec<u64>,
    /// One for each number, if the source has floats and a test reads them.
    pub(super) floats: Vec<f64>,
    /// Whether the stream ended in it.
    pub(super) is_last: bool,
    /// The longest chain of work that ends with its reading.
    pub(super) ready: Duration,
    /// The position of its first word among those that scans read. It is a multiple of a block.
    first_word: u64,
    /// The words, unless they are the numbers themselves.
    words: Option<Vec<u64>>,
}

impl Segment {
    pub(super) fn end(&self) -> u64 {
        self.start + self.numbers.len() as u64
    }

    /// Its numbers within `span` of the stream.
    pub(super) fn within(&self, span: &Range<u64>) -> &[u64] {
        let place = |position: u64| (position.clamp(self.start, self.end()) - self.start) as usize;
        &self.numbers[place(span.start)..place(span.end)]
    }

    /// Its words within `span`, which begins at a block that earlier segments left unfinished, or later.
    pub(super) fn words(&self, span: Range<u64>) -> &[u64] {
        let words = self.words.as_ref().unwrap_or(&self.numbers);
        let place = |position: u64| (position.saturating_sub(self.first_word) as usize).min(words.len());
        &words[place(span.start)..place(span.end)]
    }
}

/// Reads segments. Scans take whole blocks of words, so each segment repeats the words of a block that the one before
/// left unfinished.
pub(super) struct SegmentReader {
    pub(super) stream: OneStream,
    /// For a source whose values fill no whole bits.
    pub(super) packer: Option<Packer>,
    pub(super) position: u64,
    pub(super) segments: u64,
    pub(super) has_ended: bool,
    whole_block_words: u64,
    unfinished_block: Vec<u64>,
}

impl SegmentReader {
    pub(super) fn new(stream: OneStream) -> Self {
        Self {
            stream,
            packer: None,
            position: 0,
            segments: 0,
            has_ended: false,
            whole_block_words: 0,
            unfinished_block: Vec::new(),
        }
    }

    /// Reads up to `count` numbers into the memory of `spare`.
    pub(super) fn read(&mut self, count: usize, mut spare: Segment) -> Result<Segment> {
        spare.numbers.resize(count, 0);
        let filled = self.stream.read(&mut spare.numbers)?;
        spare.numbers.truncate(filled);
        spare.floats.clear();
        self.stream.take_floats(filled, &mut spare.floats);
        spare.is_last = filled < count;
        Ok(spare)
    }

    /// Gives the next segment its place in the stream, and its words.
    pub(super) fn place(&mut self, filled: Segment) -> Segment {
        let numbers = &filled.numbers;
        let mut words = std::mem::take(&mut self.unfinished_block);
        let are_the_numbers = self.packer.is_none() && words.is_empty();
        match &mut self.packer {
            Some(packer) => packer.pack(numbers, &mut words),
            None if !are_the_numbers => words.extend(numbers),
            None => {}
        }
        let all_words = if are_the_numbers { numbers } else { &words };
        let (blocks, unfinished) = all_words.as_chunks::<SCAN_BLOCK>();
        let first_word = self.whole_block_words;
        self.whole_block_words += (blocks.len() * SCAN_BLOCK) as u64;
        self.unfinished_block = unfinished.to_vec();

        let words = (!are_the_numbers).then_some(words);
        let segment = Segment { serial: self.segments, start: self.position, first_word, words, ..filled };
        self.segments += 1;
        self.position = segment.end();
        self.has_ended = segment.is_last;
        segment
    }
}
