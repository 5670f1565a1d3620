//! The formats, and what can be printed in them.

use std::path::Path;

use serde::Serialize;

use super::document::Document;
use super::{html, json, markdown, terminal};
use crate::error::{Fault, Result};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Format {
    #[default]
    Table,
    Markdown,
    Json,
    Html,
    Junit,
}

impl Format {
    pub(crate) fn of_path(path: &Path) -> Result<Self> {
        match path.extension().unwrap_or_default().to_string_lossy().to_lowercase().as_str() {
            "txt" => Ok(Self::Table),
            "md" | "markdown" => Ok(Self::Markdown),
            "json" => Ok(Self::Json),
            "html" | "htm" => Ok(Self::Html),
            "xml" | "junit" => Ok(Self::Junit),
            _ => Err(Fault::invalid(format!(
                "the name {} gives no format; end it in .txt, .md, .json, .html or .xml (JUnit)",
                path.display()
            ))),
        }
    }
}

/// Anything that a command prints. Its serialisation is its JSON.
pub(crate) trait Printable: Serialize {
    const HAS_JUNIT: bool = false;

    fn document(&self) -> Document;

    /// What a terminal shows unless it is asked for all.
    fn summary(&self) -> Document {
        self.document()
    }

    fn html(&self) -> String {
        let document = self.document();
        html::page(&document.title, &html::blocks(&document.blocks))
    }

    fn junit(&self) -> Option<String> {
        None
    }

    /// Markdown links its plots in the folder `plots`, and has none without one.
    fn render(&self, format: Format, plots: Option<&str>) -> String {
        match format {
            Format::Table => self.document().text(false),
            Format::Markdown => markdown::render(&self.document(), plots),
            Format::Json => json::render(self),
            Format::Html => self.html(),
            Format::Junit => self.junit().unwrap_or_default(),
        }
    }
}

impl Document {
    pub(crate) fn text(&self, in_colour: bool) -> String {
        terminal::render(self, in_colour)
    }

    pub(crate) fn markdown(&self, plots: &str) -> String {
        markdown::render(self, Some(plots))
    }
}
