//! Generators that have a seeding or an engine of their own, one file each.

mod borrow;
pub(super) mod chacha;
pub(super) mod dotnet;
pub(super) mod drand48;
pub(super) mod glibc;
pub(super) mod gsl;
pub(super) mod mt19937;
pub(super) mod philox;
pub(super) mod ranlux;
mod residue;
pub(super) mod swc;
pub(super) mod xorshift128;
pub(super) mod yarn2;
