//! Linear rules in the continuum: r = frac(offset + A_1 r_1 + ... + A_n r_n).
//!
//! An input uniform in a macrostate of length w spreads over a box of length |A| w. Its whole turns round the circle
//! are uniform, so only the fraction left over shapes the output, and the cost does not depend on A.

use super::boxes::BoxSum;
use super::partition::{Partition, shannon};
use super::problem::Problem;
use super::tuples::JointLaw;
use crate::error::Result;
use crate::rule::{Form, MAX_TAPS, Offset, Rule, least_residue};
use crate::stream::Range;

pub(super) struct Continuum<'a> {
    coefficients: Vec<f64>,
    offset: f64,
    partition: &'a Partition,
    shares: Vec<f64>,
}

impl<'a> Continuum<'a> {
    pub(super) fn of_model(coefficients: &[f64], partition: &'a Partition) -> Result<Self> {
        if !(1..=MAX_TAPS).contains(&coefficients.len()) {
            return Err(Problem::ModelSize(coefficients.len()).into());
        }
        if let Some(a) = coefficients.iter().find(|a| !a.is_finite()) {
            return Err(Problem::InfiniteCoefficient(*a).into());
        }
        Ok(Self { coefficients: coefficients.to_vec(), offset: 0.0, partition, shares: partition.shares() })
    }

    /// The continuum limit of a linear rule. It describes the rule only where the macrostates hold many integers.
    pub(super) fn of_rule(rule: &Rule, partition: &'a Partition) -> Option<Self> {
        let Form::Linear { coefficients, offset } = &rule.form else { return None };
        let size = rule.range.size();
        let residues: Vec<i128> = coefficients.iter().map(|&a| least_residue(a, size)).collect();
        let constant = if let Offset::Constant(c) = offset { least_residue(i128::from(*c), size) } else { 0 };
        Some(Self {
            coefficients: residues.iter().map(|&a| a as f64).collect(),
            offset: constant as f64 / size as f64,
            partition,
            shares: partition.shares(),
        })
    }

    /// With integer coefficients and equal macrostates, every tuple has this output law up to a rotation. In units of
    /// a macrostate, A u is an integer uniform below |A| plus a unit box.
    fn shared_law(&self) -> Vec<f64> {
        let m = self.shares.len();
        let turns = || self.coefficients.iter().map(|a| a.abs()).filter(|&a| a > 0.0);
        let (boxes, phase) = (BoxSum::new(turns().map(|_| 1.0)), (self.offset * m as f64).rem_euclid(1.0));
        let mut law = vec![0.0; m];
        for k in 0..=MAX_TAPS + 1 {
            law[k % m] += boxes.cdf(k as f64 + 1.0 - phase) - boxes.cdf(k as f64 - phase);
        }
        for a in turns() {
            let left_over = a % m as f64;
            let uniform = (1.0 - left_over / a) / m as f64;
            let shifted = |k: usize| (0..left_over as usize).map(|j| law[(k + m - j) % m]).sum::<f64>();
            law = (0..m).map(|k| uniform + shifted(k) / a).collect();
        }
        law
    }

    /// The model on 53-bit numbers, for sampling.
    pub(super) fn discretised(&self) -> Result<Rule> {
        const SIZE: f64 = (1u64 << 53) as f64;
        // Splitting off the whole part of A keeps the product's low digits.
        let parts: Vec<(u64, f64)> = self.coefficients.iter().map(|a| ((a % SIZE) as i64 as u64, a.fract())).collect();
        let term = |(&(whole, part), &x): (&(u64, f64), &u64)| {
            whole.wrapping_mul(x).wrapping_add((part * x as f64) as i64 as u64)
        };
        let lags: Vec<usize> = (1..=parts.len()).collect();
        Ok(Rule::from_fn(&lags, Range::power_of_two(53), move |taps| {
            parts.iter().zip(taps).map(term).fold(0, u64::wrapping_add)
        })?)
    }
}

impl JointLaw for Continuum<'_> {
    fn taps(&self) -> usize {
        self.coefficients.len()
    }

    fn shares(&self) -> &[f64] {
        &self.shares
    }

    fn entropy(&self) -> Option<f64> {
        if self.partition.is_equal() && self.coefficients.iter().all(|a| a.fract() == 0.0) {
            Some(shannon(&self.shared_law()))
        } else {
            self.entropy_by_corners()
        }
    }

    fn output(&self, tuple: &[usize], law: &mut [f64]) {
        let edges = self.partition.edges();
        let taps = || self.coefficients.iter().zip(tuple);
        let lengths = || taps().map(|(a, &state)| a.abs() * self.shares[state]);
        let shaped: f64 = lengths().map(|length| if length < 1.0 { 1.0 } else { length.fract() / length }).product();
        law.iter_mut().zip(&self.shares).for_each(|(p, share)| *p = (1.0 - shaped) * share);

        let lowest = taps().map(|(a, &state)| (a * edges[state]).min(a * edges[state + 1]).fract());
        let start = (self.offset + lowest.sum::<f64>()).rem_euclid(1.0) % 1.0;
        let boxes = BoxSum::new(lengths().map(f64::fract));
        let mut below = 0.0;
        for step in edges.partition_point(|&edge| edge <= start) - 1.. {
            let (turn, state) = (step / law.len(), step % law.len());
            let reach = turn as f64 + (edges[state + 1] - start);
            let cdf = boxes.cdf(reach);
            law[state] += shaped * (cdf - below);
            below = cdf;
            if reach >= boxes.end() {
                break;
            }
        }
    }
}
