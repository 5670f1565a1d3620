//! What any kind of row is searched for: rows that are impossible, and rows that come again.

use std::collections::HashMap;

use crate::battery::finding::OfRows;
use crate::battery::statistic::Statistic;
use crate::battery::tally::named_tally;
use crate::stats::LogP;

/// The first rows, which are searched for repeats.
const REMEMBERED: u64 = 1 << 17;
/// Rows are known by digests of 64 bits. This bounds the chance that two of those agree.
const SAME_DIGEST: f64 = 1e-18;

named_tally! {
    /// Rows are counted from 1.
    #[derive(Copy, Default)]
    pub(super) struct Faults {
        pub(super) rows: u64,
        pub(super) impossible: u64,
        pub(super) first_impossible: u64,
        repeats: u64,
        first_repeated: u64,
        first_repeat: u64,
    }
}

/// Gathers values into rows, and keeps their faults.
pub(super) struct Gathering {
    width: usize,
    row: Vec<f64>,
    first_with_digest: HashMap<u64, u64>,
    pub(super) faults: Faults,
}

impl Gathering {
    pub(super) fn new(width: usize) -> Self {
        Self { width, row: Vec::new(), first_with_digest: HashMap::new(), faults: Faults::default() }
    }

    /// Gives each whole row to `take`, which tells whether the row is possible.
    pub(super) fn feed(&mut self, mut values: &[f64], mut take: impl FnMut(&[f64]) -> bool) {
        while !values.is_empty() {
            let (now, later) = values.split_at(values.len().min(self.width - self.row.len()));
            self.row.extend(now);
            values = later;
            if self.row.len() == self.width {
                let is_possible = take(&self.row);
                self.count(is_possible);
                self.row.clear();
            }
        }
    }

    fn count(&mut self, is_possible: bool) {
        let faults = &mut self.faults;
        faults.rows += 1;
        if !is_possible {
            faults.first_impossible = if faults.impossible == 0 { faults.rows } else { faults.first_impossible };
            faults.impossible += 1;
        } else if faults.rows <= REMEMBERED {
            let first = *self.first_with_digest.entry(digest(&self.row)).or_insert(faults.rows);
            if first < faults.rows && faults.repeats == 0 {
                (faults.first_repeated, faults.first_repeat) = (first, faults.rows);
            }
            faults.repeats += u64::from(first < faults.rows);
        }
    }
}

/// Each value is stirred in by the mixing step of SplitMix64.
fn digest(row: &[f64]) -> u64 {
    row.iter().fold(1, |digest: u64, value| {
        let word = digest.wrapping_add(0x9e37_79b9_7f4a_7c15) ^ value.to_bits();
        let word = (word ^ word >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let word = (word ^ word >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        word ^ word >> 31
    })
}

impl Faults {
    /// No row is likelier than `chance`. So row i repeats an earlier one by at most i times that, whatever came before,
    /// and Chernoff's bound for Poisson's law holds for the count. `None` if most rows would repeat anyway.
    pub(super) fn repeats(self, chance: f64) -> Option<Statistic> {
        let rows = self.rows.min(REMEMBERED) as f64;
        let mean = (chance + SAME_DIGEST) * rows * (rows - 1.0) / 2.0;
        let count = self.repeats as f64;
        let p = LogP::from_ln(if count > mean { count - mean + count * (mean / count).ln() } else { 0.0 });
        let finding = OfRows::Repeated { first: self.first_repeated, again: self.first_repeat, count: self.repeats };
        (mean < rows / 4.0)
            .then(|| Statistic { expected: None, ..Statistic::of_law("repeated rows", count, mean, p) }.with(finding))
    }
}
