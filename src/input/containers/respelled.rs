//! Text that spells bytes or digits, decoded as it is read.

use std::collections::VecDeque;
use std::io::Read;

use super::problem::ContainerProblem;
use crate::input::bytes::{CAPACITY, Feed, Supply};
use crate::input::error::{InputError, Result};

/// The most text that may go by and spell nothing.
const LONGEST_GAP: usize = 1 << 24;

/// Why a character has no place in a spelling.
pub(super) enum Misfit {
    Stray,
    /// It stands for lines that were left out.
    Omission,
}

pub(super) trait Spelling: Send + 'static {
    /// Takes the next character, and appends what it completes. The last one is always a line end.
    fn take(&mut self, character: u8, decoded: &mut VecDeque<u8>) -> Result<(), Misfit>;
}

/// The text without UTF-8's byte order mark.
pub(super) fn without_mark(text: &[u8]) -> &[u8] {
    text.strip_prefix(b"\xef\xbb\xbf").unwrap_or(text)
}

/// The runs of characters between separators.
pub(super) fn tokens(head: &[u8], is_separator: fn(&u8) -> bool) -> Vec<&[u8]> {
    without_mark(head).split(is_separator).filter(|token| !token.is_empty()).collect()
}

/// All but the last of several tokens, which may be cut short.
pub(super) fn whole_ones<'t>(tokens: &'t [&'t [u8]]) -> &'t [&'t [u8]] {
    &tokens[..tokens.len().saturating_sub(1).max(tokens.len().min(1))]
}

pub(super) fn decoded(mut feed: Feed, name: &'static str, spelling: impl Spelling) -> Result<Feed> {
    let head = feed.head()?;
    let mark = head.len() - without_mark(head).len();
    feed.consume(mark);
    Ok(Feed::new(Respelled { feed, name, spelling, decoded: VecDeque::new(), line: 1, has_ended: false }))
}

struct Respelled<S> {
    feed: Feed,
    name: &'static str,
    spelling: S,
    decoded: VecDeque<u8>,
    line: u64,
    has_ended: bool,
}

impl<S: Spelling> Supply for Respelled<S> {
    fn supply(&mut self, buffer: &mut [u8]) -> Result<usize> {
        let mut gap = 0;
        while self.decoded.is_empty() && !self.has_ended {
            let text = self.feed.peek(1)?;
            let count = text.len().min(CAPACITY);
            self.has_ended = count == 0;
            for &character in if self.has_ended { b"\n" } else { &text[..count] } {
                self.spelling.take(character, &mut self.decoded).map_err(|misfit| match misfit {
                    Misfit::Stray => ContainerProblem::Stray { name: self.name, line: self.line },
                    Misfit::Omission => ContainerProblem::ShortenedDump { line: self.line },
                })?;
                self.line += u64::from(character == b'\n');
            }
            self.feed.consume(count);
            gap += count;
            if gap > LONGEST_GAP {
                return Err(InputError::LongGap { line: self.line, most: LONGEST_GAP });
            }
        }
        self.decoded.read(buffer).map_err(InputError::CannotRead)
    }
}
