//! Linear congruential generators: x\[i\] = a x\[i - 1\] + c mod m.

use super::definition::Generator;
use super::engine::{CHUNK, Word, gcd, lanewise, leaping, tap};
use super::seeded::Seeded;
use super::spec;
use crate::error::{Fault, Result};
use crate::rule::Rule;
use crate::stream::{Kernels, Range, Source};

/// How many steps the tuned twin takes at once: enough lanes to hide a multiplication's latency.
const LEAP: usize = 4 * CHUNK;

#[derive(Clone, Copy, Debug)]
pub(super) struct Lcg {
    multiplier: u64,
    increment: u64,
    range: Range,
}

/// The generator of a spec, given the fields after `lcg:`.
pub(super) fn parse(fields: &str) -> Result<Generator> {
    let [multiplier, increment, modulus] = spec::values(fields.split_terminator(':'), ["a", "c", "m"])?;
    let missing = |what| Fault::invalid(format!("the {what} is missing; write lcg:a=A[:c=C]:m=M"));
    let multiplier = multiplier.ok_or_else(|| missing("multiplier a"))?;
    let modulus = modulus.ok_or_else(|| missing("modulus m"))?;
    let lcg = Lcg::new(multiplier, increment.unwrap_or(0), modulus)?;
    let as_given = move |seed: u64, kernels| Ok(lcg.source((u128::from(seed) % modulus) as u64, kernels));
    Ok(lcg.generator(1, Lcg::long_lived_state)?.map_seeded(|seeded| seeded.with_start_as_given(as_given)))
}

/// C++'s `minstd_rand0`. The standard itself takes the state 0 as 1.
pub(super) fn minstd() -> Result<Generator> {
    Lcg::new(16807, 0, (1 << 31) - 1)?.generator(1, Lcg::long_lived_state)
}

impl Lcg {
    pub(super) fn new(multiplier: u128, increment: u128, modulus: u128) -> Result<Self> {
        let range = Range::below(modulus)?;
        for (key, value) in [("a", multiplier), ("c", increment)] {
            if value >= modulus {
                let rest = value % modulus;
                return Err(Fault::invalid(format!("{key}={value} is not below m={range}; give {key}={rest}")));
            }
        }
        let shared = gcd(multiplier, modulus);
        if shared != 1 {
            let flaw = match modulus.is_power_of_two() {
                true => format!("is even, so modulo {range}"),
                false => format!("shares the factor {shared} with m={range}, so"),
            };
            return Err(Fault::invalid(format!("a={multiplier} {flaw} states merge; give a multiplier coprime to m")));
        }
        if (multiplier, increment) == (1, 0) {
            return Err(Fault::invalid("a=1 with c=0 repeats the seed for ever; give another multiplier"));
        }
        Ok(Self { multiplier: multiplier as u64, increment: increment as u64, range })
    }

    /// The generator whose state x\[0\] `seeding` makes from a seed. Its first number is x\[1\].
    pub(super) fn generator(self, default_seed: u64, seeding: fn(Self, u64) -> u64) -> Result<Generator> {
        let rule = Rule::linear(&[(1, self.multiplier.into())], self.increment, self.range)?;
        let start = move |seed, kernels| self.source(seeding(self, seed), kernels);
        Ok(Generator::seeded(Seeded::new(self.range, default_seed, start)).with_rule(rule))
    }

    /// The first state from `seed` mod m on that has the longest period.
    ///
    /// x\[n\] - x\[0\] is a multiple of (a - 1) x\[0\] + c, so any needless factor that this shares with m confines
    /// the stream. That rules out fixed points, and even seeds of a multiplicative generator modulo 2^w.
    fn long_lived_state(self, seed: u64) -> u64 {
        let (modulus, slope, increment) = (self.range.size(), u128::from(self.multiplier - 1), self.increment.into());
        let unavoidable = gcd(gcd(slope, increment), modulus);
        let mut state = u128::from(seed) % modulus;
        while gcd(slope * state + increment, modulus) != unavoidable {
            state = (state + 1) % modulus;
        }
        state as u64
    }

    fn next(self, state: u64) -> u64 {
        let (sum, modulus) = (u128::from(self.multiplier) * u128::from(state), self.range.size());
        let sum = sum + u128::from(self.increment);
        (if modulus.is_power_of_two() { sum & (modulus - 1) } else { sum % modulus }) as u64
    }

    /// The generator that takes `steps` of this one's steps at once.
    fn power(self, steps: usize) -> Self {
        let advance = |lcg: Self, state| (0..steps).fold(state, |state, _| lcg.next(state));
        Self { multiplier: advance(Self { increment: 0, ..self }, 1), increment: advance(self, 0), ..self }
    }

    pub(super) fn source(self, state: u64, kernels: Kernels) -> Box<dyn Source> {
        let (Self { multiplier: a, increment: c, .. }, m) = (self.power(LEAP), self.range.size());
        let mask = (m - 1) as u64;
        // Shoup's multiplication: with a' = floor(2^w a / m), floor(a' x / 2^w) is floor(a x / m) or one less.
        let scaled = |width: u32| (u128::from(a) << width) / m;
        match (m.is_power_of_two(), self.range.width()) {
            (true, ..=32) => {
                let (a, c, mask) = (a as u32, c as u32, mask as u32);
                self.lanes(state, kernels, move |x: u32| a.wrapping_mul(x).wrapping_add(c) & mask)
            }
            (true, _) => self.lanes(state, kernels, move |x: u64| a.wrapping_mul(x).wrapping_add(c) & mask),
            (false, ..=31) => {
                let (a, c, m, scaled) = (a as u32, c as u32, m as u32, scaled(32) as u32);
                let reduce = move |x: u32| x.min(x.wrapping_sub(m));
                self.lanes(state, kernels, move |x: u32| {
                    let quotient = ((u64::from(scaled) * u64::from(x)) >> 32) as u32;
                    reduce(reduce(a.wrapping_mul(x).wrapping_sub(quotient.wrapping_mul(m))) + c)
                })
            }
            (false, _) => {
                let (m, scaled) = (m as u64, scaled(64) as u64);
                let wide = |x: u64, y: u64| u128::from(x) * u128::from(y);
                let reduce = move |x: u128| x.min(x.wrapping_sub(m.into()));
                self.lanes(state, kernels, move |x: u64| {
                    let quotient = (wide(scaled, x) >> 64) as u64;
                    reduce(reduce(wide(a, x) - wide(quotient, m)) + u128::from(c)) as u64
                })
            }
        }
    }

    /// Both twins, where `leap` takes a state [`LEAP`] steps on.
    fn lanes<W: Word>(self, mut state: u64, kernels: Kernels, leap: impl Fn(W) -> W + 'static) -> Box<dyn Source> {
        let step = move || {
            state = self.next(state);
            state
        };
        leaping(
            self.range,
            kernels,
            step,
            LEAP,
            #[inline(always)]
            move |past: &[W]| lanewise(|lane| leap(tap(past, LEAP)[lane])),
            |state| state,
        )
    }
}
