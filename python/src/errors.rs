//! The library's errors as Python's exceptions.

use prng_bench::Error;
use pyo3::exceptions::PyValueError;
use pyo3::{PyErr, create_exception};

create_exception!(prng_bench, IncompleteError, PyValueError, "The numbers ended before the work did.");

/// The library already writes settings as Python's keywords.
pub(crate) fn raised(error: Error) -> PyErr {
    match error {
        Error::Incomplete(message) => IncompleteError::new_err(message),
        other => PyValueError::new_err(other.to_string()),
    }
}
