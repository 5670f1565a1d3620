//! The two ways in which a word of w bits is made an integer below n without rejection.
//!
//! With 2^w = q n + r, either gives r of the values q + 1 words each, and the others q. Taking the word modulo n
//! favours the values below r. Scaling it, floor(n word / 2^w), favours the x with (-x 2^w) mod n < r.

/// The widths that generators and floats have.
const USUAL_WIDTHS: [u32; 12] = [8, 15, 16, 23, 24, 31, 32, 48, 52, 53, 63, 64];
/// A source with more spare bits than this leaves a bias that no run can see.
const MOST_SPARE_BITS: u32 = 24;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Method {
    Modulo,
    Scaling,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Bias {
    pub(super) method: Method,
    pub(super) width: u32,
    size: u64,
    /// r.
    favoured: u64,
    /// floor(2^64 (n - r) / n), for Shoup's multiplication by n - r, which is -2^w mod n.
    scaled_multiplier: u64,
}

impl Bias {
    /// Those that integers below `size` are likely to have.
    pub(super) fn candidates(size: u64) -> Vec<Self> {
        let least = u64::BITS - size.leading_zeros();
        let is_likely = |width: &u32| *width == least || USUAL_WIDTHS.contains(width);
        let widths = (least..=(least + MOST_SPARE_BITS).min(64)).filter(is_likely);
        let both = |width| [Method::Modulo, Method::Scaling].map(|method| Self::new(method, width, size));
        widths.flat_map(both).filter(|bias| bias.favoured > 0).collect()
    }

    fn new(method: Method, width: u32, size: u64) -> Self {
        let favoured = ((1u128 << width) % u128::from(size)) as u64;
        let scaled_multiplier = ((u128::from(size - favoured) << 64) / u128::from(size)) as u64;
        Self { method, width, size, favoured, scaled_multiplier }
    }

    #[inline]
    pub(super) fn favours(self, value: u64) -> bool {
        if self.method == Method::Modulo {
            return value < self.favoured;
        }
        let [value, size] = [value, self.size].map(u128::from);
        // The quotient is right or one too small.
        let quotient = (value * u128::from(self.scaled_multiplier)) >> 64;
        let rest = value * u128::from(self.size - self.favoured) - quotient * size;
        rest.min(rest.wrapping_sub(size)) < self.favoured.into()
    }

    /// The share of uniform values that are among the favoured.
    pub(super) fn fair_share(self) -> f64 {
        self.favoured as f64 / self.size as f64
    }

    /// Their share under this bias.
    pub(super) fn biased_share(self) -> f64 {
        self.favoured as f64 * (self.words_each() + 1.0) / f64::from(self.width).exp2()
    }

    /// The share of the draws that this bias gives to the values from `first` up to, but without, `end`.
    pub(super) fn share_between(self, first: u64, end: u64) -> f64 {
        let (words, size) = (1u128 << self.width, u128::from(self.size));
        let words_below = |value: u64| match self.method {
            Method::Modulo => u128::from(value) * (words / size) + u128::from(value.min(self.favoured)),
            Method::Scaling => (u128::from(value) * words).div_ceil(size),
        };
        (words_below(end) - words_below(first)) as f64 / words as f64
    }

    /// q.
    pub(super) fn words_each(self) -> f64 {
        ((1u128 << self.width) / u128::from(self.size)) as f64
    }

    /// r.
    pub(super) fn favoured(self) -> u64 {
        self.favoured
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_favoured_values_are_those_with_a_word_more() {
        for size in [3, 6, 100, 255, 1000, 40_000] {
            for bias in Bias::candidates(size).into_iter().filter(|bias| bias.width <= 16) {
                let mut words = vec![0.0; size as usize];
                for word in 0..1u64 << bias.width {
                    let value = if bias.method == Method::Modulo { word % size } else { (word * size) >> bias.width };
                    words[value as usize] += 1.0;
                }
                assert!((0..size).all(|x| bias.favours(x) == (words[x as usize] > bias.words_each())), "{bias:?}");
            }
        }
    }

    #[test]
    fn the_quick_product_agrees_with_division_at_any_size() {
        for size in [1_717_986_918, (1 << 53) - 111, u64::MAX - 58, u64::MAX / 3 * 2] {
            let bias = Bias::new(Method::Scaling, 64, size);
            for value in (0..2000).map(|turn| crate::seeds::digest_of_words([turn]) % size) {
                let rest = u128::from(value) * u128::from(size - bias.favoured) % u128::from(size);
                assert_eq!(bias.favours(value), rest < bias.favoured.into());
            }
        }
    }
}
