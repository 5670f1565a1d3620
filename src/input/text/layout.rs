//! Finds where the numbers of a text stand: below which line, in which column and in which notation.

use encoding_rs::Encoding;

use super::notation::Notation;
use super::table::Table;
use crate::input::bytes::CAPACITY;
use crate::input::columns::{Row, Selection};
use crate::input::declared::{Input, InputFormat};
use crate::input::error::Result;
use crate::stream::Range;

#[derive(Clone, Debug)]
pub(in crate::input) struct Layout {
    pub(super) encoding: &'static Encoding,
    /// The lines above the first number: titles, headers and comments.
    pub(super) preamble: u64,
    pub(super) separator: char,
    pub(super) columns: Selection,
    /// What each row gives, if the lines are rows.
    pub(in crate::input) row: Option<Row>,
    /// Whether the first line only numbers the columns.
    has_numbered_header: bool,
    /// All that integers can be which are padded with zeros to one number of digits.
    pub(in crate::input) digits: Option<Range>,
    pub(super) notation: Notation,
    /// dieharder's `count:`.
    pub(in crate::input) count: Option<u64>,
    /// dieharder's `numbit:`, or the words into which 0s and 1s are packed.
    pub(in crate::input) range: Option<Range>,
}

impl Layout {
    /// The layout of the text that begins with `head`.
    pub(in crate::input) fn detect(
        head: &[u8],
        encoding: &'static Encoding,
        format: InputFormat,
        input: &Input,
    ) -> Result<Self> {
        let text = encoding.decode_with_bom_removal(head).0.replace("\r\n", "\n");
        let lines = whole_lines(&text, head.len() == CAPACITY);
        // Counts are read as floats too, so that a NaN among them is a value, and 0s and 1s are not packed.
        let format =
            if input.distribution.is_some() && format == InputFormat::Text { InputFormat::Float } else { format };
        let table = Table::new(&lines, format);
        let columns = table.numeric_columns();
        let first_row = lines.iter().position(|line| table.is_row(line, &columns));
        let has_numbered_header = first_row == Some(0) && table.has_numbered_header(&lines);
        let preamble = &lines[..first_row.ok_or_else(|| table.no_numbers())? + usize::from(has_numbered_header)];
        let selection = match input.column.as_deref().map(str::trim) {
            Some("all") => Selection::AllBut(table.left_out(&columns)),
            Some(choice) => Selection::One(table.chosen_column(choice, preamble)?),
            None if input.has_rows() => Selection::AllBut(table.left_out(&columns)),
            None => table.evident_columns(&columns, preamble)?,
        };
        let cells = table.cells(&selection);
        let notation = Notation::detect(&cells, format).ok_or_else(|| table.no_numbers_in(&selection))?;
        // Single 0s and 1s may be too few to fill the words of a test, so `check` takes them one by one.
        let are_tosses = input.fits_width && format != InputFormat::Bits && cells.iter().all(|cell| cell.len() == 1);
        let notation = if notation == Notation::Bits && are_tosses { Notation::Decimal } else { notation };
        let stated = |key: &str| preamble.iter().find_map(|line| line.trim().strip_prefix(key)?.trim().parse().ok());
        let numbit = stated("numbit:").map(|bits: u64| Range::bits(bits.try_into().unwrap_or(u32::MAX))).transpose()?;
        let declared = input.span.map(|span| span.range()).or(input.range);
        Ok(Self {
            encoding,
            preamble: preamble.len() as u64,
            separator: table.separator,
            row: table.row(&selection).filter(|_| notation != Notation::Bits),
            columns: selection,
            has_numbered_header,
            digits: padded_digits(&cells).filter(|_| notation == Notation::Decimal),
            notation,
            count: stated("count:").filter(|_| numbit.is_some() && notation != Notation::Bits),
            range: if notation == Notation::Bits {
                Some(declared.or(numbit).unwrap_or(packing(&cells)))
            } else {
                numbit
            },
        })
    }

    pub(in crate::input) fn holds_floats(&self) -> bool {
        self.notation == Notation::Float
    }

    /// What was left out.
    pub(in crate::input) fn notes(&self) -> Vec<String> {
        let header = self
            .has_numbered_header
            .then(|| "line 1 was taken as a header that numbers the columns from 0, as pandas writes it".into());
        // The last of them may have been meant as a row.
        let skipped = (self.preamble > 1 && self.count.is_none())
            .then(|| format!("the first {} lines hold no row of numbers, and were passed over", self.preamble));
        header.into_iter().chain(skipped).chain(self.columns.note()).collect()
    }

    /// The layout in a few words. `signed_bits` is the width of integers that fill a signed word.
    pub(in crate::input) fn description(&self, signed_bits: Option<u32>) -> String {
        let sign = signed_bits.map(|bits| format!("signed {bits}-bit ")).unwrap_or_default();
        let column = self.columns.description();
        let packed = if self.notation == Notation::Bits { ", packed into words" } else { "" };
        format!("text with {sign}{}{column}{packed}", self.notation.name())
    }
}

fn padded_digits(cells: &[&str]) -> Option<Range> {
    let width = cells.first()?.len();
    let are_alike = cells.iter().all(|cell| cell.len() == width && cell.bytes().all(|byte| byte.is_ascii_digit()));
    let are_padded = (2..20).contains(&width) && are_alike && cells.iter().any(|cell| cell.starts_with('0'));
    are_padded.then(|| Range::spanning(10u128.pow(width as u32)).ok())?
}

/// The words into which `groups` of 0s and 1s are packed. Groups of a width that generators have stay as they are.
fn packing(groups: &[&str]) -> Range {
    let width = groups.first().map_or(0, |group| group.len());
    // The last group may be cut short.
    let is_regular = groups.iter().rev().skip(1).all(|group| group.len() == width);
    if is_regular && matches!(width, 31 | 48 | 63 | 64) { Range::power_of_two(width as u32) } else { Range::U32 }
}

/// The lines of `text`. If it is `cut` from a longer one, they stop at the last whole line, or else field.
fn whole_lines(text: &str, cut: bool) -> Vec<&str> {
    let last_line = text.rfind(['\n', '\r']).filter(|&end| end > text.len() / 2);
    let last_field = || text.rfind([' ', '\t', ',', ';']).filter(|&end| end > text.len() / 2);
    let end = last_line.or_else(last_field).filter(|_| cut);
    text[..end.unwrap_or(text.len())].split(['\n', '\r']).collect()
}
