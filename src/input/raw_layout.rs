//! Tells how raw bytes are to be cut into values: as floats or integers, of which size and in which byte order.
//!
//! Words that are random in all their bits may be cut anywhere. All others show their size by what they leave unused.

use super::declared::Endian;
use super::integers::Occupancy;
use super::raw::Word;
use super::span::Span;
use crate::stats::{Distribution, misfit};

/// Fewer random bytes than this could look like text or floats by chance.
pub(super) const TELLING: usize = 64;

/// The floats that `head` holds, in one of the `endians`.
pub(super) fn floats(head: &[u8], endians: &[Endian]) -> Option<Word> {
    let holds_floats = |word: &Word| {
        let values = word.values(head);
        // Two singles also read as a double, but the lower half of a double is no single.
        let half = |start: usize| values.iter().skip(start).step_by(2).copied().collect::<Vec<u64>>();
        match word.bytes {
            4 => {
                let are_alike = (nearly_empty_share(&half(0)) - nearly_empty_share(&half(1))).abs() < 0.4;
                are_floats(&half(0)) && are_floats(&half(1)) && are_alike
            }
            _ => are_floats(&values),
        }
    };
    let words =
        [4, 8].into_iter().flat_map(|bytes| endians.iter().map(move |&endian| Word { bytes, float: true, endian }));
    // The exponents of a few random words can lie together by chance, unless they must also be those of [0,1].
    let is_certain = |word: &Word| {
        let in_unit = |&bits: &u64| (0.0..=1.0).contains(&f64::from_bits(bits));
        head.len() >= 8 * TELLING || (head.len() >= TELLING && word.values(head).iter().all(in_unit))
    };
    words.filter(holds_floats).find(is_certain)
}

/// A single that is widened to a double has only three bits in the double's lower half, which then reads as 0 or a power
/// of two. Arithmetic after that leaves most of them so.
fn nearly_empty_share(singles: &[u64]) -> f64 {
    let is_nearly_empty = |&&bits: &&u64| (f64::from_bits(bits) as f32).to_bits().trailing_zeros() >= 29;
    singles.iter().filter(is_nearly_empty).count() as f64 / singles.len().max(1) as f64
}

/// Measured quantities have like sizes that are neither vast nor tiny. Integers, read as floats, have not.
fn are_floats(values: &[u64]) -> bool {
    const BIAS: u64 = 1023;
    let mut exponents: Vec<u64> = values.iter().filter(|&&bits| bits << 1 != 0).map(|bits| bits << 1 >> 53).collect();
    exponents.sort_unstable();
    let Some(&median) = exponents.get(exponents.len() / 2) else { return false };
    let near = exponents.iter().filter(|exponent| exponent.abs_diff(median) <= 16).count();
    // A counter or a constant has like sizes too.
    let rises = values.windows(2).filter(|pair| pair[0] < pair[1]).count();
    let falls = values.windows(2).filter(|pair| pair[0] > pair[1]).count();
    let wanders = 8 * rises.min(falls) > rises + falls && 64 * (rises + falls) > values.len();
    median.abs_diff(BIAS) <= 56 && 5 * near >= 4 * exponents.len() && wanders
}

/// The one of `words` in which `head` holds random integers that leave a part of each word unused. The first of
/// `words` is the one that is expected.
///
/// Two such words also read as one of twice the size, so the right one is that which leaves the largest share unused.
pub(super) fn narrow_integers(head: &[u8], words: &[Word]) -> Option<Word> {
    let occupancies: Vec<Occupancy> = words.iter().map(|word| Occupancy::of(&word.values(head), word.bits())).collect();
    let used_share = |(&word, occupancy): (&Word, &Occupancy)| {
        let whole = 1u128 << word.bits();
        // The regular low bits of an LCG leave a few values unused in other words, which must not outbid good ones.
        let most = if word != words[0] && occupancies[0].is_even() { whole / 2 } else { whole - 1 };
        let is_narrow = occupancy.plain_span().is_some_and(|(span, _)| span.range().size() <= most);
        (is_narrow && occupancy.is_even()).then(|| (word, (occupancy.size() as f64).log2() / f64::from(word.bits())))
    };
    words.iter().zip(&occupancies).filter_map(used_share).min_by(|a, b| a.1.total_cmp(&b.1)).map(|(word, _)| word)
}

/// The widest of `words` in which `head` keeps within a span that would not hold just any such word.
pub(super) fn widest_within(head: &[u8], span: Span, words: &[Word]) -> Option<Word> {
    let keeps_within = |word: &&Word| {
        let occupancy = Occupancy::of(&word.values(head), word.bits());
        span.range().size() < 1 << word.bits() && span.holds(occupancy.min, occupancy.max)
    };
    // Of two that are as wide, the earlier one is expected.
    words.iter().rev().filter(keeps_within).max_by_key(|word| word.bytes).copied()
}

/// The word of integers that are too uneven to show their span. It is as long as the pattern of their bytes.
///
/// Every eighth byte makes a lane, and lanes that lie a whole word apart are alike.
pub(super) fn by_lanes(head: &[u8], endian: Endian) -> Option<Word> {
    let rows = head.as_chunks::<8>().0;
    let lane = |lane: usize| rows.iter().map(move |row| row[lane]);
    // How often each bit is set, and how often each value comes up.
    let counts_in = |place: usize| {
        let mut counts = [0.0; 8 + 256];
        for byte in lane(place) {
            (0..8).for_each(|bit| counts[bit] += f64::from(byte >> bit & 1));
            counts[8 + usize::from(byte)] += 1.0;
        }
        counts
    };
    let counts: Vec<[f64; 8 + 256]> = (0..8).map(counts_in).collect();
    let is_alike = |(a, b): (&f64, &f64)| (a - b).abs() <= 6.0 * (a + b).min(rows.len() as f64 / 2.0).sqrt();
    let repeats_after =
        |&bytes: &usize| (bytes..8).all(|place| counts[place].iter().zip(&counts[place - bytes]).all(is_alike));
    let word = Word { bytes: [1, 2, 4, 8].into_iter().find(repeats_after)?, float: false, endian };
    // Words that are random in all their bits may be cut anywhere.
    let lacks_values = (0..word.bytes).any(|place| {
        let bytes: Vec<u8> = head.iter().skip(place).step_by(word.bytes).copied().collect();
        let mut is_seen = [false; 256];
        bytes.iter().for_each(|&byte| is_seen[usize::from(byte)] = true);
        let seen = is_seen.iter().filter(|&&is_seen| is_seen).count();
        // The low byte of an LCG runs through a cycle, which leaves values out of every second word.
        let is_cycle = seen > 1 && bytes.iter().zip(bytes.iter().skip(256)).all(|(early, late)| early == late);
        seen <= 192 && !is_cycle
    });
    let is_telling = head.len() >= 1024 * word.bytes && Occupancy::of(&word.values(head), word.bits()).wanders();
    (lacks_values && is_telling).then_some(word)
}

/// The one of `words` in which `head` holds counts of some distribution.
pub(super) fn counts(head: &[u8], words: &[Word]) -> Option<Word> {
    words.iter().copied().find(|word| Occupancy::of(&word.values(head), word.bits()).law().is_some())
}

/// The word in which `head` comes nearest to `distribution`, if it comes near in any.
pub(super) fn nearest(head: &[u8], distribution: Distribution, endian: Endian) -> Option<Word> {
    let integers = [8, 4, 2, 1].into_iter().filter(|_| distribution.is_discrete()).map(|bytes| (bytes, false));
    let words = integers.chain([(8, true), (4, true)]).map(|(bytes, float)| Word { bytes, float, endian });
    let distance = |word: Word| {
        let values: Vec<f64> = word.values(head).into_iter().map(|value| word.as_float(value)).collect();
        (word, misfit(&values, distribution))
    };
    words.map(distance).filter(|found| found.1 < 0.2).min_by(|a, b| a.1.total_cmp(&b.1)).map(|found| found.0)
}
