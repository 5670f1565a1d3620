//! Recovers a generator's rule from its numbers alone.

use serde::Serialize;

use super::confirming_run::ConfirmingRun;
use super::forecast::Forecast;
use super::head::Head;
use super::rule_report::RuleReport;
use super::study::Study;
use super::threshold::Threshold;
use crate::entropy::{Entropy, Partition};
use crate::error::{Error, Fault, Result};
use crate::generator::Generator;
use crate::identify::NUMBERS_WANTED;
use crate::seeds::DEFAULT_SEED;
use crate::stream::{Kernels, Range};

/// What the search of a generator's numbers found. `Serialize` gives the JSON of `prng-bench identify`.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Identity {
    /// The generator's name.
    pub name: String,
    pub(crate) seed: u64,
    /// How many numbers were read.
    pub numbers: usize,
    pub(crate) conversion: Option<String>,
    /// The rule with the lowest H, of those that hold.
    pub rule: Option<RuleReport>,
    /// H at 16 equal macrostates. It is missing if there is no rule and the stream is too short for an estimate.
    pub entropy: Option<Entropy>,
    pub(crate) evidence: Option<Confirmation>,
    /// The simulation that the rule is expected to break first.
    pub forecast: Option<Forecast>,
    pub(crate) weakest_threshold: Option<Threshold>,
    pub(crate) expect: Option<String>,
    /// Relations that were found but are not judged.
    pub notes: Vec<String>,
    /// The families of rules that were searched in vain.
    pub ruled_out: Vec<String>,
    /// The test that confirms the rule's flaw.
    #[serde(skip)]
    pub(crate) confirming_test: Option<String>,
    #[serde(skip)]
    pub(crate) range: Range,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Confirmation {
    pub(crate) held_on: u64,
    pub(crate) log10_p: f64,
    /// Whether the rule gives every bit, or only the top ones.
    pub(crate) exact: bool,
}

/// Searches the first 1.1 million numbers of a generator for a rule. A rule that it declares plays no part.
///
/// ```
/// let identity = prng_bench::identify(&prng_bench::Generator::parse("r250")?)?;
/// assert_eq!(identity.rule.unwrap().lags, [103, 250]);
/// # Ok::<(), prng_bench::Error>(())
/// ```
///
/// # Errors
///
/// If the source cannot be read, or has too few numbers.
pub fn identify(generator: &Generator) -> Result<Identity, Error> {
    Identity::of(generator, DEFAULT_SEED)
}

impl Identity {
    /// As [`identify`], on the numbers of this seed.
    ///
    /// ```
    /// # use prng_bench::{Generator, Identity};
    /// let identity = Identity::of(&Generator::parse("r250")?, 42)?;
    /// # Ok::<(), prng_bench::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`identify`].
    pub fn of(generator: &Generator, seed: u64) -> Result<Self, Error> {
        Ok(Self::search(generator, seed)?)
    }

    pub(crate) fn search(generator: &Generator, seed: u64) -> Result<Self> {
        let (head, _) = Head::read(&generator.clone().at_its_own_width(), seed, NUMBERS_WANTED, Kernels::Tuned)?;
        let study = Study::of_stream(&head);
        let numbers = head.numbers.len();
        if study.rule.is_none() && study.ruled_out.is_empty() {
            return Err(Fault::incomplete(format!(
                "{numbers} numbers are too few to search; give thousands, and 1.2 million for the full search"
            )));
        }
        let confirming = study.rule.as_ref().map(ConfirmingRun::of);
        Ok(Self {
            name: generator.name().into(),
            seed,
            numbers,
            conversion: head.conversion.clone(),
            rule: study.report(),
            entropy: study.entropy(&Partition::dyadic(4)).ok(),
            evidence: study.confirmed.as_ref().map(|found| Confirmation {
                held_on: found.held_on,
                log10_p: found.log10_p,
                exact: found.exact,
            }),
            forecast: study.forecast(),
            weakest_threshold: study.weakest_threshold(),
            confirming_test: confirming.as_ref().and_then(|run| run.test.clone()),
            expect: confirming.map(|run| run.expectation),
            notes: [generator.notes(), study.notes].concat(),
            ruled_out: study.ruled_out,
            range: head.range,
        })
    }
}
