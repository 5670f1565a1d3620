//! What the containers of one stream share while they are opened.

use super::problem::ContainerProblem;
use crate::input::bytes::Feed;
use crate::input::error::Result;

/// The most bytes of an archive, and of what is unpacked from it, that are held in memory.
pub(super) const MOST_HELD: u64 = 1 << 30;

#[derive(Clone, Debug, Default)]
pub(in crate::input) struct Unpacking {
    /// The user's choice of a column. A container with named parts takes it, if it names one of them.
    pub(in crate::input) column: Option<String>,
    /// Of the containers, from the outermost in.
    pub(in crate::input) names: Vec<&'static str>,
    pub(in crate::input) notes: Vec<String>,
}

/// All the bytes of a container that cannot be read from front to back.
pub(super) fn whole(mut feed: Feed, name: &'static str, most: u64) -> Result<Vec<u8>> {
    let too_large = || ContainerProblem::TooLarge { name, most }.into();
    if feed.left().is_some_and(|left| left > most) {
        return Err(too_large());
    }
    let mut bytes = Vec::new();
    loop {
        let more = feed.peek(1)?;
        let count = more.len();
        if count == 0 {
            return Ok(bytes);
        }
        if (bytes.len() + count) as u64 > most {
            return Err(too_large());
        }
        bytes.extend_from_slice(more);
        feed.consume(count);
    }
}
