//! A document as one HTML file that needs nothing else.

use super::document::{Align, Block, Table};
use super::escape::{printable, printable_lines};

pub(super) fn page(title: &str, body: &str) -> String {
    let (title, style, script) = (escaped(title), include_str!("page.css"), include_str!("page.js"));
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>{title}</title>\n<style>\n{style}</style>\n</head>\n\
         <body>\n<h1>{title}</h1>\n{body}<script>\n{script}</script>\n</body>\n</html>\n"
    )
}

/// For an element's content or a quoted attribute.
pub(super) fn escaped(text: &str) -> String {
    entities(&printable(text))
}

fn entities(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

pub(super) fn blocks(blocks: &[Block]) -> String {
    let block = |block: &Block| match block {
        Block::Heading(text) => format!("<h2>{}</h2>\n", escaped(text)),
        Block::Verdict { of, said, .. } => format!("<h2>{}: {}</h2>\n", escaped(of), escaped(said)),
        Block::Text(text) => format!("<p>{}</p>\n", escaped(text)),
        Block::Items(items) => list(items.iter().map(|item| escaped(item))),
        Block::Facts(facts) => list(facts.iter().map(|(label, value)| format!("<b>{label}</b> {}", escaped(value)))),
        Block::Command(command) => format!("<pre>{}</pre>\n", entities(&printable_lines(command))),
        Block::Table(table) => tabulated(table),
        Block::Figure(_, plot) => {
            format!("<figure role=\"img\" aria-label=\"{}\">{}</figure>\n", escaped(&plot.title), plot.svg())
        }
    };
    blocks.iter().map(block).collect()
}

fn list(items: impl Iterator<Item = String>) -> String {
    format!("<ul>\n{}</ul>\n", items.map(|item| format!("<li>{item}</li>\n")).collect::<String>())
}

fn tabulated(table: &Table) -> String {
    let cell = |tag: &str, text: &str, align: Align| {
        format!("<{tag}{}>{}</{tag}>", if align == Align::Number { " class=\"number\"" } else { "" }, escaped(text))
    };
    let header: String = table.columns.iter().map(|(name, align)| cell("th", name, *align)).collect();
    let row = |row: &Vec<String>| {
        let cells: String = row.iter().zip(&table.columns).map(|(text, column)| cell("td", text, column.1)).collect();
        format!("<tr>{cells}</tr>\n")
    };
    let rows: String = table.rows.iter().map(row).collect();
    format!("<div class=\"scroll\"><table>\n<thead><tr>{header}</tr></thead>\n<tbody>\n{rows}</tbody></table></div>\n")
}
