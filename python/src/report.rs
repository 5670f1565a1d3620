//! A run's results, in each of their formats.

use std::path::PathBuf;

use pyo3::exceptions::{PyOSError, PyValueError};
use pyo3::prelude::*;

#[pyclass(frozen, module = "prng_bench._native")]
pub(crate) struct Report(pub(crate) prng_bench::Report);

pub(crate) fn json(value: &impl serde::Serialize) -> PyResult<String> {
    serde_json::to_string(value).map_err(|error| PyValueError::new_err(error.to_string()))
}

#[pymethods]
impl Report {
    #[new]
    fn new(json: &str) -> PyResult<Self> {
        serde_json::from_str(json).map(Self).map_err(|error| PyValueError::new_err(error.to_string()))
    }

    /// For `pickle`.
    fn __getnewargs__(&self) -> PyResult<(String,)> {
        Ok((self.json()?,))
    }

    fn json(&self) -> PyResult<String> {
        json(&self.0)
    }

    fn text(&self) -> String {
        self.0.to_string()
    }

    fn html(&self) -> String {
        self.0.to_html()
    }

    fn save(&self, path: PathBuf) -> PyResult<()> {
        self.0.save(&path).map_err(|error| match path.parent().is_some_and(|folder| !folder.join(".").is_dir()) {
            true => PyOSError::new_err(error.to_string()),
            false => crate::errors::raised(error),
        })
    }
}
