//! Known flaws show in the simulations, and the results depend on the arguments alone.

use serde_json::Value;

use crate::{Shell, outside_meta};

fn first_test(generator: &str, test: &str) -> Value {
    Shell::new().json(&format!("prng-bench run --gen {generator} --test {test}"))["generators"][0]["tests"][0].take()
}

#[test]
fn r250_gives_its_published_errors_on_16x16() {
    let test = first_test("r250", "wolff:numbers=2e8");
    assert_eq!(test["verdict"], "fail");
    for (statistic, wrong, exact) in [(0, -1.4550, -1.45306485), (1, 1.447, 1.49870496)] {
        let field = |name: &str| test["statistics"][statistic][name].as_f64().unwrap();
        assert!(
            (field("observed") - wrong).abs() < 3.0 * field("error") && (field("expected") - exact).abs() < 1e-7,
            "{test}"
        );
    }
    assert!((test["entropy"]["h"].as_f64().unwrap() - 0.6759).abs() < 1e-4);
}

#[test]
fn each_simulation_catches_a_rule_and_points_at_its_flaw() {
    for (generator, test, finding) in [
        ("glibc", "wolff:dimensions=3:numbers=4e7", "acceptance"),
        ("r250", "n-block:numbers=3e8", "first fails at length"),
        ("r250", "random-walk:numbers=2e8", "first fails at length"),
        ("dotnet", "directed-walk:numbers=5e7", "too rarely at length 55"),
        ("glibc", "directed-walk:numbers=1e9", "walks stop 48% too rarely at length 31"),
        ("lfg:xor:13:33", "self-avoiding-walk:numbers=2e7", "acceptance"),
        ("lfg:xor:13:33", "hull-walk:sides=64,128:numbers=2e7", "first fails at length"),
    ] {
        let found = first_test(generator, test);
        assert!(
            found["verdict"] == "fail" && found["finding"].as_str().unwrap().contains(finding),
            "{generator} {test}: {found}"
        );
    }
}

#[test]
fn json_is_the_same_for_any_threads_and_either_path() {
    let shell = Shell::new();
    let json = |flags: &str| {
        shell.run(&format!("prng-bench run --suite quick --scale 0.35 --gen glibc --format json {flags}"))
    };
    let [one, two, portable] = ["--threads 1", "--threads 2", "--portable"].map(json);
    assert!(outside_meta(&one) == outside_meta(&two) && outside_meta(&one) == outside_meta(&portable));
    assert!(portable.contains("\"vector_kernels\": false"));
}

#[test]
fn a_name_changes_no_result() {
    assert_eq!(
        first_test("r250", "wolff:side=4:numbers=4e6"),
        first_test("lfg:xor:103:250", "wolff:side=4:numbers=4e6")
    );
}

#[test]
fn piped_generators_give_their_rule_back_with_no_higher_an_entropy() {
    let shell = Shell::new();
    let family = ["xor:13:33", "add:13:33", "sub:13:33", "mul:13:33", "add:13:33:alpha=3", "add:13:33:alpha=5"]
        .map(|spec| format!("lfg:{spec}"));
    let named =
        ["r250", "r4423", "ziff4", "glibc", "dotnet", "go-math-rand", "swc", "ranlux24-base", "randu", "minstd"];
    for name in family.iter().map(String::as_str).chain(named) {
        let declared = shell.json(&format!("prng-bench entropy --gen {name} --macrostates 16"));
        let found = shell.json(&format!("prng-bench emit --gen {name} | prng-bench identify --gen stdin32"));
        let shape = |rule: &Value| [rule["op"].clone(), rule["lags"].clone(), rule["coefficients"].clone()];
        if name == "randu" {
            assert_eq!(found["rule"]["text"], "x[i] = 6 x[i-1] - 9 x[i-2] mod 2^31");
        } else {
            assert_eq!(shape(&found["rule"]), shape(&declared["rule"]), "{name}");
        }
        assert!(found["entropy"]["h"].as_f64().unwrap() <= declared["h"].as_f64().unwrap() + 1e-9, "{name}");
    }
}

#[test]
fn the_command_that_identify_offers_confirms_the_flaw() {
    let shell = Shell::new();
    for name in ["lfg:add:24:55", "r250", "drand48"] {
        let offered = shell.json(&format!("prng-bench identify --gen {name}"))["confirm"].take();
        assert_eq!(shell.json(offered.as_str().unwrap())["generators"][0]["verdict"], "fail", "{offered}");
    }
    assert!(shell.run("prng-bench identify --gen lfg:add:21034:44497").contains("no practical run"));
    let dense = shell.run("prng-bench identify --gen mt19937");
    assert!(
        dense.contains("none found") && dense.contains("F2-linear, degree 19937") && dense.contains("100,000"),
        "{dense}"
    );
}

#[test]
fn calibration_accepts_a_sound_generator_and_refuses_a_flawed_one() {
    let calibrate = |code, generator| {
        Shell::new()
            .exits(code, &format!("prng-bench calibrate --gen {generator} --test directed-walk:numbers=1e6 --seeds 50"))
            .0
    };
    let sound = calibrate(0, "chacha8");
    assert!(sound.starts_with("Calibration of custom") && sound.contains("0 fail"), "{sound}");
    assert!(calibrate(1, "glibc").contains(" unsafe\n"));
}
