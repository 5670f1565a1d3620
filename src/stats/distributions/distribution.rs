//! A distribution with its parameters: their limits, its support and its moments.

use serde::{Deserialize, Serialize};

use super::kept::{kept_chances, kept_table};
use super::table::{Shape, Table};
use crate::error::{Error, Fault};

/// The distribution that a sampler's values should follow.
///
/// Make one with a constructor, from a distribution function, or by parsing what `--dist` takes.
///
/// ```
/// use prng_bench::{Distribution, Input};
///
/// assert_eq!(Distribution::exponential(0.5)?, "exponential:scale=2".parse()?);
/// let waits = Input::default().distribution(Distribution::weibull(1.5, 2.0)?);
/// # Ok::<(), prng_bench::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "Stored", into = "Stored")]
pub struct Distribution(Family);

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Family {
    Normal { mean: f64, sd: f64 },
    Exponential { rate: f64 },
    Uniform { low: f64, high: f64 },
    Gamma { shape: f64, scale: f64 },
    Lognormal { mu: f64, sigma: f64 },
    Poisson { mean: f64 },
    Binomial { trials: f64, p: f64 },
    StudentT { nu: f64, location: f64, scale: f64 },
    Beta { a: f64, b: f64 },
    ChiSquared { degrees: f64 },
    Cauchy { location: f64, scale: f64 },
    Weibull { shape: f64, scale: f64 },
    // `first` is the least value: 1 if the trials are counted, and 0 if the failures are.
    Geometric { p: f64, first: f64 },
    Categorical { weights: &'static [f64], first: f64 },
    Tabulated(&'static Table),
}

/// Where the values lie: the mean and the standard deviation, or their likes where the tails are too heavy for those.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bulk {
    pub(crate) centre: f64,
    pub(crate) width: f64,
}

#[derive(Debug, thiserror::Error)]
#[error("{found} cannot be tested; give {limits}")]
pub(super) struct BeyondLimits {
    found: Distribution,
    limits: &'static str,
}

impl From<BeyondLimits> for Fault {
    fn from(beyond: BeyondLimits) -> Self {
        Self::invalid(beyond.to_string())
    }
}

/// Counts must fit a signed word, as NumPy's do.
const LARGEST_COUNT: f64 = i64::MAX as f64;
const MOST_CATEGORIES: usize = 1 << 16;

impl Distribution {
    pub(crate) const NORMAL: Self = Self(Family::Normal { mean: 0.0, sd: 1.0 });
    pub(crate) const UNIT: Self = Self(Family::Uniform { low: 0.0, high: 1.0 });

    pub(super) fn new(family: Family) -> Result<Self, BeyondLimits> {
        let (is_valid, limits) = family.limits();
        if is_valid { Ok(Self(family)) } else { Err(BeyondLimits { found: Self(family), limits }) }
    }

    pub(super) fn of_table(table: Table) -> Self {
        Self(Family::Tabulated(kept_table(table)))
    }

    pub(crate) fn family(self) -> Family {
        self.0
    }

    pub(crate) fn is_discrete(self) -> bool {
        match self.0 {
            Family::Poisson { .. } | Family::Binomial { .. } => true,
            Family::Geometric { .. } | Family::Categorical { .. } => true,
            Family::Tabulated(table) => table.is_discrete,
            _ => false,
        }
    }

    pub(crate) fn is_normal(self) -> bool {
        matches!(self.0, Family::Normal { .. })
    }

    /// The least and the greatest value, either of which may be infinite.
    pub(crate) fn support(self) -> (f64, f64) {
        match self.0 {
            Family::Normal { .. } | Family::StudentT { .. } | Family::Cauchy { .. } => {
                (f64::NEG_INFINITY, f64::INFINITY)
            }
            Family::Uniform { low, high } => (low, high),
            Family::Beta { .. } => (0.0, 1.0),
            Family::Binomial { trials, .. } => (0.0, trials),
            Family::Geometric { first, .. } => (first, f64::INFINITY),
            Family::Categorical { weights, first } => (first, first + weights.len() as f64 - 1.0),
            Family::Tabulated(table) => table.support(),
            _ => (0.0, f64::INFINITY),
        }
    }

    /// The least of the integers whose weights are listed one by one, and those weights.
    pub(super) fn listed(self) -> (f64, &'static [f64]) {
        match self.0 {
            Family::Categorical { weights, first } => (first, weights),
            Family::Tabulated(table) => (table.first, &table.chances),
            _ => (0.0, &[]),
        }
    }

    /// The same categories or waits, if they may be counted from 1 in the place of 0, or the other way round.
    pub(crate) fn counted_otherwise(self) -> Option<Self> {
        match self.0 {
            Family::Geometric { p, first } => Some(Self(Family::Geometric { p, first: 1.0 - first })),
            Family::Categorical { weights, first: first @ (0.0 | 1.0) } => {
                Some(Self(Family::Categorical { weights, first: 1.0 - first }))
            }
            _ => None,
        }
    }

    pub(crate) fn bulk(self) -> Bulk {
        match (self.shape(), self.0) {
            (Some(shape), _) => Bulk { centre: shape.mean, width: shape.variance.sqrt() },
            (None, Family::Tabulated(table)) => Bulk { centre: table.median, width: table.width },
            (None, Family::StudentT { location, scale, .. } | Family::Cauchy { location, scale }) => {
                Bulk { centre: location, width: scale }
            }
            (None, _) => Bulk { centre: 0.0, width: 1.0 },
        }
    }

    /// `None` if the tails are too heavy for four moments.
    pub(crate) fn shape(self) -> Option<Shape> {
        let shape = |mean, variance, skewness, excess: f64| Shape { mean, variance, skewness, kurtosis: 3.0 + excess };
        let gamma = |k: f64, scale: f64| shape(k * scale, k * scale * scale, 2.0 / k.sqrt(), 6.0 / k);
        Some(match self.0 {
            Family::Normal { mean, sd } => shape(mean, sd * sd, 0.0, 0.0),
            Family::Exponential { rate } => shape(rate.recip(), rate.powi(-2), 2.0, 6.0),
            Family::Uniform { low, high } => shape((low + high) / 2.0, (high - low).powi(2) / 12.0, 0.0, -1.2),
            Family::Gamma { shape: k, scale } => gamma(k, scale),
            Family::ChiSquared { degrees } => gamma(degrees / 2.0, 2.0),
            Family::Lognormal { mu, sigma } => {
                let mean = (mu + sigma * sigma / 2.0).exp();
                let w = (sigma * sigma).exp_m1();
                shape(mean, w * mean * mean, (w + 3.0) * w.sqrt(), w * (16.0 + w * (15.0 + w * (6.0 + w))))
            }
            Family::Poisson { mean } => shape(mean, mean, mean.sqrt().recip(), mean.recip()),
            Family::Binomial { trials, p } => {
                let variance = trials * p * (1.0 - p);
                shape(trials * p, variance, (1.0 - 2.0 * p) / variance.sqrt(), (1.0 - 6.0 * p * (1.0 - p)) / variance)
            }
            Family::StudentT { nu, location, scale } if nu > 4.0 => {
                shape(location, scale * scale * nu / (nu - 2.0), 0.0, 6.0 / (nu - 4.0))
            }
            Family::StudentT { .. } | Family::Cauchy { .. } => return None,
            Family::Beta { a, b } => {
                let sum = a + b;
                let skewness = 2.0 * (b - a) * (sum + 1.0).sqrt() / (sum + 2.0) / (a * b).sqrt();
                let excess = 6.0 * ((a - b).powi(2) * (sum + 1.0) / (a * b * (sum + 2.0)) - 1.0) / (sum + 3.0);
                shape(a / sum, a * b / (sum * sum * (sum + 1.0)), skewness, excess)
            }
            Family::Weibull { shape: k, scale } => {
                let [m1, m2, m3, m4] = [1.0, 2.0, 3.0, 4.0].map(|power| libm::tgamma(1.0 + power / k));
                let variance = m2 - m1 * m1;
                let third = m3 - 3.0 * m1 * m2 + 2.0 * m1.powi(3);
                let fourth = m4 - 4.0 * m1 * m3 + 6.0 * m1 * m1 * m2 - 3.0 * m1.powi(4);
                shape(scale * m1, scale * scale * variance, third / variance.powf(1.5), fourth / variance.powi(2) - 3.0)
            }
            Family::Geometric { p, first } => {
                let q = 1.0 - p;
                shape(first + q / p, q / (p * p), (2.0 - p) / q.sqrt(), 6.0 + p * p / q)
            }
            Family::Categorical { weights, first } => {
                Shape::of_weighted(weights.iter().zip(0..).map(|(&weight, k)| (first + f64::from(k), weight)))
            }
            Family::Tabulated(table) => return table.shape,
        })
    }
}

impl Family {
    pub(super) fn categorical(weights: &[f64], first: f64) -> Self {
        Self::Categorical { weights: kept_chances(weights), first }
    }

    /// Whether the parameters are within their limits, and those in words. The limits keep the distribution function
    /// accurate to 1e-11, and the values apart as doubles.
    fn limits(self) -> (bool, &'static str) {
        let is_size = |size: f64| (1e-100..=1e100).contains(&size);
        let is_resolved = |place: f64, width: f64| is_size(width) && place.abs() <= 1e12 * width;
        match self {
            Self::Normal { mean, sd } => {
                (is_resolved(mean, sd), "an SD from 1e-100 to 1e100, and over 1e-12 of the mean")
            }
            Self::Exponential { rate } => (is_size(rate), "a rate from 1e-100 to 1e100"),
            Self::Uniform { low, high } => (is_resolved(low, high - low), "an A that is clearly below B"),
            Self::Gamma { shape, scale } => {
                ((0.05..=1e4).contains(&shape) && is_size(scale), "a shape from 0.05 to 10000, and a positive scale")
            }
            Self::Lognormal { mu, sigma } => (
                mu.abs() <= 100.0 && (1e-4..=5.0).contains(&sigma),
                "a MU from -100 to 100, and a SIGMA from 1e-4 to 5",
            ),
            Self::Poisson { mean } => {
                (mean >= 1e-6 && mean + 9.0 * mean.sqrt() < LARGEST_COUNT, "a mean from 1e-6 to 9.2e18")
            }
            Self::Binomial { trials, p } => {
                let is_count = trials.fract() == 0.0 && (1.0..=LARGEST_COUNT).contains(&trials);
                let variance = trials * p * (1.0 - p);
                let is_apart = trials * p < 2f64.powi(52) || variance.sqrt() >= 1e-11 * trials * p;
                (
                    is_count && variance >= 1e-6 && is_apart,
                    "1 to 9.2e18 whole trials and a P between 0 and 1, for a variance of 1e-6 or more; \
                     beyond a mean of 4e15, the standard deviation must be over 1e-11 of the mean",
                )
            }
            Self::StudentT { nu, location, scale } => (
                (0.5..=1e3).contains(&nu) && is_resolved(location, scale),
                "a NU from 0.5 to 1000, and a positive scale over 1e-12 of the location",
            ),
            Self::Beta { a, b } => (
                (0.05..=1e3).contains(&a) && (0.5..=1e3).contains(&b),
                "an A from 0.05 and a B from 0.5, both up to 1000; a smaller B crowds the values against 1 more \
                 closely than doubles can tell",
            ),
            Self::ChiSquared { degrees } => ((0.1..=2e4).contains(&degrees), "0.1 to 20000 degrees of freedom"),
            Self::Cauchy { location, scale } => {
                (is_resolved(location, scale), "a positive scale over 1e-12 of the location")
            }
            Self::Weibull { shape, scale } => {
                ((0.2..=100.0).contains(&shape) && is_size(scale), "a shape from 0.2 to 100, and a positive scale")
            }
            Self::Geometric { p, first } => (
                (1e-12..=1.0 - 1e-6).contains(&p) && (first == 0.0 || first == 1.0),
                "a P from 1e-12 to 0.999999, and count from 0 or from 1",
            ),
            Self::Categorical { weights, first } => {
                let total: f64 = weights.iter().sum();
                let adds_up = (total - 1.0).abs() <= 0.02 || weights.iter().all(|weight| weight.fract() == 0.0);
                let varies = weights.iter().all(|weight| (0.0..=1.0 - 1e-6).contains(&(weight / total)));
                let is_counted = weights.len() <= MOST_CATEGORIES && first.fract() == 0.0 && first.abs() <= 1e12;
                (
                    adds_up && varies && total > 0.0 && is_counted,
                    "2 to 65536 chances that add up to 1, or whole weights, and count from a whole number",
                )
            }
            Self::Tabulated(_) => (true, ""),
        }
    }
}

/// In a journal.
#[derive(Serialize, Deserialize)]
#[serde(untagged)]
enum Stored {
    Named(String),
    Tabulated(Table),
}

impl TryFrom<Stored> for Distribution {
    type Error = Error;

    fn try_from(stored: Stored) -> Result<Self, Error> {
        match stored {
            Stored::Named(text) => text.parse(),
            Stored::Tabulated(table) => Ok(Self::of_table(table)),
        }
    }
}

impl From<Distribution> for Stored {
    fn from(distribution: Distribution) -> Self {
        match distribution.0 {
            Family::Tabulated(table) => Self::Tabulated(table.clone()),
            _ => Self::Named(distribution.to_string()),
        }
    }
}
