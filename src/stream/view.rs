//! Views: which of a number's bits a test gets as its top bits.

use serde::{Deserialize, Serialize};

use super::kernels::Kernels;
use super::range::Range;
use super::source::Source;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum View {
    /// The number as it is, of which a word keeps the top 32 bits.
    #[default]
    High,
    /// The low 32 bits of a wider number, and otherwise the lower half of the bits.
    Low,
    /// The bits in reverse order.
    Reversed,
}

impl View {
    pub(crate) const ALL: [Self; 3] = [Self::High, Self::Low, Self::Reversed];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::High => "high",
            Self::Low => "low",
            Self::Reversed => "reversed",
        }
    }

    /// The range of this view of a source, if the source has 8 fair bits to make it from.
    pub(crate) fn range(self, source: Range) -> Option<Range> {
        match (self, source.fair_bits()) {
            (Self::High, _) => Some(source),
            (_, ..8) => None,
            (Self::Low, bits @ ..=32) => Some(Range::power_of_two(bits.div_ceil(2).max(8))),
            (_, bits) => Some(Range::power_of_two(bits.min(32))),
        }
    }

    /// `source` seen through this view, whose `range` is given.
    pub(crate) fn applied_to<'a>(self, source: Box<dyn Source + 'a>, range: Range) -> Box<dyn Source + 'a> {
        match self {
            Self::High => source,
            _ => Box::new(LowBits { source, range, reversed: self == Self::Reversed }),
        }
    }
}

struct LowBits<'a> {
    source: Box<dyn Source + 'a>,
    range: Range,
    reversed: bool,
}

impl Source for LowBits<'_> {
    fn range(&self) -> Range {
        self.range
    }

    fn fill(&mut self, numbers: &mut [u64]) {
        self.source.fill(numbers);
        let spare = 64 - self.range.width();
        if self.reversed {
            numbers.iter_mut().for_each(|number| *number = number.reverse_bits() >> spare);
        } else {
            numbers.iter_mut().for_each(|number| *number &= u64::MAX >> spare);
        }
    }

    fn fill_words(&mut self, words: &mut [u32], kernels: Kernels) {
        let source_range = self.source.range();
        let unused = 32 - self.range.width();
        // Each word first gets the low 32 bits of its number, after `shift` zeros.
        let shift = if source_range.size().is_power_of_two() && source_range.width() <= 32 {
            self.source.fill_words(words, kernels);
            32 - source_range.width()
        } else {
            self.source.fill_low_words(words);
            0
        };
        kernels.run(
            #[inline(always)]
            || match self.reversed {
                true => words.iter_mut().for_each(|word| *word = (*word >> shift).reverse_bits() >> unused << unused),
                false => words.iter_mut().for_each(|word| *word = *word >> shift << unused),
            },
        );
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::stream::Held;

    fn word(view: View, number: u64, bits: u32) -> u32 {
        let (range, mut word) = (Range::power_of_two(bits), [0]);
        view.applied_to(Box::new(Held::new([&[number][..]], range)), view.range(range).unwrap())
            .fill_words(&mut word, Kernels::Tuned);
        word[0]
    }

    proptest::proptest! {
        #![proptest_config(crate::seeded_cases(256))]
        #[test]
        fn a_view_gives_the_words_of_its_numbers(number: u64, bits in 8..=64u32, short in 0..2u128, view in 1..3usize) {
            let source = Range::below((1 << bits) - short * u128::from(bits > 30)).unwrap();
            let (view, numbers) = (View::ALL[view], [(u128::from(number) % source.size()) as u64]);
            let seen = || view.applied_to(Box::new(Held::new([&numbers[..]], source)), view.range(source).unwrap());
            let (mut number, mut scaled, mut word) = ([0], [0], [0]);
            seen().fill(&mut number);
            seen().range().to_words(&number, &mut scaled, Kernels::Plain);
            seen().fill_words(&mut word, Kernels::Tuned);
            assert_eq!(word, scaled);
        }
    }

    #[test]
    fn views_put_the_chosen_bits_on_top() {
        assert_eq!(View::ALL.map(|view| word(view, 0x1234_5678_0000_00f1, 64)), [0x1234_5678, 0xf1, 0x8f00_0000]);
        assert_eq!(View::ALL.map(|view| word(view, 0xabc_001, 24)), [0xabc0_0100, 0x0010_0000, 0x8003_d500]);
        assert_eq!(View::Low.range(Range::below(1001).unwrap()), None);
    }
}
