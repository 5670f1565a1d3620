//! Makes independent uniform numbers of directions, one of each coordinate.
//!
//! The first k coordinates of a uniform direction point in a uniform direction of k dimensions, whatever the others
//! are. So the first two give an angle, and each later one its latitude over those before it. The first alone gives
//! nothing, and a random number takes its place.

use std::f64::consts::TAU;

use super::filler::Filler;
use super::transform::{MOST_BITS, SINGLE_GRID, points_by_repeats};
use crate::input::floats::even_cells;
use crate::stats::{Directions, Rounding, coordinate_below};

/// Steps that are finer than this share of the radius cannot show in the bits that are kept.
const FINE: f64 = 1e-12;

/// The coordinates of the row so far.
#[derive(Default)]
pub(super) struct Coordinates {
    first: f64,
    sum_of_squares: f64,
}

/// The length that nine in ten of the rows share to within a hundredth, if there is one.
pub(super) fn usual_length(values: &[f64], width: usize) -> Option<f64> {
    let length = |row: &[f64]| row.iter().map(|x| x * x).sum::<f64>().sqrt();
    let mut lengths: Vec<f64> = values.chunks_exact(width).map(length).collect();
    lengths.sort_unstable_by(f64::total_cmp);
    let median = *lengths.get(lengths.len() / 2)?;
    let near = lengths.iter().filter(|&length| (length / median - 1.0).abs() < 0.01).count();
    (10 * near >= 9 * lengths.len()).then_some(median)
}

/// Rows that share a length far from 1 lie on a sphere of that radius. A length that is just off 1 is a flaw.
pub(super) fn infer(values: &[f64], dimensions: usize) -> Directions {
    let rounding = if were_halves(values) { Rounding::Half } else { Rounding::of(values) };
    let radius = usual_length(values, dimensions).filter(|length| (length - 1.0).abs() > 0.02).unwrap_or(1.0);
    let exact = Directions { dimensions, radius, rounding, bits: MOST_BITS };
    // Doubles repeat if they were made of uniform singles.
    let mut firsts: Vec<f64> = values.iter().step_by(dimensions).copied().collect();
    let is_fine = exact.step() < FINE && points_by_repeats(&mut firsts).is_infinite();
    if is_fine { exact } else { Directions { bits: even_cells(SINGLE_GRID).log2() as u32, ..exact } }
}

/// Whether values of half precision were printed with more places than the large ones have.
fn were_halves(values: &[f64]) -> bool {
    let printed = Rounding::of_holder(values);
    let telling = || values.iter().filter(|&&x| Rounding::Half.step(x) > 2.0 * printed.step(x));
    let is_half = |&x: &f64| {
        let steps = x / Rounding::Half.step(x);
        (steps - steps.round()).abs() * Rounding::Half.step(x) <= 0.51 * printed.step(x)
    };
    matches!(printed, Rounding::Places(1..) | Rounding::Digits(_)) && telling().count() >= 100 && telling().all(is_half)
}

/// What is added to each coordinate, in units of a normal value. Noise that is the same in all directions leaves a
/// uniform direction uniform, and hides the lattice of the stored values. It takes four steps to do that where a circle
/// runs along the lattice.
pub(super) fn blur(directions: Directions) -> f64 {
    if directions.step() < FINE { 0.0 } else { 4.0 * directions.step() * directions.radius }
}

impl Coordinates {
    /// The uniform number of the coordinate `x` at `place` in its row. A row of the wrong length has its own test.
    #[inline]
    pub(super) fn uniform(&mut self, x: f64, place: usize, blur: f64, filler: &mut Filler) -> f64 {
        let x = if blur > 0.0 { x + blur * filler.normal() } else { x };
        self.sum_of_squares = x * x + if place == 0 { 0.0 } else { self.sum_of_squares };
        let uniform = match place {
            0 => {
                self.first = x;
                filler.share()
            }
            1 => 0.5 + libm::atan2(x, self.first) / TAU,
            _ => coordinate_below(place + 1, x / self.sum_of_squares.sqrt()),
        };
        if uniform.is_nan() { filler.share() } else { uniform }
    }
}
