//! Loads a library by whichever interface it has, and holds it to the width that it states.

use super::problem::LibraryProblem;
use super::{minimal, smokerand};
use crate::error::Result;
use crate::generator::seeded::Seeded;
use crate::platform::{SharedLibrary, expand_home, in_library};
use crate::stream::{Kernels, Range, Source};

/// The numbers on which the width is checked.
const CHECKED: usize = 4096;

/// The generator of a spec, given what follows `lib:`.
pub(in crate::generator) fn load(spec: &str) -> Result<Seeded> {
    let (path, parameter) = spec.rsplit_once(":param=").map_or((spec, None), |(path, name)| (path, Some(name)));
    if path.is_empty() {
        Err(LibraryProblem::NoPath)?;
    }
    let path = expand_home(path);
    let library = in_library(|| SharedLibrary::open(&path)).map_err(LibraryProblem::Unloadable)?;
    let seeded = match (minimal::is_in(&library), smokerand::is_in(&library), parameter) {
        (true, _, None) => minimal::generator(library)?,
        (_, true, _) => smokerand::generator(library, parameter.unwrap_or_default())?,
        (true, false, Some(_)) => Err(LibraryProblem::NeedlessParameter)?,
        (false, false, _) => Err(LibraryProblem::NoInterface)?,
    };
    check_width(&seeded)?;
    Ok(seeded.wrapped(|source| Box::new(Masked(source))).kept_in(path))
}

fn check_width(seeded: &Seeded) -> Result<()> {
    let mut numbers = [0; CHECKED];
    seeded.open(1, Kernels::Tuned)?.fill(&mut numbers);
    match numbers.into_iter().find(|&number| u128::from(number) >= seeded.range().size()) {
        Some(number) => Err(LibraryProblem::WiderThanStated { bits: seeded.range().width(), number }.into()),
        None => Ok(()),
    }
}

/// Keeps a later stray number inside the range, on which the kernels rely.
struct Masked(Box<dyn Source>);

impl Source for Masked {
    fn range(&self) -> Range {
        self.0.range()
    }

    fn fill(&mut self, numbers: &mut [u64]) {
        self.0.fill(numbers);
        let largest = (self.range().size() - 1) as u64;
        numbers.iter_mut().for_each(|number| *number &= largest);
    }
}
