//! The public ways to make a [`Distribution`].

use statrs::distribution::{ContinuousCDF, DiscreteCDF};

use super::distribution::{Distribution, Family};
use super::tabulating::{Outline, Tails, tabulate};
use crate::error::{Error, Fault};

macro_rules! constructors {
    ($($(#[$doc:meta])* $name:ident($($parameter:ident: $kind:ty),*) => $family:expr;)*) => {
        $(
            $(#[$doc])*
            ///
            /// # Errors
            ///
            /// If a parameter is impossible, or beyond what can be tested. The message gives the limits.
            pub fn $name($($parameter: $kind),*) -> Result<Self, Error> {
                Ok(Self::new($family).map_err(Fault::from)?)
            }
        )*
    };
}

impl Distribution {
    constructors! {
        /// With the standard deviation `sd`.
        normal(mean: f64, sd: f64) => Family::Normal { mean, sd };
        /// Its mean is 1 over the `rate`.
        exponential(rate: f64) => Family::Exponential { rate };
        /// Floats from `low` to `high`.
        uniform(low: f64, high: f64) => Family::Uniform { low, high };
        /// Its mean is `shape` times `scale`.
        gamma(shape: f64, scale: f64) => Family::Gamma { shape, scale };
        /// The logarithm of a value has the mean `mu` and the standard deviation `sigma`.
        lognormal(mu: f64, sigma: f64) => Family::Lognormal { mu, sigma };
        /// Counts of rare events.
        poisson(mean: f64) => Family::Poisson { mean };
        /// The successes among `trials` that each succeed by the chance `p`.
        binomial(trials: u64, p: f64) => Family::Binomial { trials: trials as f64, p };
        /// With `nu` degrees of freedom.
        student_t(nu: f64) => Family::StudentT { nu, location: 0.0, scale: 1.0 };
        /// Its mean is a / (a + b).
        beta(a: f64, b: f64) => Family::Beta { a, b };
        /// With these `degrees` of freedom.
        chi_squared(degrees: f64) => Family::ChiSquared { degrees };
        /// Half of its values lie within `scale` of `location`.
        cauchy(location: f64, scale: f64) => Family::Cauchy { location, scale };
        /// A value exceeds x by the chance exp(-(x / scale)^shape).
        weibull(shape: f64, scale: f64) => Family::Weibull { shape, scale };
        /// The trials until a success of the chance `p`. `first` is 1 if the success is counted, and else 0.
        geometric(p: f64, first: u8) => Family::Geometric { p, first: first.into() };
        /// The integers from 0 on, each with its chance.
        categorical(chances: &[f64]) => Family::categorical(chances, 0.0);
    }

    /// Any distribution, by its function P(X <= x). One whose function is flat between the integers is of integers.
    ///
    /// The function is tabulated at once. The table, of some 100 kB, is kept until the program ends.
    ///
    /// ```
    /// let logistic = prng_bench::Distribution::from_cdf("logistic", |x| 1.0 / (1.0 + (-x).exp()))?;
    /// # Ok::<(), prng_bench::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the function does not rise from 0 to 1, jumps between smooth parts, or is too rough to tabulate.
    pub fn from_cdf(name: &str, cdf: impl Fn(f64) -> f64) -> Result<Self, Error> {
        let outline = Outline { name, is_discrete: None, support: None };
        Self::tabulated(outline, |x| Tails { below: cdf(x), above: 1.0 - cdf(x) })
    }

    /// A continuous distribution of statrs 0.19, tabulated as by [`Self::from_cdf`].
    ///
    /// # Errors
    ///
    /// As that.
    pub fn from_statrs(name: &str, of: &impl ContinuousCDF<f64, f64>) -> Result<Self, Error> {
        let outline = Outline { name, is_discrete: Some(false), support: Some([of.min(), of.max()]) };
        Self::tabulated(outline, |x| Tails { below: of.cdf(x), above: of.sf(x) })
    }

    /// A distribution of counts of statrs 0.19, tabulated as by [`Self::from_cdf`].
    ///
    /// # Errors
    ///
    /// As that.
    pub fn from_statrs_counts(name: &str, of: &impl DiscreteCDF<u64, f64>) -> Result<Self, Error> {
        let greatest = if of.max() == u64::MAX { f64::INFINITY } else { of.max() as f64 };
        let outline = Outline { name, is_discrete: Some(true), support: Some([of.min() as f64, greatest]) };
        Self::tabulated(outline, |x| match x < 0.0 {
            true => Tails { below: 0.0, above: 1.0 },
            false => Tails { below: of.cdf(x as u64), above: of.sf(x as u64) },
        })
    }

    fn tabulated(outline: Outline, tails: impl Fn(f64) -> Tails) -> Result<Self, Error> {
        Ok(Self::from_tails(outline, &|places| places.iter().map(|&x| tails(x)).collect())?)
    }

    /// `tails` answers for many places at once.
    pub(crate) fn from_tails(outline: Outline, tails: &dyn Fn(&[f64]) -> Vec<Tails>) -> Result<Self, Fault> {
        let name = outline.name;
        let table = tabulate(outline, tails);
        table.map(Self::of_table).map_err(|bad| Fault::invalid(format!("the distribution function of {name} {bad}")))
    }
}
