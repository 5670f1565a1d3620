//! A guess about a file never makes a verdict, and a flaw is never explained away.

use rand_chacha::ChaCha8Rng;
use rand_core::{Rng, SeedableRng};
use rand_distr::{Distribution, Exp1, StandardNormal};

use crate::saving::{array, base64, gzip, hex, sound_words, with_significant_bits, xxd, zip};
use crate::{Shell, advice};

pub fn drawn<T>(count: usize, mut draw: impl FnMut(&mut ChaCha8Rng) -> T) -> Vec<T> {
    let mut chacha = ChaCha8Rng::seed_from_u64(1);
    (0..count).map(|_| draw(&mut chacha)).collect()
}

pub fn unit(chacha: &mut ChaCha8Rng) -> f64 {
    (chacha.next_u64() >> 11) as f64 / 2f64.powi(53)
}

pub fn normal(chacha: &mut ChaCha8Rng) -> f64 {
    StandardNormal.sample(chacha)
}

fn octets(count: usize) -> Vec<u8> {
    drawn(count, |chacha| chacha.next_u32() as u8)
}

pub fn doubles(values: &[f64], sides: &[usize]) -> Vec<u8> {
    array("<f8", sides, false, &Vec::from_iter(values.iter().flat_map(|value| value.to_le_bytes())))
}

pub fn singles(values: &[f64]) -> Vec<u8> {
    array("<f4", &[values.len()], false, &Vec::from_iter(values.iter().flat_map(|&value| (value as f32).to_le_bytes())))
}

pub fn lines<T: ToString>(values: impl IntoIterator<Item = T>) -> String {
    values.into_iter().map(|value| value.to_string() + "\n").collect()
}

fn sample(name: &str) -> Vec<u8> {
    std::fs::read(format!("{}/tests/streams/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

/// `check` must end with `code` and say `words`. It returns all that it said, on one line.
#[track_caller]
pub fn check(content: impl AsRef<[u8]>, flags: &str, code: i32, words: &str) -> String {
    let shell = Shell::new();
    shell.write("numbers", content);
    let (stdout, stderr) = shell.exits(code, &format!("prng-bench check numbers {flags}"));
    let said = (stdout + &stderr).split_whitespace().collect::<Vec<&str>>().join(" ");
    assert!(said.contains(words), "{words}: {said}");
    said
}

#[test]
fn counts_with_few_values_pass() {
    let coins = drawn(1_000_000, |chacha| u8::from(unit(chacha) < 0.25));
    check(array("|u1", &[coins.len()], false, &coins), "--dist binomial:1:0.25", 0, "pass");
}

#[test]
fn a_grid_is_found_whatever_holds_it() {
    check(singles(&drawn(2_000_000, |chacha| (1000.0 * normal(chacha)).round() / 1000.0)), "--dist normal", 0, "pass");
    for bits in [8, 11] {
        check(
            singles(&drawn(1_000_000, |chacha| with_significant_bits(normal(chacha), bits))),
            "--dist normal",
            0,
            "pass",
        );
    }
    check(singles(&drawn(100_000, |chacha| (1.0 - unit(chacha) as f32).into())), "", 0, "23 bits");
    check(
        lines(drawn(1_000_000, |chacha| format!("{:.5}", (unit(chacha) * 1e6).floor() / 1e6))),
        "",
        0,
        "range 1000 -",
    );
    check(singles(&drawn(20_000, |chacha| with_significant_bits(unit(chacha), 11))), "", 2, "11 significant bits");
}

#[test]
fn a_scale_that_is_given_as_a_rate_is_named() {
    let waits = drawn(20_000, |chacha| 2.0 * Distribution::<f64>::sample(&Exp1, chacha));
    check(
        doubles(&waits, &[20_000]),
        "--dist exponential:2",
        1,
        "exponential:0.5 fits. NumPy and SciPy take the scale",
    );
    check(doubles(&waits, &[20_000]), "--dist exponential:0.5", 0, "pass");
}

#[test]
fn headers_row_numbers_and_steps_are_layout() {
    check(lines([0].into_iter().chain(drawn(20_000, |chacha| 1 + chacha.next_u64() % 6))), "", 0, "from 1 to 6");
    check(lines(drawn(100_000, |chacha| (chacha.next_u32() % 2) as i32 * 2 - 1)), "", 0, "2 values from -1 to 1");
    let groups = drawn(200_000, |chacha| format!("{:05}", chacha.next_u64() % 100_000));
    let numbered = lines(groups.chunks(10).enumerate().map(|(row, groups)| format!("{row:05}   {}", groups.join(" "))));
    let u = drawn(20_000, unit);
    let of_r = lines(u.chunks(2).enumerate().map(|(row, pair)| format!("\"{}\",{},{}", row + 1, pair[0], pair[1])));
    for table in [numbered, format!("\"\",\"V1\",\"V2\"\n{of_r}")] {
        check(table, "--column all", 0, "column 1 was left out");
    }
    let timed = Vec::from_iter(u.iter().enumerate().flat_map(|(row, &u)| [row as f64 / 10.0, u, u * u]));
    assert_eq!(advice(&check(doubles(&timed, &[20_000, 3]), "", 2, "different kinds")).unwrap(), "--column 2");
    check(doubles(&timed, &[20_000, 3]), "--column 2", 0, "in column 2");
}

#[test]
fn bytes_and_digits_are_read_however_they_are_spelled() {
    let bytes = octets(32_768);
    let stripped = lines(bytes.chunks(16).map(|word| format!("{:#x}", u128::from_be_bytes(word.try_into().unwrap()))));
    for text in [hex(&bytes, ""), hex(&bytes, ":"), stripped, base64(&bytes), xxd(&bytes)] {
        check(text, "", 0, "8192 numbers");
    }
    check(String::from_iter(drawn(50_000, |chacha| (chacha.next_u64() % 10).to_string())), "", 0, "50,000 numbers");
    check(&bytes[..2500], "", 0, "raw bytes, 8 bits");
    let shell = Shell::new();
    shell.write("bytes", &bytes);
    for flags in ["", "-t x1", "-A x -t x1z", "-t u4", "-A n -t x8"] {
        assert!(shell.run(&format!("od {flags} bytes | prng-bench check")).contains("Check: pass"), "{flags}");
    }
    shell.refuses(2, "(cat bytes; head -c 999 /dev/zero) | od -t x1 | prng-bench check", "repeated lines");
}

#[test]
fn json_and_archives_are_opened() {
    let u = drawn(20_000, unit);
    check(lines(u.iter().enumerate().map(|(i, u)| format!("{{\"i\": {i}, \"u\": {u}}}"))), "", 0, "under `u`");
    let data = drawn(20_000, |chacha| chacha.next_u32() as u16);
    check(format!("{{\"type\": \"uint16\", \"length\": 20000, \"data\": {data:?}}}"), "", 0, "16 bits");
    check([gzip(lines(&u).as_bytes()), vec![0; 512]].concat(), "", 0, "20,000 numbers");
    // Each holds the same 1,200 dice, as the usual program for its format wrote them.
    for name in ["dice.txt.xz", "dice.txt.bz2", "dice.txt.zst", "dice.npz", "dice.xlsx"] {
        assert!(check(sample(name), "", 0, "1,200 numbers").contains("from 1 to 6"));
        check(&sample(name)[..400], "", 2, "damaged or cut short");
    }
    let two = zip(&[("u.npy", &doubles(&u, &[20_000])), ("zeros.npy", &doubles(&[0.0; 20_000], &[20_000]))]);
    check(&two, "", 2, "parts u, zeros; pass --column u");
    check(&two, "--column u", 0, "53 bits");
    check(&two, "--column zeros", 1, "every number is 0");
}

#[test]
fn other_containers_and_unknown_headers_get_a_way_out() {
    let bytes = octets(32_768);
    check(sample("dice.pkl"), "", 2, "a Python pickle, which is not read; test numbers.npz after this: python3");
    let shell = Shell::new();
    shell.write("bytes", &bytes);
    let (_, message) = shell.exits(2, "tar -cf \"it's.tar\" bytes && prng-bench check \"it's.tar\"");
    shell.run(&format!("{} && prng-bench check numbers.dat", message.lines().last().unwrap()));
    shell.refuses(2, "prng-bench check /bin/sh", "--gen exec:/bin/sh");

    let with_header = [&b"DUMP v2"[..], &[0; 121], &bytes].concat();
    check(&with_header, "", 2, "first 128 bytes or so look like a header");
    check(&with_header, "--input-format raw32", 1, "fail");
    check([&bytes[..], &[0; 512]].concat(), "", 2, "look like a trailer");
    let floats = drawn(5000, unit).into_iter().flat_map(f64::to_le_bytes);
    check(Vec::from_iter(5000u32.to_le_bytes().into_iter().chain(floats)), "", 2, "first 4 bytes");
}

#[test]
fn rows_whose_values_are_tied_get_no_verdict() {
    let deck = |chacha: &mut ChaCha8Rng| {
        let mut cards = Vec::from_iter((0..52).map(f64::from));
        cards.sort_by_cached_key(|_| chacha.next_u64());
        cards
    };
    let direction = |chacha: &mut ChaCha8Rng| {
        let vector = [(); 3].map(|()| normal(chacha));
        vector.map(|x| x / vector.iter().map(|x| x * x).sum::<f64>().sqrt())
    };
    let (decks, directions) = (drawn(2000, deck).concat(), drawn(2000, direction).concat());
    for is_flat in [false, true] {
        let shaped = |values: &[f64], width| doubles(values, &if is_flat { [values.len(), 1] } else { [2000, width] });
        check(shaped(&decks, 52), "", 2, "each row is a permutation of the same 52 items");
        check(shaped(&directions, 3), "", 2, "each row is a unit vector in 3 dimensions");
    }
}

#[test]
fn a_dead_bit_is_named_and_a_declared_width_is_a_promise() {
    let masked = |mask: u8| Vec::from_iter(octets(32_768).into_iter().map(|byte| byte & mask));
    check(masked(127), "", 0, "warning: bit 7 never changes");
    check(masked(127), "--strict", 1, "Cause: bit 7 never changes");
    check(masked(127), "--bits 8", 1, "Cause: bit 7 never changes");
    assert!(!check(masked(127), "--min 0 --max 127", 0, "pass").contains("warning"));
    check(masked(254), "", 1, "Cause: bit 0 never changes");
    let narrowed = |bits: u32| {
        Vec::from_iter(sound_words(1, 9000).iter().flat_map(|word| ((word >> (64 - bits)) as u32).to_le_bytes()))
    };
    assert!(!check(narrowed(31), "", 0, "31 bits").contains("warning"));
    check(narrowed(29), "", 0, "warning: the bits 29 to 31 never change");
    check(narrowed(31), "--bits 32", 1, "Cause: bit 31 never changes");
    check(drawn(1_000_000, |chacha| u8::from(unit(chacha) < 0.02)), "--min 0 --max 1", 1, "raw bytes");
}

#[test]
fn every_array_of_a_file_is_read_and_a_cut_one_is_said_to_be_cut() {
    let sound = array("<u4", &[200_000], false, &octets(800_000));
    check([sound.clone(), array("<u4", &[1_000_000], false, &vec![0; 4_000_000])].concat(), "", 1, "fail");
    check(&sound[..100_000], "", 2, "fewer than the 200,000 of its header");
    check(gzip(&sound[..100_000]), "", 2, "fewer than the 200,000 of its header");
}

#[test]
fn an_array_in_fortran_order_is_tested_as_it_is_stored_too() {
    let shell = Shell::new();
    shell.run("prng-bench emit --gen r1279 --count 1000000 > words");
    let said =
        check(array("<u4", &[1000, 1000], true, &std::fs::read(shell.path("words")).unwrap()), "", 1, "Check: fail");
    assert!(said.contains("--gen stored:numbers") && said.contains("x[i-1279]"), "{said}");
}

#[test]
fn raw_doubles_are_not_taken_for_singles_or_for_records() {
    let raw = |values: Vec<f64>| Vec::from_iter(values.into_iter().flat_map(f64::to_le_bytes));
    let stretched = drawn(6000, |chacha| 2.0 * f64::from(unit(chacha) as f32) - 1.0);
    check(raw(stretched), "--dist uniform:-1:1", 0, "raw 64-bit little-endian floats");
    // Read as a big-endian length, 2.0 is 64. These are two such records, and the start of one that is cut short.
    let mut rolls = drawn(2000, |chacha| (1.0 + 6.0 * unit(chacha)).floor());
    [0, 9, 10, 19].into_iter().for_each(|place| rolls[place] = 2.0);
    rolls[20] = 40.0;
    check(raw(rolls), "--dist binomial:40:0.1", 1, "raw 64-bit little-endian floats, through");
}

#[test]
fn decimals_in_singles_are_read_as_decimals() {
    let of_six_digits = drawn(6000, |chacha| format!("{:.5e}", unit(chacha)).parse().unwrap());
    check(singles(&of_six_digits), "", 0, "pass");
    check(singles(&Vec::from_iter(of_six_digits.iter().map(|&u| f64::from(1.0 - u as f32)))), "", 0, "pass");
    let rounded_twice = drawn(24_000, |chacha| ((unit(chacha) * 1e6).floor() / 10.0).round_ties_even() / 1e5);
    check(singles(&rounded_twice), "", 0, "range 1000 -");
}

#[test]
fn a_grid_of_24_bits_passes_after_it_was_printed_and_scaled() {
    let on_grid = drawn(6000, |chacha| f64::from(chacha.next_u32() >> 8) / 2f64.powi(24));
    let scaled = Vec::from_iter(on_grid.iter().map(|u| 10.0 * ((u * 1e9).round() / 1e9)));
    check(doubles(&scaled, &[6000]), "--dist uniform:0:10", 0, "pass");
}
