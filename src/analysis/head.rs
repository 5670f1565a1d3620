//! The first numbers of a source.

use crate::error::Result;
use crate::generator::{Generator, Origin};
use crate::identify;
use crate::input::{DeadBits, Reader};
use crate::rule::Rule;
use crate::seeds::{SEED_LIMIT, digest_of_words};
use crate::stream::{Kernels, Range};

/// The numbers by which a journal knows a source again.
pub(crate) const FINGERPRINTED: usize = 1024;
/// A declared rule with a longer lag goes unchecked.
const LONGEST_CHECKED_LAG: usize = 1 << 22;

/// The first numbers of a source.
pub(crate) struct Head {
    pub(crate) range: Range,
    pub(crate) numbers: Vec<u64>,
    /// The kernels with which they are studied.
    pub(crate) kernels: Kernels,
    /// How an outside stream's bytes became these numbers.
    pub(crate) conversion: Option<String>,
    /// What its reader left out or noticed.
    pub(crate) notes: Vec<String>,
    pub(crate) dead_bits: Option<DeadBits>,
}

impl Head {
    /// How many numbers a study of `generator` can use.
    pub(crate) fn wanted(generator: &Generator) -> usize {
        identify::NUMBERS_WANTED + generator.rule().map_or(0, Rule::long_lag).min(LONGEST_CHECKED_LAG)
    }

    /// Reads `count` numbers, or as many as there are. An outside stream's reader is left just after them.
    pub(crate) fn read(
        generator: &Generator,
        seed: u64,
        count: usize,
        kernels: Kernels,
    ) -> Result<(Self, Option<Reader>)> {
        let mut numbers = vec![0; count];
        match generator.origin() {
            Origin::Seeded(seeded) => {
                seeded.open(seed, kernels)?.fill(&mut numbers);
                seeded.check_range(generator.name(), &numbers)?;
                Ok((
                    Self {
                        range: seeded.range(),
                        numbers,
                        kernels,
                        conversion: None,
                        notes: Vec::new(),
                        dead_bits: None,
                    },
                    None,
                ))
            }
            Origin::Outside(outside) => {
                let mut reader = outside.open(seed % SEED_LIMIT)?.keeping_floats();
                let read = reader.read(&mut numbers)?;
                numbers.truncate(read);
                Ok((
                    Self {
                        range: reader.range(),
                        numbers,
                        kernels,
                        conversion: Some(reader.conversion()),
                        notes: reader.notes.clone(),
                        dead_bits: reader.dead_bits,
                    },
                    Some(reader),
                ))
            }
        }
    }

    /// Refuses a declared rule that these numbers do not obey.
    pub(crate) fn check_rule_of(&self, generator: &Generator) -> Result<()> {
        let exact_rule = generator.rule().filter(|rule| rule.proviso.is_none());
        exact_rule.map_or(Ok(()), |rule| identify::check(rule, &self.numbers, self.range).map(drop))
    }

    /// Whether a study would be quick, since the rule is declared or shows at a glance.
    pub(crate) fn has_rule_at_hand(&self, generator: &Generator) -> bool {
        generator.rule().is_some() || identify::shows_a_lagged_rule(&self.numbers, self.range, self.kernels)
    }

    pub(crate) fn fingerprint(&self) -> u64 {
        digest_of_words(self.numbers.iter().take(FINGERPRINTED).copied())
    }
}
