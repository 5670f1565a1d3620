//! Does the work of one checkpoint on all threads.
//!
//! Tests get their numbers in two ways: from streams of their `own`, or from one `shared` stream that all of them read.
//! Either way a thread takes a task from the `crew`'s queues, and returns its tallies to the thread that owns the ledger.

mod assignment;
mod crew;
mod foreman;
mod one_stream;
mod own;
mod part;
mod scans;
mod segment;
mod shared;

pub(super) use assignment::{Assignment, Context};
pub(super) use one_stream::OneStream;
pub(super) use shared::SharedStream;

use assignment::Done;
use crew::{Crew, Queue};
use foreman::Foreman;

use super::ledger::Ledger;
use crate::chain;

/// Reads the one stream of each assignment, and meanwhile does the other work of generators in this process.
///
/// The streams are read one after another, since their scans hold much memory.
pub(super) fn read_streams(
    context: &Context,
    ledger: &mut Ledger,
    assignments: &[Assignment],
    streams: Vec<&mut SharedStream>,
) {
    let in_process = assignments.iter().filter(|assignment| !assignment.kind.outside);
    chain::with_own_chain(|| {
        Crew::assemble(own::tasks(in_process), |crew| {
            let mut foreman = Foreman::new(crew, context, ledger, assignments);
            for assignment in assignments {
                if let Some(head) = &assignment.to_study {
                    foreman.crew.add(Queue::Long, move || {
                        Done::of(assignment, || vec![context.study(assignment.generator, head)])
                    });
                }
            }
            assignments.iter().zip(streams).for_each(|(assignment, stream)| stream.advance(assignment, &mut foreman));
            ((), foreman.finish())
        })
    });
}

/// Does the other work of outside sources. It waits for their streams, so that one that is too short ends it for certain.
pub(super) fn start_programs(context: &Context, ledger: &mut Ledger, assignments: &[Assignment]) {
    let is_readable = |assignment: &&Assignment| ledger.evidence[assignment.generator].problem.is_none();
    let outside = Vec::from_iter(assignments.iter().filter(|assignment| assignment.kind.outside).filter(is_readable));
    chain::with_own_chain(|| {
        Crew::assemble(own::tasks(outside.into_iter()), |crew| {
            ((), Foreman::new(crew, context, ledger, assignments).finish())
        })
    });
}
