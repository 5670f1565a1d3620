//! RANMAR (Marsaglia, Zaman and Tsang): u\[i\] = u\[i-97\] - u\[i-33\] mod 2^24, less a Weyl sequence c\[i\].
//!
//! A state holds u in its low half and c in its high half. The seeding is that of James, as in CLHEP and GSL.

use crate::error::Result;
use crate::generator::definition::Generator;
use crate::generator::engine::{Ring, lanewise, leaping, tap};
use crate::generator::seeded::Seeded;
use crate::stream::{Kernels, Range, Source};

const RANGE: Range = Range::power_of_two(24);
const MASK: u64 = (1 << 24) - 1;
const SHORT_LAG: usize = 33;
const LONG_LAG: usize = 97;

const WEYL_START: u64 = 362436;
const WEYL_STEP: u64 = 7654321;
const WEYL_MODULUS: u64 = (1 << 24) - 3;
/// The seeds 1802 and 9373 of the published test, as one.
const DEFAULT_SEED: u64 = 1802 * 30082 + 9373;

pub(crate) fn generator() -> Result<Generator> {
    Ok(Generator::seeded(Seeded::new(RANGE, DEFAULT_SEED, start)))
}

fn start(seed: u64, kernels: Kernels) -> Box<dyn Source> {
    let mut ring = Ring::new(table(seed));
    let mut weyl = WEYL_START;
    let step = move || {
        weyl = (weyl + WEYL_MODULUS - WEYL_STEP) % WEYL_MODULUS;
        weyl << 32 | ring.push(ring.back(LONG_LAG).wrapping_sub(ring.back(SHORT_LAG)) & MASK)
    };
    leaping(
        RANGE,
        kernels,
        step,
        LONG_LAG,
        #[inline(always)]
        |past: &[u64]| lanewise(|lane| leap(tap(past, LONG_LAG)[lane], tap(past, SHORT_LAG)[lane])),
        |state| state.wrapping_sub(state >> 32) & MASK,
    )
}

#[inline(always)]
fn leap(far: u64, near: u64) -> u64 {
    const FALL: u64 = LONG_LAG as u64 * WEYL_STEP % WEYL_MODULUS;
    let fallen = (far >> 32) as i64 - FALL as i64;
    let weyl = if fallen < 0 { fallen + WEYL_MODULUS as i64 } else { fallen };
    (weyl as u64) << 32 | far.wrapping_sub(near) & MASK
}

/// The first u, oldest first. Each bit comes from a three-tap product modulo 179 and an LCG modulo 169.
fn table(seed: u64) -> Vec<u64> {
    let (high, low) = (seed / 30082, seed % 30082);
    let mut factors = [high / 177 % 177 + 2, high % 177 + 2, low / 169 % 178 + 1];
    let mut linear = low % 169;
    let mut bit = move || {
        let [i, j, k] = factors;
        factors = [j, k, i * j * k % 179];
        linear = (53 * linear + 1) % 169;
        u64::from(linear * factors[2] % 64 >= 32)
    };
    let mut table: Vec<u64> = (0..LONG_LAG).map(|_| (0..24).fold(0, |word, _| word << 1 | bit())).collect();
    table.reverse();
    table
}

#[cfg(test)]
mod tests {
    use crate::generator::tests::ten_thousandth;

    #[test]
    fn matches_clhep_and_gsl() {
        let outputs = [1, 12345, 0x7edc_ba98_7654_3210].map(|seed| ten_thousandth("ranmar", seed));
        assert_eq!(outputs, [14428370, 15314785, 10873958]);
    }
}
