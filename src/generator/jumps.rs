//! Built-in generators that can start anywhere in their stream, so that its stretches can be made side by side.

use std::sync::LazyLock;

use rand_chacha::{ChaCha8Rng, ChaCha20Rng};
use rand_core::{Rng, SeedableRng};
use rand_pcg::Pcg64;
use rand_xoshiro::{SplitMix64, Xoshiro256PlusPlus, Xoshiro256StarStar};

use super::named::splitmix64::GOLDEN_GAMMA;
use super::named::{chacha, philox};
use super::schemes::{changed, philox_at, words};
use super::seeded::Jump;

pub(super) const JUMPS: [(&str, Jump); 7] = [
    ("chacha8", |seed, position, kernels| {
        chacha::source(changed(seed, |rng: &mut ChaCha8Rng| rng.set_word_pos(position.into())), kernels)
    }),
    ("chacha20", |seed, position, kernels| {
        chacha::source(changed(seed, |rng: &mut ChaCha20Rng| rng.set_word_pos(position.into())), kernels)
    }),
    ("philox", |seed, position, kernels| philox::source(philox_at(seed, (position / 4).into()), kernels)),
    ("pcg64", |seed, position, _| words(changed(seed, |rng: &mut Pcg64| rng.advance(position.into())))),
    ("splitmix64", |seed, position, _| {
        words(SplitMix64::seed_from_u64(seed.wrapping_add(position.wrapping_mul(GOLDEN_GAMMA))))
    }),
    ("xoshiro256pp", |seed, position, _| words(Xoshiro256PlusPlus::from_seed(xoshiro_state(seed, position)))),
    ("xoshiro256ss", |seed, position, _| words(Xoshiro256StarStar::from_seed(xoshiro_state(seed, position)))),
];

type State = [u64; 4];
/// A map of states that is linear over F2, as the image of each single bit.
type Matrix = [State; 256];

/// The matrices of 1, 2, 4, ... steps of xoshiro256.
static XOSHIRO_POWERS: LazyLock<Vec<Matrix>> = LazyLock::new(|| {
    let single_bit = |bit: usize| std::array::from_fn(|word| u64::from(word == bit / 64) << (bit % 64));
    let one_step: Matrix = std::array::from_fn(|bit| xoshiro_step(single_bit(bit)));
    let squared = |matrix: &Matrix| Some(matrix.map(|image| applied(matrix, image)));
    std::iter::successors(Some(one_step), squared).take(64).collect()
});

fn xoshiro_step([a, b, c, d]: State) -> State {
    [a ^ d ^ b, b ^ c ^ a, c ^ a ^ b << 17, (d ^ b).rotate_left(45)]
}

fn applied(matrix: &Matrix, state: State) -> State {
    matrix.iter().enumerate().fold([0; 4], |sum, (bit, image)| {
        let mask = (state[bit / 64] >> (bit % 64) & 1).wrapping_neg();
        std::array::from_fn(|word| sum[word] ^ image[word] & mask)
    })
}

/// `seed_from_u64` fills the state from SplitMix64.
fn xoshiro_state(seed: u64, position: u64) -> [u8; 32] {
    let mut filler = SplitMix64::seed_from_u64(seed);
    let start: State = std::array::from_fn(|_| filler.next_u64());
    let powers = XOSHIRO_POWERS.iter().enumerate().filter(|(power, _)| position >> power & 1 == 1);
    let state = powers.fold(start, |state, (_, matrix)| applied(matrix, state));
    std::array::from_fn(|byte| state[byte / 8].to_le_bytes()[byte % 8])
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::generator::tests::numbers;
    use crate::stream::Kernels;

    #[test]
    fn a_jump_lands_where_stepping_does() {
        for (name, jump) in JUMPS {
            let stepped = numbers(name, 0xfedc_ba98_7654_3210, 131_100);
            for position in [0, 4, 1020, 65_536, 131_068] {
                let mut jumped = [0; 32];
                jump(0xfedc_ba98_7654_3210, position, Kernels::Tuned).fill(&mut jumped);
                assert_eq!(jumped, stepped[position as usize..][..32], "{name} at {position}");
            }
        }
    }
}
