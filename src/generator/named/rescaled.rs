//! Scales the numbers of a range that is no power of two to words, with vector code.

use crate::stream::{Kernels, Range, Source};

struct Rescaled {
    range: Range,
    kernels: Kernels,
    unscaled: Box<dyn Source>,
}

/// The source of numbers in `range` that `start` makes when it is told a range to declare.
///
/// The tuned twin declares a power of two, so that the engine deals its words out without the general multiplication.
pub(super) fn rescaled(
    range: Range,
    kernels: Kernels,
    start: impl FnOnce(Range) -> Box<dyn Source>,
) -> Box<dyn Source> {
    if kernels == Kernels::Plain {
        return start(range);
    }
    // Above 2^32, this is right only where scaling rounds to a shift, as for 2^61 - 1.
    debug_assert!(range.width() <= 32 || ((1 << 96) / range.size()).is_power_of_two());
    Box::new(Rescaled { range, kernels, unscaled: start(Range::power_of_two(range.width().max(32))) })
}

impl Source for Rescaled {
    fn range(&self) -> Range {
        self.range
    }

    fn fill(&mut self, numbers: &mut [u64]) {
        self.unscaled.fill(numbers);
    }

    /// The product of `Range::to_words`, in three limbs of 32 bits.
    fn fill_words(&mut self, words: &mut [u32], kernels: Kernels) {
        self.unscaled.fill_words(words, kernels);
        if self.range.width() > 32 {
            return;
        }
        let reciprocal = (1u128 << 96) / self.range.size() + 1;
        let [low, middle, high] = [0, 32, 64].map(|shift| (reciprocal >> shift) as u32);
        self.kernels.run(
            #[inline(always)]
            move || {
                for word in words {
                    let times = |limb: u32| u64::from(*word) * u64::from(limb);
                    let carried = (times(middle) + (times(low) >> 32)) >> 32;
                    *word = word.wrapping_mul(high).wrapping_add(carried as u32);
                }
            },
        );
    }
}
