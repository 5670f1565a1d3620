//! Writes `reports/README.md` and `reports/seeding.md`. `reports/measure.sh` installs the software and runs this.
//!
//!     safety_page PRNG_BENCH RESULTS [SOFTWARE...]
//!
//! It runs from the root of the checkout. Results are kept in the folder RESULTS, and those that are there are not made
//! again. Names of files in `reports/software`, such as `gsl`, measure only those and write no page.

mod bench;
mod catalogue;
mod cells;
mod producer;
mod results;
mod seeding_page;
mod software_page;

use std::path::Path;
use std::{env, fs, process};

use bench::Bench;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

fn run(arguments: &[String]) -> Result<()> {
    let [program, results, only @ ..] = arguments else {
        return Err("usage: safety_page PRNG_BENCH RESULTS [SOFTWARE...]".into());
    };
    let bench = Bench::new(Path::new(program), Path::new(results))?;
    let mut catalogue = catalogue::read_software(Path::new("reports/software"))?;
    catalogue.retain(|software| only.is_empty() || only.contains(&software.name));
    let measured: Vec<_> =
        catalogue.iter().map(|software| producer::measure(&bench, software)).collect::<Result<_>>()?;
    if only.is_empty() {
        let not_run = catalogue::read_not_run(Path::new("reports/not-run.toml"))?;
        fs::write("reports/README.md", software_page::write(&bench, &measured, &not_run)?)?;
        fs::write("reports/seeding.md", seeding_page::write(&bench, &measured)?)?;
    }
    Ok(())
}

fn main() {
    if let Err(error) = run(&env::args().skip(1).collect::<Vec<_>>()) {
        eprintln!("error: {error}");
        process::exit(2);
    }
}
