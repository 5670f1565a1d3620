//! NumPy arrays: a magic string, a version, a length, a Python dictionary, and the elements.

use super::bytes::{CAPACITY, Feed};
use super::declared::Endian;
use super::error::{InputError, Result};
use super::raw::Word;

pub(super) const MAGIC: &[u8] = b"\x93NUMPY";
/// An array in Fortran order is held in memory, up to this many bytes.
const MOST_HELD: u64 = 1 << 30;

/// The elements of an array, in the order of its `ravel()`.
pub(super) struct Array {
    feed: Feed,
    pub(super) word: Word,
    pub(super) count: u64,
    given: u64,
    transposed: Option<Transposed>,
    is_in_memory: bool,
}

impl Array {
    pub(super) fn open(mut feed: Feed) -> Result<Self> {
        let header = read_header(&mut feed)?;
        let dtype = entry(&header, "descr").ok_or(InputError::DamagedArray)?;
        let sides = entry(&header, "shape").and_then(sides).ok_or(InputError::DamagedArray)?;
        let count = sides.iter().try_fold(1u64, |count, &side| count.checked_mul(side));
        let count = count.ok_or(InputError::DamagedArray)?;
        let word = word(dtype).ok_or_else(|| {
            let name = if dtype.starts_with('[') { "of a record" } else { dtype.split(',').next().unwrap_or(dtype) };
            InputError::ArrayType(name.chars().take(40).collect())
        })?;
        let sides: Vec<u64> = sides.into_iter().filter(|&side| side > 1).collect();
        let is_transposed = entry(&header, "fortran_order").is_some_and(|order| order.starts_with("True"));
        if is_transposed && sides.len() > 1 && count > 0 {
            let transposed = Some(Transposed::load(&mut feed, word, &sides, count)?);
            return Ok(Self { feed, word, count, given: 0, transposed, is_in_memory: false });
        }
        let count = feed.left().map_or(count, |bytes| count.min(bytes / word.bytes as u64));
        Ok(Self { feed, word, count, given: 0, transposed: None, is_in_memory: false })
    }

    /// A caller's slice, which needs no header.
    pub(super) fn in_memory(feed: Feed, word: Word) -> Self {
        let count = feed.left().unwrap_or(0) / word.bytes as u64;
        Self { feed, word, count, given: 0, transposed: None, is_in_memory: true }
    }

    /// Fills `values` unless the array ends.
    pub(super) fn read(&mut self, values: &mut [u64]) -> Result<usize> {
        let wanted = (self.count - self.given).min(values.len() as u64) as usize;
        let values = &mut values[..wanted];
        let count = match &mut self.transposed {
            Some(transposed) => values.chunks_mut(1).map(|value| self.word.decode(transposed.next(), value)).sum(),
            None => self.word.read(&mut self.feed, values)?,
        };
        self.given += count as u64;
        Ok(count)
    }

    pub(super) fn description(&self) -> String {
        let order = if self.transposed.is_some() { " in Fortran order, row by row" } else { "" };
        format!("{} array of {}{order}", if self.is_in_memory { "an" } else { "NumPy" }, self.word)
    }
}

/// Elements that are stored with the first index running fastest, and given with the last.
struct Transposed {
    bytes: Vec<u8>,
    axes: Vec<Axis>,
    offset: usize,
}

struct Axis {
    side: usize,
    /// In bytes.
    stride: usize,
    index: usize,
}

impl Transposed {
    fn load(feed: &mut Feed, word: Word, sides: &[u64], count: u64) -> Result<Self> {
        let refusal = || InputError::FortranOrder { most: MOST_HELD };
        let size = count.checked_mul(word.bytes as u64).filter(|&size| size <= MOST_HELD).ok_or_else(refusal)? as usize;
        let mut bytes = Vec::new();
        while bytes.len() < size {
            let more = feed.peek(1)?;
            let taken = more.len().min(size - bytes.len());
            if taken == 0 {
                return Err(refusal());
            }
            bytes.extend_from_slice(&more[..taken]);
            feed.consume(taken);
        }
        let mut axes = Vec::new();
        let mut stride = word.bytes;
        for &side in sides {
            axes.push(Axis { side: side as usize, stride, index: 0 });
            stride *= side as usize;
        }
        Ok(Self { bytes, axes, offset: 0 })
    }

    /// The bytes from the next element on.
    fn next(&mut self) -> &[u8] {
        let current = self.offset;
        for axis in self.axes.iter_mut().rev() {
            axis.index += 1;
            self.offset += axis.stride;
            if axis.index < axis.side {
                break;
            }
            axis.index = 0;
            self.offset -= axis.side * axis.stride;
        }
        &self.bytes[current..]
    }
}

fn read_header(feed: &mut Feed) -> Result<String> {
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
    let is_read = matches!((kind, size), (b'u' | b'i', b'1' | b'2' | b'4' | b'8') | (b'f', b'4' | b'8') | (b'b', b'1'));
    is_read.then(|| Word { bytes: usize::from(size - b'0'), float: kind == b'f', endian })
}
