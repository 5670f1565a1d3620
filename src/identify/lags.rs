//! Finds the lags and coefficients of a linear relation from the top bits of a stream.
//!
//! As fractions of the range, the second differences x[i] - 2 x[i-1] + x[i-2] obey the relation without its constant
//! or Weyl term. Eight in a row are a point on a torus, and the newest point is the sum of the points at the lags, to
//! within what truncation and a doubtful modulus add. One half of each sum goes into a grid and the other probes it.

use std::collections::BTreeSet;

use super::buckets::{BATCH, Buckets, Cut, Point};
use super::family::{Halves, RuleFamily, Term};
use super::sample::Sample;

/// How many second differences a relation must fit before it is offered.
const CHECKS: usize = 48;
/// The numbers that a search needs beyond its longest lag.
const MARGIN: usize = 96;
/// The rounding of five points, in units of 2^-16.
const ROUNDING: u32 = 5;
/// The grid entries that one pass may write and read.
const AFFORDABLE_STEPS: usize = 2_500_000;
/// How many of the simplest relations a pass offers.
const OFFERED: usize = 8;

/// Terms by rising lag.
pub(super) type Relation = Vec<Term>;

/// The lags up to which a family was searched.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Reach {
    pub(super) whole_words: usize,
    /// Less than `whole_words` if the words are so narrow that truncation hides much of them.
    pub(super) truncated: usize,
}

impl Reach {
    pub(super) fn min(self, other: Self) -> Self {
        Self { whole_words: self.whole_words.min(other.whole_words), truncated: self.truncated.min(other.truncated) }
    }
}

/// Relations, those with the fewest taps, shortest lags and smallest coefficients first.
#[derive(Default)]
struct Simplest(BTreeSet<(usize, usize, u32, i32, Relation)>);

impl Simplest {
    fn offer(&mut self, relation: Relation) {
        let long_lag = relation.last().map_or(0, |term| term.lag);
        let sum: i32 = relation.iter().map(|term| term.coefficient).sum();
        self.0.insert((relation.len(), long_lag, weight(&relation), -sum, relation));
        if self.0.len() > OFFERED {
            self.0.pop_last();
        }
    }

    fn relations(self) -> Vec<Relation> {
        self.0.into_iter().map(|ranked| ranked.4).collect()
    }
}

/// The sum of the coefficients' sizes.
pub(super) fn weight(terms: &[Term]) -> u32 {
    terms.iter().map(|term| term.coefficient.unsigned_abs()).sum()
}

pub(super) struct Differences {
    /// In units of 2^-64 of the range, newest first.
    back: Vec<u64>,
    /// How far a number may lie from the fraction that the generator holds, in units of 2^-16.
    blur: f64,
    /// The bits that a number has.
    resolution: u32,
    max_lag: usize,
}

impl Differences {
    pub(super) fn of_sample(sample: &Sample) -> Self {
        let size = sample.range.size();
        let fractions = sample.known().iter().map(|&x| ((u128::from(x) << 64) / size) as u64).collect();
        Self { blur: 65536.0 * sample.doubt as f64 / size as f64, ..Self::exact(fractions, sample.range.width()) }
    }

    /// From fractions of `resolution` bits that nothing has truncated, oldest first.
    pub(super) fn exact(fractions: Vec<u64>, resolution: u32) -> Self {
        let second = |x: &[u64]| x[2].wrapping_sub(x[1].wrapping_mul(2)).wrapping_add(x[0]);
        let back = fractions.windows(3).rev().map(second).collect();
        Self { back, blur: 0.0, resolution, max_lag: fractions.len().saturating_sub(MARGIN) }
    }

    /// The most that blurring moves a relation of this weight, in units of 2^-16.
    fn tolerance(&self, weight: u32) -> u32 {
        (2.0 * f64::from(weight + 1) * self.blur).ceil().min(32768.0) as u32 + ROUNDING
    }

    /// Whether the newest second differences obey `terms`, to a tolerance of at most `limit`.
    #[inline]
    fn fit(&self, terms: &[Term], limit: u32) -> bool {
        let tolerance = u64::from(self.tolerance(weight(terms)).min(limit)) << 48;
        (0..CHECKS).rev().all(|k| {
            let term = |term: &Term| self.back[k + term.lag].wrapping_mul(i64::from(term.coefficient) as u64);
            (terms.iter().map(term).fold(self.back[k], u64::wrapping_sub) as i64).unsigned_abs() <= tolerance
        })
    }

    /// Relations of one tap at any of `lags`, with a multiplier up to `size` either way.
    pub(super) fn one_tap(&self, lags: usize, size: i32) -> Vec<Relation> {
        // A sixteenth of a turn either way still lets chance fit only once in 8^48.
        const LOOSEST: u32 = 4096;
        let mut simplest = Simplest::default();
        for lag in 1..=lags.min(self.max_lag) {
            let terms = (1..=size).flat_map(|size| [size, -size]).map(|coefficient| Term { lag, coefficient });
            let fitting = terms.filter(|&term| self.fit(&[term], LOOSEST));
            fitting.take(OFFERED).for_each(|term| simplest.offer(vec![term]));
        }
        simplest.relations()
    }

    /// The simplest relations of `family` with lags up to `max_lag`, and how far the search really went.
    pub(super) fn search(&self, family: RuleFamily, max_lag: usize) -> (Vec<Relation>, Reach) {
        let (max_lag, mut simplest) = (max_lag.min(self.max_lag), Simplest::default());
        let truncated = self.pass(family, max_lag, self.tolerance(family.weight()), &mut simplest);
        let whole_words = if truncated < max_lag {
            self.pass(family, max_lag, ROUNDING, &mut simplest).max(truncated)
        } else {
            max_lag
        };
        (simplest.relations(), Reach { whole_words, truncated })
    }

    /// Halves the lag limit until the tolerance is affordable, and returns the limit that it searched to.
    fn pass(&self, family: RuleFamily, mut max_lag: usize, tolerance: u32, simplest: &mut Simplest) -> usize {
        let affordable = AFFORDABLE_STEPS.max(8 * max_lag);
        while max_lag > 1 {
            let halves = family.halves(max_lag);
            let probes = halves.probing.iter().map(|(_, sums)| sums.len()).sum();
            let Some(cut) = Cut::cheapest(halves.stored.len(), probes, tolerance, self.resolution) else { break };
            if cut.steps <= affordable {
                // Far from uniform, a stream crowds into few cells and the search would turn quadratic.
                return self.meet(&halves, cut, tolerance, 2 * cut.steps + 100_000, simplest).map_or(0, |()| max_lag);
            }
            max_lag /= 2;
        }
        0
    }

    /// `None` if it gave up after `max_steps`.
    fn meet(&self, halves: &Halves, cut: Cut, tolerance: u32, max_steps: usize, simplest: &mut Simplest) -> Option<()> {
        let points: Vec<Point> = halves.terms.iter().map(|&term| self.point(term)).collect();
        let mut grid = Buckets::new(cut);
        for (a, partners) in halves.stored.rows() {
            for b in partners {
                grid.insert(points[a].plus(points[b]), [a as u32, b as u32]);
                (grid.len() <= max_steps).then_some(())?;
            }
        }
        let mut steps_left = max_steps;
        let mut probes = Vec::with_capacity(BATCH);
        for &(sign, ref sums) in &halves.probing {
            let newest = self.point(Term { lag: 0, coefficient: sign });
            for (c, partners) in sums.rows() {
                let rest = newest.minus(points[c]);
                for first in partners.clone().step_by(BATCH) {
                    probes.clear();
                    probes.extend(points[first..partners.end].iter().take(BATCH).map(|&point| rest.minus(point)));
                    steps_left -= grid.near(&probes, steps_left, |place, [a, b]| {
                        let (a, b) = (a as usize, b as usize);
                        let gap = probes[place].minus(points[a]).minus(points[b]);
                        let widest = gap.0.iter().fold(0, |widest, &x| (x as i16).unsigned_abs().max(widest));
                        if u32::from(widest) <= tolerance {
                            let terms = [a, b, c, first + place].map(|term| halves.terms[term]);
                            self.consider(terms, sign, tolerance, simplest);
                        }
                    })?;
                }
            }
        }
        Some(())
    }

    fn consider(&self, terms: [Term; 4], sign: i32, tolerance: u32, simplest: &mut Simplest) {
        let mut terms = terms.map(|term| Term { coefficient: sign * term.coefficient, ..term });
        terms.sort_unstable();
        let terms = &terms[terms.partition_point(|term| term.lag == 0)..];
        if terms.windows(2).all(|pair| pair[0].lag < pair[1].lag) && self.fit(terms, tolerance) {
            simplest.offer(terms.to_vec());
        }
    }

    fn point(&self, term: Term) -> Point {
        let (back, coefficient) = (&self.back[term.lag..], i64::from(term.coefficient) as u64);
        Point(std::array::from_fn(|axis| (back[axis].wrapping_mul(coefficient) >> 48) as u16))
    }
}
