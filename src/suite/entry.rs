//! One test of a suite.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::battery::finding::Uses;
use crate::battery::{self, Across, Design, Outcome, Params, Place, Resolved, Tally, Value};
use crate::entropy::Partition;
use crate::error::{Fault, Result};
use crate::stats::Drawn;
use crate::stream::{Range, View};

/// The most numbers that one test may be given.
pub(crate) const MOST_NUMBERS: u64 = 1 << 50;
/// The longest replica. Counts within a replica then fit 32 bits.
const LONGEST_REPLICA: u64 = 1 << 30;

/// How a test's stream is made from a generator's seeds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Seeds {
    /// One seed's stream.
    #[default]
    Single,
    /// Several streams in turn: those of four neighbouring seeds, unless the test names others.
    Interleaved,
    /// The first output of each consecutive seed.
    FirstOutputs,
}

impl Seeds {
    const NAMES: [(&'static str, Self); 3] =
        [("single", Self::Single), ("interleaved", Self::Interleaved), ("first-outputs", Self::FirstOutputs)];
}

/// Streams that a test reads in turn.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Interleaving {
    pub(crate) across: Across,
    pub(crate) ways: u64,
}

impl Interleaving {
    const USUAL: Self = Self { across: Across::Seeds, ways: 4 };

    /// One for each count of `ways`, or a single `None` if the keys name no interleaving.
    fn read(params: &mut Params, seeds: Seeds) -> Result<Vec<Option<Self>>> {
        if seeds != Seeds::Interleaved || !(params.has("across") || params.has("ways")) {
            return Ok(vec![None]);
        }
        let across = Across::from_params(params)?;
        let ways = params.ladder("ways", &[Self::USUAL.ways as i64], 2..=1024)?;
        Ok(ways.into_iter().map(|ways| Some(Self { across, ways: ways as u64 })).collect())
    }
}

/// All that defines one test of a suite.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Spec {
    pub(crate) test: String,
    pub(crate) params: Resolved,
    pub(crate) view: View,
    pub(crate) seeds: Seeds,
    pub(crate) numbers: u64,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) named_interleaving: Option<Interleaving>,
}

impl Spec {
    /// The streams of which a replica of `length` numbers is made, unless it is one.
    pub(crate) fn interleaving(&self, length: u64) -> Option<Interleaving> {
        match self.seeds {
            Seeds::Single => None,
            Seeds::Interleaved => Some(self.named_interleaving.unwrap_or(Interleaving::USUAL)),
            Seeds::FirstOutputs => Some(Interleaving { across: Across::Seeds, ways: length }),
        }
    }
}

#[derive(Clone)]
pub(crate) struct Entry {
    pub(crate) spec: Spec,
    pub(crate) design: Design,
    /// Whether a built-in suite brought it in. Another release may bring in others.
    pub(crate) is_built_in: bool,
}

impl fmt::Debug for Entry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.spec.fmt(f)
    }
}

impl Entry {
    /// Reads one group of keys. It gives an entry for each of its views and interleavings.
    pub(super) fn read(mut params: Params) -> Result<Vec<Self>> {
        let name = params.word("name")?;
        let kind = battery::kind(&name).map_err(|error| params.refuse("name", error))?;
        let numbers = params.count("numbers", 1 << 27, 1..=MOST_NUMBERS)?;
        let views = params.choices("views", &View::ALL.map(|view| (view.name(), view)))?;
        let seeds = params.choice("seeds", &Seeds::NAMES)?;
        let interleavings = Interleaving::read(&mut params, seeds)?;
        params.take_resolved();
        let design = (kind.build)(&mut params)?;
        params.finish()?;
        match &design {
            Design::Sampler(_) if views != [View::High] || seeds != Seeds::Single => {
                return Err(params
                    .refuse("name", format!("{name} reads values from one stream; leave out `views` and `seeds`")));
            }
            Design::Replicas(test) if test.needs().numbers > LONGEST_REPLICA => {
                let why =
                    "with these parameters one replica would need over 2^30 numbers; choose a smaller or warmer system";
                return Err(params.refuse("name", why));
            }
            Design::Scan(_) | Design::Parallel(_) if views != [View::High] => {
                return Err(params.refuse("views", format!("{name} reads whole numbers; leave out `views`")));
            }
            Design::Scan(_) if seeds == Seeds::FirstOutputs => {
                return Err(
                    params.refuse("seeds", format!("{name} needs more numbers than seeds give; use kth-output"))
                );
            }
            Design::Parallel(_) if seeds != Seeds::Single => {
                return Err(params.refuse("seeds", format!("{name} opens streams of its own; use `across`")));
            }
            _ => {}
        }
        let params = params.take_resolved();
        let entry = |view, named_interleaving| {
            let spec = Spec { test: name.clone(), params: params.clone(), view, seeds, numbers, named_interleaving };
            Self { spec, design: design.clone(), is_built_in: false }
        };
        Ok(views.iter().flat_map(|&view| interleavings.iter().map(move |&turns| entry(view, turns))).collect())
    }

    pub(super) fn rebuild(spec: &Spec, place: String) -> Result<Self> {
        let design = (battery::kind(&spec.test)?.build)(&mut Params::from_resolved(Place::File(place), &spec.params))?;
        Ok(Self { spec: spec.clone(), design, is_built_in: false })
    }

    /// Reads `NAME:KEY=VALUE:KEY=VALUE,VALUE`.
    pub(super) fn from_argument(argument: &str) -> Result<Vec<Self>> {
        let place = Place::Argument(argument.into());
        let (mut params, mut parts) = (Params::new(place.clone()), argument.split(':'));
        params.set("name", Value::Word(parts.next().unwrap_or_default().into()), place.clone());
        for part in parts {
            let Some((key, text)) = part.split_once('=') else {
                return Err(Fault::invalid(format!("found `{part}`; expected KEY=VALUE")).at(place));
            };
            let item = |text: &str| {
                let real = || text.parse().map_or_else(|_| Value::Word(text.into()), Value::Real);
                text.parse().map_or_else(|_| real(), Value::Integer)
            };
            let value = if text.contains(',') { Value::List(text.split(',').map(item).collect()) } else { item(text) };
            params.set(key, value, place.clone());
        }
        Self::read(params)
    }

    /// What differs between the streams that it reads. `None` if it reads one stream, or one for each replica.
    pub(crate) fn across(&self) -> Option<Across> {
        match &self.design {
            Design::Parallel(test) => Some(test.across()),
            _ => self.spec.interleaving(1).map(|turns| turns.across),
        }
    }

    pub(crate) fn is_of_equal_streams(&self) -> bool {
        matches!(&self.design, Design::Parallel(test) if test.is_of_equal_streams())
    }

    /// Whether it is a simulation with a known answer, on the top bits of one stream, as most simulations draw.
    pub(crate) fn is_usual_simulation(&self) -> bool {
        self.spec.view == View::High && self.across().is_none() && battery::is_simulation(&self.spec.test)
    }

    /// Whether it is a test of samplers that applies to what is `drawn`. No other test reads the floats behind the numbers.
    pub(crate) fn reads_draws(&self, drawn: Drawn) -> bool {
        matches!(&self.design, Design::Sampler(test) if test.applies(drawn))
    }

    /// What H is taken over.
    pub(crate) fn partition(&self) -> Partition {
        if let Design::Replicas(test) = &self.design { test.partition() } else { Partition::dyadic(4) }
    }

    /// Sets the tally of numbers in the range `seen` against theory.
    pub(crate) fn statistics(&self, tally: &Tally, seen: Range, drawn: Drawn) -> Result<Outcome> {
        match &self.design {
            Design::Sampler(test) => test.statistics(tally, drawn),
            Design::Replicas(test) => {
                let mut outcome = test.statistics(tally, seen)?;
                for statistic in outcome.statistics.iter_mut().filter(|statistic| statistic.finding.is_none()) {
                    statistic.finding = test.flaw(statistic).map(Into::into);
                }
                Ok(outcome)
            }
            Design::Scan(test) => test.statistics(tally, seen.width()),
            Design::Parallel(test) => test.statistics(tally),
        }
    }

    /// The uses that a failure puts at risk.
    pub(crate) fn endangers(&self) -> Uses {
        match &self.design {
            Design::Sampler(test) => test.endangers(),
            Design::Replicas(test) if self.across().is_none() => test.endangers(),
            Design::Scan(test) if self.across().is_none() => test.endangers(),
            _ => Uses::ParallelRuns,
        }
    }

    /// The name in reports, such as "wolff 16x16" or "collisions 1x32 (low)".
    pub(crate) fn label(&self) -> String {
        let view = Some(self.spec.view).filter(|&view| view != View::High).map(View::name);
        let seeds = Seeds::NAMES[1..].iter().find(|named| named.1 == self.spec.seeds).map(|named| named.0);
        let turns = self.spec.named_interleaving.map(|turns| format!("{} in turn", turns.across.counted(turns.ways)));
        let remarks: Vec<&str> = view.into_iter().chain(turns.as_deref().or(seeds)).collect();
        let shape = match &self.design {
            Design::Sampler(_) => String::new(),
            Design::Replicas(test) => test.shape(),
            Design::Scan(test) => test.shape(),
            Design::Parallel(test) => test.shape(),
        };
        let name = format!("{} {shape}", self.spec.test).trim_end().to_owned();
        if remarks.is_empty() { name } else { format!("{name} ({})", remarks.join(", ")) }
    }
}
