//! What the threads are to do for one generator at one checkpoint.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::part::Part;
use super::segment::Segment;
use crate::analysis::{Head, Profile};
use crate::cancel::Cancellation;
use crate::chain::timed;
use crate::error::Result;
use crate::run::event::{Event, Observer};
use crate::run::evidence::{Evidence, Measurement};
use crate::run::ledger::{Ledger, Yield};
use crate::run::opener::Opener;
use crate::run::plan::Plan;
use crate::run::replica::{Finished, Replica};
use crate::run::shard::Shard;
use crate::run::source_kind::SourceKind;
use crate::suite::Entry;

/// What all threads of a run share.
pub(in crate::run) struct Context<'r> {
    pub(in crate::run) plan: &'r Plan,
    pub(in crate::run) observe: Observer<'r>,
    began: Instant,
    /// It is cancelled if the journal fails.
    broken: Cancellation,
}

impl<'r> Context<'r> {
    pub(in crate::run) fn new(plan: &'r Plan, observe: Observer<'r>) -> Self {
        Self { plan, observe, began: Instant::now(), broken: Cancellation::default() }
    }

    /// Whether the run was cut short by something other than its own limits.
    pub(in crate::run) fn is_interrupted(&self) -> bool {
        self.plan.cancellation.is_cancelled() || self.broken.is_cancelled()
    }

    pub(in crate::run) fn must_stop(&self) -> bool {
        self.is_interrupted() || self.plan.stopping.max_time().is_some_and(|limit| self.began.elapsed() > limit)
    }

    pub(in crate::run) fn enter(&self, ledger: &mut Ledger, generator: usize, found: Yield) {
        // An interruption also ends the programs that feed us, which is no fault of theirs.
        if !(matches!(found, Yield::Problem(_)) && self.must_stop()) {
            ledger.enter(generator, found);
        }
        if ledger.journal_failure.is_some() {
            self.broken.cancel();
        }
    }

    pub(in crate::run) fn study(&self, generator: usize, head: &Head) -> Yield {
        let partitions: Vec<_> = self.plan.suite.entries.iter().map(Entry::partition).collect();
        Profile::new(&self.plan.generators[generator], head, &partitions)
            .map(Box::new)
            .map_or_else(Yield::Problem, Yield::Profile)
    }
}

pub(in crate::run) struct Assignment<'r> {
    pub(in crate::run) context: &'r Context<'r>,
    /// The generator's place in the plan.
    pub(in crate::run) generator: usize,
    pub(in crate::run) kind: SourceKind,
    /// The evidence as it stood before this checkpoint's work.
    pub(in crate::run) before: Evidence,
    /// The numbers past which no test goes.
    pub(in crate::run) reach: u64,
    /// The beginning of a source that has its streams in turn.
    pub(in crate::run) held: Option<Arc<Vec<u64>>>,
    /// The first numbers, if they are to be searched for a rule now.
    pub(in crate::run) to_study: Option<Head>,
    /// It is cancelled once the source has a problem.
    pub(in crate::run) given_up: Cancellation,
}

impl Assignment<'_> {
    pub(super) fn must_stop(&self) -> bool {
        self.context.must_stop() || self.given_up.is_cancelled()
    }

    pub(super) fn is_in_shard(&self, test: &Measurement, replica: u64) -> bool {
        let unit = test.unit(self.generator, replica);
        self.context.plan.shard.is_none_or(|shard| Shard::holding(unit, shard.count) == shard)
    }

    pub(super) fn is_to_do(&self, test: &Measurement, replica: u64) -> bool {
        test.lacks(replica) && self.is_in_shard(test, replica)
    }

    /// The numbers that its units take.
    pub(in crate::run) fn size(&self) -> u64 {
        let of_test = |test: &Measurement| {
            test.due.clone().filter(|&replica| self.is_to_do(test, replica)).count() as u64 * test.laid.size.length
        };
        self.before.tests.iter().map(of_test).sum()
    }

    pub(super) fn announce(&self, test: usize) {
        let Context { plan, observe, .. } = self.context;
        observe(Event::Testing { generator: plan.generators[self.generator].name(), test: &plan.suite.entries[test] });
    }

    /// Runs one replica by `run`, unless the work has been stopped meanwhile.
    pub(super) fn perform(
        &self,
        test: &Measurement,
        index: u64,
        run: impl FnOnce(Replica) -> Result<Finished>,
    ) -> Done {
        Done::of(self, || {
            if self.context.must_stop() {
                return Vec::new();
            }
            let plan = self.context.plan;
            let source = Opener {
                generator: &plan.generators[self.generator],
                kind: self.kind,
                held: self.held.as_ref(),
                run_seed: plan.seed,
                kernels: plan.kernels,
                cancellation: &plan.cancellation,
                seeds_as_given: true,
            };
            let unit = test.unit(self.generator, index);
            self.announce(unit.test);
            let began = Instant::now();
            let result = run(Replica { unit, entry: &plan.suite.entries[unit.test], words: test.laid.words, source });
            (self.context.observe)(Event::Finished(unit.length));
            vec![
                Yield::Busy { test: unit.test, time: began.elapsed() },
                result.map_or_else(Yield::Problem, Yield::Unit),
            ]
        })
    }
}

/// What a task returns.
pub(super) struct Done {
    pub(super) generator: usize,
    pub(super) yields: Vec<Yield>,
    /// The longest chain of work that ends with this task.
    pub(super) chain: Duration,
    pub(super) lent: Option<Lent>,
}

/// What a task had from the shared stream, and gives back.
pub(super) enum Lent {
    Part(Box<Part>),
    /// It has been filled from its `start` on.
    Segment(Segment),
}

impl Done {
    pub(super) fn of(assignment: &Assignment, work: impl FnOnce() -> Vec<Yield>) -> Self {
        let (yields, timing) = timed(work);
        Self { generator: assignment.generator, yields, chain: timing.chain, lent: None }
    }

    pub(super) fn with_part(assignment: &Assignment, part: Box<Part>, time: Duration) -> Self {
        let yields = vec![Yield::Busy { test: part.test, time }];
        Self { generator: assignment.generator, yields, chain: part.chain, lent: Some(Lent::Part(part)) }
    }

    pub(super) fn with_segment(assignment: &Assignment, segment: Segment) -> Self {
        Self {
            generator: assignment.generator,
            yields: Vec::new(),
            chain: segment.ready,
            lent: Some(Lent::Segment(segment)),
        }
    }

    /// The same, for a task that could not begin before `start`.
    pub(super) fn after(self, start: Duration) -> Self {
        Self { chain: start + self.chain, ..self }
    }
}
