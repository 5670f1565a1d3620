//! What a source's first numbers say of its rule and its entropy.

use serde::{Deserialize, Serialize};

use super::forecast::Forecast;
use super::head::Head;
use super::rule_report::RuleReport;
use super::threshold::Threshold;
use crate::chain::side_by_side;
use crate::entropy::{Entropy, Method, Partition};
use crate::error::Result;
use crate::generator::Generator;
use crate::identify::{self, Confirmed};
use crate::rule::{MAX_TAPS, Rule};

/// The share of H_max that a rule may lack before it is called weak.
pub(crate) const DEFAULT_MAX_DEFICIT: f64 = 0.01;

/// A source's rule, if it has one that is judged.
pub(crate) struct Study<'h> {
    head: &'h Head,
    pub(crate) rule: Option<Rule>,
    /// Other rules that hold as well. One with a higher H can still break a walk sooner.
    other_rules: Vec<Rule>,
    /// The evidence, if the rule was recovered.
    pub(crate) confirmed: Option<Confirmed>,
    pub(crate) notes: Vec<String>,
    pub(crate) ruled_out: Vec<String>,
}

impl<'h> Study<'h> {
    /// Of the declared rule and those that the numbers give away, takes the one with the lowest H.
    pub(crate) fn of(generator: &Generator, head: &'h Head) -> Result<Self> {
        if generator.rule().is_none() {
            return Ok(Self::of_stream(head));
        }
        let declared = Self::of_declaration(generator, head)?;
        let Some(mut recovered) = declared.weaker_recovery() else { return Ok(declared) };
        recovered.other_rules.extend(declared.rule);
        Ok(recovered)
    }

    /// Keeps the declared rule, and only notes a weaker one.
    pub(crate) fn as_declared(generator: &Generator, head: &'h Head) -> Result<Self> {
        let mut study = Self::of_declaration(generator, head)?;
        if let Some(weaker) = study.weaker_recovery().and_then(|recovered| recovered.rule) {
            let h = headline_h(&weaker);
            study
                .notes
                .push(format!("its numbers also obey {weaker}, which keeps {h:.3} of 4 bits; a run judges that"));
            study.other_rules.push(weaker);
        }
        Ok(study)
    }

    /// The search, if it finds a rule whose H is lower than this study's by more than sampling explains.
    fn weaker_recovery(&self) -> Option<Self> {
        let declared = self.rule.as_ref().map_or(f64::MAX, headline_h);
        // A sum of two taps has 1 bit, and is already as weak as a verdict can tell. That spares most searches.
        if declared <= 1.0 + 1e-6 {
            return None;
        }
        let recovered = Self::of_stream(self.head);
        (headline_h(recovered.rule.as_ref()?) < declared - 1e-3).then_some(recovered)
    }

    /// The declared rule, once it has held on the stream.
    fn of_declaration(generator: &Generator, head: &'h Head) -> Result<Self> {
        let mut study = Self {
            head,
            rule: None,
            other_rules: Vec::new(),
            confirmed: None,
            notes: Vec::new(),
            ruled_out: Vec::new(),
        };
        let Some(rule) = generator.rule() else { return Ok(study) };
        head.check_rule_of(generator)?;
        match rule.lags.len() {
            ..=MAX_TAPS => study.rule = Some(rule.clone()),
            taps => study.notes.push(format!("its rule has {taps} taps, and H is judged for {MAX_TAPS} at most")),
        }
        Ok(study)
    }

    /// Searches the numbers alone. Where several rules hold, it keeps the one with the lowest H.
    pub(crate) fn of_stream(head: &'h Head) -> Self {
        let search = identify::search(&head.numbers, head.range, head.kernels);
        let mut scored: Vec<_> = search.candidates.into_iter().map(|found| (headline_h(&found.rule), found)).collect();
        scored.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut candidates = scored.into_iter().map(|(_, found)| found);
        let confirmed = candidates.next();
        let rule = confirmed.as_ref().map(|found| found.rule.clone());
        let other_rules = candidates.map(|found| found.rule).collect();
        Self { head, rule, other_rules, confirmed, notes: search.notes, ruled_out: search.ruled_out }
    }

    pub(super) fn rules(&self) -> impl Iterator<Item = &Rule> {
        self.rule.iter().chain(&self.other_rules)
    }

    pub(crate) fn forecast(&self) -> Option<Forecast> {
        Forecast::earliest(self.rules().map(Forecast::of_rule))
    }

    pub(crate) fn weakest_threshold(&self) -> Option<Threshold> {
        Threshold::weakest(self.rule.as_ref()?)
    }

    pub(crate) fn report(&self) -> Option<RuleReport> {
        self.rule.as_ref().map(|rule| RuleReport::new(rule, self.confirmed.is_some()))
    }

    pub(crate) fn entropy(&self, partition: &Partition) -> Result<Entropy> {
        match &self.rule {
            Some(rule) => Entropy::compute(rule, partition),
            None => Entropy::of_numbers(&self.head.numbers, self.head.range, partition),
        }
    }
}

/// H at 16 macrostates. A rule whose H cannot be taken comes last.
fn headline_h(rule: &Rule) -> f64 {
    Entropy::of_rule(rule, &Partition::dyadic(4)).map_or(f64::MAX, |at| at.h)
}

/// Whether a rule's deficit is over `share` of H_max, beyond any doubt that sampling leaves.
pub(crate) fn is_weak(entropy: &Entropy, share: f64) -> bool {
    entropy.method != Method::NoRule
        && entropy.deficit - 5.0 * entropy.error.unwrap_or(0.0) > share * entropy.h_max + 1e-9
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct EntropyAt {
    pub(crate) macrostates: usize,
    #[serde(flatten)]
    pub(crate) entropy: Entropy,
}

impl EntropyAt {
    /// H at 16 macrostates.
    pub(crate) fn headline(ladder: &[Self]) -> Option<Entropy> {
        ladder.iter().find(|at| at.macrostates == 16).map(|at| at.entropy)
    }
}

/// H at 2, 4, ... 256 equal macrostates, wherever it can be had.
pub(crate) fn entropy_ladder(entropy: impl Fn(&Partition) -> Result<Entropy> + Sync) -> Vec<EntropyAt> {
    let at = |&bits: &u32| Some(EntropyAt { macrostates: 1 << bits, entropy: entropy(&Partition::dyadic(bits)).ok()? });
    side_by_side(&Vec::from_iter(1..=8), at).into_iter().flatten().collect()
}
