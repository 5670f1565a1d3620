//! The forecast, as the commands give it and as a run bears it out.

use crate::Shell;

#[test]
fn entropy_identify_and_a_report_give_one_forecast_that_a_run_bears_out() {
    let shell = Shell::new();
    let forecast = shell.json("prng-bench entropy --gen lfg:add:24:55")["forecast"].take();
    assert_eq!(shell.json("prng-bench identify --gen lfg:add:24:55")["forecast"], forecast);
    let test = forecast["test"].as_str().unwrap();
    let run = shell.json(&format!("prng-bench run --gen lfg:add:24:55 --test {test} --until-fail --max-numbers 1e8"));
    let found = &run["generators"][0];
    assert_eq!((&found["forecast"], found["verdict"].as_str()), (&forecast, Some("fail")));
    let ratio = found["numbers_reached"].as_f64().unwrap() / forecast["numbers"].as_f64().unwrap();
    assert!((0.25..=4.0).contains(&ratio), "{ratio}");
}

#[test]
fn cuts_are_answered_as_the_users_own_thresholds() {
    let shell = Shell::new();
    let answer = |cut: &str| shell.json(&format!("prng-bench entropy --gen go-math-rand --cuts {cut}"));
    assert_eq!(answer("0.998046875")["forecast"]["test"], "directed-walk:exponents=9");
    // At 0.99 few walks reach the lag of 607, and no built-in test compares with it.
    let other = answer("0.99");
    assert!(other["forecast"].is_null());
    assert!(
        other["thresholds"][0]["walk_numbers"].as_u64().unwrap()
            > other["forecast_at_any_threshold"]["numbers"].as_u64().unwrap()
    );
}

#[test]
fn a_multiplier_is_offered_as_a_delay_beside_a_sound_generator() {
    let text = Shell::new().run("prng-bench entropy --gen lfg:add:24:55");
    assert!(["delays", " times", "pcg64"].iter().all(|words| text.contains(words)), "{text}");
}

#[test]
fn a_built_in_generator_gets_the_lowest_h_of_its_rules() {
    let shell = Shell::new();
    let h = |answer: &serde_json::Value| (answer["h"].as_f64().unwrap() * 100.0).round();
    let run = shell.json("prng-bench run --gen randu,minstd --test directed-walk:numbers=1e5");
    assert_eq!([0, 1].map(|place| h(&run["generators"][place]["entropy"])), [366.0, 400.0]);
    assert_eq!(h(&shell.json("prng-bench entropy --gen randu")), 366.0);
    let as_written = shell.json("prng-bench entropy --gen lcg:a=65539:m=2^31");
    assert_eq!(h(&as_written), 400.0);
    assert!(as_written["notes"][0].as_str().unwrap().contains("6 x[i-1] - 9 x[i-2]"));
}
