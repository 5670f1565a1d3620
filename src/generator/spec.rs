//! The pieces of a spec: integers, and `key=value` fields.

use crate::error::{Fault, Result};

/// Reads `12345`, `0x3039`, `2^31`, `2^31-1` or `2^16+3`.
pub(crate) fn parse_integer(text: &str) -> Result<u128> {
    let unreadable = || {
        Fault::invalid(format!(
            "`{text}` is not a whole number below 2^128; write it like 16807, 0x41a7, 2^31 or 2^31-1"
        ))
    };
    power_form(&text.trim().replace('_', "")).ok_or_else(unreadable)
}

fn power_form(text: &str) -> Option<u128> {
    let Some((base, rest)) = text.split_once('^') else { return literal(text) };
    let (exponent, offset) = rest.split_at(rest.find(['+', '-']).unwrap_or(rest.len()));
    let power = literal(base)?.checked_pow(exponent.parse().ok()?)?;
    match offset.split_at_checked(1) {
        None => Some(power),
        Some(("+", offset)) => power.checked_add(literal(offset)?),
        Some((_, offset)) => power.checked_sub(literal(offset)?),
    }
}

fn literal(text: &str) -> Option<u128> {
    match text.strip_prefix("0x").or_else(|| text.strip_prefix("0X")) {
        Some(digits) => u128::from_str_radix(digits, 16).ok(),
        None => text.parse().ok(),
    }
}

/// The value of each of `keys` among `key=value` fields.
pub(super) fn values<'a, const N: usize>(
    fields: impl IntoIterator<Item = &'a str>,
    keys: [&str; N],
) -> Result<[Option<u128>; N]> {
    let mut values = [None; N];
    for field in fields {
        let Some((key, value)) = field.split_once('=') else {
            return Err(Fault::invalid(format!("found `{field}`, expected KEY=VALUE with one of {}", keys.join(", "))));
        };
        let index = keys.iter().position(|&known| known == key).ok_or_else(|| Fault::unknown("key", key, keys))?;
        if values[index].replace(parse_integer(value)?).is_some() {
            return Err(Fault::invalid(format!("`{key}` is given twice; give it once")));
        }
    }
    Ok(values)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn integers_are_decimal_hex_or_powers() {
        let read = ["16807", "0x41A7", "7^5", "2^31-1", "2^16+3", "2^64", "1_000"].map(|t| parse_integer(t).unwrap());
        assert_eq!(read, [16807, 16807, 16807, 2147483647, 65539, 1 << 64, 1000]);
        for text in ["", "-1", "2^", "2^128", "2^3-9", "2^3-", "1.5", "0x", "é^é"] {
            assert!(parse_integer(text).is_err(), "{text}");
        }
    }
}
