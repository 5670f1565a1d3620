//! From a suite and generators to verdicts.
//!
//! A [`Run`] is resolved once into a `plan`. The `runner` takes each generator, as a `subject`, from one checkpoint of
//! `stopping` to the next. A `layout` gives each test its feed and its size, the `schedule` does the work and returns
//! tallies, the `ledger` merges them into the `evidence`, and `verdict` judges that.

mod builder;
mod event;
mod evidence;
mod journal;
mod judgement;
mod layout;
mod ledger;
mod opener;
mod plan;
mod problem;
mod replica;
mod runner;
mod scale;
mod schedule;
mod shard;
mod sizing;
mod source_kind;
mod stopping;
mod subject;
mod verdict;

pub use builder::Run;
pub(crate) use event::{Event, Observer};
pub(crate) use journal::merge::{Merged, Unfinished, merge};
pub(crate) use journal::record::StoredPlan;
pub use judgement::Verdict;
pub(crate) use judgement::{Cause, Judgement, Remark, TestJudgement, Warned};
pub(crate) use plan::{DEFAULT_ALPHA, Mode};
pub(crate) use runner::Conclusion;
pub(crate) use scale::{first_doubling, least_scale};
pub(crate) use shard::Shard;
pub(crate) use source_kind::Skip;
