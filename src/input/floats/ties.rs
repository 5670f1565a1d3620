//! Floats that were rounded twice, whose last bit or digit is uneven through the way in which ties were broken.

/// By how many standard errors a sample must lean the way that ties would make it.
const CONVINCING: f64 = 4.0;

/// Whether floats on the grid k / 2^bits are 1 - u for a u that had one bit more below 1/2.
///
/// Of those between 1/2 and 3/4, half were ties and went to an even k. Below 1/2 nothing was rounded.
pub(super) fn were_rounded_to_even(sample: &[f64], bits: u32) -> bool {
    let size = f64::from(bits).exp2();
    let lean = |within: std::ops::Range<f64>, share: f64| {
        let floats = || sample.iter().filter(|float| within.contains(float));
        let even = floats().filter(|&&float| (float * size).round() % 2.0 == 0.0).count() as f64;
        let count = floats().count() as f64;
        (even - share * count) / (0.5 * count.sqrt())
    };
    let upper = 0.5..0.75;
    lean(upper.clone(), 0.5) > CONVINCING && lean(upper, 0.75).abs() < 5.0 && lean(0.0..0.5, 0.5).abs() < 5.0
}

/// The size of a decimal grid, one or two places finer, from which floats with so many `places` were rounded.
///
/// A cell gains a point where the tie below it went up, and loses one where the tie above it did.
pub(super) fn finer_decimal_grid(sample: &[f64], places: u32) -> Option<f64> {
    let cells = 10u64.pow(places) as f64;
    let to_even = |below: f64| below % 2.0 == 1.0;
    // `printf` breaks a tie by the binary float that stands for it.
    let as_printed = |below: f64| match ((below + 0.5) / cells).mul_add(cells, -(below + 0.5)) {
        0.0 => to_even(below),
        excess => excess > 0.0,
    };
    let finer_by = |goes_up: &dyn Fn(f64) -> bool| {
        let gain = |float: &f64| {
            let cell = (float * cells).round();
            f64::from(goes_up(cell - 1.0)) - f64::from(goes_up(cell))
        };
        let (sum, squares) =
            sample.iter().map(gain).fold((0.0, 0.0), |(sum, squares), gain| (sum + gain, squares + gain * gain));
        let explains = |&points: &f64| (sum - squares / points).abs() < 5.0 * squares.sqrt();
        [10.0, 100.0].into_iter().find(explains).filter(|_| sum > CONVINCING * squares.sqrt())
    };
    finer_by(&as_printed).or_else(|| finer_by(&to_even)).map(|points| points * cells)
}
