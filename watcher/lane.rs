//! What a thread keeps of its use of one generator, and how that gets into its record.

use std::cell::UnsafeCell;
use std::ffi::c_int;
use std::sync::Once;
use std::sync::atomic::{AtomicU64, Ordering};

use crate::clock::is_time;
use crate::session::session;
use crate::shared::{Function, KEPT, Record};
use crate::streams::SharedStream;

unsafe extern "C" {
    fn __register_atfork(before: usize, parent: extern "C" fn(), child: extern "C" fn(), library: usize) -> c_int;
}

/// The numbers that make a mark.
const MARKED: u64 = 4;

pub struct Lane {
    record: Option<&'static mut Record>,
    /// Whether no number was drawn since the start, a seeding or a fork.
    is_fresh: bool,
    /// The state that was seeded last, and a digest of its seed, until the next draw.
    pending: Option<(usize, u64)>,
    /// A digest of the last four numbers.
    recent: u64,
    /// Brent's search for a cycle keeps `recent` at each doubling of the draws since the lane was fresh.
    saved: u64,
    saved_at: u64,
    drawn: u64,
    /// Where the caller's own state lay at the last draw, and what it held after it.
    pub left: Option<(usize, u64)>,
    /// The stream that stood in for the last state.
    pub stream: Option<(usize, &'static SharedStream)>,
}

const IDLE: Lane = Lane {
    record: None,
    is_fresh: true,
    pending: None,
    recent: 0,
    saved: 0,
    saved_at: 0,
    drawn: 0,
    left: None,
    stream: None,
};

thread_local! {
    static LANES: UnsafeCell<[Lane; Function::ALL.len()]> = const { UnsafeCell::new([IDLE; Function::ALL.len()]) };
}

/// How many records this process has.
pub static LANES_IN_USE: AtomicU64 = AtomicU64::new(0);

/// This thread's lane. `rand` and `random` are one generator, and share theirs.
#[inline(always)]
pub fn with_lane<R>(function: Function, work: impl FnOnce(&mut Lane) -> R) -> R {
    let place = if function == Function::Random { Function::Rand } else { function } as usize;
    let lanes = LANES.with(UnsafeCell::get);
    // SAFETY: only this thread reaches its lanes, and no original function calls back into the lane that called it.
    work(unsafe { &mut (*lanes)[place] })
}

extern "C" fn after_fork_in_parent() {
    Function::ALL.into_iter().for_each(|function| with_lane(function, |lane| lane.is_fresh = true));
}

extern "C" fn after_fork_in_child() {
    Function::ALL.into_iter().for_each(|function| with_lane(function, |lane| *lane = IDLE));
}

impl Lane {
    pub fn record(&mut self, function: Function) -> &mut Record {
        self.record.get_or_insert_with(|| {
            static WATCH_FORKS: Once = Once::new();
            // SAFETY: the handlers stay loaded, and only touch the forking thread's own lanes.
            WATCH_FORKS.call_once(|| _ = unsafe { __register_atfork(0, after_fork_in_parent, after_fork_in_child, 0) });
            LANES_IN_USE.fetch_add(1, Ordering::Relaxed);
            let record = session().new_record();
            record.process = std::process::id().into();
            record.function = function as u64;
            record
        })
    }

    /// `shown` is the seed as the user knows it, and `digest` stands for all of it.
    pub fn seeded(&mut self, function: Function, state: usize, shown: u64, digest: u64) {
        let record = self.record(function);
        record.seedings += 1;
        // Among very many seeds, one would be near the time by chance.
        if record.seedings <= 8 && is_time(shown) {
            record.is_from_clock = 1;
        }
        if record.used_seed_count == 0 {
            record.seed = shown;
        }
        self.pending = Some((state, digest));
        self.is_fresh = true;
    }

    #[inline(always)]
    pub fn before_draw(&mut self, function: Function, state: usize, name: impl FnOnce() -> [u64; 3]) {
        if self.is_fresh {
            self.begin(function, state, name());
        }
    }

    #[cold]
    fn begin(&mut self, function: Function, state: usize, name: [u64; 3]) {
        let seed = self.pending.take().filter(|&(seeded, _)| seeded == state);
        (self.is_fresh, self.recent, self.saved, self.saved_at, self.drawn) = (false, 0, 0, 0, 0);
        let record = self.record(function);
        if record.draws == 0 {
            record.function = function as u64;
            record.name = name;
        }
        let Some((_, digest)) = seed else { return };
        let count = record.used_seed_count as usize;
        record.repeated_seeds += u64::from(record.used_seeds[..count.min(KEPT)].contains(&digest));
        record.used_seeds[count.min(KEPT - 1)] = digest;
        record.used_seed_count += 1;
    }

    #[inline(always)]
    pub fn after_draw(&mut self, bits: u64) {
        self.drawn += 1;
        self.recent = (self.recent << 16).wrapping_add(bits ^ bits >> 32);
        self.count(1);
        if self.recent == self.saved || self.drawn >= (2 * self.saved_at).max(MARKED) {
            self.look_back();
        }
    }

    #[inline(always)]
    pub fn count(&mut self, draws: u64) {
        if let Some(record) = &mut self.record {
            record.draws += draws;
        }
    }

    #[cold]
    fn look_back(&mut self) {
        let Some(record) = &mut self.record else { return };
        if self.drawn == MARKED && (record.mark_count as usize) < KEPT {
            record.marks[record.mark_count as usize] = self.recent;
            record.mark_count += 1;
        }
        if self.drawn > MARKED && self.recent == self.saved && record.cycle == 0 {
            record.cycle = self.drawn - self.saved_at;
        }
        if self.drawn >= (2 * self.saved_at).max(MARKED) {
            self.saved = self.recent;
            self.saved_at = self.drawn;
        }
    }
}
