//! Any distribution function, as a table of polynomials.
//!
//! They give the logarithm of the odds, y = ln(P(X <= x) / P(X > x)), which keeps both tails accurate.

use serde::{Deserialize, Serialize};

/// The cells into which each piece is cut for sums. Their width biases a variance by about 1e-6.
const CELLS: u32 = 64;

/// The first four moments, with a kurtosis of 3 for the normal distribution.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Shape {
    pub(crate) mean: f64,
    pub(crate) variance: f64,
    pub(crate) skewness: f64,
    pub(crate) kurtosis: f64,
}

impl Shape {
    /// Of values, each with its weight.
    pub(super) fn of_weighted(values: impl Iterator<Item = (f64, f64)> + Clone) -> Self {
        let total: f64 = values.clone().map(|(_, weight)| weight).sum();
        let mean_of = |of: &dyn Fn(f64) -> f64| values.clone().map(|(x, weight)| weight * of(x)).sum::<f64>() / total;
        let mean = mean_of(&|x| x);
        let variance = mean_of(&|x| (x - mean).powi(2));
        let [skewness, kurtosis] = [3, 4].map(|power| mean_of(&|x| ((x - mean) / variance.sqrt()).powi(power)));
        Self { mean, variance, skewness, kurtosis }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Table {
    pub(super) name: String,
    pub(super) is_discrete: bool,
    /// The ends of the support, where there are any.
    pub(super) least: Option<f64>,
    pub(super) greatest: Option<f64>,
    /// In order. Beyond them, a tail is taken to stay as it is at their end.
    pub(super) pieces: Vec<Piece>,
    /// The chance of each integer from `first` on, if they are few.
    pub(super) chances: Vec<f64>,
    pub(super) first: f64,
    pub(super) shape: Option<Shape>,
    pub(super) median: f64,
    /// Half the distance between the quantiles that are one sigma out in a normal distribution.
    pub(super) width: f64,
}

/// Newton's polynomial through some points, in the share of the piece that lies below a place.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Piece {
    pub(super) ends: [f64; 2],
    pub(super) odds_at_ends: [f64; 2],
    /// Each point's share, and its divided difference.
    terms: Vec<[f64; 2]>,
}

/// The chance of the event whose odds have this logarithm.
pub(super) fn chance(log_odds: f64) -> f64 {
    1.0 / (1.0 + (-log_odds).exp())
}

/// The chance between two places, from the side on which it is accurate.
pub(super) fn chance_between(from: f64, to: f64) -> f64 {
    if from > 0.0 { chance(-from) - chance(-to) } else { chance(to) - chance(from) }.max(0.0)
}

impl Piece {
    /// `points` are two or more places in rising order, each with its odds.
    pub(super) fn through(points: &[[f64; 2]]) -> Self {
        let ([low, first], [high, last]) = (points[0], points[points.len() - 1]);
        let mut terms: Vec<[f64; 2]> = points.iter().map(|&[x, y]| [(x - low) / (high - low), y]).collect();
        for order in 1..terms.len() {
            for point in (order..terms.len()).rev() {
                terms[point][1] = (terms[point][1] - terms[point - 1][1]) / (terms[point][0] - terms[point - order][0]);
            }
        }
        Self { ends: [low, high], odds_at_ends: [first, last], terms }
    }

    pub(super) fn log_odds(&self, x: f64) -> f64 {
        let share = ((x - self.ends[0]) / (self.ends[1] - self.ends[0])).clamp(0.0, 1.0);
        let odds = self.terms.iter().rev().fold(0.0, |sum, [point, difference]| difference + (share - point) * sum);
        odds.min(self.odds_at_ends[1]).max(self.odds_at_ends[0])
    }
}

impl Table {
    pub(super) fn support(&self) -> (f64, f64) {
        (self.least.unwrap_or(f64::NEG_INFINITY), self.greatest.unwrap_or(f64::INFINITY))
    }

    pub(super) fn log_odds(&self, x: f64) -> f64 {
        let x = if self.is_discrete { x.floor() } else { x };
        let (least, greatest) = self.support();
        if x < least || x >= greatest {
            return if x < least { f64::NEG_INFINITY } else { f64::INFINITY };
        }
        let place = self.pieces.partition_point(|piece| piece.ends[1] < x);
        self.pieces.get(place).or(self.pieces.last()).map_or(0.0, |piece| piece.log_odds(x))
    }

    /// Narrow cells in order, each as its mean value and its chance.
    pub(super) fn cells(&self) -> Vec<(f64, f64)> {
        let mut cells = Vec::new();
        for piece in &self.pieces {
            let [low, high] = piece.ends;
            let edge = |cell: u32| low + (high - low) * f64::from(cell) / f64::from(CELLS);
            let mut edges: Vec<f64> =
                (0..=CELLS).map(edge).map(|edge| if self.is_discrete { edge.round() } else { edge }).collect();
            edges.dedup();
            // A cell of integers begins one after its lower edge.
            let middle = |pair: &[f64]| (pair[0] + f64::from(self.is_discrete) + pair[1]) / 2.0;
            let weight = |pair: &[f64]| chance_between(piece.log_odds(pair[0]), piece.log_odds(pair[1]));
            cells.extend(edges.windows(2).map(|pair| (middle(pair), weight(pair))));
        }
        cells
    }
}
