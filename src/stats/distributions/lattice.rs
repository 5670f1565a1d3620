//! Finds the even steps on which values lie that were rounded and then scaled or shifted.

/// How many gaps must fit a step. Each does so by a chance below 1/2.
const CONVINCING: usize = 32;

/// The gaps between the different values of `sorted`. Values within `noise` of each other count as one.
pub(super) fn gaps(sorted: &[f64], noise: f64) -> Vec<f64> {
    let mut gaps: Vec<f64> = sorted.windows(2).map(|pair| pair[1] - pair[0]).filter(|&gap| gap > noise).collect();
    gaps.sort_unstable_by(f64::total_cmp);
    gaps
}

/// The step of which every gap is a multiple, give or take `noise`.
pub(super) fn even_step(sorted: &[f64], noise: f64) -> Option<f64> {
    let gaps = gaps(sorted, noise);
    let shortest = *gaps.first().filter(|&&shortest| shortest > 8.0 * noise)?;
    let single = &gaps[..gaps.partition_point(|&gap| gap < 1.5 * shortest)];
    let step = single.iter().sum::<f64>() / single.len() as f64;
    let slack = |gap: f64| noise * (1.0 + gap / step / (single.len() as f64).sqrt());
    let fits = |&gap: &f64| (gap - (gap / step).round() * step).abs() <= slack(gap);
    (single.len() >= CONVINCING && gaps.iter().all(fits)).then_some(step)
}

/// Whether most gaps are of a few sizes, each 2 or 10 times another. Rescaling leaves that of halves or of a few digits.
pub(super) fn has_uneven_steps(gaps: &[f64]) -> bool {
    let Some(&usual) = gaps.get(gaps.len() / 2) else { return false };
    let share_at = |ratio: f64| {
        gaps.iter().filter(|&&gap| (gap / (usual * ratio) - 1.0).abs() < 0.01).count() as f64 / gaps.len() as f64
    };
    let others: f64 = [0.01, 0.1, 0.125, 0.25, 0.5, 2.0, 4.0, 8.0, 10.0, 100.0].into_iter().map(share_at).sum();
    others > 0.1 && others + share_at(1.0) > 0.4
}
