//! The C library's `drand48` family. `srand48` puts its seed above 16 fixed bits, so that is where the offset goes.

use std::ffi::{c_int, c_long, c_void};

use crate::draw::{DefaultSeed, State, Value, fraction, offset};
use crate::original::original;
use crate::shared::Function;

/// 48 bits, from the lowest up. A `drand48_data` begins with them.
type Bits = [u16; 3];

const HIDDEN: State = State::hidden(Function::Drand48, true);
static DEFAULT: DefaultSeed = DefaultSeed::new();

fn joined(bits: Bits) -> u64 {
    u64::from(bits[0]) | u64::from(bits[1]) << 16 | u64::from(bits[2]) << 32
}

fn shifted(bits: Bits, offset: u64) -> Bits {
    let sum = joined(bits).wrapping_add(offset << 16);
    [0, 16, 32].map(|lowest| (sum >> lowest) as u16)
}

/// The seed of `srand48` that gives this state, or else the state.
fn shown(state: u64) -> u64 {
    if state as u16 == 0x330e { state >> 16 } else { state }
}

fn set(mut bits: Bits) -> *mut u16 {
    original!(c"seed48" as extern "C" fn(*mut Bits) -> *mut u16)(&mut bits)
}

#[unsafe(no_mangle)]
pub extern "C" fn srand48(seed: c_long) {
    DEFAULT.is_not_needed();
    original!(c"srand48" as extern "C" fn(c_long))(seed.wrapping_add(offset() as c_long));
    HIDDEN.seeded(seed as u64, u64::from(seed as u32));
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn seed48(bits: *mut Bits) -> *mut u16 {
    DEFAULT.is_not_needed();
    // SAFETY: the caller gave a seed.
    let bits = unsafe { bits.read() };
    let before = set(shifted(bits, offset()));
    HIDDEN.seeded(shown(joined(bits)), joined(bits));
    before
}

/// The parameters are the state, the multiplier and the increment.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lcong48(parameters: *mut [u16; 7]) {
    DEFAULT.is_not_needed();
    // SAFETY: the caller gave the parameters.
    let mut parameters = unsafe { parameters.read() };
    let bits = [parameters[0], parameters[1], parameters[2]];
    parameters[..3].copy_from_slice(&shifted(bits, offset()));
    original!(c"lcong48" as extern "C" fn(*mut [u16; 7]))(&mut parameters);
    HIDDEN.seeded(shown(joined(bits)), joined(bits));
}

/// The state is shifted for the step alone, so the caller sees its own seed and never the offset.
///
/// # Safety
///
/// `state` must point at the caller's bits.
#[inline(always)]
unsafe fn exposed<T: Value>(state: *mut Bits, step: impl Fn() -> T, from_word: impl Fn(u64) -> T) -> T {
    // SAFETY: the caller vouches for the pointer.
    let held = || unsafe { state.read() };
    // SAFETY: as above.
    let shift = |offset: u64| (offset != 0).then(|| unsafe { state.write(shifted(held(), offset)) });
    let own = || {
        shift(offset());
        let number = step();
        shift(offset().wrapping_neg());
        number
    };
    let exposed = State { function: Function::Erand48, address: state as usize, is_unlocked: true };
    exposed.draw_exposed(|| joined(held()), shown, own, from_word)
}

/// The four functions that give one kind of number: with a hidden state or the caller's, and each in its `_r` form.
macro_rules! forms {
    ($kind:ty, $from_word:expr, $hidden:ident $a:literal, $given:ident $b:literal, $hidden_r:ident,
        $given_r:ident $c:literal) => {
        #[unsafe(no_mangle)]
        pub extern "C" fn $hidden() -> $kind {
            DEFAULT.shift(|offset| _ = set(shifted([0; 3], offset)));
            HIDDEN.draw(|| original!($a as extern "C" fn() -> $kind)(), $from_word)
        }

        #[unsafe(no_mangle)]
        pub unsafe extern "C" fn $given(state: *mut Bits) -> $kind {
            let next = original!($b as extern "C" fn(*mut Bits) -> $kind);
            // SAFETY: the caller gave its state.
            unsafe { exposed(state, || next(state), $from_word) }
        }

        #[unsafe(no_mangle)]
        pub unsafe extern "C" fn $hidden_r(buffer: *mut Bits, result: *mut $kind) -> c_int {
            // SAFETY: the buffer begins with its state.
            unsafe { $given_r(buffer, buffer.cast(), result) }
        }

        #[unsafe(no_mangle)]
        pub unsafe extern "C" fn $given_r(state: *mut Bits, buffer: *mut c_void, result: *mut $kind) -> c_int {
            let next = original!($c as extern "C" fn(*mut Bits, *mut c_void, *mut $kind) -> c_int);
            let step = || {
                let mut number = <$kind>::default();
                next(state, buffer, &mut number);
                number
            };
            // SAFETY: the caller gave its state, and the place for the result.
            unsafe { result.write(exposed(state, step, $from_word)) };
            0
        }
    };
}

forms!(f64, |word| fraction(word, 48), drand48 c"drand48", erand48 c"erand48", drand48_r, erand48_r c"erand48_r");
forms!(c_long, |word| (word >> 33) as c_long, lrand48 c"lrand48", nrand48 c"nrand48", lrand48_r, nrand48_r c"nrand48_r");
forms!(c_long, |word| word as c_long >> 32, mrand48 c"mrand48", jrand48 c"jrand48", mrand48_r, jrand48_r c"jrand48_r");
