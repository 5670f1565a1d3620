//! A document as GitHub's markdown.

use super::document::{Align, Block, Document, Table};
use super::escape::{printable, printable_lines};

pub(super) fn render(document: &Document, plots: Option<&str>) -> String {
    let title = Some(format!("# {}\n", escaped(&document.title))).filter(|_| !document.title.is_empty());
    let blocks = document.blocks.iter().filter_map(|block| match block {
        Block::Heading(text) => Some(format!("## {}\n", escaped(text))),
        Block::Verdict { of, said, .. } => Some(format!("## {}\n", escaped(&format!("{of}: {said}")))),
        Block::Text(text) => Some(escaped(text) + "\n"),
        Block::Items(items) => Some(items.iter().map(|item| format!("- {}\n", escaped(item))).collect()),
        Block::Facts(facts) => {
            Some(facts.iter().map(|(label, value)| format!("- **{label}** {}\n", escaped(value))).collect())
        }
        Block::Command(command) => {
            let longest_run = command.split(|c| c != '`').map(str::len).max().unwrap_or(0);
            let fence = "`".repeat(longest_run.max(2) + 1);
            Some(format!("{fence}sh\n{}\n{fence}\n", printable_lines(command)))
        }
        Block::Table(table) => Some(tabulated(table)),
        Block::Figure(stem, plot) => {
            let alternative = escaped(&plot.title).replace('[', "(").replace(']', ")");
            plots.map(|folder| format!("![{alternative}]({}/{stem}.svg)\n", url_segment(folder)))
        }
    });
    title.into_iter().chain(blocks).collect::<Vec<String>>().join("\n")
}

/// Brackets stay as they are, since only what follows one can make a link. So does an underscore inside a word.
fn escaped(text: &str) -> String {
    let characters: Vec<char> = format!(" {} ", printable(text)).chars().collect();
    let escape = |around: &[char]| match *around {
        [_, '<', _] => "&lt;".into(),
        [_, '>', _] => "&gt;".into(),
        [_, '&', _] => "&amp;".into(),
        [before, '_', after] if before.is_alphanumeric() && after.is_alphanumeric() => "_".into(),
        [']', c @ ('(' | '[' | ':'), _] | [_, c @ ('\\' | '`' | '*' | '_' | '|' | '~' | '#' | '$'), _] => {
            format!("\\{c}")
        }
        _ => around[1].to_string(),
    };
    characters.windows(3).map(escape).collect()
}

fn url_segment(name: &str) -> String {
    let encode = |byte: u8| match byte {
        b'-' | b'.' | b'_' | b'0'..=b'9' | b'a'..=b'z' | b'A'..=b'Z' => char::from(byte).to_string(),
        _ => format!("%{byte:02X}"),
    };
    name.bytes().map(encode).collect()
}

fn tabulated(table: &Table) -> String {
    let line = |cells: Vec<String>| format!("| {} |\n", cells.join(" | "));
    let header = line(table.columns.iter().map(|column| escaped(&column.0)).collect());
    let rule =
        line(table.columns.iter().map(|column| if column.1 == Align::Number { "--:" } else { "---" }.into()).collect());
    let rows = table.rows.iter().map(|row| line(row.iter().map(|cell| escaped(cell)).collect()));
    [header, rule].into_iter().chain(rows).collect()
}
