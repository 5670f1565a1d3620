//! Chooses the grid on which floats in [0,1] are read: the one that they show, or the one that was declared.

use super::grid::{Ends, Grid, NEAREST};
use super::precision::{Precision, significant_bits};
use super::sample::{Floats, SAFE_BITS};
use crate::input::error::{InputError, Result};
use crate::stats::UnitFloats;
use crate::stream::Range;

/// The grid of `sample`, or the one with the range that the user declared, and what the floats are like.
///
/// `type_bits` is the significand of their type, which text does not tell.
pub(in crate::input) fn infer(
    sample: &[f64],
    declared: Option<Range>,
    type_bits: Option<u32>,
) -> Result<(Grid, UnitFloats)> {
    let mirror: Vec<f64> = sample.iter().map(|float| 1.0 - float).collect();
    let held = |floats: &[f64]| floats.iter().map(|&float| significant_bits(float)).max().unwrap_or(0);
    // Rounded floats are finest near 0. Those that are finest near 1 were taken from 1 after they were rounded.
    let mirrored = held(&mirror) + 2 < held(sample);
    let floats = Floats::of(if mirrored { &mirror } else { sample });
    let found = Grid { mirrored, ..floats.grid()? };
    let Precision { places, single } = floats.precision;
    let fits_singles = single || found.points.is_some_and(|points| points <= 1 << f32::MANTISSA_DIGITS);
    let unit_floats = UnitFloats {
        type_bits: type_bits.unwrap_or(if fits_singles { f32::MANTISSA_DIGITS } else { f64::MANTISSA_DIGITS }),
        grid: found.points,
        cells: found.range.size() as u64,
        is_printed: found.points.is_none() && places.is_some() && !single,
    };
    match declared.filter(|&range| range != found.range) {
        Some(range) => Ok((Grid { mirrored, ..in_range(&floats, found, range)? }, unit_floats)),
        None => Ok((found, unit_floats)),
    }
}

/// The grid with the declared `range`, for floats that show the grid `found`.
fn in_range(floats: &Floats, found: Grid, range: Range) -> Result<Grid> {
    let size = range.size() as u64;
    // A grid holds the points of every coarser one that divides it, so those points say nothing for it.
    let refines = range.size().is_multiple_of(found.range.size());
    let fitting = [(size, Ends::One), (size.wrapping_sub(1), Ends::Both), (size.wrapping_add(1), Ends::Neither)]
        .into_iter()
        .find(|&(denominator, _)| size > 0 && floats.lie_on(denominator as f64, 0.0))
        .and_then(|(denominator, ends)| Grid::fractions(denominator, ends))
        .or_else(|| floats.lie_on(size as f64, 0.5).then(|| Grid::cells(range, NEAREST - 0.5)))
        .filter(|_| !refines && size > 0);
    let is_fine = found.points != Some(1 << SAFE_BITS) && found.range == Range::power_of_two(SAFE_BITS);
    let is_resolved = is_fine && floats.precision.blur() * (range.size() as f64) < 1e-3;
    let cells = (is_resolved || range.size() < found.range.size()).then(|| Grid::cells(range, 0.0));
    fitting.or(cells).ok_or(InputError::CoarserThanDeclared { found: found.range, declared: range })
}
