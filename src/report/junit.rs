//! A report as JUnit XML, in the form that the schema of Jenkins's xUnit plugin allows.
//!
//! There is a suite for each generator, and a case for each test, each warning and a gate's entropy limit.

use std::time::Duration;

use quick_junit::{NonSuccessKind, TestCase, TestCaseStatus, TestSuite};

use super::escape::printable;
use super::numbers::{h_text, p_text};
use super::results::{GeneratorReport, Report};
use crate::analysis::is_weak;
use crate::run::Verdict;

pub(super) fn render(report: &Report) -> String {
    let mut junit = quick_junit::Report::new(printable(&format!("prng-bench {}", report.suite)));
    junit.add_test_suites((0..report.generators.len()).map(|place| suite(report, place)));
    junit.set_time(duration(report.meta.seconds));
    // The schema allows `skipped` on a suite but not on the root, which comes first. A name has its quotes escaped.
    let skipped_on_root = format!(" skipped=\"{}\"", junit.skipped);
    junit.to_string().expect("writing to a string cannot fail").replacen(&skipped_on_root, "", 1)
}

fn duration(seconds: f64) -> Duration {
    Duration::try_from_secs_f64(seconds).unwrap_or_default()
}

fn case(generator: &GeneratorReport, label: &str, verdict: Verdict, message: &str) -> TestCase {
    let mut status = match verdict {
        Verdict::Pass | Verdict::Suspect => TestCaseStatus::success(),
        Verdict::Fail => TestCaseStatus::non_success(NonSuccessKind::Failure),
        // A failure ended the run before this test did.
        Verdict::Incomplete if generator.verdict == Verdict::Fail => TestCaseStatus::skipped(),
        Verdict::Incomplete => TestCaseStatus::non_success(NonSuccessKind::Error),
    };
    let replay = generator.replay.iter().map(|command| format!("\nreplay: {}", printable(command)));
    status.set_message(printable(message)).set_description(printable(message) + &replay.collect::<String>());
    let mut case = TestCase::new(printable(label), status);
    case.set_classname(printable(&generator.name)).set_system_out(printable(&format!("{verdict}: {message}")));
    case.set_time(Duration::ZERO);
    case
}

fn suite(report: &Report, place: usize) -> TestSuite {
    let generator = &report.generators[place];
    let mut suite = TestSuite::new(printable(&generator.name));
    suite.add_property(("seed", report.seed.to_string().as_str()));
    let times = report.meta.seconds_by_test.get(place).map_or(&[][..], Vec::as_slice);
    suite.set_time(duration(times.iter().sum()));
    for (index, test) in generator.tests.iter().enumerate() {
        let p = test.log10_p_adjusted.map(|p| format!("corrected p = {}", p_text(p)));
        let message = test.finding.iter().cloned().chain(p).collect::<Vec<String>>().join("; ");
        let mut case = case(generator, &test.label, test.verdict, &message);
        case.set_time(duration(times.get(index).copied().unwrap_or(0.0)));
        suite.add_test_case(case);
    }
    for warning in generator.warnings.iter().filter(|_| !report.strict) {
        suite.add_test_case(case(generator, "warning", Verdict::Pass, &warning.text));
    }
    if let (Some(rule), Some(entropy)) = (&generator.rule, generator.entropy) {
        let message = format!("{} has H/H_max = {}", rule.text, h_text(Some(entropy)));
        match report.max_deficit {
            Some(limit) if is_weak(&entropy, limit) => {
                suite.add_test_case(case(generator, "entropy", Verdict::Fail, &message))
            }
            _ if generator.is_weak_pass() => suite.add_test_case(case(generator, "weak rule", Verdict::Pass, &message)),
            Some(_) => suite.add_test_case(case(generator, "entropy", Verdict::Pass, &message)),
            None => &mut suite,
        };
    }
    if generator.verdict == Verdict::Incomplete || generator.degenerate {
        let label = if generator.degenerate { "stream" } else { "complete" };
        suite.add_test_case(case(generator, label, generator.verdict, generator.cause.as_deref().unwrap_or_default()));
    }
    suite
}
