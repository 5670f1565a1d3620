//! Writes JSON, and reads back the results of a run.

use serde::{Deserialize, Serialize};

use super::results::{GeneratorReport, Report, SCHEMA};
use crate::error::{Error, Result};

pub(super) fn render(value: &(impl Serialize + ?Sized)) -> String {
    serde_json::to_string_pretty(value).expect("results have string keys only") + "\n"
}

pub(crate) fn read_json(origin: &str, text: &str) -> Result<Report> {
    #[derive(Deserialize)]
    struct Versioned {
        schema: u32,
    }
    let refuse = |error: serde_json::Error| {
        Error::invalid(format!("{origin} is not the JSON of a run: {error}; give a file from `run --out FILE.json`"))
    };
    match serde_json::from_str::<Versioned>(text).map_err(refuse)?.schema {
        SCHEMA => {
            let mut report: Report = serde_json::from_str(text).map_err(refuse)?;
            for generator in &mut report.generators {
                generator.cause_test = generator.cause_test.or_else(|| test_named_by_cause(generator));
            }
            Ok(report)
        }
        other => Err(Error::invalid(format!(
            "{origin} has schema {other}, and this version reads {SCHEMA}; upgrade prng-bench"
        ))),
    }
}

/// Results that lack `cause_test` name that test in the first words of the cause.
fn test_named_by_cause(generator: &GeneratorReport) -> Option<usize> {
    let cause = generator.cause.as_ref()?;
    generator.tests.iter().position(|test| test.finding.is_some() && cause.starts_with(&format!("in {},", test.label)))
}
