//! What was found of one generator, before it is put into words.

use serde::{Deserialize, Serialize};

use super::source_kind::Skip;
use crate::analysis::{Degeneracy, Profile};
use crate::battery::Statistic;
use crate::battery::finding::{Finding, Plainness};
use crate::battery::{Outcome, Persistence, Tally};
use crate::entropy::Entropy;
use crate::error::Fault;
use crate::input::DeadBits;
use crate::stats::{Drawn, WarningKind};
use crate::suite::Entry;

/// What the evidence says of a generator.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Verdict {
    /// No flaw was found.
    Pass,
    /// The corrected p-value is below 1e-3. One sound run in a thousand may be.
    Suspect,
    /// The corrected p-value is below alpha, the stream is degenerate, or a gate found the rule too weak.
    Fail,
    /// Not all the data was tested, so there is no verdict.
    Incomplete,
}

#[derive(Clone, Debug)]
pub(crate) struct Judgement {
    pub(crate) name: String,
    pub(crate) verdict: Verdict,
    /// Why the verdict is not a pass.
    pub(crate) causes: Vec<Cause>,
    /// The strongest of each kind.
    pub(crate) warnings: Vec<Warned>,
    pub(crate) remarks: Vec<Remark>,
    pub(crate) profile: Profile,
    /// Whether the source gives permutations or directions.
    pub(crate) has_rows: bool,
    pub(crate) tests: Vec<TestJudgement>,
    pub(crate) skipped: Vec<(Skip, Entry)>,
    /// In a doubling run, the numbers that the hungriest test had.
    pub(crate) numbers_reached: Option<u64>,
}

#[derive(Clone, Debug)]
pub(crate) enum Cause {
    Degenerate(Degeneracy, Drawn),
    DeadBits(DeadBits),
    /// Some test has a finding.
    Test,
    WeakRule,
    /// Its recovered rule is a built-in generator's, though H alone would not fail it.
    KnownRule,
    /// The source could not be read to the end.
    Source(Fault),
    /// The test with this label ran, and none of its statistics had enough samples.
    NothingMeasured(String),
    ReplicasMissing,
    StoppedBeforeLimit,
}

#[derive(Clone, Debug)]
pub(crate) struct Warned {
    pub(crate) kind: WarningKind,
    pub(crate) statistic: Statistic,
    pub(super) log10_p_adjusted: f64,
}

/// Something to know about how much was tested.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Remark {
    StreamEndedInNextDoubling,
    /// The run stopped at its first failure, within this many numbers.
    StoppedAt(u64),
    /// The stream is too short for the suite, and has failed all the same.
    FailedShort,
    /// The tests were fitted to a stream of this many numbers.
    Fitted(u64),
    /// Tests that were fitted to the stream did not come to its end.
    StreamGoesOn,
    /// Some tests read values of this span spread over full words.
    Spread(u128),
    /// The run was resumed under the tests and generators of its journal, which are not today's.
    StoredPlan,
}

#[derive(Clone, Debug)]
pub(crate) struct TestJudgement {
    pub(crate) entry: Entry,
    pub(crate) verdict: Verdict,
    pub(crate) log10_p_adjusted: Option<f64>,
    /// The statistic that tells best where the flaw is, if the test does not pass.
    pub(crate) telling: Option<Statistic>,
    pub(crate) numbers: u64,
    pub(crate) replicas: u64,
    /// On all threads together.
    pub(crate) seconds: f64,
    /// At the test's own partition.
    pub(crate) entropy: Option<Entropy>,
    pub(crate) outcome: Outcome,
    pub(super) tally: Tally,
}

impl TestJudgement {
    /// The statistics that have a p-value.
    pub(super) fn tested(&self) -> impl Iterator<Item = &Statistic> + Clone {
        self.outcome.statistics.iter().filter(|statistic| statistic.log10_p.is_some())
    }

    pub(crate) fn plainness(&self) -> Plainness {
        self.telling.as_ref().map_or(Plainness::Subtle, Statistic::plainness)
    }

    pub(crate) fn is_of_rows(&self) -> bool {
        self.telling.as_ref().is_some_and(|telling| matches!(telling.finding, Some(Finding::Rows(_))))
    }

    pub(crate) fn has_measured(&self) -> bool {
        self.tested().next().is_some()
    }
}

impl Judgement {
    /// The test with the smallest p-value.
    pub(crate) fn worst(&self) -> Option<&TestJudgement> {
        worst_of(self.tests.iter())
    }

    /// The test whose finding is given as the cause.
    pub(crate) fn most_telling(&self) -> Option<&TestJudgement> {
        let failed = self.tests.iter().filter(|test| test.verdict == Verdict::Fail);
        // The other tests of rows speak only of the uniform numbers that were made of them.
        if let Some(of_rows) = failed.clone().find(|test| test.is_of_rows()) {
            return Some(of_rows);
        }
        let plainest = Statistic::plainest(failed.clone().filter_map(|test| test.telling.as_ref()));
        let tells =
            |test: &&TestJudgement| test.telling.as_ref().zip(plainest).is_some_and(|(a, b)| std::ptr::eq(a, b));
        let worst = failed.clone().find(tells).or_else(|| self.worst())?;
        // Streams that are the very same need no more words. Other related streams are told by how long that lasts.
        let is_told_in_full = worst.entry.is_of_equal_streams() || worst.entry.across().is_none();
        let lasting = self.longest_relation().filter(|test| test.entry.across() == worst.entry.across());
        Some(lasting.filter(|_| !is_told_in_full).unwrap_or(worst))
    }

    /// Of the failed tests that followed a relation between streams, the one in which it lasts longest.
    pub(crate) fn longest_relation(&self) -> Option<&TestJudgement> {
        let failed = self.tests.iter().filter(|test| test.verdict == Verdict::Fail);
        let rank = |test: &TestJudgement| match test.outcome.persistence? {
            Persistence::AtFirst(numbers) => Some(numbers),
            Persistence::Throughout(_) => Some(u64::MAX),
        };
        let longest = failed.clone().filter_map(rank).max()?;
        worst_of(failed.filter(|test| rank(test) == Some(longest)))
    }

    /// The place in `tests` of the one that the cause tells of, if it tells of a test.
    pub(crate) fn cause_test(&self) -> Option<usize> {
        let telling = self.most_telling().filter(|_| self.causes.iter().any(|cause| matches!(cause, Cause::Test)))?;
        self.tests.iter().position(|test| std::ptr::eq(test, telling))
    }

    pub(super) fn source_problem(&self) -> Option<&Fault> {
        self.causes.iter().find_map(|cause| if let Cause::Source(problem) = cause { Some(problem) } else { None })
    }

    /// Keeps this verdict of the last complete doubling, since the next was cut short.
    pub(super) fn keep_after_cut_doubling(&mut self, stream_ended: bool, was_interrupted: bool) {
        self.remarks.extend(stream_ended.then_some(Remark::StreamEndedInNextDoubling));
        if was_interrupted {
            self.verdict = Verdict::Incomplete;
            self.causes = vec![Cause::StoppedBeforeLimit];
        }
    }
}

fn worst_of<'j>(tests: impl Iterator<Item = &'j TestJudgement>) -> Option<&'j TestJudgement> {
    let scored = tests.filter_map(|test| Some((Statistic::worst(test.tested())?.log10_p?, test)));
    scored.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, test)| test)
}
