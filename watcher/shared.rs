//! The file through which the audit and its watcher talk: a header, and then a record for each thread and generator.
//!
//! Both are compiled from this file together, so the layout is no stored format. Every field is a `u64`.

/// The variable that holds the file's path.
pub const VARIABLE: &str = "PRNG_BENCH_WATCH";
/// What is added to that path for the socket that feeds another generator's numbers.
pub const FEED_SUFFIX: &str = ".feed";
pub const MOST_RECORDS: usize = 4096;
/// The seeds and the marks that a record keeps.
pub const KEPT: usize = 24;

/// Which numbers the program gets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u64)]
pub enum Supply {
    /// Those of its own generator, from shifted seeds.
    Own,
    /// ChaCha's. Equal seeds still give equal streams.
    Sound,
    /// Those that the audit feeds through the socket.
    Fed,
    /// One fixed stream in every thread, whatever the seeds.
    Pinned,
}

#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct Header {
    /// The records that have been handed out. It comes first, and is changed atomically.
    pub taken: u64,
    pub supply: Supply,
    /// It is added to every seed.
    pub offset: u64,
    /// It makes the sound numbers of one run differ from those of the next.
    pub key: u64,
    /// How much longer each pinned draw is to take.
    pub delay_picoseconds: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Function {
    Rand,
    Random,
    RandomR,
    RandR,
    /// With `lrand48` and `mrand48`, which share one hidden state.
    Drand48,
    /// All the forms whose caller holds the state.
    Erand48,
    RandomNumber,
    FortranRand,
    Gsl,
}

impl Function {
    pub const ALL: [Self; 9] = [
        Self::Rand,
        Self::Random,
        Self::RandomR,
        Self::RandR,
        Self::Drand48,
        Self::Erand48,
        Self::RandomNumber,
        Self::FortranRand,
        Self::Gsl,
    ];
}

/// What one thread did with one generator.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C)]
pub struct Record {
    pub process: u64,
    /// Its place in [`Function::ALL`].
    pub function: u64,
    /// GSL's name of the generator, as bytes.
    pub name: [u64; 3],
    pub draws: u64,
    pub seedings: u64,
    /// The last seed that was set, as the program gave it, or the first that was drawn from.
    pub seed: u64,
    /// 1 if a seed was the time.
    pub is_from_clock: u64,
    /// How many seedings were followed by a draw, and a digest of the first such seeds.
    pub used_seed_count: u64,
    pub used_seeds: [u64; KEPT],
    /// How many of those seedings took a seed that had been used before.
    pub repeated_seeds: u64,
    /// A mark is a digest of the first numbers after a start, a seeding or a fork.
    pub mark_count: u64,
    pub marks: [u64; KEPT],
    /// The draws after which the numbers came round again, or 0.
    pub cycle: u64,
    /// How often another thread used the same state during a draw.
    pub races: u64,
}

pub const FILE_BYTES: usize = size_of::<Header>() + MOST_RECORDS * size_of::<Record>();
