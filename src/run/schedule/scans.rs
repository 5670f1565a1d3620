//! The scans of one stream: which of their parts are at hand, and what each is to do next.

use std::collections::VecDeque;
use std::sync::Arc;
use std::time::Duration;

use super::assignment::{Assignment, Done};
use super::crew::Queue;
use super::foreman::Foreman;
use super::part::{Part, Reader};
use super::segment::{Segment, SegmentReader};
use crate::battery::Tally;
use crate::chain::timed;
use crate::run::event::Event;
use crate::run::evidence::Measurement;
use crate::run::layout::{Feed, Words};
use crate::run::ledger::Yield;
use crate::run::replica::Finished;
use crate::stream::Packer;

#[derive(Default)]
pub(super) struct Scans(Vec<Scanning>);

struct Scanning {
    /// The test's place in the suite.
    test: usize,
    parts: usize,
    /// The parts that no thread has at the moment.
    at_hand: Vec<Part>,
    /// Whether the evidence has its tally of this checkpoint.
    is_tallied: bool,
    /// Whether its tally is put off to a later checkpoint.
    waits: bool,
}

impl Scans {
    /// Tells each scan how far it is to read. Those that are needed start, if the stream is unread.
    pub(super) fn prepare(&mut self, assignment: &Assignment, reader: &mut SegmentReader, now: Duration) {
        for test in assignment.before.tests.iter().filter(|test| test.laid.feed.is_unbroken()) {
            // A later doubling needs the scan even if the journal has this one's tally.
            let is_needed = !test.is_complete() || assignment.context.plan.stopping.is_doubling();
            let has_started = self.0.iter().any(|scan| scan.test == test.laid.test);
            if is_needed && assignment.is_in_shard(test, 0) && reader.segments == 0 && !has_started {
                self.start(assignment, test, reader);
            }
            for scan in self.0.iter_mut().filter(|scan| scan.test == test.laid.test) {
                scan.is_tallied = test.is_complete();
                scan.waits = test.laid.feed.waits(assignment.context.plan.criteria.mode, assignment.reach);
                for part in &mut scan.at_hand {
                    part.wanted = test.laid.size.length;
                    part.tally = None;
                    part.chain = now;
                }
            }
        }
    }

    fn start(&mut self, assignment: &Assignment, test: &Measurement, reader: &mut SegmentReader) {
        let plan = assignment.context.plan;
        let mut values_each = 1;
        if test.laid.words == Words::Spread {
            reader.packer = Some(Packer::new(assignment.kind.range, plan.seed));
            values_each = Packer::values_each(assignment.kind.range).into();
        }
        let readers: Vec<Reader> = match &test.laid.feed {
            Feed::Scan(scan) => {
                let parts = scan.start(test.laid.words.range().width(), plan.kernels);
                parts.into_iter().map(|scan| Reader::Words { scan, values_each, words_fed: 0 }).collect()
            }
            Feed::Draws(scan) => {
                scan.start(assignment.kind.drawn(), plan.kernels).map(Reader::Draws).into_iter().collect()
            }
            Feed::Own(_) | Feed::Stretches(_) => return,
        };
        let part = |(index, reader)| Part::new(test.laid.test, index, reader, plan.stopping.is_doubling());
        let at_hand: Vec<Part> = readers.into_iter().enumerate().map(part).collect();
        self.0.push(Scanning { test: test.laid.test, parts: at_hand.len(), at_hand, is_tallied: false, waits: false });
    }

    /// Sends each part at hand to the segments that it has not seen, or to be tallied once it has seen all it will.
    pub(super) fn hand_out<'t>(
        &mut self,
        assignment: &'t Assignment<'t>,
        foreman: &mut Foreman<'_, 't>,
        window: &VecDeque<Arc<Segment>>,
        is_read: bool,
    ) {
        if assignment.must_stop() {
            return;
        }
        for scan in &mut self.0 {
            let has_unseen =
                |part: &Part| !part.is_over && window.back().is_some_and(|newest| newest.serial >= part.next_segment);
            for part in scan.at_hand.extract_if(.., |part| has_unseen(part)) {
                let unseen: Vec<_> = window.iter().filter(|held| held.serial >= part.next_segment).cloned().collect();
                foreman.crew.add(Queue::Urgent, move || visit(assignment, part, unseen));
            }
            if scan.is_tallied || scan.waits {
                continue;
            }
            for mut part in scan.at_hand.extract_if(.., |part| part.tally.is_none() && (part.is_over || is_read)) {
                foreman.crew.add(Queue::Long, move || {
                    let ((), timing) = timed(|| part.take_tally());
                    part.chain += timing.chain;
                    Done::with_part(assignment, Box::new(part), timing.elapsed)
                });
            }
            if scan.at_hand.len() == scan.parts && scan.at_hand.iter().all(|part| part.tally.is_some()) {
                scan.is_tallied = true;
                scan.joined(assignment).into_iter().for_each(|found| foreman.enter(assignment.generator, found));
            }
        }
        self.0.retain(|scan| !scan.is_tallied || scan.at_hand.iter().filter(|part| part.is_over).count() < scan.parts);
    }

    pub(super) fn take_back(&mut self, mut part: Part) {
        part.bookmark = None;
        if let Some(scan) = self.0.iter_mut().find(|scan| scan.test == part.test) {
            scan.at_hand.push(part);
        }
    }

    pub(super) fn are_all_at_hand(&self) -> bool {
        self.0.iter().all(|scan| scan.at_hand.len() == scan.parts)
    }

    pub(super) fn lacks_tally(&self, test: usize) -> bool {
        self.0.iter().any(|scan| scan.test == test && !scan.is_tallied)
    }

    /// The oldest segment that a part at hand has yet to see.
    pub(super) fn first_unseen(&self) -> u64 {
        let waiting = self.0.iter().flat_map(|scan| &scan.at_hand).filter(|part| !part.is_over);
        waiting.map(|part| part.next_segment).min().unwrap_or(u64::MAX)
    }
}

impl Scanning {
    /// The tally of the whole scan, from those of its parts.
    fn joined(&mut self, assignment: &Assignment) -> Option<Yield> {
        let test = assignment.before.tests.iter().find(|test| test.laid.test == self.test)?;
        self.at_hand.sort_by_key(|part| part.index);
        let tallies: Vec<Tally> = self.at_hand.iter().filter_map(|part| part.tally.clone()).collect();
        let tally = match &test.laid.feed {
            Feed::Scan(scan) => scan.join(tallies, test.laid.words.range().width()),
            _ => Tally::joined(tallies),
        };
        let numbers = self.at_hand.first()?.given;
        Some(match numbers == test.laid.size.length {
            true => Yield::Unit(Finished { unit: test.unit(assignment.generator, 0), numbers, tally }),
            false => Yield::Beginning { test: self.test, numbers, tally },
        })
    }
}

/// Feeds `part` the segments that it has not seen.
fn visit(assignment: &Assignment, mut part: Part, segments: Vec<Arc<Segment>>) -> Done {
    let given = part.given;
    let mut busy = Duration::ZERO;
    for segment in &segments {
        if !part.is_over {
            let ((), timing) = timed(|| part.feed(segment));
            part.chain = part.chain.max(segment.ready) + timing.chain;
            busy += timing.elapsed;
        }
    }
    if part.index == 0 {
        assignment.announce(part.test);
        (assignment.context.observe)(Event::Finished(part.given - given));
    }
    part.bookmark = segments.last().cloned();
    Done::with_part(assignment, Box::new(part), busy)
}
