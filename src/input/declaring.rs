//! The public calls that declare what an outside stream holds. Each has the meaning of the command's flag.

use std::time::Duration;

use super::declared::{Endian, Input, InputFormat};
use super::error::InputError;
use super::span::Span;
use crate::error::{Error, Fault, Result};
use crate::setting::{Proposal, Setting};
use crate::stats::{Distribution, Promise, RowKind};
use crate::stream::Range;

const MOST_STREAMS: u64 = 1 << 16;

impl Input {
    /// The numbers have this many bits.
    ///
    /// ```
    /// # use prng_bench::Input;
    /// let from_rand = Input::default().bits(31)?;
    /// # Ok::<(), prng_bench::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Unless `bits` is from 8 to 64.
    pub fn bits(self, bits: u32) -> Result<Self, Error> {
        Ok(Self { range: Some(Range::bits(bits)?), ..self })
    }

    /// The numbers go from 0 to `size` - 1.
    ///
    /// ```
    /// # use prng_bench::Input;
    /// let below_a_prime = Input::default().range(2_147_483_647)?;
    /// # Ok::<(), prng_bench::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If `size` is below 2 or above 2^64.
    pub fn range(self, size: u128) -> Result<Self, Error> {
        Ok(Self { range: Some(Range::spanning(size)?), ..self })
    }

    /// The numbers are the integers from `min` to `max`, both included.
    ///
    /// ```
    /// # use prng_bench::Input;
    /// let dice = Input::default().between(1, 6)?;
    /// # Ok::<(), prng_bench::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If there are fewer than 2 such integers, or more than 2^64.
    pub fn between(self, min: i128, max: i128) -> Result<Self, Error> {
        Ok(Self { span: Some(Span::new(min, max)?), ..self })
    }

    /// The byte order of raw words: `little` or `big`.
    ///
    /// ```
    /// # use prng_bench::Input;
    /// let from_java = Input::default().endian("big")?;
    /// # Ok::<(), prng_bench::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// On any other name.
    pub fn endian(self, name: &str) -> Result<Self, Error> {
        Ok(Self { endian: Some(chosen("byte order", name, &Endian::ALL, Endian::name)?), ..self })
    }

    /// How the numbers are written, such as `raw64`, `f32` or `hex`.
    ///
    /// ```
    /// # use prng_bench::Input;
    /// let singles = Input::default().format("f32")?;
    /// # Ok::<(), prng_bench::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If no format has this name. The message lists those there are.
    pub fn format(self, name: &str) -> Result<Self, Error> {
        Ok(Self { format: Some(chosen("input format", name, &InputFormat::ALL, InputFormat::name)?), ..self })
    }

    /// The CSV column, by its header or its number from 1.
    #[must_use]
    pub fn column(self, column: &str) -> Self {
        Self { column: Some(column.into()), ..self }
    }

    /// The values should follow this distribution, such as `normal`, `gamma:2:0.5` or `permutation`.
    ///
    /// ```
    /// # use prng_bench::Input;
    /// let kicks = Input::default().dist("normal:0:2")?;
    /// # Ok::<(), prng_bench::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the distribution is unknown, or its parameters are impossible.
    pub fn dist(self, distribution: &str) -> Result<Self, Error> {
        Ok(Self { distribution: Some(distribution.parse()?), ..self })
    }

    /// The values should follow this distribution.
    #[must_use]
    pub fn distribution(self, distribution: Distribution) -> Self {
        Self { distribution: Some(Promise::Values(distribution)), ..self }
    }

    /// Each row of this many values should be a fair shuffle of the same items.
    ///
    /// # Errors
    ///
    /// Unless there are from 2 to 65,536.
    pub fn permutations(self, items: usize) -> Result<Self, Error> {
        Ok(Self { distribution: Some(Promise::rows(RowKind::Permutation, items)?), ..self })
    }

    /// Each row of this many values should be a uniform point on a sphere.
    ///
    /// # Errors
    ///
    /// Unless there are from 2 to 16.
    pub fn directions(self, dimensions: usize) -> Result<Self, Error> {
        Ok(Self { distribution: Some(Promise::rows(RowKind::Sphere, dimensions)?), ..self })
    }

    /// The stream holds this many parallel streams in turn, a number from each.
    ///
    /// ```
    /// # use prng_bench::Input;
    /// let four_ranks = Input::default().streams(4)?;
    /// # Ok::<(), prng_bench::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Unless there are from 2 to 65,536.
    pub fn streams(self, streams: u64) -> Result<Self, Error> {
        if !(2..=MOST_STREAMS).contains(&streams) {
            Err(Fault::from(InputError::StreamCount { found: streams, most: MOST_STREAMS }))?;
        }
        Ok(Self { streams: Some(streams), ..self })
    }

    /// How long a pipe or a program may stay silent.
    #[must_use]
    pub fn timeout(self, timeout: Duration) -> Self {
        Self { timeout: Some(timeout), ..self }
    }

    /// Refuses any setting that says something about the numbers, since the generator `name` knows its own.
    pub(crate) fn refuse_for(&self, name: &str) -> Result<()> {
        let Self { range, span, endian, format, column, distribution, streams, timeout: _, fits_width: _ } = self;
        let settings = [
            range.map(|range| if range.size().is_power_of_two() { Setting::Bits } else { Setting::Range }),
            span.map(|_| Setting::Min),
            endian.map(|_| Setting::Endian),
            format.map(|_| Setting::InputFormat),
            column.as_ref().map(|_| Setting::Column),
            distribution.map(|_| Setting::Dist),
            streams.map(|_| Setting::Streams),
        ];
        let first = settings.into_iter().flatten().next();
        first.map_or(Ok(()), |setting| Err(InputError::NotOutside { setting, name: name.into() }.into()))
    }

    /// These settings, with those of a proposal in the place of any that they override.
    pub(super) fn amended(&self, proposal: &Proposal) -> Result<Self, Error> {
        let value_of =
            |wanted| proposal.0.iter().find(|(setting, _)| *setting == wanted).map(|(_, value)| value.as_str());
        let integer = |setting| value_of(setting)?.parse::<i128>().ok();
        let unlimited = Self { range: None, span: None, distribution: None, ..self.clone() };
        let mut input =
            match (integer(Setting::Bits), integer(Setting::Min).zip(integer(Setting::Max)), value_of(Setting::Dist)) {
                (Some(bits), ..) => unlimited.bits(bits as u32)?,
                (_, Some((min, max)), _) => unlimited.between(min, max)?,
                (.., Some(distribution)) => unlimited.dist(distribution)?,
                _ => self.clone(),
            };
        for (setting, value) in &proposal.0 {
            input = match setting {
                Setting::InputFormat => input.format(value)?,
                Setting::Endian => input.endian(value)?,
                Setting::Column => input.column(value),
                _ => input,
            };
        }
        Ok(input)
    }
}

fn chosen<T: Copy>(kind: &str, given: &str, choices: &[T], name: fn(T) -> &'static str) -> Result<T> {
    let found = choices.iter().copied().find(|&choice| name(choice) == given);
    found.ok_or_else(|| Fault::unknown(kind, given, choices.iter().copied().map(name)))
}
