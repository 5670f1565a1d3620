//! Values of a declared distribution, and the uniform numbers that its distribution function makes of them.

mod interpolation;
mod transform;

pub(super) use transform::{Filler, Transform};
