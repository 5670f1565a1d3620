//! The paper's further claims: on longer lags, on more taps, and on discarding numbers as RANLUX does.

use super::claim::{self, Claim, Findings, Measured};
use super::lab::{Lab, headline};
use crate::error::Result;
use crate::exact::{SQUARE_CRITICAL_TEMPERATURE, square_ising};
use crate::generator::Generator;
use crate::report::{Axis, Block, GeneratorReport, Mark, Plot, Point, Series, count_text};
use crate::rule::MAX_TAPS;
use crate::run::Verdict;
use crate::stats::LogP;
use crate::stream::Kernels;

/// The lags of XOR rules.
const LAGS: [(u32, u32); 5] = [(13, 33), (38, 89), (103, 250), (168, 521), (1063, 1279)];
/// RANLUX keeps this many numbers of every block, whose length is swept.
const KEPT: usize = 24;
const BLOCKS: [usize; 9] = [24, 26, 28, 32, 36, 40, 48, 64, 97];

type Experiment = (Block, Vec<Claim>);

fn lags(lab: &Lab) -> Result<Experiment> {
    let specs = LAGS.map(|(short, long)| format!("lfg:xor:{short}:{long}"));
    let exact = Measured::exact(square_ising(16, SQUARE_CRITICAL_TEMPERATURE).specific_heat);
    let runs = lab.wolff("side=16:numbers=2e9", SQUARE_CRITICAL_TEMPERATURE, &specs)?;
    let errors: Vec<Measured> = runs.iter().map(|run| run.specific_heat.percent_over(exact)).collect();
    let points = errors.iter().zip(LAGS).map(|(error, (_, long))| error.at(long.into()));
    let (x, y) = (Axis::doubling("long lag"), Axis::linear("error of the specific heat (%)"));
    let plot = Plot::new("XOR rules on 16x16", x, y, vec![Series::new("", Mark::Joined, points)]).with_level(0.0);

    let last = LAGS.len() - 1;
    let (short, long) = (headline(&specs[0])?.h, headline(&specs[last])?.h);
    let at_both =
        |short: String, long: String| format!("{short} at lag {}, and {long} at lag {}", LAGS[0].1, LAGS[last].1);
    let shrinks = at_both(format!("{}%", errors[0]), format!("{}%", errors[last]));
    let claims = vec![
        Claim::positive("a longer lag shrinks the error", shrinks, errors[0].abs().minus(errors[last].abs())),
        Claim::absent(
            "it leaves H unchanged",
            at_both(format!("H = {short}"), long.to_string()),
            Measured::exact(long - short),
        ),
    ];
    Ok((Block::Figure("5-lags".into(), Box::new(plot)), claims))
}

fn taps() -> Result<Experiment> {
    let curve = |op: &str| -> Result<Vec<f64>> {
        let spec = |taps: usize| (1..=taps).fold(format!("lfg:{op}"), |spec, tap| format!("{spec}:{}", 10 * tap + 1));
        (2..=MAX_TAPS).map(|taps| Ok(headline(&spec(taps))?.h)).collect()
    };
    let (add, xor) = (curve("add")?, curve("xor")?);
    let series = [("add", &add), ("XOR", &xor)].map(|(name, h)| {
        Series::new(name, Mark::Joined, h.iter().zip(2..).map(|(&h, taps)| Point::new(taps.into(), h)))
    });
    let plot = Plot::new(
        "H at 16 macrostates",
        Axis::linear("taps"),
        Axis::linear("H (bits, of 4)").including(4.0),
        series.into(),
    );
    let least_rise = add.windows(2).map(|pair| pair[1] - pair[0]).fold(f64::MAX, f64::min);
    let rise = format!("from {} with 2 taps to {:.3} with {MAX_TAPS}, of 4 bits", add[0], add[add.len() - 1]);
    let highest = xor.iter().copied().fold(0.0, f64::max);
    let claims = vec![
        Claim::positive("more additive taps raise H", rise, Measured::exact(least_rise)),
        Claim::absent(
            "XOR stays at 0",
            format!("the highest H up to {MAX_TAPS} taps is {highest}"),
            Measured::exact(highest),
        ),
    ];
    Ok((Block::Figure("5-taps".into(), Box::new(plot)), claims))
}

/// The first `KEPT` of every `block` numbers of RANLUX's base rule.
fn discarding(block: usize) -> Result<Generator> {
    let base = Generator::parse("ranlux24-base")?.in_process()?.clone();
    Ok(Generator::from_fn(&format!("{KEPT} of {block}"), base.range(), move |seed| {
        let (mut source, mut numbers, mut next) = (base.start(seed, Kernels::Tuned), vec![0; block], 0);
        move || {
            if next % KEPT == 0 {
                source.fill(&mut numbers);
            }
            next += 1;
            numbers[(next - 1) % KEPT]
        }
    }))
}

fn ranlux(lab: &Lab) -> Result<Experiment> {
    let generators = BLOCKS.into_iter().map(discarding).collect::<Result<_>>()?;
    let found = lab.report(&lab.run("directed-walk:exponents=3,4,5:numbers=1e9", generators)?)?.generators;
    let share = |block: usize| 100.0 * (1.0 - KEPT as f64 / block as f64);
    let sigmas = |found: &GeneratorReport| LogP::from_log10(found.log10_p_adjusted.unwrap_or(0.0)).sigmas();
    let failing = || found.iter().zip(BLOCKS).filter(|(found, _)| found.verdict == Verdict::Fail);
    let passing = found.iter().zip(BLOCKS).filter(|(found, _)| found.verdict != Verdict::Fail);
    let series = vec![
        Series::new("fails", Mark::Joined, failing().map(|(found, block)| Point::new(share(block), sigmas(found)))),
        Series::new(
            "no flaw found (drawn at 1)",
            Mark::Bounds,
            passing.map(|(_, block)| Point::new(share(block), 1.0)),
        ),
    ];
    let (x, y) = (Axis::linear("share of the numbers that is discarded (%)"), Axis::logarithmic("departure (sigma)"));
    let plot = Plot::new("RANLUX in the directed walk", x, y, series);
    let most = failing().map(|(_, block)| share(block)).fold(0.0, f64::max);
    let numbers = count_text(found[0].tests[0].numbers);
    let measurement = format!("in {numbers} numbers, the directed walk fails with up to {most:.0}% discarded");
    let claim = Claim::observed("RANLUX must discard a large share (we ask for a third)", measurement, most >= 33.0);
    Ok((Block::Figure("5-ranlux".into(), Box::new(plot)), vec![claim]))
}

pub(super) fn run(lab: &Lab) -> Result<Findings> {
    let (figures, claims): (Vec<Block>, Vec<Vec<Claim>>) = [lags(lab)?, taps()?, ranlux(lab)?].into_iter().unzip();
    let text = "Three usual cures. A longer lag hides the flaw from a lattice of one size. More taps help a sum slowly, \
                and a XOR not at all. RANLUX keeps 24 numbers of every block of its subtractive rule; a run that finds \
                nothing does not show that the share is enough for a longer one.";
    let conclusions = vec![
        claims[0][0].reworded("A longer lag shrinks the error of the specific heat on one lattice"),
        claims[0][1].reworded("A longer lag leaves H as it was"),
    ];
    let table = claim::table(claims.into_iter().flatten());
    Ok(Findings { conclusions, blocks: [Block::Text(text.into())].into_iter().chain(figures).chain([table]).collect() })
}
