//! A distribution that Python supplies as a function.

use std::cell::RefCell;

use prng_bench::embedding::tabulated;
use pyo3::prelude::*;

use crate::errors::raised;

#[pyclass(frozen, module = "prng_bench._native")]
pub(crate) struct Table(pub(crate) prng_bench::Distribution);

#[pymethods]
impl Table {
    /// `tails(places)` returns the pair P(X <= x), P(X > x) for each place.
    #[new]
    fn new(name: &str, is_discrete: Option<bool>, support: Option<[f64; 2]>, tails: Bound<PyAny>) -> PyResult<Self> {
        let exception = RefCell::new(None);
        let table = tabulated(name, is_discrete, support, |places| {
            if exception.borrow().is_some() {
                return Vec::new();
            }
            let answer = tails.call1((places.to_vec(),)).and_then(|answer| answer.extract());
            answer.map_err(|error| exception.replace(Some(error))).unwrap_or_default()
        });
        exception.into_inner().map_or_else(|| table.map(Self).map_err(raised), Err)
    }
}
