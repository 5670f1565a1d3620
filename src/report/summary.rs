//! A report in a screenful: a gate's verdict, what failed, and the table.

use super::document::{Block, Document};
use super::results::{GeneratorReport, Report, TestReport};
use super::sections;
use crate::entropy::Method;
use crate::run::{Skip, Verdict};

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
    let verdict = sections::gate_verdict(report);
    let has_verdict = verdict.is_some();
    let mut blocks = verdict.unwrap_or_default();
    blocks.extend((!lines.is_empty()).then_some(Block::Items(lines)));
    blocks.push(Block::Table(sections::overview(report)));
    let ranked =
        sections::ranked(report).into_iter().map(|found| format!("{}: {}", found.name, sections::standing(found)));
    blocks.extend(Some(Vec::from_iter(ranked)).filter(|ranked| !ranked.is_empty()).map(Block::Items));
    let key = (!has_verdict).then(|| sections::outline(report)).into_iter().chain(marks(report));
    blocks.extend(Some(Vec::from_iter(key).join(" ")).filter(|key| !key.is_empty()).map(Block::Text));
    Document { title: sections::title(report), blocks }
}

/// How a gate's one source was read, what was not tested, and what else failed.
pub(super) fn of_one_source(source: &GeneratorReport) -> Vec<Block> {
    vec![Block::Items(reading(source).chain(other_failures(source)).collect())]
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

/// What the marks in the table mean.
fn marks(report: &Report) -> impl Iterator<Item = String> {
    let has_no_rule = report.generators.iter().any(|found| found.entropy.is_some_and(|h| h.method == Method::NoRule));
    let is_recovered = report.generators.iter().any(|found| found.rule.as_ref().is_some_and(|rule| rule.recovered));
    let marks = [
        (has_no_rule, "* No rule is known, so this H is that of a number given the two before it."),
        (is_recovered, "(r) The rule was recovered from the numbers alone."),
    ];
    marks.into_iter().filter(|mark| mark.0).map(|mark| mark.1.into())
}

/// The conversion and the notes, with those on skipped tests put into one line.
fn reading(generator: &GeneratorReport) -> impl Iterator<Item = String> {
    let conversion = generator.conversion.iter().map(|conversion| format!("read as {conversion}"));
    let is_of_skipped = |place: usize| generator.skipped.iter().any(|skipped| skipped.note == place);
    let notes = generator.notes.iter().enumerate().filter(move |&(place, _)| !is_of_skipped(place));
    let untested: Vec<&str> = generator.skipped.iter().filter_map(|skipped| untested(skipped.reason)).collect();
    let untested = (!untested.is_empty()).then(|| format!("not tested: {}", untested.join("; ")));
    conversion.chain(untested).chain(notes.map(|(_, note)| note.clone()))
}

/// The kind of thing that skipped tests would have looked at.
fn untested(reason: Skip) -> Option<&'static str> {
    match reason {
        Skip::CoarseRange => Some("flaws that need finer values"),
        Skip::NoSeeds => Some("seeding, since the source takes no seed"),
        Skip::NoStreams => Some("parallel streams, since it has none"),
        Skip::FixedStreams => Some("other streams than those that it holds"),
        Skip::FewNumbers => Some("flaws that need more numbers"),
        Skip::OtherDraws | Skip::FailedBefore => None,
    }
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
