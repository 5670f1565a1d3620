//! The steps that change values: distribution, rounding, type, wider type and arithmetic.

use rand_chacha::ChaCha8Rng;
use rand_core::Rng;
use rand_distr::{Binomial, Distribution, Exp1, Gamma, Poisson, StandardNormal};

use super::Chooser;
use crate::saving::with_significant_bits;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Type {
    Unsigned(usize),
    Signed(usize),
    Float(usize),
}

pub struct Drawn {
    pub values: Vec<f64>,
    pub stored: Type,
    /// As `--dist` takes it, unless the values are uniform on [0,1) or on a span of integers.
    pub distribution: Option<String>,
    /// Whether they are whole bytes or words, which hex and base64 can spell.
    pub fill_words: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Law {
    /// Fractions with this denominator.
    Unit(u64),
    Normal,
    Exponential,
    Gamma,
    Lognormal,
    Poisson,
    Binomial(u64, f64),
    Below(u64),
}

#[derive(Clone, Copy, Debug)]
enum Flaw {
    Runs,
    Cycle,
    Dies,
    DeadBit(u32),
}

#[derive(Clone, Copy, Debug)]
enum Rounding {
    Unrounded,
    Places(usize),
    /// By scaling, as NumPy rounds.
    ScaledPlaces(i32),
    Digits(usize),
}

impl Law {
    fn draw(self, chacha: &mut ChaCha8Rng) -> f64 {
        let below = |size: u64, word: u64| ((u128::from(word) * u128::from(size)) >> 64) as f64;
        match self {
            Self::Unit(size) => below(size, chacha.next_u64()) / size as f64,
            Self::Below(size) => below(size, chacha.next_u64()),
            Self::Normal => StandardNormal.sample(chacha),
            Self::Exponential => Exp1.sample(chacha),
            Self::Gamma => Gamma::new(3.0, 1.0).unwrap().sample(chacha),
            Self::Lognormal => (0.5 * Self::Normal.draw(chacha)).exp(),
            Self::Poisson => Poisson::new(4.0).unwrap().sample(chacha),
            Self::Binomial(trials, p) => Binomial::new(trials, p).unwrap().sample(chacha) as f64,
        }
    }

    /// The distribution of `factor` x + `shift`.
    fn name(self, factor: f64, shift: f64) -> Option<String> {
        Some(match self {
            Self::Unit(_) if factor.abs() == 1.0 => return None,
            Self::Below(_) => return None,
            Self::Unit(_) => format!("uniform:{shift}:{}", shift + factor),
            Self::Normal => format!("normal:{shift}:{}", factor.abs()),
            Self::Exponential => format!("exponential:{}", factor.recip()),
            Self::Gamma => format!("gamma:3:{factor}"),
            Self::Lognormal => "lognormal:0:0.5".into(),
            Self::Poisson => "poisson:4".into(),
            Self::Binomial(trials, p) => format!("binomial:{trials}:{p}"),
        })
    }

    /// Factors and shifts that leave a law which `--dist` knows.
    fn arithmetic(self) -> &'static [(f64, f64)] {
        const NONE: (f64, f64) = (1.0, 0.0);
        match self {
            Self::Unit(_) => &[NONE, NONE, (-1.0, 1.0), (2.0, -1.0), (10.0, 0.0)],
            Self::Normal => &[NONE, NONE, (2.0, 0.0), (2.5, 1.0), (-1.0, 1.0)],
            Self::Exponential | Self::Gamma => &[NONE, (2.0, 0.0), (10.0, 0.0)],
            Self::Below(..=1000) => &[NONE, NONE, (1.0, 1.0), (2.0, -1.0), (10.0, 0.0)],
            _ => &[NONE],
        }
    }
}

pub fn drawn(chooser: &mut Chooser, is_flawed: bool) -> Drawn {
    use Law::*;
    let units = [1 << 53, 1 << 53, 1 << 32, 1 << 24, 1_000_000, 1 << 15].map(Unit);
    let spans = [2, 6, 10, 256, 1000, 1 << 16, 1 << 31, 1 << 32].map(Below);
    let others = [Normal, Normal, Normal, Exponential, Gamma, Lognormal, Poisson, Binomial(1, 0.25), Binomial(10, 0.5)];
    let law = chooser.pick(&[&units[..], &spans, &others].concat());
    let count = chooser.pick(&[6_000, 6_000, 6_000, 24_000, 24_000, 24_000, 24_000, 120_000]);
    let mut values: Vec<f64> = (0..count).map(|_| law.draw(&mut chooser.chacha)).collect();
    if is_flawed {
        spoil(&mut values, law, chooser);
    }
    let is_whole = matches!(law, Below(_) | Poisson | Binomial(..));
    let (factor, shift) = chooser.pick(law.arithmetic());
    let stored = if is_whole { integer_type(&values, factor, shift, chooser) } else { rounded(&mut values, chooser) };
    for value in &mut values {
        *value = match stored {
            Type::Float(4) => f64::from(*value as f32 * factor as f32 + shift as f32),
            _ => *value * factor + shift,
        };
    }
    let fill_words =
        matches!((law, stored), (Below(256), Type::Unsigned(1)) | (Below(0x1_0000_0000), Type::Unsigned(4)));
    Drawn {
        values,
        stored,
        distribution: law.name(factor, shift),
        fill_words: fill_words && (factor, shift) == (1.0, 0.0),
    }
}

fn spoil(values: &mut [f64], law: Law, chooser: &mut Chooser) {
    let has_bits = matches!(law, Law::Below(256 | 0x1_0000 | 0x1_0000_0000));
    let flaws = [Flaw::Runs, Flaw::Cycle, Flaw::Dies, Flaw::DeadBit(0), Flaw::DeadBit(5)];
    let (flaw, sound) = (chooser.pick(&flaws[..if has_bits { 5 } else { 3 }]), values.to_vec());
    for (place, value) in values.iter_mut().enumerate() {
        *value = match flaw {
            Flaw::Runs => sound[place / 12],
            Flaw::Cycle => sound[place % 300],
            Flaw::Dies => sound[place.min(sound.len() / 2)],
            Flaw::DeadBit(bit) => (*value as u64 & !(1 << bit)) as f64,
        };
    }
}

fn integer_type(values: &[f64], factor: f64, shift: f64, chooser: &mut Chooser) -> Type {
    let greatest = values.iter().copied().fold(0.0, f64::max) * factor + shift;
    let holds = |&bytes: &usize| greatest < f64::from(8 * bytes as u32 - u32::from(shift < 0.0)).exp2();
    let bytes = [1, 2, 4, 8].into_iter().find(holds).unwrap();
    let narrowest = if shift < 0.0 { Type::Signed(bytes) } else { Type::Unsigned(bytes) };
    chooser.pick(&[narrowest, narrowest, Type::Signed(8), Type::Float(8)])
}

/// Rounds to digits and then to a type, and returns the type that holds the values in the end.
fn rounded(values: &mut [f64], chooser: &mut Chooser) -> Type {
    use Rounding::*;
    let roundings = [
        Unrounded,
        Unrounded,
        Unrounded,
        Unrounded,
        Places(3),
        ScaledPlaces(4),
        Places(5),
        ScaledPlaces(5),
        Places(9),
        Digits(6),
    ];
    let rounding = chooser.pick(&roundings);
    // Double, single, half and bfloat16.
    let bits = chooser.pick(&[53, 53, 53, 53, 24, 24, 24, 11, 8]);
    for value in values {
        let decimal = match rounding {
            Unrounded => *value,
            Places(places) => format!("{value:.places$}").parse().unwrap(),
            ScaledPlaces(places) => (*value * 10f64.powi(places)).round_ties_even() / 10f64.powi(places),
            Digits(digits) => format!("{value:.*e}", digits - 1).parse().unwrap(),
        };
        *value = with_significant_bits(decimal, bits);
    }
    Type::Float(if bits == 53 { 8 } else { chooser.pick(&[4, 8]) })
}
