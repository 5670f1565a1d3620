//! Audits a Python function, and lends it our generators.

use std::ffi::c_void;
use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};

use prng_bench::embedding::{Audited, Words};
use pyo3::prelude::*;

use crate::bit_generator::Functions;
use crate::errors::raised;

#[pyclass(frozen, module = "prng_bench._native")]
pub(crate) struct Audit(Audited);

#[pymethods]
impl Audit {
    /// `simulate` takes a generator's name and a seed. An exception of its own is raised as it is.
    #[new]
    fn new(py: Python, name: &str, simulate: Py<PyAny>, generator: &str, runs: u32, seed: u64) -> PyResult<Self> {
        let exception = Mutex::new(None);
        let call = |generator: &str, seed: u64| {
            Python::attach(|py| py.check_signals().and_then(|()| simulate.call1(py, (generator, seed))?.extract(py)))
                .map_err(|error: PyErr| {
                    *exception.lock().unwrap_or_else(PoisonError::into_inner) = Some(error);
                    String::new()
                })
        };
        let audited = py.detach(|| Audited::of_function(name, call, generator, runs, seed));
        match exception.into_inner().unwrap_or_else(PoisonError::into_inner) {
            Some(error) => Err(error),
            None => audited.map(Self).map_err(raised),
        }
    }

    fn json(&self) -> String {
        self.0.json()
    }

    fn text(&self) -> String {
        self.0.text()
    }

    fn html(&self) -> String {
        self.0.html()
    }

    fn save(&self, path: PathBuf) -> PyResult<()> {
        self.0.save(&path).map_err(raised)
    }
}

/// The state behind a NumPy `BitGenerator` of ours, which must keep this alive.
#[pyclass(frozen, module = "prng_bench._native")]
pub(crate) struct Lent(*mut Words);

// SAFETY: a built-in generator holds plain data, and NumPy draws from it only under the bit generator's lock.
unsafe impl Send for Lent {}
// SAFETY: as above.
unsafe impl Sync for Lent {}

/// # Safety
///
/// `state` must be that of a living [`Lent`], from which no one else draws.
unsafe fn draw(state: *mut c_void) -> (u64, u64) {
    // SAFETY: the caller vouches for it.
    unsafe { (*state.cast::<Words>()).draw() }
}

macro_rules! next {
    ($kind:ty, $of_draw:expr) => {{
        unsafe extern "C" fn next(state: *mut c_void) -> $kind {
            // SAFETY: NumPy hands back the state that it was given, under its lock.
            $of_draw(unsafe { draw(state) })
        }
        next
    }};
}

#[pymethods]
impl Lent {
    #[new]
    fn new(bit_generator: Bound<PyAny>, name: &str, seed: u64) -> PyResult<Self> {
        let place = Functions::place_in(&bit_generator)?;
        let lent = Self(Box::into_raw(Box::new(Words::open(name, seed).map_err(raised)?)));
        let functions = Functions {
            state: lent.0.cast(),
            next_uint64: next!(u64, |(_, word)| word),
            next_uint32: next!(u32, |(_, word): (u64, u64)| (word >> 32) as u32),
            next_double: next!(f64, |(_, word): (u64, u64)| (word >> 11) as f64 / (1u64 << 53) as f64),
            next_raw: next!(u64, |(number, _)| number),
        };
        // SAFETY: the bit generator is new, so nothing draws from it yet.
        unsafe { place.write(functions) };
        Ok(lent)
    }
}

impl Drop for Lent {
    fn drop(&mut self) {
        // SAFETY: the pointer came from a box, and its bit generator is gone.
        drop(unsafe { Box::from_raw(self.0) });
    }
}
