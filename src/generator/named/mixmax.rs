//! MIXMAX (Savvidy) with N = 17, seeded as by CLHEP's `setSeed`: a vector of 17 numbers modulo 2^61 - 1 is multiplied
//! by a fixed matrix, and all but its first number are given out.
//!
//! With P_i = old\[1\] + ... + old\[i\], the product is new\[0\] = old\[0\] + P_16 and
//! new\[i\] = new\[i-1\] + P_i + 2^36 P_(i-1).

use super::rescaled::rescaled;
use crate::error::{Fault, Result};
use crate::generator::definition::Generator;
use crate::generator::engine::{blockwise, stepping};
use crate::generator::seeded::Seeded;
use crate::rule::Rule;
use crate::stream::{Kernels, Range, Source};

const N: usize = 17;
const MODULUS: u64 = (1 << 61) - 1;
const SHIFT: u32 = 36;

pub(crate) fn generator() -> Result<Generator> {
    let range = Range::below(MODULUS.into())?;
    let open = move |seed, kernels| rescaled(range, kernels, |declared| start(declared, seed, kernels));
    let as_given = move |seed, kernels| match seed {
        0 => Err(Fault::invalid("mixmax refuses the seed 0, as CLHEP does; give another seed")),
        _ => Ok(open(seed, kernels)),
    };
    let seeded = Seeded::new(range, 1, move |seed, kernels| open(seed.max(1), kernels));
    // The second difference of new[i] is old[i] + 2^36 old[i-1].
    let rule = Rule::linear(&[(1, 2), (2, -1), (N - 1, 1), (N, 1 << SHIFT)], 0, range)?;
    let rule = rule.with_proviso("for 14 of every 16 numbers");
    Ok(Generator::seeded(seeded.with_start_as_given(as_given)).with_rule(rule))
}

fn start(range: Range, seed: u64, kernels: Kernels) -> Box<dyn Source> {
    let mut scrambled = seed;
    let mut vector: [u64; N] = std::array::from_fn(|_| {
        scrambled = scrambled.wrapping_mul(6364136223846793005).rotate_left(32);
        scrambled & MODULUS
    });
    if kernels == Kernels::Plain {
        let mut given = N;
        return stepping(range, move || {
            if given == N {
                vector = multiplied(vector);
                given = 1;
            }
            given += 1;
            vector[given - 1]
        });
    }
    let vector = multiplied(vector);
    let mut sum = multiplied(vector)[0];
    blockwise(
        range,
        kernels,
        &vector[1..],
        #[inline(always)]
        move |states: &mut [u64], start| {
            let rows = states[start - (N - 1)..].as_chunks_mut().0;
            for row in 1..rows.len() {
                let (past, future) = rows.split_at_mut(row);
                sum = multiply_quickly(&past[row - 1], sum, &mut future[0]);
            }
        },
        |state| if (state as i64) < MODULUS as i64 { state } else { state - MODULUS },
    )
}

fn multiplied(old: [u64; N]) -> [u64; N] {
    let reduced = |x: u128| (x % u128::from(MODULUS)) as u64;
    let mut new = [reduced(old.map(u128::from).iter().sum()); N];
    let mut partial = 0;
    for i in 1..N {
        let before = partial;
        partial += u128::from(old[i]);
        new[i] = reduced(u128::from(new[i - 1]) + partial + (before << SHIFT));
    }
    new
}

/// The same without divisions, on numbers that may exceed the modulus by up to 7. It takes the sum of the whole old
/// vector in place of old\[0\], and returns that of the new one.
#[inline(always)]
fn multiply_quickly(old: &[u64; N - 1], old_sum: u64, new: &mut [u64; N - 1]) -> u64 {
    let fold = |x: u64| (x & MODULUS) + (x >> 61);
    let mut partial = 0;
    let mut value = old_sum;
    let mut sum = old_sum;
    for i in 0..N - 1 {
        let shifted = (partial << SHIFT & MODULUS) + (partial >> (61 - SHIFT));
        partial += old[i];
        value = fold(value + (partial + shifted));
        new[i] = value;
        sum += value;
        // Eight such numbers could overflow a word, and no sum here holds more than seven.
        if i % 4 == 3 {
            partial = fold(partial);
            sum = fold(sum);
        }
    }
    sum
}

#[cfg(test)]
mod tests {
    use crate::generator::tests::{numbers, ten_thousandth};

    #[test]
    fn the_rule_holds_for_14_of_every_16_numbers() {
        let rule = super::generator().unwrap().rule().unwrap().clone();
        let stream = numbers("mixmax", 7, 1632);
        let holds = |&i: &usize| rule.apply(&[1, 2, 16, 17].map(|lag| stream[i - lag])) == stream[i];
        assert_eq!((32..stream.len()).filter(holds).count(), 1400);
    }

    /// From `MixMaxRng` of Geant4 11.4.
    #[test]
    fn matches_clhep() {
        let outputs = [1, 12345, 0x7edc_ba98_7654_3210].map(|seed| ten_thousandth("mixmax", seed));
        assert_eq!(outputs, [1905636722499257784, 1303407392656245317, 1313949205214533405]);
    }
}
