//! The report of an audit.

mod labels;
mod page;
mod results;
mod sentences;

pub(crate) use results::AuditReport;
