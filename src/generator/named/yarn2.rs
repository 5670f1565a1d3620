//! TRNG's `yarn2`: r\[i\] = a1 r\[i-1\] + a2 r\[i-2\] mod 2^31 - 1, hidden by the map r -> g^r, with 0 -> 0.

use std::iter;
use std::sync::LazyLock;

use crate::error::Result;
use crate::generator::definition::Generator;
use crate::generator::engine::{CHUNK, MERSENNE_31, lanewise, leaping, mod_mersenne, tap};
use crate::generator::seeded::Seeded;
use crate::stream::{Kernels, Range, Source};

/// TRNG's default parameters, `LEcuyer1`.
const MULTIPLIERS: [u32; 2] = [1498809829, 1160990996];
const BASE: u32 = 123567893;
const LEAP: usize = 4 * CHUNK;

/// g^r = g^(r mod 2^16) g^(2^16 floor(r / 2^16)).
struct Powers {
    low: Box<[u32; 1 << 16]>,
    high: Box<[u32; 1 << 15]>,
}

static POWERS: LazyLock<Powers> = LazyLock::new(|| {
    let low = powers(BASE);
    Powers { high: powers(times(low[(1 << 16) - 1], BASE)), low }
});

fn powers<const N: usize>(base: u32) -> Box<[u32; N]> {
    let powers: Vec<u32> = iter::successors(Some(1), |&power| Some(times(power, base))).take(N).collect();
    powers.try_into().expect("N powers were taken")
}

#[inline(always)]
fn times(a: u32, b: u32) -> u32 {
    mod_mersenne(u64::from(a) * u64::from(b))
}

#[inline(always)]
fn combine(a: [u32; 2], r: [u32; 2]) -> u32 {
    mod_mersenne(u64::from(a[0]) * u64::from(r[0]) + u64::from(a[1]) * u64::from(r[1]))
}

/// The sequence that follows `[r[i-1], r[i-2]]`.
fn sequence(mut recent: [u32; 2]) -> impl FnMut() -> u64 {
    move || {
        recent = [combine(MULTIPLIERS, recent), recent[0]];
        recent[0].into()
    }
}

pub(crate) fn generator() -> Result<Generator> {
    let range = Range::below(MERSENNE_31.into())?;
    Ok(Generator::seeded(Seeded::new(range, 0, move |seed, kernels| start(range, seed, kernels))))
}

fn start(range: Range, seed: u64, kernels: Kernels) -> Box<dyn Source> {
    // The recurrence is linear, so its weights over a leap are where it takes the two unit states.
    let weights = [[1, 0], [0, 1]].map(|unit| {
        let mut step = sequence(unit);
        (0..LEAP).fold(0, |_, _| step() as u32)
    });
    let (low, high) = (&*POWERS.low, &*POWERS.high);
    leaping(
        range,
        kernels,
        sequence([(seed as i64).rem_euclid(MERSENNE_31 as i64) as u32, 1]),
        LEAP + 1,
        #[inline(always)]
        move |past: &[u32]| lanewise(|lane| combine(weights, [tap(past, LEAP)[lane], tap(past, LEAP + 1)[lane]])),
        #[inline(always)]
        move |r| times(low[r as usize % low.len()], high[(r >> 16) as usize % high.len()]) * u32::from(r != 0),
    )
}
