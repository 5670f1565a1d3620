//! The bytes of a stream, freed of compression and record markers.

mod feed;
mod foreign;
mod gzip;
mod pipe;
mod records;

pub(super) use feed::{CAPACITY, Feed, Supply};
pub(super) use foreign::Foreign;
pub(super) use gzip::{Gzip, is_gzip};
pub(super) use pipe::{Patience, Pipe};
pub(super) use records::{Framing, Records};
