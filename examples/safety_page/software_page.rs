//! `reports/README.md`: which generator does my code use, and is it safe?

use prng_bench::{Method, Verdict};

use crate::Result;
use crate::bench::Bench;
use crate::catalogue::{NotRun, Row};
use crate::cells::{seeds, stream, table};
use crate::producer::{Events, Measured, MeasuredRow};
use crate::results::Outcome;

const TEMPLATE: &str = include_str!("software_page.md");

pub fn write(bench: &Bench, measured: &[Measured], not_run: &[NotRun]) -> Result<String> {
    let physics = bench.run("physics", &["run", "--suite", "physics", "--gen", "all"])?;
    let copies = Copies { bench, physics };
    let sections: Vec<String> = measured.iter().map(|of| section(of, measured, &copies)).collect::<Result<_>>()?;
    let row = |row: &NotRun| {
        let gate = bench.gate_in(&bench.folder, &format!("gate-{}", row.copy), &["--gen", &row.copy])?;
        let [copy, simulations] = copies.cells(Some(&row.copy))?;
        Ok(vec![row.software.clone(), row.source.clone(), copy, stream(&gate), "not tested".into(), simulations])
    };
    let rows: Vec<Vec<String>> = not_run.iter().map(row).collect::<Result<_>>()?;
    let columns = ["software", "read off", "our copy", "its stream", "nearby seeds", "its simulations"];
    Ok(TEMPLATE.replace("@MEASURED@\n", &sections.join("\n")).replace("@NOT_RUN@\n", &table(&columns, rows)))
}

fn section(of: &Measured, all: &[Measured], copies: &Copies) -> Result<String> {
    let row = |row: &MeasuredRow| {
        let [copy, simulations] = copies.cells(row.row.copy.as_deref())?;
        Ok(vec![code(row.row), stream(&row.gate), seeding(row), advice(of, row, all)?, copy, simulations])
    };
    let rows: Vec<Vec<String>> = of.rows.iter().map(row).collect::<Result<_>>()?;
    let columns = ["code", "stream", "nearby seeds", "write instead", "our copy", "its simulations"];
    let remark = of.software.remark.as_ref().map(|remark| format!("{remark}\n\n")).unwrap_or_default();
    Ok(format!("### {} {}\n\n{remark}{}", of.software.title, of.version, table(&columns, rows)))
}

pub fn code(row: &Row) -> String {
    if row.seed.is_empty() { format!("`{}`", row.draw) } else { format!("`{}`, then `{}`", row.seed, row.draw) }
}

fn seeding(row: &MeasuredRow) -> String {
    let by_gate = seeds(&row.gate);
    match row.events {
        Some(Events { repeated: 0, all }) => format!("{by_gate}; none of {all} events is repeated"),
        Some(Events { repeated, all }) => format!("{by_gate}, but **{repeated} of {all} events are repeated**"),
        None => by_gate,
    }
}

/// The code of the row that a failing row names. It is an error unless that row passed.
pub fn advice(of: &Measured, row: &MeasuredRow, all: &[Measured]) -> Result<String> {
    if !row.fails() {
        return Ok("-".into());
    }
    let failing = format!("{}/{}", of.software.name, row.row.name);
    let wanted = row.row.instead.as_ref().ok_or_else(|| format!("{failing} fails; give it an `instead`"))?;
    let mut rows = all.iter().flat_map(|other| other.rows.iter().map(move |row| (other, row)));
    match rows.find(|(other, row)| *wanted == format!("{}/{}", other.software.name, row.row.name)) {
        Some((_, better)) if better.fails() => Err(format!("{failing} advises {wanted}, which fails too").into()),
        Some((other, better)) if other.software.name == of.software.name => Ok(code(better.row)),
        Some((other, better)) => Ok(format!("with {}: {}", other.software.title, code(better.row))),
        None => Err(format!("{failing} advises {wanted}, and there is no such row").into()),
    }
}

/// The built-in generators, which are fast enough for the long simulations.
struct Copies<'b> {
    bench: &'b Bench,
    physics: Vec<Outcome>,
}

impl Copies<'_> {
    /// The copy with its H, and how its simulations went.
    fn cells(&self, name: Option<&str>) -> Result<[String; 2]> {
        let Some(name) = name else { return Ok(["none".into(), "not run".into()]) };
        let physics = self.physics.iter().find(|outcome| outcome.name == name);
        let physics = physics.ok_or_else(|| format!("`{name}` is no built-in generator"))?;
        let of_rule = physics.entropy.filter(|entropy| entropy.method != Method::NoRule);
        let h = of_rule.map_or(String::new(), |entropy| format!(", H = {:.2}", entropy.h));
        let forecast = physics.forecast.as_ref().map(|forecast| format!("{:.0e}", forecast.numbers as f64));
        let simulations = match (physics.verdict, forecast) {
            (Verdict::Fail, forecast) => {
                let forecast = forecast.map_or(String::new(), |numbers| format!(" (forecast {numbers})"));
                format!("**fail**{}{forecast}", self.broken_walk(name)?)
            }
            (verdict, Some(numbers)) => format!("{verdict}; a walk is forecast to break after {numbers}"),
            (verdict, None) => verdict.to_string(),
        };
        Ok([format!("`{name}`{h}"), simulations])
    }

    fn broken_walk(&self, name: &str) -> Result<String> {
        let walks = "run --suite walks --test directed-walk --test random-walk --until-fail --max-numbers 2^31 --gen";
        let words: Vec<&str> = walks.split(' ').chain([name]).collect();
        let outcomes = self.bench.run(&format!("walks-{name}"), &words)?;
        let numbers =
            outcomes.iter().find(|outcome| outcome.verdict == Verdict::Fail).and_then(|failed| failed.numbers_reached);
        Ok(numbers.map_or(String::new(), |numbers| format!(": a walk breaks after {:.0e}", numbers as f64)))
    }
}
