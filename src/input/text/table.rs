//! The rows and columns of a text's first lines.

use super::fields::{self, SPACE, excerpt, split};
use super::notation::Notation;
use crate::error::Fault;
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

    /// The filled cells of one column, or of all.
    pub(super) fn cells(&self, column: Option<usize>) -> Vec<&'a str> {
        let cells = self.rows.iter().flat_map(|row| match column {
            Some(column) => row.get(column..=column).unwrap_or_default(),
            None => row,
        });
        cells.copied().filter(|cell| !cell.is_empty()).collect()
    }

    /// Whether there are so few rows for their length that they are a list, and have no columns.
    fn is_list(&self) -> bool {
        self.width() > 16 * self.rows.len()
    }

    pub(super) fn numeric_columns(&self) -> Vec<(usize, Notation)> {
        if self.is_list() {
            return Notation::detect(&self.cells(None), self.format)
                .map(|notation| (0, notation))
                .into_iter()
                .collect();
        }
        let notation = |column| Notation::detect(&self.cells(Some(column)), self.format);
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

    /// The only column that can be meant, or `None` for rows that hold nothing but the stream.
    pub(super) fn evident_column(&self, columns: &[(usize, Notation)], preamble: &[&str]) -> Result<Option<usize>> {
        let filled = (0..self.width()).filter(|&column| !self.cells(Some(column)).is_empty()).count();
        if filled == 1 || self.is_list() {
            return Ok(None);
        }
        let candidates: Vec<_> = columns.iter().filter(|column| !self.is_index(column)).collect();
        let headers = self.headers(preamble);
        match candidates[..] {
            [&(column, _)] => Ok(Some(column)),
            _ if candidates.len() == filled && headers.is_empty() && !self.has_thousands() => Ok(None),
            _ => Err(InputError::SeveralColumns {
                columns: self.width(),
                row: excerpt(self.body[0]),
                first: candidates.first().map_or(1, |(column, _)| column + 1),
            }),
        }
    }

    /// Whether a column never falls, as a row number or a time does.
    fn is_index(&self, &(column, notation): &(usize, Notation)) -> bool {
        notation != Notation::Bits
            && self.cells(Some(column)).iter().filter_map(|cell| notation.parse(cell)).is_sorted()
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

    pub(super) fn no_numbers_in(&self, column: Option<usize>) -> InputError {
        not_numbers(self.cells(column).first().unwrap_or(&""))
    }
}

fn not_numbers(text: &str) -> InputError {
    InputError::NotNumbers(excerpt(text))
}
