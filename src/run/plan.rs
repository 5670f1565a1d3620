//! What a run computes, what it makes of the result, and the command that repeats it.

use serde::{Deserialize, Serialize};

use super::layout::Shard;
use super::suite::Spec;

pub(crate) const DEFAULT_SEED: u64 = 1;
pub(crate) const DEFAULT_ALPHA: f64 = 1e-6;
pub(crate) const DEFAULT_MAX_DEFICIT: f64 = 0.01;

/// All that decides the tally of a unit. Journals of one plan can be joined.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Plan {
    pub(super) suite: String,
    pub(super) tests: Vec<Spec>,
    pub(super) generators: Vec<String>,
    pub(super) seed: u64,
    /// The scale of the first look, if the run doubles until failure.
    pub(super) doubling_from: Option<f64>,
}

impl Plan {
    /// The first way in which `self`, the plan of a journal, is not `wanted`.
    pub(super) fn difference(&self, wanted: &Self) -> Option<String> {
        if self.seed != wanted.seed {
            Some(format!("its seed is {}, not {}", self.seed, wanted.seed))
        } else if self.generators != wanted.generators {
            Some(format!("its generators are {}", self.generators.join(",")))
        } else if self.tests != wanted.tests {
            Some(format!("it holds other tests, of the suite `{}`", self.suite))
        } else if self.doubling_from != wanted.doubling_from {
            Some("it differs in --until-fail or in the --scale at which that starts".into())
        } else {
            None
        }
    }
}

/// What may differ between two runs of one plan.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Settings {
    pub(crate) scale: f64,
    pub(crate) alpha: f64,
    /// A gate's limit on the deficit of a known rule, as a share of H_max.
    pub(crate) max_deficit: Option<f64>,
    pub(crate) shard: Option<Shard>,
    pub(crate) invocation: Option<Invocation>,
}

/// The words of the command line that decide a report. Threads, paths, journals and shards are not among them.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Invocation {
    /// From the subcommand to the suite.
    pub(crate) start: Vec<String>,
    pub(crate) generators: Vec<String>,
    pub(crate) tests: Vec<String>,
    pub(crate) flags: Vec<String>,
}

impl Invocation {
    pub(crate) fn command(&self) -> String {
        shell_line(["prng-bench"].into_iter().chain(self.words()))
    }

    pub(crate) fn words(&self) -> impl Iterator<Item = &str> {
        let tests = self.tests.iter().flat_map(|test| ["--test", test]);
        let generators = self.generators.iter().flat_map(|generators| ["--gen", generators]);
        self.start
            .iter()
            .map(String::as_str)
            .chain(generators)
            .chain(tests)
            .chain(self.flags.iter().map(String::as_str))
    }

    /// The command for one generator alone, and for one of the suite's tests if that gives the same tallies.
    pub(super) fn replay(&self, generator: &str, test: Option<&str>) -> String {
        let tests = test.filter(|_| self.tests.is_empty()).map_or_else(|| self.tests.clone(), |test| vec![test.into()]);
        Self { generators: vec![generator.into()], tests, ..self.clone() }.command()
    }
}

/// Joins words so that a POSIX shell reads each back as it is.
pub(crate) fn shell_line<'a>(words: impl IntoIterator<Item = &'a str>) -> String {
    let plain =
        |word: &str| !word.is_empty() && word.chars().all(|c| c.is_ascii_alphanumeric() || "-_./:=,+@".contains(c));
    let quoted = |word: &str| if plain(word) { word.to_owned() } else { format!("'{}'", word.replace('\'', r"'\''")) };
    words.into_iter().map(quoted).collect::<Vec<_>>().join(" ")
}
