//! Values and rows of a declared distribution, and the uniform numbers that are made of them.

mod directions;
mod filler;
mod interpolation;
mod permutations;
mod rows;
mod transform;

pub(super) use filler::Filler;
pub(super) use rows::{OpenRow, RowProblem, RowTransform};
pub(super) use transform::Transform;
