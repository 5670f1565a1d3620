//! What a simulation really draws: values of a distribution, floats in [0,1), and bounded integers.

use std::f64::consts::TAU;

use prng_bench::{Generator, Input, Run, Suite, Verdict};
use rand_chacha::ChaCha8Rng;
use rand_core::{Rng, SeedableRng};
use rand_distr::{Binomial, Distribution, Exp, Gamma, LogNormal, Normal, Poisson, StandardNormal, Uniform};

use crate::saving::Container::{Npy, Raw, Text};
use crate::saving::Order::Little;
use crate::saving::{Values, sound_words};
use crate::{Shell, outside_meta};

fn drawn<T>(count: usize, mut draw: impl FnMut(&mut ChaCha8Rng) -> T) -> Vec<T> {
    let mut chacha = ChaCha8Rng::seed_from_u64(1);
    (0..count).map(|_| draw(&mut chacha)).collect()
}

fn unit(chacha: &mut ChaCha8Rng) -> f64 {
    (chacha.next_u64() >> 11) as f64 / (1u64 << 53) as f64
}

fn normal(chacha: &mut ChaCha8Rng) -> f64 {
    StandardNormal.sample(chacha)
}

/// The report of the tests of samplers on `values`, as one line. It must end with the exit code `code`.
#[track_caller]
fn report(code: i32, values: Values, flags: &str) -> String {
    let count = match &values {
        Values::Integers(values, _) => values.len(),
        Values::Singles(values) => values.len(),
        Values::Doubles(values) => values.len(),
    };
    let shell = Shell::new();
    shell.write("values", values.saved(Raw(Little)));
    let line =
        format!("prng-bench gate --suite samplers --gen values --scale {} {flags}", count as f64 / 2f64.powi(27));
    shell.exits(code, &line).0.split_whitespace().collect::<Vec<_>>().join(" ")
}

#[track_caller]
fn assert_says(report: String, words: &str) {
    assert!(report.contains(words), "{report}");
}

#[test]
fn each_law_is_proposed_for_its_sampler_and_then_passes_in_any_precision() {
    fn of(sampler: impl Distribution<f64>) -> Vec<f64> {
        drawn(20_000, |chacha| sampler.sample(chacha))
    }
    let shell = Shell::new();
    for (turn, (law, values)) in [
        ("normal", of(StandardNormal)),
        ("normal:300:2.5", of(Normal::new(300.0, 2.5).unwrap())),
        ("exponential:30", of(Exp::new(30.0).unwrap())),
        ("uniform:-1:1", of(Uniform::new(-1.0, 1.0).unwrap())),
        ("gamma:0.5:2", of(Gamma::new(0.5, 2.0).unwrap())),
        ("lognormal:1:0.5", of(LogNormal::new(1.0, 0.5).unwrap())),
        ("poisson:4", of(Poisson::new(4.0).unwrap())),
        ("binomial:10:0.4", of(Binomial::new(10, 0.4).unwrap().map(|count| count as f64))),
    ]
    .into_iter()
    .enumerate()
    {
        let printed =
            |print: fn(f64) -> String| values.iter().map(|&value| print(value)).collect::<String>().into_bytes();
        let mut files = vec![
            Values::Doubles(values.clone()).saved(Raw(Little)),
            Values::Singles(values.iter().map(|&value| value as f32).collect()).saved(Npy(Little)),
            printed(|value| format!("{value:.4}\n")),
            printed(|value| format!("{value:.5e}\n")),
        ];
        if values.iter().all(|value| value.fract() == 0.0) {
            let counts = Values::Integers(values.iter().map(|&value| value as i128).collect(), 8);
            files.extend([counts.saved(Raw(Little)), counts.saved(Text)]);
        }
        for (form, bytes) in files.into_iter().enumerate() {
            shell.write("values", bytes);
            shell.refuses(2, "prng-bench check values", &format!("pass --dist {law} "));
            // The whole battery reads each law in one of the forms.
            let tests = if form == turn % 4 { "" } else { "--test support,shape,tails,moments,successive" };
            shell.run(&format!("prng-bench check values --dist {law} --strict {tests}"));
        }
    }
}

#[test]
fn each_fault_of_a_normal_sampler_is_put_in_words() {
    let says = |test: &str, words: &str, draw: &mut dyn FnMut(&mut ChaCha8Rng) -> f64| {
        assert_says(report(1, Values::Doubles(drawn(1 << 18, draw)), &format!("--dist normal --test {test}")), words);
    };
    says("moments", "% low: 2.9", &mut |chacha| (0..12).map(|_| unit(chacha)).sum::<f64>() - 6.0);
    says("moments", "% low: 0.9", &mut |chacha| 0.98 * normal(chacha));
    says("tails", "tail is cut off: no value lies", &mut |chacha| normal(chacha) % 3.2);
    says("tails", "too far out", &mut |chacha| normal(chacha) * if unit(chacha) < 2e-5 { 40.0 } else { 1.0 });
    says("tails", "times too many values beyond 4 sigma", &mut |chacha| match normal(chacha) {
        z if unit(chacha) < 1e-3 => (4.0 + unit(chacha) / 2.0).copysign(z),
        z => z,
    });
    says("shape", "values from 1.2", &mut |chacha| match normal(chacha) {
        1.23..1.232 => normal(chacha),
        z => z,
    });
    let mut last = 0.0;
    says("langevin", "too hot", &mut |chacha| {
        last = 0.05 * last + 0.9975f64.sqrt() * normal(chacha);
        last
    });
    says("successive", "foretells the size of the next", &mut |chacha| {
        last = normal(chacha) * if last < 0.0 { 0.98 } else { 1.02 };
        last
    });
    // Box and Muller's pair, from an angle of 6 bits.
    let mut second = None;
    says("successive", "favour some directions", &mut |chacha| {
        second.take().unwrap_or_else(|| {
            let radius = (-2.0 * (1.0 - unit(chacha)).ln()).sqrt();
            let angle = TAU * ((64.0 * unit(chacha)).floor() + 0.5) / 64.0;
            second = Some(radius * angle.sin());
            radius * angle.cos()
        })
    });
}

#[test]
fn a_fault_of_single_values_is_the_cause_of_the_failures_that_it_brings() {
    let heavy = drawn(1 << 18, |chacha| match normal(chacha) {
        z if unit(chacha) < 1e-3 => (4.0 + unit(chacha) / 2.0).copysign(z),
        z => z,
    });
    let report = report(1, Values::Doubles(heavy), "--dist normal --test tails,successive");
    assert!(report.contains("(tails, p") && report.contains("also failed: successive"), "{report}");
}

#[test]
fn reports_and_the_replay_follow_the_cause_when_another_test_is_stronger() {
    let narrow = drawn(1 << 18, |chacha| 0.96 * normal(chacha));
    let shell = Shell::new();
    shell.write("values", Values::Doubles(narrow).saved(Raw(Little)));
    let test = |name| format!("[[test]]\nname = \"{name}\"\nnumbers = 262144\n");
    shell.write("suite.toml", ["tails", "successive"].map(test).concat());
    let gate = "prng-bench gate --suite suite.toml --gen values --dist normal --out now.json";
    let (summary, _) = shell.exits(1, gate);
    for words in ["(tails, p", "also failed: successive\n", "--test tails "] {
        assert!(summary.contains(words), "{summary}");
    }
    let details = shell.run("prng-bench report now.json -v");
    assert!(details.contains("- successive: ") && !details.contains("- tails: "), "{details}");

    let mut results: serde_json::Value = serde_json::from_str(&shell.read("now.json")).unwrap();
    let generator = results["generators"][0].as_object_mut().unwrap();
    assert_eq!(generator["log10_p_adjusted"], generator["tests"][1]["log10_p_adjusted"], "the other test is stronger");
    assert_eq!(generator.remove("cause_test").unwrap(), 0);
    shell.write("older.json", results.to_string());
    assert_eq!(shell.run("prng-bench report older.json -v"), details);
}

#[test]
fn an_impossible_value_fails_with_its_place_and_is_unreadable_without_a_law() {
    let with = |value: f64, mut values: Vec<f64>| {
        values[70_000] = value;
        Values::Doubles(values)
    };
    let normals = || drawn(1 << 17, normal);
    assert_says(report(1, with(f64::INFINITY, normals()), "--dist normal"), "number 70,001 is infinite");
    assert_says(report(1, with(f64::NAN, normals()), "--dist normal --test moments"), "number 70,001 is NaN");
    let waits = drawn(1 << 17, |chacha| -unit(chacha).ln());
    assert_says(report(1, with(-0.5, waits), "--dist exponential"), "-0.5, which exponential never gives");
    report(2, with(f64::NAN, drawn(1 << 17, unit)), "");
}

#[test]
fn floats_are_warned_of_and_fail_only_a_strict_run() {
    let words = sound_words(1, 1 << 16);
    let single = |word: u64| (word >> 40) as f32 / 16777216.0;
    report(0, Values::singles(&words, single), "--strict");
    report(0, Values::doubles(&words, |word| (word >> 11) as f64 / 2f64.powi(53)), "--strict");
    for (values, warning) in [
        (Values::singles(&words, |word| if word == words[9] { 1.0 } else { single(word) }), "1.0 occurs, 1 time in"),
        (
            Values::singles(&words, |word| if words[1000..1008].contains(&word) { 0.0 } else { single(word) }),
            "0 occurs",
        ),
        (Values::singles(&words, |word| (word >> 41) as f32 / 8388608.0), "23 of 24 bits"),
        (
            Values::doubles(&words, |word| (word >> 32) as f64 / 2f64.powi(32)),
            "32 of 53 bits, so a million values hold about 116 repeats",
        ),
    ] {
        assert_says(report(0, values.clone(), ""), warning);
        report(1, values, "--strict");
    }
}

#[test]
fn a_bias_of_bounded_integers_is_named_with_the_width_of_its_source() {
    const BOUND: u128 = 1_717_986_918;
    let shell = Shell::new();
    let check = |code, count, bound: u128, integer: fn(u128) -> u128| {
        let integers = sound_words(1, count).into_iter().map(|word| integer(word.into()) as i128).collect();
        shell.write("integers", Values::Integers(integers, 4).saved(Raw(Little)));
        let (report, _) = shell.exits(code, &format!("prng-bench check integers --strict --range {bound}"));
        report.split_whitespace().collect::<Vec<_>>().join(" ")
    };
    check(0, 2000, BOUND, |word| (word * BOUND) >> 64);
    check(0, 10_000, 100, |word| word % 100);
    let scaled = check(1, 2000, BOUND, |word| ((word >> 32) * BOUND) >> 32);
    assert!(scaled.contains("scaling bias") && scaled.contains("32 bits is scaled"), "{scaled}");
    let divided = check(1, 10_000, 100, |word| (word >> 56) % 100);
    assert!(divided.contains("modulo bias: the values up to 55") && divided.contains("8 bits is taken"), "{divided}");
    assert_says(check(1, 10_000, 6, |word| if word % 7 == 6 { 3 } else { word % 7 }), "too many values equal to 3");
}

#[test]
fn shards_of_a_sampler_merge_to_the_plain_run_and_its_report_has_plots() {
    let shell = Shell::new();
    shell.write("values", Values::Doubles(drawn(1 << 17, normal)).saved(Raw(Little)));
    let run = "prng-bench run --suite samplers --gen values --dist normal --scale 0.0009";
    shell.run(&format!("for shard in 1 2; do {run} --shard $shard/2 --journal $shard.journal; done"));
    let plain = shell.run(&format!("{run} --format json --out report.html"));
    assert_eq!(outside_meta(&shell.run("prng-bench merge 1.journal 2.journal --format json")), outside_meta(&plain));
    assert!(shell.read("report.html").contains("values farther out"));
    shell.refuses(2, &format!("{run} --dist normal:0:2 --shard 1/2 --journal 1.journal"), "journal");
}

#[test]
fn values_that_are_too_coarse_anywhere_get_no_verdict() {
    let shell = Shell::new();
    for (law, mean, sd, places) in [("normal", 0.0, 1.0, 0), ("normal:99:5", 99.0, 5.0, 2)] {
        let lines = drawn(20_000, |chacha| format!("{:.places$e}\n", mean + sd * normal(chacha)));
        shell.write("values", lines.concat());
        shell.refuses(2, &format!("prng-bench check values --dist {law}"), "save more digits");
    }
}

#[test]
fn sound_streams_of_counts_are_not_correlated() {
    let shell = Shell::new();
    let counts = drawn(3 << 14, |chacha| Poisson::new(3.5).unwrap().sample(chacha));
    for (stream, counts) in counts.chunks(1 << 14).enumerate() {
        shell.write(&format!("{stream}.f64"), Values::Doubles(counts.to_vec()).saved(Raw(Little)));
    }
    let test = "stream-pairs:across=streams:count=3:numbers=12288";
    let report =
        shell.json(&format!("prng-bench run --gen 'exec:cat {{stream}}.f64' --dist poisson:3.5 --test {test}"));
    assert_eq!(report["generators"][0]["verdict"], "pass");
}

#[test]
fn the_statistics_of_a_sampler_can_be_calibrated() {
    let calibration = Shell::new().json("prng-bench calibrate --dist gamma:2 --scale 1e-4 --seeds 10");
    assert!(calibration["calibrated"] == true && calibration["statistics"].as_array().unwrap().len() > 10);
}

#[test]
fn the_library_takes_a_distribution() {
    let shell = Shell::new();
    shell.write("values", Values::Doubles(drawn(1 << 15, normal)).saved(Npy(Little)));
    let verdict = |law: &str| {
        let input = Input::default().dist(law).unwrap();
        let generator = Generator::parse_with(&format!("file:{}", shell.path("values").display()), &input).unwrap();
        Run::new(Suite::load("samplers").unwrap(), [generator]).scale(2e-4).run().unwrap().generators[0].verdict
    };
    assert_eq!(["normal", "normal:0:1.1"].map(verdict), [Verdict::Pass, Verdict::Fail]);
}

#[test]
fn each_further_distribution_passes_its_sampler_and_fails_a_wrong_parameter() {
    use crate::reading::{check, doubles, drawn, normal, unit};
    type Sampler = fn(&mut rand_chacha::ChaCha8Rng) -> f64;
    let samplers: [(&str, &str, Sampler); 8] = [
        ("t:2", "t:3", |chacha| normal(chacha) / (-unit(chacha).ln()).sqrt()),
        ("beta:3:1", "beta:3.3:1", |chacha| unit(chacha).cbrt()),
        ("chi-squared:1", "chi-squared:1.1", |chacha| normal(chacha).powi(2)),
        ("cauchy", "cauchy:scale=1.2", |chacha| normal(chacha) / normal(chacha)),
        ("weibull:2:3", "weibull:2.2:3", |chacha| 3.0 * (-unit(chacha).ln()).sqrt()),
        ("geometric:0.5", "geometric:0.55", |chacha| (-unit(chacha).log2()).ceil()),
        ("categorical:1,0,3", "categorical:1,0,4", |chacha| if unit(chacha) < 0.25 { 0.0 } else { 2.0 }),
        ("poisson:9e18", "poisson:9.000000001e18", |chacha| 9e18 + 3e9 * normal(chacha)),
    ];
    for (right, wrong, sampler) in samplers {
        let values = doubles(&drawn(30_000, sampler), &[30_000]);
        check(&values, &format!("--dist {right}"), 0, "pass");
        check(&values, &format!("--dist {wrong}"), 1, "fail");
        if ["t:2", "beta:3:1", "cauchy", "geometric:0.5"].contains(&right) {
            check(&values, "", 2, &format!("pass --dist {right} "));
        }
    }
    let steps = drawn(5000, |chacha| ((3.0 * unit(chacha)) as i8 - 1) as u8);
    check(crate::saving::array("|i1", &[5000], false, &steps), "--dist categorical:1,1,1:from=-1", 0, "pass");
    let failures = doubles(&drawn(5000, |chacha| (-unit(chacha).log2()).floor()), &[5000]);
    check(&failures, "--dist geometric:0.5", 2, "pass --dist geometric:0.5:from=0 ");
    check(&failures, "--dist geometric:0.5:from=0", 0, "pass");
    check(&failures, "--dist categorical:1,0,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1", 1, "never gives");
}

#[test]
fn a_wrong_variance_is_named_before_the_higher_moments() {
    use crate::reading::{check, doubles, drawn, normal, unit};
    let counts = drawn(50_000, |chacha| 1e16 + 1e8 * normal(chacha) * if unit(chacha) < 0.1 { 2.2 } else { 1.0 });
    check(doubles(&counts, &[50_000]), "--dist poisson:1e16", 1, "Cause: the variance is 3");
}
