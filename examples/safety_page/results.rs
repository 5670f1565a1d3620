//! The fields of a run's JSON that the pages use.

use prng_bench::{Entropy, Forecast, Verdict, Warning};
use serde::Deserialize;
use serde::de::IgnoredAny;

#[derive(Deserialize)]
pub struct Results {
    pub generators: Vec<Outcome>,
}

#[derive(Deserialize)]
pub struct Outcome {
    pub name: String,
    pub verdict: Verdict,
    pub entropy: Option<Entropy>,
    pub rule: Option<Rule>,
    pub weak_rule: bool,
    pub forecast: Option<Forecast>,
    pub numbers_reached: Option<u64>,
    pub warnings: Vec<Warning>,
    pub tests: Vec<Test>,
}

#[derive(Deserialize)]
pub struct Rule {
    pub brief: String,
}

#[derive(Deserialize)]
pub struct Test {
    pub test: String,
    pub verdict: Verdict,
    pub log10_p_adjusted: Option<f64>,
    pub finding: Option<String>,
    /// A test of one stream has none.
    pub across: Option<IgnoredAny>,
    pub persistence: Option<Persistence>,
}

/// The more lasting one is the greater.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
#[serde(rename_all = "kebab-case", tag = "related", content = "numbers")]
pub enum Persistence {
    AtFirst(u64),
    Throughout(u64),
}

impl Outcome {
    /// The failed tests of one stream, or else of several, with the most certain first.
    pub fn failures(&self, of_one_stream: bool) -> Vec<&Test> {
        let is_wanted = |test: &&Test| test.verdict == Verdict::Fail && test.across.is_none() == of_one_stream;
        let mut failures: Vec<&Test> = self.tests.iter().filter(is_wanted).collect();
        failures.sort_by(|a, b| a.log10_p_adjusted.unwrap_or(0.0).total_cmp(&b.log10_p_adjusted.unwrap_or(0.0)));
        failures
    }
}
