//! The C library's `rand` and `random`, with their reentrant forms.

use std::ffi::{c_char, c_int, c_long, c_uint, c_void};

use crate::draw::{DefaultSeed, State, offset};
use crate::original::original;
use crate::shared::Function;

const RAND: State = State::hidden(Function::Rand, false);
const RANDOM: State = State::hidden(Function::Random, false);
static DEFAULT: DefaultSeed = DefaultSeed::new();

fn shifted(seed: c_uint) -> c_uint {
    seed.wrapping_add(offset() as c_uint)
}

#[inline(always)]
fn draw(state: State) -> c_long {
    DEFAULT.shift(|_| original!(c"srandom" as extern "C" fn(c_uint))(shifted(1)));
    state.draw(|| original!(c"random" as extern "C" fn() -> c_long)(), |word| (word >> 33) as c_long)
}

#[unsafe(no_mangle)]
pub extern "C" fn rand() -> c_int {
    draw(RAND) as c_int
}

#[unsafe(no_mangle)]
pub extern "C" fn random() -> c_long {
    draw(RANDOM)
}

#[unsafe(no_mangle)]
pub extern "C" fn srand(seed: c_uint) {
    DEFAULT.is_not_needed();
    original!(c"srandom" as extern "C" fn(c_uint))(shifted(seed));
    RAND.seeded(seed.into(), seed.into());
}

#[unsafe(no_mangle)]
pub extern "C" fn srandom(seed: c_uint) {
    srand(seed);
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn initstate(seed: c_uint, table: *mut c_char, bytes: usize) -> *mut c_char {
    DEFAULT.is_not_needed();
    let start = original!(c"initstate" as extern "C" fn(c_uint, *mut c_char, usize) -> *mut c_char);
    let before = start(shifted(seed), table, bytes);
    RANDOM.seeded(seed.into(), seed.into());
    before
}

fn of_buffer(buffer: *mut c_void) -> State {
    State { function: Function::RandomR, address: buffer as usize, is_unlocked: true }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn random_r(buffer: *mut c_void, result: *mut i32) -> c_int {
    let next = original!(c"random_r" as extern "C" fn(*mut c_void, *mut i32) -> c_int);
    if buffer.is_null() || result.is_null() {
        return next(buffer, result);
    }
    let own = || {
        let mut number = 0;
        next(buffer, &mut number);
        number
    };
    let number = of_buffer(buffer).draw(own, |word| (word >> 33) as i32);
    // SAFETY: the caller gave the place for the result.
    unsafe { result.write(number) };
    0
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn srandom_r(seed: c_uint, buffer: *mut c_void) -> c_int {
    let status = original!(c"srandom_r" as extern "C" fn(c_uint, *mut c_void) -> c_int)(shifted(seed), buffer);
    of_buffer(buffer).seeded(seed.into(), seed.into());
    status
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn initstate_r(seed: c_uint, table: *mut c_char, bytes: usize, buffer: *mut c_void) -> c_int {
    let start = original!(c"initstate_r" as extern "C" fn(c_uint, *mut c_char, usize, *mut c_void) -> c_int);
    let status = start(shifted(seed), table, bytes, buffer);
    of_buffer(buffer).seeded(seed.into(), seed.into());
    status
}

/// The state is shifted for the step alone, so the caller sees its own seed and never the offset.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rand_r(state: *mut c_uint) -> c_int {
    // SAFETY: the caller gave its state.
    let held = || unsafe { state.read() };
    let own = || {
        let mut moved = shifted(held());
        let number = original!(c"rand_r" as extern "C" fn(*mut c_uint) -> c_int)(&mut moved);
        // SAFETY: as above.
        unsafe { state.write(moved.wrapping_sub(offset() as c_uint)) };
        number
    };
    let exposed = State { function: Function::RandR, address: state as usize, is_unlocked: true };
    exposed.draw_exposed(|| held().into(), |seed| seed, own, |word| (word >> 33) as c_int)
}
