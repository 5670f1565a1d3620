//! Completes a relation among the top bits to a rule: its modulus, and what it adds to its taps.

use super::confirm::{Confirmed, confirm};
use super::family::Term;
use super::lags::weight;
use super::sample::Sample;
use crate::rule::{Form, Offset, Rule, least_residue};
use crate::stream::Range;

/// How many known numbers the modulus and the offset are fitted to.
const FITTED: usize = 2048;

/// The most exact reading of `terms` that holds on the fresh numbers.
pub(super) fn complete(sample: &Sample, terms: &[Term]) -> Option<Confirmed> {
    let known = sample.known();
    let from = terms.last()?.lag.max(known.len().saturating_sub(FITTED));
    let sum = |i: usize| terms.iter().map(|t| i128::from(t.coefficient) * i128::from(known[i - t.lag])).sum::<i128>();
    let residuals: Vec<i128> = (from..known.len()).map(|i| i128::from(known[i]) - sum(i)).collect();
    let (first, moduli) = (*residuals.first()?, moduli(sample, &residuals));

    let is_difference = terms.len() == 2 && weight(terms) == 2 && terms[0].coefficient != terms[1].coefficient;
    let constant = |value: i128, range: Range| Offset::Constant(value.rem_euclid(range.size() as i128) as u64);
    let mut readings = Vec::new();
    for &range in &moduli {
        let offsets = [Some(constant(first, range)), is_difference.then_some(Offset::Borrow), Some(Offset::Weyl)];
        readings.extend(offsets.into_iter().flatten().map(|offset| (range, offset, 0)));
    }

    let (range, size) = (moduli[0], moduli[0].size());
    let around_first = || residuals.iter().map(|&residual| least_residue(residual - first, size));
    let middle = first + (around_first().min()? + around_first().max()?) / 2;
    // Truncation adds a unit for the output and each tap, and a modulus that was truncated too adds as many again.
    let slack = 2 * (u128::from(weight(terms)) + 2);
    // A Weyl sequence may wrap at a slightly different modulus, as that of RANMAR does.
    let weyl_slack = (2 * slack * (size >> 21).max(1)).min(size / 9);
    let loose = [(Offset::Constant(0), slack), (constant(middle, range), slack), (Offset::Weyl, weyl_slack)];
    readings.extend(loose.map(|(offset, slack)| (range, offset, slack)));

    // The added taps come first, as a subtractive rule is written.
    let mut terms = terms.to_vec();
    terms.sort_by_key(|term| term.coefficient < 0);
    let (lags, coefficients): (Vec<usize>, Vec<i128>) =
        terms.iter().map(|t| (t.lag, i128::from(t.coefficient))).unzip();
    readings.into_iter().find_map(|(range, offset, slack)| {
        let form = Form::Linear { coefficients: coefficients.clone(), offset };
        confirm(sample, Rule::new(lags.clone(), range, form).ok()?, slack)
    })
}

/// The second differences of the residuals are whole turns of the modulus, give or take a few units. A regression on
/// the turns comes close. A borrow biases it, so its neighbours are ranked too, by their worst miss.
fn moduli(sample: &Sample, residuals: &[i128]) -> Vec<Range> {
    let size = sample.range.size();
    let seconds: Vec<i128> = residuals.windows(3).map(|r| r[2] - 2 * r[1] + r[0]).collect();
    let (mut products, mut squares) = (0.0, 0.0);
    for &second in &seconds {
        let miss = least_residue(second, size);
        let turns = ((second - miss) / size as i128) as f64;
        products += turns * miss as f64;
        squares += turns * turns;
    }
    let estimate = size as i128 + if squares > 0.0 { (products / squares).round() as i128 } else { 0 };
    let neighbours = (estimate - 2..=estimate + 2).filter_map(|modulus| sample.modulus(u128::try_from(modulus).ok()?));
    let worst_miss = |range: &Range| seconds.iter().map(|&second| least_residue(second, range.size()).abs()).max();
    let mut moduli: Vec<Range> = [sample.range].into_iter().chain(neighbours).collect();
    moduli.sort_by_cached_key(worst_miss);
    moduli
}
