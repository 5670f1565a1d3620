//! The ways in which programs save numbers.

use std::io::Write;

use flate2::Compression;
use flate2::write::GzEncoder;
use rand_chacha::ChaCha8Rng;
use rand_core::{Rng, SeedableRng};

#[derive(Clone, Debug)]
pub(crate) enum Values {
    /// With the bytes of their type.
    Integers(Vec<i128>, usize),
    Singles(Vec<f32>),
    Doubles(Vec<f64>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Order {
    Little,
    Big,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Container {
    Raw(Order),
    Npy(Order),
    /// A matrix of 100 columns, stored column by column.
    FortranNpy(Order),
    /// With the values in each record.
    Records(Order, usize),
    Text,
    Csv,
}

impl Container {
    pub(crate) fn all() -> Vec<Self> {
        let binary = |order| {
            let records = [1, 1000, usize::MAX].map(|values| Self::Records(order, values));
            [Self::Raw(order), Self::Npy(order), Self::FortranNpy(order)].into_iter().chain(records)
        };
        binary(Order::Little).chain(binary(Order::Big)).chain([Self::Text, Self::Csv]).collect()
    }
}

pub(crate) fn sound_words(seed: u64, count: usize) -> Vec<u64> {
    let mut chacha = ChaCha8Rng::seed_from_u64(seed);
    (0..count).map(|_| chacha.next_u64()).collect()
}

/// R250 in the top half of each word.
pub(crate) fn r250_words(seed: u64, count: usize) -> Vec<u64> {
    let mut words: Vec<u64> = sound_words(seed, 250).into_iter().map(|word| word << 32).collect();
    (250..count).for_each(|i| words.push(words[i - 103] ^ words[i - 250]));
    words
}

pub(crate) fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn ordered(little_endian: &[u8], order: Order) -> Vec<u8> {
    if order == Order::Big { little_endian.iter().rev().copied().collect() } else { little_endian.to_vec() }
}

impl Values {
    /// Integers from `min` to `max`, from the top of each word.
    pub(crate) fn integers(words: &[u64], min: i128, max: i128, bytes: usize) -> Self {
        let size = (max - min + 1) as u128;
        Self::Integers(words.iter().map(|&word| min + ((u128::from(word) * size) >> 64) as i128).collect(), bytes)
    }

    pub(crate) fn singles(words: &[u64], float: impl Fn(u64) -> f32) -> Self {
        Self::Singles(words.iter().copied().map(float).collect())
    }

    pub(crate) fn doubles(words: &[u64], float: impl Fn(u64) -> f64) -> Self {
        Self::Doubles(words.iter().copied().map(float).collect())
    }

    pub(crate) fn saved(&self, container: Container) -> Vec<u8> {
        match container {
            Container::Raw(order) => self.elements(order).concat(),
            Container::Npy(order) => self.array(order, false),
            Container::FortranNpy(order) => self.array(order, true),
            Container::Records(order, values) => {
                let record = |elements: &[Vec<u8>]| {
                    let content = elements.concat();
                    let marker = ordered(&(content.len() as u32).to_le_bytes(), order);
                    [&marker[..], &content, &marker].concat()
                };
                self.elements(order).chunks(values).flat_map(record).collect()
            }
            Container::Text => (self.spelled().join("\n") + "\n").into_bytes(),
            Container::Csv => {
                let rows = self.spelled().into_iter().enumerate().map(|(index, value)| format!("{index},{value}\r\n"));
                ["index,value\r\n".to_owned()].into_iter().chain(rows).collect::<String>().into_bytes()
            }
        }
    }

    fn elements(&self, order: Order) -> Vec<Vec<u8>> {
        match self {
            Self::Integers(values, bytes) => {
                values.iter().map(|x| ordered(&x.to_le_bytes()[..*bytes], order)).collect()
            }
            Self::Singles(values) => values.iter().map(|x| ordered(&x.to_le_bytes(), order)).collect(),
            Self::Doubles(values) => values.iter().map(|x| ordered(&x.to_le_bytes(), order)).collect(),
        }
    }

    fn spelled(&self) -> Vec<String> {
        match self {
            Self::Integers(values, _) => values.iter().map(i128::to_string).collect(),
            Self::Singles(values) => values.iter().map(f32::to_string).collect(),
            Self::Doubles(values) => values.iter().map(f64::to_string).collect(),
        }
    }

    fn array(&self, order: Order, by_columns: bool) -> Vec<u8> {
        let elements = self.elements(order);
        let kind = match self {
            Self::Integers(values, _) if values.iter().any(|&value| value < 0) => 'i',
            Self::Integers(..) => 'u',
            _ => 'f',
        };
        let rows = elements.len() / 100;
        let dictionary = format!(
            "{{'descr': '{}{kind}{}', 'fortran_order': {}, 'shape': ({rows}, 100), }}\n",
            if order == Order::Big { '>' } else { '<' },
            elements[0].len(),
            if by_columns { "True" } else { "False" },
        );
        let index = |stored: usize| if by_columns { stored % rows * 100 + stored / rows } else { stored };
        let data: Vec<u8> = (0..100 * rows).flat_map(|stored| elements[index(stored)].clone()).collect();
        [b"\x93NUMPY\x01\0", &(dictionary.len() as u16).to_le_bytes()[..], dictionary.as_bytes(), &data].concat()
    }
}

/// `value` rounded to a float with so many bits, with ties to even. Half precision has nothing finer than 2^-24.
pub fn with_significant_bits(value: f64, bits: i32) -> f64 {
    let binade = f64::from_bits(value.to_bits() & f64::INFINITY.to_bits());
    let step = (binade * 2f64.powi(1 - bits)).max(if bits == 11 { 2f64.powi(-24) } else { f64::MIN_POSITIVE });
    (value / step).round_ties_even() * step
}

pub fn array(dtype: &str, sides: &[usize], is_fortran: bool, elements: &[u8]) -> Vec<u8> {
    let shape: String = sides.iter().map(|side| format!("{side},")).collect();
    let order = if is_fortran { "True" } else { "False" };
    let dictionary = format!("{{'descr': '{dtype}', 'fortran_order': {order}, 'shape': ({shape}), }}\n");
    [b"\x93NUMPY\x01\0", &(dictionary.len() as u16).to_le_bytes()[..], dictionary.as_bytes(), elements].concat()
}

pub fn hex(bytes: &[u8], separator: &str) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect::<Vec<String>>().join(separator)
}

pub fn base64(bytes: &[u8]) -> String {
    let alphabet: Vec<char> = ('A'..='Z').chain('a'..='z').chain('0'..='9').chain(['+', '/']).collect();
    let group = |three: &[u8]| {
        let bits = (0..3).fold(0, |bits, place| bits << 8 | usize::from(*three.get(place).unwrap_or(&0)));
        let letter = |place: usize| if place <= three.len() { alphabet[bits >> (18 - 6 * place) & 63] } else { '=' };
        (0..4).map(letter).collect::<String>()
    };
    bytes.chunks(57).map(|line| line.chunks(3).map(group).collect::<String>() + "\n").collect()
}

pub fn xxd(bytes: &[u8]) -> String {
    let line = |(row, bytes): (usize, &[u8])| {
        let groups = bytes.chunks(2).map(|pair| hex(pair, "")).collect::<Vec<String>>().join(" ");
        let letters: String =
            bytes.iter().map(|&byte| if (32..127).contains(&byte) { byte.into() } else { '.' }).collect();
        format!("{:08x}: {groups:39}  {letters}\n", 16 * row)
    };
    bytes.chunks(16).enumerate().map(line).collect()
}

/// An archive whose members are stored as they are.
pub fn zip(members: &[(&str, &[u8])]) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut archive = rawzip::ZipArchiveWriter::new(&mut bytes);
    for (name, content) in members {
        let (mut entry, config) = archive.new_file(*name).start().unwrap();
        let mut writer = config.wrap(&mut entry);
        std::io::Write::write_all(&mut writer, content).unwrap();
        let (_, descriptor) = writer.finish().unwrap();
        entry.finish(descriptor).unwrap();
    }
    archive.finish().unwrap();
    bytes
}
