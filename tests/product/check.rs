//! `check` on little data, short streams in the gate, and verdicts that say what they cover.

use serde_json::Value;

use crate::Shell;

fn first_generator(shell: &Shell, code: i32, line: &str) -> Value {
    serde_json::from_str::<Value>(&shell.exits(code, &format!("{line} --format json")).0).unwrap()["generators"][0]
        .take()
}

#[test]
fn check_tests_whatever_there_is_from_a_thousand_numbers() {
    let shell = Shell::new();
    let mut covered = Vec::new();
    for count in [1000, 30_000, 1_200_000] {
        shell.run(&format!("prng-bench emit --gen chacha20 --count {count} >numbers"));
        let found = first_generator(&shell, 0, "prng-bench check numbers");
        assert!(found["notes"].to_string().contains("can show a simple rule"), "{found}");
        covered.push(found["coverage"]["tests"].as_u64().unwrap());
    }
    assert!(covered[0] > 5 && covered.is_sorted() && covered[0] < covered[2], "{covered:?}");
    let piped = shell.run("cat numbers | prng-bench check -");
    assert!(piped.lines().nth(2).unwrap().starts_with("== Check: pass ("), "{piped}");
    shell.refuses(3, "head -c 999 numbers | prng-bench check -", "ends after 999 numbers");
}

#[test]
fn a_short_stream_never_passes_the_gate_but_can_fail_it() {
    let shell = Shell::new();
    shell.run("prng-bench emit --gen r250 --count 20000 --format text >r250.txt");
    shell.run("prng-bench emit --gen pcg64 --count 20000 >sound");
    for command in ["gate --gen file:r250.txt", "check r250.txt"] {
        let found = first_generator(&shell, 1, &format!("prng-bench {command}"));
        assert!(found["cause"].as_str().unwrap().contains("x[i] = x[i-103] ^ x[i-250]"), "{found}");
    }
    let early = first_generator(&shell, 1, "prng-bench gate --gen file:r250.txt --fail-fast");
    assert!(early["cause"].as_str().unwrap().contains("x[i] = x[i-103] ^ x[i-250]"), "{early}");
    shell.refuses(3, "prng-bench gate --gen file:sound", "prng-bench check");
    shell.refuses(3, "cat sound | prng-bench gate --gen stdin32 --fail-fast", "ends after 20000 numbers");
}

#[test]
fn a_degenerate_stream_is_named_and_passes_nothing() {
    let shell = Shell::new();
    let metropolis = "prng-bench run --gen stdin32 --test blume-capel:numbers=2e7";
    let zeros = first_generator(&shell, 0, &format!("cat /dev/zero | {metropolis}"));
    assert!(zeros["verdict"] == "fail" && zeros["cause"] == "every number is 0", "{zeros}");
    // The largest word accepts no move, so every mean is exactly the 0 that theory gives.
    let ones = first_generator(&shell, 0, &format!("tr '\\0' '\\377' </dev/zero | {metropolis}"));
    assert!(ones["verdict"] == "fail" && ones["tests"][0]["verdict"] == "incomplete", "{ones}");
    let cycle = shell.exits(1, "prng-bench gate --gen lcg:a=106:c=1283:m=6075 --fail-fast").0;
    assert!(
        cycle.contains("the same 6,075 numbers come again and again") && cycle.contains("degenerate stream"),
        "{cycle}"
    );
}

#[test]
fn a_test_that_measured_nothing_leaves_the_verdict_incomplete() {
    let line = "prng-bench gate --gen pcg64 --test n-block:numbers=1e6 --test random-walk:lengths=100001:numbers=6e5";
    Shell::new().refuses(3, line, "random-walk had too few samples to measure anything");
}

#[test]
fn every_test_applies_to_an_odd_range_and_sees_its_missing_values() {
    use prng_bench::{Generator, Range, Run, Verdict};
    use rand_core::{Rng, SeedableRng};
    let multiples_of = |step: u64| {
        Generator::from_fn("below 1001", Range::below(1001).unwrap(), move |seed| {
            let mut pcg = rand_pcg::Pcg64::seed_from_u64(seed);
            move || pcg.next_u64() % 1001 / step * step
        })
    };
    let gate = |step| Run::gate(multiples_of(step)).unwrap().scale(0.13).fail_fast(true).run().unwrap();
    assert_eq!(gate(10).generators[0].verdict, Verdict::Fail);
    let sound = serde_json::to_value(gate(1)).unwrap()["generators"][0].take();
    assert!(sound["verdict"] == "pass" && !sound["notes"].to_string().contains("too coarse"), "{}", sound["notes"]);
}

#[test]
fn a_mistyped_first_command_is_given_one_that_works() {
    let shell = Shell::new();
    shell.run("prng-bench emit --gen pcg64 --count 5000 >data.bin");
    for (typed, meant) in [
        ("gate data.bin", "prng-bench check data.bin"),
        ("data.bin", "prng-bench check data.bin"),
        ("entropy glibc --macrostates 4", "prng-bench entropy --gen glibc --macrostates 4"),
        ("identify <data.bin", "prng-bench identify --gen -"),
    ] {
        shell.refuses(2, &format!("prng-bench {typed}"), &format!("  {meant}\n"));
        shell.run(&format!("{meant} <data.bin"));
    }
    shell.refuses(2, "prng-bench run", "prng-bench run --suite cluster --gen all");
}

#[test]
fn no_command_overwrites_a_file_that_it_reads() {
    let shell = Shell::new();
    shell.run("prng-bench emit --gen r250 --count 5000 --format text >n.txt; ln n.txt hard.txt; ln -s n.txt soft.txt");
    shell.write("suite.txt", "[[test]]\nname = \"n-block\"\n");
    let before = shell.read("n.txt");
    for line in [
        "identify --gen 'file:~/n.txt' --out ~/n.txt",
        "entropy --gen file:hard.txt --out n.txt",
        "check n.txt --out soft.txt",
        "check - --out n.txt <n.txt",
        "gate --gen 'exec:cat n.txt' --out ./n.txt",
        "run --gen file:n.txt --journal hard.txt",
        "run --gen r250 --journal new.txt --out ./new.txt",
        "run --gen r250 --suite suite.txt --out suite.txt",
        "calibrate --suite suite.txt --out suite.txt",
        "slurm --shards 2 -- run --gen file:n.txt --out hard.txt",
        "emit --gen file:n.txt >>n.txt",
    ] {
        shell.refuses(2, &format!("HOME=$PWD; export HOME; prng-bench {line}"), "which this command reads");
    }
    assert!(shell.read("n.txt") == before && shell.read("suite.txt").starts_with("[[test]]"));
}
