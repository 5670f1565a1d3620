//! The unit of work: one replica of one test on one generator.

use serde::{Deserialize, Serialize};

use super::layout::{OwnFeed, Words};
use super::opener::Opener;
use crate::battery::{SCAN_BLOCK, ScanTest, StreamSet, Tally, Test};
use crate::error::Result;
use crate::seeds::{digest, unrelated_seed};
use crate::stream::{Held, Packer, Source, Spread, Spreader, Stream, View};
use crate::suite::{Entry, Interleaving};

/// Names a replica. The generator and the test are places in the plan's lists.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Unit {
    pub(super) generator: usize,
    pub(super) test: usize,
    pub(super) length: u64,
    pub(super) replica: u64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Finished {
    pub(super) unit: Unit,
    pub(super) numbers: u64,
    pub(super) tally: Tally,
}

/// A unit with all that it takes to run it.
#[derive(Clone, Copy)]
pub(super) struct Replica<'r> {
    pub(super) unit: Unit,
    pub(super) entry: &'r Entry,
    pub(super) words: Words,
    pub(super) source: Opener<'r>,
}

impl Replica<'_> {
    /// The generator's name has no part in it, and neither has the rest of the suite.
    fn seed(&self) -> u64 {
        let spec = &self.entry.spec;
        let params: Vec<String> = spec.params.iter().map(|(key, value)| format!("{key}={value}")).collect();
        let name = format!("{} {} {}", spec.test, params.join(" "), spec.view.name());
        let key = digest(format!("{} {name} {}", self.source.run_seed, self.unit.length).bytes());
        unrelated_seed(key, self.unit.replica)
    }

    /// Runs a replica that starts streams of its own.
    pub(super) fn on_own_streams(self, feed: &OwnFeed) -> Result<Finished> {
        let interleaved = |turns: Interleaving| {
            let seeds_as_given = self.source.kind.interleaves_seeds_as_given;
            Opener { seeds_as_given, ..self.source }
                .with_streams(turns.across, |streams| self.interleave(streams, turns))
        };
        Ok(match feed {
            OwnFeed::Seeded(test) => {
                self.sample(&**test, self.source.generator.in_process()?.open(self.seed(), self.source.kernels)?)
            }
            OwnFeed::InterleavedReplicas(test, turns) => self.on_numbers(&**test, [&interleaved(*turns)?[..]]),
            OwnFeed::InterleavedScan(test, turns) => self.scan(&**test, &interleaved(*turns)?),
            OwnFeed::Streams(test) => {
                self.whole(self.source.with_streams(test.across(), |streams| test.sample(streams, self.unit.length))?)
            }
        })
    }

    /// Runs a replica on numbers that are at hand, in one piece or several.
    pub(super) fn on_numbers<'n>(self, test: &dyn Test, pieces: impl IntoIterator<Item = &'n [u64]>) -> Finished {
        self.sample(test, Box::new(Held::new(pieces, self.source.kind.range)))
    }

    fn whole(self, tally: Tally) -> Finished {
        Finished { unit: self.unit, numbers: self.unit.length, tally }
    }

    fn sample(self, test: &dyn Test, source: Box<dyn Source + '_>) -> Finished {
        let view = self.entry.spec.view;
        let viewed = match self.words {
            Words::Direct(range) => view.applied_to(source, range),
            Words::Spread => {
                let spreader = Spreader::new(source.range().size(), self.seed());
                Box::new(Spread { source, spreader, low_bits_first: view != View::High })
            }
        };
        let mut stream = Stream::new(viewed, self.unit.length, self.seed(), self.source.kernels);
        let tally = test.sample(&mut stream);
        Finished { numbers: stream.drawn().min(self.unit.length), ..self.whole(tally) }
    }

    fn scan(self, test: &dyn ScanTest, numbers: &[u64]) -> Finished {
        let mut packed = Vec::new();
        if self.words == Words::Spread {
            Packer::new(self.source.kind.range, self.seed()).pack(numbers, &mut packed);
        }
        let words = if self.words == Words::Spread { &packed } else { numbers };
        let bits = self.words.range().width();
        let tallies = test.start(bits, self.source.kernels).into_iter().map(|mut part| {
            words.chunks(SCAN_BLOCK).for_each(|block| part.feed(block));
            part.tally()
        });
        self.whole(test.join(tallies.collect(), bits))
    }

    /// The streams in turn. They are read one after another, so that one program runs at a time.
    fn interleave(self, streams: &StreamSet, turns: Interleaving) -> Result<Vec<u64>> {
        let mut numbers = vec![0; self.unit.length as usize];
        for (stream, key) in streams.keys(turns.across, turns.ways, self.unit.replica).into_iter().enumerate() {
            let places = numbers.iter_mut().skip(stream).step_by(turns.ways as usize);
            let own = streams.first(key, places.len())?;
            places.zip(own).for_each(|(place, number)| *place = number);
        }
        Ok(numbers)
    }
}
