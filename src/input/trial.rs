//! Tries the settings that an error proposes, before the user is told of them.

use super::declared::Input;
use super::detect;
use super::error::{InputError, Result};
use super::raw::Word;
use crate::setting::{Proposal, Setting};

/// The columns among which one is sought that can be read as it is.
const MOST_COLUMNS_TRIED: usize = 8;

/// What came of opening a stream.
pub(super) struct Attempt<R> {
    /// The raw words that it was read as.
    pub(super) word: Option<Word>,
    pub(super) outcome: Result<R>,
}

impl<R> Attempt<R> {
    /// Whether the stream opened, or gave an error with a further proposal.
    fn leads_on(&self) -> bool {
        self.outcome.as_ref().err().is_none_or(|error| error.proposal().is_some())
    }
}

/// `error` with proposals that hold, or else the error that they would have led to. `word` is what was read at first.
pub(super) fn tried<R>(
    error: InputError,
    word: Option<Word>,
    input: &Input,
    open: impl Fn(Input) -> Attempt<R>,
) -> InputError {
    let follow = |proposal: &Proposal| match input.amended(proposal) {
        Ok(amended) => open(amended),
        Err(error) => Attempt { word, outcome: Err(error.into()) },
    };
    if let InputError::SeveralColumns { columns, row, candidates, .. } = error {
        let opens = |&column: &usize| follow(&Setting::Column.to(column)).outcome.is_ok();
        let best = candidates.iter().copied().take(MOST_COLUMNS_TRIED).find(opens);
        let as_rows = follow(&Setting::Column.to("all"));
        return match as_rows.outcome {
            Err(tied @ InputError::TiedRows(_)) => tied,
            _ => {
                let has_one_kind = as_rows.leads_on();
                InputError::SeveralColumns {
                    columns,
                    row,
                    candidates: best.map_or(candidates, |best| vec![best]),
                    has_one_kind,
                }
            }
        };
    }
    let Some(proposal) = error.proposal() else { return error };
    let mut attempt = follow(&proposal);
    let names_format = proposal.0.iter().any(|(setting, _)| matches!(setting, Setting::InputFormat | Setting::Endian));
    let format = word.filter(|_| attempt.word != word && !names_format).map(detect::proposal);
    if let Some(format) = &format {
        attempt = follow(&Proposal([&format.0[..], &proposal.0].concat()));
    }
    match (attempt.leads_on(), attempt.outcome, format) {
        (false, Err(dead_end), _) => dead_end,
        (_, _, Some(format)) => InputError::InSameWords { error: Box::new(error), format },
        _ => error,
    }
}
