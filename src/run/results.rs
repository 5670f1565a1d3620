//! What a run found. These types are also the JSON format.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::suite::Seeds;
use crate::battery::{Curve, Resolved};
use crate::entropy::Entropy;
use crate::rule::{Form, Op, Rule};
use crate::stats::Statistic;
use crate::stream::View;

pub(crate) const SCHEMA: u32 = 1;

/// What the evidence says of a generator.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Verdict {
    /// No flaw was found.
    Pass,
    /// The corrected p-value is below 1e-3. One sound run in a thousand may be.
    Suspect,
    /// The corrected p-value is below alpha, or a gate found the rule too weak.
    Fail,
    /// Not all the data was tested, so there is no verdict.
    Incomplete,
}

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

/// The results of a run. `Display` gives the terminal's tables, and `Serialize` the JSON format.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Report {
    pub(crate) schema: u32,
    /// The suite's name.
    pub suite: String,
    /// The seed from which all others came.
    pub seed: u64,
    pub(crate) scale: f64,
    pub(crate) alpha: f64,
    /// Set by a gate.
    pub(crate) max_deficit: Option<f64>,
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
    pub(crate) threads: usize,
    pub(crate) vector_kernels: bool,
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
    /// H at 16 equal macrostates. It is missing only if the source could not be read.
    pub entropy: Option<Entropy>,
    /// The rule, declared or recovered.
    pub rule: Option<RuleReport>,
    /// One sentence on why the verdict is not a pass.
    pub cause: Option<String>,
    pub(crate) replay: Option<String>,
    /// In a run until failure, the numbers that the hungriest test had by the last look.
    pub(crate) numbers_reached: Option<u64>,
    pub(crate) conversion: Option<String>,
    pub(crate) notes: Vec<String>,
    pub(crate) entropy_by_macrostates: Vec<EntropyAt>,
    /// The tests that ran, in the suite's order.
    pub tests: Vec<TestReport>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct EntropyAt {
    pub(crate) macrostates: usize,
    #[serde(flatten)]
    pub(crate) entropy: Entropy,
}

impl EntropyAt {
    /// H at 16 macrostates.
    pub(crate) fn headline(ladder: &[Self]) -> Option<Entropy> {
        ladder.iter().find(|at| at.macrostates == 16).map(|at| at.entropy)
    }
}

/// A rule as reports give it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct RuleReport {
    /// The kind of the rule.
    pub op: Op,
    /// How far back each tap reaches.
    pub lags: Vec<usize>,
    /// One for each tap of a sum or a XOR.
    pub coefficients: Option<Vec<i128>>,
    /// The recurrence.
    pub text: String,
    /// Whether the rule was found from the stream alone.
    pub recovered: bool,
    /// The recurrence in a few characters, for tables.
    pub(crate) brief: String,
}

impl RuleReport {
    pub(crate) fn new(rule: &Rule, recovered: bool) -> Self {
        let coefficients = match &rule.form {
            Form::Linear { coefficients, .. } => Some(coefficients.clone()),
            Form::Xor => Some(vec![1; rule.lags.len()]),
            _ => None,
        };
        let lags = match rule.lags[..] {
            [lag] => lag.to_string(),
            [first, second] => format!("{first},{second}"),
            _ => format!("{} taps", rule.lags.len()),
        };
        let factor = match coefficients.as_deref() {
            Some([a, rest @ ..]) if a.abs() > 1 && rest.iter().all(|b| b.abs() == a.abs()) => format!(" x{}", a.abs()),
            _ => String::new(),
        };
        let brief = match rule.op() {
            Op::Lcg if rule.lags == [1] => "lcg".into(),
            Op::Xor => format!("xor {lags}"),
            Op::Add | Op::Lcg => format!("add {lags}{factor}"),
            Op::Sub => format!("sub {lags}{factor}"),
            Op::Mul => format!("mul {lags}"),
            Op::F2Linear => "F2-linear".into(),
            Op::Closure => format!("f({lags})"),
        };
        Self { op: rule.op(), lags: rule.lags.clone(), coefficients, text: rule.to_string(), recovered, brief }
    }
}

/// The results of one test on one generator.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct TestReport {
    /// The test's name.
    pub test: String,
    pub(crate) label: String,
    pub(crate) params: Resolved,
    pub(crate) view: View,
    pub(crate) seeds: Seeds,
    /// How many of the generator's numbers it drew.
    pub numbers: u64,
    pub(crate) replicas: u64,
    /// The verdict, with the correction of the whole run.
    pub verdict: Verdict,
    pub(crate) log10_p_adjusted: Option<f64>,
    pub(crate) partition: String,
    /// H at this test's own partition.
    pub entropy: Option<Entropy>,
    /// Where the flaw is, if the test does not pass.
    pub(crate) finding: Option<String>,
    /// Its measurements.
    pub statistics: Vec<Statistic>,
    pub(crate) curve: Option<Curve>,
}

fn least<T>(items: &[T], p: impl Fn(&T) -> Option<f64>) -> Option<&T> {
    items.iter().filter_map(|item| Some((p(item)?, item))).min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, item)| item)
}

impl TestReport {
    pub(crate) fn worst(&self) -> Option<&Statistic> {
        least(&self.statistics, |statistic| statistic.log10_p)
    }
}

impl GeneratorReport {
    /// The statistic with the smallest p-value, and its test.
    pub(crate) fn worst(&self) -> Option<(&TestReport, &Statistic)> {
        let test = least(&self.tests, |test| test.worst()?.log10_p)?;
        Some((test, test.worst()?))
    }
}

impl Report {
    pub(crate) fn is_gate(&self) -> bool {
        self.max_deficit.is_some()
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

/// A p-value from its logarithm, to two digits near 1 and one digit far from it.
pub(crate) fn p_text(log10_p: f64) -> String {
    if log10_p >= -2.0 {
        return format!("{:.2}", 10f64.powf(log10_p));
    }
    let (digit, exponent) = (10f64.powf(log10_p.rem_euclid(1.0)).round(), log10_p.floor());
    match exponent {
        ..-99_999.0 => "<1e-99999".into(),
        _ if digit >= 10.0 => format!("1e{}", exponent + 1.0),
        _ => format!("{digit}e{exponent}"),
    }
}
