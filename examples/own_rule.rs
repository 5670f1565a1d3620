//! Takes H of a declared rule and of a closure, and runs a generator of your own beside a built-in one.
//!
//!     cargo run --release --example own_rule

use prng_bench::{Entropy, Generator, Partition, Range, Result, Rule, Run, Suite};
use rand_core::{Rng, SeedableRng};

/// Takes x[i-5] and x[i-17].
fn rotate_and_add(taps: &[u64]) -> u64 {
    (taps[0] as u32).rotate_left(11).wrapping_add(taps[1] as u32).into()
}

fn main() -> Result<()> {
    let sum = Rule::linear(&[(5, 1), (17, 1)], 0, Range::U32)?;
    let rotated = Rule::from_fn(&[5, 17], Range::U32, rotate_and_add)?;
    for rule in [&sum, &rotated] {
        let entropy = Entropy::of_rule(rule, &Partition::equal(16)?)?;
        println!("{rule} keeps {:.3} of {} bits", entropy.h, entropy.h_max);
    }

    let mine = Generator::from_fn("rotate-and-add", Range::U32, |seed| {
        let mut seeder = rand_pcg::Pcg32::seed_from_u64(seed);
        let (mut ring, mut oldest): ([u64; 17], _) = (std::array::from_fn(|_| seeder.next_u32().into()), 0);
        move || {
            let output = rotate_and_add(&[ring[(oldest + 12) % 17], ring[oldest]]);
            (ring[oldest], oldest) = (output, (oldest + 1) % 17);
            output
        }
    });
    let generators = [mine.with_rule(rotated), Generator::parse("lfg:add:5:17")?];
    print!("\n{}", Run::new(Suite::load("quick")?, generators).run()?);
    Ok(())
}
