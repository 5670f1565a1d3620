//! The seed, the scale and the runs that all experiments share.

use super::claim::Measured;
use crate::battery::{Averages, Tally, wolff};
use crate::entropy::{Entropy, Partition};
use crate::error::{Fault, Result};
use crate::front::Keywords;
use crate::generator::Generator;
use crate::report::Report;
use crate::rule::Rule;
use crate::run::{Event, Run, least_scale};
use crate::stats::Trials;
use crate::suite::Suite;

pub(super) const SOUND: &str = "chacha8";
const LARGEST_SCALE: f64 = 1000.0;

#[derive(Debug, thiserror::Error)]
enum Problem {
    #[error("the scale is {0}, and `paper` takes {LARGEST_SCALE} at most; lower it")]
    ScaleTooLarge(f64),
    #[error("{0} declares no rule")]
    NoRule(String),
}

impl From<Problem> for Fault {
    fn from(problem: Problem) -> Self {
        Self::invalid(problem.to_string())
    }
}

pub(crate) struct Lab<'a> {
    pub(super) seed: u64,
    pub(super) scale: f64,
    pub(super) observe: &'a (dyn Fn(Event) + Sync),
}

/// What a Wolff run measured. The means are per spin.
pub(super) struct Observables {
    pub(super) energy: Measured,
    pub(super) specific_heat: Measured,
    pub(super) cluster_size: Measured,
    /// The cluster size less <M^2> / N, which is exactly 0.
    pub(super) identity: Measured,
    /// The departure of the acceptance rate in each of the test's bins, in sigma.
    pub(super) acceptance: Vec<f64>,
}

impl<'a> Lab<'a> {
    pub(crate) fn new(seed: u64, scale: f64, observe: &'a (dyn Fn(Event) + Sync)) -> Result<Self> {
        if scale > LARGEST_SCALE {
            return Err(Problem::ScaleTooLarge(scale).into());
        }
        Ok(Self { seed, scale, observe })
    }

    /// A run of one test, at the lab's scale or else at the smallest valid one.
    pub(super) fn run(&self, test: &str, generators: Vec<Generator>) -> Result<Run> {
        let suite = Suite::empty("paper").select(&[test.into()])?;
        let scale = self.scale.max(least_scale(&suite));
        Ok(Run::new(suite, generators)
            .seed(self.seed)
            .scale(scale)
            .threads(rayon::current_num_threads())
            .without_study())
    }

    pub(super) fn report(&self, run: &Run) -> Result<Report> {
        let progress_only = |event: Event| match event {
            Event::Doubled(_) => {}
            event => (self.observe)(event),
        };
        run.report(&progress_only, &Keywords)
    }

    /// Runs `wolff` with these parameters on each generator.
    pub(super) fn wolff(&self, params: &str, temperature: f64, specs: &[impl AsRef<str>]) -> Result<Vec<Observables>> {
        let tallies = self
            .run(&format!("wolff:{params}:temperature={temperature}"), generators(specs)?)?
            .tallies(self.observe)?;
        let observables = |tally: &Tally| {
            let wolff::Counts { accepted, tried, averages } = tally.read()?;
            let Averages { energy, specific_heat, cluster_size, excess } = averages;
            let bins = Trials::bins(&accepted, &tried, p_add(temperature));
            Ok(Observables {
                energy: Measured::of(&energy),
                specific_heat: Measured::of(&specific_heat),
                cluster_size: Measured::of(&cluster_size),
                identity: Measured::of(&excess),
                acceptance: bins.map(|bin| if bin.trials > 0 { bin.sigma() } else { 0.0 }).collect(),
            })
        };
        tallies.iter().map(observables).collect()
    }
}

pub(super) fn p_add(temperature: f64) -> f64 {
    1.0 - (-2.0 / temperature).exp()
}

pub(super) fn generators(specs: &[impl AsRef<str>]) -> Result<Vec<Generator>> {
    specs.iter().map(|spec| Ok(Generator::parse(spec.as_ref())?)).collect()
}

pub(super) fn rule(spec: &str) -> Result<Rule> {
    Generator::parse(spec)?.rule().cloned().ok_or_else(|| Problem::NoRule(spec.into()).into())
}

/// H at 16 equal macrostates.
pub(super) fn headline(spec: &str) -> Result<Entropy> {
    Entropy::compute(&rule(spec)?, &Partition::dyadic(4))
}
