//! What a replica yields: a struct of named counts in its test, and rows of integers wherever it is merged or stored.

use serde::{Deserialize, Serialize};

use crate::error::Fault;
use crate::stats::Moments;

/// Rows of counts and replica means. It holds integers only, so merging is exact in any order.
///
/// All tests share this one shape, which gives journals one format whatever tests are added.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Tally {
    counts: Vec<Vec<u64>>,
    means: Vec<Moments>,
}

/// A stored tally lacks something that its test wrote.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("a stored tally lacks some of its counts, so the journal is damaged; begin a new one")]
pub(crate) struct Missing;

impl From<Missing> for Fault {
    fn from(missing: Missing) -> Self {
        Self::invalid(missing.to_string())
    }
}

impl Tally {
    pub(crate) fn of(named: impl Stored) -> Self {
        let mut writer = Writer::default();
        named.write(&mut writer);
        writer.tally
    }

    pub(crate) fn read<T: Stored>(&self) -> Result<T, Missing> {
        T::read(&mut Reader { rows: &self.counts, open_row: &[], means: &self.means })
    }

    /// A tally that is one row of `length` counts.
    pub(crate) fn read_row(&self, length: usize) -> Result<Vec<u64>, Missing> {
        Some(self.read::<Vec<u64>>()?).filter(|row| row.len() == length).ok_or(Missing)
    }

    /// The rows of one tally after another.
    pub(crate) fn joined(parts: Vec<Self>) -> Self {
        let mut whole = Self::default();
        for part in parts {
            whole.counts.extend(part.counts);
            whole.means.extend(part.means);
        }
        whole
    }

    pub(crate) fn merge(&mut self, other: &Self) {
        merge_each(&mut self.counts, &other.counts, |row, more| {
            merge_each(row, more, |a, b| *a = a.saturating_add(*b))
        });
        merge_each(&mut self.means, &other.means, Moments::merge);
    }
}

fn merge_each<T: Default>(into: &mut Vec<T>, from: &[T], merge: impl Fn(&mut T, &T)) {
    into.resize_with(into.len().max(from.len()), T::default);
    into.iter_mut().zip(from).for_each(|(a, b)| merge(a, b));
}

/// A part of a named tally. The order of a test's parts is a stored format, and never changes.
pub(crate) trait Stored: Sized {
    fn write(self, writer: &mut Writer);
    fn read(reader: &mut Reader) -> Result<Self, Missing>;
}

#[derive(Default)]
pub(crate) struct Writer {
    tally: Tally,
    row_is_open: bool,
}

impl Writer {
    pub(crate) fn end_row(&mut self) {
        self.row_is_open = false;
    }
}

pub(crate) struct Reader<'t> {
    rows: &'t [Vec<u64>],
    open_row: &'t [u64],
    means: &'t [Moments],
}

impl<'t> Reader<'t> {
    fn next_row(&mut self) -> Result<&'t [u64], Missing> {
        self.open_row = &[];
        Ok(self.rows.split_off_first().ok_or(Missing)?)
    }
}

/// Single counts that follow each other in a struct share a row.
impl Stored for u64 {
    fn write(self, writer: &mut Writer) {
        match writer.tally.counts.last_mut() {
            Some(row) if writer.row_is_open => row.push(self),
            _ => writer.tally.counts.push(vec![self]),
        }
        writer.row_is_open = true;
    }

    fn read(reader: &mut Reader) -> Result<Self, Missing> {
        if reader.open_row.is_empty() {
            reader.open_row = reader.next_row()?;
        }
        reader.open_row.split_off_first().copied().ok_or(Missing)
    }
}

/// For scans alone, whose tallies are never added to one another.
impl Stored for f64 {
    fn write(self, writer: &mut Writer) {
        self.to_bits().write(writer);
    }

    fn read(reader: &mut Reader) -> Result<Self, Missing> {
        u64::read(reader).map(f64::from_bits)
    }
}

impl Stored for Vec<u64> {
    fn write(self, writer: &mut Writer) {
        writer.tally.counts.push(self);
        writer.end_row();
    }

    fn read(reader: &mut Reader) -> Result<Self, Missing> {
        Ok(reader.next_row()?.to_vec())
    }
}

impl Stored for Moments {
    fn write(self, writer: &mut Writer) {
        writer.tally.means.push(self);
    }

    fn read(reader: &mut Reader) -> Result<Self, Missing> {
        reader.means.split_off_first().copied().ok_or(Missing)
    }
}

/// All the means that are left.
impl Stored for Vec<Moments> {
    fn write(self, writer: &mut Writer) {
        writer.tally.means.extend(self);
    }

    fn read(reader: &mut Reader) -> Result<Self, Missing> {
        Ok(std::mem::take(&mut reader.means).to_vec())
    }
}

/// Rows that a tally may lack, so they come last.
impl<T: Stored> Stored for Option<T> {
    fn write(self, writer: &mut Writer) {
        self.into_iter().for_each(|item| item.write(writer));
    }

    fn read(reader: &mut Reader) -> Result<Self, Missing> {
        (!reader.rows.is_empty()).then(|| T::read(reader)).transpose()
    }
}

/// One `T` for each rung, byte or the like. It takes all the rows that are left, so it comes last.
#[derive(Clone, Debug)]
pub(crate) struct Each<T>(pub(crate) Vec<T>);

impl<T> Each<T> {
    pub(crate) fn exactly(self, count: usize) -> Result<Vec<T>, Missing> {
        if self.0.len() == count { Ok(self.0) } else { Err(Missing) }
    }
}

impl<T> FromIterator<T> for Each<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Self(items.into_iter().collect())
    }
}

impl<T: Stored> Stored for Each<T> {
    fn write(self, writer: &mut Writer) {
        self.0.into_iter().for_each(|item| item.write(writer));
    }

    fn read(reader: &mut Reader) -> Result<Self, Missing> {
        std::iter::from_fn(|| (!reader.rows.is_empty()).then(|| T::read(reader))).collect()
    }
}

/// Declares a struct whose fields are [`Stored`] in their order.
macro_rules! named_tally {
    ($(#[$doc:meta])* $vis:vis struct $name:ident { $($(#[$about:meta])* $seen:vis $field:ident: $kind:ty,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Debug)]
        $vis struct $name { $($(#[$about])* $seen $field: $kind,)* }

        impl $crate::battery::tally::Stored for $name {
            fn write(self, writer: &mut $crate::battery::tally::Writer) {
                $($crate::battery::tally::Stored::write(self.$field, writer);)*
                writer.end_row();
            }

            fn read(reader: &mut $crate::battery::tally::Reader) -> Result<Self, $crate::battery::tally::Missing> {
                Ok(Self { $($field: $crate::battery::tally::Stored::read(reader)?,)* })
            }
        }
    };
}
pub(crate) use named_tally;

#[cfg(test)]
mod tests {
    use super::*;

    named_tally! {
        struct Pair {
            left: u64,
            right: u64,
        }
    }

    #[test]
    fn named_counts_become_rows_and_a_missing_one_is_an_error() {
        let mut tally = Tally::of(Each(vec![Pair { left: 1, right: 2 }, Pair { left: 3, right: 4 }]));
        assert_eq!(tally.counts, [[1, 2], [3, 4]]);
        assert_eq!(tally.read::<Each<Pair>>().unwrap().0[1].left, 3);
        assert!(tally.read::<Each<Pair>>().unwrap().exactly(3).is_err());
        tally.counts[1].pop();
        assert_eq!(tally.read::<Each<Pair>>().unwrap_err(), Missing);
        assert_eq!(tally.read::<Moments>().unwrap_err(), Missing);
    }
}
