//! Samples that are rows of several values: permutations, and directions in space.

use std::f64::consts::PI;
use std::fmt;
use std::ops::RangeInclusive;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::distribution::Distribution;
use super::rounding::Rounding;
use crate::error::{Error, Fault};

/// What a sampler is declared to give.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Promise {
    Values(Distribution),
    /// Without a width, they are as wide as the rows of their table, or as their values show.
    Rows {
        kind: RowKind,
        width: Option<usize>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum RowKind {
    Permutation,
    Sphere,
}

/// Rows that hold the same items. The tests get each item as its rank among them, from 0, and any other value as NaN.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Permutations {
    pub(crate) width: usize,
    /// The least item, if the items are consecutive integers.
    pub(crate) least: Option<i64>,
}

/// Rows that are points on a sphere about the origin.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Directions {
    pub(crate) dimensions: usize,
    pub(crate) radius: f64,
    pub(crate) rounding: Rounding,
    /// Of each of the uniform numbers that are made of a row.
    pub(crate) bits: u32,
}

impl RowKind {
    const ALL: [Self; 2] = [Self::Permutation, Self::Sphere];

    fn name(self) -> &'static str {
        if self == Self::Permutation { "permutation" } else { "sphere" }
    }

    pub(crate) fn widths(self) -> RangeInclusive<usize> {
        if self == Self::Permutation { 2..=1 << 16 } else { 2..=16 }
    }

    /// Its widths in words.
    pub(crate) fn limits(self) -> &'static str {
        if self == Self::Permutation { "2 to 65,536 items" } else { "2 to 16 dimensions" }
    }
}

impl Promise {
    pub(crate) fn rows(kind: RowKind, width: usize) -> Result<Self, Fault> {
        let rows = Self::Rows { kind, width: Some(width) };
        let refusal = || Fault::invalid(format!("{rows} cannot be tested; give {}", kind.limits()));
        kind.widths().contains(&width).then_some(rows).ok_or_else(refusal)
    }

    pub(crate) fn of_values(self) -> Option<Distribution> {
        if let Self::Values(distribution) = self { Some(distribution) } else { None }
    }
}

impl FromStr for Promise {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let (name, width) = text.split_once(':').map_or((text, None), |(name, width)| (name, Some(width.trim())));
        let Some(kind) = RowKind::ALL.into_iter().find(|kind| kind.name() == name.trim()) else {
            return Ok(Self::Values(Distribution::parse(text, &RowKind::ALL.map(RowKind::name))?));
        };
        Ok(match width.map(str::parse) {
            None => Self::Rows { kind, width: None },
            Some(Ok(width)) => Self::rows(kind, width)?,
            Some(Err(_)) => Err(Fault::invalid(format!(
                "found `{text}`; expected {name}, or {name}:N for rows of N values, with {}",
                kind.limits()
            )))?,
        })
    }
}

impl fmt::Display for Promise {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Values(distribution) => distribution.fmt(f),
            Self::Rows { kind, width: None } => f.write_str(kind.name()),
            Self::Rows { kind, width: Some(width) } => write!(f, "{}:{width}", kind.name()),
        }
    }
}

impl Directions {
    /// The step between stored coordinates at their coarsest, as a share of the radius.
    pub(crate) fn step(self) -> f64 {
        // Steps are longer from 1 on, where a coordinate of a unit vector hardly ever lies.
        self.rounding.step(if self.radius == 1.0 { 0.999 } else { self.radius }) / self.radius
    }

    /// Whether a row has the radius, but for its rounding and for arithmetic in single precision.
    #[inline]
    pub(crate) fn fits(self) -> impl Fn(f64) -> bool + Copy {
        let slack = 2e-6 + 2.0 * self.step() * (self.dimensions as f64).sqrt();
        move |length| (length / self.radius - 1.0).abs() <= slack
    }
}

/// P(X <= x) for one coordinate of a uniform direction in these `dimensions`.
///
/// Its density is proportional to (1 - x^2)^m with m = (dimensions - 3) / 2. Integration by parts takes m down by 1.
#[inline]
pub(crate) fn coordinate_below(dimensions: usize, x: f64) -> f64 {
    let x = x.clamp(-1.0, 1.0);
    let rest = 1.0 - x * x;
    // The function, the integral of (1 - x^2)^m over all x, and (1 - x^2)^(m + 1).
    let (mut below, mut integral, mut power) = match dimensions % 2 {
        0 => (0.5 + libm::asin(x) / PI, PI, rest.sqrt()),
        _ => (0.5 + x / 2.0, 2.0, rest),
    };
    for reached in (4 + dimensions % 2..=dimensions).step_by(2) {
        let twice_m = (reached - 3) as f64;
        below += x * power / (twice_m * integral);
        integral *= twice_m / (twice_m + 1.0);
        power *= rest;
    }
    below
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_coordinate_follows_its_beta_distribution() {
        for dimensions in 2..=16 {
            let half = (dimensions - 1) as f64 / 2.0;
            for x in [-0.9, -0.2, 0.0, 0.4, 0.99] {
                let expected = statrs::function::beta::beta_reg(half, half, (1.0 + x) / 2.0);
                assert!((coordinate_below(dimensions, x) - expected).abs() < 1e-12, "{dimensions} at {x}");
            }
        }
    }
}
