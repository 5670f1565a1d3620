//! How many different floats there can be, as their repeats tell.
//!
//! Rounding and arithmetic can leave floats on a coarse grid that has no simple form. Whatever its form, it makes values
//! come twice, each time in other company.

use crate::stats::LogP;

/// Repeats must be this much more common than on the grid that was found.
const MARGIN: f64 = 1.3;
const LOG10_CONVINCING: f64 = -7.0;

/// The sample in rising order, without the values that a run or a replay brings again. Those are flaws, for the tests.
pub(in crate::input) fn fresh_values(sample: &[f64]) -> Vec<f64> {
    let mut steps: Vec<[f64; 2]> =
        sample.windows(2).filter(|pair| pair[0] != pair[1]).map(|pair| [pair[0], pair[1]]).collect();
    steps.sort_unstable_by(|a, b| a[0].total_cmp(&b[0]).then(a[1].total_cmp(&b[1])));
    steps.dedup();
    steps.into_iter().map(|[value, _]| value).collect()
}

/// The points of an even grid that is as coarse as the coarsest part of `sample`, if that is clearly under `size`.
pub(super) fn coarser_than(size: f64, sample: &[f64]) -> Option<f64> {
    let sorted = fresh_values(sample);
    let in_part = |(part, parts): (u32, u32)| {
        let start = |part: u32| sorted.partition_point(|&value| value * f64::from(parts) < f64::from(part));
        points(&sorted[start(part)..start(part + 1)], size / f64::from(parts)).map(|points| points * f64::from(parts))
    };
    let parts = [1, 2, 8].into_iter().flat_map(|parts| (0..parts).map(move |part| (part, parts)));
    parts.filter_map(in_part).min_by(f64::total_cmp)
}

/// Of the points that are hit, the share that is hit more than once, at this mean of hits for each point.
fn repeated_share(hits: f64) -> f64 {
    if hits < 1e-4 { hits / 2.0 } else { 1.0 - hits / hits.exp_m1() }
}

/// Each value counts once however often it comes, so that one favoured value is not taken for a coarse grid.
fn points(sorted: &[f64], size: f64) -> Option<f64> {
    let runs = || sorted.chunk_by(|a, b| a == b);
    let (distinct, repeated) = (runs().count() as f64, runs().filter(|run| run.len() > 1).count() as f64);
    let by_chance = repeated_share(MARGIN * sorted.len() as f64 / size);
    if repeated < 2.0
        || by_chance > 0.99
        || LogP::binomial_at_least(repeated, distinct, by_chance).log10() > LOG10_CONVINCING
    {
        return None;
    }
    let mut hits = std::iter::successors(Some(1e-6), |hits| Some(hits * 1.05)).take_while(|&hits| hits < 50.0);
    let hits = hits.find(|&hits| repeated_share(hits) >= repeated / distinct).unwrap_or(50.0);
    Some(distinct / -(-hits).exp_m1())
}
