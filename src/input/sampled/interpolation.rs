//! A distribution function as a table of cubics, several times faster than the function itself.
//!
//! The exponent and the first bits of a float's significand pick its piece. Pieces then shrink towards 0, where the
//! gamma and lognormal laws change fastest.

use crate::stats::{Cdf, Distribution, Family};

/// The most that the table may be off. It is a 23rd of the step of a 32-bit generator.
pub(super) const TOLERANCE: f64 = 1e-11;
/// The table reaches as far as this many sigmas of a normal law. The rare values beyond take the exact function.
const REACH: f64 = 4.0;
/// A table that is measured from the median begins this many sigmas from it.
const CENTRE: f64 = 1e-3;
/// The share of the values that may take the exact function, as those near a kink do.
const LEFT_TO_THE_FUNCTION: f64 = 2e-3;
const MOST_PIECES: u64 = 1 << 16;

#[derive(Debug)]
pub(super) struct Interpolation {
    cdf: Cdf,
    /// Values above this are looked up in the second table.
    middle: f64,
    halves: [Cubics; 2],
}

#[derive(Debug, Default)]
struct Cubics {
    /// A value x is looked up at (x - origin) factor, which is positive.
    origin: f64,
    factor: f64,
    /// The bits of a float below those that pick its piece.
    shift: u32,
    first: u64,
    /// Coefficients in the share of the piece that lies below the value. A piece that is not accurate holds NaNs.
    pieces: Vec<[f64; 4]>,
}

impl Interpolation {
    pub(super) fn new(distribution: Distribution) -> Self {
        let cdf = Cdf::new(distribution);
        let whole = |origin, factor| {
            let table = Cubics::new(&cdf, origin, factor, [-REACH, REACH], 0.0);
            (f64::INFINITY, [table, Cubics::default()])
        };
        let (middle, halves) = match distribution.family() {
            _ if distribution.is_discrete() => Default::default(),
            Family::Uniform { .. } => Default::default(),
            // This puts all of the table between 16 and 32, where the pieces are equal.
            Family::Normal { mean, sd } => whole(mean - 24.0 * sd, sd.recip()),
            Family::Exponential { .. } | Family::Gamma { .. } | Family::Lognormal { .. } => whole(0.0, 1.0),
            _ => {
                // Pieces shrink towards an end of the support, and grow along an endless tail.
                let median = cdf.at_sigmas(0.0);
                let half = |end: f64, outward: f64| {
                    let (origin, factor) = if end.is_finite() { (end, -outward) } else { (median, outward) };
                    Cubics::new(&cdf, origin, factor, [outward * CENTRE, outward * REACH], LEFT_TO_THE_FUNCTION)
                };
                let (least, greatest) = distribution.support();
                (median, [half(least, -1.0), half(greatest, 1.0)])
            }
        };
        Self { cdf, middle, halves }
    }

    /// P(X <= x).
    #[inline]
    pub(super) fn below(&self, x: f64) -> f64 {
        match self.halves[usize::from(x > self.middle)].below(x) {
            found if found.is_nan() => self.cdf.below(x),
            found => found,
        }
    }
}

impl Cubics {
    /// A table between two quantiles, in `sigmas`. It halves its pieces until those that are not accurate hold no more
    /// than the share `spared` of the values. If they would be too many, it leaves none.
    fn new(cdf: &Cdf, origin: f64, factor: f64, sigmas: [f64; 2], spared: f64) -> Self {
        let mut table = Self { origin, factor, ..Self::default() };
        let mut ends = sigmas.map(|sigmas| table.place(cdf.at_sigmas(sigmas)).abs().to_bits());
        ends.sort_unstable();
        let [low, high] = ends;
        for shift in (20..48).rev().take_while(|shift| (high >> shift) - (low >> shift) < MOST_PIECES) {
            table.shift = shift;
            table.first = low >> shift;
            let indices = table.first..=high >> shift;
            table.pieces = indices.clone().map(|index| table.piece(cdf, index)).collect();
            let mut missed = 0.0;
            for (place, index) in indices.enumerate() {
                if !table.is_accurate(cdf, index) {
                    let [start, end] = table.ends(index).map(|x| cdf.below(x));
                    missed += (end - start).abs() + f64::MIN_POSITIVE;
                    table.pieces[place] = [f64::NAN; 4];
                }
            }
            if missed <= spared {
                return table;
            }
        }
        Self::default()
    }

    #[inline]
    fn place(&self, x: f64) -> f64 {
        (x - self.origin) * self.factor
    }

    fn value(&self, place_bits: u64) -> f64 {
        f64::from_bits(place_bits) / self.factor + self.origin
    }

    fn ends(&self, index: u64) -> [f64; 2] {
        [index, index + 1].map(|index| self.value(index << self.shift))
    }

    /// Hermite's cubic, which has the function's value and slope at both ends. Without a density, it is the cubic
    /// through the ends and the thirds.
    fn piece(&self, cdf: &Cdf, index: u64) -> [f64; 4] {
        let ends = self.ends(index);
        let [start, end] = ends.map(|x| cdf.below(x));
        let rise = end - start;
        let [first_slope, last_slope] = match ends.map(|x| cdf.density(x)) {
            [Some(first), Some(last)] => [first, last].map(|density| density * (ends[1] - ends[0])),
            _ => {
                let [a, b] = [1.0, 2.0].map(|thirds| cdf.below(ends[0] + (ends[1] - ends[0]) * thirds / 3.0) - start);
                [9.0 * a - 4.5 * b + rise, 4.5 * a - 9.0 * b + 5.5 * rise]
            }
        };
        [start, first_slope, 3.0 * rise - 2.0 * first_slope - last_slope, first_slope + last_slope - 2.0 * rise]
    }

    /// Hermite's cubic is worst in the middle, and the other one near its ends.
    fn is_accurate(&self, cdf: &Cdf, index: u64) -> bool {
        let mut places = [1, 4, 7].into_iter().map(|eighths| self.value((8 * index + eighths) << (self.shift - 3)));
        places.all(|x| (self.below(x) - cdf.below(x)).abs() < TOLERANCE / 2.0)
    }

    /// NaN where the table does not serve.
    #[inline]
    fn below(&self, x: f64) -> f64 {
        let bits = self.place(x).to_bits();
        match self.pieces.get((bits >> self.shift).wrapping_sub(self.first) as usize) {
            Some([a, b, c, d]) => {
                let share = f64::from_bits(1f64.to_bits() | bits << (64 - self.shift) >> 12) - 1.0;
                a + share * (b + share * (c + share * d))
            }
            None => f64::NAN,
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
            "t:0.5",
            "t:30:5:2",
            "beta:0.05:0.5",
            "beta:1000:700",
            "chi-squared:1",
            "cauchy",
            "weibull:0.2",
        ] {
            let table = Interpolation::new(text.parse().unwrap());
            assert!(!table.halves[0].pieces.is_empty(), "{text}");
            for number in numbers {
                let x = table.cdf.at_sigmas(10.0 * number as f64 / 2f64.powi(32) - 5.0);
                assert!((table.below(x) - table.cdf.below(x)).abs() < TOLERANCE, "{text} at {x}");
            }
        }
    }
}
