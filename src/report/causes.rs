//! The English of a verdict: what is wrong, and which uses it endangers.

use super::findings::{self, figure, sentence};
use super::numbers::{amount, count_text, p_text};
use super::results::Warning;
use crate::analysis::{Degeneracy, RuleReport};
use crate::battery::finding::Plainness;
use crate::battery::{Across, Persistence};
use crate::digits::grouped;
use crate::front::{Front, Spelled};
use crate::run::{Cause, Judgement, TestJudgement, Verdict, Warned};
use crate::setting::Setting;
use crate::stats::{Drawn, WarningKind};

/// Where a test's flaw is, in the terms of its statistics.
pub(super) fn finding(test: &TestJudgement, front: &dyn Front) -> Option<String> {
    let telling = test.telling.as_ref()?;
    let name = &telling.name;
    Some(match (telling.length, telling.z) {
        _ if telling.is_located() => sentence(telling, front)?,
        (Some(length), _) if test.verdict == Verdict::Fail => format!("the ladder first fails at length {length}"),
        (Some(length), _) => format!("the ladder is first suspect at length {length}"),
        (None, Some(z)) => format!("{name} is {:.0} sigma too {}", z.abs(), if z < 0.0 { "low" } else { "high" }),
        (None, None) => {
            format!("{name} has a chi-squared of {:.0} on {:.0} degrees", telling.observed?, telling.expected?)
        }
    })
}

/// What happened to the user's numbers.
fn plain_finding(test: &TestJudgement, front: &dyn Front) -> Option<String> {
    sentence(test.telling.as_ref()?, front).or_else(|| finding(test, front))
}

pub(super) fn cause(
    cause: &Cause,
    judgement: &Judgement,
    max_deficit: Option<f64>,
    front: &dyn Front,
) -> Option<String> {
    Some(match cause {
        Cause::Degenerate(degeneracy, drawn) => degenerate(*degeneracy, *drawn),
        Cause::DeadBits(dead) => dead.spelled(front),
        Cause::Test => {
            let test = judgement.most_telling()?;
            let p = p_text(test.log10_p_adjusted?);
            let p = p.strip_prefix('<').map_or(format!("p = {p}"), |bound| format!("p < {bound}"));
            let (label, finding) = (test.entry.label(), plain_finding(test, front)?);
            let finding = match judgement.has_rows && !test.is_of_rows() {
                true => format!("when the rows are turned back into uniform numbers, {finding}"),
                false => finding,
            };
            match test.entry.across().zip(test.outcome.persistence) {
                Some((across, lasting)) => format!("{}: {finding} ({label}, {p})", relation(across, lasting)),
                None if test.plainness() < Plainness::Subtle => format!("{finding} ({label}, {p})"),
                None => format!("in {label}, {finding} ({p})"),
            }
        }
        Cause::WeakRule => {
            let entropy = judgement.profile.entropy()?;
            let over = max_deficit.map(|limit| format!(", a deficit over the limit of {}%", 100.0 * limit));
            let keeps = format!("keeps {:.3} of {} bits{}", entropy.h, entropy.h_max, over.unwrap_or_default());
            let rule = judgement.profile.rule.as_ref()?;
            match rule.recovered {
                true => format!("{}, which {keeps}", recovered(rule)),
                false => format!("its rule {} {keeps}", rule.text),
            }
        }
        Cause::KnownRule => recovered(judgement.profile.rule.as_ref()?),
        Cause::Source(problem) => problem.spelled(front),
        Cause::NothingMeasured(test) => {
            format!("{test} had too few samples to measure anything; raise {}", front.name(Setting::Scale))
        }
        Cause::ReplicasMissing => "some replicas have not been run".into(),
        Cause::StoppedBeforeLimit => "the run was stopped before its limit".into(),
    })
}

fn relation(across: Across, persistence: Persistence) -> String {
    let runs = match across {
        Across::Seeds => "runs with nearby seeds",
        Across::Streams => "nearby streams",
        Across::UnrelatedSeeds => "runs with unrelated seeds",
    };
    match persistence {
        Persistence::AtFirst(1) => format!("{runs} are related in their first number"),
        Persistence::AtFirst(numbers) => format!("{runs} are related in their first {} numbers", grouped(numbers)),
        Persistence::Throughout(numbers) => {
            format!("{runs} are related throughout the {} numbers that were followed", grouped(numbers))
        }
    }
}

fn recovered(rule: &RuleReport) -> String {
    let whose = rule.built_in.as_ref().map(|owner| format!(" of {} ({}),", owner.name, owner.used_by));
    format!("the numbers follow the rule{} {}", whose.unwrap_or_default(), rule.text)
}

fn degenerate(degeneracy: Degeneracy, drawn: Drawn) -> String {
    let shown = |number: u64| {
        let rank = drawn.rank(number);
        drawn.integer(rank).map_or_else(|| figure(drawn.value(rank as f64), 6), |integer| integer.to_string())
    };
    match degeneracy {
        Degeneracy::Constant { value, from: 1 } => format!("every number is {}", shown(value)),
        Degeneracy::Constant { value, from } => {
            format!("from number {} on, every number is {}", grouped(from as u64), shown(value))
        }
        Degeneracy::Counter { step } => match drawn.integer(0).zip(drawn.integer(step)) {
            Some((least, next)) => format!("the numbers only count up, in steps of {}", next - least),
            None => "the numbers only move on in equal steps".into(),
        },
        Degeneracy::Cycle { period } => format!("the same {} numbers come again and again", grouped(period as u64)),
    }
}

/// The uses that a failure puts at risk.
pub(super) fn endangered(judgement: &Judgement) -> Option<&'static str> {
    match judgement.causes.first().filter(|_| judgement.verdict == Verdict::Fail)? {
        Cause::Degenerate(..) => Some("every use"),
        Cause::DeadBits(_) => Some("every use that relies on all the bits"),
        Cause::WeakRule if judgement.worst().is_none_or(|test| test.verdict != Verdict::Fail) => {
            Some("simulations that accept and reject, such as cluster updates and walks, if they run long enough")
        }
        _ => Some(match judgement.most_telling()? {
            test if matches!(test.outcome.persistence, Some(Persistence::AtFirst(_))) => {
                "short runs, and codes that seed each particle or event anew"
            }
            test => findings::uses::in_words(test.entry.endangers()),
        }),
    }
}

/// What speaks for a generator that failed: the simulations, if all of them passed, and its rule's forecast.
pub(super) fn perspective(judgement: &Judgement) -> Option<String> {
    let simulations: Vec<&TestJudgement> =
        judgement.tests.iter().filter(|test| test.entry.is_usual_simulation()).collect();
    let all_passed = simulations.iter().all(|test| test.verdict == Verdict::Pass);
    // A sampler's simulations ran on transformed values, and related streams are not what they test.
    let is_of_one_stream = |test: &TestJudgement| test.entry.across().is_none() && !test.plainness().is_plain();
    let is_subtle =
        matches!(judgement.causes[..], [Cause::WeakRule]) || judgement.most_telling().is_some_and(is_of_one_stream);
    if judgement.verdict != Verdict::Fail || judgement.profile.degeneracy.is_some() || !all_passed || !is_subtle {
        return None;
    }
    let numbers = amount(simulations.iter().map(|test| test.numbers).max()?);
    let forecast = judgement.profile.forecast.as_ref().map_or(String::new(), |forecast| {
        format!(", and its rule is forecast to break a walk after about {}", count_text(forecast.numbers))
    });
    Some(format!("No simulation on its top bits went wrong within {numbers} numbers{forecast}"))
}

/// The warnings of the tests, after that of dead bits which are not already a cause.
pub(super) fn warnings(judgement: &Judgement, front: &dyn Front) -> Vec<Warning> {
    let is_cause = judgement.causes.iter().any(|cause| matches!(cause, Cause::DeadBits(_)));
    let dead = judgement.profile.dead_bits.filter(|_| !is_cause);
    let of_bits = dead.map(|dead| Warning { kind: WarningKind::DeadBit, text: dead.spelled(front) });
    of_bits.into_iter().chain(judgement.warnings.iter().map(|warned| warning(warned, front))).collect()
}

fn warning(warned: &Warned, front: &dyn Front) -> Warning {
    Warning {
        kind: warned.kind,
        text: sentence(&warned.statistic, front).unwrap_or_else(|| warned.statistic.name.clone()),
    }
}
