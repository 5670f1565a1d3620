//! Raw words and raw floats.

use std::fmt;

use super::bytes::Feed;
use super::declared::{Endian, InputFormat};
use super::error::Result;

/// How one value is stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Word {
    /// 1, 2, 4 or 8, and for a float 2, 4 or 8.
    pub(super) bytes: usize,
    pub(super) float: bool,
    pub(super) endian: Endian,
}

/// How the values of a declared distribution are held.
#[derive(Clone, Copy, Debug)]
pub(super) struct Holder {
    pub(super) word: Word,
    /// Whether the distribution has negative values, so that integers of 1 or 2 bytes have a sign too.
    pub(super) is_signed: bool,
}

impl Holder {
    #[inline]
    pub(super) fn as_float(self, value: u64) -> f64 {
        match (self.is_signed && !self.word.float, self.word.bytes) {
            (true, 1) => (value as i8).into(),
            (true, 2) => (value as i16).into(),
            _ => self.word.as_float(value),
        }
    }
}

impl Word {
    /// `None` for a format that is not raw.
    pub(super) fn of(format: InputFormat, endian: Endian) -> Option<Self> {
        let (bytes, float) = match format {
            InputFormat::Raw8 => (1, false),
            InputFormat::Raw16 => (2, false),
            InputFormat::Raw32 => (4, false),
            InputFormat::Raw64 => (8, false),
            InputFormat::F32 => (4, true),
            InputFormat::F64 => (8, true),
            _ => return None,
        };
        Some(Self { bytes, float, endian })
    }

    pub(super) fn format(self) -> InputFormat {
        match (self.bytes, self.float) {
            (1, _) => InputFormat::Raw8,
            (2, _) => InputFormat::Raw16,
            (4, false) => InputFormat::Raw32,
            (4, true) => InputFormat::F32,
            (_, false) => InputFormat::Raw64,
            (_, true) => InputFormat::F64,
        }
    }

    /// The values of all the whole words in `bytes`.
    pub(super) fn values(self, bytes: &[u8]) -> Vec<u64> {
        let mut values = vec![0; bytes.len() / self.bytes];
        self.decode(bytes, &mut values);
        values
    }

    /// The number that a decoded value stands for. Counts in bytes or halves are unsigned.
    pub(super) fn as_float(self, value: u64) -> f64 {
        match (self.float, self.bytes) {
            (true, _) => f64::from_bits(value),
            (false, 4) => (value as i32).into(),
            (false, _) => value as i64 as f64,
        }
    }

    pub(super) fn bits(self) -> u32 {
        8 * self.bytes as u32
    }

    /// Decodes as many whole words as both slices hold. A float becomes the bits of an `f64`.
    pub(super) fn decode(self, bytes: &[u8], values: &mut [u64]) -> usize {
        match (self.bytes, self.float) {
            (1, _) => self.decode_as::<1>(bytes, values, |word| word),
            (2, false) => self.decode_as::<2>(bytes, values, |word| word),
            (2, true) => self.decode_as::<2>(bytes, values, |word| half(word).to_bits()),
            (4, false) => self.decode_as::<4>(bytes, values, |word| word),
            (4, true) => self.decode_as::<4>(bytes, values, |word| f64::from(f32::from_bits(word as u32)).to_bits()),
            _ => self.decode_as::<8>(bytes, values, |word| word),
        }
    }

    fn decode_as<const N: usize>(self, bytes: &[u8], values: &mut [u64], finish: impl Fn(u64) -> u64) -> usize {
        let little = |word: &[u8; N]| {
            let mut padded = [0; 8];
            padded[..N].copy_from_slice(word);
            u64::from_le_bytes(padded)
        };
        let pairs = values.iter_mut().zip(bytes.as_chunks().0);
        let count = pairs.len();
        match self.endian {
            Endian::Little => pairs.for_each(|(value, word)| *value = finish(little(word))),
            Endian::Big => pairs.for_each(|(value, word)| *value = finish(little(word).swap_bytes() >> (64 - 8 * N))),
        }
        count
    }

    /// Fills `values` unless the feed ends. Bytes at the end that make no whole word are left out.
    pub(super) fn read(self, feed: &mut Feed, values: &mut [u64]) -> Result<usize> {
        let mut filled = 0;
        while filled < values.len() {
            let count = self.decode(feed.peek(self.bytes)?, &mut values[filled..]);
            if count == 0 {
                break;
            }
            feed.consume(count * self.bytes);
            filled += count;
        }
        Ok(filled)
    }
}

/// The value of a half-precision float: a sign, 5 bits of exponent and 10 of significand.
fn half(bits: u64) -> f64 {
    let fraction = (bits & 0x3ff) as f64;
    let size = match (bits >> 10 & 0x1f) as i32 {
        0 => fraction * 2f64.powi(-24),
        0x1f if fraction == 0.0 => f64::INFINITY,
        0x1f => f64::NAN,
        exponent => (1024.0 + fraction) * 2f64.powi(exponent - 25),
    };
    if bits >> 15 == 1 { -size } else { size }
}

impl fmt::Display for Word {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let endian = self.endian.name();
        match self.bytes {
            1 => f.write_str("bytes"),
            _ => write!(f, "{}-bit {endian}-endian {}", self.bits(), if self.float { "floats" } else { "words" }),
        }
    }
}
