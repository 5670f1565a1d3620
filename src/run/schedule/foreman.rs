//! The thread that hands out tasks, reads the stream and keeps the ledger.

use std::time::{Duration, Instant};

use super::assignment::{Assignment, Context, Done, Lent};
use super::crew::{Crew, Help};
use crate::run::ledger::{Ledger, Yield};

pub(super) struct Foreman<'s, 't> {
    pub(super) crew: Crew<'s, 't, Done>,
    context: &'t Context<'t>,
    ledger: &'s mut Ledger,
    assignments: &'t [Assignment<'t>],
    pub(super) returned: Vec<Lent>,
    /// The time of its own work, which no other thread can take over.
    pub(super) clock: Duration,
    longest_of_tasks: Duration,
}

impl<'s, 't> Foreman<'s, 't> {
    pub(super) fn new(
        crew: Crew<'s, 't, Done>,
        context: &'t Context<'t>,
        ledger: &'s mut Ledger,
        assignments: &'t [Assignment<'t>],
    ) -> Self {
        let [clock, longest_of_tasks] = [Duration::ZERO; 2];
        Self { crew, context, ledger, assignments, returned: Vec::new(), clock, longest_of_tasks }
    }

    pub(super) fn enter(&mut self, generator: usize, found: Yield) {
        if let Yield::Problem(_) = found {
            self.assignments.iter().filter(|its| its.generator == generator).for_each(|its| its.given_up.cancel());
        }
        self.context.enter(self.ledger, generator, found);
    }

    fn take(&mut self, done: Done) {
        let began = Instant::now();
        done.yields.into_iter().for_each(|found| self.enter(done.generator, found));
        self.returned.extend(done.lent);
        self.longest_of_tasks = self.longest_of_tasks.max(done.chain);
        self.clock += began.elapsed();
    }

    pub(super) fn on_own_time<R>(&mut self, work: impl FnOnce() -> R) -> R {
        let began = Instant::now();
        let result = work();
        self.clock += began.elapsed();
        result
    }

    /// Takes the results that are there.
    pub(super) fn collect(&mut self) {
        while let Some(done) = self.crew.poll() {
            self.take(done);
        }
    }

    /// Takes the next result. `None` if there is none to wait for.
    pub(super) fn wait(&mut self, help: Help) -> Option<()> {
        self.crew.wait(help).map(|done| self.take(done))
    }

    /// Sees all tasks done, and returns the longest chain of work.
    pub(super) fn finish(mut self) -> Duration {
        while self.wait(Help::WithAnything).is_some() {}
        self.clock.max(self.longest_of_tasks)
    }
}
