//! A document as plain text of 100 columns.

use comfy_table::{CellAlignment, ColumnConstraint, ContentArrangement, Row, TableComponent, presets};

use super::document::{Align, Block, Document, Table, Tone};
use super::escape::{printable, printable_lines};

const WIDTH: usize = 100;

pub(super) fn render(document: &Document, in_colour: bool) -> String {
    let paint = |tone: Tone, text: &str| {
        let code = match tone {
            Tone::Good => 32,
            Tone::Doubtful => 33,
            Tone::Bad => 31,
        };
        if in_colour { format!("\x1b[1;{code}m{text}\x1b[0m") } else { text.into() }
    };
    let title = Some(wrapped("", &document.title)).filter(|_| !document.title.is_empty());
    let blocks = document.blocks.iter().filter_map(|block| match block {
        Block::Heading(text) => Some(wrapped("== ", text)),
        Block::Verdict { of, said, tone } => {
            let lines = wrapped("== ", &format!("{of}: {said}"));
            let before_verdict = lines.trim_end().strip_suffix(said.as_str());
            Some(before_verdict.map_or(lines.clone(), |start| format!("{start}{}\n", paint(*tone, said))))
        }
        Block::Text(text) => Some(wrapped("", text)),
        Block::Items(items) => Some(items.iter().map(|item| wrapped("- ", item)).collect()),
        // A value may hold a command, which a line break would spoil.
        Block::Facts(facts) => {
            Some(facts.iter().map(|(label, value)| format!("{label:<8} {}\n", printable(value))).collect())
        }
        Block::Command(command) => Some(format!("    {}\n", printable_lines(command))),
        Block::Table(table) => Some(tabulated(table, paint)),
        Block::Figure(..) => None,
    });
    title.into_iter().chain(blocks).collect::<Vec<String>>().join("\n")
}

fn wrapped(lead: &str, text: &str) -> String {
    let mut lines = vec![String::new()];
    for word in printable(text).split(' ') {
        let last = lines.len() - 1;
        if lines[last].is_empty() {
            lines[last] += word;
        } else if lead.len() + lines[last].chars().count() + word.chars().count() < WIDTH {
            lines[last] += &format!(" {word}");
        } else {
            lines.push(word.into());
        }
    }
    format!("{lead}{}\n", lines.join(&format!("\n{}", " ".repeat(lead.len()))))
}

fn tabulated(table: &Table, paint: impl Fn(Tone, &str) -> String) -> String {
    let mut drawn = comfy_table::Table::new();
    drawn.load_preset(presets::NOTHING).set_style(TableComponent::HeaderLines, '-');
    drawn.set_content_arrangement(ContentArrangement::Dynamic).set_width(WIDTH as u16);
    drawn.set_header(table.columns.iter().map(|column| &column.0));
    for cells in &table.rows {
        let mut row = Row::from(cells.iter().map(|cell| printable(cell)));
        if table.terse {
            row.max_height(1);
        }
        drawn.add_row(row);
    }
    for (place, (column, &(_, align))) in drawn.column_iter_mut().zip(&table.columns).enumerate() {
        column.set_padding((if place == 0 { 0 } else { 2 }, 0));
        if align != Align::Text {
            column.set_constraint(ColumnConstraint::ContentWidth);
        }
        if align == Align::Number {
            column.set_cell_alignment(CellAlignment::Right);
        }
    }
    let mut lines: Vec<String> = drawn.lines().map(|line| line.trim_end().into()).collect();
    // A terse table has one line for each row, and that ends with the row's last cell.
    for ((line, row), &tone) in lines.iter_mut().rev().zip(table.rows.iter().rev()).zip(table.tones.iter().rev()) {
        let verdict = row.last().map_or("", String::as_str);
        line.replace_range(line.len() - verdict.len().., &paint(tone, verdict));
    }
    lines.join("\n") + "\n"
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_verdicts_are_coloured() {
        let rows = [vec!["fail".into(), "weak pass".into()]];
        let table = Table::new(&[("name", Align::Text), ("verdict", Align::Word)], rows);
        let blocks = vec![
            Block::Text("they  pass".into()),
            Block::Table(Table { terse: true, tones: vec![Tone::Doubtful], ..table }),
            Block::Verdict { of: "Gate".into(), said: "fail".into(), tone: Tone::Bad },
        ];
        let text = render(&Document { blocks, ..Document::default() }, true);
        assert_eq!(text.matches("\x1b[0m").count(), 2);
        assert!(
            text.contains("fail  \x1b[1;33mweak pass\x1b[0m\n") && text.ends_with("== Gate: \x1b[1;31mfail\x1b[0m\n")
        );
    }
}
