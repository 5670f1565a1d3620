//! `ran3` of Numerical Recipes, which is Knuth's subtractive rule x\[i-55\] - x\[i-24\] mod 10^9. Seeded as in GSL.

use super::rescaled::rescaled;
use crate::error::Result;
use crate::generator::definition::Generator;
use crate::generator::engine::{Ring, lanewise, leaping, tap};
use crate::generator::seeded::Seeded;
use crate::rule::Rule;
use crate::stream::{Kernels, Range, Source};

const MODULUS: u32 = 1_000_000_000;
const SHORT_LAG: usize = 24;
const LONG_LAG: usize = 55;

#[inline(always)]
fn minus(a: u32, b: u32) -> u32 {
    let difference = a.wrapping_sub(b);
    difference.min(difference.wrapping_add(MODULUS))
}

pub(crate) fn generator() -> Result<Generator> {
    let range = Range::below(MODULUS.into())?;
    let start = move |seed, kernels| rescaled(range, kernels, |declared| start(declared, seed, kernels));
    let rule = Rule::linear(&[(LONG_LAG, 1), (SHORT_LAG, -1)], 0, range)?;
    Ok(Generator::seeded(Seeded::new(range, 1, start)).with_rule(rule))
}

fn start(range: Range, seed: u64, kernels: Kernels) -> Box<dyn Source> {
    let mut ring = Ring::new(state(seed));
    leaping(
        range,
        kernels,
        move || ring.push(minus(ring.back(LONG_LAG) as u32, ring.back(SHORT_LAG) as u32).into()),
        LONG_LAG + SHORT_LAG,
        // The short tap lies inside a chunk, so it is replaced by its own two taps.
        #[inline(always)]
        |past: &[u32]| {
            lanewise(|lane| {
                let short = minus(tap(past, SHORT_LAG + LONG_LAG)[lane], tap(past, 2 * SHORT_LAG)[lane]);
                minus(tap(past, LONG_LAG)[lane], short)
            })
        },
        |state| state,
    )
}

/// Scatters a Fibonacci-like sequence over the state, 21 places apart, and then runs the rule over it four times.
fn state(seed: u64) -> Vec<u64> {
    let mut state = [0; LONG_LAG];
    let mut pair = ((161803398u64.wrapping_sub(seed.max(1)) % u64::from(MODULUS)) as u32, 1);
    for turn in 0..LONG_LAG {
        state[(21 * turn + LONG_LAG - 1) % LONG_LAG] = pair.0;
        pair = (pair.1, minus(pair.0, pair.1));
    }
    for index in (0..LONG_LAG).cycle().take(4 * LONG_LAG) {
        state[index] = minus(state[index], state[(index + LONG_LAG - SHORT_LAG) % LONG_LAG]);
    }
    state.map(u64::from).to_vec()
}

#[cfg(test)]
mod tests {
    use crate::generator::tests::ten_thousandth;

    #[test]
    fn matches_gsl() {
        let outputs = [1, 12345, 2000000001].map(|seed| ten_thousandth("ran3", seed));
        assert_eq!(outputs, [186340785, 554011257, 977529777]);
    }
}
