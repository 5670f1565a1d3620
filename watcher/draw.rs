//! One draw or one seeding, whichever function the program called.

use std::sync::atomic::{AtomicU64, Ordering};

use crate::lane::{LANES_IN_USE, Lane, with_lane};
use crate::session::session;
use crate::shared::{Function, Supply};
use crate::streams::{self, SharedStream};

/// A state of a generator whose seeding we see.
#[derive(Clone, Copy)]
pub struct State {
    pub function: Function,
    /// Where it lies. A hidden state has a small number in place of that.
    pub address: usize,
    /// Whether two threads must not draw from it at once.
    pub is_unlocked: bool,
}

/// A number as a function returns it.
pub trait Value: Copy {
    fn bits(self) -> u64;
}

macro_rules! values {
    ($($kind:ty => $bits:expr),*) => {
        $(impl Value for $kind {
            #[inline(always)]
            fn bits(self) -> u64 {
                $bits(self) as u64
            }
        })*
    };
}
values!(i32 => i32::cast_unsigned, i64 => i64::cast_unsigned, u64 => u64::from, f32 => f32::to_bits, f64 => f64::to_bits);

/// The top `bits` bits of `word`, as a float in \[0,1).
#[inline(always)]
pub fn fraction(word: u64, bits: u32) -> f64 {
    (word >> (64 - bits)) as f64 / (1u64 << bits) as f64
}

/// An integer from `least` to `greatest`.
#[inline(always)]
pub fn between(word: u64, least: u64, greatest: u64) -> u64 {
    least + ((u128::from(word) * (u128::from(greatest - least) + 1)) >> 64) as u64
}

#[inline(always)]
pub fn offset() -> u64 {
    session().header.offset
}

pub fn digest(words: impl IntoIterator<Item = u64>) -> u64 {
    words.into_iter().fold(1, |digest, word| (digest.rotate_left(29) ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15))
}

impl State {
    pub const fn hidden(function: Function, is_unlocked: bool) -> Self {
        let shared_by = if matches!(function, Function::Random) { Function::Rand } else { function };
        Self { function, address: 1 + shared_by as usize, is_unlocked }
    }

    /// Call it after the original has been seeded with the shifted seed.
    pub fn seeded(self, shown: u64, digest: u64) {
        with_lane(self.function, |lane| lane.seeded(self.function, self.address, shown, digest));
        if session().header.supply != Supply::Own {
            SharedStream::of(self.address).restart();
        }
    }

    #[inline(always)]
    pub fn draw<T: Value>(self, original: impl Fn() -> T, from_word: impl Fn(u64) -> T) -> T {
        self.draw_named(|| [0; 3], original, from_word)
    }

    /// The stream that stands in is seeded by the original's first numbers, so equal seeds give equal streams.
    #[inline(always)]
    pub fn draw_named<T: Value>(
        self,
        name: impl FnOnce() -> [u64; 3],
        original: impl Fn() -> T,
        from_word: impl Fn(u64) -> T,
    ) -> T {
        with_lane(self.function, |lane| {
            lane.before_draw(self.function, self.address, name);
            let value = match session().header.supply {
                Supply::Own => self.watching_for_races(lane, &original),
                Supply::Pinned => from_word(streams::pinned()),
                _ => from_word(from_stream(lane, self.address, &|| digest((0..4).map(|_| original().bits())))),
            };
            lane.after_draw(value.bits());
            value
        })
    }

    /// For a state of a few bits that the caller holds and seeds, as that of `rand_r`. `held` reads it.
    #[inline(always)]
    pub fn draw_exposed<T: Value>(
        self,
        held: impl Fn() -> u64,
        shown: impl Fn(u64) -> u64,
        original: impl Fn() -> T,
        from_word: impl Fn(u64) -> T,
    ) -> T {
        with_lane(self.function, |lane| {
            let before = held();
            if lane.left.is_none_or(|(address, left)| address == self.address && left != before) {
                lane.seeded(self.function, self.address, shown(before), before);
            }
            lane.before_draw(self.function, self.address, || [0; 3]);
            let own = self.watching_for_races(lane, original);
            lane.left = Some((self.address, held()));
            let value = match session().header.supply {
                Supply::Own => own,
                Supply::Sound => from_word(streams::of_state(before)),
                Supply::Pinned => from_word(streams::pinned()),
                Supply::Fed => from_word(from_stream(lane, std::ptr::from_ref(lane) as usize, &|| before)),
            };
            lane.after_draw(value.bits());
            value
        })
    }

    /// A thread signs for the state as it enters. If it finds another's sign there as it leaves, no lock kept them apart.
    #[inline(always)]
    fn watching_for_races<T>(self, lane: &mut Lane, original: impl FnOnce() -> T) -> T {
        #[repr(align(64))]
        struct Slot(AtomicU64);
        static SIGNS: [Slot; 256] = [const { Slot(AtomicU64::new(0)) }; 256];
        if !self.is_unlocked || LANES_IN_USE.load(Ordering::Relaxed) < 2 {
            return original();
        }
        let slot = &SIGNS[(digest([self.address as u64]) >> 56) as usize].0;
        let sign = self.address as u64 ^ digest([std::ptr::from_ref(lane) as u64]) >> 48 << 48;
        slot.store(sign, Ordering::Relaxed);
        let value = original();
        let found = slot.load(Ordering::Relaxed);
        if found != sign && found << 16 == sign << 16 {
            lane.record(self.function).races += 1;
        }
        value
    }
}

#[inline(never)]
fn from_stream(lane: &mut Lane, address: usize, seed: &dyn Fn() -> u64) -> u64 {
    let known = lane.stream.filter(|&(last, _)| last == address);
    let (_, stream) = *lane.stream.insert(known.unwrap_or_else(|| (address, SharedStream::of(address))));
    stream.next(seed)
}

/// Gives a hidden state its shifted default seed, unless the program seeds it first.
pub struct DefaultSeed(std::sync::Once);

impl DefaultSeed {
    pub const fn new() -> Self {
        Self(std::sync::Once::new())
    }

    #[inline(always)]
    pub fn shift(&self, seed: impl FnOnce(u64)) {
        self.0.call_once(|| Some(offset()).filter(|&offset| offset > 0).map_or((), seed));
    }

    pub fn is_not_needed(&self) {
        self.0.call_once(|| {});
    }
}
