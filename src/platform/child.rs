//! A command that feeds us, in a process group that never outlives us.
//!
//! The group's leader is a second shell that waits on a pipe from this process and kills the group when the pipe
//! closes. That covers SIGKILL, and whole pipelines, which a parent-death signal would not reach.

use std::fs::File;
use std::io::{self, Read};
use std::os::fd::OwnedFd;
use std::os::unix::process::CommandExt;
use std::process::{self, Command, ExitStatus, Stdio};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use crate::error::{Fault, Result};

const GUARD: &str = "trap '' TERM; read -r _; kill -s KILL 0";
/// How long a command gets to end after SIGTERM.
const GRACE: Duration = Duration::from_millis(100);
const KEPT_BYTES: usize = 2000;
const KEPT_LINES: usize = 5;

/// The groups whose leader is not yet reaped, so that their ids cannot have gone to anyone else.
static GROUPS: Mutex<Vec<u32>> = Mutex::new(Vec::new());

fn groups() -> MutexGuard<'static, Vec<u32>> {
    GROUPS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Kills every running `exec:` command. It takes a lock, so call it from a thread and not from a signal handler.
pub(crate) fn kill_children() {
    groups().iter().for_each(|&group| signal_group(group, libc::SIGKILL));
}

pub(super) fn signal_group(group: u32, signal: libc::c_int) {
    // SAFETY: `killpg` takes no pointers.
    unsafe { libc::killpg(group as libc::pid_t, signal) };
}

/// A process group, which is killed when this is dropped.
pub(super) struct Group {
    leader: process::Child,
}

impl Group {
    pub(super) fn id(&self) -> u32 {
        self.leader.id()
    }

    pub(super) fn new() -> io::Result<Self> {
        let leader = shell(GUARD, 0).stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null()).spawn()?;
        groups().push(leader.id());
        Ok(Self { leader })
    }
}

impl Drop for Group {
    fn drop(&mut self) {
        signal_group(self.leader.id(), libc::SIGKILL);
        groups().retain(|&group| group != self.leader.id());
        let _ = self.leader.wait();
    }
}

fn shell(script: &str, group: u32) -> Command {
    let mut command = Command::new("sh");
    command.arg("-c").arg(script).process_group(group as i32);
    command
}

pub(crate) struct Child {
    shell: process::Child,
    group: Group,
    /// Its standard error, until that closes.
    errors: Option<File>,
    last_errors: Vec<u8>,
}

impl Child {
    /// The running command and its standard output.
    pub(crate) fn spawn(command: &str) -> Result<(Self, File)> {
        let start = || -> io::Result<(Self, File)> {
            let group = Group::new()?;
            let ((output, output_end), (errors, errors_end)) = (io::pipe()?, io::pipe()?);
            // The trap lets the shell reap its command. Orphans would pile up in a container that has no init.
            let script = format!("trap exit TERM; {command}");
            let shell =
                shell(&script, group.leader.id()).stdin(Stdio::null()).stdout(output_end).stderr(errors_end).spawn()?;
            let errors = Some(OwnedFd::from(errors).into());
            Ok((Self { shell, group, errors, last_errors: Vec::new() }, OwnedFd::from(output).into()))
        };
        start().map_err(|error| Fault::invalid(format!("cannot start `sh`: {error}")))
    }

    pub(crate) fn errors(&self) -> Option<&File> {
        self.errors.as_ref()
    }

    /// Reads standard error once, when it is ready, and keeps the end.
    pub(crate) fn collect_errors(&mut self) {
        let mut bytes = [0; 1 << 16];
        match self.errors.as_mut().map(|errors| errors.read(&mut bytes)) {
            Some(Ok(count @ 1..)) => self.last_errors.extend(&bytes[..count]),
            _ => self.errors = None,
        }
        self.last_errors.drain(..self.last_errors.len().saturating_sub(KEPT_BYTES));
    }

    /// The last error lines, as the end of a message.
    pub(crate) fn last_words(&self) -> String {
        let text = String::from_utf8_lossy(&self.last_errors);
        let lines: Vec<&str> = text.lines().filter(|line| !line.trim().is_empty()).collect();
        match &lines[lines.len().saturating_sub(KEPT_LINES)..] {
            [] => String::new(),
            last => format!("; its last error lines:\n  {}", last.join("\n  ")),
        }
    }

    /// How the command ended, if it does within `patience`.
    pub(crate) fn status(&mut self, patience: Duration) -> Option<ExitStatus> {
        ended_within(&mut self.shell, patience)
    }
}

pub(super) fn ended_within(process: &mut process::Child, patience: Duration) -> Option<ExitStatus> {
    let (start, mut pause) = (Instant::now(), Duration::from_micros(50));
    loop {
        match process.try_wait() {
            Ok(None) if start.elapsed() < patience => thread::sleep(pause),
            outcome => return outcome.ok().flatten(),
        }
        pause = (pause * 3 / 2).min(Duration::from_millis(10));
    }
}

impl Drop for Child {
    fn drop(&mut self) {
        signal_group(self.group.leader.id(), libc::SIGTERM);
        if self.status(GRACE).is_none() {
            let _ = self.shell.kill();
            let _ = self.shell.wait();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A command whose background job holds standard output open, so that only the death of all closes it.
    fn stubborn() -> (Child, File) {
        let (child, mut output) = Child::spawn("trap '' TERM; sleep 600 & echo; sleep 600 | cat").unwrap();
        output.read_exact(&mut [0]).unwrap();
        (child, output)
    }

    #[test]
    fn dropping_a_child_ends_its_whole_group() {
        let (child, mut output) = stubborn();
        let group = child.group.leader.id();
        assert!(groups().contains(&group));
        drop(child);
        assert_eq!(output.read(&mut [0]).unwrap(), 0);
        assert!(!groups().contains(&group));
    }

    #[test]
    fn the_group_ends_when_our_end_of_its_pipe_closes_as_it_does_at_our_death() {
        let (mut child, mut output) = stubborn();
        child.group.leader.stdin = None;
        assert_eq!(output.read(&mut [0]).unwrap(), 0);
    }
}
