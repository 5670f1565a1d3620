//! The one error type, and the "did you mean" that goes with an unknown name.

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

/// The result of anything in this crate that can be refused.
pub type Result<T, E = Error> = std::result::Result<T, E>;

impl Error {
    pub(crate) fn invalid(message: impl Into<String>) -> Self {
        Self::Invalid(message.into())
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
        Self::Invalid(format!("unknown {kind} `{found}`; {hint}"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_near_name_is_offered_and_a_far_one_gets_the_list() {
        let message = |found| Error::unknown("suite", found, ["cluster", "walks"]).to_string();
        assert_eq!(message("Clustre"), "unknown suite `Clustre`; did you mean `cluster`?");
        assert_eq!(message("zzz"), "unknown suite `zzz`; did you mean one of cluster, walks?");
    }
}
