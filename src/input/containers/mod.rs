//! What the numbers may be wrapped in: compression, archives, JSON, and bytes that are spelled as text.

mod base64;
mod compression;
mod digits;
mod dump;
mod elsewhere;
mod hex;
mod json;
pub(super) mod problem;
mod registry;
mod respelled;
mod unpacking;
#[cfg(feature = "archives")]
mod xlsx;
#[cfg(feature = "archives")]
mod zip;

pub(super) use registry::Wrappings;
pub(super) use unpacking::Unpacking;
