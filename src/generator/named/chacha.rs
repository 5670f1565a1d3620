//! The ChaCha key stream as 32-bit words, keyed by `rand_core`'s `seed_from_u64`.

use rand_core::{Rng, SeedableRng};

use crate::error::Result;
use crate::generator::definition::Generator;
use crate::generator::engine::{BLOCK, blockwise, stepping};
use crate::generator::seeded::Seeded;
use crate::stream::{Kernels, Range, Source};

pub(crate) fn generator<R: Rng + SeedableRng + 'static>() -> Result<Generator> {
    Ok(Generator::seeded(Seeded::new(Range::U32, 0, |seed, kernels| source(R::seed_from_u64(seed), kernels))))
}

pub(crate) fn source(mut chacha: impl Rng + 'static, kernels: Kernels) -> Box<dyn Source> {
    if kernels == Kernels::Plain {
        return stepping(Range::U32, move || chacha.next_u32().into());
    }
    let mut bytes = [[0; 4]; BLOCK];
    let kernel = move |words: &mut [u32], start: usize| {
        chacha.fill_bytes(bytes.as_flattened_mut());
        words[start..].iter_mut().zip(&bytes).for_each(|(word, &bytes)| *word = u32::from_le_bytes(bytes));
    };
    blockwise(Range::U32, kernels, &[], kernel, |word| word)
}

#[cfg(test)]
mod tests {
    use crate::generator::tests::ten_thousandth;

    /// From `openssl enc -chacha20` with a zero nonce, under the key that the seed expands to.
    #[test]
    fn chacha20_matches_openssl() {
        assert_eq!(ten_thousandth("chacha20", 12345), 3212838693);
    }
}
