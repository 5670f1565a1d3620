//! Outcomes as the cells of a markdown table.

use prng_bench::WarningKind;

use crate::results::{Outcome, Persistence};

pub fn table(columns: &[&str], rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let line = |cells: &[String]| {
        let escaped: Vec<String> = cells.iter().map(|cell| cell.replace('|', r"\|")).collect();
        format!("| {} |\n", escaped.join(" | "))
    };
    let header: Vec<String> = columns.iter().map(|&column| column.into()).collect();
    let body: String = rows.into_iter().map(|row| line(&row)).collect();
    format!("{}|{}\n{body}", line(&header), "---|".repeat(columns.len()))
}

fn is_of_seeds(kind: WarningKind) -> bool {
    matches!(kind, WarningKind::SeedZero | WarningKind::FarSeeds)
}

fn with_warnings(verdict: String, warnings: Vec<String>) -> String {
    if warnings.is_empty() { verdict } else { format!("{verdict}; warning: {}", warnings.join("; ")) }
}

/// What the gate found in one stream.
pub fn stream(gate: &Outcome) -> String {
    if let Some(rule) = gate.rule.as_ref().filter(|_| gate.weak_rule) {
        return format!("**flawed**: weak rule, {}", rule.brief);
    }
    if let Some(test) = gate.failures(true).first() {
        return format!("**flawed**: fails `{}`", test.test);
    }
    let warnings =
        gate.warnings.iter().filter(|warning| !is_of_seeds(warning.kind)).map(|warning| match warning.kind {
            WarningKind::LinearRecurrence => "linear bits".into(),
            WarningKind::FloatLacksBits => "coarse floats".into(),
            _ => warning.text.clone(),
        });
    with_warnings("pass".into(), warnings.collect())
}

/// What the tests of several streams found.
pub fn seeds(outcome: &Outcome) -> String {
    if outcome.tests.iter().all(|test| test.across.is_none()) {
        return "takes no seed".into();
    }
    let failures = outcome.failures(false);
    let verdict = match (failures.iter().filter_map(|test| test.persistence).max(), failures.first()) {
        (Some(Persistence::Throughout(_)), _) => "**related throughout**".into(),
        (Some(Persistence::AtFirst(1)), _) => "**related in their first number**".into(),
        (Some(Persistence::AtFirst(numbers)), _) => format!("**related in their first {numbers} numbers**"),
        (None, Some(test)) => format!("**fail**: {}", test.finding.as_ref().unwrap_or(&test.test)),
        (None, None) => "pass".into(),
    };
    let warnings = outcome.warnings.iter().filter(|warning| is_of_seeds(warning.kind) && failures.is_empty());
    with_warnings(verdict, warnings.map(|warning| warning.text.clone()).collect())
}
