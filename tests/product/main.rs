//! The product as its users meet it: the command, and the library's gate.

mod audit;
mod chains;
mod check;
mod commands;
mod distributions;
mod files;
mod forecast;
mod formats;
mod gate;
mod libraries;
mod long_runs;
mod output;
mod parallel;
mod plain;
mod plan;
mod reading;
mod rows;
mod saving;
mod streams;
mod verdicts;

use std::path::Path;
use std::process::{Command, Output, Stdio};

use serde_json::Value;

const PROGRAM: &str = env!("CARGO_BIN_EXE_prng-bench");

/// A shell line that runs in `folder`, with the built command first on its path.
fn command(folder: &Path, line: &str) -> Command {
    let path = format!("{}:{}", Path::new(PROGRAM).parent().unwrap().display(), std::env::var("PATH").unwrap());
    let mut command = Command::new("sh");
    command.args(["-c", line]).current_dir(folder).env("PATH", path).stdin(Stdio::null());
    command
}

/// An empty folder in which shell lines run.
struct Shell(tempfile::TempDir);

impl Shell {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn path(&self, name: &str) -> std::path::PathBuf {
        self.0.path().join(name)
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), content).unwrap();
    }

    /// Standard output and standard error of a line that must exit with `code`.
    #[track_caller]
    fn exits(&self, code: i32, line: &str) -> (String, String) {
        let Output { status, stdout, stderr } = command(self.0.path(), line).output().unwrap();
        let [stdout, stderr] = [stdout, stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        assert_eq!(status.code(), Some(code), "{line}\n{stdout}\n{stderr}");
        (stdout, stderr)
    }

    #[track_caller]
    fn run(&self, line: &str) -> String {
        self.exits(0, line).0
    }

    #[track_caller]
    fn json(&self, line: &str) -> Value {
        serde_json::from_str(&self.run(&format!("{line} --format json"))).unwrap()
    }

    /// The line must exit with `code`, say `words` on standard error, and give no verdict.
    #[track_caller]
    fn refuses(&self, code: i32, line: &str, words: &str) {
        let (stdout, stderr) = self.exits(code, line);
        assert!(stderr.contains(words), "{line}\n{stderr}");
        assert!(!stdout.contains(" fail\n") && !stdout.contains(" pass\n"), "{line}\n{stdout}");
    }
}

/// The bytes of a run's JSON before `meta`, which comes last.
fn outside_meta(json: &str) -> &str {
    json.rsplit_once("\"meta\"").unwrap().0
}

/// The first flags that `message` tells the user to pass.
fn advice(message: &str) -> Option<String> {
    let rest = format!("--{}", message.split_once("pass --")?.1);
    let words: Vec<&str> = rest.split_whitespace().map(|word| word.trim_end_matches([',', ';'])).collect();
    Some(words.chunks(2).take_while(|pair| pair[0].starts_with("--")).collect::<Vec<_>>().concat().join(" "))
}
