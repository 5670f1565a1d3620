//! The values of a stream in any format: integers, or the bits of `f64`s.

use super::bytes::Feed;
use super::detect::Content;
use super::error::{Place, Result};
use super::npy::Array;
use super::raw::Word;
use super::text::Text;

pub(super) enum Decoder {
    Raw { feed: Feed, word: Word, count: Option<u64> },
    Npy(Array),
    Text(Box<Text>),
}

impl Decoder {
    pub(super) fn new(feed: Feed, content: &Content) -> Result<Self> {
        Ok(match content {
            &Content::Raw(word, _) => Self::Raw { count: feed.left().map(|left| left / word.bytes as u64), feed, word },
            &Content::Typed(word) => Self::Npy(Array::in_memory(feed, word)),
            Content::Npy => Self::Npy(Array::open(feed)?),
            Content::Text(layout) => Self::Text(Box::new(Text::new(feed, layout.clone()))),
        })
    }

    /// Fills `values` unless the stream ends.
    pub(super) fn read(&mut self, values: &mut [u64]) -> Result<usize> {
        match self {
            Self::Raw { feed, word, .. } => word.read(feed, values),
            Self::Npy(array) => array.read(values),
            Self::Text(text) => text.read(values),
        }
    }

    /// How a value is stored, unless it is written out.
    pub(super) fn word(&self) -> Option<Word> {
        match self {
            Self::Raw { word, .. } | Self::Npy(Array { word, .. }) => Some(*word),
            Self::Text(_) => None,
        }
    }

    pub(super) fn holds_floats(&self) -> bool {
        match self {
            Self::Text(text) => text.layout().holds_floats(),
            _ => self.word().is_some_and(|word| word.float),
        }
    }

    /// How many values the file's size or the header promises.
    pub(super) fn length(&self) -> Option<u64> {
        match self {
            Self::Raw { count, .. } => *count,
            Self::Npy(array) => Some(array.count),
            Self::Text(text) => text.layout().count,
        }
    }

    /// Where the value at `index` of those that are in hand stands, when `before` values have been released.
    pub(super) fn place(&self, before: u64, index: usize) -> Place {
        match self {
            Self::Text(text) => Place::Line(text.line_of(index)),
            _ => Place::Number(before + index as u64 + 1),
        }
    }

    /// Forgets the places of the values that were read so far.
    pub(super) fn release(&mut self) {
        if let Self::Text(text) = self {
            text.release();
        }
    }

    /// The format in a few words. `signed_bits` is the width of integers that fill a signed word.
    pub(super) fn description(&self, signed_bits: Option<u32>) -> String {
        match self {
            Self::Raw { word, .. } => format!("raw {word}"),
            Self::Npy(array) => array.description(),
            Self::Text(text) => text.layout().description(signed_bits),
        }
    }
}
