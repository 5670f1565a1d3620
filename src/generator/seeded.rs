//! A generator that runs in this process and starts afresh from any seed.

use std::fmt;
use std::path::PathBuf;
use std::sync::Arc;

use super::engine::stepping;
use crate::error::{Fault, Result};
use crate::stream::{Kernels, Range, Source};

type Start = dyn Fn(u64, Kernels) -> Result<Box<dyn Source>> + Send + Sync;
type StartStream = dyn Fn(u64, u64, Kernels) -> Result<Box<dyn Source>> + Send + Sync;
/// Gives the stream of a seed from some position on. The position is a multiple of 4.
pub(crate) type Jump = fn(u64, u64, Kernels) -> Box<dyn Source>;
/// The original's stream for a seed or for none, where that differs from the one that tests use.
pub(super) type Original = fn(Option<u64>) -> Option<Box<dyn Source>>;

#[derive(Clone)]
pub(crate) struct Seeded {
    range: Range,
    default_seed: u64,
    /// It gives a living stream for every seed, so it may replace a seed that the original would not.
    start: Arc<Start>,
    /// It takes each seed as the original does. `None` if `start` does that too.
    start_as_given: Option<Arc<Start>>,
    /// From a seed and the number of a parallel stream.
    start_stream: Option<Arc<StartStream>>,
    /// The library that holds its code, if one does.
    file: Option<PathBuf>,
    original: Original,
    jump: Option<Jump>,
}

impl Seeded {
    pub(super) fn new(
        range: Range,
        default_seed: u64,
        start: impl Fn(u64, Kernels) -> Box<dyn Source> + Send + Sync + 'static,
    ) -> Self {
        Self { default_seed, ..Self::fallible(range, move |seed, kernels| Ok(start(seed, kernels))) }
    }

    /// A generator that can refuse to start.
    pub(super) fn fallible(
        range: Range,
        start: impl Fn(u64, Kernels) -> Result<Box<dyn Source>> + Send + Sync + 'static,
    ) -> Self {
        Self {
            range,
            default_seed: 0,
            start: Arc::new(start),
            start_as_given: None,
            start_stream: None,
            file: None,
            original: |_| None,
            jump: None,
        }
    }

    pub(super) fn with_streams(
        self,
        start: impl Fn(u64, u64, Kernels) -> Result<Box<dyn Source>> + Send + Sync + 'static,
    ) -> Self {
        Self { start_stream: Some(Arc::new(start)), ..self }
    }

    /// The same generator, with each of its sources passed through `wrap`.
    pub(super) fn wrapped(self, wrap: fn(Box<dyn Source>) -> Box<dyn Source>) -> Self {
        let start = self.start.clone();
        let wrapped = Self { start: Arc::new(move |seed, kernels| start(seed, kernels).map(wrap)), ..self };
        match wrapped.start_stream.clone() {
            Some(start) => wrapped.with_streams(move |seed, stream, kernels| start(seed, stream, kernels).map(wrap)),
            None => wrapped,
        }
    }

    pub(crate) fn has_streams(&self) -> bool {
        self.start_stream.is_some()
    }

    /// A generator without streams has the stream 0 alone.
    pub(crate) fn open_stream(&self, seed: u64, stream: u64, kernels: Kernels) -> Result<Box<dyn Source>> {
        self.start_stream
            .as_ref()
            .map_or_else(|| self.open_as_given(seed, kernels), |start| start(seed, stream, kernels))
    }

    pub(super) fn kept_in(self, file: PathBuf) -> Self {
        Self { file: Some(file), ..self }
    }

    pub(crate) fn file(&self) -> Option<&std::path::Path> {
        self.file.as_deref()
    }

    pub(super) fn with_original(self, original: Original) -> Self {
        Self { original, ..self }
    }

    /// For a generator whose usual start replaces some seeds.
    pub(super) fn with_start_as_given(
        self,
        start: impl Fn(u64, Kernels) -> Result<Box<dyn Source>> + Send + Sync + 'static,
    ) -> Self {
        Self { start_as_given: Some(Arc::new(start)), ..self }
    }

    pub(super) fn with_jump(self, jump: Option<Jump>) -> Self {
        Self { jump, ..self }
    }

    pub(crate) fn jump(&self) -> Option<Jump> {
        self.jump
    }

    pub(crate) fn replaces_seeds(&self) -> bool {
        self.start_as_given.is_some()
    }

    /// The stream of this very seed. Tests of seeding use it, so that they never find what our replacing made.
    pub(crate) fn open_as_given(&self, seed: u64, kernels: Kernels) -> Result<Box<dyn Source>> {
        self.start_as_given.as_ref().unwrap_or(&self.start)(seed, kernels)
    }

    pub(super) fn from_fn<F: FnMut() -> u64 + 'static>(
        range: Range,
        start: impl Fn(u64) -> F + Send + Sync + 'static,
    ) -> Self {
        Self::new(range, 0, move |seed, _| stepping(range, start(seed)))
    }

    pub(crate) fn range(&self) -> Range {
        self.range
    }

    /// The stream that the original gives with this seed, or unseeded.
    pub(crate) fn open_as_original(&self, seed: Option<u64>) -> Result<Box<dyn Source>> {
        (self.original)(seed).map_or_else(|| self.open(seed.unwrap_or(self.default_seed), Kernels::Tuned), Ok)
    }

    pub(crate) fn open(&self, seed: u64, kernels: Kernels) -> Result<Box<dyn Source>> {
        (self.start)(seed, kernels)
    }

    /// For a built-in generator, which cannot refuse.
    pub(crate) fn start(&self, seed: u64, kernels: Kernels) -> Box<dyn Source> {
        self.open(seed, kernels).expect("a built-in generator starts from any seed")
    }

    /// Refuses a caller's closure whose first numbers leave the range that was declared for it.
    pub(crate) fn check_range(&self, name: &str, numbers: &[u64]) -> Result<()> {
        match numbers.iter().position(|&number| u128::from(number) >= self.range.size()) {
            None => Ok(()),
            Some(index) => Err(Fault::invalid(format!(
                "{name}: number {} is {}, but the declared range is {}; pass a wider `Range` to `from_fn`",
                index + 1,
                numbers[index],
                self.range
            ))),
        }
    }
}

impl fmt::Debug for Seeded {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Seeded").field("range", &self.range).finish_non_exhaustive()
    }
}
