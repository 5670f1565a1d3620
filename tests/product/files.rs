//! How numbers were saved never decides their verdict, and the advice of every refusal works.

use std::process::Output;

use crate::saving::Container::{self, Npy, Raw, Records, Text};
use crate::saving::Order::{Big, Little};
use crate::saving::{Values, gzip, r250_words, sound_words};
use crate::{Shell, advice, command};

const TWO_32: f64 = 4294967296.0;

fn unit(word: u64) -> f64 {
    (word >> 11) as f64 / (1u64 << 53) as f64
}

/// The output of `line`, which gets the flags that it asks for, if it asks.
fn answered(shell: &Shell, line: &str) -> Output {
    let attempt = |flags: &str| command(&shell.path(""), &format!("{line} {flags}")).output().unwrap();
    let output = attempt("");
    if output.status.code() == Some(2) {
        attempt(&advice(&String::from_utf8_lossy(&output.stderr)).unwrap())
    } else {
        output
    }
}

#[test]
fn ordinary_files_of_sound_numbers_pass_without_a_flag() {
    let words = sound_words(1, 100_000);
    let bits = |separator: &str| words.iter().map(|word| format!("{:08b}{separator}", word >> 56)).collect::<String>();
    let whole = Values::integers(&words, 0, u32::MAX.into(), 4);
    let files = [
        (Values::singles(&words, |word| unit(word) as f32).saved(Npy(Little)), "floats, 23 bits"),
        (Values::singles(&words, |word| ((word >> 32) as f64 / TWO_32) as f32).saved(Raw(Little)), "floats, 23 bits"),
        (Values::doubles(&words, |word| ((word >> 49) + 1) as f64 / 32769.0).saved(Raw(Little)), "floats, 15 bits"),
        (Values::integers(&words, i32::MIN.into(), i32::MAX.into(), 8).saved(Npy(Little)), "words, 32 bits"),
        (Values::doubles(&words, unit).saved(Records(Little, usize::MAX)), "in Fortran records, 53 bits"),
        (whole.saved(Records(Little, 1000)), "in Fortran records, 32 bits"),
        (bits("\n").into_bytes(), "packed into words, 32 bits"),
        (bits("").into_bytes(), "packed into words, 32 bits"),
        (Values::integers(&words, 1, 1000, 8).saved(Text), "from 1 to 1000"),
        (Values::integers(&words, 1, 6, 8).saved(Text), "from 1 to 6"),
        (whole.saved(Raw(Little)), "raw 32-bit little-endian words, 32 bits"),
    ];
    let shell = Shell::new();
    for (bytes, conversion) in files {
        shell.write("numbers", bytes);
        let report = &shell.json("prng-bench check numbers")["generators"][0];
        assert!(report["conversion"].as_str().unwrap().contains(conversion), "{conversion}: {}", report["conversion"]);
        assert_eq!(report["verdict"], "pass");
    }
}

#[test]
fn floats_of_another_law_get_no_verdict() {
    let words = sound_words(2, 20_000);
    let normal = |word: u64| {
        let radius = (-2.0 * (((word >> 32) as f64 + 0.5) / TWO_32).ln()).sqrt();
        radius * (std::f64::consts::TAU * f64::from(word as u32) / TWO_32).cos()
    };
    let shell = Shell::new();
    for values in [Values::doubles(&words, normal), Values::doubles(&words, |word| 2.0 * unit(word) - 1.0)] {
        shell.write("floats", values.saved(Raw(Little)));
        shell.refuses(2, "prng-bench check floats", "not uniform on [0,1)");
        shell.refuses(2, "prng-bench gate --gen floats", "not uniform on [0,1)");
    }
}

#[test]
fn a_short_text_of_r250_fails_with_its_rule() {
    let shell = Shell::new();
    shell.write("r250.txt", Values::integers(&r250_words(3, 20_000), 0, u32::MAX.into(), 4).saved(Text));
    for line in ["prng-bench check r250.txt", "prng-bench gate --gen r250.txt"] {
        assert!(shell.exits(1, line).0.contains("x[i-250]"), "{line}");
    }
}

#[test]
fn the_advice_of_each_refusal_leads_to_a_pass() {
    let words = sound_words(4, 20_000);
    let integers = |min, max, bytes, container| Values::integers(&words, min, max, bytes).saved(container);
    let whole = |container| integers(0, u32::MAX.into(), 4, container);
    let table: String = words.chunks(2).map(|pair| format!("{},{}\n", pair[0], pair[1])).collect();
    let cases = [
        ("f", integers(1, 1000, 8, Text), "--min 1 --max 1000"),
        ("f", integers(1, 6, 8, Text), "--min 1 --max 6"),
        ("f", integers(-100, 100, 8, Npy(Little)), "--min -100 --max 100"),
        ("f", integers(0, 999_999, 8, Text), "--min 0 --max 1000000"),
        ("f", integers(1, 6, 1, Raw(Little)), "--input-format raw8 --min 1 --max 6"),
        ("f", integers(0, 32767, 2, Raw(Little)), "--input-format raw16 --bits 15"),
        ("f", integers(0, i32::MAX.into(), 4, Raw(Little)), "--bits 31"),
        ("f", integers(0, i32::MAX.into(), 4, Raw(Big)), "--input-format raw32 --endian big --bits 31"),
        ("f", integers(0, (1 << 48) - 1, 8, Raw(Little)), "--input-format raw64 --bits 48"),
        ("f --bits 31", whole(Raw(Little)), "--bits 32"),
        ("f --range 6", integers(1, 6, 8, Text), "--min 1 --max 6"),
        ("f --min 1 --max 6", integers(0, 6, 8, Text), "--min 0 --max 6"),
        ("f --range 2147483647", whole(Raw(Little)), "--bits 32"),
        ("f --endian big", Values::doubles(&words, unit).saved(Raw(Little)), "--endian little"),
        ("stdin32 <f", whole(Text), "--input-format text"),
        ("stdin32 <f", whole(Npy(Little)), "--input-format npy"),
        ("stdin32 <f", Values::doubles(&words, unit).saved(Raw(Little)), "--input-format f64"),
        ("stdin32 <f", integers(0, u32::MAX.into(), 8, Raw(Little)), "--input-format raw64 --bits 32"),
        ("stdin64 <f", integers(0, i32::MAX.into(), 4, Raw(Little)), "--input-format raw32 --bits 31"),
        (
            "stdin64 <f",
            integers(i32::MIN.into(), i32::MAX.into(), 8, Raw(Little)),
            "--min -2147483648 --max 2147483647",
        ),
        ("f", format!("x,y\n{table}").into_bytes(), "--column 1"),
    ];
    let shell = Shell::new();
    for (source, bytes, expected) in cases {
        shell.write("f", bytes);
        let flags = advice(&shell.exits(2, &format!("prng-bench gate --gen {source}")).1).unwrap();
        assert_eq!(flags, expected, "{source}");
        shell.run(&format!("prng-bench check --gen {source} {flags}"));
    }
    shell.write("f", [&b"PK\x03\x04"[..], &whole(Raw(Little))].concat());
    shell.run("prng-bench check f --input-format raw32");
}

/// Each type, span and rounding, and whether it keeps the top bits of a word as they are.
fn forms(words: &[u64]) -> Vec<(Values, bool)> {
    let top = |word: u64, bits: u32| (word >> (64 - bits)) as f64;
    let rounded = |float: f64, places: i32| (float * 10f64.powi(places)).round() / 10f64.powi(places);
    let signed =
        |bits: u32, bytes| Values::Integers(words.iter().map(|&x| (x as i64 >> (64 - bits)).into()).collect(), bytes);
    vec![
        (Values::integers(words, 0, u32::MAX.into(), 4), true),
        (Values::integers(words, 0, u32::MAX.into(), 8), true),
        (Values::integers(words, 0, i32::MAX.into(), 4), true),
        (Values::integers(words, 0, 32767, 2), true),
        (signed(32, 4), true),
        (signed(32, 8), true),
        (signed(16, 4), true),
        (Values::integers(words, 1, 6, 1), false),
        (Values::integers(words, -1, 1, 8), false),
        (Values::integers(words, -100, 100, 2), false),
        (Values::integers(words, 1, 100, 4), false),
        (Values::doubles(words, |word| top(word, 32)), true),
        (Values::doubles(words, |word| top(word, 32) / TWO_32), true),
        (Values::doubles(words, |word| (top(word, 32) + 0.5) / TWO_32), true),
        (Values::doubles(words, |word| top(word, 32) / (TWO_32 - 1.0)), true),
        (Values::doubles(words, |word| (top(word, 15) + 1.0) / 32769.0), true),
        (Values::singles(words, |word| top(word, 24) as f32 / 16777216.0), true),
        (Values::singles(words, |word| top(word, 15) as f32 / 32767.0), true),
        (Values::doubles(words, unit), false),
        (Values::doubles(words, |word| word as f64 / TWO_32 / TWO_32), false),
        (Values::doubles(words, |word| (unit(word) * 1e9).floor() * 1e-9), false),
        (Values::doubles(words, |word| rounded(unit(word), 6)), false),
        (Values::doubles(words, |word| f64::from(top(word, 31) as f32 / 2147483563f32).min(1.0)), false),
        (Values::singles(words, |word| unit(word) as f32), false),
        (Values::singles(words, |word| top(word, 32) as f32 / TWO_32 as f32), false),
    ]
}

/// Saves `values` in every container, every third time through gzip. All must give the same numbers, and so the same
/// results. One that `turn` picks is left as `numbers`, and the flags that it needs are returned.
fn save_in_every_container(shell: &Shell, values: &Values, turn: usize) -> &'static str {
    let mut containers = Container::all();
    let first = turn % containers.len();
    containers.rotate_left(first);
    let mut all_read = Vec::new();
    let mut flags = "";
    for (index, container) in containers.into_iter().enumerate() {
        let bytes = values.saved(container);
        shell.write("numbers", if (turn + index).is_multiple_of(3) { gzip(&bytes) } else { bytes });
        // Nothing in whole random words shows their byte order.
        flags = if container == Raw(Big) && matches!(values, Values::Integers(..)) { "--endian big" } else { "" };
        let read = answered(shell, &format!("prng-bench emit --gen numbers --format raw64 {flags}")).stdout;
        assert!(!read.is_empty() && all_read.iter().all(|before| *before == read), "form {turn} in {container:?}");
        all_read.push(read);
    }
    flags
}

#[test]
fn sound_numbers_pass_however_they_are_saved() {
    let shell = Shell::new();
    for (form, (values, _)) in forms(&sound_words(5, 5000)).iter().enumerate() {
        let flags = save_in_every_container(&shell, values, form);
        let output = answered(&shell, &format!("prng-bench check numbers {flags}"));
        assert!(output.status.success(), "form {form}: {}", String::from_utf8_lossy(&output.stdout));
    }
}

#[test]
fn r250_is_named_in_every_lossless_form() {
    let shell = Shell::new();
    let forms = forms(&r250_words(6, 4000));
    for (form, (values, _)) in forms.iter().enumerate().filter(|(_, (_, is_lossless))| *is_lossless) {
        let flags = save_in_every_container(&shell, values, form);
        let report = answered(&shell, &format!("prng-bench identify --gen numbers {flags}")).stdout;
        let report = String::from_utf8_lossy(&report);
        assert!(report.contains("x[i-103] ^ x[i-250]"), "form {form}: {report}");
    }
}
