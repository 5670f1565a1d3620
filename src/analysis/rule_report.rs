//! A rule as reports and journals give it.

use serde::{Deserialize, Serialize};

use crate::generator::{Owner, owner_of};
use crate::rule::{Form, Op, Rule};

/// A rule as reports give it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct RuleReport {
    /// The kind of the rule.
    pub op: Op,
    /// How far back each tap reaches.
    pub lags: Vec<usize>,
    /// One for each tap of a sum or a XOR.
    pub coefficients: Option<Vec<i128>>,
    /// The recurrence.
    pub text: String,
    /// Whether the rule was found from the stream alone.
    pub recovered: bool,
    /// The recurrence in a few characters, for tables.
    pub(crate) brief: String,
    /// The built-in generator that has a recovered rule.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) built_in: Option<Owner>,
}

impl RuleReport {
    pub(crate) fn new(rule: &Rule, recovered: bool) -> Self {
        let coefficients = match &rule.form {
            Form::Linear { coefficients, .. } => Some(coefficients.clone()),
            Form::Xor => Some(vec![1; rule.lags.len()]),
            _ => None,
        };
        let lags = match rule.lags[..] {
            [lag] => lag.to_string(),
            [first, second] => format!("{first},{second}"),
            _ => format!("{} taps", rule.lags.len()),
        };
        let factor = match coefficients.as_deref() {
            Some([a, rest @ ..]) if a.abs() > 1 && rest.iter().all(|b| b.abs() == a.abs()) => format!(" x{}", a.abs()),
            _ => String::new(),
        };
        let brief = match rule.op() {
            Op::Lcg if rule.lags == [1] => "lcg".into(),
            Op::Xor => format!("xor {lags}"),
            Op::Add | Op::Lcg => format!("add {lags}{factor}"),
            Op::Sub => format!("sub {lags}{factor}"),
            Op::Mul => format!("mul {lags}"),
            Op::F2Linear => "F2-linear".into(),
            Op::Closure => format!("f({lags})"),
        };
        let built_in = recovered.then(|| owner_of(rule)).flatten();
        Self {
            built_in,
            op: rule.op(),
            lags: rule.lags.clone(),
            coefficients,
            text: rule.to_string(),
            recovered,
            brief,
        }
    }
}
