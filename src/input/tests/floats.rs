use super::*;

type Spelling = fn(f64) -> String;

fn printed(numbers: &[u64], denominator: f64, spelling: Spelling) -> String {
    spell(numbers, |number| spelling(number as f64 / denominator) + "\n")
}

#[test]
fn raw_floats_are_detected_and_give_their_integers_back() {
    let numbers = sound(1 << 24, MANY);
    let singles: Vec<u64> = numbers.iter().map(|&k| (k as f32 / 2f32.powi(24)).to_bits().into()).collect();
    let contents = detected(words(&singles, 4));
    assert_eq!(contents.conversion, "raw 32-bit little-endian floats, 24 bits");
    assert!(contents.numbers == numbers);
    for bits in [15, 32, 48, 53] {
        let numbers = sound(1 << bits, MANY);
        let doubles: Vec<u64> = numbers.iter().map(|&k| (k as f64 / 2f64.powi(bits)).to_bits()).collect();
        let contents = detected(words(&doubles, 8));
        assert_eq!(contents.conversion, format!("raw 64-bit little-endian floats, {bits} bits"));
        assert!(contents.numbers == numbers);
    }
}

#[test]
fn printed_fractions_give_their_integers_back() {
    let cases: [(u128, f64, Spelling); 11] = [
        (1 << 53, 2f64.powi(53), |u| format!("{u}")),
        (1 << 53, 2f64.powi(53), |u| format!("{u:.18e}")),
        (1 << 48, 2f64.powi(48), |u| format!("{u:.15}")),
        (1 << 32, 2f64.powi(32), |u| format!("{}", u + 0.5f64.powi(33))),
        (1 << 32, 2f64.powi(32) - 1.0, |u| format!("{u:.16E}").replace('E', "D")),
        ((1 << 31) - 1, 2f64.powi(31) - 1.0, |u| format!("{u}")),
        (1 << 24, 2f64.powi(24), |u| format!("{}", u as f32)),
        (1 << 24, 2f64.powi(24), |u| format!("{u:.8}")),
        (1 << 23, 2f64.powi(23), |u| format!("{}", u as f32)),
        (1 << 15, 32767.0, |u| format!("{u:.6}")),
        (1 << 15, 32768.0, |u| format!("{u:.6}").replace('.', ",")),
    ];
    for (case, (size, denominator, spelling)) in cases.into_iter().enumerate() {
        let numbers = sound(size, 5000);
        let contents = detected(printed(&numbers, denominator, spelling));
        assert_eq!(contents.range.size(), size, "case {case}");
        assert!(contents.numbers == numbers, "case {case}");
    }
}

#[test]
fn rounded_floats_get_the_range_of_their_digits() {
    let numbers = sound(1 << 64, 5000);
    let range = |spelling| detected(printed(&numbers, 2f64.powi(64), spelling)).range.size();
    assert_eq!(range(|u| format!("{u:.6}")), 1_000_000);
    assert_eq!(range(|u| format!("{u:.5e}")), 1_000_000);
    assert_eq!(range(|u| format!("{}", u as f32)), 1 << 23);
    assert_eq!(range(|u| format!("{u}")), 1 << 30);
}

#[test]
fn rounding_fills_every_cell_equally_even_at_the_ends() {
    let mut cells = [0; 1000];
    let order = sound(1 << 53, 10_000);
    let mut midpoints: Vec<u64> = (0..10_000).map(|k| 2 * k + 1).collect();
    midpoints.sort_by_key(|&midpoint| order[midpoint as usize / 2]);
    for number in detected(printed(&midpoints, 20_000.0, |u| format!("{u:.3}"))).numbers {
        cells[number as usize] += 1;
    }
    assert_eq!(cells, [10; 1000]);
}

#[test]
fn a_declared_range_gives_a_modulus_or_top_bits_but_never_more_than_there_is() {
    let numbers = sound(1_000_003, 5000);
    let modulus = Input { range: Range::below(1_000_003).ok(), ..Input::default() };
    assert!(read(printed(&numbers, 1_000_003.0, |u| format!("{u}")), &modulus).unwrap().numbers == numbers);
    let numbers = sound(1 << 53, 5000);
    let top = read(printed(&numbers, 2f64.powi(53), |u| format!("{u}")), &bits(32)).unwrap().numbers;
    assert!(top.into_iter().eq(numbers.iter().map(|number| number >> 21)));
    assert_refused(read(printed(&numbers, 2f64.powi(53), |u| format!("{u:.6}")), &bits(32)), "only 1000000 values");
    let numbers = sound(1 << 24, 5000);
    assert_refused(read(printed(&numbers, 2f64.powi(24), |u| format!("{u}")), &bits(32)), "only 2^24 values");
}

#[test]
fn rounded_singles_lose_their_last_bit_whatever_holds_them() {
    let singles: Vec<f32> = sound(1 << 32, MANY).iter().map(|&word| word as f32 / 2f32.powi(32)).collect();
    let expected: Vec<u64> = singles.iter().map(|&u| (f64::from(u) * 2f64.powi(23)) as u64 % (1 << 23)).collect();
    for bytes in [
        singles.iter().flat_map(|u| u.to_be_bytes()).collect(),
        doubles(singles.iter().map(|&u| u.into())),
        singles.iter().map(|u| format!("{u:.8e}\n")).collect::<String>().into_bytes(),
        singles.iter().map(|u| format!("{u}\n")).collect::<String>().into_bytes(),
    ] {
        assert!(detected(bytes).numbers == expected);
    }
}

#[test]
fn a_grid_of_any_step_gives_its_integers_back() {
    type Fraction = fn(f64) -> f64;
    let cases: [(u128, Fraction); 11] = [
        (32768, |k| (k + 0.25) / 32768.0),
        (32768, |k| (k + 1.0) / 32769.0),
        (32768, |k| f64::from((k as f32 + 1.0) * (1.0 / 32769.0))),
        (32767, |k| k / 32767.0),
        (1001, |k| k / 1000.0),
        (6, |k| k / 6.0),
        (2, |k| k / 2.0),
        (30268, |k| (k + 1.0) / 30269.0),
        (714_025, |k| (k + 0.25) / 714_025.0),
        (1_000_000_000, |k| k * 1e-9),
        (1_717_986_918, |k| k / 1_717_986_918.0),
    ];
    for (case, (size, float)) in cases.into_iter().enumerate() {
        let numbers = sound(size, if size < 1 << 16 { 1 << 20 } else { 5000 });
        let contents = detected(doubles(numbers.iter().map(|&k| float(k as f64))));
        assert_eq!(contents.range.size(), size, "case {case}");
        assert!(contents.numbers == numbers, "case {case}");
    }
}

#[test]
fn a_grid_that_shows_through_the_blur_makes_the_cells_wider() {
    let range = |size: u128, spelling| detected(printed(&sound(size, MANY), size as f64, spelling)).range.size();
    assert_eq!(range(1 << 20, |u| format!("{u:.6}")), 1000);
    assert_eq!(range(1 << 24, |u| format!("{u:.7}")), 10_000);
    assert_eq!(range(12_345_678, |u| format!("{:e}", f64::from(u as f32))), 1 << 15);
}

#[test]
fn floats_that_are_not_uniform_are_no_raw_words() {
    let shapes: [fn(f64) -> f64; 5] =
        [|u| 2.0 * u - 1.0, |u| -u.ln(), |u| u + 1.0, |u| 1e6 * u, |u| 1e-9 * (u / (1.0 - u)).ln()];
    for shape in shapes {
        let floats: Vec<f64> = sound(1 << 53, 2000).iter().map(|&k| shape(k as f64 / 2f64.powi(53))).collect();
        let singles: Vec<u8> = floats.iter().flat_map(|&float| (float as f32).to_be_bytes()).collect();
        assert_refused(read(singles, &fitting()), "not uniform on [0,1)");
        assert_refused(read(doubles(floats), &fitting()), "not uniform on [0,1)");
    }
}

#[test]
fn floats_that_cannot_be_tested_are_refused() {
    let text = |spelling| read(printed(&sound(1 << 32, 500), 2f64.powi(32), spelling), &Input::default());
    assert_refused(text(|u| format!("{u:.2}")), "only 2 decimal places");
    assert_refused(text(|u| format!("{}", u + 1.0)), "not uniform on [0,1)");
    let half_precision = |u: f64| format!("{}", f64::from_bits(u.to_bits() >> 42 << 42));
    assert_refused(text(half_precision), "11 significant bits");
    assert_refused(read("0.25\n0.5\nNaN\n0.75\n", &Input::default()), "line 3: found NaN, outside [0,1)");
}
