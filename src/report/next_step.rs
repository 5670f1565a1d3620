//! What to do about a failure.

use super::numbers::amount;
use super::outlook::WITHOUT_SUCH_A_RULE;
use crate::battery::finding::Plainness;
use crate::run::{Cause, Judgement, TestJudgement, Verdict};

const REPLAY: &str =
    "Look for a seed or a key that is used twice, a restart from a saved state, or data written twice.";
const BITS: &str = "Check the width and the byte order of the numbers. If those are right, their source is at fault.";
const SHUFFLE: &str =
    "Shuffle as Fisher and Yates do: swap each item with one that is chosen from itself and those after it.";
const DIRECTION: &str = "Draw each coordinate from a normal distribution, and divide the row by its length.";
const SOUND: &str = "Use another generator, such as pcg64, xoshiro256pp or philox.";

pub(super) fn next_step(judgement: &Judgement) -> Option<String> {
    Some(match judgement.causes.first().filter(|_| judgement.verdict == Verdict::Fail)? {
        Cause::Degenerate(..) => "Check that the generator is seeded once, and that its state moves on.".into(),
        Cause::DeadBits(_) => BITS.into(),
        Cause::WeakRule | Cause::KnownRule => {
            let walk = judgement.profile.forecast.as_ref().map(|forecast| {
                format!("A walk on these numbers goes wrong after about {} draws. ", amount(forecast.numbers))
            });
            walk.unwrap_or_default() + WITHOUT_SUCH_A_RULE
        }
        _ => after(judgement.most_telling()?).into(),
    })
}

fn after(test: &TestJudgement) -> &'static str {
    use Plainness::*;
    match test.plainness() {
        _ if test.entry.across().is_some() => {
            "Give each run a stream that the generator's own method for parallel streams makes, and test that."
        }
        ImpossibleValue if test.is_of_rows() => "Look at how that row was made and saved.",
        ImpossibleValue => {
            "Find where that value is made. A logarithm of 0, or rounding at an end, is the usual cause."
        }
        Replay | RepeatedRow => REPLAY,
        OneCycle | FavouredPlace | UnevenRows => SHUFFLE,
        RowAfterRow => "Check the shuffle, and that its generator is not seeded anew for each row.",
        FavouredDirection | UnevenCoordinate => DIRECTION,
        DriftOfMean | DriftOfSpread => {
            "Look for something that changes during the run, or for two runs that were joined."
        }
        BiasedBit | StickyBit => BITS,
        BiasedChoice => "Draw integers below a bound by rejection, which has no bias.",
        WrongMean | WrongVariance | WrongHistogram => {
            "Check that the distribution and its limits are the ones you meant. If so, the step that makes these \
             values from the generator's numbers is at fault, or the generator itself."
        }
        Correlation | CorrelationOfSizes | TieToNext => {
            "Look for what values that far apart share: a counter, a key, a thread's state, or a filter."
        }
        TieAtLags | Subtle => SOUND,
    }
}
