//! What was found in the values that a simulation draws.

use super::figures::{counted, excess, figure, located};
use crate::battery::finding::{BiasMethod, OfValues, Stretch, Tie, Values};
use crate::digits::grouped;
use crate::stats::Side;

pub(super) fn sentence(finding: &OfValues) -> String {
    match *finding {
        OfValues::Impossible { first, value, count, of, distribution } => {
            let what = match value {
                _ if value.is_nan() => "NaN".to_owned(),
                _ if value.is_infinite() => format!("infinite ({value})"),
                _ => format!("{value:?}, which {distribution} never gives"),
            };
            let verb = if count == 1 { "is" } else { "are" };
            format!(
                "number {} is {what}, and {} of {} values {verb} impossible",
                grouped(first),
                grouped(count),
                grouped(of)
            )
        }
        OfValues::Crowded { stretch, excess: share, is_overall } => {
            let lead = if is_overall { "the histogram has the wrong shape; at its worst, " } else { "" };
            format!("{lead}there are {} values {}", excess(share), in_stretch(stretch))
        }
        OfValues::CrowdedIntegers { first, last, excess: share, is_overall } => {
            let lead = if is_overall { "the values do not come equally often; at the worst, " } else { "" };
            let which = if first == last { format!("equal to {first}") } else { format!("from {first} to {last}") };
            format!("{lead}there are {} values {which}", excess(share))
        }
        OfValues::UnevenRemainders { modulus, parts } => {
            let within = if parts > 1 { format!(" within {parts} parts of the range") } else { String::new() };
            format!("the remainders of division by {modulus} come unevenly{within}")
        }
        OfValues::FavouredSet(share) => format!("a fixed set of the values gets {} of the draws", excess(share)),
        OfValues::Biased { method, width, words_each, favoured, min, size } => {
            let more = format!(
                "{}% more often than the rest, as when a source of {width} bits",
                figure(100.0 / words_each, 2)
            );
            let last = min + i128::from(favoured) - 1;
            match method {
                BiasMethod::Modulo => {
                    format!("modulo bias: the values up to {last} come {more} is taken modulo {size}")
                }
                BiasMethod::Scaling => format!(
                    "scaling bias: {} of the values, all over the range, come {more} is scaled to {size} values",
                    grouped(favoured)
                ),
            }
        }
        OfValues::ReachesOne(ones) => {
            format!(
                "1.0 occurs, {}; there floor(n u) is an index past the end, and log(1 - u) is infinite",
                times(ones)
            )
        }
        OfValues::OftenZero { zeros, expected } => format!(
            "0 occurs {}, where at most {} are expected; there log(u) and 1 / u are infinite",
            times(zeros),
            figure(expected, 2)
        ),
        OfValues::FewBits { bits, type_bits, grid } => {
            let repeats = 1e6 + grid * (-1e6 / grid).exp_m1();
            format!(
                "the floats have {bits} of {type_bits} bits, so a million values hold about {} repeats, and none lies \
                 between 0 and {}",
                if repeats < 1.0 { figure(1e12 / 2.0 / grid, 2) } else { grouped(repeats.round() as u64) },
                figure(grid.recip(), 2)
            )
        }
        OfValues::Mean { observed, expected } => {
            let change = observed - expected;
            format!("the mean is {}, not {}", located(observed, change), located(expected, change))
        }
        OfValues::Variance { observed, expected } => {
            sentence(&OfValues::Moment { name: "variance", observed, expected, is_relative: true })
        }
        OfValues::Moment { name, observed, expected, is_relative } => {
            let change = observed - expected;
            let figures = format!("{}, not {}", located(observed, change), located(expected, change));
            if !is_relative {
                return format!("the {name} is {figures}");
            }
            let way = if change < 0.0 { "low" } else { "high" };
            format!("the {name} is {}% {way}: {figures}", figure(100.0 * change.abs() / expected, 2))
        }
        OfValues::Tail { side, threshold, sd, sigmas, count, expected, excess: share } => {
            let place = match sigmas {
                Some(sigmas) => format!("beyond {sigmas} sigma {} the mean", beyond(side)),
                None => format!("{} {}", beyond(side), located(threshold, sd)),
            };
            format!(
                "there are {} values {place}: {} where {} are expected",
                excess(share),
                grouped(count),
                figure(expected, 4)
            )
        }
        OfValues::CutOff { side, extreme, sd, sigmas, missing } => format!(
            "the {} tail is cut off: no value lies {} {}, where {} are expected",
            if side == Side::Lower { "lower" } else { "upper" },
            beyond(side),
            far_value(extreme, sd, sigmas),
            figure(missing, 3)
        ),
        OfValues::TooFarOut { side, extreme, sd, sigmas, of } => format!(
            "the {} value is {}, too far out for {} values",
            if side == Side::Lower { "smallest" } else { "largest" },
            far_value(extreme, sd, sigmas),
            grouped(of)
        ),
        OfValues::Successive(tie) => tied(tie).into(),
        OfValues::Temperature { ratio, time_step } => format!(
            "a particle in a harmonic well runs {}% too {} at the time step {time_step}",
            figure(100.0 * (ratio - 1.0).abs(), 2),
            if ratio < 1.0 { "cold" } else { "hot" }
        ),
    }
}

fn in_stretch(stretch: Stretch) -> String {
    match stretch {
        Stretch::Exactly(value) => format!("equal to {value}"),
        Stretch::UpTo(high) => format!("up to {}", located(high, high)),
        Stretch::From(low) => format!("from {} up", located(low, low)),
        Stretch::Between(low, high) => format!("from {} to {}", located(low, high - low), located(high, high - low)),
    }
}

fn times(Values { count, of }: Values) -> String {
    format!("{} in {} values", counted(count, "time"), grouped(of))
}

fn beyond(side: Side) -> &'static str {
    if side == Side::Lower { "below" } else { "above" }
}

fn far_value(value: f64, sd: f64, sigmas: Option<f64>) -> String {
    located(value, sd) + &sigmas.map_or(String::new(), |sigmas| format!(" ({} sigma)", figure(sigmas, 3)))
}

fn tied(tie: Tie) -> &'static str {
    match tie {
        Tie::SignToSign => "a value's side of the median foretells that of the next",
        Tie::SignToSize => "a value's side of the median foretells the size of the next",
        Tie::SizeToSign => "a value's size foretells the next one's side of the median",
        Tie::SizeToSize => "a value's size foretells that of the next",
        Tie::ValueToValue => "a value depends on the one before",
        Tie::Radius => "pairs of values, as points in a plane, lie at the wrong distances from the centre",
        Tie::Angle => "pairs of values, as points in a plane, favour some directions",
    }
}
