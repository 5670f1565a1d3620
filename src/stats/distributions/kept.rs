//! Holds the lists and tables of distributions until the program ends, each once, so that a distribution can be copied.

use std::sync::{Mutex, PoisonError};

use super::table::Table;

pub(super) fn kept_chances(chances: &[f64]) -> &'static [f64] {
    static KEPT: Mutex<Vec<&Vec<f64>>> = Mutex::new(Vec::new());
    kept(&KEPT, chances.to_vec()).as_slice()
}

pub(super) fn kept_table(table: Table) -> &'static Table {
    static KEPT: Mutex<Vec<&Table>> = Mutex::new(Vec::new());
    kept(&KEPT, table)
}

fn kept<T: PartialEq>(all: &Mutex<Vec<&'static T>>, item: T) -> &'static T {
    let mut all = all.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(&earlier) = all.iter().find(|&&earlier| *earlier == item) {
        return earlier;
    }
    let item = Box::leak(Box::new(item));
    all.push(item);
    item
}
