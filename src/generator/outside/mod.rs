//! Streams from outside: standard input, files and child processes.

mod input;

pub(crate) use input::{Endian, Input, InputFormat};

use crate::error::{Error, Result};
use crate::stream::Range;

#[derive(Clone, Debug)]
pub(crate) struct Outside {
    spec: String,
}

pub(crate) struct Reader {
    range: Range,
}

impl Outside {
    pub(super) fn parse(spec: &str, _: &Input) -> Result<Option<Self>> {
        let outside = matches!(spec, "stdin32" | "stdin64") || spec.starts_with("file:") || spec.starts_with("exec:");
        Ok(outside.then(|| Self { spec: spec.to_owned() }))
    }

    pub(crate) fn open(&self, _seed: u64) -> Result<Reader> {
        Err(Error::invalid(format!("{}: outside streams cannot be read yet", self.spec)))
    }

    /// Opens another stream of a source whose `range` an earlier [`Self::open`] settled, without inference or checks.
    pub(crate) fn reopen(&self, seed: u64, range: Range) -> Result<Reader> {
        self.open(seed).map(|_| Reader { range })
    }

    pub(crate) fn is_seedable(&self) -> bool {
        self.spec.starts_with("exec:") && self.spec.contains("{seed}")
    }

    pub(crate) fn is_repeatable(&self) -> bool {
        !self.spec.starts_with("stdin")
    }
}

impl Reader {
    pub(crate) fn range(&self) -> Range {
        self.range
    }

    pub(crate) fn conversion(&self) -> String {
        format!("range {}", self.range)
    }

    pub(crate) fn length(&self) -> Option<u64> {
        None
    }

    pub(crate) fn read(&mut self, _numbers: &mut [u64]) -> Result<usize> {
        Ok(0)
    }
}

pub(crate) fn kill_children() {}

pub(crate) fn interrupt_reads() {}
