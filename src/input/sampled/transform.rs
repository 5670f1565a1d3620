//! Takes values through their distribution function, and keeps the bits that their rounding leaves uniform.
//!
//! A stored value stands for an interval of true ones. Where that interval is wide, as it is for every count, a point
//! is drawn from within its probability. That is uniform exactly when the values follow their law.

use super::filler::Filler;
use super::interpolation::{Interpolation, TOLERANCE};
use crate::input::error::{InputError, Result};
use crate::input::floats::{even_cells, fresh_values};
use crate::stats::{Distribution, Family, Rounding, Sampled};

/// Many samplers of doubles spend one 32-bit word on a value, and then fill no more bits than this evenly.
pub(super) const MOST_BITS: u32 = 24;
const FEWEST_BITS: u32 = 8;
/// Samplers of singles start from this many uniform values, or twice as many.
pub(super) const SINGLE_GRID: f64 = (1 << 23) as f64;
/// A coarser rounding than this share of the standard deviation would show in the variance.
const COARSEST: f64 = 0.012;
/// An inverted k / 2^32 comes back on the very edge of a cell, give or take the table's error. This lifts it clear.
const LIFT: f64 = 6.0 * TOLERANCE;

#[derive(Debug)]
pub(in crate::input) struct Transform {
    pub(in crate::input) sampled: Sampled,
    function: Interpolation,
    /// Whether a stored value stands for so much probability that a point has to be drawn from it.
    is_randomised: bool,
}

impl Transform {
    /// The transform of the stream that begins with `sample`.
    pub(in crate::input) fn infer(sample: &[f64], distribution: Distribution) -> Result<Self> {
        let function = Interpolation::new(distribution);
        if distribution.is_discrete() {
            let sampled = Sampled { distribution, rounding: Rounding::Places(0), bits: 32 };
            return Ok(Self { sampled, function, is_randomised: true });
        }
        let mut values: Vec<f64> = sample.iter().copied().filter(|value| value.is_finite()).collect();
        let rounding = rounding(&values, distribution);
        if rounding.hides_uneven_steps(&values) {
            return Err(InputError::RescaledValues);
        }
        let bulk = distribution.bulk();
        let (mean, sd) = (bulk.centre, bulk.width);
        // Significant digits are coarser away from 0. It is the mean square of the steps that adds to the variance.
        let around = |value: f64| rounding.step(value.max(mean - 4.0 * sd).min(mean + 4.0 * sd));
        let step = (values.iter().map(|&value| around(value).powi(2)).sum::<f64>() / values.len().max(1) as f64).sqrt();
        if step > COARSEST * sd {
            return Err(InputError::CoarseValues { step, distribution });
        }
        let weight = |&value: &f64| {
            let (low, high) = rounding.interval(value);
            function.below(high) - function.below(low)
        };
        let fresh = fresh_values(&values);
        let has_hidden_grid = repeat_too_often(&fresh, weight) && Rounding::has_few_steps(&fresh);
        if has_hidden_grid || were_decimals_before(&values, rounding, &function) {
            return Err(InputError::RescaledValues);
        }
        let mut weights: Vec<f64> = values.iter().map(weight).collect();
        weights.sort_unstable_by(f64::total_cmp);
        let usual_weight = weights.get(weights.len() * 9 / 10).copied().unwrap_or(0.0);
        let heaviest = weights.last().map_or(0.0, |&last| last.max(weight(&0.0)));

        let is_fine = matches!(rounding, Rounding::Double | Rounding::Places(12..));
        let typed = if is_fine && !straddle_the_edges(&values, &function) { f64::INFINITY } else { SINGLE_GRID };
        let points = typed.min(usual_weight.abs().recip()).min(points_by_repeats(&mut values));
        let bits = (even_cells(points).log2() as u32).clamp(FEWEST_BITS, MOST_BITS);
        let is_randomised = heaviest > 2.0 / SINGLE_GRID;
        Ok(Self { sampled: Sampled { distribution, rounding, bits }, function, is_randomised })
    }

    /// Turns the bits of floats into numbers. An impossible value becomes a random one, and its own test reports it.
    pub(in crate::input) fn convert(&self, values: &mut [u64], filler: &mut Filler) {
        let is_possible = self.sampled.possible();
        let cells = f64::from(self.sampled.bits).exp2();
        let is_discrete = self.sampled.distribution.is_discrete();
        for slot in values {
            let value = f64::from_bits(*slot);
            let uniform = if !is_possible(value) {
                filler.share()
            } else if self.is_randomised {
                let (low, high) = match is_discrete {
                    // Beyond 2^53, a double stands for several counts.
                    true => ((value - 1.0).min(value.next_down()), value),
                    false => self.sampled.rounding.interval(value),
                };
                let below = self.function.below(low);
                below + filler.share() * (self.function.below(high) - below)
            } else {
                self.function.below(value) + LIFT
            };
            *slot = (uniform * cells).min(cells - 1.0) as i64 as u64;
        }
    }
}

/// Uniform values that stop short of an end were not rounded to their steps: they were drawn on them.
fn rounding(values: &[f64], distribution: Distribution) -> Rounding {
    let found = Rounding::of(values);
    let (Rounding::Steps { step, .. }, Family::Uniform { low, high }) = (found, distribution.family()) else {
        return found;
    };
    let count_at = |end: f64| values.iter().filter(|&&value| (value - end).abs() < step / 4.0).count() as f64;
    let has_half_cells = [low, high].into_iter().all(|end| count_at(end) > 0.0) && (high - low) / step < 16_384.0;
    if has_half_cells { found } else { Rounding::of_holder(values) }
}

/// Whether the values came from a grid k / 2^24, and were then moved to either side of the edges of our finest cells.
fn straddle_the_edges(values: &[f64], function: &Interpolation) -> bool {
    let cells = f64::from(MOST_BITS).exp2();
    let past_an_edge = |&value: &f64| ((function.below(value) + LIFT) * cells + 0.5).fract() - 0.5;
    let offsets = || values.iter().map(past_an_edge);
    values.len() >= 100 && offsets().all(|offset| offset.abs() < 0.25) && offsets().any(|offset| offset < 0.0)
}

/// Whether values of half precision were rounded to some places first. They then have a 0 for all of a gap around it.
fn were_decimals_before(values: &[f64], rounding: Rounding, function: &Interpolation) -> bool {
    let zeros = values.iter().filter(|&&value| value == 0.0).count() as f64;
    let least = values.iter().map(|value| value.abs()).filter(|&size| size > 0.0).fold(f64::MAX, f64::min);
    let due = values.len() as f64 * (function.below(least / 2.0) - function.below(-least / 2.0));
    let is_gap = matches!(rounding, Rounding::Half | Rounding::Bfloat16) && least > 4.0 * rounding.step(0.0);
    is_gap && zeros >= 2.0 && zeros < 8.0 + 2.0 * due
}

/// Whether sorted values are equal far more often than their rounding makes them. `weight` is the chance of a value.
fn repeat_too_often(sorted: &[f64], weight: impl Fn(&f64) -> f64) -> bool {
    let mut runs: Vec<&[f64]> = sorted.chunk_by(|a, b| a == b).collect();
    runs.sort_by_key(|run| std::cmp::Reverse(run.len()));
    // A few favoured values are a flaw, and no grid.
    let usual = runs.iter().skip(3);
    let pairs: f64 = usual.clone().map(|run| (run.len() * (run.len() - 1)) as f64 / 2.0).sum();
    let expected: f64 = usual.map(|run| (run.len() * sorted.len()) as f64 * weight(&run[0]) / 2.0).sum();
    pairs > 1.3 * expected + 6.0 * expected.sqrt() + 20.0
}

/// How many equally likely values would repeat as often as these do: n out of m repeat about n^2 / 2m times.
pub(super) fn points_by_repeats(values: &mut [f64]) -> f64 {
    values.sort_unstable_by(f64::total_cmp);
    match values.windows(2).filter(|pair| pair[0] == pair[1]).count() {
        ..8 => f64::INFINITY,
        repeats => (values.len() as f64).powi(2) / (2 * repeats) as f64,
    }
}
