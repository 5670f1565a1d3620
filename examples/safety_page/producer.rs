//! Builds a program for each row of a piece of software, and gates it.

use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::Duration;
use std::{fs, thread};

use prng_bench::Verdict;

use crate::Result;
use crate::bench::Bench;
use crate::catalogue::{Row, Software, Variable};
use crate::results::Outcome;

pub struct Measured<'c> {
    pub software: &'c Software,
    pub version: String,
    pub rows: Vec<MeasuredRow<'c>>,
}

pub struct MeasuredRow<'c> {
    pub row: &'c Row,
    pub gate: Outcome,
    pub events: Option<Events>,
}

#[derive(Clone, Copy)]
pub struct Events {
    pub repeated: u64,
    pub all: u64,
}

impl MeasuredRow<'_> {
    pub fn fails(&self) -> bool {
        self.gate.verdict == Verdict::Fail || self.events.is_some_and(|events| events.repeated > 0)
    }
}

fn shell(folder: &Path, line: &str) -> Command {
    let mut command = Command::new("sh");
    command.args(["-c", line]).current_dir(folder);
    command
}

fn output_of(folder: &Path, line: &str) -> Result<String> {
    let output = shell(folder, line).output()?;
    if !output.status.success() {
        return Err(
            format!("`{line}` failed in {}: {}", folder.display(), String::from_utf8_lossy(&output.stderr)).into()
        );
    }
    Ok(String::from_utf8_lossy(&output.stdout).trim().into())
}

/// It is killed when this is dropped.
struct Server(Child);

impl Server {
    fn start(folder: &Path, line: &str) -> Result<Self> {
        let socket = folder.join("socket");
        if socket.exists() {
            fs::remove_file(&socket)?;
        }
        let mut server = Self(shell(folder, &format!("exec {line}")).stdin(Stdio::null()).spawn()?);
        while !socket.exists() {
            if let Some(status) = server.0.try_wait()? {
                return Err(format!("`{line}` ended with {status} in {}", folder.display()).into());
            }
            thread::sleep(Duration::from_millis(100));
        }
        Ok(server)
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

pub fn measure<'c>(bench: &Bench, software: &'c Software) -> Result<Measured<'c>> {
    let version = output_of(&bench.folder, &software.version)?;
    if version.is_empty() {
        return Err(format!("`{}` printed no version; install {}", software.version, software.title).into());
    }
    let rows = software.rows.iter().map(|row| measure_row(bench, software, &version, row)).collect::<Result<_>>()?;
    Ok(Measured { software, version, rows })
}

fn measure_row<'c>(bench: &Bench, software: &Software, version: &str, row: &'c Row) -> Result<MeasuredRow<'c>> {
    let folder = bench.folder.join(format!("{}-{version}-{}", software.name, row.name));
    let program = software.program.replace("@SEED@", &row.seed).replace("@DRAW@", &row.draw);
    // Results of another program do not count.
    if fs::read_to_string(folder.join(&software.file)).is_ok_and(|stored| stored != program) {
        fs::remove_dir_all(&folder)?;
    }
    fs::create_dir_all(&folder)?;
    fs::write(folder.join(&software.file), program)?;
    if let Some(build) = &software.build {
        output_of(&folder, build)?;
    }

    let mut command = format!("exec:{}", software.run);
    for (variable, placeholder, fixed) in [(Variable::Seed, "{seed}", "1"), (Variable::Rank, "{stream}", "0")] {
        if !row.varies.contains(&variable) {
            command = command.replace(placeholder, fixed);
        }
    }
    let _server = software.serve.as_ref().map(|line| Server::start(&folder, line)).transpose()?;
    let gate = bench.gate_in(&folder, "gate", &["--gen", &command, "--input-format", "f64"])?;
    let events = software.count_repeated_events.as_ref().map(|line| count_events(&folder, line)).transpose()?;
    Ok(MeasuredRow { row, gate, events })
}

fn count_events(folder: &Path, line: &str) -> Result<Events> {
    let output = output_of(folder, line)?;
    let (repeated, all) =
        output.split_once(' ').ok_or_else(|| format!("`{line}` printed `{output}`, not two counts"))?;
    Ok(Events { repeated: repeated.parse()?, all: all.parse()? })
}
