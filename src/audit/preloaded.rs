//! A program whose generator is swapped by the preloaded watcher.

use std::ffi::OsString;
use std::fs;
use std::io;
use std::path::{Path, PathBuf};
use std::time::Duration;

use super::feed::serve;
use super::launch::Launcher;
use super::problem::Problem;
use super::shared::{FEED_SUFFIX, FILE_BYTES, Header, Supply, VARIABLE};
use super::simulation::{Context, Ending, Pace, Side, Simulation, Trial};
use super::usage::Usage;
use crate::error::Result;
use crate::generator::Generator;
use crate::platform::Server;
use crate::seeds::digest_of_words;

/// It is empty where a library cannot be preloaded.
const WATCHER: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/watcher.so"));

pub(crate) struct Preloaded {
    launcher: Launcher,
    words: Vec<String>,
    swapped: Vec<Generator>,
    watcher: PathBuf,
}

impl Preloaded {
    pub(crate) fn new(launcher: Launcher, words: Vec<String>, swapped: Vec<Generator>) -> Result<Self, Problem> {
        if WATCHER.is_empty() {
            return Err(Problem::CannotPreload);
        }
        let watcher = launcher.scratch().join("watcher.so");
        if watcher.to_string_lossy().contains([' ', ':']) {
            return Err(Problem::Scratch(io::Error::other("the loader takes no path with a space or a colon")));
        }
        fs::write(&watcher, WATCHER).map_err(Problem::Scratch)?;
        Ok(Self { launcher, words, swapped, watcher })
    }

    /// After any library of the user's, since a sanitizer has to come first.
    fn preload(&self) -> OsString {
        let mut libraries = std::env::var_os("LD_PRELOAD").unwrap_or_default();
        libraries.push(" ");
        libraries.push(&self.watcher);
        libraries
    }
}

fn header(trial: &Trial, context: &Context) -> Header {
    let own = Header { taken: 0, supply: Supply::Own, offset: 0, key: 0, delay_picoseconds: 0 };
    match trial {
        Trial::Watched => own,
        Trial::Round(side, round) | Trial::Again(side, round) => {
            let supply = match side {
                Side::Own => Supply::Own,
                Side::Sound => Supply::Sound,
                Side::Swapped(_) => Supply::Fed,
            };
            let offset = context.seed_of(side, *round);
            Header { supply, offset, key: digest_of_words([context.seed, offset, (*round).into()]), ..own }
        }
        Trial::Pinned(pace) => {
            let delay_picoseconds = context.first.map_or(0, |first| delay(*pace, first));
            Header { supply: Supply::Pinned, key: digest_of_words([context.seed]), delay_picoseconds, ..own }
        }
    }
}

/// In picoseconds. It is spread over all draws, so that it falls into whichever part the program times.
fn delay(pace: Pace, first: &Ending) -> u64 {
    let extra = match pace {
        Pace::Usual => Duration::ZERO,
        Pace::Slow => first.duration + Duration::from_millis(20),
        Pace::Slowest => first.duration + Duration::from_millis(1100),
    };
    let draws_each = first.usage.as_ref().map_or(1, |usage| usage.draws() / usage.threads.clamp(1, 8) as u64);
    (1000 * extra.as_nanos() / u128::from(draws_each.max(1))) as u64
}

fn begin_file(path: &Path, header: Header) -> io::Result<()> {
    let Header { taken, supply, offset, key, delay_picoseconds } = header;
    fs::write(path, [taken, supply as u64, offset, key, delay_picoseconds].map(u64::to_ne_bytes).as_flattened())?;
    fs::File::options().write(true).open(path)?.set_len(FILE_BYTES as u64)
}

impl Simulation for Preloaded {
    fn is_preloaded(&self) -> bool {
        true
    }

    fn identity(&self) -> Vec<String> {
        self.launcher.identity(&self.words)
    }

    fn run(&self, trial: &Trial, context: &Context) -> Result<Option<Ending>> {
        let place = self.launcher.new_place()?;
        let file = place.path().join("watch");
        begin_file(&file, header(trial, context)).map_err(Problem::Scratch)?;
        let swapped = match trial {
            Trial::Round(Side::Swapped(name), _) => self.swapped.iter().find(|generator| generator.name() == name),
            _ => None,
        };
        let feed = |generator: Generator| {
            Server::start(&place.path().join(format!("watch{FEED_SUFFIX}")), move |watcher| {
                _ = serve(&generator, watcher)
            })
        };
        let _feed = swapped.cloned().map(feed).transpose().map_err(Problem::Scratch)?;
        let variables = [("LD_PRELOAD", self.preload()), (VARIABLE, file.clone().into())];
        let ending = self.launcher.launch(&self.words, &variables, place.path(), context)?;
        let usage = (*trial == Trial::Watched).then(|| fs::read(&file)).transpose().map_err(Problem::Scratch)?;
        Ok(ending.map(|ending| Ending { usage: usage.map(|bytes| Usage::of_file(&bytes)), ..ending }))
    }
}
