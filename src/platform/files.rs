//! Opens files and pipes, and waits for them, without ever blocking for good.

use std::fs::{File, Metadata};
use std::io::{self, Read};
use std::os::fd::{AsFd, AsRawFd};
use std::os::unix::fs::{FileTypeExt, MetadataExt, OpenOptionsExt};
use std::path::{Path, PathBuf};

/// How long `readable` waits, and so how often a reader looks at the clock.
const TICK_MS: libc::c_int = 50;

/// Standard input, without the standard library's buffer.
pub(crate) fn standard_input() -> io::Result<File> {
    Ok(io::stdin().as_fd().try_clone_to_owned()?.into())
}

/// Whether standard input is a pipe or a regular file, and not a terminal or the null device.
pub(crate) fn standard_input_is_fed() -> bool {
    let kind = standard_input().and_then(|input| input.metadata()).map(|metadata| metadata.file_type());
    kind.is_ok_and(|kind| kind.is_file() || kind.is_fifo())
}

/// All that is fed to standard input. `None` if that is over `most` bytes, or stalls after it has begun.
///
/// Job runners leave an open pipe there that never speaks, so a second of silence at the start counts as no input.
pub(crate) fn waiting_input(most: u64) -> Option<Vec<u8>> {
    let mut bytes = Vec::new();
    let Some(mut input) = standard_input().ok().filter(|_| standard_input_is_fed()) else { return Some(bytes) };
    let mut block = [0; 1 << 16];
    while bytes.len() as u64 <= most {
        let patience_ms = if bytes.is_empty() { 1000 } else { 30_000 };
        if !(0..patience_ms / TICK_MS).any(|_| readable([Some(&input)]) == [true]) {
            return bytes.is_empty().then_some(bytes);
        }
        match input.read(&mut block) {
            Ok(count @ 1..) => bytes.extend(&block[..count]),
            _ => return Some(bytes),
        }
    }
    None
}

/// Resolves a leading `~/`, which a shell leaves alone after a prefix such as `file:`.
pub(crate) fn expand_home(path: &str) -> PathBuf {
    match (path.strip_prefix("~/"), std::env::home_dir()) {
        (Some(rest), Some(home)) => home.join(rest),
        _ => path.into(),
    }
}

/// Opens a file to read. A plain open of a named pipe would wait for a writer for ever.
pub(crate) fn open_without_waiting(path: &Path) -> io::Result<File> {
    File::options().read(true).custom_flags(libc::O_NONBLOCK).open(path)
}

/// Which files can be read without blocking, after waiting a tick at most for one of them.
pub(crate) fn readable<const N: usize>(files: [Option<&File>; N]) -> [bool; N] {
    // `poll` skips a negative descriptor.
    let mut polled =
        files.map(|file| libc::pollfd { fd: file.map_or(-1, File::as_raw_fd), events: libc::POLLIN, revents: 0 });
    // SAFETY: the pointer and the count describe `polled`, which outlives the call.
    unsafe { libc::poll(polled.as_mut_ptr(), N as libc::nfds_t, TICK_MS) };
    polled.map(|file| file.revents != 0)
}

/// What makes a file the same file under any name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct FileId {
    device: u64,
    inode: u64,
}

impl FileId {
    /// `None` if there is no such file or folder.
    pub(crate) fn of(path: &Path) -> Option<Self> {
        Self::of_stored(path.metadata().ok()?)
    }

    pub(crate) fn of_standard_input() -> Option<Self> {
        Self::of_stored(standard_input().ok()?.metadata().ok()?)
    }

    pub(crate) fn of_standard_output() -> Option<Self> {
        Self::of_stored(File::from(io::stdout().as_fd().try_clone_to_owned().ok()?).metadata().ok()?)
    }

    /// A terminal, a pipe or a device stores nothing that could be lost.
    fn of_stored(metadata: Metadata) -> Option<Self> {
        (metadata.is_file() || metadata.is_dir()).then(|| Self { device: metadata.dev(), inode: metadata.ino() })
    }
}
