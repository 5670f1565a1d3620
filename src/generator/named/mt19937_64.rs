//! The 64-bit Mersenne Twister. Tempering can be undone, so each output is a function of three earlier outputs.
//!
//! `rand_mt` seeds it and is the plain twin. The tuned twin runs the declared rule on untempered states.

use std::sync::Arc;

use rand_mt::Mt64;

use crate::error::Result;
use crate::generator::definition::Generator;
use crate::generator::engine::{lanewise, leaping, stepping, tap};
use crate::generator::seeded::Seeded;
use crate::rule::{Form, Rule};
use crate::stream::{Kernels, Range, Source};

const LAGS: [usize; 3] = [156, 311, 312];
const MASKS: [u64; 3] = [0x5555_5555_5555_5555, 0x71d6_7fff_eda6_0000, 0xfff7_eee0_0000_0000];

pub(crate) fn generator() -> Result<Generator> {
    let step = Arc::new(|taps: &[u64]| temper(twist([0, 1, 2].map(|tap| untemper(taps[tap])))));
    let form = Form::Function { step, f2_linear: true, text: "twist(x[i-156], x[i-311], x[i-312])".into() };
    let rule = Rule::new(LAGS.to_vec(), Range::U64, form)?;
    Ok(Generator::seeded(Seeded::new(Range::U64, 5489, start)).with_rule(rule))
}

fn start(seed: u64, kernels: Kernels) -> Box<dyn Source> {
    let mut mt = Mt64::new(seed);
    if kernels == Kernels::Plain {
        return stepping(Range::U64, move || mt.next_u64());
    }
    let [near, middle, far] = LAGS;
    leaping(
        Range::U64,
        kernels,
        move || untemper(mt.next_u64()),
        far,
        #[inline(always)]
        move |past: &[u64]| {
            let taps = [tap(past, near), tap(past, middle), tap(past, far)];
            lanewise(|lane| twist([taps[0][lane], taps[1][lane], taps[2][lane]]))
        },
        temper,
    )
}

#[inline(always)]
fn twist([near, middle, far]: [u64; 3]) -> u64 {
    let joined = far & !0x7fff_ffff | middle & 0x7fff_ffff;
    near ^ joined >> 1 ^ (joined & 1).wrapping_neg() & 0xb502_6f5a_a966_19e9
}

#[inline(always)]
fn temper(mut x: u64) -> u64 {
    x ^= x >> 29 & MASKS[0];
    x ^= x << 17 & MASKS[1];
    x ^= x << 37 & MASKS[2];
    x ^ x >> 43
}

/// Each pass of a fold recovers as many more bits as its shift.
fn untemper(mut y: u64) -> u64 {
    y ^= y >> 43;
    y ^= y << 37 & MASKS[2];
    y = (0..3).fold(y, |x, _| y ^ x << 17 & MASKS[1]);
    (0..2).fold(y, |x, _| y ^ x >> 29 & MASKS[0])
}

#[cfg(test)]
mod tests {
    use crate::generator::tests::ten_thousandth;

    #[test]
    fn matches_libstdcxx() {
        let outputs = [5489, 0x7edc_ba98_7654_3210].map(|seed| ten_thousandth("mt19937-64", seed));
        assert_eq!(outputs, [9981545732273789042, 3572584184881715344]);
    }
}
