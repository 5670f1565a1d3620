//! Points whose coordinates are some bits of successive numbers, as cell indices.

use crate::battery::params::Params;
use crate::battery::tally::named_tally;
use crate::error::Result;
use crate::stream::{BLOCK, Range, Stream};

#[derive(Clone, Copy, PartialEq)]
enum End {
    High,
    Low,
}

#[derive(Clone, Copy)]
pub(super) struct Points {
    dimensions: u32,
    bits: u32,
    end: End,
    /// One number in this many is used.
    stride: usize,
}

named_tally! {
    /// Sorted values that equal the one before, in `samples` samples that hold `points` points together.
    pub(super) struct Repeats {
        pub(super) equal: u64,
        pub(super) samples: u64,
        pub(super) points: u64,
    }
}

impl Points {
    /// A source needs this many fair bits, and a point from it takes at most 8 times the numbers.
    pub(super) const LEAST_BITS: u32 = 8;

    pub(super) fn from_params(params: &mut Params, dimensions: u64, bits: u64) -> Result<Self> {
        let points = Self {
            dimensions: params.count("dimensions", dimensions, 1..=32)? as u32,
            bits: params.count("bits", bits, 1..=32)? as u32,
            end: params.choice("end", &[("high", End::High), ("low", End::Low)])?,
            stride: params.size("stride", 1, 1..=4096)?,
        };
        match points.cell_bits() {
            30..=64 => Ok(points),
            bits => Err(params.refuse("bits", format!("`dimensions` times `bits` is {bits}; expected 30 to 64"))),
        }
    }

    /// There are 2^this cells, for any source.
    pub(super) fn cell_bits(self) -> u32 {
        self.dimensions * self.bits
    }

    /// A coarse source makes up for its missing bits with more coordinates.
    fn coordinates(self, bits_available: u32) -> usize {
        self.cell_bits().div_ceil(self.bits.min(bits_available)) as usize
    }

    pub(super) fn numbers_each(self, range: Range) -> u64 {
        (self.coordinates(range.word_bits()) * self.stride) as u64
    }

    /// Replaces `cells` with those of the next `count` points.
    pub(super) fn draw(self, stream: &mut Stream, count: u64, cells: &mut Vec<u64>) {
        let available = stream.range().word_bits();
        let (bits, numbers) = (self.bits.min(available), self.numbers_each(stream.range()) as usize);
        let (skip, kept) =
            (if self.end == End::Low { available - bits } else { 0 }, u64::MAX >> (64 - self.cell_bits()));
        let append = |cell: u64, word: &u32| cell << bits | u64::from(word << skip >> (32 - bits));
        cells.clear();
        while cells.len() < count as usize {
            let drawn = cells.len();
            cells.resize((drawn + BLOCK.div_ceil(numbers)).min(count as usize), 0);
            let words = stream.take((cells.len() - drawn) * numbers);
            for coordinate in (0..numbers).step_by(self.stride) {
                let points = cells[drawn..].iter_mut().zip(words.chunks_exact(numbers));
                points.for_each(|(cell, point)| *cell = append(*cell, &point[coordinate]) & kept);
            }
        }
    }
}

impl std::fmt::Display for Points {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}x{}{}", self.dimensions, self.bits, if self.end == End::Low { " low bits" } else { "" })?;
        if self.stride > 1 { write!(f, " every {}", self.stride) } else { Ok(()) }
    }
}
