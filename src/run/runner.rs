//! The run loop.

use std::time::Duration;

use super::builder::Run;
use super::event::{Event, Observer};
use super::journal::resume::{Resumed, resume};
use super::judgement::{Cause, Judgement, Verdict};
use super::ledger::Ledger;
use super::plan::{Criteria, Plan};
use super::problem::{Problem, Unread};
use super::schedule::{self, Assignment, Context};
use super::stopping::Checkpoint;
use super::subject::Subject;
use crate::battery::Tally;
use crate::chain::timed;
use crate::error::{Fault, Result};
use crate::invocation::Invocation;

/// What a run found, and what kept it from being complete.
pub(crate) struct Conclusion {
    pub(crate) suite: String,
    pub(crate) seed: u64,
    pub(crate) scale: f64,
    pub(crate) criteria: Criteria,
    pub(crate) invocation: Option<Invocation>,
    /// One for each generator.
    pub(crate) judgements: Vec<Judgement>,
    pub(crate) problem: Option<Fault>,
    pub(crate) host: Host,
}

/// Facts that may differ between two runs of one plan.
#[derive(Clone, Copy, Default)]
pub(crate) struct Host {
    pub(crate) elapsed: Duration,
    /// The longest chain of work that no number of cores can shorten.
    pub(crate) serial: Duration,
    pub(crate) threads: usize,
    pub(crate) vector_kernels: bool,
}

impl Run {
    /// Does the work until it is done or cancelled. What was computed is in the conclusion, whatever the problem.
    pub(crate) fn conclude(&self, observe: Observer) -> Result<Conclusion> {
        self.pool()?.install(|| self.conclude_here(observe))
    }

    /// The same on the threads of the caller's pool.
    pub(crate) fn conclude_here(&self, observe: Observer) -> Result<Conclusion> {
        let (conclusion, timing) = timed(|| carry_out(resume(self.plan()?, self.journal.as_deref())?, observe));
        let threads = rayon::current_num_threads();
        let host =
            Host { elapsed: timing.elapsed, serial: timing.chain, threads, vector_kernels: self.kernels.has_avx2() };
        Ok(Conclusion { host, ..conclusion? })
    }

    /// The merged tally of the first test on each generator, for experiments that need more than its statistics.
    pub(crate) fn tallies(&self, observe: Observer) -> Result<Vec<Tally>> {
        let Conclusion { judgements, problem, .. } = self.conclude(observe)?;
        let first_tests = judgements.into_iter().filter_map(|judgement| judgement.tests.into_iter().next());
        problem.map_or(Ok(first_tests.map(|test| test.tally).collect()), Err)
    }
}

fn carry_out(Resumed { plan, journal, mut sources }: Resumed, observe: Observer) -> Result<Conclusion> {
    let context = Context::new(&plan, observe);
    let mut ledger = Ledger::new(plan.generators.len(), journal);
    let mut judgements = Vec::new();
    for places in Vec::from_iter(0..plan.generators.len()).chunks(plan.opened_together()) {
        let open = |&place: &usize| Subject::open(&context, &mut ledger, place, sources.remove(&place));
        let mut subjects: Vec<Subject> = places.iter().map(open).collect();
        follow_checkpoints(&context, &mut ledger, &mut subjects)?;
        judgements.extend(subjects.into_iter().filter_map(|subject| subject.judgement));
    }
    let synced = ledger.sync();
    let problem = ledger.journal_failure.clone().or_else(|| problem(&plan, ledger.has_journal(), &judgements));
    let Plan { suite, seed, scale, criteria, invocation, .. } = plan;
    let problem = problem.or(synced.err());
    Ok(Conclusion { suite: suite.name, seed, scale, criteria, invocation, judgements, problem, host: Host::default() })
}

fn follow_checkpoints(context: &Context, ledger: &mut Ledger, subjects: &mut [Subject]) -> Result<()> {
    let plan = context.plan;
    for (look, checkpoint) in plan.stopping.checkpoints(plan.scale, plan.suite.most_numbers()).into_iter().enumerate() {
        let mut undecided: Vec<&mut Subject> = subjects.iter_mut().filter(|subject| !subject.is_decided).collect();
        if undecided.is_empty() {
            break;
        }
        let prepare =
            |subject: &mut &mut Subject| subject.prepare(plan, &mut ledger.evidence[subject.place], checkpoint);
        match undecided.iter_mut().try_for_each(prepare) {
            // A doubling run that outgrows a limit of size ends with the look before.
            Err(_) if look > 0 => break,
            prepared => prepared?,
        }
        reach(context, ledger, &mut undecided, checkpoint)?;
    }
    Ok(())
}

/// Does the work of one checkpoint, and judges it.
fn reach(context: &Context, ledger: &mut Ledger, subjects: &mut [&mut Subject], checkpoint: Checkpoint) -> Result<()> {
    ledger.recall(&Vec::from_iter(subjects.iter().map(|subject| subject.place)))?;
    let assigned = subjects.iter_mut().filter_map(|subject| {
        let evidence = &ledger.evidence[subject.place];
        subject.assignment(context, evidence, checkpoint)
    });
    let (assignments, streams): (Vec<Assignment>, Vec<_>) = assigned.unzip();
    (context.observe)(Event::Planned(assignments.iter().map(Assignment::size).sum()));
    schedule::read_streams(context, ledger, &assignments, streams);
    if !context.must_stop() {
        subjects
            .iter()
            .for_each(|subject| subject.note_end_of_stream(context.plan, &mut ledger.evidence[subject.place]));
    }
    schedule::start_programs(context, ledger, &assignments);
    subjects.iter_mut().try_for_each(|subject| subject.judge(context, &mut ledger.evidence[subject.place], checkpoint))
}

/// Why some generator has no verdict, if that is an error.
fn problem(plan: &Plan, has_journal: bool, judgements: &[Judgement]) -> Option<Fault> {
    let unfinished = judgements.iter().find(|judgement| judgement.verdict == Verdict::Incomplete)?;
    let of_source = |judgement: &Judgement| Some(judgement.source_problem()?.clone().at(judgement.name.clone()));
    let unread: Vec<Fault> = judgements.iter().filter_map(of_source).collect();
    Some(match &unfinished.causes[..] {
        _ if !unread.is_empty() => Unread(unread).into(),
        _ if plan.cancellation.is_cancelled() && has_journal => Problem::InterruptedWithJournal.into(),
        _ if plan.cancellation.is_cancelled() => Problem::Interrupted.into(),
        _ if plan.shard.is_some() => return None,
        [Cause::NothingMeasured(test)] => {
            Problem::NothingMeasured { generator: unfinished.name.clone(), test: test.clone() }.into()
        }
        _ => Problem::OutOfTime.into(),
    })
}
