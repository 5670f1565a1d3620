//! Exactly known values of physical models.

mod kaufman;

pub(crate) use kaufman::{Thermal, square_ising};

/// T_c = 2 / ln(1 + sqrt 2) of the square Ising model (Onsager).
pub(crate) const SQUARE_CRITICAL_TEMPERATURE: f64 = 2.269_185_314_213_022;

/// T_c of the cubic Ising model. It is an estimate, and no expected value rests on it.
pub(crate) const CUBIC_CRITICAL_TEMPERATURE: f64 = 1.0 / 0.221_654_626;

/// Pairs (n, c_n): the self-avoiding walks of n steps on the cubic lattice (OEIS A001412).
pub(crate) const SELF_AVOIDING_WALKS: [(usize, u128); 4] = [
    (10, 8_809_878),
    (20, 49_917_327_838_734),
    (30, 270_569_905_525_454_674_614),
    (36, 2_941_370_856_334_701_726_560_670),
];
