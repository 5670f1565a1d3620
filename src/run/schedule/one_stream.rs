//! A source's one unbroken stream, read once from front to back.

use std::sync::Arc;

use crate::error::Result;
use crate::generator::Seeded;
use crate::input::Reader;
use crate::seeds::{digest, unrelated_seed};
use crate::stream::{Kernels, Source};

pub(in crate::run) enum OneStream {
    /// It starts when it is first read.
    Seeded { seeded: Seeded, seed: u64, kernels: Kernels, running: Option<Box<dyn Source>> },
    /// `head` was read to study the rule, and is tested too.
    Outside { reader: Box<Reader>, head: Arc<Vec<u64>>, given: usize, length: Option<u64> },
}

impl OneStream {
    pub(in crate::run) fn seeded(seeded: &Seeded, run_seed: u64, kernels: Kernels) -> Self {
        let seed = unrelated_seed(digest(format!("{run_seed} one stream").bytes()), 0);
        Self::Seeded { seeded: seeded.clone(), seed, kernels, running: None }
    }

    pub(in crate::run) fn outside(reader: Reader, head: Arc<Vec<u64>>, head_is_all: bool) -> Self {
        let length = if head_is_all { Some(head.len() as u64) } else { reader.length() };
        Self::Outside { reader: Box::new(reader), head, given: 0, length }
    }

    /// How many numbers there are, if that is known before they are read.
    pub(in crate::run) fn length(&self) -> Option<u64> {
        if let Self::Outside { length, .. } = self { *length } else { None }
    }

    /// What fills numbers from any position on, on any thread, if the generator can jump there.
    pub(super) fn jumper(&self) -> Option<impl Fn(u64, &mut [u64]) + Send + use<>> {
        let &Self::Seeded { ref seeded, seed, kernels, .. } = self else { return None };
        let jump = seeded.jump()?;
        Some(move |position: u64, numbers: &mut [u64]| {
            let mut source = jump(seed, position / 4 * 4, kernels);
            source.fill(&mut [0; 3][..(position % 4) as usize]);
            source.fill(numbers);
        })
    }

    /// Appends the floats behind the `count` numbers that were read last, if the source has floats.
    pub(super) fn take_floats(&mut self, count: usize, floats: &mut Vec<f64>) {
        if let Self::Outside { reader, .. } = self {
            reader.take_floats(count, floats);
        }
    }

    /// Fills `numbers` unless the stream ends, and returns how many it filled.
    pub(super) fn read(&mut self, numbers: &mut [u64]) -> Result<usize> {
        match self {
            Self::Seeded { seeded, seed, kernels, running } => {
                let source = running.take().map_or_else(|| seeded.open(*seed, *kernels), Ok)?;
                running.insert(source).fill(numbers);
                Ok(numbers.len())
            }
            Self::Outside { reader, head, given, .. } => {
                let (from_head, rest) = numbers.split_at_mut((head.len() - *given).min(numbers.len()));
                from_head.copy_from_slice(&head[*given..][..from_head.len()]);
                *given += from_head.len();
                if *given == head.len() {
                    *head = Arc::default();
                    *given = 0;
                }
                Ok(from_head.len() + if rest.is_empty() { 0 } else { reader.read(rest)? })
            }
        }
    }
}
