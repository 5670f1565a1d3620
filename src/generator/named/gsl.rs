//! The shift registers of the GNU Scientific Library, both filled from s = 69069 s mod 2^32.

use crate::error::Result;
use crate::generator::definition::Generator;
use crate::generator::lagged::{Lagged, Operation};
use crate::generator::seeded::Original;
use crate::stream::{Kernels, Source};

const R250_LAGS: [usize; 2] = [147, 250];
const ZIFF_LAGS: [usize; 4] = [471, 1586, 6988, 9689];
const ZIFF_SEED: u32 = 4357;

/// GSL's `r250` taps 147 and 250 back, so it is R250 with time reversed.
pub(crate) fn r250() -> Result<Generator> {
    let generator = Lagged::new(Operation::Xor, &R250_LAGS).generator(1, |_, seed| r250_state(mended(seed, 1)))?;
    let as_given = |seed, kernels| Ok(source(&R250_LAGS, r250_state(as_gsl_takes(seed, 1)), kernels));
    let original: Original = |seed| Some(source(&R250_LAGS, r250_state(unmended(seed?)?), Kernels::Tuned));
    Ok(generator.map_seeded(|seeded| seeded.with_start_as_given(as_given).with_original(original)))
}

/// Ziff's four-tap register (Computers in Physics 12, 385, 1998), GSL's `gfsr4`.
pub(crate) fn ziff4() -> Result<Generator> {
    let lagged = Lagged::new(Operation::Xor, &ZIFF_LAGS);
    let generator = lagged.generator(ZIFF_SEED.into(), |_, seed| ziff_state(mended(seed, ZIFF_SEED)))?;
    let as_given = |seed, kernels| Ok(source(&ZIFF_LAGS, ziff_state(as_gsl_takes(seed, ZIFF_SEED)), kernels));
    let original: Original = |seed| Some(source(&ZIFF_LAGS, ziff_state(unmended(seed?)?), Kernels::Tuned));
    Ok(generator.map_seeded(|seeded| seeded.with_start_as_given(as_given).with_original(original)))
}

fn source(lags: &[usize], state: Vec<u64>, kernels: Kernels) -> Box<dyn Source> {
    Lagged::new(Operation::Xor, lags).source::<0>(state, kernels)
}

fn r250_state(seed: u32) -> Vec<u64> {
    let mut state: Vec<u64> = filler(seed).take(R250_LAGS[1]).collect();
    set_triangle(&mut state[3..], 7);
    state
}

/// GSL fills a ring of 2^14 words from top bits, sets a triangle in it, and goes on from word 33.
fn ziff_state(seed: u32) -> Vec<u64> {
    let mut top_bits = filler(seed).map(|s| s >> 31);
    let mut ring: Vec<u64> =
        (0..1 << 14).map(|_| top_bits.by_ref().take(32).fold(0, |word, bit| word << 1 | bit)).collect();
    set_triangle(&mut ring[7..], 3);
    ring.rotate_left(33);
    ring.split_off(ring.len() - ZIFF_LAGS[3])
}

/// Makes 32 words, `stride` apart, a triangular matrix, so that the bit planes are independent.
fn set_triangle(words: &mut [u64], stride: usize) {
    for (bit, word) in (0..32).rev().zip(words.iter_mut().step_by(stride)) {
        *word = *word % (1 << bit) + (1 << bit);
    }
}

/// Seed 0 means `default`. The filler of a multiple of 2^20 repeats within 1024 steps, so tests of one stream move
/// its bits down.
fn mended(seed: u64, default: u32) -> u32 {
    match seed as u32 {
        0 => default,
        s if s.trailing_zeros() >= 20 => s | s >> 20 | 1,
        s => s,
    }
}

fn as_gsl_takes(seed: u64, default: u32) -> u32 {
    if seed == 0 { default } else { seed as u32 }
}

/// The seed as GSL takes it, unless the filler then stands still, as it does for a multiple of 2^30.
fn unmended(seed: u64) -> Option<u32> {
    (seed.trailing_zeros() < 30).then_some(seed as u32)
}

fn filler(mut s: u32) -> impl Iterator<Item = u64> {
    std::iter::repeat_with(move || {
        s = s.wrapping_mul(69069);
        s.into()
    })
}

#[cfg(test)]
mod tests {
    use crate::generator::tests::ten_thousandth;

    #[test]
    fn both_match_gsl() {
        let outputs = |name| [0, 12345, 4000000001].map(|seed| ten_thousandth(name, seed));
        assert_eq!(outputs("r250-gsl"), [1100653588, 1101019796, 353012756]);
        assert_eq!(outputs("ziff4"), [3660657344, 1446536406, 433296218]);
    }
}
