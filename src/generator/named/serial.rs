//! Both twins of a generator whose every step waits for the one before.

use rand_core::{Rng, SeedableRng};

use crate::error::Result;
use crate::generator::definition::Generator;
use crate::generator::engine::{Word, blockwise, stepping};
use crate::generator::seeded::Seeded;
use crate::stream::{Kernels, Range, Source};

/// The numbers that `step` makes from `state`. The tuned twin steps a copy, which stays in registers for a whole block.
pub(super) fn serial<S: Clone + 'static, W: Word>(
    range: Range,
    kernels: Kernels,
    mut state: S,
    step: impl Fn(&mut S) -> W + 'static,
) -> Box<dyn Source> {
    if kernels == Kernels::Plain {
        return stepping(range, move || step(&mut state).into());
    }
    blockwise(
        range,
        kernels,
        &[],
        #[inline(always)]
        move |numbers: &mut [W], start| {
            let mut copy = state.clone();
            for group in numbers[start..].as_chunks_mut::<4>().0 {
                for number in group {
                    *number = step(&mut copy);
                }
            }
            state = copy;
        },
        |number| number,
    )
}

/// A `rand_core` generator of 64-bit numbers, seeded by `seed_from_u64`.
pub(crate) fn generator<R: Rng + SeedableRng + Clone + 'static>() -> Result<Generator> {
    let start = |seed, kernels| serial(Range::U64, kernels, R::seed_from_u64(seed), R::next_u64);
    Ok(Generator::seeded(Seeded::new(Range::U64, 0, start)))
}

#[cfg(test)]
mod tests {
    use crate::generator::tests::ten_thousandth;

    #[test]
    fn splitmix64_matches_javas_splittable_random() {
        let outputs = [0, 42, 0x7edc_ba98_7654_3210].map(|seed| ten_thousandth("splitmix64", seed));
        assert_eq!(outputs, [5225866496240918794, 7128470787262806925, 3920220484339559384]);
    }

    /// From Python's `randomgen`, given the four words of SplitMix64 that the seed expands to.
    #[test]
    fn xoshiro256ss_matches_randomgen() {
        assert_eq!(ten_thousandth("xoshiro256ss", 12345), 12219562051760065279);
    }
}
