//! Integers that take only every so many values, as the spins -1 and 1 do.

use super::conversion::Integers;
use super::occupancy::Occupancy;
use crate::input::span::Span;

/// The integers of a sample that lies evenly on a step. Words with dead low bits are left to the tests.
pub(in crate::input) fn on_a_step(sample: &[u64], bits: u32) -> Option<Integers> {
    let occupancy = Occupancy::of(sample, bits);
    let step = occupancy.step().filter(|&step| step > 1)?;
    let points = occupancy.in_steps(step);
    let is_word = step.is_power_of_two() && occupancy.size() + u128::from(step) > occupancy.word().range().size();
    // Wide numbers on a step are a generator's flaw, and no code.
    let is_code = points.size() <= 1 << 16;
    let span = Span::new(occupancy.min, occupancy.max).ok()?;
    (is_code && !is_word && points.looks_random()).then_some(Integers { span, bits, step })
}
