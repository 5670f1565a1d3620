//! From a generator's evidence to its verdict.

use super::evidence::{Evidence, Measurement};
use super::judgement::{Cause, Judgement, Remark, TestJudgement, Verdict, Warned};
use super::layout::Words;
use super::plan::{Criteria, Mode};
use super::source_kind::{Skip, SourceKind};
use super::stopping::{Checkpoint, Extent};
use crate::analysis::{DEFAULT_MAX_DEFICIT, Degeneracy, Profile};
use crate::battery::Outcome;
use crate::battery::Statistic;
use crate::error::Result;
use crate::stats::{Drawn, LogP, Units};
use crate::suite::{Entry, Suite};

const SUSPECT: f64 = 1e-3;

/// What the evidence is enough for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Standing {
    AnyVerdict,
    /// Partial data with a fixed cut-off: a prefix, or all of a short stream. It can fail, and cannot pass.
    FailureOnly,
    NoVerdict,
}

/// Bonferroni's correction for `comparisons` p-values, and the verdict on a corrected one.
#[derive(Clone, Copy)]
struct Correction {
    alpha: f64,
    comparisons: f64,
}

impl Correction {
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
}

pub(super) fn judge(
    name: &str,
    evidence: &Evidence,
    suite: &Suite,
    criteria: Criteria,
    checkpoint: Checkpoint,
) -> Result<Judgement> {
    let mut judgement = unjudged(name, evidence, suite)?;
    let standing = standing(evidence, criteria, checkpoint);
    let tested = judgement.tests.iter().flat_map(TestJudgement::tested).count();
    let correction = Correction { alpha: criteria.alpha, comparisons: tested as f64 * checkpoint.budget_parts };
    if standing != Standing::NoVerdict {
        judgement.warnings = warnings(&judgement.tests, correction);
    }
    judgement.tests.iter_mut().for_each(|test| judge_test(test, correction, standing, criteria.strict));

    (judgement.verdict, judgement.causes) = verdict(&judgement, evidence, criteria, standing);
    match checkpoint.extent {
        Extent::Doubling(numbers) => judgement.numbers_reached = Some(numbers),
        _ if standing != Standing::FailureOnly || judgement.verdict != Verdict::Fail => {}
        Extent::Prefix(numbers) if evidence.problem.is_none() => stop_short(&mut judgement, Remark::StoppedAt(numbers)),
        _ => stop_short(&mut judgement, Remark::FailedShort),
    }
    Ok(judgement)
}

fn standing(evidence: &Evidence, criteria: Criteria, checkpoint: Checkpoint) -> Standing {
    match (&evidence.problem, checkpoint.extent) {
        (None, Extent::Prefix(_)) if evidence.has_all_that_is_due() => Standing::FailureOnly,
        (Some(problem), _) if problem.is_incomplete && criteria.mode != Mode::Run => Standing::FailureOnly,
        _ if evidence.is_complete() => Standing::AnyVerdict,
        _ => Standing::NoVerdict,
    }
}

/// The statistics of each test, without verdicts.
fn unjudged(name: &str, evidence: &Evidence, suite: &Suite) -> Result<Judgement> {
    let profile = evidence.profile.clone().unwrap_or_default();
    let drawn = evidence.kind.map(SourceKind::drawn).unwrap_or_default();
    let test = |test: &Measurement| unjudged_test(&suite.entries[test.laid.test], test, &profile, drawn);
    let mut tests: Vec<TestJudgement> = evidence.tests.iter().map(test).collect::<Result<_>>()?;
    let mut skipped: Vec<_> = evidence.skipped.iter().map(|&(why, test)| (why, suite.entries[test].clone())).collect();
    // A test of other draws leaves nothing of this source untested.
    skipped.retain(|(why, _)| *why != Skip::OtherDraws);
    if evidence.remarks.iter().any(|remark| matches!(remark, Remark::Fitted(_))) {
        skipped.extend(tests.extract_if(.., |test| !test.has_measured()).map(|test| (Skip::FewNumbers, test.entry)));
    }
    let spread = evidence.kind.filter(|_| evidence.tests.iter().any(|test| test.laid.words == Words::Spread));
    Ok(Judgement {
        name: name.into(),
        verdict: Verdict::Incomplete,
        causes: Vec::new(),
        warnings: Vec::new(),
        remarks: spread
            .map(|kind| Remark::Spread(kind.range.size()))
            .into_iter()
            .chain(evidence.remarks.clone())
            .collect(),
        profile,
        has_rows: drawn.draws.are_rows(),
        tests,
        skipped,
        numbers_reached: None,
    })
}

fn unjudged_test(entry: &Entry, measurement: &Measurement, profile: &Profile, drawn: Drawn) -> Result<TestJudgement> {
    let Measurement { tally, laid, numbers, .. } = measurement;
    Ok(TestJudgement {
        entry: entry.clone(),
        verdict: Verdict::Incomplete,
        log10_p_adjusted: None,
        telling: None,
        numbers: *numbers,
        replicas: measurement.finished,
        seconds: measurement.busy.as_secs_f64(),
        entropy: profile.entropy_by_test.get(laid.test).copied().flatten(),
        outcome: if *numbers > 0 { entry.statistics(tally, laid.words.range(), drawn)? } else { Outcome::default() },
        tally: tally.clone(),
    })
}

fn warnings(tests: &[TestJudgement], correction: Correction) -> Vec<Warned> {
    let warned = |statistic: &Statistic| {
        let adjusted = correction.adjusted(statistic).filter(|&p| correction.verdict(Some(p)) == Verdict::Fail);
        Some(Warned { kind: statistic.warning?, statistic: statistic.clone(), log10_p_adjusted: adjusted? })
    };
    let mut warnings: Vec<Warned> = tests.iter().flat_map(TestJudgement::tested).filter_map(warned).collect();
    warnings
        .sort_by(|a, b| (a.kind as u8).cmp(&(b.kind as u8)).then(a.log10_p_adjusted.total_cmp(&b.log10_p_adjusted)));
    warnings.dedup_by_key(|warning| warning.kind);
    warnings
}

fn judge_test(test: &mut TestJudgement, correction: Correction, standing: Standing, strict: bool) {
    if strict {
        test.outcome.statistics.iter_mut().for_each(|statistic| statistic.warning = None);
    }
    test.log10_p_adjusted = Statistic::worst(test.tested()).and_then(|worst| correction.adjusted(worst));
    test.verdict = match (standing, correction.verdict(test.log10_p_adjusted)) {
        (Standing::AnyVerdict, verdict) if test.has_measured() => verdict,
        (Standing::FailureOnly, Verdict::Fail) => Verdict::Fail,
        _ => Verdict::Incomplete,
    };
    if matches!(test.verdict, Verdict::Fail | Verdict::Suspect) {
        test.telling = most_telling(test, correction);
    }
}

/// A statistic that can say where the flaw is goes before a stronger one that cannot.
fn most_telling(test: &TestJudgement, correction: Correction) -> Option<Statistic> {
    let departs = |statistic: &&Statistic| correction.verdict(correction.adjusted(statistic)) == test.verdict;
    let departing = || test.tested().filter(|statistic| statistic.warning.is_none()).filter(departs);
    let located = Statistic::worst(departing().filter(|statistic| statistic.is_located()));
    let first_rung = departing().filter(|statistic| statistic.length.is_some()).min_by_key(|rung| rung.length);
    Statistic::plainest(departing()).or(located).or(first_rung).or(Statistic::worst(departing())).cloned()
}

fn verdict(
    judgement: &Judgement,
    evidence: &Evidence,
    criteria: Criteria,
    standing: Standing,
) -> (Verdict, Vec<Cause>) {
    let Judgement { profile, tests, .. } = judgement;
    let is_weak_beyond = |share: f64| profile.has_rule_weaker_than(share);
    let by_tests = judgement.worst().map(|test| test.verdict);
    let flaws = || {
        let test = matches!(by_tests, Some(Verdict::Fail | Verdict::Suspect)).then_some(Cause::Test);
        let is_gate = criteria.mode != Mode::Run;
        let is_known = is_gate && profile.rule.as_ref().is_some_and(|rule| rule.built_in.is_some());
        let rule = match is_weak_beyond(criteria.max_deficit.unwrap_or(DEFAULT_MAX_DEFICIT)) {
            true => Some(Cause::WeakRule),
            false => (is_known && by_tests == Some(Verdict::Fail)).then_some(Cause::KnownRule),
        };
        let is_subtle = judgement.most_telling().is_some_and(|test| !test.plainness().is_plain());
        if is_gate && is_subtle { [rule, test] } else { [test, rule] }.into_iter().flatten().collect()
    };
    if standing != Standing::NoVerdict {
        let drawn = evidence.kind.map(SourceKind::drawn).unwrap_or_default();
        // Values that lie far out in one tail all become the same number, and the tests say so in their own terms.
        let is_of_values =
            |found: &Degeneracy| drawn.units != Units::Transformed || matches!(found, Degeneracy::Cycle { .. });
        if let Some(degeneracy) = profile.degeneracy.filter(is_of_values) {
            return (Verdict::Fail, vec![Cause::Degenerate(degeneracy, drawn)]);
        }
        // A gate's tests of bits fail on a dead one, which then is the plainest cause.
        let explains_tests = by_tests == Some(Verdict::Fail) && criteria.mode != Mode::Run;
        if let Some(dead) = profile.dead_bits.filter(|dead| criteria.strict || (explains_tests && dead.are_tested())) {
            let others = if dead.are_tested() { Vec::new() } else { flaws() };
            return (Verdict::Fail, [vec![Cause::DeadBits(dead)], others].concat());
        }
        if by_tests == Some(Verdict::Fail) || criteria.max_deficit.is_some_and(is_weak_beyond) {
            return (Verdict::Fail, flaws());
        }
    }
    let first_skipped = judgement.skipped.first().filter(|_| tests.is_empty()).map(|(_, entry)| entry);
    let unmeasured = tests.iter().find(|test| !test.has_measured()).map(|test| &test.entry).or(first_skipped);
    match (&evidence.problem, unmeasured) {
        (Some(problem), _) => (Verdict::Incomplete, vec![Cause::Source(problem.clone())]),
        _ if standing != Standing::AnyVerdict => (Verdict::Incomplete, vec![Cause::ReplicasMissing]),
        (None, Some(entry)) => (Verdict::Incomplete, vec![Cause::NothingMeasured(entry.label())]),
        _ if by_tests == Some(Verdict::Suspect) => (Verdict::Suspect, flaws()),
        _ => (Verdict::Pass, Vec::new()),
    }
}

/// Leaves out the tests that a failure came before.
fn stop_short(judgement: &mut Judgement, why: Remark) {
    let unreached = judgement.tests.extract_if(.., |test| !test.has_measured());
    judgement.skipped.extend(unreached.map(|test| (Skip::FailedBefore, test.entry)));
    judgement.remarks.push(why);
}
