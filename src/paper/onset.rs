//! The numbers until a generator fails one test, measured by doubling.

use std::fmt;

use super::lab::{Lab, generators};
use crate::error::Result;
use crate::report::count_text;
use crate::run::{Verdict, first_doubling};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Onset {
    /// It failed at this look, and at none before.
    After(u64),
    /// It had not failed by the last look.
    Beyond(u64),
}

impl Onset {
    /// As a run until failure measures it, up to `limit` numbers.
    pub(super) fn measure(lab: &Lab, spec: &str, test: &str, limit: f64) -> Result<Self> {
        let run = lab.run(test, generators(&[spec])?)?;
        let scale = first_doubling(&run.suite);
        let first = (scale * run.suite.most_numbers() as f64).round() as u64;
        let run = run.scale(scale).until_fail(Some(first.max(limit as u64)), None)?.without_cycle_search();
        let found = lab.report(&run)?.generators.remove(0);
        let numbers = found.numbers_reached.unwrap_or(first);
        Ok(if found.verdict == Verdict::Fail { Self::After(numbers) } else { Self::Beyond(numbers) })
    }

    pub(super) fn numbers(self) -> f64 {
        let (Self::After(numbers) | Self::Beyond(numbers)) = self;
        numbers as f64
    }

    pub(super) fn has_failed(self) -> bool {
        matches!(self, Self::After(_))
    }
}

impl fmt::Display for Onset {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::After(numbers) => f.write_str(&count_text(numbers)),
            Self::Beyond(numbers) => write!(f, "over {}", count_text(numbers)),
        }
    }
}
