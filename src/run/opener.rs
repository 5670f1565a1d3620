//! Opens the streams that a test of seeds or of parallel streams asks for.

use std::sync::Arc;

use super::problem::Problem;
use super::source_kind::{SourceKind, StreamAccess};
use crate::battery::{Across, Key, Numbers, StreamSet};
use crate::cancel::Cancellation;
use crate::error::Result;
use crate::generator::{Generator, Origin};
use crate::input::Reader;
use crate::stream::{Kernels, Source};

/// All that it takes to open a source's streams.
#[derive(Clone, Copy)]
pub(super) struct Opener<'o> {
    pub(super) generator: &'o Generator,
    pub(super) kind: SourceKind,
    /// The beginning of a pipe or a file that holds several streams in turn.
    pub(super) held: Option<&'o Arc<Vec<u64>>>,
    pub(super) run_seed: u64,
    pub(super) kernels: Kernels,
    pub(super) cancellation: &'o Cancellation,
    /// Whether a seed must reach the generator as it is given.
    pub(super) seeds_as_given: bool,
}

impl<'o> Opener<'o> {
    pub(super) fn with_streams<R>(self, across: Across, test: impl FnOnce(&StreamSet) -> Result<R>) -> Result<R> {
        let mut streams = StreamSet {
            open: &|key| self.open(key),
            range: self.kind.range,
            draws: self.kind.draws,
            run_seed: self.run_seed,
            seed_bits: if self.kind.seedable { self.kind.seed_bits } else { 0 },
            kernels: self.kernels,
            count: if self.kind.streams == StreamAccess::Keyed { u64::MAX } else { 1 },
            length: u64::MAX,
        };
        let open_held;
        if let (Across::Streams, StreamAccess::InTurn(count), Some(held)) = (across, self.kind.streams, self.held) {
            open_held = move |key: Key| -> Result<Box<dyn Numbers>> {
                Ok(Box::new(Turns { held: held.clone(), next: key.stream as usize, count: count as usize }))
            };
            streams = StreamSet { open: &open_held, count, length: held.len() as u64 / count, ..streams };
        }
        let result = test(&streams)?;
        // A test may have taken a cancelled read for a seed that the source refuses.
        if self.cancellation.is_cancelled() { Err(Problem::Interrupted.into()) } else { Ok(result) }
    }

    fn open(self, key: Key) -> Result<Box<dyn Numbers + 'o>> {
        if self.cancellation.is_cancelled() {
            Err(Problem::Interrupted)?;
        }
        Ok(match self.generator.origin() {
            Origin::Seeded(seeded) => {
                let source = match self.seeds_as_given || seeded.has_streams() {
                    true => seeded.open_stream(key.seed, key.stream, self.kernels)?,
                    false => seeded.open(key.seed, self.kernels)?,
                };
                Box::new(InProcess { source, cancellation: self.cancellation })
            }
            Origin::Outside(outside) => {
                let reader = outside.with_stream(key.stream).reopen(key.seed, self.kind.range)?;
                Box::new(Program { reader, key, length: 0 })
            }
        })
    }
}

struct InProcess<'o> {
    source: Box<dyn Source>,
    cancellation: &'o Cancellation,
}

impl Numbers for InProcess<'_> {
    fn read(&mut self, numbers: &mut [u64]) -> Result<()> {
        self.source.fill(numbers);
        if self.cancellation.is_cancelled() { Err(Problem::Interrupted.into()) } else { Ok(()) }
    }
}

struct Program {
    reader: Reader,
    key: Key,
    length: usize,
}

impl Numbers for Program {
    fn read(&mut self, numbers: &mut [u64]) -> Result<()> {
        let needed = self.length + numbers.len();
        self.length += self.reader.read(numbers)?;
        if self.length < needed {
            Err(Problem::SeededStreamTooShort { seed: self.key.seed, length: self.length, needed })?;
        }
        Ok(())
    }
}

/// Every `count`-th of the numbers held. It must not be asked for more than there are.
struct Turns {
    held: Arc<Vec<u64>>,
    next: usize,
    count: usize,
}

impl Numbers for Turns {
    fn read(&mut self, numbers: &mut [u64]) -> Result<()> {
        for number in numbers {
            *number = self.held[self.next];
            self.next += self.count;
        }
        Ok(())
    }
}
