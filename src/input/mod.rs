//! Streams from outside: standard input, files and child processes.
//!
//! A `Feed` gives bytes, a `Decoder` makes values of them, and a [`Reader`] makes those the numbers of one range.

mod bytes;
mod conversion;
mod declared;
mod declaring;
mod decoder;
mod detect;
mod error;
mod floats;
mod inference;
mod integers;
mod npy;
mod outside;
mod raw;
mod raw_layout;
mod reader;
mod sampled;
mod slice;
mod span;
mod text;

pub use declared::Input;
pub(crate) use declared::{Endian, InputFormat};
pub(crate) use outside::Outside;
pub(crate) use reader::Reader;
pub use slice::Number;
pub(crate) use span::Span;

#[cfg(test)]
mod tests;
