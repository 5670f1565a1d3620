//! Spreads the missing units of one look over the threads, and books them as they finish.

use std::sync::{Mutex, MutexGuard, PoisonError};

use rayon::prelude::*;

use super::account::{Account, Finished};
use super::journal::{Journal, Record};
use super::layout::{Shard, Unit, least_numbers, least_scale, two_digits};
use super::sample::Sampler;
use super::suite::Seeds;
use super::tape::Tape;
use super::{Event, Run};
use crate::error::{Error, Result};

/// Every test gets a part of its replicas in each round, so that progress is even and a partial report is broad.
const ROUNDS: u64 = 32;

/// What the threads share.
pub(super) struct Ledger<'a> {
    pub(super) accounts: &'a mut [Account],
    pub(super) journal: Option<&'a mut Journal>,
    /// Why the journal takes no more records. That ends the run.
    pub(super) failure: Option<Error>,
}

pub(super) struct Look<'a> {
    pub(super) run: &'a Run,
    /// The accounts as the look began, for the generators that take part.
    pub(super) before: Vec<(usize, Account)>,
    pub(super) ledger: Mutex<Ledger<'a>>,
    pub(super) observe: &'a (dyn Fn(Event) + Sync),
    pub(super) stopped: &'a (dyn Fn() -> bool + Sync),
}

impl<'a> Look<'a> {
    pub(super) fn execute(self, tapes: &mut [Option<Tape>]) -> Option<Error> {
        let missing = self.before.iter().flat_map(|(generator, account)| account.missing(*generator));
        (self.observe)(Event::Planned(missing.filter(|&unit| self.is_ours(unit)).map(|unit| unit.length).sum()));
        for (generator, account) in &self.before {
            if let Some(Err(problem)) = tapes[*generator].as_mut().map(|tape| self.play(*generator, account, tape)) {
                self.book(*generator, Err(problem));
            }
        }
        let rounds = (0..ROUNDS).flat_map(|round| self.before.iter().map(move |account| (round, account)));
        let look = &self;
        let units = rounds.flat_map(|(round, (generator, account))| {
            let books = account.books().filter(move |&(test, _)| !look.is_on_tape(account, test));
            books.flat_map(move |(test, book)| {
                let edge = |round: u64| book.first_new + (book.layout.replicas - book.first_new) * round / ROUNDS;
                look.units(*generator, account, test, edge(round)..edge(round + 1))
            })
        });
        units.take_while(|_| !self.must_stop()).par_bridge().for_each(|sampler| {
            let generator = sampler.unit.generator;
            if self.ledger().accounts[generator].problem.is_none() {
                self.book(generator, sampler.on_generator(&self.run.generators[generator]));
            }
        });
        self.ledger().failure.take()
    }

    fn ledger(&self) -> MutexGuard<'_, Ledger<'a>> {
        self.ledger.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn must_stop(&self) -> bool {
        (self.stopped)() || self.ledger().failure.is_some()
    }

    fn is_ours(&self, unit: Unit) -> bool {
        self.run.settings.shard.is_none_or(|shard| Shard::of(unit, shard.count) == shard)
    }

    fn is_on_tape(&self, account: &Account, test: usize) -> bool {
        account.traits.is_some_and(|traits| traits.outside) && self.run.suite.entries[test].spec.seeds == Seeds::Single
    }

    /// Those of `replicas` that are ours to do.
    fn units(
        &self,
        generator: usize,
        account: &Account,
        test: usize,
        replicas: std::ops::Range<u64>,
    ) -> impl Iterator<Item = Sampler<'a>> {
        let run = self.run;
        replicas.filter_map(move |replica| {
            let (book, range) = (account.books[test].as_ref()?, account.traits?.range);
            let unit = Unit { generator, test, length: book.layout.length, replica };
            let sampler = Sampler {
                entry: &run.suite.entries[test],
                unit,
                seed: run.seed,
                range,
                seen: book.range,
                path: run.path,
            };
            (book.lacks(replica) && self.is_ours(unit)).then_some(sampler)
        })
    }

    fn book(&self, generator: usize, outcome: Result<Finished>) {
        let mut ledger = self.ledger();
        match outcome {
            Ok(finished) => {
                (self.observe)(Event::Finished(finished.unit.length));
                ledger.accounts[generator].enter(&finished);
                if let Some(Err(error)) = ledger.journal.as_mut().map(|journal| journal.append(&Record::Unit(finished)))
                {
                    ledger.failure = Some(error);
                }
            }
            // An interruption also ends the programs that feed us, which is no fault of theirs.
            Err(_) if (self.stopped)() => {}
            Err(problem) => drop(ledger.accounts[generator].problem.get_or_insert(problem)),
        }
    }

    /// Reads an outside stream in segments. Every test reads each segment, while the next one is fetched.
    fn play(&self, generator: usize, account: &Account, tape: &mut Tape) -> Result<()> {
        let books = account.books().filter(|&(test, _)| self.is_on_tape(account, test));
        let needed = books.clone().map(|(_, book)| book.new_numbers()).max().unwrap_or(0);
        let segment = books.clone().map(|(_, book)| book.layout.length).max().unwrap_or(0).max(1 << 20);
        let start = tape.look_start;
        tape.look_start += needed;
        if let Some(length) = tape.reader.length().filter(|&length| length < start + needed) {
            return Err(self.too_short(length, start + needed));
        }
        let units_at = |offset: u64| -> Vec<(u64, Sampler)> {
            let of_test = books.clone().flat_map(|(test, book)| {
                let (length, first) = (book.layout.length, book.first_new + offset / book.layout.length);
                let units = self.units(generator, account, test, first..first + segment / length);
                units.map(move |sampler| ((sampler.unit.replica - first) * length, sampler))
            });
            of_test.collect()
        };
        let test_all = |units: &[(u64, Sampler)], numbers: &[u64]| {
            units.par_iter().with_max_len(1).for_each(|(offset, sampler)| {
                if let Some(own) = numbers.get(*offset as usize..(offset + sampler.unit.length) as usize) {
                    self.book(generator, Ok(sampler.on_segment(own)));
                }
            });
        };
        let (mut current, mut numbers, mut fetched, mut outcome) = (Vec::new(), Vec::new(), Vec::new(), Ok(()));
        for offset in (0..needed).step_by(segment as usize).take_while(|_| !self.must_stop()) {
            let (next, count) = (units_at(offset), segment.min(needed - offset));
            if next.is_empty() {
                continue;
            }
            rayon::join(|| tape.read_at(start + offset, count, &mut fetched), || test_all(&current, &numbers)).0?;
            current = next;
            std::mem::swap(&mut numbers, &mut fetched);
            if (numbers.len() as u64) < count {
                outcome = Err(self.too_short(tape.position(), start + needed));
                break;
            }
        }
        test_all(&current, &numbers);
        outcome
    }

    fn too_short(&self, length: u64, needed: u64) -> Error {
        let suite = &self.run.suite;
        let fitting = two_digits(length.max(1) as f64 / suite.appetite() as f64, f64::floor);
        let cure = if length >= least_numbers(suite) {
            let fitting = if fitting >= least_scale(suite) { fitting } else { length as f64 / suite.appetite() as f64 };
            format!("give more, or pass --scale {fitting}")
        } else {
            format!(
                "even the smallest size, --scale {}, needs {}",
                least_scale(suite),
                (least_scale(suite) * suite.appetite() as f64).ceil()
            )
        };
        Error::Incomplete(format!(
            "the stream ends after {length} numbers, and the suite `{}` needs {needed} (a stream is never rewound); {cure}",
            suite.name
        ))
    }
}
