//! A generator's rule: how it makes x[i] from earlier outputs.

use std::fmt;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::error::{Error, Result};
use crate::stream::Range;

/// The most taps that a rule may have for its entropy to be judged.
pub(crate) const MAX_TAPS: usize = 8;

/// A recurrence x\[i\] = f(x\[i - q1\], ..., x\[i - qn\]) on a generator's outputs.
#[derive(Clone)]
pub struct Rule {
    /// Distinct, at least 1, in the order in which `form` takes its inputs.
    pub(crate) lags: Vec<usize>,
    /// The values that inputs and output take, and the modulus of the arithmetic.
    pub(crate) range: Range,
    pub(crate) form: Form,
    /// How the rule bears on the numbers, if it does not give each of them exactly. Only a built-in generator's rule
    /// has one, and its own test holds it against the stream.
    pub(crate) proviso: Option<&'static str>,
}

#[derive(Clone)]
pub(crate) enum Form {
    /// A sum of taps, one coefficient each, plus an offset.
    Linear {
        coefficients: Vec<i128>,
        offset: Offset,
    },
    Xor,
    /// The product of the taps and a multiplier.
    Product {
        multiplier: u64,
    },
    /// Any other function of the taps.
    Function {
        step: Step,
        f2_linear: bool,
        text: String,
    },
}

/// What a linear rule adds to its sum of taps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Offset {
    Constant(u64),
    /// The borrow of the step before, 0 or 1, is subtracted.
    Borrow,
    /// A term that grows by a fixed step with `i`, as a Weyl sequence added to the output leaves.
    Weyl,
}

pub(crate) type Step = Arc<dyn Fn(&[u64]) -> u64 + Send + Sync>;

/// The kind of a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Op {
    /// XOR of taps.
    Xor,
    /// A sum of taps with positive coefficients.
    Add,
    /// A sum of taps with some negative coefficient.
    Sub,
    /// A product of taps.
    Mul,
    /// A multiple of one tap, plus an increment.
    Lcg,
    /// Shifts and XORs of taps.
    F2Linear,
    /// Any other function of the taps.
    Closure,
}

impl Rule {
    pub(crate) fn new(lags: Vec<usize>, range: Range, form: Form) -> Result<Self, Error> {
        if lags.is_empty() {
            return Err(Error::Invalid("a rule has no taps; give at least one lag".into()));
        }
        if lags.contains(&0) {
            return Err(Error::Invalid("a lag of 0 makes x[i] depend on itself; lags start at 1".into()));
        }
        if let Some(lag) = lags.iter().enumerate().find_map(|(i, lag)| lags[..i].contains(lag).then_some(lag)) {
            return Err(Error::Invalid(format!(
                "the lag {lag} is given twice; equal lags are one tap, so make them differ"
            )));
        }
        Ok(Self { lags, range, form, proviso: None })
    }

    /// Whether both combine the same earlier numbers in the same way. The width of a lagged generator's words is its
    /// user's choice, but a congruential generator is known by its modulus too.
    pub(crate) fn has_taps_of(&self, other: &Self) -> bool {
        let taps = |rule: &Self| {
            let factors = match &rule.form {
                Form::Linear { coefficients, .. } => coefficients.clone(),
                Form::Xor => vec![1; rule.lags.len()],
                &Form::Product { multiplier } => vec![multiplier.into(); rule.lags.len()],
                Form::Function { .. } => return None,
            };
            let mut taps: Vec<(usize, i128)> = rule.lags.iter().copied().zip(factors).collect();
            taps.sort_unstable();
            Some(taps)
        };
        let is_alike = self.op() == other.op() && (self.lags.len() > 1 || self.range == other.range);
        is_alike && taps(self).is_some_and(|own| Some(own) == taps(other))
    }

    pub(crate) fn with_proviso(self, proviso: &'static str) -> Self {
        Self { proviso: Some(proviso), ..self }
    }

    /// The XOR of the outputs `lags` steps back.
    ///
    /// ```
    /// # use prng_bench::{Range, Rule};
    /// let r250 = Rule::xor(&[103, 250], Range::U32)?;
    /// # Ok::<(), prng_bench::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the range is no power of two, or the lags are none, repeated or 0.
    pub fn xor(lags: &[usize], range: Range) -> Result<Self, Error> {
        if !range.size().is_power_of_two() {
            return Err(Error::Invalid(format!("XOR leaves the range {range}; it needs a power of two")));
        }
        Self::new(lags.to_vec(), range, Form::Xor)
    }

    /// The sum of `coefficient * x[i - lag]` over `(lag, coefficient)` pairs, plus `increment`, modulo the range.
    ///
    /// ```
    /// # use prng_bench::{Range, Rule};
    /// let subtractive = Rule::linear(&[(24, -1), (55, 1)], 0, Range::U32)?;
    /// # Ok::<(), prng_bench::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the lags are none, repeated or 0.
    pub fn linear(taps: &[(usize, i128)], increment: u64, range: Range) -> Result<Self, Error> {
        let (lags, coefficients): (_, Vec<i128>) = taps.iter().copied().unzip();
        if let Some(idle) = coefficients.iter().find(|&&a| a % range.size() as i128 == 0) {
            return Err(Error::Invalid(format!("the coefficient {idle} is 0 modulo {range}; leave that tap out")));
        }
        Self::new(lags, range, Form::Linear { coefficients, offset: Offset::Constant(increment) })
    }

    /// Any function of the outputs `lags` steps back, which `step` receives in that order. Its entropy is sampled.
    pub fn from_fn(
        lags: &[usize],
        range: Range,
        step: impl Fn(&[u64]) -> u64 + Send + Sync + 'static,
    ) -> Result<Self, Error> {
        let taps: Vec<String> = lags.iter().map(|lag| format!("x[i-{lag}]")).collect();
        let form = Form::Function { step: Arc::new(step), f2_linear: false, text: format!("f({})", taps.join(", ")) };
        Self::new(lags.to_vec(), range, form)
    }

    /// How far back each tap reaches.
    pub fn lags(&self) -> &[usize] {
        &self.lags
    }

    /// The kind of the rule.
    pub fn op(&self) -> Op {
        match &self.form {
            Form::Linear { coefficients, .. } if coefficients.len() == 1 => Op::Lcg,
            Form::Linear { coefficients, .. } if coefficients.iter().any(|&a| a < 0) => Op::Sub,
            Form::Linear { .. } => Op::Add,
            Form::Xor => Op::Xor,
            Form::Product { .. } => Op::Mul,
            Form::Function { f2_linear: true, .. } => Op::F2Linear,
            Form::Function { .. } => Op::Closure,
        }
    }

    pub(crate) fn long_lag(&self) -> usize {
        self.lags.iter().copied().max().unwrap_or(0)
    }

    /// The output for these taps, taking a borrow as 0.
    pub(crate) fn apply(&self, taps: &[u64]) -> u64 {
        let modulus = self.range.size();
        let output = match &self.form {
            Form::Linear { coefficients, offset } => {
                let constant = if let Offset::Constant(c) = offset { u128::from(*c) } else { 0 };
                let term = |(a, &x): (&i128, &u64)| a.rem_euclid(modulus as i128) as u128 * u128::from(x) % modulus;
                coefficients.iter().zip(taps).map(term).sum::<u128>() + constant
            }
            Form::Xor => u128::from(taps.iter().fold(0, |sum, x| sum ^ x)),
            Form::Product { multiplier } => {
                taps.iter().fold(u128::from(*multiplier), |product, &x| product * u128::from(x) % modulus)
            }
            Form::Function { step, .. } => u128::from(step(taps)),
        };
        (output % modulus) as u64
    }

    /// `apply` without its divisions, where the range is a power of two.
    #[inline]
    pub(crate) fn apply_quickly(&self, taps: &[u64]) -> u64 {
        if !self.range.size().is_power_of_two() {
            return self.apply(taps);
        }
        let output = match &self.form {
            Form::Linear { coefficients, offset } => {
                let constant = if let Offset::Constant(c) = offset { *c } else { 0 };
                coefficients.iter().zip(taps).fold(constant, |sum, (&a, &x)| sum.wrapping_add(x.wrapping_mul(a as u64)))
            }
            Form::Xor => taps.iter().fold(0, |sum, x| sum ^ x),
            Form::Product { multiplier } => taps.iter().fold(*multiplier, |product, &x| product.wrapping_mul(x)),
            Form::Function { step, .. } => step(taps),
        };
        output & (self.range.size() - 1) as u64
    }

    pub(crate) fn right_side(&self) -> String {
        match self.form {
            Form::Linear { .. } | Form::Product { .. } => format!("{} mod {}", self.formula(), self.range),
            Form::Xor | Form::Function { .. } => self.formula(),
        }
    }

    /// The right-hand side, without the modulus.
    pub(crate) fn formula(&self) -> String {
        let taps = self.lags.iter().map(|lag| format!("x[i-{lag}]"));
        match &self.form {
            Form::Linear { coefficients, offset } => {
                let mut text = String::new();
                for (a, tap) in coefficients.iter().zip(taps) {
                    text += [["", "-"], [" + ", " - "]][usize::from(!text.is_empty())][usize::from(*a < 0)];
                    text += &if a.unsigned_abs() == 1 { tap } else { format!("{} {tap}", a.unsigned_abs()) };
                }
                match offset {
                    Offset::Constant(0) => text,
                    Offset::Constant(c) => format!("{text} + {c}"),
                    Offset::Borrow => format!("{text} - borrow"),
                    Offset::Weyl => format!("{text} + Weyl"),
                }
            }
            Form::Xor => taps.collect::<Vec<_>>().join(" ^ "),
            Form::Product { multiplier: 1 } => taps.collect::<Vec<_>>().join(" * "),
            Form::Product { multiplier } => format!("{multiplier} {}", taps.collect::<Vec<_>>().join(" * ")),
            Form::Function { text, .. } => text.clone(),
        }
    }
}

/// The residue of `a` that lies nearest to 0: `modulus - 1` is -1.
#[inline]
pub(crate) fn least_residue(a: i128, modulus: u128) -> i128 {
    let residue = if modulus.is_power_of_two() { a & (modulus as i128 - 1) } else { a.rem_euclid(modulus as i128) };
    if residue as u128 > modulus / 2 { residue - modulus as i128 } else { residue }
}

/// The greatest common divisor.
pub(crate) fn gcd(mut a: u128, mut b: u128) -> u128 {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "x[i] = {}", self.right_side())?;
        self.proviso.map_or(Ok(()), |proviso| write!(f, ", {proviso}"))
    }
}

impl fmt::Debug for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_rule_reads_as_its_recurrence_and_computes_it() {
        let randu = Rule::linear(&[(1, 6), (2, -9)], 0, Range::bits(31).unwrap()).unwrap();
        assert_eq!(randu.to_string(), "x[i] = 6 x[i-1] - 9 x[i-2] mod 2^31");
        assert_eq!(randu.apply(&[393225, 65539]), 1769499);
        assert_eq!(Rule::xor(&[103, 250], Range::U32).unwrap().to_string(), "x[i] = x[i-103] ^ x[i-250]");
    }

    proptest::proptest! {
        #![proptest_config(crate::seeded_cases(256))]
        #[test]
        fn the_quick_step_equals_the_plain_one(width in 8u32..=64, a: i64, c: u64, x: [u64; 2]) {
            let (range, taps) = (Range::power_of_two(width), x.map(|x| x >> (64 - width)));
            let linear = Form::Linear { coefficients: vec![a.into(), -1], offset: Offset::Constant(c) };
            let function = Form::Function { step: Arc::new(|x| !x[0]), f2_linear: true, text: String::new() };
            for form in [linear, Form::Xor, Form::Product { multiplier: c }, function] {
                let rule = Rule::new(vec![1, 2], range, form).unwrap();
                assert_eq!(rule.apply_quickly(&taps), rule.apply(&taps));
            }
        }
    }

    #[test]
    fn lags_must_be_distinct_and_positive() {
        assert!(Rule::xor(&[0, 5], Range::U32).unwrap_err().to_string().contains("lag of 0"));
        assert!(Rule::xor(&[5, 5], Range::U32).unwrap_err().to_string().contains("given twice"));
    }
}
