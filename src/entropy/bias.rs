//! What a rule makes of biased inputs (Mertens and Bauke, 2004).
//!
//! A number has the bias gamma = P(r < P_add) / P_add, and its density is flat on either side of P_add.

use super::estimate::Mean;
use super::exact::{self, Effort};
use super::linear::Continuum;
use super::partition::Partition;
use super::problem::{Problem, ensure_few_taps};
use super::sampled::Sampler;
use super::tuples::{JointLaw, for_each_tuple};
use crate::error::Result;
use crate::rule::{Form, Rule};

/// The inputs drawn for one estimate.
const INPUTS: usize = 1 << 25;
/// The same for a product, whose estimate has far less variance.
const PRODUCT_INPUTS: usize = 1 << 22;

/// The bias of a rule's output.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Bias {
    pub(crate) gamma: f64,
    /// The standard error, unless `gamma` is exact.
    pub(crate) error: Option<f64>,
}

/// The bias of one output when all inputs are independent and have the bias `input_gamma`.
pub(crate) fn output_bias(rule: &Rule, input_gamma: f64, p_add: f64) -> Result<Bias> {
    ensure_few_taps(rule)?;
    let partition = partition(input_gamma, p_add)?;
    match exact::law(rule, &partition, Effort::FULL)? {
        Some(law) => Ok(exact(&*law, input_gamma)),
        None => sampled(rule, input_gamma, &partition),
    }
}

/// The same for r = frac(A_1 r_1 + A_2 r_2 + ...).
pub(crate) fn model_output_bias(coefficients: &[f64], input_gamma: f64, p_add: f64) -> Result<Bias> {
    Ok(exact(&Continuum::of_model(coefficients, &partition(input_gamma, p_add)?)?, input_gamma))
}

fn partition(input_gamma: f64, p_add: f64) -> Result<Partition> {
    let partition = Partition::cuts(&[p_add])?;
    if !(0.0..=1.0).contains(&(input_gamma * p_add)) {
        return Err(Problem::ImpossibleBias { gamma: input_gamma, p_add }.into());
    }
    Ok(partition)
}

fn input_law(gamma: f64, p_add: f64) -> [f64; 2] {
    let below = (gamma * p_add).min(1.0);
    [below, 1.0 - below]
}

fn exact(law: &dyn JointLaw, input_gamma: f64) -> Bias {
    let p_add = law.shares()[0];
    Bias { gamma: law.mean(&input_law(input_gamma, p_add), &|output| output[0]) / p_add, error: None }
}

/// The share of outputs below P_add is counted for each tuple of input macrostates. The same counts give the output of
/// biased and of uniform inputs, so the noise of their difference shrinks with the input's bias.
fn sampled(rule: &Rule, input_gamma: f64, partition: &Partition) -> Result<Bias> {
    let mut sampler = Sampler::new(rule, partition)?;
    let (shares, taps) = (sampler.cells.shares.clone(), rule.lags.len());
    let (p_add, input) = (shares[0], input_law(input_gamma, shares[0]));
    // A product of units is uniform as soon as one factor is. Only the term in which all are biased remains.
    let is_group =
        matches!(rule.form, Form::Product { multiplier } if multiplier % 2 == 1) && rule.range.size().is_power_of_two();
    let outputs = (if is_group { PRODUCT_INPUTS } else { INPUTS } / taps) >> taps;

    let (mut shift, mut uniform, mut whole) = (Mean::default(), Mean::default(), Mean::default());
    for_each_tuple(&shares, taps, |tuple, weight| {
        let below = f64::from(sampler.count(tuple, outputs)[0]);
        let share = Mean::of_sums(below, below, outputs as f64);
        let excess = Mean { value: share.value - p_add, ..share };
        let biased_weight: f64 = tuple.iter().map(|&cell| input[cell]).product();
        let all_biased = tuple.iter().map(|&cell| input[cell] - shares[cell]).product();
        shift.add(if is_group { all_biased } else { biased_weight - weight }, excess);
        uniform.add(weight, excess);
        whole.add(biased_weight, excess);
    });
    let excess = if uniform.is_clear_of_noise() { whole } else { shift };
    Ok(Bias { gamma: 1.0 + excess.value / p_add, error: Some(excess.variance.sqrt() / p_add) })
}
