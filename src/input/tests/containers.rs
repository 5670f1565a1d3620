use flate2::Compression;
use flate2::write::GzEncoder;

use super::*;

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn record(bytes: &[u8], before: i32, after: i32) -> Vec<u8> {
    [&before.to_le_bytes(), bytes, &after.to_le_bytes()].concat()
}

fn records(bytes: &[u8], length: usize) -> Vec<u8> {
    bytes.chunks(length).flat_map(|part| record(part, part.len() as i32, part.len() as i32)).collect()
}

fn array(dictionary: &str, elements: &[u8]) -> Vec<u8> {
    [b"\x93NUMPY\x01\0", &(dictionary.len() as u16).to_le_bytes()[..], dictionary.as_bytes(), elements].concat()
}

#[test]
fn gzip_is_unpacked_in_all_its_members_and_damage_is_named() {
    let numbers = sound(1 << 32, MANY);
    let text = spell(&numbers, |x| format!("{x}\n")).into_bytes();
    let packed = [gzip(&text[..1001]), gzip(&text[1001..])].concat();
    let contents = detected(&packed);
    assert!(contents.numbers == numbers);
    assert_eq!(contents.conversion, "text with decimal integers from gzip, 32 bits");
    assert_refused(read(&packed[..packed.len() / 2], &Input::default()), "damaged or cut short");
}

#[test]
fn markers_are_dropped_whatever_the_length_of_the_records() {
    let numbers = sound(1 << 32, MANY);
    let bytes = words(&numbers, 4);
    for length in [4, 8, 4000, 100_000, bytes.len()] {
        let framed = records(&bytes, length);
        assert!(detected(&framed).numbers == numbers, "{length}");
        assert!(detected(gzip(&framed)).numbers == numbers, "{length} in gzip");
    }
    let parts = [record(&bytes[..400], -400, 400), record(&bytes[400..800], 400, -400), records(&bytes[800..], 400)];
    assert!(detected(parts.concat()).numbers == numbers);
}

#[test]
fn a_header_record_is_skipped() {
    let numbers = sound(1 << 53, 5000);
    let bytes = doubles(numbers.iter().map(|&k| k as f64 / 2f64.powi(53)));
    for length in [8, 800, bytes.len()] {
        let contents = detected([records(&5000u32.to_le_bytes(), 4), records(&bytes, length)].concat());
        assert!(contents.numbers == numbers && contents.conversion.contains("from record 2 on"), "{length}");
    }
}

#[test]
fn a_record_of_floats_is_known_before_its_end_is_in_sight() {
    let numbers = sound(1 << 53, 600_000);
    let bytes = doubles(numbers.iter().map(|&k| k as f64 / 2f64.powi(53)));
    assert!(detected(gzip(&records(&bytes, bytes.len()))).numbers == numbers);
}

#[test]
fn damaged_and_mixed_records_are_refused() {
    let bytes = words(&sound(1 << 32, 5000), 4);
    let damaged = [records(&bytes, 40), record(&bytes[..40], 40, 44)].concat();
    assert_refused(read(damaged, &Input::default()), "record 501 begins with the length 40 and ends with 44");
    let indexed = bytes.chunks(8).zip(0u32..).flat_map(|(pair, index)| [&index.to_le_bytes(), pair].concat());
    assert_refused(read(records(&indexed.collect::<Vec<u8>>(), 12), &Input::default()), "neither floats nor");
}

#[test]
fn an_array_in_fortran_order_is_read_row_by_row() {
    let numbers = sound(1 << 32, 10 * 20 * 30);
    let stored: Vec<u64> = (0..6000).map(|at| numbers[at % 10 * 600 + at / 10 % 20 * 30 + at / 200]).collect();
    let dictionary = "{'descr': '<u4', 'fortran_order': True, 'shape': (10, 20, 30), }";
    assert!(detected(array(dictionary, &words(&stored, 4))).numbers == numbers);
    assert_refused(read(array(dictionary, &words(&stored[1..], 4)), &Input::default()), "cut short");
}

#[test]
fn arrays_of_python_2_and_of_booleans_are_read() {
    let numbers = sound(1 << 32, 600);
    let dictionary = "{'descr': '<u4', 'fortran_order': False, 'shape': (20L, 30L), }";
    assert!(detected(array(dictionary, &words(&numbers, 4))).numbers == numbers);
    let coins = sound(2, 600);
    let dictionary = "{'descr': '|b1', 'fortran_order': False, 'shape': (600,), }";
    assert!(read(array(dictionary, &words(&coins, 1)), &fitting()).unwrap().numbers == coins);
}
