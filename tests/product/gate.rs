//! The gate against flawed generators and sound ones.

use prng_bench::{Generator, Range, Run, Verdict};
use rand_chacha::ChaCha8Rng;
use rand_core::{Rng, SeedableRng};
use rand_xoshiro::{Xoroshiro128Plus, Xoshiro128Plus, Xoshiro256Plus};

use crate::Shell;

/// A quarter of the gate's numbers keeps these tests short. The ignored test has them all.
const SCALE: f64 = 0.25;
const GOLDEN: u64 = 0x9e37_79b9_7f4a_7c15;

fn bits(bits: u32) -> Range {
    Range::bits(bits).unwrap()
}

/// A generator whose state is seeded well, so that its flaw is in `step` alone.
fn stepping<const N: usize>(
    name: &str,
    width: u32,
    step: impl Fn(&mut [u64; N]) -> u64 + Copy + Send + Sync + 'static,
) -> Generator {
    Generator::from_fn(name, bits(width), move |seed| {
        let mut chacha = ChaCha8Rng::seed_from_u64(seed);
        let mut state = std::array::from_fn(|_| chacha.next_u64() | 1);
        move || step(&mut state) & u64::MAX >> (64 - width)
    })
}

/// The top `kept` bits of s = a s + c mod 2^width.
fn truncated_lcg(a: u64, c: u64, width: u32, kept: u32) -> Generator {
    stepping(&format!("top {kept} of a {width}-bit LCG"), kept, move |[s]| {
        *s = s.wrapping_mul(a).wrapping_add(c);
        *s >> (width - kept)
    })
}

fn xoshiro128(name: &str, scramble: fn(u32) -> u32) -> Generator {
    stepping(name, 32, move |state: &mut [u64; 4]| {
        let [a, b, c, d] = state.map(|word| word as u32);
        *state = [a ^ b ^ d, a ^ b ^ c, a ^ c ^ b << 9, (b ^ d).rotate_left(11)].map(u64::from);
        scramble(b.wrapping_mul(5)).into()
    })
}

fn from_bug_reports() -> Vec<Generator> {
    vec![
        stepping("two 16-bit multiply-with-carry halves", 32, |[high, low]| {
            *high = 18030 * (*high & 0xffff) + (*high >> 16 & 0xffff);
            *low = 36969 * (*low & 0xffff) + (*low >> 16 & 0xffff);
            *high << 16 | *low & 0xffff
        }),
        truncated_lcg(16_843_009, 826_366_247, 23, 15),
        xoshiro128("xoshiro128** with 9 times the low half", |x| (x << 7) | ((x >> 25) * 9)),
        xoshiro128("xoshiro128** with 9 times the high half", |x| (x << 7).wrapping_mul(9) | x >> 25),
        Generator::from_fn("a first output nearly linear in the seed", Range::U32, |seed| {
            let mut chacha = ChaCha8Rng::seed_from_u64(seed);
            let mut first = Some((seed as u32).wrapping_mul(1_121_899_819) ^ chacha.next_u32() >> 12);
            move || first.take().unwrap_or_else(|| chacha.next_u32()).into()
        }),
        Generator::from_fn("seeds that shift one stream", Range::U32, |seed| {
            let mut chacha = ChaCha8Rng::seed_from_u64(0);
            chacha.set_word_pos(u128::from(seed) * 100);
            move || chacha.next_u32().into()
        }),
    ]
}

fn linear() -> Vec<Generator> {
    vec![
        truncated_lcg(214_013, 2_531_011, 31, 15),
        truncated_lcg(25_214_903_917, 11, 48, 32),
        truncated_lcg(6_364_136_223_846_793_005, 1_442_695_040_888_963_407, 64, 32),
        truncated_lcg(0xd134_2543_de82_ef95, 1, 64, 16),
        stepping("xorshift64", 64, |[x]| {
            *x ^= *x << 13;
            *x ^= *x >> 7;
            *x ^= *x << 17;
            *x
        }),
        Generator::parse("xorshift128").unwrap(),
        Generator::from_rng::<Xoshiro256Plus>("xoshiro256+"),
        Generator::from_rng::<Xoroshiro128Plus>("xoroshiro128+"),
        Generator::from_rng32::<Xoshiro128Plus>("xoshiro128+"),
    ]
}

fn weakly_hashed_counter() -> Generator {
    stepping("a counter hashed in one round", 32, |[counter]| {
        *counter = counter.wrapping_add(1);
        let product = (*counter ^ *counter >> 32).wrapping_mul(GOLDEN);
        product ^ product >> 32
    })
}

/// Bit 19 is 1 with the probability 0.501, which is 0.2% too often.
fn biased_bit() -> Generator {
    Generator::from_fn("a biased bit", Range::U32, |seed| {
        let mut pcg = rand_pcg::Pcg64::seed_from_u64(seed);
        move || {
            let both = pcg.next_u64();
            both >> 32 | u64::from((both as u32) < u32::MAX / 500) << 19
        }
    })
}

fn cut_chacha() -> Vec<Generator> {
    let cut = |size: u64| {
        Generator::from_fn(&format!("ChaCha below {size}"), Range::below(size.into()).unwrap(), move |seed| {
            let mut chacha = ChaCha8Rng::seed_from_u64(seed);
            move || loop {
                let number = u64::from(chacha.next_u32()) >> (size - 1).leading_zeros().saturating_sub(32);
                if number < size {
                    return number;
                }
            }
        })
    };
    [1 << 31, 1 << 24, 1 << 15, (1 << 31) - 1].map(cut).into()
}

fn sound() -> Vec<Generator> {
    let built_in =
        ["chacha20", "pcg64", "xoshiro256pp", "philox", "mt19937"].map(|name| Generator::parse(name).unwrap());
    built_in.into_iter().chain(cut_chacha()).collect()
}

fn assert_verdicts(wanted: Verdict, scale: f64, generators: Vec<Generator>) {
    let judged = generators.into_iter().map(|generator| Run::gate(generator).unwrap().scale(scale).run().unwrap());
    let found =
        judged.flat_map(|report| report.generators).inspect(|found| println!("{}: {:?}", found.name, found.cause));
    let wrong: Vec<String> = found.filter(|found| found.verdict != wanted).map(|found| found.name).collect();
    assert!(wrong.is_empty(), "these do not {wanted}: {wrong:?}");
}

#[test]
fn the_generators_of_public_bug_reports_fail() {
    assert_verdicts(Verdict::Fail, SCALE, from_bug_reports());
}

#[test]
fn truncated_lcgs_xorshift_and_the_plus_xoshiros_fail() {
    assert_verdicts(Verdict::Fail, SCALE, linear());
}

#[test]
fn a_weakly_hashed_counter_and_a_slightly_biased_bit_fail() {
    assert_verdicts(Verdict::Fail, SCALE, vec![weakly_hashed_counter()]);
    assert_verdicts(Verdict::Fail, 1.0, vec![biased_bit()]);
}

#[test]
fn sound_generators_pass_at_any_width() {
    assert_verdicts(Verdict::Pass, SCALE, sound());
}

#[test]
#[ignore = "takes minutes"]
fn the_verdicts_are_the_same_at_full_size() {
    assert_verdicts(Verdict::Fail, 1.0, [from_bug_reports(), linear(), vec![weakly_hashed_counter()]].concat());
    assert_verdicts(Verdict::Pass, 1.0, sound());
}

#[test]
fn a_lag_that_no_simulation_reaches_fails_by_its_recovered_rule() {
    let shell = Shell::new();
    let line = "prng-bench emit --gen lfg:add:21034:44497 | prng-bench gate --gen stdin32 --test n-block:numbers=2e6";
    let ending = shell.exits(1, &format!("{line} --out junit.xml --out summary.md")).0;
    let cause = ending.split_once("== Gate: fail").unwrap().1.replace('\n', " ");
    assert!(
        cause.contains("follow the rule x[i] = x[i-21034] + x[i-44497]") && cause.contains("prng-bench gate"),
        "{cause}"
    );
    assert!(shell.read("junit.xml").contains("failures=\"1\"") && shell.read("summary.md").contains("| fail |"));
    shell.run(&format!("{line} --max-deficit 0.8"));
}

#[test]
fn the_replay_command_repeats_the_failure() {
    let shell = Shell::new();
    let gate = |line: &str| -> serde_json::Value {
        serde_json::from_str::<serde_json::Value>(&shell.exits(1, &format!("{line} --format json")).0).unwrap()["generators"][0].take()
    };
    let first = gate("prng-bench gate --gen glibc --suite quick --seed 7 --test directed-walk");
    assert_eq!(gate(first["replay"].as_str().unwrap())["tests"], first["tests"]);
}

#[test]
fn a_closure_that_leaves_its_range_is_an_error() {
    let counter = Generator::from_fn("counter", bits(16), |_| {
        let mut numbers = 1..;
        move || numbers.next().unwrap()
    });
    let message = Run::gate(counter).unwrap().run().unwrap_err().to_string();
    assert!(message.contains("number 65536 is 65536, but the declared range is 2^16"), "{message}");
}

#[test]
fn a_false_declaration_is_an_error_and_a_closure_gets_its_entropy() {
    use prng_bench::{Method, Rule, Suite};
    let run = |rule: Rule| {
        let suite = Suite::from_toml("short", "[[test]]\nname = \"n-block\"\nnumbers = 1e6").unwrap();
        Run::new(suite, [Generator::parse("lfg:add:24:55").unwrap().with_rule(rule)]).run()
    };
    assert!(run(Rule::xor(&[24, 55], Range::U32).unwrap()).unwrap_err().to_string().contains("the declared rule"));
    let report = run(Rule::from_fn(&[24, 55], Range::U32, |x| x[0] + x[1]).unwrap()).unwrap();
    let entropy = report.generators[0].entropy.unwrap();
    assert!(entropy.method == Method::Sampled && (entropy.h - 1.0).abs() < 0.01, "{entropy:?}");
}

#[test]
fn the_twisters_recurrence_is_a_warning_that_fails_only_a_strict_gate() {
    let shell = crate::Shell::new();
    let line = "prng-bench gate --gen mt19937 --test long-recurrence";
    let found = shell.json(line)["generators"][0].take();
    assert!(found["verdict"] == "pass" && found["warnings"][0]["kind"] == "linear-recurrence", "{found}");
    assert!(shell.exits(1, &format!("{line} --strict")).0.contains("19,937"));
}
