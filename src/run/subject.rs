//! One generator in a run: its source, and its verdict so far.

use std::sync::Arc;

use super::event::Event;
use super::evidence::Evidence;
use super::journal::record::StoredSource;
use super::judgement::{Judgement, Remark, Verdict};
use super::layout::{Feed, Layout};
use super::ledger::{Ledger, Yield};
use super::plan::{Mode, Plan};
use super::problem::Problem;
use super::scale::too_short;
use super::schedule::{Assignment, Context, OneStream, SharedStream};
use super::sizing::{Sizing, numbers_to_hold};
use super::source_kind::SourceKind;
use super::stopping::{Checkpoint, Extent, Stopping};
use super::verdict::judge;
use crate::analysis::{FINGERPRINTED, Head, Profile};
use crate::cancel::Cancellation;
use crate::error::Result;
use crate::input::Reader;

/// Starting a program for each seed costs as much as the other tests of this many numbers, so it waits for them.
const PREFIX_OF_PROGRAM_STARTS: u64 = 1 << 22;
/// The fewest numbers that tests are fitted to.
const FEWEST_FITTED: u64 = 1000;

pub(super) struct Subject {
    /// Its place in the plan.
    pub(super) place: usize,
    /// Missing if it could not be opened, and once the verdict is final.
    pub(super) source: Option<OpenSource>,
    /// At the last checkpoint.
    pub(super) judgement: Option<Judgement>,
    pub(super) is_decided: bool,
}

pub(super) struct OpenSource {
    kind: SourceKind,
    pub(super) stream: SharedStream,
    /// The beginning of a source that has its streams in turn.
    held: Option<Arc<Vec<u64>>>,
    /// The first numbers, until they have been searched for a rule.
    unstudied: Option<Head>,
    /// Whether that search is due at the first checkpoint, however early that is.
    has_rule_at_hand: bool,
    /// The scale that the tests were last laid out for.
    scale: Option<f64>,
}

impl OpenSource {
    /// `stored` is what a journal knows of the generator.
    fn new(plan: &Plan, place: usize, stored: Option<StoredSource>) -> Result<(Self, Profile)> {
        let generator = &plan.generators[place];
        let is_to_study = plan.studies && stored.is_none();
        let count = if is_to_study { Head::wanted(generator) } else { FINGERPRINTED };
        let to_hold = generator.streams_in_turn().map(|_| numbers_to_hold(&plan.suite, plan.scale));
        let to_read = count.max(to_hold.unwrap_or(0));
        let (mut head, reader) = Head::read(generator, plan.seed, to_read, plan.kernels)?;
        let mut kind = SourceKind::new(generator, head.range, plan.seed_bits);
        kind.draws = reader.as_ref().map_or(kind.draws, Reader::draws);
        kind.units = reader.as_ref().map_or(kind.units, Reader::units);
        let mut profile = Profile::default();
        if let Some(stored) = stored {
            let shared = kind.shared_with(stored.kind).filter(|_| head.fingerprint() == stored.profile.fingerprint);
            kind = shared.ok_or(Problem::SourceChanged)?;
            profile = stored.profile;
        }
        let mut held = None;
        let stream = match reader {
            Some(mut reader) => {
                if !plan.suite.entries.iter().any(|entry| entry.reads_draws(kind.drawn())) {
                    reader.forget_floats();
                }
                let all = Arc::new(std::mem::take(&mut head.numbers));
                head.numbers = all[..all.len().min(count)].to_vec();
                held = to_hold.map(|_| all.clone());
                let is_whole_stream = all.len() < to_read;
                OneStream::outside(reader, all, is_whole_stream)
            }
            None => OneStream::seeded(generator.in_process()?, plan.seed, plan.kernels),
        };
        if is_to_study {
            head.check_rule_of(generator)?;
            profile = Profile::at_a_glance(&head);
        }
        let has_rule_at_hand = plan.stopping == Stopping::FirstFailure && head.has_rule_at_hand(generator);
        let unstudied = is_to_study.then_some(head);
        Ok((Self { kind, stream: SharedStream::new(stream), held, unstudied, has_rule_at_hand, scale: None }, profile))
    }
}

impl Subject {
    pub(super) fn open(context: &Context, ledger: &mut Ledger, place: usize, stored: Option<StoredSource>) -> Self {
        let mut subject = Self { place, source: None, judgement: None, is_decided: false };
        if context.is_interrupted() {
            return subject;
        }
        match OpenSource::new(context.plan, place, stored) {
            Ok((mut source, profile)) => {
                ledger.evidence[place].kind = Some(source.kind);
                ledger.evidence[place].profile = Some(profile);
                // A journal takes no unit before it knows the source, and many searches at once would hold much memory.
                let studies_first = ledger.has_journal() || context.plan.opened_together() > 1;
                if let Some(head) = source.unstudied.take_if(|_| studies_first) {
                    context.enter(ledger, place, context.study(place, &head));
                }
                subject.source = Some(source);
            }
            Err(problem) => context.enter(ledger, place, Yield::Problem(problem)),
        }
        subject
    }

    /// Sizes the tests for a checkpoint, and tells them how far to go.
    pub(super) fn prepare(&mut self, plan: &Plan, evidence: &mut Evidence, checkpoint: Checkpoint) -> Result<()> {
        let Some(source) = &mut self.source else { return Ok(()) };
        let length = source.stream.stated_length();
        if source.scale.replace(checkpoint.scale) != Some(checkpoint.scale) {
            let sizing = match plan.criteria.mode {
                Mode::Check => Sizing::fitted(&plan.suite, checkpoint.scale, length),
                Mode::Run | Mode::Gate => Sizing::Scaled(checkpoint.scale),
            };
            evidence.lay_out(&plan.suite, Layout::new(&plan.suite, source.kind, sizing)?);
            if plan.stopping.is_doubling() {
                evidence.stretch_scans();
            }
        }
        for test in &mut evidence.tests {
            let starts_programs = source.kind.outside && matches!(test.laid.feed, Feed::Own(_));
            let must_wait = (starts_programs && checkpoint.reach() < PREFIX_OF_PROGRAM_STARTS)
                || test.laid.feed.waits(plan.criteria.mode, checkpoint.reach());
            test.reach(if must_wait { 0 } else { checkpoint.reach() });
        }
        // Only a gate has a use for a part of the suite: it may prove a flaw.
        if let Some(length) = length.filter(|&length| length < evidence.stretch.end && plan.criteria.mode == Mode::Run)
        {
            evidence.problem.get_or_insert(too_short(&plan.suite, length, evidence.stretch.end).into());
        }
        Ok(())
    }

    /// The work of a checkpoint, unless the source is closed.
    pub(super) fn assignment<'r>(
        &mut self,
        context: &'r Context<'r>,
        evidence: &Evidence,
        checkpoint: Checkpoint,
    ) -> Option<(Assignment<'r>, &mut SharedStream)> {
        let source = self.source.as_mut()?;
        let given_up = Cancellation::default();
        if evidence.problem.is_some() {
            given_up.cancel();
        }
        let assignment = Assignment {
            context,
            generator: self.place,
            kind: source.kind,
            before: evidence.clone(),
            reach: checkpoint.reach(),
            held: source.held.clone(),
            to_study: source.unstudied.take_if(|_| source.has_rule_at_hand || checkpoint.needs_rule()),
            given_up,
        };
        Some((assignment, &mut source.stream))
    }

    /// Notes what the end of the stream means for the tests.
    pub(super) fn note_end_of_stream(&self, plan: &Plan, evidence: &mut Evidence) {
        let Some(OpenSource { stream, kind, .. }) = self.source.as_ref().filter(|_| evidence.problem.is_none()) else {
            return;
        };
        let length = stream.position();
        match (stream.has_ended(), plan.criteria.mode) {
            (true, Mode::Check) if length < FEWEST_FITTED => {
                evidence.problem = Some(Problem::TooFewToCheck { length, fewest: FEWEST_FITTED }.into());
            }
            (true, Mode::Check) if evidence.remarks.contains(&Remark::Fitted(length)) => {}
            (true, Mode::Check) => {
                let on_stream = evidence.tests.iter_mut().filter(|test| !matches!(test.laid.feed, Feed::Own(_)));
                on_stream.for_each(|test| test.end_here());
                evidence.remarks.push(Remark::Fitted(length));
            }
            (true, _) => evidence.problem = Some(too_short(&plan.suite, length, evidence.stretch.end).into()),
            (false, Mode::Check)
                if length == evidence.stretch.end && kind.outside && stream.stated_length().is_none() =>
            {
                evidence.remarks.push(Remark::StreamGoesOn);
            }
            (false, _) => {}
        }
    }

    pub(super) fn judge(&mut self, context: &Context, evidence: &mut Evidence, checkpoint: Checkpoint) -> Result<()> {
        let plan = context.plan;
        let is_complete = evidence.is_complete();
        let is_readable = evidence.problem.as_ref().is_none_or(|problem| problem.is_incomplete);
        match (&mut self.judgement, checkpoint.extent) {
            (Some(last), Extent::Doubling(_)) if !is_complete && is_readable => {
                last.keep_after_cut_doubling(evidence.problem.take().is_some(), context.is_interrupted());
            }
            (judgement, extent) => {
                let name = plan.generators[self.place].name();
                let judged = judgement.insert(judge(name, evidence, &plan.suite, plan.criteria, checkpoint)?);
                judged.remarks.extend(plan.is_from_journal.then_some(Remark::StoredPlan));
                if is_complete && matches!(extent, Extent::Doubling(_)) {
                    (context.observe)(Event::Doubled(judged));
                }
            }
        }
        let has_failed = self.judgement.as_ref().is_some_and(|last| last.verdict == Verdict::Fail);
        let can_go_on = match checkpoint.extent {
            Extent::Prefix(_) => !context.must_stop(),
            Extent::Doubling(_) => is_complete,
            Extent::Whole => false,
        };
        self.is_decided = has_failed || !can_go_on;
        if self.is_decided {
            self.source = None;
        }
        Ok(())
    }
}
