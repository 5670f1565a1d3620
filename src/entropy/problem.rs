//! Why an entropy cannot be taken.

use crate::error::Fault;
use crate::front::{Front, Spelled};
use crate::rule::{MAX_TAPS, Rule};
use crate::setting::Setting;
use crate::stream::Range;

#[derive(Debug)]
pub(super) enum Problem {
    TooManyTaps(usize),
    ModelSize(usize),
    InfiniteCoefficient(f64),
    Macrostates { found: usize, most: usize },
    Cuts(BadCuts),
    OneMacrostate { range: Range, partition: String },
    TooRare { rarest: f64, least: f64 },
    TooFewNumbers { numbers: usize, macrostates: usize },
    ImpossibleBias { gamma: f64, p_add: f64 },
}

impl Spelled for Problem {
    fn spelled(&self, front: &dyn Front) -> String {
        match self {
            Self::TooManyTaps(taps) => {
                format!("the rule has {taps} taps; H is judged for at most {MAX_TAPS}, so give a shorter rule")
            }
            Self::ModelSize(count) => {
                format!("the model has {count} coefficients; give 1 to {MAX_TAPS}, as in model:3:3")
            }
            Self::InfiniteCoefficient(found) => {
                format!("the coefficient {found} is not a finite number; write, say, model:3:2.5")
            }
            Self::Macrostates { found, most } => format!(
                "H cannot be taken over {found} macrostates; give 2 to {most} with {}",
                front.name(Setting::Macrostates)
            ),
            Self::Cuts(flaw) => format!(
                "{flaw}; give rising cuts strictly between 0 and 1, as in {example}",
                example = front.write(&Setting::Cuts.to("0.2,0.5"))
            ),
            Self::OneMacrostate { range, partition } => format!(
                "every value of the range {range} lies in one macrostate of `{partition}`; move the cuts inwards with {}",
                front.name(Setting::Cuts)
            ),
            Self::TooRare { rarest, least } => format!(
                "a macrostate of probability {rarest:.1e} is too rare to sample H of this rule; \
         make it at least {least:.0e} with {}",
                front.name(Setting::Cuts)
            ),
            Self::TooFewNumbers { numbers, macrostates } => format!(
                "{numbers} numbers are too few for H without a rule: triples of these {macrostates} macrostates must each come \
         up several times; give fewer or wider ones with {} or {}",
                front.name(Setting::Macrostates),
                front.name(Setting::Cuts)
            ),
            Self::ImpossibleBias { gamma, p_add } => format!(
                "a bias of {gamma} at P_add = {p_add:.4} is no probability; give 0 to {:.4} with {}",
                (1e4 / p_add).floor() / 1e4,
                front.name(Setting::InputBias)
            ),
        }
    }
}

#[derive(Debug, thiserror::Error)]
pub(super) enum BadCuts {
    #[error("a partition has 1 to {most} cuts, not {found}")]
    Count { found: usize, most: usize },
    #[error("the cut {0} is outside (0, 1)")]
    Outside(f64),
    #[error("the cut {later} comes after {earlier}")]
    Unordered { earlier: f64, later: f64 },
}

pub(super) fn ensure_few_taps(rule: &Rule) -> Result<(), Problem> {
    if rule.lags.len() > MAX_TAPS { Err(Problem::TooManyTaps(rule.lags.len())) } else { Ok(()) }
}

impl From<Problem> for Fault {
    fn from(problem: Problem) -> Self {
        Self::invalid(problem)
    }
}
