//! The software that the page tells of.

use std::fs;
use std::path::Path;

use serde::Deserialize;
use serde::de::DeserializeOwned;

use crate::Result;

/// One file of `reports/software`. Its commands run in a shell, in a folder of the row's own.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Software {
    /// The stem of its file.
    #[serde(skip)]
    pub name: String,
    #[serde(rename = "software")]
    pub title: String,
    /// A command that prints the version.
    pub version: String,
    pub remark: Option<String>,
    /// It writes doubles until its pipe closes. A row's code takes the place of `@SEED@` and `@DRAW@`.
    pub program: String,
    /// The name under which the program is saved.
    pub file: String,
    pub build: Option<String>,
    /// A command that stays alive while the row is gated, and listens on the Unix socket `socket`.
    pub serve: Option<String>,
    /// The command for `exec:`.
    pub run: String,
    /// A command that reseeds as the software does for each event. It prints how many events repeat, and of how many.
    pub count_repeated_events: Option<String>,
    #[serde(rename = "row")]
    pub rows: Vec<Row>,
}

/// One way to seed and to draw. The page shows the very code that was run.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Row {
    pub name: String,
    #[serde(default)]
    pub seed: String,
    pub draw: String,
    #[serde(default = "only_the_seed")]
    pub varies: Vec<Variable>,
    /// The built-in generator that has the same recurrence.
    pub copy: Option<String>,
    /// The row to advise if this one fails, as `SOFTWARE/ROW`.
    pub instead: Option<String>,
}

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Variable {
    Seed,
    Rank,
}

fn only_the_seed() -> Vec<Variable> {
    vec![Variable::Seed]
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct NotRun {
    pub software: String,
    pub source: String,
    pub copy: String,
}

fn read<T: DeserializeOwned>(path: &Path) -> Result<T> {
    let text = fs::read_to_string(path).map_err(|error| format!("cannot read {}: {error}", path.display()))?;
    Ok(toml::from_str(&text).map_err(|error| format!("{}: {error}", path.display()))?)
}

/// In the order of their titles.
pub fn read_software(folder: &Path) -> Result<Vec<Software>> {
    let mut all = Vec::new();
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        let name = path.file_stem().unwrap_or_default().to_string_lossy().into();
        all.push(Software { name, ..read(&path)? });
    }
    all.sort_by_key(|software| software.title.to_lowercase().replace(',', " "));
    Ok(all)
}

pub fn read_not_run(path: &Path) -> Result<Vec<NotRun>> {
    #[derive(Deserialize)]
    struct File {
        row: Vec<NotRun>,
    }
    Ok(read::<File>(path)?.row)
}
