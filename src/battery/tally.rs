//! What a replica yields, and what a test makes of all its replicas.

use serde::{Deserialize, Serialize};

use crate::stats::{Moments, Statistic};

/// Rows of counts and replica means. It holds integers only, so merging is exact in any order.
///
/// All tests share this one shape, which gives journals one format whatever tests are added.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Tally {
    counts: Vec<Vec<u64>>,
    means: Vec<Moments>,
}

impl Tally {
    pub(crate) fn new(counts: Vec<Vec<u64>>, values: &[f64]) -> Self {
        Self { counts, means: values.iter().copied().map(Moments::of).collect() }
    }

    pub(crate) fn of_counts(counts: Vec<Vec<u64>>) -> Self {
        Self::new(counts, &[])
    }

    pub(crate) fn merge(&mut self, other: &Self) {
        merge_each(&mut self.counts, &other.counts, |row, more| {
            merge_each(row, more, |a, b| *a = a.saturating_add(*b))
        });
        merge_each(&mut self.means, &other.means, Moments::merge);
    }

    pub(crate) fn rows(&self) -> &[Vec<u64>] {
        &self.counts
    }

    pub(crate) fn row(&self, row: usize) -> &[u64] {
        self.counts.get(row).map_or(&[], Vec::as_slice)
    }

    /// The first `N` counts of a row.
    pub(crate) fn counts<const N: usize>(&self, row: usize) -> [u64; N] {
        std::array::from_fn(|i| self.row(row).get(i).copied().unwrap_or(0))
    }

    /// The first `N` means.
    pub(crate) fn means<const N: usize>(&self) -> [Moments; N] {
        std::array::from_fn(|i| self.means.get(i).copied().unwrap_or_default())
    }
}

fn merge_each<T: Default>(into: &mut Vec<T>, from: &[T], merge: impl Fn(&mut T, &T)) {
    into.resize_with(into.len().max(from.len()), T::default);
    into.iter_mut().zip(from).for_each(|(a, b)| merge(a, b));
}

#[derive(Debug, Default)]
pub(crate) struct Outcome {
    pub(crate) statistics: Vec<Statistic>,
    pub(crate) curve: Option<Curve>,
}

impl FromIterator<Statistic> for Outcome {
    fn from_iter<I: IntoIterator<Item = Statistic>>(statistics: I) -> Self {
        Self { statistics: statistics.into_iter().collect(), curve: None }
    }
}

/// Departures in sigma along some axis, where they show a flaw better than the statistics do.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Curve {
    pub(crate) title: String,
    pub(crate) axis: String,
    pub(crate) points: Vec<(u64, f64)>,
}

impl Curve {
    /// The sigmas at 1, 2, 3 and so on. A long run is thinned to the extreme of each stretch, which keeps its spikes.
    pub(crate) fn new(title: String, axis: &str, sigmas: impl Iterator<Item = f64>) -> Self {
        let all: Vec<(u64, f64)> = (1..).zip(sigmas.map(|sigma| (sigma * 100.0).round() / 100.0)).collect();
        let extreme = |stretch: &[(u64, f64)]| stretch.iter().copied().max_by(|a, b| a.1.abs().total_cmp(&b.1.abs()));
        let points = all.chunks(all.len().div_ceil(128).max(1)).filter_map(extreme).collect();
        Self { title, axis: axis.into(), points }
    }
}
