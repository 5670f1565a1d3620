//! The HTML report: a sortable grid of generators by tests, over one folded section for each generator.
//! The gate of a single source gets a page that shows its flaw.

use super::document::Block;
use super::html::{self, escaped};
use super::numbers::p_text;
use super::results::{GeneratorReport, Report, TestReport};
use super::{evidence, sections, summary};
use crate::run::Verdict;

/// Sorts after every measured value.
const MISSING: f64 = 1e300;

pub(super) fn page(report: &Report) -> String {
    let body = match (&report.generators[..], sections::gate_verdict(report)) {
        ([only], Some(verdict)) => of_one_source(report, only, &verdict),
        _ => of_many(report),
    };
    html::page(&sections::title(report), &body)
}

fn of_one_source(report: &Report, source: &GeneratorReport, verdict: &[Block]) -> String {
    let [shown, others] = evidence::of_one_source(source);
    let folded = |name: &str, blocks: &[Block]| {
        format!("<details>\n<summary>{name}</summary>\n{}</details>\n", html::blocks(blocks))
    };
    let (class, standing) = standing(source);
    [
        format!("<p class=\"source\"><b>{}</b> <span class=\"{class}\">{standing}</span></p>\n", escaped(&source.name)),
        html::blocks(&verdict[1..]),
        html::blocks(&shown),
        html::blocks(&summary::of_one_source(source)),
        folded("All findings and notes", &sections::facts(report, 0)),
        folded("More plots", &others),
        folded("Every test", &[sections::tests(report, 0), sections::key(report)].concat()),
    ]
    .concat()
}

fn of_many(report: &Report) -> String {
    let details = report.generators.iter().enumerate().map(|(place, generator)| {
        let name = escaped(&generator.name);
        let (class, verdict) = standing(generator);
        let body = html::blocks(&sections::details(report, place));
        format!("<details id=\"g{place}\">\n<summary><b>{name}</b> <span class=\"{class}\">{verdict}</span></summary>\n{body}</details>\n")
    });
    let body = [
        format!(
            "<p>{} Click a heading to sort, and a cell for its evidence.</p>\n",
            escaped(&sections::outline(report))
        ),
        html::blocks(&sections::gate_verdict(report).unwrap_or_default()),
        grid(report),
        html::blocks(evidence::most_telling(report).as_slice()),
        html::blocks(&sections::ranking(report)),
        format!("<h2>Generators</h2>\n{}", details.collect::<String>()),
        html::blocks(&sections::key(report)),
    ];
    body.concat()
}

/// A sign and a word, so that colour is never needed.
fn marked(verdict: Verdict) -> String {
    let sign = match verdict {
        Verdict::Pass => '\u{2713}',
        Verdict::Suspect => '?',
        Verdict::Fail => '\u{2717}',
        Verdict::Incomplete => '\u{2026}',
    };
    format!("{sign} {verdict}")
}

/// The class and the words of a generator's verdict.
fn standing(generator: &GeneratorReport) -> (String, String) {
    match generator.is_weak_pass() {
        true => ("weak".into(), "! weak pass".into()),
        false => (generator.verdict.to_string(), marked(generator.verdict)),
    }
}

fn is_same(a: &TestReport, b: &TestReport) -> bool {
    a.label == b.label && a.params == b.params
}

fn grid(report: &Report) -> String {
    let mut columns: Vec<&TestReport> = Vec::new();
    for test in report.generators.iter().flat_map(|generator| &generator.tests) {
        if !columns.iter().any(|column| is_same(column, test)) {
            columns.push(test);
        }
    }
    let names =
        ["generator", "rule", "H/H_max", "verdict"].into_iter().chain(columns.iter().map(|test| test.label.as_str()));
    let header: String =
        names.map(|name| format!("<th scope=\"col\"><button>{}</button></th>", escaped(name))).collect();
    let rows: String =
        report.generators.iter().enumerate().map(|(place, generator)| row(place, generator, &columns)).collect();
    format!(
        "<div class=\"scroll\"><table id=\"grid\">\n<thead><tr>{header}</tr></thead>\n<tbody>\n{rows}</tbody></table></div>\n"
    )
}

fn row(place: usize, generator: &GeneratorReport, columns: &[&TestReport]) -> String {
    let cell = |(class, verdict): (String, String), key: Option<f64>, below: String| {
        let key = key.unwrap_or(MISSING);
        let below = escaped(&below);
        format!(
            "<td class=\"{class}\" data-key=\"{key:e}\"><a href=\"#g{place}\">{verdict}<small>{below}</small></a></td>"
        )
    };
    let p = |log10_p: Option<f64>| log10_p.map(p_text).unwrap_or_default();
    let overall = generator.failed_by().map_or_else(|| p(generator.log10_p_adjusted), String::from);
    let test = |column: &&TestReport| match generator.tests.iter().find(|test| is_same(column, test)) {
        Some(test) => {
            cell((test.verdict.to_string(), marked(test.verdict)), test.log10_p_adjusted, p(test.log10_p_adjusted))
        }
        None => format!("<td data-key=\"{MISSING:e}\">skipped</td>"),
    };
    let (name, rule) = (escaped(&generator.name), escaped(&sections::rule_cell(generator)));
    format!(
        "<tr><th scope=\"row\" title=\"{name}\"><a href=\"#g{place}\">{name}</a></th><td>{rule}</td><td data-key=\"{:e}\">{}</td>{}{}</tr>\n",
        generator.entropy.map_or(MISSING, |entropy| entropy.h),
        super::h_text(generator.entropy),
        cell(standing(generator), generator.log10_p_adjusted, overall),
        columns.iter().map(test).collect::<String>()
    )
}
