//! Opens a run's journal.
//!
//! Built-in suites and the list of all generators grow between releases. A journal holds its plan, and the command that
//! began it resumes it under that plan.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use super::file::{Journal, Replay};
use super::record::{Record, StoredSource};
use crate::error::Result;
use crate::run::plan::Plan;
use crate::suite::{Spec, Suite};

pub(in crate::run) struct Resumed {
    pub(in crate::run) plan: Plan,
    pub(in crate::run) journal: Option<Journal>,
    /// By their place in the plan.
    pub(in crate::run) sources: BTreeMap<usize, StoredSource>,
}

pub(in crate::run) fn resume(plan: Plan, path: Option<&Path>) -> Result<Resumed> {
    let mut sources = BTreeMap::new();
    let Some(path) = path else { return Ok(Resumed { plan, journal: None, sources }) };
    let plan = as_begun(&plan, path).unwrap_or(plan);
    let journal = Journal::open(path, &plan.stored(), |record| {
        if let Record::Source(source) = record {
            sources.insert(source.generator, *source);
        }
    })?;
    journal.append(&Record::Settings(plan.settings()))?;
    Ok(Resumed { plan, journal: Some(journal), sources })
}

/// The plan with the journal's tests and generators, if they are what its command meant when the journal was begun.
fn as_begun(plan: &Plan, path: &Path) -> Option<Plan> {
    let replay = Replay::open(Some(path).filter(|path| path.is_file())?).ok()?;
    let stored = replay.plan.clone();
    if stored.suite != plan.suite.name || stored == plan.stored() {
        return None;
    }
    let mut begun_by = None;
    let note_first_start = |record| {
        if let Record::Settings(settings) = record {
            begun_by.get_or_insert(settings.invocation);
        }
    };
    replay.for_each(note_first_start).ok()?;
    let is_same_work = match (begun_by, &plan.invocation) {
        // A journal that holds a plan alone was laid out for a missing shard.
        (None, Some(_)) => true,
        (Some(Some(then)), Some(now)) => then.names_the_same_work(now),
        // A program has no command line to compare, so its built-in tests must go by the same names as they did.
        (Some(None), None) => {
            stored.generators == plan.stored().generators && names_the_same_tests(plan, &stored.tests)
        }
        _ => false,
    };
    if !is_same_work {
        return None;
    }

    let mut resumed = Plan { is_from_journal: true, ..plan.clone() };
    let named = |name: &String| plan.generators.iter().find(|generator| generator.name() == name).cloned();
    resumed.generators = stored.generators.iter().map(named).collect::<Option<_>>()?;
    let (built_in, own): (Vec<_>, Vec<_>) = plan.suite.entries.iter().partition(|entry| entry.is_built_in);
    let keeps_own_tests = !built_in.is_empty() && own.iter().all(|entry| stored.tests.contains(&entry.spec));
    if keeps_own_tests && stored.tests != plan.stored().tests {
        resumed.suite = Suite::rebuild(&stored.suite, &stored.tests, &path.display().to_string()).ok()?;
        // The first doubling follows from the suite.
        resumed.scale = stored.doubling_from.unwrap_or(plan.scale);
    }
    Some(resumed)
}

/// Whether the `stored` tests are today's, but for their parameters.
fn names_the_same_tests(plan: &Plan, stored: &[Spec]) -> bool {
    let today: BTreeSet<&str> = plan.suite.entries.iter().map(|entry| entry.spec.test.as_str()).collect();
    let then: BTreeSet<&str> = stored.iter().map(|spec| spec.test.as_str()).collect();
    today == then
}
