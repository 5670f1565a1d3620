//! All that a report says of a source apart from its tests. A journal keeps it, so that a merge needs no source.

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::results::{EntropyAt, RuleReport};
use super::study::{Head, Study, entropy_ladder};
use super::suite::Suite;
use crate::entropy::{Entropy, Partition};
use crate::error::Result;
use crate::generator::Generator;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Dossier {
    pub(super) fingerprint: u64,
    pub(super) conversion: Option<String>,
    pub(super) rule: Option<RuleReport>,
    pub(super) entropy_by_macrostates: Vec<EntropyAt>,
    /// At the partition of each test of the suite.
    pub(super) entropy_by_test: Vec<Option<Entropy>>,
    pub(super) notes: Vec<String>,
}

impl Dossier {
    pub(super) fn new(generator: &Generator, head: &Head, suite: &Suite) -> Result<Self> {
        let study = Study::of(generator, head)?;
        let entropy_by_macrostates = entropy_ladder(|partition| study.entropy(partition));
        let wanted: Vec<Partition> = suite.entries.iter().map(|entry| entry.test.partition()).collect();
        let on_ladder =
            entropy_by_macrostates.iter().map(|at| (Partition::dyadic(at.macrostates.ilog2()), Some(at.entropy)));
        let mut known: Vec<(Partition, Option<Entropy>)> = on_ladder.collect();
        let is_new = |&(place, partition): &(usize, &Partition)| {
            !wanted[..place].contains(partition) && known.iter().all(|known| known.0 != *partition)
        };
        let new = wanted.par_iter().enumerate().filter(is_new).map(|(_, new)| (new.clone(), study.entropy(new).ok()));
        known.extend(new.collect::<Vec<_>>());
        Ok(Self {
            fingerprint: head.fingerprint(),
            conversion: head.conversion.clone(),
            rule: study.report(),
            entropy_by_macrostates,
            entropy_by_test: wanted.iter().map(|wanted| known.iter().find(|known| known.0 == *wanted)?.1).collect(),
            notes: study.notes,
        })
    }
}
