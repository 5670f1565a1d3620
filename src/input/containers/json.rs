//! The numbers inside JSON objects, be it one object or one on each line. A bare array is read as text.
//!
//! The values under one chain of keys make a series, whatever arrays lie between. One series is written out as text.

use std::collections::HashMap;
use std::fmt::{self, Display, Write};

use serde::de::{DeserializeSeed, Deserializer, Error, MapAccess, SeqAccess, Visitor};

use super::problem::ContainerProblem;
use super::respelled::without_mark;
use super::unpacking::{Unpacking, whole};
use crate::input::bytes::Feed;
use crate::input::columns::counts_up;
use crate::input::error::Result;

pub(super) const NAME: &str = "JSON";
const MOST_BYTES: u64 = 256 << 20;
const MOST_SERIES: usize = 4096;
/// A series that is this many times shorter than the longest describes the data.
const SHORTER: usize = 16;
/// The values that show what a series holds.
const LOOKED_AT: usize = 4096;

pub(super) fn begins(head: &[u8]) -> bool {
    let marks: Vec<u8> =
        without_mark(head).iter().copied().filter(|byte| !byte.is_ascii_whitespace()).take(3).collect();
    let is_text = || std::str::from_utf8(head).err().is_none_or(|error| error.error_len().is_none());
    matches!(marks[..], [b'{', b'"', ..] | [b'[', b'{', b'"']) && is_text()
}

pub(super) fn open(feed: Feed, unpacking: &mut Unpacking) -> Result<Feed> {
    let bytes = whole(feed, NAME, MOST_BYTES)?;
    let mut found = Found::default();
    let text = without_mark(&bytes);
    let damaged = |error| ContainerProblem::damaged(NAME, error);
    // JSON lines are many values, one after another.
    let mut values = serde_json::Deserializer::from_slice(text).into_iter::<serde::de::IgnoredAny>();
    let mut start = 0;
    while values.next().transpose().map_err(damaged)?.is_some() {
        let mut json = serde_json::Deserializer::from_slice(&text[start..values.byte_offset()]);
        Under { keys: "", found: &mut found }.deserialize(&mut json).map_err(damaged)?;
        start = values.byte_offset();
    }
    let text = match &chosen(&found.series, unpacking)?[..] {
        [only] => only.lines.clone(),
        several => side_by_side(several),
    };
    Ok(Feed::of_bytes(text.into_bytes()))
}

struct Series {
    /// The keys, with dots between them.
    name: String,
    /// One for each value.
    lines: String,
    count: usize,
}

impl Series {
    fn holds_numbers(&self) -> bool {
        let is_number = |line: &&str| {
            line.parse::<f64>().is_ok() || line.bytes().all(|byte| byte.is_ascii_hexdigit() || byte == b'x')
        };
        2 * self.lines.lines().take(LOOKED_AT).filter(is_number).count() > self.count.min(LOOKED_AT)
    }

    fn counts_up(&self) -> bool {
        counts_up(self.lines.lines().take(LOOKED_AT).filter_map(|line| line.parse().ok()))
    }

    fn is_called(&self, name: &str) -> bool {
        self.name == name || self.name.rsplit('.').next() == Some(name)
    }
}

fn chosen<'s>(all: &'s [Series], unpacking: &mut Unpacking) -> Result<Vec<&'s Series>, ContainerProblem> {
    let numeric: Vec<&Series> = all.iter().filter(|series| series.holds_numbers()).collect();
    let longest = numeric.iter().map(|series| series.count).max().ok_or(ContainerProblem::NoNumbers(NAME))?;
    let long: Vec<&Series> = numeric.into_iter().filter(|series| series.count > longest / SHORTER).collect();
    let (rising, others): (Vec<&Series>, Vec<&Series>) = long.iter().partition(|series| series.counts_up());
    let candidates = if others.is_empty() { rising } else { others };
    let are_alike = candidates.iter().all(|series| series.count == candidates[0].count);
    let names = |series: &[&Series]| series.iter().map(|series| series.name.clone()).collect::<Vec<String>>();
    let taken = match unpacking.column.take().as_deref() {
        None if candidates.len() == 1 => candidates.clone(),
        Some("all") if are_alike => candidates.clone(),
        Some(name) => all.iter().filter(|series| series.is_called(name)).take(1).collect(),
        None => Vec::new(),
    };
    if taken.is_empty() {
        return Err(ContainerProblem::SeveralParts { name: NAME, parts: names(&candidates) });
    }
    if all.len() > taken.len() {
        unpacking.notes.push(format!("of the JSON, only the values under `{}` were read", names(&taken).join("`, `")));
    }
    if taken.len() > 1 {
        unpacking.column = Some("all".into());
    }
    Ok(taken)
}

fn side_by_side(series: &[&Series]) -> String {
    let mut columns: Vec<_> = series.iter().map(|series| series.lines.lines()).collect();
    let mut row = || columns.iter_mut().map(Iterator::next).collect::<Option<Vec<&str>>>();
    std::iter::from_fn(|| Some(row()?.join("\t") + "\n")).collect()
}

#[derive(Default)]
struct Found {
    series: Vec<Series>,
    places: HashMap<String, usize>,
}

/// Takes in whatever value stands under `keys`.
struct Under<'f> {
    keys: &'f str,
    found: &'f mut Found,
}

impl Under<'_> {
    fn push<E: Error>(self, value: impl Display) -> Result<(), E> {
        let Found { series, places } = self.found;
        if !places.contains_key(self.keys) {
            if series.len() == MOST_SERIES {
                return Err(E::custom(format!("over {MOST_SERIES} different keys")));
            }
            places.insert(self.keys.into(), series.len());
            series.push(Series { name: self.keys.into(), lines: String::new(), count: 0 });
        }
        let series = &mut series[places[self.keys]];
        series.count += 1;
        writeln!(series.lines, "{value}").map_err(E::custom)
    }
}

impl<'de> DeserializeSeed<'de> for Under<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, json: D) -> Result<(), D::Error> {
        json.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Under<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("JSON")
    }

    fn visit_u64<E: Error>(self, value: u64) -> Result<(), E> {
        self.push(value)
    }

    fn visit_i64<E: Error>(self, value: i64) -> Result<(), E> {
        self.push(value)
    }

    fn visit_f64<E: Error>(self, value: f64) -> Result<(), E> {
        self.push(format_args!("{value:?}"))
    }

    fn visit_bool<E: Error>(self, value: bool) -> Result<(), E> {
        self.push(u8::from(value))
    }

    fn visit_unit<E: Error>(self) -> Result<(), E> {
        self.push("null")
    }

    /// A number may stand in quotes. Other text must not pass for a comment, or for several values.
    fn visit_str<E: Error>(self, value: &str) -> Result<(), E> {
        let is_one_word =
            !value.is_empty() && value.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"+-.".contains(&byte));
        self.push(if is_one_word { value } else { "text" })
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut values: A) -> Result<(), A::Error> {
        while values.next_element_seed(Under { keys: self.keys, found: self.found })?.is_some() {}
        Ok(())
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<(), A::Error> {
        while let Some(key) = entries.next_key::<String>()? {
            let key: String = key.chars().take(64).collect();
            let keys = match self.keys {
                "" => key,
                // pandas writes row numbers as keys.
                outer if key.parse::<u64>().is_ok() => outer.into(),
                outer => format!("{outer}.{key}"),
            };
            entries.next_value_seed(Under { keys: &keys, found: self.found })?;
        }
        Ok(())
    }
}
