//! The distributions that a sampler can be held to.

mod discrete;
mod distribution;
mod draws;
mod exact;
mod fit;
mod lattice;
mod rounding;
mod units;

pub(crate) use distribution::Distribution;
pub(crate) use distribution::Family;
pub(crate) use draws::{Draws, Sampled, UnitFloats};
pub(crate) use exact::{Cdf, Side};
pub(crate) use fit::{fitting, misfit};
pub(crate) use rounding::Rounding;
pub(crate) use units::{Drawn, Units};
