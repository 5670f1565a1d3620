//! Finds a generator by its name, its spec or its path.

use super::definition::Generator;
use super::{library, registry, schemes};
use crate::error::{Error, Result};
use crate::input::{Input, Outside};

impl Generator {
    /// The generator with this name (`r250`) or spec (`lfg:add:24:55`, `lcg:a=69069:c=1:m=2^32`, `file:PATH`).
    ///
    /// ```
    /// # use prng_bench::Generator;
    /// let additive = Generator::parse("lfg:add:24:55")?;
    /// assert!(Generator::parse("r205").is_err());
    /// # Ok::<(), prng_bench::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If no generator has this name, or the spec is malformed. A file is not opened yet.
    pub fn parse(spec: &str) -> Result<Self, Error> {
        Self::parse_with(spec, &Input::default())
    }

    /// As [`Self::parse`], with `input` declaring what an outside stream holds.
    ///
    /// ```
    /// # use prng_bench::{Generator, Input};
    /// let program = Generator::parse_with("exec:./my-rand", &Input::default().bits(31)?)?;
    /// # Ok::<(), prng_bench::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`Self::parse`], and if `input` declares what does not apply to this generator.
    pub fn parse_with(spec: &str, input: &Input) -> Result<Self, Error> {
        let generator = Self::parse_any(spec, input)?;
        if generator.outside().is_none() {
            input.refuse_for(spec)?;
        }
        Ok(generator)
    }

    /// The same for one of several generators, of which `input` may describe another.
    pub(crate) fn parse_any(spec: &str, input: &Input) -> Result<Self> {
        if let Some(library) = spec.strip_prefix("lib:") {
            let loaded = library::load(library).map_err(|error| error.at(spec.to_owned()))?;
            return Ok(Self::seeded(loaded).named(spec));
        }
        let named = |outside| Self::of_outside(outside).named(spec);
        match Outside::parse(spec, input)? {
            Some(outside) => Ok(named(outside)),
            // A file comes before the name of a function, and a built-in generator's own name before a file.
            None if registry::is_function_name(spec) => {
                Outside::at_path(spec, input).map_or_else(|| Self::built_in(spec), |file| Ok(named(file)))
            }
            None => Self::built_in(spec).or_else(|error| Outside::at_path(spec, input).map(named).ok_or(error)),
        }
    }

    /// A name or a spec, which may end in `:streams=SCHEME`.
    fn built_in(spec: &str) -> Result<Self> {
        let (plain, scheme) =
            spec.rsplit_once(":streams=").map_or((spec, None), |(plain, scheme)| (plain, Some(scheme)));
        Ok(registry::find(plain)?.with_scheme(scheme)?.named(spec))
    }

    fn with_scheme(self, scheme: Option<&str>) -> Result<Self> {
        let seeded = schemes::apply(self.in_process()?.clone(), self.name(), scheme)?;
        Ok(self.map_seeded(|_| seeded))
    }

    /// Every built-in generator, in the order of `list generators`.
    pub fn all() -> Vec<Self> {
        let with_streams = |generator: Self| generator.clone().with_scheme(None).unwrap_or(generator);
        registry::all().into_iter().map(with_streams).collect()
    }
}
