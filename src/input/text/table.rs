//! The rows and columns of a text's first lines.

use super::fields::{self, SPACE, excerpt, split};
use super::notation::Notation;
use crate::error::Fault;
use crate::input::columns::{Row, Selection, counts_up};
use crate::input::declared::InputFormat;
use crate::input::error::{InputError, Result};

/// The later lines of the head, which lie below any titles and so show what a row looks like.
pub(super) struct Table<'a> {
    body: Vec<&'a str>,
    rows: Vec<Vec<&'a str>>,
    pub(super) separator: char,
    format: InputFormat,
}

impl<'a> Table<'a> {
    pub(super) fn new(lines: &[&'a str], format: InputFormat) -> Self {
        let is_setting = |line: &str| ["type:", "count:", "numbit:"].iter().any(|key| line.starts_with(key));
        let mut body: Vec<&str> =
            lines.iter().copied().filter(|line| !fields::is_filler(line) && !is_setting(line)).collect();
        body.drain(..body.len() / 2);
        let separator = fields::separator(&body);
        Self { rows: body.iter().map(|line| split(line, separator).collect()).collect(), body, separator, format }
    }

    /// The number of fields in a typical row.
    fn width(&self) -> usize {
        let mut widths: Vec<usize> = self.rows.iter().map(Vec::len).collect();
        widths.sort_unstable();
        widths.get(widths.len() / 2).copied().unwrap_or(0)
    }

    /// What each row gives, unless the lines are a list.
    pub(super) fn row(&self, selection: &Selection) -> Option<Row> {
        (!self.is_list()).then(|| selection.row((0..self.width()).filter(|&column| self.is_filled(column))))?
    }

    fn is_filled(&self, column: usize) -> bool {
        !self.cells(&Selection::One(column)).is_empty()
    }

    /// The filled cells of these columns.
    pub(super) fn cells(&self, selection: &Selection) -> Vec<&'a str> {
        let cells = self.rows.iter().flat_map(|row| {
            let first = if let Selection::One(column) = *selection { column } else { 0 };
            let reached = row.iter().enumerate().skip(first).take(selection.count(usize::MAX));
            reached.filter(|(column, _)| selection.takes(*column)).map(|(_, cell)| cell)
        });
        cells.copied().filter(|cell| !cell.is_empty()).collect()
    }

    /// Whether there are so few rows for their length that they are a list, and have no columns.
    fn is_list(&self) -> bool {
        self.width() > 16 * self.rows.len()
    }

    pub(super) fn numeric_columns(&self) -> Vec<(usize, Notation)> {
        if self.is_list() {
            return Notation::detect(&self.cells(&Selection::ALL), self.format)
                .map(|notation| (0, notation))
                .into_iter()
                .collect();
        }
        let notation = |column| Notation::detect(&self.cells(&Selection::One(column)), self.format);
        (0..self.width()).filter_map(|column| Some((column, notation(column)?))).collect()
    }

    /// Whether a line holds numbers where the rows do. A value that is merely out of range must not pass for a title.
    pub(super) fn is_row(&self, line: &str, columns: &[(usize, Notation)]) -> bool {
        let cells: Vec<&str> = split(line, self.separator).collect();
        let Some(&(_, first)) = columns.first().filter(|_| !fields::is_filler(line)) else { return false };
        let is_number = |cell: &str, notation: Notation| notation.reads(cell) || Notation::Float.reads(cell);
        let in_place =
            |&(column, notation): &(usize, _)| cells.get(column).is_some_and(|cell| is_number(cell, notation));
        let is_title = self.separator == SPACE && self.width() == 1 && cells.len() > 1;
        // A row whose index is in place is no title either, whatever is wrong with its other cells.
        let is_indexed = self.separator != SPACE
            && cells.len() == self.width()
            && self.is_index(&columns[0])
            && in_place(&columns[0]);
        cells.iter().all(|cell| is_number(cell, first)) || is_indexed || (!is_title && columns.iter().all(in_place))
    }

    /// The names in the lines of `preamble` that could be headers, nearest to the numbers first.
    fn headers<'p>(&self, preamble: &[&'p str]) -> Vec<Vec<&'p str>> {
        let names = |line: &&'p str| split(line.trim_start_matches(['#', '%']), self.separator).collect();
        let width = self.width();
        preamble.iter().rev().map(names).filter(|names: &Vec<&str>| names.len() == width).collect()
    }

    pub(super) fn chosen_column(&self, choice: &str, preamble: &[&str]) -> Result<usize> {
        let (width, headers) = (self.width(), self.headers(preamble));
        let is_choice = |name: &&str| name.to_lowercase() == choice.to_lowercase();
        let numbered = choice.parse().ok().filter(|number| (1..=width).contains(number)).map(|number| number - 1);
        let column = numbered.or_else(|| headers.iter().find_map(|names| names.iter().position(is_choice)));
        column.ok_or_else(|| match headers.first() {
            Some(names) if choice.parse::<usize>().is_err() => {
                Fault::unknown("column", choice, names.iter().copied()).into()
            }
            _ => InputError::NoSuchColumn { choice: choice.to_owned(), columns: width },
        })
    }

    /// The only column that can be meant, or the rows if they hold one stream.
    pub(super) fn evident_columns(&self, columns: &[(usize, Notation)], preamble: &[&str]) -> Result<Selection> {
        let filled = (0..self.width()).filter(|&column| self.is_filled(column)).count();
        if filled == 1 || self.is_list() {
            return Ok(Selection::ALL);
        }
        let candidates: Vec<usize> =
            columns.iter().filter(|column| !self.is_index(column)).map(|column| column.0).collect();
        let left_out = self.left_out(columns);
        let are_nameless = self.headers(preamble).iter().all(|names| is_numbering(names));
        match candidates[..] {
            [column] => Ok(Selection::One(column)),
            _ if candidates.len() + left_out.len() == filled && are_nameless && !self.has_thousands() => {
                Ok(Selection::AllBut(left_out))
            }
            _ => Err(InputError::SeveralColumns {
                columns: self.width(),
                row: excerpt(self.body[0]),
                candidates: candidates.iter().map(|column| column + 1).collect(),
                has_one_kind: true,
            }),
        }
    }

    /// The columns of row numbers, times or labels, unless there are no others.
    pub(super) fn left_out(&self, numeric: &[(usize, Notation)]) -> Vec<usize> {
        let holds_draws =
            |column: usize| numeric.iter().any(|found| found.0 == column && !counts_up(self.values(found)));
        if self.is_list() || !(0..self.width()).any(holds_draws) {
            return Vec::new();
        }
        (0..self.width()).filter(|&column| self.is_filled(column) && !holds_draws(column)).collect()
    }

    /// Whether the first of `lines` is `0`, `0,1,2` or the like, and cannot well be a row of the numbers.
    pub(super) fn has_numbered_header(&self, lines: &[&str]) -> bool {
        let names: Vec<&str> = split(lines[0], self.separator).collect();
        let zero_comes_again = || lines[1..].iter().any(|line| split(line, self.separator).next() == Some("0"));
        let are_bits = self.cells(&Selection::ALL).iter().all(|cell| matches!(*cell, "0" | "1"));
        is_numbering(&names) && names.len() == self.width() && (names.len() > 2 || (!zero_comes_again() && !are_bits))
    }

    fn values(&self, &(column, notation): &(usize, Notation)) -> impl Iterator<Item = f64> {
        let as_float =
            move |value: u64| if notation == Notation::Float { f64::from_bits(value) } else { value as i64 as f64 };
        self.cells(&Selection::One(column)).into_iter().filter_map(move |cell| notation.parse(cell)).map(as_float)
    }

    /// Whether a column never falls, as a row number or a time does.
    fn is_index(&self, column: &(usize, Notation)) -> bool {
        column.1 != Notation::Bits && self.values(column).is_sorted()
    }

    /// Whether the commas could all stand between thousands.
    fn has_thousands(&self) -> bool {
        self.separator == ',' && self.rows.iter().all(|row| row.iter().skip(1).all(|cell| cell.len() == 3))
    }

    pub(super) fn no_numbers(&self) -> InputError {
        match self.body.last() {
            None => InputError::NoNumbers,
            Some(line) => not_numbers(line),
        }
    }

    pub(super) fn no_numbers_in(&self, selection: &Selection) -> InputError {
        not_numbers(self.cells(selection).first().unwrap_or(&""))
    }
}

/// Whether the names are 0, 1, 2 and so on, after an empty one for a column of row numbers.
fn is_numbering(names: &[&str]) -> bool {
    let numbers = names.strip_prefix(&[""]).unwrap_or(names);
    !numbers.is_empty() && numbers.iter().enumerate().all(|(place, name)| *name == place.to_string())
}

fn not_numbers(text: &str) -> InputError {
    InputError::NotNumbers(excerpt(text))
}
