//! Turns what a run found into its results.

use super::causes::{cause, endangered, finding, perspective, warnings};
use super::findings::sentence;
use super::next_step::next_step;
use super::notes::notes;
use super::results::{Coverage, GeneratorReport, Meta, Report, SCHEMA, TestReport};
use crate::analysis::DEFAULT_MAX_DEFICIT;
use crate::battery::Statistic;
use crate::front::Front;
use crate::run::{Cause, Conclusion, Judgement, TestJudgement};

impl Report {
    pub(crate) fn new(conclusion: &Conclusion, front: &dyn Front) -> Self {
        let Conclusion { criteria, host, judgements, .. } = conclusion;
        let seconds = |judgement: &Judgement| judgement.tests.iter().map(|test| test.seconds).collect();
        Self {
            schema: SCHEMA,
            mode: criteria.mode,
            suite: conclusion.suite.clone(),
            seed: conclusion.seed,
            scale: conclusion.scale,
            alpha: criteria.alpha,
            max_deficit: criteria.max_deficit,
            strict: criteria.strict,
            command: None,
            generators: judgements
                .iter()
                .map(|judgement| GeneratorReport::new(judgement, criteria.max_deficit, front))
                .collect(),
            meta: Meta {
                version: env!("CARGO_PKG_VERSION").into(),
                seconds: host.elapsed.as_secs_f64(),
                serial_seconds: host.serial.as_secs_f64(),
                threads: host.threads,
                vector_kernels: host.vector_kernels,
                seconds_by_test: judgements.iter().map(seconds).collect(),
            },
        }
    }
}

impl GeneratorReport {
    pub(crate) fn new(judgement: &Judgement, max_deficit: Option<f64>, front: &dyn Front) -> Self {
        let (notes, skipped) = notes(judgement, front);
        let profile = &judgement.profile;
        let causes: Vec<String> =
            judgement.causes.iter().filter_map(|why| cause(why, judgement, max_deficit, front)).collect();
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
            next_step: next_step(judgement),
            perspective: perspective(judgement),
            weak_rule: profile.has_rule_weaker_than(max_deficit.unwrap_or(DEFAULT_MAX_DEFICIT)),
            degenerate: matches!(judgement.causes[..], [Cause::Degenerate(..)]),
            dead_bit: matches!(judgement.causes[..], [Cause::DeadBits(_), ..]),
            warnings: warnings(judgement, front),
            coverage: Some(coverage(judgement)),
            replay: None,
            numbers_reached: judgement.numbers_reached,
            conversion: profile.conversion.clone(),
            notes,
            skipped,
            entropy_by_macrostates: profile.entropy_by_macrostates.clone(),
            tests: judgement.tests.iter().map(|test| TestReport::new(test, front)).collect(),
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
    fn new(test: &TestJudgement, front: &dyn Front) -> Self {
        let worded = |statistic: &Statistic| {
            let note = sentence(statistic, front).filter(|_| statistic.is_located());
            Statistic { note, finding: None, ..statistic.clone() }
        };
        let spec = &test.entry.spec;
        Self {
            test: spec.test.clone(),
            label: test.entry.label(),
            params: spec.params.clone(),
            view: spec.view,
            seeds: spec.seeds,
            across: test.entry.across(),
            persistence: test.outcome.persistence.filter(|_| test.telling.is_some()),
            numbers: test.numbers,
            replicas: test.replicas,
            verdict: test.verdict,
            log10_p_adjusted: test.log10_p_adjusted,
            partition: test.entry.partition().to_string(),
            entropy: test.entropy,
            finding: finding(test, front),
            statistics: test.outcome.statistics.iter().map(worded).collect(),
            curve: test.outcome.curve.clone(),
        }
    }
}
