//! The macrostates: intervals of [0, 1) that a simulation tells apart.

use std::fmt;

use super::problem::{BadCuts, Problem};
use crate::error::{Error, Result};

const MAX_MACROSTATES: usize = 4096;

/// A division of [0, 1) into intervals, the macrostates.
#[derive(Clone, Debug, PartialEq)]
pub struct Partition {
    /// Rising from 0 to 1.
    edges: Vec<f64>,
}

impl Partition {
    /// `m` intervals of equal length, from 2 to 4096.
    ///
    /// ```
    /// # use prng_bench::Partition;
    /// let halves = Partition::equal(2)?;
    /// assert!(Partition::equal(1).is_err());
    /// # Ok::<(), prng_bench::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If `m` lies outside these limits.
    pub fn equal(m: usize) -> Result<Self, Error> {
        Ok(Self::of_equal(m)?)
    }

    pub(crate) fn of_equal(m: usize) -> Result<Self> {
        if !(2..=MAX_MACROSTATES).contains(&m) {
            return Err(Problem::Macrostates { found: m, most: MAX_MACROSTATES }.into());
        }
        Ok(Self { edges: equal_edges(m).collect() })
    }

    /// The intervals between `cuts`, which rise and lie strictly between 0 and 1.
    ///
    /// ```
    /// # use prng_bench::Partition;
    /// let at_the_bond_probability = Partition::cuts(&[0.586])?;
    /// assert!(Partition::cuts(&[0.7, 0.3]).is_err());
    /// # Ok::<(), prng_bench::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If there are no cuts or too many, or they do not rise from above 0 to below 1.
    pub fn cuts(cuts: &[f64]) -> Result<Self, Error> {
        Ok(Self::between(cuts)?)
    }

    pub(crate) fn between(cuts: &[f64]) -> Result<Self> {
        let refuse = |cuts: BadCuts| Err(Problem::Cuts(cuts).into());
        if !(1..MAX_MACROSTATES).contains(&cuts.len()) {
            return refuse(BadCuts::Count { found: cuts.len(), most: MAX_MACROSTATES - 1 });
        }
        if let Some(&cut) = cuts.iter().find(|&&cut| !(cut > 0.0 && cut < 1.0)) {
            return refuse(BadCuts::Outside(cut));
        }
        if let Some(pair) = cuts.windows(2).find(|pair| pair[0] >= pair[1]) {
            return refuse(BadCuts::Unordered { earlier: pair[0], later: pair[1] });
        }
        Ok(Self { edges: [&[0.0], cuts, &[1.0]].concat() })
    }

    /// The macrostates that the top `bits` bits name.
    pub(crate) fn dyadic(bits: u32) -> Self {
        Self { edges: equal_edges(1 << bits).collect() }
    }

    /// Below `at` and not below it, for `at` inside (0, 1).
    pub(crate) fn split(at: f64) -> Self {
        Self { edges: vec![0.0, at, 1.0] }
    }

    /// The entropy, in bits, of the macrostate of a uniform number.
    pub fn h_max(&self) -> f64 {
        if self.is_equal() { (self.macrostates() as f64).log2() } else { shannon(&self.shares()) }
    }

    pub(crate) fn macrostates(&self) -> usize {
        self.edges.len() - 1
    }

    pub(super) fn edges(&self) -> &[f64] {
        &self.edges
    }

    /// The length of each macrostate.
    pub(super) fn shares(&self) -> Vec<f64> {
        self.edges.windows(2).map(|pair| pair[1] - pair[0]).collect()
    }

    pub(super) fn is_equal(&self) -> bool {
        self.edges.iter().copied().eq(equal_edges(self.macrostates()))
    }

    /// `k`, if these are 2^k equal macrostates.
    pub(super) fn dyadic_bits(&self) -> Option<u32> {
        (self.is_equal() && self.macrostates().is_power_of_two()).then(|| self.macrostates().ilog2())
    }
}

fn equal_edges(m: usize) -> impl Iterator<Item = f64> {
    (0..=m).map(move |j| j as f64 / m as f64)
}

/// -sum p log2 p.
pub(super) fn shannon(law: &[f64]) -> f64 {
    law.iter().filter(|&&p| p > 0.0).map(|p| -p * p.log2()).sum()
}

impl fmt::Display for Partition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let cuts = &self.edges[1..self.macrostates()];
        if self.is_equal() {
            write!(f, "{} equal", self.macrostates())
        } else if cuts.len() > 3 {
            write!(f, "{} unequal", self.macrostates())
        } else {
            let cuts: Vec<String> = cuts.iter().map(|&cut| short_decimal(cut)).collect();
            write!(f, "cut at {}", cuts.join(", "))
        }
    }
}

/// Four decimals, or as many more as tell the cut from 0 and 1.
fn short_decimal(cut: f64) -> String {
    if cut < 1e-15 {
        return format!("{cut:.1e}");
    }
    let decimals = (1.0 - cut.min(1.0 - cut).log10().floor()).clamp(4.0, 17.0) as usize;
    format!("{cut:.decimals$}").trim_end_matches('0').to_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_partition_names_itself_briefly() {
        assert_eq!(Partition::dyadic(4).to_string(), "16 equal");
        assert_eq!(Partition::split(2.0 - 2f64.sqrt()).to_string(), "cut at 0.5858");
        assert_eq!(Partition::split(1.0 - 0.5f64.powi(16)).to_string(), "cut at 0.999985");
        assert_eq!(Partition::cuts(&[0.2, 0.5]).unwrap().to_string(), "cut at 0.2, 0.5");
        assert_eq!(Partition::cuts(&[0.25, 0.5, 0.75]), Partition::equal(4));
    }

    #[test]
    fn bad_partitions_are_refused_with_the_setting() {
        for cuts in [&[][..], &[0.0], &[1.0], &[f64::NAN], &[0.5, 0.5], &[0.6, 0.2]] {
            assert!(Partition::cuts(cuts).unwrap_err().to_string().contains("`cuts="));
        }
        for m in [0, 1, usize::MAX] {
            assert!(Partition::equal(m).unwrap_err().to_string().contains("`macrostates="));
        }
    }
}
