//! Linear rules on their true integers, for when the continuum is too coarse a picture of them.
//!
//! One tap runs through an arithmetic progression. So does a sum of two taps whose coefficients are equal but for sign,
//! with weights that rise, stay level and fall. Both are counted at any modulus. Other rules are convolved tap by tap
//! over all residues, which needs a small one.

use super::cells::Cells;
use super::partition::shannon;
use super::progression::Progression;
use super::tuples::JointLaw;
use crate::rule::{Form, Offset, Rule, gcd};

/// The most residues that a convolution holds in memory.
const LARGEST_CONVOLVED: u128 = 1 << 20;
/// The cost of counting along a progression, in the steps of a convolution.
const STEPS_PER_COUNT: f64 = 200.0;

pub(super) struct Counted {
    /// From 0 to the modulus.
    coefficients: Vec<u128>,
    constant: u128,
    modulus: u128,
    /// The least value of each cell, and then the modulus.
    bounds: Vec<u128>,
    shares: Vec<f64>,
}

impl Counted {
    /// `None` if the rule is not linear, or if H would take over `most_steps`.
    pub(super) fn new(rule: &Rule, cells: &Cells, most_steps: f64) -> Option<Self> {
        let Form::Linear { coefficients, offset } = &rule.form else { return None };
        let modulus = rule.range.size();
        let counted = Self {
            coefficients: coefficients.iter().map(|a| a.rem_euclid(modulus as i128) as u128).collect(),
            constant: if let Offset::Constant(c) = offset { u128::from(*c) % modulus } else { 0 },
            modulus,
            bounds: cells.firsts().iter().map(|&first| first.into()).chain([modulus]).collect(),
            shares: cells.shares.clone(),
        };
        let tuples = if counted.is_symmetric() { 1.0 } else { (cells.len() as f64).powi(counted.taps() as i32) };
        (tuples * counted.steps_along().min(counted.steps_convolving()) <= most_steps).then_some(counted)
    }

    /// Whether the cells are of one size. Moving an input by a cell then moves the output by whole cells.
    fn is_symmetric(&self) -> bool {
        self.bounds.windows(2).all(|pair| pair[1] - pair[0] == self.bounds[1])
    }

    fn steps_along(&self) -> f64 {
        let progressions = match self.coefficients[..] {
            [_] => 1.0,
            [a, b] if a == b || a + b == self.modulus => 3.0,
            _ => f64::INFINITY,
        };
        progressions * self.shares.len() as f64 * STEPS_PER_COUNT
    }

    fn steps_convolving(&self) -> f64 {
        if self.modulus <= LARGEST_CONVOLVED { self.modulus as f64 * self.taps() as f64 } else { f64::INFINITY }
    }

    /// The values of each term of the rule, for inputs inside the cells `tuple`.
    fn terms(&self, tuple: &[usize]) -> Vec<Progression> {
        let modulus = self.modulus;
        let term = |(&step, &cell): (&u128, &usize)| {
            let (first, end) = (self.bounds[cell], self.bounds[cell + 1]);
            Progression { start: step * first % modulus, step, terms: end - first, modulus }
        };
        self.coefficients.iter().zip(tuple).map(term).collect()
    }

    /// How many inputs give an output below `limit`, for one term or for two whose steps are equal but for sign.
    fn count_below(&self, terms: &[Progression], limit: u128) -> u128 {
        let first = Progression { start: (terms[0].start + self.constant) % self.modulus, ..terms[0] };
        let Some(&second) = terms.get(1) else { return first.below(limit).count };
        let second = if second.step == first.step { second } else { reversed(second) };
        let narrow = first.terms.min(second.terms);
        let wide = first.terms.max(second.terms);

        // The s-th sum comes about in s + 1 ways, but in no more than `narrow`, and likewise from the far end.
        let rising = Progression { start: (first.start + second.start) % self.modulus, terms: narrow - 1, ..first };
        let level = Progression { start: term(rising, narrow - 1), terms: wide - narrow + 1, ..first };
        let falling = reversed(Progression { start: term(rising, wide), ..rising });
        let slopes = [rising, falling].map(|slope| slope.below(limit));
        narrow * level.below(limit).count + slopes.iter().map(|hits| hits.places + hits.count).sum::<u128>()
    }

    /// The probability of each residue.
    fn convolved(&self, terms: &[Progression]) -> Vec<f64> {
        let modulus = self.modulus as usize;
        let mut law = vec![0.0; modulus];
        law[((self.constant + terms.iter().map(|term| term.start).sum::<u128>()) % self.modulus) as usize] = 1.0;
        for term in terms {
            // The step splits the residues into cycles, and along each the term averages over a sliding window.
            let cycles = gcd(term.step, self.modulus) as usize;
            let length = modulus / cycles;
            let (turns, window) = (term.terms as usize / length, term.terms as usize % length);
            for first in 0..cycles {
                let residue = |place: usize| (first + place * term.step as usize) % modulus;
                let mut totals = vec![0.0; length + 1];
                for place in 0..length {
                    totals[place + 1] = totals[place] + law[residue(place)];
                }
                for end in 1..=length {
                    let inside = match end.checked_sub(window) {
                        Some(start) => totals[end] - totals[start],
                        None => totals[end] + (totals[length] - totals[length + end - window]),
                    };
                    law[residue(end - 1)] = (turns as f64 * totals[length] + inside) / term.terms as f64;
                }
            }
        }
        law
    }
}

fn term(progression: Progression, place: u128) -> u128 {
    (progression.start + progression.step * place) % progression.modulus
}

/// The same values from the last to the first.
fn reversed(progression: Progression) -> Progression {
    let Progression { step, terms, modulus, .. } = progression;
    Progression { start: term(progression, terms.saturating_sub(1)), step: (modulus - step) % modulus, terms, modulus }
}

impl JointLaw for Counted {
    fn taps(&self) -> usize {
        self.coefficients.len()
    }

    fn shares(&self) -> &[f64] {
        &self.shares
    }

    fn output(&self, tuple: &[usize], law: &mut [f64]) {
        let terms = self.terms(tuple);
        if self.steps_convolving() < self.steps_along() {
            let residues = self.convolved(&terms);
            for (p, cell) in law.iter_mut().zip(self.bounds.windows(2)) {
                *p = residues[cell[0] as usize..cell[1] as usize].iter().sum();
            }
            return;
        }
        let inputs: u128 = terms.iter().map(|term| term.terms).product();
        let mut before = 0;
        for (p, &end) in law.iter_mut().zip(&self.bounds[1..]) {
            let below = self.count_below(&terms, end);
            *p = (below - before) as f64 / inputs as f64;
            before = below;
        }
    }

    fn entropy(&self) -> Option<f64> {
        if !self.is_symmetric() {
            return Some(self.mean(&self.shares, &shannon));
        }
        let mut law = vec![0.0; self.shares.len()];
        self.output(&vec![0; self.taps()], &mut law);
        Some(shannon(&law))
    }
}
