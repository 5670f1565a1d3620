//! Joins the journals of one plan into a report.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use super::account::Account;
use super::journal::{Record, Replay};
use super::layout::Shard;
use super::plan::{Settings, shell_line};
use super::suite::{Entry, Suite};
use super::{Ending, Report, verdict};
use crate::error::{Error, Result};

pub(crate) fn merge(paths: &[PathBuf]) -> Result<Ending> {
    // A shard that never started, or died before its first line, is missing like any other.
    let started = |path: &&PathBuf| path.metadata().is_ok_and(|metadata| metadata.len() > 0);
    let present: Vec<&PathBuf> = paths.iter().filter(started).collect();
    let Some(first) = present.first() else {
        return Err(Error::invalid(
            "none of these journals exists or holds anything; name the files that --journal wrote",
        ));
    };
    let plan = Replay::open(first)?.plan;
    if plan.doubling_from.is_some() {
        return Err(Error::invalid(format!(
            "{} is of a run with --until-fail; repeat that command to get its report",
            first.display()
        )));
    }
    let place = first.display().to_string();
    let entries = plan.tests.iter().map(|spec| Entry::rebuild(spec, place.clone())).collect::<Result<_>>()?;
    let suite = Suite { entries, ..Suite::empty(&plan.suite) };

    let (mut accounts, mut starts) = (vec![Account::default(); plan.generators.len()], Vec::new());
    let mut changed = None;
    for &path in &present {
        Replay::of(path, &plan)?.for_each(|record| match record {
            Record::Settings(settings) => starts.push((settings, path.as_path())),
            Record::Source { generator, traits, dossier } if generator < accounts.len() => {
                let account = &mut accounts[generator];
                if *account.traits.get_or_insert(traits) != traits
                    || account.dossier.get_or_insert(*dossier.clone()).fingerprint != dossier.fingerprint
                {
                    changed = Some((generator, path));
                }
            }
            _ => {}
        })?;
    }
    if let Some((generator, path)) = changed {
        let name = &plan.generators[generator];
        return Err(Error::invalid(format!(
            "{name} gave other numbers in {} than in {place}; rerun that shard on the same input",
            path.display()
        )));
    }
    let Some((settings, _)) = starts.iter().max_by(|a, b| a.0.scale.total_cmp(&b.0.scale)) else {
        return Err(Error::Incomplete(format!("{place} holds no work yet; repeat the command that began it")));
    };
    accounts.iter_mut().try_for_each(|account| account.extend_to(&suite, settings.scale))?;
    for path in present {
        Replay::open(path)?.for_each(|record| {
            if let Record::Unit(finished) = record {
                accounts.get_mut(finished.unit.generator).into_iter().for_each(|account| account.enter(&finished));
            }
        })?;
    }
    let judged = plan
        .generators
        .iter()
        .zip(&accounts)
        .map(|(name, account)| verdict::judge(name, account, &suite, settings, 1.0));
    let report = Report::new(&suite, plan.seed, settings, judged.collect::<Result<_>>()?);
    let problem = (!accounts.iter().all(Account::is_complete)).then(|| missing(&accounts, settings, &starts));
    Ok(Ending { report, problem })
}

/// Names the shards whose units are missing, each with the command that runs it.
fn missing(accounts: &[Account], settings: &Settings, starts: &[(Settings, &Path)]) -> Error {
    let command = settings.invocation.as_ref().map(|invocation| invocation.command()).unwrap_or_default();
    let journal = |path: &Path| shell_line(["--journal", &path.to_string_lossy()]);
    let Some(Shard { count, .. }) = settings.shard else {
        return Error::Incomplete(format!(
            "the run is unfinished; resume it with:\n  {command} {}",
            journal(starts[0].1)
        ));
    };
    let known: BTreeMap<Shard, &Path> =
        starts.iter().filter_map(|(settings, path)| Some((settings.shard?, *path))).collect();
    let units = accounts.iter().enumerate().flat_map(|(generator, account)| account.missing(generator));
    let mut shards: BTreeSet<Shard> = units.map(|unit| Shard::of(unit, count)).collect();
    if accounts.iter().any(|account| account.traits.is_none()) {
        shards.extend((1..=count).map(|index| Shard { index, count }));
    }
    let rerun = |shard: &Shard| {
        let fresh = starts[0].1.with_file_name(shard.journal_name());
        format!("\n  {command} --shard {shard} {}", journal(known.get(shard).copied().unwrap_or(&fresh)))
    };
    let names: Vec<String> = shards.iter().map(Shard::to_string).collect();
    let commands: String = shards.iter().map(rerun).collect();
    Error::Incomplete(format!(
        "missing or unfinished shards: {}; run these and merge again:{commands}",
        names.join(", ")
    ))
}
