//! GSL's generators.
//!
//! GSL draws through the function pointers of a generator's type, often from inlined code. So each type that is
//! allocated gets a stand-in, whose pointers lead here.

use std::ffi::{CStr, c_char, c_ulong, c_void};
use std::sync::OnceLock;

use crate::draw::{State, between, digest, fraction, offset};
use crate::original::original;
use crate::shared::Function;

/// `gsl_rng_type`.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Kind {
    name: usize,
    max: c_ulong,
    min: c_ulong,
    size: usize,
    set: extern "C" fn(*mut c_void, c_ulong),
    get: extern "C" fn(*mut c_void) -> c_ulong,
    get_double: extern "C" fn(*mut c_void) -> f64,
}

struct Pair {
    original: Kind,
    stand_in: Kind,
}

/// A pointer's function cannot be told which type it serves, so each slot has functions of its own. A program's further
/// types are not watched.
const STAND_INS: [fn(Kind) -> Kind; 8] = [
    stand_in::<0>,
    stand_in::<1>,
    stand_in::<2>,
    stand_in::<3>,
    stand_in::<4>,
    stand_in::<5>,
    stand_in::<6>,
    stand_in::<7>,
];
static SLOTS: [OnceLock<Pair>; STAND_INS.len()] = [const { OnceLock::new() }; STAND_INS.len()];

fn stand_in<const SLOT: usize>(original: Kind) -> Kind {
    Kind { set: set::<SLOT>, get: get::<SLOT>, get_double: get_double::<SLOT>, ..original }
}

#[inline(always)]
fn opened(slot: usize, state: *mut c_void) -> (&'static Kind, State) {
    (&SLOTS[slot].wait().original, State { function: Function::Gsl, address: state as usize, is_unlocked: true })
}

fn name(kind: &Kind) -> [u64; 3] {
    let mut words = [[0; 8]; 3];
    // SAFETY: a type's name is a C string that lasts.
    let name = unsafe { CStr::from_ptr(kind.name as *const c_char) }.to_bytes();
    words.as_flattened_mut().iter_mut().zip(name).for_each(|(to, &byte)| *to = byte);
    words.map(u64::from_le_bytes)
}

extern "C" fn set<const SLOT: usize>(state: *mut c_void, seed: c_ulong) {
    let (kind, watched) = opened(SLOT, state);
    (kind.set)(state, seed.wrapping_add(offset()));
    watched.seeded(seed, digest([seed, SLOT as u64]));
}

extern "C" fn get<const SLOT: usize>(state: *mut c_void) -> c_ulong {
    let (kind, watched) = opened(SLOT, state);
    watched.draw_named(|| name(kind), || (kind.get)(state), |word| between(word, kind.min, kind.max))
}

extern "C" fn get_double<const SLOT: usize>(state: *mut c_void) -> f64 {
    let (kind, watched) = opened(SLOT, state);
    watched.draw_named(|| name(kind), || (kind.get_double)(state), |word| fraction(word, 53))
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn gsl_rng_alloc(kind: *const Kind) -> *mut c_void {
    // SAFETY: the caller gave a type.
    let original = unsafe { kind.read() };
    let pairs = SLOTS.iter().zip(STAND_INS);
    let mut pairs = pairs.map(|(slot, stand_in)| slot.get_or_init(|| Pair { original, stand_in: stand_in(original) }));
    let pair = pairs.find(|pair| pair.original.name == original.name);
    original!(c"gsl_rng_alloc" as extern "C" fn(*const Kind) -> *mut c_void)(pair.map_or(kind, |pair| &pair.stand_in))
}
