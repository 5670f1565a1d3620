//! The ways in which a generator's parallel streams are made.

use rand_chacha::{ChaCha8Rng, ChaCha20Rng};
use rand_core::{Rng, SeedableRng};
use rand_pcg::Pcg64;
use rand_philox::Philox;
use rand_xoshiro::{Xoshiro256PlusPlus, Xoshiro256StarStar};

use super::engine::stepping;
use super::named::splitmix64::{GOLDEN_GAMMA, hash};
use super::named::{chacha, philox};
use super::seeded::Seeded;
use crate::error::{Fault, Result};
use crate::seeds::digest_of_words;
use crate::stream::{Kernels, Range, Source};

type Start = fn(u64, u64, Kernels) -> Box<dyn Source>;
/// Makes one seed of a seed and a stream's number.
type Derive = fn(u64, u64) -> u64;

/// A generator's name, a scheme's name and the scheme. A generator takes its first scheme unless it is given another.
const OWN: &[(&str, &str, Start)] = &[
    ("philox", "key", |seed, stream, kernels| philox::source(philox_at(seed ^ stream << 32, 0), kernels)),
    ("philox", "counter", |seed, stream, kernels| philox::source(philox_at(seed, u128::from(stream) << 64), kernels)),
    ("chacha8", "nonce", |seed, stream, kernels| {
        chacha::source(changed(seed, |rng: &mut ChaCha8Rng| rng.set_stream(stream)), kernels)
    }),
    ("chacha20", "nonce", |seed, stream, kernels| {
        chacha::source(changed(seed, |rng: &mut ChaCha20Rng| rng.set_stream(stream)), kernels)
    }),
    ("xoshiro256pp", "jump", |seed, stream, _| {
        words(changed(seed, |rng: &mut Xoshiro256PlusPlus| (0..stream).for_each(|_| rng.jump())))
    }),
    ("xoshiro256ss", "jump", |seed, stream, _| {
        words(changed(seed, |rng: &mut Xoshiro256StarStar| (0..stream).for_each(|_| rng.jump())))
    }),
    ("pcg64", "jump", |seed, stream, _| pcg_advanced(seed, NUMPY_JUMP.wrapping_mul(stream.into()))),
    ("pcg64", "increment", |seed, stream, _| words(Pcg64::new(seed.into(), stream.into()))),
    ("pcg64", "advance", |seed, stream, _| pcg_advanced(seed, u128::from(stream) << 64)),
    ("splitmix64", "split", |seed, stream, _| split(seed, stream)),
];

/// A scheme's name, and the seed that it gives a stream. Any generator takes these.
const OF_SEEDS: [(&str, Derive); 2] =
    [("seed+stream", u64::wrapping_add), ("hashed", |seed, stream| digest_of_words([seed, stream]))];

/// The steps of NumPy's `PCG64.jumped`: 2^128 over the golden ratio.
const NUMPY_JUMP: u128 = 210_306_068_529_402_873_165_736_369_884_012_333_109;

/// The schemes of the generator `name`, its own first.
pub(super) fn names(name: &str) -> impl Iterator<Item = &'static str> {
    let own = OWN.iter().filter(move |scheme| scheme.0 == name).map(|scheme| scheme.1);
    own.chain(OF_SEEDS.map(|scheme| scheme.0))
}

/// The generator `name` with the streams of `wanted`, or else of its first scheme if it has one of its own.
pub(super) fn apply(seeded: Seeded, name: &str, wanted: Option<&str>) -> Result<Seeded> {
    let own = OWN.iter().find(|scheme| scheme.0 == name && wanted.is_none_or(|wanted| wanted == scheme.1));
    match (own, wanted) {
        (Some(&(.., start)), _) => {
            Ok(seeded.with_streams(move |seed, stream, kernels| Ok(start(seed, stream, kernels))))
        }
        (None, None) => Ok(seeded),
        (None, Some(wanted)) => {
            let found = OF_SEEDS.into_iter().find(|scheme| scheme.0 == wanted);
            let (_, join) = found.ok_or_else(|| Fault::unknown("stream scheme", wanted, names(name)))?;
            let plain = seeded.clone();
            Ok(seeded.with_streams(move |seed, stream, kernels| plain.open_as_given(join(seed, stream), kernels)))
        }
    }
}

pub(super) fn changed<R: SeedableRng>(seed: u64, change: impl FnOnce(&mut R)) -> R {
    let mut rng = R::seed_from_u64(seed);
    change(&mut rng);
    rng
}

pub(super) fn words(mut rng: impl Rng + 'static) -> Box<dyn Source> {
    stepping(Range::U64, move || rng.next_u64())
}

pub(super) fn philox_at(key: u64, counter: u128) -> Philox {
    Philox::new([key as u32, (key >> 32) as u32], counter)
}

fn pcg_advanced(seed: u64, steps: u128) -> Box<dyn Source> {
    words(changed(seed, |rng: &mut Pcg64| rng.advance(steps)))
}

/// The child that Java's `SplittableRandom` splits off after `earlier` others.
fn split(seed: u64, earlier: u64) -> Box<dyn Source> {
    let mix = |x: u64, rounds: [(u32, u64); 3]| {
        rounds.iter().fold(x, |x, &(shift, factor)| (x ^ x >> shift).wrapping_mul(factor))
    };
    let parent_at = |step: u64| seed.wrapping_add(GOLDEN_GAMMA.wrapping_mul(2 * earlier + step));
    let odd = mix(parent_at(2), [(33, 0xff51_afd7_ed55_8ccd), (33, 0xc4ce_b9fe_1a85_ec53), (33, 1)]) | 1;
    // A step with long runs of equal bits would mix badly.
    let gamma = if (odd ^ odd >> 1).count_ones() < 24 { odd ^ 0xaaaa_aaaa_aaaa_aaaa } else { odd };
    let mut state = hash(parent_at(1));
    stepping(Range::U64, move || {
        state = state.wrapping_add(gamma);
        hash(state)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    /// From OpenJDK 17: the first `nextLong` of each of three `split`s of `new SplittableRandom(7)`.
    #[test]
    fn splitting_matches_java() {
        let first = |stream| {
            let mut number = [0];
            split(7, stream).fill(&mut number);
            number[0] as i64
        };
        assert_eq!([0, 1, 2].map(first), [-330404800768858770, 4715754045022627005, 2320014224959842064]);
    }
}
