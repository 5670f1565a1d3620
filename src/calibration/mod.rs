//! Checks the statistics themselves: on a sound generator, small p-values must be no more common than they claim.

mod sampler;

use serde::Serialize;

pub(crate) use sampler::SoundSampler;

use crate::error::Result;
use crate::generator::Generator;
use crate::input::Input;
use crate::run::{Event, Judgement, Observer, Run, Verdict};
use crate::seeds::{SEED_LIMIT, digest_of_words};
use crate::stats::LogP;

/// The levels at which the tail is counted.
pub(crate) const LEVELS: [f64; 4] = [0.1, 0.01, 0.001, 0.0001];

/// A calibration fails if its corrected p-value is below this.
const ALPHA: f64 = 1e-3;

#[derive(Debug, Serialize)]
pub(crate) struct Calibration {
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

/// The p-values of one statistic over the seeds.
struct Sample {
    place: usize,
    test: String,
    name: String,
    ps: Vec<f64>,
}

fn collect_p_values(judgement: &Judgement, samples: &mut Vec<Sample>) {
    for (place, test) in judgement.tests.iter().enumerate() {
        for statistic in &test.outcome.statistics {
            let Some(p) = statistic.log10_p.map(|p| 10f64.powf(p)) else { continue };
            match samples.iter_mut().find(|sample| sample.place == place && sample.name == statistic.name) {
                Some(sample) => sample.ps.push(p),
                None => {
                    samples.push(Sample { place, test: test.entry.label(), name: statistic.name.clone(), ps: vec![p] })
                }
            }
        }
    }
}

/// A sound sampler, fed by ChaCha8, of the distribution or the range that `input` declares.
pub(crate) fn sound_sampler(name: &str, input: &Input, seed: u64) -> Generator {
    Generator::from_reader(name, SoundSampler::new(input, seed % SEED_LIMIT), &SoundSampler::declaration(input))
}

impl Run {
    /// Runs the suite for `seeds` seeds, which are hashed from the run's own. It runs on the first generator, or on a
    /// sound sampler of what `sampled` declares.
    pub(crate) fn calibrate(&self, sampled: Option<&Input>, seeds: u64, observe: Observer) -> Result<Calibration> {
        let generator = &self.generators[0];
        if sampled.is_none() {
            generator.in_process()?;
        }
        let mut scale = 1.0;
        let pool = self.pool()?;
        let mut samples: Vec<Sample> = Vec::new();
        let mut verdicts = Vec::new();
        observe(Event::Planned(seeds));
        for index in 0..seeds {
            let mut run = self.clone().seed(digest_of_words([self.seed, index])).without_study();
            if let Some(input) = sampled {
                run.generators = vec![sound_sampler(generator.name(), input, run.seed)];
            }
            let conclusion = pool.install(|| run.conclude_here(&|_| {}))?;
            scale = conclusion.scale;
            if let Some(problem) = conclusion.problem.filter(|problem| !problem.is_incomplete) {
                return Err(problem);
            }
            for judgement in &conclusion.judgements {
                verdicts.push(judgement.verdict);
                collect_p_values(judgement, &mut samples);
            }
            observe(Event::Finished(1));
        }
        let count = samples.len();
        let statistics: Vec<Uniformity> =
            samples.into_iter().map(|sample| Uniformity::new(sample.test, sample.name, sample.ps, count)).collect();
        let runs_with = |wanted: Verdict| verdicts.iter().filter(|&&verdict| verdict == wanted).count() as u64;
        Ok(Calibration {
            suite: self.suite.name.clone(),
            generator: generator.name().into(),
            seed: self.seed,
            scale,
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
