//! The audit's file, mapped into this process. What is written there survives any end of the program.

use std::ffi::{c_int, c_long, c_void};
use std::fs::File;
use std::os::fd::AsRawFd;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering};

use crate::shared::{FILE_BYTES, Header, MOST_RECORDS, Record, Supply, VARIABLE};

unsafe extern "C" {
    fn mmap(at: *mut c_void, bytes: usize, access: c_int, flags: c_int, file: c_int, offset: c_long) -> *mut c_void;
}

pub struct Session {
    pub header: Header,
    pub path: String,
    /// The address of the file's first byte. Without a file, the program runs as it is.
    mapped: Option<usize>,
}

#[inline]
pub fn session() -> &'static Session {
    static SESSION: OnceLock<Session> = OnceLock::new();
    SESSION.get_or_init(Session::open)
}

impl Session {
    fn open() -> Self {
        let path = std::env::var(VARIABLE).unwrap_or_default();
        let mapped = map(&path);
        let idle = Header { taken: 0, supply: Supply::Own, offset: 0, key: 0, delay_picoseconds: 0 };
        // SAFETY: the audit began the file with a header.
        let header = mapped.map_or(idle, |start| unsafe { (start as *const Header).read_volatile() });
        Self { header, path, mapped }
    }

    /// A record that is this thread's alone. Past the limit, the audit does not see it.
    pub fn new_record(&self) -> &'static mut Record {
        let in_file = self.mapped.and_then(|start| {
            // SAFETY: the file begins with the count, which every process changes atomically.
            let place = unsafe { AtomicU64::from_ptr(start as *mut u64) }.fetch_add(1, Ordering::Relaxed) as usize;
            let address = start + size_of::<Header>() + place * size_of::<Record>();
            // SAFETY: the place lies within the mapping, which is never undone, and is handed out once.
            (place < MOST_RECORDS).then(|| unsafe { &mut *(address as *mut Record) })
        });
        in_file.unwrap_or_else(|| Box::leak(Box::default()))
    }
}

fn map(path: &str) -> Option<usize> {
    const READ_AND_WRITE: c_int = 3;
    const SHARED: c_int = 1;
    let file = File::options().read(true).write(true).open(path).ok()?;
    if file.metadata().ok()?.len() != FILE_BYTES as u64 {
        return None;
    }
    // SAFETY: a new mapping disturbs no memory.
    let start = unsafe { mmap(std::ptr::null_mut(), FILE_BYTES, READ_AND_WRITE, SHARED, file.as_raw_fd(), 0) };
    Some(start as usize).filter(|&start| start != usize::MAX)
}
