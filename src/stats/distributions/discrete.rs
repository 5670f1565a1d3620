//! The probabilities of a law on the integers, summed term by term.
//!
//! The incomplete beta function of statrs is wrong near the centre of a large binomial, so no closed form is used.

/// Terms below this share of the largest are left out.
const NEGLIGIBLE: f64 = 1e-60;

#[derive(Debug, Default)]
pub(super) struct Discrete {
    /// The value of the first term.
    pub(super) first: f64,
    pub(super) terms: Vec<f64>,
    /// The sum of the terms before each index, and of those from it on. Either is exact in its own far tail.
    before: Vec<f64>,
    from: Vec<f64>,
}

impl Discrete {
    /// The law with the most likely value `mode`, in which `ratio(k)` is P(k + 1) / P(k).
    pub(super) fn new(mode: f64, ratio: impl Fn(f64) -> f64) -> Self {
        let mut terms = vec![1.0];
        let mut first = mode;
        while first > 0.0 && terms[terms.len() - 1] > NEGLIGIBLE {
            first -= 1.0;
            terms.push(terms[terms.len() - 1] / ratio(first));
        }
        terms.reverse();
        while terms[terms.len() - 1] > NEGLIGIBLE {
            terms.push(terms[terms.len() - 1] * ratio(first + terms.len() as f64 - 1.0));
        }
        Self::of_weights(first, terms)
    }

    /// The integers from `first` on, each as likely as its weight.
    pub(super) fn of_weights(first: f64, mut terms: Vec<f64>) -> Self {
        let total: f64 = terms.iter().sum();
        terms.iter_mut().for_each(|term| *term /= total);
        let before = running_sums(terms.iter());
        let mut from = running_sums(terms.iter().rev());
        from.reverse();
        Self { first, terms, before, from }
    }

    /// How many terms have a value of `x` or less.
    #[inline]
    fn rank(&self, x: f64) -> usize {
        ((x.floor() - self.first + 1.0) as usize).min(self.terms.len())
    }

    #[inline]
    pub(super) fn below(&self, x: f64) -> f64 {
        self.before[self.rank(x)]
    }

    pub(super) fn above(&self, x: f64) -> f64 {
        self.from[self.rank(x)]
    }
}

fn running_sums<'t>(terms: impl Iterator<Item = &'t f64>) -> Vec<f64> {
    let sums = terms.scan(0.0, |sum, term| {
        *sum += term;
        Some(f64::min(*sum, 1.0))
    });
    [0.0].into_iter().chain(sums).collect()
}
