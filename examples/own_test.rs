//! Adds a test of your own: any simulation whose mean is exactly known.
//!
//!     cargo run --release --example own_test

use prng_bench::{Generator, Observable, Result, Run, Suite};

/// How often a number lies between those 24 and 55 steps before it. For independent numbers that is 1 in 6.
fn between(words: &[u32]) -> f64 {
    let windows = words.windows(56);
    let count = windows.len() as f64;
    windows.filter(|window| window[0] < window[55] && window[55] < window[31]).count() as f64 / count
}

fn main() -> Result<()> {
    let suite = Suite::empty("mine").with_test(Observable::new("between", 1.0 / 6.0, between));
    let generators = [Generator::parse("lfg:add:24:55")?, Generator::parse("chacha8")?];
    print!("{}", Run::new(suite, generators).run()?);
    Ok(())
}
