//! The journal: a file to which each finished unit is appended, so that a run can be resumed, extended or shared out.

pub(super) mod file;
pub(super) mod merge;
mod problem;
pub(crate) mod record;
pub(super) mod resume;
