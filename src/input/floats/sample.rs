//! The grid that a sample of floats in [0,1] shows.
//!
//! Floats come from integers, as k / 2^b or the like, and rounding and printing blur them. Where the integers can be
//! had back, they are. Otherwise the floats are cut into cells so wide that the blur fills them all evenly.

use std::f64::consts::TAU;

use super::grid::{Ends, Grid, NEAREST};
use super::precision::{Precision, significant_bits};
use super::spacing::Spacing;
use super::{repeats, ties};
use crate::input::error::{InputError, Result};
use crate::rule::gcd;
use crate::stream::Range;

/// The bits kept of fine floats. The usual moduli, just short of 2^31 or 2^32, fill them evenly.
pub(super) const SAFE_BITS: u32 = 30;
/// With more blur than this share of a step, any sample would fit a grid.
const MOST_BLUR: f64 = 0.45;
/// Rounding leaves cells of the wrong width at 1, 1/2, 1/4 and so on, which tests would find among fewer cells.
const FEWEST_ROUNDED_BITS: u32 = 20;
/// The floats from which a grid is found. All of a sample are used to find its ends.
const USED: usize = 1 << 16;

pub(super) struct Floats<'a> {
    all: &'a [f64],
    first: &'a [f64],
    pub(super) precision: Precision,
    varies: bool,
}

impl<'a> Floats<'a> {
    pub(super) fn of(all: &'a [f64]) -> Self {
        let first = &all[..all.len().min(USED)];
        Self { all, first, precision: Precision::of(first), varies: first.iter().any(|&float| float != first[0]) }
    }

    /// The grid that the floats show, or else cells that they fill evenly.
    pub(super) fn grid(&self) -> Result<Grid> {
        let grid = self.regular_grid()?;
        let Some(points) = repeats::coarser_than(grid.range.size() as f64, self.all) else { return Ok(grid) };
        match even_cells(points).log2() as u32 {
            0 => Err(InputError::FewValues(points)),
            bits => Ok(Grid { points: Some(points as u64), ..Grid::cells(Range::power_of_two(bits), 0.0) }),
        }
    }

    fn regular_grid(&self) -> Result<Grid> {
        let Some(grid) = self.binary_grid() else { return self.other_grid() };
        let (size, bits) = (grid.range.size(), grid.range.width());
        if bits < f32::MANTISSA_DIGITS || !size.is_power_of_two() {
            return Ok(grid);
        }
        // 1 - u puts decimals onto the grid of a single's or a double's last bit.
        let are_decimals = |places: u32| places <= 6 || (places <= 11 && 10u128.pow(places) < size / 4096);
        if self.precision.places.is_some_and(are_decimals) {
            return self.other_grid();
        }
        // Arithmetic in single precision puts any coarser grid onto that of its own last bit.
        if let Some(coarser) =
            self.other_grid().ok().filter(|other| other.points.is_some_and(|points| u128::from(points) < size / 2))
        {
            return Ok(coarser);
        }
        let without_last_bit =
            Grid { range: Range::power_of_two(bits - 1), scale: grid.scale / 2.0, shift: grid.shift / 2.0, ..grid };
        Ok(if ties::were_rounded_to_even(self.first, bits) { without_last_bit } else { grid })
    }

    /// The coarsest of the grids k / 2^b, (k + 1/2) / 2^b and k / (2^b - 1) that the floats lie on and can fill.
    fn binary_grid(&self) -> Option<Grid> {
        // Rounded floats lie on the grid of their smallest, but their largest leave most of it empty.
        let held = self.first.iter().map(|&float| significant_bits(float)).max().unwrap_or(0);
        let finest = if self.precision.single { f32::MANTISSA_DIGITS } else { f64::MANTISSA_DIGITS };
        let coarsest = if self.varies { 1 } else { 8 };
        let with_bits =
            |bits| self.power_of_two(bits).map(|grid| self.without_offset(grid)).or_else(|| self.one_less(bits));
        let grid = (coarsest..=finest.min(held.max(8))).find_map(with_bits)?;
        Some(Grid { points: Some(grid.range.size() as u64), ..grid })
    }

    fn power_of_two(&self, bits: u32) -> Option<Grid> {
        let range = Range::power_of_two(bits);
        let size = range.size() as f64;
        let all_within = |slack: f64, unprinted: fn(f64) -> f64| {
            let mut steps = self.first.iter().map(|&float| unprinted(float) * size);
            slack < MOST_BLUR && steps.all(|step| (step - step.round()).abs() <= slack)
        };
        if all_within(0.0, |float| float) {
            return Some(self.fractions(1 << bits, Grid::cells(range, 0.0)));
        }
        if self.precision.single && all_within(0.0, |float| f64::from(float as f32)) {
            return Some(Grid { single: true, ..Grid::cells(range, 0.0) });
        }
        if self.lie_on(size, 0.0) || all_within(self.precision.printing() * size, |float| float) {
            return Some(self.fractions(1 << bits, Grid::cells(range, NEAREST)));
        }
        self.lie_on(size, 0.5).then(|| Grid::cells(range, NEAREST - 0.5))
    }

    /// Low bits that never change are an offset, as in (k + 1/4) / 2^b.
    fn without_offset(&self, grid: Grid) -> Grid {
        let first = grid.number(self.first[0]);
        let still =
            self.first.iter().fold(0, |changed, &float| changed | (grid.number(float) ^ first)).trailing_zeros();
        if still >= grid.range.width() || !grid.range.size().is_power_of_two() {
            return grid;
        }
        let factor = f64::from(still).exp2();
        let range = Range::power_of_two(grid.range.width() - still);
        Grid { range, scale: grid.scale / factor, shift: grid.shift / factor, ..grid }
    }

    /// The grid k / (2^bits - 1), or a coarser one within it: 32769 divides 2^30 - 1.
    fn one_less(&self, bits: u32) -> Option<Grid> {
        let finest: u64 = (1 << bits) - 1;
        if bits == 1 || !self.lie_on(finest as f64, 0.0) {
            return None;
        }
        let numerators = self.first.iter().map(|float| (float * finest as f64).round() as u128);
        let denominator = finest / numerators.fold(finest.into(), gcd) as u64;
        Grid::fractions(denominator, Ends::of(self.all, denominator))
    }

    /// `usual`, unless the fractions k / `denominator` have other ends.
    fn fractions(&self, denominator: u64, usual: Grid) -> Grid {
        match Ends::of(self.all, denominator) {
            Ends::One => usual,
            _ if !self.varies => usual,
            ends => Grid::fractions(denominator, ends).unwrap_or(usual),
        }
    }

    /// Whether the floats are blurred fractions (k + offset) / denominator.
    pub(super) fn lie_on(&self, denominator: f64, offset: f64) -> bool {
        let slack = self.precision.blur() * denominator;
        let mut steps = self.first.iter().map(|float| float * denominator - offset);
        slack < MOST_BLUR && steps.all(|step| (step - step.round()).abs() <= slack)
    }

    /// The grid of any other step, or else cells.
    fn other_grid(&self) -> Result<Grid> {
        let held = self.first.iter().map(|&float| significant_bits(float)).max().unwrap_or(0);
        if held < FEWEST_ROUNDED_BITS && self.varies {
            return Err(InputError::FewBits(held));
        }
        let spacing = Spacing::find(self.first, self.precision);
        let hidden = spacing.as_ref().map(Spacing::steps).filter(|&steps| steps >= 2.0 && !fills_safe_bits(steps));
        let fine = spacing.as_ref().filter(|_| !self.precision.single).map(|spacing| spacing.steps() as u64);
        match (spacing, hidden) {
            (Some(spacing), Some(steps)) if self.precision.error_at(1.0) * steps < MOST_BLUR => {
                let offset = (spacing.origin * steps).fract();
                let is_whole = offset.min(1.0 - offset) <= self.precision.error_at(1.0) * steps + 0.01;
                let size = steps.round() as u64;
                let shifted = Grid::cells(Range::spanning(size.into())?, NEAREST - offset);
                let fractions = is_whole.then(|| Grid::fractions(size, Ends::of(self.all, size))).flatten();
                Ok(Grid { scale: steps, points: Some(size), ..fractions.unwrap_or(shifted) })
            }
            _ => Ok(Grid { points: fine, ..self.cells(hidden)? }),
        }
    }

    /// The cells for floats whose integers are lost. `hidden` is the size of their grid, if it shows.
    fn cells(&self, hidden: Option<f64>) -> Result<Grid> {
        match self.precision.places.filter(|_| !self.precision.single) {
            Some(places @ ..3) if self.varies => Err(InputError::FewPlaces(places)),
            Some(places @ 3..=11) => {
                let most = hidden
                    .or_else(|| self.grid_behind(places))
                    .or_else(|| ties::finer_decimal_grid(self.all, places))
                    .map_or(f64::INFINITY, even_cells);
                let kept = places.min(most.log10() as u32).max(1);
                let shift = NEAREST / 10u64.pow(places - kept) as f64;
                let cells = Grid::cells(Range::spanning(10u128.pow(kept))?, shift);
                Ok(if kept == places { self.fractions(10u64.pow(places), cells) } else { cells })
            }
            _ => {
                let single = self.precision.single;
                let unprinted = |float: f64| if single { f64::from(float as f32) } else { float };
                let held = self.first.iter().map(|&float| significant_bits(unprinted(float))).max().unwrap_or(0);
                // Ties are rounded to even, which biases the last bit.
                let untouched = SAFE_BITS.min(held.max(FEWEST_ROUNDED_BITS) - 1);
                let bits = hidden.map_or(untouched, |size| untouched.min(even_cells(size).log2() as u32).max(1));
                Ok(Grid { single, ..Grid::cells(Range::power_of_two(bits), 0.0) })
            }
        }
    }

    /// The size of a grid k / 2^b that is too fine for the printed `places`, and yet shows through them as a beat.
    fn grid_behind(&self, places: u32) -> Option<f64> {
        let printed = 10u64.pow(places) as f64;
        let sizes = (0..5).map(|finer| ((0.9 * printed).log2().ceil() + f64::from(finer)).exp2());
        let beats = |size: f64| {
            let sum: f64 = self.first.iter().map(|float| (TAU * (float * size).fract()).cos()).sum();
            sum.abs() > 6.0 * (self.first.len() as f64 / 2.0).sqrt()
        };
        sizes.flat_map(|size| [size, size - 1.0]).find(|&size| beats(size))
    }
}

/// Whether the points of a grid of `size` fill cells of [`SAFE_BITS`] evenly.
fn fills_safe_bits(size: f64) -> bool {
    let cells = f64::from(SAFE_BITS).exp2();
    let per_cell = (size / cells).round();
    (per_cell >= 1.0 && (size - per_cell * cells).abs() < 1024.0) || even_cells(size) >= cells
}

/// How many cells the points of a grid of `size` fill evenly enough.
///
/// Each of c cells is off by up to one point, a chi-squared divergence of (c / size)^2 / 4 at most. Over 2^27 numbers
/// that stays below one standard deviation, sqrt(2 c), while c^(3/2) < size^2 / 2^24.5.
pub(in crate::input) fn even_cells(size: f64) -> f64 {
    (size * size / 24.5f64.exp2()).powf(2.0 / 3.0)
}
