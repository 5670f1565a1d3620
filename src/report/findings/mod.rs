//! The findings of tests, in words.

mod bits;
mod figures;
mod plain;
mod rows;
mod samplers;
mod streams;
mod symptoms;
pub(super) mod uses;
mod words;

pub(super) use figures::{counted, figure};
pub(super) use streams::not_tried;

use crate::battery::Statistic;
use crate::battery::finding::{Finding, Untested};
use crate::front::Front;
use crate::setting::Setting;

/// What a statistic found, or why it is untested.
pub(crate) fn sentence(statistic: &Statistic, front: &dyn Front) -> Option<String> {
    Some(match statistic.finding.as_ref()? {
        Finding::Untested(Untested::FewSamples) => format!("too few samples; raise {}", front.name(Setting::Scale)),
        Finding::Untested(Untested::NothingVaried) => "nothing varied".into(),
        Finding::Untested(Untested::RareSmallClusters) => "small clusters are too rare at this temperature".into(),
        Finding::Symptom(symptom) => symptoms::sentence(*symptom, &statistic.name),
        Finding::Plain(finding) => plain::sentence(finding),
        Finding::Words(finding) => words::sentence(finding),
        Finding::Values(finding) => samplers::sentence(finding),
        Finding::Rows(finding) => rows::sentence(finding),
        Finding::Streams(finding) => streams::sentence(finding),
    })
}
