//! What the user declares about an outside stream.

use std::time::Duration;

use super::span::Span;
use crate::stats::Promise;
use crate::stream::Range;

/// The settings that describe an outside stream. Whatever is not declared is detected, or has a default.
#[derive(Clone, Debug, Default)]
pub struct Input {
    /// How many values there are, counted from 0.
    pub(crate) range: Option<Range>,
    /// The least and the greatest integer. It takes the place of `range`.
    pub(crate) span: Option<Span>,
    /// The distribution of a sampler's values or rows. It takes the place of both.
    pub(crate) distribution: Option<Promise>,
    pub(crate) endian: Option<Endian>,
    pub(crate) format: Option<InputFormat>,
    /// A CSV column: its number, counted from 1, or its header.
    pub(crate) column: Option<String>,
    /// How many parallel streams it holds in turn, a number from each.
    pub(crate) streams: Option<u64>,
    /// How long a pipe may stay silent.
    pub(crate) timeout: Option<Duration>,
    /// Whether numbers that do not fill their words are taken at the span that they plainly have, and not refused.
    pub(crate) fits_width: bool,
}

impl Input {
    pub(super) fn has_rows(&self) -> bool {
        matches!(self.distribution, Some(Promise::Rows { .. }))
    }
}

/// The byte order of raw words.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Endian {
    #[default]
    Little,
    Big,
}

impl Endian {
    pub(crate) const ALL: [Self; 2] = [Self::Little, Self::Big];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Little => "little",
            Self::Big => "big",
        }
    }
}

/// How the numbers of a stream are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum InputFormat {
    Raw8,
    Raw16,
    Raw32,
    Raw64,
    F32,
    F64,
    Npy,
    Text,
    Decimal,
    Hex,
    Float,
    Bits,
}

impl InputFormat {
    pub(crate) const ALL: [Self; 12] = [
        Self::Raw8,
        Self::Raw16,
        Self::Raw32,
        Self::Raw64,
        Self::F32,
        Self::F64,
        Self::Npy,
        Self::Text,
        Self::Decimal,
        Self::Hex,
        Self::Float,
        Self::Bits,
    ];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Raw8 => "raw8",
            Self::Raw16 => "raw16",
            Self::Raw32 => "raw32",
            Self::Raw64 => "raw64",
            Self::F32 => "f32",
            Self::F64 => "f64",
            Self::Npy => "npy",
            Self::Text => "text",
            Self::Decimal => "decimal",
            Self::Hex => "hex",
            Self::Float => "float",
            Self::Bits => "bits",
        }
    }

    pub(crate) fn description(self) -> &'static str {
        match self {
            Self::Raw8 => "raw bytes",
            Self::Raw16 => "raw 16-bit words",
            Self::Raw32 => "raw 32-bit words",
            Self::Raw64 => "raw 64-bit words",
            Self::F32 => "raw 32-bit floats",
            Self::F64 => "raw 64-bit floats",
            Self::Npy => "a NumPy array",
            Self::Text => "text",
            Self::Decimal => "text with decimal integers",
            Self::Hex => "text with hexadecimal integers",
            Self::Float => "text with floats",
            Self::Bits => "text with 0s and 1s",
        }
    }
}
