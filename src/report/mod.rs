//! Results in, text out: tables, markdown, JSON, HTML and JUnit.

#[cfg(feature = "cli")]
mod audit;
mod causes;
mod document;
mod entropy;
mod escape;
mod evidence;
mod findings;
mod html;
mod json;
mod junit;
mod markdown;
mod next_step;
mod notes;
mod numbers;
mod outlook;
mod plot;
mod printable;
mod printing;
mod results;
mod saving;
mod sections;
mod summary;
mod terminal;
#[cfg(test)]
mod tests;
mod web_page;
mod wording;

#[cfg(feature = "cli")]
pub(crate) use audit::AuditReport;
pub(crate) use document::{Align, Block, Document, Table};
pub(crate) use entropy::EntropyAnswer;
pub(crate) use escape::printable;
#[cfg(test)]
pub(crate) use findings::sentence;
pub(crate) use json::read_json;
pub(crate) use numbers::{count_text, h_text, measured, p_text};
pub(crate) use outlook::forecast_facts;
pub(crate) use plot::{Axis, Mark, Plot, Point, Series};
pub(crate) use printable::{Format, Printable};
pub(crate) use results::SCHEMA;
pub use results::{GeneratorReport, Report, TestReport, Warning};
pub(crate) use saving::{check_writable, create_folder, save, write_atomically};
pub(crate) use sections::standing;
