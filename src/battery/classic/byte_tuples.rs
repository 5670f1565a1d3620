//! Bytes, and pairs of bytes from successive numbers, are uniform. Each byte of a word is tested on its own.

use std::sync::Arc;

use crate::battery::{Kind, Needs, Outcome, Tally, Test};
use crate::error::Result;
use crate::stats::{ChiSquared, LogP, Statistic};
use crate::stream::{Range, Stream};

pub(in crate::battery) const KIND: Kind = Kind {
    name: "byte-tuples",
    summary: "how often each byte and pair of bytes occurs",
    build: |_| Ok(Arc::new(ByteTuples)),
};

struct ByteTuples;

const PAIRS: usize = 1 << 16;

impl Test for ByteTuples {
    fn needs(&self) -> Needs {
        Needs::counting_bits(8 * PAIRS as u64, 8)
    }

    /// Two rows a byte: its 256 counts; and Pearson's statistic of the pairs, rounded, with its degrees of freedom.
    /// Summing that statistic over replicas spares a tally the 65,536 counts.
    fn sample(&self, stream: &mut Stream) -> Tally {
        let mut tables = vec![vec![0u32; PAIRS]; stream.range().word_bits() as usize / 8];
        stream.for_each_block(|block| {
            for (byte, table) in tables.iter_mut().enumerate() {
                for [first, second] in block.as_chunks().0 {
                    table[(first << (8 * byte) >> 24 << 8 | second << (8 * byte) >> 24) as usize] += 1;
                }
            }
        });
        let mean = (stream.share() / 2) as f64 / PAIRS as f64;
        let rows = |table: &Vec<u32>| {
            let mut singles = vec![0; 256];
            for (pair, &count) in table.iter().enumerate() {
                singles[pair >> 8] += u64::from(count);
                singles[pair & 255] += u64::from(count);
            }
            let pearson = table.iter().map(|&count| (f64::from(count) - mean).powi(2)).sum::<f64>() / mean;
            [singles, vec![pearson.round_ties_even() as u64, PAIRS as u64 - 1]]
        };
        Tally::of_counts(tables.iter().flat_map(rows).collect())
    }

    fn statistics(&self, tally: &Tally, _: Range) -> Result<Outcome> {
        let of_byte = |byte: usize| {
            let [pearson, degrees] = tally.counts(2 * byte + 1).map(|count| count as f64);
            let p = LogP::chi_squared_either_side(pearson, degrees);
            [
                Statistic::of_chi_squared(
                    format!("byte {}", byte + 1),
                    ChiSquared::of_equal_cells(tally.row(2 * byte)),
                ),
                Statistic::of_law(format!("pairs of byte {}", byte + 1), pearson, degrees, p),
            ]
        };
        Ok((0..tally.rows().len() / 2).flat_map(of_byte).collect())
    }
}
