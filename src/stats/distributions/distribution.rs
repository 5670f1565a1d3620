//! A distribution with its parameters, as the user names it.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::error::{Error, Fault};

/// The law that a sampler's values should follow.
///
/// It is parsed from `normal[:MEAN:SD]`, `exponential[:RATE]`, `uniform:A:B`, `gamma:SHAPE[:SCALE]`,
/// `lognormal[:MU:SIGMA]`, `poisson:MEAN` or `binomial:TRIALS:P`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub(crate) struct Distribution(Family);

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Family {
    Normal { mean: f64, sd: f64 },
    Exponential { rate: f64 },
    Uniform { low: f64, high: f64 },
    Gamma { shape: f64, scale: f64 },
    Lognormal { mu: f64, sigma: f64 },
    Poisson { mean: f64 },
    Binomial { trials: f64, p: f64 },
}

const FORMS: [(&str, &str); 7] = [
    ("normal", "normal or normal:MEAN:SD"),
    ("exponential", "exponential or exponential:RATE"),
    ("uniform", "uniform:A:B"),
    ("gamma", "gamma:SHAPE or gamma:SHAPE:SCALE"),
    ("lognormal", "lognormal or lognormal:MU:SIGMA"),
    ("poisson", "poisson:MEAN"),
    ("binomial", "binomial:TRIALS:P"),
];

/// The first four moments, with a kurtosis of 3 for the normal law.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shape {
    pub(crate) mean: f64,
    pub(crate) variance: f64,
    pub(crate) skewness: f64,
    pub(crate) kurtosis: f64,
}

#[derive(Debug, thiserror::Error)]
pub(super) enum BadDistribution {
    #[error("found `{found}`; expected {form}, with numbers for the capitals")]
    Form { found: String, form: &'static str },
    #[error("{found} cannot be tested; give {limits}")]
    Limits { found: Distribution, limits: &'static str },
}

impl From<BadDistribution> for Fault {
    fn from(bad: BadDistribution) -> Self {
        Self::invalid(bad.to_string())
    }
}

impl Distribution {
    pub(crate) const NORMAL: Self = Self(Family::Normal { mean: 0.0, sd: 1.0 });
    pub(crate) const UNIT: Self = Self(Family::Uniform { low: 0.0, high: 1.0 });

    /// The limits keep the distribution function accurate to 1e-11, and its tables small.
    pub(super) fn new(family: Family) -> Result<Self, BadDistribution> {
        let is_size = |size: f64| (1e-100..=1e100).contains(&size);
        let is_resolved = |place: f64, width: f64| is_size(width) && place.abs() <= 1e12 * width;
        let (is_valid, limits) = match family {
            Family::Normal { mean, sd } => {
                (is_resolved(mean, sd), "an SD from 1e-100 to 1e100, and over 1e-12 of the mean")
            }
            Family::Exponential { rate } => (is_size(rate), "a rate from 1e-100 to 1e100"),
            Family::Uniform { low, high } => (is_resolved(low, high - low), "an A that is clearly below B"),
            Family::Gamma { shape, scale } => {
                ((0.05..=1e4).contains(&shape) && is_size(scale), "a shape from 0.05 to 10000, and a positive scale")
            }
            Family::Lognormal { mu, sigma } => (
                mu.abs() <= 100.0 && (1e-4..=5.0).contains(&sigma),
                "a MU from -100 to 100, and a SIGMA from 1e-4 to 5",
            ),
            Family::Poisson { mean } => ((1e-6..=1e7).contains(&mean), "a mean from 1e-6 to 1e7"),
            Family::Binomial { trials, p } => {
                let is_count = trials.fract() == 0.0 && (1.0..=1e12).contains(&trials);
                let is_valid = is_count && (1e-6..=1e7).contains(&(trials * p * (1.0 - p)));
                (is_valid, "1 to 1e12 whole trials and a P between 0 and 1, for a variance from 1e-6 to 1e7")
            }
        };
        if is_valid { Ok(Self(family)) } else { Err(BadDistribution::Limits { found: Self(family), limits }) }
    }

    pub(crate) fn family(self) -> Family {
        self.0
    }

    pub(crate) fn is_discrete(self) -> bool {
        matches!(self.0, Family::Poisson { .. } | Family::Binomial { .. })
    }

    pub(crate) fn is_normal(self) -> bool {
        matches!(self.0, Family::Normal { .. })
    }

    /// The least and the greatest value, either of which may be infinite.
    pub(crate) fn support(self) -> (f64, f64) {
        match self.0 {
            Family::Normal { .. } => (f64::NEG_INFINITY, f64::INFINITY),
            Family::Uniform { low, high } => (low, high),
            Family::Binomial { trials, .. } => (0.0, trials),
            _ => (0.0, f64::INFINITY),
        }
    }

    pub(crate) fn shape(self) -> Shape {
        let shape = |mean, variance, skewness, excess: f64| Shape { mean, variance, skewness, kurtosis: 3.0 + excess };
        match self.0 {
            Family::Normal { mean, sd } => shape(mean, sd * sd, 0.0, 0.0),
            Family::Exponential { rate } => shape(rate.recip(), rate.powi(-2), 2.0, 6.0),
            Family::Uniform { low, high } => shape((low + high) / 2.0, (high - low).powi(2) / 12.0, 0.0, -1.2),
            Family::Gamma { shape: k, scale } => shape(k * scale, k * scale * scale, 2.0 / k.sqrt(), 6.0 / k),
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
        }
    }
}

impl FromStr for Distribution {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Ok(Self::parse(text)?)
    }
}

impl Distribution {
    fn parse(text: &str) -> Result<Self, Fault> {
        let mut parts = text.split(':').map(str::trim);
        let name = parts.next().unwrap_or_default();
        let Some(&(_, form)) = FORMS.iter().find(|form| form.0 == name) else {
            return Err(Fault::unknown("distribution", name, FORMS.map(|form| form.0)));
        };
        let misspelled = || BadDistribution::Form { found: text.into(), form };
        let numbers: Vec<f64> = parts.map(str::parse).collect::<Result<_, _>>().map_err(|_| misspelled())?;
        let family = match (name, &numbers[..]) {
            ("normal", []) => Family::Normal { mean: 0.0, sd: 1.0 },
            ("normal", &[mean, sd]) => Family::Normal { mean, sd },
            ("exponential", []) => Family::Exponential { rate: 1.0 },
            ("exponential", &[rate]) => Family::Exponential { rate },
            ("uniform", &[low, high]) => Family::Uniform { low, high },
            ("gamma", &[shape]) => Family::Gamma { shape, scale: 1.0 },
            ("gamma", &[shape, scale]) => Family::Gamma { shape, scale },
            ("lognormal", []) => Family::Lognormal { mu: 0.0, sigma: 1.0 },
            ("lognormal", &[mu, sigma]) => Family::Lognormal { mu, sigma },
            ("poisson", &[mean]) => Family::Poisson { mean },
            ("binomial", &[trials, p]) => Family::Binomial { trials, p },
            _ => return Err(misspelled().into()),
        };
        Ok(Self::new(family)?)
    }
}

impl fmt::Display for Distribution {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (name, parameters): (&str, &[f64]) = match self.0 {
            Family::Normal { mean: 0.0, sd: 1.0 } => ("normal", &[]),
            Family::Normal { mean, sd } => ("normal", &[mean, sd]),
            Family::Exponential { rate: 1.0 } => ("exponential", &[]),
            Family::Exponential { rate } => ("exponential", &[rate]),
            Family::Uniform { low, high } => ("uniform", &[low, high]),
            Family::Gamma { shape, scale: 1.0 } => ("gamma", &[shape]),
            Family::Gamma { shape, scale } => ("gamma", &[shape, scale]),
            Family::Lognormal { mu: 0.0, sigma: 1.0 } => ("lognormal", &[]),
            Family::Lognormal { mu, sigma } => ("lognormal", &[mu, sigma]),
            Family::Poisson { mean } => ("poisson", &[mean]),
            Family::Binomial { trials, p } => ("binomial", &[trials, p]),
        };
        f.write_str(name)?;
        // The debug form turns to an exponent where the plain one would have a hundred zeros.
        parameters.iter().try_for_each(|parameter| write!(f, ":{}", format!("{parameter:?}").trim_end_matches(".0")))
    }
}

impl TryFrom<String> for Distribution {
    type Error = Error;

    fn try_from(text: String) -> Result<Self, Error> {
        text.parse()
    }
}

impl From<Distribution> for String {
    fn from(distribution: Distribution) -> Self {
        distribution.to_string()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_is_read_back_and_a_bad_one_gets_its_cure() {
        for text in ["normal", "normal:-3:1e-9", "exponential:2.5", "uniform:-1:1", "gamma:0.5:2", "binomial:20:0.3"] {
            assert_eq!(text.parse::<Distribution>().unwrap().to_string(), text);
        }
        for (text, cure) in [
            ("normel", "did you mean `normal`"),
            ("normal:1", "normal:MEAN:SD"),
            ("normal:0:-1", "an SD from"),
            ("normal:nan:1", "an SD from"),
            ("uniform:1:1", "below B"),
            ("uniform:0:inf", "below B"),
            ("poisson", "poisson:MEAN"),
            ("binomial:2.5:0.5", "whole trials"),
            ("binomial:10:1.5", "between 0 and 1"),
        ] {
            assert!(text.parse::<Distribution>().unwrap_err().to_string().contains(cure), "{text}");
        }
    }
}
