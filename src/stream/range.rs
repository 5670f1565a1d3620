//! The set of values that a source can give, and how they become 32-bit words.

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::kernels::Kernels;
use crate::error::{Error, Result};

/// The integers `0..size` that a generator draws from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Range {
    size: u128,
}

/// A comparison `word < below`, with the probability that it holds in a given range.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Threshold {
    pub(crate) below: u32,
    pub(crate) probability: f64,
}

impl Range {
    /// Whole 32-bit words.
    pub const U32: Self = Self::power_of_two(32);
    /// Whole 64-bit words.
    pub const U64: Self = Self::power_of_two(64);

    /// Numbers of `bits` bits, from 8 to 64.
    ///
    /// ```
    /// # use prng_bench::Range;
    /// assert_eq!(Range::bits(32)?, Range::U32);
    /// # Ok::<(), prng_bench::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If `bits` lies outside these limits.
    pub fn bits(bits: u32) -> Result<Self, Error> {
        if !(8..=64).contains(&bits) {
            return Err(Error::Invalid(format!("numbers of {bits} bits cannot be tested; give 8 to 64 bits")));
        }
        Ok(Self::power_of_two(bits))
    }

    /// Numbers from 0 up to but not including `size`, which lies between 2^8 and 2^64.
    ///
    /// ```
    /// # use prng_bench::Range;
    /// let minstd = Range::below(2_147_483_647)?;
    /// # Ok::<(), prng_bench::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If `size` lies outside these limits.
    pub fn below(size: u128) -> Result<Self, Error> {
        if !(256..=1 << 64).contains(&size) {
            return Err(Error::Invalid(format!("a range of {size} values cannot be tested; give 256 to 2^64 values")));
        }
        Ok(Self { size })
    }

    /// As [`Self::below`], from 2 values up. Tests read so few values spread over words.
    pub(crate) fn spanning(size: u128) -> Result<Self, Error> {
        if !(2..=1 << 64).contains(&size) {
            return Err(Error::Invalid(format!("a range of {size} values cannot be tested; give 2 to 2^64 values")));
        }
        Ok(Self { size })
    }

    pub(crate) const fn power_of_two(bits: u32) -> Self {
        Self { size: 1 << bits }
    }

    /// How many values there are.
    pub fn size(self) -> u128 {
        self.size
    }

    /// The bits that the largest value takes.
    pub(crate) fn width(self) -> u32 {
        128 - (self.size - 1).leading_zeros()
    }

    /// How many bits, counted from either end of a number, a test may take for fair coins.
    ///
    /// They depart from uniform by a chi-squared divergence below 2^-40.
    pub(crate) fn fair_bits(self) -> u32 {
        (1..=self.width()).take_while(|&bits| self.divergence(bits) <= 0.5f64.powi(40)).count() as u32
    }

    /// The numbers within which the unevenness of `bits` bits moves no statistic by over an eighth of its error.
    pub(crate) fn numbers_while_even(self, bits: u32) -> f64 {
        1.0 / (64.0 * self.divergence(bits))
    }

    /// f (1 - f) (2^bits / size)^2, with f = frac(size / 2^bits). A range just short of a power of two, like 2^31 - 1,
    /// counts as even: only a test that singles out its few missing values could tell, and that allows for them.
    fn divergence(self, bits: u32) -> f64 {
        let (cells, extra) = (1u128 << bits, self.size % (1 << bits));
        let is_nearly_whole = (1 << self.width()) - self.size <= self.size >> 29;
        if is_nearly_whole { 0.0 } else { extra as f64 * (cells - extra) as f64 / (self.size as f64).powi(2) }
    }

    /// Whether there are too few values for any test to read them as they are.
    pub(crate) fn is_tiny(self) -> bool {
        self.size < 256
    }

    /// The width, if every bit of it is fair and there are at least 8.
    pub(crate) fn whole_bits(self) -> Option<u32> {
        Some(self.width()).filter(|&width| width >= 8 && self.fair_bits() == width)
    }

    /// How many of a word's top bits a test may read.
    pub(crate) fn word_bits(self) -> u32 {
        self.fair_bits().min(32)
    }

    /// Scales each number to the word floor(2^32 number / size).
    pub(crate) fn to_words(self, numbers: &[u64], words: &mut [u32], kernels: Kernels) {
        kernels.run(
            #[inline(always)]
            || self.scale(numbers, words),
        );
    }

    #[inline(always)]
    fn scale(self, numbers: &[u64], words: &mut [u32]) {
        let pairs = words.iter_mut().zip(numbers);
        if self.size.is_power_of_two() {
            let spare = 64 - self.width();
            pairs.for_each(|(word, number)| *word = (number << spare >> 32) as u32);
        } else {
            // Rounding up makes the product exact below 2^32; above, rounding down keeps it inside a word.
            let reciprocal = (1u128 << 96) / self.size + u128::from(self.size < 1 << 32);
            pairs.for_each(|(word, &number)| *word = (u128::from(number).wrapping_mul(reciprocal) >> 64) as u32);
        }
    }

    /// The comparison nearest to `r < probability` that has both outcomes in this range.
    pub(crate) fn threshold(self, probability: f64) -> Threshold {
        let levels = self.size.min(1 << 32);
        let passing = ((probability * levels as f64).round() as u128).clamp(1, levels - 1);
        Threshold { below: ((passing << 32) / levels) as u32, probability: passing as f64 / levels as f64 }
    }
}

impl Serialize for Range {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.size.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Range {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::spanning(u128::deserialize(deserializer)?).map_err(serde::de::Error::custom)
    }
}

impl std::fmt::Display for Range {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let width = self.width();
        match (1 << width) - self.size {
            0 => write!(f, "2^{width}"),
            short if short < 100 && width > 16 => write!(f, "2^{width}-{short}"),
            _ => write!(f, "{}", self.size),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_threshold_states_the_share_of_values_that_pass() {
        for size in [256, 1000, 1001, 32768, 65537] {
            let range = Range::below(size).unwrap();
            let numbers: Vec<u64> = (0..size as u64).collect();
            let mut words = vec![0; numbers.len()];
            range.to_words(&numbers, &mut words, Kernels::Tuned);
            assert!(numbers.iter().zip(&words).all(|(&x, &w)| (u128::from(x) << 32) / size == u128::from(w)));
            for wanted in [0.0, 0.2135, 0.5858, 0.9999999] {
                let threshold = range.threshold(wanted);
                let passing = words.iter().filter(|&&word| word < threshold.below).count();
                assert_eq!(passing as f64 / size as f64, threshold.probability);
                assert!(passing > 0 && passing < words.len());
            }
        }
    }

    #[test]
    fn only_even_bits_count_as_fair() {
        let fair = |size| Range::below(size).unwrap().fair_bits();
        assert_eq!([fair(1 << 15), fair((1 << 31) - 1), fair((1 << 32) - 5), fair(1 << 64)], [15, 31, 32, 64]);
        assert_eq!([fair(1001), fair(1_000_000)], [0, 6]);
    }
}
