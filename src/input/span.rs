//! The integers from a least to a greatest.

use std::fmt;

use super::error::InputError;
use crate::error::{Fault, Result};
use crate::setting::{Proposal, Setting};
use crate::stream::Range;

/// From 2 to 2^64 consecutive integers, which fit a signed or an unsigned 64-bit word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Span {
    min: i128,
    range: Range,
}

impl Span {
    /// The integers from `min` to `max`, both included.
    pub(crate) fn new(min: i128, max: i128) -> Result<Self> {
        let greatest = if min < 0 { i64::MAX.into() } else { u64::MAX.into() };
        if min >= max {
            return Err(InputError::NoSpan { min, max }.into());
        }
        if min < i64::MIN.into() || max > greatest {
            return Err(Fault::invalid(format!(
                "integers from {min} to {max} do not fit in 64 bits; give limits from -2^63 to 2^63-1, or 0 to 2^64-1"
            )));
        }
        Ok(Self { min, range: Range::spanning((max - min + 1) as u128)? })
    }

    pub(super) fn from_zero(range: Range) -> Self {
        Self { min: 0, range }
    }

    /// All that a signed word of `bits` bits holds.
    pub(super) fn signed(bits: u32) -> Self {
        Self { min: -1 << (bits - 1), range: Range::power_of_two(bits) }
    }

    pub(crate) fn min(self) -> i128 {
        self.min
    }

    pub(crate) fn max(self) -> i128 {
        self.min + self.range.size() as i128 - 1
    }

    pub(super) fn range(self) -> Range {
        self.range
    }

    pub(super) fn holds(self, min: i128, max: i128) -> bool {
        self.min <= min && max <= self.max()
    }

    /// Whether it is all that a signed word of 8 bits or more holds.
    pub(super) fn is_signed_word(self) -> bool {
        self.range.width() >= 8 && self == Self::signed(self.range.width())
    }

    /// Whether it is all that a word of 8 bits or more holds, signed or not.
    pub(super) fn is_word(self) -> bool {
        self.is_signed_word() || (self.min == 0 && self.range.size().is_power_of_two() && self.range.width() >= 8)
    }

    /// Whether it is all that some number of bits hold, from 0 on.
    pub(super) fn has_whole_bits(self) -> bool {
        self.min == 0 && self.range.size().is_power_of_two()
    }

    /// The settings that declare it.
    pub(super) fn proposal(self) -> Proposal {
        match self.is_word() && self.min == 0 {
            true => Setting::Bits.to(self.range.width()),
            false => Setting::Min.to(self.min).and(Setting::Max, self.max()),
        }
    }
}

impl fmt::Display for Span {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} to {}", self.min, self.max())
    }
}
