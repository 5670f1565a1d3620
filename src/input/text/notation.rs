//! How a number is spelled.

use crate::input::declared::InputFormat;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Notation {
    /// A negative number stands for its two's complement.
    Decimal,
    Hex,
    /// Words as `od` writes them.
    Octal,
    Float,
    /// Integers in base 2, without leading zeros.
    Binary,
    /// A sequence of 0s and 1s, in which the grouping means nothing.
    Bits,
}

impl Notation {
    /// The notation that reads most of `fields`, among those that `format` allows. `None` if none reads half.
    pub(super) fn detect(fields: &[&str], format: InputFormat) -> Option<Self> {
        let candidates: &[Self] = match format {
            InputFormat::Decimal => &[Self::Decimal],
            InputFormat::Hex => &[Self::Hex],
            InputFormat::Float => &[Self::Float],
            InputFormat::Bits => &[Self::Bits],
            _ if are_binary_integers(fields) => &[Self::Binary],
            _ if are_bits(fields) => &[Self::Bits],
            _ if are_octal(fields) => &[Self::Octal],
            _ if stop_short_of_units(fields) => &[Self::Float],
            _ => &[Self::Decimal, Self::Float, Self::Hex],
        };
        // Words such as `a` or `NaN` parse too, but a column of them holds no numbers.
        let has_digits = fields.iter().any(|field| field.bytes().any(|byte| byte.is_ascii_digit()));
        let misses = |notation: Self| fields.iter().filter(|field| !notation.reads(field)).count();
        // One odd field is a flaw to report at its line, and no reason to read all the others differently.
        let tolerated = candidates.iter().map(|&notation| misses(notation)).min()? + fields.len() / 100;
        let best = candidates.iter().copied().find(|&notation| misses(notation) <= tolerated)?;
        (has_digits && 2 * misses(best) <= fields.len()).then_some(best)
    }

    pub(super) fn reads(self, field: &str) -> bool {
        if self == Self::Bits { is_bits(field) } else { self.parse(field).is_some() }
    }

    /// The integer, or the bits of the float. A group of bits is no number.
    pub(super) fn parse(self, field: &str) -> Option<u64> {
        match self {
            Self::Decimal => field.parse().ok().or_else(|| Some(signed(field)? as u64)),
            Self::Hex => {
                let digits = field.strip_prefix("0x").or_else(|| field.strip_prefix("0X")).unwrap_or(field);
                u64::from_str_radix(digits, 16).ok()
            }
            Self::Octal => u64::from_str_radix(field, 8).ok(),
            Self::Float => float(field).map(f64::to_bits),
            Self::Binary => u64::from_str_radix(field.strip_prefix("0b").unwrap_or(field), 2).ok(),
            Self::Bits => None,
        }
    }

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Decimal => "decimal integers",
            Self::Hex => "hexadecimal integers",
            Self::Octal => "octal integers",
            Self::Float => "floats",
            Self::Binary => "binary integers",
            Self::Bits => "0s and 1s",
        }
    }
}

fn is_bits(field: &str) -> bool {
    !field.is_empty() && field.bytes().all(|byte| matches!(byte, b'0' | b'1'))
}

/// Whether all but a stray field are 0s and 1s, too many to be decimal by chance, and no constant.
fn are_bits(fields: &[&str]) -> bool {
    let groups = || fields.iter().filter(|field| is_bits(field));
    let varies = fields.len() == 1 || fields.iter().any(|field| *field != fields[0]);
    let strays = fields.len() - groups().count();
    // Counts that are mostly 0 or 1 have a stray 2, which is no flaw in them.
    let has_other_numbers = fields.iter().any(|field| !is_bits(field) && field.parse::<f64>().is_ok());
    varies
        && !has_other_numbers
        && strays <= fields.len() / 100
        && groups().map(|group| group.len()).sum::<usize>() >= 32
}

/// Whether the fields are marked as binary, or have all lost their leading zeros.
fn are_binary_integers(fields: &[&str]) -> bool {
    let is_marked = |field: &&str| field.strip_prefix("0b").is_some_and(is_bits);
    let is_stripped = |field: &&str| *field == "0" || field.starts_with('1');
    let long = fields.iter().filter(|field| field.len() > 1).count();
    fields.iter().all(is_marked) || (long >= 32 && are_bits(fields) && fields.iter().all(is_stripped))
}

/// Whether the fields are words of 8, 16, 32 or 64 bits with all their digits, none of which is an 8 or a 9.
fn are_octal(fields: &[&str]) -> bool {
    let width = fields.first().map_or(0, |field| field.len());
    let greatest_first = match width {
        3 | 11 => b'3',
        6 | 22 => b'1',
        _ => return false,
    };
    let is_word = |field: &&str| {
        field.len() == width
            && field.as_bytes()[0] <= greatest_first
            && field.bytes().all(|byte| matches!(byte, b'0'..=b'7'))
    };
    let has = |digit: char| fields.iter().any(|field| field.ends_with(digit));
    fields.len() >= 128
        && fields.iter().all(is_word)
        && has('0')
        && has('7')
        && fields.iter().any(|field| field.starts_with('0'))
}

/// Whether most fields are like `1.23457e+09`, which is whole only because its last digits were cut off.
fn stop_short_of_units(fields: &[&str]) -> bool {
    let stops_short = |field: &str| {
        let (digits, exponent) = field.split_once(['e', 'E'])?;
        Some(digits.split_once('.')?.1.len() < exponent.parse().ok()?)
    };
    2 * fields.iter().filter(|field| stops_short(field) == Some(true)).count() > fields.len()
}

/// Reads a decimal comma and Fortran's exponent letter too.
fn float(field: &str) -> Option<f64> {
    let is_foreign = || field.contains([',', 'D', 'd']);
    let respelled = || field.replacen(',', ".", 1).replacen(['D', 'd'], "e", 1).parse().ok();
    field.parse().ok().or_else(|| is_foreign().then(respelled)?)
}

/// Reads `12.0` and `1.2e+01` too, as long as a float holds the integer exactly.
fn signed(field: &str) -> Option<i64> {
    let whole = |float: &f64| float.fract() == 0.0 && float.abs() < (1u64 << f64::MANTISSA_DIGITS) as f64;
    field.parse().ok().or_else(|| field.parse().ok().filter(whole).map(|float| float as i64))
}
