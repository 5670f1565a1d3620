//! Gates a `rand_core` generator and a closure. Copy either test into your crate.
//!
//!     cargo test --release --example gate

use prng_bench::{Generator, Result, Run};

fn main() -> Result<()> {
    print!("{}", Run::gate(Generator::from_rng::<rand_pcg::Pcg64>("pcg64"))?.run()?);
    Ok(())
}

#[test]
fn my_rng_passes_the_gate() -> Result<()> {
    let generator = Generator::from_rng::<rand_pcg::Pcg64>("pcg64");
    Run::gate(generator)?.run()?.assert_passed();
    Ok(())
}

#[test]
#[should_panic = "my-lcg"]
fn my_closure_does_not() {
    let generator = Generator::from_fn("my-lcg", prng_bench::Range::U32, |mut state| {
        move || {
            state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
            state >> 32
        }
    });
    Run::gate(generator).unwrap().run().unwrap().assert_passed();
}
