//! `--threads`, for the commands that make no run.

use crate::error::{Fault, Result};

#[derive(clap::Args)]
pub(super) struct Threads {
    /// The number of threads. Results do not depend on it [default: all cores]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(..=1024))]
    pub(super) threads: Option<u16>,
}

impl Threads {
    pub(super) fn apply(&self) -> Result<()> {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(self.threads.unwrap_or(0).into()).build_global();
        pool.map_err(|error| Fault::invalid(format!("cannot start the threads: {error}; lower --threads")))
    }
}
