//! Failing fast, and reports that fit a screen.

use crate::{Shell, outside_meta};

const SHORT: &str = "--test wolff:side=4:numbers=4e6 --test random-walk:numbers=2e7";

#[test]
fn failing_fast_stops_early_with_the_same_result_on_any_threads() {
    let shell = Shell::new();
    for generator in ["xorshift128", "glibc"] {
        let line =
            format!("prng-bench emit --gen {generator} --format text | prng-bench check - --fail-fast --format json");
        let [one, three] = [1, 3].map(|threads| shell.exits(1, &format!("{line} --threads {threads}")).0);
        assert_eq!(outside_meta(&one), outside_meta(&three));
        assert!(one.contains("stopped at the first failure, within 2^1"), "{generator}");
    }
}

#[test]
fn a_pass_that_could_have_failed_fast_has_the_tallies_of_the_whole_suite() {
    let shell = Shell::new();
    for source in ["--gen pcg64", "--gen 'exec:prng-bench emit --gen pcg64'"] {
        let line = format!("prng-bench gate {source} {SHORT}");
        let [plain, fast] =
            ["", "--fail-fast"].map(|flag| shell.json(&format!("{line} {flag}"))["generators"][0].take());
        assert!((0..2).all(|test| plain["tests"][test]["statistics"] == fast["tests"][test]["statistics"]));
        assert!(fast["verdict"] == "pass" && fast["coverage"] == plain["coverage"]);
    }
}

#[test]
fn a_passing_gate_takes_twelve_lines_and_begins_with_what_it_covered() {
    let shell = Shell::new();
    let brief = shell.run("prng-bench emit --gen chacha8 | prng-bench gate --gen stdin32 --scale 0.13 --out all.txt");
    let verdict = brief.lines().nth(2).unwrap();
    assert!(
        brief.lines().count() <= 12 && verdict.starts_with("== Gate: pass (") && verdict.ends_with(" numbers)"),
        "{brief}"
    );
    assert!(shell.read("all.txt").lines().count() > 50 && shell.read("all.txt").ends_with(&format!("{verdict}\n")));
}

#[test]
fn a_cause_is_said_once_and_in_plain_words() {
    let shell = Shell::new();
    for flag in ["", "-v"] {
        let text =
            shell.exits(1, &format!("prng-bench gate --gen r250 --test random-walk:lengths=1001:numbers=1e8 {flag}")).0;
        let text = text.split_whitespace().collect::<Vec<_>>().join(" ");
        assert_eq!(text.matches("walks of 1001 steps end in one quadrant too often").count(), 1, "{text}");
        assert!(text.contains("This endangers random walks"), "{text}");
    }
}

#[test]
fn a_weak_rule_is_named_in_every_format_whether_it_passes_or_fails() {
    let shell = Shell::new();
    let test = "--test n-block:numbers=1e6";
    let table =
        shell.run(&format!("prng-bench run --gen go-math-rand,pcg64 {test} --out r.md --out r.html --out r.xml"));
    for text in [table, shell.read("r.md"), shell.read("r.html")] {
        assert!(
            text.replace('\n', " ").contains("can expose: go-math-rand.") && text.matches("weak pass").count() > 1,
            "{text}"
        );
    }
    assert_eq!(shell.read("r.xml").matches("name=\"weak rule\"").count(), 1);
    let failed = shell.exits(1, &format!("prng-bench gate --gen go-math-rand {test}")).0;
    assert!(failed.lines().any(|row| row.contains("its rule is too weak") && row.ends_with("-  fail")), "{failed}");
}

#[test]
fn junit_has_times_and_only_the_attributes_that_jenkins_allows() {
    let xml = Shell::new().exits(1, "prng-bench gate --gen xorshift128 --fail-fast --format junit").0;
    let attributes = |tag: &str| -> Vec<Vec<&str>> {
        let elements = xml.lines().filter_map(|line| line.trim().strip_prefix(tag));
        elements
            .map(|rest| rest.split('"').step_by(2).filter_map(|key| key.trim().strip_suffix('=')).collect())
            .collect()
    };
    assert_eq!(attributes("<testsuites "), [["name", "tests", "failures", "errors", "time"]]);
    assert_eq!(attributes("<testsuite "), [["name", "tests", "skipped", "errors", "failures", "time"]]);
    assert!(attributes("<testcase ").iter().all(|keys| *keys == ["name", "classname", "time"]));
    assert!(xml.contains("<failure") && xml.contains("errors=\"0\""));
}

#[test]
fn a_library_caller_sees_progress_and_can_cancel() {
    use prng_bench::{Cancellation, Generator, Run, Suite, Verdict};
    let cancellation = Cancellation::default();
    let run =
        Run::new(Suite::load("cluster").unwrap(), [Generator::parse("r250").unwrap()]).cancellation(&cancellation);
    let report = run.run_with_progress(|progress| {
        assert!(progress.generator == "r250" && progress.test.starts_with("wolff"));
        if progress.share > 0.0 {
            cancellation.cancel();
        }
    });
    let found = &report.unwrap().generators[0];
    assert!(found.verdict == Verdict::Incomplete && found.tests.iter().any(|test| test.numbers > 0));
}
