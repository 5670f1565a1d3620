//! A document as plain text of 100 columns.

use comfy_table::{CellAlignment, ColumnConstraint, ContentArrangement, Row, TableComponent, presets};

use super::document::{Align, Block, Document, Table, printable, printable_lines};

const WIDTH: usize = 100;

pub(super) fn render(document: &Document) -> String {
    let title = Some(wrapped("", &document.title)).filter(|_| !document.title.is_empty());
    let blocks = document.blocks.iter().filter_map(|block| match block {
        Block::Heading(text) => Some(wrapped("== ", text)),
        Block::Text(text) => Some(wrapped("", text)),
        Block::Items(items) => Some(items.iter().map(|item| wrapped("- ", item)).collect()),
        // A value may hold a command, which a line break would spoil.
        Block::Facts(facts) => {
            Some(facts.iter().map(|(label, value)| format!("{label:<8} {}\n", printable(value))).collect())
        }
        Block::Command(command) => Some(format!("    {}\n", printable_lines(command))),
        Block::Table(table) => Some(tabulated(table)),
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

fn tabulated(table: &Table) -> String {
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
    drawn.trim_fmt() + "\n"
}
