//! Bits that never change in a stream of integers.

use serde::{Deserialize, Serialize};

use super::span::Span;
use crate::digits::grouped;
use crate::front::{Front, Spelled};
use crate::stream::Range;

/// The widths that generators and devices have by design, in a wider word.
const CUSTOMARY: [u32; 11] = [1, 8, 15, 16, 24, 31, 32, 48, 52, 53, 63];

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct DeadBits {
    /// Each dead bit is set. Bit 0 is the lowest.
    pub(super) mask: u64,
    /// The first numbers, in which they were seen.
    pub(super) count: usize,
    /// The numbers' width, if the dead bits are all above it and the tests do not see them.
    pub(super) above: Option<u32>,
}

impl DeadBits {
    /// The bits below `width` that are the same throughout `sample`.
    pub(super) fn within(sample: &[u64], width: u32) -> Option<Self> {
        let changing = sample.iter().fold(0, |changing, value| changing | (value ^ sample[0]));
        let mask = !changing & u64::MAX >> (64 - width);
        (mask != 0).then_some(Self { mask, count: sample.len(), above: None })
    }

    /// The bits of a word that lie above `span`, unless that has a customary width or none.
    pub(super) fn above(span: Span, word_bits: u32, count: usize) -> Option<Self> {
        let width = span.range().width();
        let is_dead = span.has_whole_bits() && width < word_bits && !CUSTOMARY.contains(&width);
        is_dead.then(|| Self { mask: (u64::MAX >> (64 - word_bits)) & u64::MAX << width, count, above: Some(width) })
    }

    pub(crate) fn are_tested(self) -> bool {
        self.above.is_none()
    }

    fn named(self) -> String {
        let bits: Vec<u32> = (0..64).filter(|bit| self.mask >> bit & 1 == 1).collect();
        let run = |run: &[u32]| match run {
            [first, .., last] => format!("{first} to {last}"),
            _ => run[0].to_string(),
        };
        let runs = bits.chunk_by(|a, b| a + 1 == *b).map(run).collect::<Vec<String>>().join(", ");
        if bits.len() == 1 { format!("bit {runs} never changes") } else { format!("the bits {runs} never change") }
    }

    pub(super) fn found(self) -> String {
        format!("{} in the first {} numbers, where bit 0 is the lowest", self.named(), grouped(self.count as u64))
    }
}

impl Spelled for DeadBits {
    fn spelled(&self, front: &dyn Front) -> String {
        match self.above {
            None => self.found(),
            Some(width) => format!(
                "{}; that is a flaw, unless they have {width} bits by design, which {} declares",
                self.found(),
                front.write(&Span::from_zero(Range::power_of_two(width)).proposal())
            ),
        }
    }
}
