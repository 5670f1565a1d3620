//! A result's name, from the words that the program printed around it.

use crate::audit::{Key, Row};

fn words(text: &str) -> Option<&str> {
    Some(text.trim_matches(|c: char| c.is_whitespace() || "=:,;#*|".contains(c)))
        .filter(|text| text.contains(char::is_alphabetic))
}

/// The name of a result's column, whichever its row.
pub(super) fn of_column(key: &Key) -> String {
    let texts = key.texts();
    let (lead, before) = (words(texts[0]), texts.get(key.column).copied().unwrap_or_default());
    let place = key.column + 1;
    let name = match (words(before), lead) {
        (Some(own), Some(lead)) if key.column > 0 => format!("{lead} … {own}"),
        (Some(own), _) => own.into(),
        (None, Some(lead)) => format!("{lead}, number {place}"),
        (None, None) if texts.len() == 2 => words(texts[1]).unwrap_or("the number").into(),
        (None, None) => format!("column {place}"),
    };
    in_file(key, name)
}

fn in_file(key: &Key, name: String) -> String {
    if key.lines.file.is_empty() { name } else { format!("{}: {name}", key.lines.file) }
}

pub(super) fn of_result(key: Option<&Key>) -> String {
    let Some(key) = key else { return "the share of runs that fail".into() };
    match &key.row {
        Row::Only => of_column(key),
        Row::Nth(place) => format!("{}, row {place}", of_column(key)),
        Row::At(first) => format!("{} at {first}", of_column(key)),
        Row::Last => format!("{}, last row", of_column(key)),
        Row::Mean => format!("{}, mean of its rows", of_column(key)),
        Row::Count => in_file(key, format!("the count of lines `{}`", key.texts().join(" # ").trim())),
    }
}
