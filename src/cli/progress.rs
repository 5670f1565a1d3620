//! The progress bar, which shows on a terminal only.

use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use super::output::remark;
use super::spelling::Flags;
use crate::audit::Step;
use crate::report::{GeneratorReport, p_text, printable, standing};
use crate::run::Event;

pub(super) struct Progress(ProgressBar);

impl Progress {
    pub(super) fn new() -> Self {
        Self::saying("reading the sources")
    }

    pub(super) fn saying(message: &'static str) -> Self {
        let bar = ProgressBar::new_spinner().with_message(message).with_finish(ProgressFinish::AndClear);
        bar.enable_steady_tick(Duration::from_millis(200));
        Self(bar)
    }

    pub(super) fn say(&self, line: &str) {
        self.0.suspend(|| remark(line));
    }

    pub(super) fn count_runs(&self, Step { done, of }: Step) {
        if self.0.length().is_none() {
            self.observe(Event::Planned(of as u64));
        }
        self.0.set_position(done as u64);
        self.0.set_message(format!("{done} of at most {of} runs"));
    }

    pub(super) fn observe(&self, event: Event) {
        match event {
            Event::Planned(work) => {
                let style =
                    ProgressStyle::with_template("{elapsed_precise} {bar:24} {percent:>3}%  {eta} left  {wide_msg}");
                self.0.set_style(style.expect("the template is valid"));
                self.0.set_length(work);
                self.0.set_position(0);
                self.0.reset_eta();
            }
            Event::Finished(work) => self.0.inc(work),
            Event::Testing { generator, test } if !self.0.is_hidden() => {
                self.0.set_message(printable(&format!("{generator}: {}", test.label())));
            }
            Event::Testing { .. } => {}
            Event::Doubled(judgement) => {
                let generator = GeneratorReport::new(judgement, None, &Flags);
                let worst = generator.worst().zip(generator.log10_p_adjusted);
                let worst = worst
                    .map(|((test, statistic), p)| format!(" (p = {} in {} {})", p_text(p), test.label, statistic.name));
                self.say(&format!("{}: {}{}", generator.name, standing(&generator), worst.unwrap_or_default()));
            }
        }
    }
}
