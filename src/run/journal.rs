//! The journal: a file to which each finished unit is appended.
//!
//! The first line names the format and its version. Every other line is a checksum, a space and one record in JSON, of
//! which the first is the plan. A line that fails its checksum is passed over, so its unit is simply done again.

use std::fs::{File, OpenOptions, TryLockError};
use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::account::{Finished, Traits};
use super::dossier::Dossier;
use super::layout::digest;
use super::plan::{Plan, Settings};
use crate::error::{Error, Result};

const MAGIC: &str = "prng-bench journal ";
const VERSION: &str = "1";
const LONGEST_LINE: u64 = 1 << 26;

#[derive(Debug, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Record {
    Plan(Plan),
    /// Written at each start.
    Settings(Settings),
    Source {
        generator: usize,
        traits: Traits,
        dossier: Box<Dossier>,
    },
    Unit(Finished),
}

impl Record {
    fn line(&self) -> String {
        let json = serde_json::to_string(self).expect("records have string keys only");
        format!("{:016x} {json}\n", digest(json.bytes()))
    }

    fn from_line(line: &[u8]) -> Option<Self> {
        let (sum, json) = std::str::from_utf8(line).ok()?.trim_end().split_once(' ')?;
        serde_json::from_str(json).ok().filter(|_| u64::from_str_radix(sum, 16) == Ok(digest(json.bytes())))
    }
}

fn failed(path: &Path, error: io::Error) -> Error {
    Error::invalid(format!("cannot use the journal {}: {error}; check the path and the space left", path.display()))
}

/// A journal's plan, and the records after it.
pub(super) struct Replay {
    pub(super) plan: Plan,
    path: PathBuf,
    lines: BufReader<File>,
}

impl Replay {
    pub(super) fn open(path: &Path) -> Result<Self> {
        let mut lines = BufReader::new(File::open(path).map_err(|error| failed(path, error))?);
        let mut line = |longest: u64| {
            let mut line = Vec::new();
            lines.by_ref().take(longest).read_until(b'\n', &mut line).map(|_| line).map_err(|error| failed(path, error))
        };
        let refuse = |why: &str| Err(Error::invalid(format!("{} {why}", path.display())));
        match String::from_utf8_lossy(&line(64)?).trim_end().strip_prefix(MAGIC) {
            Some(VERSION) => {}
            Some(other) => {
                return refuse(&format!("is a journal of version {other}, not {VERSION}; upgrade prng-bench"));
            }
            None => {
                return refuse(
                    "is not a journal, and was left as it is; name a file that --journal wrote, or a new one",
                );
            }
        }
        let Some(Record::Plan(plan)) = Record::from_line(&line(LONGEST_LINE)?) else {
            return refuse("has a damaged plan in line 2, and was left as it is; give --journal a new file");
        };
        Ok(Self { plan, path: path.into(), lines })
    }

    /// Refuses a journal of another plan.
    pub(super) fn of(path: &Path, plan: &Plan) -> Result<Self> {
        let replay = Self::open(path)?;
        match replay.plan.difference(plan) {
            Some(difference) => Err(Error::invalid(format!(
                "the journal {} belongs to another plan: {difference}; repeat its command, or give --journal a new file",
                path.display()
            ))),
            None => Ok(replay),
        }
    }

    /// Visits the records, and returns how many bytes follow the last line end.
    pub(super) fn for_each(mut self, mut visit: impl FnMut(Record)) -> Result<u64> {
        let mut line = Vec::new();
        loop {
            line.clear();
            let read = self.lines.by_ref().take(LONGEST_LINE).read_until(b'\n', &mut line);
            let length = read.map_err(|error| failed(&self.path, error))? as u64;
            if length < LONGEST_LINE && line.last() != Some(&b'\n') {
                return Ok(length);
            }
            Record::from_line(&line).into_iter().for_each(&mut visit);
        }
    }
}

/// A journal that this process holds for writing.
pub(super) struct Journal {
    path: PathBuf,
    file: File,
}

impl Journal {
    /// Creates or resumes the journal, and shows `visit` what it holds.
    pub(super) fn open(path: &Path, plan: &Plan, visit: impl FnMut(Record)) -> Result<Self> {
        let failed = |error| failed(path, error);
        let mut file = OpenOptions::new().read(true).append(true).create(true).open(path).map_err(failed)?;
        if !file.metadata().map_err(failed)?.is_file() {
            return Err(failed(io::Error::other("it is not a regular file")));
        }
        // Some cluster file systems have no locks. There the checksums still keep two writers from doing harm.
        if let Err(TryLockError::WouldBlock) = file.try_lock() {
            let cure = "wait for that run to end, or give --journal another file";
            return Err(Error::invalid(format!("the journal {} is in use by another run; {cure}", path.display())));
        }
        let (head, mut found) = (format!("{MAGIC}{VERSION}\n{}", Record::Plan(plan.clone()).line()), Vec::new());
        Read::by_ref(&mut file).take(head.len() as u64).read_to_end(&mut found).map_err(failed)?;
        if let Some(rest) = head.as_bytes().strip_prefix(found.as_slice()) {
            file.write_all(rest).map_err(failed)?;
        }
        let torn = Replay::of(path, plan)?.for_each(visit)?;
        file.metadata().and_then(|metadata| file.set_len(metadata.len() - torn)).map_err(failed)?;
        Ok(Self { path: path.into(), file })
    }

    pub(super) fn replay(&self, visit: impl FnMut(Record)) -> Result<()> {
        Replay::open(&self.path)?.for_each(visit).map(drop)
    }

    pub(super) fn append(&mut self, record: &Record) -> Result<()> {
        self.file.write_all(record.line().as_bytes()).map_err(|error| failed(&self.path, error))
    }

    pub(super) fn sync(&self) -> Result<()> {
        self.file.sync_data().map_err(|error| failed(&self.path, error))
    }
}
