//! The native half of the Python package. It takes plain values, and `prng_bench/` gives them their Python form.

mod array;
mod audit;
mod bit_generator;
mod distribution;
mod errors;
mod options;
mod report;
mod source;
mod waiting;

use pyo3::prelude::*;

#[pymodule]
mod _native {
    use std::ffi::OsString;
    use std::path::PathBuf;

    use prng_bench::{EntropyQuery, Generator, Identity, Run, Suite};
    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::audit::{Audit, Lent};
    #[pymodule_export]
    use crate::bit_generator::Drawer;
    #[pymodule_export]
    use crate::distribution::Table;
    #[pymodule_export]
    use crate::errors::IncompleteError;
    use crate::errors::raised;
    use crate::options::RunOptions;
    #[pymodule_export]
    use crate::report::Report;
    use crate::report::json;
    #[pymodule_export]
    use crate::source::Source;
    use crate::waiting::{Watch, wait_for};

    fn perform(py: Python, run: prng_bench::Result<Run>, options: RunOptions, sources: &[Source]) -> PyResult<Report> {
        let watch = Watch::new(sources, options.progress.as_ref().map(|show| show.clone_ref(py)));
        let run = run.and_then(|run| options.apply(run)).map_err(raised)?.cancellation(&watch.cancellation);
        wait_for(py, watch, move |tell| run.run_with_progress(tell)).map(Report)
    }

    #[pyfunction]
    fn run(py: Python, suite: Option<&str>, sources: Vec<Source>, options: RunOptions) -> PyResult<Report> {
        let suite = suite.map_or_else(|| Ok(Suite::empty("custom")), Suite::load);
        let run = suite.map(|suite| Run::new(suite, sources.iter().map(Source::generator)));
        perform(py, run, options, &sources)
    }

    #[pyfunction]
    fn gate(py: Python, source: Source, options: RunOptions) -> PyResult<Report> {
        perform(py, Run::gate(source.generator()), options, &[source])
    }

    #[pyfunction]
    fn check(py: Python, source: Source, options: RunOptions) -> PyResult<Report> {
        perform(py, Run::check(source.generator()), options, &[source])
    }

    #[pyfunction]
    fn identify(py: Python, source: Source, seed: u64) -> PyResult<String> {
        let generator = source.generator();
        json(&wait_for(py, Watch::new(&[source], None), move |_| Identity::of(&generator, seed))?)
    }

    #[pyfunction]
    fn entropy(py: Python, source: Source, seed: u64, macrostates: Option<usize>, cuts: Vec<f64>) -> PyResult<String> {
        let generator = source.generator();
        let query = EntropyQuery::default().seed(seed).cuts(&cuts);
        let query = macrostates.into_iter().fold(query, EntropyQuery::macrostates);
        json(&wait_for(py, Watch::new(&[source], None), move |_| query.of(&generator))?)
    }

    #[pyfunction]
    fn built_in_names() -> Vec<String> {
        Generator::all().iter().map(|generator| generator.name().into()).collect()
    }

    /// Runs the command line, and returns its exit code.
    #[pyfunction]
    fn command(py: Python, program: PathBuf, words: Vec<OsString>) -> u8 {
        py.detach(|| prng_bench::cli::exit_code(&program, &words))
    }
}
