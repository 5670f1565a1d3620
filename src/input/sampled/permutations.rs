//! Makes independent uniform numbers of permutations, one of each item.
//!
//! In a fair shuffle, an item's rank among those that are still to come is uniform and independent of the earlier
//! ranks: that is Lehmer's code. A point is then drawn from within the rank's share of the range.

use super::filler::Filler;
use crate::stats::Permutations;

pub(super) const BITS: u32 = 32;

/// What is shuffled, in rising order.
#[derive(Debug)]
pub(in crate::input) struct Items {
    sorted: Vec<f64>,
    pub(super) permutations: Permutations,
}

/// The items of the row so far, as Fenwick's tree of counts.
#[derive(Default)]
pub(super) struct Dealt(Vec<u32>);

impl Items {
    /// The values that come at least half as often as the usual one. Any others are strays, for the tests to report.
    pub(super) fn of(values: &[f64]) -> Self {
        let mut all: Vec<f64> = values.iter().filter(|value| value.is_finite()).map(|value| value + 0.0).collect();
        all.sort_unstable_by(f64::total_cmp);
        let runs: Vec<&[f64]> = all.chunk_by(|a, b| a == b).collect();
        let mut counts: Vec<usize> = runs.iter().flat_map(|run| run.iter().map(|_| run.len())).collect();
        counts.sort_unstable();
        let usual = counts.get(counts.len() / 2).copied().unwrap_or(0);
        let sorted: Vec<f64> = runs.iter().filter(|run| 2 * run.len() >= usual).map(|run| run[0]).collect();
        let are_consecutive = sorted.windows(2).all(|pair| pair[1] - pair[0] == 1.0);
        let least = sorted.first().filter(|least| are_consecutive && least.fract() == 0.0).map(|&least| least as i64);
        Self { permutations: Permutations { width: sorted.len(), least }, sorted }
    }

    #[inline]
    pub(super) fn rank(&self, value: f64) -> Option<usize> {
        let rank = match self.permutations.least {
            Some(least) => (value - least as f64) as usize,
            None => self.sorted.partition_point(|&item| item < value),
        };
        (self.sorted.get(rank) == Some(&value)).then_some(rank)
    }

    /// The uniform number of the value at `place` in its row. A row that is no permutation has its own test.
    #[inline]
    pub(super) fn uniform(&self, value: f64, place: usize, dealt: &mut Dealt, filler: &mut Filler) -> f64 {
        let width = self.sorted.len();
        if place == 0 {
            dealt.0.clear();
            dealt.0.resize(width + 1, 0);
        }
        let Some(rank) = self.rank(value) else { return filler.share() };
        let among_the_rest = rank.saturating_sub(dealt.below(rank)).min(width - place - 1);
        dealt.add(rank);
        (among_the_rest as f64 + filler.share()) / (width - place) as f64
    }
}

impl Dealt {
    #[inline]
    fn below(&self, mut rank: usize) -> usize {
        let mut count = 0;
        while rank > 0 {
            count += self.0[rank];
            rank &= rank - 1;
        }
        count as usize
    }

    #[inline]
    fn add(&mut self, rank: usize) {
        let mut node = rank + 1;
        while let Some(count) = self.0.get_mut(node) {
            *count += 1;
            node += node & node.wrapping_neg();
        }
    }
}
