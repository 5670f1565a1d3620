//! Every call to the operating system that the standard library does not make portable. Only Unix is served.

mod child;
mod files;
mod guard;
pub(crate) mod library;
mod program;
mod server;
mod signals;

pub(crate) use child::{Child, kill_children};
pub(crate) use files::{
    FileId, expand_home, open_without_waiting, readable, standard_input, standard_input_is_fed, waiting_input,
};
pub(crate) use guard::{exit, guard_process, in_library};
pub(crate) use library::SharedLibrary;
pub(crate) use program::{Program, shell_words};
pub(crate) use server::Server;
pub(crate) use signals::{is_ignored, signal_of};
