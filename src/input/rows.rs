//! Rows whose values are tied to each other by design, so that they would fail as a stream however sound their source.
//!
//! Rows that are all the same are left to the tests: those are a generator with a short period.

use super::columns::Row;
use crate::front::{Front, Spelled};
use crate::setting::{Proposal, Setting};
use crate::stats::{Promise, RowKind};

/// Fewer rows could have a pattern by chance.
const FEWEST: usize = 64;
/// Shuffles of this many items or more show in a few rows.
const LONG: usize = 32;
/// The widths that are tried where the format states none.
const WIDEST_GUESS: usize = 16;
/// How far a length or a sum may be from 1, for each value in it. Half precision and three places keep to this.
const SLACK: f64 = 1e-3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Pattern {
    Permutation,
    UnitVector,
    Shares,
    Sorted,
    NoRepeats,
    /// Each row begins with the second value of the row before.
    Overlapping,
    UnlikeColumns,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct TiedRows {
    pub(super) pattern: Pattern,
    pub(super) width: usize,
    /// The first of these columns, counted from 1, if the format has columns to choose from.
    pub(super) first_column: Option<usize>,
}

impl TiedRows {
    /// For rows that the format has. Columns may differ if the user `chose_all` of them.
    pub(super) fn of_table(values: &[f64], Row { width, first_column }: Row, chose_all: bool) -> Option<Self> {
        use Pattern::*;
        let patterns = [Permutation, UnitVector, Shares, Sorted, NoRepeats, Overlapping, UnlikeColumns];
        let applies = |&pattern: &Pattern| !(chose_all && matches!(pattern, Overlapping | UnlikeColumns));
        let pattern = patterns.into_iter().filter(applies).find(|pattern| pattern.holds(values, width))?;
        Some(Self { pattern, width, first_column: Some(first_column) })
    }

    /// For rows that were written one after the other.
    pub(super) fn of_stream(values: &[f64]) -> Option<Self> {
        let least = values.iter().copied().fold(f64::INFINITY, f64::min);
        let greatest = values.iter().copied().fold(f64::NEG_INFINITY, f64::max);
        let deck = (Pattern::Permutation, (greatest - least + 1.0) as usize);
        let vectors = (2..=WIDEST_GUESS).map(|width| (Pattern::UnitVector, width));
        let (pattern, width) = vectors.chain([deck]).find(|(pattern, width)| pattern.holds(values, *width))?;
        Some(Self { pattern, width, first_column: None })
    }

    pub(super) fn proposal(self) -> Option<Proposal> {
        let kind = match self.pattern {
            Pattern::Permutation => RowKind::Permutation,
            Pattern::UnitVector => RowKind::Sphere,
            Pattern::UnlikeColumns => return self.first_column.map(|column| Setting::Column.to(column)),
            _ => return None,
        };
        let width = self.first_column.is_none().then_some(self.width);
        kind.widths().contains(&self.width).then(|| Setting::Dist.to(Promise::Rows { kind, width }))
    }
}

impl Pattern {
    fn holds(self, values: &[f64], width: usize) -> bool {
        let fewest = if self == Self::Permutation && width >= LONG { 4 } else { FEWEST };
        if width < 2 || values.len() / width < fewest {
            return false;
        }
        let rows = || values.chunks_exact(width);
        let first = &values[..width];
        let is_one = |sum: f64| (sum - 1.0).abs() < SLACK * (width as f64).sqrt().min(8.0) * 2.0;
        let holds = match self {
            Self::Permutation => {
                let items = sorted(first);
                !has_repeats(first) && rows().all(|row| sorted(row) == items)
            }
            Self::UnitVector => rows().all(|row| is_one(row.iter().map(|x| x * x).sum())),
            Self::Shares => rows().all(|row| is_one(row.iter().sum())),
            Self::Sorted => {
                let rising = rows().filter(|row| row[0] < row[width - 1]).count();
                // A counter is sorted throughout, and is for the tests.
                let starts_anew = rows().zip(rows().skip(1)).filter(|(row, next)| next[0] < row[width - 1]).count();
                rising >= FEWEST && starts_anew >= rising / 4 && rows().all(|row| row.is_sorted())
            }
            Self::NoRepeats => !rows().any(has_repeats) && repeats_due(values, width) > 50.0,
            Self::Overlapping => rows().zip(rows().skip(1)).all(|(row, next)| row[1] == next[0]),
            Self::UnlikeColumns => has_unlike_columns(values, width),
        };
        holds && rows().filter(|&row| row != first).count() >= fewest / 4
    }
}

fn sorted(values: &[f64]) -> Vec<f64> {
    let mut sorted = values.to_vec();
    sorted.sort_unstable_by(f64::total_cmp);
    sorted
}

fn has_repeats(row: &[f64]) -> bool {
    sorted(row).windows(2).any(|pair| pair[0] == pair[1])
}

/// How many pairs within rows would be equal, if the values were independent. A cycle of the stream does not count.
fn repeats_due(values: &[f64], width: usize) -> f64 {
    let pairs = |count: usize| count as f64 * (count as f64 - 1.0) / 2.0;
    let equal: f64 = sorted(values).chunk_by(|a, b| a == b).map(|same| pairs(same.len())).sum();
    let mut followers = values.windows(2).filter(|pair| pair[0] == values[0]).map(|pair| pair[1]);
    let is_cycle = followers.all(|follower| follower == values[1]);
    if is_cycle { 0.0 } else { equal / pairs(values.len()) * pairs(width) * (values.len() / width) as f64 }
}

/// Whether some column has a far other share of its values below one of the quartiles than the rest has.
fn has_unlike_columns(values: &[f64], width: usize) -> bool {
    let all = sorted(values);
    let rows = (values.len() / width) as f64;
    [1, 2, 3].into_iter().map(|quarter| all[all.len() * quarter / 4]).any(|quartile| {
        let overall = all.partition_point(|&value| value <= quartile) as f64 / all.len() as f64;
        let below = |column: usize| values.chunks_exact(width).filter(|row| row[column] <= quartile).count() as f64;
        (0..width).any(|column| (below(column) / rows - overall).abs() > 3.5 / rows.sqrt())
    })
}

impl Spelled for TiedRows {
    fn spelled(&self, front: &dyn Front) -> String {
        let width = self.width;
        let found = match self.pattern {
            Pattern::Permutation => format!("each row is a permutation of the same {width} items"),
            Pattern::UnitVector => format!("each row is a unit vector in {width} dimensions"),
            Pattern::Shares => format!("the {width} values of each row add up to 1"),
            Pattern::Sorted => format!("the {width} values of each row are sorted"),
            Pattern::NoRepeats => format!("the {width} values of each row never repeat, as in a lottery"),
            Pattern::Overlapping => "each row repeats values of the row before".into(),
            Pattern::UnlikeColumns => {
                return format!(
                    "the {width} columns hold different kinds of values; pass {} or another number to pick one, \
                     or {} if they are meant to be alike",
                    front.write(&Setting::Column.to(self.first_column.unwrap_or(1))),
                    front.write(&Setting::Column.to("all"))
                );
            }
        };
        if let Some(proposal) = self.proposal() {
            return format!("{found}; pass {} to test them as that", front.write(&proposal));
        }
        let one_column = if self.first_column.is_some() {
            format!(", or pick one column with {}", front.name(Setting::Column))
        } else {
            String::new()
        };
        format!(
            "{found}, so the values are not independent and would fail whatever made them; \
             test the random numbers that the rows were made from{one_column}"
        )
    }
}
