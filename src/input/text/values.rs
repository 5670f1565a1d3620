//! The values of a text, line by line.

use std::collections::VecDeque;

use super::fields;
use super::layout::Layout;
use super::lines::{self, Line, Lines};
use super::notation::Notation;
use crate::input::bytes::Feed;
use crate::input::columns::Selection;
use crate::input::containers::problem::ContainerProblem;
use crate::input::error::{InputError, Result};

/// The most text that may go by without a number.
const LONGEST_GAP: usize = 1 << 24;

pub(in crate::input) struct Text {
    lines: Lines,
    layout: Layout,
    pending: Pending,
    line: u64,
    /// The line of each value that was read and not yet released.
    lines_read: Vec<u64>,
}

/// What has been parsed and not yet given out.
#[derive(Default)]
struct Pending {
    values: VecDeque<u64>,
    /// The bits that do not yet make a word, the first on top.
    word: u64,
    bits: u32,
}

impl Text {
    pub(in crate::input) fn new(feed: Feed, layout: Layout) -> Self {
        let lines = Lines::new(feed, layout.encoding, layout.separator, layout.notation == Notation::Bits);
        Self { lines, layout, pending: Pending::default(), line: 0, lines_read: Vec::new() }
    }

    pub(in crate::input) fn layout(&self) -> &Layout {
        &self.layout
    }

    /// The line of the value at `index` of those that are not yet released.
    pub(in crate::input) fn line_of(&self, index: usize) -> u64 {
        self.lines_read[index]
    }

    pub(in crate::input) fn release(&mut self) {
        self.lines_read.clear();
    }

    /// Fills `values` unless the text ends.
    pub(in crate::input) fn read(&mut self, values: &mut [u64]) -> Result<usize> {
        for (count, value) in values.iter_mut().enumerate() {
            let Some(next) = self.next_value()? else { return Ok(count) };
            *value = next;
            self.lines_read.push(self.line);
        }
        Ok(values.len())
    }

    fn next_value(&mut self) -> Result<Option<u64>> {
        let mut gap = 0;
        while self.pending.values.is_empty() {
            let Some(line) = self.lines.next()? else { break };
            self.line = line.number;
            gap += line.text.len() + 1;
            if line.number > self.layout.preamble {
                // Most files have a number a line and nothing else, which needs no splitting.
                let is_plain = self.layout.columns == Selection::ALL && self.layout.separator == fields::SPACE;
                if let Some(value) = is_plain.then(|| self.layout.notation.parse(line.text.trim_ascii())).flatten() {
                    return Ok(Some(value));
                }
                self.pending.parse_line(&line, &self.layout)?;
            }
            if gap > LONGEST_GAP {
                return Err(InputError::LongGap { line: line.number, most: LONGEST_GAP });
            }
        }
        Ok(self.pending.values.pop_front())
    }
}

impl Pending {
    fn parse_line(&mut self, line: &Line, layout: &Layout) -> Result<()> {
        if line.cut && (layout.columns != Selection::ALL || line.text.contains('#')) {
            return Err(lines::too_long(line.number));
        }
        if fields::is_filler(line.text) {
            return Ok(());
        }
        if line.text == "*" {
            return Err(ContainerProblem::ShortenedDump { line: line.number }.into());
        }
        let mut push = |field: &str| {
            self.push(field, layout).ok_or_else(|| InputError::BadField {
                line: line.number,
                found: if field.is_empty() { "an empty cell".to_owned() } else { fields::excerpt(field) },
                notation: layout.notation.name(),
            })
        };
        let mut cells = fields::split(line.text, layout.separator);
        match &layout.columns {
            &Selection::One(column) => push(cells.nth(column).unwrap_or_default()),
            rows => cells
                .enumerate()
                .filter(|&(column, cell)| rows.takes(column) && !cell.is_empty())
                .try_for_each(|(_, cell)| push(cell)),
        }
    }

    /// `None` if the field is no number.
    fn push(&mut self, field: &str, layout: &Layout) -> Option<()> {
        let Some(range) = layout.range.filter(|_| layout.notation == Notation::Bits) else {
            return layout.notation.parse(field).map(|value| self.values.push_back(value));
        };
        if !Notation::Bits.reads(field) {
            return None;
        }
        let width = range.width();
        for digit in field.bytes() {
            self.word = self.word << 1 | u64::from(digit & 1);
            self.bits += 1;
            if self.bits == width {
                self.values.push_back(std::mem::take(&mut self.word));
                self.bits = 0;
            }
        }
        Some(())
    }
}
