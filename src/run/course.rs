//! The course of a run: check it, open its sources and journal, and take one look or a series of doubling ones.

use std::sync::Mutex;
use std::time::Instant;

use super::account::{Account, Traits};
use super::dossier::Dossier;
use super::execute::{Ledger, Look};
use super::journal::{Journal, Record};
use super::layout::check_scale;
use super::plan::Plan;
use super::study::{FINGERPRINTED, Head};
use super::tape::Tape;
use super::{Ending, Event, GeneratorReport, Report, Run, Verdict, verdict};
use crate::battery::Tally;
use crate::error::{Error, Result};
use crate::generator::{Generator, Origin};

const MOST_GENERATORS: usize = 1000;

type Observe<'a> = &'a (dyn Fn(Event) + Sync);
type Stopped<'a> = &'a (dyn Fn() -> bool + Sync);

/// A run's sources and what has been booked of them, each in the order of the generators.
struct Course {
    accounts: Vec<Account>,
    tapes: Vec<Option<Tape>>,
    journal: Option<Journal>,
}

fn is_pipe(generator: &Generator) -> bool {
    matches!(generator.origin(), Origin::Outside(outside) if !outside.is_repeatable())
}

impl Run {
    /// Refuses what cannot be run, before any work is done.
    pub(crate) fn check(&self) -> Result<()> {
        let refuse = |why: String| Err(Error::Invalid(why));
        let (settings, pipes) = (&self.settings, self.generators.iter().filter(|generator| is_pipe(generator)));
        let pipes: Vec<&str> = pipes.map(Generator::name).collect();
        if self.suite.entries.is_empty() || !(1..=MOST_GENERATORS).contains(&self.generators.len()) {
            return refuse(format!("a run needs at least one test, and 1 to {MOST_GENERATORS} generators"));
        }
        if !(settings.alpha > 0.0 && settings.alpha < 1.0) {
            return refuse(format!(
                "--alpha is {}; expected a probability between 0 and 1, such as 1e-6",
                settings.alpha
            ));
        }
        if let Some(share) = settings.max_deficit.filter(|share| !(0.0..=1.0).contains(share)) {
            return refuse(format!("--max-deficit is {share}; expected a share of H_max from 0 to 1, such as 0.01"));
        }
        if pipes.iter().filter(|name| name.starts_with("stdin")).count() > 1 {
            return refuse("standard input can be read only once; give --gen one of stdin32 and stdin64".into());
        }
        if let (Some(pipe), Some(_)) = (pipes.first(), &self.journal) {
            return refuse(format!(
                "{pipe} is a pipe, and a pipe cannot be resumed or shared out: its numbers do not come again; \
                 drop --journal, or give --gen as exec:COMMAND or file:PATH"
            ));
        }
        let first = self.suite.appetite() as f64 * settings.scale;
        if let Some(limit) =
            self.until_fail.map(|until| until.max_numbers).filter(|&limit| (limit as f64) < first.round())
        {
            return refuse(format!(
                "the first look takes {first:.0} numbers, over the limit of {limit}; raise --max-numbers"
            ));
        }
        check_scale(&self.suite, settings.scale)
    }

    /// Does the work until it is done or `interrupted`. What was computed is in the report, whatever the problem.
    pub(crate) fn execute(&self, observe: Observe, interrupted: Stopped) -> Result<Ending> {
        let (began, pool) = (Instant::now(), self.pool()?);
        self.check()?;
        let mut ending = pool.install(|| {
            let mut course = self.open(interrupted)?;
            let ending = self.follow(&mut course, began, observe, interrupted)?;
            let synced = course.journal.as_ref().map_or(Ok(()), Journal::sync);
            Ok::<_, Error>(Ending { problem: ending.problem.or(synced.err()), ..ending })
        })?;
        let meta = &mut ending.report.meta;
        (meta.seconds, meta.threads, meta.vector_kernels) =
            (began.elapsed().as_secs_f64(), pool.current_num_threads(), self.path.has_avx2());
        Ok(ending)
    }

    /// The merged tally of the first test on each generator, for experiments that need more than its statistics.
    pub(crate) fn tallies(&self, observe: Observe) -> Result<Vec<Tally>> {
        self.check()?;
        let mut course = self.open(&|| false)?;
        let problem = self.follow(&mut course, Instant::now(), observe, &|| false)?.problem;
        let tallies = course.accounts.iter().filter_map(|account| Some(account.books().next()?.1.tally.clone()));
        problem.map_or(Ok(tallies.collect()), Err)
    }

    fn open(&self, interrupted: Stopped) -> Result<Course> {
        let plan = Plan {
            suite: self.suite.name.clone(),
            tests: self.suite.entries.iter().map(|entry| entry.spec.clone()).collect(),
            generators: self.generators.iter().map(|generator| generator.name().into()).collect(),
            seed: self.seed,
            doubling_from: self.until_fail.map(|_| self.settings.scale),
        };
        let mut accounts = vec![Account::default(); self.generators.len()];
        let recall = |record| {
            if let Record::Source { generator, traits, dossier } = record
                && let Some(account) = accounts.get_mut(generator)
            {
                (account.traits, account.dossier) = (Some(traits), Some(*dossier));
            }
        };
        let mut journal = self.journal.as_ref().map(|path| Journal::open(path, &plan, recall)).transpose()?;
        let mut write = |record| journal.as_mut().map_or(Ok(()), |journal| journal.append(&record));
        write(Record::Settings(self.settings.clone()))?;

        // One source at a time: the search for a rule holds more memory than anything else in a run.
        let mut tapes: Vec<Option<Tape>> = self.generators.iter().map(|_| None).collect();
        for (generator, account) in accounts.iter_mut().enumerate().take_while(|_| !interrupted()) {
            let is_new = account.dossier.is_none();
            match self.open_source(&self.generators[generator], account) {
                Ok(tape) => tapes[generator] = tape,
                Err(problem) => account.problem = Some(problem).filter(|_| !interrupted()),
            }
            if let (true, Some(traits), Some(dossier)) = (is_new, account.traits, &account.dossier) {
                write(Record::Source { generator, traits, dossier: Box::new(dossier.clone()) })?;
            }
        }
        Ok(Course { accounts, tapes, journal })
    }

    fn open_source(&self, generator: &Generator, account: &mut Account) -> Result<Option<Tape>> {
        let known = account.traits.take().zip(account.dossier.take());
        let count = if self.study && known.is_none() { Head::wanted(generator) } else { FINGERPRINTED };
        let (head, reader) = Head::read(generator, self.seed, count)?;
        let seedable = !matches!(generator.origin(), Origin::Outside(outside) if !outside.is_seedable());
        let traits = Traits { range: head.range, seedable, outside: reader.is_some() };
        account.dossier = match known {
            Some((before, dossier)) if before == traits && dossier.fingerprint == head.fingerprint() => Some(dossier),
            Some(_) => {
                let cure = "restore the source and its flags, or give --journal a new file";
                return Err(Error::invalid(format!("it gives other numbers than when the journal was begun; {cure}")));
            }
            None if self.study => Some(Dossier::new(generator, &head, &self.suite)?),
            None => None,
        };
        account.traits = Some(traits);
        Ok(reader.map(|reader| Tape::new(reader, head.numbers)))
    }

    /// Runs the missing units of the generators in `active`, and returns any failure of the journal.
    pub(super) fn look(
        &self,
        accounts: &mut [Account],
        active: &[usize],
        tapes: &mut [Option<Tape>],
        journal: Option<&mut Journal>,
        observe: Observe,
        stopped: Stopped,
    ) -> Option<Error> {
        let readable = active.iter().filter(|&&generator| accounts[generator].problem.is_none());
        let before = readable.map(|&generator| (generator, accounts[generator].clone())).collect();
        Look { run: self, before, ledger: Mutex::new(Ledger { accounts, journal, failure: None }), observe, stopped }
            .execute(tapes)
    }

    fn follow(&self, course: &mut Course, began: Instant, observe: Observe, interrupted: Stopped) -> Result<Ending> {
        let Course { accounts, tapes, journal } = course;
        let out_of_time =
            || self.until_fail.and_then(|until| until.max_time).is_some_and(|limit| began.elapsed() > limit);
        let mut reports: Vec<Option<GeneratorReport>> = vec![None; accounts.len()];
        let (mut active, mut failure): (Vec<usize>, _) = ((0..accounts.len()).collect(), None);
        for look in 0u32.. {
            let scale = self.settings.scale * 2f64.powi(look as i32);
            let numbers = (self.suite.appetite() as f64 * scale).round() as u64;
            let extended = active.iter().try_for_each(|&generator| accounts[generator].extend_to(&self.suite, scale));
            match extended {
                Err(error) if look == 0 => return Err(error),
                // A doubling run that outgrows a limit of size ends with the look before.
                Err(_) => break,
                Ok(()) => {}
            }
            if let Some(journal) = journal {
                journal.replay(|record| match record {
                    Record::Unit(done) if active.contains(&done.unit.generator) => {
                        accounts[done.unit.generator].enter(&done)
                    }
                    _ => {}
                })?;
            }
            failure =
                self.look(accounts, &active, tapes, journal.as_mut(), observe, &|| interrupted() || out_of_time());

            // Look k spends 1 / ((k + 1)(k + 2)) of the error budget, and those shares sum to 1.
            let looks = self.until_fail.map_or(1.0, |_| f64::from((look + 1) * (look + 2)));
            for &generator in &active {
                let (account, name) = (&mut accounts[generator], self.generators[generator].name());
                match (&mut reports[generator], &account.problem) {
                    // A look that the time limit or the end of the stream cut short leaves the last whole one standing.
                    (Some(last), None | Some(Error::Incomplete(_))) if !account.is_complete() => {
                        last.notes
                            .extend(account.problem.take().map(|_| "the stream ended before the next doubling".into()));
                        if interrupted() || failure.is_some() {
                            (last.verdict, last.cause) =
                                (Verdict::Incomplete, Some("the run was stopped before its limit".into()));
                        }
                    }
                    (report, _) => {
                        let judged = verdict::judge(name, account, &self.suite, &self.settings, looks)?;
                        *report = Some(GeneratorReport { numbers_reached: self.until_fail.map(|_| numbers), ..judged });
                    }
                }
            }
            let Some(until) = self.until_fail else { break };
            active.retain(|&generator| accounts[generator].is_complete());
            observe(Event::Looked(
                &active.iter().filter_map(|&generator| reports[generator].as_ref()).collect::<Vec<_>>(),
            ));
            active
                .retain(|&generator| reports[generator].as_ref().is_some_and(|report| report.verdict != Verdict::Fail));
            if active.is_empty() || 2 * numbers > until.max_numbers {
                break;
            }
        }
        let report = Report::new(&self.suite, self.seed, &self.settings, reports.into_iter().flatten().collect());
        let problem = failure.or_else(|| self.problem(accounts, &report, interrupted()));
        Ok(Ending { report, problem })
    }

    fn problem(&self, accounts: &[Account], report: &Report, interrupted: bool) -> Option<Error> {
        let problems = self
            .generators
            .iter()
            .zip(accounts)
            .filter_map(|(generator, account)| Some((generator.name(), account.problem.as_ref()?)));
        let lines: Vec<String> = problems.clone().map(|(name, problem)| format!("{name}: {problem}")).collect();
        let unfinished = report.generators.iter().find(|generator| generator.verdict == Verdict::Incomplete)?;
        let resume = if self.journal.is_some() {
            "repeat the command to resume"
        } else {
            "with --journal FILE a run can be resumed"
        };
        Some(match problems.clone().find(|(_, problem)| matches!(problem, Error::Invalid(_))) {
            Some(_) => Error::Invalid(lines.join("\n")),
            None if !lines.is_empty() => Error::Incomplete(lines.join("\n")),
            None if interrupted => {
                Error::Incomplete(format!("the run was interrupted, and the report is incomplete; {resume}"))
            }
            None if self.settings.shard.is_some() => return None,
            None if self.until_fail.is_some() => {
                Error::Incomplete("time ran out in the first look; raise --max-time".into())
            }
            None => {
                Error::Incomplete(format!("{}: {}", unfinished.name, unfinished.cause.as_deref().unwrap_or_default()))
            }
        })
    }
}
