//! RANLUX (Lüscher): x\[i-10\] - x\[i-24\] - borrow mod 2^24, keeping only the start of every block of p numbers.
//!
//! The tuned twin skips by one multiplication in the equivalent 576-bit LCG, so its cost does not depend on p.

use super::borrow::Borrowing;
use super::residue::{DIGITS, Residue};
use crate::error::Result;
use crate::generator::definition::Generator;
use crate::generator::engine::{blockwise, stepping};
use crate::generator::seeded::Seeded;
use crate::stream::{Kernels, Range, Source};

type Base = Borrowing<10, DIGITS, { 1 << 24 }>;

const RANGE: Range = Range::power_of_two(24);
const CXX_SEED: u64 = 19780503;
const JAMES_SEED: u64 = 314159265;
/// Blocks in flight, so that one multiplication need not wait for the carries of the one before.
const LANES: usize = 2;

/// C++'s `ranlux24_base`, which keeps everything.
pub(crate) fn base() -> Result<Generator> {
    let start = |seed, kernels| seed_as_cxx(seed).source(RANGE, kernels);
    Ok(Generator::seeded(Seeded::new(RANGE, CXX_SEED, start)).with_rule(Base::rule()?))
}

/// C++'s `ranlux24`.
pub(crate) fn ranlux24() -> Result<Generator> {
    Ok(Generator::seeded(Seeded::new(RANGE, CXX_SEED, |seed, kernels| luxury::<23>(seed_as_cxx(seed), 223, kernels))))
}

/// The highest luxury level with James's seeding, GSL's `ranlux389`.
pub(crate) fn ranlux389() -> Result<Generator> {
    Ok(Generator::seeded(Seeded::new(RANGE, JAMES_SEED, |seed, kernels| {
        luxury::<24>(seed_as_james(seed), 389, kernels)
    })))
}

fn seed_as_cxx(seed: u64) -> Base {
    let state = digits_from(seed, CXX_SEED);
    Base::new(state, state[DIGITS - 1] == 0)
}

fn seed_as_james(seed: u64) -> Base {
    let mut state = digits_from(seed, JAMES_SEED);
    state.reverse();
    Base::new(state, false)
}

/// The low 24 bits of s = 40014 s mod 2147483563. Seed 0 means `default`, and other multiples of the modulus mean 1.
fn digits_from(seed: u64, default: u64) -> [u64; DIGITS] {
    const MODULUS: u64 = 2147483563;
    let mut s = if seed == 0 { default } else { (seed % MODULUS).max(1) };
    std::array::from_fn(|_| {
        s = 40014 * s % MODULUS;
        s % (1 << 24)
    })
}

/// The first `KEPT` of every `block` numbers of `base`.
fn luxury<const KEPT: usize>(mut base: Base, block: usize, kernels: Kernels) -> Box<dyn Source> {
    if kernels == Kernels::Plain {
        let mut given = 0;
        return stepping(RANGE, move || {
            if given == KEPT {
                skip(&mut base, block - KEPT);
                given = 0;
            }
            given += 1;
            base.step()
        });
    }
    let mut lanes: [Residue; LANES] = std::array::from_fn(|_| {
        let residue = Residue::of(base.state());
        skip(&mut base, block);
        residue
    });
    // A step divides the residue by 2^24, and `times` itself divides by 24 steps' worth.
    let mut unit = Base::new([0; DIGITS], true);
    skip(&mut unit, LANES * block - DIGITS);
    let multiplier = Residue::of(unit.state());
    // A round of all lanes need not fit the end of the buffer, so its rest waits for the next call.
    let (mut round, mut given) = ([[0; KEPT]; LANES], LANES * KEPT);
    blockwise(
        RANGE,
        kernels,
        &[],
        #[inline(always)]
        move |states: &mut [u32], start| {
            let mut unfilled = &mut states[start..];
            while !unfilled.is_empty() {
                if given == LANES * KEPT {
                    for (lane, kept) in lanes.iter_mut().zip(&mut round) {
                        kept.copy_from_slice(&lane.next_digits()[..KEPT]);
                        *lane = lane.times(&multiplier);
                    }
                    given = 0;
                }
                let ready = &round.as_flattened()[given..];
                let (now, later) = unfilled.split_at_mut(unfilled.len().min(ready.len()));
                now.copy_from_slice(&ready[..now.len()]);
                given += now.len();
                unfilled = later;
            }
        },
        |digit| digit,
    )
}

fn skip(base: &mut Base, steps: usize) {
    for _ in 0..steps {
        base.step();
    }
}

#[cfg(test)]
mod tests {
    use crate::generator::tests::ten_thousandth;

    #[test]
    fn ranlux24_and_its_base_match_libstdcxx() {
        let outputs = |name| [19780503, 0, 4000000001].map(|seed| ten_thousandth(name, seed));
        assert_eq!(outputs("ranlux24-base"), [7937952, 7937952, 2143907]);
        assert_eq!(outputs("ranlux24"), [9901578, 9901578, 16615038]);
    }

    #[test]
    fn ranlux389_matches_gsl() {
        assert_eq!([0, 1, 4000000001].map(|seed| ten_thousandth("ranlux389", seed)), [165942, 420432, 4404152]);
    }
}
