//! XOR rules: the recurrence of one bit plane, extended until it holds on whole words.

use super::confirm::{Confirmed, confirm};
use super::sample::Sample;
use crate::rule::{MAX_TAPS, Rule};
use crate::stats::{SPARE_BITS, connection};
use crate::stream::Kernels;

const MAX_LAG: usize = 50_000;
/// The word operations spent on applying one polynomial.
const RESIDUAL_STEPS: usize = 1 << 24;

pub(super) enum Finding {
    Rule(Confirmed),
    /// A relation that is too dense to judge, or holds on part of the word only.
    Note(String),
    Nothing,
}

/// The longest lag that the known numbers can show.
pub(super) fn reach(sample: &Sample) -> usize {
    (sample.known().len().saturating_sub(SPARE_BITS) / 2).min(MAX_LAG)
}

pub(super) fn search(sample: &Sample) -> Finding {
    let (known, top) = (sample.known(), sample.range.width() - 1);
    let Some(of_top_bit) = plane_connection(known, top, sample.kernels) else { return Finding::Nothing };
    let Some(exponents) = extend_to_words(known, of_top_bit.clone(), sample.kernels) else {
        return Finding::Note(format!("the top bit alone is F2-linear, degree {}", degree(&of_top_bit)));
    };
    // The planes of a narrow word can all lack a small factor of the rule's polynomial.
    let mut multiples = (1..64usize).step_by(2).map(|factor| {
        let factor: Vec<usize> = (0..6).filter(|j| factor >> j & 1 == 1).collect();
        multiply(&exponents, &factor)
    });
    let Some(sparse) = multiples.find(|multiple| (2..=MAX_TAPS + 1).contains(&multiple.len())) else {
        return Finding::Note(format!("F2-linear, degree {}", degree(&exponents)));
    };
    let rule = Rule::xor(&sparse[1..], sample.words()).ok();
    rule.and_then(|rule| confirm(sample, rule, 0)).map_or(Finding::Nothing, Finding::Rule)
}

/// Carries never reach the lowest bit, so it can be linear in a generator that is not.
pub(super) fn lowest_bit_note(sample: &Sample) -> Option<String> {
    let exponents = plane_connection(sample.known(), 0, sample.kernels)?;
    let holds = residuals(sample.known(), &exponents).iter().all(|word| word & 1 == 0);
    holds.then(|| format!("the lowest bit alone is F2-linear, degree {}", degree(&exponents)))
}

fn degree(exponents: &[usize]) -> usize {
    exponents.last().copied().unwrap_or(0)
}

fn plane_connection(words: &[u64], plane: u32, kernels: Kernels) -> Option<Vec<usize>> {
    let bits: Vec<bool> = words.iter().take(2 * MAX_LAG + SPARE_BITS).map(|word| word >> plane & 1 == 1).collect();
    connection(&bits, kernels)
}

/// One plane may obey only a factor of the words' polynomial. What it leaves on the others obeys the missing factor.
fn extend_to_words(known: &[u64], mut exponents: Vec<usize>, kernels: Kernels) -> Option<Vec<usize>> {
    for _ in 0..16 {
        let residuals = residuals(known, &exponents);
        let unexplained = residuals.iter().fold(0, |seen, word| seen | word);
        if unexplained == 0 {
            return (residuals.len() >= SPARE_BITS).then_some(exponents);
        }
        let factor = plane_connection(&residuals, unexplained.ilog2(), kernels).filter(|factor| factor.len() > 1)?;
        exponents = multiply(&exponents, &factor);
    }
    None
}

/// The XOR of the words at `exponents` steps back, for the last known positions.
fn residuals(known: &[u64], exponents: &[usize]) -> Vec<u64> {
    let count = known.len().saturating_sub(degree(exponents)).min(RESIDUAL_STEPS / exponents.len());
    let mut sums = vec![0; count];
    for exponent in exponents {
        let words = &known[(known.len() - count).saturating_sub(*exponent)..];
        sums.iter_mut().zip(words).for_each(|(sum, word)| *sum ^= word);
    }
    sums
}

fn multiply(left: &[usize], right: &[usize]) -> Vec<usize> {
    let mut product = vec![false; degree(left) + degree(right) + 1];
    for (a, b) in right.iter().flat_map(|b| left.iter().map(move |a| (a, b))) {
        product[a + b] ^= true;
    }
    (0..product.len()).filter(|&j| product[j]).collect()
}
