//! The experiments of Mertens and Bauke (Phys. Rev. E 69, 055702, 2004), redone with this crate's kernels.

mod claim;
mod cluster_end;
mod cubic;
mod further;
mod lab;
mod multiplier;
mod operators;
mod summary;

pub(crate) use lab::Lab;

use crate::error::Result;
use crate::report::{Block, Document};

/// One section of the page.
pub(crate) struct Part {
    pub(crate) title: &'static str,
    pub(crate) run: fn(&Lab) -> Result<Vec<Block>>,
}

pub(crate) const PARTS: [Part; 6] = [
    Part { title: "Wolff's algorithm selects biased numbers", run: cluster_end::run },
    Part { title: "A rule passes the bias on", run: operators::run },
    Part { title: "A multiplier restores the entropy", run: multiplier::run },
    Part { title: "The errors fade as the entropy rises", run: cubic::run },
    Part { title: "Longer lags, more taps and discarding", run: further::run },
    Part { title: "The deficit predicts the failure", run: summary::run },
];

/// The opening of the page, for one part or for all.
pub(crate) fn page(lab: &Lab, figure: Option<u8>) -> Document {
    let figure = figure.map(|figure| format!(" --figure {figure}")).unwrap_or_default();
    let scale = if lab.scale == 1.0 { String::new() } else { format!(" --scale {}", lab.scale) };
    let opening = format!(
        "Each section redoes an experiment of Mertens and Bauke (Phys. Rev. E 69, 055702, 2004), and sets its claims \
         beside our measurements. A claim holds or is contradicted from {} sigma on, and is otherwise unresolved. \
         1.234(56) is 1.234 with a standard error of 0.056. The sound generator is {}. Each plot's data is in the CSV \
         file of the same name. This page was made by:",
        claim::DECISIVE,
        lab::SOUND
    );
    let command = format!("prng-bench paper{figure}{scale} --seed {}", lab.seed);
    Document {
        title: "Why generators corrupt cluster simulations".into(),
        blocks: vec![Block::Text(opening), Block::Command(command)],
    }
}
