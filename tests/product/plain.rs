//! Plain flaws fail, and their cause is the plainest true one.

use prng_bench::{Generator, Range, Run, Suite, Verdict};
use rand_chacha::ChaCha8Rng;
use rand_core::{Rng, SeedableRng};
use rand_distr::{Distribution, Poisson};

use crate::Shell;
use crate::reading::{check, doubles, drawn, lines, normal, singles, unit};

/// The cause must begin with `words`.
#[track_caller]
fn fails(content: impl AsRef<[u8]>, flags: &str, words: &str) -> String {
    check(content, flags, 1, &format!("== Check: fail Cause: {words}"))
}

fn array(values: &[f64]) -> Vec<u8> {
    doubles(values, &[values.len()])
}

fn correlated(count: usize, lag: usize, correlation: f64) -> Vec<f64> {
    let mut values = drawn(count, normal);
    for place in lag..count {
        values[place] = correlation * values[place - lag] + (1.0 - correlation.powi(2)).sqrt() * values[place];
    }
    values
}

fn packed(bits: &[bool]) -> Vec<u8> {
    bits.chunks(8).map(|byte| byte.iter().fold(0, |byte, &bit| byte << 1 | u8::from(bit))).collect()
}

#[test]
fn a_correlation_is_named_with_its_lag() {
    fails(array(&correlated(200_000, 1000, 0.3)), "--dist normal", "values 1,000 apart have a correlation of 0.30");
    fails(array(&correlated(10_000, 1, 0.1)), "--dist normal", "successive values have a correlation of 0.");
    fails(array(&correlated(10_000, 1, 0.99)), "--dist normal", "successive values have a correlation of");
    let uniform = correlated(10_000, 100, 0.5).into_iter().map(|z| libm::erfc(z / 2f64.sqrt()) / 2.0);
    fails(array(&Vec::from_iter(uniform)), "", "values 100 apart have a correlation of 0.");
    let signs = drawn(40_000, |chacha| if chacha.next_u64() % 2 == 0 { 1.0 } else { -1.0 });
    let scattered = correlated(40_000, 10_000, 0.6).into_iter().zip(signs).map(|(z, sign)| z * sign);
    fails(array(&Vec::from_iter(scattered)), "--dist normal", "the sizes of values 10,000 apart have a correlation");
}

#[test]
fn integers_far_from_zero_are_judged_as_any_others() {
    let rolls =
        correlated(10_000, 500, 0.5).into_iter().map(|z| 2_000_000 + (3.0 * libm::erfc(z / 2f64.sqrt())) as u32);
    fails(lines(rolls), "", "values 500 apart have a correlation");
}

#[test]
fn a_drift_is_told_in_the_values_themselves() {
    let bent = drawn(10_000, unit).into_iter().zip(0..).map(|(u, i)| u.powf((0.25 - f64::from(i) / 2e4).exp()));
    fails(array(&Vec::from_iter(bent)), "", "the mean rises from about 0.4");
    let widened = drawn(16_384, normal).into_iter().zip(0..).map(|(z, i)| 10.0 + z * if i < 8192 { 0.8 } else { 1.2 });
    let said =
        fails(array(&Vec::from_iter(widened)), "--dist normal:10:1", "the standard deviation rises from about 0.");
    assert!(said.contains("in one step, near number 8,192"), "{said}");
}

#[test]
fn floats_that_stop_short_of_one_fail() {
    let short = drawn(100_000, |chacha| unit(chacha) * 0.999);
    fails(array(&short), "", "the upper tail is cut off: no value lies above 0.99");
}

#[test]
fn a_replay_is_named_with_its_place() {
    let dice = drawn(100_003, |chacha| chacha.next_u32() % 6 + 1);
    fails(lines(dice.repeat(2)), "", "from number 100,004 on, the first 100,003 numbers come again (");
    let epoch = drawn(30_011, |chacha| chacha.next_u32() % 224);
    fails(lines(epoch.repeat(3)), "", "from number 30,012 on, the first 30,011 numbers come again and again");
    let keyed = drawn(50_000, normal).repeat(2);
    fails(singles(&keyed), "--dist normal", "from number 50,001 on, the first 50,000 numbers come again");
    let mut counts = drawn(20_000, |chacha| Poisson::new(900.0).unwrap().sample(chacha));
    counts.copy_within(3000..3200, 17_000);
    fails(array(&counts), "--dist poisson:900", "from number 17,001 on, the 200 numbers that began at number 3,001");
}

#[test]
fn biased_and_sticky_bits_are_given_in_per_cent() {
    fails(packed(&drawn(262_144, |chacha| unit(chacha) < 0.55)), "", "55% of the bits are 1");
    let mut bit = false;
    let sticky = drawn(262_144, |chacha| {
        bit ^= unit(chacha) < 0.4;
        bit
    });
    fails(packed(&sticky), "", "a bit equals the one before it 60% of the time");
}

#[test]
fn a_wrong_mean_is_the_true_one_however_far_out() {
    let counts = drawn(4096, |chacha| Poisson::new(87.0).unwrap().sample(chacha));
    fails(array(&counts), "--dist poisson:1000", "the mean is 8");
}

#[test]
fn a_mechanism_is_named_only_if_it_fits_the_counts() {
    let scaled = |chacha: &mut ChaCha8Rng| chacha.next_u32() % 256 * 20 / 256 + 1;
    fails(lines(drawn(200_000, scaled)), "", "scaling bias");
    let worn = drawn(200_000, |chacha| if chacha.next_u32() % 200 == 0 { 7 } else { scaled(chacha) });
    assert!(!fails(lines(worn), "", "").contains("scaling bias"));
}

#[test]
fn sums_of_rotated_words_fail_with_their_lags() {
    let rules: [(&[(usize, u32)], &str); 3] = [
        (&[(103, 7), (250, 20)], "103 and 250"),
        (&[(67, 13), (211, 5)], "67 and 211"),
        (&[(41, 3), (150, 16), (229, 27)], "41, 150 and 229"),
    ];
    for (taps, lags) in rules {
        let generator = Generator::from_fn("rotated", Range::U32, move |seed| {
            let mut chacha = ChaCha8Rng::seed_from_u64(seed);
            let mut ring = [0; 256].map(|_: u32| chacha.next_u32());
            let mut place = 0usize;
            move || {
                let term = |&(lag, turn): &(usize, u32)| ring[(place + 256 - lag) % 256].rotate_left(turn);
                let next = taps.iter().map(term).fold(0, u32::wrapping_add);
                ring[place] = next;
                place = (place + 1) % 256;
                next.into()
            }
        });
        let found = Run::gate(generator).unwrap().fail_fast(true).run().unwrap().generators.remove(0);
        assert!(found.cause.as_ref().unwrap().contains(&format!("those {lags} before it")), "{:?}", found.cause);
    }
}

#[test]
fn a_recovered_rule_is_given_its_owner_and_a_way_on() {
    let line = "prng-bench emit --gen glibc | prng-bench gate --gen stdin32 --bits 31 --fail-fast";
    let said = Shell::new().exits(1, line).0.split_whitespace().collect::<Vec<&str>>().join(" ");
    assert!(said.contains("Cause: the numbers follow the rule of glibc"), "{said}");
    assert!(said.contains("Next: A walk on these numbers goes wrong after about"), "{said}");
}

#[test]
fn streams_of_counts_that_are_the_same_fail() {
    let shell = Shell::new();
    shell.write("counts", lines(drawn(70_000, |chacha| Poisson::new(3.0).unwrap().sample(chacha))));
    let line = "prng-bench run --test equal-counts:across=streams:numbers=8192 --dist poisson:3";
    let found = shell.json(&format!("{line} --gen 'exec:cat counts # {{stream}}'"));
    assert_eq!(found["generators"][0]["verdict"], "fail");
    let apart = shell.json(&format!("{line} --gen 'exec:tail -n +$(({{stream}} * 3000 + 1)) counts'"));
    assert_eq!(apart["generators"][0]["verdict"], "pass");
}

#[test]
fn the_plain_suite_passes_a_sound_generator() {
    let report = Run::new(Suite::load("plain").unwrap(), [Generator::parse("chacha8").unwrap()]).run().unwrap();
    assert_eq!(report.generators[0].verdict, Verdict::Pass);
}

#[test]
fn the_gate_fails_pcg32_streams_that_are_a_power_of_two_apart() {
    let advanced = Generator::from_streams("advanced", Range::U32, |seed, stream| {
        let mut pcg = rand_pcg::Pcg32::seed_from_u64(seed);
        pcg.advance(stream << 32);
        move || pcg.next_u32().into()
    });
    let report = Run::gate(advanced).unwrap().only(&["stream-pairs"]).unwrap().run().unwrap();
    assert_eq!(report.generators[0].verdict, Verdict::Fail);
}
