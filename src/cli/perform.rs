//! Performs a run, and delivers what it found.

use super::finish::Finish;
use super::output::OutputArgs;
use super::overwrite::Inputs;
use super::progress::Progress;
use super::signals;
use super::spelling::Flags;
use crate::error::Result;
use crate::report::{Format, Report};
use crate::run::{Conclusion, Run, Verdict};

pub(super) fn perform(run: &Run, output: &OutputArgs) -> Result<Finish> {
    let inputs = Inputs::of(&run.generators).and(&run.suite.file);
    run.journal.iter().try_for_each(|journal| inputs.protect_from("--journal", journal))?;
    output.check::<Report>(&inputs.and(&run.journal))?;
    let progress = Progress::new();
    let conclusion = run.clone().cancellation(&signals::CANCELLATION).conclude(&|event| progress.observe(event));
    drop(progress);
    deliver(&conclusion?, output)
}

/// Delivers whatever was computed, and then the problem or the gate's verdict.
pub(super) fn deliver(conclusion: &Conclusion, output: &OutputArgs) -> Result<Finish> {
    let mut report = Report::new(conclusion, &Flags);
    conclusion.invocation.iter().for_each(|invocation| invocation.sign(&mut report));
    let is_blank = report.generators.iter().all(|generator| {
        generator.verdict == Verdict::Incomplete && generator.tests.iter().all(|test| test.numbers == 0)
    });
    match conclusion.problem.clone() {
        Some(problem) if is_blank && !problem.is_incomplete => Err(problem),
        // An empty table would only bury the message.
        Some(problem) if is_blank && output.format == Format::Table => output.save(&report).and(Err(problem)),
        Some(problem) => output.deliver(&report).and(Err(problem)),
        None => output
            .deliver(&report)
            .map(|()| if report.is_gate() && !report.passed() { Finish::Failed } else { Finish::Done }),
    }
}
