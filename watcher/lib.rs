//! The library that `audit` preloads into a program, where it stands between the program and its generator.
//!
//! It always counts the draws. It can also shift the seeds, or hand out other numbers. `build.rs` compiles it, and the
//! product carries it inside. It has no dependencies, and `shared.rs` is all that it has in common with the product.

// Each exported function takes the place of a C function of the same name, and has that function's contract.
#![allow(clippy::missing_safety_doc)]
#![warn(clippy::undocumented_unsafe_blocks)]

mod chacha;
mod clock;
mod drand48;
mod draw;
mod fortran;
mod gsl;
mod lane;
mod original;
mod random;
mod session;
#[allow(dead_code)]
mod shared;
mod streams;
