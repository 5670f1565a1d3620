//! Makes a table of a distribution function that the user supplies.
//!
//! A piece is the polynomial through 8 points. It is checked at the 7 points between those, and halved if it is off.

use std::f64::consts::PI;

use super::table::{Piece, Shape, Table, chance, chance_between};

/// Tails are followed until they are this thin.
const THINNEST: f64 = 1e-30;
/// A tail that is this thin may end in the noise of 1 - P.
const THIN: f64 = 1e-13;
/// The rounding error of 1 - P.
const ROUNDING: f64 = 4e-16;
const TOLERANCE: f64 = 2e-12;
/// An error below this that halving does not cure is the function's own noise, as of a numerical integral.
const NOISE: f64 = 1e-8;
/// The most that a continuous function may rise from one double to the next.
const STEEPEST: f64 = 5e-7;
/// The points of a piece, with those at which it is checked.
const POINTS: u32 = 15;
const MOST_PIECES: usize = 1 << 15;
/// The most integers whose chances are listed one by one.
const MOST_LISTED: f64 = 65_536.0;

/// What is known of a distribution beside its function.
pub(crate) struct Outline<'n> {
    pub(crate) name: &'n str,
    pub(crate) is_discrete: Option<bool>,
    pub(crate) support: Option<[f64; 2]>,
}

/// P(X <= x) and P(X > x). A NaN means that the function cannot tell.
#[derive(Clone, Copy)]
pub(crate) struct Tails {
    pub(crate) below: f64,
    pub(crate) above: f64,
}

type Function<'f> = &'f dyn Fn(&[f64]) -> Vec<Tails>;

#[derive(Debug, PartialEq, thiserror::Error)]
pub(super) enum BadFunction {
    #[error("gives no number at {0:?}; it must give a probability at every x")]
    NoNumber(f64),
    #[error("falls near {0:?}; give P(X <= x), which rises from 0 to 1, and not a density")]
    Falls(f64),
    #[error("still leaves {tail:.1e} beyond {at:?}, and cannot be followed further; it must rise from 0 to 1")]
    EndlessTail { at: f64, tail: f64 },
    #[error(
        "jumps at {0:?}, or crowds its values there more closely than doubles can tell; test a distribution that is \
         continuous, or one of integers alone"
    )]
    Jumps(f64),
    #[error("is too rough to tabulate; it must be accurate to 1e-8")]
    Rough,
    #[error("ends its tail at {0:?} by an error of its own; in the far tails it must be accurate to 1e-14")]
    FalseEnd(f64),
    #[error("gives nearly always one value, so there is nothing to test")]
    OneValue,
}

impl Tails {
    fn log_odds(self) -> f64 {
        self.below.clamp(THINNEST, 1.0).ln() - self.above.clamp(THINNEST, 1.0).ln()
    }
}

fn at(function: Function, x: f64) -> Tails {
    function(&[x]).first().copied().unwrap_or(Tails { below: f64::NAN, above: f64::NAN })
}

pub(super) fn tabulate(outline: Outline, function: Function) -> Result<Table, BadFunction> {
    let [least, greatest] = outline.support.unwrap_or([f64::NEG_INFINITY, f64::INFINITY]);
    let start = 0f64.max(least).min(greatest);
    let before = f64::from(outline.is_discrete == Some(true));
    let low = if least.is_finite() { least - before } else { far_end(start, -1.0, |x| at(function, x).below)? };
    let high = if greatest.is_finite() { greatest } else { far_end(start, 1.0, |x| at(function, x).above)? };
    if low >= high || low.is_nan() || high.is_nan() {
        return Err(BadFunction::OneValue);
    }
    let is_discrete = outline.is_discrete.unwrap_or_else(|| steps_at_integers(function, low, high));
    let mut pieces = pieces(function, [low, high], is_discrete)?;
    let thinnest = -THINNEST.ln();
    pieces.retain(|piece| piece.odds_at_ends[1] > -thinnest && piece.odds_at_ends[0] < thinnest);
    let (first, last) = pieces.first().zip(pieces.last()).ok_or(BadFunction::OneValue)?;
    let [first, last] = [first.ends[0] + f64::from(is_discrete), last.ends[1]];
    if !is_discrete && least.is_infinite() {
        refuse_false_end(|x| at(function, x).below, low, first, 1.0)?;
    }
    if !is_discrete && greatest.is_infinite() {
        refuse_false_end(|x| at(function, x).above, high, last, -1.0)?;
    }
    // A function that comes with no support has it where it is not exactly 0 or 1.
    let end = |stated: f64, found: f64, tail: f64| match outline.support {
        Some(_) => stated.is_finite().then_some(stated),
        None => (tail <= 0.0).then_some(found),
    };
    let table = Table {
        name: outline.name.into(),
        is_discrete,
        least: end(least, first, at(function, low).below),
        greatest: end(greatest, last, at(function, high).above),
        pieces,
        first,
        ..Table::default()
    };
    summed(table, last)
}

/// A place beyond which there is next to nothing. Its distance from `start` doubles until the `tail` is gone.
fn far_end(start: f64, direction: f64, tail: impl Fn(f64) -> f64) -> Result<f64, BadFunction> {
    let (mut end, mut left) = (start, tail(start));
    if left.is_nan() {
        return Err(BadFunction::NoNumber(start));
    }
    for x in (0..500).map(|doublings| start + direction * 2f64.powi(doublings)) {
        if left <= THINNEST {
            break;
        }
        let next = tail(x);
        if next.is_nan() || (left < THIN && next >= left) {
            break;
        }
        (end, left) = (x, next);
    }
    if left < THIN { Ok(end) } else { Err(BadFunction::EndlessTail { at: end, tail: left }) }
}

/// Refuses a tail that reaches 0 by an error of the function, since sound values would lie beyond that `end`. Such a
/// tail stays just below 0 `far` out, or falls to it in one step of its rounding.
fn refuse_false_end(tail: impl Fn(f64) -> f64, far: f64, end: f64, inward: f64) -> Result<(), BadFunction> {
    const HARMLESS: f64 = 1e-14;
    let [nearest, near] = [1e-13, 1e-7].map(|share| tail(end + inward * share * end.abs()));
    let overshoots = (-10.0 * NOISE..-HARMLESS).contains(&tail(far));
    let is_a_step = nearest > HARMLESS && nearest == near;
    if overshoots || is_a_step { Err(BadFunction::FalseEnd(end)) } else { Ok(()) }
}

/// Whether the function is flat on both sides of the integer at which it passes a half.
fn steps_at_integers(function: Function, mut low: f64, mut high: f64) -> bool {
    let below = |x: f64| at(function, x).below;
    while let Some(middle) = halfway(low, high, true) {
        if below(middle) < 0.5 { low = middle } else { high = middle }
    }
    let before_the_next = |integer: f64| (integer + 1.0 - 1e-6).min((integer + 1.0).next_down());
    high - low == 1.0 && [low, high].into_iter().all(|integer| below(integer) == below(before_the_next(integer)))
}

/// Where to cut a piece: at 0, or halfway in magnitude, or halfway. `None` if no value lies within it.
fn halfway(low: f64, high: f64, is_discrete: bool) -> Option<f64> {
    let (near, far) = (low.abs().min(high.abs()), low.abs().max(high.abs()));
    let middle = match () {
        _ if low < 0.0 && high > 0.0 => 0.0,
        _ if far > 4.0 * near => (near * far).sqrt().max(far / 4096.0).copysign(low + high),
        _ => low + (high - low) / 2.0,
    };
    let middle = if is_discrete { middle.round().max(low + 1.0).min(high - 1.0) } else { middle };
    (low < middle && middle < high && far > 1e-290).then_some(middle)
}

/// A piece that is still to be made.
struct Stretch {
    ends: [f64; 2],
    /// Of the piece that it is a half of.
    error_before: f64,
}

impl Stretch {
    /// Chebyshev's points, or all the integers if they are few.
    fn places(&self, is_discrete: bool) -> Vec<f64> {
        let [low, high] = self.ends;
        let place =
            |point: u32| low + (high - low) * (1.0 - (PI * f64::from(point) / f64::from(POINTS - 1)).cos()) / 2.0;
        let mut places: Vec<f64> = match is_discrete {
            true if high - low < f64::from(POINTS) => (0..POINTS).map(|step| low + f64::from(step)).collect(),
            true => (0..POINTS).map(|point| place(point).round()).collect(),
            false => (0..POINTS).map(place).collect(),
        };
        places.retain(|&x| x < high);
        places.push(high);
        places.dedup();
        places
    }
}

fn pieces(function: Function, ends: [f64; 2], is_discrete: bool) -> Result<Vec<Piece>, BadFunction> {
    let mut pieces = Vec::new();
    let mut open = vec![Stretch { ends, error_before: 1.0 }];
    while !open.is_empty() {
        let places: Vec<Vec<f64>> = open.iter().map(|stretch| stretch.places(is_discrete)).collect();
        let mut odds = function(&places.concat()).into_iter().map(Tails::log_odds);
        for (stretch, places) in std::mem::take(&mut open).into_iter().zip(places) {
            let points: Vec<[f64; 2]> = places.into_iter().map(|x| [x, odds.next().unwrap_or(f64::NAN)]).collect();
            let fit = Fit::new(&points)?;
            let [low, high] = stretch.ends;
            let [from, to] = fit.piece.odds_at_ends;
            match halfway(low, high, is_discrete) {
                Some(middle) if !fit.is_good(stretch.error_before) => {
                    open.extend([[low, middle], [middle, high]].map(|ends| Stretch { ends, error_before: fit.error }));
                }
                None if !is_discrete && chance_between(from, to) > STEEPEST => return Err(BadFunction::Jumps(high)),
                _ => pieces.push(fit.piece),
            }
        }
        if pieces.len() + open.len() > MOST_PIECES {
            return Err(BadFunction::Rough);
        }
    }
    pieces.sort_by(|a, b| a.ends[0].total_cmp(&b.ends[0]));
    Ok(pieces)
}

struct Fit {
    piece: Piece,
    /// The largest, as a probability.
    error: f64,
    /// Whether every error is small beside its tail too.
    is_accurate: bool,
}

impl Fit {
    fn new(points: &[[f64; 2]]) -> Result<Self, BadFunction> {
        if let Some(point) = points.iter().find(|point| point[1].is_nan()) {
            return Err(BadFunction::NoNumber(point[0]));
        }
        if let Some(pair) = points.windows(2).find(|pair| chance_between(pair[1][1], pair[0][1]) > 10.0 * NOISE) {
            return Err(BadFunction::Falls(pair[1][0]));
        }
        let used: Vec<[f64; 2]> = match points.len() {
            ..=8 => points.to_vec(),
            count => (0..8).map(|point| points[point * (count - 1) / 7]).collect(),
        };
        let mut fit = Self { piece: Piece::through(&used), error: 0.0, is_accurate: true };
        for &[x, odds] in points {
            let found = fit.piece.log_odds(x);
            let error = chance_between(odds.min(found), odds.max(found));
            fit.error = fit.error.max(error);
            fit.is_accurate &= error <= TOLERANCE.min(1e-4 * chance(-odds.abs()) + ROUNDING);
        }
        Ok(fit)
    }

    fn is_good(&self, error_before: f64) -> bool {
        let [from, to] = self.piece.odds_at_ends;
        // Short pieces keep the sums over their cells accurate, and an error in a far tail within a small factor.
        let is_short = to - from <= 0.4 + 0.1 * from.abs().min(to.abs()) || chance_between(from, to) < ROUNDING;
        let is_noise = self.error <= NOISE && self.error > error_before / 2.0;
        is_short && (self.is_accurate || is_noise)
    }
}

/// The table with its moments and the like. `last` is the end of its pieces.
fn summed(mut table: Table, last: f64) -> Result<Table, BadFunction> {
    let cells = table.cells();
    let between = |tail: f64| {
        let mut below = 0.0;
        let is_inside = |&(_, weight): &(f64, f64)| {
            below += weight;
            below >= tail && below - weight <= 1.0 - tail
        };
        Vec::from_iter(cells.iter().copied().filter(is_inside))
    };
    let ends = |cells: Vec<(f64, f64)>| cells.first().zip(cells.last()).map(|(first, last)| [first.0, last.0]);
    let [low, high] = ends(between(0.1587)).ok_or(BadFunction::OneValue)?;
    table.median = ends(between(0.4999)).ok_or(BadFunction::OneValue)?[0];
    table.width = ((high - low) / 2.0).max(f64::from(table.is_discrete));
    if cells.iter().any(|&(_, weight)| weight > 1.0 - 1e-6) {
        return Err(BadFunction::OneValue);
    }
    // Moments exist if the farthest tails add nothing to them.
    let [whole, inner] = [between(0.0), between(1e-11)].map(|cells| Shape::of_weighted(cells.into_iter()));
    table.shape = ((whole.kurtosis / inner.kurtosis - 1.0).abs() < 0.05).then_some(whole);
    if table.is_discrete && last - table.first < MOST_LISTED {
        let chance_of = |k: f64| chance_between(table.log_odds(k - 1.0), table.log_odds(k));
        table.chances =
            (0..=(last - table.first) as u32).map(|step| chance_of(table.first + f64::from(step))).collect();
    }
    Ok(table)
}
