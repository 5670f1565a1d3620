//! The plugin interface of Alexey Voskov's SmokeRand, from the layout that its `apidefs.h` documents.
//!
//! A plugin takes no seed. It asks its caller for as many random words as its state needs, through functions that have
//! no context, so each thread keeps the words of the state that it is creating.

use std::cell::{Cell, RefCell};
use std::ffi::{CString, c_char, c_int, c_longlong, c_uint, c_void};
use std::ptr::NonNull;
use std::sync::Arc;

use rand_chacha::ChaCha8Rng;
use rand_core::{Rng, SeedableRng};

use super::problem::LibraryProblem;
use crate::error::Result;
use crate::generator::seeded::Seeded;
use crate::platform::in_library;
use crate::platform::library::{self as c, SharedLibrary};
use crate::seeds::digest_of_words;
use crate::stream::{Range, Source};

const ENTRY: &str = "gen_getinfo";

/// What a plugin may call.
#[repr(C)]
struct Services {
    seed32: extern "C" fn() -> u32,
    seed64: extern "C" fn() -> u64,
    parameter: extern "C" fn() -> *const c_char,
    malloc: c::Allocate,
    free: c::Release,
    /// It is variadic, and the arguments after the format are ignored.
    printf: extern "C" fn(*const c_char) -> c_int,
    snprintf: c::Format,
    strcmp: c::Compare,
    memory: extern "C" fn(&mut [c_longlong; 2]) -> c_int,
}

/// What a plugin says of itself. The fields that begin with an underscore are never read.
#[repr(C)]
#[derive(Default)]
struct Description {
    _name_and_text: [usize; 2],
    bits: c_uint,
    create: Option<unsafe extern "C" fn(&Description, &Services) -> *mut c_void>,
    free: Option<unsafe extern "C" fn(*mut c_void, &Description, &Services)>,
    next: Option<unsafe extern "C" fn(*mut c_void) -> u64>,
    /// The self-test, the sum, the parent, and room for what a later version may add.
    _rest: [usize; 16],
}

static SERVICES: Services = Services {
    seed32,
    seed64,
    parameter,
    malloc: c::MALLOC,
    free: c::FREE,
    printf: print_nothing,
    snprintf: c::SNPRINTF,
    strcmp: c::STRCMP,
    memory: unknown_memory,
};

thread_local! {
    static FIRST_WORD: Cell<Option<u64>> = const { Cell::new(None) };
    static LATER_WORDS: RefCell<ChaCha8Rng> = RefCell::new(ChaCha8Rng::seed_from_u64(0));
    static PARAMETER: RefCell<CString> = RefCell::default();
}

extern "C" fn seed64() -> u64 {
    FIRST_WORD.take().unwrap_or_else(|| LATER_WORDS.with_borrow_mut(|words| words.next_u64()))
}

extern "C" fn seed32() -> u32 {
    seed64() as u32
}

extern "C" fn parameter() -> *const c_char {
    PARAMETER.with_borrow(|parameter| parameter.as_ptr())
}

/// A plugin's chatter would spoil a report on standard output.
extern "C" fn print_nothing(_: *const c_char) -> c_int {
    0
}

extern "C" fn unknown_memory(total_and_free: &mut [c_longlong; 2]) -> c_int {
    *total_and_free = [-1; 2];
    0
}

/// Each half is a permutation of the seed's low 32 bits, so a plugin that keeps 32 bits gets no seed twice.
fn first_word(seed: u64) -> u64 {
    let half = |which: u64| {
        let key = digest_of_words([seed >> 32, which]) as u32;
        let round = |x: u32, _| (x ^ x >> 15).wrapping_add(key).wrapping_mul(0x9e37_79b1);
        u64::from((0..4).fold(seed as u32, round).rotate_left(16))
    };
    half(1) << 32 | half(0)
}

struct Plugin {
    description: Description,
    next: unsafe extern "C" fn(*mut c_void) -> u64,
    parameter: CString,
    _library: SharedLibrary,
}

pub(super) fn is_in(library: &SharedLibrary) -> bool {
    // SAFETY: the pointer is never called.
    unsafe { library.function::<fn()>(ENTRY) }.is_some()
}

pub(super) fn generator(library: SharedLibrary, parameter: &str) -> Result<Seeded> {
    // SAFETY: this is the type that the interface gives the function, and the library outlives the call.
    let describe = unsafe { library.function::<extern "C" fn(&mut Description, &Services) -> c_int>(ENTRY) };
    let describe = describe.ok_or(LibraryProblem::NoInterface)?;
    let parameter = CString::new(parameter).map_err(|_| LibraryProblem::Refused)?;
    PARAMETER.set(parameter.clone());
    let mut description = Description::default();
    if in_library(|| describe(&mut description, &SERVICES)) == 0 {
        Err(LibraryProblem::Refused)?;
    }
    let range = match description.bits {
        32 => Range::U32,
        64 => Range::U64,
        bits => Err(LibraryProblem::BadWidth { found: bits.into(), expected: "32 or 64" })?,
    };
    let next = description.next.ok_or(LibraryProblem::UnsetFunction("get_bits"))?;
    let plugin = Arc::new(Plugin { description, next, parameter, _library: library });
    Ok(Seeded::fallible(range, move |seed, _| Running::start(&plugin, seed)))
}

struct Running {
    state: NonNull<c_void>,
    plugin: Arc<Plugin>,
}

impl Running {
    fn start(plugin: &Arc<Plugin>, seed: u64) -> Result<Box<dyn Source>> {
        let create = plugin.description.create.ok_or(LibraryProblem::UnsetFunction("create"))?;
        PARAMETER.set(plugin.parameter.clone());
        FIRST_WORD.set(Some(first_word(seed)));
        LATER_WORDS.set(ChaCha8Rng::seed_from_u64(seed));
        // SAFETY: the interface lets any thread create a state, given the description and the services.
        let state = in_library(|| unsafe { create(&plugin.description, &SERVICES) });
        Ok(Box::new(Self {
            state: NonNull::new(state).ok_or(LibraryProblem::NullState(seed))?,
            plugin: plugin.clone(),
        }))
    }
}

impl Source for Running {
    fn range(&self) -> Range {
        Range::power_of_two(self.plugin.description.bits)
    }

    fn fill(&mut self, numbers: &mut [u64]) {
        let (next, state) = (self.plugin.next, self.state.as_ptr());
        // SAFETY: the state is live and ours alone.
        in_library(|| numbers.fill_with(|| unsafe { next(state) }));
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        if let Some(free) = self.plugin.description.free {
            // SAFETY: the state came from `create`, and is not used again.
            in_library(|| unsafe { free(self.state.as_ptr(), &self.plugin.description, &SERVICES) })
        }
    }
}
