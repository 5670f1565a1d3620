//! What a run found. These types are also the JSON format.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::analysis::{DEFAULT_MAX_DEFICIT, EntropyAt, Forecast, RuleReport, Threshold, is_weak};
use crate::battery::Statistic;
use crate::battery::{Across, Curve, Persistence, Resolved};
use crate::entropy::Entropy;
use crate::run::{Mode, Skip, Verdict};
use crate::stats::WarningKind;
use crate::stream::View;
use crate::suite::Seeds;

pub(crate) const SCHEMA: u32 = 1;

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Pass => "pass",
            Self::Suspect => "suspect",
            Self::Fail => "fail",
            Self::Incomplete => "incomplete",
        })
    }
}

/// The results of a run. `Display` gives the terminal's summary, or with `{:#}` every test, and `Serialize` the JSON format.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Report {
    pub(crate) schema: u32,
    /// Results that lack it get it when they are read.
    #[serde(default)]
    pub(crate) mode: Mode,
    /// The suite's name.
    pub suite: String,
    /// The seed from which all others came.
    pub seed: u64,
    pub(crate) scale: f64,
    pub(crate) alpha: f64,
    /// Set by a gate.
    pub(crate) max_deficit: Option<f64>,
    /// Whether a warning was a failure.
    #[serde(default)]
    pub(crate) strict: bool,
    pub(crate) command: Option<String>,
    /// One for each generator, in the order given.
    pub generators: Vec<GeneratorReport>,
    #[serde(default)]
    pub(crate) meta: Meta,
}

/// Facts that may differ between two runs of one command.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Meta {
    pub(crate) version: String,
    pub(crate) seconds: f64,
    /// The longest chain of work that no number of cores can shorten.
    pub(crate) serial_seconds: f64,
    pub(crate) threads: usize,
    pub(crate) vector_kernels: bool,
    /// For each generator and each of its tests, on all threads together.
    pub(crate) seconds_by_test: Vec<Vec<f64>>,
}

/// The results of one generator.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct GeneratorReport {
    /// The generator's name.
    pub name: String,
    /// The verdict on all its tests together.
    pub verdict: Verdict,
    /// log10 of its smallest p-value, corrected for all the statistics of the run.
    pub log10_p_adjusted: Option<f64>,
    /// H at 16 equal macrostates. It is missing if the numbers were too few, or a failure came before the search.
    pub entropy: Option<Entropy>,
    /// The rule, declared or recovered.
    pub rule: Option<RuleReport>,
    /// The simulation that its rule is expected to break first.
    pub forecast: Option<Forecast>,
    pub(crate) weakest_threshold: Option<Threshold>,
    /// One sentence on why the verdict is not a pass.
    pub cause: Option<String>,
    /// The place in `tests` of the one that the cause tells of. It need not have the smallest p-value.
    #[serde(default)]
    pub(crate) cause_test: Option<usize>,
    /// The uses that a failure puts at risk.
    #[serde(default)]
    pub(crate) endangers: Option<String>,
    /// What to do about a failure.
    #[serde(default)]
    pub(crate) next_step: Option<String>,
    /// What speaks for a generator that failed.
    #[serde(default)]
    pub(crate) perspective: Option<String>,
    /// Whether its rule lacks more of H_max than the gate's limit allows, or than 1% outside a gate.
    #[serde(default)]
    pub(crate) weak_rule: bool,
    /// Whether the stream is constant, counts or cycles from its start.
    #[serde(default)]
    pub(crate) degenerate: bool,
    /// Whether a bit that never changes is the cause.
    #[serde(default)]
    pub(crate) dead_bit: bool,
    /// Findings that are certain, but fail only a strict run.
    #[serde(default)]
    pub warnings: Vec<Warning>,
    #[serde(default)]
    pub(crate) coverage: Option<Coverage>,
    pub(crate) replay: Option<String>,
    /// In a run until failure, the numbers that the hungriest test had by the last look.
    pub(crate) numbers_reached: Option<u64>,
    pub(crate) conversion: Option<String>,
    pub(crate) notes: Vec<String>,
    #[serde(default)]
    pub(crate) skipped: Vec<Skipped>,
    pub(crate) entropy_by_macrostates: Vec<EntropyAt>,
    /// The tests that ran, in the suite's order.
    pub tests: Vec<TestReport>,
}

/// A finding that is certain, but that many users accept.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Warning {
    /// What it is about.
    pub kind: WarningKind,
    /// The finding in one sentence.
    pub text: String,
}

/// The tests that did not run, for one reason.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Skipped {
    pub(crate) reason: Skip,
    /// Their labels.
    pub(crate) tests: Vec<String>,
    /// The place in `notes` of the sentence that says so.
    pub(crate) note: usize,
}

/// How much a verdict rests on.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Coverage {
    /// The tests that measured something, of those in the suite.
    pub(crate) tests: usize,
    pub(crate) of: usize,
    /// Of the hungriest test.
    pub(crate) numbers: u64,
}

/// The results of one test on one generator.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct TestReport {
    /// The test's name.
    pub test: String,
    /// Its name with what tells it from others of its kind, such as "wolff 16x16".
    pub label: String,
    pub(crate) params: Resolved,
    pub(crate) view: View,
    pub(crate) seeds: Seeds,
    /// What differs between the streams that it compares. A test of one stream has none.
    #[serde(default)]
    pub(crate) across: Option<Across>,
    /// How long those streams stay related, if it found that they are.
    #[serde(default)]
    pub(crate) persistence: Option<Persistence>,
    /// How many of the generator's numbers it drew.
    pub numbers: u64,
    pub(crate) replicas: u64,
    /// The verdict, with the correction of the whole run.
    pub verdict: Verdict,
    /// log10 of its smallest p-value, corrected for all the statistics of the run.
    pub log10_p_adjusted: Option<f64>,
    pub(crate) partition: String,
    /// H at this test's own partition.
    pub entropy: Option<Entropy>,
    /// Where the flaw is, if the test does not pass.
    pub finding: Option<String>,
    /// Its measurements.
    pub statistics: Vec<Statistic>,
    pub(crate) curve: Option<Curve>,
}

impl TestReport {
    pub(crate) fn worst(&self) -> Option<&Statistic> {
        Statistic::worst(&self.statistics)
    }
}

impl GeneratorReport {
    /// Whether it passes with a rule that a longer or larger simulation can expose.
    pub(crate) fn is_weak_pass(&self) -> bool {
        self.verdict == Verdict::Pass && self.entropy.is_some_and(|entropy| is_weak(&entropy, DEFAULT_MAX_DEFICIT))
    }

    /// What failed it, where no test's p-value tells.
    pub(crate) fn failed_by(&self) -> Option<&'static str> {
        let no_test_failed = self.tests.iter().all(|test| test.verdict != Verdict::Fail);
        match self.verdict {
            Verdict::Fail if self.degenerate => Some("degenerate stream"),
            Verdict::Fail if self.dead_bit => Some("a dead bit"),
            Verdict::Fail if no_test_failed => Some("its rule is too weak"),
            _ => None,
        }
    }

    /// The tests whose findings the cause leaves out. A degenerate stream or a dead bit explains them all.
    pub(super) fn tests_beside_cause(&self) -> impl Iterator<Item = &TestReport> {
        let is_left_out = |place: usize| self.cause_test != Some(place) && !self.degenerate && !self.dead_bit;
        self.tests.iter().enumerate().filter(move |(place, _)| is_left_out(*place)).map(|(_, test)| test)
    }

    /// The statistic with the smallest p-value, and its test.
    pub(crate) fn worst(&self) -> Option<(&TestReport, &Statistic)> {
        let scored = self.tests.iter().filter_map(|test| Some((test.worst()?.log10_p?, test)));
        let (_, test) = scored.min_by(|a, b| a.0.total_cmp(&b.0))?;
        Some((test, test.worst()?))
    }
}

impl Report {
    pub(crate) fn is_gate(&self) -> bool {
        self.mode != Mode::Run
    }

    /// Whether every generator was tested in full and none failed. A suspect one passes.
    pub fn passed(&self) -> bool {
        self.generators.iter().all(|generator| matches!(generator.verdict, Verdict::Pass | Verdict::Suspect))
    }

    /// For a `#[test]`.
    ///
    /// # Panics
    ///
    /// With the cause of each failure, unless [`Report::passed`].
    #[track_caller]
    pub fn assert_passed(&self) {
        let causes =
            self.generators.iter().filter_map(|found| Some(format!("{}: {}", found.name, found.cause.as_ref()?)));
        assert!(self.passed(), "{} (suite {}, seed {})", causes.collect::<Vec<_>>().join("\n"), self.suite, self.seed);
    }
}
