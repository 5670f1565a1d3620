//! Journals, shards, signals and runs until failure.

use std::process::{Child, Stdio};
use std::time::Duration;

use rand_core::{Rng, SeedableRng};

use crate::{Shell, command, outside_meta};

const RUN: &str =
    "prng-bench run --gen r250,glibc --test wolff:side=4:numbers=1e7 --test directed-walk:numbers=1e7 --format json";

fn start(shell: &Shell, line: &str) -> Child {
    command(shell.0.path(), &format!("exec {line}")).stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap()
}

fn units(shell: &Shell, journal: &str) -> usize {
    std::fs::read_to_string(shell.path(journal)).unwrap_or_default().matches("{\"unit\":{\"unit\"").count()
}

fn await_units(shell: &Shell, journal: &str, wanted: usize, child: &mut Child) {
    while units(shell, journal) < wanted {
        assert_eq!(child.try_wait().unwrap(), None, "the run ended early");
        std::thread::sleep(Duration::from_millis(2));
    }
}

#[test]
fn a_run_killed_at_twenty_random_moments_resumes_to_the_same_json() {
    let (shell, mut dice) = (Shell::new(), rand_pcg::Pcg64::seed_from_u64(1));
    let line = format!("{RUN} --scale 20 --threads 1");
    for kill in 0..20 {
        let before = units(&shell, "j");
        let mut child = start(&shell, &format!("{line} --journal j"));
        // Every other kill waits for new work, and the rest fall into the start.
        await_units(&shell, "j", before + kill % 2, &mut child);
        std::thread::sleep(Duration::from_micros(dice.next_u64() % 30_000));
        child.kill().unwrap();
        assert_eq!(child.wait().unwrap().code(), None, "the run ended before its kill");
    }
    assert_eq!(outside_meta(&shell.run(&format!("{line} --journal j"))), outside_meta(&shell.run(&line)));
}

#[test]
fn a_larger_scale_extends_a_journal_and_a_torn_record_is_dropped() {
    let shell = Shell::new();
    shell.run(&format!("{RUN} --journal j"));
    let whole = shell.read("j");
    shell.write("j", &whole[..whole.len() - 40]);
    let extended = shell.run(&format!("{RUN} --journal j --scale 2"));
    assert_eq!(outside_meta(&extended), outside_meta(&shell.run(&format!("{RUN} --journal fresh --scale 2"))));
    assert_eq!(units(&shell, "j"), units(&shell, "fresh"));
}

#[test]
fn a_foreign_journal_and_a_pipe_are_refused_and_nothing_is_overwritten() {
    let shell = Shell::new();
    shell.run(&format!("{RUN} --journal j; echo my thesis >notes"));
    let before = shell.read("j");
    shell.refuses(2, &format!("{RUN} --journal j --seed 2"), "belongs to another plan: its seed is 1");
    shell.refuses(2, &format!("{RUN} --journal notes"), "is not a journal");
    shell.refuses(2, "prng-bench run --gen stdin32 --journal j", "a pipe cannot be resumed");
    assert!(shell.read("j") == before && shell.read("notes") == "my thesis\n");
}

#[test]
fn a_journal_in_use_is_refused_and_a_signal_leaves_an_incomplete_report() {
    for signal in ["INT", "TERM"] {
        let (shell, line) = (Shell::new(), format!("{RUN} --scale 10000 --journal j --threads 1"));
        let mut child = start(&shell, &format!("{line} --out so-far.json"));
        await_units(&shell, "j", 1, &mut child);
        let refusal = command(shell.0.path(), &line).output().unwrap();
        shell.run(&format!("kill -s {signal} {}", child.id()));
        assert_eq!((child.wait().unwrap().code(), refusal.status.code()), (Some(3), Some(2)));
        assert!(String::from_utf8_lossy(&refusal.stderr).contains("in use"));
        let report = shell.json("prng-bench report so-far.json");
        assert!(
            report["generators"][0]["verdict"] == "incomplete"
                && report["generators"][0]["tests"][0]["numbers"].as_u64().unwrap() > 0
        );
    }
}

#[test]
fn three_shards_merge_to_the_plain_run_and_a_missing_one_is_named() {
    let shell = Shell::new();
    shell.run(&format!("{RUN} --shard 1/3 --journal shard-1.journal && {RUN} --shard 3/3 --journal shard-3.journal"));
    let complaint = shell.exits(3, "prng-bench merge shard-*.journal").1;
    assert!(complaint.contains("unfinished shards: 2/3;"), "{complaint}");
    shell.run(complaint.lines().last().unwrap());
    let counts = [1, 2, 3].map(|shard| units(&shell, &format!("shard-{shard}.journal")));
    assert!(counts.iter().all(|count| count.abs_diff(counts[0]) <= 4), "{counts:?}");
    let merged = shell.run("prng-bench merge shard-*.journal shard-1.journal --format json");
    assert_eq!(outside_meta(&merged), outside_meta(&shell.run(RUN)));
}

#[test]
fn slurms_scripts_keep_hostile_words_as_text() {
    let shell = Shell::new();
    shell.run("prng-bench emit --gen r250 --count 3e5 >\"it's \\$(touch hacked) \\`x\\`\"");
    let run = "run --gen \"file:it's \\$(touch hacked) \\`x\\`\" --test n-block:lengths=3:numbers=262144";
    shell.run(&format!("prng-bench slurm --shards 2 --dir 'a $b' -- {run}"));
    shell.run("cd 'a $b' && for task in 1 2; do SLURM_ARRAY_TASK_ID=$task sh shard.sbatch; done && sh merge.sbatch");
    assert_eq!(
        outside_meta(&shell.read("a $b/results.json")),
        outside_meta(&shell.run(&format!("prng-bench {run} --format json")))
    );
    assert!(!shell.path("hacked").exists());
}

#[test]
fn doubling_ranks_xor_rules_by_their_lag_while_their_entropy_is_the_same() {
    let shell = Shell::new();
    let line =
        "prng-bench run --gen r1279,r250,lfg:xor:13:33,chacha8 --test random-walk --until-fail --max-numbers 2^27";
    let (table, looks) = shell.exits(0, &format!("{line} --out found.json"));
    let found = shell.json("prng-bench report found.json")["generators"].take();
    let reached = [0, 1, 2].map(|place| found[place]["numbers_reached"].as_u64().unwrap());
    assert!(reached[0] > reached[1] && reached[1] > reached[2], "{reached:?}");
    assert!((0..3).all(|place| found[place]["entropy"]["h"] == 0.0));
    assert!(table.contains("fails after 2^") && table.contains("chacha8: passes up to 2^27 numbers"), "{table}");
    assert_eq!(looks.matches("r250: fails").count(), 1);
}

#[test]
fn doubling_stops_at_its_time_limit() {
    let report = Shell::new().json("prng-bench run --gen mt19937 --test n-block --until-fail --max-time 3s");
    assert!(
        report["generators"][0]["verdict"] == "pass"
            && report["generators"][0]["numbers_reached"].as_u64().unwrap() < 1 << 45
    );
}

#[test]
fn doubling_never_reports_a_length_beyond_the_period() {
    let line = "prng-bench run --gen lfg:mul:3:7:bits=19 --test n-block --until-fail --max-numbers 2^32";
    let found = Shell::new().json(line)["generators"][0].take();
    assert!(found["cause"].as_str().unwrap().contains("period of 8,323,072"), "{}", found["cause"]);
    assert!(found["numbers_reached"].as_u64().unwrap() <= 1 << 24);
}

#[test]
fn scans_and_tests_of_seeds_shard_and_merge_to_the_results_of_one_run() {
    let shell = Shell::new();
    let tests = "--test repeats:numbers=1e6 --test gaps:numbers=1e6 --test kth-output --test n-block:numbers=1e6";
    let run = format!("prng-bench run --gen pcg64,minstd {tests}");
    shell.run(&format!("{run} --shard 1/2 --journal a && {run} --shard 2/2 --journal b"));
    let [merged, whole] = ["prng-bench merge a b", &run].map(|line| shell.run(&format!("{line} --format json")));
    assert_eq!(outside_meta(&merged), outside_meta(&whole));
}
