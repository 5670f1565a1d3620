//! The one owner of a run's evidence and of its journal. The schedules hand it what they find.

use std::time::Duration;

use super::evidence::Evidence;
use super::journal::file::Journal;
use super::journal::record::{Record, StoredSource};
use super::replica::Finished;
use crate::analysis::Profile;
use crate::battery::Tally;
use crate::error::{Fault, Result};

/// What some work on one generator gave.
pub(super) enum Yield {
    Unit(Finished),
    /// The tally of a scan that has not come to its end.
    Beginning {
        test: usize,
        numbers: u64,
        tally: Tally,
    },
    /// The time that a test has taken since it last said.
    Busy {
        test: usize,
        time: Duration,
    },
    Profile(Box<Profile>),
    /// The source cannot be read any further.
    Problem(Fault),
}

pub(super) struct Ledger {
    /// For each generator of the plan.
    pub(super) evidence: Vec<Evidence>,
    journal: Option<Journal>,
    /// Why the journal takes no more records. That ends the run.
    pub(super) journal_failure: Option<Fault>,
}

impl Ledger {
    pub(super) fn new(generators: usize, journal: Option<Journal>) -> Self {
        Self { evidence: vec![Evidence::default(); generators], journal, journal_failure: None }
    }

    pub(super) fn has_journal(&self) -> bool {
        self.journal.is_some()
    }

    pub(super) fn enter(&mut self, generator: usize, found: Yield) {
        let evidence = &mut self.evidence[generator];
        match found {
            Yield::Unit(finished) => {
                evidence.add(&finished);
                self.record(&Record::Unit(finished));
            }
            Yield::Beginning { test, numbers, tally } => {
                if let Some(scan) = evidence.test_mut(test) {
                    scan.numbers = numbers;
                    scan.tally = tally;
                }
            }
            Yield::Busy { test, time } => evidence.test_mut(test).into_iter().for_each(|test| test.busy += time),
            Yield::Profile(profile) => {
                evidence.profile = Some((*profile).clone());
                if let Some(kind) = evidence.kind {
                    self.record(&Record::Source(Box::new(StoredSource { generator, kind, profile: *profile })));
                }
            }
            Yield::Problem(problem) => drop(evidence.problem.get_or_insert(problem)),
        }
    }

    fn record(&mut self, record: &Record) {
        if let Some(Err(failure)) = self.journal.as_ref().map(|journal| journal.append(record)) {
            self.journal_failure = Some(failure);
        }
    }

    /// Merges the units of the journal that are due for the generators at `places`, which are in rising order.
    pub(super) fn recall(&mut self, places: &[usize]) -> Result<()> {
        let Some(journal) = &self.journal else { return Ok(()) };
        journal.replay(|record| match record {
            Record::Unit(finished) if places.binary_search(&finished.unit.generator).is_ok() => {
                self.evidence[finished.unit.generator].add(&finished);
            }
            _ => {}
        })
    }

    pub(super) fn sync(&self) -> Result<()> {
        self.journal.as_ref().map_or(Ok(()), Journal::sync)
    }
}
