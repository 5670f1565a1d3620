//! Sorts the values of any source into a few classes of known chances, and gives each class a score.

use crate::battery::finding::Aspect;
use crate::stats::{Cdf, Distribution, Drawn, Family, Scores, Side};

const CLASS_BITS: u32 = 6;

/// The range of a source in runs of equal length, but for the last.
#[derive(Clone, Copy)]
pub(super) struct Runs {
    pub(super) drawn: Drawn,
    /// The low bits that are dropped from a rank.
    pub(super) shift: u32,
}

impl Runs {
    /// At most 2^bits of them.
    pub(super) fn new(drawn: Drawn, bits: u32) -> Self {
        Self { drawn, shift: drawn.range.width().saturating_sub(bits) }
    }

    pub(super) fn count(self) -> usize {
        ((self.drawn.range.size() - 1) >> self.shift) as usize + 1
    }

    /// The first and the last rank of a run.
    pub(super) fn ends(self, run: usize) -> [u64; 2] {
        let next = ((run as u128 + 1) << self.shift).min(self.drawn.range.size());
        [(run as u64) << self.shift, (next - 1) as u64]
    }

    pub(super) fn chances(self) -> Vec<f64> {
        let chance = |[first, last]: [u64; 2]| ((last - first) as f64 + 1.0) / self.drawn.range.size() as f64;
        (0..self.count()).map(|run| chance(self.ends(run))).collect()
    }

    fn middle_ranks(self) -> impl Iterator<Item = f64> {
        (0..self.count()).map(move |run| self.ends(run)).map(|[first, last]| (first as f64 + last as f64) / 2.0)
    }

    /// The uniform value in the middle of each.
    pub(super) fn middles(self) -> Vec<f64> {
        self.middle_ranks().map(|rank| self.drawn.value(rank)).collect()
    }

    pub(super) fn scores(self) -> Option<Scores> {
        Scores::new(&Vec::from_iter(self.middle_ranks()), &self.chances())
    }
}

pub(super) enum Classes {
    OfRanks(Runs),
    /// Counts are sorted as they are, since their numbers hold added noise. Each edge is the last count of a class.
    OfCounts {
        edges: Vec<f64>,
        chances: Vec<f64>,
    },
}

impl Classes {
    pub(super) fn new(drawn: Drawn) -> Self {
        let Some(sampled) = drawn.draws.sampled().filter(|sampled| sampled.distribution.is_discrete()) else {
            return Self::OfRanks(Runs::new(drawn, CLASS_BITS));
        };
        let cdf = Cdf::new(sampled.distribution);
        let nearest_edge = |share: f64| {
            let count = cdf.quantile(Side::Lower, share);
            let splits = |&edge: &f64| Side::BOTH.into_iter().all(|side| cdf.tail(side, edge) > 1e-7);
            let distance = |&edge: &f64| (cdf.below(edge) - share).abs();
            [count - 1.0, count].into_iter().filter(splits).min_by(|a, b| distance(a).total_cmp(&distance(b)))
        };
        let shares = (1..1 << CLASS_BITS).map(|class| f64::from(class) / f64::from(1 << CLASS_BITS));
        let mut edges: Vec<f64> = shares.filter_map(nearest_edge).collect();
        edges.dedup();
        let below: Vec<f64> = [0.0].into_iter().chain(edges.iter().map(|&edge| cdf.below(edge))).chain([1.0]).collect();
        Self::OfCounts { edges, chances: below.windows(2).map(|pair| pair[1] - pair[0]).collect() }
    }

    /// Appends the class of each draw.
    pub(super) fn sort(&self, numbers: &[u64], values: &[f64], classes: &mut Vec<u8>) {
        match *self {
            Self::OfRanks(Runs { drawn, shift }) => {
                classes.extend(numbers.iter().map(|&number| (drawn.rank(number) >> shift) as u8));
            }
            Self::OfCounts { ref edges, .. } => {
                classes.extend(values.iter().map(|&value| edges.partition_point(|&edge| edge < value) as u8));
            }
        }
    }

    /// Uniform values are scored as they are. Others get the normal value of the same rank, which tames heavy tails.
    pub(super) fn scores(&self) -> Vec<(Aspect, Scores)> {
        let of_values = match self {
            Self::OfRanks(runs) if is_uniform(runs.drawn) => runs.scores(),
            Self::OfRanks(runs) => normal_scores(&runs.chances()),
            Self::OfCounts { chances, .. } => normal_scores(chances),
        };
        let of_sizes = of_values.as_ref().and_then(Scores::squared);
        let both = [(Aspect::Value, of_values), (Aspect::Size, of_sizes)];
        both.into_iter().filter_map(|(aspect, scores)| Some((aspect, scores?))).collect()
    }
}

pub(super) fn is_uniform(drawn: Drawn) -> bool {
    drawn.draws.sampled().is_none_or(|sampled| matches!(sampled.distribution.family(), Family::Uniform { .. }))
}

/// The mean of a normal value between a and b is the fall of its density there, over the chance to lie there.
fn normal_scores(chances: &[f64]) -> Option<Scores> {
    let normal = Cdf::new(Distribution::NORMAL);
    let mut below = 0.0;
    let mut density = 0.0;
    let mean = |chance: &f64| {
        below += chance;
        let before =
            std::mem::replace(&mut density, normal.density(normal.quantile(Side::Lower, below)).unwrap_or(0.0));
        (before - density) / chance
    };
    Scores::new(&chances.iter().map(mean).collect::<Vec<f64>>(), chances)
}
