//! Numbers that a caller holds in memory.

use std::fmt;
use std::sync::Arc;

use super::bytes::Supply;
use super::declared::Endian;
use super::error::Result;
use super::raw::Word;

/// A type of number that [`Generator::from_slice`](crate::Generator::from_slice) takes: an integer of up to 64 bits, or
/// a float.
pub trait Number: Copy + Send + Sync + 'static + sealed::Stored {}

mod sealed {
    pub trait Stored {
        const IS_FLOAT: bool;

        /// Writes its little-endian bytes.
        fn store(self, bytes: &mut [u8]);
    }
}

macro_rules! numbers {
    ($is_float:literal: $($kind:ty),*) => {$(
        impl Number for $kind {}

        impl sealed::Stored for $kind {
            const IS_FLOAT: bool = $is_float;

            #[inline]
            fn store(self, bytes: &mut [u8]) {
                bytes.copy_from_slice(&self.to_le_bytes());
            }
        }
    )*};
}

numbers!(false: u8, u16, u32, u64, usize, i8, i16, i32, i64, isize);
numbers!(true: f32, f64);

/// Writes the bytes of as many numbers from some index on as fit, and returns how many that was.
type Store = dyn Fn(usize, &mut [u8]) -> usize + Send + Sync;

#[derive(Clone)]
pub(super) struct Slice {
    pub(super) word: Word,
    count: usize,
    store: Arc<Store>,
    given: usize,
}

impl Slice {
    pub(super) fn new<T: Number>(numbers: impl AsRef<[T]> + Send + Sync + 'static) -> Self {
        let count = numbers.as_ref().len();
        let store = move |start: usize, bytes: &mut [u8]| {
            let pairs = numbers.as_ref().iter().skip(start).zip(bytes.chunks_exact_mut(size_of::<T>()));
            pairs.map(|(number, bytes)| number.store(bytes)).count()
        };
        let word = Word { bytes: size_of::<T>(), float: T::IS_FLOAT, endian: Endian::Little };
        Self { word, count, store: Arc::new(store), given: 0 }
    }
}

/// Its reader takes whole words, so there is always room for one.
impl Supply for Slice {
    fn supply(&mut self, buffer: &mut [u8]) -> Result<usize> {
        let count = (self.store)(self.given, buffer);
        self.given += count;
        Ok(count * self.word.bytes)
    }

    fn left(&self) -> Option<u64> {
        Some((self.count.saturating_sub(self.given) * self.word.bytes) as u64)
    }
}

impl fmt::Debug for Slice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.count, self.word)
    }
}
