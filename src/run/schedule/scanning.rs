//! The scans of one stream, each fed in whole blocks however the stream is cut.

use std::cmp::Reverse;

use rayon::prelude::*;

use super::work::{Tested, Work};
use crate::battery::{Design, SCAN_BLOCK, SamplerScan, Scan, Tally};
use crate::run::event::Event;
use crate::run::replica::Finished;
use crate::run::traits::Reading;
use crate::stream::Packer;

/// A scan of words, which takes them in whole blocks.
struct InBlocks {
    scan: Box<dyn Scan>,
    /// For a source whose values fill no whole bits.
    packer: Option<Packer>,
    /// Numbers that do not yet make a block.
    waiting: Vec<u64>,
}

impl InBlocks {
    fn feed(&mut self, numbers: &[u64]) {
        for block in numbers.chunks(SCAN_BLOCK) {
            match &mut self.packer {
                None if self.waiting.is_empty() && block.len() == SCAN_BLOCK => self.scan.feed(block),
                None => self.waiting.extend(block),
                Some(packer) => packer.pack(block, &mut self.waiting),
            }
            if self.waiting.len() >= SCAN_BLOCK {
                self.scan.feed(&self.waiting[..SCAN_BLOCK]);
                self.waiting.drain(..SCAN_BLOCK);
            }
        }
    }

    /// Feeds the numbers that make no whole block. The scan cannot go on.
    fn feed_rest(&mut self) {
        if !self.waiting.is_empty() {
            self.scan.feed(&std::mem::take(&mut self.waiting));
        }
    }
}

enum Running {
    Words(Box<InBlocks>),
    Draws(Box<dyn SamplerScan>),
}

pub(super) struct Scanning {
    /// The test's place in the suite.
    test: usize,
    scan: Running,
    /// The numbers of the source that it has been given, and that it is to get.
    given: u64,
    wanted: u64,
}

impl Scanning {
    pub(super) fn wants_more(&self) -> bool {
        self.given < self.wanted
    }

    /// Takes as many of `numbers` as it still wants. `floats` are those behind them, if there are any.
    pub(super) fn feed(&mut self, work: &Work, tested: &Tested, numbers: &[u64], floats: &[f64]) {
        let taken = &numbers[..(self.wanted - self.given).min(numbers.len() as u64) as usize];
        self.given += taken.len() as u64;
        work.timed(tested, self.test, || match &mut self.scan {
            Running::Words(blocks) => blocks.feed(taken),
            Running::Draws(scan) => scan.feed(taken, &floats[..taken.len().min(floats.len())]),
        });
        (work.observe)(Event::Finished(taken.len() as u64));
    }

    fn tally(&mut self) -> Tally {
        match &mut self.scan {
            Running::Words(blocks) => blocks.scan.tally(),
            Running::Draws(scan) => scan.tally(),
        }
    }

    /// The tally of every number. The scan cannot go on.
    fn last_tally(&mut self) -> Tally {
        if let Running::Words(blocks) = &mut self.scan {
            blocks.feed_rest();
        }
        self.tally()
    }
}

#[derive(Default)]
pub(super) struct Scans(Vec<Scanning>);

impl Scans {
    /// Tells each scan how far it is to read. Those that are needed start, if the stream is `unread`.
    pub(super) fn prepare(&mut self, work: &Work, tested: &Tested, unread: bool) {
        let evidence = tested.evidence();
        for of in evidence.tests.iter().filter(|of| work.run.suite.entries[of.test].is_unbroken()) {
            let start = || match &work.run.suite.entries[of.test].design {
                Design::Sampler(test) => test.start(evidence.traits?.draws).map(Running::Draws),
                Design::Scan(test) => {
                    let scan = test.start(of.reading.range().width(), work.run.path);
                    let packed = evidence.traits.filter(|_| of.reading == Reading::Spread);
                    let packer = packed.map(|traits| Packer::new(traits.range, work.run.seed));
                    Some(Running::Words(Box::new(InBlocks { scan, packer, waiting: Vec::new() })))
                }
                _ => None,
            };
            // A later doubling needs the scan even if the journal has this one's tally.
            let is_needed = (!of.is_complete() || work.is_doubling()) && work.is_in_shard(of.unit(tested.place, 0));
            if is_needed
                && unread
                && self.0.iter().all(|scan| scan.test != of.test)
                && let Some(scan) = start()
            {
                self.0.push(Scanning { test: of.test, scan, given: 0, wanted: 0 });
            }
            self.0.iter_mut().filter(|scan| scan.test == of.test).for_each(|scan| scan.wanted = of.size.length);
        }
    }

    /// Those that want more numbers, the slowest first, so that no thread waits long for the last of a segment.
    pub(super) fn hungry(&mut self, tested: &Tested) -> impl Iterator<Item = &mut Scanning> {
        let evidence = tested.evidence();
        self.0.sort_by_key(|scan| Reverse(evidence.test(scan.test).map(|of| of.busy)));
        self.0.iter_mut().filter(|scan| scan.wants_more())
    }

    /// The position after the last number that a scan without its tally reads.
    pub(super) fn end(&self, tested: &Tested) -> u64 {
        let evidence = tested.evidence();
        let lacks_tally = |scan: &&Scanning| evidence.test(scan.test).is_some_and(|of| !of.is_complete());
        self.0.iter().filter(lacks_tally).map(|scan| scan.wanted).max().unwrap_or(0)
    }

    /// Puts the tallies into the evidence, and drops the scans that are over. `has_ended` speaks of the stream.
    pub(super) fn keep_tallies(&mut self, work: &Work, tested: &Tested, has_ended: bool) {
        let is_over = |scan: &Scanning| has_ended || !(scan.wants_more() || work.is_doubling());
        self.0.par_iter_mut().with_max_len(1).for_each(|scan| {
            let Some(of) = tested.evidence().test(scan.test).filter(|of| !of.is_complete()).cloned() else { return };
            let tally = work.timed(tested, scan.test, || if is_over(scan) { scan.last_tally() } else { scan.tally() });
            if scan.wants_more() {
                tested.evidence().test_mut(scan.test).into_iter().for_each(|of| of.hold(scan.given, tally.clone()));
            } else {
                work.keep(tested, Finished { unit: of.unit(tested.place, 0), numbers: scan.given, tally });
            }
        });
        self.0.retain(|scan| !is_over(scan));
    }
}
