//! The Mersenne Twister. Tempering can be undone, so each output is a function of three earlier outputs.
//!
//! `rand_mt` seeds it and is the plain twin. The tuned twin runs the declared rule on untempered states.

use std::sync::Arc;

use rand_mt::Mt;

use crate::error::Result;
use crate::generator::definition::Generator;
use crate::generator::engine::{lanewise, leaping, stepping, tap};
use crate::generator::seeded::Seeded;
use crate::rule::{Form, Rule};
use crate::stream::{Kernels, Range, Source};

const LAGS: [usize; 3] = [227, 623, 624];

pub(crate) fn generator() -> Result<Generator> {
    let step = Arc::new(|taps: &[u64]| temper(twist([0, 1, 2].map(|tap| untemper(taps[tap] as u32)))).into());
    let form = Form::Function { step, f2_linear: true, text: "twist(x[i-227], x[i-623], x[i-624])".into() };
    let rule = Rule::new(LAGS.to_vec(), Range::U32, form)?;
    Ok(Generator::seeded(Seeded::new(Range::U32, 5489, start)).with_rule(rule))
}

fn start(seed: u64, kernels: Kernels) -> Box<dyn Source> {
    let mut mt = Mt::new(seed as u32);
    if kernels == Kernels::Plain {
        return stepping(Range::U32, move || mt.next_u32().into());
    }
    let [near, middle, far] = LAGS;
    leaping(
        Range::U32,
        kernels,
        move || untemper(mt.next_u32()).into(),
        far,
        #[inline(always)]
        move |past: &[u32]| {
            let taps = [tap(past, near), tap(past, middle), tap(past, far)];
            lanewise(|lane| twist([taps[0][lane], taps[1][lane], taps[2][lane]]))
        },
        temper,
    )
}

#[inline(always)]
fn twist([near, middle, far]: [u32; 3]) -> u32 {
    let joined = far & 0x8000_0000 | middle & 0x7fff_ffff;
    near ^ joined >> 1 ^ ((joined & 1) * 0x9908_b0df)
}

#[inline(always)]
fn temper(mut x: u32) -> u32 {
    x ^= x >> 11;
    x ^= x << 7 & 0x9d2c_5680;
    x ^= x << 15 & 0xefc6_0000;
    x ^ x >> 18
}

fn untemper(mut y: u32) -> u32 {
    y ^= y >> 18;
    y ^= y << 15 & 0xefc6_0000;
    // Each pass recovers seven more bits.
    y = (0..4).fold(y, |x, _| y ^ x << 7 & 0x9d2c_5680);
    y ^ y >> 11 ^ y >> 22
}

#[cfg(test)]
mod tests {
    use crate::generator::tests::ten_thousandth;

    #[test]
    fn matches_libstdcxx_and_gsl() {
        assert_eq!([5489, 4000000001].map(|seed| ten_thousandth("mt19937", seed)), [4123659995, 4285886918]);
    }
}
