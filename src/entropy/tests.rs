//! Each method against independent values, against enumeration, and against sampling.

use super::*;
use crate::stream::{Sound, Source};

fn equal(m: usize) -> Partition {
    Partition::equal(m).unwrap()
}

fn wolff() -> Partition {
    Partition::split(2.0 - 2f64.sqrt())
}

fn uneven() -> Partition {
    Partition::cuts(&[0.125, 0.3125, 0.875]).unwrap()
}

fn bits(width: u32) -> Range {
    Range::bits(width).unwrap()
}

fn linear(coefficients: &[i128], increment: u64, range: Range) -> Rule {
    Rule::linear(&(1..).zip(coefficients.iter().copied()).collect::<Vec<_>>(), increment, range).unwrap()
}

fn xor(taps: usize, range: Range) -> Rule {
    Rule::xor(&(1..=taps).collect::<Vec<_>>(), range).unwrap()
}

fn product(taps: usize, range: Range) -> Rule {
    Rule::new((1..=taps).collect(), range, Form::Product { multiplier: 1 }).unwrap()
}

fn f2_linear(range: Range, step: fn(&[u64]) -> u64) -> Rule {
    let form = Form::Function { step: std::sync::Arc::new(step), f2_linear: true, text: String::new() };
    Rule::new(vec![1, 2], range, form).unwrap()
}

/// A sound rule: every bit of every tap reaches the top of the output.
fn hashed(taps: usize, range: Range) -> Rule {
    let mix = |sum: u64, &x: &u64| {
        let z = (sum ^ x).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        (z ^ z >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9).rotate_left(32)
    };
    Rule::from_fn(&(1..=taps).collect::<Vec<_>>(), range, move |x| x.iter().fold(1, mix)).unwrap()
}

fn sound(range: Range, count: usize) -> Vec<u64> {
    let mut numbers = vec![0; count];
    Sound::new(range, 1).fill(&mut numbers);
    numbers
}

#[track_caller]
fn assert_exact(entropy: Result<Entropy, impl Into<crate::Error>>, h: f64, tolerance: f64) {
    let entropy = entropy.map_err(Into::into).unwrap();
    assert_eq!((entropy.method, entropy.error), (Method::Exact, None));
    assert!((entropy.h - h).abs() <= tolerance, "{entropy:?}, expected {h}");
}

#[track_caller]
fn assert_within_error(entropy: Result<Entropy, impl Into<crate::Error>>, h: f64) {
    let entropy = entropy.map_err(Into::into).unwrap();
    let error = entropy.error.unwrap();
    assert!(error < 0.01 && (entropy.h - h).abs() <= 4.0 * error + 1e-6, "{entropy:?}, expected {h}");
}

#[test]
fn equal_macrostates_match_rational_arithmetic() {
    let table = [
        (2, [1.0; 7]),
        (4, [1.0, 1.8112781, 1.9910761, 1.9988455, 1.9996995, 1.9998901, 1.9999914]),
        (8, [1.0, 1.8112781, 2.3516441, 2.9322382, 2.9991105, 2.9996728, 2.9999741]),
        (16, [1.0, 1.8112781, 2.3516441, 3.0620427, 3.5391016, 3.8578729, 3.9999400]),
    ];
    for (m, row) in table {
        for (alpha, h) in [1, 2, 3, 5, 7, 9, 17].into_iter().zip(row) {
            assert_exact(Entropy::of_rule(&linear(&[alpha; 2], 0, Range::U32), &equal(m)), h, 1e-7);
            assert_exact(Entropy::of_model(&[alpha as f64; 2], &equal(m)), h, 1e-7);
            // A coefficient that is not quite an integer takes the sum over all tuples.
            assert_exact(Entropy::of_model(&[alpha as f64 + 1e-12; 2], &equal(m)), h, 1e-7);
        }
    }
    assert_exact(Entropy::of_rule(&linear(&[1; 3], 0, Range::U32), &equal(8)), 1.2516292, 1e-7);
    assert_exact(Entropy::of_rule(&linear(&[1; 4], 0, Range::U32), &equal(4)), 1.4138169, 1e-7);
    assert_exact(Entropy::of_rule(&linear(&[6, -9], 0, bits(31)), &equal(16)), 3.6599169, 1e-7);
}

#[test]
fn the_wolff_partition_matches_rational_arithmetic() {
    assert!((wolff().h_max() - 0.97866008).abs() < 1e-8);
    assert_exact(Entropy::of_rule(&xor(2, bits(24)), &wolff()), 0.675900, 1e-5);
    assert_exact(Entropy::of_rule(&xor(4, bits(24)), &wolff()), 0.839999, 1e-5);
    let rules: [(&[i128], f64); 5] = [
        (&[1, 1], 0.96770122),
        (&[1, -1], 0.96770122),
        (&[3, 3], 0.97802335),
        (&[5, 5], 0.97865938),
        (&[69], 0.9785825),
    ];
    for (coefficients, h) in rules {
        assert_exact(Entropy::of_rule(&linear(coefficients, 0, Range::U32), &wolff()), h, 1e-8);
    }
}

#[test]
fn exact_methods_match_sampling() {
    let prime = Range::below((1 << 31) - 1).unwrap();
    let cases = [
        (linear(&[3, -5], 123_456_789, prime), uneven()),
        (linear(&[5], 1 << 27 | 1, Range::U32), equal(16)),
        (linear(&[1; 8], 0, Range::U64), equal(16)),
        (linear(&[1, -1, 2, 1, 1], 0, Range::U64), wolff()),
        (linear(&[1, 1], 0, Range::U32), equal(256)),
        (xor(2, Range::U64), equal(5)),
        (xor(3, Range::U32), equal(12)),
        (xor(8, Range::U32), wolff()),
        (xor(2, Range::U32), Partition::split(511.0 / 512.0)),
        (xor(4, Range::U32), equal(16)),
        (f2_linear(Range::U32, |x| x[0] ^ x[1] << 2), equal(16)),
    ];
    for (rule, partition) in cases {
        let exact = Entropy::of_rule(&rule, &partition).unwrap();
        assert_eq!(exact.method, Method::Exact, "{rule}");
        assert_within_error(Entropy::sampled(&rule, &partition), exact.h);
    }
    for (coefficients, partition) in [([2.5, 2.5], equal(8)), ([0.3, -1.7], uneven()), ([0.0, 0.4], wolff())] {
        let model = Continuum::of_model(&coefficients, &partition).unwrap();
        assert_within_error(Entropy::sampled(&model.discretised().unwrap(), &partition), model.entropy().unwrap());
    }
}

#[test]
fn coefficients_are_residues_of_any_size() {
    let prime = (1 << 31) - 1;
    assert_exact(
        Entropy::of_rule(&linear(&[1, prime - 1], 0, Range::below(prime as u128).unwrap()), &equal(16)),
        1.0,
        0.0,
    );
    for partition in [equal(256), wolff()] {
        let knuth = linear(&[6364136223846793005], 1442695040888963407, Range::U64);
        assert_exact(Entropy::of_rule(&knuth, &partition), partition.h_max(), 0.0);
    }
    // This is the plain sum, plus its lowest bit on top: one more bit, where the continuum would give all four.
    let half = (1 << 31) + 1;
    assert_exact(Entropy::of_rule(&linear(&[half, half], 0, Range::U32), &equal(16)), 2.0, 1e-12);
}

#[test]
fn sound_rules_show_no_deficit() {
    let thousand = Range::below(1000).unwrap();
    let low_bits = Rule::from_fn(&[1, 2], Range::U64, |x| (x[0] ^ x[1]).reverse_bits()).unwrap();
    let rules = [hashed(8, Range::U64), hashed(8, bits(8)), hashed(4, thousand), hashed(2, bits(15)), low_bits];
    for rule in rules.into_iter().chain([product(2, Range::U32), product(8, bits(15))]) {
        let entropy = Entropy::of_rule(&rule, &equal(16)).unwrap();
        assert!(entropy.method == Method::Sampled && entropy.deficit < 1e-3, "{rule}: {entropy:?}");
    }
    assert_within_error(Entropy::of_rule(&product(2, Range::U32), &equal(256)), 8.0);
    assert_within_error(Entropy::of_rule(&hashed(2, Range::U32), &wolff()), wolff().h_max());
}

#[test]
fn costly_sums_are_sampled_and_hopeless_requests_refused() {
    assert_eq!(Entropy::of_rule(&xor(8, Range::U32), &equal(15)).unwrap().method, Method::Sampled);
    assert_eq!(Entropy::of_model(&[1.5; 6], &equal(16)).unwrap().method, Method::Sampled);
    fn refusal(entropy: Result<Entropy, impl ToString>) -> String {
        entropy.unwrap_err().to_string()
    }
    assert!(refusal(Entropy::of_rule(&xor(9, Range::U32), &equal(2))).contains("9 taps"));
    assert!(refusal(Entropy::of_rule(&product(2, Range::U32), &Partition::split(1e-8))).contains("too rare"));
    assert!(refusal(Entropy::of_rule(&xor(2, bits(8)), &Partition::split(1e-4))).contains("one macrostate"));
    assert!(refusal(Entropy::of_model(&[f64::NAN], &equal(2))).contains("finite"));
    for count in [0, 2, 5000] {
        assert!(refusal(Entropy::of_numbers(&sound(Range::U32, count), Range::U32, &equal(16))).contains("too few"));
    }
}

#[test]
fn a_stream_shows_only_a_rule_on_its_last_two_outputs() {
    for range in [Range::U64, bits(8), Range::below(1000).unwrap()] {
        let numbers = sound(range, 1 << 20);
        for partition in [equal(16), wolff(), Partition::split(255.0 / 256.0)] {
            assert_within_error(Entropy::of_numbers(&numbers, range, &partition), partition.h_max());
        }
    }
    let mut fibonacci = sound(Range::U64, 1 << 20);
    for i in 2..fibonacci.len() {
        fibonacci[i] = fibonacci[i - 1].wrapping_add(fibonacci[i - 2]);
    }
    assert_within_error(Entropy::of_numbers(&fibonacci, Range::U64, &equal(16)), 1.0);
    assert_within_error(Entropy::of_numbers(&[7; 1000], Range::U32, &wolff()), 0.0);
}

#[test]
fn output_biases_match_independent_values() {
    let bias = |rule: Rule| output_bias(&rule, 0.975, 0.586).unwrap();
    let sum = |sign| linear(&[1, sign], 0, Range::U32);
    for (rule, gamma) in [(xor(2, Range::U32), 1.000442), (sum(1), 0.999908), (sum(-1), 0.999908)] {
        let exact = bias(rule.clone());
        assert!(exact.error.is_none() && (exact.gamma - gamma).abs() < 1e-6, "{rule}: {exact:?}");
    }
    assert!((model_output_bias(&[1.0, 1.0], 0.975, 0.586).unwrap().gamma - 0.999908).abs() < 1e-6);

    let closure = |step: fn(&[u64]) -> u64| Rule::from_fn(&[1, 2], Range::U32, step).unwrap();
    let least = (1.0 - (1.0 - 0.975 * 0.586f64).powi(2)) / 0.586;
    let cases = [
        (closure(|x| x[0] ^ x[1]), 1.000442, 1e-5),
        (product(2, Range::U32), 1.0, 1e-6),
        (closure(|x| x[0].min(x[1])), least, 1e-3),
    ];
    for (rule, gamma, resolution) in cases {
        let sampled = bias(rule);
        let error = sampled.error.unwrap();
        assert!(error < resolution && (sampled.gamma - gamma).abs() < 4.0 * error + 1e-9, "{sampled:?}");
    }
    assert!(output_bias(&sum(1), 2.0, 0.586).unwrap_err().to_string().contains("`input_bias="));
}
