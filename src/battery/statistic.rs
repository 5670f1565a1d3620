//! One measurement beside its exact value.

use serde::{Deserialize, Serialize};

use super::finding::{Finding, Plainness, Untested};
use crate::stats::{ChiSquared, LogP, Moments, Trials, WarningKind};

/// One measurement beside its exact value. Fields that do not apply are `None`.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Statistic {
    /// What was measured. It is unique within its test.
    pub name: String,
    /// The measurement.
    pub observed: Option<f64>,
    /// The exact value.
    pub expected: Option<f64>,
    /// The standard error of the measurement.
    pub error: Option<f64>,
    /// The departure in standard errors.
    pub z: Option<f64>,
    /// log10 of the p-value, before the correction for the run's other statistics. `None` if it is untested.
    pub log10_p: Option<f64>,
    /// The rung of a ladder, or the place of a spike.
    pub length: Option<u64>,
    /// The departure in words.
    pub note: Option<String>,
    /// Set if a small p-value is a warning, and no failure.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub warning: Option<WarningKind>,
    /// The departure as data. A report turns it into `note`.
    #[serde(skip)]
    pub(crate) finding: Option<Finding>,
}

impl Statistic {
    fn measured(name: impl Into<String>, observed: f64, expected: Option<f64>, error: f64, p: Option<LogP>) -> Self {
        Self {
            name: name.into(),
            observed: Some(observed),
            expected,
            error: Some(error),
            z: expected.map(|expected| (observed - expected) / error),
            log10_p: p.map(LogP::log10),
            ..Self::default()
        }
    }

    /// A statistic that is left untested, since its law would not hold.
    pub(crate) fn too_few_samples(name: impl Into<String>) -> Self {
        Self { name: name.into(), ..Self::default() }.untested(Untested::FewSamples)
    }

    /// A mean over replicas, by Student's t. It is shown untested if no exact value is known.
    pub(crate) fn of_mean(name: impl Into<String>, replicas: &Moments, expected: Option<f64>) -> Self {
        if replicas.count() < Moments::LEAST_REPLICAS {
            return Self::too_few_samples(name);
        }
        if replicas.are_all(expected) {
            return Self { name: name.into(), ..Self::default() }.untested(Untested::NothingVaried);
        }
        let (mean, error) = (replicas.mean(), replicas.error());
        let p = expected.map(|exact| LogP::of_replicas((mean - exact) / error, replicas.count() as f64));
        Self::measured(name, mean, expected, error, p)
    }

    /// A success rate, by the binomial law.
    pub(crate) fn of_trials(name: impl Into<String>, trials: Trials) -> Self {
        if trials.trials == 0 {
            return Self::too_few_samples(name);
        }
        let error = trials.variance().sqrt() / trials.trials as f64;
        Self::measured(name, trials.rate(), Some(trials.probability), error, Some(trials.p_value()))
    }

    /// A count of rare events, by Poisson's law.
    pub(crate) fn of_events(name: impl Into<String>, events: u64, mean: f64) -> Self {
        if mean <= 0.0 {
            return Self::too_few_samples(name);
        }
        Self::measured(name, events as f64, Some(mean), mean.sqrt(), Some(LogP::poisson(events as f64, mean)))
    }

    pub(crate) fn of_chi_squared(name: impl Into<String>, chi: ChiSquared) -> Self {
        if chi.degrees == 0 {
            return Self::too_few_samples(name);
        }
        let degrees = chi.degrees as f64;
        Self::of_law(name, chi.value, degrees, LogP::chi_squared_above(chi.value, degrees))
    }

    /// A count of events that cannot happen.
    pub(crate) fn of_impossible(name: impl Into<String>, events: u64) -> Self {
        // The logarithm of a p-value of 0 has to be finite, and below that of any other finding.
        Self::of_law(name, events as f64, 0.0, LogP::from_log10(if events == 0 { 0.0 } else { -1e18 }))
    }

    /// A measurement whose law is far from normal, so that it has a p-value but no sigma.
    pub(crate) fn of_law(name: impl Into<String>, observed: f64, expected: f64, p: LogP) -> Self {
        let (observed, expected, log10_p) = (Some(observed), Some(expected), Some(p.log10()));
        Self { name: name.into(), observed, expected, log10_p, ..Self::default() }
    }

    /// The one with the smallest p-value, of those that can fail.
    pub(crate) fn worst<'s>(statistics: impl IntoIterator<Item = &'s Self>) -> Option<&'s Self> {
        let can_fail = statistics.into_iter().filter(|statistic| statistic.warning.is_none());
        let scored = can_fail.filter_map(|statistic| Some((statistic.log10_p?, statistic)));
        scored.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, statistic)| statistic)
    }

    /// Of findings that are certain, the plainest that explains the others. `None` if all are subtle.
    ///
    /// One flaw drags others along: a strong correlation also throws the mean off. So a finding is passed over if
    /// another plain one is far stronger.
    pub(crate) fn plainest<'s>(findings: impl Iterator<Item = &'s Self> + Clone) -> Option<&'s Self> {
        const FAR_STRONGER: f64 = 8.0;
        // Values that lie wholly in a far tail give it any strength, and are still best told by their mean.
        const STRONGEST_HISTOGRAM: f64 = 1e4;
        let strength = |statistic: &Self| -statistic.log10_p.unwrap_or(0.0);
        let weight = |statistic: &Self| match statistic.plainness() {
            Plainness::WrongHistogram => strength(statistic).min(STRONGEST_HISTOGRAM),
            _ => strength(statistic),
        };
        let plain = findings.clone().filter(|statistic| statistic.plainness().is_plain());
        let strongest = plain.map(weight).fold(0.0, f64::max);
        findings
            .filter(|statistic| statistic.plainness() < Plainness::Subtle)
            .filter(|statistic| FAR_STRONGER * strength(statistic) >= strongest)
            .min_by(|a, b| a.plainness().cmp(&b.plainness()).then(strength(b).total_cmp(&strength(a))))
    }

    /// The departure as a share of the exact value, for a measurement that has a sigma and an exact value other than 0.
    pub(crate) fn relative_error(&self) -> Option<f64> {
        let expected = self.expected.filter(|&expected| expected != 0.0 && self.z.is_some())?;
        Some((self.observed? - expected) / expected.abs())
    }

    /// The same statistic as the worst of `looks` like it.
    pub(crate) fn worst_of(self, looks: usize) -> Self {
        Self { log10_p: self.log10_p.map(|p| LogP::from_log10(p).corrected(looks as f64).log10()), ..self }
    }

    /// The same statistic on the scale `factor * x + offset`, with a positive factor.
    pub(crate) fn rescaled(self, factor: f64, offset: f64) -> Self {
        let rescale = |x: Option<f64>| x.map(|x| factor * x + offset);
        let error = self.error.map(|error| factor * error);
        Self { observed: rescale(self.observed), expected: rescale(self.expected), error, ..self }
    }

    /// The same measurement without its comparison, whose law would not hold.
    pub(crate) fn untested(self, why: Untested) -> Self {
        Self { expected: None, z: None, log10_p: None, ..self.with(why) }
    }

    /// The same statistic with a standard error, and so with a sigma.
    pub(crate) fn with_error(self, error: f64) -> Self {
        let z = self.observed.zip(self.expected).map(|(observed, expected)| (observed - expected) / error);
        Self { error: Some(error), z, ..self }
    }

    pub(crate) fn plainness(&self) -> Plainness {
        self.finding.as_ref().map_or(Plainness::Subtle, Finding::plainness)
    }

    pub(crate) fn warning_of(self, kind: WarningKind) -> Self {
        Self { warning: Some(kind), ..self }
    }

    pub(crate) fn at_length(self, length: usize) -> Self {
        Self { length: Some(length as u64), ..self }
    }

    /// A statistic that has a finding keeps it, since that may be the reason why it is untested.
    pub(crate) fn with(self, finding: impl Into<Finding>) -> Self {
        Self { finding: self.finding.or(Some(finding.into())), ..self }
    }

    /// Whether its finding says where the flaw is.
    pub(crate) fn is_located(&self) -> bool {
        self.finding.as_ref().is_some_and(|finding| !matches!(finding, Finding::Symptom(_)))
    }
}
