//! What a test makes of its tally.

use serde::{Deserialize, Serialize};

use super::streams::persistence::Persistence;
use crate::battery::finding::NotTried;
use crate::battery::statistic::Statistic;

#[derive(Clone, Debug, Default)]
pub(crate) struct Outcome {
    pub(crate) statistics: Vec<Statistic>,
    pub(crate) curve: Option<Curve>,
    pub(crate) not_tried: Option<NotTried>,
    /// How long the streams stay related, if a test of several found that they are.
    pub(crate) persistence: Option<Persistence>,
}

impl FromIterator<Statistic> for Outcome {
    fn from_iter<I: IntoIterator<Item = Statistic>>(statistics: I) -> Self {
        Self { statistics: statistics.into_iter().collect(), ..Self::default() }
    }
}

/// Departures in sigma along some axis, where they show a flaw better than the statistics do.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Curve {
    pub(crate) title: String,
    pub(crate) axis: String,
    pub(crate) points: Vec<(u64, f64)>,
    /// It takes the place of the departures, for a test of a sampler.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) comparison: Option<Comparison>,
    /// So does this, for a test of plain flaws.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) trace: Option<Trace>,
}

/// A measurement along the lag or along the stream.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Trace {
    pub(crate) measured: String,
    pub(crate) along: Along,
    /// The value that means "no flaw".
    pub(crate) level: Option<f64>,
    /// How far from that level chance can take the farthest point.
    pub(crate) reach: Option<f64>,
    pub(crate) points: Vec<[f64; 2]>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Along {
    Lag,
    Position,
}

impl Trace {
    pub(crate) fn by_lag(measured: String, reach: f64, points: Vec<[f64; 2]>) -> Self {
        Self { measured, along: Along::Lag, level: Some(0.0), reach: Some(reach), points }
    }

    pub(crate) fn by_position(measured: String, level: Option<f64>, points: Vec<[f64; 2]>) -> Self {
        Self { measured, along: Along::Position, level, reach: None, points }
    }
}

impl From<Trace> for Curve {
    fn from(trace: Trace) -> Self {
        let axis = if trace.along == Along::Lag { "lag" } else { "position in the stream" };
        Self {
            title: trace.measured.clone(),
            axis: axis.into(),
            points: Vec::new(),
            comparison: None,
            trace: Some(trace),
        }
    }
}

/// Observed counts beside the expected ones, along the values of a sampler.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Comparison {
    /// What is counted.
    pub(crate) counted: String,
    pub(crate) is_logarithmic: bool,
    /// A value, the observed count and the expected one.
    pub(crate) points: Vec<[f64; 3]>,
}

impl From<Comparison> for Curve {
    fn from(comparison: Comparison) -> Self {
        Self {
            title: comparison.counted.clone(),
            axis: "value".into(),
            points: Vec::new(),
            comparison: Some(comparison),
            trace: None,
        }
    }
}

impl Curve {
    /// The sigmas at 1, 2, 3 and so on. A long run is thinned to the extreme of each stretch, which keeps its spikes.
    pub(crate) fn new(title: String, axis: &str, sigmas: impl Iterator<Item = f64>) -> Self {
        let all: Vec<(u64, f64)> = (1..).zip(sigmas.map(|sigma| (sigma * 100.0).round() / 100.0)).collect();
        let extreme = |stretch: &[(u64, f64)]| stretch.iter().copied().max_by(|a, b| a.1.abs().total_cmp(&b.1.abs()));
        let points = all.chunks(all.len().div_ceil(128).max(1)).filter_map(extreme).collect();
        Self { title, axis: axis.into(), points, comparison: None, trace: None }
    }
}
