//! Streams as users bring them, read through `file:` and `exec:`.

mod commands;
mod containers;
mod floats;
mod integers;
mod mistakes;
mod raw;
mod text;

use std::io::Write;

use std::time::Duration;

use super::*;
use crate::error::Result;
use crate::stream::{Range, Sound, Source};

/// More numbers than infer a range, so that reading goes on past them.
const MANY: usize = reader::SAMPLE + 5000;

/// All that a reader tells and gives.
#[derive(Debug)]
struct Contents {
    numbers: Vec<u64>,
    range: Range,
    conversion: String,
    length: Option<u64>,
}

fn outside(spec: &str, input: &Input) -> Outside {
    Outside::parse(spec, input).unwrap().unwrap()
}

fn drain(mut reader: Reader) -> Result<Contents> {
    let (mut numbers, mut block) = (Vec::new(), [0; 777]);
    while let count @ 1.. = reader.read(&mut block)? {
        numbers.extend(&block[..count]);
    }
    Ok(Contents { numbers, range: reader.range(), conversion: reader.conversion(), length: reader.length() })
}

fn read(bytes: impl AsRef<[u8]>, input: &Input) -> Result<Contents> {
    let mut file = tempfile::NamedTempFile::new().unwrap();
    file.write_all(bytes.as_ref()).unwrap();
    drain(outside(&format!("file:{}", file.path().display()), input).open(0)?)
}

fn detected(bytes: impl AsRef<[u8]>) -> Contents {
    read(bytes, &Input::default()).unwrap()
}

#[track_caller]
fn assert_refused(outcome: Result<Contents>, words: &str) {
    match outcome.map(|contents| contents.conversion) {
        Err(fault) if !fault.is_incomplete => assert!(fault.to_string().contains(words), "{fault}"),
        other => panic!("expected a refusal with `{words}`, got {other:?}"),
    }
}

fn sample(name: &str) -> Vec<u8> {
    std::fs::read(format!("{}/tests/streams/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn sound(size: u128, count: usize) -> Vec<u64> {
    let mut numbers = vec![0; count];
    Sound::new(Range::spanning(size).unwrap(), 1).fill(&mut numbers);
    numbers
}

/// Little-endian words of `size` bytes.
fn words(numbers: &[u64], size: usize) -> Vec<u8> {
    numbers.iter().flat_map(|number| number.to_le_bytes().into_iter().take(size)).collect()
}

fn spell(numbers: &[u64], spelling: impl Fn(u64) -> String) -> String {
    numbers.iter().copied().map(spelling).collect()
}

fn bits(bits: u32) -> Input {
    Input { range: Some(Range::power_of_two(bits)), ..Input::default() }
}

fn span(min: i128, max: i128) -> Input {
    Input { span: Some(Span::new(min, max).unwrap()), ..Input::default() }
}

fn fitting() -> Input {
    Input { fits_width: true, ..Input::default() }
}

fn doubles(floats: impl IntoIterator<Item = f64>) -> Vec<u8> {
    floats.into_iter().flat_map(f64::to_le_bytes).collect()
}

fn format(format: InputFormat) -> Input {
    Input { format: Some(format), ..Input::default() }
}
