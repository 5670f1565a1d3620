//! Measures the longest chain of work that no number of cores can shorten.
//!
//! A piece of work counts with its whole time. Where pieces run side by side, only the longest of them counts.

use std::cell::Cell;
use std::time::{Duration, Instant};

use rayon::prelude::*;

thread_local! {
    /// How much of the time of the work that is being measured on this thread lies off its chain.
    static OFF_CHAIN: Cell<Duration> = const { Cell::new(Duration::ZERO) };
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Timing {
    pub(crate) elapsed: Duration,
    pub(crate) chain: Duration,
}

pub(crate) fn timed<R>(work: impl FnOnce() -> R) -> (R, Timing) {
    let outer = OFF_CHAIN.take();
    let began = Instant::now();
    let result = work();
    let elapsed = began.elapsed();
    (result, Timing { elapsed, chain: elapsed.saturating_sub(OFF_CHAIN.replace(outer)) })
}

/// Does `work`, which returns its own longest chain. Only that counts for the work around it.
pub(crate) fn with_own_chain<R>(work: impl FnOnce() -> (R, Duration)) -> R {
    let ((result, chain), timing) = timed(work);
    OFF_CHAIN.set(OFF_CHAIN.get() + timing.elapsed.saturating_sub(chain));
    result
}

/// The results of `work` on each item, in their order.
pub(crate) fn side_by_side<T: Sync, R: Send>(items: &[T], work: impl Fn(&T) -> R + Sync) -> Vec<R> {
    with_own_chain(|| {
        let (results, timings): (Vec<R>, Vec<Timing>) = items.par_iter().map(|item| timed(|| work(item))).unzip();
        (results, timings.iter().map(|timing| timing.chain).max().unwrap_or_default())
    })
}

/// The same for work that can fail. It starts no more items after a failure.
pub(crate) fn try_side_by_side<T: Sync, R: Send, E: Send>(
    items: &[T],
    work: impl Fn(&T) -> Result<R, E> + Sync,
) -> Result<Vec<R>, E> {
    with_own_chain(|| {
        let one = |item| {
            let (result, timing) = timed(|| work(item));
            result.map(|result| (result, timing.chain))
        };
        match items.par_iter().map(one).collect::<Result<(Vec<R>, Vec<Duration>), E>>() {
            Ok((results, chains)) => (Ok(results), chains.into_iter().max().unwrap_or_default()),
            Err(error) => (Err(error), Duration::MAX),
        }
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_longest_of_the_pieces_side_by_side_counts() {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
        let piece = |_: &u8| timed(|| std::thread::sleep(Duration::from_millis(2))).1.elapsed;
        let (pieces, timing) = pool.install(|| timed(|| side_by_side(&[0; 20], piece)));
        let longest = *pieces.iter().max().unwrap();
        assert!(timing.chain >= longest);
        assert!(timing.elapsed - timing.chain >= (pieces.iter().sum::<Duration>() - longest) / 2);
    }
}
