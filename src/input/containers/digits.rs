//! Decimal digits with nothing between them, each of which is a number.

use std::collections::VecDeque;

use super::respelled::{Misfit, Spelling, decoded, tokens, whole_ones};
use super::unpacking::Unpacking;
use crate::input::bytes::Feed;
use crate::input::error::Result;

pub(super) const NAME: &str = "unbroken digits";
/// A shorter run of digits is one integer.
const SHORTEST: usize = 20;
/// A run of this many after a decimal point is no float, but the digits of a constant such as pi.
const SHORTEST_FRACTION: usize = 1000;

/// How many characters stand before the digits: `3.` has two.
fn whole_part(text: &[u8]) -> usize {
    let is_constant =
        matches!(text, [b'0'..=b'9', b'.', ..]) && text.len() > SHORTEST_FRACTION && !text[2..].contains(&b'.');
    if is_constant { 2 } else { 0 }
}

pub(super) fn begins(head: &[u8]) -> bool {
    let head = &head[whole_part(head)..];
    if head.iter().skip(3).any(|byte| !byte.is_ascii_digit() && !byte.is_ascii_whitespace()) {
        return false;
    }
    let runs = tokens(head, u8::is_ascii_whitespace);
    let whole = whole_ones(&runs);
    let greatest = runs.iter().flat_map(|run| run.iter().copied()).max().unwrap_or(0);
    // Integers of 128 bits have many digits too, but their first is small.
    let begin_with_any = whole.len() < 200 || whole.iter().any(|run| run[0] == greatest);
    let are_long_alike = whole.iter().all(|run| run.len() >= SHORTEST && run.len() == whole[0].len());
    (b'2'..=b'9').contains(&greatest) && are_long_alike && begin_with_any
}

pub(super) fn open(mut feed: Feed, _: &mut Unpacking) -> Result<Feed> {
    let before = whole_part(feed.head()?);
    feed.consume(before);
    decoded(feed, NAME, Digits)
}

struct Digits;

impl Spelling for Digits {
    fn take(&mut self, character: u8, decoded: &mut VecDeque<u8>) -> Result<(), Misfit> {
        match character {
            b'0'..=b'9' => decoded.extend([character, b'\n']),
            _ if character.is_ascii_whitespace() => {}
            _ => return Err(Misfit::Stray),
        }
        Ok(())
    }
}
