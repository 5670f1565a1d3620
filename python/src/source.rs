//! What is tested.

use std::io::{self, Read};
use std::sync::{Arc, Mutex, PoisonError};

use prng_bench::Generator;
use prng_bench::embedding::started_by;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use crate::bit_generator::Capsule;
use crate::errors::raised;
use crate::options::InputOptions;

/// The first exception that a user's code raised on one of the run's threads.
#[derive(Clone, Default)]
pub(crate) struct Raised(Arc<Mutex<Option<PyErr>>>);

impl Raised {
    /// Returns the error that ends the run. The exception is then raised in its place.
    fn keep(&self, error: PyErr) -> io::Error {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).get_or_insert(error);
        io::Error::other("Python raised an exception")
    }

    pub(crate) fn take(&self) -> Option<PyErr> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).take()
    }
}

/// The blocks of bytes that a Python function returns, until it returns an empty one.
struct Blocks {
    next: Py<PyAny>,
    block: Option<io::Cursor<PyBackedBytes>>,
    raised: Raised,
}

impl Read for Blocks {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if let Some(Ok(count @ 1..)) = self.block.as_mut().map(|block| block.read(buffer)) {
            return Ok(count);
        }
        let block = Python::attach(|py| Ok(self.next.call0(py)?.extract::<PyBackedBytes>(py)?));
        self.block.insert(io::Cursor::new(block.map_err(|error| self.raised.keep(error))?)).read(buffer)
    }
}

#[pyclass(frozen, from_py_object, module = "prng_bench._native")]
#[derive(Clone)]
pub(crate) struct Source {
    generator: Generator,
    pub(crate) raised: Raised,
}

impl Source {
    pub(crate) fn generator(&self) -> Generator {
        self.generator.clone()
    }
}

#[pymethods]
impl Source {
    /// A built-in generator, a file, a program or a library, as the command line names it.
    #[staticmethod]
    fn of_spec(spec: &str, name: &str, input: InputOptions) -> PyResult<Self> {
        let generator = input.into_input().and_then(|input| Generator::parse_with(spec, &input)).map_err(raised)?;
        Ok(Self { generator: generator.named(name), raised: Raised::default() })
    }

    #[staticmethod]
    fn of_array(name: &str, array: Bound<PyAny>, input: InputOptions) -> PyResult<Self> {
        let generator = crate::array::generator(name, &array, &input.into_input().map_err(raised)?)?;
        Ok(Self { generator, raised: Raised::default() })
    }

    /// `next()` returns some bytes, and none at the end.
    #[staticmethod]
    fn of_blocks(name: &str, next: Py<PyAny>, input: InputOptions) -> PyResult<Self> {
        let input = input.into_input().map_err(raised)?;
        let raised = Raised::default();
        let blocks = Blocks { next, block: None, raised: raised.clone() };
        Ok(Self { generator: Generator::from_reader(name, blocks, &input), raised })
    }

    /// `start(seed, stream)` returns such a `next`.
    #[staticmethod]
    fn of_starter(name: &str, start: Py<PyAny>, has_streams: bool, input: InputOptions) -> PyResult<Self> {
        let input = input.into_input().map_err(raised)?;
        let raised = Raised::default();
        let of_threads = raised.clone();
        let open = move |seed, stream| -> Box<dyn Read + Send> {
            match Python::attach(|py| start.call1(py, (seed, stream))) {
                Ok(next) => Box::new(Blocks { next, block: None, raised: of_threads.clone() }),
                Err(error) => {
                    of_threads.keep(error);
                    Box::new(io::empty())
                }
            }
        };
        Ok(Self { generator: started_by(name, open, has_streams, &input), raised })
    }

    /// `start(seed, stream)` returns a new `BitGenerator`, which no one else holds.
    #[staticmethod]
    fn of_class(py: Python, name: &str, start: Py<PyAny>) -> PyResult<Self> {
        let width = Capsule::of(start.call1(py, (1, 0))?.bind(py))?.width();
        let raised = Raised::default();
        let of_threads = raised.clone();
        let generator = Generator::try_from_streams(name, width.range(), move |seed, stream| {
            let started = Python::attach(|py| Capsule::of(start.call1(py, (seed, stream))?.bind(py)));
            started.map(|capsule| move || capsule.next(width)).map_err(|error| of_threads.keep(error))
        });
        Ok(Self { generator, raised })
    }
}
