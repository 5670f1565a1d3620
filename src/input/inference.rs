//! Infers the conversion of a stream from its first values, and refuses the common mistakes.

use std::sync::Arc;

use super::conversion::{Conversion, WHOLE, check_unit};
use super::declared::{Endian, Input};
use super::decoder::Decoder;
use super::detect::{self, Content, Trust};
use super::error::{InputError, Result};
use super::floats::{self, significant_bits};
use super::integers::{self, Container, Integers, Occupancy};
use super::raw::Word;
use super::sampled::Transform;
use crate::stats::{Distribution, Family, fitting, misfit};
use crate::stream::Range;

/// The conversion of the stream that begins with `sample`.
pub(super) fn infer(sample: &[u64], decoder: &Decoder, content: &Content, input: &Input) -> Result<Conversion> {
    if let Some(distribution) = input.distribution {
        return infer_sampled(sample, decoder, distribution, input);
    }
    if !decoder.holds_floats() {
        return infer_integers(sample, decoder, content, input).map(Conversion::Integers);
    }
    let floats: Vec<f64> = sample.iter().copied().map(f64::from_bits).collect();
    let varies = floats.iter().any(|&float| float != floats[0]);
    if (varies || input.span.is_some()) && floats.iter().all(|float| float.fract() == 0.0) {
        refuse_rounded(&floats, decoder)?;
        let whole: Vec<u64> = floats.iter().map(|&float| float as i64 as u64).collect();
        return infer_integers(&whole, decoder, content, input).map(Conversion::WholeFloats);
    }
    refuse_other_law(&floats)?;
    check_unit(sample, |index| decoder.place(0, index))?;
    if input.span.is_some() {
        return Err(InputError::SpanOfFloats);
    }
    let type_bits =
        decoder.word().map(|word| if word.bytes == 4 { f32::MANTISSA_DIGITS } else { f64::MANTISSA_DIGITS });
    floats::infer(&floats, input.range, type_bits).map(|(grid, floats)| Conversion::Floats(grid, floats))
}

/// Whether more values than `sample` would show if the very ends of a short span are reached.
pub(super) fn needs_more(sample: &[u64], decoder: &Decoder, input: &Input, most: usize) -> bool {
    if input.distribution.is_some() {
        return false;
    }
    let is_short = |size: u128| (sample.len() as u128 / 256..=most as u128).contains(&size);
    if !decoder.holds_floats() {
        let size = Occupancy::of(sample, decoder.word().map_or(64, |word| word.bits())).size();
        return input.span.is_none() && input.range.is_none() && is_short(size);
    }
    let mut distinct = sample.to_vec();
    distinct.sort_unstable();
    distinct.dedup();
    // n values out of m repeat about n^2 / 2m times.
    let repeats = sample.len() - distinct.len();
    distinct.len() >= sample.len() / 256 && 4 * most * repeats > sample.len().pow(2)
}

fn infer_integers(sample: &[u64], decoder: &Decoder, content: &Content, input: &Input) -> Result<Integers> {
    let bits = decoder.word().filter(|word| !word.float).map_or(64, |word| word.bits());
    let mut container =
        Container { bits, stated: None, description: decoder.description(None), correction: None, must_ask: false };
    match content {
        &Content::Raw(word, trust) if !word.float => {
            container.stated = Some(Range::power_of_two(bits));
            container.correction = (trust != Trust::Expected).then(|| detect::proposal(word));
            container.must_ask = matches!(trust, Trust::Contradicted | Trust::EitherEndian);
        }
        Content::Text(layout) => container.stated = layout.range,
        _ => {}
    }
    match (integers::infer(sample, &container, input), content) {
        (Err(InputError::OtherSpan { span, proposal, .. }), Content::Raw(_, Trust::EitherEndian)) => {
            Err(InputError::EitherEndian { span, proposal })
        }
        (span, _) => Ok(Integers { span: span?, bits }),
    }
}

/// Refuses whole floats that are too large to have kept their last digits.
fn refuse_rounded(floats: &[f64], decoder: &Decoder) -> Result<()> {
    let largest = floats.iter().fold(0.0, |largest: f64, float| largest.max(float.abs()));
    let are_singles = floats.iter().all(|&float| significant_bits(float) <= f32::MANTISSA_DIGITS);
    let limit = if are_singles { f64::from(f32::MANTISSA_DIGITS).exp2() } else { WHOLE };
    // Text is read as floats only if its digits stop short of the units.
    let is_cut =
        decoder.word().is_none() && floats.iter().filter(|&float| float % 10.0 == 0.0).count() > floats.len() / 2;
    if largest > limit || (is_cut && largest >= 10.0) { Err(InputError::RoundedIntegers) } else { Ok(()) }
}

/// Refuses floats that are plainly of another law than the uniform one on [0,1).
fn refuse_other_law(floats: &[f64]) -> Result<()> {
    let finite = || floats.iter().copied().filter(|float| float.is_finite());
    let min = finite().fold(f64::INFINITY, f64::min);
    let max = finite().fold(f64::NEG_INFINITY, f64::max);
    let outside = finite().filter(|float| !(0.0..=1.0).contains(float)).count();
    let is_outside = outside > 1 && 1000 * outside > floats.len();
    if !is_outside && misfit(floats, Distribution::UNIT) < 0.1 {
        return Ok(());
    }
    // Uniform floats that fill only a part of [0,1) are a fault for the tests to find.
    match fitting(floats).filter(|fit| is_outside || !matches!(fit.family(), Family::Uniform { .. })) {
        Some(fit) if is_outside || floats.len() >= 1000 => Err(InputError::OtherLaw { min, max, fit }),
        _ if is_outside => Err(InputError::NotUniform { min, max }),
        _ => Ok(()),
    }
}

fn infer_sampled(sample: &[u64], decoder: &Decoder, distribution: Distribution, input: &Input) -> Result<Conversion> {
    if input.range.is_some() || input.span.is_some() {
        return Err(InputError::LimitsOfDistribution);
    }
    let written = Word { bytes: 8, float: decoder.holds_floats(), endian: Endian::Little };
    let word = decoder.word().unwrap_or(written);
    let values: Vec<f64> = sample.iter().map(|&value| word.as_float(value)).collect();
    let varies = values.iter().any(|&value| value != values[0]);
    if !distribution.is_discrete()
        && varies
        && values.iter().all(|value| value.fract() == 0.0 && (!word.float || value.abs() < 1e6))
    {
        return Err(InputError::WholeValues(distribution));
    }
    Ok(Conversion::Sampled(Arc::new(Transform::infer(&values, distribution)?), word))
}
