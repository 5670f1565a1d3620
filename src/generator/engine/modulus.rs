//! Modular arithmetic that several generators share.

/// The prime 2^31 - 1.
pub(crate) const MERSENNE_31: u64 = (1 << 31) - 1;

/// `x` mod 2^31 - 1 without a division, for `x` up to twice the product of two residues.
#[inline(always)]
pub(crate) fn mod_mersenne(x: u64) -> u32 {
    let fold = |x: u64| (x & MERSENNE_31) + (x >> 31);
    let nearly = fold(fold(x)) as u32;
    nearly.min(nearly.wrapping_sub(MERSENNE_31 as u32))
}

pub(crate) fn gcd(mut a: u128, mut b: u128) -> u128 {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a
}
