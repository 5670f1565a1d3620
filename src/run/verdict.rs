//! From a generator's tallies to its verdict, and the cause in words.

use super::account::{Account, Book};
use super::plan::{DEFAULT_MAX_DEFICIT, Settings};
use super::results::{EntropyAt, GeneratorReport, TestReport, Verdict, p_text};
use super::suite::{Entry, Suite};
use crate::entropy::{Entropy, Method};
use crate::error::Result;
use crate::stats::{LogP, Statistic};

const SUSPECT: f64 = 1e-3;

/// Judges p-values, corrected together for `comparisons` of them.
#[derive(Clone, Copy)]
struct Judge {
    alpha: f64,
    comparisons: f64,
}

impl Judge {
    fn adjusted(self, statistic: &Statistic) -> Option<f64> {
        statistic.log10_p.map(|p| LogP::from_log10(p).corrected(self.comparisons).log10())
    }

    fn verdict(self, adjusted: Option<f64>) -> Verdict {
        match adjusted {
            Some(p) if p < self.alpha.log10() => Verdict::Fail,
            Some(p) if p < SUSPECT.log10() => Verdict::Suspect,
            _ => Verdict::Pass,
        }
    }

    fn settle(self, test: &mut TestReport) {
        test.log10_p_adjusted = test.worst().and_then(|worst| self.adjusted(worst));
        if test.verdict != Verdict::Incomplete {
            test.verdict = self.verdict(test.log10_p_adjusted);
        }
        if matches!(test.verdict, Verdict::Fail | Verdict::Suspect) {
            test.finding = test.worst().map(|worst| self.finding(test, worst));
        }
    }

    fn finding(self, test: &TestReport, worst: &Statistic) -> String {
        let flagged = test.statistics.iter().filter(|statistic| self.verdict(self.adjusted(statistic)) == test.verdict);
        // A statistic that can say where the flaw is goes before a stronger one that cannot.
        let noted = flagged.clone().filter_map(|statistic| statistic.log10_p.zip(statistic.note.as_ref()));
        if let Some((_, note)) = noted.min_by(|a, b| a.0.total_cmp(&b.0)) {
            return note.clone();
        }
        let verb = if test.verdict == Verdict::Fail { "first fails" } else { "is first suspect" };
        match (flagged.filter_map(|statistic| statistic.length).min(), worst.z) {
            (Some(length), _) => format!("the ladder {verb} at length {length}"),
            (None, Some(z)) => {
                format!("{} is {:.0} sigma too {}", worst.name, z.abs(), if z < 0.0 { "low" } else { "high" })
            }
            (None, None) => {
                let (observed, expected) = (worst.observed.unwrap_or_default(), worst.expected.unwrap_or_default());
                format!("{} has a chi-squared of {observed:.0} on {expected:.0} degrees", worst.name)
            }
        }
    }
}

/// Whether a rule's deficit is over `share` of H_max, beyond any doubt that sampling leaves.
pub(crate) fn is_weak(entropy: &Entropy, share: f64) -> bool {
    entropy.method != Method::NoRule
        && entropy.deficit - 5.0 * entropy.error.unwrap_or(0.0) > share * entropy.h_max + 1e-9
}

fn test_report(entry: &Entry, book: &Book, entropy: Option<Entropy>) -> Result<TestReport> {
    let outcome = if book.finished > 0 { entry.test.statistics(&book.tally, book.range)? } else { Default::default() };
    Ok(TestReport {
        test: entry.spec.test.clone(),
        label: entry.label(),
        params: entry.spec.params.clone(),
        view: entry.spec.view,
        seeds: entry.spec.seeds,
        numbers: book.numbers,
        replicas: book.finished,
        verdict: Verdict::Pass,
        log10_p_adjusted: None,
        partition: entry.test.partition().to_string(),
        entropy,
        finding: None,
        statistics: outcome.statistics,
        curve: outcome.curve,
    })
}

/// `looks` is the factor by which repeated looks at the data raise the p-values.
pub(super) fn judge(
    name: &str,
    account: &Account,
    suite: &Suite,
    settings: &Settings,
    looks: f64,
) -> Result<GeneratorReport> {
    let dossier = account.dossier.clone().unwrap_or_default();
    let report =
        |(test, book)| test_report(&suite.entries[test], book, dossier.entropy_by_test.get(test).copied().flatten());
    let mut tests: Vec<TestReport> = account.books().map(report).collect::<Result<_>>()?;
    let tested = tests.iter().flat_map(|test| &test.statistics).filter(|statistic| statistic.log10_p.is_some()).count();
    let (judge, complete) =
        (Judge { alpha: settings.alpha, comparisons: tested as f64 * looks }, account.is_complete());
    for test in &mut tests {
        if !complete || test.worst().is_none() {
            test.verdict = Verdict::Incomplete;
        }
        judge.settle(test);
    }
    let mut report = GeneratorReport {
        name: name.into(),
        verdict: Verdict::Incomplete,
        log10_p_adjusted: None,
        entropy: EntropyAt::headline(&dossier.entropy_by_macrostates),
        rule: dossier.rule,
        cause: None,
        replay: None,
        numbers_reached: None,
        conversion: dossier.conversion,
        notes: dossier.notes.into_iter().chain(skipped(account, suite)).collect(),
        entropy_by_macrostates: dossier.entropy_by_macrostates,
        tests,
    };
    report.log10_p_adjusted = report.worst().and_then(|(test, _)| test.log10_p_adjusted);
    if complete && tested > 0 {
        let gated = settings.max_deficit.zip(report.entropy).is_some_and(|(limit, entropy)| is_weak(&entropy, limit));
        report.verdict = if gated { Verdict::Fail } else { judge.verdict(report.log10_p_adjusted) };
    }
    report.cause = match (report.verdict, &account.problem) {
        (Verdict::Pass, _) => None,
        (_, Some(problem)) => Some(problem.to_string()),
        (Verdict::Incomplete, _) if complete => Some("no statistic had enough samples; raise --scale".into()),
        (Verdict::Incomplete, _) => Some("some replicas have not been run".into()),
        _ => Some(cause(&report, settings.max_deficit)),
    };
    if let (Verdict::Fail | Verdict::Suspect, Some(invocation)) = (report.verdict, &settings.invocation) {
        // Looks depend on the whole suite, so a run until failure is replayed whole.
        let test = report
            .worst()
            .map(|(test, _)| test)
            .filter(|test| test.finding.is_some() && looks == 1.0 && settings.scale >= 1.0);
        report.replay = Some(invocation.replay(name, test.map(|test| test.test.as_str())));
    }
    Ok(report)
}

fn skipped(account: &Account, suite: &Suite) -> Vec<String> {
    let mut by_reason = std::collections::BTreeMap::<&str, Vec<String>>::new();
    for entry in &suite.entries {
        if let Some(Err(why)) = account.traits.map(|traits| traits.admit(entry)) {
            by_reason.entry(why).or_default().push(entry.label());
        }
    }
    by_reason.into_iter().map(|(why, labels)| format!("skipped, since {why}: {}", labels.join("; "))).collect()
}

fn cause(report: &GeneratorReport, max_deficit: Option<f64>) -> String {
    let evidence = report.worst().and_then(|(test, _)| {
        Some(format!("in {}, {} (p = {})", test.label, test.finding.as_ref()?, p_text(test.log10_p_adjusted?)))
    });
    let weakness = report.rule.as_ref().zip(report.entropy).and_then(|(rule, entropy)| {
        let limit = max_deficit.unwrap_or(DEFAULT_MAX_DEFICIT);
        let recovered = if rule.recovered { "recovered " } else { "" };
        let over =
            max_deficit.map(|limit| format!(", a deficit over the limit of {}%", 100.0 * limit)).unwrap_or_default();
        is_weak(&entropy, limit).then(|| {
            format!("its {recovered}rule {} keeps {:.3} of {} bits{over}", rule.text, entropy.h, entropy.h_max)
        })
    });
    evidence.into_iter().chain(weakness).collect::<Vec<_>>().join(", and ")
}
