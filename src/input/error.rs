//! Why a stream cannot be read. Each message gives what was found, and a cure that works when it is followed.

use std::fmt;
use std::io;

use super::declared::InputFormat;
use super::span::Span;
use crate::error::{Error, Fault};
use crate::front::{Front, Keywords, Spelled};
use crate::setting::{Proposal, Setting};
use crate::stats::Distribution;
use crate::stream::Range;

pub(super) type Result<T, E = InputError> = std::result::Result<T, E>;

/// Where a value stands in its stream, counted from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Place {
    Line(u64),
    Number(u64),
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Line(line) => write!(f, "line {line}"),
            Self::Number(number) => write!(f, "number {number}"),
        }
    }
}

#[derive(Debug)]
pub(super) enum InputError {
    // The settings.
    StreamCount {
        found: u64,
        most: u64,
    },
    NoSpan {
        min: i128,
        max: i128,
    },
    NotOutside {
        setting: Setting,
        name: String,
    },

    // The way in.
    NoPath,
    NoCommand,
    ReadBefore,
    CannotOpen(io::Error),
    CannotRead(io::Error),
    Terminal,
    Empty,
    SilentCommand {
        last_words: String,
    },
    NoNumbers,
    Stalled {
        seconds: f64,
        last_words: String,
    },
    Interrupted,
    CommandDied {
        death: String,
        last_words: String,
    },

    // Containers.
    Archive {
        kind: &'static str,
    },
    DamagedGzip(io::Error),
    DamagedRecord {
        record: u64,
        before: u64,
        after: u64,
    },
    EmptyRecords(u64),
    MixedRecords,
    DamagedArray,
    ArrayType(String),
    FortranOrder {
        most: u64,
    },

    // Raw words.
    OtherFormat {
        found: InputFormat,
        expected: InputFormat,
    },
    OtherEndian(Proposal),
    PowerShell,
    TextMode,
    NoColumns,

    // Integers.
    OtherSpan {
        span: Span,
        stored: String,
        proposal: Proposal,
    },
    EitherEndian {
        span: Span,
        proposal: Proposal,
    },
    UnknownSpan {
        count: usize,
        min: i128,
        max: i128,
        proposal: Proposal,
    },
    Uneven {
        count: usize,
        min: i128,
        max: i128,
        proposal: Proposal,
    },
    WiderThanWord {
        span: Span,
        bits: u32,
    },
    OutsideSpan {
        place: Place,
        found: i128,
        span: Span,
        proposal: Proposal,
    },
    NotWhole {
        place: Place,
        found: f64,
    },
    RoundedIntegers,

    // Floats.
    OutsideUnit {
        place: Place,
        found: f64,
    },
    NotUniform {
        min: f64,
        max: f64,
    },
    FewPlaces(u32),
    FewBits(u32),
    CoarserThanDeclared {
        found: Range,
        declared: Range,
    },
    SpanOfFloats,

    // Distributions.
    OtherLaw {
        min: f64,
        max: f64,
        fit: Distribution,
    },
    CountsOfLaw {
        span: Span,
        fit: Distribution,
    },
    WholeValues(Distribution),
    CoarseValues {
        step: f64,
        distribution: Distribution,
    },
    LimitsOfDistribution,

    // Text.
    LongLine {
        line: u64,
        most: usize,
    },
    LongGap {
        line: u64,
        most: usize,
    },
    BadField {
        line: u64,
        found: String,
        notation: &'static str,
    },
    NotNumbers(String),
    NoSuchColumn {
        choice: String,
        columns: usize,
    },
    SeveralColumns {
        columns: usize,
        row: String,
        first: usize,
    },

    /// From the modules below, in their own words.
    Below(Fault),
}

impl Spelled for InputError {
    fn spelled(&self, front: &dyn Front) -> String {
        match self {
            Self::StreamCount { found, most } => {
                format!("{} is outside 2 to {most}", front.write(&Setting::Streams.to(found)))
            }
            Self::NoSpan { min, max } => format!(
                "{} is not below {}; a test needs 2 values or more",
                front.write(&Setting::Min.to(min)),
                front.write(&Setting::Max.to(max))
            ),
            Self::NotOutside { setting, name } => {
                format!(
                    "{} describes an outside stream, and {name} knows its own numbers; drop it",
                    front.name(*setting)
                )
            }
            Self::ReadBefore => {
                "the reader was used up by an earlier run; make a new generator from a new reader".into()
            }
            Self::NoPath => "the path is missing; write file:PATH".into(),
            Self::NoCommand => "the command is missing; write 'exec:COMMAND', in quotes".into(),
            Self::CannotOpen(error) => format!("cannot open the file: {error}"),
            Self::CannotRead(error) => format!("cannot read the stream: {error}"),
            Self::Terminal => "the input is a terminal; pipe the numbers in, or name a file".into(),
            Self::Empty => {
                "the stream is empty; check that the program that writes it starts and writes its numbers there".into()
            }
            Self::SilentCommand { last_words } => {
                format!("the stream is empty; the command must write its numbers to standard output{last_words}")
            }
            Self::NoNumbers => "the stream ends before its first number".into(),
            Self::Stalled { seconds, last_words } => format!(
                "the stream stalled: nothing came for {seconds} s; raise {} if the source is that slow{last_words}",
                front.name(Setting::Timeout)
            ),
            Self::Interrupted => "reading was interrupted".into(),
            Self::CommandDied { death, last_words } => format!("the command {death}{last_words}"),
            Self::Archive { kind } => format!(
                "found a {kind} archive, expected numbers; unpack it, or pass {} to test its bytes",
                front.write(&format(InputFormat::Raw32))
            ),
            Self::DamagedGzip(error) => {
                format!("the gzip data are damaged or cut short ({error}); copy or compress the file again")
            }
            Self::DamagedRecord { record, before, after } => format!(
                "Fortran record {record} begins with the length {before} and ends with {after}; write the file again"
            ),
            Self::EmptyRecords(count) => format!(
                "found Fortran records with nothing in them, {count} in a row; write the numbers into the records"
            ),
            Self::MixedRecords => format!(
                "found Fortran records that hold neither floats nor evenly spread integers alone; \
         write nothing but the random numbers, or pass {} to test the records as they are",
                front.write(&format(InputFormat::Raw32))
            ),
            Self::DamagedArray => format!(
                "found no valid .npy header; save the array with numpy.save, or correct {}",
                front.name(Setting::InputFormat)
            ),
            Self::ArrayType(found) => format!(
                "the array has the type {found}, expected integers, float32 or float64; draw the numbers in one of these types"
            ),
            Self::FortranOrder { most } => format!(
                "the array is in Fortran order, which is read for whole arrays of up to {} MiB; \
         save numpy.ascontiguousarray of it",
                most >> 20
            ),
            Self::OtherFormat { found, expected } => format!(
                "found {}, expected {}; pass {}",
                found.description(),
                expected.description(),
                front.write(&format(*found))
            ),
            Self::OtherEndian(proposal) => {
                format!("found floats in the other byte order; pass {proposal}", proposal = proposal.spelled(front))
            }
            Self::PowerShell => "found binary data re-encoded as UTF-16, as `>` does in Windows PowerShell; \
         let the program write the file itself, or redirect in cmd.exe"
                .into(),
            Self::TextMode => {
                "every byte 0A follows a 0D, so Windows wrote the stream in text mode; write it in binary mode: \
         _setmode(_fileno(stdout), _O_BINARY) or fopen with \"wb\" in C, sys.stdout.buffer in Python"
                    .into()
            }
            Self::NoColumns => {
                format!("found binary data, which has no columns; leave out {}", front.name(Setting::Column))
            }
            Self::OtherSpan { span, stored, proposal } => {
                format!("found {} in {stored}; pass {proposal}", integers(*span), proposal = proposal.spelled(front))
            }
            Self::EitherEndian { span, proposal } => format!(
                "found either {} in big-endian words, or little-endian words with bits that never change; \
         pass {proposal} for the first, or {} to test the words as they are",
                integers(*span),
                front.write(&Setting::Endian.to("little")),
                proposal = proposal.spelled(front)
            ),
            Self::UnknownSpan { count, min, max, proposal } => format!(
                "the first {count} numbers go from {min} to {max}, which leaves the generator's own limits open; \
         pass {proposal} if those are the limits, or else the true ones",
                proposal = proposal.spelled(front)
            ),
            Self::Uneven { count, min, max, proposal } => format!(
                "the first {count} numbers go from {min} to {max} and are far from evenly spread; \
         pass {proposal} if they are meant to be",
                proposal = proposal.spelled(front)
            ),
            Self::WiderThanWord { span, bits } => format!(
                "numbers from {span} do not fit in {bits} bits; correct the limits or {}",
                front.name(Setting::InputFormat)
            ),
            Self::OutsideSpan { place, found, span, proposal } => format!(
                "{place}: found {found}, outside the range {span}; if it is one of the random numbers, pass {proposal}",
                proposal = proposal.spelled(front)
            ),
            Self::NotWhole { place, found } => {
                format!("{place}: found {found:?} among whole numbers; correct or remove it")
            }
            Self::RoundedIntegers => {
                "the numbers are whole, but have lost their last digits as floats; save them as integers".into()
            }
            Self::OutsideUnit { place, found } => {
                format!("{place}: found {found:?}, outside [0,1); correct or remove it")
            }
            Self::NotUniform { min, max } => format!(
                "found floats from {min:.4} to {max:.4}, which are not uniform on [0,1) and fit no distribution that {} knows; \
         name theirs to test them against it, or save uniform floats unscaled",
                front.name(Setting::Dist)
            ),
            Self::FewPlaces(places) => format!(
                "the floats have only {places} decimal places, too few to test; print at least 3, and better 17"
            ),
            Self::FewBits(bits) => format!(
                "the floats are rounded to {bits} significant bits, too few to test; draw them in single or double precision"
            ),
            Self::CoarserThanDeclared { found, declared } => format!(
                "the floats resolve only {found} values, but the declared range is {declared}; leave out {} and {}",
                front.name(Setting::Bits),
                front.name(Setting::Range)
            ),
            Self::SpanOfFloats => format!(
                "found floats, and {} and {} are the limits of integers; leave them out",
                front.name(Setting::Min),
                front.name(Setting::Max)
            ),
            Self::OtherLaw { min, max, fit } => format!(
                "found floats from {min:.4} to {max:.4}, which are not uniform on [0,1); \
         pass {} if that is their distribution, or else the true one",
                front.write(&Setting::Dist.to(fit))
            ),
            Self::CountsOfLaw { span, fit } => format!(
                "found numbers from {span} that are far from evenly spread; \
         pass {} if that is their distribution, or {} if they are meant to be even",
                front.write(&Setting::Dist.to(fit)),
                front.write(&span.proposal())
            ),
            Self::WholeValues(distribution) => format!(
                "found whole numbers, but {distribution} gives floats; correct {dist} or {format}",
                dist = front.name(Setting::Dist),
                format = front.name(Setting::InputFormat)
            ),
            Self::CoarseValues { step, distribution } => format!(
                "the values are rounded to steps of {step}, too coarse to test as {distribution}; save more digits"
            ),
            Self::LimitsOfDistribution => {
                format!("{} sets the range of the values; leave out the other limits", front.name(Setting::Dist))
            }
            Self::LongLine { line, most } => {
                format!("line {line} is longer than {most} bytes; write one number a line")
            }
            Self::LongGap { line, most } => {
                format!("line {line}: found no number in the last {} MiB of text; write one number a line", most >> 20)
            }
            Self::BadField { line, found, notation } => {
                format!("line {line}: found {found} among {notation}; correct or remove the line")
            }
            Self::NotNumbers(found) => format!(
                "found {found}, expected decimal or hexadecimal integers of up to 64 bits, floats, or 0s and 1s; check {format} \
         and {column}",
                format = front.name(Setting::InputFormat),
                column = front.name(Setting::Column)
            ),
            Self::NoSuchColumn { choice, columns } => format!(
                "there is no column `{choice}`; give {} a number from 1 to {columns}",
                front.name(Setting::Column)
            ),
            Self::SeveralColumns { columns, row, first } => format!(
                "found {columns} columns, as in {row}; pass {} or another name or number to pick one, or {} to read row by row",
                front.write(&Setting::Column.to(first)),
                front.write(&Setting::Column.to("all"))
            ),
            Self::Below(fault) => fault.spelled(front),
        }
    }
}

fn format(format: InputFormat) -> Proposal {
    Setting::InputFormat.to(format.name())
}

fn integers(span: Span) -> String {
    match (span.is_word(), span.is_signed_word()) {
        (_, true) => format!("signed {}-bit numbers", span.range().width()),
        (true, _) => format!("{}-bit numbers", span.range().width()),
        _ => format!("numbers from {span}"),
    }
}

impl From<InputError> for Fault {
    fn from(error: InputError) -> Self {
        use InputError::{Below, Empty, Interrupted, NoNumbers, SilentCommand, Stalled};
        match error {
            Below(error) => error,
            Empty | SilentCommand { .. } | NoNumbers | Stalled { .. } | Interrupted => Self::incomplete(error),
            _ => Self::invalid(error),
        }
    }
}

impl From<Fault> for InputError {
    fn from(fault: Fault) -> Self {
        Self::Below(fault)
    }
}

impl From<Error> for InputError {
    fn from(error: Error) -> Self {
        Self::Below(error.into())
    }
}

/// Decoders of other crates pass our errors through `io::Error`, which asks for these.
impl std::error::Error for InputError {}

impl fmt::Display for InputError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.spelled(&Keywords))
    }
}
