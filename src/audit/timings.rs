//! Finds the results that the random numbers do not decide, such as timings and dates.

use std::collections::BTreeSet;

use super::results::{Key, Lines, Place, Results, Row};

/// Sums that threads add up in another order differ by less than this share.
const ROUNDING: f64 = 1e-9;
/// A coarse clock can read the same twice. These words never label a simulation's result, as "time" alone may.
const WORDS_OF_CLOCKS: [&str; 8] = ["took", "elapsed", "wall", "walltime", "wallclock", "cpu", "cputime", "runtime"];

#[derive(Default)]
pub(super) struct Timings {
    /// One differing row disqualifies its whole column.
    columns: BTreeSet<(Lines, usize)>,
    /// Lines that came more often in one run than in its twin.
    lines: BTreeSet<Lines>,
}

impl Timings {
    /// Learns from two runs on the same random numbers.
    pub(super) fn learn(&mut self, twins: [&Results; 2]) {
        let [first, second] = twins.map(Results::by_place);
        for (one, other) in [(&first, &second), (&second, &first)] {
            for (place @ &(lines, row, column), value) in one {
                match other.get(place) {
                    Some(twin) if (value - twin).abs() <= ROUNDING * value.abs() => {}
                    _ if *row == Row::Count => drop(self.lines.insert(lines.clone())),
                    Some(_) => drop(self.columns.insert((lines.clone(), column))),
                    None => {}
                }
            }
        }
    }

    pub(super) fn hold(&self, place: Place) -> bool {
        let (lines, row, column) = place;
        let is_of_column = || self.columns.contains(&(lines.clone(), column)) || has_word_of_clock(place);
        self.lines.contains(lines) || (*row != Row::Count && is_of_column())
    }
}

fn has_word_of_clock(place: Place) -> bool {
    let key = Key::at(place);
    let before = key.texts().get(key.column).copied().unwrap_or_default().to_lowercase();
    before.split(|c: char| !c.is_alphabetic()).any(|word| WORDS_OF_CLOCKS.contains(&word))
}
