//! Runs one unit: makes its stream and hands it to the test.

use super::account::Finished;
use super::layout::{Unit, replica_seed, small_seed};
use super::suite::{Entry, Seeds};
use crate::error::{Error, Result};
use crate::generator::{Generator, Origin};
use crate::stream::{Path, Range, Segment, Source, Stream};

#[derive(Clone, Copy)]
pub(super) struct Sampler<'a> {
    pub(super) entry: &'a Entry,
    pub(super) unit: Unit,
    pub(super) seed: u64,
    /// Of the source, and of the test's view of it.
    pub(super) range: Range,
    pub(super) seen: Range,
    pub(super) path: Path,
}

impl Sampler<'_> {
    fn replica_seed(&self) -> u64 {
        replica_seed(self.seed, self.entry, self.unit.length, self.unit.replica)
    }

    fn on(self, source: Box<dyn Source + '_>) -> Finished {
        let viewed = self.entry.spec.view.of(source, self.seen);
        let mut stream = Stream::new(viewed, self.unit.length, self.replica_seed(), self.path);
        let tally = self.entry.test.sample(&mut stream);
        Finished { unit: self.unit, numbers: stream.drawn().min(self.unit.length), tally }
    }

    pub(super) fn on_segment(self, numbers: &[u64]) -> Finished {
        self.on(Box::new(Segment { numbers, range: self.range }))
    }

    /// For every unit that starts its own streams.
    pub(super) fn on_generator(self, generator: &Generator) -> Result<Finished> {
        if let (Seeds::Single, Origin::Seeded(seeded)) = (self.entry.spec.seeds, generator.origin()) {
            return Ok(self.on(seeded.start(self.replica_seed(), self.path)));
        }
        let streams = self.entry.spec.seeds.streams(self.unit.length);
        let mut numbers = vec![0; self.unit.length as usize];
        let mut own = vec![0; (self.unit.length / streams) as usize];
        for stream in 0..streams {
            self.read(generator, small_seed(self.seed, self.unit.replica * streams + stream), &mut own)?;
            numbers[stream as usize..]
                .iter_mut()
                .step_by(streams as usize)
                .zip(&own)
                .for_each(|(to, from)| *to = *from);
        }
        Ok(self.on_segment(&numbers))
    }

    fn read(&self, generator: &Generator, seed: u64, numbers: &mut [u64]) -> Result<()> {
        match generator.origin() {
            Origin::Seeded(seeded) => seeded.start(seed, self.path).fill(numbers),
            Origin::Outside(outside) => {
                let (read, wanted) = (outside.reopen(seed, self.range)?.read(numbers)?, numbers.len());
                if read < wanted {
                    return Err(Error::Incomplete(format!(
                        "with the seed {seed} the stream ended after {read} numbers, and {} needs {wanted}; \
                         let the program write until its pipe closes",
                        self.entry.label()
                    )));
                }
            }
        }
        Ok(())
    }
}
