//! A test that a user of the library defines.

use super::outcome::Outcome;
use super::replicated::{Needs, Test};
use super::tally::{Tally, named_tally};
use crate::battery::finding::{Symptom, Uses};
use crate::battery::statistic::Statistic;
use crate::error::{Fault, Result};
use crate::stats::Moments;
use crate::stream::{Range, Stream};

type Estimate = Box<dyn Fn(&[u32]) -> f64 + Send + Sync>;

/// A test of your own: a simulation whose mean is exactly known. See [`Suite::with_test`](crate::Suite::with_test).
pub struct Observable {
    pub(crate) name: String,
    pub(crate) numbers: u64,
    expected: f64,
    bits: u32,
    estimate: Estimate,
}

impl Observable {
    /// `estimate` gets one replica's words, each standing for r = word / 2^32: a power of two of them, at least 65,536.
    /// It returns an unbiased and roughly normal estimate of `expected`, and at least 32 of those are judged by
    /// Student's t. Estimates are kept to 9 decimal places and must lie within 131,072 of `expected`.
    pub fn new(name: &str, expected: f64, estimate: impl Fn(&[u32]) -> f64 + Send + Sync + 'static) -> Self {
        Self { name: name.into(), numbers: 1 << 24, expected, bits: 31, estimate: Box::new(estimate) }
    }

    /// Sets the numbers in all replicas together; 2^24 by default.
    #[must_use]
    pub fn numbers(self, numbers: u64) -> Self {
        Self { numbers, ..self }
    }

    /// Sets the top bits that the expected value relies on; 31 by default. A coarser generator skips the test.
    #[must_use]
    pub fn bits(self, bits: u32) -> Self {
        Self { bits, ..self }
    }
}

named_tally! {
    struct Estimates {
        /// Those that are no number, or too large to keep.
        unusable: u64,
        departure: Moments,
    }
}

impl Test for Observable {
    fn flaw(&self, statistic: &Statistic) -> Option<Symptom> {
        statistic.relative_error().map(Symptom::Quantity)
    }

    fn endangers(&self) -> Uses {
        Uses::OwnSimulation
    }

    fn needs(&self) -> Needs {
        Needs::replicas_of(1 << 16, self.bits)
    }

    fn sample(&self, stream: &mut Stream) -> Tally {
        let departure = (self.estimate)(stream.take(stream.share() as usize)) - self.expected;
        let usable = departure.abs() <= Moments::LIMIT;
        Tally::of(Estimates { unusable: u64::from(!usable), departure: Moments::of(departure) })
    }

    fn statistics(&self, tally: &Tally, _: Range) -> Result<Outcome> {
        let Estimates { unusable, departure } = tally.read()?;
        if unusable > 0 {
            return Err(Fault::invalid(format!(
                "the test `{}` gave {unusable} estimates that are not numbers within {} of {}; rescale it",
                self.name,
                Moments::LIMIT,
                self.expected
            )));
        }
        Ok([Statistic::of_mean("mean", &departure, Some(0.0)).rescaled(1.0, self.expected)].into_iter().collect())
    }
}
