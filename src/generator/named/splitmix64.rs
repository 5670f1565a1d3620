//! SplitMix64, the generator of Java's `SplittableRandom`: a hash of a counter.
//!
//! The hash can be undone, so each number follows from the one before.

use std::sync::Arc;

use rand_xoshiro::SplitMix64;

use super::serial;
use crate::error::Result;
use crate::generator::definition::Generator;
use crate::rule::{Form, Rule};
use crate::stream::Range;

pub(in crate::generator) const GOLDEN_GAMMA: u64 = 0x9e37_79b9_7f4a_7c15;
/// Each round XORs the word with itself, shifted down, and multiplies it.
const ROUNDS: [(u32, u64); 3] = [(30, 0xbf58_476d_1ce4_e5b9), (27, 0x94d0_49bb_1331_11eb), (31, 1)];
/// The inverse of each factor, modulo 2^64.
const INVERSES: [u64; 3] = [0x96de_1b17_3f11_9089, 0x3196_42b2_d24d_8ec3, 1];

pub(in crate::generator) fn hash(counter: u64) -> u64 {
    ROUNDS.iter().fold(counter, |x, &(shift, factor)| (x ^ x >> shift).wrapping_mul(factor))
}

fn counter_of(number: u64) -> u64 {
    ROUNDS.iter().zip(INVERSES).rev().fold(number, |x, (&(shift, _), inverse)| {
        let shifted = x.wrapping_mul(inverse);
        shifted ^ shifted >> shift ^ shifted >> (2 * shift)
    })
}

pub(crate) fn generator() -> Result<Generator> {
    let step = Arc::new(|taps: &[u64]| hash(counter_of(taps[0]).wrapping_add(GOLDEN_GAMMA)));
    let form = Form::Function { step, f2_linear: false, text: "hash(unhash(x[i-1]) + 0x9e3779b97f4a7c15)".into() };
    Ok(serial::generator::<SplitMix64>()?.with_rule(Rule::new(vec![1], Range::U64, form)?))
}
