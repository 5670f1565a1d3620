//! The values of a stream in any format: integers, or the bits of `f64`s.

use super::bytes::Feed;
use super::columns::Row;
use super::detect::{Content, Format};
use super::error::{Place, Result};
use super::npy::{Array, Choice};
use super::raw::Word;
use super::text::Text;

pub(super) enum Decoder {
    Raw { feed: Feed, word: Word, count: Option<u64> },
    Npy(Box<Array>),
    Text(Box<Text>),
}

impl Decoder {
    /// `as_stored` reads an array in Fortran order as it is stored.
    pub(super) fn new(feed: Feed, format: &Format, as_stored: bool) -> Result<Self> {
        let choice = Choice { column: format.unpacked.column.clone(), as_stored };
        Ok(match &format.content {
            &Content::Raw(word, _) => Self::Raw { count: feed.left().map(|left| left / word.bytes as u64), feed, word },
            &Content::Typed(word) => Self::Npy(Box::new(Array::in_memory(feed, word))),
            Content::Npy => Self::Npy(Box::new(Array::open(feed, &choice)?)),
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
            Self::Raw { word, .. } => Some(*word),
            Self::Npy(array) => Some(array.word()),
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
            Self::Npy(array) => array.length(),
            Self::Text(text) => text.layout().count,
        }
    }

    /// What each row gives, if there are rows.
    pub(super) fn row(&self) -> Option<Row> {
        match self {
            Self::Raw { .. } => None,
            Self::Npy(array) => array.row(),
            Self::Text(text) => text.layout().row,
        }
    }

    pub(super) fn has_other_order(&self) -> bool {
        matches!(self, Self::Npy(array) if array.has_other_order())
    }

    /// What was left out.
    pub(super) fn notes(&self) -> Vec<String> {
        match self {
            Self::Raw { .. } => Vec::new(),
            Self::Npy(array) => array.notes(),
            Self::Text(text) => text.layout().notes(),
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
