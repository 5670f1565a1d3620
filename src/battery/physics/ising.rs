//! The Ising model that the cluster algorithms simulate, and the exact laws that its observables obey.

use super::lattice::Lattice;
use crate::battery::finding::Symptom;
use crate::battery::params::Params;
use crate::battery::statistic::Statistic;
use crate::battery::tally::named_tally;
use crate::entropy::Partition;
use crate::error::Result;
use crate::exact::{CUBIC_CRITICAL_TEMPERATURE, SQUARE_CRITICAL_TEMPERATURE, Thermal, square_ising};
use crate::stats::Moments;
use crate::stream::{Range, Threshold};

#[derive(Clone, Debug)]
pub(crate) struct Ising {
    pub(crate) lattice: Lattice,
    temperature: f64,
}

/// One configuration's bonds between unlike spins, and its spins that are 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Census {
    pub(super) broken: u32,
    pub(super) up: u32,
}

named_tally! {
    /// The means of a simulation, per spin.
    pub(crate) struct Averages {
        pub(crate) energy: Moments,
        pub(crate) specific_heat: Moments,
        pub(crate) cluster_size: Moments,
        /// The cluster size less (M / N)^2, which is exactly 0.
        pub(crate) excess: Moments,
    }
}

impl Ising {
    pub(crate) fn new(side: usize, dimensions: usize, temperature: f64) -> Self {
        Self { lattice: Lattice::new(&vec![side; dimensions]), temperature }
    }

    pub(super) fn from_params(params: &mut Params, dimensions: usize) -> Result<Self> {
        let (side, largest, critical) = match dimensions {
            2 => (16, 512, SQUARE_CRITICAL_TEMPERATURE),
            _ => (6, 64, CUBIC_CRITICAL_TEMPERATURE),
        };
        Ok(Self::new(
            params.size("side", side, 3..=largest)?,
            dimensions,
            params.real("temperature", critical, 0.5..=100.0)?,
        ))
    }

    fn p_add(&self) -> f64 {
        -(-2.0 / self.temperature).exp_m1()
    }

    pub(crate) fn partition(&self) -> Partition {
        Partition::split(self.p_add())
    }

    pub(crate) fn threshold(&self, range: Range) -> Threshold {
        range.threshold(self.p_add())
    }

    /// The coupling 1/T that is really simulated, since a range realises only some P_add.
    fn coupling(&self, range: Range) -> f64 {
        -(-self.threshold(range).probability).ln_1p() / 2.0
    }

    fn exact(&self, range: Range) -> Option<Thermal> {
        let &[side, _] = self.lattice.sides() else { return None };
        Some(square_ising(side, 1.0 / self.coupling(range)))
    }

    /// Updates in which about 300 spins turn against all their neighbours. In the cold, where little else happens,
    /// a shorter replica would have a skewed mean.
    pub(super) fn updates_to_fluctuate(&self) -> f64 {
        300.0 / (self.lattice.sites() as f64 * (1.0 - self.p_add()).powi(self.lattice.coordination() as i32))
    }

    pub(super) fn census(&self, spins: &[u8]) -> Census {
        let forward = |(spin, around): (&u8, &[u32; 8])| {
            let unlike = |&site: &u32| u32::from(spin ^ spins[site as usize]);
            around[..self.lattice.coordination()].iter().step_by(2).map(unlike).sum::<u32>()
        };
        let broken = spins.iter().zip(self.lattice.neighbours()).map(forward).sum();
        Census { broken, up: spins[..self.lattice.sites()].iter().map(|&spin| u32::from(spin)).sum() }
    }

    /// The same for a square lattice, a row at a time.
    pub(super) fn census_by_rows(&self, spins: &[u8]) -> Census {
        let side = self.lattice.sides()[0];
        let unlike = |a: &[u8], b: &[u8]| a.iter().zip(b).map(|(a, b)| u32::from(a ^ b)).sum::<u32>();
        // Neighbours in memory are neighbours on the lattice, except where a row ends.
        let row_ends = (side..spins.len()).step_by(side).map(|next| u32::from(spins[next - 1] ^ spins[next]));
        let wraps = spins.chunks_exact(side).map(|row| u32::from(row[0] ^ row[side - 1]));
        let along = unlike(spins, &spins[1..]) - row_ends.sum::<u32>() + wraps.sum::<u32>();
        let across = unlike(spins, &spins[side..]) + unlike(spins, &spins[spins.len() - side..]);
        Census { broken: along + across, up: spins.iter().map(|&spin| u32::from(spin)).sum() }
    }

    /// Averages `updates` updates, each of which returns the new census and its estimate of N times the cluster size.
    #[inline(always)]
    pub(super) fn average(&self, range: Range, updates: u64, mut update: impl FnMut() -> (Census, u64)) -> Averages {
        let (sites, halves) = (self.lattice.sites() as i64, [updates / 2, updates - updates / 2]);
        let (mut energies, mut squares, mut sizes, mut moments) = ([0i64; 2], 0u128, 0u128, 0u128);
        for (energy_sum, count) in energies.iter_mut().zip(halves) {
            for _ in 0..count {
                let (census, size) = update();
                let energy = 2 * i64::from(census.broken) - self.lattice.bonds() as i64;
                *energy_sum += energy;
                squares += (energy * energy) as u128;
                sizes += u128::from(size);
                moments += (2 * i64::from(census.up) - sites).pow(2) as u128;
            }
        }
        let n = sites as f64;
        let per_spin_squared = |sum: u128| sum as f64 / updates as f64 / (n * n);
        let energy = (energies[0] + energies[1]) as f64 / updates as f64 / n;
        // A replica's own variance is biased. The mean square about the exact energy is not; without an exact energy,
        // the two halves give independent factors for the squared mean.
        let squared_mean = match self.exact(range) {
            Some(exact) => exact.energy * (2.0 * energy - exact.energy),
            None => (0..2).map(|half| energies[half] as f64 / halves[half] as f64 / n).product(),
        };
        let specific_heat = self.coupling(range).powi(2) * n * (per_spin_squared(squares) - squared_mean);
        Averages {
            energy: Moments::of(energy),
            specific_heat: Moments::of(specific_heat),
            cluster_size: Moments::of(per_spin_squared(sizes)),
            excess: Moments::of(per_spin_squared(sizes) - per_spin_squared(moments)),
        }
    }

    /// What a departure of one of a cluster algorithm's statistics means.
    pub(super) fn flaw(statistic: &Statistic) -> Symptom {
        statistic.relative_error().map_or(Symptom::BondChance, Symptom::Quantity)
    }

    pub(super) fn statistics(&self, averages: Averages, range: Range) -> [Statistic; 3] {
        let Averages { energy, specific_heat, cluster_size: size, excess } = averages;
        let exact = self.exact(range);
        let n = self.lattice.sites() as f64;
        [
            Statistic::of_mean("energy", &energy, exact.map(|exact| exact.energy)),
            Statistic::of_mean("specific-heat", &specific_heat, exact.map(|exact| exact.specific_heat)),
            Statistic::of_mean("cluster-size", &excess, Some(0.0)).rescaled(n, n * (size.mean() - excess.mean())),
        ]
    }
}
