//! How a watched program used its generators, from the records that the watcher left.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use super::shared::{self, Header, KEPT, MOST_RECORDS, Record};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Function {
    Rand,
    Random,
    RandomR,
    RandR,
    Drand48,
    Erand48,
    RandomNumber,
    FortranRand,
    /// With GSL's name of the generator.
    Gsl(String),
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Usage {
    /// The one that was drawn from most comes first.
    pub(crate) called: Vec<Called>,
    /// The threads that drew, in all processes.
    pub(crate) threads: usize,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Called {
    pub(crate) function: Function,
    pub(crate) draws: u64,
    pub(crate) threads: usize,
    pub(crate) processes: usize,
    pub(crate) seeding: Seeding,
    pub(crate) hazards: Vec<Hazard>,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Seeding {
    Never,
    Once(u64),
    Often { times: u64, first: u64 },
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Hazard {
    /// This many threads drew one stream, in this many processes.
    SameStream {
        threads: usize,
        processes: usize,
    },
    ClockSeed,
    /// This many seedings took a seed that had been drawn from before.
    Reseeding(u64),
    BeyondPeriod(u64),
    SharedState,
}

impl Function {
    fn of(record: &Record) -> Option<Self> {
        use shared::Function as Code;
        Some(match Code::ALL.get(record.function as usize)? {
            Code::Rand => Self::Rand,
            Code::Random => Self::Random,
            Code::RandomR => Self::RandomR,
            Code::RandR => Self::RandR,
            Code::Drand48 => Self::Drand48,
            Code::Erand48 => Self::Erand48,
            Code::RandomNumber => Self::RandomNumber,
            Code::FortranRand => Self::FortranRand,
            Code::Gsl => {
                let bytes = record.name.iter().flat_map(|word| word.to_le_bytes()).take_while(|&byte| byte != 0);
                Self::Gsl(bytes.map(char::from).collect())
            }
        })
    }

    /// Whether both draw from one generator. A seeding does not yet show by which name that will be drawn from.
    fn shares_generator_with(&self, other: &Self) -> bool {
        matches!((self, other), (Self::Rand | Self::Random, Self::Rand | Self::Random) | (Self::Gsl(_), Self::Gsl(_)))
            || self == other
    }

    /// The built-in generator that has the same rule.
    pub(crate) fn built_in(&self) -> Option<&'static str> {
        Some(match self {
            Self::Rand | Self::Random | Self::RandomR => "glibc",
            Self::Drand48 | Self::Erand48 => "drand48",
            Self::RandomNumber => "xoshiro256ss",
            Self::FortranRand => "minstd",
            Self::RandR => return None,
            Self::Gsl(name) => match name.as_str() {
                "mt19937" | "mt19937_1999" | "mt19937_1998" => "mt19937",
                "r250" => "r250-gsl",
                "gfsr4" => "ziff4",
                "minstd" | "ran0" => "minstd",
                "rand48" => "drand48",
                "random-glibc2" | "random128-glibc2" => "glibc",
                same => ["ran2", "ran3", "randu", "ranlux389", "ranmar"].into_iter().find(|&name| name == same)?,
            },
        })
    }

    /// Periods that a long run passes before the watcher's search for a cycle has seen them twice.
    fn period(&self) -> Option<u64> {
        match self.built_in() {
            Some("minstd") => Some((1 << 31) - 2),
            Some("randu") => Some(1 << 29),
            _ => (*self == Self::RandR).then_some(1 << 32),
        }
    }
}

impl Usage {
    pub(super) fn of_file(bytes: &[u8]) -> Self {
        let taken = bytes.first_chunk().map_or(0, |&count| u64::from_ne_bytes(count) as usize);
        let chunks = bytes.get(size_of::<Header>()..).unwrap_or_default().chunks_exact(size_of::<Record>());
        // SAFETY: a chunk has the size of a record, which is made of integers, so any bytes are one.
        let records = chunks.map(|chunk| unsafe { chunk.as_ptr().cast::<Record>().read_unaligned() });
        Self::of_records(&Vec::from_iter(records.take(taken.min(MOST_RECORDS))))
    }

    fn of_records(records: &[Record]) -> Self {
        let named = records.iter().filter_map(|record| Some((Function::of(record)?, record)));
        let (drawing, idle): (Vec<_>, Vec<_>) = named.partition(|(_, record)| record.draws > 0);
        let mut by_function: BTreeMap<Function, Vec<&Record>> = BTreeMap::new();
        drawing.into_iter().for_each(|(function, record)| by_function.entry(function).or_default().push(record));
        let called = |(function, drawing): (Function, Vec<&Record>)| {
            let seeding = idle.iter().filter(|(other, _)| other.shares_generator_with(&function));
            Called::new(&function, &drawing, &Vec::from_iter(seeding.map(|&(_, record)| record)))
        };
        let mut called: Vec<Called> = by_function.into_iter().map(called).collect();
        called.sort_by_key(|called| std::cmp::Reverse(called.draws));
        Self { threads: called.iter().map(|called| called.threads).max().unwrap_or(0), called }
    }

    pub(crate) fn draws(&self) -> u64 {
        self.called.iter().map(|called| called.draws).sum()
    }
}

fn processes(records: &[&Record]) -> usize {
    records.iter().map(|record| record.process).collect::<BTreeSet<u64>>().len()
}

impl Called {
    /// `idle` are the threads that only seeded it.
    fn new(function: &Function, drawing: &[&Record], idle: &[&Record]) -> Self {
        let all = || drawing.iter().chain(idle);
        let sum = |count: fn(&Record) -> u64| all().map(|record| count(record)).sum::<u64>();
        // GSL seeds each generator as it is allocated, so a seed counts only if it was drawn from.
        let times = Some(sum(|record| record.used_seed_count)).filter(|&used| used > 0);
        let seeding = match (all().find(|record| record.seedings > 0), times.unwrap_or(sum(|record| record.seedings))) {
            (None, _) => Seeding::Never,
            (Some(record), 1) => Seeding::Once(record.seed),
            (Some(record), times) => Seeding::Often { times, first: record.seed },
        };
        let repeats = sum(|record| record.repeated_seeds);
        let passed = function.period().filter(|&period| drawing.iter().any(|record| record.draws > period));
        let cycle = drawing.iter().map(|record| record.cycle).filter(|&cycle| cycle > 0).min();
        let is_raced = sum(|record| record.races) > 0;
        let hazards = [
            same_stream(drawing),
            (sum(|record| record.is_from_clock) > 0).then_some(Hazard::ClockSeed),
            // Threads that tread on one state repeat numbers too, for that one reason.
            (repeats > 0 && !is_raced).then_some(Hazard::Reseeding(repeats)),
            passed.or(cycle.filter(|_| !is_raced)).map(Hazard::BeyondPeriod),
            is_raced.then_some(Hazard::SharedState),
        ];
        Self {
            function: function.clone(),
            draws: sum(|record| record.draws),
            threads: drawing.len(),
            processes: processes(drawing),
            seeding,
            hazards: hazards.into_iter().flatten().collect(),
        }
    }
}

/// The most threads that drew from one seed, or drew the same first numbers.
fn same_stream(drawing: &[&Record]) -> Option<Hazard> {
    let mut sharing: BTreeMap<(bool, u64), Vec<&Record>> = BTreeMap::new();
    for &record in drawing {
        let seeds = record.used_seeds[..KEPT.min(record.used_seed_count as usize)].iter().map(|&seed| (true, seed));
        let marks = record.marks[..KEPT.min(record.mark_count as usize)].iter().map(|&mark| (false, mark));
        seeds
            .chain(marks)
            .collect::<BTreeSet<_>>()
            .into_iter()
            .for_each(|sign| sharing.entry(sign).or_default().push(record));
    }
    let most = sharing.into_values().max_by_key(Vec::len).filter(|records| records.len() > 1)?;
    Some(Hazard::SameStream { threads: most.len(), processes: processes(&most) })
}
