//! Joins the journals of one plan.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use super::file::Replay;
use super::problem::JournalProblem;
use super::record::{Record, Settings, StoredPlan, StoredSource};
use crate::error::Result;
use crate::run::evidence::Evidence;
use crate::run::layout::Layout;
use crate::run::runner::{Conclusion, Host};
use crate::run::shard::Shard;
use crate::run::sizing::Sizing;
use crate::run::stopping::Stopping;
use crate::run::verdict::judge;
use crate::suite::Suite;

pub(crate) struct Merged {
    pub(crate) conclusion: Conclusion,
    /// The runs that have to be resumed or begun.
    pub(crate) unfinished: Vec<Unfinished>,
    pub(crate) plan: StoredPlan,
    /// A journal that holds the plan.
    pub(crate) first: PathBuf,
}

pub(crate) struct Unfinished {
    pub(crate) shard: Option<Shard>,
    pub(crate) journal: PathBuf,
}

/// One start of a run.
struct Start<'p> {
    settings: Settings,
    journal: &'p Path,
}

pub(crate) fn merge(paths: &[PathBuf]) -> Result<Merged> {
    // A shard that never started, or died before its first line, is missing like any other.
    let has_started = |path: &&Path| path.metadata().is_ok_and(|metadata| metadata.len() > 0);
    let journals: Vec<&Path> = paths.iter().map(PathBuf::as_path).filter(has_started).collect();
    let &first = journals.first().ok_or(JournalProblem::NoneStarted)?;
    let plan = Replay::open(first)?.plan;
    if plan.doubling_from.is_some() {
        Err(JournalProblem::OfDoublingRun(first.into()))?;
    }
    let suite = Suite::rebuild(&plan.suite, &plan.tests, &first.display().to_string())?;

    let mut evidence = vec![Evidence::default(); plan.generators.len()];
    let starts = read_sources(&journals, &plan, &mut evidence)?;
    let largest = starts.iter().max_by(|a, b| a.settings.scale.total_cmp(&b.settings.scale));
    let settings = largest.ok_or_else(|| JournalProblem::NoWork(first.into()))?.settings.clone();
    let checkpoint = if settings.failed_fast { Stopping::FirstFailure } else { Stopping::Fixed }.whole(settings.scale);
    for evidence in &mut evidence {
        if let Some(kind) = evidence.kind {
            evidence.lay_out(&suite, Layout::new(&suite, kind, Sizing::Scaled(settings.scale))?);
        }
    }
    for journal in journals {
        Replay::open(journal)?.for_each(|record| {
            if let Record::Unit(finished) = record {
                evidence.get_mut(finished.unit.generator).into_iter().for_each(|evidence| evidence.add(&finished));
            }
        })?;
    }

    let criteria = settings.criteria();
    let judged =
        plan.generators.iter().zip(&evidence).map(|(name, found)| judge(name, found, &suite, criteria, checkpoint));
    let judgements = judged.collect::<Result<_>>()?;
    let unfinished = unfinished(&evidence, settings.shard, &starts);
    let conclusion = Conclusion {
        suite: suite.name,
        seed: plan.seed,
        scale: settings.scale,
        criteria,
        invocation: settings.invocation,
        judgements,
        problem: None,
        host: Host::default(),
    };
    Ok(Merged { conclusion, unfinished, plan, first: first.into() })
}

/// Gives each generator's evidence its source, and returns the starts.
fn read_sources<'p>(journals: &[&'p Path], plan: &StoredPlan, evidence: &mut [Evidence]) -> Result<Vec<Start<'p>>> {
    let mut starts = Vec::new();
    for &journal in journals {
        let mut differing = None;
        Replay::of(journal, plan)?.for_each(|record| match record {
            Record::Settings(settings) => starts.push(Start { settings, journal }),
            Record::Source(source) => {
                let place = source.generator;
                if evidence.get_mut(place).is_some_and(|evidence| !agrees(evidence, *source)) {
                    differing = Some(plan.generators[place].clone());
                }
            }
            _ => {}
        })?;
        if let Some(generator) = differing {
            Err(JournalProblem::SourcesDiffer { generator, first: journals[0].into(), later: journal.into() })?;
        }
    }
    Ok(starts)
}

/// Whether `source` is the one that the evidence is of. Evidence without a source takes this one.
fn agrees(evidence: &mut Evidence, source: StoredSource) -> bool {
    let fingerprint = source.profile.fingerprint;
    evidence.kind = evidence.kind.unwrap_or(source.kind).shared_with(source.kind);
    evidence.kind.is_some() && evidence.profile.get_or_insert(source.profile).fingerprint == fingerprint
}

fn unfinished(evidence: &[Evidence], any_shard: Option<Shard>, starts: &[Start]) -> Vec<Unfinished> {
    if evidence.iter().all(Evidence::is_complete) {
        return Vec::new();
    }
    let Some(Shard { count, .. }) = any_shard else {
        return vec![Unfinished { shard: None, journal: starts[0].journal.into() }];
    };
    let units = evidence.iter().enumerate().flat_map(|(generator, evidence)| evidence.missing(generator));
    let mut shards: BTreeSet<Shard> = units.map(|unit| Shard::holding(unit, count)).collect();
    if evidence.iter().any(|evidence| evidence.kind.is_none()) {
        shards.extend((1..=count).map(|index| Shard { index, count }));
    }
    let begun: BTreeMap<Shard, &Path> =
        starts.iter().filter_map(|start| Some((start.settings.shard?, start.journal))).collect();
    let journal = |shard: Shard| match begun.get(&shard) {
        Some(&journal) => journal.into(),
        None => starts[0].journal.with_file_name(shard.journal_name()),
    };
    shards.into_iter().map(|shard| Unfinished { shard: Some(shard), journal: journal(shard) }).collect()
}
