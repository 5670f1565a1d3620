//! Runs `prng-bench`, and keeps its results so that a stopped measurement goes on where it was.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use prng_bench::Verdict;

use crate::Result;
use crate::results::{Outcome, Results};

pub struct Bench {
    program: PathBuf,
    pub folder: PathBuf,
}

impl Bench {
    pub fn new(program: &Path, folder: &Path) -> Result<Self> {
        fs::create_dir_all(folder)?;
        Ok(Self { program: program.canonicalize()?, folder: folder.canonicalize()? })
    }

    /// The outcomes of a command that runs in `folder`. They are kept there under `name`.
    pub fn run_in(&self, folder: &Path, name: &str, words: &[&str]) -> Result<Vec<Outcome>> {
        let path = folder.join(format!("{name}.json"));
        if !path.exists() {
            eprintln!("{}: prng-bench {}", folder.display(), words.join(" "));
            let output =
                Command::new(&self.program).args(words).args(["--format", "json"]).current_dir(folder).output()?;
            // A gate that fails exits with 1, which is a result.
            if !matches!(output.status.code(), Some(0 | 1)) {
                return Err(format!("{}: {}", folder.display(), String::from_utf8_lossy(&output.stderr)).into());
            }
            fs::write(&path, output.stdout)?;
        }
        let Results { generators } = serde_json::from_str(&fs::read_to_string(&path)?)?;
        let is_cut_short = |outcome: &Outcome| outcome.tests.iter().any(|test| test.verdict == Verdict::Incomplete);
        match generators.iter().find(|outcome| is_cut_short(outcome)) {
            Some(outcome) => Err(format!("{} holds an unfinished test of {}", path.display(), outcome.name).into()),
            None => Ok(generators),
        }
    }

    pub fn run(&self, name: &str, words: &[&str]) -> Result<Vec<Outcome>> {
        self.run_in(&self.folder, name, words)
    }

    pub fn gate_in(&self, folder: &Path, name: &str, words: &[&str]) -> Result<Outcome> {
        Ok(self.run_in(folder, name, &[&["gate"], words].concat())?.pop().ok_or("a gate gave no outcome")?)
    }
}
