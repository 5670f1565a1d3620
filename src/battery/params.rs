//! A test's parameters as a suite gives them, read into checked types.

use std::collections::BTreeMap;
use std::fmt;
use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use crate::error::{Fault, Result};
use crate::front::{Front, Spelled};
use crate::setting::Setting;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
pub(crate) enum Value {
    Integer(i64),
    Real(f64),
    Word(String),
    List(Vec<Value>),
}

/// Every parameter of a test, defaults included.
pub(crate) type Resolved = BTreeMap<String, Value>;

impl Value {
    fn real(&self) -> Option<f64> {
        match *self {
            Self::Integer(integer) => Some(integer as f64),
            Self::Real(real) => Some(real),
            _ => None,
        }
    }

    /// Also takes a real such as 4e8.
    fn whole(&self, limits: &RangeInclusive<u64>) -> Option<u64> {
        self.real().filter(|x| x.fract() == 0.0 && *x >= 0.0).map(|x| x as u64).filter(|n| limits.contains(n))
    }

    /// For an error, in which a number in quotes must not look like a number.
    pub(crate) fn described(&self) -> String {
        match self {
            Self::Word(word) => format!("the text \"{word}\""),
            Self::List(items) if !items.is_empty() => items.iter().map(Self::described).collect::<Vec<_>>().join(", "),
            Self::List(_) => "empty".into(),
            _ => format!("`{self}`"),
        }
    }

    fn items(&self) -> &[Self] {
        if let Self::List(items) = self { items } else { std::slice::from_ref(self) }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Integer(integer) => write!(f, "{integer}"),
            Self::Real(real) => write!(f, "{real}"),
            Self::Word(word) => write!(f, "{word}"),
            Self::List(items) => write!(f, "{}", items.iter().map(Self::to_string).collect::<Vec<_>>().join(",")),
        }
    }
}

/// Where a test or one of its keys was written.
#[derive(Clone, Debug)]
pub(crate) enum Place {
    /// A file, with the line if that is known.
    File(String),
    /// The value of the setting `test`.
    Argument(String),
}

impl Spelled for Place {
    fn spelled(&self, front: &dyn Front) -> String {
        match self {
            Self::File(place) => place.clone(),
            Self::Argument(argument) => front.write(&Setting::Test.to(argument)),
        }
    }
}

/// Keys and values, each with the place where it was written.
#[derive(Debug)]
pub(crate) struct Params {
    place: Place,
    given: BTreeMap<String, (Value, Place)>,
    asked: Vec<&'static str>,
    resolved: Resolved,
}

impl Params {
    /// `place` names the whole group in errors, such as "my.toml, line 4".
    pub(crate) fn new(place: Place) -> Self {
        Self { place, given: BTreeMap::new(), asked: Vec::new(), resolved: Resolved::new() }
    }

    pub(crate) fn from_resolved(place: Place, resolved: &Resolved) -> Self {
        let given = resolved.iter().map(|(key, value)| (key.clone(), (value.clone(), place.clone()))).collect();
        Self { given, ..Self::new(place) }
    }

    pub(crate) fn set(&mut self, key: &str, value: Value, place: Place) {
        self.given.insert(key.into(), (value, place));
    }

    pub(crate) fn has(&self, key: &str) -> bool {
        self.given.contains_key(key)
    }

    /// An error at the place of `key`, or of the group if the key was not given.
    pub(crate) fn refuse(&self, key: &str, why: impl Spelled) -> Fault {
        Fault::invalid(why).at(self.given.get(key).map_or(&self.place, |given| &given.1).clone())
    }

    fn read<T>(
        &mut self,
        key: &'static str,
        default: Value,
        wanted: &str,
        check: impl Fn(&Value) -> Option<T>,
    ) -> Result<T> {
        self.asked.push(key);
        let value = self.given.get(key).map_or(default, |given| given.0.clone());
        let checked = check(&value)
            .ok_or_else(|| self.refuse(key, format!("`{key}` is {}; expected {wanted}", value.described())))?;
        self.resolved.insert(key.into(), value);
        Ok(checked)
    }

    pub(crate) fn count(&mut self, key: &'static str, default: u64, limits: RangeInclusive<u64>) -> Result<u64> {
        let wanted = format!("a whole number from {} to {}", limits.start(), limits.end());
        let count = self.read(key, Value::Integer(default as i64), &wanted, |value| value.whole(&limits))?;
        self.resolved.insert(key.into(), Value::Integer(count as i64));
        Ok(count)
    }

    /// A count that is among the resolved parameters only if it was given.
    pub(crate) fn optional_count(&mut self, key: &'static str, limits: RangeInclusive<u64>) -> Result<Option<u64>> {
        if !self.has(key) {
            self.asked.push(key);
            return Ok(None);
        }
        self.count(key, *limits.start(), limits).map(Some)
    }

    pub(crate) fn size(&mut self, key: &'static str, default: u64, limits: RangeInclusive<u64>) -> Result<usize> {
        self.count(key, default, limits).map(|count| count as usize)
    }

    pub(crate) fn sizes(
        &mut self,
        key: &'static str,
        default: &[i64],
        limits: RangeInclusive<u64>,
    ) -> Result<Vec<usize>> {
        let wanted = format!("a list of 1 to 32 whole numbers from {} to {}", limits.start(), limits.end());
        self.read(key, Value::List(default.iter().copied().map(Value::Integer).collect()), &wanted, |value| {
            let sizes: Option<Vec<_>> = value.items().iter().map(|item| Some(item.whole(&limits)? as usize)).collect();
            sizes.filter(|sizes| (1..=32).contains(&sizes.len()))
        })
    }

    /// Sizes in rising order, without repeats.
    pub(crate) fn ladder(
        &mut self,
        key: &'static str,
        default: &[i64],
        limits: RangeInclusive<u64>,
    ) -> Result<Vec<usize>> {
        let mut rungs = self.sizes(key, default, limits)?;
        rungs.sort_unstable();
        rungs.dedup();
        Ok(rungs)
    }

    pub(crate) fn real(&mut self, key: &'static str, default: f64, limits: RangeInclusive<f64>) -> Result<f64> {
        let wanted = format!("a number from {} to {}", limits.start(), limits.end());
        self.read(key, Value::Real(default), &wanted, |value| value.real().filter(|x| limits.contains(x)))
    }

    pub(crate) fn word(&mut self, key: &'static str) -> Result<String> {
        if !self.given.contains_key(key) {
            return Err(self.refuse(key, format!("`{key}` is missing; add it")));
        }
        let word = |value: &Value| if let Value::Word(word) = value { Some(word.clone()) } else { None };
        self.read(key, Value::List(Vec::new()), "a name in quotes", word)
    }

    /// One or more of `options`; the first by default.
    pub(crate) fn choices<T: Copy>(&mut self, key: &'static str, options: &[(&'static str, T)]) -> Result<Vec<T>> {
        let items = |value: &Value| Some(value.items().to_vec()).filter(|items| !items.is_empty());
        let chosen = self.read(key, Value::Word(options[0].0.into()), "a name in quotes", items)?;
        let find = |item: &Value| {
            let (word, names) = (item.to_string(), options.iter().map(|option| option.0));
            let option = options.iter().find(|option| option.0 == word).map(|option| option.1);
            option.ok_or_else(|| self.refuse(key, Fault::unknown(&format!("`{key}` value"), &word, names)))
        };
        chosen.iter().map(find).collect()
    }

    pub(crate) fn choice<T: Copy>(&mut self, key: &'static str, options: &[(&'static str, T)]) -> Result<T> {
        match self.choices(key, options)?[..] {
            [one] => Ok(one),
            _ => Err(self.refuse(key, format!("`{key}` is a list; expected one name"))),
        }
    }

    /// What has been read since the last call.
    pub(crate) fn take_resolved(&mut self) -> Resolved {
        std::mem::take(&mut self.resolved)
    }

    /// Refuses any key that nothing asked for.
    pub(crate) fn finish(&self) -> Result<()> {
        match self.given.keys().find(|key| !self.asked.contains(&key.as_str())) {
            Some(key) => Err(self.refuse(key, Fault::unknown("key", key, self.asked.iter().copied()))),
            None => Ok(()),
        }
    }
}
