//! The order of an audit's runs, and when it looks at them.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use super::comparison::{Comparison, Judge};
use super::journal::Journal;
use super::problem::Problem;
use super::simulation::{Context, Ending, Failure, Pace, Side, Simulation, Trial};
use super::timings::Timings;
use super::usage::Usage;
use crate::cancel::Cancellation;
use crate::error::Result;
use crate::run::Verdict;

/// Fewer draws than this only seed another generator.
const FEWEST_DRAWS: u64 = 20;
/// The rounds after which a certain failure ends the audit. They share half of the error budget.
const EARLY_LOOKS: [u32; 12] = [16, 18, 20, 22, 24, 28, 32, 48, 64, 128, 256, 512];
/// After this many rounds it is clear whether anything varies.
const FIRST_ROUNDS: u32 = 16;

pub(crate) struct Audit {
    pub(crate) seed: u64,
    /// On each side.
    pub(crate) runs: u32,
    pub(crate) max_time: Option<Duration>,
    /// The runs that go side by side. By default they fill the cores.
    pub(crate) threads: Option<usize>,
    pub(crate) journal: Option<PathBuf>,
    /// The names of further generators to swap in.
    pub(crate) swapped: Vec<String>,
    pub(crate) cancellation: Cancellation,
}

/// How far an audit has come.
#[derive(Clone, Copy)]
pub(crate) struct Step {
    pub(crate) done: usize,
    /// If it does not stop early.
    pub(crate) of: usize,
}

pub(crate) struct Conclusion {
    pub(crate) usage: Option<Usage>,
    /// The program's own generator comes first.
    pub(crate) comparisons: Vec<Comparison>,
    pub(crate) failures: Vec<(Trial, Failure)>,
    /// Whether some text was left unread.
    pub(crate) is_cut: bool,
}

struct Work<'w> {
    audit: &'w Audit,
    simulation: &'w dyn Simulation,
    observe: &'w (dyn Fn(Step) + Sync),
    start: Instant,
    journal: Option<Journal>,
    endings: BTreeMap<Trial, Ending>,
    /// Whether the costlier search for timings has been made.
    is_thorough: bool,
}

impl Audit {
    pub(crate) const DEFAULT_RUNS: u32 = 32;

    pub(crate) fn conclude(&self, simulation: &dyn Simulation, observe: &(dyn Fn(Step) + Sync)) -> Result<Conclusion> {
        let opened = self.journal.as_ref().map(|path| Journal::open(path, self.seed, &simulation.identity()));
        let (journal, endings) = opened.transpose()?.unzip();
        let (endings, start) = (endings.unwrap_or_default(), Instant::now());
        let mut work = Work { audit: self, simulation, observe, start, journal, endings, is_thorough: false };
        work.begin()?;
        let mut open: Vec<Side> =
            [Side::Own].into_iter().chain(self.swapped.iter().cloned().map(Side::Swapped)).collect();
        let order = open.clone();
        let mut comparisons = Vec::new();
        for rounds in EARLY_LOOKS.into_iter().filter(|&rounds| rounds < self.runs).chain([self.runs]) {
            let sides = || open.iter().cloned().chain([Side::Sound]);
            work.make((0..rounds).flat_map(|round| sides().map(move |side| Trial::Round(side, round))))?;
            let is_last = rounds == self.runs || work.must_stop();
            let looked = work.look(&open, rounds, is_last)?;
            comparisons.extend(looked.into_iter().filter(|found| is_last || found.verdict == Verdict::Fail));
            open.retain(|side| comparisons.iter().all(|found| found.side != *side));
            if open.is_empty() {
                break;
            }
        }
        comparisons.sort_by_key(|found| order.iter().position(|side| *side == found.side));
        Ok(work.conclusion(comparisons))
    }
}

impl Work<'_> {
    fn must_stop(&self) -> bool {
        self.audit.cancellation.is_cancelled() || self.audit.max_time.is_some_and(|limit| self.start.elapsed() > limit)
    }

    fn first_trial(&self) -> Trial {
        if self.simulation.is_preloaded() { Trial::Watched } else { Trial::Round(Side::Own, 0) }
    }

    fn usage(&self) -> Option<&Usage> {
        self.endings.get(&Trial::Watched)?.usage.as_ref()
    }

    fn failure(&self, trial: &Trial) -> Option<&Failure> {
        self.endings.get(trial)?.outcome.as_ref().err()
    }

    /// Pairs of runs that get the same random numbers.
    fn twins(&self) -> Vec<[Trial; 2]> {
        if self.simulation.is_preloaded() {
            let paces = [Pace::Slow].into_iter().chain(self.is_thorough.then_some(Pace::Slowest));
            return paces.map(|pace| [Trial::Pinned(Pace::Usual), Trial::Pinned(pace)]).collect();
        }
        let twins =
            |round| [Side::Own, Side::Sound].map(|side| [Trial::Round(side.clone(), round), Trial::Again(side, round)]);
        (0..if self.is_thorough { 4 } else { 1 }).flat_map(twins).collect()
    }

    /// The first runs, which show whether the simulation can be audited.
    fn begin(&mut self) -> Result<()> {
        self.make([self.first_trial()])?;
        let has_drawn = self.usage().is_some_and(|usage| usage.draws() >= FEWEST_DRAWS);
        // A program that fails on its own numbers alone may show the very effect that is sought.
        match (self.failure(&self.first_trial()), self.usage()) {
            (Some(failure), _) if !has_drawn => Err(Problem::Fails(failure.clone()))?,
            (None, Some(usage)) if !has_drawn => Err(Problem::NothingToSwap(usage.draws()))?,
            _ => {}
        }
        let [sound, _] = self.twins().pop().unwrap_or([Trial::Watched, Trial::Watched]);
        if self.failure(&self.first_trial()).is_some() {
            self.make([sound.clone()])?;
        } else {
            self.make(self.twins().concat())?;
        }
        match self.failure(&sound) {
            Some(failure) if !has_drawn || self.failure(&Trial::Watched).is_some() => {
                Err(Problem::Fails(failure.clone()).into())
            }
            _ => self.make(self.twins().concat()),
        }
    }

    /// Makes those of `trials` that have not been made, side by side, until the audit must stop.
    fn make(&mut self, trials: impl IntoIterator<Item = Trial>) -> Result<()> {
        let mut missing: Vec<Trial> = trials.into_iter().filter(|trial| !self.endings.contains_key(trial)).collect();
        missing.dedup();
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        let threads = self.audit.threads.unwrap_or(cores / self.usage().map_or(1, |usage| usage.threads.max(1)));
        let of = (2 + self.audit.swapped.len()) * self.audit.runs as usize + 3;
        let made = Mutex::new((self.journal.take(), Vec::new(), Ok(())));
        let lock = || made.lock().unwrap_or_else(PoisonError::into_inner);
        let must_stop = || self.must_stop() || lock().2.is_err();
        let context =
            Context { seed: self.audit.seed, first: self.endings.get(&self.first_trial()), must_stop: &must_stop };
        let next = AtomicUsize::new(0);
        let take_trials = || {
            while let Some(trial) = missing.get(next.fetch_add(1, Ordering::Relaxed)).filter(|_| !must_stop()) {
                let ending = self.simulation.run(trial, &context);
                let (journal, endings, problem) = &mut *lock();
                let kept = ending.and_then(|ending| {
                    let Some(ending) = ending else { return Ok(()) };
                    // A first run that fails is to be tried again once its cause is mended.
                    let journal = journal.as_mut().filter(|_| context.first.is_some() || ending.outcome.is_ok());
                    journal.map(|journal| journal.add(trial, &ending)).transpose()?;
                    endings.push((trial.clone(), ending));
                    Ok(())
                });
                *problem = problem.clone().and(kept);
                (self.observe)(Step { done: (self.endings.len() + endings.len()).min(of), of });
            }
        };
        std::thread::scope(|scope| {
            (1..threads.min(missing.len())).for_each(|_| drop(scope.spawn(take_trials)));
            take_trials();
        });
        let (journal, endings, problem) = made.into_inner().unwrap_or_else(PoisonError::into_inner);
        self.journal = journal;
        self.endings.extend(endings);
        problem
    }

    /// Judges the first `rounds` of each side, or as many as are complete.
    fn look(&mut self, sides: &[Side], rounds: u32, is_last: bool) -> Result<Vec<Comparison>> {
        let mut comparisons = self.compare(sides, rounds, is_last);
        let is_doubted =
            |found: &Comparison| found.verdict == Verdict::Fail || (is_last && found.verdict == Verdict::Suspect);
        if !self.is_thorough && comparisons.iter().any(is_doubted) {
            self.is_thorough = true;
            self.make(self.twins().concat())?;
            comparisons = self.compare(sides, rounds, is_last);
        }
        // No difference is believed before it is known not to be a timing.
        if !self.twins().concat().iter().all(|trial| self.endings.contains_key(trial)) {
            comparisons.iter_mut().for_each(|found| found.verdict = Verdict::Incomplete);
        }
        let is_flat = |found: &Comparison| found.results.is_empty() && found.runs >= FIRST_ROUNDS.min(self.audit.runs);
        if sides.len() > self.audit.swapped.len() && comparisons.iter().all(is_flat) {
            let failure = self.endings.values().find_map(|ending| ending.outcome.clone().err());
            let (is_preloaded, unrepeatable) = (self.simulation.is_preloaded(), comparisons[0].timings.len());
            Err(failure.map_or(Problem::NothingVaries { is_preloaded, unrepeatable }, Problem::Fails))?;
        }
        Ok(comparisons)
    }

    fn compare(&self, sides: &[Side], rounds: u32, is_last: bool) -> Vec<Comparison> {
        let mut timings = Timings::default();
        let results = |trial: &Trial| self.endings.get(trial)?.outcome.as_ref().ok();
        for [first, second] in self.twins() {
            results(&first).zip(results(&second)).into_iter().for_each(|twins| timings.learn(twins.into()));
        }
        let looks = if is_last { 2 } else { 2 * EARLY_LOOKS.len() };
        let budget_parts = (looks * (1 + self.audit.swapped.len())) as f64;
        let judge = Judge { timings: &timings, are_two_programs: !self.simulation.is_preloaded(), budget_parts };
        let of_side = |side: &Side| -> Vec<&Ending> {
            (0..rounds).map_while(|round| self.endings.get(&Trial::Round(side.clone(), round))).collect()
        };
        let sound = of_side(&Side::Sound);
        let compare = |side: &Side| {
            let own = of_side(side);
            let complete = own.len().min(sound.len());
            judge.compare(side, &own[..complete], &sound[..complete])
        };
        sides.iter().map(compare).collect()
    }

    fn conclusion(self, comparisons: Vec<Comparison>) -> Conclusion {
        let usage = self.usage().cloned();
        let is_cut = self.endings.values().any(|ending| ending.outcome.as_ref().is_ok_and(|results| results.is_cut));
        let failures = self.endings.into_iter().filter_map(|(trial, ending)| Some((trial, ending.outcome.err()?)));
        Conclusion { usage, comparisons, failures: failures.collect(), is_cut }
    }
}
