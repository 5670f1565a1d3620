//! The values that flags take.

use std::time::Duration;

use crate::generator::parse_integer;
use crate::stream::Range;
use crate::{Error, Result};

/// `1000000`, `1e12` or `2^40`.
pub(super) fn count(text: &str) -> Result<u64> {
    let real = || text.parse::<f64>().ok().filter(|x| *x >= 0.0 && x.fract() == 0.0).map(|x| x as u128);
    let count = parse_integer(text).ok().or_else(real).and_then(|count| u64::try_from(count).ok());
    count.ok_or_else(|| Error::Invalid("expected a whole number below 2^64, such as 1000, 1e12 or 2^40".into()))
}

/// A count, or the negative of one.
pub(super) fn integer(text: &str) -> Result<i128> {
    let unreadable = || Error::Invalid("expected a whole number of up to 64 bits, such as 6, -128 or 2^31-1".into());
    let Some(digits) = text.strip_prefix('-') else { return count(text).map(i128::from).map_err(|_| unreadable()) };
    // In -2^31+1, the sign belongs to the power alone.
    let (power, offset) =
        digits.split_at(digits.find(['+', '-']).filter(|_| digits.contains('^')).unwrap_or(digits.len()));
    let offset: i64 = if offset.is_empty() { 0 } else { offset.parse().map_err(|_| unreadable())? };
    Ok(i128::from(offset) - i128::from(count(power).map_err(|_| unreadable())?))
}

/// A negative seed stands for its two's complement, as it does in C and .NET.
pub(super) fn seed(text: &str) -> Result<u64> {
    let seed = integer(text).ok().filter(|&seed| seed >= i64::MIN.into());
    seed.map(|seed| seed as u64).ok_or_else(|| Error::Invalid("expected a whole number from -2^63 to 2^64-1".into()))
}

pub(super) fn scale(text: &str) -> Result<f64> {
    let scale = text.parse::<f64>().ok().filter(|scale| scale.is_finite() && *scale > 0.0);
    scale.ok_or_else(|| Error::Invalid("expected a factor above 0, such as 0.1 or 10".into()))
}

pub(super) fn share(text: &str) -> Result<f64> {
    let share = text.parse::<f64>().ok().filter(|share| (0.0..=1.0).contains(share));
    share.ok_or_else(|| Error::Invalid("expected a share of H_max from 0 to 1, such as 0.01".into()))
}

/// `90`, `90s`, `10m`, `2h` or `1d`.
pub(super) fn duration(text: &str) -> Result<Duration> {
    let units = [("s", 1.0), ("m", 60.0), ("h", 3600.0), ("d", 86400.0), ("", 1.0)];
    let seconds = units.into_iter().find_map(|(unit, size)| Some(text.strip_suffix(unit)?.parse::<f64>().ok()? * size));
    let duration = seconds.filter(|seconds| (1e-3..=1e9).contains(seconds)).map(Duration::from_secs_f64);
    duration.ok_or_else(|| Error::Invalid("expected a time above 0, such as 30s, 10m, 2h or 1d".into()))
}

pub(super) fn bits(text: &str) -> Result<Range> {
    Range::bits(text.parse().map_err(|_| Error::Invalid("expected a number of bits, from 8 to 64".into()))?)
}

pub(super) fn range(text: &str) -> Result<Range> {
    Range::spanning(parse_integer(text).or_else(|error| count(text).map(u128::from).map_err(|_| error))?)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counts_and_times_are_read_as_people_write_them() {
        assert_eq!(
            ["1e12", "2^40", "1_000", "2.5e3"].map(|text| count(text).unwrap()),
            [1_000_000_000_000, 1 << 40, 1000, 2500]
        );
        assert_eq!(["90", "10m", "1.5h"].map(|text| duration(text).unwrap().as_secs()), [90, 600, 5400]);
        assert!(["-1", "0.5", "1e30", "inf", "nan", ""].iter().all(|text| count(text).is_err()));
        assert!(["0s", "-1m", "infs", "nan", "10 weeks"].iter().all(|text| duration(text).is_err()));
    }

    #[test]
    fn limits_and_seeds_may_be_negative() {
        let limits = ["6", "-128", "-2^31", "-2^31+1", "2^31-1", "-1e3"].map(|text| integer(text).unwrap());
        assert_eq!(limits, [6, -128, -2147483648, -2147483647, 2147483647, -1000]);
        assert_eq!(seed("-1"), Ok(u64::MAX));
        assert!(["--1", "-", "-0.5", "-2^63-1"].iter().all(|text| seed(text).is_err()));
    }
}
