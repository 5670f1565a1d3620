//! Tells the format of a stream from its first bytes.

use encoding_rs::{Encoding, UTF_8, UTF_16LE};

use super::bytes::{Feed, Framing, Records};
use super::containers::{Unpacking, Wrappings};
use super::declared::{Endian, Input, InputFormat};
use super::error::{InputError, Result};
use super::integers::Occupancy;
use super::raw::Word;
use super::raw_layout::{self, TELLING};
use super::span::Span;
use super::text::Layout;
use super::{edges, npy_header};
use crate::setting::{Proposal, Setting};
use crate::stats::Promise;

/// With fewer bytes than this, words are too few to test, and the bytes are read one by one.
const FEW_BYTES: usize = 4000;

#[derive(Clone, Debug)]
pub(super) struct Format {
    wrappings: Wrappings,
    /// What opening them left.
    pub(super) unpacked: Unpacking,
    pub(super) records: Option<Framing>,
    pub(super) content: Content,
}

#[derive(Clone, Debug)]
pub(super) enum Content {
    Raw(Word, Trust),
    Npy,
    /// Values whose type the caller knows.
    Typed(Word),
    Text(Layout),
}

/// Whether raw words may be tested as they were found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Trust {
    /// They are what the settings and their defaults say.
    Expected,
    /// The settings left their size open, and the bytes show it.
    Found,
    /// The settings give another size.
    Contradicted,
    /// They are big-endian, or else little-endian with stuck bits.
    EitherEndian,
}

impl Format {
    /// The format of `feed`, and the feed without its wrappings. `declared` is what a setting or `stdin32` says.
    pub(super) fn detect(feed: Feed, declared: Option<InputFormat>, input: &Input) -> Result<(Self, Feed)> {
        let wants_bytes = declared.is_some_and(|format| Word::of(format, Endian::Little).is_some());
        let mut unpacked = Unpacking { column: input.column.clone(), ..Unpacking::default() };
        let (wrappings, mut feed) = Wrappings::detect(feed, wants_bytes, &mut unpacked)?;
        // Text that spelled bytes was declared as text, and is none any more.
        let is_decoded = !unpacked.names.is_empty() && apparent_text(feed.head()?).is_none();
        let declared = declared.filter(|_| wants_bytes || !is_decoded);
        let records = match apparent_text(feed.head()?) {
            None => {
                // A whole number in a float reads as a small length in the other byte order, and may pair up.
                let floats = raw_layout::floats(feed.head()?, &Endian::ALL);
                let is_in_their_order = |framing: &Framing| floats.is_none_or(|word| word.endian == framing.endian);
                Framing::detect(&mut feed)?.filter(is_in_their_order).or(long_record_of_floats(feed.head()?))
            }
            Some(_) => None,
        };
        if let Some(framing) = records {
            feed = Feed::new(Records::new(feed, framing));
        }
        let endian = records.map(|framing| framing.endian).or(input.endian);
        let tail = feed.tail()?;
        let head = feed.head()?;
        if head.is_empty() {
            return Err(InputError::NoNumbers);
        }
        let content = content(head, declared, &Input { endian, column: unpacked.column.clone(), ..input.clone() })?;
        if let (&Content::Raw(word, _), None, None) = (&content, declared, records)
            && let Some(edge) = edges::find(head, &tail, word)
        {
            return Err(InputError::Edge { edge, as_they_are: proposal(word) });
        }
        match content {
            Content::Raw(..) if unpacked.column.is_some() => Err(InputError::NoColumns),
            Content::Raw(word, _)
                if records.is_some() && declared.is_none() && input.distribution.is_none() && is_mixed(head, word) =>
            {
                Err(InputError::MixedRecords)
            }
            _ => Ok((Self { wrappings, unpacked, records, content }, feed)),
        }
    }

    pub(super) fn of_slice(word: Word, input: &Input) -> Result<Self> {
        match input.column {
            Some(_) => Err(InputError::NoColumns),
            None => Ok(Self {
                wrappings: Wrappings::default(),
                unpacked: Unpacking::default(),
                records: None,
                content: Content::Typed(word),
            }),
        }
    }

    /// Another stream of this format, without its wrappings.
    pub(super) fn unwrap(&self, feed: Feed, input: &Input) -> Result<Feed> {
        let feed =
            self.wrappings.remove(feed, &mut Unpacking { column: input.column.clone(), ..Unpacking::default() })?;
        Ok(match self.records {
            Some(framing) => Feed::new(Records::new(feed, framing)),
            None => feed,
        })
    }

    /// The raw words that it has.
    pub(super) fn word(&self) -> Option<Word> {
        if let Content::Raw(word, _) = self.content { Some(word) } else { None }
    }

    /// The wrappings in a few words, to follow the description of the content.
    pub(super) fn wrappings(&self) -> String {
        let records = match self.records.map(|framing| framing.headers) {
            None => String::new(),
            Some(0) => " in Fortran records".into(),
            Some(headers) => format!(" in Fortran records from record {} on", headers + 1),
        };
        self.unpacked.names.iter().rev().fold(records, |so_far, name| format!("{so_far} from {name}"))
    }
}

fn content(head: &[u8], declared: Option<InputFormat>, input: &Input) -> Result<Content> {
    let apparent = apparent_text(head);
    let word = declared.and_then(|format| Word::of(format, input.endian.unwrap_or_default()));
    match (declared.or(apparent), apparent) {
        (None, _) => raw(head, None, input),
        (Some(expected), Some(found)) if word.is_some() && head.len() >= TELLING / 2 => {
            Err(InputError::OtherFormat { found, expected })
        }
        _ if word.is_some() => raw(head, word, input),
        (Some(InputFormat::Npy), _) => Ok(Content::Npy),
        (Some(format), _) => Layout::detect(head, encoding(head), format, input).map(Content::Text),
    }
}

fn raw(head: &[u8], declared: Option<Word>, input: &Input) -> Result<Content> {
    refuse_translated(head)?;
    let endian = input.endian.unwrap_or_default();
    // Integers in a declared span may be anything, even the bits of floats.
    let are_integers = input.span.is_some() && declared.is_some_and(|word| !word.float);
    let floats = raw_layout::floats(head, &[endian]).or_else(|| raw_layout::floats(head, &Endian::ALL));
    match (floats.filter(|_| !are_integers), declared) {
        (Some(found), Some(word)) if found.format() != word.format() => {
            Err(InputError::OtherFormat { found: found.format(), expected: word.format() })
        }
        (Some(found), _) if input.endian.is_some_and(|endian| endian != found.endian) => {
            Err(InputError::OtherEndian(Setting::Endian.to(found.endian.name())))
        }
        (Some(found), _) => Ok(Content::Raw(found, Trust::Expected)),
        (None, Some(word)) if word.float => Ok(Content::Raw(word, Trust::Expected)),
        (None, Some(word)) if input.distribution.is_some() => Ok(Content::Raw(word, Trust::Expected)),
        (None, _) => {
            let nearest =
                input.distribution.and_then(Promise::of_values).and_then(|law| raw_layout::nearest(head, law, endian));
            Ok(nearest.map_or_else(|| integers(head, declared, input), |word| Content::Raw(word, Trust::Expected)))
        }
    }
}

fn integers(head: &[u8], declared: Option<Word>, input: &Input) -> Content {
    let endian = input.endian.unwrap_or_default();
    let range = input.span.map(|span| span.range()).or(input.range);
    let is_wide = range.is_some_and(|range| range.width() > 32) || input.span.is_some_and(|span| span.max() >> 32 > 0);
    let expected = declared.unwrap_or(Word { bytes: if is_wide { 8 } else { 4 }, float: false, endian });
    // Declared words are doubted only for the common slips, so that one with dead bits is tested and fails.
    let is_plain = declared.is_some() && range.is_none();
    let sizes: &[usize] = if is_plain { &[4, 8] } else { &[1, 2, 4, 8] };
    let endians: &[Endian] = if is_plain || input.endian.is_some() { &[endian] } else { &Endian::ALL };
    let others =
        sizes.iter().flat_map(|&bytes| endians.iter().map(move |&endian| Word { bytes, float: false, endian }));
    let words: Vec<Word> = [expected].into_iter().chain(others).collect();
    let fits_range = |word: &Word| {
        let size = Occupancy::of(&word.values(head), word.bits()).size();
        range.is_none_or(|range| range.width() <= word.bits() && size <= 2 * range.size())
    };
    // Bytes or halves that fill their range leave nothing unused to be known by.
    let filled = || Some(Word { bytes: range?.width() as usize / 8, ..expected }).filter(|_| declared.is_none());
    let is_filled = |word: &Word| {
        let whole = Occupancy::of(&expected.values(head), expected.bits());
        matches!(range.map(|range| range.size()), Some(0x100 | 0x1_0000)) && word.bytes < 4 && whole.size() > 1 << 31
    };
    let counts = || (declared.is_none() && range.is_none()).then(|| raw_layout::counts(head, &words))?;
    let holding = || raw_layout::widest_within(head, input.span.or(range.map(Span::from_zero))?, &words);
    let by_lanes =
        || raw_layout::by_lanes(head, endian).filter(|word| range.is_none_or(|range| range.width() <= word.bits()));
    let is_whole = || Occupancy::of(&expected.values(head), expected.bits()).size() > 1 << 31;
    let few = || {
        (head.len() < FEW_BYTES && range.is_none() && input.fits_width && is_whole())
            .then_some(Word { bytes: 1, ..expected })
    };
    let guess = || declared.is_none().then(|| holding().or_else(by_lanes).or_else(few))?;
    // Bytes with a dead bit look like a wider word that falls short of its top.
    let is_one_word = |word: &Word| declared.is_some() || by_lanes().is_none_or(|lanes| lanes.bytes >= word.bytes);
    let narrow = raw_layout::narrow_integers(head, &words).filter(fits_range).filter(is_one_word);
    match narrow.or_else(|| filled().filter(is_filled)).or_else(counts).or_else(guess) {
        None => Content::Raw(expected, Trust::Expected),
        Some(word) if word == expected => Content::Raw(word, Trust::Expected),
        Some(word) if word.endian != endian && range.is_none() => Content::Raw(word, Trust::EitherEndian),
        Some(word) if declared.is_some() => Content::Raw(word, Trust::Contradicted),
        Some(word) => Content::Raw(word, Trust::Found),
    }
}

/// The settings that declare `word`.
pub(super) fn proposal(word: Word) -> Proposal {
    let format = Setting::InputFormat.to(word.format().name());
    if word.endian == Endian::Big { format.and(Setting::Endian, word.endian.name()) } else { format }
}

/// Whether records hold something besides numbers of one kind, such as an index before each float.
fn is_mixed(head: &[u8], word: Word) -> bool {
    let occupancy = Occupancy::of(&word.values(head), word.bits());
    !word.float && occupancy.is_telling() && !occupancy.is_even() && occupancy.law().is_none()
}

/// A record whose end is out of sight shows by floats that begin only after its marker.
fn long_record_of_floats(head: &[u8]) -> Option<Framing> {
    let word = raw_layout::floats(head.get(4..)?, &Endian::ALL)?;
    let length = Word { bytes: 4, float: false, ..word }.values(&head[..4])[0];
    // As a single, a length below 2^29 would be under 1e-19.
    let is_marker = (1 << 20..if word.bytes == 4 { 1 << 29 } else { 1 << 31 }).contains(&length);
    (is_marker && length.is_multiple_of(word.bytes as u64)).then(|| Framing::usual(word.endian))
}

/// The format of what is not raw.
fn apparent_text(head: &[u8]) -> Option<InputFormat> {
    match head.starts_with(npy_header::MAGIC) {
        true => Some(InputFormat::Npy),
        false => is_text(head).then_some(InputFormat::Text),
    }
}

fn encoding(head: &[u8]) -> &'static Encoding {
    match (Encoding::for_bom(head), head) {
        (Some((encoding, _)), _) => encoding,
        (None, [1..=127, 0, 1..=127, 0, ..]) => UTF_16LE,
        (None, _) => UTF_8,
    }
}

/// Text has no control characters and is mostly ASCII, though its title may be in any script or code page.
fn is_text(head: &[u8]) -> bool {
    let (text, _) = encoding(head).decode_with_bom_removal(head);
    let foreign = text.chars().filter(|c| !c.is_ascii()).count();
    let allowed = if head.len() < TELLING { 0 } else { text.chars().count() / 4 };
    let stuck = head.iter().all(|&byte| byte == head[0]);
    !stuck && foreign <= allowed && !text.chars().any(|c| c.is_ascii_control() && !c.is_ascii_whitespace())
}

/// Refuses binary data that Windows has treated as text.
fn refuse_translated(head: &[u8]) -> Result<()> {
    let count = |pattern: &[u8]| head.windows(pattern.len()).filter(|&window| window == pattern).count();
    if head.starts_with(b"\xff\xfe") && count(b"\r\0\n\0") >= 8 {
        return Err(InputError::PowerShell);
    }
    // Eight such pairs have the chance 2^-64. Very many come from a generator that is stuck on them.
    let line_feeds = count(b"\n");
    if (8..head.len() / 32).contains(&line_feeds) && count(b"\r\n") == line_feeds {
        return Err(InputError::TextMode);
    }
    Ok(())
}
