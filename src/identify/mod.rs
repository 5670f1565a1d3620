//! Recovers a rule from a bare stream.
//!
//! The first numbers are searched for one family of rules after another. Whatever is found must then hold on every one
//! of the numbers after them.

mod buckets;
mod confirm;
mod family;
mod lags;
mod lcg;
mod linear;
mod product;
mod sample;
#[cfg(test)]
mod tests;
mod xor;

use std::ops::ControlFlow;

pub(crate) use confirm::{Confirmed, check};
use family::{RuleFamily, Term};
use lags::{Differences, Reach};
use product::Factors;
use sample::{FRESH, Sample};

use crate::chain::side_by_side;
use crate::digits::grouped;
use crate::rule::{Form, MAX_TAPS};
use crate::stream::{Kernels, Range};

const TWO_TAP_LAG: usize = 100_000;
const FOUR_TAP_LAG: usize = 1_000;
/// The lag limit for three or four taps with a multiplier.
const MULTIPLIED_FOUR_TAP_LAG: usize = 200;
const MULTIPLIER: i32 = 15;
/// The lag and coefficient limits for one or two taps with any coefficients.
const TWO_SMALL: (usize, i32) = (64, 64);
/// The same for three taps.
const THREE_SMALL: (usize, i32) = (8, 32);
/// The multiplier limit for an LCG with truncated output.
const TRUNCATED_LCG_MULTIPLIER: u128 = 1 << 20;
/// The numbers searched beyond the longest lag, to which the modulus is fitted.
const BEYOND_LAG: usize = 2_400;
/// The numbers on which the simplest rules are tried first.
const GLANCE: usize = 1 << 13;

/// What a stream gave away.
#[derive(Clone, Debug, Default)]
pub(crate) struct Search {
    /// The distinct rules that hold, those with the fewest taps first.
    pub(crate) candidates: Vec<Confirmed>,
    /// Relations that are not judged.
    pub(crate) notes: Vec<String>,
    /// The families searched in vain, each with the limits that the stream allowed.
    pub(crate) ruled_out: Vec<String>,
}

/// How many numbers `search` can use.
pub(crate) const NUMBERS_WANTED: usize = TWO_TAP_LAG + BEYOND_LAG + FRESH;

/// Searches every family, and stops at the first that holds a rule.
///
/// Going on would only find its consequences: a 31-bit LCG obeys some two-tap sum by coincidence alone.
pub(crate) fn search(numbers: &[u64], range: Range, kernels: Kernels) -> Search {
    let mut search = Search::default();
    // Among so few values, a rule with a few units of slack holds for any numbers.
    if range.is_tiny() {
        search.notes.push("no rule is searched for in numbers of under 256 values".into());
        return search;
    }
    let sample = Sample::new(numbers, range, TWO_TAP_LAG + BEYOND_LAG, kernels);
    if search.families(&sample).is_continue() && search.notes.is_empty() {
        search.notes.extend(xor::lowest_bit_note(&sample));
    }
    search
}

/// Whether the first numbers obey a XOR or a sum of two taps, so that the whole search would end early.
pub(crate) fn shows_a_lagged_rule(numbers: &[u64], range: Range, kernels: Kernels) -> bool {
    let numbers = &numbers[..numbers.len().min(GLANCE)];
    let sample = Sample::new(numbers, range, GLANCE, kernels);
    let complete = |terms: &[Term]| linear::complete(&sample, terms);
    let two_taps = [RuleFamily::TwoTaps { multiplier: 1 }];
    matches!(xor::search(&sample), xor::Finding::Rule(_))
        || scan(&Differences::of_sample(&sample), two_taps, GLANCE, complete).is_break()
}

/// The search for two additive taps alone, with lags up to `max_lag`.
pub(crate) fn search_additive(numbers: &[u64], range: Range, max_lag: usize) -> Option<Confirmed> {
    let sample = Sample::new(numbers, range, max_lag.saturating_add(BEYOND_LAG), Kernels::Tuned);
    let families = (1..=MULTIPLIER).map(|multiplier| RuleFamily::TwoTaps { multiplier });
    scan(&Differences::of_sample(&sample), families, max_lag, |terms| linear::complete(&sample, terms)).break_value()
}

impl Search {
    fn families(&mut self, sample: &Sample) -> ControlFlow<()> {
        let differences = Differences::of_sample(sample);
        let complete = |terms: &[Term]| linear::complete(sample, terms);
        if let Some(lcg) = lcg::search(sample) {
            return self.one_tap(lcg, sample, &differences);
        }
        if sample.known().len() >= lcg::NUMBERS {
            self.ruled_out.push("an LCG in whole words, with any multiplier, increment and modulus".into());
        }

        match xor::search(sample) {
            xor::Finding::Rule(rule) => return self.found(rule),
            xor::Finding::Note(note) => self.notes.push(note),
            xor::Finding::Nothing => {}
        }
        let reach = xor::reach(sample);
        self.rule_out(&format!("XOR of up to {MAX_TAPS} taps"), Reach { whole_words: reach, truncated: reach });

        let multiplier = (sample.range.size() / 32).min(TRUNCATED_LCG_MULTIPLIER) as i32;
        let one_tap = [differences.one_tap(1, multiplier), differences.one_tap(TWO_SMALL.0, TWO_SMALL.1)].concat();
        if let Some(rule) = one_tap.iter().find_map(|terms| complete(terms)) {
            return self.one_tap(rule, sample, &differences);
        }

        let multipliers = |from: i32| from..=MULTIPLIER;
        let sums: [(String, Vec<RuleFamily>, usize); 5] = [
            (
                format!("two taps with coefficients up to {}", TWO_SMALL.1),
                vec![RuleFamily::TwoSmall { coefficient: TWO_SMALL.1 }],
                TWO_SMALL.0,
            ),
            (
                format!("two additive taps with a multiplier up to {MULTIPLIER}"),
                multipliers(1).map(|multiplier| RuleFamily::TwoTaps { multiplier }).collect(),
                TWO_TAP_LAG,
            ),
            (
                format!("three taps with coefficients up to {}", THREE_SMALL.1),
                vec![RuleFamily::ThreeSmall { coefficient: THREE_SMALL.1 }],
                THREE_SMALL.0,
            ),
            ("three or four additive taps".into(), vec![RuleFamily::FourTaps { multiplier: 1 }], FOUR_TAP_LAG),
            (
                format!("three or four additive taps with a multiplier up to {MULTIPLIER}"),
                multipliers(2).map(|multiplier| RuleFamily::FourTaps { multiplier }).collect(),
                MULTIPLIED_FOUR_TAP_LAG,
            ),
        ];
        let of_sum = |(name, families, max_lag): &(String, Vec<RuleFamily>, usize)| {
            vec![(name.clone(), scan(&differences, families.clone(), *max_lag, complete))]
        };
        // Most rules have two taps. The searches for the rare ones run side by side, with that for a product last.
        let (common, rare) = sums.split_at(2);
        common.iter().flat_map(of_sum).try_for_each(|(name, outcome)| self.record(&name, outcome))?;
        let searches = Vec::from_iter(rare.iter().map(Some).chain([None]));
        let outcomes = side_by_side(&searches, |sum| sum.map_or_else(|| products(sample), of_sum));
        outcomes.into_iter().flatten().try_for_each(|(name, outcome)| self.record(&name, outcome))
    }

    /// Keeps a one-tap rule, and beside it the simplest relation with smaller coefficients, such as RANDU's (6, -9).
    fn one_tap(&mut self, lcg: Confirmed, sample: &Sample, differences: &Differences) -> ControlFlow<()> {
        let is_smaller = |found: &Confirmed| match (&found.rule.form, &lcg.rule.form) {
            (Form::Linear { coefficients, .. }, Form::Linear { coefficients: multiplier, .. }) => {
                lcg::is_smaller(coefficients, multiplier, lcg.rule.range)
            }
            _ => false,
        };
        let complete = |terms: &[Term]| linear::complete(sample, terms).filter(is_smaller);
        let two_taps = (RuleFamily::TwoSmall { coefficient: TWO_SMALL.1 }, TWO_SMALL.0);
        let three_taps = (RuleFamily::ThreeSmall { coefficient: THREE_SMALL.1 }, THREE_SMALL.0);
        let short = [two_taps, three_taps]
            .into_iter()
            .find_map(|(family, max_lag)| scan(differences, [family], max_lag, complete).break_value());
        self.candidates.push(lcg);
        self.candidates.extend(short);
        ControlFlow::Break(())
    }

    fn found(&mut self, rule: Confirmed) -> ControlFlow<()> {
        self.candidates.push(rule);
        ControlFlow::Break(())
    }

    fn record(&mut self, family: &str, outcome: ControlFlow<Confirmed, Reach>) -> ControlFlow<()> {
        match outcome {
            ControlFlow::Break(rule) => self.found(rule),
            ControlFlow::Continue(reach) => {
                self.rule_out(family, reach);
                ControlFlow::Continue(())
            }
        }
    }

    fn rule_out(&mut self, family: &str, reach: Reach) {
        let truncated = match reach.truncated {
            _ if reach.whole_words < 2 => return,
            lag if lag == reach.whole_words => String::new(),
            0 => " (unless the output is truncated)".into(),
            lag => format!(" ({} if the output is truncated)", grouped(lag as u64)),
        };
        self.ruled_out.push(format!("{family}, lags up to {}{truncated}", grouped(reach.whole_words as u64)));
    }
}

/// The searches for a product of taps, each with its name.
fn products(sample: &Sample) -> Vec<(String, ControlFlow<Confirmed, Reach>)> {
    let factors = Factors::new(sample);
    let exponents = factors.exponents();
    let searches = [
        ("two", RuleFamily::TwoTaps { multiplier: 1 }, TWO_TAP_LAG),
        ("three or four", RuleFamily::FourTaps { multiplier: 1 }, FOUR_TAP_LAG),
    ];
    side_by_side(&searches[..if factors.are_halved() { 1 } else { 2 }], |&(taps, family, max_lag)| {
        let outcome = scan(&exponents, [family], max_lag, |terms| factors.complete(terms));
        (format!("a product of {taps} taps modulo 2^w, in whole words"), outcome)
    })
}

/// The first relation of `families` that `complete` confirms, or else how far all of them were searched.
fn scan(
    differences: &Differences,
    families: impl IntoIterator<Item = RuleFamily>,
    max_lag: usize,
    complete: impl Fn(&[Term]) -> Option<Confirmed> + Sync,
) -> ControlFlow<Confirmed, Reach> {
    let search = |&family: &RuleFamily| {
        let (relations, reach) = differences.search(family, max_lag);
        relations.iter().find_map(|terms| complete(terms)).map_or(ControlFlow::Continue(reach), ControlFlow::Break)
    };
    let families = Vec::from_iter(families);
    let mut least = Reach { whole_words: max_lag, truncated: max_lag };
    // The first family is the likeliest, so the others wait for it.
    for together in <[_; 2]>::from(families.split_at(families.len().min(1))) {
        for outcome in side_by_side(together, search) {
            least = least.min(outcome?);
        }
    }
    ControlFlow::Continue(least)
}
