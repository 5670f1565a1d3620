//! The units that start streams of their own.

use super::assignment::{Assignment, Done};
use super::crew::Task;
use crate::run::evidence::Measurement;
use crate::run::layout::Feed;

/// Every test gets a part of its replicas in each round, so that progress is even and a partial report is broad.
const ROUNDS: u64 = 32;

pub(super) fn tasks<'t>(
    assignments: impl Iterator<Item = &'t Assignment<'t>> + Clone + Send,
) -> impl Iterator<Item = Task<'t, Done>> + Send {
    (0..ROUNDS).flat_map(move |round| {
        assignments.clone().flat_map(move |assignment| {
            assignment.before.tests.iter().filter_map(move |test| of_test(assignment, test, round)).flatten()
        })
    })
}

fn of_test<'t>(
    assignment: &'t Assignment<'t>,
    test: &'t Measurement,
    round: u64,
) -> Option<impl Iterator<Item = Task<'t, Done>>> {
    let Feed::Own(feed) = &test.laid.feed else { return None };
    // Rounding up gives a test of a single long unit the first round.
    let edge = |round: u64| test.due.start + (test.due.end.saturating_sub(test.due.start) * round).div_ceil(ROUNDS);
    let replicas = (edge(round)..edge(round + 1)).take_while(|_| !assignment.must_stop());
    Some(replicas.filter(|&index| assignment.is_to_do(test, index)).map(move |index| -> Task<'t, Done> {
        Box::new(move || assignment.perform(test, index, |replica| replica.on_own_streams(feed)))
    }))
}
