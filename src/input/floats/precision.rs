//! What limits the resolution of floats: their decimal places, or the precision of their type.

/// The bits from the first 1 of a float's significand to its last.
pub(in crate::input) fn significant_bits(float: f64) -> u32 {
    if float == 0.0 { 0 } else { f64::MANTISSA_DIGITS - (float.to_bits() | 1 << 52).trailing_zeros() }
}

#[derive(Clone, Copy)]
pub(super) struct Precision {
    /// The decimal places, if there are 15 or fewer.
    pub(super) places: Option<u32>,
    /// Whether the floats are of single precision, whatever holds them now.
    pub(super) single: bool,
}

impl Precision {
    pub(super) fn of(sample: &[f64]) -> Self {
        // Formats that count significant digits give more places below 0.1.
        let has_places = |&places: &u32| {
            let scale = 10u64.pow(places) as f64;
            // A step of arithmetic may have moved them by their last bit.
            let slack = if places <= 11 { f64::EPSILON } else { 0.0 };
            let error = |float: f64| ((float * scale).round() / scale - float).abs();
            // Singles tell up to 6 places apart with room to spare. In 1 - u, the further places lie above 0.9.
            let middle = || sample.iter().copied().filter(|float| (0.1..0.9).contains(float));
            let are_in_singles = places <= 6 && middle().all(|float| error(float) <= 0.51 * f64::from(f32::EPSILON));
            (are_in_singles && middle().count() >= 32)
                || sample.iter().all(|&float| float < 0.1 || error(float) <= slack)
        };
        let shows_places = sample.iter().any(|&float| float >= 0.1);
        let printed = Self { places: (1..=15).find(has_places).filter(|_| shows_places), single: false };
        let is_single = |&float: &f64| {
            let single = float as f32;
            (f64::from(single) - float).abs() <= printed.blur() || single.to_string().parse() == Ok(float)
        };
        Self { single: !printed.may_hide_singles() && sample.iter().all(is_single), ..printed }
    }

    /// Whether there are too few places to tell single from double precision.
    fn may_hide_singles(self) -> bool {
        self.places.is_some_and(|places| places <= 7)
    }

    /// How far printing has moved a float.
    pub(super) fn printing(self) -> f64 {
        self.places.map_or(0.0, |places| 0.5 / 10u64.pow(places) as f64)
    }

    /// How far a float can lie from the fraction that was rounded to it.
    pub(super) fn blur(self) -> f64 {
        let is_coarse = self.single || self.may_hide_singles();
        self.printing() + if is_coarse { f64::from(f32::EPSILON) / 4.0 } else { f64::EPSILON }
    }

    /// How far `float` can lie from the fraction that it stands for, after a few steps that each round.
    pub(super) fn error_at(self, float: f64) -> f64 {
        let is_coarse = self.single || self.may_hide_singles();
        self.printing() + 1.5 * float * if is_coarse { f32::EPSILON.into() } else { f64::EPSILON }
    }
}
