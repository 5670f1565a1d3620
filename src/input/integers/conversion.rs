//! Turns the integers of a span into numbers from 0 on.

use super::occupancy::{Certainty, Occupancy, sign_extended};
use crate::input::error::{InputError, Place};
use crate::input::span::Span;
use crate::stream::Range;

#[derive(Clone, Copy, Debug)]
pub(in crate::input) struct Integers {
    pub(in crate::input) span: Span,
    /// Of a stored value.
    pub(in crate::input) bits: u32,
    /// From one value that can occur to the next.
    pub(in crate::input) step: u64,
}

impl Integers {
    /// Of the numbers that they become.
    pub(in crate::input) fn range(self) -> Range {
        let whole = self.span.range();
        Range::spanning((whole.size() - 1) / u128::from(self.step) + 1).unwrap_or(whole)
    }

    /// Turns stored values into numbers. If one lies outside the span, it returns its index and changes nothing.
    pub(in crate::input) fn convert(self, values: &mut [u64]) -> Result<(), usize> {
        let largest = (self.span.range().size() - 1) as u64;
        let min = self.span.min();
        // The union of the bits is quick to take, and settles it for a power of two.
        if min == 0 && self.step == 1 && values.iter().fold(0, |bits, value| bits | value) <= largest {
            return Ok(());
        }
        let bits = if min < 0 { self.bits } else { 64 };
        let offset = |value: u64| (sign_extended(value, bits) as u64).wrapping_sub(min as u64);
        if let Some(index) = values.iter().position(|&value| offset(value) > largest) {
            return Err(index);
        }
        if self.step > 1 {
            if let Some(index) = values.iter().position(|&value| !offset(value).is_multiple_of(self.step)) {
                return Err(index);
            }
            values.iter_mut().for_each(|value| *value = offset(*value) / self.step);
            return Ok(());
        }
        // A signed word keeps its bits, since they are what its generator made, and its rule holds for them.
        let flip = if self.span.is_signed_word() { min.unsigned_abs() as u64 } else { 0 };
        values.iter_mut().for_each(|value| *value = offset(*value) ^ flip);
        Ok(())
    }

    /// The error for `values[index]`, with a span that holds all of `values`.
    pub(in crate::input) fn outside(self, values: &[u64], index: usize, place: Place) -> InputError {
        let ends = [self.span.min(), self.span.max()].map(|end| end as u64 & u64::MAX >> (64 - self.bits));
        let occupancy = Occupancy::of(&[values, &ends].concat(), self.bits);
        let found =
            if occupancy.min < 0 { sign_extended(values[index], self.bits).into() } else { values[index].into() };
        if self.step > 1 && self.span.holds(found, found) {
            return InputError::OffStep { place, found, step: self.step, proposal: self.span.proposal() };
        }
        // Numbers that prove a span of their own may have missed an end of the declared one too.
        let own = Occupancy::of(values, self.bits);
        let proven = own.plain_span().filter(|&(_, certainty)| certainty == Certainty::Certain && own.is_even());
        let is_near = occupancy.size() <= self.span.range().size() + 2;
        let seen = Span::new(occupancy.min, occupancy.max).unwrap_or(occupancy.word());
        let wider = proven.or(occupancy.plain_span().filter(|_| !is_near)).map_or(seen, |(span, _)| span);
        InputError::OutsideSpan { place, found, span: self.span, proposal: wider.proposal() }
    }
}
