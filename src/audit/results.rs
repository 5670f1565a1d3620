//! The numbers of one run, by the lines that held them.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

/// What stands for a number in a pattern.
pub(super) const HOLE: char = '\u{fffc}';

/// The lines of one file that differ only in their numbers.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) struct Lines {
    /// Empty for standard output.
    pub(crate) file: String,
    pub(crate) pattern: String,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Row {
    /// The line is no part of a table.
    Only,
    /// Counted from 1.
    Nth(u64),
    /// The row of a table whose first column rises, by the text of that column. Missing rows then shift no others.
    At(String),
    Last,
    Mean,
    /// Its one number is how many such lines there are.
    Count,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Table {
    pub(super) lines: Lines,
    /// What is no finite number is held as the largest float of its sign.
    pub(super) rows: Vec<(Row, Vec<f64>)>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Results {
    pub(super) tables: Vec<Table>,
    /// Whether some text was left unread, past a limit of size.
    pub(super) is_cut: bool,
}

/// Names one result in every run.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Key {
    pub(crate) lines: Lines,
    pub(crate) row: Row,
    pub(crate) column: usize,
}

/// A [`Key`] that borrows from a run.
pub(super) type Place<'r> = (&'r Lines, &'r Row, usize);

impl Key {
    pub(super) fn at((lines, row, column): Place) -> Self {
        Self { lines: lines.clone(), row: row.clone(), column }
    }

    /// The text before each number of its line, and after the last.
    pub(crate) fn texts(&self) -> Vec<&str> {
        self.lines.pattern.split(HOLE).collect()
    }
}

impl Results {
    pub(super) fn values(&self) -> impl Iterator<Item = (Place<'_>, f64)> {
        self.tables.iter().flat_map(|table| {
            table.rows.iter().flat_map(move |(row, values)| {
                values.iter().enumerate().map(move |(column, &value)| ((&table.lines, row, column), value))
            })
        })
    }

    pub(super) fn by_place(&self) -> BTreeMap<Place<'_>, f64> {
        self.values().collect()
    }
}

pub(super) fn held(value: f64) -> f64 {
    if value.is_nan() { f64::MAX } else { value.clamp(f64::MIN, f64::MAX) }
}
