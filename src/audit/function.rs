//! A simulation that is a function in this process, as Python's are.

use std::time::Instant;

use super::results::{HOLE, Lines, Results, Row, Table, held};
use super::simulation::{Context, Ending, Side, Simulation, Trial};
use crate::error::{Fault, Result};

pub(crate) struct InProcess<F> {
    /// The name of the generator that is audited.
    pub(crate) generator: String,
    /// From a generator's name and a seed to named results, each a number or several.
    pub(crate) simulate: F,
}

const SOUND: &str = "chacha8";

fn table((name, values): (String, Vec<f64>)) -> Table {
    let mean = values.iter().sum::<f64>() / values.len() as f64;
    let row = |(value, place)| (if values.len() == 1 { Row::Only } else { Row::Nth(place) }, vec![held(value)]);
    let mut rows: Vec<(Row, Vec<f64>)> = values.iter().copied().zip(1..).map(row).collect();
    rows.extend((values.len() > 1).then(|| (Row::Mean, vec![held(mean)])));
    rows.push((Row::Count, vec![values.len() as f64]));
    Table { lines: Lines { file: String::new(), pattern: format!("{name}{HOLE}") }, rows }
}

impl<F: Fn(&str, u64) -> Result<Vec<(String, Vec<f64>)>, String> + Sync> Simulation for InProcess<F> {
    fn identity(&self) -> Vec<String> {
        vec![self.generator.clone()]
    }

    fn run(&self, trial: &Trial, context: &Context) -> Result<Option<Ending>> {
        let (side, round) = trial.side_and_round();
        let generator = if side == Side::Sound { SOUND } else { &self.generator };
        let start = Instant::now();
        let named = (self.simulate)(generator, context.seed_of(&side, round)).map_err(Fault::invalid)?;
        let results = Results { tables: named.into_iter().map(table).collect(), is_cut: false };
        Ok(Some(Ending { duration: start.elapsed(), outcome: Ok(results), usage: None }))
    }
}
