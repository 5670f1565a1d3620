//! The conditional entropy of a rule (Mertens and Bauke, Phys. Rev. E 69, 055702, 2004).
//!
//! H is the entropy of the output's macrostate given the macrostates of the inputs, which are independent and uniform.

mod bias;
mod boxes;
#[cfg(test)]
mod brute_force;
mod cells;
mod counted;
mod decision;
mod estimate;
mod exact;
mod linear;
mod no_rule;
mod partition;
mod problem;
mod progression;
mod rank;
mod sampled;
#[cfg(test)]
mod tests;
mod tuples;
mod xor;

use serde::{Deserialize, Serialize};

pub(crate) use bias::{Bias, model_output_bias, output_bias};
use cells::Cells;
pub(crate) use decision::{Decision, divergence};
use estimate::Estimate;
use exact::Effort;
use linear::Continuum;
pub use partition::Partition;
use partition::shannon;
use problem::ensure_few_taps;
pub(crate) use progression::Progression;
use sampled::Sampler;
use tuples::JointLaw;

use crate::error::{Error, Result};
use crate::rule::{Form, Rule};
use crate::stream::Range;

/// A deficit smaller than this is the rounding of the sums.
const ROUNDING: f64 = 1e-13;

/// A conditional entropy, in bits.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Entropy {
    /// The entropy of the output's macrostate, given those of the inputs.
    pub h: f64,
    /// What an ideal rule would reach.
    pub h_max: f64,
    /// `h_max - h`.
    pub deficit: f64,
    /// The standard error of `h`, unless it is exact.
    pub error: Option<f64>,
    /// How `h` was found.
    pub method: Method,
}

/// How an entropy was found.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Method {
    /// Computed from the rule.
    Exact,
    /// Estimated by feeding the rule with independent inputs.
    Sampled,
    /// Estimated from a stream, given the two previous outputs. This is not the H of the generator's rule.
    NoRule,
}

impl Entropy {
    /// H of a rule of at most 8 taps: exact where that is affordable, else sampled.
    ///
    /// ```
    /// use prng_bench::{Entropy, Partition, Range, Rule};
    ///
    /// let additive = Rule::linear(&[(24, 1), (55, 1)], 0, Range::U32)?;
    /// let entropy = Entropy::of_rule(&additive, &Partition::equal(16)?)?;
    /// assert_eq!((entropy.h, entropy.h_max), (1.0, 4.0));
    /// # Ok::<(), prng_bench::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the rule has too many taps.
    pub fn of_rule(rule: &Rule, partition: &Partition) -> Result<Self, Error> {
        Ok(Self::compute(rule, partition)?)
    }

    pub(crate) fn compute(rule: &Rule, partition: &Partition) -> Result<Self> {
        ensure_few_taps(rule)?;
        let exact = match (&rule.form, partition.dyadic_bits()) {
            (Form::Xor, Some(_)) => Some(0.0),
            (Form::Function { f2_linear: true, .. }, Some(bits)) if rule.range.size().is_power_of_two() => {
                Some(f64::from(rank::rank(rule, bits.min(rule.range.width()))))
            }
            _ => exact::law(rule, partition, Effort::FULL)?
                .and_then(|law| Some(law.entropy()? * stretch(partition, law.shares()))),
        };
        exact.map_or_else(|| Self::sampled(rule, partition), |h| Ok(Self::exact(h, partition)))
    }

    /// H of r = frac(A_1 r_1 + A_2 r_2 + ...), for any real coefficients.
    pub(crate) fn of_model(coefficients: &[f64], partition: &Partition) -> Result<Self> {
        let model = Continuum::of_model(coefficients, partition)?;
        model
            .entropy()
            .map_or_else(|| Self::sampled(&model.discretised()?, partition), |h| Ok(Self::exact(h, partition)))
    }

    /// The entropy of an output given the two before it, for a stream whose rule is hidden or unknown.
    pub(crate) fn of_numbers(numbers: &[u64], range: Range, partition: &Partition) -> Result<Self> {
        let cells = Cells::new(partition, range)?;
        Ok(Self::estimated(no_rule::estimate(numbers, &cells)?, partition, &cells, Method::NoRule))
    }

    fn sampled(rule: &Rule, partition: &Partition) -> Result<Self> {
        let mut sampler = Sampler::new(rule, partition)?;
        Ok(Self::estimated(sampler.estimate()?, partition, &sampler.cells, Method::Sampled))
    }

    fn exact(h: f64, partition: &Partition) -> Self {
        let h_max = partition.h_max();
        let h = if (h_max - h).abs() < ROUNDING * h_max { h_max } else { h.max(0.0) + 0.0 };
        Self { h, h_max, deficit: h_max - h, error: None, method: Method::Exact }
    }

    fn estimated(estimate: Estimate, partition: &Partition, cells: &Cells, method: Method) -> Self {
        let (h_max, stretch, (deficit, error)) =
            (partition.h_max(), stretch(partition, &cells.shares), estimate.deficit());
        let deficit = (deficit * stretch).min(h_max);
        Self { h: h_max - deficit, h_max, deficit, error: Some(error * stretch), method }
    }
}

/// A coarse range cannot realise the macrostates exactly. H keeps its share of the ceiling that the range does reach,
/// so that coarseness is not a deficit.
fn stretch(partition: &Partition, realised_shares: &[f64]) -> f64 {
    if realised_shares == partition.shares() { 1.0 } else { partition.h_max() / shannon(realised_shares) }
}
