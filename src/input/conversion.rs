//! How the values of a stream become the numbers of one range.

use std::sync::Arc;

use super::error::{InputError, Place, Result};
use super::floats::Grid;
use super::integers::Integers;
use super::raw::Holder;
use super::sampled::{Filler, OpenRow, RowTransform, Transform};
use crate::stats::{Draws, UnitFloats, Units};
use crate::stream::Range;

/// Floats hold every integer below this.
pub(super) const WHOLE: f64 = (1u64 << f64::MANTISSA_DIGITS) as f64;

#[derive(Clone, Debug)]
pub(super) enum Conversion {
    Integers(Integers),
    /// Integers that are stored as floats, as R and MATLAB do.
    WholeFloats(Integers),
    Floats(Grid, UnitFloats),
    /// Values of a declared distribution, and how they are stored.
    Sampled(Arc<Transform>, Holder),
    Rows(Arc<RowTransform>, Holder),
}

impl Conversion {
    pub(super) fn range(&self) -> Range {
        match self {
            Self::Integers(integers) | Self::WholeFloats(integers) => integers.range(),
            Self::Floats(grid, _) => grid.range,
            Self::Sampled(transform, _) => Range::power_of_two(transform.sampled.bits),
            Self::Rows(rows, _) => Range::power_of_two(rows.bits()),
        }
    }

    pub(super) fn draws(&self) -> Draws {
        match self {
            Self::Floats(_, floats) => Draws::UnitFloats(*floats),
            Self::Sampled(transform, _) => Draws::Sampled(transform.sampled),
            Self::Rows(rows, _) => rows.draws(),
            Self::Integers(integers) | Self::WholeFloats(integers) => {
                Draws::integers(if integers.step == 1 { integers.span.min() } else { 0 }, integers.range())
            }
        }
    }

    pub(super) fn units(&self) -> Units {
        match *self {
            Self::Floats(grid, _) => Units::Fractions { is_mirrored: grid.mirrored },
            Self::Sampled(..) | Self::Rows(..) => Units::Transformed,
            Self::Integers(Integers { span, step, .. }) | Self::WholeFloats(Integers { span, step, .. }) => {
                match (span.min(), step) {
                    (0, 1) => Units::Numbers,
                    (_, 1) if span.is_signed_word() => Units::Signed,
                    (least, step) => Units::Integers { least, step },
                }
            }
        }
    }

    /// Appends the floats that `values` stand for, where the tests of samplers read those.
    pub(super) fn keep_floats(&self, values: &[u64], floats: &mut Vec<f64>) {
        match self {
            Self::Sampled(_, holder) if !holder.word.float => {
                floats.extend(values.iter().map(|&value| holder.as_float(value)))
            }
            Self::Rows(rows, holder) => {
                floats.extend(values.iter().map(|&value| rows.for_tests(holder.as_float(value))))
            }
            Self::Floats(..) | Self::Sampled(..) => floats.extend(values.iter().copied().map(f64::from_bits)),
            Self::Integers(_) | Self::WholeFloats(_) => {}
        }
    }

    /// Turns values into numbers. `place` tells where the value at an index stands.
    pub(super) fn convert(
        &self,
        values: &mut [u64],
        filler: &mut Filler,
        row: &mut OpenRow,
        place: impl Fn(usize) -> Place,
    ) -> Result<()> {
        let integers = match self {
            Self::Integers(integers) => integers,
            Self::WholeFloats(integers) => {
                for (index, value) in values.iter_mut().enumerate() {
                    let found = f64::from_bits(*value);
                    if found.fract() != 0.0 || found.abs() > WHOLE {
                        return Err(InputError::NotWhole { place: place(index), found });
                    }
                    *value = found as i64 as u64;
                }
                integers
            }
            Self::Sampled(transform, holder) => {
                if !holder.word.float {
                    values.iter_mut().for_each(|value| *value = holder.as_float(*value).to_bits());
                }
                transform.convert(values, filler);
                return Ok(());
            }
            Self::Rows(rows, holder) => {
                values.iter_mut().for_each(|value| *value = holder.as_float(*value).to_bits());
                rows.convert(values, row, filler);
                return Ok(());
            }
            Self::Floats(grid, _) => {
                check_unit(values, place)?;
                values.iter_mut().for_each(|value| *value = grid.number(f64::from_bits(*value)));
                return Ok(());
            }
        };
        integers.convert(values).map_err(|index| integers.outside(values, index, place(index)))
    }

    /// The width of integers that fill a signed word.
    pub(super) fn signed_bits(&self) -> Option<u32> {
        matches!(self, Self::Integers(integers) if integers.span.is_signed_word() && integers.step == 1)
            .then(|| self.range().width())
    }

    /// The range in a few words.
    pub(super) fn description(&self) -> String {
        let range = self.range();
        match self {
            Self::Integers(Integers { span, step: step @ 2.., .. })
            | Self::WholeFloats(Integers { span, step: step @ 2.., .. }) => {
                format!("{} values from {span} in steps of {step}, numbered from 0", range.size())
            }
            Self::Integers(Integers { span, .. }) | Self::WholeFloats(Integers { span, .. })
                if span.min() != 0 && !span.is_signed_word() =>
            {
                format!("from {span}")
            }
            Self::Sampled(transform, _) => {
                format!(
                    "through the distribution function of {}, {} bits",
                    transform.sampled.distribution,
                    range.width()
                )
            }
            Self::Rows(rows, _) => rows.description(),
            _ if range.size().is_power_of_two() && range.width() > 1 => format!("{} bits", range.width()),
            _ => format!("range {range}"),
        }
    }
}

pub(super) fn check_unit(values: &[u64], place: impl Fn(usize) -> Place) -> Result<()> {
    match values.iter().position(|&bits| !(0.0..=1.0).contains(&f64::from_bits(bits))) {
        None => Ok(()),
        Some(index) => Err(InputError::OutsideUnit { place: place(index), found: f64::from_bits(values[index]) }),
    }
}
