//! Headers and trailers of binary files that no container accounts for.
//!
//! They are mostly zeros and letters. Each byte is weighed by how much likelier it is there than among the file's
//! other bytes, and an edge counts once its weights add up to odds that random bytes never reach.

use super::declared::Endian;
use super::error::Edge;
use super::raw::Word;
use super::raw_layout;

/// Random bytes reach these odds, in bits, by a chance of 2^-48.
const CONVINCING: f64 = 48.0;

/// `head` and `tail` are the first and the last bytes of a stream that would be read as `word`.
pub(super) fn find(head: &[u8], tail: &[u8], word: Word) -> Option<Edge> {
    let header = odd_start(head).or_else(|| before_floats(head, word)).map(Edge::Header);
    header.or_else(|| odd_start(&Vec::from_iter(tail.iter().rev().copied())).map(Edge::Trailer))
}

fn chance_in_header(byte: u8) -> f64 {
    match byte {
        0 => 0.35,
        b' '..=b'~' | b'\n' => 0.6 / 96.0,
        _ => 0.05 / 159.0,
    }
}

/// The length of a start that is unlike the middle of `bytes`. One that goes on past a quarter of them is for the tests.
fn odd_start(bytes: &[u8]) -> Option<usize> {
    let quarter = bytes.len() / 4;
    let middle = &bytes[quarter..3 * quarter];
    let mut counts = [1.0; 256];
    middle.iter().for_each(|&byte| counts[usize::from(byte)] += 1.0);
    let total = (middle.len() + 256) as f64;
    let weights: [f64; 256] = std::array::from_fn(|byte| (chance_in_header(byte as u8) * total / counts[byte]).log2());
    let sums = bytes[..2 * quarter].iter().scan(0.0, |sum, &byte| {
        *sum += weights[usize::from(byte)];
        Some(*sum)
    });
    let (last, odds) = sums.enumerate().max_by(|a, b| a.1.total_cmp(&b.1))?;
    (odds > CONVINCING && last + 8 < quarter).then_some(last + 1)
}

/// A short header puts floats out of step, or reads as a float that is too small to be normal.
fn before_floats(head: &[u8], word: Word) -> Option<usize> {
    if !word.float {
        return (1..8)
            .find(|&skipped| head.len() > 4096 && raw_layout::floats(&head[skipped..], &[Endian::Little]).is_some());
    }
    let least = if word.bytes == 4 { f32::MIN_POSITIVE.into() } else { f64::MIN_POSITIVE };
    let is_integer = |&bits: &u64| bits != 0 && f64::from_bits(bits).abs() < least;
    let values = word.values(head);
    let last = values.iter().rposition(is_integer).filter(|&last| last < 16 && values.len() > 500)?;
    Some((last + 1) * word.bytes)
}
