//! What the threads of a run share.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Instant;

use crate::error::{Error, Result};
use crate::generator::Generator;
use crate::run::event::{Event, Observer};
use crate::run::evidence::{Evidence, Measurement};
use crate::run::family::Opener;
use crate::run::job::Run;
use crate::run::journal::file::Journal;
use crate::run::journal::record::Record;
use crate::run::replica::{Finished, Replica, Unit};
use crate::run::shard::Shard;

pub(in crate::run) struct Work<'r> {
    pub(in crate::run) run: &'r Run,
    pub(in crate::run) observe: Observer<'r>,
    pub(in crate::run) journal: Option<Journal>,
    began: Instant,
    /// Why the journal takes no more records. That ends the run.
    journal_failure: Mutex<Option<Error>>,
}

/// A generator and its evidence, as the threads see them.
pub(in crate::run) struct Tested {
    /// Its place in the plan.
    pub(in crate::run) place: usize,
    pub(in crate::run) generator: Generator,
    /// The beginning of a source that has its streams in turn.
    pub(in crate::run) held: Option<Arc<Vec<u64>>>,
    evidence: Mutex<Evidence>,
}

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Tested {
    pub(in crate::run) fn new(place: usize, generator: Generator) -> Self {
        Self { place, generator, held: None, evidence: Mutex::default() }
    }

    pub(in crate::run) fn evidence(&self) -> MutexGuard<'_, Evidence> {
        locked(&self.evidence)
    }
}

impl<'r> Work<'r> {
    pub(in crate::run) fn new(run: &'r Run, journal: Option<Journal>, observe: Observer<'r>) -> Self {
        Self { run, observe, journal, began: Instant::now(), journal_failure: Mutex::default() }
    }

    pub(in crate::run) fn journal_failure(&self) -> Option<Error> {
        locked(&self.journal_failure).clone()
    }

    /// Whether the run was cut short by something other than its own limits.
    pub(in crate::run) fn is_interrupted(&self) -> bool {
        self.run.cancellation.is_cancelled() || self.journal_failure().is_some()
    }

    pub(in crate::run) fn must_stop(&self) -> bool {
        let time_limit = self.run.stopping.limits().and_then(|limits| limits.max_time);
        self.is_interrupted() || time_limit.is_some_and(|limit| self.began.elapsed() > limit)
    }

    pub(in crate::run) fn is_doubling(&self) -> bool {
        self.run.stopping.limits().is_some()
    }

    pub(in crate::run) fn is_in_shard(&self, unit: Unit) -> bool {
        self.run.settings.shard.is_none_or(|shard| Shard::of(unit, shard.count) == shard)
    }

    /// Whether a test's replicas are cut from the source's one stream.
    pub(super) fn is_sequential(&self, tested: &Tested, test: usize) -> bool {
        tested.generator.outside().is_some() && self.run.suite.entries[test].across().is_none()
    }

    /// A replica, if it is still to do and ours to do. A scan of the one stream has none.
    pub(super) fn replica<'w>(
        &'w self,
        tested: &'w Tested,
        evidence: &Evidence,
        of: &Measurement,
        index: u64,
    ) -> Option<Replica<'w>> {
        let entry = &self.run.suite.entries[of.test];
        let unit = of.unit(tested.place, index);
        let source = Opener {
            generator: &tested.generator,
            traits: evidence.traits?,
            held: tested.held.as_ref(),
            run_seed: self.run.seed,
            path: self.run.path,
            cancellation: &self.run.cancellation,
            seeds_as_given: entry.spec.interleaving(1).is_none() || evidence.traits?.interleaves_seeds_as_given,
        };
        let is_due = !entry.is_unbroken() && of.lacks(index) && self.is_in_shard(unit);
        is_due.then_some(Replica { unit, entry, reading: of.reading, source })
    }

    /// Does some work of a test, with news of it and its time in the evidence.
    pub(super) fn timed<R>(&self, tested: &Tested, test: usize, work: impl FnOnce() -> R) -> R {
        (self.observe)(Event::Testing { generator: tested.generator.name(), test: &self.run.suite.entries[test] });
        let began = Instant::now();
        let result = work();
        tested.evidence().test_mut(test).into_iter().for_each(|of| of.busy += began.elapsed());
        result
    }

    /// Runs one replica, and keeps its tally or its problem.
    pub(super) fn perform(&self, tested: &Tested, unit: Unit, sample: impl FnOnce() -> Result<Finished>) {
        match self.timed(tested, unit.test, sample) {
            Ok(finished) => self.keep(tested, finished),
            Err(problem) => self.give_up(tested, problem),
        }
        (self.observe)(Event::Finished(unit.length));
    }

    pub(super) fn keep(&self, tested: &Tested, finished: Finished) {
        tested.evidence().add(&finished);
        self.record(&Record::Unit(finished));
    }

    pub(in crate::run) fn record(&self, record: &Record) {
        if let Some(Err(failure)) = self.journal.as_ref().map(|journal| journal.append(record)) {
            *locked(&self.journal_failure) = Some(failure);
        }
    }

    pub(in crate::run) fn give_up(&self, tested: &Tested, problem: Error) {
        // An interruption also ends the programs that feed us, which is no fault of theirs.
        if !self.must_stop() {
            tested.evidence().problem.get_or_insert(problem);
        }
    }
}
