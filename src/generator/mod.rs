//! The registry of generators, and outside streams.

mod definition;
mod engine;
mod jumps;
mod lagged;
mod lcg;
mod library;
mod named;
mod older_rand;
mod parsing;
mod registry;
mod schemes;
mod seeded;
mod spec;

pub use definition::Generator;
pub(crate) use definition::Origin;
pub(crate) use registry::{Listing, Owner, listing, owner_of};
pub(crate) use seeded::Seeded;
pub(crate) use spec::parse_integer;

#[cfg(test)]
pub(crate) mod tests;
