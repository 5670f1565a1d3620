//! A report in a screenful: what failed, then the table, then the verdict.

use super::document::{Block, Document};
use super::results::{GeneratorReport, Report, Skipped, TestReport};
use super::sections;
use crate::front::{Keywords, Spelled};
use crate::run::Verdict;

/// With more generators than this, their rows alone say what failed.
const MOST_EXPLAINED: usize = 8;
const MOST_TESTS_NAMED: usize = 4;

pub(super) fn document(report: &Report) -> Document {
    let mut lines = Vec::new();
    match &report.generators[..] {
        [only] if report.is_gate() => lines.extend(reading(only).chain(other_failures(only))),
        few if few.len() <= MOST_EXPLAINED => lines.extend(few.iter().flat_map(explanation)),
        many => lines.extend(many.iter().flat_map(|generator| named(generator, warnings(generator)))),
    }
    let mut blocks = Vec::from_iter((!lines.is_empty()).then_some(Block::Items(lines)));
    blocks.push(Block::Table(sections::overview(report)));
    let ranked =
        sections::ranked(report).into_iter().map(|found| format!("{}: {}", found.name, sections::standing(found)));
    blocks.extend(Some(Vec::from_iter(ranked)).filter(|ranked| !ranked.is_empty()).map(Block::Items));
    match sections::gate_verdict(report) {
        Some(verdict) => blocks.extend(verdict),
        None => blocks.push(Block::Text(sections::outline(report))),
    }
    Document { title: sections::title(report), blocks }
}

fn named(generator: &GeneratorReport, lines: impl Iterator<Item = String>) -> impl Iterator<Item = String> {
    lines.map(|line| format!("{}: {line}", generator.name))
}

fn warnings(generator: &GeneratorReport) -> impl Iterator<Item = String> {
    generator.warnings.iter().map(|warning| format!("warning: {}", warning.text))
}

fn explanation(generator: &GeneratorReport) -> impl Iterator<Item = String> {
    named(generator, reading(generator).chain(generator.cause.clone()).chain(warnings(generator)))
}

/// The notes, with the conversion and the counts of skipped tests joined into one.
fn reading(generator: &GeneratorReport) -> impl Iterator<Item = String> {
    let counted =
        |skipped: &Skipped| format!("{} skipped, since {}", skipped.tests.len(), skipped.reason.spelled(&Keywords));
    let conversion = generator.conversion.iter().map(|conversion| format!("read as {conversion}"));
    let joined = conversion.chain(generator.skipped.iter().map(counted)).collect::<Vec<String>>().join("; ");
    let is_counted = |place: usize| generator.skipped.iter().any(|skipped| skipped.note == place);
    let others =
        generator.notes.iter().enumerate().filter(move |&(place, _)| !is_counted(place)).map(|(_, note)| note.clone());
    Some(joined).filter(|joined| !joined.is_empty()).into_iter().chain(others)
}

/// The tests that failed, but for the one that the cause names.
fn other_failures(generator: &GeneratorReport) -> Option<String> {
    let mut others: Vec<&TestReport> =
        generator.tests_beside_cause().filter(|test| test.verdict == Verdict::Fail).collect();
    others.sort_by(|a, b| a.log10_p_adjusted.partial_cmp(&b.log10_p_adjusted).unwrap_or(std::cmp::Ordering::Equal));
    let labels: Vec<&str> = others.iter().take(MOST_TESTS_NAMED).map(|test| test.label.as_str()).collect();
    let more = Some(others.len() - labels.len()).filter(|&more| more > 0).map(|more| format!("; and {more} more"));
    (!labels.is_empty()).then(|| format!("also failed: {}{}", labels.join("; "), more.unwrap_or_default()))
}
