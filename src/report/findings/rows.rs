//! What was found in permutations and directions.

use super::figures::{counted, excess, figure, located, off_by};
use crate::battery::finding::{Counted, Excess, Harmonic, Item, Meeting, OfRows, OrderFlaw};
use crate::digits::grouped;

pub(super) fn sentence(finding: &OfRows) -> String {
    let in_all = |count: u64, of: u64| {
        format!("{} of {} rows {} so", grouped(count), grouped(of), if count == 1 { "is" } else { "are" })
    };
    match *finding {
        OfRows::NoPermutation { first, count, of } => {
            format!("row {} lacks an item or has one twice, and {}", grouped(first), in_all(count, of))
        }
        OfRows::WrongLength { first, length, radius, count, of } => format!(
            "row {} has the length {}, not {}, and {} of {} rows are off the sphere",
            grouped(first),
            if length.is_finite() { located(length, length - radius) } else { length.to_string() },
            figure(radius, 6),
            grouped(count),
            grouped(of)
        ),
        OfRows::Repeated { first, again, count } => format!(
            "row {} is the same as row {}, and an earlier row comes again {}",
            grouped(again),
            grouped(first),
            counted(count, "time")
        ),
        OfRows::Order { ref flaw, is_relative: false } => of_order(flaw),
        OfRows::Order { ref flaw, is_relative: true } => {
            format!(
                "each row is an unfair shuffle of the one before: with the items numbered by their places there, {}",
                of_order(flaw)
            )
        }
        OfRows::Favoured { harmonic, observed, expected } => favoured(harmonic, observed, expected),
        OfRows::Coordinate { axis, between: [low, high], excess: share } => {
            format!("there are {} rows whose coordinate {} lies from {low:.3} to {high:.3}", excess(share), axis + 1)
        }
    }
}

fn of_order(flaw: &OrderFlaw) -> String {
    match *flaw {
        OrderFlaw::OneCycle(Excess { observed: 1.0, .. }) => {
            "every row is one single cycle, so that no item ever stays in its place".into()
        }
        OrderFlaw::OneCycle(share) => format!("{} rows are one single cycle", excess(share)),
        OrderFlaw::Odd(share) => format!("{} rows are odd permutations", excess(share)),
        OrderFlaw::Meets { worst, favourite: Some(favourite) } => format!("{}, and {}", met(favourite), met(worst)),
        OrderFlaw::Meets { worst, favourite: None } => met(worst),
        OrderFlaw::Neighbours([first, next], share) => {
            format!("{} rows have item {} right after item {}", excess(share), named(next), named(first))
        }
        OrderFlaw::Whole(ref order, share) => {
            let order = Vec::from_iter(order.iter().copied().map(named)).join(", ");
            format!("the orders do not come equally often; at the worst, {} rows are {order}", excess(share))
        }
        OrderFlaw::Mean { counted, observed, expected } => {
            let what = match counted {
                Counted::Cycles => "cycles",
                Counted::Descents => "items that are followed by a smaller one",
                Counted::InPlace => "items in their own place",
                Counted::Successions => "items that are followed by their successor",
            };
            format!(
                "a row has on average {} {what}, not {}",
                located(observed, observed - expected),
                located(expected, observed - expected)
            )
        }
    }
}

fn named(item: Item) -> String {
    match item {
        Item::Named(name) => name.to_string(),
        Item::Ranked(rank) => format!("no. {rank} by size"),
    }
}

fn met(Meeting { items, places, excess: share }: Meeting) -> String {
    let (which, land) = match items {
        [first, last] if first == last => (format!("item {}", named(first)), "lands"),
        [first, last] => (format!("the items {} to {}", named(first), named(last)), "land"),
    };
    let place = match places {
        [first, last] if first == last => format!("place {first}"),
        [first, last] => format!("the places {first} to {last}"),
    };
    match share.observed {
        0.0 => format!("{which} never {land} in {place}"),
        _ => format!("{which} {land} {} in {place}", off_by(share, "often", "seldom")),
    }
}

fn favoured(harmonic: Harmonic, observed: f64, expected: f64) -> String {
    let is_high = observed > expected;
    let (what, measure) = match harmonic {
        Harmonic::Side(axis) => {
            let side = if is_high { "positive" } else { "negative" };
            (format!("lean to the {side} side of axis {}", axis + 1), "that coordinate")
        }
        Harmonic::Axis(axis) => (
            format!("{} the poles of axis {}", if is_high { "crowd at" } else { "avoid" }, axis + 1),
            "that coordinate's square",
        ),
        Harmonic::Diagonal(a, b) => {
            (format!("favour a diagonal between the axes {} and {}", a + 1, b + 1), "the product of those coordinates")
        }
        Harmonic::Corners if is_high => ("favour the axes".into(), "the sum of the coordinates' fourth powers"),
        Harmonic::Corners => ("favour the corners of a cube".into(), "the sum of the coordinates' fourth powers"),
    };
    let [observed, expected] = [observed, expected].map(|mean| located(mean, observed - expected));
    format!("the directions {what}: {measure} has a mean of {observed}, not {expected}")
}
