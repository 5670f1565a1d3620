//! What is to be run, and how.

use std::path::PathBuf;
use std::time::Duration;

use super::plan::{Plan, Settings};
use super::problem::Problem;
use super::scale::{check_scale, first_doubling};
use super::stopping::{Limits, Stopping};
use crate::analysis::DEFAULT_MAX_DEFICIT;
use crate::cancel::Cancellation;
use crate::error::Result;
use crate::generator::Generator;
use crate::seeds::{DEFAULT_SEED, SEED_LIMIT};
use crate::stream::Path;
use crate::suite::Suite;

const MOST_GENERATORS: usize = 1000;
const MOST_THREADS: usize = 1024;
/// A run until failure ends here unless it is told otherwise: days of work on a small machine.
const MOST_DOUBLED: u64 = 1 << 45;

/// A suite to be run on some generators.
#[derive(Clone, Debug)]
pub struct Run {
    pub(crate) suite: Suite,
    pub(crate) generators: Vec<Generator>,
    pub(crate) seed: u64,
    pub(crate) settings: Settings,
    pub(crate) stopping: Stopping,
    pub(crate) journal: Option<PathBuf>,
    pub(crate) cancellation: Cancellation,
    /// Whether to look for rules and take entropies.
    pub(super) studies: bool,
    /// Whether each test takes as much as a short stream has.
    pub(super) fits_stream: bool,
    /// Whether the suite and the generators were taken from a journal.
    pub(super) follows_stored_plan: bool,
    pub(super) seed_bits: u32,
    pub(super) threads: usize,
    pub(super) path: Path,
}

impl Run {
    /// A run with the seed 1, a scale of 1, an alpha of 1e-6 and all cores.
    pub fn new(suite: Suite, generators: impl IntoIterator<Item = Generator>) -> Self {
        Self {
            suite,
            generators: generators.into_iter().collect(),
            seed: DEFAULT_SEED,
            settings: Settings::default(),
            stopping: Stopping::Fixed,
            journal: None,
            cancellation: Cancellation::default(),
            studies: true,
            seed_bits: SEED_LIMIT.ilog2(),
            fits_stream: false,
            follows_stored_plan: false,
            threads: 0,
            path: Path::Vector,
        }
    }

    /// What `prng-bench gate` runs: the suite `ci`, and a limit of 1% on the entropy deficit of a known rule.
    pub fn gate(generator: Generator) -> Result<Self> {
        Ok(Self::new(Suite::load("ci")?, [generator]).max_deficit(DEFAULT_MAX_DEFICIT))
    }

    /// What `prng-bench check` runs: the gate's tests, each at the size that fits a stream of 1,000 numbers or more.
    pub fn check(generator: Generator) -> Result<Self> {
        let run = Self::new(Suite::load("check")?, [generator.at_its_own_width()]);
        Ok(Self { fits_stream: true, ..run.max_deficit(DEFAULT_MAX_DEFICIT) })
    }

    /// Stops each generator at its first certain failure. A pass still means the whole suite.
    #[must_use]
    pub fn fail_fast(self, fail_fast: bool) -> Self {
        Self { stopping: if fail_fast { Stopping::FirstFailure } else { Stopping::Fixed }, ..self }
    }

    /// Keeps the suite's tests of these names. `NAME:KEY=VALUE:...` is a test of its own. No names keep all.
    pub fn only(self, tests: &[impl AsRef<str>]) -> Result<Self> {
        let tests: Vec<String> = tests.iter().map(|test| test.as_ref().into()).collect();
        Ok(Self { suite: self.suite.select(&tests)?, ..self })
    }

    /// Doubles the data until each generator fails, or a test would get over `max_numbers` (2^45 by default).
    ///
    /// It starts at the smallest valid size. So call it after [`Self::only`], and before [`Self::scale`].
    pub fn until_fail(mut self, max_numbers: Option<u64>, max_time: Option<Duration>) -> Result<Self> {
        self.stopping = Stopping::Doubling(Limits { max_numbers: max_numbers.unwrap_or(MOST_DOUBLED), max_time });
        // Replicas are reseeded, so only an unbroken stream shows that a generator lasts for the reported length.
        self.suite = self.suite.with_scan("cycle:of=numbers")?;
        self.settings.scale = first_doubling(&self.suite);
        Ok(self)
    }

    /// Appends each finished unit of work to this file, and resumes from it.
    #[must_use]
    pub fn journal(self, path: impl Into<PathBuf>) -> Self {
        Self { journal: Some(path.into()), ..self }
    }

    /// Makes a warning a failure.
    #[must_use]
    pub fn strict(mut self, strict: bool) -> Self {
        self.settings.strict = strict;
        self
    }

    /// Sets the seed from which all others come.
    #[must_use]
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Declares that the generators take seeds of this many bits, from 31 to 64, and tell them all apart.
    #[must_use]
    pub fn seed_bits(self, seed_bits: u32) -> Self {
        Self { seed_bits, ..self }
    }

    /// Multiplies the suite's sample sizes.
    #[must_use]
    pub fn scale(mut self, scale: f64) -> Self {
        self.settings.scale = scale;
        self
    }

    /// Sets the corrected p-value below which a generator fails.
    #[must_use]
    pub fn alpha(mut self, alpha: f64) -> Self {
        self.settings.alpha = alpha;
        self
    }

    /// Also fails a known rule whose deficit at 16 macrostates is over this share of H_max.
    #[must_use]
    pub fn max_deficit(mut self, share: f64) -> Self {
        self.settings.max_deficit = Some(share);
        self
    }

    /// Sets the number of threads, up to 1,024; 0 takes all cores. Results do not depend on it.
    #[must_use]
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Runs the plain twin of every kernel. Results do not depend on it.
    #[must_use]
    pub fn portable(self, portable: bool) -> Self {
        Self { path: Path::choose(portable), ..self }
    }

    /// Lets another thread stop the run. Its report is then incomplete.
    #[must_use]
    pub fn cancellation(self, cancellation: &Cancellation) -> Self {
        Self { cancellation: cancellation.clone(), ..self }
    }

    /// The same run, in which a sampler's impossible value is a failure whatever the suite.
    pub(super) fn watching_support(&self) -> Result<Self> {
        let mut run = self.clone();
        if self.generators.iter().filter_map(Generator::outside).any(|outside| outside.has_distribution()) {
            run.suite = run.suite.with_scan("support")?;
        }
        Ok(run)
    }

    /// Spares the search for rules and the entropies.
    pub(crate) fn without_study(self) -> Self {
        Self { studies: false, ..self }
    }

    /// Refuses what cannot be run, before any work is done.
    pub(crate) fn validate(&self) -> Result<()> {
        let Settings { alpha, max_deficit, scale, .. } = self.settings;
        if self.suite.entries.is_empty() || !(1..=MOST_GENERATORS).contains(&self.generators.len()) {
            Err(Problem::NothingToRun { most_generators: MOST_GENERATORS })?;
        }
        if !(alpha > 0.0 && alpha < 1.0) {
            Err(Problem::BadAlpha(alpha))?;
        }
        if let Some(share) = max_deficit.filter(|share| !(0.0..=1.0).contains(share)) {
            Err(Problem::BadDeficit(share))?;
        }
        if !(SEED_LIMIT.ilog2()..=u64::BITS).contains(&self.seed_bits) {
            Err(Problem::BadSeedBits(self.seed_bits))?;
        }
        self.validate_pipes()?;
        let first = self.suite.most_numbers() as f64 * scale;
        if let Some(limits) = self.stopping.limits().filter(|limits| (limits.max_numbers as f64) < first.round()) {
            Err(Problem::LimitBelowFirstLook { first, limit: limits.max_numbers })?;
        }
        Ok(check_scale(&self.suite, scale)?)
    }

    fn validate_pipes(&self) -> Result<(), Problem> {
        let is_pipe = |generator: &&Generator| generator.outside().is_some_and(|outside| !outside.is_repeatable());
        let pipes: Vec<&str> = self.generators.iter().filter(is_pipe).map(Generator::name).collect();
        if self.generators.iter().filter_map(Generator::outside).filter(|outside| outside.is_standard_input()).count()
            > 1
        {
            return Err(Problem::StandardInputTwice);
        }
        match (pipes.first(), &self.journal) {
            (Some(&pipe), Some(_)) => Err(Problem::JournalOfPipe(pipe.into())),
            _ => Ok(()),
        }
    }

    /// The plan that a new journal of this run would hold.
    pub(crate) fn plan_if_begun_now(&self) -> Result<Plan> {
        Ok(self.watching_support()?.plan())
    }

    pub(super) fn plan(&self) -> Plan {
        Plan {
            suite: self.suite.name.clone(),
            tests: self.suite.entries.iter().map(|entry| entry.spec.clone()).collect(),
            generators: self.generators.iter().map(|generator| generator.name().into()).collect(),
            seed: self.seed,
            doubling_from: self.stopping.limits().map(|_| self.settings.scale),
        }
    }

    pub(crate) fn pool(&self) -> Result<rayon::ThreadPool> {
        if self.threads > MOST_THREADS {
            Err(Problem::TooManyThreads(self.threads))?;
        }
        let pool = rayon::ThreadPoolBuilder::new().num_threads(self.threads).build();
        Ok(pool.map_err(|error| Problem::NoThreads(error.to_string()))?)
    }
}
