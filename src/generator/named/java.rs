//! `java.util.Random`, as `nextInt()` gives it, read as unsigned: the top 32 bits of the LCG of `drand48`.

use crate::error::Result;
use crate::generator::definition::Generator;
use crate::generator::engine::{CHUNK, lanewise, leaping, tap};
use crate::generator::seeded::Seeded;
use crate::rule::Rule;
use crate::stream::Range;

const MULTIPLIER: u64 = 0x5_deec_e66d;
const INCREMENT: u64 = 11;
const LEAP: usize = 4 * CHUNK;

/// It computes modulo 2^64, which leaves the low 48 bits right.
fn next(state: u64) -> u64 {
    state.wrapping_mul(MULTIPLIER).wrapping_add(INCREMENT)
}

pub(crate) fn generator() -> Result<Generator> {
    let multiplier = MULTIPLIER.wrapping_pow(LEAP as u32);
    let increment = (0..LEAP).fold(0, |state, _| next(state));
    let rule = Rule::linear(&[(1, MULTIPLIER.into())], INCREMENT, Range::power_of_two(48))?;
    let rule = rule.with_proviso("of which a number is the top 32 bits");
    let seeded = Seeded::new(Range::U32, 0, move |seed, path| {
        let mut state = seed ^ MULTIPLIER;
        let step = move || {
            state = next(state);
            state
        };
        leaping(
            Range::U32,
            path,
            step,
            LEAP,
            #[inline(always)]
            move |past: &[u64]| lanewise(|lane| tap(past, LEAP)[lane].wrapping_mul(multiplier).wrapping_add(increment)),
            |state| state >> 16 & 0xffff_ffff,
        )
    });
    Ok(Generator::seeded(seeded).with_rule(rule))
}

#[cfg(test)]
mod tests {
    use crate::generator::tests::{numbers, ten_thousandth};

    #[test]
    fn the_numbers_are_the_top_bits_of_the_rules_states() {
        let rule = super::generator().unwrap().rule().unwrap().clone();
        let mut state = 42 ^ super::MULTIPLIER;
        for number in numbers("java", 42, 1000) {
            state = rule.apply(&[state]);
            assert_eq!(number, state >> 16);
        }
    }

    #[test]
    fn matches_openjdk() {
        let outputs = [0, 42, 0x7edc_ba98_7654_3210].map(|seed| ten_thousandth("java", seed));
        assert_eq!(outputs, [3648971003, 2873405070, 554174647]);
    }
}
