//! The randomness that a reader adds, where a value stands for an interval of true ones.

use rand_chacha::ChaCha8Rng;
use rand_core::{Rng, SeedableRng};
use rand_distr::{Distribution, StandardNormal};

/// Journals know a source by its first 1,024 numbers, so these keep the shares of 32 bits that stored journals had.
const COARSE_SHARES: u32 = 1024;

pub(in crate::input) struct Filler {
    chacha: ChaCha8Rng,
    coarse_left: u32,
}

impl Filler {
    pub(in crate::input) fn new(seed: u64) -> Self {
        let mut chacha = ChaCha8Rng::seed_from_u64(seed);
        // A stream of its own keeps it apart from any ChaCha source or spreader with the same seed.
        chacha.set_stream(u64::MAX - 1);
        Self { chacha, coarse_left: COARSE_SHARES }
    }

    /// A point of (0,1). It needs far more than 32 bits, or a part of it would fill the 2^32 numbers unevenly.
    #[inline]
    pub(super) fn share(&mut self) -> f64 {
        if self.coarse_left > 0 {
            self.coarse_left -= 1;
            return (f64::from(self.chacha.next_u32()) + 0.5) / 2f64.powi(32);
        }
        ((self.chacha.next_u64() >> 12) as f64 + 0.5) / 2f64.powi(52)
    }

    #[inline]
    pub(super) fn normal(&mut self) -> f64 {
        StandardNormal.sample(&mut self.chacha)
    }
}
