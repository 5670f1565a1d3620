//! Answers a question about one generator's entropy.

use serde::Serialize;

use super::forecast::Forecast;
use super::head::Head;
use super::outlook::Outlook;
use super::rule_report::RuleReport;
use super::study::{DEFAULT_MAX_DEFICIT, EntropyAt, Study, entropy_ladder};
use crate::entropy::{Bias, Entropy, Partition, model_output_bias, output_bias};
use crate::error::{Error, Fault, Result};
use crate::front::{Front, Spelled};
use crate::generator::Generator;
use crate::seeds::DEFAULT_SEED;
use crate::setting::Setting;
use crate::stream::Kernels;

/// Wolff's P_add at the square lattice's critical point, to the digits of Mertens and Bauke.
const P_ADD: f64 = 0.586;
/// The numbers read for a generator without a rule, which suffice for 64 macrostates.
const NUMBERS: usize = 1 << 21;

#[derive(Debug)]
enum Problem {
    NoRuleToBias(String),
    TwoPartitions,
}

impl Spelled for Problem {
    fn spelled(&self, front: &dyn Front) -> String {
        match self {
            Self::NoRuleToBias(name) => {
                format!("{name} has no known rule to feed with biased inputs; drop {}", front.name(Setting::InputBias))
            }
            Self::TwoPartitions => {
                format!("give {} or {}, not both", front.name(Setting::Macrostates), front.name(Setting::Cuts))
            }
        }
    }
}

/// What `prng-bench entropy` asks: H of a generator's rule, whether that is declared or has to be found.
///
/// ```
/// let r250 = prng_bench::Generator::parse("r250")?;
/// assert_eq!(prng_bench::EntropyQuery::default().macrostates(4).of(&r250)?.entropy.h, 0.0);
/// # Ok::<(), prng_bench::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct EntropyQuery {
    pub(crate) seed: u64,
    pub(crate) macrostates: Option<usize>,
    pub(crate) cuts: Vec<f64>,
    /// The gamma of inputs that have P(r < P_add) = gamma P_add.
    pub(crate) input_bias: Option<f64>,
    /// The limit that a multiplier must meet.
    pub(crate) max_deficit: f64,
}

/// The answer to an [`EntropyQuery`]. `Serialize` gives the JSON of `prng-bench entropy`.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct EntropyReport {
    /// The generator's name.
    pub name: String,
    pub(crate) partition: String,
    /// At the partition that was asked for, or else at 16 equal macrostates.
    #[serde(flatten)]
    pub entropy: Entropy,
    /// The rule whose H it is.
    pub rule: Option<RuleReport>,
    /// Empty if a partition was asked for.
    pub(crate) entropy_by_macrostates: Vec<EntropyAt>,
    pub(crate) bias: Option<OutputBias>,
    #[serde(flatten)]
    pub(crate) outlook: Outlook,
    pub(crate) max_deficit: f64,
    /// How the numbers were read, and relations that are not judged.
    pub notes: Vec<String>,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct OutputBias {
    pub(crate) p_add: f64,
    pub(crate) input_gamma: f64,
    pub(crate) output_gamma: f64,
    pub(crate) error: Option<f64>,
}

impl EntropyReport {
    /// The simulation that the rule is expected to break first.
    pub fn forecast(&self) -> Option<&Forecast> {
        self.outlook.forecast.as_ref()
    }
}

impl Default for EntropyQuery {
    fn default() -> Self {
        Self {
            seed: DEFAULT_SEED,
            macrostates: None,
            cuts: Vec::new(),
            input_bias: None,
            max_deficit: DEFAULT_MAX_DEFICIT,
        }
    }
}

impl EntropyQuery {
    /// Sets the seed of the numbers that are read.
    #[must_use]
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Takes H over this many equal macrostates, and not over 16.
    #[must_use]
    pub fn macrostates(self, macrostates: usize) -> Self {
        Self { macrostates: Some(macrostates), ..self }
    }

    /// Takes H over the intervals between these cuts of [0,1), and forecasts for them as acceptance probabilities.
    #[must_use]
    pub fn cuts(self, cuts: &[f64]) -> Self {
        Self { cuts: cuts.to_vec(), ..self }
    }

    /// Reads the generator's first numbers, and answers.
    ///
    /// # Errors
    ///
    /// If the source cannot be read, or the macrostates or lags are out of range.
    pub fn of(&self, generator: &Generator) -> Result<EntropyReport, Error> {
        Ok(self.ask(generator)?)
    }

    pub(crate) fn ask(&self, generator: &Generator) -> Result<EntropyReport> {
        let generator = &generator.clone().at_its_own_width();
        let (head, _) = Head::read(generator, self.seed, NUMBERS.max(Head::wanted(generator)), Kernels::Tuned)?;
        // A spec writes out the rule that the user asks about.
        let is_spec = generator.rule().is_some() && generator.name().contains(':');
        let study = if is_spec { Study::as_declared(generator, &head)? } else { Study::of(generator, &head)? };
        let bias = |gamma, p_add| match &study.rule {
            Some(rule) => output_bias(rule, gamma, p_add),
            None => Err(Fault::invalid(Problem::NoRuleToBias(generator.name().into()))),
        };
        let answer = self.answer(generator.name(), |partition| study.entropy(partition), bias)?;
        let conversion = head.conversion.iter().map(|conversion| format!("read as {conversion}"));
        Ok(EntropyReport {
            rule: study.report(),
            outlook: Outlook::of(&study, &self.cuts, self.max_deficit),
            notes: conversion.chain(generator.notes()).chain(study.notes.clone()).collect(),
            ..answer
        })
    }

    /// The same for the real-valued rule r = frac(a1 r1 + a2 r2 + ...).
    pub(crate) fn of_model(&self, name: &str, coefficients: &[f64]) -> Result<EntropyReport> {
        self.answer(
            name,
            |partition| Entropy::of_model(coefficients, partition),
            |gamma, p_add| model_output_bias(coefficients, gamma, p_add),
        )
    }

    /// `None` if none was asked for.
    fn partition(&self) -> Result<Option<Partition>> {
        match (self.macrostates, &self.cuts[..]) {
            (None, []) => Ok(None),
            (None, cuts) => Partition::between(cuts).map(Some),
            (Some(macrostates), []) => Partition::of_equal(macrostates).map(Some),
            _ => Err(Fault::invalid(Problem::TwoPartitions)),
        }
    }

    fn answer(
        &self,
        name: &str,
        entropy: impl Fn(&Partition) -> Result<Entropy> + Sync,
        bias: impl Fn(f64, f64) -> Result<Bias>,
    ) -> Result<EntropyReport> {
        let asked = self.partition()?;
        let entropy_by_macrostates = if asked.is_none() { entropy_ladder(&entropy) } else { Vec::new() };
        let partition = asked.unwrap_or_else(|| Partition::dyadic(4));
        let p_add = if let [cut] = self.cuts[..] { cut } else { P_ADD };
        let biased = |input_gamma| -> Result<OutputBias> {
            let Bias { gamma, error } = bias(input_gamma, p_add)?;
            Ok(OutputBias { p_add, input_gamma, output_gamma: gamma, error })
        };
        Ok(EntropyReport {
            name: name.into(),
            partition: partition.to_string(),
            entropy: EntropyAt::headline(&entropy_by_macrostates).map_or_else(|| entropy(&partition), Ok)?,
            rule: None,
            entropy_by_macrostates,
            bias: self.input_bias.map(biased).transpose()?,
            outlook: Outlook::default(),
            max_deficit: self.max_deficit,
            notes: Vec::new(),
        })
    }
}
