//! A histogram of the weights of independent uniform words, in which any count is exactly binomial.

use super::measure::{Measure, highest};
use super::slicing::CHUNK;
use crate::battery::finding::WeightTail;
use crate::battery::tally::named_tally;
use crate::stats::Trials;
use crate::stream::Kernels;

/// A range just short of a power of two, such as 2^31 - 1, is read as whole bits. It lacks up to this share of them.
const MISSING: f64 = 1.0 / (1u64 << 29) as f64;

/// Four histograms take turns, so that no count waits for the one before.
pub(super) struct WeightCounts(Box<[[u64; 128]; 4]>);

named_tally! {
    pub(super) struct Tails {
        /// The weights that are counted. If both are 0, ones are counted in place of words.
        below: u64,
        above: u64,
        pub(super) count: Measure,
    }
}

impl Tails {
    pub(super) fn of_words_with(&self, bits: u32) -> WeightTail {
        let Measure { observed, expected, .. } = self.count;
        WeightTail { bits, below: self.below, above: self.above, observed, expected }
    }
}

impl WeightCounts {
    pub(super) fn new() -> Self {
        Self(Box::new([[0; 128]; 4]))
    }

    /// Counts `word` of each pair of numbers.
    #[inline(always)]
    pub(super) fn count(&mut self, later: &[u64], earlier: &[u64], kernels: Kernels, word: impl Fn(u64, u64) -> u64) {
        let mut weights = [0u32; CHUNK];
        for (later, earlier) in later.chunks(CHUNK).zip(earlier.chunks(CHUNK)) {
            let weights = &mut weights[..later.len().min(earlier.len())];
            kernels.run(
                #[inline(always)]
                || weights.iter_mut().zip(later).zip(earlier).for_each(|((to, &a), &b)| *to = word(a, b).count_ones()),
            );
            let (fours, rest) = weights.as_chunks::<4>();
            for four in fours {
                self.0.iter_mut().zip(four).for_each(|(counts, weight)| counts[*weight as usize % 128] += 1);
            }
            rest.iter().for_each(|&weight| self.0[0][weight as usize] += 1);
        }
    }

    /// How many words had each weight.
    pub(super) fn totals(&self) -> Vec<u64> {
        (0..=64).map(|weight| self.0.iter().map(|part| part[weight]).sum()).collect()
    }

    pub(super) fn add_totals(&mut self, totals: &[u64]) {
        self.0[0].iter_mut().zip(totals).for_each(|(count, more)| *count += more);
    }

    /// The mean weight, or the lower tail, the upper tail or both from any weight on, whichever departs most.
    pub(super) fn worst(&self, chances: &[f64]) -> Option<Tails> {
        let bits = chances.len() - 1;
        let counts = &self.totals()[..=bits];
        let trials: u64 = counts.iter().sum();
        if trials == 0 {
            return None;
        }
        let ones = counts.iter().zip(0..).map(|(count, weight)| count * weight).sum();
        let mut looks = vec![(0, 0, Trials { successes: ones, trials: trials * bits as u64, probability: 0.5 })];
        let (mut low, mut high, mut probability) = (0, 0, 0.0);
        for below in 1..=bits / 2 {
            let above = bits - below;
            low += counts[below - 1];
            high += counts[above + 1];
            probability += chances[below - 1];
            looks.push((below, bits, Trials { successes: low, trials, probability }));
            looks.push((0, above, Trials { successes: high, trials, probability }));
            looks.push((below, above, Trials { successes: low + high, trials, probability: 2.0 * probability }));
        }
        for (_, _, tail) in looks[1..].iter_mut().filter(|look| look.2.rate() < look.2.probability) {
            tail.probability = (tail.probability - MISSING).max(tail.rate()).max(1e-30);
        }
        let &(below, above, worst) = highest(&looks, |look| look.2.sigma().abs())?;
        let count = Measure::of_trials(worst).worst_of(looks.len());
        Some(Tails { below: below as u64, above: above as u64, count })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::battery::structure::weight_classes::weight_chances;

    #[test]
    fn a_range_may_lack_its_last_value_but_not_favour_it() {
        let chances = weight_chances(31);
        let p_with_all_ones = |times: u64| {
            let mut counts = WeightCounts::new();
            counts.0[0].iter_mut().zip(&chances).for_each(|(count, chance)| *count = (chance * 2f64.powi(40)) as u64);
            counts.0[0][31] = times;
            counts.worst(&chances).unwrap().count.p.log10()
        };
        // 512 are due.
        assert!(p_with_all_ones(0) > -2.0);
        assert!(p_with_all_ones(1024) < -50.0);
    }
}
