//! Floats in [0,1): the integers that they came from, or else the bits that rounding has not touched.

mod grid;
mod inference;
mod precision;
mod repeats;
mod sample;
mod spacing;
mod ties;

pub(super) use grid::Grid;
pub(super) use inference::infer;
pub(super) use precision::significant_bits;
pub(super) use repeats::fresh_values;
pub(super) use sample::even_cells;
