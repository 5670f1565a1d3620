//! What a rule does to one yes-or-no decision: whether a number lies below a cut.

use std::f64::consts::LN_2;

use super::exact::{self, Effort};
use super::partition::Partition;
use super::tuples::JointLaw;
use crate::rule::{MAX_TAPS, Rule};

/// The exact law of the decision. Its *rare* side is the shorter one, and the upper one at a cut of 1/2.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Decision {
    /// The probability that a uniform number lies on the rare side.
    pub(crate) rare: f64,
    /// The same for the output, if the tap with the longest lag lay there and no other did.
    pub(crate) rare_after_rare: f64,
    /// H_max - H, in bits.
    pub(crate) deficit: f64,
}

impl Decision {
    /// For a `cut` inside (0, 1). `None` if the law could only be sampled, which is too rough for a forecast.
    pub(crate) fn of(rule: &Rule, cut: f64) -> Option<Self> {
        Self::with_effort(rule, cut, Effort::FORECAST)
    }

    /// The same at a cost that a scan of all cuts can afford.
    pub(crate) fn quickly(rule: &Rule, cut: f64) -> Option<Self> {
        Self::with_effort(rule, cut, Effort::SCAN)
    }

    fn with_effort(rule: &Rule, cut: f64, effort: Effort) -> Option<Self> {
        if rule.lags.len() > MAX_TAPS {
            return None;
        }
        let partition = Partition::split(cut);
        let law = exact::law(rule, &partition, effort).ok()??;
        let rare_side = usize::from(cut >= 0.5);
        let rare = law.shares()[rare_side];
        let side = |&lag: &usize| if lag == rule.long_lag() { rare_side } else { 1 - rare_side };
        let mut output = [0.0; 2];
        law.output(&rule.lags.iter().map(side).collect::<Vec<_>>(), &mut output);
        Some(Self { rare, rare_after_rare: output[rare_side], deficit: deficit(&*law, rare_side) })
    }
}

/// Summed as divergences, which keeps the digits that H_max - H would cancel.
fn deficit(law: &dyn JointLaw, side: usize) -> f64 {
    law.mean(law.shares(), &|output| divergence(output[side], law.shares()[side])) / LN_2
}

/// Kullback and Leibler's divergence of a coin with the probability `actual` from one with `nominal`, in nats.
pub(crate) fn divergence(actual: f64, nominal: f64) -> f64 {
    let shift = actual - nominal;
    let term = |p: f64, relative_shift: f64| if relative_shift > -1.0 { p * relative_shift.ln_1p() } else { 0.0 };
    (term(actual, shift / nominal) + term(1.0 - actual, -shift / (1.0 - nominal))).max(0.0)
}
