//! The header of a NumPy array: a magic string, a version, a length and a Python dictionary.

use super::bytes::{CAPACITY, Feed};
use super::declared::Endian;
use super::error::{InputError, Result};
use super::raw::Word;

pub(super) const MAGIC: &[u8] = b"\x93NUMPY";

pub(super) struct Header {
    pub(super) word: Word,
    /// Those longer than 1.
    pub(super) sides: Vec<u64>,
    pub(super) count: u64,
    /// Whether the elements are stored in another order than row by row.
    pub(super) is_transposed: bool,
}

impl Header {
    pub(super) fn read(feed: &mut Feed) -> Result<Self> {
        let header = dictionary(feed)?;
        let dtype = entry(&header, "descr").ok_or(InputError::DamagedArray)?;
        let sides = entry(&header, "shape").and_then(sides).ok_or(InputError::DamagedArray)?;
        let count = sides.iter().try_fold(1u64, |count, &side| count.checked_mul(side));
        let count = count.filter(|count| count >> 60 == 0).ok_or(InputError::DamagedArray)?;
        let word = word(dtype).ok_or_else(|| {
            let name = if dtype.starts_with('[') { "of a record" } else { dtype.split(',').next().unwrap_or(dtype) };
            InputError::ArrayType(name.chars().take(40).collect())
        })?;
        let sides: Vec<u64> = sides.into_iter().filter(|&side| side > 1 && count > 0).collect();
        let is_fortran = entry(&header, "fortran_order").is_some_and(|order| order.starts_with("True"));
        Ok(Self { word, count, is_transposed: is_fortran && sides.len() > 1, sides })
    }

    /// The length of a row, if there are rows.
    pub(super) fn width(&self) -> Option<usize> {
        self.sides.last().filter(|_| self.sides.len() > 1).map(|&side| side as usize)
    }

    pub(super) fn bytes(&self) -> u64 {
        self.count * self.word.bytes as u64
    }
}

fn dictionary(feed: &mut Feed) -> Result<String> {
    let (start, length) = match feed.peek(12)?.strip_prefix(MAGIC) {
        Some(&[1, _, a, b, ..]) => (10, u32::from_le_bytes([a, b, 0, 0])),
        Some(&[2 | 3, _, a, b, c, d, ..]) => (12, u32::from_le_bytes([a, b, c, d])),
        _ => return Err(InputError::DamagedArray),
    };
    let end = (length as usize).saturating_add(start);
    let header = feed.peek(end.min(CAPACITY))?.get(start..end).ok_or(InputError::DamagedArray)?;
    let header = String::from_utf8_lossy(header).into_owned();
    feed.consume(end);
    Ok(header)
}

/// The dictionary from the value of `key` on.
fn entry<'a>(header: &'a str, key: &str) -> Option<&'a str> {
    Some(header.split_once(key)?.1.split_once(':')?.1.trim_start())
}

/// Python 2 writes an L after a long integer.
fn sides(shape: &str) -> Option<Vec<u64>> {
    let sides = shape.strip_prefix('(')?.split_once(')')?.0.split(',').map(str::trim);
    sides.filter(|side| !side.is_empty()).map(|side| side.trim_end_matches('L').parse().ok()).collect()
}

fn word(dtype: &str) -> Option<Word> {
    let &[_, order, kind, size, b'\'' | b'"', ..] = dtype.trim_start_matches('u').as_bytes() else { return None };
    let endian = if order == b'>' { Endian::Big } else { Endian::Little };
    let is_read =
        matches!((kind, size), (b'u' | b'i', b'1' | b'2' | b'4' | b'8') | (b'f', b'2' | b'4' | b'8') | (b'b', b'1'));
    is_read.then(|| Word { bytes: usize::from(size - b'0'), float: kind == b'f', endian })
}
