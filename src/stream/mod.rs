//! Numbers on their way from a generator to a test: ranges, sources, views and the buffer.

mod path;
mod range;
mod source;

pub(crate) use path::Path;
pub use range::Range;
pub(crate) use range::Threshold;
pub(crate) use source::{Sound, Source};
