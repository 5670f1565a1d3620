//! The distribution of a sum of independent uniform variables of any widths.
//!
//! With S_k the sum from the k-th widest box on, let G_k(x) = E[(x - S_k)_+^k] / k!. Then G_0 is the distribution
//! function and G_k(x) = (G_{k+1}(x) - G_{k+1}(x - w_k)) / w_k. Beyond the end of S_k, G_k is a polynomial with
//! positive terms. A difference is therefore taken only at x < n w_k, and widths of very different size cost no digits.

use crate::rule::MAX_TAPS;

/// A box this narrow moves no probability that a double can hold.
const NEGLIGIBLE_WIDTH: f64 = 1e-18;

pub(super) struct BoxSum {
    /// Widest first.
    widths: [f64; MAX_TAPS],
    /// The greatest value of S_k.
    ends: [f64; MAX_TAPS + 1],
    /// E[S_k^p] / p!, for p up to k.
    moments: [[f64; MAX_TAPS + 1]; MAX_TAPS + 1],
}

impl BoxSum {
    /// The sum of variables uniform on `0..width`, at most `MAX_TAPS` of them.
    pub(super) fn new(boxes: impl IntoIterator<Item = f64>) -> Self {
        let (mut widths, mut count) = ([0.0; MAX_TAPS], 0);
        for width in boxes.into_iter().filter(|&width| width > NEGLIGIBLE_WIDTH) {
            widths[count] = width;
            count += 1;
        }
        widths[..count].sort_by(|a, b| b.total_cmp(a));
        let (mut ends, mut moments) = ([0.0; MAX_TAPS + 1], [[0.0; MAX_TAPS + 1]; MAX_TAPS + 1]);
        moments[count][0] = 1.0;
        for k in (0..count).rev() {
            ends[k] = ends[k + 1] + widths[k];
            let mut box_moment = 1.0;
            for q in 0..=k {
                for p in q..=k {
                    moments[k][p] += box_moment * moments[k + 1][p - q];
                }
                box_moment *= widths[k] / (q + 2) as f64;
            }
        }
        Self { widths, ends, moments }
    }

    /// The greatest value of the sum.
    pub(super) fn end(&self) -> f64 {
        self.ends[0]
    }

    /// The probability that the sum is below `x`.
    pub(super) fn cdf(&self, x: f64) -> f64 {
        self.integral(0, x)
    }

    fn integral(&self, k: usize, x: f64) -> f64 {
        if x <= 0.0 {
            0.0
        } else if x >= self.ends[k] {
            // S_k and its end minus S_k have the same law, so x - S_k is a sum of two positive parts.
            let beyond = x - self.ends[k];
            (1..=k).fold(1.0, |sum, p| sum * beyond / (k + 1 - p) as f64 + self.moments[k][p])
        } else {
            (self.integral(k + 1, x) - self.integral(k + 1, x - self.widths[k])) / self.widths[k]
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn eight_unit_boxes_give_the_eulerian_numbers() {
        let sum = BoxSum::new([1.0; 8]);
        for (k, eulerian) in [1.0, 247.0, 4293.0, 15619.0, 15619.0, 4293.0, 247.0, 1.0].into_iter().enumerate() {
            assert!((sum.cdf(k as f64 + 1.0) - sum.cdf(k as f64) - eulerian / 40320.0).abs() < 1e-13);
        }
    }

    #[test]
    fn narrow_boxes_beside_a_wide_one_only_shift_it() {
        let sum = BoxSum::new([1e-9, 1e-9, 1.0, 1e-12, 1e-5]);
        assert!((sum.cdf(0.3) - (0.3 - (sum.end() - 1.0) / 2.0)).abs() < 1e-15);
    }
}
