//! How a sampler's values were rounded when they were stored or printed.

use serde::{Deserialize, Serialize};

use super::lattice;

/// The values from which the rounding is found.
const USED: usize = 2048;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Rounding {
    Double,
    Single,
    Half,
    Bfloat16,
    /// Any even step, and one of the values.
    Steps {
        step: f64,
        origin: f64,
    },
    /// Decimal places, as `%f` prints. Whole numbers have 0.
    Places(i32),
    /// Significant digits, as `%g` and `%e` print.
    Digits(i32),
}

impl Rounding {
    /// The coarsest rounding that `sample` shows, whatever holds it now.
    pub(crate) fn of(sample: &[f64]) -> Self {
        let values = telling(sample);
        if values.iter().all(|&value| value == values[0]) {
            return Self::Double;
        }
        let held = Self::of_format(&values);
        let is_coarser = |inner: Self| {
            let coarser = values.iter().filter(|&&value| inner.step(value) > 1.01 * held.step(value));
            10 * coarser.count() >= 9 * values.len()
        };
        let as_decimals =
            || Vec::from_iter(values.iter().map(|&value| (value as f32).to_string().parse().unwrap_or(value)));
        let decimal =
            (held == Self::Single).then(|| Self::of_format(&as_decimals())).filter(|&inner| is_coarser(inner));
        let narrow =
            || [Self::Bfloat16, Self::Half].into_iter().find(|&inner| is_coarser(inner) && inner.tells_apart(&values));
        let stepped = || Self::in_steps(sample, held).filter(|&inner| is_coarser(inner));
        decimal.or_else(stepped).or_else(narrow).unwrap_or(held)
    }

    /// The rounding of the type or the format alone.
    pub(crate) fn of_holder(sample: &[f64]) -> Self {
        Self::of_format(&telling(sample))
    }

    /// Even steps, under the noise of double or single arithmetic, or of the format that they are `held` in.
    fn in_steps(sample: &[f64], held: Self) -> Option<Self> {
        let sorted = sorted(sample);
        let largest = sorted.first()?.abs().max(sorted.last()?.abs());
        let noises = [16.0 * Self::Double.step(largest), 3.0 * Self::Single.step(largest), 1.01 * held.step(largest)];
        let step = noises.into_iter().find_map(|noise| lattice::even_step(&sorted, noise))?;
        Some(Self::Steps { step, origin: sorted[sorted.len() / 2] })
    }

    /// Whether different values stay different when they are rounded so. Many finer ones would not.
    fn tells_apart(self, values: &[f64]) -> bool {
        let stays_apart = |pair: &[f64]| pair[0] == pair[1] || self.nearest(pair[0]) != self.nearest(pair[1]);
        values.len() >= USED / 4 && sorted(values).windows(2).all(stays_apart)
    }

    /// Whether `sample` lies on uneven steps that are far coarser than this rounding.
    pub(crate) fn hides_uneven_steps(self, sample: &[f64]) -> bool {
        let sorted = sorted(sample);
        let Some(largest) = sorted.first().zip(sorted.last()).map(|(least, greatest)| least.abs().max(greatest.abs()))
        else {
            return false;
        };
        let gaps = lattice::gaps(&sorted, 0.0);
        let is_coarse = gaps.get(gaps.len() / 2).is_some_and(|&usual| usual > 16.0 * self.step(largest));
        is_coarse && 10 * gaps.len() < 9 * sorted.len() && lattice::has_uneven_steps(&gaps)
    }

    /// Whether the gaps between `sorted` values are mostly of a few sizes, as they are on any rescaled grid.
    pub(crate) fn has_few_steps(sorted: &[f64]) -> bool {
        let gaps = lattice::gaps(sorted, 0.0);
        let alike = |gap: f64| {
            gaps.partition_point(|&other| other <= 1.002 * gap) - gaps.partition_point(|&other| other < gap / 1.002)
        };
        3 * gaps.iter().filter(|&&gap| 40 * alike(gap) > gaps.len()).count() > gaps.len()
    }

    /// The rounding of the type or the format that holds `values`.
    fn of_format(values: &[f64]) -> Self {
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
            Self::Half => binade.max(2f64.powi(-14)) * 2f64.powi(-10),
            Self::Bfloat16 => binade.max(f32::MIN_POSITIVE.into()) * 2f64.powi(-7),
            Self::Steps { step, .. } => step,
            Self::Places(places) => 10f64.powi(-places),
            // What was printed may have been a single, which underflows.
            Self::Digits(_) if x == 0.0 => Self::Single.step(0.0),
            Self::Digits(digits) => 10f64.powi(x.abs().log10().floor() as i32 + 1 - digits).max(Self::Single.step(0.0)),
        }
    }

    /// The stored value that `x` stands for, if it was printed with more or fewer digits than it has.
    #[inline]
    fn nearest(self, x: f64) -> f64 {
        match self {
            Self::Single => f64::from(x as f32),
            Self::Half | Self::Bfloat16 => (x / self.step(x)).round() * self.step(x),
            _ => x,
        }
    }

    /// The least and the greatest true value that are stored as `x`.
    #[inline]
    pub(crate) fn interval(self, x: f64) -> (f64, f64) {
        let x = self.nearest(x);
        let step = self.step(x);
        // Steps are shorter just inside a power of two or ten.
        let inner = self.step(x - (step / 100.0).copysign(x));
        let (down, up) = if x > 0.0 { (inner, step) } else { (step, inner) };
        (x - down / 2.0, x + up / 2.0)
    }

    /// A point near `x` that lies between two stored values, so that rounding carries no value across it.
    pub(crate) fn edge(self, x: f64) -> f64 {
        let origin = if let Self::Steps { origin, .. } = self { origin } else { 0.0 };
        match self.step(x) {
            step if self != Self::Double && step > 0.0 => origin + (((x - origin) / step).floor() + 0.5) * step,
            _ => x,
        }
    }
}

fn telling(sample: &[f64]) -> Vec<f64> {
    sample.iter().copied().filter(|&x| x.is_finite() && x != 0.0).take(USED).collect()
}

fn sorted(sample: &[f64]) -> Vec<f64> {
    let mut sorted: Vec<f64> = sample.iter().copied().filter(|value| value.is_finite()).collect();
    sorted.sort_unstable_by(f64::total_cmp);
    sorted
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
        assert_eq!(of(|x| format!("{:.6}", (1000.0 + x.sin()) as f32)), Rounding::Single);
        assert_eq!(of(|x| format!("{:.15}", (x.atan() / 1.4).powi(20))), Rounding::Places(15));
    }

    #[test]
    fn a_printed_zero_may_be_a_single_that_underflowed() {
        assert_eq!(Rounding::Digits(6).interval(0.0), Rounding::Single.interval(0.0));
    }
}
