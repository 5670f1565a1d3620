//! The recent past of a recurrence that is stepped one number at a time.

pub(crate) struct Ring {
    /// A power of two long, so that positions wrap by a mask.
    cells: Vec<u64>,
    next: usize,
}

impl Ring {
    /// `state` runs from the oldest number to the newest.
    pub(crate) fn new(mut state: Vec<u64>) -> Self {
        let next = state.len();
        state.resize(next.next_power_of_two(), 0);
        Self { cells: state, next }
    }

    /// x\[i - lag\].
    #[inline]
    pub(crate) fn back(&self, lag: usize) -> u64 {
        self.cells[self.next.wrapping_sub(lag) & (self.cells.len() - 1)]
    }

    /// Records x\[i\] and returns it.
    #[inline]
    pub(crate) fn push(&mut self, number: u64) -> u64 {
        let position = self.next & (self.cells.len() - 1);
        self.cells[position] = number;
        self.next = position + 1;
        number
    }
}
