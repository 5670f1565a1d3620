//! Turns what a run found into its results.

use super::causes::{cause, endangered, finding, perspective, warning};
use super::notes::notes;
use super::results::{Coverage, GeneratorReport, Meta, Report, SCHEMA, TestReport};
use crate::analysis::DEFAULT_MAX_DEFICIT;
use crate::run::{Cause, Conclusion, Judgement, TestJudgement};

impl Report {
    pub(crate) fn of(conclusion: &Conclusion) -> Self {
        let Conclusion { settings, host, judgements, .. } = conclusion;
        let seconds = |judgement: &Judgement| judgement.tests.iter().map(|test| test.seconds).collect();
        Self {
            schema: SCHEMA,
            suite: conclusion.suite.clone(),
            seed: conclusion.seed,
            scale: settings.scale,
            alpha: settings.alpha,
            max_deficit: settings.max_deficit,
            strict: settings.strict,
            command: None,
            generators: judgements
                .iter()
                .map(|judgement| GeneratorReport::of(judgement, settings.max_deficit))
                .collect(),
            meta: Meta {
                version: env!("CARGO_PKG_VERSION").into(),
                seconds: host.seconds,
                threads: host.threads,
                vector_kernels: host.vector_kernels,
                seconds_by_test: judgements.iter().map(seconds).collect(),
            },
        }
    }
}

impl GeneratorReport {
    pub(crate) fn of(judgement: &Judgement, max_deficit: Option<f64>) -> Self {
        let profile = &judgement.profile;
        let causes: Vec<String> =
            judgement.causes.iter().filter_map(|why| cause(why, judgement, max_deficit)).collect();
        Self {
            name: judgement.name.clone(),
            verdict: judgement.verdict,
            log10_p_adjusted: judgement.worst().and_then(|test| test.log10_p_adjusted),
            entropy: profile.entropy(),
            rule: profile.rule.clone(),
            forecast: profile.forecast.clone(),
            weakest_threshold: profile.weakest_threshold,
            cause: (!causes.is_empty()).then(|| causes.join(", and ")),
            cause_test: judgement.cause_test(),
            endangers: endangered(judgement).map(String::from),
            perspective: perspective(judgement),
            weak_rule: profile.has_rule_weaker_than(max_deficit.unwrap_or(DEFAULT_MAX_DEFICIT)),
            degenerate: matches!(judgement.causes[..], [Cause::Degenerate(_)]),
            warnings: judgement.warnings.iter().map(warning).collect(),
            coverage: Some(coverage(judgement)),
            replay: None,
            numbers_reached: judgement.numbers_reached,
            conversion: profile.conversion.clone(),
            notes: notes(judgement),
            entropy_by_macrostates: profile.entropy_by_macrostates.clone(),
            tests: judgement.tests.iter().map(TestReport::of).collect(),
        }
    }
}

fn coverage(judgement: &Judgement) -> Coverage {
    Coverage {
        tests: judgement.tests.iter().filter(|test| test.has_measured()).count(),
        of: judgement.tests.len() + judgement.skipped.len(),
        numbers: judgement.tests.iter().map(|test| test.numbers).max().unwrap_or(0),
    }
}

impl TestReport {
    fn of(test: &TestJudgement) -> Self {
        let spec = &test.entry.spec;
        Self {
            test: spec.test.clone(),
            label: test.entry.label(),
            params: spec.params.clone(),
            view: spec.view,
            seeds: spec.seeds,
            across: test.entry.across(),
            persistence: test.outcome.persistence.filter(|_| test.finding.is_some()),
            numbers: test.numbers,
            replicas: test.replicas,
            verdict: test.verdict,
            log10_p_adjusted: test.log10_p_adjusted,
            partition: test.entry.partition().to_string(),
            entropy: test.entropy,
            finding: finding(test),
            statistics: test.outcome.statistics.clone(),
            curve: test.outcome.curve.clone(),
        }
    }
}
