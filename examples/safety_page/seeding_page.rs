//! `reports/seeding.md`: which ways of seeding are safe?

use prng_bench::{Generator, Verdict};

use crate::Result;
use crate::bench::Bench;
use crate::catalogue::Variable;
use crate::cells::{seeds, table};
use crate::producer::Measured;
use crate::results::Outcome;
use crate::software_page::{advice, code};

const TEMPLATE: &str = include_str!("seeding_page.md");

/// Each generator that offers streams, and a way in which it does.
const SCHEMES: [(&str, &str); 8] = [
    ("philox", "key"),
    ("philox", "counter"),
    ("chacha8", "nonce"),
    ("xoshiro256pp", "jump"),
    ("pcg64", "jump"),
    ("pcg64", "increment"),
    ("pcg64", "advance"),
    ("splitmix64", "split"),
];

pub fn write(bench: &Bench, measured: &[Measured]) -> Result<String> {
    let names: Vec<String> = Generator::all().iter().map(|generator| generator.name().into()).collect();
    let every =
        |scheme: &str| names.iter().map(|name| format!("{name}:streams={scheme}")).collect::<Vec<_>>().join(",");
    let brief = |name, generators: &str| bench.run(name, &["run", "--suite", "neighbours", "--gen", generators]);

    let summed = bench.run("summed", &["run", "--test", "seed-aliases", "--gen", &every("seed+stream")])?;
    let failed = summed.iter().filter(|outcome| outcome.verdict == Verdict::Fail).count();

    let specs = SCHEMES.map(|(name, scheme)| format!("{name}:streams={scheme}")).join(",");
    let offered = bench.run("offered", &["run", "--suite", "streams", "--gen", &specs])?;
    let offered = SCHEMES
        .iter()
        .zip(&offered)
        .map(|((name, scheme), outcome)| vec![format!("`{name}`"), format!("`{scheme}`"), seeds(outcome)]);

    let hashed = brief("hashed", &every("hashed"))?;
    let plain = brief("plain", "all")?;
    let has_finding = |outcome: &Outcome| outcome.verdict == Verdict::Fail || !outcome.warnings.is_empty();
    let found = plain.iter().zip(&hashed).filter(|(plain, hashed)| has_finding(plain) || has_finding(hashed));
    let found = found.map(|(plain, hashed)| vec![format!("`{}`", plain.name), seeds(plain), seeds(hashed)]);

    Ok(TEMPLATE
        .replace("@CURES@\n", &cures(measured)?)
        .replace("@SUMMED@", &format!("{failed} of the {}", names.len()))
        .replace("@OFFERED@\n", &table(&["generator", "scheme", "its streams"], offered))
        .replace(
            "@NEARBY@\n",
            &table(&["generator", "the seeds 1, 2, 3, ...", "a hash of the seed and the rank"], found),
        ))
}

/// The real software whose single streams pass, and whose seeding does not.
fn cures(measured: &[Measured]) -> Result<String> {
    let mut rows = Vec::new();
    for of in measured {
        let is_by_seeding = |gate: &Outcome| !gate.weak_rule && gate.failures(true).is_empty();
        for row in of.rows.iter().filter(|row| row.gate.verdict == Verdict::Fail && is_by_seeding(&row.gate)) {
            let runs = if row.row.varies.contains(&Variable::Rank) { "its ranks" } else { "nearby seeds" };
            let title = format!("{} {}", of.software.title, of.version);
            rows.push(vec![title, code(row.row), format!("{runs}: {}", seeds(&row.gate)), advice(of, row, measured)?]);
        }
    }
    Ok(table(&["software", "unsafe", "what goes wrong", "safe"], rows))
}
