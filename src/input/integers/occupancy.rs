//! How a sample of integers is spread, and which span that shows.

use crate::input::span::Span;
use crate::rule::gcd;
use crate::stats::{Distribution, fitting};
use crate::stream::Range;

/// The fewest numbers from which anything is concluded.
const TELLING: usize = 256;
/// An end of a span counts as missed once this many numbers should have fallen there. The chance of that is 1e-7.
const MISSED: f64 = 16.0;

/// Whether a sample proves its span.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::input) enum Certainty {
    Certain,
    Likely,
}

pub(in crate::input) struct Occupancy {
    pub(in crate::input) min: i128,
    pub(in crate::input) max: i128,
    pub(in crate::input) count: usize,
    /// The sample, less its minimum.
    offsets: Vec<u64>,
}

/// A word of `bits` bits as a signed integer.
pub(super) fn sign_extended(word: u64, bits: u32) -> i64 {
    (word << (64 - bits)) as i64 >> (64 - bits)
}

impl Occupancy {
    /// The occupancy of words of `bits` bits. They count as signed if they then lie closer together.
    pub(in crate::input) fn of(words: &[u64], bits: u32) -> Self {
        let unsigned = Self::of_integers(words.iter().map(|&word| word.into()));
        if unsigned.max >> (bits - 1) == 0 {
            return unsigned;
        }
        let signed = Self::of_integers(words.iter().map(|&word| sign_extended(word, bits).into()));
        if signed.size() < unsigned.size() && !signed.fills(Span::signed(bits)) { signed } else { unsigned }
    }

    fn of_integers(integers: impl Iterator<Item = i128> + Clone) -> Self {
        let min = integers.clone().min().unwrap_or(0);
        let max = integers.clone().max().unwrap_or(0);
        let offsets: Vec<u64> = integers.map(|integer| (integer - min) as u64).collect();
        Self { min, max, count: offsets.len(), offsets }
    }

    /// How many integers lie from the least to the greatest.
    pub(in crate::input) fn size(&self) -> u128 {
        (self.max - self.min + 1) as u128
    }

    /// The greatest step that leads from the least integer to all the others. `None` for a constant.
    pub(super) fn step(&self) -> Option<u64> {
        let coarser = |step: u128, &offset: &u64| Some(gcd(step, offset.into())).filter(|&step| step != 1);
        Some(self.offsets.iter().try_fold(0, coarser).unwrap_or(1) as u64).filter(|&step| step > 0)
    }

    /// The occupancy of the counts of steps from the least integer.
    pub(super) fn in_steps(&self, step: u64) -> Self {
        Self::of_integers(self.offsets.iter().map(|offset| (offset / step).into()))
    }

    pub(in crate::input) fn is_telling(&self) -> bool {
        self.count >= TELLING
    }

    /// Whether the numbers go up about as often as down. A counter or a constant does not.
    pub(in crate::input) fn wanders(&self) -> bool {
        let rises = self.offsets.windows(2).filter(|pair| pair[0] < pair[1]).count();
        let falls = self.offsets.windows(2).filter(|pair| pair[0] > pair[1]).count();
        self.is_telling() && 4 * rises.min(falls) > rises + falls && 64 * (rises + falls) > self.count
    }

    /// Whether the numbers wander over all of their span, though perhaps unevenly.
    pub(super) fn looks_random(&self) -> bool {
        self.wanders() && self.parts(4).all(|(held, expected)| held > 0.4 * expected)
    }

    /// Whether the numbers look like those of a sound generator, at a glance.
    pub(in crate::input) fn is_even(&self) -> bool {
        self.wanders() && self.parts(8).all(|(held, expected)| (held - expected).abs() < 6.0 * expected.sqrt())
    }

    /// The distribution of counts that the sample has, if it is far from even.
    pub(in crate::input) fn law(&self) -> Option<Distribution> {
        let is_far_from_even =
            !self.is_even() && self.parts(8).any(|(held, expected)| (held / expected - 1.0).abs() > 0.2);
        let integers =
            || self.offsets.iter().map(|&offset| (self.min + i128::from(offset)) as f64).collect::<Vec<f64>>();
        (self.wanders() && is_far_from_even).then(|| fitting(&integers()))?
    }

    /// Whether the sample runs through a short cycle, whose ends say nothing about those of its span.
    pub(super) fn repeats(&self) -> bool {
        let mut distinct = self.offsets.clone();
        distinct.sort_unstable();
        distinct.dedup();
        (4 * distinct.len() as u128) < self.size().min(self.count as u128)
    }

    /// How many numbers each of up to `count` parts of the span holds, and how many it should.
    fn parts(&self, count: u128) -> impl Iterator<Item = (f64, f64)> {
        let size = self.size();
        let count = count.min(size);
        let start = move |part: u128| (part * size).div_ceil(count);
        (0..count).map(move |part| {
            let within = start(part) as u64..=(start(part + 1) - 1) as u64;
            let held = self.offsets.iter().filter(|offset| within.contains(offset)).count();
            (held as f64, self.count as f64 * (start(part + 1) - start(part)) as f64 / size as f64)
        })
    }

    /// Whether the sample lies in `span`, and comes as close to both its ends as uniform numbers do.
    pub(in crate::input) fn fills(&self, span: Span) -> bool {
        let widest_gap = (self.min - span.min()).max(span.max() - self.max);
        span.holds(self.min, self.max) && widest_gap as f64 * (self.count as f64) < MISSED * span.range().size() as f64
    }

    /// The smallest word of 8 bits or more that holds the sample.
    pub(super) fn word(&self) -> Span {
        let width = |integer: i128| i128::BITS - integer.leading_zeros();
        match self.min {
            0.. => Span::from_zero(Range::power_of_two(width(self.max).max(8))),
            _ => Span::signed((1 + width(self.max.max(!self.min))).max(8)),
        }
    }

    /// The span of uniform numbers that would give this sample. `None` for a constant.
    pub(in crate::input) fn plain_span(&self) -> Option<(Span, Certainty)> {
        let seen = Span::new(self.min, self.max).ok()?;
        if self.fills(self.word()) {
            return Some((self.word(), Certainty::Certain));
        }
        if self.count as f64 >= MISSED * self.size() as f64 {
            return Some((seen, Certainty::Certain));
        }
        Some((self.round_span().unwrap_or(seen), Certainty::Likely))
    }

    /// The span with the roundest limits that the sample could have come from.
    pub(super) fn round_span(&self) -> Option<Span> {
        let slack = (self.size() * 8 / self.count.max(1) as u128) as i128;
        let mut min = -roundest(-self.min, slack);
        let mut max = roundest(self.max, slack);
        if self.min >= 0 {
            min = min.max(0);
        }
        // People count from 1 to a round number, or from 0 to one less.
        if min == 0 && self.min > 0 && self.max == max {
            min = 1;
        } else if self.min == 0 && self.max < max && slack <= 16 {
            max -= 1;
        }
        Span::new(min, max).ok()
    }
}

/// The integer with the most trailing zeros from `least` to `least + slack`.
fn roundest(least: i128, slack: i128) -> i128 {
    let multiples = (0..20).rev().map(|zeros| least + (-least).rem_euclid(10i128.pow(zeros)));
    multiples.into_iter().find(|&multiple| multiple <= least + slack).unwrap_or(least)
}
