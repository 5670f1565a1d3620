//! A run's report in each format.

use std::fmt;
use std::path::Path;

use super::document::Document;
use super::printable::{Format, Printable};
use super::results::Report;
use super::{junit, saving, sections, summary, web_page};
use crate::error::{Error, Result};

impl Report {
    /// Writes a file in the format of its extension: txt, md, json, html or xml (JUnit).
    ///
    /// ```no_run
    /// # use prng_bench::{Generator, Run};
    /// Run::gate(Generator::parse("pcg64")?)?.run()?.save("gate.html")?;
    /// # Ok::<(), prng_bench::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the extension names no format, or the file cannot be written.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        Ok(saving::save(path.as_ref(), self)?)
    }

    /// One page, with its plots, that needs no other file.
    pub fn to_html(&self) -> String {
        self.html()
    }
}

impl Printable for Report {
    const HAS_JUNIT: bool = true;

    fn document(&self) -> Document {
        sections::document(self)
    }

    fn summary(&self) -> Document {
        summary::document(self)
    }

    fn html(&self) -> String {
        web_page::page(self)
    }

    fn junit(&self) -> Option<String> {
        Some(junit::render(self))
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&if f.alternate() { self.render(Format::Table, None) } else { self.summary().text(false) })
    }
}
