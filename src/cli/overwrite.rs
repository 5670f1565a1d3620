//! Refuses a command that would write over one of its own inputs.
//!
//! Files are compared by identity, since links, `~`, `..` and redirections give one file many names.

use std::path::{Path, PathBuf};

use crate::error::{Fault, Result};
use crate::generator::Generator;
use crate::platform::FileId;

/// The files that a command reads.
#[derive(Default)]
pub(super) struct Inputs {
    paths: Vec<PathBuf>,
}

impl Inputs {
    pub(super) fn of<'a>(generators: impl IntoIterator<Item = &'a Generator>) -> Self {
        Self { paths: generators.into_iter().flat_map(Generator::files).collect() }
    }

    pub(super) fn and(mut self, paths: impl IntoIterator<Item = impl AsRef<Path>>) -> Self {
        self.paths.extend(paths.into_iter().map(|path| path.as_ref().into()));
        self
    }

    /// `flag` is what names `output`. A file that does not exist yet is known by its folder and its name.
    pub(super) fn protect_from(&self, flag: &str, output: &Path) -> Result<()> {
        let place =
            |path: &Path| Some((FileId::of(std::path::absolute(path).ok()?.parent()?)?, path.file_name()?.to_owned()));
        let is_output = |input: &&PathBuf| match FileId::of(output) {
            Some(id) => FileId::of(input) == Some(id),
            None => place(output).is_some_and(|named| place(input) == Some(named)),
        };
        if let Some(input) = self.paths.iter().find(is_output) {
            return Err(overwrites(flag, &input.display().to_string()));
        }
        match FileId::of_standard_input() {
            Some(input) if FileId::of(output) == Some(input) => Err(overwrites(flag, "the file on standard input")),
            _ => Ok(()),
        }
    }

    /// For `>> FILE`, which would feed a command its own output.
    pub(super) fn protect_from_standard_output(&self) -> Result<()> {
        let Some(output) = FileId::of_standard_output() else { return Ok(()) };
        match self.paths.iter().find(|input| FileId::of(input) == Some(output)) {
            Some(input) => Err(overwrites("standard output", &input.display().to_string())),
            None => Ok(()),
        }
    }
}

fn overwrites(output: &str, input: &str) -> Fault {
    Fault::invalid(format!("{output} would overwrite {input}, which this command reads; choose another name"))
}
