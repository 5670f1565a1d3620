//! Why a journal cannot be used.

use std::path::PathBuf;

use super::record::StoredPlan;
use crate::error::Fault;
use crate::front::{Front, Spelled};
use crate::setting::Setting;

#[derive(Debug)]
pub(super) enum JournalProblem {
    Unusable(PathBuf, std::io::Error),
    LaterVersion(PathBuf, String),
    NoJournal(PathBuf),
    DamagedPlan(PathBuf),
    OtherPlan(PathBuf, Difference),
    InUse(PathBuf),
    NoneStarted,
    OfDoublingRun(PathBuf),
    SourcesDiffer { generator: String, first: PathBuf, later: PathBuf },
    NoWork(PathBuf),
}

impl Spelled for JournalProblem {
    fn spelled(&self, front: &dyn Front) -> String {
        match self {
            Self::Unusable(path, error) => format!(
                "cannot use the journal {path}: {error}; check the path and the space left",
                path = path.display()
            ),
            Self::LaterVersion(path, version) => {
                format!("{path} is a journal of version {version}, not 1; upgrade prng-bench", path = path.display())
            }
            Self::NoJournal(path) => format!(
                "{path} is not a journal, and was left as it is; name a file that {journal} wrote, or a new one",
                journal = front.name(Setting::Journal),
                path = path.display()
            ),
            Self::DamagedPlan(path) => format!(
                "{path} has a damaged plan in line 2, and was left as it is; give {journal} a new file",
                journal = front.name(Setting::Journal),
                path = path.display()
            ),
            Self::OtherPlan(path, difference) => format!(
                "the journal {path} belongs to another plan: {difference}; repeat its command, or give {journal} a new file",
                journal = front.name(Setting::Journal),
                difference = difference.spelled(front),
                path = path.display()
            ),
            Self::InUse(path) => format!(
                "the journal {path} is in use by another run; wait for that run to end, or give {journal} another file",
                journal = front.name(Setting::Journal),
                path = path.display()
            ),
            Self::NoneStarted => format!(
                "none of these journals exists or holds anything; name the files that {} wrote",
                front.name(Setting::Journal)
            ),
            Self::OfDoublingRun(path) => format!(
                "{path} is of a run with {until_fail}; repeat that command to get its report",
                until_fail = front.name(Setting::UntilFail),
                path = path.display()
            ),
            Self::SourcesDiffer { generator, first, later } => format!(
                "{generator} gave other numbers in {later} than in {first}; rerun that shard on the same input",
                first = first.display(),
                later = later.display()
            ),
            Self::NoWork(path) => {
                format!("{path} holds no work yet; repeat the command that began it", path = path.display())
            }
        }
    }
}

impl From<JournalProblem> for Fault {
    fn from(problem: JournalProblem) -> Self {
        match problem {
            JournalProblem::NoWork(_) => Self::incomplete(problem),
            _ => Self::invalid(problem),
        }
    }
}

/// How the plan of a journal differs from the one that was wanted.
#[derive(Debug)]
pub(super) enum Difference {
    Seed { stored: u64, wanted: u64 },
    Generators(Vec<String>),
    Tests(String),
    Doubling,
}

impl Difference {
    pub(super) fn first(stored: &StoredPlan, wanted: &StoredPlan) -> Option<Self> {
        if stored.seed != wanted.seed {
            Some(Self::Seed { stored: stored.seed, wanted: wanted.seed })
        } else if stored.generators != wanted.generators {
            Some(Self::Generators(stored.generators.clone()))
        } else if stored.tests != wanted.tests {
            Some(Self::Tests(stored.suite.clone()))
        } else {
            (stored.doubling_from != wanted.doubling_from).then_some(Self::Doubling)
        }
    }
}

impl Spelled for Difference {
    fn spelled(&self, front: &dyn Front) -> String {
        match self {
            Self::Seed { stored, wanted } => format!("its seed is {stored}, not {wanted}"),
            Self::Generators(names) => format!("its generators are {}", names.join(",")),
            Self::Tests(suite) => format!("it holds other tests, of the suite `{suite}`"),
            Self::Doubling => {
                let [until_fail, scale] = [Setting::UntilFail, Setting::Scale].map(|setting| front.name(setting));
                format!("it differs in {until_fail} or in the {scale} at which that starts")
            }
        }
    }
}
