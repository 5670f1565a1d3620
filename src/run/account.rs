//! One generator's tallies so far.

use serde::{Deserialize, Serialize};

use super::dossier::Dossier;
use super::layout::{Layout, Unit};
use super::suite::{Entry, Seeds, Suite};
use crate::battery::Tally;
use crate::error::{Error, Result};
use crate::stream::{Range, View};

/// What a run must know of a source to lay out its tests.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Traits {
    pub(super) range: Range,
    pub(super) seedable: bool,
    pub(super) outside: bool,
}

impl Traits {
    /// The range that a test sees, or why it cannot run on this source.
    pub(super) fn admit(self, entry: &Entry) -> Result<Range, &'static str> {
        if entry.spec.seeds != Seeds::Single && !self.seedable {
            return Err("the source cannot be seeded");
        }
        let seen = entry.spec.view.range(self.range).filter(|&range| entry.test.needs().is_met_by(range));
        seen.ok_or("the range is too coarse")
    }

    /// Refuses a test so long that it would see how unevenly the range fills the bits that it reads.
    fn check_evenness(self, entry: &Entry, layout: Layout) -> Result<()> {
        let needs = entry.test.needs();
        let bits =
            if needs.reads_every_bit || entry.spec.view != View::High { self.range.word_bits() } else { needs.bits };
        match self.range.numbers_while_even(bits) {
            limit if (layout.length * layout.replicas) as f64 > limit => Err(Error::invalid(format!(
                "past {limit:.0e} numbers, {} would see that the range {} is no power of two; lower --scale",
                entry.label(),
                self.range
            ))),
            _ => Ok(()),
        }
    }
}

/// A finished unit.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Finished {
    pub(super) unit: Unit,
    pub(super) numbers: u64,
    pub(super) tally: Tally,
}

/// One test's replicas, merged as they finish.
#[derive(Clone, Debug)]
pub(super) struct Book {
    pub(super) range: Range,
    pub(super) layout: Layout,
    /// The replicas before this one belong to earlier looks.
    pub(super) first_new: u64,
    pub(super) tally: Tally,
    pub(super) numbers: u64,
    pub(super) finished: u64,
    marks: Vec<u64>,
}

impl Book {
    pub(super) fn lacks(&self, replica: u64) -> bool {
        replica < self.layout.replicas && self.marks[replica as usize / 64] >> (replica % 64) & 1 == 0
    }

    /// The numbers that this look adds.
    pub(super) fn new_numbers(&self) -> u64 {
        (self.layout.replicas - self.first_new) * self.layout.length
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Account {
    pub(super) traits: Option<Traits>,
    pub(super) dossier: Option<Dossier>,
    /// One for each test of the suite that can run.
    pub(super) books: Vec<Option<Book>>,
    /// Why the source could not be read to the end.
    pub(super) problem: Option<Error>,
}

impl Account {
    /// Makes room for the replicas of `scale`, keeping those that it shares with the scale before.
    pub(super) fn extend_to(&mut self, suite: &Suite, scale: f64) -> Result<()> {
        let Some(traits) = self.traits else { return Ok(()) };
        self.books.resize(suite.entries.len(), None);
        for (entry, book) in suite.entries.iter().zip(&mut self.books) {
            let Ok(range) = traits.admit(entry) else { continue };
            let layout = Layout::of(entry, scale, traits.outside)?;
            traits.check_evenness(entry, layout)?;
            let mut grown = match book.take().filter(|old| old.layout.length == layout.length) {
                Some(old) => Book { layout, first_new: old.layout.replicas, ..old },
                None => Book {
                    range,
                    layout,
                    first_new: 0,
                    tally: Tally::default(),
                    numbers: 0,
                    finished: 0,
                    marks: Vec::new(),
                },
            };
            grown.marks.resize(layout.replicas.div_ceil(64) as usize, 0);
            *book = Some(grown);
        }
        if self.books().next().is_none() {
            let why = suite.entries.iter().find_map(|entry| traits.admit(entry).err()).unwrap_or_default();
            self.problem = Some(Error::invalid(format!(
                "no test of `{}` can run, since {why}; choose another --suite",
                suite.name
            )));
        }
        Ok(())
    }

    /// The books, each with its test's place in the suite.
    pub(super) fn books(&self) -> impl Iterator<Item = (usize, &Book)> + Clone {
        self.books.iter().enumerate().filter_map(|(test, book)| Some((test, book.as_ref()?)))
    }

    /// Merges a unit, unless it is in already or is no part of this layout.
    pub(super) fn enter(&mut self, finished: &Finished) {
        let Unit { test, length, replica, .. } = finished.unit;
        let book = self.books.get_mut(test).and_then(Option::as_mut);
        if let Some(book) = book.filter(|book| book.layout.length == length && book.lacks(replica)) {
            book.marks[replica as usize / 64] |= 1 << (replica % 64);
            book.tally.merge(&finished.tally);
            book.numbers += finished.numbers;
            book.finished += 1;
        }
    }

    pub(super) fn is_complete(&self) -> bool {
        self.traits.is_some()
            && self.problem.is_none()
            && self.books().all(|(_, book)| book.finished == book.layout.replicas)
    }

    /// The units still to do, given this generator's place in the plan.
    pub(super) fn missing(&self, generator: usize) -> impl Iterator<Item = Unit> {
        self.books().flat_map(move |(test, book)| {
            let replicas = (book.first_new..book.layout.replicas).filter(|&replica| book.lacks(replica));
            replicas.map(move |replica| Unit { generator, test, length: book.layout.length, replica })
        })
    }
}
