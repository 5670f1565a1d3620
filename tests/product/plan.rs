//! A run's settings make one plan, whatever their order and however many threads do the work.

use prng_bench::{Generator, Run, Suite};

use crate::{Shell, outside_meta};

#[test]
fn the_order_of_the_builders_calls_does_not_matter() {
    let start = || Run::new(Suite::load("walks").unwrap(), [Generator::parse("pcg64").unwrap()]);
    let doubling = |run: Run| run.until_fail(Some(1 << 22), None).unwrap();
    let one_test = |run: Run| run.only(&["directed-walk"]).unwrap();
    let first = doubling(one_test(start()).fail_fast(false)).run().unwrap();
    let second = one_test(doubling(start()).fail_fast(false)).run().unwrap();
    assert_eq!(first.generators, second.generators);
    assert_eq!(second.generators[0].tests[0].numbers, 1 << 22);
}

#[test]
fn a_gate_is_a_gate_whatever_its_suite_is_named() {
    let said = Shell::new().run("prng-bench gate --gen chacha8 --suite check --test bit-frequency");
    assert!(said.contains("Gate: pass") && !said.contains("Check"), "{said}");
}

#[test]
fn scans_in_parts_give_the_same_results_on_any_number_of_threads() {
    let shell = Shell::new();
    // The first generator jumps ahead to each stretch of its stream, and the second cannot.
    let line = "prng-bench run --suite structure --gen pcg64,mt19937 --scale 0.04 --format json --threads";
    let [one, many] = [1, 7].map(|threads| shell.run(&format!("{line} {threads}")));
    assert_eq!(outside_meta(&one), outside_meta(&many));
    let meta = serde_json::from_str::<serde_json::Value>(&one).unwrap()["meta"].take();
    let [chain, whole] = ["serial_seconds", "seconds"].map(|field| meta[field].as_f64().unwrap());
    assert!(0.0 < chain && chain < whole, "{meta}");
}
