//! Threefry-2x64 with 20 rounds (Salmon et al., 2011). The seed is the key's first word, and the counter starts at 0.

use crate::error::Result;
use crate::generator::definition::Generator;
use crate::generator::engine::{blockwise, stepping};
use crate::generator::seeded::Seeded;
use crate::stream::{Kernels, Range, Source};

/// The rotations of four rounds. The two rows alternate.
const ROTATIONS: [[u32; 4]; 2] = [[16, 42, 12, 31], [16, 32, 24, 21]];
/// The third word of the key schedule is this constant XOR the key's two words.
const PARITY: u64 = 0x1bd1_1bda_a9fc_1a22;
/// Counters that the tuned twin enciphers side by side: enough to hide the latency of a round.
const LANES: usize = 32;

pub(crate) fn generator() -> Result<Generator> {
    Ok(Generator::seeded(Seeded::new(Range::U64, 0, start)))
}

fn start(seed: u64, kernels: Kernels) -> Box<dyn Source> {
    let keys = [seed, 0, seed ^ PARITY];
    let mut counter = 0u64;
    if kernels == Kernels::Plain {
        let mut second = None;
        return stepping(Range::U64, move || {
            second.take().unwrap_or_else(|| {
                let Blocks { left: [left], right: [right] } = Blocks::enciphered(keys, counter);
                counter = counter.wrapping_add(1);
                second = Some(right);
                left
            })
        });
    }
    blockwise(
        Range::U64,
        kernels,
        &[],
        #[inline(always)]
        move |numbers: &mut [u64], start| {
            for group in numbers[start..].as_chunks_mut::<{ 2 * LANES }>().0 {
                let blocks = Blocks::<LANES>::enciphered(keys, counter);
                counter = counter.wrapping_add(LANES as u64);
                for lane in 0..LANES {
                    group[2 * lane] = blocks.left[lane];
                    group[2 * lane + 1] = blocks.right[lane];
                }
            }
        },
        |number| number,
    )
}

/// The two words of each of `N` blocks.
struct Blocks<const N: usize> {
    left: [u64; N],
    right: [u64; N],
}

impl<const N: usize> Blocks<N> {
    /// The counters from `first` on.
    #[inline(always)]
    fn enciphered(keys: [u64; 3], first: u64) -> Self {
        let mut blocks = Self { left: [0; N], right: [keys[1]; N] };
        for (lane, left) in blocks.left.iter_mut().enumerate() {
            *left = first.wrapping_add(keys[0]).wrapping_add(lane as u64);
        }
        blocks.four_rounds::<1>(keys);
        blocks.four_rounds::<2>(keys);
        blocks.four_rounds::<3>(keys);
        blocks.four_rounds::<4>(keys);
        blocks.four_rounds::<5>(keys);
        blocks
    }

    /// The rounds that end with the key's `TURN`-th injection.
    #[inline(always)]
    fn four_rounds<const TURN: usize>(&mut self, keys: [u64; 3]) {
        for (left, right) in self.left.iter_mut().zip(&mut self.right) {
            for rotation in ROTATIONS[(TURN - 1) % 2] {
                *left = left.wrapping_add(*right);
                *right = right.rotate_left(rotation) ^ *left;
            }
            *left = left.wrapping_add(keys[TURN % 3]);
            *right = right.wrapping_add(keys[(TURN + 1) % 3].wrapping_add(TURN as u64));
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::generator::tests::{numbers, ten_thousandth};

    /// The first block is in the tests of GROMACS, and the rest is from Python's `randomgen`.
    #[test]
    fn matches_gromacs_and_randomgen() {
        assert_eq!(numbers("threefry", 0, 2), [14030652003081164901, 8034964082011408461]);
        let outputs = [12345, 0x7edc_ba98_7654_3210].map(|seed| ten_thousandth("threefry", seed));
        assert_eq!(outputs, [1857802370267062007, 12700768790027279467]);
    }
}
