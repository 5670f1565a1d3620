//! Finds the width of declared rows, and takes them to uniform numbers.

use super::directions::{self, Coordinates, usual_length};
use super::filler::Filler;
use super::permutations::{self, Dealt, Items};
use crate::digits::grouped;
use crate::front::{Front, Spelled};
use crate::setting::Setting;
use crate::stats::{Directions, Draws, RowKind};

/// Coordinates may be rounded to this share of the radius, as three places and half precision are.
const COARSEST: f64 = 1.01e-3;
/// Beyond this, different integers can be the same double.
const LARGEST_ITEM: f64 = (1u64 << f64::MANTISSA_DIGITS) as f64;

#[derive(Debug)]
pub(in crate::input) enum RowTransform {
    Permutations(Items),
    Directions(Directions),
}

/// The row that a reader is in the middle of.
#[derive(Default)]
pub(in crate::input) struct OpenRow {
    place: usize,
    dealt: Dealt,
    coordinates: Coordinates,
}

#[derive(Clone, Copy, Debug)]
pub(in crate::input) enum RowProblem {
    Width { kind: RowKind, found: usize },
    OtherItems { width: usize, items: usize },
    UnknownWidth(RowKind),
    LargeItems,
    Coarse { step: f64 },
    InTurn,
}

impl RowTransform {
    /// The transform of the stream that begins with `sample`. `width` is the declared one, or that of a table.
    pub(in crate::input) fn infer(sample: &[f64], kind: RowKind, width: Option<usize>) -> Result<Self, RowProblem> {
        if let Some(found) = width.filter(|width| !kind.widths().contains(width)) {
            return Err(RowProblem::Width { kind, found });
        }
        if kind == RowKind::Permutation {
            if sample.iter().filter(|value| value.abs() >= LARGEST_ITEM).count() > sample.len() / 100 {
                return Err(RowProblem::LargeItems);
            }
            let items = Items::of(sample);
            let found = items.permutations.width;
            return match width {
                Some(width) if width != found => Err(RowProblem::OtherItems { width, items: found }),
                None if found < 2 || found == *kind.widths().end() => Err(RowProblem::UnknownWidth(kind)),
                _ => Ok(Self::Permutations(items)),
            };
        }
        let evident = || kind.widths().find(|&width| usual_length(sample, width).is_some());
        let directions = directions::infer(sample, width.or_else(evident).ok_or(RowProblem::UnknownWidth(kind))?);
        match directions.step() {
            step if step > COARSEST => Err(RowProblem::Coarse { step: step * directions.radius }),
            _ => Ok(Self::Directions(directions)),
        }
    }

    pub(in crate::input) fn draws(&self) -> Draws {
        match self {
            Self::Permutations(items) => Draws::Permutations(items.permutations),
            Self::Directions(directions) => Draws::Directions(*directions),
        }
    }

    pub(in crate::input) fn bits(&self) -> u32 {
        if let Self::Directions(directions) = self { directions.bits } else { permutations::BITS }
    }

    fn width(&self) -> usize {
        match self {
            Self::Permutations(items) => items.permutations.width,
            Self::Directions(directions) => directions.dimensions,
        }
    }

    /// A value as the tests of rows get it.
    #[inline]
    pub(in crate::input) fn for_tests(&self, value: f64) -> f64 {
        match self {
            Self::Permutations(items) => items.rank(value).map_or(f64::NAN, |rank| rank as f64),
            Self::Directions(_) => value,
        }
    }

    /// Turns the bits of floats into numbers.
    pub(in crate::input) fn convert(&self, values: &mut [u64], row: &mut OpenRow, filler: &mut Filler) {
        let cells = f64::from(self.bits()).exp2();
        let width = self.width();
        let blur = if let Self::Directions(directions) = self { directions::blur(*directions) } else { 0.0 };
        for slot in values {
            let value = f64::from_bits(*slot);
            let uniform = match self {
                Self::Permutations(items) => items.uniform(value, row.place, &mut row.dealt, filler),
                Self::Directions(_) => row.coordinates.uniform(value, row.place, blur, filler),
            };
            *slot = (uniform * cells).clamp(0.0, cells - 1.0) as i64 as u64;
            row.place = if row.place + 1 == width { 0 } else { row.place + 1 };
        }
    }

    pub(in crate::input) fn description(&self) -> String {
        match *self {
            Self::Permutations(_) => format!("as permutations of {} items", grouped(self.width() as u64)),
            Self::Directions(Directions { dimensions, radius: 1.0, .. }) => {
                format!("as directions in {dimensions} dimensions")
            }
            Self::Directions(Directions { dimensions, radius, .. }) => {
                format!("as points on a sphere of radius {} in {dimensions} dimensions", radius as f32)
            }
        }
    }
}

impl Spelled for RowProblem {
    fn spelled(&self, front: &dyn Front) -> String {
        let dist = |text: &str| front.write(&Setting::Dist.to(text));
        match *self {
            Self::Width { kind, found } => format!(
                "each row has {} values, and the test takes {}; if the samples are the columns, transpose the table",
                grouped(found as u64),
                kind.limits()
            ),
            Self::OtherItems { width, items } => format!(
                "the rows of {} values hold {} different items between them, so they are no permutations of one set; \
                 check the width, and leave out any column that is not shuffled",
                grouped(width as u64),
                grouped(items as u64)
            ),
            Self::UnknownWidth(RowKind::Permutation) => format!(
                "the values do not show how long a row is; a permutation may have {}, and {} declares 52",
                RowKind::Permutation.limits(),
                dist("permutation:52")
            ),
            Self::UnknownWidth(RowKind::Sphere) => format!(
                "no rows of {} have one length; declare how many there are, as {} does for 3",
                RowKind::Sphere.limits(),
                dist("sphere:3")
            ),
            Self::LargeItems => "items beyond 2^53 cannot be told apart; number them from 0".into(),
            Self::Coarse { step } => format!(
                "the coordinates are rounded to steps of about {step:.1e}, too coarse to test as directions; \
                 save more digits"
            ),
            Self::InTurn => format!(
                "rows cannot be tested as parallel streams; leave out {}, or test each stream on its own",
                front.name(Setting::Streams)
            ),
        }
    }
}
