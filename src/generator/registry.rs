//! The built-in generators by name, and the families that specs reach.

use rand_chacha::{ChaCha8Rng, ChaCha20Rng};
use rand_pcg::Pcg64;
use rand_xoshiro::{Xoshiro256PlusPlus, Xoshiro256StarStar};

use super::definition::Generator;
use super::jumps::JUMPS;
use super::named::{
    chacha, dotnet, drand48, glibc, gsl, java, lcg63, mixmax, mrg32k3a, mt19937, mt19937_64, numpy, philox, ran2, ran3,
    ranlux, ranluxpp, ranmar, serial, splitmix64, swc, threefry, xorshift128, xorwow, yarn2,
};
use super::{lagged, lcg};
use crate::error::{Fault, Result};
use crate::rule::Rule;

type Build = fn() -> Result<Generator>;

struct Entry {
    name: &'static str,
    used_by: &'static str,
    /// How it works, if it has no rule or one that is too long for a list.
    design: &'static str,
    build: Build,
}

const fn ruled(name: &'static str, used_by: &'static str, build: Build) -> Entry {
    Entry { name, used_by, design: "", build }
}

const fn described(name: &'static str, used_by: &'static str, design: &'static str, build: Build) -> Entry {
    Entry { name, used_by, design, build }
}

const MERTENS_BAUKE: &str = "Mertens and Bauke";

const REGISTRY: &[Entry] = &[
    ruled("r250", "Kirkpatrick and Stoll", || lagged::parse("xor:103:250")),
    ruled("r250-gsl", "GSL r250, dieharder", gsl::r250),
    ruled("r521", "lattice Monte Carlo", || lagged::parse("xor:168:521")),
    ruled("r1279", "lattice Monte Carlo", || lagged::parse("xor:1063:1279")),
    ruled("r4423", "lattice Monte Carlo", || lagged::parse("xor:1393:4423")),
    ruled("ziff4", "Ziff, GSL gfsr4", gsl::ziff4),
    ruled("lfg:xor:13:33", MERTENS_BAUKE, || lagged::parse("xor:13:33")),
    ruled("lfg:add:13:33", MERTENS_BAUKE, || lagged::parse("add:13:33")),
    ruled("lfg:sub:13:33", MERTENS_BAUKE, || lagged::parse("sub:13:33")),
    ruled("lfg:mul:13:33", MERTENS_BAUKE, || lagged::parse("mul:13:33")),
    ruled("lfg:add:13:33:alpha=3", MERTENS_BAUKE, || lagged::parse("add:13:33:alpha=3")),
    ruled("lfg:add:13:33:alpha=5", MERTENS_BAUKE, || lagged::parse("add:13:33:alpha=5")),
    ruled("swc", "Marsaglia and Zaman", swc::generator),
    ruled("minstd", "C++ minstd_rand0", lcg::minstd),
    ruled("randu", "IBM System/360", || lcg::parse("a=65539:m=2^31")),
    ruled("ranlux24-base", "C++ ranlux24_base", ranlux::base),
    described("ranlux24", "C++ ranlux24", "ranlux24-base, 23 kept of every 223", ranlux::ranlux24),
    described("ranlux389", "lattice QCD, GSL", "ranlux24-base, 24 kept of every 389", ranlux::ranlux389),
    described("yarn2", "TRNG", "g^r of a two-tap linear r, mod 2^31-1", yarn2::generator),
    ruled("glibc", "C random() and rand()", glibc::generator),
    ruled("drand48", "POSIX drand48()", drand48::generator),
    ruled("dotnet", "seeded System.Random", dotnet::generator),
    ruled("go-math-rand", "Go rand.NewSource", || lagged::parse("add:273:607:bits=63")),
    ruled("xorshift128", "Marsaglia's xor128", xorshift128::generator),
    ruled("mt19937", "C++, Python, R, GSL", mt19937::generator),
    described("pcg64", "Rust rand_pcg, NumPy", "128-bit LCG, folded and rotated", || {
        Ok(Generator::from_rng::<Pcg64>(""))
    }),
    described("xoshiro256pp", "Rust SmallRng, Julia", "256-bit xorshift, scrambled by sums", || {
        Ok(Generator::from_rng::<Xoshiro256PlusPlus>(""))
    }),
    described("philox", "Random123, cuRAND", "Philox4x32 of a counter, 10 rounds", philox::generator),
    described("chacha8", "Rust rand_chacha", "ChaCha of a counter, 8 rounds", chacha::generator::<ChaCha8Rng>),
    described("chacha20", "Linux getrandom()", "ChaCha of a counter, 20 rounds", chacha::generator::<ChaCha20Rng>),
    described("ranmar", "LAMMPS, CLHEP", "u[i-97] - u[i-33], less a Weyl term", ranmar::generator),
    described("ran2", "Numerical Recipes", "a shuffled 31-bit LCG, less another", ran2::generator),
    ruled("ran3", "Numerical Recipes", ran3::generator),
    described("mrg32k3a", "R L'Ecuyer-CMRG", "difference of two three-term rules", mrg32k3a::generator),
    described("mixmax", "Geant4, CLHEP", "17x17 matrix mod 2^61-1, 16 kept", mixmax::generator),
    described("ranluxpp", "CLHEP RANLUX++", "ranlux24-base, 24 of 2048, in pairs", ranluxpp::generator),
    described("threefry", "GROMACS, Random123", "Threefry2x64 of a counter, 20 rounds", threefry::generator),
    described("xorwow", "cuRAND", "160-bit xorshift plus a counter", xorwow::generator),
    ruled("lcg63", "OpenMC up to 0.12.1", lcg63::generator),
    described("pcg64dxsm", "NumPy PCG64DXSM", "128-bit LCG, folded and multiplied", numpy::pcg64dxsm),
    described("sfc64", "NumPy SFC64", "three stirred words and a counter", numpy::sfc64),
    described("splitmix64", "Java SplittableRandom", "a hash of a counter", splitmix64::generator),
    described("xoshiro256ss", "gfortran", "256-bit xorshift, multiplied", serial::generator::<Xoshiro256StarStar>),
    ruled("mt19937-64", "C++ mt19937_64", mt19937_64::generator),
    described("java", "java.util.Random", "top 32 bits of drand48's LCG", java::generator),
];

/// A function that people call, the generator behind it, and which library is meant.
const FUNCTIONS: [(&str, &str, &str); 3] = [
    (
        "rand",
        "glibc",
        "`rand` is taken as C's rand() in glibc, the library of most Linux systems; other systems have other generators",
    ),
    ("random", "glibc", "`random` is taken as C's random() in glibc; for Python's module `random`, give `mt19937`"),
    (
        "random_number",
        "xoshiro256ss",
        "`random_number` is taken as gfortran's generator, xoshiro256**, with our own seeding; other compilers have other generators",
    ),
];

pub(super) fn is_function_name(name: &str) -> bool {
    FUNCTIONS.iter().any(|function| function.0 == name)
}

/// What else may begin a spec, for the hint after a mistyped one.
const PREFIXES: [&str; 5] = ["lfg", "lcg", "file", "exec", "lib"];

/// One row of `list generators`.
#[derive(Clone, Debug, serde::Serialize)]
pub(crate) struct Listing {
    pub(crate) name: String,
    /// The right-hand side of x\[i\] = ..., or a few words for a generator with hidden state.
    pub(crate) recurrence: String,
    pub(crate) used_by: String,
}

impl Entry {
    fn generator(&self) -> Generator {
        let jump = JUMPS.iter().find(|jump| jump.0 == self.name).map(|jump| jump.1);
        let generator = (self.build)().expect("a built-in generator has valid parameters");
        generator.named(self.name).map_seeded(|seeded| seeded.with_jump(jump))
    }
}

pub(super) fn all() -> Vec<Generator> {
    REGISTRY.iter().map(Entry::generator).collect()
}

/// The generator of a name, or of an `lfg:` or `lcg:` spec.
pub(super) fn find(spec: &str) -> Result<Generator> {
    if let Some(entry) = REGISTRY.iter().find(|entry| entry.name == spec) {
        return Ok(entry.generator());
    }
    if let Some(&(_, name, note)) = FUNCTIONS.iter().find(|function| function.0 == spec) {
        return Ok(find(name)?.noting(note));
    }
    let generator = match spec.split_once(':') {
        Some(("lfg", fields)) => lagged::parse(fields),
        Some(("lcg", fields)) => lcg::parse(fields),
        Some((prefix, _)) => Err(Fault::unknown("generator family", prefix, PREFIXES)),
        None => {
            let names = REGISTRY.iter().map(|entry| entry.name).chain(["stdin32", "stdin64"]);
            let names = names.chain(FUNCTIONS.map(|function| function.0));
            return Err(Fault::unknown("generator", spec, names));
        }
    };
    generator.map(|generator| generator.named(spec)).map_err(|error| error.at(spec.to_owned()))
}

/// A built-in generator, and where it is met.
#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub(crate) struct Owner {
    pub(crate) name: String,
    pub(crate) used_by: String,
}

/// The first built-in generator that has this rule.
pub(crate) fn owner_of(rule: &Rule) -> Option<Owner> {
    let entry = REGISTRY.iter().find(|entry| entry.generator().rule().is_some_and(|own| own.has_taps_of(rule)))?;
    Some(Owner { name: entry.name.into(), used_by: entry.used_by.into() })
}

pub(crate) fn listing() -> Vec<Listing> {
    let row = |entry: &Entry| {
        let recurrence = match entry.generator().rule() {
            Some(rule) if entry.design.is_empty() => rule.right_side(),
            _ => entry.design.to_owned(),
        };
        Listing { name: entry.name.to_owned(), recurrence, used_by: entry.used_by.to_owned() }
    };
    REGISTRY.iter().map(row).collect()
}
