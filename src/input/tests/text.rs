use super::*;

fn column(name: &str) -> Input {
    Input { column: Some(name.into()), ..Input::default() }
}

#[test]
fn integers_are_read_in_every_notation_and_arrangement() {
    let numbers = sound(1 << 32, MANY);
    let spellings: [fn(u64) -> String; 11] = [
        |x| format!("{x}\n"),
        |x| format!("{x:12} \r\n"),
        |x| format!("{x}\r"),
        |x| format!("{}\n", x as i32),
        |x| format!("{:.18e}\n", x as f64),
        |x| format!("{x:08x}\n"),
        |x| format!("{x:#X},\n"),
        |x| format!("{x} "),
        |x| format!("{x},"),
        |x| format!("{x}{}", if x % 5 == 0 { '\n' } else { '\t' }),
        |x| format!("{x}{}\n", ["", "", " # a note, 7", "\n\n  ", "\n# 12", "\n// 12"][x as usize % 6]),
    ];
    for (case, spelling) in spellings.into_iter().enumerate() {
        let contents = detected(spell(&numbers, spelling).trim_end());
        assert_eq!((contents.range, contents.length), (Range::U32, Some(MANY as u64)), "case {case}");
        assert!(contents.numbers == numbers, "case {case}");
    }
    assert!(detected(format!("{numbers:?}")).numbers == numbers);
}

#[test]
fn the_width_of_integers_is_inferred() {
    for bits in [8, 15, 31, 48, 64] {
        let contents = detected(spell(&sound(1 << bits, 2000), |x| format!("{x}\n")));
        assert_eq!(contents.conversion, format!("text with decimal integers, {bits} bits"));
    }
    let numbers = sound(1 << 64, 2000);
    assert!(detected(spell(&numbers, |x| format!("{}\n", x as i64))).numbers == numbers);
}

#[test]
fn bits_in_any_grouping_are_packed_into_words() {
    let numbers = sound(1 << 32, 9000);
    let digits = spell(&numbers, |x| format!("{x:032b}"));
    for (group, separator) in
        [(1, "\n"), (1, " "), (1, ","), (8, "\n"), (8, " "), (25, "\r\n"), (32, "\n"), (1 << 20, "")]
    {
        let groups: Vec<&str> = digits.as_bytes().chunks(group).map(|group| str::from_utf8(group).unwrap()).collect();
        assert!(detected(groups.join(separator) + "\n").numbers == numbers, "{group} {separator:?}");
    }
    assert!(detected(spell(&numbers, |x| format!("{x:b}\n"))).numbers == numbers);
    assert!(detected(spell(&numbers, |x| format!("{x:#b}\n"))).numbers == numbers);
    let narrow = sound(1 << 31, 500);
    assert!(detected(spell(&narrow, |x| format!("{x:031b}\n"))).numbers == narrow);
}

#[test]
fn titles_and_encodings_change_nothing() {
    let numbers = sound(1 << 32, 20_000);
    let text = format!("Zufallszahlen für Lauf 7\r\n5 runs\r\n\r\n{}", spell(&numbers, |x| format!("{x}\r\n")));
    let marked = format!("\u{feff}{text}");
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>();
    for bytes in [
        marked.clone().into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(&text, u16::to_le_bytes),
        encoding_rs::WINDOWS_1252.encode(&text).0.into_owned(),
    ] {
        assert!(detected(bytes).numbers == numbers);
    }
}

#[test]
fn the_flag_overrides_the_notation() {
    assert_eq!(detected("10\n255\n").numbers, [10, 255]);
    assert_eq!(read("10\n255\n", &format(InputFormat::Hex)).unwrap().numbers, [0x10, 0x255]);
    assert_refused(read("1f\nff\n", &format(InputFormat::Decimal)), "found `ff`");
}

#[test]
fn a_column_is_found_by_name_by_number_or_as_the_only_candidate() {
    let numbers = sound(1 << 32, 500);
    for separator in [",", ", ", ";", "\t", " "] {
        let row = |(index, x)| format!("{index}{separator}\"a, b\"{separator}\"{x}\"\n");
        let rows: String = numbers.iter().enumerate().map(row).collect();
        let table = format!("Run 12\n\nindex{separator}note{separator}Value \n{rows}{separator}{separator}\n");
        for input in [column("value"), column("3"), Input::default()] {
            let contents = read(&table, &input).unwrap();
            assert_eq!(contents.conversion, "text with decimal integers in column 3, 32 bits");
            assert!(contents.numbers == numbers, "{separator:?}");
        }
        assert_refused(read(&table, &column("valeu")), "did you mean `Value`?");
        assert_refused(read(&table, &column("4")), "from 1 to 3");
    }
}

#[test]
fn several_named_columns_need_a_choice() {
    let numbers = sound(1 << 32, 1000);
    let rows: String = numbers.chunks(2).map(|pair| format!("{},{}\n", pair[0], pair[1])).collect();
    let table = format!("x,y\n{rows}");
    assert_refused(read(&table, &Input::default()), r#"pass `column="1"`"#);
    assert!(read(&table, &column("all")).unwrap().numbers == numbers);
    assert!(detected(rows).numbers == numbers);
    assert_refused(read(words(&numbers, 4), &column("x")), "leave out `column=`");
}

#[test]
fn a_flaw_is_reported_with_its_line() {
    let rows = spell(&sound(1 << 32, MANY), |x| format!("a,{x}\r\n"));
    let ending = |last: &str| read(format!("name,value\r\n{rows}{last}\r\n"), &column("value"));
    assert_refused(ending("a,n/a"), &format!("line {}: found `n/a` among decimal integers", MANY + 2));
    assert_refused(ending("a,"), "an empty cell");
    assert_refused(ending("a,4294967296"), &format!("line {}: found 4294967296, outside the range", MANY + 2));
    assert_refused(read("no numbers\nat all\n", &Input::default()), "found `at all`");
}

#[test]
fn a_flawed_first_row_is_no_title_and_a_total_is_no_number() {
    let rows: String = sound(1 << 32, 500).iter().zip(1..).map(|(x, index)| format!("{index},{x}\n")).collect();
    let table = |first: &str, last: &str| read(format!("index,value\n{first}{rows}{last}"), &Input::default());
    assert_refused(table("0,n/a\n", ""), "line 2: found `n/a`");
    assert_refused(table("0,\n", ""), "line 2: found an empty cell");
    assert_refused(table("", "Total,878316454203\n"), "line 502: found 878316454203, outside the range");
}

#[test]
fn endless_lines_and_endless_comments_are_refused() {
    let endless = |rest| drain(outside(&format!("exec:seq 99999; {rest}"), &Input::default()).open(0)?);
    assert_refused(endless("yes 12 | tr -d '\\n'"), "line 100000 is longer than");
    assert_refused(endless("yes '# nothing yet'"), "found no number in the last 16 MiB");
}

#[test]
fn any_splice_of_fragments_is_read_or_refused_without_a_panic() {
    let fragments = ["0", "17", "0.5", "-", ",", ";", " ", "\t", "\n", "\r", "\"", "#", "é", "e", "0x", "numbit: "];
    let mut accepted = 0;
    for picks in sound(256, 40_000).chunks(20) {
        let text = spell(&picks[1..=picks[0] as usize % 19 + 1], |pick| fragments[pick as usize % 16].into());
        if let Ok(contents) = read(&text, &format(InputFormat::Text)) {
            assert!(contents.numbers.iter().all(|&number| u128::from(number) < contents.range.size()), "{text:?}");
            accepted += 1;
        }
    }
    assert!(accepted > 0);
}
