//! A NumPy array as a slice, without a copy.

use std::marker::PhantomData;

use prng_bench::{Generator, Input, Number};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

struct Borrowed<T> {
    address: usize,
    count: usize,
    /// It keeps the memory alive, and NumPy does not resize an array that is referred to.
    _array: Py<PyAny>,
    _numbers: PhantomData<T>,
}

impl<T> AsRef<[T]> for Borrowed<T> {
    fn as_ref(&self) -> &[T] {
        // SAFETY: `generator` found `count` aligned values of this type in a row at `address`, and `_array` owns them.
        unsafe { std::slice::from_raw_parts(self.address as *const T, self.count) }
    }
}

fn borrow<T: Number>(name: &str, array: &Bound<PyAny>, input: &Input) -> PyResult<Generator> {
    let (address, _): (usize, bool) = array.getattr("__array_interface__")?.get_item("data")?.extract()?;
    let numbers = Borrowed::<T> { address, count: array.len()?, _array: array.clone().unbind(), _numbers: PhantomData };
    Ok(Generator::from_slice(name, numbers, input))
}

pub(crate) fn generator(name: &str, array: &Bound<PyAny>, input: &Input) -> PyResult<Generator> {
    let dtype = array.getattr("dtype")?;
    let flags = array.getattr("flags")?;
    let is_flat = array.getattr("ndim")?.extract::<usize>()? == 1 && flags.getattr("c_contiguous")?.is_truthy()?;
    let is_plain = is_flat && flags.getattr("aligned")?.is_truthy()? && dtype.getattr("isnative")?.is_truthy()?;
    let kind: char = dtype.getattr("kind")?.extract()?;
    match (is_plain, kind, dtype.getattr("itemsize")?.extract::<usize>()?) {
        (true, 'u', 1) => borrow::<u8>(name, array, input),
        (true, 'u', 2) => borrow::<u16>(name, array, input),
        (true, 'u', 4) => borrow::<u32>(name, array, input),
        (true, 'u', 8) => borrow::<u64>(name, array, input),
        (true, 'i', 1) => borrow::<i8>(name, array, input),
        (true, 'i', 2) => borrow::<i16>(name, array, input),
        (true, 'i', 4) => borrow::<i32>(name, array, input),
        (true, 'i', 8) => borrow::<i64>(name, array, input),
        (true, 'f', 4) => borrow::<f32>(name, array, input),
        (true, 'f', 8) => borrow::<f64>(name, array, input),
        _ => {
            Err(PyValueError::new_err(format!("found an array of {dtype}, expected a flat one of integers or floats")))
        }
    }
}
