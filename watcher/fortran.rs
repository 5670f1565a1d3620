//! gfortran's `random_number` and `random_seed`, and its older `rand`, `irand` and `srand`.

use std::ffi::{c_int, c_void};

use crate::draw::{DefaultSeed, State, Value, between, digest, fraction, offset};
use crate::lane::with_lane;
use crate::original::original;
use crate::session::session;
use crate::shared::{Function, Supply};

/// The descriptor of an array, from gfortran 8 on. As many dimensions follow it as its rank says.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Array {
    first: *mut c_void,
    offset: isize,
    element_bytes: usize,
    version: c_int,
    rank: u8,
    kind: u8,
    attribute: i16,
    span: isize,
}

#[derive(Clone, Copy)]
#[repr(C)]
struct Dimension {
    stride: isize,
    lower: isize,
    upper: isize,
}

/// An array of one dimension.
#[repr(C)]
struct Vector(Array, Dimension);

impl Dimension {
    fn extent(&self) -> usize {
        (self.upper - self.lower + 1).max(0) as usize
    }
}

/// # Safety
///
/// `array` must be a descriptor of elements of the type `T`.
unsafe fn elements<T>(array: *const Array) -> impl ExactSizeIterator<Item = *mut T> {
    // SAFETY: the caller vouches for the descriptor, which outlives its call.
    let (first, dimensions) = unsafe {
        ((*array).first.cast::<T>(), std::slice::from_raw_parts(array.add(1).cast::<Dimension>(), (*array).rank.into()))
    };
    (0..dimensions.iter().map(Dimension::extent).product()).map(move |mut index: usize| {
        dimensions.iter().fold(first, |element, dimension| {
            let place = index % dimension.extent();
            index /= dimension.extent();
            element.wrapping_offset(place as isize * dimension.stride)
        })
    })
}

static DEFAULT: DefaultSeed = DefaultSeed::new();

/// Each thread has a state of its own.
#[inline(always)]
fn of_thread() -> State {
    let address = with_lane(Function::RandomNumber, |lane| std::ptr::from_ref(lane) as usize);
    State { function: Function::RandomNumber, address, is_unlocked: false }
}

type Seed<T> = extern "C" fn(*mut T, *const Array, *const Array);

fn put<T>(seed: Seed<T>, words: &mut [T]) {
    const INTEGER: u8 = 1;
    let (first, bytes) = (words.as_mut_ptr().cast(), size_of::<T>());
    let array = Array {
        first,
        offset: -1,
        element_bytes: bytes,
        version: 0,
        rank: 1,
        kind: INTEGER,
        attribute: 0,
        span: bytes as isize,
    };
    let vector = Vector(array, Dimension { stride: 1, lower: 1, upper: words.len() as isize });
    seed(std::ptr::null_mut(), (&raw const vector).cast(), std::ptr::null());
}

/// Without a seed gfortran asks the system for one. A run of the audit should repeat.
fn seed_from(offset: u64) {
    let mut words: Vec<i32> = (0..64).map(|place| (digest([offset, place, 0]) >> 32) as i32).collect();
    put(original!(c"_gfortran_random_seed_i4" as Seed<i32>), &mut words);
}

macro_rules! random_seed {
    ($function:ident $name:literal, $kind:ty) => {
        #[unsafe(no_mangle)]
        pub unsafe extern "C" fn $function(size: *mut $kind, given: *const Array, asked: *const Array) {
            let seed = original!($name as Seed<$kind>);
            if given.is_null() {
                return seed(size, given, asked);
            }
            DEFAULT.is_not_needed();
            // SAFETY: the caller gave an array of seeds.
            let words: Vec<$kind> = unsafe { elements::<$kind>(given).map(|word| word.read()).collect() };
            put(seed, &mut Vec::from_iter(words.iter().map(|word| word.wrapping_add(offset() as $kind))));
            let shown = words.first().map_or(0, |&word| word as u64);
            of_thread().seeded(shown, digest(words.iter().map(|&word| word as u64)));
        }
    };
}
random_seed!(_gfortran_random_seed_i4 c"_gfortran_random_seed_i4", i32);
random_seed!(_gfortran_random_seed_i8 c"_gfortran_random_seed_i8", i64);

#[unsafe(no_mangle)]
pub extern "C" fn _gfortran_random_init(is_repeatable: c_int, is_distinct: c_int, image: c_int) {
    DEFAULT.is_not_needed();
    original!(c"_gfortran_random_init" as extern "C" fn(c_int, c_int, c_int))(is_repeatable, is_distinct, image);
    if is_repeatable != 0 {
        Some(offset()).filter(|&offset| offset > 0).into_iter().for_each(seed_from);
        of_thread().seeded(0, 0);
    }
}

macro_rules! random_number {
    ($scalar:ident $a:literal, $array:ident $b:literal, $kind:ty) => {
        #[unsafe(no_mangle)]
        pub unsafe extern "C" fn $scalar(result: *mut $kind) {
            DEFAULT.shift(seed_from);
            let own = || {
                let mut number = 0.0;
                original!($a as extern "C" fn(*mut $kind))(&mut number);
                number
            };
            let number = of_thread().draw(own, |word| fraction(word, <$kind>::MANTISSA_DIGITS) as $kind);
            // SAFETY: the caller gave the place for the result.
            unsafe { result.write(number) };
        }

        #[unsafe(no_mangle)]
        pub unsafe extern "C" fn $array(array: *const Array) {
            DEFAULT.shift(seed_from);
            // SAFETY: the caller gave an array of this type.
            let elements = unsafe { elements::<$kind>(array) };
            if session().header.supply != Supply::Own {
                // SAFETY: each is an element of that array.
                return elements.for_each(|element| unsafe { $scalar(element) });
            }
            original!($b as extern "C" fn(*const Array))(array);
            let state = of_thread();
            with_lane(state.function, |lane| {
                lane.before_draw(state.function, state.address, || [0; 3]);
                // The first few are enough to know a stream by.
                lane.count(elements.len().saturating_sub(4) as u64);
                // SAFETY: as above.
                elements.take(4).for_each(|element| lane.after_draw(unsafe { element.read() }.bits()));
            });
        }
    };
}
random_number!(_gfortran_random_r4 c"_gfortran_random_r4", _gfortran_arandom_r4 c"_gfortran_arandom_r4", f32);
random_number!(_gfortran_random_r8 c"_gfortran_random_r8", _gfortran_arandom_r8 c"_gfortran_arandom_r8", f64);

const OLD: State = State::hidden(Function::FortranRand, false);
static OLD_DEFAULT: DefaultSeed = DefaultSeed::new();
/// What the seed 0 stands for.
const OLD_START: i32 = 123_459_876;

fn set_old(seed: i32) {
    original!(c"_gfortran_srand" as extern "C" fn(*const i32))(&seed);
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn _gfortran_srand(seed: *const i32) {
    OLD_DEFAULT.is_not_needed();
    // SAFETY: the caller gave a seed.
    let seed = unsafe { seed.read() };
    let start = if seed == 0 { OLD_START } else { seed };
    // The shifted seed stays within the range of the generator, 1 to 2^31 - 2.
    let shifted = 1 + (i64::from(start) - 1 + offset() as i64).rem_euclid(i64::from(i32::MAX) - 1);
    set_old(if offset() == 0 { seed } else { shifted as i32 });
    OLD.seeded(seed as u64, start as u64);
}

/// A flag of 1 restarts the generator, and any other but 0 is a new seed.
///
/// # Safety
///
/// `flag` must be null or point at an integer.
unsafe fn heed(flag: *const i32) {
    // SAFETY: the caller vouches for the pointer.
    match unsafe { flag.as_ref() }.copied().unwrap_or(0) {
        0 => OLD_DEFAULT.shift(|offset| set_old(1 + offset as i32)),
        // SAFETY: the seed outlives the call.
        seed => unsafe { _gfortran_srand(&if seed == 1 { 0 } else { seed }) },
    }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn _gfortran_irand(flag: *const i32) -> i32 {
    // SAFETY: the caller gave the flag, or none.
    unsafe { heed(flag) };
    let own = || original!(c"_gfortran_irand" as extern "C" fn(*const i32) -> i32)(&0);
    OLD.draw(own, |word| between(word, 1, i32::MAX as u64 - 1) as i32)
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn _gfortran_rand(flag: *const i32) -> f32 {
    // SAFETY: the caller gave the flag, or none.
    unsafe { heed(flag) };
    OLD.draw(|| original!(c"_gfortran_rand" as extern "C" fn(*const i32) -> f32)(&0), |word| fraction(word, 24) as f32)
}
