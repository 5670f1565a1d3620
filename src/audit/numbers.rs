//! Takes the numbers out of a program's text.

use std::collections::HashMap;

use regex_lite::Regex;

use super::results::{HOLE, Lines, Results, Row, Table, held};

const MOST_PATTERNS: usize = 2000;
const MOST_COLUMNS: usize = 256;
/// Beyond these, a run keeps only the first row, the last row and the mean of each table.
const MOST_NUMBERS: usize = 5000;
/// Later rows of a table are thinned to a quarter of this many in each doubling.
const EVERY_ROW_UP_TO: u64 = 128;

#[derive(Default)]
struct Growing {
    count: u64,
    /// Each with its place and the text of its first number.
    kept: Vec<(u64, String, Vec<f64>)>,
    last: Vec<f64>,
    sums: Vec<f64>,
    has_fallen: bool,
}

pub(super) struct Collector<'c> {
    ignored: &'c [Regex],
    tables: Vec<(Lines, Growing)>,
    numbers: usize,
    pub(super) is_cut: bool,
}

impl<'c> Collector<'c> {
    pub(super) fn new(ignored: &'c [Regex]) -> Self {
        Self { ignored, tables: Vec::new(), numbers: 0, is_cut: false }
    }

    pub(super) fn ignores(&self, text: &str) -> bool {
        self.ignored.iter().any(|pattern| pattern.is_match(text))
    }

    pub(super) fn read(&mut self, file: &str, text: &str) {
        let mut places: HashMap<String, usize> = HashMap::new();
        let (mut pattern, mut values) = (String::new(), Vec::new());
        for line in text.lines() {
            // A progress line writes over itself.
            let line = line.rsplit('\r').find(|part| !part.trim().is_empty()).unwrap_or_default();
            let Some(first) = split(line, &mut pattern, &mut values).filter(|_| !self.ignores(line)) else { continue };
            let place = match places.get(&pattern) {
                Some(&place) => place,
                None if self.tables.len() == MOST_PATTERNS => {
                    self.is_cut = true;
                    continue;
                }
                None => {
                    self.tables.push((Lines { file: file.into(), pattern: pattern.clone() }, Growing::default()));
                    *places.entry(pattern.clone()).or_insert(self.tables.len() - 1)
                }
            };
            self.is_cut |= values.len() == MOST_COLUMNS;
            self.add(place, first, &values);
        }
    }

    fn add(&mut self, place: usize, first: &str, values: &[f64]) {
        let table = &mut self.tables[place].1;
        table.count += 1;
        table.has_fallen |= table.last.first().is_some_and(|&before| values[0] <= before);
        values.clone_into(&mut table.last);
        table.sums.resize(values.len(), 0.0);
        table.sums.iter_mut().zip(values).for_each(|(sum, value)| *sum += value);
        let spacing = if table.count <= EVERY_ROW_UP_TO { 1 } else { (4 << table.count.ilog2()) / EVERY_ROW_UP_TO };
        if table.count == 1 || (table.count.is_multiple_of(spacing) && self.numbers < MOST_NUMBERS) {
            table.kept.push((table.count, first.into(), values.to_vec()));
            self.numbers += values.len();
        }
    }

    pub(super) fn finish(self) -> Results {
        let tables = self.tables.into_iter().map(|(lines, table)| Table { lines, rows: table.rows() }).collect();
        Results { tables, is_cut: self.is_cut }
    }
}

impl Growing {
    fn rows(self) -> Vec<(Row, Vec<f64>)> {
        let has_index = self.last.len() > 1 && !self.has_fallen;
        let row = |(place, first, values): (u64, String, Vec<f64>)| match self.count {
            1 => (Row::Only, values),
            _ if has_index => (Row::At(first), values),
            _ => (Row::Nth(place), values),
        };
        let mut rows: Vec<(Row, Vec<f64>)> = self.kept.into_iter().map(row).collect();
        if self.count > 2 {
            rows.push((Row::Mean, self.sums.iter().map(|sum| held(sum / self.count as f64)).collect()));
            rows.push((Row::Last, self.last));
        }
        rows.push((Row::Count, vec![self.count as f64]));
        rows
    }
}

/// Parts a line into its pattern and its numbers, and returns the text of the first number.
fn split<'l>(line: &'l str, pattern: &mut String, values: &mut Vec<f64>) -> Option<&'l str> {
    pattern.clear();
    values.clear();
    let mut first = None;
    let mut rest = line.trim();
    let mut is_in_word = false;
    while let Some(next) = rest.chars().next().filter(|_| values.len() < MOST_COLUMNS) {
        if let Some((length, value)) = number(rest).filter(|_| !is_in_word) {
            first = first.or(Some(&rest[..length]));
            values.push(held(value));
            // Padding comes and goes with the width of a number.
            pattern.truncate(pattern.trim_end().len());
            pattern.push(HOLE);
            rest = rest[length..].trim_start();
            continue;
        }
        is_in_word = next.is_alphabetic() || matches!(next, '_' | '^') || (is_in_word && next.is_ascii_digit());
        match next {
            _ if next.is_whitespace() && pattern.ends_with(' ') => {}
            _ if next.is_whitespace() || next == HOLE => pattern.push(' '),
            _ => pattern.push(next),
        }
        rest = &rest[next.len_utf8()..];
    }
    first
}

/// The length and the value of a number at the start of `text`, as C, Fortran or Python print it.
fn number(text: &str) -> Option<(usize, f64)> {
    let bytes = text.as_bytes();
    let after_sign = |at: usize| at + usize::from(matches!(bytes.get(at), Some(b'+' | b'-')));
    let after_digits = |at: usize| at + bytes.iter().skip(at).take_while(|byte| byte.is_ascii_digit()).count();
    let start = after_sign(0);
    if matches!(bytes.get(start)?, b'i' | b'I' | b'n' | b'N') {
        let end = start + bytes[start..].iter().take_while(|byte| byte.is_ascii_alphanumeric()).count();
        return Some((end, text[..end].parse().ok()?));
    }
    let mut end = after_digits(start);
    if bytes.get(end) == Some(&b'.') {
        end = after_digits(end + 1);
    }
    let mantissa: f64 = text[..end].parse().ok()?;
    let exponent = after_sign(end + 1);
    if !matches!(bytes.get(end), Some(b'e' | b'E' | b'd' | b'D')) || after_digits(exponent) == exponent {
        return Some((end, mantissa));
    }
    let whole = after_digits(exponent);
    Some((whole, format!("{}e{}", &text[..end], &text[end + 1..whole]).parse().ok()?))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parts(line: &str) -> (String, Vec<f64>) {
        let (mut pattern, mut values) = (String::new(), Vec::new());
        split(line, &mut pattern, &mut values);
        (pattern.replace(HOLE, "#"), values)
    }

    #[test]
    fn numbers_are_told_from_their_labels() {
        assert_eq!(parts("  E2 =  -1.5e-3 +/- .25 W/cm^3"), ("E2 =#+/-#W/cm^3".into(), vec![-1.5e-3, 0.25]));
        assert_eq!(parts("1.0D+02-2.5d0,7."), ("##,#".into(), vec![100.0, -2.5, 7.0]));
        assert_eq!(parts("info: nan -Infinity in 3eV"), ("info:##in#eV".into(), vec![f64::MAX, f64::MIN, 3.0]));
        assert_eq!(parts("ΔE=  9"), parts("ΔE=09"));
        assert!(parts("- . e x_1 …").1.is_empty());
    }

    #[test]
    fn rows_are_known_by_a_rising_first_column_and_progress_is_dropped() {
        let mut collector = Collector::new(&[]);
        collector.read("", "10%\r50%\rdone 3\r\n1 5\n4 7\n9 9\n");
        let results = collector.finish();
        assert_eq!(results.tables.len(), 2);
        let rows = &results.tables[1].rows;
        assert_eq!(rows[1], (Row::At("4".into()), vec![4.0, 7.0]));
        assert_eq!((rows[3].1[1], &rows[5]), (7.0, &(Row::Count, vec![3.0])));
    }
}
