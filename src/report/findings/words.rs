//! What was found in the bits of one stream.

use super::bits::{bit_range, bits_at_lags, contrast_name, earlier, what_x_are};
use crate::battery::finding::{Bits, End, Near, OfWords, Part, Repeated, Slicing, Weighed, WeightTail};
use crate::digits::grouped;

pub(super) fn sentence(finding: &OfWords) -> String {
    match *finding {
        OfWords::WalksStop { length, change } => {
            let percent = 100.0 * change.abs();
            let digits = usize::from(percent < 10.0);
            format!(
                "walks stop {percent:.digits$}% too {} at length {length}",
                if change < 0.0 { "rarely" } else { "often" }
            )
        }
        OfWords::CrowdedSixteenth { of, share } => {
            format!("{:.1}% of the {} fall in one sixteenth of the range", 100.0 * share, of.name())
        }
        OfWords::Repetitions { of, found, expected } => {
            let things = if of == Repeated::Points { "collisions" } else { "equal gaps" };
            format!("too {} {things}: {found} for {expected:.1}", if found as f64 > expected { "many" } else { "few" })
        }
        OfWords::BiasedBit { from_top, share } => {
            format!("bit {from_top} from the top is 1 in {:.3}% of the numbers", 100.0 * share)
        }
        OfWords::NearPlanes { share } => {
            format!("{:.0}% of the points lie near a few parallel planes, where 12.5% should", 100.0 * share)
        }
        OfWords::LinearBit { degree } => format!("one bit obeys a XOR recurrence of degree {degree}"),
        OfWords::NoPeriod { numbers } => format!("no period was found in {} numbers", grouped(numbers)),
        OfWords::Period { of, period } => {
            let subject = match of {
                Part::Whole => "the stream",
                Part::TopBit => "the top bit",
                Part::LowestBit => "the lowest bit",
            };
            format!("{subject} repeats itself with a period of {}", grouped(period))
        }
        OfWords::Repeats { run, count, reach, first_at } => {
            let what = if run == 1 { "whole values".into() } else { format!("runs of {run} numbers") };
            let [times, reach, first_at] = [count, reach, first_at].map(grouped);
            match count {
                0 => format!("no {what} came a second time"),
                _ => format!(
                    "{times} {what} came a second time within about {reach} numbers, the first at number {first_at}"
                ),
            }
        }
        OfWords::Recurrence { end, is_of_every_second, degree, hits } => format!(
            "the {} bit{} obeys a XOR recurrence of degree {}, which predicted it {} times in a row",
            if end == End::Top { "top" } else { "lowest" },
            if is_of_every_second { " of every second number" } else { "" },
            grouped(degree),
            grouped(hits)
        ),
        OfWords::NoRelation { columns } => {
            format!("no XOR of bits is constant in windows of up to {} bits", grouped(columns))
        }
        OfWords::Relation(ref bits) => format!("the XOR of {} never changes", bits_at_lags(bits)),
        OfWords::LongRelation { bits, span } => {
            format!("the XOR of {} bits among {} successive numbers never changes", grouped(bits), grouped(span))
        }
        OfWords::BiasedXor { ref bits, share_of_zeros, slicing } => {
            let percent = 100.0 * share_of_zeros;
            format!("the XOR of {} is 0 in {percent:.3}% of cases{}", bits_at_lags(bits), what_x_are(slicing))
        }
        OfWords::Patterns { bits, length, is_too_even, slicing } => {
            let numbers = if length == 1 { "x[n]".into() } else { format!("x[n-{}] to x[n]", length.max(1) - 1) };
            format!(
                "the patterns in {} of {numbers} come too {}{}",
                bit_range(bits),
                evenly(is_too_even),
                what_x_are(slicing)
            )
        }
        OfWords::BiasedSum { ref terms, modulus, bias, slicing } => {
            let term = |&(lag, factor)| if factor == 1 { earlier(lag) } else { format!("{factor} {}", earlier(lag)) };
            let sum = terms.iter().map(term).collect::<Vec<_>>().join(" + ");
            let percent = 100.0 * bias;
            format!(
                "{sum} favours some remainders modulo {modulus}, with a bias of {percent:.2}%{}",
                what_x_are(slicing)
            )
        }
        OfWords::TiedWeights { ref lags, weighed, pieces, slicing } => {
            let involved = lags.iter().copied().map(earlier).collect::<Vec<_>>().join(", ");
            let flaw = if lags.len() == 1 { "are spread wrongly" } else { "depend on each other" };
            of_weights(weighed, &format!("{involved} {flaw}"), pieces, slicing)
        }
        OfWords::WeightPatterns { length, is_too_even, weighed, pieces, slicing } => {
            let flaw = format!("{length} successive x form their patterns too {}", evenly(is_too_even));
            of_weights(weighed, &flaw, pieces, slicing)
        }
        OfWords::AlikeAtLag { lag, tail } => {
            format!("numbers {} apart differ in {}", grouped(lag), how_many_bits(tail))
        }
        OfWords::ExtremeNumbers(tail) => format!("numbers have ones in {}", how_many_bits(tail)),
        OfWords::PeriodicWeight { lag, period } => {
            let weighed = if lag == 0 { "x[n]".into() } else { format!("x[n] XOR {}", earlier(lag)) };
            match period {
                1 => format!("the count of ones in {weighed} has the wrong mean"),
                _ => format!("the count of ones in {weighed} depends on n modulo {}", grouped(period)),
            }
        }
        OfWords::UnevenDifference { bits, contrast, order, stride } => format!(
            "{} are not uniform in the {} of order {order} of numbers {} apart",
            bit_range(bits),
            contrast_name(contrast),
            grouped(stride)
        ),
        OfWords::Gaps { bits, least, most, ratio, slicing } => {
            let steps = if least == most { grouped(least) } else { format!("{} to {}", grouped(least), grouped(most)) };
            let decimals = if ratio < 2.0 { 4 } else { 1 };
            format!(
                "{} of x take their last value again after {steps} steps {ratio:.decimals$} times as often as they should{}",
                bit_range(bits),
                what_x_are(slicing)
            )
        }
        OfWords::EchoNearby { near, bits, contrast, offset } => format!(
            "{}, {} are not uniform in the {} of the numbers {} {}",
            where_near(near),
            bit_range(bits),
            contrast_name(contrast),
            offset.abs(),
            if offset < 0 { "earlier" } else { "later" }
        ),
        OfWords::EchoAtLag { near, bits, lag, is_too_often } => format!(
            "{}, the numbers {} later agree in {} too {}",
            where_near(near),
            grouped(lag),
            bit_range(bits),
            if is_too_often { "often" } else { "seldom" }
        ),
    }
}

fn evenly(is_too_even: bool) -> &'static str {
    if is_too_even { "evenly" } else { "unevenly" }
}

fn of_weights(weighed: Weighed, flaw: &str, pieces: u64, slicing: Slicing) -> String {
    let what = match weighed {
        Weighed::Ones => "ones in".into(),
        Weighed::LowOnes(bits) => format!("ones in {} of", bit_range(Bits { lowest: 0, count: bits.into() })),
        Weighed::Changes => "changes between adjacent bits of".into(),
    };
    let units = match (pieces, slicing.piece, slicing.contrast) {
        (1, ..) => what_x_are(slicing),
        (_, None, None) => format!(", where x are blocks of {} numbers", grouped(pieces)),
        _ => format!("{}, taken {} at a time", what_x_are(slicing), grouped(pieces)),
    };
    format!("the counts of {what} {flaw}{units}")
}

/// What follows "differ in" or "have ones in".
fn how_many_bits(WeightTail { bits, below, above, observed, expected }: WeightTail) -> String {
    let how_many = match (below, above) {
        (0, 0) => return format!("{:.4}% of their bits", 50.0 * observed / expected),
        (0, _) if above < bits.into() => format!("more than {above}"),
        _ if above >= bits.into() => format!("fewer than {below}"),
        _ => format!("fewer than {below} or more than {above}"),
    };
    let due = match expected {
        ..0.1 => format!("{expected:.1e}"),
        ..100.0 => format!("{expected:.1}"),
        _ => grouped(expected.round() as u64),
    };
    format!("{how_many} of their {bits} bits {} times, where {due} are due", grouped(observed as u64))
}

fn where_near(Near { numbers, end, bits }: Near) -> String {
    let what = if numbers == 1 { "numbers".into() } else { format!("runs of {numbers} numbers") };
    format!("where two {what} agree in their {} {bits} bits", if end == End::Top { "top" } else { "low" })
}
