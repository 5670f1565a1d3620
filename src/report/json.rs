//! Writes JSON, and reads back the results of a run.

use serde::{Deserialize, Serialize};

use super::results::{GeneratorReport, Report, SCHEMA, TestReport};
use crate::error::{Fault, Result};
use crate::run::{Mode, Verdict};

pub(super) fn render(value: &(impl Serialize + ?Sized)) -> String {
    serde_json::to_string_pretty(value).expect("results have string keys only") + "\n"
}

pub(crate) fn read_json(origin: &str, text: &str) -> Result<Report> {
    #[derive(Deserialize)]
    struct Versioned {
        schema: u32,
    }
    let refuse = |error: serde_json::Error| {
        Fault::invalid(format!("{origin} is not the JSON of a run: {error}; give a file from `run --out FILE.json`"))
    };
    match serde_json::from_str::<Versioned>(text).map_err(refuse)?.schema {
        SCHEMA => {
            let mut report: Report = serde_json::from_str(text).map_err(refuse)?;
            // The first releases stored no mode. Only `check` ran the suite of that name, as a rule.
            if report.mode == Mode::Run && report.max_deficit.is_some() {
                report.mode = if report.suite == "check" { Mode::Check } else { Mode::Gate };
            }
            for generator in &mut report.generators {
                generator.cause_test = generator.cause_test.or_else(|| cause_test(generator));
            }
            Ok(report)
        }
        other => Err(Fault::invalid(format!(
            "{origin} has schema {other}, and this version reads {SCHEMA}; upgrade prng-bench"
        ))),
    }
}

/// For results that lack `cause_test`. Their cause tells of a failed test of single values, or else of the strongest.
fn cause_test(generator: &GeneratorReport) -> Option<usize> {
    const OF_SINGLE_VALUES: [&str; 6] = ["support", "shape", "tails", "moments", "floats", "bounded"];
    let flawed = generator.tests.iter().enumerate().filter(|(_, test)| test.finding.is_some() && !generator.degenerate);
    let rank = |test: &TestReport| {
        (test.verdict != Verdict::Fail || !OF_SINGLE_VALUES.contains(&test.test.as_str()), test.log10_p_adjusted)
    };
    flawed.reduce(|best, next| if rank(next.1) < rank(best.1) { next } else { best }).map(|(place, _)| place)
}
