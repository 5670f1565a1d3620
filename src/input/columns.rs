//! Which columns of a table or an array hold the random numbers.

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Selection {
    /// Counted from 0.
    One(usize),
    /// Row by row, without these columns.
    AllBut(Vec<usize>),
}

/// What is taken from each row.
#[derive(Clone, Copy, Debug)]
pub(super) struct Row {
    /// How many values.
    pub(super) width: usize,
    /// Counted from 1.
    pub(super) first_column: usize,
}

impl Selection {
    pub(super) const ALL: Self = Self::AllBut(Vec::new());

    pub(super) fn takes(&self, column: usize) -> bool {
        match self {
            Self::One(chosen) => column == *chosen,
            Self::AllBut(left_out) => !left_out.contains(&column),
        }
    }

    /// How many values it takes from a row of `width`.
    pub(super) fn count(&self, width: usize) -> usize {
        match self {
            Self::One(_) => 1,
            Self::AllBut(left_out) => width.saturating_sub(left_out.len()),
        }
    }

    /// What it takes from a row whose filled columns are `filled`.
    pub(super) fn row(&self, filled: impl Iterator<Item = usize>) -> Option<Row> {
        let mut taken = filled.filter(|&column| self.takes(column));
        Some(Row { first_column: taken.next()? + 1, width: 1 + taken.count() })
    }

    /// To follow the description of a format.
    pub(super) fn description(&self) -> String {
        if let Self::One(column) = self { format!(" in column {}", column + 1) } else { String::new() }
    }

    pub(super) fn note(&self) -> Option<String> {
        let Self::AllBut(left_out) = self else { return None };
        let numbers: Vec<String> = left_out.iter().map(|column| (column + 1).to_string()).collect();
        let reason = "row numbers, offsets, times or labels";
        match &numbers[..] {
            [] => None,
            [only] => Some(format!("column {only} was left out, since it holds {reason}")),
            _ => Some(format!("the columns {} were left out, since they hold {reason}", numbers.join(", "))),
        }
    }
}

/// Whether values rise and never fall, as row numbers and times do, for longer than random ones would by chance.
pub(super) fn counts_up(values: impl Iterator<Item = f64>) -> bool {
    let values: Vec<f64> = values.collect();
    let rises = values.windows(2).filter(|pair| pair[0] < pair[1]).count();
    values.is_sorted() && (rises >= 12 || (rises >= 3 && values.len() >= 64))
}
