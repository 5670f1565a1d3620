//! The ways in which a scan turns a stream into pieces. Those of a sound stream are independent and uniform in each.
//!
//! A generator of 8, 16 or 32 bits is often packed into wider numbers, and cutting them up restores its own words. A
//! counter of up to 16 bits has the same value a block later, so comparing with the block before takes it out.

use crate::battery::scan::SCAN_BLOCK;
use crate::stream::Kernels;

/// Pieces come this many at a time, which keeps them in the fastest cache.
pub(super) const CHUNK: usize = 2048;
/// No slicing skips any of the first blocks, so that a short stream is read in full.
const OPENING_BLOCKS: u64 = 4;

/// The lowest `bits` bits, for 1 to 64.
pub(super) const fn low_mask(bits: u32) -> u64 {
    u64::MAX >> (64 - bits)
}

/// Which end of a number or piece is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum End {
    Top,
    Low,
}

impl End {
    /// The lowest of `count` bits at this end of `width`.
    pub(super) fn lowest_bit(self, count: u32, width: u32) -> u32 {
        if self == Self::Top { width - count } else { 0 }
    }
}

/// How two numbers are compared.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Contrast {
    Difference,
    Xor,
}

impl Contrast {
    pub(super) const BOTH: [Self; 2] = [Self::Difference, Self::Xor];

    /// Bits above the width of the numbers are to be ignored.
    #[inline(always)]
    pub(super) fn of(self, later: u64, earlier: u64) -> u64 {
        if self == Self::Xor { later ^ earlier } else { later.wrapping_sub(earlier) }
    }
}

/// Which pieces of which blocks a scan reads.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Slicing {
    /// The bits in a piece, if numbers are cut up. The lowest piece comes first.
    pub(crate) piece: Option<u32>,
    /// How each number is set against the one a block before it.
    pub(crate) contrast: Option<Contrast>,
    /// One block in this many is read.
    every: u64,
    /// The most pieces that one block gives, so that the cost does not grow with the width.
    most: usize,
}

impl Slicing {
    pub(super) const WHOLE: Self = Self { piece: None, contrast: None, every: 1, most: SCAN_BLOCK };

    pub(super) const fn pieces(bits: u32) -> Self {
        Self { piece: Some(bits), ..Self::WHOLE }
    }

    pub(super) const fn every(self, blocks: u64) -> Self {
        Self { every: blocks, ..self }
    }

    pub(super) const fn twice_as_many(self) -> Self {
        Self { most: 2 * self.most, ..self }
    }

    pub(super) const fn against_last_block(self, contrast: Contrast) -> Self {
        Self { contrast: Some(contrast), ..self }
    }

    /// The bits in a piece. `None` if numbers of this width cannot be cut so.
    pub(super) fn width(self, bits: u32) -> Option<u32> {
        self.piece.map_or(Some(bits), |piece| (piece < bits && bits.is_multiple_of(piece)).then_some(piece))
    }

    pub(super) fn start(self, bits: u32, kernels: Kernels) -> Option<Cutter> {
        let width = self.width(bits)?;
        Some(Cutter { slicing: self, bits, width, kernels, blocks: 0, last_block: Vec::new() })
    }

    fn takes(self, block: u64) -> bool {
        (block < OPENING_BLOCKS || block.is_multiple_of(self.every)) && (block > 0 || self.contrast.is_none())
    }
}

/// A slicing in progress.
pub(super) struct Cutter {
    slicing: Slicing,
    bits: u32,
    width: u32,
    kernels: Kernels,
    blocks: u64,
    last_block: Vec<u64>,
}

impl Cutter {
    pub(super) fn width(&self) -> u32 {
        self.width
    }

    /// Gives `take` the pieces of one block, at most [`CHUNK`] at a time.
    pub(super) fn cut(&mut self, block: &[u64], mut take: impl FnMut(&[u64])) {
        let parts = (self.bits / self.width) as usize;
        let block = &block[..block.len().min(self.slicing.most / parts)];
        if self.slicing.takes(self.blocks) {
            let mut contrasts = [0; CHUNK];
            let mut pieces = [0; CHUNK];
            for (index, mut numbers) in block.chunks(CHUNK / parts).enumerate() {
                if let Some(contrast) = self.slicing.contrast {
                    let pairs = numbers.iter().zip(&self.last_block[index * (CHUNK / parts)..]);
                    let mask = low_mask(self.bits);
                    contrasts.iter_mut().zip(pairs).for_each(|(to, (&new, &old))| *to = contrast.of(new, old) & mask);
                    numbers = &contrasts[..numbers.len()];
                }
                if parts > 1 {
                    self.split(numbers, &mut pieces);
                    numbers = &pieces[..parts * numbers.len()];
                }
                take(numbers);
            }
        }
        self.blocks += 1;
        if self.slicing.contrast.is_some() && self.slicing.takes(self.blocks) {
            block.clone_into(&mut self.last_block);
        }
    }

    fn split(&self, numbers: &[u64], pieces: &mut [u64]) {
        self.kernels.run(
            #[inline(always)]
            || match self.bits / self.width {
                // A constant count lets the compiler use vectors.
                2 => split(numbers, pieces, 2, self.width),
                4 => split(numbers, pieces, 4, self.width),
                8 => split(numbers, pieces, 8, self.width),
                parts => split(numbers, pieces, parts as usize, self.width),
            },
        );
    }
}

#[inline(always)]
fn split(numbers: &[u64], pieces: &mut [u64], parts: usize, width: u32) {
    for (pieces, number) in pieces.chunks_exact_mut(parts).zip(numbers) {
        for (part, piece) in pieces.iter_mut().enumerate() {
            *piece = number >> (part as u32 * width) & low_mask(width);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pieces_come_lowest_first_and_a_contrast_begins_with_the_second_block() {
        let mut cutter = Slicing::pieces(8).against_last_block(Contrast::Difference).start(24, Kernels::Tuned).unwrap();
        let mut pieces = Vec::new();
        cutter.cut(&[0x01_01_01; SCAN_BLOCK], |more| pieces.extend_from_slice(more));
        cutter.cut(&[0x04_03_02, 0], |more| pieces.extend_from_slice(more));
        assert_eq!(pieces, [1, 2, 3, 0xff, 0xfe, 0xfe]);
        assert_eq!(Slicing::pieces(16).width(53), None);
    }
}
