//! A suite: tests with their parameters and sample sizes.

use std::io::Read;
use std::sync::Arc;

use super::entry::{Entry, Seeds, Spec};
use super::file;
use crate::battery::{Design, Observable, Resolved};
use crate::error::{Error, Fault, Result};
use crate::stream::View;

pub(crate) const BUILT_IN: &[(&str, &str)] = &[
    ("cluster", include_str!("../../suites/cluster.toml")),
    ("walks", include_str!("../../suites/walks.toml")),
    ("metropolis", include_str!("../../suites/metropolis.toml")),
    ("physics", include_str!("../../suites/physics.toml")),
    ("quick", include_str!("../../suites/quick.toml")),
    ("samplers", include_str!("../../suites/samplers.toml")),
    ("plain", include_str!("../../suites/plain.toml")),
    ("classic", include_str!("../../suites/classic.toml")),
    ("structure", include_str!("../../suites/structure.toml")),
    ("neighbours", include_str!("../../suites/neighbours.toml")),
    ("streams", include_str!("../../suites/streams.toml")),
    ("ci", include_str!("../../suites/ci.toml")),
    ("deep", include_str!("../../suites/deep.toml")),
    ("check", include_str!("../../suites/check.toml")),
];

const LARGEST_FILE: u64 = 1 << 20;

/// Tests with their parameters and sample sizes.
#[derive(Clone, Debug)]
pub struct Suite {
    pub(crate) name: String,
    pub(crate) description: String,
    pub(crate) entries: Vec<Entry>,
    /// The file that it was loaded from.
    pub(crate) file: Option<std::path::PathBuf>,
}

impl Suite {
    /// A suite without tests, for [`Suite::with_test`].
    pub fn empty(name: &str) -> Self {
        Self { name: name.into(), description: String::new(), entries: Vec::new(), file: None }
    }

    /// A built-in suite by its name, or a TOML file by its path.
    ///
    /// ```
    /// # use prng_bench::Suite;
    /// let cluster = Suite::load("cluster")?;
    /// # Ok::<(), prng_bench::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If there is no such suite or file, and as [`Self::from_toml`].
    pub fn load(name_or_path: &str) -> Result<Self, Error> {
        let path = std::path::Path::new(name_or_path);
        let is_path = path.is_file() || path.extension().is_some() || path.components().count() > 1;
        if !is_path || BUILT_IN.iter().any(|suite| suite.0 == name_or_path) {
            return Ok(Self::built_in(name_or_path)?);
        }
        let unreadable = |why: String| Error::Invalid(format!("cannot read the suite {name_or_path}: {why}"));
        let mut bytes = Vec::new();
        let read = std::fs::File::open(path).and_then(|file| file.take(LARGEST_FILE + 1).read_to_end(&mut bytes));
        read.map_err(|error| unreadable(format!("{error}; give a TOML file or a name from `prng-bench list suites`")))?;
        if bytes.len() as u64 > LARGEST_FILE {
            return Err(unreadable("it is over 1 MiB, the most that a suite may be".into()));
        }
        // A byte order mark overrides UTF-8, so a file that PowerShell saved as UTF-16 is read too.
        let text = encoding_rs::UTF_8.decode(&bytes).0;
        let name = path.file_stem().unwrap_or_default().to_string_lossy();
        Ok(Self { file: Some(path.into()), ..Self::parse(&name, name_or_path, &text)? })
    }

    /// A suite from the text of a suite file.
    ///
    /// ```
    /// # use prng_bench::Suite;
    /// let blocks = Suite::from_toml("mine", "version = 1\n[[test]]\nname = 'n-block'")?;
    /// # Ok::<(), prng_bench::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the text is no suite, names an unknown test or parameter, or is of a later version.
    pub fn from_toml(name: &str, text: &str) -> Result<Self, Error> {
        Ok(Self::parse(name, name, text)?)
    }

    /// `origin` names the text in errors.
    fn parse(name: &str, origin: &str, text: &str) -> Result<Self> {
        let file::Contents { description, entries } =
            file::parse(origin, text, |name| Ok(Self::built_in(name)?.entries))?;
        Ok(Self { name: name.into(), description, entries, file: None })
    }

    /// The suite that a journal stored. `origin` names the journal in errors.
    pub(crate) fn rebuild(name: &str, specs: &[Spec], origin: &str) -> Result<Self> {
        let entries = specs.iter().map(|spec| Entry::rebuild(spec, origin.into())).collect::<Result<_>>()?;
        Ok(Self { entries, ..Self::empty(name) })
    }

    fn built_in(name: &str) -> Result<Self> {
        match BUILT_IN.iter().find(|suite| suite.0 == name) {
            Some((_, text)) => {
                let mut suite = Self::from_toml(name, text)?;
                suite.entries.iter_mut().for_each(|entry| entry.is_built_in = true);
                // A suite's own tests come first, and take the place of included ones that differ only in their size.
                let mut kept: Vec<Spec> = Vec::new();
                suite.entries.retain(|entry| {
                    let spec = Spec { numbers: 0, ..entry.spec.clone() };
                    let is_new = !kept.contains(&spec);
                    kept.push(spec);
                    is_new
                });
                Ok(suite)
            }
            None => Err(Fault::unknown("suite", name, BUILT_IN.iter().map(|suite| suite.0))),
        }
    }

    /// Adds a test of your own.
    #[must_use]
    pub fn with_test(mut self, test: Observable) -> Self {
        let (name, numbers) = (test.name.clone(), test.numbers);
        let spec = Spec {
            test: name,
            params: Resolved::new(),
            view: View::High,
            seeds: Seeds::Single,
            numbers,
            named_interleaving: None,
        };
        self.entries.push(Entry { spec, design: Design::Replicas(Arc::new(test)), is_built_in: false });
        self
    }

    /// Keeps the tests that are named. A name with parameters, or one that the suite lacks, is a test of its own.
    pub(crate) fn select(self, tests: &[String]) -> Result<Self> {
        if tests.is_empty() {
            return Ok(self);
        }
        let mut entries = Vec::new();
        for argument in tests {
            let names: Vec<&str> = if argument.contains(':') { vec![argument] } else { argument.split(',').collect() };
            for name in names {
                let present: Vec<Entry> =
                    self.entries.iter().filter(|entry| entry.spec.test == name).cloned().collect();
                entries.extend(if present.is_empty() { Entry::from_argument(name)? } else { present });
            }
        }
        Ok(Self { entries, ..self })
    }

    /// Adds a test, as `NAME:KEY=VALUE`, over as many numbers as the hungriest takes, unless the suite has its kind.
    pub(crate) fn with_scan(mut self, test: &str) -> Result<Self> {
        let name = test.split(':').next().unwrap_or(test);
        if !self.entries.is_empty() && self.entries.iter().all(|entry| entry.spec.test != name) {
            let scan = Entry::from_argument(&format!("{test}:numbers={}", self.most_numbers()))?;
            self.entries.extend(scan.into_iter().map(|entry| Entry { is_built_in: true, ..entry }));
        }
        Ok(self)
    }

    /// The numbers that the hungriest test gets at a scale of 1.
    pub(crate) fn most_numbers(&self) -> u64 {
        self.entries.iter().map(|entry| entry.spec.numbers).max().unwrap_or(0)
    }
}
