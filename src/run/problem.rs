//! Why a run cannot start, or cannot end.

use super::source_kind::Skip;
use crate::error::Fault;
use crate::front::{Front, Spelled};
use crate::setting::Setting;
use crate::stream::Range;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Problem {
    NothingToRun { most_generators: usize },
    BadAlpha(f64),
    BadDeficit(f64),
    TooManyThreads(usize),
    NoThreads(String),
    BadSeedBits(u32),
    StandardInputTwice,
    JournalOfPipe(String),
    LimitBelowFirstLook { first: f64, limit: u64 },
    ScaleTooLarge { scale: f64, numbers: f64 },
    ScaleTooSmall { suite: String, scale: f64, numbers: f64, least: u64, least_scale: f64 },
    ReplicaTooLong { test: String, length: u64 },
    TooManyReplicas { test: String, replicas: u64 },
    OutOfSeeds { test: String },
    UnevenRange { test: String, range: Range, limit: f64 },
    NoTestApplies { suite: String, why: Skip },
    SourceChanged,
    StreamTooShort { suite: String, length: u64, needed: u64, cure: Shorter },
    SeededStreamTooShort { seed: u64, length: usize, needed: usize },
    InterruptedWithJournal,
    Interrupted,
    OutOfTime,
    NothingMeasured { generator: String, test: String },
    TooFewToCheck { length: u64, fewest: u64 },
}

impl Spelled for Problem {
    fn spelled(&self, front: &dyn Front) -> String {
        match self {
            Self::NothingToRun { most_generators } => {
                format!("a run needs at least one test, and 1 to {most_generators} generators")
            }
            Self::BadAlpha(found) => format!(
                "{alpha} is {found}; expected a probability between 0 and 1, such as 1e-6",
                alpha = front.name(Setting::Alpha)
            ),
            Self::BadDeficit(found) => format!(
                "{max_deficit} is {found}; expected a share of H_max from 0 to 1, such as 0.01",
                max_deficit = front.name(Setting::MaxDeficit)
            ),
            Self::TooManyThreads(found) => format!(
                "{found} threads are too many; give {threads} at most",
                threads = front.write(&Setting::Threads.to(1024))
            ),
            Self::NoThreads(error) => {
                format!("cannot start the threads: {error}; lower {threads}", threads = front.name(Setting::Threads))
            }
            Self::BadSeedBits(found) => {
                format!("{seed_bits} is {found}; expected 31 to 64", seed_bits = front.name(Setting::SeedBits))
            }
            Self::StandardInputTwice => "standard input can be read only once; name it once".into(),
            Self::JournalOfPipe(name) => format!(
                "{name} is a pipe, and a pipe cannot be resumed or shared out: its numbers do not come again; \
         drop {journal}, or give the generator as exec:COMMAND or file:PATH",
                journal = front.name(Setting::Journal)
            ),
            Self::LimitBelowFirstLook { first, limit } => format!(
                "the first look takes {first:.0} numbers, over the limit of {limit}; raise {}",
                front.name(Setting::MaxNumbers)
            ),
            Self::ScaleTooLarge { scale, numbers } => format!(
                "{} asks for {numbers:.1e} numbers, and the limit is 2^50; lower it",
                front.write(&Setting::Scale.to(scale))
            ),
            Self::ScaleTooSmall { suite, scale, numbers, least, least_scale } => format!(
                "at {} the suite `{suite}` gets {numbers:.0} numbers, and its statistics are valid from {least}; give {} or more",
                front.write(&Setting::Scale.to(scale)),
                front.write(&Setting::Scale.to(least_scale))
            ),
            Self::ReplicaTooLong { test, length } => format!(
                "a replica of {test} needs {length} numbers, which is more than the 2^24 that are held in memory; \
         make its system smaller"
            ),
            Self::TooManyReplicas { test, replicas } => format!(
                "{test} would have {replicas} replicas, and the limit is 2^27; lower {}, and raise its `numbers` to get \
         longer replicas",
                front.name(Setting::Scale)
            ),
            Self::OutOfSeeds { test } => {
                format!("{test} would use up the 2^31 small seeds; lower {}", front.name(Setting::Scale))
            }
            Self::UnevenRange { test, range, limit } => format!(
                "past {limit:.0e} numbers, {test} would see that the range {range} is no power of two; lower {}",
                front.name(Setting::Scale)
            ),
            Self::NoTestApplies { suite, why } => format!(
                "no test of `{suite}` can run, since {why}; choose another {}",
                front.name(Setting::Suite),
                why = why.spelled(front)
            ),
            Self::SourceChanged => format!(
                "it gives other numbers than when the journal was begun; restore the source and its flags, or give {} a new file",
                front.name(Setting::Journal)
            ),
            Self::StreamTooShort { suite, length, needed, cure } => format!(
                "the stream ends after {length} numbers, and the suite `{suite}` needs {needed} (a stream is never rewound); {cure}",
                cure = cure.spelled(front)
            ),
            Self::SeededStreamTooShort { seed, length, needed } => format!(
                "with the seed {seed} the stream ended after {length} numbers, and a test needs {needed}; \
         let the program write until its pipe closes"
            ),
            Self::InterruptedWithJournal => {
                "the run was interrupted, and the report is incomplete; repeat the command to resume".into()
            }
            Self::Interrupted => format!(
                "the run was interrupted, and the report is incomplete; with {} a run can be resumed",
                front.write(&Setting::Journal.to("FILE"))
            ),
            Self::OutOfTime => format!("time ran out in the first look; raise {}", front.name(Setting::MaxTime)),
            Self::NothingMeasured { generator, test } => format!(
                "{generator}: {test} had too few samples to measure anything; raise {}",
                front.name(Setting::Scale)
            ),
            Self::TooFewToCheck { length, fewest } => format!(
                "the stream ends after {length} numbers, and nothing can be told from fewer than {fewest}; give more"
            ),
        }
    }
}

/// What can be done with a stream that is too short.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Shorter {
    FitsScale(f64),
    FitsNoScale { least_scale: f64, numbers: f64 },
}

impl Spelled for Shorter {
    fn spelled(&self, front: &dyn Front) -> String {
        match self {
            Self::FitsScale(scale) => format!("give more, or pass {}", front.write(&Setting::Scale.to(scale))),
            Self::FitsNoScale { least_scale, numbers } => format!(
                "even the smallest size, {}, needs {numbers}; {} tests what there is",
                front.write(&Setting::Scale.to(least_scale)),
                front.command("check")
            ),
        }
    }
}

impl From<Problem> for Fault {
    fn from(problem: Problem) -> Self {
        use Problem::*;
        match problem {
            StreamTooShort { .. }
            | SeededStreamTooShort { .. }
            | InterruptedWithJournal
            | Interrupted
            | OutOfTime
            | NothingMeasured { .. }
            | TooFewToCheck { .. } => Self::incomplete(problem),
            _ => Self::invalid(problem),
        }
    }
}

/// The problem of each source that could not be read.
#[derive(Debug)]
pub(super) struct Unread(pub(super) Vec<Fault>);

impl Spelled for Unread {
    fn spelled(&self, front: &dyn Front) -> String {
        self.0.iter().map(|problem| problem.spelled(front)).collect::<Vec<String>>().join("\n")
    }
}

impl From<Unread> for Fault {
    fn from(unread: Unread) -> Self {
        if unread.0.iter().all(|problem| problem.is_incomplete) {
            Self::incomplete(unread)
        } else {
            Self::invalid(unread)
        }
    }
}
