//! The containers that are read. A new one is one file and one line here.

use super::problem::ContainerProblem;
use super::unpacking::Unpacking;
use super::{base64, compression, digits, dump, elsewhere, hex, json};
use crate::input::bytes::Feed;
use crate::input::error::Result;

/// An archive can hold a copy of itself.
const DEEPEST: usize = 6;

#[derive(Debug)]
struct Container {
    name: &'static str,
    /// Whether a stream that begins with these bytes is one.
    begins: fn(&[u8]) -> bool,
    open: fn(Feed, &mut Unpacking) -> Result<Feed>,
}

const CONTAINERS: &[Container] = &[
    Container { name: "gzip", begins: compression::is_gzip, open: compression::gzip },
    #[cfg(feature = "archives")]
    Container { name: "xz", begins: infer::archive::is_xz, open: compression::xz },
    #[cfg(feature = "archives")]
    Container { name: "bzip2", begins: elsewhere::is_bzip2, open: compression::bzip2 },
    #[cfg(feature = "archives")]
    Container { name: "zstd", begins: infer::archive::is_zst, open: compression::zstd },
    #[cfg(feature = "archives")]
    Container { name: "zip", begins: super::zip::begins, open: super::zip::open },
    Container { name: json::NAME, begins: json::begins, open: json::open },
    Container { name: dump::NAME, begins: dump::begins, open: dump::open },
    Container { name: digits::NAME, begins: digits::begins, open: digits::open },
    Container { name: hex::NAME, begins: hex::begins, open: hex::open },
    Container { name: base64::NAME, begins: base64::begins, open: base64::open },
];

/// The containers of a stream, from the outermost in.
#[derive(Clone, Debug, Default)]
pub(in crate::input) struct Wrappings(Vec<&'static Container>);

impl Wrappings {
    /// Opens container after container. One that is not read is refused, unless the user `wants_bytes` as they are.
    pub(in crate::input) fn detect(
        mut feed: Feed,
        wants_bytes: bool,
        unpacking: &mut Unpacking,
    ) -> Result<(Self, Feed)> {
        let mut found = Vec::new();
        loop {
            let head = feed.head()?;
            let Some(container) = CONTAINERS.iter().find(|container| (container.begins)(head)) else {
                return match elsewhere::refusal(head).filter(|_| !wants_bytes) {
                    Some(problem) => Err(problem.into()),
                    None => Ok((Self(found), feed)),
                };
            };
            if found.len() == DEEPEST {
                return Err(ContainerProblem::TooDeep(DEEPEST).into());
            }
            found.push(container);
            unpacking.names.push(container.name);
            feed = (container.open)(feed, unpacking)?;
        }
    }

    /// Opens the same containers around another stream.
    pub(in crate::input) fn remove(&self, feed: Feed, unpacking: &mut Unpacking) -> Result<Feed> {
        self.0.iter().try_fold(feed, |feed, container| (container.open)(feed, unpacking))
    }
}
