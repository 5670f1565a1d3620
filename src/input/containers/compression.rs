//! Compressed streams, which are unpacked as they are read.

use std::io::{self, BufRead, ErrorKind, Read};

use flate2::bufread::GzDecoder;

use super::problem::ContainerProblem;
use super::unpacking::Unpacking;
use crate::input::bytes::{CAPACITY, Feed, Supply};
use crate::input::error::{InputError, Result};

/// Tapes and block devices pad a file with zeros. This many are passed over.
const MOST_PADDING: usize = 1 << 24;

/// Whether `head` begins gzip data. Random words that happen to begin with its three magic bytes do not unpack.
pub(super) fn is_gzip(head: &[u8]) -> bool {
    if !head.starts_with(b"\x1f\x8b\x08") {
        return false;
    }
    let unpacked = io::copy(&mut GzDecoder::new(head).take(CAPACITY as u64), &mut io::sink());
    // Four bytes in, a header has no flags, or only that of a file name.
    let is_usual = matches!(head, [_, _, _, 0 | 8, _, _, _, _, 0 | 2 | 4, 3 | 255, ..]);
    is_usual || unpacked.err().is_none_or(|error| error.kind() == ErrorKind::UnexpectedEof)
}

pub(super) fn gzip(feed: Feed, _: &mut Unpacking) -> Result<Feed> {
    Members::open("gzip", feed, |packed| Ok(GzDecoder::new(packed)), |done| Ok(done.into_inner()))
}

#[cfg(feature = "archives")]
pub(super) fn xz(feed: Feed, _: &mut Unpacking) -> Result<Feed> {
    let most_kib = (super::unpacking::MOST_HELD >> 10) as u32;
    let start = move |packed| Ok(lzma_rust2::XzReader::new_mem_limit(packed, true, most_kib));
    Members::open("xz", feed, start, |done| Ok(done.into_inner()))
}

#[cfg(feature = "archives")]
pub(super) fn bzip2(feed: Feed, _: &mut Unpacking) -> Result<Feed> {
    Members::open("bzip2", feed, |packed| Ok(bzip2::bufread::BzDecoder::new(packed)), |done| Ok(done.into_inner()))
}

#[cfg(feature = "archives")]
pub(super) fn zstd(feed: Feed, _: &mut Unpacking) -> Result<Feed> {
    let start = |packed| ruzstd::decoding::StreamingDecoder::new(packed).map_err(io::Error::other);
    Members::open("zstd", feed, start, |done| {
        let (packed, frame) = done.into_parts();
        let is_intact = frame.get_checksum_from_data().is_none_or(|sum| Some(sum) == frame.get_calculated_checksum());
        if is_intact { Ok(packed) } else { Err(io::Error::other("the checksum is wrong")) }
    })
}

/// Compressed pieces that follow each other, as `cat a.gz b.gz` leaves them.
struct Members<D, S> {
    name: &'static str,
    /// `None` after the last.
    current: Option<D>,
    start: S,
    finish: fn(D) -> io::Result<Packed>,
}

impl<D: Read + Send + 'static, S: Fn(Packed) -> io::Result<D> + Send + 'static> Members<D, S> {
    fn open(name: &'static str, feed: Feed, start: S, finish: fn(D) -> io::Result<Packed>) -> Result<Feed> {
        let first = start(Packed(feed)).map_err(|error| damaged(name, error))?;
        Ok(Feed::new(Self { name, current: Some(first), start, finish }))
    }

    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(current) = &mut self.current {
            if let count @ 1.. = current.read(buffer)? {
                return Ok(count);
            }
            if let Some(mut packed) = self.current.take().map(self.finish).transpose()?
                && packed.goes_on_after_zeros()?
            {
                self.current = Some((self.start)(packed)?);
            }
        }
        Ok(0)
    }
}

impl<D: Read + Send + 'static, S: Fn(Packed) -> io::Result<D> + Send + 'static> Supply for Members<D, S> {
    fn supply(&mut self, buffer: &mut [u8]) -> Result<usize> {
        self.read(buffer).map_err(|error| damaged(self.name, error))
    }
}

fn damaged(name: &'static str, error: io::Error) -> InputError {
    error.downcast().unwrap_or_else(|error| ContainerProblem::damaged(name, error).into())
}

/// A feed as the decoders read it. Its errors travel inside `io::Error`s.
struct Packed(Feed);

impl Packed {
    fn goes_on_after_zeros(&mut self) -> io::Result<bool> {
        for _ in 0..MOST_PADDING {
            match self.fill_buf()?.first() {
                Some(0) => self.consume(1),
                next => return Ok(next.is_some()),
            }
        }
        Ok(true)
    }
}

impl BufRead for Packed {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        self.0.peek(1).map_err(io::Error::other)
    }

    fn consume(&mut self, count: usize) {
        self.0.consume(count);
    }
}

impl Read for Packed {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(buffer)?;
        self.consume(count);
        Ok(count)
    }
}
