//! Histograms of each byte of several values that should be uniform.

use super::measure::{Measure, highest};
use crate::battery::finding::Bits;
use crate::battery::tally::named_tally;
use crate::stats::{Dispersion, rate_bound};

/// Its owner adds fewer than 2^32 values to each row.
pub(super) struct ByteCounts {
    /// The lowest bit of each byte. The last byte ends at the top bit, so it may overlap the one before.
    places: Vec<u32>,
    /// One histogram for each byte of each row.
    histograms: Vec<[u32; 256]>,
    rows: usize,
    /// Values with their rows. They are counted in batches, which repays fetching the histograms into the cache.
    waiting: Vec<(usize, u64)>,
}

const BATCH: usize = 1 << 13;

named_tally! {
    pub(super) struct UnevenByte {
        pub(super) row: u64,
        lowest_bit: u64,
        pub(super) measure: Measure,
    }
}

impl UnevenByte {
    pub(super) fn bits(&self) -> Bits {
        Bits { lowest: self.lowest_bit, count: 8 }
    }
}

impl ByteCounts {
    pub(super) fn new(rows: usize, bits: u32) -> Self {
        let places = (0..bits.div_ceil(8)).map(|byte| (8 * byte).min(bits - 8)).collect();
        Self { places, histograms: Vec::new(), rows, waiting: Vec::new() }
    }

    #[inline]
    pub(super) fn add(&mut self, row: usize, value: u64) {
        self.waiting.push((row, value));
        if self.waiting.len() == BATCH {
            self.count_waiting();
        }
    }

    fn count_waiting(&mut self) {
        if self.histograms.is_empty() && !self.waiting.is_empty() {
            self.histograms = vec![[0; 256]; self.rows * self.places.len()];
        }
        for (row, value) in self.waiting.drain(..) {
            for (histogram, place) in self.histograms[row * self.places.len()..].iter_mut().zip(&self.places) {
                histogram[usize::from((value >> place) as u8)] += 1;
            }
        }
    }

    /// The byte that departs most, either as a whole or in a single one of its values.
    pub(super) fn most_uneven(&mut self) -> Option<UnevenByte> {
        const CHANCES: [f64; 256] = [1.0 / 256.0; 256];
        self.count_waiting();
        let summaries = self.histograms.iter().map(Summary::of).enumerate();
        let summaries: Vec<(usize, Summary)> = summaries.filter(|(_, summary)| summary.mean > 0.0).collect();

        let &(index, _) = highest(&summaries, |(_, summary)| summary.dispersion.promise())?;
        let counts = self.histograms[index].map(u64::from);
        let whole = (index, Measure::of_dispersion(Dispersion::of(&counts, &CHANCES), &counts, &CHANCES));

        let extremes =
            summaries.iter().flat_map(|(index, summary)| summary.extremes.map(|hits| (*index, hits, summary.mean)));
        let (index, hits, mean) = highest(extremes, |&(_, hits, mean)| poisson_promise(hits, mean))?;
        let single =
            (index, Measure { observed: hits as f64, expected: mean, p: rate_bound(hits, mean) }.worst_of(256));

        let (index, measure) = if single.1.p < whole.1.p { single } else { whole };
        Some(UnevenByte {
            row: (index / self.places.len()) as u64,
            lowest_bit: self.places[index % self.places.len()].into(),
            measure: measure.worst_of(2 * self.histograms.len()),
        })
    }
}

struct Summary {
    mean: f64,
    extremes: [u64; 2],
    dispersion: Dispersion,
}

impl Summary {
    fn of(histogram: &[u32; 256]) -> Self {
        let total: u32 = histogram.iter().sum();
        let squares = histogram.iter().map(|&count| u64::from(count).pow(2)).sum();
        let least = histogram.iter().fold(u32::MAX, |least, &count| least.min(count));
        let most = histogram.iter().fold(0, |most, &count| count.max(most));
        Self {
            mean: f64::from(total) / 256.0,
            extremes: [least.into(), most.into()],
            dispersion: Dispersion::of_equal_cells(256, total.into(), squares),
        }
    }
}

/// Roughly -ln p of a count of rare events. It serves to choose the count that is then judged.
pub(super) fn poisson_promise(hits: u64, mean: f64) -> f64 {
    let hits = hits as f64;
    if hits == 0.0 { mean } else { hits * (hits / mean).ln() - hits + mean }
}
