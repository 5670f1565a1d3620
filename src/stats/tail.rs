//! Tail probabilities as logarithms, so that they neither underflow nor lose their far tails.

use std::f64::consts::{LN_2, LN_10, PI, SQRT_2};

use statrs::function::beta::{beta_reg, ln_beta};
use statrs::function::erf::erfc;
use statrs::function::gamma::{gamma_lr, gamma_ur, ln_gamma};

/// The natural logarithm of a probability.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(crate) struct LogP(f64);

/// Below this a library function is about to underflow, and an expansion of the tail takes over.
const TINY: f64 = 1e-250;

impl LogP {
    pub(crate) fn from_ln(ln: f64) -> Self {
        Self(if ln < 0.0 { ln.max(f64::MIN) } else { 0.0 })
    }

    pub(crate) fn from_log10(log10: f64) -> Self {
        Self::from_ln(log10 * LN_10)
    }

    pub(crate) fn log10(self) -> f64 {
        self.0 / LN_10
    }

    /// Bonferroni's bound for the smallest of `looks` p-values. It holds under any dependence.
    pub(crate) fn corrected(self, looks: f64) -> Self {
        Self::from_ln(self.0 + looks.ln())
    }

    /// P(Z > z) for a standard normal Z.
    pub(crate) fn normal_above(z: f64) -> Self {
        let p = erfc(z / SQRT_2) / 2.0;
        Self::from_ln(if p > TINY { p.ln() } else { -z * z / 2.0 - (z * (2.0 * PI).sqrt()).ln() - 1.0 / (z * z) })
    }

    /// The z at which P(|Z| > z) is this probability.
    pub(crate) fn sigmas(self) -> f64 {
        let halve = |(low, high): (f64, f64), _| match (low + high) / 2.0 {
            middle if Self::normal_above(middle).0 + LN_2 > self.0 => (middle, high),
            middle => (low, middle),
        };
        (0..50).fold((0.0, (-self.0).sqrt() * SQRT_2), halve).0
    }

    /// Student's p for the mean of `count` replicas that are only roughly normal, raised to 1 - 1 / sqrt(count).
    ///
    /// Skewed or flat replicas thicken the far tail. At p = 1e-8 the shortest replicas of the simulations do so by up
    /// to 14 times if there are 32 of them, and 5 times if there are 128. The power allows for 26 and 5.
    pub(crate) fn of_replicas(t: f64, count: f64) -> Self {
        Self::from_ln(Self::student(t, count - 1.0).0 * (1.0 - count.sqrt().recip()))
    }

    /// P(|T| > |t|) for Student's T.
    fn student(t: f64, degrees: f64) -> Self {
        // The incomplete beta function loses accuracy with large arguments, and fewer degrees are conservative.
        let nu = degrees.min(1e4);
        let x = nu / (nu + t * t);
        let p = beta_reg(nu / 2.0, 0.5, x);
        let far = || nu / 2.0 * x.ln() - 0.5 * (1.0 - x).ln() - (nu / 2.0).ln() - ln_beta(nu / 2.0, 0.5);
        Self::from_ln(if p > TINY { p.ln() } else { far() })
    }

    /// P(X > x) for chi-squared X.
    pub(crate) fn chi_squared_above(x: f64, degrees: f64) -> Self {
        Self::gamma_tail(x / 2.0, degrees / 2.0, 1.0)
    }

    /// Twice the nearer tail of chi-squared, for counts that can also be too even.
    pub(crate) fn chi_squared_either_side(x: f64, degrees: f64) -> Self {
        Self::gamma_tail(x.max(1e-9) / 2.0, degrees / 2.0, (x - degrees).signum()).corrected(2.0)
    }

    /// The upper (`side` = 1) or lower (-1) tail of the gamma distribution of shape `a`.
    fn gamma_tail(x: f64, a: f64, side: f64) -> Self {
        if x <= 0.0 {
            return Self(0.0);
        }
        if a > 1e4 {
            // Wilson and Hilferty: the cube root is normal.
            let variance = 1.0 / (9.0 * a);
            return Self::normal_above(side * ((x / a).cbrt() - 1.0 + variance) / variance.sqrt());
        }
        let p = if side > 0.0 { gamma_ur(a, x) } else { gamma_lr(a, x) };
        Self::from_ln(if p > TINY { p.ln() } else { a * x.ln() - x - ln_gamma(a) - (x - a + 1.0).abs().ln() })
    }

    /// P(K >= k) for K successes in `n` trials of probability `p`.
    pub(crate) fn binomial_at_least(k: f64, n: f64, p: f64) -> Self {
        if k <= 0.0 {
            return Self(0.0);
        }
        if n * p * (1.0 - p) > 1e6 {
            // The signed root of the deviance is normal, with a relative error near 1 / sigma even far out.
            return Self::normal_above(deviance(k - 0.5, n, p).sqrt().copysign(k - 0.5 - n * p));
        }
        if k > n * p {
            return Self::from_ln(ln_outer_tail(k, n, p, 1.0));
        }
        Self::from_ln((-ln_outer_tail(k - 1.0, n, p, -1.0).exp()).ln_1p())
    }

    /// Twice the nearer binomial tail.
    pub(crate) fn binomial(k: f64, n: f64, p: f64) -> Self {
        let nearer = if k > n * p {
            Self::binomial_at_least(k, n, p).0
        } else if n * p * (1.0 - p) > 1e6 {
            Self::normal_above(deviance(k + 0.5, n, p).sqrt().copysign(n * p - k - 0.5)).0
        } else {
            ln_outer_tail(k, n, p, -1.0)
        };
        Self::from_ln(nearer + LN_2)
    }

    /// Twice the nearer Poisson tail, as the limit of many rare trials.
    pub(crate) fn poisson(k: f64, mean: f64) -> Self {
        let n = (k + mean + 1.0).ceil() * 1e6;
        Self::binomial(k, n, mean / n)
    }
}

/// 2 (k ln(k / mean) - k + mean), the share of one cell in a likelihood-ratio statistic.
pub(super) fn cell_deviance(k: f64, mean: f64) -> f64 {
    let excess = k - mean;
    if k > 0.0 { 2.0 * (k * (excess / mean).ln_1p() - excess).max(0.0) } else { 2.0 * mean }
}

/// The likelihood-ratio statistic of `k` successes in `n` trials.
pub(super) fn deviance(k: f64, n: f64, p: f64) -> f64 {
    cell_deviance(k, n * p) + cell_deviance(n - k, n - n * p)
}

/// ln of the binomial terms summed from `k` away from the mean, upward (`step` = 1) or downward (-1).
fn ln_outer_tail(k: f64, n: f64, p: f64, step: f64) -> f64 {
    // ln x! less Stirling's formula.
    let stirling = |x: f64| {
        if x > 500.0 { 1.0 / (12.0 * x) } else { ln_gamma(x + 1.0) - x * x.ln() + x - 0.5 * (2.0 * PI * x).ln() }
    };
    let mut first = -deviance(k, n, p) / 2.0;
    if k > 0.0 && k < n {
        first += 0.5 * (n / (2.0 * PI * k * (n - k))).ln() + stirling(n) - stirling(k) - stirling(n - k);
    }
    let (odds, mut j, mut term, mut sum) = (p / (1.0 - p), k, 1.0, 1.0);
    while term > 1e-13 * sum {
        term *= if step > 0.0 { (n - j) / (j + 1.0) * odds } else { j / (n - j + 1.0) / odds };
        sum += term;
        j += step;
    }
    first + f64::ln(sum)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tails_match_forty_digit_arithmetic() {
        let cases = [
            (LogP::normal_above(1.0), -0.799546),
            (LogP::normal_above(6.0), -9.005864),
            (LogP::normal_above(50.0), -544.966336),
            (LogP::student(2.0, 31.0), -1.264983),
            (LogP::student(9.0, 31.0), -9.428556),
            (LogP::student(100.0, 1000.0), -522.273858),
            (LogP::of_replicas(9.0, 32.0), -7.761807),
            (LogP::chi_squared_above(3.0, 3.0), -0.407129),
            (LogP::chi_squared_above(182.0, 62.0), -13.002836),
            (LogP::chi_squared_above(5000.0, 62.0), -1016.216424),
            (LogP::chi_squared_above(67500.0, 65535.0), -7.419689),
            (LogP::chi_squared_either_side(150.0, 255.0), -7.358451),
            (LogP::chi_squared_either_side(1.0, 1000.0), -1284.517090),
            (LogP::binomial(0.0, 10.0, 0.5), -2.709270),
            (LogP::binomial(60.0, 100.0, 0.5), -1.244980),
            (LogP::binomial(3.0, 100000.0, 0.001), -37.913928),
            (LogP::binomial(5000.0, 5000.0, 0.25), -3009.998927),
            (LogP::binomial(100001000.0, 200000000.0, 0.5), -0.051786),
            (LogP::binomial(99950000.0, 200000000.0, 0.5), -11.812975),
            (LogP::binomial(6270000.0, 200000000.0, 0.03125), -15.344611),
            (LogP::poisson(0.0, 128.0), -55.288664),
            (LogP::poisson(30.0, 4.0), -15.738303),
            (LogP::binomial_at_least(45.0, 100.0, 0.5), -0.063299),
        ];
        for (case, (p, log10)) in cases.into_iter().enumerate() {
            assert!((p.log10() - log10).abs() < 2e-3, "case {case}: {} for {log10}", p.log10());
        }
    }
}
