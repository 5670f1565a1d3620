//! The keywords of a call. Python passes each group as a dictionary with every key.

use std::path::PathBuf;
use std::time::Duration;

use prng_bench::{Input, Result, Run};
use pyo3::prelude::*;

use crate::distribution::Table;

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct RunOptions {
    test: Vec<String>,
    seed: u64,
    seed_bits: Option<u32>,
    scale: Option<f64>,
    alpha: Option<f64>,
    max_deficit: Option<f64>,
    threads: usize,
    portable: bool,
    strict: bool,
    fail_fast: bool,
    until_fail: bool,
    max_numbers: Option<u64>,
    max_time: Option<Duration>,
    journal: Option<PathBuf>,
    /// It is called with the share that is done, the generator and the test.
    pub(crate) progress: Option<Py<PyAny>>,
}

/// `to` with `set` applied, if there is a value.
fn given<S, T>(to: S, value: Option<T>, set: impl FnOnce(S, T) -> S) -> S {
    match value {
        Some(value) => set(to, value),
        None => to,
    }
}

impl RunOptions {
    pub(crate) fn apply(self, run: Run) -> Result<Run> {
        let mut run = run.only(&self.test)?.seed(self.seed).threads(self.threads).portable(self.portable);
        run = run.strict(self.strict).fail_fast(self.fail_fast);
        if self.until_fail {
            run = run.until_fail(self.max_numbers, self.max_time)?;
        }
        run = given(run, self.scale, Run::scale);
        run = given(run, self.seed_bits, Run::seed_bits);
        run = given(run, self.alpha, Run::alpha);
        run = given(run, self.max_deficit, Run::max_deficit);
        Ok(given(run, self.journal, Run::journal))
    }
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct InputOptions {
    bits: Option<u32>,
    range: Option<u128>,
    min: Option<i128>,
    max: Option<i128>,
    dist: Option<Dist>,
    streams: Option<u64>,
    endian: Option<String>,
    input_format: Option<String>,
    column: Option<String>,
    timeout: Option<Duration>,
}

#[derive(FromPyObject)]
enum Dist {
    Named(String),
    Tabulated(Py<Table>),
}

/// As [`given`], for a value that may be refused.
fn tried<T>(to: Input, value: Option<T>, set: impl FnOnce(Input, T) -> Result<Input>) -> Result<Input> {
    given(Ok(to), value, |to, value| set(to?, value))
}

impl InputOptions {
    pub(crate) fn into_input(self) -> Result<Input> {
        let mut input = given(Input::default(), self.column.as_deref(), Input::column);
        input = given(input, self.timeout, Input::timeout);
        input = tried(input, self.bits, Input::bits)?;
        input = tried(input, self.range, Input::range)?;
        input = tried(input, self.min.zip(self.max), |input, (min, max)| input.between(min, max))?;
        input = tried(input, self.dist, |input, dist| match dist {
            Dist::Named(name) => input.dist(&name),
            Dist::Tabulated(table) => Ok(input.distribution(table.get().0)),
        })?;
        input = tried(input, self.streams, Input::streams)?;
        input = tried(input, self.endian.as_deref(), Input::endian)?;
        tried(input, self.input_format.as_deref(), Input::format)
    }
}
