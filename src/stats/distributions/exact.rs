//! The distribution function of each law, accurate in both its tails.

use std::f64::consts::{PI, SQRT_2, TAU};

use statrs::function::beta::beta_reg;
use statrs::function::gamma::{gamma_lr, gamma_ur};

use super::discrete::Discrete;
use super::distribution::{Distribution, Family};
use super::table::{Shape, chance};

/// The terms of counts are summed up to this variance. Beyond it, an expansion about the normal law is as accurate.
const MOST_SUMMED_VARIANCE: f64 = 1e7;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    Lower,
    Upper,
}

impl Side {
    pub(crate) const BOTH: [Self; 2] = [Self::Lower, Self::Upper];

    /// The direction that leads out along this tail.
    pub(crate) fn sign(self) -> f64 {
        if self == Self::Lower { -1.0 } else { 1.0 }
    }
}

#[derive(Debug)]
pub(crate) struct Cdf {
    distribution: Distribution,
    /// For counts that have few enough values.
    discrete: Option<Discrete>,
}

/// P(Z > z) for a standard normal Z.
fn normal_above(z: f64) -> f64 {
    libm::erfc(z / SQRT_2) / 2.0
}

fn normal_density(z: f64) -> f64 {
    (-z * z / 2.0).exp() / TAU.sqrt()
}

impl Cdf {
    pub(crate) fn new(distribution: Distribution) -> Self {
        let is_narrow = distribution.bulk().width.powi(2) <= MOST_SUMMED_VARIANCE * (1.0 + 1e-12);
        let discrete = match (distribution.family(), distribution.listed()) {
            (Family::Poisson { mean }, _) if is_narrow => Some(Discrete::new(mean.floor(), |k| mean / (k + 1.0))),
            (Family::Binomial { trials, p }, _) if is_narrow => {
                let mode = ((trials + 1.0) * p).floor().min(trials);
                Some(Discrete::new(mode, |k| (trials - k) / (k + 1.0) * p / (1.0 - p)))
            }
            (Family::Geometric { p, first }, _) if p >= 1e-3 => {
                Some(Discrete::of_weights(first, Discrete::new(0.0, |_| 1.0 - p).terms))
            }
            (_, (_, [])) => None,
            (_, (first, weights)) => Some(Discrete::of_weights(first, weights.to_vec())),
        };
        Self { distribution, discrete }
    }

    /// P(X <= x).
    #[inline]
    pub(crate) fn below(&self, x: f64) -> f64 {
        self.tail(Side::Lower, x)
    }

    /// P(X <= x) on the lower side, and P(X > x) on the upper.
    #[inline]
    pub(crate) fn tail(&self, side: Side, x: f64) -> f64 {
        let is_lower = side == Side::Lower;
        if let Some(discrete) = &self.discrete {
            return if is_lower { discrete.below(x) } else { discrete.above(x) };
        }
        match self.distribution.family() {
            Family::Poisson { .. } | Family::Binomial { .. } | Family::Categorical { .. } => {
                self.distribution.shape().map_or(0.0, |shape| wide_count_tail(side, shape, x))
            }
            Family::Geometric { p, first } => decayed(side, -(x.floor() - first + 1.0).max(0.0) * (-p).ln_1p()),
            Family::Tabulated(table) => chance(-side.sign() * table.log_odds(x)),
            Family::StudentT { nu, location, scale } => t_above(nu, side.sign() * (x - location) / scale),
            Family::Cauchy { location, scale } => libm::atan2(scale, side.sign() * (x - location)) / PI,
            Family::Normal { mean, sd } => normal_above(side.sign() * (x - mean) / sd),
            Family::Uniform { low, high } => (if is_lower { x - low } else { high - x } / (high - low)).clamp(0.0, 1.0),
            _ if x <= 0.0 => f64::from(!is_lower),
            Family::Exponential { rate } => decayed(side, rate * x),
            Family::Weibull { shape, scale } => decayed(side, (x / scale).powf(shape)),
            Family::Beta { a, b } => beta_tail(side, [a, b], [x, 1.0 - x]),
            Family::ChiSquared { degrees } => gamma_tail(side, degrees / 2.0, x / 2.0),
            Family::Lognormal { mu, sigma } => normal_above(side.sign() * (x.ln() - mu) / sigma),
            Family::Gamma { shape, scale } => gamma_tail(side, shape, x / scale),
        }
    }

    /// The density inside the support, for the families whose tables are made from it.
    pub(crate) fn density(&self, x: f64) -> Option<f64> {
        Some(match self.distribution.family() {
            Family::Normal { mean, sd } => normal_density((x - mean) / sd) / sd,
            Family::Uniform { low, high } => (high - low).recip(),
            Family::Exponential { rate } => rate * (-rate * x).exp(),
            Family::Lognormal { mu, sigma } => normal_density((x.ln() - mu) / sigma) / (sigma * x),
            Family::Gamma { shape, scale } => (shape * (x / scale).ln() - x / scale - libm::lgamma(shape)).exp() / x,
            _ => return None,
        })
    }

    /// The value beyond which the law has as much as a normal one has beyond `sigmas`, which may be negative.
    pub(crate) fn at_sigmas(&self, sigmas: f64) -> f64 {
        match self.distribution.family() {
            Family::Normal { mean, sd } => mean + sd * sigmas,
            Family::Lognormal { mu, sigma } => (mu + sigma * sigmas).exp(),
            _ => self.quantile(if sigmas < 0.0 { Side::Lower } else { Side::Upper }, normal_above(sigmas.abs())),
        }
    }

    /// The least value whose lower tail has reached `probability`, or whose upper tail has fallen to it.
    pub(crate) fn quantile(&self, side: Side, probability: f64) -> f64 {
        // Halving runs over the floats in their order, so that it ends after 64 steps at any scale.
        let flip = |bits: i64| bits ^ ((bits >> 63) as u64 >> 1) as i64;
        let float = |rank: i64| f64::from_bits(flip(rank) as u64);
        let (least, greatest) = self.distribution.support();
        let mut low = flip(least.max(-1e200).to_bits() as i64);
        let mut high = flip(greatest.min(1e200).to_bits() as i64);
        while low < high {
            let middle = (low >> 1) + (high >> 1) + (low & high & 1);
            match side.sign() * (probability - self.tail(side, float(middle))) >= 0.0 {
                true => high = middle,
                false => low = middle + 1,
            }
        }
        if self.distribution.is_discrete() { float(low).round() } else { float(low) }
    }

    /// Values and weights whose sums give the means of functions of X, once X is held within `sigmas` either way.
    pub(crate) fn nodes(&self, sigmas: f64) -> Vec<(f64, f64)> {
        let listed = match (&self.discrete, self.distribution.family()) {
            (Some(Discrete { first, terms, .. }), _) => {
                terms.iter().zip(0..).map(|(&term, k)| (first + f64::from(k), term)).collect()
            }
            (None, Family::Tabulated(table)) => table.cells(),
            _ => Vec::new(),
        };
        if !listed.is_empty() {
            let [least, greatest] = [-sigmas, sigmas].map(|end| self.at_sigmas(end));
            let weighty = listed.into_iter().filter(|&(_, weight)| weight > 1e-25);
            return weighty.map(|(x, weight)| (x.clamp(least, greatest), weight)).collect();
        }
        // The trapezoid rule converges exponentially under a normal weight.
        const HALF: i32 = 128;
        let step = sigmas / f64::from(HALF);
        let node = |index: i32| {
            let z = step * f64::from(index);
            let weight = step * normal_density(z);
            (self.at_sigmas(z), if index.abs() == HALF { weight / 2.0 + normal_above(sigmas) } else { weight })
        };
        (-HALF..=HALF).map(node).collect()
    }
}

/// The tails where the upper one is exp(-exponent).
#[inline]
fn decayed(side: Side, exponent: f64) -> f64 {
    if side == Side::Lower { -(-exponent).exp_m1() } else { (-exponent).exp() }
}

/// The expansion of Cornish and Fisher, with Sheppard's correction. Its error is of the order of 1 / sd^3.
fn wide_count_tail(side: Side, Shape { mean, variance, skewness, kurtosis }: Shape, x: f64) -> f64 {
    let z = ((x.floor() - mean + 0.5) / (variance - 1.0 / 12.0).sqrt()).clamp(-40.0, 40.0);
    let second_order = skewness * skewness * (4.0 * z * z - 7.0) / 36.0 - (kurtosis - 3.0) * (z * z - 3.0) / 24.0;
    normal_above(side.sign() * (z - skewness * (z * z - 1.0) / 6.0 + z * second_order))
}

/// `x` and `rest` add up to 1. Both are given, since either may be too small to be had from the other.
fn beta_tail(side: Side, [a, b]: [f64; 2], [x, rest]: [f64; 2]) -> f64 {
    let near_tail = |a: f64, b: f64, x: f64| match x {
        ..=0.0 => 0.0,
        // As for the gamma function, two terms of the series serve where statrs takes x for 0.
        ..1e-11 => {
            let log_beta = libm::lgamma(a) + libm::lgamma(b) - libm::lgamma(a + b);
            (a * x.ln() - log_beta).exp() * (1.0 / a + (1.0 - b) * x / (a + 1.0))
        }
        ..1.0 => beta_reg(a, b, x),
        _ => 1.0,
    };
    let (near, tail) = match x < (a + 1.0) / (a + b + 2.0) {
        true => (Side::Lower, near_tail(a, b, x)),
        false => (Side::Upper, near_tail(b, a, rest)),
    };
    if near == side { tail } else { 1.0 - tail }
}

/// P(T > t) for Student's T.
fn t_above(nu: f64, t: f64) -> f64 {
    let square = (t * t).min(1e300);
    let beyond = beta_tail(Side::Lower, [nu / 2.0, 0.5], [nu / (nu + square), square / (nu + square)]) / 2.0;
    if t > 0.0 { beyond } else { 1.0 - beyond }
}

fn gamma_tail(side: Side, shape: f64, x: f64) -> f64 {
    let lower = match x {
        // statrs takes a tiny x for 0, where a small shape has much of its weight. Two terms of the series suffice.
        ..1e-8 => (shape * x.ln() - libm::lgamma(shape + 1.0)).exp() * (1.0 - shape * x / (shape + 1.0)),
        1e6.. => 1.0,
        _ if side == Side::Upper => return gamma_ur(shape, x),
        _ => gamma_lr(shape, x),
    };
    if side == Side::Lower { lower } else { 1.0 - lower }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn cdf(text: &str) -> Cdf {
        Cdf::new(text.parse().unwrap())
    }

    /// From SciPy.
    #[test]
    fn both_tails_match_reference_values() {
        for (text, side, x, expected) in [
            ("normal:1:2", Side::Upper, 15.0, 1.27981254389e-12),
            ("exponential:3", Side::Lower, 1e-12, 3.00000000000e-12),
            ("gamma:0.1", Side::Lower, 1e-30, 1.05113700611e-03),
            ("gamma:2.5:2", Side::Upper, 80.0, 8.39182511483e-16),
            ("gamma:10000", Side::Lower, 9990.0, 4.61482425709e-01),
            ("lognormal:1:0.5", Side::Lower, 0.2, 9.00061983640e-08),
            ("poisson:3.5", Side::Upper, 25.0, 1.20248242138e-14),
            ("poisson:1e6", Side::Lower, 999000.0, 1.58776299812e-01),
            ("binomial:20:0.3", Side::Lower, 0.0, 7.97922662976e-04),
            ("binomial:1e7:0.5", Side::Lower, 5000100.0, 5.25340417518e-01),
            ("t:0.5", Side::Upper, 1e12, 3.20700975414e-07),
            ("t:5:1:2", Side::Lower, -300.0, 1.22853052946e-10),
            ("t:1000", Side::Upper, 0.001, 4.99601157509e-01),
            ("t:1000", Side::Upper, 1.7, 4.47209434796e-02),
            ("t:1000", Side::Upper, 7.0, 2.34375128339e-12),
            ("beta:0.05:2", Side::Lower, 1e-40, 1.05000000000e-02),
            ("beta:1000:1000", Side::Lower, 0.4999, 4.96432245293e-01),
            ("beta:1000:0.5", Side::Upper, 0.999, 8.42752725733e-01),
            ("beta:2:3", Side::Upper, 0.9999, 3.99970000000e-12),
            ("chi-squared:3", Side::Upper, 60.0, 5.87823072791e-13),
            ("cauchy:1:2", Side::Lower, -1e13, 6.36619772368e-14),
            ("weibull:1.5:2", Side::Upper, 18.0, 1.87952881654e-12),
            ("geometric:1e-9", Side::Upper, 2e10, 2.06115360183e-09),
            ("geometric:0.3", Side::Lower, 2.0, 5.10000000000e-01),
            ("poisson:1.1e7", Side::Lower, 11001000.0, 6.18562581014e-01),
            ("binomial:1e8:0.2", Side::Upper, 20004000.0, 1.58625010766e-01),
        ] {
            let found = cdf(text).tail(side, x);
            assert!((found / expected - 1.0).abs() < 1e-9, "{text} at {x}: {found}");
        }
    }

    #[test]
    fn the_nodes_give_the_moments_of_the_formulas() {
        for text in [
            "normal:3:2",
            "exponential:2",
            "uniform:-1:3",
            "gamma:0.5:3",
            "lognormal:1:0.3",
            "poisson:7",
            "binomial:30:0.8",
            "t:40:1:2",
            "beta:2:5",
            "chi-squared:3",
            "weibull:1.5:2",
            "geometric:0.3:from=0",
            "categorical:1,0,3:from=1",
        ] {
            let shape = text.parse::<Distribution>().unwrap().shape().unwrap();
            let nodes = cdf(text).nodes(8.0);
            let moment = |power| {
                nodes.iter().map(|(x, weight)| weight * ((x - shape.mean) / shape.variance.sqrt()).powi(power)).sum()
            };
            let found: [f64; 5] = [0, 1, 2, 3, 4].map(moment);
            let exact = [1.0, 0.0, 1.0, shape.skewness, shape.kurtosis];
            assert!(found.iter().zip(exact).all(|(found, exact)| (found - exact).abs() < 1e-7), "{text}: {found:?}");
        }
    }
}
