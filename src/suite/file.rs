//! Reads the TOML of a suite, keeping the line of every value for errors.

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::entry::Entry;
use crate::battery::{Params, Place, Value};
use crate::error::{Fault, Result};

const VERSION: i64 = 1;
const MOST_TESTS: usize = 256;

struct File<'t> {
    origin: &'t str,
    text: &'t str,
}

#[derive(Default)]
pub(super) struct Contents {
    pub(super) description: String,
    pub(super) entries: Vec<Entry>,
}

/// `built_in` gives the tests of a suite that is included.
pub(super) fn parse(origin: &str, text: &str, built_in: fn(&str) -> Result<Vec<Entry>>) -> Result<Contents> {
    let file = File { origin, text };
    let table = DeTable::parse(text).map_err(|error| {
        let place = file.place(error.span().map_or(0, |span| span.start));
        Fault::invalid(format!("{place}: this is not TOML: {}", error.message()))
    })?;
    let mut suite = Contents::default();
    let mut own = Vec::new();
    // The version comes first, since a later one may have keys that this one lacks.
    let (version, others): (Vec<_>, Vec<_>) = table.get_ref().iter().partition(|(key, _)| key.get_ref() == "version");
    for (key, spanned) in version.into_iter().chain(others) {
        let placed = |fault: Fault| fault.at(file.place(key.span().start));
        let refuse = |why: String| placed(Fault::invalid(why));
        match (key.get_ref().as_ref(), spanned.get_ref()) {
            ("version", _) => match file.value(spanned)? {
                Value::Integer(VERSION) => {}
                found => {
                    return Err(refuse(format!(
                        "`version` is {}; expected {VERSION}, or upgrade prng-bench",
                        found.described()
                    )));
                }
            },
            ("description", DeValue::String(text)) => suite.description = text.to_string(),
            ("include", DeValue::Array(names)) => {
                for name in names {
                    let included = built_in(&file.value(name)?.to_string());
                    suite.entries.extend(included.map_err(placed)?);
                    file.within_limit(suite.entries.len())?;
                }
            }
            ("test", DeValue::Array(tests)) => {
                file.within_limit(tests.len())?;
                for test in tests {
                    own.extend(Entry::read(file.params(test)?)?);
                }
            }
            ("description", _) => return Err(refuse("expected `description` to be text in quotes".into())),
            ("include", _) => {
                return Err(refuse("expected a list of built-in suites, as in include = [\"classic\"]".into()));
            }
            ("test", _) => return Err(refuse("expected each test to begin with [[test]], in double brackets".into())),
            (other, _) => {
                return Err(placed(Fault::unknown("key", other, ["version", "description", "include", "test"])));
            }
        }
    }
    suite.entries.splice(..0, own);
    file.within_limit(suite.entries.len())?;
    if suite.entries.is_empty() {
        return Err(Fault::invalid(format!("{origin}: the suite has no tests; add a [[test]] with a `name`")));
    }
    Ok(suite)
}

impl File<'_> {
    fn place(&self, offset: usize) -> String {
        let line = 1 + self.text.bytes().take(offset).filter(|&byte| byte == b'\n').count();
        format!("{}, line {line}", self.origin)
    }

    fn within_limit(&self, tests: usize) -> Result<()> {
        if tests > MOST_TESTS {
            return Err(Fault::invalid(format!(
                "{}: a suite may have {MOST_TESTS} tests at most; split it",
                self.origin
            )));
        }
        Ok(())
    }

    fn params(&self, test: &Spanned<DeValue>) -> Result<Params> {
        let place = self.place(test.span().start);
        let DeValue::Table(table) = test.get_ref() else {
            return Err(Fault::invalid(format!("{place}: expected each test to begin with [[test]]")));
        };
        let mut params = Params::new(Place::File(place));
        for (key, value) in table {
            params.set(key.get_ref(), self.value(value)?, Place::File(self.place(key.span().start)));
        }
        Ok(params)
    }

    fn value(&self, spanned: &Spanned<DeValue>) -> Result<Value> {
        let value = match spanned.get_ref() {
            DeValue::Integer(integer) => {
                i64::from_str_radix(integer.as_str(), integer.radix()).ok().map(Value::Integer)
            }
            DeValue::Float(real) => real.as_str().parse().ok().map(Value::Real),
            DeValue::String(word) => Some(Value::Word(word.to_string())),
            DeValue::Array(items) => {
                Some(Value::List(items.iter().map(|item| self.value(item)).collect::<Result<_>>()?))
            }
            _ => None,
        };
        value.ok_or_else(|| {
            let (place, found) = (self.place(spanned.span().start), self.text.get(spanned.span()).unwrap_or_default());
            Fault::invalid(format!("{place}: found `{found}`; expected a number, a name in quotes or a list of those"))
        })
    }
}
