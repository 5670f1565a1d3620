//! `ran2` of Numerical Recipes: one of L'Ecuyer's LCGs, shuffled as Bays and Durham do, less another. Seeded as in GSL.

use super::rescaled::rescaled;
use crate::error::Result;
use crate::generator::definition::Generator;
use crate::generator::engine::{BLOCK, blockwise, stepping};
use crate::generator::lcg::Lcg;
use crate::generator::seeded::Seeded;
use crate::stream::{Kernels, Range, Source};

/// The multiplier and modulus of the LCG that is shuffled, and of the one that is subtracted.
const SHUFFLED: (u64, u64) = (40014, 2147483563);
const SUBTRACTED: (u64, u64) = (40692, 2147483399);
/// The numbers run from 1 to this.
const GREATEST: u32 = SHUFFLED.1 as u32 - 1;
const SLOTS: usize = 32;
/// The numbers that choose one slot: 2^26 - 2.
const SLOT_WIDTH: u32 = 1 + GREATEST / SLOTS as u32;

fn next(state: u64, (multiplier, modulus): (u64, u64)) -> u64 {
    state * multiplier % modulus
}

struct Shuffle {
    table: [u32; SLOTS],
    last: u32,
}

impl Shuffle {
    /// The next number: the content of `slot`, which `entering` replaces, less `subtracted`.
    #[inline(always)]
    fn exchange(&mut self, slot: u32, entering: u32, subtracted: u32) -> u32 {
        let leaving = std::mem::replace(&mut self.table[slot as usize % SLOTS], entering);
        let wrapped = leaving + (GREATEST - subtracted);
        self.last = std::hint::select_unpredictable(leaving > subtracted, leaving.wrapping_sub(subtracted), wrapped);
        self.last
    }

    /// Each number waits for the slot that the one before chose, so a shift stands in for the division. The two differ
    /// only within 64 of the end of a multiple of 2^26.
    #[inline(always)]
    fn quick_slot(&self) -> u32 {
        #[cold]
        #[inline(never)]
        fn divided(last: u32) -> u32 {
            last / SLOT_WIDTH
        }
        if self.last % (1 << 26) < (1 << 26) - 64 { self.last >> 26 } else { divided(self.last) }
    }
}

pub(crate) fn generator() -> Result<Generator> {
    let range = Range::below(SHUFFLED.1.into())?;
    let lcg = |(multiplier, modulus): (u64, u64)| -> Result<Seeded> {
        let generator = Lcg::new(multiplier.into(), 0, modulus.into())?.generator(1, |_, state| state)?;
        generator.in_process().cloned()
    };
    let lcgs = [lcg(SHUFFLED)?, lcg(SUBTRACTED)?];
    Ok(Generator::seeded(Seeded::new(range, 1, move |seed, kernels| {
        rescaled(range, kernels, |declared| start(declared, &lcgs, seed, kernels))
    })))
}

fn start(range: Range, lcgs: &[Seeded; 2], seed: u64, kernels: Kernels) -> Box<dyn Source> {
    let mut x = (0..8).fold((seed % SHUFFLED.1).max(1), |x, _| next(x, SHUFFLED));
    let mut y = (seed % SUBTRACTED.1).max(1);
    let mut table = [0; SLOTS];
    for slot in table.iter_mut().rev() {
        x = next(x, SHUFFLED);
        *slot = x as u32;
    }
    let mut shuffle = Shuffle { table, last: x as u32 };
    if kernels == Kernels::Plain {
        return stepping(range, move || {
            x = next(x, SHUFFLED);
            y = next(y, SUBTRACTED);
            shuffle.exchange(shuffle.last / SLOT_WIDTH, x as u32, y as u32).into()
        });
    }
    let mut sources = [lcgs[0].start(x, kernels), lcgs[1].start(y, kernels)];
    let mut inputs = vec![[0; BLOCK]; 2];
    let kernel = move |numbers: &mut [u32], start: usize| {
        sources.iter_mut().zip(&mut inputs).for_each(|(source, input)| source.fill(input));
        let mut copy = Shuffle { ..shuffle };
        for ((number, &x), &y) in numbers[start..].iter_mut().zip(&inputs[0]).zip(&inputs[1]) {
            *number = copy.exchange(copy.quick_slot(), x as u32, y as u32);
        }
        shuffle = copy;
    };
    blockwise(range, kernels, &[], kernel, |number| number)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::generator::tests::ten_thousandth;

    #[test]
    fn matches_gsl() {
        let outputs = [1, 12345, 2000000001].map(|seed| ten_thousandth("ran2", seed));
        assert_eq!(outputs, [1701364455, 1819901241, 662401572]);
    }

    #[test]
    fn the_quick_slot_is_right_round_every_edge() {
        for last in (1..=SLOTS as u32).flat_map(|slot| slot * SLOT_WIDTH - 100..slot * SLOT_WIDTH + 100) {
            assert_eq!(Shuffle { table: [0; SLOTS], last }.quick_slot(), last / SLOT_WIDTH);
        }
    }
}
