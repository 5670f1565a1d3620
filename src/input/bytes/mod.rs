//! The bytes of a stream, from wherever they come, and freed of record markers.

mod feed;
mod foreign;
mod pipe;
mod records;

pub(super) use feed::{CAPACITY, Feed, Supply};
pub(super) use foreign::Foreign;
pub(super) use pipe::{Patience, Pipe};
pub(super) use records::{Framing, Records};
