//! Holds a rule against numbers that played no part in finding it.

use super::sample::Sample;
use crate::error::{Fault, Result};
use crate::rule::{Form, Offset, Rule, least_residue};
use crate::stream::Range;

/// One search offers fewer rules than this to the fresh numbers.
const LOG10_TRIES: f64 = 4.0;
/// A rule is accepted when chance would give it less often than this.
const LOG10_ALPHA: f64 = -12.0;

/// A rule that held on every fresh number.
#[derive(Clone, Debug)]
pub(crate) struct Confirmed {
    pub(crate) rule: Rule,
    /// How many fresh numbers there were.
    pub(crate) held_on: u64,
    /// The chance that a sound stream gives a rule this good, corrected for all the rules tried.
    pub(crate) log10_p: f64,
    /// Whether every bit is predicted, or only the top ones.
    pub(crate) exact: bool,
}

/// Confirms `rule` if it misses no fresh number by more than `slack` units.
pub(super) fn confirm(sample: &Sample, rule: Rule, slack: u128) -> Option<Confirmed> {
    let from = sample.known().len();
    let held_on = sample.numbers.len() - from;
    let window = if matches!(rule.form, Form::Product { .. }) { 2 } else { 2 * slack + 1 };
    let chance = window as f64 / rule.range.size().min(sample.range.size()) as f64;
    let log10_p = held_on as f64 * chance.log10() + LOG10_TRIES;
    let holds = chance <= 0.25
        && log10_p < LOG10_ALPHA
        && from >= rule.long_lag() + 2
        && surprises(&rule, &sample.numbers, from).all(|surprise| surprise.unsigned_abs() <= slack);
    holds.then_some(Confirmed { rule, held_on: held_on as u64, log10_p, exact: slack == 0 })
}

/// How many numbers a declared rule holds on, or the first one where it fails.
///
/// A linear rule may be off by a unit for each unit of its coefficients, as a borrow or a truncated output makes it.
pub(crate) fn check(rule: &Rule, numbers: &[u64], range: Range) -> Result<u64> {
    let size = rule.range.size();
    let slack = match &rule.form {
        Form::Linear { coefficients, .. } => {
            (1 + coefficients.iter().map(|&a| least_residue(a, size).unsigned_abs()).sum::<u128>()).min(size / 64)
        }
        _ => 0,
    };
    let from = rule.long_lag().saturating_add(if offset(rule) == Some(Offset::Weyl) { 2 } else { 0 });
    let (slack, misses): (u128, Box<dyn Iterator<Item = i128>>) = match offset(rule) {
        Some(Offset::Weyl) => (4 * slack, Box::new(surprises(rule, numbers, from))),
        _ => (slack, Box::new(misses(rule, numbers, from))),
    };
    let fails = |&(miss, i): &(i128, usize)| miss.unsigned_abs() > slack || u128::from(numbers[i]) >= size;
    let Some((miss, i)) = misses.zip(from..numbers.len()).find(fails) else {
        return Ok(numbers.len().saturating_sub(from) as u64);
    };
    let expected = (i128::from(numbers[i]) - miss).rem_euclid(size as i128);
    let ranges = if range == rule.range { String::new() } else { format!(" (the stream's range is {range})") };
    Err(Fault::invalid(format!(
        "the declared rule {rule} fails at number {}: it gives {expected}, but the stream has {}{ranges}; \
         correct the rule, or leave it out and it will be searched for",
        i + 1,
        numbers[i]
    )))
}

fn offset(rule: &Rule) -> Option<Offset> {
    if let Form::Linear { offset, .. } = rule.form { Some(offset) } else { None }
}

/// Each number from `from` on, less what the taps give for it.
fn misses<'a>(rule: &'a Rule, numbers: &'a [u64], from: usize) -> impl Iterator<Item = i128> + 'a {
    let mut taps = vec![0; rule.lags.len()];
    (from..numbers.len()).map(move |i| {
        taps.iter_mut().zip(&rule.lags).for_each(|(tap, lag)| *tap = numbers[i - lag]);
        least_residue(i128::from(numbers[i]) - i128::from(rule.apply_quickly(&taps)), rule.range.size())
    })
}

/// The misses, less what the two numbers before tell about a borrow or a Weyl term.
fn surprises<'a>(rule: &'a Rule, numbers: &'a [u64], from: usize) -> impl Iterator<Item = i128> + 'a {
    let mut misses = misses(rule, numbers, from - 2);
    let (mut older, mut newer) = (misses.next().unwrap_or(0), misses.next().unwrap_or(0));
    misses.zip(from..).map(move |(miss, i)| {
        let foreseen = match offset(rule) {
            Some(Offset::Weyl) => 2 * newer - older,
            Some(Offset::Borrow) => {
                let tap = |tap: usize| i128::from(numbers[i - 1 - rule.lags[tap]]);
                -i128::from(tap(0) - tap(1) + newer < 0)
            }
            _ => return miss,
        };
        (older, newer) = (newer, miss);
        least_residue(miss - foreseen, rule.range.size())
    })
}
