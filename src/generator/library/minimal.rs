//! The interface of `include/prng_bench.h`: create from a seed and a stream, fill a block, free.

use std::ffi::{c_int, c_void};
use std::ptr::NonNull;
use std::sync::Arc;

use super::problem::LibraryProblem;
use crate::error::Result;
use crate::generator::seeded::Seeded;
use crate::platform::{SharedLibrary, in_library};
use crate::stream::{Range, Source};

const BITS: &str = "prng_bench_bits";
const CREATE: &str = "prng_bench_create";
const FILL: &str = "prng_bench_fill";
const FREE: &str = "prng_bench_free";

struct Functions {
    create: unsafe extern "C" fn(u64, u64) -> *mut c_void,
    fill: unsafe extern "C" fn(*mut c_void, *mut u64, usize),
    free: unsafe extern "C" fn(*mut c_void),
    range: Range,
    _library: SharedLibrary,
}

pub(super) fn is_in(library: &SharedLibrary) -> bool {
    // SAFETY: the pointers are never called.
    [BITS, CREATE, FILL, FREE].iter().any(|name| unsafe { library.function::<fn()>(name) }.is_some())
}

fn function<F: Copy>(library: &SharedLibrary, name: &'static str) -> Result<F, LibraryProblem> {
    // SAFETY: each name is asked for with the type that the header gives it, and is kept beside the library.
    unsafe { library.function(name) }.ok_or(LibraryProblem::MissingFunction(name))
}

pub(super) fn generator(library: SharedLibrary) -> Result<Seeded> {
    let bits: extern "C" fn() -> c_int = function(&library, BITS)?;
    let bits = in_library(|| bits());
    let range = u32::try_from(bits).ok().and_then(|bits| Range::bits(bits).ok());
    let range = range.ok_or(LibraryProblem::BadWidth { found: bits.into(), expected: "8 to 64" })?;
    let functions = Arc::new(Functions {
        create: function(&library, CREATE)?,
        fill: function(&library, FILL)?,
        free: function(&library, FREE)?,
        range,
        _library: library,
    });
    let of_streams = functions.clone();
    let seeded = Seeded::fallible(range, move |seed, _| Running::start(&functions, seed, 0));
    if ignores_the_stream(&of_streams) {
        return Ok(seeded);
    }
    Ok(seeded.with_streams(move |seed, stream, _| Running::start(&of_streams, seed, stream)))
}

/// A generator without streams gives the same numbers for all of them, or refuses all but the first.
fn ignores_the_stream(functions: &Arc<Functions>) -> bool {
    let beginning = |stream| {
        let mut numbers = [0; 32];
        Running::start(functions, 1, stream).ok()?.fill(&mut numbers);
        Some(numbers)
    };
    let first = beginning(0);
    (1..8).map(beginning).all(|other| other.is_none() || other == first)
}

struct Running {
    state: NonNull<c_void>,
    functions: Arc<Functions>,
}

impl Running {
    fn start(functions: &Arc<Functions>, seed: u64, stream: u64) -> Result<Box<dyn Source>> {
        // SAFETY: the header lets any thread create a state from any seed and stream.
        let state = in_library(|| unsafe { (functions.create)(seed, stream) });
        let state = NonNull::new(state).ok_or(LibraryProblem::NullState(seed))?;
        Ok(Box::new(Self { state, functions: functions.clone() }))
    }
}

impl Source for Running {
    fn range(&self) -> Range {
        self.functions.range
    }

    fn fill(&mut self, numbers: &mut [u64]) {
        // SAFETY: the state is live and ours alone, and the pointer and the count describe `numbers`.
        in_library(|| unsafe { (self.functions.fill)(self.state.as_ptr(), numbers.as_mut_ptr(), numbers.len()) })
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        // SAFETY: the state came from `create`, and is not used again.
        in_library(|| unsafe { (self.functions.free)(self.state.as_ptr()) })
    }
}
