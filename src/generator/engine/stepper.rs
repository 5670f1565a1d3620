//! A source that makes one number at a time.

use crate::stream::{Range, Source};

struct Stepper<F> {
    range: Range,
    step: F,
}

pub(crate) fn stepping(range: Range, step: impl FnMut() -> u64 + 'static) -> Box<dyn Source> {
    Box::new(Stepper { range, step })
}

impl<F: FnMut() -> u64> Source for Stepper<F> {
    fn range(&self) -> Range {
        self.range
    }

    fn fill(&mut self, numbers: &mut [u64]) {
        numbers.fill_with(&mut self.step);
    }
}
