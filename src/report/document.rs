//! What a page says, apart from its format. Every string is plain text, which each format escapes in its own way.

use super::plot::Plot;
use crate::run::Verdict;

#[derive(Default)]
pub(crate) struct Document {
    /// A terminal leaves it out if it is empty.
    pub(crate) title: String,
    pub(crate) blocks: Vec<Block>,
}

#[derive(Clone)]
pub(crate) enum Block {
    Heading(String),
    /// A heading that gives a verdict.
    Verdict {
        of: String,
        said: String,
        tone: Tone,
    },
    Text(String),
    Items(Vec<String>),
    /// Lines of a label and its value.
    Facts(Vec<(&'static str, String)>),
    /// A line for a shell.
    Command(String),
    Table(Table),
    /// A plot, and the stem of its file.
    Figure(String, Box<Plot>),
}

/// The colour of a verdict on a terminal.
#[derive(Clone, Copy)]
pub(crate) enum Tone {
    Good,
    Doubtful,
    Bad,
}

impl Tone {
    pub(super) fn of(verdict: Verdict) -> Self {
        match verdict {
            Verdict::Pass => Self::Good,
            Verdict::Suspect | Verdict::Incomplete => Self::Doubtful,
            Verdict::Fail => Self::Bad,
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Align {
    /// Words, which a terminal may wrap or cut.
    Text,
    /// A word that is always shown whole.
    Word,
    Number,
}

#[derive(Clone)]
pub(crate) struct Table {
    pub(crate) columns: Vec<(String, Align)>,
    pub(crate) rows: Vec<Vec<String>>,
    /// Whether a terminal cuts long cells, to keep each row on one line.
    pub(super) terse: bool,
    /// Of each row of a terse table whose last column is a verdict.
    pub(super) tones: Vec<Tone>,
}

impl Table {
    pub(crate) fn new(columns: &[(&str, Align)], rows: impl IntoIterator<Item = Vec<String>>) -> Self {
        let columns = columns.iter().map(|&(name, align)| (name.into(), align)).collect();
        Self { columns, rows: rows.into_iter().collect(), terse: false, tones: Vec::new() }
    }
}

impl Document {
    /// Each plot's file name and SVG.
    pub(crate) fn figures(&self) -> impl Iterator<Item = (String, String)> {
        self.blocks.iter().filter_map(|block| match block {
            Block::Figure(stem, plot) => Some((format!("{stem}.svg"), plot.svg())),
            _ => None,
        })
    }
}
