//! Bytes in hexadecimal: unbroken, between colons, or in tokens of over 64 bits.

use std::collections::VecDeque;

use super::respelled::{Misfit, Spelling, decoded, tokens, whole_ones};
use super::unpacking::Unpacking;
use crate::input::bytes::Feed;
use crate::input::error::Result;

pub(super) const NAME: &str = "hexadecimal digits";
/// A token of up to this many digits is one integer.
const WORD: usize = 16;
/// How many leading zeros a long integer may have lost.
const MOST_LOST: usize = 8;

fn is_separator(character: &u8) -> bool {
    character.is_ascii_whitespace() || b":,\"[]".contains(character)
}

fn digit(character: u8) -> Option<u8> {
    char::from(character).to_digit(16).map(|digit| digit as u8)
}

fn bare_tokens(head: &[u8]) -> Vec<&[u8]> {
    tokens(head, is_separator).into_iter().map(|token| token.strip_prefix(b"0x").unwrap_or(token)).collect()
}

pub(super) fn begins(head: &[u8]) -> bool {
    if !head.iter().skip(3).all(|byte| byte.is_ascii_hexdigit() || *byte == b'x' || is_separator(byte)) {
        return false;
    }
    let all = bare_tokens(head);
    let whole = whole_ones(&all);
    let has_letters = all.iter().any(|token| token.iter().any(u8::is_ascii_alphabetic));
    let are_hex = all.iter().all(|token| token.iter().all(u8::is_ascii_hexdigit));
    let are_pairs = head.contains(&b':') && whole.iter().all(|token| token.len() == 2);
    let are_long = whole.iter().all(|token| token.len() > WORD);
    // Integers of 127 bits would have a top bit that is always 0.
    let width = whole.iter().map(|token| token.len()).max();
    let fills_first_digit = |token: &&[u8]| Some(token.len()) == width && digit(token[0]) >= Some(12);
    has_letters && are_hex && (are_pairs || (are_long && (whole.len() < 64 || whole.iter().any(fills_first_digit))))
}

pub(super) fn open(mut feed: Feed, _: &mut Unpacking) -> Result<Feed> {
    let all = bare_tokens(feed.head()?);
    let lengths = || whole_ones(&all).iter().map(|token| token.len());
    let (shortest, longest) = (lengths().min().unwrap_or(0), lengths().max().unwrap_or(0));
    let width = (1..=MOST_LOST).contains(&(longest - shortest)).then_some(longest);
    decoded(feed, NAME, Hex { width, token: Vec::new(), high_half: None })
}

struct Hex {
    /// Of tokens that are integers without their leading zeros.
    width: Option<usize>,
    /// The digits that are held back, since they may get zeros before them or be the 0 of `0x`.
    token: Vec<u8>,
    high_half: Option<u8>,
}

impl Hex {
    fn give(&mut self, zeros: usize, decoded: &mut VecDeque<u8>) {
        for digit in std::iter::repeat_n(0, zeros).chain(self.token.drain(..)) {
            match self.high_half.take() {
                Some(high) => decoded.push_back(high << 4 | digit),
                None => self.high_half = Some(digit),
            }
        }
    }
}

impl Spelling for Hex {
    fn take(&mut self, character: u8, decoded: &mut VecDeque<u8>) -> Result<(), Misfit> {
        match (digit(character), self.width) {
            (Some(_), Some(width)) if self.token.len() == width => return Err(Misfit::Stray),
            (Some(digit), Some(_)) => self.token.push(digit),
            (Some(digit), None) => {
                self.give(0, decoded);
                self.token.push(digit);
            }
            _ if character == b'x' && self.token == [0] => self.token.clear(),
            _ if !is_separator(&character) => return Err(Misfit::Stray),
            // A far shorter token is cut, and has not lost zeros.
            (None, Some(width)) if width - self.token.len() <= MOST_LOST => {
                self.give(width - self.token.len(), decoded)
            }
            _ => self.give(0, decoded),
        }
        Ok(())
    }
}
