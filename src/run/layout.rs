//! How a test's numbers are cut into replicas, and which seed each replica gets.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::suite::{Entry, MOST_NUMBERS, Seeds, Suite};
use crate::error::{Error, Result};

/// The usual longest replica: a fraction of a second, so that little is lost to an interruption.
const LONGEST: u64 = 1 << 24;
/// The usual longest replica that is held in memory, as those of outside streams and of seed tests are.
const LONGEST_HELD: u64 = 1 << 22;
/// Past this many replicas of one test, the marks of which are done would grow beyond a few megabytes.
const MOST_REPLICAS: u64 = 1 << 27;
/// Seeds that a user's program sees stay below this, so that it can parse them as any integer type.
pub(super) const SEED_LIMIT: u64 = 1 << 31;

/// Replicas of one length, which is a power of two so that all tests can share the segments of one stream.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Layout {
    pub(super) length: u64,
    pub(super) replicas: u64,
}

fn power_within(limit: u64) -> u64 {
    1 << limit.max(1).ilog2()
}

impl Layout {
    /// The scale sets the count of replicas, so that a larger run contains a smaller one. Their length falls only
    /// where there would be too few. A small test is never cut below what it needs.
    pub(super) fn of(entry: &Entry, scale: f64, outside: bool) -> Result<Self> {
        let (needs, held) = (entry.test.needs(), outside || entry.spec.seeds != Seeds::Single);
        let total = (entry.spec.numbers as f64 * scale * (1.0 + 1e-12)) as u64;
        let usual = (entry.spec.numbers / 64).min(if held { LONGEST_HELD } else { LONGEST });
        let length = power_within(usual.min(total / needs.replicas)).max(needs.numbers.next_power_of_two());
        if held && length > LONGEST {
            let why = "which is more than the 2^24 that are held in memory; make its system smaller";
            return Err(Error::invalid(format!("a replica of {} needs {length} numbers, {why}", entry.label())));
        }
        let replicas = (total / length).max(needs.replicas);
        if replicas > MOST_REPLICAS {
            let why = "and the limit is 2^27; lower --scale, and raise its `numbers` to get longer replicas";
            return Err(Error::invalid(format!("{} would have {replicas} replicas, {why}", entry.label())));
        }
        if replicas * entry.spec.seeds.streams(length) >= SEED_LIMIT {
            return Err(Error::invalid(format!("{} would use up the 2^31 small seeds; lower --scale", entry.label())));
        }
        Ok(Self { length, replicas })
    }
}

/// The numbers without which some statistic of the suite would not be valid.
pub(super) fn least_numbers(suite: &Suite) -> u64 {
    let least = |entry: &Entry| entry.test.needs().numbers.next_power_of_two() * entry.test.needs().replicas;
    suite.entries.iter().map(least).max().unwrap_or(0)
}

/// `scale` cut to two digits, by `round`.
pub(super) fn two_digits(scale: f64, round: fn(f64) -> f64) -> f64 {
    let exponent = scale.log10().floor() - 1.0;
    format!("{}e{exponent}", round(scale / 10f64.powf(exponent))).parse().unwrap_or(scale)
}

pub(crate) fn least_scale(suite: &Suite) -> f64 {
    two_digits(least_numbers(suite) as f64 / suite.appetite() as f64, f64::ceil)
}

/// The scale at which the hungriest test gets the smallest valid power of two.
pub(crate) fn first_doubling(suite: &Suite) -> f64 {
    least_numbers(suite).next_power_of_two() as f64 / suite.appetite() as f64
}

pub(super) fn check_scale(suite: &Suite, scale: f64) -> Result<()> {
    let (numbers, least) = (suite.appetite() as f64 * scale, least_numbers(suite));
    if numbers > MOST_NUMBERS as f64 {
        return Err(Error::invalid(format!(
            "--scale {scale} asks for {numbers:.1e} numbers, and the limit is 2^50; lower it"
        )));
    }
    if numbers.is_nan() || numbers * (1.0 + 1e-12) < least as f64 {
        return Err(Error::invalid(format!(
            "at --scale {scale} the suite `{}` gets {numbers:.0} numbers, and its statistics are valid from {least}; \
             give --scale {} or more",
            suite.name,
            least_scale(suite)
        )));
    }
    Ok(())
}

/// A hash that stays the same in every release: FNV-1a, then the finaliser of SplitMix64.
pub(super) fn digest(bytes: impl IntoIterator<Item = u8>) -> u64 {
    let sum = bytes
        .into_iter()
        .fold(0xcbf2_9ce4_8422_2325u64, |sum, byte| (sum ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3));
    let mixed = [(30, 0xbf58_476d_1ce4_e5b9), (27, 0x94d0_49bb_1331_11eb), (31, 1)];
    mixed.into_iter().fold(sum, |x, (shift, factor)| (x ^ x >> shift).wrapping_mul(factor))
}

/// The `index`-th of the consecutive small seeds that simulations use. Each seed of the run begins a block of them.
pub(super) fn small_seed(seed: u64, index: u64) -> u64 {
    1 + ((seed.wrapping_sub(1) << 16) % (SEED_LIMIT - 1) + index) % (SEED_LIMIT - 1)
}

/// A replica's seed. The generator's name has no part in it, and neither has the rest of the suite.
///
/// Its low 31 bits are a permutation of `replica`, so that even a generator with short seeds repeats no replica.
pub(super) fn replica_seed(seed: u64, entry: &Entry, length: u64, replica: u64) -> u64 {
    let params: Vec<String> = entry.spec.params.iter().map(|(key, value)| format!("{key}={value}")).collect();
    let key =
        digest(format!("{seed} {} {} {} {length}", entry.spec.test, params.join(" "), entry.spec.view.name()).bytes());
    let round = |x: u64, part: u64| {
        let keyed = x.wrapping_add(key >> (11 * part)).wrapping_mul(0x9e37_79b1) % SEED_LIMIT;
        keyed ^ keyed >> 15
    };
    digest([key, replica].into_iter().flat_map(u64::to_le_bytes)) << 31 | (0..4).fold(replica, round)
}

/// One replica of one test on one generator; the first two are places in the plan's lists.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Unit {
    pub(super) generator: usize,
    pub(super) test: usize,
    pub(super) length: u64,
    pub(super) replica: u64,
}

/// The share `index` of `count`, from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) struct Shard {
    pub(crate) index: u64,
    pub(crate) count: u64,
}

impl Shard {
    pub(crate) const MOST: u64 = 10_000;

    pub(crate) fn journal_name(self) -> String {
        format!("shard-{}.journal", self.index)
    }

    /// Deals each test's replicas round the shards, from a first shard that differs between tests and generators.
    pub(super) fn of(unit: Unit, count: u64) -> Self {
        let first = digest([unit.generator, unit.test].into_iter().flat_map(|place| (place as u64).to_le_bytes()));
        Self { index: 1 + (first % count + unit.replica) % count, count }
    }
}

impl FromStr for Shard {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let parts = text.split_once('/').and_then(|(index, count)| Some((index.parse().ok()?, count.parse().ok()?)));
        match parts {
            Some((index, count)) if 1 <= index && index <= count && count <= Self::MOST => Ok(Self { index, count }),
            _ => Err(Error::invalid(format!("expected I/N with I from 1 to N, and N at most {}", Self::MOST))),
        }
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.index, self.count)
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;

    #[test]
    fn no_seed_comes_twice() {
        let (entry, count) = (&Suite::load("metropolis").unwrap().entries[0], 1 << 18);
        let distinct = |seed: &dyn Fn(u64) -> u64| (0..count).map(seed).collect::<HashSet<u64>>().len() as u64;
        assert_eq!(distinct(&|replica| replica_seed(1, entry, 1024, replica) % SEED_LIMIT), count);
        for seed in [0, 1, 32768, u64::MAX] {
            assert_eq!(distinct(&|index| small_seed(seed, index)), count, "{seed}");
        }
    }
}
