//! What the Python module needs beyond the library. It is public for that module's sake, and no part of the interface.

use std::io::Read;
use std::path::Path;
use std::sync::Arc;

use crate::audit::{self, Audit, InProcess};
use crate::cancel::Cancellation;
use crate::error::Error;
use crate::generator::Generator;
use crate::input::{Input, Outside};
use crate::report::{AuditReport, Format, Printable, save};
use crate::stats::{Distribution, Outline, Tails};

/// A built-in generator's numbers, each with the 64-bit fraction that it stands for.
pub struct Words(audit::Words);

/// Refuses all but the built-in generators and their families, which hold plain data.
fn built_in(spec: &str) -> Result<Generator, Error> {
    let generator = Generator::parse(spec)?;
    match generator.in_process()?.file() {
        Some(_) => Err(Error::Invalid(format!("{spec} is a library; give a built-in generator"))),
        None => Ok(generator),
    }
}

impl Words {
    /// # Errors
    ///
    /// If `spec` is no built-in generator.
    pub fn open(spec: &str, seed: u64) -> Result<Self, Error> {
        Ok(Self(audit::Words::open(&built_in(spec)?, seed)?))
    }

    /// The number, and the fraction.
    pub fn draw(&mut self) -> (u64, u64) {
        self.0.next()
    }
}

/// The report of an audit.
pub struct Audited(AuditReport);

/// A simulation's results by their names, or why it failed.
pub type Simulated = Result<Vec<(String, Vec<f64>)>, String>;

impl Audited {
    /// Calls `simulate` on this thread, with the name of a generator and a seed.
    ///
    /// # Errors
    ///
    /// If `generator` is no built-in one, if `simulate` fails, or if none of its results varies.
    pub fn of_function(
        name: &str,
        simulate: impl Fn(&str, u64) -> Simulated + Sync,
        generator: &str,
        runs: u32,
        seed: u64,
    ) -> Result<Self, Error> {
        built_in(generator)?;
        let cancellation = Cancellation::default();
        let audit =
            Audit { seed, runs, max_time: None, threads: Some(1), journal: None, swapped: Vec::new(), cancellation };
        let conclusion = audit.conclude(&InProcess { generator: generator.into(), simulate }, &|_| {})?;
        Ok(Self(AuditReport::new(&conclusion, name, generator, seed, &[])))
    }

    /// As the command prints it.
    pub fn text(&self) -> String {
        self.0.summary().text(false)
    }

    /// As `--format json`.
    pub fn json(&self) -> String {
        self.0.render(Format::Json, None)
    }

    /// As `--format html`.
    pub fn html(&self) -> String {
        self.0.html()
    }

    /// # Errors
    ///
    /// If the extension names no format, or the file cannot be written.
    pub fn save(&self, path: &Path) -> Result<(), Error> {
        Ok(save(path, &self.0)?)
    }
}

/// A source that `start(seed, stream)` opens anew for each seed, as a command with `{seed}` is.
pub fn started_by(
    name: &str,
    start: impl Fn(u64, u64) -> Box<dyn Read + Send> + Send + Sync + 'static,
    has_streams: bool,
    input: &Input,
) -> Generator {
    Generator::of_outside(Outside::of_starter(Arc::new(start), has_streams, input)).named(name)
}

/// As [`Distribution::from_cdf`], where `tails` gives P(X <= x) and P(X > x) for many x at once.
///
/// # Errors
///
/// As that.
pub fn tabulated(
    name: &str,
    is_discrete: Option<bool>,
    support: Option<[f64; 2]>,
    tails: impl Fn(&[f64]) -> Vec<(f64, f64)>,
) -> Result<Distribution, Error> {
    let named = |places: &[f64]| tails(places).into_iter().map(|(below, above)| Tails { below, above }).collect();
    Ok(Distribution::from_tails(Outline { name, is_discrete, support }, &named)?)
}
