//! RANLUX++ (Sibidanov; Hahnfeld and Moneta, 2021), as CLHEP has it: 24 of every 2048 numbers of RANLUX's base rule,
//! joined in pairs. Seed s starts 2^96 s blocks into the sequence.

use super::residue::{DIGITS, Residue};
use crate::error::Result;
use crate::generator::definition::Generator;
use crate::generator::engine::{blockwise, stepping};
use crate::generator::seeded::Seeded;
use crate::stream::{Kernels, Range, Source};

const RANGE: Range = Range::power_of_two(48);
const BLOCK_STEPS: u128 = 2048;
/// The numbers that one block gives.
const KEPT: usize = DIGITS / 2;
/// Blocks in flight, so that one multiplication need not wait for the carries of the one before.
const LANES: usize = 2;

pub(crate) fn generator() -> Result<Generator> {
    let block = Residue::STEP.power(BLOCK_STEPS);
    let between_seeds = block.power(1 << 96);
    let open = move |seed: u64, kernels| source(between_seeds.power(seed.into()), block, kernels);
    // Seed 0 begins with eleven zeros, so tests of one stream take it as 1.
    let seeded = Seeded::new(RANGE, 1, move |seed, kernels| open(seed.max(1), kernels));
    Ok(Generator::seeded(seeded.with_start_as_given(move |seed, kernels| Ok(open(seed, kernels)))))
}

fn source(mut state: Residue, block: Residue, kernels: Kernels) -> Box<dyn Source> {
    if kernels == Kernels::Plain {
        let mut waiting = Vec::new();
        return stepping(RANGE, move || {
            if waiting.is_empty() {
                let digits = state.next_digits().map(u64::from);
                waiting.extend(digits.chunks(2).rev().map(|pair| pair[0] | pair[1] << 24));
                state = state.times(&block);
            }
            waiting.pop().expect("a block was just made")
        });
    }
    let mut lanes: [Residue; LANES] = std::array::from_fn(|lane| state.times(&block.power(lane as u128)));
    let leap = block.power(LANES as u128);
    blockwise(
        RANGE,
        kernels,
        &[],
        #[inline(always)]
        move |numbers: &mut [u64], start| {
            for round in numbers[start..].as_chunks_mut::<KEPT>().0.as_chunks_mut::<LANES>().0 {
                for (lane, kept) in lanes.iter_mut().zip(round) {
                    *kept = lane.next_pairs();
                    *lane = lane.times(&leap);
                }
            }
        },
        |number| number,
    )
}

#[cfg(test)]
mod tests {
    use crate::generator::tests::ten_thousandth;

    /// From `RanluxppEngine` of Geant4 11.4.
    #[test]
    fn matches_clhep() {
        let outputs = [1, 12345, 0x7edc_ba98_7654_3210].map(|seed| ten_thousandth("ranluxpp", seed));
        assert_eq!(outputs, [106995968279530, 90144728941720, 56041266226283]);
    }
}
