//! Checks the statistics themselves: on a sound generator, small p-values must be no more common than they claim.

use serde::Serialize;

use super::account::{Account, Traits};
use super::layout::{check_scale, digest};
use super::results::Verdict;
use super::{Event, Run, verdict};
use crate::error::Result;
use crate::stats::LogP;

/// The levels at which the tail is counted.
pub(crate) const LEVELS: [f64; 4] = [0.1, 0.01, 0.001, 0.0001];

/// A calibration fails if its corrected p-value is below this.
const ALPHA: f64 = 1e-3;

#[derive(Debug, Serialize)]
pub(crate) struct Calibration {
    pub(crate) schema: u32,
    pub(crate) suite: String,
    pub(crate) generator: String,
    pub(crate) seed: u64,
    pub(crate) scale: f64,
    pub(crate) seeds: u64,
    /// Runs with these verdicts.
    pub(crate) fail: u64,
    pub(crate) suspect: u64,
    pub(crate) calibrated: bool,
    pub(crate) statistics: Vec<Uniformity>,
}

/// How the p-values of one statistic are spread over the seeds.
#[derive(Debug, Serialize)]
pub(crate) struct Uniformity {
    pub(crate) test: String,
    pub(crate) name: String,
    pub(crate) runs: u64,
    pub(crate) mean_p: f64,
    /// How many fell at or below each of `LEVELS`.
    pub(crate) tail: [u64; LEVELS.len()],
    /// Of an excess of small p-values, corrected for all the statistics.
    pub(crate) log10_p_adjusted: f64,
    pub(crate) calibrated: bool,
}

impl Uniformity {
    fn new(test: String, name: String, mut ps: Vec<f64>, statistics: usize) -> Self {
        ps.sort_by(f64::total_cmp);
        let n = ps.len() as f64;
        let tail = LEVELS.map(|level| ps.partition_point(|&p| p <= level) as u64);
        // The one-sided Kolmogorov distance, with the bound of Dvoretzky, Kiefer, Wolfowitz and Massart.
        let distance = ps.iter().zip(1..).map(|(p, rank)| f64::from(rank) / n - p).fold(0.0, f64::max);
        let whole = [LogP::from_ln(-2.0 * n * distance * distance), LogP::from_ln((ps[0] * n).ln())];
        let tails = LEVELS.into_iter().zip(tail).map(|(level, count)| LogP::binomial_at_least(count as f64, n, level));
        let comparisons = ((LEVELS.len() + whole.len()) * statistics) as f64;
        let p = tails.chain(whole).map(|p| p.corrected(comparisons).log10()).fold(0.0, f64::min);
        let mean_p = ps.iter().sum::<f64>() / n;
        Self { test, name, runs: ps.len() as u64, mean_p, tail, log10_p_adjusted: p, calibrated: p >= ALPHA.log10() }
    }
}

impl Run {
    /// Runs the suite on the first generator for `seeds` seeds, which are hashed from the run's own.
    pub(crate) fn calibrate(&self, seeds: u64, observe: &(dyn Fn(Event) + Sync)) -> Result<Calibration> {
        check_scale(&self.suite, self.settings.scale)?;
        let generator = &self.generators[0];
        let seeded = generator.in_process()?;
        let mut blank = Account {
            traits: Some(Traits { range: seeded.range(), seedable: true, outside: false }),
            ..Account::default()
        };
        blank.extend_to(&self.suite, self.settings.scale)?;
        blank.problem.clone().map_or(Ok(()), Err)?;
        let (mut found, mut verdicts) = (Vec::<((usize, String, String), Vec<f64>)>::new(), Vec::new());
        observe(Event::Planned(seeds));
        let pool = self.pool()?;
        for index in 0..seeds {
            let run = Self { seed: digest([self.seed, index].into_iter().flat_map(u64::to_le_bytes)), ..self.clone() };
            let mut accounts = [blank.clone()];
            pool.install(|| run.look(&mut accounts, &[0], &mut [None], None, &|_| {}, &|| false));
            let report = verdict::judge(generator.name(), &accounts[0], &self.suite, &self.settings, 1.0)?;
            verdicts.push(report.verdict);
            for (place, test) in report.tests.iter().enumerate() {
                for statistic in &test.statistics {
                    let Some(p) = statistic.log10_p.map(|p| 10f64.powf(p)) else { continue };
                    let key = (place, test.label.clone(), statistic.name.clone());
                    match found.iter_mut().find(|known| known.0 == key) {
                        Some(known) => known.1.push(p),
                        None => found.push((key, vec![p])),
                    }
                }
            }
            observe(Event::Finished(1));
        }
        let count = found.len();
        let statistics: Vec<_> =
            found.into_iter().map(|((_, test, name), ps)| Uniformity::new(test, name, ps, count)).collect();
        let runs_with = |wanted: Verdict| verdicts.iter().filter(|&&verdict| verdict == wanted).count() as u64;
        Ok(Calibration {
            schema: super::SCHEMA,
            suite: self.suite.name.clone(),
            generator: generator.name().into(),
            seed: self.seed,
            scale: self.settings.scale,
            seeds,
            fail: runs_with(Verdict::Fail),
            suspect: runs_with(Verdict::Suspect),
            calibrated: count > 0 && statistics.iter().all(|statistic| statistic.calibrated),
            statistics,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn calibrated(bend: impl Fn(f64) -> f64) -> bool {
        Uniformity::new(String::new(), String::new(), (1..=1000).map(|i| bend(f64::from(i) / 1001.0)).collect(), 50)
            .calibrated
    }

    #[test]
    fn only_an_excess_of_small_p_values_is_unsafe() {
        assert!(calibrated(|p| p));
        assert!(calibrated(f64::sqrt));
        assert!(!calibrated(|p| p * 0.85));
        assert!(!calibrated(|p| if p < 0.012 { p / 20.0 } else { p }));
        assert!(!calibrated(|p| if p < 0.001 { 1e-12 } else { p }));
    }
}
