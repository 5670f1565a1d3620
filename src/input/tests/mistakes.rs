use super::*;

fn raw32(numbers: &[u64]) -> Result<Contents> {
    read(words(numbers, 4), &Input::default())
}

#[test]
fn a_stream_without_numbers_is_incomplete() {
    for (bytes, words) in [("", "is empty"), ("# a comment\n", "before its first"), ("\0\u{1}", "before its first")] {
        let outcome = read(bytes, &Input::default());
        assert!(
            matches!(&outcome, Err(fault) if fault.is_incomplete && fault.to_string().contains(words)),
            "{outcome:?}"
        );
    }
}

#[test]
fn narrow_numbers_name_the_bits_to_pass() {
    for width in [31, 24, 15] {
        let numbers = sound(1 << width, 5000);
        assert_refused(raw32(&numbers), &format!("pass `bits={width}`"));
        assert!(read(words(&numbers, 4), &bits(width)).unwrap().numbers == numbers);
        let dieharder = format!("type: d\ncount: 5000\nnumbit: 32\n{}", spell(&numbers, |x| format!("{x}\n")));
        assert_refused(read(dieharder, &Input::default()), &format!("pass `bits={width}`"));
    }
    assert_refused(raw32(&crate::generator::tests::numbers("randu", 1, 5000)), "pass `bits=31`");
}

#[test]
fn a_range_that_is_no_power_of_two_must_be_declared() {
    let numbers = sound(1_000_000, 5000);
    assert_refused(raw32(&numbers), "pass `min=0, max=1000000`");
    assert_refused(read(spell(&numbers, |x| format!("{x}\n")), &Input::default()), "pass `min=0, max=1000000`");
    assert_refused(read(spell(&numbers, |x| format!("{}\n", x % 6 + 1)), &Input::default()), "pass `min=1, max=6`");
}

#[test]
fn a_wrong_word_size_is_named() {
    let raw64 = |bytes| read(bytes, &format(InputFormat::Raw64));
    let numbers = sound(1 << 32, 5000);
    assert_refused(raw64(words(&numbers, 8)), "pass `bits=32`");
    assert_refused(read(words(&numbers, 8), &Input::default()), r#"pass `input_format="raw64", bits=32`"#);
    assert_refused(raw64(words(&sound(1 << 31, 5000), 4)), r#"pass `input_format="raw32", bits=31`"#);
    let extended: Vec<u64> = numbers.iter().map(|&number| number as i32 as u64).collect();
    assert_refused(raw64(words(&extended, 8)), "signed 32-bit numbers");
    assert_refused(read(words(&numbers, 4), &Input { format: Some(InputFormat::Raw32), ..bits(48) }), "do not fit");
}

#[test]
fn other_formats_given_as_raw_name_their_flag() {
    let as_raw = |bytes| read(bytes, &format(InputFormat::Raw32));
    assert_refused(as_raw(sample("dieharder-r250.txt")), r#"pass `input_format="text"`"#);
    assert_refused(as_raw(sample("r250-int64.npy")), r#"pass `input_format="npy"`"#);
    let doubles: Vec<u64> = sound(1 << 53, 500).iter().map(|&k| (k as f64 / 2f64.powi(53)).to_bits()).collect();
    assert_refused(as_raw(words(&doubles, 8)), r#"pass `input_format="f64"`"#);
    let gzip = [b"\x1f\x8b\x08\0".to_vec(), sample("dieharder-r250.bin")].concat();
    assert_eq!(detected(&gzip).length, Some(301), "random words may begin as gzip does");
    assert_eq!(as_raw(gzip).unwrap().length, Some(301));
}

#[test]
fn binary_data_that_windows_took_for_text_is_named() {
    let sent = words(&sound(1 << 32, 5000), 4);
    let translated = sent.split(|&byte| byte == b'\n').collect::<Vec<_>>().join(&b"\r\n"[..]);
    assert_refused(read(&translated, &Input::default()), "text mode");
    let widened = [vec![0xff, 0xfe], translated.iter().flat_map(|&byte| [byte, 0]).collect()].concat();
    assert_refused(read(widened, &Input::default()), "PowerShell");
}

#[test]
fn a_value_outside_the_range_is_reported_with_its_position() {
    let modulus = Input { range: Range::below((1 << 31) - 1).ok(), ..Input::default() };
    for position in [3, MANY] {
        let mut numbers = sound((1 << 31) - 1, MANY);
        numbers[position - 1] = (1 << 31) - 1;
        let message = format!("number {position}: found 2147483647, outside the range 0 to 2147483646;");
        assert_refused(read(words(&numbers, 4), &modulus), &message);
    }
    let swapped: Vec<u64> = sound(1 << 31, 500).iter().map(|number| number.swap_bytes() >> 32).collect();
    assert_refused(
        read(words(&swapped, 4), &Input::default()),
        r#"pass `input_format="raw32", endian="big", bits=31`"#,
    );
    assert!(read(words(&swapped, 4), &bits(31)).unwrap().numbers == sound(1 << 31, 500));
}

#[test]
fn a_broken_generator_is_no_mistake() {
    let flaws: [fn(u64, u64) -> u64; 10] = [
        |_, x| x | 1,
        |_, x| x & !0x80,
        |_, x| x & !0xff,
        |_, x| x & !(1 << 30),
        |_, x| x & !((x & 1) << 31),
        |_, x| x % 3_000_000_000,
        |index, _| index,
        |_, _| 0,
        |_, _| 0x3131_3131,
        |_, _| 0x0a0d_8001,
    ];
    for (case, flaw) in flaws.into_iter().enumerate() {
        let numbers: Vec<u64> = (0..).zip(sound(1 << 32, 20_000)).map(|(index, x)| flaw(index, x)).collect();
        let contents = read(words(&numbers, 4), &format(InputFormat::Raw32)).unwrap();
        assert!(contents.numbers == numbers && contents.range == Range::U32, "case {case}");
    }
}

#[test]
fn the_regular_low_bits_of_an_lcg_are_no_sign_of_another_word() {
    for spec in ["lcg:a=69069:c=1:m=2^32", "lcg:a=1664525:m=2^32"] {
        let numbers = crate::generator::tests::numbers(spec, 12345, 20_000);
        assert!(raw32(&numbers).unwrap().numbers == numbers, "{spec}");
    }
}

#[test]
fn sound_streams_pass_whatever_they_begin_with() {
    for (index, numbers) in sound(1 << 32, 300_000).chunks_mut(300).enumerate() {
        numbers[0] = numbers[0] & !0xffff | [0xfeff, 0xfffe, 0x0a0d, 0x3231][index % 4];
        let numbers = &numbers[..8 + index % 293];
        assert!(raw32(numbers).unwrap().numbers == numbers);
    }
}
