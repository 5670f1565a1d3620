//! Streams with a known rule, and streams with none.

use std::ops::RangeInclusive;

use rand_chacha::ChaCha8Rng;
use rand_core::{Rng, SeedableRng};

use super::*;
use crate::rule::{Offset, Rule, least_residue};
use crate::stream::{Sound, Source};

/// Enough for the longest lags, with fewer fresh numbers than a real search has.
const COUNT: usize = 140_000;

fn sound(range: Range, seed: u64, count: usize) -> Vec<u64> {
    let mut numbers = vec![0; count];
    Sound::new(range, seed).fill(&mut numbers);
    numbers
}

fn below(size: u128) -> Range {
    Range::below(size).unwrap()
}

/// `count` outputs of `rule` that follow a random state.
fn outputs(rule: &Rule, seed: u64, count: usize) -> Vec<u64> {
    let mut numbers = sound(rule.range, seed, rule.long_lag());
    if matches!(rule.form, Form::Product { .. }) || rule.lags.len() == 1 {
        numbers.iter_mut().for_each(|x| *x = (*x | 1).min((rule.range.size() - 1) as u64));
    }
    let (mut taps, mut borrow) = (vec![0; rule.lags.len()], 0);
    for i in rule.long_lag()..rule.long_lag() + count {
        taps.iter_mut().zip(&rule.lags).for_each(|(tap, lag)| *tap = numbers[i - lag]);
        numbers.push(if matches!(rule.form, Form::Linear { offset: Offset::Borrow, .. }) {
            let difference = i128::from(taps[0]) - i128::from(taps[1]) - borrow;
            borrow = i128::from(difference < 0);
            difference.rem_euclid(rule.range.size() as i128) as u64
        } else {
            rule.apply_quickly(&taps)
        });
    }
    numbers.split_off(rule.long_lag())
}

fn with_borrow(lags: &[usize], range: Range) -> Rule {
    Rule::new(lags.to_vec(), range, Form::Linear { coefficients: vec![1, -1], offset: Offset::Borrow }).unwrap()
}

/// The top `bits` bits of numbers of `range`.
fn truncated(numbers: &[u64], range: Range, bits: u32) -> Vec<u64> {
    numbers.iter().map(|x| x >> (range.width() - bits)).collect()
}

fn scaled(numbers: &[u64], range: Range) -> Vec<u64> {
    let mut words = vec![0; numbers.len()];
    range.to_words(numbers, &mut words, Kernels::Tuned);
    words.into_iter().map(u64::from).collect()
}

/// Lags and coefficients, by rising lag.
fn taps(rule: &Rule) -> Vec<(usize, i128)> {
    let coefficient = |tap: usize| match &rule.form {
        Form::Linear { coefficients, .. } => least_residue(coefficients[tap], rule.range.size()),
        _ => 0,
    };
    let mut taps: Vec<_> = rule.lags.iter().enumerate().map(|(tap, &lag)| (lag, coefficient(tap))).collect();
    taps.sort_unstable();
    taps
}

fn texts(numbers: &[u64], range: Range) -> Vec<String> {
    search(numbers, range, Kernels::Tuned).candidates.iter().map(|found| found.rule.to_string()).collect()
}

struct Dice(ChaCha8Rng);

impl Dice {
    fn roll(&mut self, faces: RangeInclusive<usize>) -> usize {
        faces.start() + self.0.next_u64() as usize % (faces.end() - faces.start() + 1)
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.roll(0..=choices.len() - 1)]
    }

    /// Distinct rising lags. A third of the time the longest is `limit`, and a third of the time all are short.
    fn lags(&mut self, taps: usize, limit: usize) -> Vec<usize> {
        let choices = [limit, self.roll(30..=limit), self.roll(30..=100)];
        let mut lags = vec![self.pick(&choices)];
        while lags.len() < taps {
            let lag = self.roll(1..=lags[0]);
            if !lags.contains(&lag) {
                lags.push(lag);
            }
        }
        lags.sort_unstable();
        lags
    }

    fn words(&mut self) -> Range {
        Range::power_of_two(self.pick(&[16, 24, 31, 32, 48, 63, 64]))
    }

    fn modulus(&mut self) -> Range {
        let any = self.roll(1 << 20..=1 << 32) as u128;
        let choices = [self.words().size(), self.words().size(), (1 << 31) - 1, (1 << 32) - 5, (1 << 61) - 1, any];
        below(self.pick(&choices))
    }

    fn sum(&mut self, taps: usize, limit: usize, multipliers: usize) -> Rule {
        let (range, lags) = (self.modulus(), self.lags(taps, limit));
        let multiplier = (self.roll(1..=multipliers) | usize::from(range.size().is_multiple_of(2))) as i128;
        let terms: Vec<_> = lags.into_iter().map(|lag| (lag, multiplier * self.pick(&[1, -1]))).collect();
        let constant = (u128::from(self.0.next_u64()) % range.size()) as u64;
        Rule::linear(&terms, self.pick(&[0, constant]), range).unwrap()
    }

    fn rule(&mut self, kind: u64) -> Rule {
        match kind {
            0 => {
                let taps = self.roll(2..=MAX_TAPS);
                Rule::xor(&self.lags(taps, 50_000), self.words()).unwrap()
            }
            1 => self.sum(2, TWO_TAP_LAG, 1),
            2 => self.sum(2, TWO_TAP_LAG, 15),
            3 => {
                let mut lags = self.lags(2, TWO_TAP_LAG);
                lags.rotate_left(self.roll(0..=1));
                with_borrow(&lags, self.modulus())
            }
            4 => self.sum(3, FOUR_TAP_LAG, 1),
            5 => self.sum(4, FOUR_TAP_LAG, 1),
            6 => self.sum(4, MULTIPLIED_FOUR_TAP_LAG, 15),
            _ => {
                let (taps, limit) = self.pick(&[(2, TWO_TAP_LAG), (2, TWO_TAP_LAG), (4, FOUR_TAP_LAG)]);
                let multiplier = self.roll(1..=15) as u64 | 1;
                Rule::new(self.lags(taps, limit), self.words(), Form::Product { multiplier }).unwrap()
            }
        }
    }
}

/// Draws a rule and a way to disguise it, and recovers it.
fn recovers(seed: u64) {
    let mut dice = Dice(ChaCha8Rng::seed_from_u64(seed));
    let rule = dice.rule(seed % 8);
    let (mut numbers, range) = (outputs(&rule, seed, COUNT), rule.range);
    let weyl = matches!(rule.form, Form::Linear { .. }) && dice.roll(0..=2) == 0;
    if weyl {
        let step = u128::from(dice.0.next_u64());
        numbers.iter_mut().zip(0..).for_each(|(x, i)| *x = ((u128::from(*x) + step * i) % range.size()) as u64);
    }
    let bits = dice.pick(&[15, 16, 24]).min(range.width());
    let disguise = dice.roll(0..=if matches!(rule.form, Form::Product { .. }) { 1 } else { 3 });
    let (numbers, declared) = match disguise {
        0 => (numbers, range),
        1 => (numbers, if range.width() <= 32 { Range::U32 } else { Range::U64 }),
        2 => (scaled(&numbers, range), Range::U32),
        _ => (truncated(&numbers, range, bits), Range::power_of_two(bits)),
    };
    let case = format!("seed {seed}: {rule}, Weyl {weyl}, disguise {disguise} as {declared}");
    let found = search(&numbers, declared, Kernels::Tuned).candidates;
    let [found] = &found[..] else { panic!("{case} gave {found:?}") };
    assert_eq!((found.rule.op(), taps(&found.rule)), (rule.op(), taps(&rule)), "{case}");
    if disguise < 2 && !weyl {
        assert!(found.exact && found.rule.range == range, "{case} gave {found:?}");
        assert!(check(&found.rule, &numbers, declared).is_ok(), "{case} gave {found:?}");
    }
}

#[test]
fn random_rules_come_back_from_any_disguise() {
    (0..48).for_each(recovers);
}

#[test]
fn random_lcgs_come_back_with_their_modulus() {
    let mut dice = Dice(ChaCha8Rng::seed_from_u64(0));
    for seed in 0..100 {
        let range = dice.modulus();
        let mut residue = || (u128::from(dice.0.next_u64() | 1) % range.size()) as u64;
        let rule = Rule::linear(&[(1, residue().into())], residue() * (seed % 2), range).unwrap();
        let numbers = outputs(&rule, seed, 2000);
        let found = search(&numbers, Range::U64, Kernels::Tuned).candidates;
        // A seed that shares a factor with the modulus leaves several rules that give the same numbers.
        let lcg = &found.first().unwrap_or_else(|| panic!("{rule}")).rule;
        assert!(found[0].exact && lcg.lags == [1], "{rule} gave {found:?}");
        if range.size().is_power_of_two() && seed % 2 == 0 || range.size() == (1 << 31) - 1 {
            assert_eq!(lcg.to_string(), rule.to_string());
        }
    }
}

#[test]
fn randu_gives_both_its_rules_and_minstd_only_one() {
    let (words, prime) = (below(1 << 31), below((1 << 31) - 1));
    let randu = outputs(&Rule::linear(&[(1, 65539)], 0, words).unwrap(), 1, COUNT);
    let both = ["x[i] = 65539 x[i-1] mod 2^31", "x[i] = 6 x[i-1] - 9 x[i-2] mod 2^31"];
    assert_eq!(texts(&randu, words), both);
    assert_eq!(texts(&scaled(&randu, words), Range::U32), both);
    assert_eq!(texts(&truncated(&randu, words, 15), below(1 << 15)), ["x[i] = 6 x[i-1] - 9 x[i-2] mod 2^15"]);

    let minstd = outputs(&Rule::linear(&[(1, 16807)], 0, prime).unwrap(), 1, COUNT);
    assert_eq!(texts(&scaled(&minstd, prime), Range::U32), ["x[i] = 16807 x[i-1] mod 2^31-1"]);
    assert_eq!(texts(&truncated(&minstd, prime, 24), below(1 << 24)), ["x[i] = 16807 x[i-1] mod 2^24"]);
}

#[test]
fn a_product_is_found_without_its_lowest_bit() {
    let rule = Rule::new(vec![418, 1279], Range::U32, Form::Product { multiplier: 1 }).unwrap();
    let halved = truncated(&outputs(&rule, 1, 4000), Range::U32, 31);
    assert_eq!(texts(&halved, below(1 << 31)), ["x[i] = ((2 x[i-418] + 1) * (2 x[i-1279] + 1) mod 2^32) >> 1"]);
}

#[test]
fn bytes_give_their_rule_whole_or_truncated() {
    let whole = Rule::linear(&[(9739, 15), (23209, 15)], 0, below(256)).unwrap();
    assert_eq!(texts(&outputs(&whole, 1, COUNT), below(256)), [whole.to_string()]);
    let wide = Rule::linear(&[(21034, 1), (44497, 1)], 0, Range::U32).unwrap();
    let top = truncated(&outputs(&wide, 1, COUNT), Range::U32, 8);
    assert_eq!(texts(&top, below(256)), ["x[i] = x[i-21034] + x[i-44497] mod 2^8"]);
}

#[test]
fn sound_streams_give_nothing_and_say_how_far_that_goes() {
    for (seed, size) in (0..).zip([1 << 32, 1 << 64, (1 << 31) - 1, 1 << 15, 1000, 256]) {
        let range = below(size);
        let search = search(&sound(range, seed, NUMBERS_WANTED), range, Kernels::Tuned);
        assert!(search.candidates.is_empty() && search.notes.is_empty(), "{search:?}");
        let says = |ending: &str| search.ruled_out.iter().any(|line| line.ends_with(ending));
        assert!(says("XOR of up to 8 taps, lags up to 50,000"));
        assert_eq!(says("a multiplier up to 15, lags up to 100,000"), size >= 1 << 15, "{search:?}");
        assert_eq!(says("four additive taps, lags up to 1,000"), size >= 1 << 15, "{search:?}");
    }
    let short = search(&sound(Range::U32, 0, 4000), Range::U32, Kernels::Tuned);
    assert!(short.ruled_out.contains(&"XOR of up to 8 taps, lags up to 1,468".into()), "{short:?}");
}

#[test]
fn dense_and_partial_relations_are_only_notes() {
    let notes = |numbers: &[u64]| {
        let search = search(numbers, Range::U32, Kernels::Tuned);
        assert!(search.candidates.is_empty(), "{search:?}");
        search.notes
    };
    let dense = Rule::xor(&[3, 50, 71, 112, 140, 199, 256, 301, 377, 521], Range::U32).unwrap();
    assert_eq!(notes(&outputs(&dense, 1, 5000)), ["F2-linear, degree 521"]);

    let (sparse, noise) = (outputs(&Rule::xor(&[103, 250], Range::U32).unwrap(), 1, 5000), sound(Range::U32, 2, 5000));
    let mixed = |mask: u64| sparse.iter().zip(&noise).map(|(x, y)| x & mask | y & !mask).collect::<Vec<_>>();
    assert_eq!(notes(&mixed(1)), ["the lowest bit alone is F2-linear, degree 250"]);
    assert_eq!(notes(&mixed(1 << 31)), ["the top bit alone is F2-linear, degree 250"]);
}

#[test]
fn a_rule_that_fails_on_one_fresh_number_is_not_reported() {
    let rule = Rule::linear(&[(24, 1), (55, 1)], 0, Range::U32).unwrap();
    let mut numbers = outputs(&rule, 1, NUMBERS_WANTED);
    assert_eq!(search_additive(&numbers, Range::U32, 100).unwrap().held_on, 1_000_000);
    assert!(search_additive(&numbers, Range::U32, 54).is_none());
    numbers[900_000] ^= 1 << 30;
    assert!(search(&numbers, Range::U32, Kernels::Tuned).candidates.is_empty());
}

#[test]
fn short_and_degenerate_streams_are_survived() {
    for count in (0..200).step_by(7).chain([1, 2, 128, 129, 130]) {
        for range in [below(256), Range::U64] {
            assert!(search(&sound(range, 0, count), range, Kernels::Tuned).candidates.is_empty());
            search(&vec![u64::MAX; count], range, Kernels::Tuned);
        }
    }
    for constant in [0, 12345, u64::MAX] {
        assert_eq!(texts(&vec![constant; COUNT], Range::U64), ["x[i] = x[i-1]"]);
    }
    assert_eq!(texts(&(0..1 << 17).collect::<Vec<_>>(), Range::U32), ["x[i] = x[i-1] + 1 mod 2^17"]);
    // Nearly all second differences are 0, so nearly every pair of lags fits.
    let spikes: Vec<u64> = sound(Range::U32, 0, COUNT).iter().map(|&x| if x % 500 == 0 { x } else { 0 }).collect();
    assert!(search(&spikes, Range::U32, Kernels::Tuned).candidates.is_empty());
}

#[test]
fn a_declared_rule_may_miss_by_a_carry_but_no_more() {
    let (words, sum) = (below(1 << 31), |lag, range| Rule::linear(&[(3, 1), (lag, 1)], 0, range).unwrap());
    let glibc = truncated(&outputs(&sum(31, Range::U32), 1, 1000), Range::U32, 31);
    assert_eq!(check(&sum(31, words), &glibc, words), Ok(969));
    assert!(check(&sum(30, words), &glibc, words).unwrap_err().to_string().contains("fails at number 31"));
    assert!(check(&Rule::xor(&[3, 31], words).unwrap(), &glibc, words).is_err());
    assert_eq!(check(&sum(5000, words), &glibc, words), Ok(0));

    let swc = with_borrow(&[22, 43], below((1 << 32) - 5));
    assert_eq!(check(&swc, &outputs(&swc, 1, 1000), swc.range), Ok(957));
    let huge = Rule::linear(&[(1, 6364136223846793005)], 1, Range::U64).unwrap();
    assert!(check(&huge, &sound(Range::U64, 1, 1000), Range::U64).is_err());
}
