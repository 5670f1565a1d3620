//! Scans of one unbroken stream, which look for the structure of a generator and do not wait for its statistics.

mod byte_counts;
mod counters;
pub(super) mod cycle;
pub(super) mod echo;
mod echo_pairs;
pub(super) mod extremes;
pub(super) mod gaps;
pub(super) mod long_recurrence;
mod measure;
pub(super) mod phase_weights;
pub(super) mod repeats;
pub(super) mod residues;
pub(super) mod slicing;
pub(super) mod strided_differences;
#[cfg(test)]
mod tests;
mod tuples;
pub(super) mod walsh;
mod weight_classes;
pub(super) mod weight_signatures;
mod weight_tails;
pub(super) mod window_rank;
pub(super) mod xor_weights;
