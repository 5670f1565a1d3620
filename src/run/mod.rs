//! From a suite and generators to verdicts.
//!
//! The `runner` takes each generator, as a `subject`, from one checkpoint of `stopping` to the next. `sizing` cuts each
//! test into replicas, a `schedule` gives each `replica` its numbers, their tallies merge into the `evidence`, and
//! `verdict` judges that.

mod calibrate;
mod event;
mod evidence;
mod family;
mod job;
mod journal;
mod judgement;
mod plan;
mod problem;
mod replica;
mod runner;
mod scale;
mod schedule;
mod shard;
mod sizing;
mod stopping;
mod subject;
mod traits;
mod verdict;

pub(crate) use calibrate::{Calibration, LEVELS};
pub(crate) use event::{Event, Observer};
pub use job::Run;
pub(crate) use journal::merge::{Merged, Unfinished, merge};
pub use judgement::Verdict;
pub(crate) use judgement::{Cause, Finding, Judgement, Remark, TestJudgement, Warned};
pub(crate) use plan::{DEFAULT_ALPHA, Invocation, Plan};
pub(crate) use runner::Conclusion;
pub(crate) use scale::{first_doubling, least_scale};
pub(crate) use shard::Shard;
pub(crate) use stopping::{Limits, Stopping};
pub(crate) use traits::Skip;
