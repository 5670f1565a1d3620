//! An open stream: decoded values in, numbers of one range out.

use super::conversion::Conversion;
use super::dead_bits::DeadBits;
use super::declared::Input;
use super::decoder::Decoder;
use super::detect::Format;
use super::error::{InputError, Result};
use super::inference;
use super::sampled::{Filler, OpenRow};
use crate::stats::{Draws, Units};
use crate::stream::Range;

/// The values from which a range is inferred, and the most that are decoded at once.
pub(super) const SAMPLE: usize = 1 << 16;
/// The values from which a short range is inferred, where a single missing value would matter.
const LONG_SAMPLE: usize = 1 << 20;

/// An outside stream, read once from front to back.
pub(crate) struct Reader {
    decoder: Decoder,
    wrappings: String,
    pub(super) conversion: Conversion,
    length: Option<u64>,
    /// The numbers that inferred the range and are not yet given out.
    sample: std::vec::IntoIter<u64>,
    decoded: u64,
    filler: Filler,
    row: OpenRow,
    /// The floats behind the numbers, from the first that has not been taken.
    floats: Vec<f64>,
    keeps_floats: bool,
    /// What was left out of the file, or may have been meant otherwise.
    pub(crate) notes: Vec<String>,
    pub(crate) dead_bits: Option<DeadBits>,
}

impl Reader {
    /// A stream whose conversion is known. Nothing is read ahead.
    pub(super) fn new(decoder: Decoder, format: &Format, conversion: Conversion, seed: u64) -> Self {
        let length = decoder.length();
        Self {
            notes: [format.unpacked.notes.clone(), decoder.notes()].concat(),
            dead_bits: None,
            decoder,
            wrappings: format.wrappings(),
            conversion,
            length,
            sample: Vec::new().into_iter(),
            decoded: 0,
            filler: Filler::new(seed),
            row: OpenRow::default(),
            floats: Vec::new(),
            keeps_floats: false,
        }
    }

    /// A stream whose first values show its conversion and are checked for mistakes.
    pub(super) fn infer(mut decoder: Decoder, format: &Format, input: &Input, seed: u64) -> Result<Self> {
        let mut sample = Vec::new();
        let mut is_all = extend(&mut sample, SAMPLE, &mut decoder)?;
        if sample.is_empty() {
            return Err(InputError::NoNumbers);
        }
        if !is_all && inference::needs_more(&sample, &decoder, input, LONG_SAMPLE) {
            is_all = extend(&mut sample, LONG_SAMPLE, &mut decoder)?;
        }
        let conversion = inference::infer(&sample, &decoder, format, input)?;
        let dead_bits = inference::dead_bits(&sample, &decoder, &conversion, input);
        let mut reader = Self { dead_bits, ..Self::new(decoder, format, conversion, seed) };
        reader.notes.extend(inference::rate_for_scale(&sample, &reader.conversion));
        reader.conversion.keep_floats(&sample, &mut reader.floats);
        reader.convert(&mut sample)?;
        reader.sample = sample.into_iter();
        if is_all {
            reader.length = Some(reader.decoded);
        }
        Ok(reader)
    }

    pub(crate) fn range(&self) -> Range {
        self.conversion.range()
    }

    pub(crate) fn draws(&self) -> Draws {
        self.conversion.draws()
    }

    pub(crate) fn units(&self) -> Units {
        self.conversion.units()
    }

    /// Keeps the float behind each number until it is taken. Call it before the first read.
    pub(crate) fn keeping_floats(self) -> Self {
        Self { keeps_floats: true, ..self }
    }

    /// Frees the floats that were kept, and keeps no more.
    pub(crate) fn forget_floats(&mut self) {
        self.keeps_floats = false;
        self.floats = Vec::new();
    }

    /// Appends the floats behind the next `count` of the numbers that were read, if the stream has floats.
    pub(crate) fn take_floats(&mut self, count: usize, floats: &mut Vec<f64>) {
        if floats.is_empty() && count == self.floats.len() {
            std::mem::swap(floats, &mut self.floats);
        } else {
            floats.extend(self.floats.drain(..count.min(self.floats.len())));
        }
    }

    /// How the bytes become numbers, for reports.
    pub(crate) fn conversion(&self) -> String {
        let format = self.decoder.description(self.conversion.signed_bits());
        format!("{format}{}, {}", self.wrappings, self.conversion.description())
    }

    /// How many numbers the whole stream holds, if its size or its header tells, or once its end has been read.
    pub(crate) fn length(&self) -> Option<u64> {
        self.length
    }

    /// Fills `numbers` unless the stream ends, and returns how many it filled.
    pub(crate) fn read(&mut self, numbers: &mut [u64]) -> crate::error::Result<usize> {
        let mut filled = numbers.len().min(self.sample.len());
        numbers.iter_mut().zip(&mut self.sample).for_each(|(number, held)| *number = held);
        for block in numbers[filled..].chunks_mut(SAMPLE) {
            let count = self.decoder.read(block)?;
            if self.keeps_floats {
                self.conversion.keep_floats(&block[..count], &mut self.floats);
            }
            self.convert(&mut block[..count])?;
            filled += count;
            if count < block.len() {
                self.length = Some(self.decoded);
                break;
            }
        }
        Ok(filled)
    }

    /// Turns the values that are in hand into numbers.
    fn convert(&mut self, values: &mut [u64]) -> Result<()> {
        let place = |index| self.decoder.place(self.decoded, index);
        self.conversion.convert(values, &mut self.filler, &mut self.row, place)?;
        self.decoder.release();
        self.decoded += values.len() as u64;
        Ok(())
    }
}

/// Reads on until `sample` has `size` values, and tells whether the stream ended first.
fn extend(sample: &mut Vec<u64>, size: usize, decoder: &mut Decoder) -> Result<bool> {
    let held = sample.len();
    sample.resize(size, 0);
    let count = decoder.read(&mut sample[held..])?;
    sample.truncate(held + count);
    Ok(sample.len() < size)
}
