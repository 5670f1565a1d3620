//! Whether a seed is the time.

use std::ffi::{c_int, c_long};
use std::time::{SystemTime, UNIX_EPOCH};

unsafe extern "C" {
    fn clock_gettime(clock: c_int, time: *mut [c_long; 2]) -> c_int;
}

/// Seconds, alone or with a rank or a process number; milliseconds; or Fortran's `system_clock`.
pub fn is_time(seed: u64) -> bool {
    let now = SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default();
    let is_near = |seed: u64, time: u64, reach: u32| (seed.wrapping_sub(time) as i32).unsigned_abs() <= reach;
    let process = u64::from(std::process::id());
    is_near(seed, now.as_secs(), 4096)
        || is_near(seed.wrapping_sub(process), now.as_secs(), 5)
        || is_near(seed ^ process, now.as_secs(), 5)
        || is_near(seed, now.as_millis() as u64, 1000)
        || is_near(seed, milliseconds_since_boot(), 50)
}

fn milliseconds_since_boot() -> u64 {
    const CLOCK_MONOTONIC: c_int = 1;
    let mut time = [0; 2];
    // SAFETY: `time` has the layout of a `timespec`.
    unsafe { clock_gettime(CLOCK_MONOTONIC, &mut time) };
    time[0] as u64 * 1000 + time[1] as u64 / 1_000_000
}
