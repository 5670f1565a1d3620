//! A sheet of an Excel workbook as text: a line for each row, and tabs between the cells.

use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

use super::problem::ContainerProblem;
use super::unpacking::MOST_HELD;
use crate::input::error::Result;

pub(super) const NAME: &str = "an Excel workbook";
/// The limits of a sheet.
const MOST_ROWS: usize = 1 << 20;
const MOST_COLUMNS: usize = 1 << 14;

#[derive(Clone, Copy, Default)]
enum CellKind {
    #[default]
    Plain,
    /// Its value is a place among the workbook's strings.
    SharedString,
    Error,
}

#[derive(Default)]
struct Sheet {
    text: String,
    /// Where the text ends, counted from 0.
    row: usize,
    column: usize,
}

fn damaged(error: impl ToString) -> ContainerProblem {
    ContainerProblem::damaged("Excel", error)
}

pub(super) fn as_text(sheet_xml: &[u8], strings_xml: &[u8]) -> Result<String> {
    let strings = shared_strings(strings_xml)?;
    let mut reader = Reader::from_reader(sheet_xml);
    reader.config_mut().expand_empty_elements = true;
    let mut sheet = Sheet::default();
    let (mut next_row, mut next_column) = (0, 0);
    let (mut kind, mut value, mut is_in_value) = (CellKind::Plain, String::new(), false);
    loop {
        match reader.read_event().map_err(damaged)? {
            Event::Start(tag) => match tag.local_name().as_ref() {
                b"row" => {
                    let stated = attribute(&tag, "r").and_then(|row| row.parse::<usize>().ok()?.checked_sub(1));
                    sheet.go_to_row(stated.unwrap_or(next_row))?;
                    (next_row, next_column) = (sheet.row + 1, 0);
                }
                b"c" => {
                    next_column = attribute(&tag, "r").and_then(|cell| column_of(&cell)).unwrap_or(next_column) + 1;
                    kind = match attribute(&tag, "t").as_deref() {
                        Some("s") => CellKind::SharedString,
                        Some("e") => CellKind::Error,
                        _ => CellKind::Plain,
                    };
                    value.clear();
                }
                name => is_in_value = matches!(name, b"v" | b"t"),
            },
            Event::Text(text) if is_in_value => value += &String::from_utf8_lossy(&text),
            Event::End(tag) if tag.local_name().as_ref() == b"c" && !value.is_empty() => {
                let shared = || strings.get(value.parse::<usize>().ok()?).map(String::as_str);
                let content = match kind {
                    CellKind::Plain => &value,
                    CellKind::SharedString => shared().ok_or_else(|| damaged("a string is missing"))?,
                    // As `#N/A` it would pass for a comment.
                    CellKind::Error => "error",
                };
                sheet.write(next_column.saturating_sub(1), content)?;
            }
            Event::End(_) => is_in_value = false,
            Event::Eof => return Ok(sheet.text),
            _ => {}
        }
    }
}

impl Sheet {
    fn go_to_row(&mut self, row: usize) -> Result<(), ContainerProblem> {
        if !(self.row..MOST_ROWS).contains(&row) || (row == self.row && !self.text.is_empty()) {
            return Err(damaged("the rows are out of order"));
        }
        self.text += &"\n".repeat(row - self.row);
        (self.row, self.column) = (row, 0);
        Ok(())
    }

    fn write(&mut self, column: usize, content: &str) -> Result<(), ContainerProblem> {
        let is_taken = column == self.column && !self.text.is_empty() && !self.text.ends_with('\n');
        if !(self.column..MOST_COLUMNS).contains(&column) || is_taken {
            return Err(damaged("the cells are out of order"));
        }
        if self.text.len() as u64 > MOST_HELD {
            return Err(ContainerProblem::TooLarge { name: NAME, most: MOST_HELD });
        }
        self.text += &"\t".repeat(column - self.column);
        self.text.extend(content.chars().map(|c| if c.is_control() || c == '"' { ' ' } else { c }));
        self.column = column;
        Ok(())
    }
}

fn attribute(tag: &BytesStart, name: &str) -> Option<String> {
    Some(String::from_utf8_lossy(&tag.try_get_attribute(name).ok()??.value).into_owned())
}

/// The column of a cell such as `AB12`, counted from 0.
fn column_of(cell: &str) -> Option<usize> {
    let letters = cell.bytes().take_while(u8::is_ascii_uppercase).take(4);
    letters.fold(0usize, |column, letter| 26 * column + usize::from(letter - b'A') + 1).checked_sub(1)
}

fn shared_strings(xml: &[u8]) -> Result<Vec<String>, ContainerProblem> {
    let mut reader = Reader::from_reader(xml);
    reader.config_mut().expand_empty_elements = true;
    let (mut strings, mut is_in_text) = (Vec::<String>::new(), false);
    loop {
        match reader.read_event().map_err(damaged)? {
            Event::Start(tag) if tag.local_name().as_ref() == b"si" => strings.push(String::new()),
            Event::Start(tag) => is_in_text = tag.local_name().as_ref() == b"t",
            Event::End(_) => is_in_text = false,
            Event::Text(text) if is_in_text => {
                strings.last_mut().into_iter().for_each(|last| *last += &String::from_utf8_lossy(&text));
            }
            Event::Eof => return Ok(strings),
            _ => {}
        }
    }
}
