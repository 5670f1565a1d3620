//! Subtract with borrow (Marsaglia and Zaman): x\[i\] = x\[i - short\] - x\[i - long\] - borrow mod m.

use crate::error::{Error, Result};
use crate::generator::engine::{Ring, blockwise, stepping};
use crate::rule::{Form, Offset, Rule};
use crate::stream::{Kernels, Range, Source};

/// A running generator whose modulus is at most 2^32.
pub(super) struct Borrowing<const SHORT: usize, const LONG: usize, const MODULUS: u64> {
    ring: Ring,
    borrow: bool,
}

impl<const SHORT: usize, const LONG: usize, const MODULUS: u64> Borrowing<SHORT, LONG, MODULUS> {
    pub(super) fn rule() -> Result<Rule, Error> {
        let form = Form::Linear { coefficients: vec![1, -1], offset: Offset::Borrow };
        Rule::new(vec![SHORT, LONG], Range::below(MODULUS.into())?, form)
    }

    /// `state` runs from the oldest number to the newest.
    pub(super) fn new(state: [u64; LONG], borrow: bool) -> Self {
        Self { ring: Ring::new(state.to_vec()), borrow }
    }

    /// The last `LONG` numbers, oldest first, and the borrow.
    pub(super) fn state(&self) -> ([u64; LONG], bool) {
        (std::array::from_fn(|index| self.ring.back(LONG - index)), self.borrow)
    }

    pub(super) fn step(&mut self) -> u64 {
        let (minuend, subtrahend) = (self.ring.back(SHORT), self.ring.back(LONG) + u64::from(self.borrow));
        self.borrow = minuend < subtrahend;
        self.ring.push(minuend + MODULUS * u64::from(self.borrow) - subtrahend)
    }

    pub(super) fn source(mut self, range: Range, kernels: Kernels) -> Box<dyn Source> {
        if kernels == Kernels::Plain {
            return stepping(range, move || self.step());
        }
        let first: [u32; LONG] = std::array::from_fn(|_| self.step() as u32);
        let mut carried = -i64::from(self.borrow);
        let kernel = move |states: &mut [u32], start: usize| {
            // The borrow is held as 0 or -1: the sign of the last difference, and a mask for the modulus.
            let mut sign = carried;
            let states = &mut states[start - LONG..];
            for i in LONG..states.len() {
                let difference = i64::from(states[i - SHORT]) - i64::from(states[i - LONG]) + sign;
                sign = difference >> 63;
                states[i] = (difference + (sign & MODULUS as i64)) as u32;
            }
            carried = sign;
        };
        blockwise(range, kernels, &first, kernel, |state| state)
    }
}
