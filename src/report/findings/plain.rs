//! Replays, bias, drift and correlation, in the user's own values and positions.

use super::figures::figure;
use crate::battery::finding::{Aspect, OfPlain, Tied};
use crate::digits::grouped;

pub(super) fn sentence(finding: &OfPlain) -> String {
    match *finding {
        OfPlain::Replayed { first, again, length } => replayed(first, again, length),
        OfPlain::Stuck { from, length } => {
            format!("from number {} on, {} numbers in a row are the same", grouped(from), grouped(length))
        }
        OfPlain::Ones { bit: None, share } => format!("{} of the bits are 1", per_cent(share)),
        OfPlain::Ones { bit: Some(bit), share } => {
            format!("bit {bit} is 1 in {} of the numbers, where bit 0 is the lowest", per_cent(share))
        }
        OfPlain::StickyBits(share) => format!("a bit equals the one before it {} of the time", per_cent(share)),
        OfPlain::Drifts { aspect, levels: [from, to], step_after } => {
            let what = if aspect == Aspect::Value { "mean" } else { "standard deviation" };
            let way = if to > from { "rises" } else { "falls" };
            let digits = 2 + (from.abs().max(to.abs()) / (to - from).abs()).log10().clamp(0.0, 14.0) as usize;
            let when = match step_after {
                Some(place) => format!("in one step, near number {}", grouped(place)),
                None => "along the stream".into(),
            };
            format!("the {what} {way} from about {} to {} {when}", figure(from, digits), figure(to, digits))
        }
        OfPlain::Correlated { aspect, lag, correlation, is_of_ranks } => {
            let which = if lag == 1 { "successive values".into() } else { format!("values {} apart", grouped(lag)) };
            let whose = if aspect == Aspect::Value { "" } else { "the sizes of " };
            let kind = if is_of_ranks { "rank correlation" } else { "correlation" };
            let places = 1 + (-correlation.abs().log10()).ceil().clamp(1.0, 9.0) as usize;
            format!("{whose}{which} have a {kind} of {correlation:.places$}")
        }
        OfPlain::Tied { tied, ref lags } => {
            let lags: Vec<String> = lags.iter().map(|&lag| grouped(lag)).collect();
            let (last, others) = lags.split_last().map_or(("", &[][..]), |(last, others)| (last.as_str(), others));
            let how = match tied {
                Tied::Sizes => "their sizes together foretell its own",
                Tied::Remainders => {
                    "their remainders modulo 3 foretell its own, as when it is their sum, rotated or not"
                }
            };
            match others {
                [] => "no earlier numbers stand out".into(),
                _ => format!("each number is tied to those {} and {last} before it: {how}", others.join(", ")),
            }
        }
    }
}

fn replayed(first: u64, again: u64, length: u64) -> String {
    let period = again.saturating_sub(first);
    let count = grouped(length.min(period));
    let which = match first {
        1 => format!("the first {count} numbers"),
        _ => format!("the {count} numbers that began at number {}", grouped(first)),
    };
    let more = if length > period + period / 8 { " and again" } else { "" };
    format!("from number {} on, {which} come again{more}", grouped(again))
}

/// With enough digits to tell it from a half.
fn per_cent(share: f64) -> String {
    let places = (-(100.0 * (share - 0.5)).abs().log10()).ceil().clamp(0.0, 6.0) as usize;
    let is_near_an_end = share.min(1.0 - share) < 0.01;
    format!("{:.*}%", if is_near_an_end { 2 } else { places + usize::from(places > 0) }, 100.0 * share)
}
