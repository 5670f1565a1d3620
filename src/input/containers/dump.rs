//! Dumps with an offset, bytes in hexadecimal and the same bytes as letters: `xxd`, `hexdump -C` and `od -t x1z`.
//!
//! A dump without letters is a table, whose column of offsets is left out.

use std::collections::VecDeque;

use super::respelled::{Misfit, Spelling, decoded, without_mark};
use super::unpacking::Unpacking;
use crate::input::bytes::Feed;
use crate::input::error::Result;

pub(super) const NAME: &str = "a hex dump";
const LONGEST_LINE: usize = 4096;

/// The offset as it is written, and the bytes.
fn row(line: &[u8]) -> Option<(&str, Vec<u8>)> {
    let line = line.trim_ascii();
    let (offset, rest) = line.split_at(line.iter().take_while(|byte| byte.is_ascii_hexdigit()).count());
    let digits = match rest {
        [] => rest,
        [b':', rest @ ..] => &rest[..rest.windows(2).position(|pair| pair == b"  ").unwrap_or(rest.len())],
        _ => &rest[..rest.iter().position(|byte| b"|>".contains(byte))?],
    };
    let pairs = std::str::from_utf8(digits).ok()?.split_whitespace().flat_map(|group| group.as_bytes().chunks(2));
    let byte = |pair: &[u8]| {
        let digit = |place: usize| char::from(*pair.get(place)?).to_digit(16);
        Some((digit(0)? << 4 | digit(1)?) as u8)
    };
    Some((std::str::from_utf8(offset).ok()?, pairs.map(byte).collect::<Option<_>>()?))
}

/// Whether the first line holds as many bytes as the offsets say, in one of the bases that offsets have.
pub(super) fn begins(head: &[u8]) -> bool {
    let mut lines = without_mark(head).split(|&byte| byte == b'\n');
    let (Some((first, bytes)), Some(second)) = (lines.next().and_then(row), lines.next()) else { return false };
    let follows = |base: u32| {
        let offset = |written| u64::from_str_radix(written, base).ok();
        Some(offset(row(second)?.0)?.checked_sub(offset(first)?)? == bytes.len() as u64)
    };
    let is_next = second.trim_ascii() == b"*" || [16, 8, 10].into_iter().any(|base| follows(base) == Some(true));
    first.len() >= 6 && !bytes.is_empty() && is_next
}

pub(super) fn open(feed: Feed, _: &mut Unpacking) -> Result<Feed> {
    decoded(feed, NAME, Dump { line: Vec::new() })
}

struct Dump {
    line: Vec<u8>,
}

impl Spelling for Dump {
    fn take(&mut self, character: u8, decoded: &mut VecDeque<u8>) -> Result<(), Misfit> {
        if character != b'\n' {
            self.line.push(character);
            return if self.line.len() > LONGEST_LINE { Err(Misfit::Stray) } else { Ok(()) };
        }
        if self.line.trim_ascii() == b"*" {
            return Err(Misfit::Omission);
        }
        decoded.extend(row(&self.line).ok_or(Misfit::Stray)?.1);
        self.line.clear();
        Ok(())
    }
}
