//! F2-linear rules on 2^k equal macrostates.
//!
//! The macrostates fix each input's top k bits. The output's top k bits are then uniform on a coset of the image of
//! the inputs' other bits, so H is the rank of that map.

use crate::rule::Rule;

/// H in bits, for `bits` up to the rule's width.
pub(super) fn rank(rule: &Rule, bits: u32) -> u32 {
    let free_bits = rule.range.width() - bits;
    let mut taps = vec![0; rule.lags.len()];
    let origin = rule.apply(&taps);
    let mut basis: Vec<u64> = Vec::new();
    for tap in 0..taps.len() {
        for bit in 0..free_bits {
            taps[tap] = 1 << bit;
            let image = (rule.apply(&taps) ^ origin) >> free_bits;
            let reduced = basis.iter().fold(image, |rest, vector| rest.min(rest ^ vector));
            if reduced != 0 {
                basis.push(reduced);
            }
        }
        taps[tap] = 0;
    }
    basis.len() as u32
}
