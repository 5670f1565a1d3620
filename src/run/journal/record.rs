//! One line of a journal: a checksum, a space and a record in JSON.

use serde::{Deserialize, Serialize};

use crate::analysis::Profile;
use crate::invocation::Invocation;
use crate::run::plan::{Criteria, Mode, Plan};
use crate::run::replica::Finished;
use crate::run::shard::Shard;
use crate::run::source_kind::SourceKind;
use crate::run::stopping::Stopping;
use crate::seeds::digest;
use crate::suite::Spec;

#[derive(Debug, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(in crate::run) enum Record {
    /// The first record.
    Plan(StoredPlan),
    /// Written at each start.
    Settings(Settings),
    Source(Box<StoredSource>),
    Unit(Finished),
}

/// All that decides the tally of a unit. Journals that agree in this can be joined.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct StoredPlan {
    pub(super) suite: String,
    pub(super) tests: Vec<Spec>,
    pub(super) generators: Vec<String>,
    pub(super) seed: u64,
    /// The scale of the first look, if the run doubles until failure.
    pub(super) doubling_from: Option<f64>,
}

/// What may differ between two starts on one journal.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(in crate::run) struct Settings {
    pub(super) scale: f64,
    alpha: f64,
    max_deficit: Option<f64>,
    pub(super) shard: Option<Shard>,
    pub(super) invocation: Option<Invocation>,
    #[serde(default)]
    strict: bool,
    /// Whether a part of the error budget went to prefixes.
    #[serde(default)]
    pub(super) failed_fast: bool,
}

impl Plan {
    /// What a new journal of this plan holds.
    pub(crate) fn stored(&self) -> StoredPlan {
        StoredPlan {
            suite: self.suite.name.clone(),
            tests: self.suite.entries.iter().map(|entry| entry.spec.clone()).collect(),
            generators: self.generators.iter().map(|generator| generator.name().into()).collect(),
            seed: self.seed,
            doubling_from: self.stopping.is_doubling().then_some(self.scale),
        }
    }

    pub(super) fn settings(&self) -> Settings {
        let Criteria { alpha, max_deficit, strict, .. } = self.criteria;
        let failed_fast = self.stopping == Stopping::FirstFailure;
        let invocation = self.invocation.clone();
        Settings { scale: self.scale, alpha, max_deficit, shard: self.shard, invocation, strict, failed_fast }
    }
}

impl Settings {
    pub(super) fn criteria(&self) -> Criteria {
        let mode = if self.max_deficit.is_some() { Mode::Gate } else { Mode::Run };
        Criteria { mode, alpha: self.alpha, max_deficit: self.max_deficit, strict: self.strict }
    }
}

#[derive(Debug, Serialize, Deserialize)]
pub(in crate::run) struct StoredSource {
    /// Its place in the plan.
    pub(in crate::run) generator: usize,
    #[serde(rename = "traits")]
    pub(in crate::run) kind: SourceKind,
    #[serde(rename = "dossier")]
    pub(in crate::run) profile: Profile,
}

impl Record {
    pub(super) fn line(&self) -> String {
        let json = serde_json::to_string(self).expect("records have string keys only");
        format!("{:016x} {json}\n", digest(json.bytes()))
    }

    /// `None` if the line is damaged.
    pub(super) fn from_line(line: &[u8]) -> Option<Self> {
        let (sum, json) = std::str::from_utf8(line).ok()?.trim_end().split_once(' ')?;
        serde_json::from_str(json).ok().filter(|_| u64::from_str_radix(sum, 16) == Ok(digest(json.bytes())))
    }
}
