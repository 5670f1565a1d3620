//! The map from floats in [0,1] to the integers of a range.

use crate::stream::Range;

/// Rounds to the nearest cell, with ties going up whichever way their decimals were rounded to binary.
pub(super) const NEAREST: f64 = 0.501;
/// By how many nats a sample must favour other ends of a grid than the customary ones.
const CUSTOM: f64 = 8.0;

/// The map from a float u to floor(u scale + shift).
#[derive(Clone, Copy, Debug)]
pub(in crate::input) struct Grid {
    pub(in crate::input) range: Range,
    pub(super) scale: f64,
    pub(super) shift: f64,
    /// Whether u is a single-precision float, and so has to be rounded to one if it was printed.
    pub(super) single: bool,
    /// Whether the floats are 1 - u, and are taken back to u first.
    pub(in crate::input) mirrored: bool,
    /// How many different floats there can be, if they lie on a grid.
    pub(super) points: Option<u64>,
}

/// Which of 0 and 1 are among the fractions k / m.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Ends {
    /// As in (k + 1) / (n + 1).
    Neither,
    /// As in k / n or (k + 1) / n. Rounding, too, leaves half a cell at either end.
    One,
    /// As in k / (n - 1).
    Both,
}

impl Grid {
    /// Cells of equal width.
    pub(super) fn cells(range: Range, shift: f64) -> Self {
        Self { range, scale: range.size() as f64, shift, single: false, mirrored: false, points: None }
    }

    /// The fractions k / `denominator`. `None` if they are fewer than two.
    pub(super) fn fractions(denominator: u64, ends: Ends) -> Option<Self> {
        let (size, first) = match ends {
            Ends::Neither => (denominator - 1, 1.0),
            Ends::One => (denominator, 0.0),
            Ends::Both => (denominator + 1, 0.0),
        };
        let range = Range::spanning(size.into()).ok()?;
        Some(Self {
            range,
            scale: denominator as f64,
            shift: NEAREST - first,
            single: false,
            mirrored: false,
            points: None,
        })
    }

    /// The integer of a float in [0,1]. What falls beyond an end joins 0.
    #[inline]
    pub(in crate::input) fn number(&self, float: f64) -> u64 {
        let float = if self.mirrored { 1.0 - float } else { float };
        let float = if self.single { f64::from(float as f32) } else { float };
        let number = (float * self.scale + self.shift) as i64 as u64;
        if u128::from(number) < self.range.size() { number } else { 0 }
    }
}

impl Ends {
    /// The ends of a sample of fractions k / `denominator`: the customary ones, unless it holds 0 and 1 too often
    /// or too seldom for them.
    pub(super) fn of(sample: &[f64], denominator: u64) -> Self {
        let customary = match denominator {
            // Dividing by 2^31 - 1 nearly always means that this is the modulus.
            0x7fff_ffff | ..=2 => Self::One,
            _ if (denominator + 1).is_power_of_two() => Self::Both,
            _ if (denominator - 1).is_power_of_two() => Self::Neither,
            _ => Self::One,
        };
        let scale = denominator as f64;
        let zeros = sample.iter().filter(|&&float| float * scale < 0.5).count() as f64;
        let ones = sample.iter().filter(|&&float| (1.0 - float) * scale < 0.5).count() as f64;
        let log_likelihood = |&(ends, zero_weight, one_weight): &(Self, f64, f64)| {
            let inner = sample.len() as f64 - zeros - ones;
            let total = scale - 1.0 + zero_weight + one_weight;
            let term = |count: f64, weight: f64| if count == 0.0 { 0.0 } else { count * (weight / total).ln() };
            let bonus = if ends == customary { CUSTOM } else { 0.0 };
            term(zeros, zero_weight) + term(ones, one_weight) + term(inner, 1.0) + bonus
        };
        let candidates = [
            (Self::Neither, 0.0, 0.0),
            (Self::One, 1.0, 0.0),
            (Self::One, 0.0, 1.0),
            (Self::One, 0.5, 0.5),
            (Self::Both, 1.0, 1.0),
        ];
        let best = candidates.into_iter().max_by(|a, b| log_likelihood(a).total_cmp(&log_likelihood(b)));
        best.map_or(customary, |(ends, ..)| ends)
    }
}
