//! Bytes in base64, in either alphabet: wrapped, unbroken, or as a token on each line.

use std::collections::VecDeque;

use super::respelled::{Misfit, Spelling, decoded, without_mark};
use super::unpacking::Unpacking;
use crate::input::bytes::Feed;
use crate::input::error::Result;

pub(super) const NAME: &str = "base64";

fn digit(character: u8) -> Option<u8> {
    match character {
        b'A'..=b'Z' => Some(character - b'A'),
        b'a'..=b'z' => Some(character - b'a' + 26),
        b'0'..=b'9' => Some(character - b'0' + 52),
        b'+' | b'-' => Some(62),
        b'/' | b'_' => Some(63),
        _ => None,
    }
}

fn ends_token(character: u8) -> bool {
    matches!(character, b'=' | b'\n' | b'\r')
}

/// Passwords of letters and digits lack two of the 64 digits, and would fail as base64.
pub(super) fn begins(head: &[u8]) -> bool {
    let mut digits = without_mark(head).iter().filter(|&&character| !ends_token(character));
    digits.try_fold(0u64, |seen, &character| Some(seen | 1 << digit(character)?)) == Some(u64::MAX)
}

pub(super) fn open(feed: Feed, _: &mut Unpacking) -> Result<Feed> {
    decoded(feed, NAME, Base64::default())
}

/// The bits that do not yet make a byte.
#[derive(Default)]
struct Base64 {
    bits: u16,
    count: u32,
}

impl Spelling for Base64 {
    fn take(&mut self, character: u8, decoded: &mut VecDeque<u8>) -> Result<(), Misfit> {
        if ends_token(character) {
            *self = Self::default();
            return Ok(());
        }
        self.bits = self.bits << 6 | u16::from(digit(character).ok_or(Misfit::Stray)?);
        self.count += 6;
        if self.count >= 8 {
            self.count -= 8;
            decoded.push_back((self.bits >> self.count) as u8);
        }
        Ok(())
    }
}
