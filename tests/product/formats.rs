//! What users stored with any release still opens whole. `tests/formats/` keeps a sample of each version.

use serde_json::Value;

use crate::Shell;

const RUN: &str = "prng-bench run --suite suite-v1.toml --gen glibc,pcg64 --seed 1";

fn with_samples() -> (Shell, Value) {
    let shell = Shell::new();
    shell.run(&format!("cp '{}'/tests/formats/* .", env!("CARGO_MANIFEST_DIR")));
    let mut stored: Value = serde_json::from_str(&shell.read("results-v1.json")).unwrap();
    stored.as_object_mut().unwrap().remove("meta");
    (shell, stored)
}

/// Later versions may add fields, and another system's mathematics may round differently.
#[track_caller]
fn assert_contains(found: &Value, stored: &Value) {
    match (found, stored) {
        (Value::Object(found), Value::Object(stored)) => {
            stored.iter().for_each(|(key, value)| assert_contains(&found[key], value))
        }
        (Value::Array(found), Value::Array(stored)) => {
            assert_eq!(found.len(), stored.len());
            found.iter().zip(stored).for_each(|(found, stored)| assert_contains(found, stored));
        }
        (Value::Number(found), Value::Number(stored)) => {
            let (found, stored) = (found.as_f64().unwrap(), stored.as_f64().unwrap());
            assert!((found - stored).abs() <= 1e-6 * stored.abs().max(1.0), "{found} for {stored}");
        }
        _ => assert_eq!(found, stored),
    }
}

#[test]
fn a_suite_of_version_1_gives_the_stored_results() {
    let (shell, stored) = with_samples();
    assert_contains(&shell.json(RUN), &stored);
}

#[test]
fn results_of_version_1_open_in_every_format() {
    let (shell, stored) = with_samples();
    assert_contains(
        &shell.json("prng-bench report results-v1.json --out r.md --out r.html --out r.xml --out r.txt"),
        &stored,
    );
    assert!(
        ["r.md", "r.html", "r.xml", "r.txt"].iter().all(|name| shell.read(name).contains("50.0% of the differences"))
    );
    assert!(
        shell.read("r.md").contains("](r-plots/1-glibc-entropy.svg)")
            && shell.path("r-plots/1-glibc-entropy.svg").exists()
    );
}

#[test]
fn a_journal_of_version_1_merges_and_resumes_without_new_work() {
    let (shell, stored) = with_samples();
    let units = || shell.read("journal-v1.journal").matches("\"tally\"").count();
    let before = units();
    assert_contains(&shell.json("prng-bench merge journal-v1.journal"), &stored);
    assert_contains(&shell.json(&format!("{RUN} --journal journal-v1.journal")), &stored);
    assert_eq!(units(), before);
}

#[test]
fn a_journal_begun_before_the_gate_grew_finishes_and_merges_under_its_own_plan() {
    let (shell, _) = with_samples();
    let resumed = shell.json("prng-bench run --suite ci --gen glibc --scale 0.13 --journal ci-begun-v1.journal");
    for report in [resumed, shell.json("prng-bench merge ci-begun-v1.journal")] {
        // The release that began the journal ended with these.
        let tests = report["generators"][0]["tests"].as_array().unwrap();
        let observed = |label| &tests.iter().find(|test| test["label"] == label).unwrap()["statistics"][0]["observed"];
        assert_eq!(tests.len(), 38);
        assert_contains(observed("wolff 16x16"), &(-1.4521522413036136).into());
        assert_contains(observed("directed-walk (reversed)"), &0.023836347465164543.into());
    }
}

#[test]
fn a_journal_of_scans_and_streams_merges_and_resumes_to_the_stored_statistics() {
    let (shell, _) = with_samples();
    let stored: Value = serde_json::from_str(&shell.read("scans-results-v1.json")).unwrap();
    let resume = "prng-bench run --suite scans-suite-v1.toml --gen pcg64,minstd --seed 7 --journal";
    shell.run("head -n 8 scans-v1.journal > begun.journal");
    for line in [
        "prng-bench report scans-results-v1.json".to_string(),
        "prng-bench merge scans-v1.journal".to_string(),
        format!("{resume} scans-v1.journal"),
        format!("{resume} begun.journal"),
    ] {
        let found = shell.json(&line);
        for (place, generator) in stored["generators"].as_array().unwrap().iter().enumerate() {
            assert_eq!(found["generators"][place]["verdict"], generator["verdict"], "{line}");
            for (index, test) in generator["tests"].as_array().unwrap().iter().enumerate() {
                for (row, statistic) in test["statistics"].as_array().unwrap().iter().enumerate() {
                    let now = &found["generators"][place]["tests"][index]["statistics"][row];
                    for field in ["name", "observed", "expected", "log10_p"] {
                        assert_contains(&now[field], &statistic[field]);
                    }
                }
            }
        }
    }
}

#[test]
fn a_later_version_asks_for_an_upgrade() {
    let shell = Shell::new();
    shell.write("s.toml", "version = 2\nnovelty = true");
    shell.write("r.json", "{\"schema\": 2}");
    shell.write("j", "prng-bench journal 2\n");
    for line in ["run --gen r250 --suite s.toml", "report r.json", "merge j"] {
        shell.refuses(2, &format!("prng-bench {line}"), "upgrade prng-bench");
    }
}
