//! The machinery that turns a recurrence into a [`Source`](crate::stream::Source).

mod blocks;
mod leap;
mod modulus;
mod ring;
mod stepper;

pub(super) use blocks::{BLOCK, Word, blockwise};
pub(super) use leap::{CHUNK, lanewise, leaping, tap};
pub(super) use modulus::{MERSENNE_31, gcd, mod_mersenne};
pub(super) use ring::Ring;
pub(super) use stepper::stepping;
