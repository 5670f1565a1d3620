//! A distribution as the user names it: `gamma:2:0.5`, or `gamma:shape=2:rate=2`.

use std::fmt;
use std::str::FromStr;

use super::distribution::{Distribution, Family};
use crate::error::{Error, Fault};

struct Form {
    name: &'static str,
    usage: &'static str,
    parameters: &'static [Parameter],
    /// How many of them may be given without any name.
    counts: &'static [usize],
    family: fn(&[f64]) -> Family,
}

struct Parameter {
    names: &'static [&'static str],
    /// The name under which 1 over it is given.
    reciprocal: Option<&'static str>,
    default: Option<f64>,
}

const fn needed(names: &'static [&'static str]) -> Parameter {
    Parameter { names, reciprocal: None, default: None }
}

const fn optional(names: &'static [&'static str], default: f64) -> Parameter {
    Parameter { names, reciprocal: None, default: Some(default) }
}

const LOCATION: Parameter = optional(&["location", "loc"], 0.0);
const SCALE: Parameter = optional(&["scale"], 1.0);
const CATEGORICAL: &str = "categorical";

const FORMS: [Form; 13] = [
    Form {
        name: "normal",
        usage: "normal or normal:MEAN:SD",
        parameters: &[optional(&["mean", "loc", "mu"], 0.0), optional(&["sd", "scale", "sigma"], 1.0)],
        counts: &[0, 2],
        family: |x| Family::Normal { mean: x[0], sd: x[1] },
    },
    Form {
        name: "exponential",
        usage: "exponential or exponential:RATE",
        parameters: &[Parameter { reciprocal: Some("scale"), ..optional(&["rate", "lambda"], 1.0) }],
        counts: &[0, 1],
        family: |x| Family::Exponential { rate: x[0] },
    },
    Form {
        name: "uniform",
        usage: "uniform:A:B",
        parameters: &[needed(&["a", "low"]), needed(&["b", "high"])],
        counts: &[2],
        family: |x| Family::Uniform { low: x[0], high: x[1] },
    },
    Form {
        name: "gamma",
        usage: "gamma:SHAPE or gamma:SHAPE:SCALE",
        parameters: &[needed(&["shape"]), Parameter { reciprocal: Some("rate"), ..SCALE }],
        counts: &[1, 2],
        family: |x| Family::Gamma { shape: x[0], scale: x[1] },
    },
    Form {
        name: "lognormal",
        usage: "lognormal or lognormal:MU:SIGMA",
        parameters: &[optional(&["mu"], 0.0), optional(&["sigma"], 1.0)],
        counts: &[0, 2],
        family: |x| Family::Lognormal { mu: x[0], sigma: x[1] },
    },
    Form {
        name: "poisson",
        usage: "poisson:MEAN",
        parameters: &[needed(&["mean", "lambda", "lam"])],
        counts: &[1],
        family: |x| Family::Poisson { mean: x[0] },
    },
    Form {
        name: "binomial",
        usage: "binomial:TRIALS:P",
        parameters: &[needed(&["trials", "n"]), needed(&["p"])],
        counts: &[2],
        family: |x| Family::Binomial { trials: x[0], p: x[1] },
    },
    Form {
        name: "t",
        usage: "t:NU or t:NU:LOCATION:SCALE",
        parameters: &[needed(&["nu", "df"]), LOCATION, SCALE],
        counts: &[1, 3],
        family: |x| Family::StudentT { nu: x[0], location: x[1], scale: x[2] },
    },
    Form {
        name: "beta",
        usage: "beta:A:B",
        parameters: &[needed(&["a", "alpha"]), needed(&["b", "beta"])],
        counts: &[2],
        family: |x| Family::Beta { a: x[0], b: x[1] },
    },
    Form {
        name: "chi-squared",
        usage: "chi-squared:NU",
        parameters: &[needed(&["nu", "df"])],
        counts: &[1],
        family: |x| Family::ChiSquared { degrees: x[0] },
    },
    Form {
        name: "cauchy",
        usage: "cauchy or cauchy:LOCATION:SCALE",
        parameters: &[LOCATION, SCALE],
        counts: &[0, 2],
        family: |x| Family::Cauchy { location: x[0], scale: x[1] },
    },
    Form {
        name: "weibull",
        usage: "weibull:SHAPE or weibull:SHAPE:SCALE",
        parameters: &[needed(&["shape"]), SCALE],
        counts: &[1, 2],
        family: |x| Family::Weibull { shape: x[0], scale: x[1] },
    },
    Form {
        name: "geometric",
        usage: "geometric:P, or geometric:P:from=0 to count failures",
        parameters: &[needed(&["p"]), optional(&["from"], 1.0)],
        counts: &[1],
        family: |x| Family::Geometric { p: x[0], first: x[1] },
    },
];

fn misspelled(text: &str, usage: &str) -> Fault {
    Fault::invalid(format!("found `{text}`; expected {usage}, with numbers for the capitals"))
}

impl Form {
    fn read(&self, text: &str, parts: &[&str]) -> Result<Family, Fault> {
        let misspelled = || misspelled(text, self.usage);
        let unnamed = parts.iter().take_while(|part| !part.contains('=')).count();
        if unnamed == parts.len() && !self.counts.contains(&unnamed) {
            return Err(misspelled());
        }
        let mut given = vec![None; self.parameters.len()];
        for (place, part) in parts.iter().enumerate() {
            let (place, value) = match part.split_once('=') {
                Some((name, value)) => self.named(name.trim(), value.trim().parse().map_err(|_| misspelled())?)?,
                None if place < unnamed => (place, part.parse().map_err(|_| misspelled())?),
                None => return Err(misspelled()),
            };
            if given.get_mut(place).ok_or_else(misspelled)?.replace(value).is_some() {
                let name = self.parameters[place].names[0];
                return Err(Fault::invalid(format!("`{text}` gives the {name} twice; leave one out")));
            }
        }
        let values: Option<Vec<f64>> =
            given.iter().zip(self.parameters).map(|(value, parameter)| value.or(parameter.default)).collect();
        Ok((self.family)(&values.ok_or_else(misspelled)?))
    }

    /// The place and the value of the parameter that a name sets.
    fn named(&self, name: &str, value: f64) -> Result<(usize, f64), Fault> {
        let name = name.to_lowercase();
        for (place, parameter) in self.parameters.iter().enumerate() {
            if parameter.names.contains(&name.as_str()) {
                return Ok((place, value));
            }
            if parameter.reciprocal == Some(&name) {
                return Ok((place, value.recip()));
            }
        }
        let known = self.parameters.iter().flat_map(|known| known.names.iter().copied().chain(known.reciprocal));
        let known = Vec::from_iter(known).join(", ");
        Err(Fault::invalid(format!("{} has no parameter `{name}`; its names are {known}", self.name)))
    }
}

fn categorical(text: &str, parts: &[&str]) -> Option<Family> {
    let (first, chances) = match parts.split_last()? {
        (last, chances) if last.starts_with("from=") => (last["from=".len()..].parse().ok()?, chances),
        _ => (0.0, parts),
    };
    let weights: Vec<f64> =
        chances.iter().map(|chance| chance.trim_start_matches("p=").parse().ok()).collect::<Option<_>>()?;
    // With colons between them, the last might be meant as `from`.
    (text.matches(':').count() <= 1 + parts.len() - chances.len()).then(|| Family::categorical(&weights, first))
}

impl Distribution {
    /// `others` are further names that the caller knows, for the hint after a misspelled one.
    pub(crate) fn parse(text: &str, others: &[&'static str]) -> Result<Self, Fault> {
        let parts: Vec<&str> = text.split([':', ',']).map(str::trim).collect();
        let family = match FORMS.iter().find(|form| form.name == parts[0]) {
            Some(form) if text.contains(',') && !text.contains('=') => return Err(misspelled(text, form.usage)),
            Some(form) => form.read(text, &parts[1..])?,
            None if parts[0] == CATEGORICAL => categorical(text, &parts[1..])
                .ok_or_else(|| misspelled(text, "categorical:P1,P2,... or categorical:P1,P2,...:from=1"))?,
            None => {
                let names = FORMS.iter().map(|form| form.name).chain([CATEGORICAL]).chain(others.iter().copied());
                return Err(Fault::unknown("distribution", parts[0], names));
            }
        };
        Ok(Self::new(family)?)
    }
}

impl FromStr for Distribution {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Ok(Self::parse(text, &[])?)
    }
}

/// The debug form turns to an exponent where the plain one would have a hundred zeros.
fn written(parameter: &f64) -> String {
    format!("{parameter:?}").trim_end_matches(".0").into()
}

impl fmt::Display for Distribution {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (name, parameters): (&str, &[f64]) = match self.family() {
            Family::Normal { mean: 0.0, sd: 1.0 } => ("normal", &[]),
            Family::Normal { mean, sd } => ("normal", &[mean, sd]),
            Family::Exponential { rate: 1.0 } => ("exponential", &[]),
            Family::Exponential { rate } => ("exponential", &[rate]),
            Family::Uniform { low, high } => ("uniform", &[low, high]),
            Family::Gamma { shape, scale: 1.0 } => ("gamma", &[shape]),
            Family::Gamma { shape, scale } => ("gamma", &[shape, scale]),
            Family::Lognormal { mu: 0.0, sigma: 1.0 } => ("lognormal", &[]),
            Family::Lognormal { mu, sigma } => ("lognormal", &[mu, sigma]),
            Family::Poisson { mean } => ("poisson", &[mean]),
            Family::Binomial { trials, p } => ("binomial", &[trials, p]),
            Family::StudentT { nu, location: 0.0, scale: 1.0 } => ("t", &[nu]),
            Family::StudentT { nu, location, scale } => ("t", &[nu, location, scale]),
            Family::Beta { a, b } => ("beta", &[a, b]),
            Family::ChiSquared { degrees } => ("chi-squared", &[degrees]),
            Family::Cauchy { location: 0.0, scale: 1.0 } => ("cauchy", &[]),
            Family::Cauchy { location, scale } => ("cauchy", &[location, scale]),
            Family::Weibull { shape, scale: 1.0 } => ("weibull", &[shape]),
            Family::Weibull { shape, scale } => ("weibull", &[shape, scale]),
            Family::Geometric { p, first: 1.0 } => ("geometric", &[p]),
            Family::Geometric { p, first } => return write!(f, "geometric:{}:from={first}", written(&p)),
            Family::Categorical { weights, first } => {
                let from = if first == 0.0 { String::new() } else { format!(":from={first}") };
                return write!(f, "{CATEGORICAL}:{}{from}", Vec::from_iter(weights.iter().map(written)).join(","));
            }
            Family::Tabulated(table) => (&table.name, &[]),
        };
        f.write_str(name)?;
        parameters.iter().try_for_each(|parameter| write!(f, ":{}", written(parameter)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_is_read_back() {
        let texts = "normal normal:-3:1e-9 exponential:2.5 uniform:-1:1 gamma:0.5:2 binomial:20:0.3 t:5 t:3:1:2 \
            beta:2:3 chi-squared:4 cauchy weibull:2:3 geometric:0.1 geometric:0.1:from=0 categorical:0.2,0.8 \
            categorical:1,0,2:from=1 poisson:9e18";
        for text in texts.split(' ') {
            assert_eq!(text.parse::<Distribution>().unwrap().to_string(), text);
        }
    }

    #[test]
    fn parameters_have_names() {
        for (named, plain) in [
            ("exponential:scale=2", "exponential:0.5"),
            ("normal:sd=2", "normal:0:2"),
            ("normal:scale=2,loc=1", "normal:1:2"),
            ("gamma:3:rate=4", "gamma:3:0.25"),
            ("binomial:p=0.5:n=10", "binomial:10:0.5"),
            ("t:df=5", "t:5"),
        ] {
            assert_eq!(named.parse::<Distribution>().unwrap().to_string(), plain);
        }
    }

    #[test]
    fn a_bad_name_gets_its_cure() {
        for (text, cure) in [
            ("normel", "did you mean `normal`"),
            ("normal:1", "normal:MEAN:SD"),
            ("normal:0,5", "normal:MEAN:SD"),
            ("normal:0:-1", "an SD from"),
            ("normal:nan:1", "an SD from"),
            ("normal:variance=2", "its names are mean"),
            ("exponential:2:scale=2", "the rate twice"),
            ("uniform:1:1", "below B"),
            ("uniform:0:inf", "below B"),
            ("poisson", "poisson:MEAN"),
            ("poisson:1e19", "to 9.2e18"),
            ("binomial:2.5:0.5", "whole trials"),
            ("binomial:10:1.5", "between 0 and 1"),
            ("beta:a=2", "beta:A:B"),
            ("beta:0.1:0.1", "a B from 0.5"),
            ("categorical", "P1,P2"),
            ("categorical:0.2,0.3", "add up to 1"),
            ("categorical:1", "2 to 65536"),
            ("categorical:1,2:1", "from=1"),
        ] {
            assert!(text.parse::<Distribution>().unwrap_err().to_string().contains(cure), "{text}");
        }
    }
}
