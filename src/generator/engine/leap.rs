//! Recurrences whose taps all lie far enough back for a chunk of states to be computed side by side.

use super::blocks::{Word, blockwise};
use super::stepper::stepping;
use crate::stream::{Kernels, Range, Source};

/// States computed side by side, and so the shortest lag that a leap may read.
pub(crate) const CHUNK: usize = 32;

/// The states `lag` steps before those of the next chunk.
#[inline(always)]
pub(crate) fn tap<W>(past: &[W], lag: usize) -> &[W; CHUNK] {
    past[past.len() - lag..].first_chunk().expect("a leap's lags are at least a chunk")
}

/// A chunk from the state of each lane. Unlike `array::from_fn`, this is always inlined and so gets vector code.
#[inline(always)]
pub(crate) fn lanewise<W: Word>(state: impl Fn(usize) -> W) -> [W; CHUNK] {
    let mut chunk = [W::default(); CHUNK];
    for (lane, cell) in chunk.iter_mut().enumerate() {
        *cell = state(lane);
    }
    chunk
}

/// A source with both twins: `step` gives the next state, and `leap` the next chunk from the last `reach` states.
///
/// The plain twin only steps. The tuned one steps `reach` times and leaps from there on.
pub(crate) fn leaping<W: Word>(
    range: Range,
    kernels: Kernels,
    mut step: impl FnMut() -> u64 + 'static,
    reach: usize,
    leap: impl Fn(&[W]) -> [W; CHUNK] + 'static,
    output: impl Fn(W) -> W + 'static,
) -> Box<dyn Source> {
    if kernels == Kernels::Plain {
        return stepping(range, move || output(W::truncate(step())).into());
    }
    let first: Vec<W> = (0..reach).map(|_| W::truncate(step())).collect();
    blockwise(
        range,
        kernels,
        &first,
        #[inline(always)]
        move |states: &mut [W], start| {
            for position in (start..states.len()).step_by(CHUNK) {
                let (past, future) = states.split_at_mut(position);
                future[..CHUNK].copy_from_slice(&leap(past));
            }
        },
        output,
    )
}
