//! L'Ecuyer's MRG32k3a: the difference of two three-term recurrences modulo primes just below 2^32.
//!
//! A number runs from 1 to the first modulus, and the usual double is that number over the modulus plus 1. A state holds
//! the first recurrence in its high half and the second in its low half.

use super::rescaled::rescaled;
use crate::error::Result;
use crate::generator::definition::Generator;
use crate::generator::engine::{CHUNK, lanewise, leaping, tap};
use crate::generator::seeded::Seeded;
use crate::rule::Rule;
use crate::stream::{Kernels, Range, Source};

const LEAP: usize = 4 * CHUNK;
const LOW: u64 = 0xffff_ffff;

/// x\[i\] = sum of weight * x\[i - lag\] mod `MODULUS`, for three lags in a row, the shortest first.
#[derive(Clone, Copy)]
struct Recurrence<const MODULUS: u64>([u64; 3]);

const FIRST_MODULUS: u64 = (1 << 32) - 209;
const SECOND_MODULUS: u64 = (1 << 32) - 22853;
const FIRST: Recurrence<FIRST_MODULUS> = Recurrence([0, 1403580, FIRST_MODULUS - 810728]);
const SECOND: Recurrence<SECOND_MODULUS> = Recurrence([527612, 0, SECOND_MODULUS - 1370589]);

/// Both recurrences as one, modulo the product of their moduli, by the Chinese remainder theorem.
const JOINT_WEIGHTS: [u64; 3] = [18169668471252892557, 3186860506199273833, 8738613264398222622];

impl<const MODULUS: u64> Recurrence<MODULUS> {
    /// Steps the last three values, which are newest first, and returns the new one.
    fn step(self, recent: &mut [u64; 3]) -> u64 {
        let sum: u64 = self.0.iter().zip(*recent).map(|(weight, x)| weight * x % MODULUS).sum();
        *recent = [sum % MODULUS, recent[0], recent[1]];
        recent[0]
    }

    /// The recurrence is linear, so its weights over a leap are where it takes the three unit states.
    fn over_a_leap(self) -> Self {
        Self([[1, 0, 0], [0, 1, 0], [0, 0, 1]].map(|mut unit| (0..LEAP).fold(0, |_, _| self.step(&mut unit))))
    }

    /// The weighted sum without a division. Two folds leave less than twice the modulus.
    #[inline(always)]
    fn combine(self, [a, b, c]: [u64; 3]) -> u64 {
        let fold = |x: u64| (x >> 32) * ((1 << 32) - MODULUS) + (x & LOW);
        let term = |tap: usize, x: u64| fold((self.0[tap] & LOW) * x);
        let nearly = fold(term(0, a) + term(1, b) + term(2, c)) as i64;
        (if nearly < MODULUS as i64 { nearly } else { nearly - MODULUS as i64 }) as u64
    }
}

pub(crate) fn generator() -> Result<Generator> {
    let range = Range::below((FIRST_MODULUS + 1).into())?;
    let start = move |seed, kernels| rescaled(range, kernels, |declared| start(declared, seed, kernels));
    let taps = [1, 2, 3].map(|lag| (lag, JOINT_WEIGHTS[lag - 1].into()));
    let rule = Rule::linear(&taps, 0, Range::below((FIRST_MODULUS * SECOND_MODULUS).into())?)?;
    let rule = rule.with_proviso("which gives the numbers in [0,1) to within 6e-6");
    Ok(Generator::seeded(Seeded::new(range, 0, start)).with_rule(rule))
}

fn start(range: Range, seed: u64, kernels: Kernels) -> Box<dyn Source> {
    let [mut x, mut y] = starting_values(seed);
    let first = FIRST.over_a_leap();
    let second = SECOND.over_a_leap();
    leaping(
        range,
        kernels,
        move || FIRST.step(&mut x) << 32 | SECOND.step(&mut y),
        LEAP + 2,
        #[inline(always)]
        move |past: &[u64]| {
            let [a, b, c] = [tap(past, LEAP), tap(past, LEAP + 1), tap(past, LEAP + 2)];
            let mut states = lanewise(|lane| first.combine([a[lane] >> 32, b[lane] >> 32, c[lane] >> 32]) << 32);
            for (lane, state) in states.iter_mut().enumerate() {
                *state |= second.combine([a[lane] & LOW, b[lane] & LOW, c[lane] & LOW]);
            }
            states
        },
        #[inline(always)]
        |state| {
            let difference = (state >> 32) as i64 - (state & LOW) as i64;
            (if difference > 0 { difference } else { difference + FIRST_MODULUS as i64 }) as u64
        },
    )
}

/// Newest first. Seed 0 gives the customary 12345 six times, and any other is expanded as R's `set.seed` does.
fn starting_values(seed: u64) -> [[u64; 3]; 2] {
    if seed == 0 {
        return [[12345; 3]; 2];
    }
    let scrambled = std::iter::successors(Some(seed as u32), |s| Some(s.wrapping_mul(69069).wrapping_add(1)));
    let values: Vec<u64> = scrambled.skip(51).map(u64::from).filter(|&s| s < SECOND_MODULUS).take(6).collect();
    [[values[2], values[1], values[0]], [values[5], values[4], values[3]]]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::generator::tests::{numbers, ten_thousandth};

    #[test]
    fn the_joint_rule_gives_the_numbers_to_within_6e_6() {
        let rule = generator().unwrap().rule().unwrap().clone();
        let modulus = rule.range.size();
        let [x, y] = starting_values(7).map(|values| values.map(u128::from));
        // x / m1 - y / m2, in units of 1 / (m1 m2).
        let joint =
            |i: usize| (x[i] * u128::from(SECOND_MODULUS) + modulus - y[i] * u128::from(FIRST_MODULUS)) % modulus;
        let mut recent = [0, 1, 2].map(|i| joint(i) as u64);
        for number in numbers("mrg32k3a", 7, 1000) {
            recent = [rule.apply(&recent), recent[0], recent[1]];
            let miss = recent[0] as f64 / modulus as f64 - number as f64 / (FIRST_MODULUS + 1) as f64;
            assert!((miss - miss.round()).abs() < 6e-6, "{miss}");
        }
    }

    /// From the Python package `mrg32k3a`, at its default state and at the one that the seed 123 expands to.
    #[test]
    fn matches_the_python_package() {
        assert_eq!([0, 123].map(|seed| ten_thousandth("mrg32k3a", seed)), [878310219, 26787777]);
    }
}
