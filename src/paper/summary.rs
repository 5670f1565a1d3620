//! The entropy deficit of a family of rules, against the numbers that each takes to fail.

use super::lab::{Lab, generators, headline, rule};
use crate::entropy::Entropy;
use crate::error::Result;
use crate::report::Align::{Number, Text};
use crate::report::{Axis, Block, Mark, Plot, Point, Series, Table, count_text};
use crate::run::{UntilFail, Verdict, first_doubling};

const ALPHAS: [u32; 9] = [1, 3, 5, 7, 9, 11, 13, 15, 17];
/// Each test's name, its argument, and the numbers at which its doubling stops.
const TESTS: [(&str, &str, f64); 2] =
    [("directed walk", "directed-walk:exponents=4", 2e10), ("Wolff 6x6x6", "wolff:dimensions=3:side=6", 5e9)];

/// When one rule fails one test.
struct Onset {
    /// At the test's own partition.
    deficit: f64,
    numbers: u64,
    /// "at most " if it failed at the first look, and "over " if at none.
    bound: Option<&'static str>,
}

fn onsets(lab: &Lab, test: &str, limit: f64, specs: &[String]) -> Result<Vec<Onset>> {
    let mut run = lab.run(test, generators(specs)?)?;
    run.settings.scale = first_doubling(&run.suite);
    let first = (run.settings.scale * run.suite.appetite() as f64).round() as u64;
    run.until_fail = Some(UntilFail { max_numbers: first.max((limit * lab.scale) as u64), max_time: None });
    let partition = run.suite.entries[0].test.partition();
    let onset = |found: crate::run::GeneratorReport| {
        let numbers = found.numbers_reached.unwrap_or(first);
        let bound =
            if found.verdict == Verdict::Fail { (numbers == first).then_some("at most ") } else { Some("over ") };
        Ok(Onset { deficit: Entropy::of_rule(&rule(&found.name)?, &partition)?.deficit, numbers, bound })
    };
    lab.report(&run)?.generators.into_iter().map(onset).collect()
}

pub(super) fn run(lab: &Lab) -> Result<Vec<Block>> {
    let specs: Vec<String> = ALPHAS.iter().map(|alpha| format!("lfg:add:13:33:alpha={alpha}")).collect();
    let row = |(alpha, spec): (&u32, &String)| Ok(vec![alpha.to_string(), format!("{:.1e}", headline(spec)?.deficit)]);
    let (mut series, mut rows) = (Vec::new(), ALPHAS.iter().zip(&specs).map(row).collect::<Result<Vec<_>>>()?);
    for (name, test, limit) in TESTS {
        let onsets = onsets(lab, test, limit, &specs)?;
        let points = |bounded: bool| {
            let chosen = onsets.iter().filter(move |onset| onset.bound.is_some() == bounded);
            chosen.map(|onset| Point::new(onset.deficit, onset.numbers as f64))
        };
        series.extend([
            Series::new(name, Mark::Dots, points(false)),
            Series::new(&format!("{name}, a bound"), Mark::Bounds, points(true)),
        ]);
        for (row, onset) in rows.iter_mut().zip(&onsets) {
            row.extend([
                format!("{:.1e}", onset.deficit),
                format!("{}{}", onset.bound.unwrap_or(""), count_text(onset.numbers)),
            ]);
        }
    }
    let (x, y) = (
        Axis::logarithmic("entropy deficit at the test's partition (bits)"),
        Axis::logarithmic("numbers until it fails"),
    );
    let plot = Plot::new("The smaller the deficit, the later the failure", x, y, series);
    let columns = [
        ("alpha", Text),
        ("deficit at M = 16", Number),
        ("deficit, directed walk", Number),
        ("it fails after", Number),
        ("deficit, Wolff", Number),
        ("it fails after", Number),
    ];
    let text = "The rules x[i] = alpha (x[i-13] + x[i-33]) share their lags and differ only in H. Each runs until it \
                fails, doubling the data. An open mark is a bound: that rule failed at the first look, or had not failed \
                by the last.";
    Ok(vec![
        Block::Text(text.into()),
        Block::Table(Table::new(&columns, rows)),
        Block::Figure("6-deficit".into(), Box::new(plot)),
    ])
}
