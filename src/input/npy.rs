//! The elements of NumPy arrays, of which one file may hold several.

use std::collections::VecDeque;

use super::bytes::{CAPACITY, Feed};
use super::columns::{Row, Selection, counts_up};
use super::error::{InputError, Result};
use super::npy_header::{Header, MAGIC};
use super::raw::Word;
use super::transposed::Transposed;

/// The elements in which columns of row numbers are sought.
const LOOKED_AT: u64 = 1 << 16;

/// Which elements are read, and in which order.
#[derive(Clone, Debug, Default)]
pub(super) struct Choice {
    pub(super) column: Option<String>,
    /// Whether an array in Fortran order is read as it is stored, and not row by row.
    pub(super) as_stored: bool,
}

pub(super) struct Array {
    feed: Feed,
    /// Of the array that is being read.
    header: Header,
    /// How many of its elements have been taken from the feed.
    taken: u64,
    transposed: Option<Transposed>,
    as_stored: bool,
    is_in_memory: bool,
    /// How many values will be given, if that is known.
    length: Option<u64>,
    selection: Selection,
    /// The column of the next element.
    column: usize,
    /// Elements that were looked at and are still to be given.
    ahead: VecDeque<u64>,
}

impl Array {
    pub(super) fn open(mut feed: Feed, choice: &Choice) -> Result<Self> {
        let header = Header::read(&mut feed)?;
        let is_alone = feed.left() == Some(header.bytes());
        let mut array = Self { as_stored: choice.as_stored, ..Self::new(feed, header) };
        array.begin()?;
        array.selection = array.select(choice.column.as_deref().map(str::trim))?;
        let rows = |width: usize| array.header.count / width as u64 * array.selection.count(width) as u64;
        array.length = is_alone.then(|| array.width().map_or(array.header.count, rows));
        Ok(array)
    }

    /// A caller's slice, which needs no header.
    pub(super) fn in_memory(feed: Feed, word: Word) -> Self {
        let count = feed.left().unwrap_or(0) / word.bytes as u64;
        let header = Header { word, sides: Vec::new(), count, is_transposed: false };
        Self { is_in_memory: true, length: Some(count), ..Self::new(feed, header) }
    }

    fn new(feed: Feed, header: Header) -> Self {
        Self {
            feed,
            header,
            taken: 0,
            transposed: None,
            as_stored: false,
            is_in_memory: false,
            length: None,
            selection: Selection::ALL,
            column: 0,
            ahead: VecDeque::new(),
        }
    }

    /// Gets ready for the elements that follow the header.
    fn begin(&mut self) -> Result<()> {
        if let Some(left) = self.feed.left().filter(|&left| left < self.header.bytes()) {
            return Err(InputError::CutArray { held: left / self.word().bytes as u64, promised: self.header.count });
        }
        let must_transpose = self.header.is_transposed && !self.as_stored;
        self.transposed = must_transpose.then(|| Transposed::load(&mut self.feed, &self.header)).transpose()?;
        self.taken = 0;
        Ok(())
    }

    fn select(&mut self, choice: Option<&str>) -> Result<Selection> {
        let width = self.width().unwrap_or(1);
        if let Some(choice) = choice.filter(|&choice| choice != "all") {
            let number = choice.parse().ok().filter(|number| (1..=width).contains(number));
            let unknown = || InputError::NoSuchColumn { choice: choice.into(), columns: width };
            return number.map(|number: usize| Selection::One(number - 1)).ok_or_else(unknown);
        }
        if width == 1 || width as u64 > LOOKED_AT {
            return Ok(Selection::ALL);
        }
        let mut first = vec![0; self.header.count.min(LOOKED_AT) as usize];
        self.elements(&mut first)?;
        let word = self.word();
        let rises = |&column: &usize| counts_up(first.chunks_exact(width).map(|row| word.as_float(row[column])));
        let rising: Vec<usize> = (0..width).filter(rises).collect();
        self.ahead = first.into();
        Ok(if rising.len() < width { Selection::AllBut(rising) } else { Selection::ALL })
    }

    /// Fills `values` unless the last array ends.
    pub(super) fn read(&mut self, values: &mut [u64]) -> Result<usize> {
        let mut filled = 0;
        while filled < values.len() {
            let rest = &mut values[filled..];
            let count = match self.ahead.len().min(rest.len()) {
                0 => self.elements(rest)?,
                held => rest.iter_mut().zip(self.ahead.drain(..held)).map(|(slot, value)| *slot = value).count(),
            };
            if count == 0 && !self.next_array()? {
                break;
            }
            filled += self.keep_selected(&mut rest[..count]);
        }
        Ok(filled)
    }

    /// Fills `values` unless this array ends.
    fn elements(&mut self, values: &mut [u64]) -> Result<usize> {
        let wanted = (self.header.count - self.taken).min(values.len() as u64) as usize;
        let (values, word) = (&mut values[..wanted], self.word());
        let count = match &mut self.transposed {
            Some(transposed) => values.chunks_mut(1).map(|value| word.decode(transposed.next(), value)).sum(),
            None => word.read(&mut self.feed, values)?,
        };
        self.taken += count as u64;
        if count < wanted {
            Err(InputError::CutArray { held: self.taken, promised: self.header.count })
        } else {
            Ok(count)
        }
    }

    /// Moves the values of the selected columns to the front, and counts them.
    fn keep_selected(&mut self, values: &mut [u64]) -> usize {
        let Some(width) = self.width().filter(|_| self.selection != Selection::ALL) else { return values.len() };
        let mut kept = 0;
        for place in 0..values.len() {
            values[kept] = values[place];
            kept += usize::from(self.selection.takes(self.column));
            self.column = (self.column + 1) % width;
        }
        kept
    }

    /// Goes on to the array that `numpy.save` has appended, if there is one.
    fn next_array(&mut self) -> Result<bool> {
        if !self.feed.peek(MAGIC.len())?.starts_with(MAGIC) {
            let rest = self.feed.head()?;
            let is_padding = rest.len() < CAPACITY && rest.iter().all(|&byte| byte == 0);
            return if is_padding { Ok(false) } else { Err(InputError::BytesAfterArray) };
        }
        let next = Header::read(&mut self.feed)?;
        if next.word != self.word() || (self.selection != Selection::ALL && next.width() != self.header.width()) {
            return Err(InputError::UnlikeArrays);
        }
        self.header = next;
        self.begin().map(|()| true)
    }

    pub(super) fn word(&self) -> Word {
        self.header.word
    }

    pub(super) fn length(&self) -> Option<u64> {
        self.length
    }

    fn width(&self) -> Option<usize> {
        self.header.width().filter(|_| !(self.as_stored && self.header.is_transposed))
    }

    /// What each row gives, unless rows are too long to be looked at.
    pub(super) fn row(&self) -> Option<Row> {
        self.selection.row(0..self.width().filter(|&width| width as u64 <= LOOKED_AT)?)
    }

    /// Whether the same values come in another order if they are read as they are stored.
    pub(super) fn has_other_order(&self) -> bool {
        self.transposed.is_some() && self.selection == Selection::ALL
    }

    pub(super) fn notes(&self) -> Vec<String> {
        self.selection.note().into_iter().collect()
    }

    pub(super) fn description(&self) -> String {
        let order = match (self.header.is_transposed, self.as_stored) {
            (false, _) => "",
            (true, false) => " in Fortran order, row by row",
            (true, true) => " in Fortran order, as it is stored",
        };
        let kind = if self.is_in_memory { "an" } else { "NumPy" };
        format!("{kind} array of {}{order}{}", self.word(), self.selection.description())
    }
}
