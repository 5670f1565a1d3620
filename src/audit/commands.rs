//! Two command lines that take a seed: the user's simulation, and the same on a sound generator.

use super::launch::Launcher;
use super::problem::Problem;
use super::simulation::{Context, Ending, Side, Simulation, Trial};
use crate::error::Result;
use crate::platform::shell_words;

const SEED: &str = "{seed}";

pub(crate) struct Commands {
    launcher: Launcher,
    own: Vec<String>,
    sound: Vec<String>,
}

impl Commands {
    /// `sound` is a line for the shell.
    pub(crate) fn new(launcher: Launcher, own: Vec<String>, sound: &str) -> Result<Self, Problem> {
        match [own.join(" "), sound.into()].into_iter().find(|line| !line.contains(SEED)) {
            Some(line) => Err(Problem::NoSeedIn(line)),
            None => Ok(Self { launcher, own, sound: shell_words(sound) }),
        }
    }
}

impl Simulation for Commands {
    fn identity(&self) -> Vec<String> {
        self.launcher.identity(&[&self.own[..], &self.sound].concat())
    }

    fn run(&self, trial: &Trial, context: &Context) -> Result<Option<Ending>> {
        let (side, round) = trial.side_and_round();
        let seed = context.seed_of(&side, round).to_string();
        let words = if side == Side::Sound { &self.sound } else { &self.own };
        let words: Vec<String> = words.iter().map(|word| word.replace(SEED, &seed)).collect();
        Ok(self.launcher.launch(&words, &[], self.launcher.new_place()?.path(), context)?)
    }
}
