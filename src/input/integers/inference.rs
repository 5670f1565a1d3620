//! Infers the span of integers, and asks where a sample plainly has another than it was given.
//!
//! A mistake is named only if the sample looks random once it is mended. Anything else is left to the tests.

use super::occupancy::{Certainty, Occupancy};
use crate::input::dead_bits::DeadBits;
use crate::input::declared::Input;
use crate::input::error::{InputError, Result};
use crate::input::span::Span;
use crate::setting::Proposal;
use crate::stream::Range;

/// Uneven integers below this are counts of some kind, and no words of a broken generator.
const LARGEST_COUNT: u128 = 1 << 24;

/// What the format says about its integers.
pub(in crate::input) struct Container {
    /// Of a stored value.
    pub(in crate::input) bits: u32,
    /// The range that raw words or a header imply. NumPy puts integers of any size in 64 bits, so it implies none.
    pub(in crate::input) stated: Option<Range>,
    /// The format in a few words.
    pub(in crate::input) description: String,
    /// The settings of a format that the user did not give.
    pub(in crate::input) correction: Option<Proposal>,
    /// Whether that format may not be taken without asking.
    pub(in crate::input) must_ask: bool,
}

pub(in crate::input) fn infer(sample: &[u64], container: &Container, input: &Input) -> Result<Span> {
    let occupancy = Occupancy::of(sample, container.bits);
    let span = match (input.span, input.range) {
        (Some(span), _) => span,
        (None, Some(range)) if range.width() > container.bits => Span::from_zero(range),
        (None, Some(range)) => declared_range(range, &occupancy, container),
        (None, None) => return undeclared(sample, &occupancy, container, input.fits_width),
    };
    let word = if span.min() < 0 { Span::signed(container.bits) } else { unsigned(container.bits) };
    if !word.holds(span.min(), span.max()) {
        return Err(InputError::WiderThanWord { span, bits: container.bits });
    }
    if container.must_ask { Err(container.other_span(span)) } else { Ok(span) }
}

/// A declared width is a promise: numbers that do not fill it are tested against it, and fail.
fn declared_range(range: Range, occupancy: &Occupancy, container: &Container) -> Span {
    let declared = Span::from_zero(range);
    let is_signed = declared.is_word() && occupancy.min < 0 && range.width() < container.bits;
    if is_signed { Span::signed(range.width()) } else { declared }
}

fn undeclared(sample: &[u64], occupancy: &Occupancy, container: &Container, may_take: bool) -> Result<Span> {
    if let Some(fit) = occupancy.law() {
        return Err(InputError::CountsOfLaw { span: Span::new(occupancy.min, occupancy.max)?, fit });
    }
    let stated = container.stated.map(Span::from_zero);
    let Some((found, certainty)) = occupancy.plain_span().filter(|_| occupancy.looks_random()) else {
        return not_random(sample, occupancy, container);
    };
    // Words that lack a bit fall short of their ends, and are whole words all the same.
    let word = occupancy.word();
    let lacks_a_bit =
        word.range().width() == found.range().width() && DeadBits::within(sample, word.range().width()).is_some();
    let (found, certainty) = if lacks_a_bit { (word, Certainty::Certain) } else { (found, certainty) };
    // Words that reach their top bit are taken as whole, unless they are sound numbers of a shorter span.
    let is_whole = |stated: &Span| {
        found.range().width() == stated.range().width()
            && (found.is_word() || !occupancy.is_even() || occupancy.repeats())
    };
    if let Some(stated) = stated.filter(is_whole).filter(|_| !container.must_ask) {
        return Ok(if found.is_signed_word() { found } else { stated });
    }
    let is_usual = found.is_word() && stated.is_none();
    match certainty {
        Certainty::Certain if (is_usual || may_take) && !container.must_ask => Ok(found),
        _ => Err(container.ask(occupancy, found, certainty)),
    }
}

/// The span of a sample that does not look random as a whole.
fn not_random(sample: &[u64], occupancy: &Occupancy, container: &Container) -> Result<Span> {
    if let Some(span) = without_strays(sample, container.bits).filter(|_| container.stated.is_none()) {
        return Ok(span);
    }
    if let Some(seen) = Span::new(occupancy.min, occupancy.max).ok().filter(|_| occupancy.size() < LARGEST_COUNT)
        && occupancy.wanders()
    {
        let Occupancy { count, min, max, .. } = *occupancy;
        return Err(InputError::Uneven { count, min, max, proposal: container.proposal(seen) });
    }
    let bits = container.bits.min(if occupancy.word().range().width() <= 32 { 32 } else { 64 });
    let word = if occupancy.min < 0 && bits < container.bits { Span::signed(bits) } else { unsigned(bits) };
    Ok(container.stated.map_or(word, Span::from_zero))
}

/// The span of a sample that is random but for a few large values, such as a total. Those are then reported as outside.
fn without_strays(sample: &[u64], container_bits: u32) -> Option<Span> {
    let within = |bits: u32| sample.iter().copied().filter(move |&number| number >> bits == 0);
    let bits = (8..container_bits).find(|&bits| 100 * within(bits).count() >= 99 * sample.len())?;
    let rest = Occupancy::of(&within(bits).collect::<Vec<u64>>(), 64);
    rest.plain_span().map(|(span, _)| span).filter(|span| span.is_word() && rest.is_even())
}

fn unsigned(bits: u32) -> Span {
    Span::from_zero(Range::power_of_two(bits))
}

impl Container {
    fn proposal(&self, span: Span) -> Proposal {
        let format = self.correction.iter().flat_map(|proposal| proposal.0.clone());
        Proposal(format.chain(span.proposal().0).collect())
    }

    fn other_span(&self, span: Span) -> InputError {
        InputError::OtherSpan { span, stored: self.description.clone(), proposal: self.proposal(span) }
    }

    fn ask(&self, occupancy: &Occupancy, found: Span, certainty: Certainty) -> InputError {
        let Occupancy { count, min, max, .. } = *occupancy;
        match certainty {
            Certainty::Certain => match DeadBits::above(found, self.bits, count)
                .filter(|_| self.bits < 64 || self.stated == Some(Range::U64))
            {
                Some(dead) => {
                    InputError::UnusedBits { dead, stored: self.description.clone(), proposal: self.proposal(found) }
                }
                None => self.other_span(found),
            },
            Certainty::Likely => InputError::UnknownSpan { count, min, max, proposal: self.proposal(found) },
        }
    }
}
