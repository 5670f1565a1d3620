//! Ctrl-C, SIGTERM and a closed terminal.

use std::sync::LazyLock;

use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};
use signal_hook::iterator::Signals;

use crate::cancel::Cancellation;
use crate::platform::{exit, is_ignored, kill_children};

/// What the first signal cancels.
pub(super) static CANCELLATION: LazyLock<Cancellation> = LazyLock::new(Cancellation::default);

/// A signal ends the process and its children. If `winds_down`, the first one only cancels the run.
pub(super) fn watch(winds_down: bool) {
    // Without handlers a signal still ends the process, and a journal still has every finished unit.
    let Ok(mut signals) =
        Signals::new([SIGINT, SIGTERM].into_iter().chain(Some(SIGHUP).filter(|_| !is_ignored(SIGHUP))))
    else {
        return;
    };
    std::thread::spawn(move || {
        let mut first = None;
        for signal in &mut signals {
            // `timeout` signals a command and then its group, and that echo is no second request.
            if winds_down && first.get_or_insert_with(std::time::Instant::now).elapsed().as_millis() < 500 {
                CANCELLATION.cancel();
            } else {
                kill_children();
                exit(128 + signal);
            }
        }
    });
}
