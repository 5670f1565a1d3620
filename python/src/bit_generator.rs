//! Draws from a NumPy `BitGenerator` through its capsule, as NumPy's own samplers do.

use std::ffi::c_void;
use std::ptr::NonNull;

use prng_bench::Range;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyCapsule};

/// The raw numbers that tell a generator of 32 bits from a wider one.
const PROBED: usize = 8;

/// `bitgen_t` of NumPy's `bitgen.h`.
#[repr(C)]
#[derive(Clone, Copy)]
pub(crate) struct Functions {
    pub(crate) state: *mut c_void,
    pub(crate) next_uint64: unsafe extern "C" fn(*mut c_void) -> u64,
    pub(crate) next_uint32: unsafe extern "C" fn(*mut c_void) -> u32,
    pub(crate) next_double: unsafe extern "C" fn(*mut c_void) -> f64,
    pub(crate) next_raw: unsafe extern "C" fn(*mut c_void) -> u64,
}

impl Functions {
    pub(crate) fn place_in(bit_generator: &Bound<PyAny>) -> PyResult<NonNull<Self>> {
        let capsule = bit_generator.getattr("capsule")?.cast_into::<PyCapsule>()?;
        Ok(capsule.pointer_checked(Some(c"BitGenerator"))?.cast())
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Width {
    Bits32,
    Bits64,
}

impl Width {
    pub(crate) fn range(self) -> Range {
        if self == Self::Bits32 { Range::U32 } else { Range::U64 }
    }
}

/// Whoever draws from it must hold the generator's lock, or be the only one to hold the generator.
pub(crate) struct Capsule {
    functions: Functions,
    /// It keeps the state alive.
    _owner: Py<PyAny>,
}

// SAFETY: NumPy lets any thread draw from a generator, one at a time.
unsafe impl Send for Capsule {}

impl Capsule {
    pub(crate) fn of(bit_generator: &Bound<PyAny>) -> PyResult<Self> {
        let place = Functions::place_in(bit_generator)?;
        // SAFETY: a capsule of this name points at a `bitgen_t`, which lives as long as its generator.
        let functions = unsafe { place.read() };
        Ok(Self { functions, _owner: bit_generator.clone().unbind() })
    }

    /// It draws a few numbers.
    pub(crate) fn width(&self) -> Width {
        // SAFETY: the state is alive, and no one else draws from it.
        let draw = || unsafe { (self.functions.next_raw)(self.functions.state) };
        let used_bits = (0..PROBED).fold(0, |used, _| used | draw());
        if used_bits >> 32 == 0 { Width::Bits32 } else { Width::Bits64 }
    }

    #[inline]
    pub(crate) fn next(&self, width: Width) -> u64 {
        let Functions { state, next_uint32, next_uint64, .. } = self.functions;
        // SAFETY: the state is alive, and no one else draws from it.
        unsafe { if width == Width::Bits32 { next_uint32(state).into() } else { next_uint64(state) } }
    }
}

/// Draws blocks from a generator that its user holds too.
#[pyclass(frozen, module = "prng_bench._native")]
pub(crate) struct Drawer {
    bit_generator: Py<PyAny>,
    width: Width,
}

fn under_lock<R>(bit_generator: &Bound<PyAny>, draw: impl FnOnce(Capsule) -> R) -> PyResult<R> {
    let capsule = Capsule::of(bit_generator)?;
    let lock = bit_generator.getattr("lock")?;
    lock.call_method0("acquire")?;
    let drawn = draw(capsule);
    lock.call_method0("release").map(|_| drawn)
}

#[pymethods]
impl Drawer {
    #[new]
    fn new(bit_generator: Bound<PyAny>) -> PyResult<Self> {
        Ok(Self {
            width: under_lock(&bit_generator, |capsule| capsule.width())?,
            bit_generator: bit_generator.unbind(),
        })
    }

    /// The bytes in each number.
    #[getter]
    fn size(&self) -> usize {
        if self.width == Width::Bits32 { 4 } else { 8 }
    }

    /// The next `count` numbers, as little-endian words.
    fn draw<'py>(&self, py: Python<'py>, count: usize) -> PyResult<Bound<'py, PyBytes>> {
        let width = self.width;
        PyBytes::new_with(py, count * self.size(), |bytes| {
            under_lock(self.bit_generator.bind(py), |capsule| {
                py.detach(move || match width {
                    Width::Bits32 => bytes.as_chunks_mut().0.fill_with(|| (capsule.next(width) as u32).to_le_bytes()),
                    Width::Bits64 => bytes.as_chunks_mut().0.fill_with(|| capsule.next(width).to_le_bytes()),
                });
            })
        })
    }
}
