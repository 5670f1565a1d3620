//! Numbers are saved through random chains of steps, and `check` is run on them until it stops proposing flags.
//!
//! `CHAINS=5000 cargo test --release --test product chains -- --nocapture` is the long run, and `CHAINS=17,402`
//! repeats single chains.

mod files;
mod values;

use rand_chacha::ChaCha8Rng;
use rand_core::{Rng, SeedableRng};
use rayon::prelude::*;
use serde_json::Value;

use crate::{Shell, advice, command};

const QUICK: u64 = 12;
const MOST_PROPOSALS: usize = 2;

/// Makes the choices of one chain, and keeps their names.
struct Chooser {
    chacha: ChaCha8Rng,
    steps: Vec<String>,
}

impl Chooser {
    fn pick<T: Copy + std::fmt::Debug>(&mut self, choices: &[T]) -> T {
        let choice = choices[self.chacha.next_u32() as usize % choices.len()];
        self.steps.push(format!("{choice:?}"));
        choice
    }
}

#[derive(Debug, PartialEq)]
enum End {
    Pass,
    Warned,
    Fail,
    Refused,
    /// Too many proposals, too few numbers or a crash.
    Lost,
}

/// Biased 0s and 1s are a flaw in random bits, and only the user can say that the bias is meant.
fn is_biased_coin(distribution: &str) -> bool {
    distribution.starts_with("binomial:1:")
}

/// How the chain of this seed ends, and its story.
fn follow(seed: u64, is_flawed: bool) -> (End, String) {
    let mut chooser = Chooser { chacha: ChaCha8Rng::seed_from_u64(seed), steps: Vec::new() };
    let drawn = values::drawn(&mut chooser, is_flawed);
    let shell = Shell::new();
    shell.write("numbers", files::saved(&drawn, &mut chooser));
    let declared =
        drawn.distribution.filter(|distribution| chooser.pick(&[true, false]) || is_biased_coin(distribution));
    let mut flags = declared.map(|distribution| format!("--dist {distribution}")).unwrap_or_default();
    let story = |flags: &str, said: &str| format!("{seed}: {} | {flags} | {said}", chooser.steps.join(" "));
    for _ in 0..=MOST_PROPOSALS {
        let haste = if is_flawed { "--fail-fast" } else { "" };
        let line = format!("prng-bench check numbers --threads 1 --format json {haste} {flags}");
        let output = command(&shell.path(""), &line).output().unwrap();
        let message = String::from_utf8_lossy(&output.stderr);
        let report = serde_json::from_slice::<Value>(&output.stdout).unwrap_or_default();
        let first = &report["generators"][0];
        let end = match (output.status.code(), advice(&message)) {
            (Some(2), Some(proposal)) => {
                flags = format!("{flags} {proposal}");
                continue;
            }
            (Some(2), None) => End::Refused,
            // A flaw can make the columns of a table unlike, and one of them alone is too short.
            (Some(3), _) if is_flawed => End::Refused,
            (Some(1), _) => End::Fail,
            (Some(0), _) if first["warnings"][0].is_null() => End::Pass,
            (Some(0), _) => End::Warned,
            _ => End::Lost,
        };
        return (end, story(&flags, &format!("{} {} {}", first["conversion"], first["cause"], message.trim())));
    }
    (End::Lost, story(&flags, "too many proposals"))
}

/// No chain may have an end that `is_wrong`, and most must get a verdict.
fn assert_ends(is_flawed: bool, is_wrong: fn(&End) -> bool) {
    let asked = std::env::var("CHAINS").unwrap_or(QUICK.to_string());
    let seeds: Vec<u64> = match asked.parse() {
        Ok(count) => (0..count).collect(),
        Err(_) => asked.split(',').map(|seed| seed.parse().unwrap()).collect(),
    };
    let count = seeds.len() as u64;
    let ends: Vec<(End, String)> = seeds
        .into_par_iter()
        .map(|seed| follow(seed, is_flawed))
        .inspect(|(end, story)| println!("{end:?} {story}"))
        .collect();
    let wrong: Vec<&str> = ends.iter().filter(|(end, _)| is_wrong(end)).map(|(_, story)| story.as_str()).collect();
    assert!(wrong.is_empty(), "{} of {count} chains:\n{}", wrong.len(), wrong.join("\n"));
    let refused = ends.iter().filter(|(end, _)| *end == End::Refused).count() as u64;
    assert!(2 * refused < count, "{refused} of {count} were refused");
}

#[test]
fn sound_numbers_never_fail_however_they_were_saved() {
    assert_ends(false, |end| matches!(end, End::Fail | End::Lost));
}

#[test]
fn a_gross_flaw_never_ends_in_a_plain_pass() {
    assert_ends(true, |end| matches!(end, End::Pass | End::Lost));
}
