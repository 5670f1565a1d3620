//! The elements of an array that is stored with its first index running fastest, given with the last running fastest.

use super::bytes::Feed;
use super::error::{InputError, Result};
use super::npy_header::Header;

/// Such an array is held in memory, up to this many bytes.
const MOST_HELD: u64 = 1 << 30;

pub(super) struct Transposed {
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
    pub(super) fn load(feed: &mut Feed, header: &Header) -> Result<Self> {
        if header.bytes() > MOST_HELD {
            return Err(InputError::FortranOrder { most: MOST_HELD });
        }
        let (word, size) = (header.word, header.bytes() as usize);
        let mut bytes = Vec::new();
        while bytes.len() < size {
            let more = feed.peek(1)?;
            let taken = more.len().min(size - bytes.len());
            if taken == 0 {
                return Err(InputError::CutArray { held: (bytes.len() / word.bytes) as u64, promised: header.count });
            }
            bytes.extend_from_slice(&more[..taken]);
            feed.consume(taken);
        }
        let mut axes = Vec::new();
        let mut stride = word.bytes;
        for &side in &header.sides {
            axes.push(Axis { side: side as usize, stride, index: 0 });
            stride *= side as usize;
        }
        Ok(Self { bytes, axes, offset: 0 })
    }

    /// The bytes from the next element on.
    pub(super) fn next(&mut self) -> &[u8] {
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
