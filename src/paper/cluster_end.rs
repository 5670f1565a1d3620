//! Figure 1: the bias gamma(k) = P(r < P_add) / P_add of the k-th number before a Wolff cluster ends.

use rayon::prelude::*;

use super::claim::{self, Claim, Findings, Measured};
use super::lab::Lab;
use crate::battery::Ising;
use crate::battery::wolff::Plain;
use crate::error::Result;
use crate::exact::SQUARE_CRITICAL_TEMPERATURE;
use crate::report::{Axis, Block, Mark, Plot, Point, Series};
use crate::run::Event;
use crate::stats::Moments;
use crate::stream::{Kernels, Range, Stream};

const SIDE: usize = 24;
const REPLICAS: u64 = 32;
/// Numbers at each temperature.
const NUMBERS: f64 = 5e8;
/// The values of k. The last number that a cluster draws has k = 1.
const DEPTHS: [u32; 12] = [1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64];
const TEMPERATURES: [(&str, f64); 4] =
    [("T = 1", 1.0), ("T = 2", 2.0), ("T = T_c", SQUARE_CRITICAL_TEMPERATURE), ("T = 3", 3.0)];

type Gammas = [Measured; DEPTHS.len()];

fn replica(model: &Ising, clusters: u64, seed: u64) -> [Moments; DEPTHS.len()] {
    let (threshold, mut plain) = (model.threshold(Range::U32), Plain::new(model));
    let mut stream = Stream::sound(Range::U32, u64::MAX, seed, Kernels::Tuned);
    let (mut history, mut below) = (0u64, [0; DEPTHS.len()]);
    let thermalising = clusters / 10;
    for cluster in 0..thermalising + clusters {
        // The first draw picks a site, and is never compared with P_add.
        let mut is_bond = false;
        plain.flip_cluster(threshold.below, || {
            let word = stream.draw();
            if std::mem::replace(&mut is_bond, true) {
                history = history << 1 | u64::from(word < threshold.below);
            }
            word
        });
        if cluster >= thermalising {
            below.iter_mut().zip(DEPTHS).for_each(|(count, k)| *count += history >> (k - 1) & 1);
        }
    }
    below.map(|count| Moments::of(count as f64 / clusters as f64 / threshold.probability))
}

fn gammas(lab: &Lab, temperature: f64) -> Gammas {
    // No cluster draws much more than twice for each site, and above T_c far less.
    let draws = (SIDE * SIDE) as f64 * if temperature > SQUARE_CRITICAL_TEMPERATURE { 0.1 } else { 1.5 };
    let clusters = (NUMBERS * lab.scale / draws / REPLICAS as f64).max(2000.0) as u64;
    let model = Ising::new(SIDE, 2, temperature);
    (lab.observe)(Event::Planned(REPLICAS));
    let sample = |index: u64| {
        let gammas = replica(&model, clusters, (lab.seed << 16 ^ index) ^ temperature.to_bits());
        (lab.observe)(Event::Finished(1));
        gammas
    };
    let mut totals = [Moments::default(); DEPTHS.len()];
    for replica in (0..REPLICAS).into_par_iter().map(sample).collect::<Vec<_>>() {
        totals.iter_mut().zip(&replica).for_each(|(total, gamma)| total.merge(gamma));
    }
    totals.each_ref().map(Measured::of)
}

/// The density of r that is flat on either side of P_add.
fn density(k: u32, gamma: f64) -> Series {
    let p = Ising::new(SIDE, 2, SQUARE_CRITICAL_TEMPERATURE).threshold(Range::U32).probability;
    let above = (1.0 - gamma * p) / (1.0 - p);
    let corners = [(0.0, gamma), (p, gamma), (p, above), (1.0, above)];
    Series::new(&format!("k = {k}"), Mark::Line, corners.map(|(r, density)| Point::new(r, density)))
}

pub(super) fn run(lab: &Lab) -> Result<Findings> {
    let found = TEMPERATURES.map(|(_, temperature)| gammas(lab, temperature));
    let curve = |((name, _), gammas): (&(&str, f64), &Gammas)| {
        Series::new(name, Mark::Joined, DEPTHS.iter().zip(gammas).map(|(&k, gamma)| gamma.at(k.into())))
    };
    let curves = TEMPERATURES.iter().zip(&found).map(curve).collect();
    let title = "The numbers before a cluster ends, 24x24";
    let bias =
        Plot::new(title, Axis::doubling("k, counted back from the cluster's end"), Axis::linear("gamma(k)"), curves);
    let levels = DEPTHS.iter().zip(found[2]).filter(|(k, _)| [1, 4, 32].contains(*k));
    let levels = levels.map(|(&k, gamma)| density(k, gamma.value)).collect();
    let densities = Plot::new(
        "The density of the k-th number at T_c",
        Axis::linear("r"),
        Axis::linear("density").including(0.0),
        levels,
    );

    let one = Measured::exact(1.0);
    let below = TEMPERATURES.iter().zip(&found).skip(1).map(|((name, _), gammas)| {
        let measurement = format!("gamma(1) = {}, gamma(4) = {}", gammas[0], gammas[3]);
        Claim::positive(&format!("gamma < 1 at {name}"), measurement, one.minus(gammas[3]))
    });
    let above = TEMPERATURES.iter().zip(found).take(2).map(|((name, _), gammas)| {
        let (k, peak) =
            DEPTHS.iter().zip(gammas).max_by(|a, b| a.1.value.total_cmp(&b.1.value)).expect("there are depths");
        let claim = format!("gamma rises above 1 in the cold, at {name}");
        Claim::positive(&claim, format!("the largest is gamma({k}) = {peak}"), peak.minus(one))
    });
    let text = "A cluster ends when its last bonds are rejected, so even a sound generator's numbers are biased there. \
                gamma(k) is P(r < P_add) / P_add for the k-th number before the end, counting those drawn for bonds. In \
                the cold, a cluster ends because it runs out of spins instead.";
    let claims: Vec<Claim> = below.chain(above).collect();
    let conclusions = vec![claims[1].reworded("Even sound numbers are biased where a Wolff cluster ends")];
    let blocks = vec![
        Block::Text(text.into()),
        Block::Figure("1-gamma".into(), Box::new(bias.with_level(1.0))),
        Block::Figure("1-density".into(), Box::new(densities.with_level(1.0))),
        claim::table(claims),
    ];
    Ok(Findings { conclusions, blocks })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_bias_at_the_critical_point_matches_an_independent_program() {
        let found = gammas(&Lab::new(1, 0.3, &|_| {}).unwrap(), SQUARE_CRITICAL_TEMPERATURE);
        for (k, reference) in [(1, 0.43), (2, 0.65), (4, 0.82), (8, 0.92), (16, 0.96), (32, 0.98)] {
            let gamma = found[DEPTHS.iter().position(|&depth| depth == k).unwrap()];
            assert!((gamma.value - reference).abs() < 0.005 + 3.0 * gamma.error, "gamma({k}) = {gamma}");
        }
    }
}
