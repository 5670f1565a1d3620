//! The tests that share a source's one stream. It is read once, a little ahead of them.
//!
//! Scans read from the first number, and go on from one doubling to the next. The replicas of an outside stream lie end
//! to end, from where the stream stood when their doubling began.

use std::collections::{BTreeMap, VecDeque};
use std::ops::Range;
use std::sync::Arc;

use super::assignment::{Assignment, Done, Lent};
use super::crew::{Help, Queue};
use super::foreman::Foreman;
use super::one_stream::OneStream;
use super::scans::Scans;
use super::segment::{Segment, SegmentReader};
use crate::chain::timed;
use crate::run::evidence::Measurement;
use crate::run::layout::Feed;
use crate::run::ledger::Yield;

/// A few segments of this length stay in the last-level cache.
const SEGMENT: u64 = 1 << 20;
/// Beyond the longest replica, a segment is held for each thread, within these limits.
const SEGMENTS_AHEAD: Range<u64> = 2..16;

pub(in crate::run) struct SharedStream {
    reader: SegmentReader,
    /// The segments that some test still needs, the oldest first.
    window: VecDeque<Arc<Segment>>,
    /// Segments whose memory can be used again.
    spare: Vec<Segment>,
    /// The position up to which numbers have been read, or are being made by other threads.
    begun: u64,
    /// Segments that were made before their turn, by their start.
    early: BTreeMap<u64, Segment>,
    scans: Scans,
}

impl SharedStream {
    pub(in crate::run) fn new(stream: OneStream) -> Self {
        Self {
            reader: SegmentReader::new(stream),
            window: VecDeque::new(),
            spare: Vec::new(),
            begun: 0,
            early: BTreeMap::new(),
            scans: Scans::default(),
        }
    }

    /// How many numbers there are, if that is known before they are read.
    pub(in crate::run) fn stated_length(&self) -> Option<u64> {
        self.reader.stream.length()
    }

    pub(in crate::run) fn position(&self) -> u64 {
        self.reader.position
    }

    pub(in crate::run) fn has_ended(&self) -> bool {
        self.reader.has_ended
    }

    /// Reads as far as the assignment needs, and returns when its scans are tallied.
    pub(super) fn advance<'t>(&mut self, assignment: &'t Assignment<'t>, foreman: &mut Foreman<'_, 't>) {
        self.scans.prepare(assignment, &mut self.reader, foreman.clock);
        let end = self.end(assignment);
        let ahead = (rayon::current_num_threads() as u64).clamp(SEGMENTS_AHEAD.start, SEGMENTS_AHEAD.end);
        let most_held = longest_replica(assignment).max(SEGMENT) + ahead * SEGMENT;
        loop {
            self.take_back(assignment, foreman);
            let is_read = self.position() >= end || self.has_ended();
            self.scans.hand_out(assignment, foreman, &self.window, is_read);
            self.release_segments(assignment);
            let held = self.begun - self.window.front().map_or(self.position(), |oldest| oldest.start);
            let is_reading = self.begun < end && !self.has_ended() && !assignment.must_stop();
            let is_all_back = self.begun == self.position() && self.scans.are_all_at_hand();
            if is_reading && held + SEGMENT <= most_held {
                self.begin_segment(assignment, foreman, end);
            } else if !is_reading && is_all_back {
                break;
            } else {
                foreman.wait(if is_reading { Help::WithUrgent } else { Help::WithAnything });
            }
        }
        self.spare.clear();
        if self.position() >= assignment.before.stretch.end {
            self.window.clear();
        }
    }

    /// The position after the last number that is needed now.
    fn end(&self, assignment: &Assignment) -> u64 {
        let end_of = |test: &Measurement| match test.laid.feed {
            Feed::Own(_) => None,
            Feed::Stretches(_) => {
                let last = test.due.clone().rfind(|&replica| assignment.is_to_do(test, replica))?;
                Some(span(assignment, test, last).end)
            }
            Feed::Scan(_) | Feed::Draws(_) => self.scans.lacks_tally(test.laid.test).then_some(test.laid.size.length),
        };
        assignment.before.tests.iter().filter_map(end_of).max().unwrap_or(0).min(assignment.reach)
    }

    /// Reads the next segment, or has any thread make it if the generator can jump.
    fn begin_segment<'t>(&mut self, assignment: &'t Assignment<'t>, foreman: &mut Foreman<'_, 't>, end: u64) {
        let count = (SEGMENT - self.begun % SEGMENT).min(end - self.begun);
        let mut segment = self.spare.pop().unwrap_or_default();
        if let Some(fill) = self.reader.stream.jumper() {
            segment.start = self.begun;
            segment.ready = foreman.clock;
            self.begun += count;
            return foreman.crew.add(Queue::Urgent, move || {
                let ((), timing) = timed(|| {
                    segment.numbers.resize(count as usize, 0);
                    fill(segment.start, &mut segment.numbers);
                });
                segment.ready += timing.chain;
                Done::with_segment(assignment, segment)
            });
        }
        match foreman.on_own_time(|| self.reader.read(count as usize, segment)) {
            Ok(mut segment) => {
                self.begun += segment.numbers.len() as u64;
                segment.ready = foreman.clock;
                self.publish(assignment, foreman, segment);
            }
            Err(problem) => foreman.enter(assignment.generator, Yield::Problem(problem)),
        }
    }

    /// Takes the parts and the segments that tasks have returned.
    fn take_back<'t>(&mut self, assignment: &'t Assignment<'t>, foreman: &mut Foreman<'_, 't>) {
        foreman.collect();
        for lent in std::mem::take(&mut foreman.returned) {
            match lent {
                Lent::Part(part) => self.scans.take_back(*part),
                Lent::Segment(segment) => drop(self.early.insert(segment.start, segment)),
            }
        }
        while let Some(segment) = self.early.remove(&self.position()) {
            self.publish(assignment, foreman, segment);
        }
    }

    /// Adds the next segment to the window, and hands out the replicas that end in it.
    fn publish<'t>(&mut self, assignment: &'t Assignment<'t>, foreman: &mut Foreman<'_, 't>, filled: Segment) {
        let segment = Arc::new(foreman.on_own_time(|| self.reader.place(filled)));
        let ready = segment.ready;
        self.window.push_back(segment.clone());
        for test in &assignment.before.tests {
            let Feed::Stretches(design) = &test.laid.feed else { continue };
            let into_stretch = |position: u64| position.saturating_sub(assignment.before.stretch.start);
            let ended_by = |position| test.due.start + into_stretch(position) / test.laid.size.length;
            for index in
                (ended_by(segment.start)..ended_by(segment.end())).filter(|&index| assignment.is_to_do(test, index))
            {
                let span = span(assignment, test, index);
                let pieces: Vec<_> = self
                    .window
                    .iter()
                    .filter(|held| held.end() > span.start && held.start < span.end)
                    .cloned()
                    .collect();
                foreman.crew.add(Queue::Urgent, move || {
                    let numbers = pieces.iter().map(|piece| piece.within(&span));
                    assignment.perform(test, index, |replica| Ok(replica.on_numbers(&**design, numbers))).after(ready)
                });
            }
        }
    }

    /// Drops the oldest segments, once no task holds them and no test will ask for them.
    fn release_segments(&mut self, assignment: &Assignment) {
        let stretch = &assignment.before.stretch;
        let into_replica = self.position().saturating_sub(stretch.start) % longest_replica(assignment).max(1);
        let needed_from = self.position() - into_replica;
        let first_unseen = self.scans.first_unseen();
        let is_spent = |oldest: &Arc<Segment>| {
            Arc::strong_count(oldest) == 1 && oldest.end() <= needed_from && oldest.serial < first_unseen
        };
        while self.window.front().is_some_and(is_spent) {
            self.spare.extend(self.window.pop_front().and_then(Arc::into_inner));
        }
    }
}

/// Where a replica lies in the stream.
fn span(assignment: &Assignment, test: &Measurement, replica: u64) -> Range<u64> {
    let start = assignment.before.stretch.start + (replica - test.due.start) * test.laid.size.length;
    start..start + test.laid.size.length
}

/// Of those that lie on the stream. All lengths are powers of two, so no replica lies across a multiple of this.
fn longest_replica(assignment: &Assignment) -> u64 {
    let on_stream = assignment.before.tests.iter().filter(|test| matches!(test.laid.feed, Feed::Stretches(_)));
    on_stream.map(|test| test.laid.size.length).max().unwrap_or(0)
}
