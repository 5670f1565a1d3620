//! A buffer of bytes that can be looked at before they are taken.

use std::io::{self, Cursor, Read};

use crate::input::error::{InputError, Result};

/// The bytes that are held at once, and so the most that format detection sees.
pub(in crate::input) const CAPACITY: usize = 1 << 16;
/// How far ahead a pipe is looked into. A search for rules reads this much in any case.
const SIGHT: u64 = 4 << 20;

/// Where bytes come from.
pub(in crate::input) trait Supply: Send {
    /// Puts some bytes into `buffer`, and none only at the end.
    fn supply(&mut self, buffer: &mut [u8]) -> Result<usize>;

    /// How many bytes are still to come from a regular file.
    fn left(&self) -> Option<u64> {
        None
    }

    /// Reads bytes that lie within [`Self::left`], and leaves them to come again.
    fn look_ahead(&mut self, _distance: i64, _bytes: &mut [u8]) -> Result<()> {
        Err(InputError::CannotRead(io::ErrorKind::Unsupported.into()))
    }
}

impl Supply for Cursor<Vec<u8>> {
    fn supply(&mut self, buffer: &mut [u8]) -> Result<usize> {
        self.read(buffer).map_err(InputError::CannotRead)
    }

    fn left(&self) -> Option<u64> {
        Some(self.get_ref().len() as u64 - self.position())
    }

    fn look_ahead(&mut self, distance: i64, bytes: &mut [u8]) -> Result<()> {
        let start = self.position().saturating_add_signed(distance) as usize;
        self.get_ref().get(start..).unwrap_or_default().read_exact(bytes).map_err(InputError::CannotRead)
    }
}

/// What lies at some distance ahead.
pub(super) enum Ahead {
    Seen,
    PastTheEnd,
    OutOfSight,
}

pub(in crate::input) struct Feed {
    supply: Box<dyn Supply>,
    buffer: Vec<u8>,
    unread: std::ops::Range<usize>,
    ended: bool,
}

impl Feed {
    pub(in crate::input) fn new(supply: impl Supply + 'static) -> Self {
        Self { supply: Box::new(supply), buffer: vec![0; CAPACITY], unread: 0..0, ended: false }
    }

    pub(in crate::input) fn of_bytes(bytes: Vec<u8>) -> Self {
        Self::new(Cursor::new(bytes))
    }

    /// How many bytes are unread, if they come from a regular file.
    pub(in crate::input) fn left(&self) -> Option<u64> {
        self.supply.left().map(|left| left + self.unread.len() as u64)
    }

    /// The unread bytes: at least `wanted` of them, unless the stream ends first.
    pub(in crate::input) fn peek(&mut self, wanted: usize) -> Result<&[u8]> {
        if self.unread.len() < wanted && !self.ended {
            self.buffer.copy_within(self.unread.clone(), 0);
            self.buffer.resize(self.buffer.len().max(wanted), 0);
            self.unread = 0..self.unread.len();
            while self.unread.len() < wanted && !self.ended {
                let count = self.supply.supply(&mut self.buffer[self.unread.end..])?;
                self.unread.end += count;
                self.ended = count == 0;
            }
        }
        Ok(&self.buffer[self.unread.clone()])
    }

    /// The next [`CAPACITY`] bytes, or all if there are fewer.
    pub(in crate::input) fn head(&mut self) -> Result<&[u8]> {
        self.peek(CAPACITY).map(|bytes| &bytes[..bytes.len().min(CAPACITY)])
    }

    /// The last [`CAPACITY`] bytes or fewer, and none if the end is out of sight.
    pub(in crate::input) fn tail(&mut self) -> Result<Vec<u8>> {
        let Some(before) = self.left().and_then(|left| left.checked_sub(CAPACITY as u64)) else {
            return self.head().map(|head| if head.len() < CAPACITY { head.to_vec() } else { Vec::new() });
        };
        let mut tail = vec![0; CAPACITY];
        self.look_ahead(before, &mut tail).map(|_| tail)
    }

    pub(in crate::input) fn consume(&mut self, count: usize) {
        self.unread.start += count;
    }

    /// Fills `bytes` from `distance` bytes ahead, and consumes nothing.
    pub(super) fn look_ahead(&mut self, distance: u64, bytes: &mut [u8]) -> Result<Ahead> {
        let end = distance.saturating_add(bytes.len() as u64);
        match self.left() {
            Some(left) if end > left => return Ok(Ahead::PastTheEnd),
            Some(_) if end > self.unread.len() as u64 => {
                self.supply.look_ahead(distance as i64 - self.unread.len() as i64, bytes)?;
            }
            None if end > SIGHT => return Ok(if self.ended { Ahead::PastTheEnd } else { Ahead::OutOfSight }),
            _ => match self.peek(end as usize)?.get(distance as usize..end as usize) {
                Some(seen) => bytes.copy_from_slice(seen),
                None => return Ok(Ahead::PastTheEnd),
            },
        }
        Ok(Ahead::Seen)
    }
}
