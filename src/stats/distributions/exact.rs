//! The distribution function of each law, accurate in both its tails.

use std::f64::consts::{SQRT_2, TAU};

use statrs::function::gamma::{gamma_lr, gamma_ur};

use super::discrete::Discrete;
use super::distribution::{Distribution, Family};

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
    /// Empty for a continuous law.
    discrete: Discrete,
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
        let discrete = match distribution.family() {
            Family::Poisson { mean } => Discrete::new(mean.floor(), |k| mean / (k + 1.0)),
            Family::Binomial { trials, p } => {
                let mode = ((trials + 1.0) * p).floor().min(trials);
                Discrete::new(mode, |k| (trials - k) / (k + 1.0) * p / (1.0 - p))
            }
            _ => Discrete::default(),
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
        match self.distribution.family() {
            Family::Poisson { .. } | Family::Binomial { .. } if is_lower => self.discrete.below(x),
            Family::Poisson { .. } | Family::Binomial { .. } => self.discrete.above(x),
            Family::Normal { mean, sd } => normal_above(side.sign() * (x - mean) / sd),
            Family::Uniform { low, high } => (if is_lower { x - low } else { high - x } / (high - low)).clamp(0.0, 1.0),
            _ if x <= 0.0 => f64::from(!is_lower),
            Family::Exponential { rate } if is_lower => -(-rate * x).exp_m1(),
            Family::Exponential { rate } => (-rate * x).exp(),
            Family::Lognormal { mu, sigma } => normal_above(side.sign() * (x.ln() - mu) / sigma),
            Family::Gamma { shape, scale } => gamma_tail(side, shape, x / scale),
        }
    }

    /// The density of a continuous law inside its support.
    pub(crate) fn density(&self, x: f64) -> f64 {
        match self.distribution.family() {
            Family::Normal { mean, sd } => normal_density((x - mean) / sd) / sd,
            Family::Uniform { low, high } => (high - low).recip(),
            Family::Exponential { rate } => rate * (-rate * x).exp(),
            Family::Lognormal { mu, sigma } => normal_density((x.ln() - mu) / sigma) / (sigma * x),
            Family::Gamma { shape, scale } => (shape * (x / scale).ln() - x / scale - libm::lgamma(shape)).exp() / x,
            Family::Poisson { .. } | Family::Binomial { .. } => 0.0,
        }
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
        if self.distribution.is_discrete() {
            let [least, greatest] = [-sigmas, sigmas].map(|end| self.at_sigmas(end));
            let terms = self.discrete.terms.iter().zip(0..).filter(|&(&term, _)| term > 1e-25);
            return terms
                .map(|(&term, k)| ((self.discrete.first + f64::from(k)).clamp(least, greatest), term))
                .collect();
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
        ] {
            let shape = text.parse::<Distribution>().unwrap().shape();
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
