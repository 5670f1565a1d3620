//! A user's program, which ends with all its children when we drop it or die.

use std::io;
use std::os::unix::process::CommandExt;
use std::process::{self, Command, ExitStatus};
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use super::child::{Group, ended_within, signal_group};

/// Children inherit this variable. It finds those that leave their process group, as MPI's ranks and daemons do.
const MARK: &str = "PRNG_BENCH_RUN";

pub(crate) struct Program {
    process: process::Child,
    group: Group,
    mark: String,
}

impl Program {
    pub(crate) fn start(mut command: Command) -> io::Result<Self> {
        static STARTED: AtomicU64 = AtomicU64::new(0);
        let mark = format!("{}.{}", process::id(), STARTED.fetch_add(1, Ordering::Relaxed));
        let group = Group::new()?;
        let process = command.env(MARK, &mark).process_group(group.id() as i32).spawn()?;
        Ok(Self { process, group, mark })
    }

    /// How it ended, if it does within `patience`.
    pub(crate) fn status(&mut self, patience: Duration) -> Option<ExitStatus> {
        ended_within(&mut self.process, patience)
    }

    /// Only systems with `/proc` can tell.
    fn marked_processes(&self) -> impl Iterator<Item = libc::pid_t> {
        let marked = format!("{MARK}={}", self.mark);
        std::fs::read_dir("/proc").into_iter().flatten().flatten().filter_map(move |entry| {
            let id = entry.file_name().to_str()?.parse().ok()?;
            let variables = std::fs::read(entry.path().join("environ")).ok()?;
            variables.split(|&byte| byte == 0).any(|variable| variable == marked.as_bytes()).then_some(id)
        })
    }
}

impl Drop for Program {
    fn drop(&mut self) {
        signal_group(self.group.id(), libc::SIGTERM);
        if self.status(Duration::from_millis(100)).is_none() {
            let _ = self.process.kill();
            let _ = self.process.wait();
        }
        for id in self.marked_processes() {
            // SAFETY: `kill` takes no pointers.
            unsafe { libc::kill(id, libc::SIGKILL) };
        }
    }
}

/// The words that run `line` in the system's shell.
pub(crate) fn shell_words(line: &str) -> Vec<String> {
    ["sh", "-c", line].map(String::from).into()
}
