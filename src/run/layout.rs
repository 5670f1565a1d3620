//! The plan for one source: where each test gets its numbers, in which form, and how many.

use std::sync::Arc;

use super::plan::Mode;
use super::problem::Problem;
use super::sizing::{LONGEST, Size, Sizing};
use super::source_kind::{Skip, SourceKind};
use crate::battery::{Design, LEAST_DRAWS, ParallelTest, SamplerTest, ScanTest, Test};
use crate::stream::{Packer, Range};
use crate::suite::{Entry, Interleaving, Suite};

pub(super) struct Layout {
    /// In the suite's order.
    pub(super) tests: Vec<Laid>,
    /// The tests that cannot run on this source, by their place in the suite.
    pub(super) skipped: Vec<(Skip, usize)>,
}

#[derive(Clone)]
pub(super) struct Laid {
    /// The test's place in the suite.
    pub(super) test: usize,
    pub(super) feed: Feed,
    pub(super) words: Words,
    pub(super) size: Size,
}

/// A test, by where its numbers come from.
#[derive(Clone)]
pub(super) enum Feed {
    /// Each unit starts streams of its own.
    Own(OwnFeed),
    /// Its replicas lie end to end on the source's one stream.
    Stretches(Arc<dyn Test>),
    /// It reads the words of the one stream without a break.
    Scan(Arc<dyn ScanTest>),
    /// The same for the values that the stream stands for.
    Draws(Arc<dyn SamplerTest>),
}

#[derive(Clone)]
pub(super) enum OwnFeed {
    /// A seed for each replica.
    Seeded(Arc<dyn Test>),
    InterleavedReplicas(Arc<dyn Test>, Interleaving),
    InterleavedScan(Arc<dyn ScanTest>, Interleaving),
    /// The test opens the streams that it wants.
    Streams(Arc<dyn ParallelTest>),
}

/// The form in which a test sees the numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Words {
    /// As they are, or a view of them, in this range.
    Direct(Range),
    /// Spread over 32-bit words.
    Spread,
}

impl Words {
    pub(super) fn range(self) -> Range {
        if let Self::Direct(range) = self { range } else { Range::U32 }
    }
}

impl Feed {
    /// Whether a gate that fails fast puts it off at a look at the first `reach` numbers. Gross flaws then fail sooner.
    pub(super) fn waits(&self, mode: Mode, reach: u64) -> bool {
        mode == Mode::Gate && reach < 1 << 20 && matches!(self, Self::Draws(test) if test.is_costly())
    }

    pub(super) fn is_unbroken(&self) -> bool {
        matches!(self, Self::Scan(_) | Self::Draws(_))
    }
}

impl Layout {
    pub(super) fn new(suite: &Suite, kind: SourceKind, sizing: Sizing) -> Result<Self, Problem> {
        let mut layout = Self { tests: Vec::new(), skipped: Vec::new() };
        for (test, entry) in suite.entries.iter().enumerate() {
            match words_for(entry, kind, sizing.total(suite.most_numbers())) {
                Ok(words) => {
                    let (feed, size) = feed_and_size(entry, kind, words, sizing)?;
                    layout.tests.push(Laid { test, feed, words, size });
                }
                Err(why) => layout.skipped.push((why, test)),
            }
        }
        Ok(layout)
    }
}

/// The hungriest test of the run takes `most_numbers`.
fn words_for(entry: &Entry, kind: SourceKind, most_numbers: u64) -> Result<Words, Skip> {
    if matches!(&entry.design, Design::Parallel(test) if !test.applies(kind.draws)) {
        return Err(Skip::OtherDraws);
    }
    kind.offers_streams_for(entry)?;
    let first_that_suits = |direct: Option<Range>, suits: &dyn Fn(Range) -> bool| {
        let direct = direct.filter(|_| !kind.range.is_tiny()).map(Words::Direct);
        let spread = (kind.spreads && kind.range.whole_bits().is_none()).then_some(Words::Spread);
        direct.into_iter().chain(spread).find(|words| suits(words.range())).ok_or(Skip::CoarseRange)
    };
    match &entry.design {
        Design::Sampler(test) if !test.applies(kind.drawn()) => Err(Skip::OtherDraws),
        Design::Sampler(_) | Design::Parallel(_) => Ok(Words::Direct(kind.range)),
        Design::Replicas(test) => {
            first_that_suits(entry.spec.view.range(kind.range), &|range| test.needs().is_met_by(range))
        }
        Design::Scan(test) => {
            let direct = kind.range.whole_bits().map(Range::power_of_two);
            let words = first_that_suits(direct, &|range| test.least_numbers(range.width()).is_some())?;
            let available = if entry.across().is_none() { most_numbers } else { LONGEST };
            if least_of_scan(&**test, kind, words) > available { Err(Skip::FewNumbers) } else { Ok(words) }
        }
    }
}

/// The fewest of the source's numbers that give a scan a statistic.
fn least_of_scan(test: &dyn ScanTest, kind: SourceKind, words: Words) -> u64 {
    let values_each = if words == Words::Spread { Packer::values_each(kind.range) } else { 1 };
    test.least_numbers(words.range().width()).unwrap_or(1) * u64::from(values_each)
}

fn feed_and_size(entry: &Entry, kind: SourceKind, words: Words, sizing: Sizing) -> Result<(Feed, Size), Problem> {
    let total = sizing.total(entry.spec.numbers);
    Ok(match entry.design.clone() {
        Design::Sampler(test) => (Feed::Draws(test), Size::single(total.max(LEAST_DRAWS))),
        Design::Parallel(test) => {
            let size = Size::single(total.max(test.least_numbers()));
            (Feed::Own(OwnFeed::Streams(test)), size)
        }
        Design::Scan(test) => {
            let length = total.max(least_of_scan(&*test, kind, words));
            match entry.spec.interleaving(length) {
                Some(turns) => (Feed::Own(OwnFeed::InterleavedScan(test, turns)), Size::single(length.min(LONGEST))),
                None => (Feed::Scan(test), Size::single(length)),
            }
        }
        Design::Replicas(test) => {
            let size = Size::of_replicas(entry, test.needs(), sizing, kind.outside || entry.across().is_some())?;
            if words != Words::Spread {
                size.check_evenness(entry, test.needs(), kind.range)?;
            }
            match entry.spec.interleaving(size.length) {
                Some(turns) => (Feed::Own(OwnFeed::InterleavedReplicas(test, turns)), size),
                None if kind.outside => (Feed::Stretches(test), size),
                None => (Feed::Own(OwnFeed::Seeded(test)), size),
            }
        }
    })
}
