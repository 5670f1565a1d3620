//! Keeps a generator's library from ending the process without a word, or from holding it for good.
//!
//! A call into a library cannot be abandoned, so each of these ends the process with a message and a code other than 0.

use std::cell::Cell;
use std::ffi::c_int;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize};
use std::sync::{Arc, Mutex, Once, OnceLock, PoisonError, Weak};
use std::time::Duration;

use super::child::kill_children;

const EXITED: &str = "error: the generator's library ended the process, by `exit` or Fortran's `stop`, so there is no verdict; \
                      its functions must return\n";
const CRASHED: &str = "error: the generator's library crashed, so there is no verdict; look for a bad pointer, a division by 0, \
                       a local array of over 60 MB, or a state that threads share\n";
const FAULTS: [c_int; 5] = [libc::SIGSEGV, libc::SIGBUS, libc::SIGFPE, libc::SIGILL, libc::SIGABRT];
/// Each thread that calls `exit` uses up one handler, and the first to find none would end the process.
const EXIT_HANDLERS: usize = 4096;
const TICK: Duration = Duration::from_millis(50);

/// For each thread that has called a library, the ticks that its current call has lasted, from 1. It is 0 between calls.
static CLOCKS: Mutex<Vec<Weak<AtomicU64>>> = Mutex::new(Vec::new());
static CALLS_UNDER_WAY: AtomicUsize = AtomicUsize::new(0);
/// Whether the process is the command's own, in which nothing else exits during a call.
static OWNS_PROCESS: AtomicBool = AtomicBool::new(false);
static EARLIER_HANDLERS: OnceLock<[libc::sigaction; FAULTS.len()]> = OnceLock::new();

thread_local! {
    static IS_IN_LIBRARY: Cell<bool> = const { Cell::new(false) };
    static CLOCK: Arc<AtomicU64> = {
        let clock = Arc::default();
        let mut clocks = CLOCKS.lock().unwrap_or_else(PoisonError::into_inner);
        clocks.retain(|clock| clock.strong_count() > 0);
        clocks.push(Arc::downgrade(&clock));
        clock
    };
}

/// Makes a call into a library.
pub(crate) fn in_library<R>(call: impl FnOnce() -> R) -> R {
    static HANDLERS: Once = Once::new();
    // SAFETY: the handler is a function of this program, which stays loaded.
    HANDLERS.call_once(|| (0..EXIT_HANDLERS).for_each(|_| _ = unsafe { libc::atexit(on_exit) }));
    let was_inside = IS_IN_LIBRARY.replace(true);
    CALLS_UNDER_WAY.fetch_add(1, Relaxed);
    CLOCK.with(|clock| clock.store(1, Relaxed));
    let result = call();
    CLOCK.with(|clock| clock.store(was_inside.into(), Relaxed));
    CALLS_UNDER_WAY.fetch_sub(1, Relaxed);
    IS_IN_LIBRARY.set(was_inside);
    result
}

/// For the command: a crash gets a message too, and a call that outlasts `timeout` ends the process with `if_stalled`.
pub(crate) fn guard_process(timeout: Duration, if_stalled: String) {
    if OWNS_PROCESS.swap(true, Relaxed) {
        return;
    }
    EARLIER_HANDLERS.get_or_init(|| FAULTS.map(catch));
    // Ticks, unlike the time of day, stand still while the process is suspended.
    let most_ticks = timeout.div_duration_f64(TICK).ceil() as u64;
    std::thread::spawn(move || {
        loop {
            std::thread::sleep(TICK);
            let clocks = CLOCKS.lock().unwrap_or_else(PoisonError::into_inner).clone();
            let tick = |clock: Arc<AtomicU64>| {
                clock.fetch_update(Relaxed, Relaxed, |ticks| (ticks > 0).then_some(ticks + 1)).ok()
            };
            if clocks.iter().filter_map(Weak::upgrade).filter_map(tick).max().is_some_and(|ticks| ticks > most_ticks) {
                kill_children();
                end(&if_stalled, 3);
            }
        }
    });
}

/// Ends the process by our own choice, whatever calls are under way.
pub(crate) fn exit(code: i32) -> ! {
    OWNS_PROCESS.store(false, Relaxed);
    std::process::exit(code)
}

fn is_library_at_fault() -> bool {
    // A library may have threads of its own.
    IS_IN_LIBRARY.get() || (OWNS_PROCESS.load(Relaxed) && CALLS_UNDER_WAY.load(Relaxed) > 0)
}

extern "C" fn on_exit() {
    if is_library_at_fault() {
        end(EXITED, 2);
    }
}

extern "C" fn on_fault(signal: c_int) {
    if IS_IN_LIBRARY.get() {
        end(CRASHED, 2);
    }
    if let Some((place, earlier)) = FAULTS.iter().position(|&fault| fault == signal).zip(EARLIER_HANDLERS.get()) {
        // SAFETY: it puts back the action that was there. The fault then comes again, and meets that.
        unsafe { libc::sigaction(signal, &earlier[place], std::ptr::null_mut()) };
    }
}

/// Returns the action that it replaces.
fn catch(signal: c_int) -> libc::sigaction {
    // SAFETY: zeros are a valid action, and `on_fault` makes only calls that a signal handler may.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        let mut earlier = action;
        action.sa_sigaction = on_fault as extern "C" fn(c_int) as usize;
        // A stack that has overflowed has no room for the handler.
        action.sa_flags = libc::SA_ONSTACK;
        libc::sigaction(signal, &action, &mut earlier);
        earlier
    }
}

/// The first thread to come here speaks and ends the process. The others wait for that.
fn end(message: &str, code: c_int) -> ! {
    static HAS_SPOKEN: AtomicBool = AtomicBool::new(false);
    // SAFETY: these calls are safe even in a signal handler, and the pointer and the length describe `message`.
    unsafe {
        while HAS_SPOKEN.swap(true, Relaxed) {
            libc::sleep(1);
        }
        libc::write(libc::STDERR_FILENO, message.as_ptr().cast(), message.len());
        libc::_exit(code)
    }
}
