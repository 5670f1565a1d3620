//! All that is known of one generator so far.

use std::ops::Range;
use std::time::Duration;

use super::judgement::Remark;
use super::layout::{Feed, Laid, Layout};
use super::problem::Problem;
use super::replica::{Finished, Unit};
use super::source_kind::{Skip, SourceKind};
use crate::analysis::Profile;
use crate::battery::Tally;
use crate::error::Fault;
use crate::suite::Suite;

#[derive(Clone, Default)]
pub(super) struct Evidence {
    /// Missing if the source could not be opened.
    pub(super) kind: Option<SourceKind>,
    pub(super) profile: Option<Profile>,
    /// One for each test of the suite that can run, in the suite's order.
    pub(super) tests: Vec<Measurement>,
    /// The places of the others.
    pub(super) skipped: Vec<(Skip, usize)>,
    /// The part of the source's one stream that belongs to the present size of the tests.
    pub(super) stretch: Range<u64>,
    pub(super) remarks: Vec<Remark>,
    /// Why the source could not be read to the end.
    pub(super) problem: Option<Fault>,
}

/// One test's replicas, merged as they finish.
#[derive(Clone)]
pub(super) struct Measurement {
    pub(super) laid: Laid,
    /// The replicas that belong to this doubling and to the present checkpoint.
    pub(super) due: Range<u64>,
    pub(super) tally: Tally,
    pub(super) numbers: u64,
    pub(super) finished: u64,
    pub(super) busy: Duration,
    /// A bit for each replica that is finished.
    marks: Vec<u64>,
}

impl Measurement {
    fn new(laid: Laid) -> Self {
        let replicas = laid.size.replicas;
        let marks = vec![0; replicas.div_ceil(64) as usize];
        Self { laid, due: 0..replicas, tally: Tally::default(), numbers: 0, finished: 0, busy: Duration::ZERO, marks }
    }

    fn grown(mut self, laid: Laid) -> Self {
        self.marks.resize(laid.size.replicas.div_ceil(64) as usize, 0);
        Self { due: self.laid.size.replicas..laid.size.replicas, laid, ..self }
    }

    /// Makes those replicas due that lie within the test's first `numbers`.
    pub(super) fn reach(&mut self, numbers: u64) {
        self.due.end = self.laid.size.replicas.min(numbers / self.laid.size.length);
    }

    /// Counts the test as whole with the replicas that are finished.
    pub(super) fn end_here(&mut self) {
        self.laid.size.replicas = self.finished;
        self.due.end = self.finished;
    }

    pub(super) fn lacks(&self, replica: u64) -> bool {
        replica < self.due.end && self.marks[replica as usize / 64] >> (replica % 64) & 1 == 0
    }

    pub(super) fn is_complete(&self) -> bool {
        self.finished == self.laid.size.replicas
    }

    /// `generator` is a place in the plan.
    pub(super) fn unit(&self, generator: usize, replica: u64) -> Unit {
        Unit { generator, test: self.laid.test, length: self.laid.size.length, replica }
    }
}

impl Evidence {
    /// Makes room for the replicas of `layout`, and keeps those that it shares with the layout before.
    pub(super) fn lay_out(&mut self, suite: &Suite, layout: Layout) {
        if let ([], Some(&(why, _))) = (&layout.tests[..], layout.skipped.first()) {
            self.problem = Some(Problem::NoTestApplies { suite: suite.name.clone(), why }.into());
        }
        let measurement = |laid: Laid| match self.tests.iter().find(|before| before.laid.test == laid.test) {
            Some(before) if before.laid.size.length == laid.size.length => before.clone().grown(laid),
            _ => Measurement::new(laid),
        };
        self.tests = layout.tests.into_iter().map(measurement).collect();
        self.skipped = layout.skipped;
        // Scans read from the first number. New replicas begin where those of the layout before ended.
        let start = self.stretch.end;
        let end_of = |test: &Measurement| match test.laid.feed {
            Feed::Own(_) => start,
            Feed::Stretches(_) => start + (test.due.end - test.due.start) * test.laid.size.length,
            Feed::Scan(_) | Feed::Draws(_) => test.laid.size.length,
        };
        self.stretch = start..self.tests.iter().map(end_of).fold(start, u64::max);
    }

    /// Makes every scan as long as the stream of this doubling. One that left out a part would not be unbroken in the next.
    pub(super) fn stretch_scans(&mut self) {
        for scan in self.tests.iter_mut().filter(|test| test.laid.feed.is_unbroken()) {
            scan.laid.size.length = self.stretch.end;
            *scan = Measurement { busy: scan.busy, ..Measurement::new(scan.laid.clone()) };
        }
    }

    pub(super) fn test_mut(&mut self, test: usize) -> Option<&mut Measurement> {
        self.tests.iter_mut().find(|measurement| measurement.laid.test == test)
    }

    /// Merges a unit, unless it is in already, is not due, or is of another size.
    pub(super) fn add(&mut self, finished: &Finished) {
        let Unit { test, length, replica, .. } = finished.unit;
        let Some(to) = self.test_mut(test).filter(|to| to.laid.size.length == length && to.lacks(replica)) else {
            return;
        };
        // A scan may hold the tally of its beginning.
        if to.finished == 0 {
            to.numbers = 0;
            to.tally = Tally::default();
        }
        to.marks[replica as usize / 64] |= 1 << (replica % 64);
        to.tally.merge(&finished.tally);
        to.numbers += finished.numbers.min(length);
        to.finished += 1;
    }

    pub(super) fn has_all_that_is_due(&self) -> bool {
        self.kind.is_some() && self.tests.iter().all(|measurement| measurement.finished == measurement.due.end)
    }

    pub(super) fn is_complete(&self) -> bool {
        self.kind.is_some() && self.problem.is_none() && self.tests.iter().all(Measurement::is_complete)
    }

    /// The units that are due and still to do, given this generator's place in the plan.
    pub(super) fn missing(&self, generator: usize) -> impl Iterator<Item = Unit> {
        self.tests.iter().flat_map(move |measurement| {
            let replicas = measurement.due.clone().filter(|&replica| measurement.lacks(replica));
            replicas.map(move |replica| measurement.unit(generator, replica))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::generator::Generator;
    use crate::run::sizing::Sizing;

    #[test]
    fn a_stored_unit_counts_for_no_more_than_its_length() {
        let suite = Suite::empty("one").select(&["differences:numbers=65536".into()]).unwrap();
        let kind = SourceKind::new(&Generator::parse("chacha8").unwrap(), crate::Range::U32, 31);
        let mut evidence = Evidence::default();
        evidence.lay_out(&suite, Layout::new(&suite, kind, Sizing::Scaled(1.0)).unwrap());
        for unit in Vec::from_iter(evidence.missing(0)) {
            evidence.add(&Finished { unit, numbers: u64::MAX, tally: Tally::default() });
        }
        assert_eq!(evidence.tests[0].numbers, 65536);
    }
}
