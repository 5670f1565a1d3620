//! Reads one stream in segments. Every test reads each segment, while the next one is fetched.
//!
//! Scans read the stream from its first number, and go on from one doubling to the next. The replicas of an outside
//! stream lie end to end, from where the stream stood when their doubling began.

use std::ops::Range;

use super::one_stream::OneStream;
use super::scanning::{Scanning, Scans};
use super::work::{Tested, Work};
use crate::error::Result;
use crate::run::evidence::Measurement;
use crate::run::judgement::Remark;
use crate::run::problem::Problem;
use crate::run::replica::Replica;
use crate::run::scale::too_short;

/// Two segments of this length stay in the last-level cache.
const LEAST_SEGMENT: u64 = 1 << 20;

/// The fewest numbers that tests are fitted to.
const FEWEST_FITTED: u64 = 1000;

pub(in crate::run) struct Sequential {
    pub(in crate::run) stream: OneStream,
    scans: Scans,
    /// The numbers that every test has seen.
    position: u64,
    /// The part of the stream that belongs to this doubling.
    stretch: Range<u64>,
    /// No replica is longer, so none lies across two segments.
    segment_length: u64,
    current: Segment,
    fetched: Segment,
}

/// Numbers of the stream from `start` on.
#[derive(Default)]
struct Segment {
    start: u64,
    length: usize,
    buffer: Vec<u64>,
    /// One for each number, if the source has floats and a test reads them.
    floats: Vec<f64>,
}

impl Segment {
    fn end(&self) -> u64 {
        self.start + self.length as u64
    }

    fn part(&self, span: Range<u64>) -> &[u64] {
        &self.buffer[(span.start - self.start) as usize..(span.end - self.start) as usize]
    }

    fn floats_from(&self, position: u64) -> &[f64] {
        self.floats.get((position - self.start) as usize..).unwrap_or_default()
    }

    fn restart(&mut self, start: u64) {
        self.start = start;
        self.length = 0;
        self.floats.clear();
    }

    fn read_until(&mut self, end: u64, stream: &mut OneStream) -> Result<()> {
        let wanted = (end - self.start) as usize;
        if self.length < wanted {
            self.buffer.resize(self.buffer.len().max(wanted), 0);
            let count = stream.read(&mut self.buffer[self.length..wanted])?;
            stream.take_floats(count, &mut self.floats);
            self.length += count;
        }
        Ok(())
    }
}

/// One thread's work on a segment.
enum Task<'s, 'r> {
    Scan(&'s mut Scanning),
    Replica(Box<Replica<'r>>, Range<u64>),
}

impl Sequential {
    pub(in crate::run) fn new(stream: OneStream) -> Self {
        Self {
            stream,
            scans: Scans::default(),
            position: 0,
            stretch: 0..0,
            segment_length: LEAST_SEGMENT,
            current: Segment::default(),
            fetched: Segment::default(),
        }
    }

    /// Places the tests on the stream, once they have been given a new size.
    pub(in crate::run) fn lay_out(&mut self, work: &Work, tested: &Tested) {
        let is_scan = |of: &Measurement| work.run.suite.entries[of.test].is_unbroken();
        let mut evidence = tested.evidence();
        self.stretch.start = self.stretch.end;
        self.segment_length = LEAST_SEGMENT;
        for of in &evidence.tests {
            if is_scan(of) {
                self.stretch.end = self.stretch.end.max(of.size.length);
            } else if work.is_sequential(tested, of.test) {
                let numbers = (of.size.replicas - of.first_new) * of.size.length;
                self.stretch.end = self.stretch.end.max(self.stretch.start + numbers);
                self.segment_length = self.segment_length.max(of.size.length);
            }
        }
        if work.is_doubling() {
            // A scan that left out a part of this doubling would not be unbroken in the next.
            evidence.tests.iter_mut().filter(|of| is_scan(of)).for_each(|scan| scan.start_anew(self.stretch.end));
        }
    }

    /// Does the work that is due on the first `reach` numbers.
    pub(in crate::run) fn advance(&mut self, work: &Work, tested: &Tested, reach: u64) -> Result<()> {
        // Only a gate has a use for a part of the suite: it may prove a flaw.
        if let Some(length) = self.stream.length().filter(|&length| length < self.stretch.end)
            && !work.run.settings.is_gate()
        {
            Err(too_short(&work.run.suite, length, self.stretch.end))?;
        }
        self.scans.prepare(work, tested, self.position == 0);
        let end = self.end_of_replicas(work, tested).max(self.scans.end(tested)).min(reach);
        let mut has_ended = false;
        while self.position < end && !has_ended {
            if work.must_stop() {
                return Ok(());
            }
            has_ended = !self.test_next_segment(work, tested, end)?;
        }
        self.scans.keep_tallies(work, tested, has_ended);
        if has_ended || self.position >= self.stretch.end {
            self.current = Segment { start: self.position, ..Segment::default() };
            self.fetched = Segment::default();
        }
        match (has_ended, work.run.fits_stream) {
            (true, true) => self.fit_to_stream(work, tested),
            (true, false) => Err(too_short(&work.run.suite, self.position, self.stretch.end).into()),
            (false, true) if self.position == self.stretch.end && self.stream.may_go_on() => {
                tested.evidence().remarks.push(Remark::StreamGoesOn);
                Ok(())
            }
            (false, _) => Ok(()),
        }
    }

    /// Takes what the stream had for the whole of each test that reads it.
    fn fit_to_stream(&self, work: &Work, tested: &Tested) -> Result<()> {
        if self.position < FEWEST_FITTED {
            Err(Problem::TooFewToCheck { length: self.position, fewest: FEWEST_FITTED })?;
        }
        let mut evidence = tested.evidence();
        evidence.tests.iter_mut().filter(|of| work.is_sequential(tested, of.test)).for_each(Measurement::end_here);
        evidence.remarks.push(Remark::Fitted(self.position));
        Ok(())
    }

    /// Where a replica lies in the stream.
    fn span(&self, of: &Measurement, replica: u64) -> Range<u64> {
        let start = self.stretch.start + (replica - of.first_new) * of.size.length;
        start..start + of.size.length
    }

    /// The position after the last number that a missing replica reads.
    fn end_of_replicas(&self, work: &Work, tested: &Tested) -> u64 {
        let evidence = tested.evidence();
        let end_of = |of: &Measurement| {
            let last = of.new_replicas().rfind(|&index| work.replica(tested, &evidence, of, index).is_some());
            last.map(|index| self.span(of, index).end)
        };
        evidence.tests.iter().filter(|of| work.is_sequential(tested, of.test)).filter_map(end_of).max().unwrap_or(0)
    }

    /// The segment that holds `position`.
    fn segment_at(&self, position: u64) -> Range<u64> {
        match position.checked_sub(self.stretch.start) {
            Some(offset) => {
                let start = position - offset % self.segment_length;
                start..start + self.segment_length
            }
            // A run that resumes has to catch up with its doubling.
            None => position..self.stretch.start.min(position + self.segment_length),
        }
    }

    /// The replicas that end within `fresh`.
    fn replicas_ending_in<'r>(
        &self,
        work: &'r Work,
        tested: &'r Tested,
        fresh: &Range<u64>,
    ) -> Vec<(Replica<'r>, Range<u64>)> {
        let evidence = tested.evidence();
        let mut replicas = Vec::new();
        for of in evidence.tests.iter().filter(|of| work.is_sequential(tested, of.test)) {
            let ended_by = |position: u64| of.first_new + position.saturating_sub(self.stretch.start) / of.size.length;
            for index in ended_by(fresh.start)..ended_by(fresh.end).min(of.size.replicas) {
                replicas
                    .extend(work.replica(tested, &evidence, of, index).map(|replica| (replica, self.span(of, index))));
            }
        }
        replicas
    }

    /// Returns whether the stream had all the numbers that were asked of it.
    fn test_next_segment(&mut self, work: &Work, tested: &Tested, end: u64) -> Result<bool> {
        let segment = self.segment_at(self.position);
        let goal = segment.end.min(end);
        if self.current.start != segment.start {
            std::mem::swap(&mut self.current, &mut self.fetched);
            if self.current.start != segment.start {
                self.current.restart(segment.start);
            }
        }
        self.current.read_until(goal, &mut self.stream)?;
        let fresh = self.position..self.current.end();
        let is_whole = fresh.end == goal;
        let next_goal = if is_whole { self.segment_at(goal).end.min(end) } else { goal };
        self.fetched.restart(goal);

        let replicas = self.replicas_ending_in(work, tested, &fresh);
        let Self { scans, current, fetched, stream, .. } = self;
        let scans = scans.hungry(tested).map(Task::Scan);
        let tasks = scans.chain(replicas.into_iter().map(|(replica, span)| Task::Replica(Box::new(replica), span)));
        let perform = |task: Task| match task {
            Task::Scan(scan) => scan.feed(work, tested, current.part(fresh.clone()), current.floats_from(fresh.start)),
            Task::Replica(replica, span) => {
                work.perform(tested, replica.unit, || Ok(replica.on_numbers(current.part(span))));
            }
        };
        // The stream stays on this thread, since a user's generator need not be `Send`.
        let mut fetching = Ok(());
        rayon::in_place_scope_fifo(|scope| {
            tasks.for_each(|task| scope.spawn_fifo(|_| perform(task)));
            fetching = fetched.read_until(next_goal, stream);
        });
        self.position = fresh.end;
        fetching.map(|()| is_whole)
    }
}
