//! A generator: its name, its declared rule, and where its numbers come from.

use std::path::PathBuf;

use rand_core::{Rng, SeedableRng};

use super::engine::stepping;
use super::seeded::Seeded;
use crate::cancel::Cancellation;
use crate::error::{Error, Result};
use crate::input::{Input, Outside};
use crate::rule::Rule;
use crate::stream::Range;

/// Something to test: a built-in generator, one of your own, or a stream from outside.
#[derive(Clone, Debug)]
pub struct Generator {
    name: String,
    rule: Option<Rule>,
    origin: Origin,
    /// Which library is meant, if it was asked for by the name of a function.
    note: Option<&'static str>,
}

/// Where a generator's numbers come from.
#[derive(Clone, Debug)]
pub(crate) enum Origin {
    Seeded(Seeded),
    Outside(Outside),
}

impl Generator {
    /// A sound sampler, fed by ChaCha8, of the distribution or the range that `input` declares.
    pub(crate) fn sound_sampler(name: String, input: &Input) -> Self {
        Self { name, rule: None, note: None, origin: Origin::Outside(Outside::sound(input)) }
    }

    /// A `rand_core` generator, seeded by `seed_from_u64` and read by `next_u64`.
    ///
    /// It takes `rand_core` 0.10. The features `rand_core_06` and `rand_core_09` add `from_rng_06` and `from_rng_09`.
    pub fn from_rng<R: Rng + SeedableRng + 'static>(name: &str) -> Self {
        Self::from_fn(name, Range::U64, |seed| {
            let mut rng = R::seed_from_u64(seed);
            move || rng.next_u64()
        })
    }

    /// A `rand_core` generator, seeded by `seed_from_u64` and read by `next_u32`.
    pub fn from_rng32<R: Rng + SeedableRng + 'static>(name: &str) -> Self {
        Self::from_fn(name, Range::U32, |seed| {
            let mut rng = R::seed_from_u64(seed);
            move || u64::from(rng.next_u32())
        })
    }

    /// Any generator: `start` takes a seed and returns a closure that gives one number in `range` a call.
    pub fn from_fn<F: FnMut() -> u64 + 'static>(
        name: &str,
        range: Range,
        start: impl Fn(u64) -> F + Send + Sync + 'static,
    ) -> Self {
        Self::seeded(Seeded::from_fn(range, start)).named(name)
    }

    /// A generator with parallel streams: `start` takes a seed and a stream's number, which counts from 0.
    pub fn from_streams<F: FnMut() -> u64 + 'static>(
        name: &str,
        range: Range,
        start: impl Fn(u64, u64) -> F + Send + Sync + 'static,
    ) -> Self {
        let start = std::sync::Arc::new(start);
        let of_streams = start.clone();
        let seeded = Seeded::from_fn(range, move |seed| start(seed, 0));
        Self::seeded(seeded.with_streams(move |seed, stream, _| Ok(stepping(range, of_streams(seed, stream)))))
            .named(name)
    }

    /// Declares the recurrence that the outputs obey, so that its entropy is judged.
    pub fn with_rule(self, rule: Rule) -> Self {
        Self { rule: Some(rule), ..self }
    }

    /// The name or spec that reports show.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The declared recurrence. A generator that scrambles a hidden state has none.
    pub fn rule(&self) -> Option<&Rule> {
        self.rule.as_ref()
    }

    pub(crate) fn origin(&self) -> &Origin {
        &self.origin
    }

    pub(crate) fn outside(&self) -> Option<&Outside> {
        if let Origin::Outside(outside) = &self.origin { Some(outside) } else { None }
    }

    /// The files that it reads, as far as they can be told.
    pub(crate) fn files(&self) -> Vec<PathBuf> {
        match &self.origin {
            Origin::Seeded(seeded) => seeded.file().map(PathBuf::from).into_iter().collect(),
            Origin::Outside(outside) => outside.files(),
        }
    }

    /// Whether a parallel stream can be started by its number.
    pub(crate) fn has_streams(&self) -> bool {
        match &self.origin {
            Origin::Seeded(seeded) => seeded.has_streams(),
            Origin::Outside(outside) => outside.has_streams(),
        }
    }

    /// How many streams its one stream holds in turn, if that was declared.
    pub(crate) fn streams_in_turn(&self) -> Option<u64> {
        self.outside()?.streams_in_turn()
    }

    /// Whether each seed gives a stream of its own.
    pub(crate) fn is_seedable(&self) -> bool {
        self.outside().is_none_or(Outside::is_seedable)
    }

    /// The same generator, whose reads give up once `cancellation` is cancelled.
    pub(crate) fn until(&self, cancellation: &Cancellation) -> Self {
        match self.outside() {
            Some(outside) => Self { origin: Origin::Outside(outside.until(cancellation)), ..self.clone() },
            None => self.clone(),
        }
    }

    /// The same generator, whose numbers need not fill the words that hold them.
    pub(crate) fn at_its_own_width(self) -> Self {
        match self.outside() {
            Some(outside) => Self { origin: Origin::Outside(outside.fitting_width()), ..self },
            None => self,
        }
    }

    /// For work that starts many streams in this process.
    pub(crate) fn in_process(&self) -> Result<&Seeded> {
        match &self.origin {
            Origin::Seeded(seeded) => Ok(seeded),
            Origin::Outside(_) => {
                Err(Error::invalid(format!("{} is an outside stream; give a built-in generator", self.name)))
            }
        }
    }

    pub(super) fn of_outside(outside: Outside) -> Self {
        Self { name: String::new(), rule: None, note: None, origin: Origin::Outside(outside) }
    }

    pub(super) fn seeded(seeded: Seeded) -> Self {
        Self { name: String::new(), rule: None, note: None, origin: Origin::Seeded(seeded) }
    }

    /// Changes how a generator in this process starts.
    pub(super) fn map_seeded(self, change: impl FnOnce(Seeded) -> Seeded) -> Self {
        match self.origin {
            Origin::Seeded(seeded) => Self { origin: Origin::Seeded(change(seeded)), ..self },
            Origin::Outside(_) => self,
        }
    }

    pub(super) fn noting(self, note: &'static str) -> Self {
        Self { note: Some(note), ..self }
    }

    /// What a user should know of the way in which the generator was named.
    pub(crate) fn notes(&self) -> Vec<String> {
        self.outside().map_or_else(|| self.note.iter().map(|&note| note.into()).collect(), Outside::notes)
    }

    /// Sets the name that reports show.
    #[must_use]
    pub fn named(self, name: &str) -> Self {
        Self { name: name.to_owned(), ..self }
    }
}
