//! Why a job could not be done: the typed [`Fault`] inside the crate, and the [`Error`] that a public call spells of it.

use std::sync::Arc;

use crate::front::{Front, Keywords, Spelled};

/// Why a job could not be done. The message says what was found, what was expected and what mends it.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Bad usage or unreadable input. The command exits with 2.
    #[error("{0}")]
    Invalid(String),
    /// The data ended before the job did. The command exits with 3.
    #[error("{0}")]
    Incomplete(String),
}

pub(crate) type Result<T, E = Fault> = std::result::Result<T, E>;

/// An error whose cause is still data, so that each front can name the cure in its own way.
#[derive(Clone, Debug)]
pub(crate) struct Fault {
    /// Whether the data ended before the job did. Any other fault is bad usage or unreadable input.
    pub(crate) is_incomplete: bool,
    cause: Arc<dyn Spelled>,
}

/// A fault, after the place where it was found.
#[derive(Debug)]
struct Placed<P>(P, Fault);

impl Fault {
    pub(crate) fn invalid(cause: impl Spelled) -> Self {
        Self { is_incomplete: false, cause: Arc::new(cause) }
    }

    pub(crate) fn incomplete(cause: impl Spelled) -> Self {
        Self { is_incomplete: true, cause: Arc::new(cause) }
    }

    pub(crate) fn at(self, place: impl Spelled) -> Self {
        Self { is_incomplete: self.is_incomplete, cause: Arc::new(Placed(place, self)) }
    }

    /// `found` is no known `kind` of thing: offers the nearest name, or lists them all when none is near.
    pub(crate) fn unknown<'a>(kind: &str, found: &str, known: impl IntoIterator<Item = &'a str>) -> Self {
        let known: Vec<&str> = known.into_iter().collect();
        let likeness = |name: &str| strsim::normalized_damerau_levenshtein(&found.to_lowercase(), &name.to_lowercase());
        let nearest = known.iter().rev().max_by(|a, b| likeness(a).total_cmp(&likeness(b)));
        let hint = match nearest {
            Some(name) if likeness(name) >= 0.5 => format!("did you mean `{name}`?"),
            _ => format!("did you mean one of {}?", known.join(", ")),
        };
        Self::invalid(format!("unknown {kind} `{found}`; {hint}"))
    }
}

impl Spelled for Fault {
    fn spelled(&self, front: &dyn Front) -> String {
        self.cause.spelled(front)
    }
}

impl<P: Spelled> Spelled for Placed<P> {
    fn spelled(&self, front: &dyn Front) -> String {
        format!("{}: {}", self.0.spelled(front), self.1.spelled(front))
    }
}

impl From<Fault> for Error {
    fn from(fault: Fault) -> Self {
        let message = fault.spelled(&Keywords);
        if fault.is_incomplete { Self::Incomplete(message) } else { Self::Invalid(message) }
    }
}

/// For the errors of public calls that name no setting.
impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        match error {
            Error::Invalid(message) => Self::invalid(message),
            Error::Incomplete(message) => Self::incomplete(message),
        }
    }
}

/// Only tests may print a fault without saying for which front.
#[cfg(test)]
impl std::fmt::Display for Fault {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.spelled(&Keywords))
    }
}

#[cfg(test)]
impl PartialEq for Fault {
    fn eq(&self, other: &Self) -> bool {
        Error::from(self.clone()) == Error::from(other.clone())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_near_name_is_offered_and_a_far_one_gets_the_list() {
        let message = |found| Fault::unknown("suite", found, ["cluster", "walks"]).to_string();
        assert_eq!(message("Clustre"), "unknown suite `Clustre`; did you mean `cluster`?");
        assert_eq!(message("zzz"), "unknown suite `zzz`; did you mean one of cluster, walks?");
    }
}
