//! The families of linear relations that are searched, each split into two halves that meet in the middle.

use std::ops::Range;

/// `coefficient * x[i - lag]`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Term {
    pub(super) lag: usize,
    pub(super) coefficient: i32,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum RuleFamily {
    /// multiplier (+-x +-x).
    TwoTaps { multiplier: i32 },
    /// The same with three or four taps.
    FourTaps { multiplier: i32 },
    /// Two taps with any coefficients up to this size.
    TwoSmall { coefficient: i32 },
    /// The same with three taps.
    ThreeSmall { coefficient: i32 },
}

/// All sums of one term from each of two runs of `Halves::terms`. A run taken twice gives each pair once.
#[derive(Clone)]
pub(super) struct Sums(Range<usize>, Range<usize>);

impl Sums {
    pub(super) fn len(&self) -> usize {
        let (first, second) = (self.0.len(), self.1.len());
        if self.0 == self.1 { first * first.saturating_sub(1) / 2 } else { first * second }
    }

    /// Each term of the first run, with its partners.
    pub(super) fn rows(&self) -> impl Iterator<Item = (usize, Range<usize>)> {
        self.0.clone().map(|first| (first, if self.0 == self.1 { first + 1..self.1.end } else { self.1.clone() }))
    }
}

/// A family as the equations `sign * x[i] = stored sum + probing sum`.
pub(super) struct Halves {
    /// The first is 0, and makes a sum of one term.
    pub(super) terms: Vec<Term>,
    pub(super) stored: Sums,
    pub(super) probing: Vec<(i32, Sums)>,
}

impl RuleFamily {
    /// The greatest sum of the coefficients' sizes.
    pub(super) fn weight(self) -> u32 {
        let weight = match self {
            Self::TwoTaps { multiplier: size } | Self::TwoSmall { coefficient: size } => 2 * size,
            Self::ThreeSmall { coefficient } => 3 * coefficient,
            Self::FourTaps { multiplier } => 4 * multiplier,
        };
        weight.unsigned_abs()
    }

    pub(super) fn halves(self, max_lag: usize) -> Halves {
        let coefficients: Vec<i32> = match self {
            Self::TwoTaps { multiplier } | Self::FourTaps { multiplier } => vec![multiplier, -multiplier],
            Self::TwoSmall { coefficient } | Self::ThreeSmall { coefficient } => {
                (1..=coefficient).flat_map(|size| [size, -size]).collect()
            }
        };
        let mut terms = vec![Term { lag: 0, coefficient: 0 }];
        for coefficient in coefficients {
            terms.extend((1..=max_lag).map(|lag| Term { lag, coefficient }));
        }
        let (plus, minus, all) = (1..1 + max_lag, 1 + max_lag..1 + 2 * max_lag, 1..terms.len());
        let one = |run: &Range<usize>| Sums(0..1, run.clone());
        let two = |first: &Range<usize>, second: &Range<usize>| Sums(first.clone(), second.clone());
        let (stored, probing) = match self {
            Self::TwoTaps { .. } => (one(&plus), vec![(1, one(&all)), (-1, one(&plus))]),
            Self::FourTaps { .. } => {
                let either_sign = [one(&all), two(&plus, &plus), two(&plus, &minus)];
                let probing = either_sign.into_iter().flat_map(|sums| [(1, sums.clone()), (-1, sums)]);
                (two(&plus, &plus), probing.chain([(1, two(&minus, &minus))]).collect())
            }
            Self::TwoSmall { .. } => (one(&all), vec![(1, one(&all))]),
            Self::ThreeSmall { .. } => (two(&all, &all), vec![(1, one(&all))]),
        };
        Halves { terms, stored, probing }
    }
}
