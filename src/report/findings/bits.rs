//! The words with which findings name bits and lags.

use crate::battery::finding::{Bits, Contrast, Slicing};

/// The number or piece that came `lag` before the n-th.
pub(super) fn earlier(lag: u64) -> String {
    if lag == 0 { "x[n]".into() } else { format!("x[n-{lag}]") }
}

pub(super) fn bit_range(Bits { lowest, count }: Bits) -> String {
    if count == 1 { format!("bit {lowest}") } else { format!("bits {lowest} to {}", lowest + count - 1) }
}

pub(super) fn contrast_name(contrast: Contrast) -> &'static str {
    if contrast == Contrast::Xor { "XOR" } else { "difference" }
}

/// The end of a sentence, which says what its x are unless they are the numbers themselves.
pub(super) fn what_x_are(slicing: Slicing) -> String {
    let whole = match slicing.contrast {
        None if slicing.piece.is_none() => return String::new(),
        None => "the numbers".into(),
        Some(contrast) => format!("the {}s of numbers 65,536 apart", contrast_name(contrast)),
    };
    match slicing.piece {
        None => format!(", where x are {whole}"),
        Some(piece) => format!(", where x are the {piece}-bit pieces of {whole}, lowest first"),
    }
}

/// Bits of nearby numbers, each as a lag and a place, in order of lag.
pub(super) fn bits_at_lags(bits: &[(u64, u64)]) -> String {
    let numbers: Vec<&[(u64, u64)]> = bits.chunk_by(|a, b| a.0 == b.0).collect();
    let places = |number: &[(u64, u64)]| number.iter().map(|bit| bit.1.to_string()).collect::<Vec<_>>().join(", ");
    let phrase = |alike: &[&[(u64, u64)]]| {
        let lags: Vec<String> = alike.iter().map(|number| earlier(number[0].0)).collect();
        format!("{} {} of {}", if alike[0].len() == 1 { "bit" } else { "bits" }, places(alike[0]), lags.join(", "))
    };
    numbers.chunk_by(|a, b| places(a) == places(b)).map(phrase).collect::<Vec<_>>().join(" and ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bits_and_lags_read_as_a_phrase() {
        assert_eq!(bits_at_lags(&[(0, 1), (0, 4), (7, 2), (9, 2)]), "bits 1, 4 of x[n] and bit 2 of x[n-7], x[n-9]");
    }
}
