//! How a sampler's values were rounded when they were stored or printed.

use serde::{Deserialize, Serialize};

/// The values from which the rounding is found.
const USED: usize = 2048;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Rounding {
    Double,
    Single,
    /// Decimal places, as `%f` prints. Whole numbers have 0.
    Places(i32),
    /// Significant digits, as `%g` and `%e` print.
    Digits(i32),
}

impl Rounding {
    pub(crate) fn of(sample: &[f64]) -> Self {
        let values: Vec<f64> = sample.iter().copied().filter(|&x| x.is_finite() && x != 0.0).take(USED).collect();
        if values.iter().all(|&value| value == values[0]) {
            return Self::Double;
        }
        let (digits, places): (Vec<i32>, Vec<i32>) = values.iter().map(|&value| decimal_size(value)).unzip();
        let most = |sizes: &[i32]| sizes.iter().copied().max().unwrap_or(0);
        let most_digits = most(&digits);
        // Nine in ten values use the last place or digit that their format has.
        let users = |sizes: &[i32]| {
            let most = most(sizes);
            sizes.iter().filter(|&&size| size == most).count()
        };
        let printed =
            if users(&places) >= users(&digits) { Self::Places(most(&places)) } else { Self::Digits(most_digits) };
        let is_single = |&value: &f64| {
            let single = value as f32;
            // A single can lie on a decimal tie, and parsing then moves it just past that.
            let reach = printed.step(value) / 2.0 + 2.0 * Self::Double.step(value);
            (f64::from(single) - value).abs() <= reach || single.to_string().parse() == Ok(value)
        };
        let is_finer_than_single = |&value: &f64| printed.step(value) < Self::Single.step(value);
        match most_digits {
            _ if values.iter().all(|&value| f64::from(value as f32) == value) && most_digits > 9 => Self::Single,
            8..=9 if matches!(printed, Self::Digits(_)) && values.iter().all(is_single) => Self::Single,
            _ if values.iter().all(is_finer_than_single) && values.iter().all(is_single) => Self::Single,
            16.. if users(&places) <= users(&digits) => Self::Double,
            _ => printed,
        }
    }

    /// The distance between the values that can be stored near `x`.
    #[inline]
    pub(crate) fn step(self, x: f64) -> f64 {
        let binade = f64::from_bits(x.to_bits() & f64::INFINITY.to_bits());
        match self {
            Self::Double => binade * f64::EPSILON,
            Self::Single => binade.max(f32::MIN_POSITIVE.into()) * f64::from(f32::EPSILON),
            Self::Places(places) => 10f64.powi(-places),
            // What was printed may have been a single, which underflows.
            Self::Digits(_) if x == 0.0 => Self::Single.step(0.0),
            Self::Digits(digits) => 10f64.powi(x.abs().log10().floor() as i32 + 1 - digits).max(Self::Single.step(0.0)),
        }
    }

    /// The least and the greatest true value that are stored as `x`.
    #[inline]
    pub(crate) fn interval(self, x: f64) -> (f64, f64) {
        let x = if self == Self::Single { f64::from(x as f32) } else { x };
        let step = self.step(x);
        // Steps are shorter just inside a power of two or ten.
        let inner = self.step(x - (step / 100.0).copysign(x));
        let (down, up) = if x > 0.0 { (inner, step) } else { (step, inner) };
        (x - down / 2.0, x + up / 2.0)
    }

    /// A point near `x` that lies between two stored values, so that rounding carries no value across it.
    pub(crate) fn edge(self, x: f64) -> f64 {
        match self.step(x) {
            step if self != Self::Double && step > 0.0 => ((x / step).floor() + 0.5) * step,
            _ => x,
        }
    }
}

/// The significant digits and the decimal places of the shortest decimal that gives `value`.
fn decimal_size(value: f64) -> (i32, i32) {
    let text = format!("{value:e}");
    let (significand, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    let digits = significand.bytes().filter(u8::is_ascii_digit).count() as i32;
    (digits, digits - 1 - exponent.parse::<i32>().unwrap_or(0))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_format_is_known_by_its_values() {
        let of = |print: fn(f64) -> String| {
            Rounding::of(&(1..2000).map(|i| print(f64::from(i).tan()).parse().unwrap()).collect::<Vec<f64>>())
        };
        assert_eq!(of(|x| format!("{x}")), Rounding::Double);
        assert_eq!(of(|x| format!("{x:.6}")), Rounding::Places(6));
        assert_eq!(of(|x| format!("{x:.5e}")), Rounding::Digits(6));
        assert_eq!(of(|x| format!("{x:.8e}")), Rounding::Digits(9));
        assert_eq!(of(|x| format!("{}", x as f32)), Rounding::Single);
        assert_eq!(of(|x| format!("{:.8e}", x as f32)), Rounding::Single);
        assert_eq!(of(|x| format!("{:.18e}", x as f32)), Rounding::Single);
        assert_eq!(of(|x| format!("{:.6}", (1000.0 + x.atan()) as f32)), Rounding::Single);
        assert_eq!(of(|x| format!("{:.15}", (x.atan() / 1.4).powi(20))), Rounding::Places(15));
    }

    #[test]
    fn a_printed_zero_may_be_a_single_that_underflowed() {
        assert_eq!(Rounding::Digits(6).interval(0.0), Rounding::Single.interval(0.0));
    }
}
