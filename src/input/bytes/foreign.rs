//! The bytes of a caller's own reader. It runs on a thread of its own, since it may block for good.

use std::io::{self, ErrorKind, Read};
use std::sync::mpsc::{Receiver, RecvTimeoutError, SyncSender, sync_channel};
use std::time::{Duration, Instant};

use super::feed::Supply;
use super::pipe::Patience;
use crate::input::error::{InputError, Result};

/// The most bytes that are asked for at once.
const CHUNK: usize = 1 << 19;
const TICK: Duration = Duration::from_millis(20);
/// How long a read that is under way gets to end, so that the reader is at rest when the run returns.
const GRACE: Duration = Duration::from_secs(1);

pub(in crate::input) struct Foreign {
    /// Each buffer that is sent comes back filled, and empty at the end.
    requests: SyncSender<Vec<u8>>,
    replies: Receiver<io::Result<Vec<u8>>>,
    is_waiting: bool,
    chunk: io::Cursor<Vec<u8>>,
    patience: Patience,
}

impl Foreign {
    pub(in crate::input) fn new(mut reader: Box<dyn Read + Send>, patience: Patience) -> Result<Self> {
        let (requests, wanted) = sync_channel::<Vec<u8>>(1);
        let (filled, replies) = sync_channel(1);
        let serve = move || {
            for mut buffer in wanted {
                buffer.resize(CHUNK, 0);
                let mut attempts = std::iter::repeat_with(|| reader.read(&mut buffer));
                let outcome =
                    attempts.find(|outcome| !matches!(outcome, Err(error) if error.kind() == ErrorKind::Interrupted));
                let reply = outcome.unwrap_or(Ok(0)).map(|count| {
                    buffer.truncate(count);
                    buffer
                });
                let _ = filled.send(reply);
            }
        };
        std::thread::Builder::new().spawn(serve).map_err(InputError::CannotRead)?;
        let is_waiting = requests.send(Vec::new()).is_ok();
        Ok(Self { requests, replies, is_waiting, chunk: io::Cursor::default(), patience })
    }

    fn next_chunk(&mut self) -> Result<Vec<u8>> {
        let began = Instant::now();
        loop {
            match self.replies.recv_timeout(TICK) {
                Ok(reply) => return reply.map_err(InputError::CannotRead),
                Err(RecvTimeoutError::Disconnected) => {
                    return Err(InputError::CannotRead(io::Error::other("its reader panicked")));
                }
                Err(_) if self.patience.cancellation.is_cancelled() => return Err(InputError::Interrupted),
                Err(_) if began.elapsed() >= self.patience.timeout => {
                    return Err(InputError::Stalled {
                        seconds: self.patience.timeout.as_secs_f64(),
                        last_words: String::new(),
                    });
                }
                Err(_) => {}
            }
        }
    }
}

impl Supply for Foreign {
    fn supply(&mut self, buffer: &mut [u8]) -> Result<usize> {
        if self.chunk.position() == self.chunk.get_ref().len() as u64 && std::mem::take(&mut self.is_waiting) {
            let next = io::Cursor::new(self.next_chunk()?);
            let spent = std::mem::replace(&mut self.chunk, next).into_inner();
            self.is_waiting = !self.chunk.get_ref().is_empty() && self.requests.send(spent).is_ok();
        }
        self.chunk.read(buffer).map_err(InputError::CannotRead)
    }
}

impl Drop for Foreign {
    fn drop(&mut self) {
        if self.is_waiting && !self.patience.cancellation.is_cancelled() {
            let _ = self.replies.recv_timeout(GRACE);
        }
    }
}
