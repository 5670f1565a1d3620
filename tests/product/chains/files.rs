//! The steps that leave the values as they are: layout and container.

use super::Chooser;
use super::values::{Drawn, Type};
use crate::saving::{array, base64, gzip, hex, xxd, zip};

#[derive(Clone, Copy, Debug)]
enum Form {
    Raw,
    Array,
    TwoArrays,
    Matrix,
    FortranMatrix,
    Lines,
    Table,
    JsonLines,
    JsonObject,
    Hex,
    Base64,
    Dump,
}

#[derive(Clone, Copy, Debug)]
enum Heading {
    Bare,
    Numbers,
    Names,
}

#[derive(Clone, Copy, Debug)]
enum Index {
    Unnumbered,
    Rows,
    Times,
}

pub fn saved(drawn: &Drawn, chooser: &mut Chooser) -> Vec<u8> {
    use Form::*;
    let forms = [Raw, Raw, Array, Array, TwoArrays, Matrix, FortranMatrix, Lines, Table, Table, JsonLines, JsonObject];
    let spellings: &[Form] = if drawn.fill_words { &[Hex, Hex, Base64, Base64, Dump, Dump] } else { &[] };
    let Drawn { values, stored, .. } = drawn;
    let bytes = |values: &[f64]| values.iter().flat_map(|&value| element(value, *stored)).collect::<Vec<u8>>();
    let dtype = match stored {
        Type::Unsigned(bytes) => format!("<u{bytes}"),
        Type::Signed(bytes) => format!("<i{bytes}"),
        Type::Float(bytes) => format!("<f{bytes}"),
    };
    let flat = |values: &[f64]| array(&dtype, &[values.len()], false, &bytes(values));
    let texts = || {
        values
            .iter()
            .map(|&value| if *stored == Type::Float(4) { (value as f32).to_string() } else { value.to_string() })
    };
    let content = match chooser.pick(&[&forms, spellings].concat()) {
        Raw => bytes(values),
        Array => flat(values),
        TwoArrays => [flat(&values[..1000]), flat(&values[1000..])].concat(),
        Matrix => array(&dtype, &[values.len() / 3, 3], false, &bytes(values)),
        FortranMatrix => array(&dtype, &[100, values.len() / 100], true, &bytes(values)),
        Lines => texts().map(|text| text + "\n").collect::<String>().into_bytes(),
        Table => table(&Vec::from_iter(texts()), chooser).into_bytes(),
        JsonLines => {
            texts().enumerate().flat_map(|(i, x)| format!("{{\"i\": {i}, \"x\": {x}}}\n").into_bytes()).collect()
        }
        JsonObject => format!("{{\"seed\": 1, \"data\": [{}]}}", Vec::from_iter(texts()).join(", ")).into_bytes(),
        Hex => hex(&bytes(values), "").into_bytes(),
        Base64 => base64(&bytes(values)).into_bytes(),
        Dump => xxd(&bytes(values)).into_bytes(),
    };
    match chooser.pick(&["plain", "plain", "plain", "gzip", "zip"]) {
        "gzip" => gzip(&content),
        "zip" => zip(&[("numbers", &content)]),
        _ => content,
    }
}

fn element(value: f64, stored: Type) -> Vec<u8> {
    match stored {
        Type::Float(4) => (value as f32).to_le_bytes().into(),
        Type::Float(_) => value.to_le_bytes().into(),
        Type::Unsigned(bytes) | Type::Signed(bytes) => (value as i64).to_le_bytes()[..bytes].into(),
    }
}

fn table(texts: &[String], chooser: &mut Chooser) -> String {
    let width = chooser.pick(&[1, 2, 4]);
    let separator = chooser.pick(&[",", " ", "\t", ";"]);
    let index = chooser.pick(&[Index::Unnumbered, Index::Rows, Index::Times]);
    let first_cell = |row: usize| match index {
        Index::Unnumbered => None,
        Index::Rows => Some(row.to_string()),
        Index::Times => Some(format!("{:.2}", 1.7e9 + row as f64 / 4.0)),
    };
    let names: Vec<String> = match (chooser.pick(&[Heading::Bare, Heading::Numbers, Heading::Names]), first_cell(0)) {
        (Heading::Numbers, None) => (0..width).map(|column| column.to_string()).collect(),
        (Heading::Names, index) => {
            index.map(|_| "t".into()).into_iter().chain((0..width).map(|column| format!("x{column}"))).collect()
        }
        _ => Vec::new(),
    };
    let rows =
        texts.chunks(width).enumerate().map(|(row, cells)| first_cell(row).into_iter().chain(cells.to_vec()).collect());
    let lines = [names].into_iter().filter(|names| !names.is_empty()).chain(rows);
    lines.map(|cells: Vec<String>| cells.join(separator) + "\n").collect()
}
