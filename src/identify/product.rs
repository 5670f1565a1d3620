//! Multiplicative lagged rules modulo 2^w.
//!
//! Every odd number is +-5^k, so the exponents k obey an additive rule with the same lags.

use std::sync::Arc;

use super::confirm::{Confirmed, confirm};
use super::family::Term;
use super::lags::Differences;
use super::lcg::inverse;
use super::sample::Sample;
use crate::rule::{Form, Rule};

/// The low bits of a number that are read. They give 16 bits of the exponent.
const LOW_BITS: u32 = 18;

/// The odd numbers that a stream may stand for.
pub(super) struct Factors<'a> {
    sample: &'a Sample<'a>,
    /// Whether the generator drops the lowest bit, which is always 1.
    halved: bool,
}

impl<'a> Factors<'a> {
    pub(super) fn new(sample: &'a Sample) -> Self {
        Self { sample, halved: sample.known().iter().any(|x| x % 2 == 0) }
    }

    pub(super) fn are_halved(&self) -> bool {
        self.halved
    }

    fn width(&self) -> u32 {
        self.sample.range.width() + u32::from(self.halved)
    }

    fn odd(&self, x: u64) -> u64 {
        x << u32::from(self.halved) | 1
    }

    pub(super) fn exponents(&self) -> Differences {
        let bits = self.width().min(LOW_BITS) - 2;
        let exponents = self.sample.known().iter().map(|&x| minus_log5(self.odd(x) as u32, bits) << (64 - bits));
        Differences::exact(exponents.collect(), bits)
    }

    /// The product of these taps, with the multiplier that the newest known number needs.
    pub(super) fn complete(&self, terms: &[Term]) -> Option<Confirmed> {
        if terms.iter().any(|term| term.coefficient != 1) {
            return None;
        }
        let (known, lags): (_, Vec<usize>) = (self.sample.known(), terms.iter().map(|term| term.lag).collect());
        let back = |lag: usize| self.odd(known[known.len() - 1 - lag]);
        let product = lags.iter().map(|&lag| back(lag)).fold(1, u64::wrapping_mul);
        let multiplier =
            back(0).wrapping_mul(inverse(product.into(), 1 << 64)? as u64) & (!0 >> (64 - self.width().min(64)));
        let form =
            if self.halved { halved_product(&lags, multiplier, self.width()) } else { Form::Product { multiplier } };
        confirm(self.sample, Rule::new(lags, self.sample.words(), form).ok()?, 0)
    }
}

fn halved_product(lags: &[usize], multiplier: u64, width: u32) -> Form {
    let factors: Vec<String> = lags.iter().map(|lag| format!("(2 x[i-{lag}] + 1)")).collect();
    let scale = if multiplier == 1 { String::new() } else { format!("{multiplier} ") };
    let step = move |taps: &[u64]| {
        (taps.iter().fold(u128::from(multiplier), |product, &x| product.wrapping_mul(u128::from(x) << 1 | 1)) >> 1)
            as u64
    };
    let text = format!("({scale}{} mod 2^{width}) >> 1", factors.join(" * "));
    Form::Function { step: Arc::new(step), f2_linear: false, text }
}

/// -k modulo 2^bits, for odd = +-5^k. Multiplying by 5^(2^j) flips bit j + 2 and leaves the bits below it.
fn minus_log5(odd: u32, bits: u32) -> u64 {
    let (mut rest, mut power, mut exponent) = (if odd & 2 == 0 { odd } else { odd.wrapping_neg() }, 5u32, 0);
    for j in 0..bits {
        let bit = rest >> (j + 2) & 1;
        rest = rest.wrapping_mul(1 + bit * (power - 1));
        exponent |= bit << j;
        power = power.wrapping_mul(power);
    }
    exponent.into()
}
