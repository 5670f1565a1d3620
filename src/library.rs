//! The calls of the public library that join a run to its report.

use std::sync::atomic::{AtomicU64, Ordering};

use crate::error::{Error, Result};
use crate::front::{Front, Keywords};
use crate::report::Report;
use crate::run::{Event, Observer, Run};

/// How far a run has come.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// The share of the planned work that is done, from 0 to 1.
    pub share: f64,
    /// The generator that a thread has just taken up.
    pub generator: String,
    /// Its test.
    pub test: String,
}

impl Run {
    /// Does the work. A generator that fails is a verdict in the report; a source that cannot be read is an error.
    ///
    /// ```
    /// # use prng_bench::{Generator, Run, Suite};
    /// let run = Run::new(Suite::load("quick")?, [Generator::parse("randu")?]).only(&["n-block"])?;
    /// println!("{}", run.run()?);
    /// # Ok::<(), prng_bench::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a source cannot be read or is not what was declared, or if the settings ask for what no test can do.
    pub fn run(&self) -> Result<Report, Error> {
        Ok(self.report(&|_| {}, &Keywords)?)
    }

    /// As [`Self::run`], and calls `show` from any of the run's threads whenever one takes up some work.
    ///
    /// ```no_run
    /// # use prng_bench::{Generator, Run};
    /// let report = Run::gate(Generator::parse("pcg64")?)?.run_with_progress(|progress| eprintln!("{progress:?}"))?;
    /// # Ok::<(), prng_bench::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`Self::run`].
    pub fn run_with_progress(&self, show: impl Fn(Progress) + Sync) -> Result<Report, Error> {
        let planned = AtomicU64::new(0);
        let done = AtomicU64::new(0);
        let observe = |event: Event| match event {
            Event::Planned(work) => {
                planned.store(work, Ordering::Relaxed);
                done.store(0, Ordering::Relaxed);
            }
            Event::Finished(work) => drop(done.fetch_add(work, Ordering::Relaxed)),
            Event::Testing { generator, test } => {
                let share = done.load(Ordering::Relaxed) as f64 / planned.load(Ordering::Relaxed).max(1) as f64;
                show(Progress { share: share.min(1.0), generator: generator.into(), test: test.label() });
            }
            Event::Doubled(_) => {}
        };
        Ok(self.report(&observe, &Keywords)?)
    }

    pub(crate) fn report(&self, observe: Observer, front: &dyn Front) -> Result<Report> {
        let conclusion = self.conclude(observe)?;
        match &conclusion.problem {
            Some(problem) if !self.cancellation.is_cancelled() => Err(problem.clone()),
            _ => Ok(Report::new(&conclusion, front)),
        }
    }
}
