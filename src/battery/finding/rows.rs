//! Findings in permutations and directions. Rows and places count from 1, and axes from 0.

use super::samplers::Excess;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum OfRows {
    NoPermutation { first: u64, count: u64, of: u64 },
    WrongLength { first: u64, length: f64, radius: f64, count: u64, of: u64 },
    Repeated { first: u64, again: u64, count: u64 },
    // A relative flaw is in the permutations that take each row to the next.
    Order { flaw: OrderFlaw, is_relative: bool },
    Favoured { harmonic: Harmonic, observed: f64, expected: f64 },
    Coordinate { axis: usize, between: [f64; 2], excess: Excess },
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum OrderFlaw {
    OneCycle(Excess),
    Odd(Excess),
    /// `favourite` is the one item and place that meet most often, if `worst` is not that.
    Meets {
        worst: Meeting,
        favourite: Option<Meeting>,
    },
    Neighbours([Item; 2], Excess),
    Whole(Vec<Item>, Excess),
    Mean {
        counted: Counted,
        observed: f64,
        expected: f64,
    },
}

/// How often the items from one to another land in the places from one to another.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Meeting {
    pub(crate) items: [Item; 2],
    pub(crate) places: [usize; 2],
    pub(crate) excess: Excess,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Item {
    Named(i64),
    /// By its rank among the items, from 1.
    Ranked(u64),
}

/// What a row has so many of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Counted {
    Cycles,
    Descents,
    InPlace,
    Successions,
}

/// A function of a direction: a coordinate, its square, the product of two, or the sum of all fourth powers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Harmonic {
    Side(usize),
    Axis(usize),
    Diagonal(usize, usize),
    Corners,
}
