//! One generator in a run: its source, its evidence and its verdict.

use std::sync::Arc;

use super::event::Event;
use super::journal::record::{Record, StoredSource};
use super::judgement::{Judgement, Remark, Verdict};
use super::problem::Problem;
use super::schedule::OneStream;
use super::schedule::sequential::Sequential;
use super::schedule::work::{Tested, Work};
use super::sizing::{Sizing, numbers_to_hold};
use super::stopping::{Checkpoint, Extent, Stopping};
use super::traits::Traits;
use super::verdict::judge;
use crate::analysis::{FINGERPRINTED, Head, Profile};
use crate::error::{Error, Result};
use crate::input::Reader;
use crate::suite::Entry;

/// Starting a program for each seed costs as much as the other tests of this many numbers, so it waits for them.
const PREFIX_OF_PROGRAM_STARTS: u64 = 1 << 22;

pub(super) struct Subject {
    pub(super) tested: Tested,
    /// Missing if the source could not be opened, and once the verdict is final.
    sequential: Option<Sequential>,
    /// The first numbers, until they have been searched for a rule.
    unstudied: Option<Head>,
    /// The scale that the tests were last sized for.
    scale: Option<f64>,
    /// At the last checkpoint.
    pub(super) judgement: Option<Judgement>,
    pub(super) is_decided: bool,
}

impl Subject {
    /// Opens the generator at `place` in the run. `stored` is what a journal knows of it.
    pub(super) fn open(work: &Work, place: usize, stored: Option<StoredSource>) -> Self {
        let mut subject = Self {
            tested: Tested::new(place, work.run.generators[place].until(&work.run.cancellation)),
            sequential: None,
            unstudied: None,
            scale: None,
            judgement: None,
            is_decided: false,
        };
        if !work.is_interrupted()
            && let Err(problem) = subject.open_source(work, stored)
        {
            work.give_up(&subject.tested, problem);
        }
        subject
    }

    fn open_source(&mut self, work: &Work, stored: Option<StoredSource>) -> Result<()> {
        let generator = &self.tested.generator;
        let is_to_study = work.run.studies && stored.is_none();
        let count = if is_to_study { Head::wanted(generator) } else { FINGERPRINTED };
        let to_hold = generator.streams_in_turn().map(|_| numbers_to_hold(&work.run.suite, work.run.settings.scale));
        let to_read = count.max(to_hold.unwrap_or(0));
        let (mut head, reader) = Head::read(generator, work.run.seed, to_read)?;
        let mut traits = Traits::of(generator, head.range, work.run.seed_bits);
        traits.draws = reader.as_ref().map_or(traits.draws, Reader::draws);
        let mut profile = Profile::default();
        if let Some(stored) = stored {
            let shared = traits.shared_with(stored.traits).filter(|_| head.fingerprint() == stored.profile.fingerprint);
            traits = shared.ok_or(Problem::SourceChanged)?;
            profile = stored.profile;
        }
        let stream = match reader {
            Some(mut reader) => {
                if !work.run.suite.entries.iter().any(|entry| entry.reads_draws(traits.draws)) {
                    reader.forget_floats();
                }
                let all = Arc::new(std::mem::take(&mut head.numbers));
                head.numbers = all[..all.len().min(count)].to_vec();
                self.tested.held = to_hold.map(|_| all.clone());
                let is_whole_stream = all.len() < to_read;
                OneStream::outside(reader, all, is_whole_stream)
            }
            None => OneStream::seeded(generator.in_process()?, work.run.seed, work.run.path),
        };
        // A journal takes no unit before it knows the source, and a rule that is at hand may decide the verdict.
        let studies_first =
            work.run.stopping != Stopping::FirstFailure || work.journal.is_some() || head.has_rule_at_hand(generator);
        if is_to_study {
            profile = Profile::at_a_glance(&head);
            self.unstudied = Some(head);
        }
        self.tested.evidence().profile = Some(profile);
        if studies_first {
            self.study(work, traits)?;
        }
        self.tested.evidence().traits = Some(traits);
        self.sequential = Some(Sequential::new(stream));
        Ok(())
    }

    /// Searches for the rule and takes its entropies, unless that is done.
    fn study(&mut self, work: &Work, traits: Traits) -> Result<()> {
        let Some(head) = self.unstudied.take() else { return Ok(()) };
        let partitions: Vec<_> = work.run.suite.entries.iter().map(Entry::partition).collect();
        let profile = Profile::new(&self.tested.generator, &head, &partitions)?;
        self.tested.evidence().profile = Some(profile.clone());
        work.record(&Record::Source(Box::new(StoredSource { generator: self.tested.place, traits, profile })));
        Ok(())
    }

    /// Sizes the tests for a checkpoint, and tells them how far to go.
    pub(super) fn prepare(&mut self, work: &Work, checkpoint: Checkpoint) -> Result<()> {
        let (Some(sequential), Some(traits)) = (&mut self.sequential, self.tested.evidence().traits) else {
            return Ok(());
        };
        if self.scale.replace(checkpoint.scale) != Some(checkpoint.scale) {
            let sizing = match work.run.fits_stream {
                true => Sizing::fitted(&work.run.suite, checkpoint.scale, sequential.stream.length()),
                false => Sizing::Scaled(checkpoint.scale),
            };
            self.tested.evidence().resize(&work.run.suite, sizing)?;
            sequential.lay_out(work, &self.tested);
        }
        for of in &mut self.tested.evidence().tests {
            let starts_programs = traits.outside && work.run.suite.entries[of.test].across().is_some();
            let must_wait = starts_programs && checkpoint.reach() < PREFIX_OF_PROGRAM_STARTS;
            of.reach(if must_wait { 0 } else { checkpoint.reach() });
        }
        if checkpoint.needs_rule()
            && let Err(problem) = self.study(work, traits)
        {
            work.give_up(&self.tested, problem);
        }
        Ok(())
    }

    /// The numbers that its missing units take.
    pub(super) fn work_ahead(&self, work: &Work) -> u64 {
        let evidence = self.tested.evidence();
        let units = evidence.missing(self.tested.place).filter(|&unit| work.is_in_shard(unit));
        if evidence.problem.is_some() { 0 } else { units.map(|unit| unit.length).sum() }
    }

    /// Runs the tests that share the source's one stream.
    pub(super) fn read_stream(&mut self, work: &Work, checkpoint: Checkpoint) {
        let Some(sequential) = self.sequential.as_mut().filter(|_| self.tested.evidence().problem.is_none()) else {
            return;
        };
        if let Err(problem) = sequential.advance(work, &self.tested, checkpoint.reach()) {
            work.give_up(&self.tested, problem);
        }
    }

    pub(super) fn judge(&mut self, work: &Work, checkpoint: Checkpoint) -> Result<()> {
        let mut evidence = self.tested.evidence();
        let is_complete = evidence.is_complete();
        let is_readable = !matches!(evidence.problem, Some(Error::Invalid(_)));
        match &mut self.judgement {
            // A doubling that a limit or the end of the stream cut short leaves the last whole one standing.
            Some(last) if work.is_doubling() && !is_complete && is_readable => {
                last.stand(evidence.problem.take().is_some(), work.is_interrupted());
            }
            judgement => {
                let name = self.tested.generator.name();
                let judged = judgement.insert(judge(name, &evidence, &work.run.suite, &work.run.settings, checkpoint)?);
                judged.remarks.extend(work.run.follows_stored_plan.then_some(Remark::StoredPlan));
                if is_complete && work.is_doubling() {
                    (work.observe)(Event::Doubled(judged));
                }
            }
        }
        drop(evidence);
        let has_failed = self.judgement.as_ref().is_some_and(|last| last.verdict == Verdict::Fail);
        let can_go_on = match checkpoint.extent {
            Extent::Prefix(_) => !work.must_stop(),
            Extent::Doubling(_) => is_complete,
            Extent::Whole => false,
        };
        self.is_decided = has_failed || !can_go_on;
        if self.is_decided {
            self.sequential = None;
            self.unstudied = None;
            self.tested.held = None;
        }
        Ok(())
    }
}
