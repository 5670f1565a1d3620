//! Chooses the method that gives a rule's output law without sampling.

use super::cells::Cells;
use super::counted::Counted;
use super::linear::Continuum;
use super::partition::Partition;
use super::tuples::JointLaw;
use super::xor::Walsh;
use crate::error::Result;
use crate::rule::{Form, Rule, least_residue};

/// How far a method may stray, and what it may cost.
#[derive(Clone, Copy)]
pub(super) struct Effort {
    /// Up to this [`coarseness`] the continuum is as good as counting.
    invisible: f64,
    /// Up to this one it stands in where counting costs too much.
    tolerable: f64,
    most_steps: f64,
}

impl Effort {
    /// For a value that is reported. Counting takes under a second.
    pub(super) const FULL: Self = Self { invisible: 6e-8, tolerable: 1e-5, most_steps: 6e7 };
    /// For each of the walks behind a forecast.
    pub(super) const FORECAST: Self = Self { invisible: 1e-5, tolerable: 2e-2, most_steps: 1e7 };
    /// For each of a thousand cuts.
    pub(super) const SCAN: Self = Self { most_steps: 3e5, ..Self::FORECAST };

    #[cfg(test)]
    pub(super) fn without_counting(self) -> Self {
        Self { most_steps: 0.0, ..self }
    }
}

/// The law of a linear or XOR rule, if `effort` reaches it.
pub(super) fn law<'a>(rule: &Rule, partition: &'a Partition, effort: Effort) -> Result<Option<Box<dyn JointLaw + 'a>>> {
    let cells = || Cells::new(partition, rule.range);
    let continuum = || Continuum::of_rule(rule, partition).map(|law| Box::new(law) as Box<dyn JointLaw>);
    Ok(match &rule.form {
        Form::Xor => Some(Box::new(Walsh::new(rule.lags.len(), &cells()?, rule.range))),
        Form::Linear { coefficients, .. } => {
            let coarseness = coarseness(coefficients, rule.range.size(), partition);
            if coarseness <= effort.invisible {
                continuum()
            } else if let Some(counted) = Counted::new(rule, &cells()?, effort.most_steps) {
                Some(Box::new(counted))
            } else if coarseness <= effort.tolerable {
                continuum()
            } else {
                None
            }
        }
        Form::Product { .. } | Form::Function { .. } => None,
    })
}

/// The scale of the continuum's error in H, in bits.
///
/// Spreading a tap's integers over the reals moves one point at each end of a macrostate and on each of the |a| turns
/// round the circle. A macrostate that is far rarer than the rest counts for more, which keeps its relative error small.
fn coarseness(coefficients: &[i128], size: u128, partition: &Partition) -> f64 {
    let moved: f64 = coefficients.iter().map(|&a| least_residue(a, size).unsigned_abs() as f64 + 2.0).sum();
    let rarest = partition.shares().into_iter().fold(1.0, f64::min);
    moved / size as f64 * (partition.macrostates() as f64).max(0.01 / rarest)
}
