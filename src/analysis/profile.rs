//! All that a report says of a source apart from its tests. A journal keeps it, so that a merge needs no source.

use serde::{Deserialize, Serialize};

use super::degeneracy::Degeneracy;
use super::forecast::Forecast;
use super::head::Head;
use super::rule_report::RuleReport;
use super::study::{EntropyAt, Study, entropy_ladder, is_weak};
use super::threshold::Threshold;
use crate::chain::side_by_side;
use crate::entropy::{Entropy, Partition};
use crate::error::Result;
use crate::generator::Generator;
use crate::input::DeadBits;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Profile {
    pub(crate) fingerprint: u64,
    pub(crate) conversion: Option<String>,
    pub(crate) rule: Option<RuleReport>,
    pub(crate) forecast: Option<Forecast>,
    pub(crate) weakest_threshold: Option<Threshold>,
    pub(crate) entropy_by_macrostates: Vec<EntropyAt>,
    /// At the partition of each test of the suite.
    pub(crate) entropy_by_test: Vec<Option<Entropy>>,
    pub(crate) notes: Vec<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) degeneracy: Option<Degeneracy>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) dead_bits: Option<DeadBits>,
}

impl Profile {
    /// H at 16 macrostates.
    pub(crate) fn entropy(&self) -> Option<Entropy> {
        EntropyAt::headline(&self.entropy_by_macrostates)
    }

    /// Whether it has a rule that lacks over `share` of H_max.
    pub(crate) fn has_rule_weaker_than(&self, share: f64) -> bool {
        self.rule.is_some() && self.entropy().is_some_and(|entropy| is_weak(&entropy, share))
    }

    /// What takes no search.
    pub(crate) fn at_a_glance(head: &Head) -> Self {
        Self {
            fingerprint: head.fingerprint(),
            conversion: head.conversion.clone(),
            notes: head.notes.clone(),
            dead_bits: head.dead_bits,
            degeneracy: Degeneracy::of(&head.numbers, head.range),
            ..Self::default()
        }
    }

    /// `wanted` holds the partition of each test.
    pub(crate) fn new(generator: &Generator, head: &Head, wanted: &[Partition]) -> Result<Self> {
        let glance = Self::at_a_glance(head);
        // One number over and over obeys any rule.
        if generator.rule().is_none() && matches!(glance.degeneracy, Some(Degeneracy::Constant { .. })) {
            return Ok(glance);
        }
        let study = Study::of(generator, head)?;
        let entropy_by_macrostates = entropy_ladder(|partition| study.entropy(partition));
        let on_ladder =
            entropy_by_macrostates.iter().map(|at| (Partition::dyadic(at.macrostates.ilog2()), Some(at.entropy)));
        let mut known: Vec<(Partition, Option<Entropy>)> = on_ladder.collect();
        let mut new: Vec<&Partition> = Vec::new();
        for partition in wanted {
            if !new.contains(&partition) && known.iter().all(|known| known.0 != *partition) {
                new.push(partition);
            }
        }
        known.extend(side_by_side(&new, |&partition| (partition.clone(), study.entropy(partition).ok())));
        Ok(Self {
            rule: study.report(),
            forecast: study.forecast(),
            weakest_threshold: study.weakest_threshold(),
            entropy_by_macrostates,
            entropy_by_test: wanted.iter().map(|wanted| known.iter().find(|known| known.0 == *wanted)?.1).collect(),
            notes: [generator.notes(), head.notes.clone(), study.notes].concat(),
            ..glance
        })
    }
}
