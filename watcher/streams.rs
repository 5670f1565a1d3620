//! The numbers that stand in for a program's own, as fractions of 2^64.

use std::cell::Cell;
use std::collections::BTreeMap;
use std::io::{Read, Write};
use std::os::unix::net::UnixStream;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use crate::chacha;
use crate::original::give_up;
use crate::session::session;
use crate::shared::{FEED_SUFFIX, Supply};

const FED_AT_ONCE: usize = 1024;

/// The stream of one state of the program's generator. It is empty until the first draw after a seeding.
pub struct SharedStream(Mutex<Option<Stream>>);

struct Stream {
    origin: Origin,
    /// The next number is the last.
    ready: Vec<u64>,
}

enum Origin {
    ChaCha { seed: u64, blocks: u64 },
    Fed(UnixStream),
}

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl SharedStream {
    /// Of the state at this address.
    pub fn of(state: usize) -> &'static Self {
        static ALL: Mutex<BTreeMap<usize, &'static SharedStream>> = Mutex::new(BTreeMap::new());
        locked(&ALL).entry(state).or_insert_with(|| Box::leak(Box::new(Self(Mutex::new(None)))))
    }

    pub fn restart(&self) {
        *locked(&self.0) = None;
    }

    pub fn next(&self, seed: impl FnOnce() -> u64) -> u64 {
        let mut stream = locked(&self.0);
        let stream = stream.get_or_insert_with(|| Stream::new(seed()));
        if stream.ready.is_empty() {
            stream.refill();
        }
        stream.ready.pop().unwrap_or_default()
    }
}

impl Stream {
    fn new(seed: u64) -> Self {
        let session = session();
        if session.header.supply != Supply::Fed {
            return Self { origin: Origin::ChaCha { seed, blocks: 0 }, ready: Vec::new() };
        }
        let connected = UnixStream::connect(session.path.clone() + FEED_SUFFIX).and_then(|mut socket| {
            socket.write_all(&of_state(seed).to_le_bytes())?;
            Ok(socket)
        });
        let socket = connected.unwrap_or_else(|error| give_up(&format!("cannot reach the audit: {error}")));
        Self { origin: Origin::Fed(socket), ready: Vec::new() }
    }

    fn refill(&mut self) {
        match &mut self.origin {
            Origin::ChaCha { seed, blocks } => {
                self.ready.extend(chacha::block([session().header.key, *seed], *blocks));
                *blocks += 1;
            }
            Origin::Fed(socket) => {
                let mut bytes = [0; 8 * FED_AT_ONCE];
                socket.read_exact(&mut bytes).unwrap_or_else(|error| give_up(&format!("lost the audit: {error}")));
                self.ready.extend(bytes.as_chunks().0.iter().rev().map(|&word| u64::from_le_bytes(word)));
            }
        }
    }
}

/// A sound number for a state that the caller holds, and may copy or restore at will.
pub fn of_state(state: u64) -> u64 {
    chacha::block([session().header.key, state], u64::MAX)[0]
}

/// The next of this thread's fixed numbers, after the delay that the audit asks for.
pub fn pinned() -> u64 {
    const SHORTEST_WAIT_PICOSECONDS: u64 = 50_000_000;
    thread_local! {
        static DRAWN: Cell<u64> = const { Cell::new(0) };
        static BLOCK: Cell<[u64; 8]> = const { Cell::new([0; 8]) };
        static OWED: Cell<u64> = const { Cell::new(0) };
    }
    OWED.set(OWED.get() + session().header.delay_picoseconds);
    if OWED.get() >= SHORTEST_WAIT_PICOSECONDS {
        // A sleep would not show in the program's CPU time.
        let end = Instant::now() + Duration::from_nanos(OWED.take() / 1000);
        while Instant::now() < end {}
    }
    let drawn = DRAWN.replace(DRAWN.get() + 1);
    if drawn.is_multiple_of(8) {
        BLOCK.set(chacha::block([session().header.key, 0], drawn / 8));
    }
    BLOCK.get()[drawn as usize % 8]
}
