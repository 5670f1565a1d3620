//! Lagged Fibonacci generators: x\[i\] = alpha (x\[i - q1\] op x\[i - q2\] op ...) mod 2^bits.

mod expansion;
mod recurrence;
mod seeding;

use super::definition::Generator;
use super::engine::{CHUNK, Ring, Word, leaping, stepping, tap};
use super::seeded::Seeded;
use super::spec;
use crate::error::{Error, Fault, Result};
use crate::rule::{Form, Rule};
use crate::stream::{Kernels, Range, Source};
use expansion::Expansion;
pub(super) use recurrence::{Lagged, Operation};

const MAX_LAG: usize = 1 << 20;
const MAX_LAGS: usize = 64;
const USAGE: &str = "lfg:OP:LAG:LAG[:LAG...][:alpha=A][:bits=W]";

const OPERATIONS: [(&str, Operation); 4] =
    [("xor", Operation::Xor), ("add", Operation::Add), ("sub", Operation::Sub), ("mul", Operation::Mul)];

/// The generator of a spec, given the fields after `lfg:`.
pub(super) fn parse(fields: &str) -> Result<Generator> {
    Lagged::parse(fields)?.generator(1, Lagged::random_state)
}

impl Lagged {
    /// A rule on 32-bit words without a multiplier.
    pub(super) fn new(operation: Operation, lags: &[usize]) -> Self {
        Self { operation, lags: lags.to_vec(), alpha: 1, bits: 32 }
    }

    fn parse(fields: &str) -> Result<Self> {
        let mut fields = fields.split(':');
        let name = fields.next().unwrap_or_default();
        let Some(&(_, operation)) = OPERATIONS.iter().find(|(known, _)| *known == name) else {
            return Err(Fault::unknown("operation", name, OPERATIONS.map(|(known, _)| known)));
        };
        let (options, lags): (Vec<&str>, Vec<&str>) = fields.partition(|field| field.contains('='));
        let [alpha, bits] = spec::values(options, ["alpha", "bits"])?;
        let lags = lags.into_iter().map(parse_lag).collect::<Result<Vec<usize>>>()?;
        if !(2..=MAX_LAGS).contains(&lags.len()) {
            return Err(Fault::invalid(format!("expected 2 to {MAX_LAGS} lags, found {}; write {USAGE}", lags.len())));
        }
        let range = Range::bits(bits.unwrap_or(32).try_into().unwrap_or(u32::MAX))?;
        let alpha = alpha.unwrap_or(1);
        let refuse = |reason: String| Err(Fault::invalid(format!("alpha={alpha} {reason}")));
        if operation == Operation::Xor && alpha != 1 {
            return refuse("has no meaning for xor; leave it out, or use add, sub or mul".into());
        }
        if alpha.is_multiple_of(2) {
            return refuse(format!("is even, so modulo {range} the state decays to 0; give an odd multiplier"));
        }
        if alpha >= range.size() {
            return refuse(format!("is not below the modulus {range}; give a smaller multiplier or more bits"));
        }
        Ok(Self { operation, lags, alpha: alpha as u64, bits: range.width() })
    }

    /// The generator whose state, oldest number first, `seeding` makes from a seed.
    pub(super) fn generator(self, default_seed: u64, seeding: fn(&Self, u64) -> Vec<u64>) -> Result<Generator> {
        let range = Range::power_of_two(self.bits);
        let rule = self.rule(range)?;
        let start = move |seed, kernels| self.source::<0>(seeding(&self, seed), kernels);
        Ok(Generator::seeded(Seeded::new(range, default_seed, start)).with_rule(rule))
    }

    pub(super) fn rule(&self, range: Range) -> Result<Rule, Error> {
        match self.operation {
            Operation::Xor => Rule::xor(&self.lags, range),
            Operation::Mul => Rule::new(self.lags.clone(), range, Form::Product { multiplier: self.alpha }),
            Operation::Add | Operation::Sub => Rule::linear(&self.terms().collect::<Vec<_>>(), 0, range),
        }
    }

    pub(super) fn long_lag(&self) -> usize {
        self.lags.iter().copied().max().unwrap_or(0)
    }

    /// The plain twin. It computes modulo 2^64, which leaves the low `bits` bits right.
    pub(super) fn stepper(&self, state: Vec<u64>) -> impl FnMut() -> u64 + use<> {
        let Self { operation, lags, alpha, .. } = self.clone();
        let mut ring = Ring::new(state);
        move || {
            let combined = lags[1..].iter().fold(ring.back(lags[0]), |x, &lag| match operation {
                Operation::Xor => x ^ ring.back(lag),
                Operation::Add => x.wrapping_add(ring.back(lag)),
                Operation::Sub => x.wrapping_sub(ring.back(lag)),
                Operation::Mul => x.wrapping_mul(ring.back(lag)),
            });
            ring.push(combined.wrapping_mul(alpha))
        }
    }

    /// The numbers that follow `state`, each without its `DROPPED` lowest bits.
    pub(super) fn source<const DROPPED: u32>(&self, state: Vec<u64>, kernels: Kernels) -> Box<dyn Source> {
        let outlet = Outlet::<DROPPED> { range: Range::power_of_two(self.bits - DROPPED), kernels };
        let mut step = self.stepper(state);
        match Expansion::of(self) {
            Some(expansion) if self.bits <= 32 => outlet.leap::<u32>(self.operation, expansion, step),
            Some(expansion) if DROPPED == 0 => outlet.leap::<u64>(self.operation, expansion, step),
            _ => stepping(outlet.range, move || (step() >> DROPPED) & outlet.mask()),
        }
    }
}

fn parse_lag(field: &str) -> Result<usize> {
    field
        .parse()
        .ok()
        .filter(|&lag| lag <= MAX_LAG)
        .ok_or_else(|| Fault::invalid(format!("found `{field}`, expected a lag from 1 to {MAX_LAG}; write {USAGE}")))
}

/// How states leave as numbers. The shift is a constant, since a variable one costs as much as the rule itself.
#[derive(Clone, Copy)]
struct Outlet<const DROPPED: u32> {
    range: Range,
    kernels: Kernels,
}

impl<const DROPPED: u32> Outlet<DROPPED> {
    fn mask(self) -> u64 {
        (self.range.size() - 1) as u64
    }

    fn leap<W: Word>(
        self,
        operation: Operation,
        expansion: Expansion,
        step: impl FnMut() -> u64 + 'static,
    ) -> Box<dyn Source> {
        let unweighted = expansion.taps.iter().all(|&(_, weight)| weight == 1);
        match operation {
            Operation::Xor => self.fold::<W>(expansion, step, |sum, x, _| sum ^ x),
            Operation::Mul => self.fold::<W>(expansion, step, |product, x, _| product.wrapping_mul(x)),
            _ if unweighted => self.fold::<W>(expansion, step, |sum, x, _| sum.wrapping_add(x)),
            _ => self.fold::<W>(expansion, step, |sum, x, weight| sum.wrapping_add(x.wrapping_mul(weight))),
        }
    }

    /// The tuned twin: `combine(so_far, tap, weight)` over the taps, for a chunk of states at once.
    fn fold<W: Word>(
        self,
        Expansion { taps, initial }: Expansion,
        step: impl FnMut() -> u64 + 'static,
        combine: impl Fn(u64, u64, u64) -> u64 + 'static,
    ) -> Box<dyn Source> {
        let mask = W::truncate(self.mask());
        leaping(
            self.range,
            self.kernels,
            step,
            taps[0].0,
            #[inline(always)]
            move |past: &[W]| {
                let mut chunk = [W::truncate(initial); CHUNK];
                for &(lag, weight) in &taps {
                    let tapped = tap(past, lag);
                    for lane in 0..CHUNK {
                        chunk[lane] = W::truncate(combine(chunk[lane].into(), tapped[lane].into(), weight));
                    }
                }
                chunk
            },
            #[inline(always)]
            move |state| (state >> DROPPED) & mask,
        )
    }
}
