//! A distribution function as a table of cubics, several times faster than the function itself.
//!
//! The exponent and the first bits of a float's significand pick its piece. Pieces then shrink towards 0, where the
//! gamma and lognormal laws change fastest.

use crate::stats::{Cdf, Distribution, Family};

/// The most that the table may be off. It is a 23rd of the step of a 32-bit generator.
pub(super) const TOLERANCE: f64 = 1e-11;
/// The table reaches as far as this many sigmas of a normal law. The rare values beyond take the exact function.
const REACH: f64 = 4.0;
const MOST_PIECES: u64 = 1 << 16;

#[derive(Debug)]
pub(super) struct Interpolation {
    cdf: Cdf,
    /// A value x is looked up at (x - origin) factor, which is positive.
    origin: f64,
    factor: f64,
    /// The bits of a float below those that pick its piece.
    shift: u32,
    first: u64,
    /// Coefficients in the share of the piece that lies below the value.
    pieces: Vec<[f64; 4]>,
}

impl Interpolation {
    pub(super) fn new(distribution: Distribution) -> Self {
        let (origin, factor) = match distribution.family() {
            // This puts all of the table between 16 and 32, where the pieces are equal.
            Family::Normal { mean, sd } => (mean - 24.0 * sd, sd.recip()),
            _ => (0.0, 1.0),
        };
        let mut table = Self { cdf: Cdf::new(distribution), origin, factor, shift: 0, first: 0, pieces: Vec::new() };
        if !distribution.is_discrete() && !matches!(distribution.family(), Family::Uniform { .. }) {
            table.refine();
        }
        table
    }

    /// Halves the pieces until they are accurate. If they would be too many, it leaves none.
    fn refine(&mut self) {
        let [low, high] = [-REACH, REACH].map(|sigmas| self.place(self.cdf.at_sigmas(sigmas)).to_bits());
        for shift in (20..48).rev() {
            self.shift = shift;
            self.first = low >> shift;
            if (high >> shift) - self.first >= MOST_PIECES {
                break;
            }
            let indices = self.first..=high >> shift;
            self.pieces = indices.clone().map(|index| self.piece(index)).collect();
            let mut middles = indices.map(|index| self.value((2 * index + 1) << (shift - 1)));
            if middles.all(|x| (self.below(x) - self.cdf.below(x)).abs() < TOLERANCE / 2.0) {
                return;
            }
        }
        self.pieces.clear();
    }

    #[inline]
    fn place(&self, x: f64) -> f64 {
        (x - self.origin) * self.factor
    }

    fn value(&self, place_bits: u64) -> f64 {
        f64::from_bits(place_bits) / self.factor + self.origin
    }

    /// Hermite's cubic, which has the function's value and slope at both ends.
    fn piece(&self, index: u64) -> [f64; 4] {
        let ends = [index, index + 1].map(|index| self.value(index << self.shift));
        let [start, end] = ends.map(|x| self.cdf.below(x));
        let [first_slope, last_slope] = ends.map(|x| self.cdf.density(x) * (ends[1] - ends[0]));
        let rise = end - start;
        [start, first_slope, 3.0 * rise - 2.0 * first_slope - last_slope, first_slope + last_slope - 2.0 * rise]
    }

    /// P(X <= x).
    #[inline]
    pub(super) fn below(&self, x: f64) -> f64 {
        let bits = self.place(x).to_bits();
        match self.pieces.get((bits >> self.shift).wrapping_sub(self.first) as usize) {
            Some([a, b, c, d]) => {
                let share = f64::from_bits(1f64.to_bits() | bits << (64 - self.shift) >> 12) - 1.0;
                a + share * (b + share * (c + share * d))
            }
            None => self.cdf.below(x),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::stream::{Range, Sound, Source};

    #[test]
    fn the_table_agrees_with_the_exact_function() {
        let mut numbers = [0; 500];
        Sound::new(Range::U32, 1).fill(&mut numbers);
        for text in [
            "normal",
            "normal:-50:0.1",
            "exponential:3",
            "gamma:0.05",
            "gamma:3:9",
            "gamma:3000",
            "lognormal:2:5",
            "lognormal:0:1e-3",
        ] {
            let table = Interpolation::new(text.parse().unwrap());
            assert!(!table.pieces.is_empty(), "{text}");
            for number in numbers {
                let x = table.cdf.at_sigmas(10.0 * number as f64 / 2f64.powi(32) - 5.0);
                assert!((table.below(x) - table.cdf.below(x)).abs() < TOLERANCE, "{text} at {x}");
            }
        }
    }
}
