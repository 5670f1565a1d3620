//! Figures as a message gives them.

use crate::battery::finding::Excess;
use crate::digits::grouped;

/// `value` to `digits` significant digits, without trailing zeros.
pub(in crate::report) fn figure(value: f64, digits: usize) -> String {
    let rounded: f64 = format!("{value:.*e}", digits - 1).parse().unwrap_or(value);
    format!("{:?}", rounded + 0.0).trim_end_matches(".0").to_owned()
}

/// `value` with enough digits to tell it from others `resolution` away.
pub(super) fn located(value: f64, resolution: f64) -> String {
    figure(value, 3 + (value / resolution).abs().log10().clamp(0.0, 14.0) as usize)
}

/// "1 time" or "5 times".
pub(in crate::report) fn counted(count: u64, thing: &str) -> String {
    format!("{} {thing}{}", grouped(count), if count == 1 { "" } else { "s" })
}

/// "14 times too many", "0.6% too few" or "no", to stand before "values".
pub(super) fn excess(share: Excess) -> String {
    if share.observed == 0.0 { "no".into() } else { off_by(share, "many", "few") }
}

/// "14 times too" or "0.6% too", and then one of the two words.
pub(super) fn off_by(Excess { observed, expected }: Excess, more: &str, less: &str) -> String {
    let ratio = observed / expected;
    match ratio {
        ..0.5 => format!("{} times too {less}", figure(ratio.recip(), 2)),
        ..1.0 => format!("{}% too {less}", figure(100.0 * (1.0 - ratio), 2)),
        ..2.0 => format!("{}% too {more}", figure(100.0 * (ratio - 1.0), 2)),
        _ => format!("{} times too {more}", figure(ratio, 2)),
    }
}
