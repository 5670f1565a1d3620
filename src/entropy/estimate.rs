//! The deficit, estimated from counts of output macrostates.
//!
//! For one tuple of inputs with output law Q, H_max - H(Q) = KL(Q || P) - sum (Q_j - P_j) log(1 / P_j). Over all
//! tuples the second term, the *tilt*, is 0 when the output is uniform, but its noise is of first order and would
//! drown the first. It is counted only when it stands clear of that noise.

use std::f64::consts::LN_2;

use statrs::function::gamma::digamma;

/// How many standard errors from uniform an output must be before it is taken as not uniform.
const CLEAR_OF_NOISE: f64 = 5.0;

/// An estimate with the variance of its error.
#[derive(Clone, Copy, Default)]
pub(super) struct Mean {
    pub(super) value: f64,
    pub(super) variance: f64,
}

impl Mean {
    /// From the sum of `count` independent samples and the sum of their squares.
    pub(super) fn of_sums(sum: f64, squares: f64, count: f64) -> Self {
        let value = sum / count;
        Self { value, variance: (squares / count - value * value).max(0.0) / count }
    }

    fn of_samples(samples: impl Iterator<Item = f64> + Clone) -> Self {
        Self::of_sums(samples.clone().sum(), samples.clone().map(|x| x * x).sum(), samples.count() as f64)
    }

    pub(super) fn add(&mut self, weight: f64, other: Self) {
        self.value += weight * other.value;
        self.variance += weight * weight * other.variance;
    }

    pub(super) fn is_clear_of_noise(self) -> bool {
        self.value.abs() > CLEAR_OF_NOISE * self.variance.sqrt()
    }
}

/// The two terms of the deficit, in nats.
#[derive(Clone, Copy, Default)]
pub(super) struct Estimate {
    divergence: Mean,
    tilt: Mean,
}

impl Estimate {
    /// From one tuple's counts, not all 0.
    ///
    /// With psi(n) - psi(N) for log(n / N), an output that expects L counts is biased by at most exp(-L) ln(1 + 1/L).
    pub(super) fn of_counts(counts: &[u32], shares: &[f64]) -> Self {
        let total: f64 = counts.iter().map(|&n| f64::from(n)).sum();
        let (psi_total, mut divergence, mut squares, mut surprise) = (digamma(total), 0.0, 0.0, 0.0);
        let (mut h_max, mut surprise_squares) = (0.0, 0.0);
        for (&n, &share) in counts.iter().zip(shares) {
            let (n, log_share) = (f64::from(n), share.ln());
            h_max -= share * log_share;
            surprise_squares += share * log_share * log_share;
            if n > 0.0 {
                let log_ratio = digamma(n) - psi_total - log_share;
                divergence += n * log_ratio;
                squares += n * log_ratio * log_ratio;
                surprise -= n * log_share;
            }
        }
        let tilt_variance = (surprise_squares - h_max * h_max).max(0.0) / total;
        Self {
            divergence: Mean::of_sums(divergence, squares, total),
            tilt: Mean { value: surprise / total - h_max, variance: tilt_variance },
        }
    }

    /// From tuples drawn at random, whose scatter gives the error.
    pub(super) fn of_random_tuples(tuples: &[Self]) -> Self {
        Self {
            divergence: Mean::of_samples(tuples.iter().map(|tuple| tuple.divergence.value)),
            tilt: Mean::of_samples(tuples.iter().map(|tuple| tuple.tilt.value)),
        }
    }

    /// Adds a tuple whose probability is `weight`.
    pub(super) fn add(&mut self, weight: f64, tuple: Self) {
        self.divergence.add(weight, tuple.divergence);
        self.tilt.add(weight, tuple.tilt);
    }

    /// The deficit and its standard error, in bits.
    pub(super) fn deficit(self) -> (f64, f64) {
        let tilt = if self.tilt.is_clear_of_noise() { self.tilt } else { Mean::default() };
        let error = self.divergence.variance.sqrt() + tilt.variance.sqrt();
        ((self.divergence.value.max(0.0) - tilt.value) / LN_2, error / LN_2)
    }
}

/// The most, in bits, that an outcome of this probability biases an estimate from `samples` samples.
pub(super) fn bias_bound(probability: f64, samples: f64) -> f64 {
    let expected = probability * samples;
    probability * (-expected).exp() * expected.recip().ln_1p() / LN_2
}

/// The share of H_max beyond which a bias makes an estimate worthless.
pub(super) const TOLERATED_BIAS: f64 = 1e-3;
