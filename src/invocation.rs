//! The command line that began a run. A journal keeps it, so that the command can say how to repeat or resume the run.

use serde::{Deserialize, Serialize};

/// The words that decide a report.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Invocation {
    /// From the subcommand to the suite.
    pub(crate) start: Vec<String>,
    pub(crate) generators: Vec<String>,
    pub(crate) tests: Vec<String>,
    pub(crate) flags: Vec<String>,
}

impl Invocation {
    pub(crate) fn names_the_same_work(&self, other: &Self) -> bool {
        self.generators == other.generators && self.tests == other.tests
    }
}
