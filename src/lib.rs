//! Tells whether a random number generator will corrupt a simulation, and why.

mod entropy;
mod error;
mod generator;
mod identify;
mod rule;
mod stream;

pub use error::{Error, Result};
pub use rule::{Op, Rule};
pub use stream::Range;
