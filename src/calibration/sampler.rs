//! A sound sampler of each distribution, from ChaCha8 and `rand_distr`, for checking the statistics themselves.

use std::io::{self, Read};

use rand_chacha::ChaCha8Rng;
use rand_core::{Rng, SeedableRng};
use rand_distr::{Binomial, Distribution as Sample, Exp, Gamma, LogNormal, Normal, Poisson, Uniform};

use crate::input::{Input, InputFormat};
use crate::stats::{Distribution, Family};

type Draw = Box<dyn FnMut(&mut ChaCha8Rng) -> u64 + Send>;

/// It supplies little-endian words of 8 bytes: doubles, or the integers of a declared range.
pub(crate) struct SoundSampler {
    chacha: ChaCha8Rng,
    draw: Draw,
    /// The bytes of the last word that are still to be given.
    rest: std::vec::IntoIter<u8>,
}

impl SoundSampler {
    /// `input`, with the format in which its sampler writes.
    pub(crate) fn declaration(input: &Input) -> Input {
        Input {
            format: Some(if input.range.is_some() { InputFormat::Raw64 } else { InputFormat::F64 }),
            ..input.clone()
        }
    }

    /// A sampler of what `input` declares, and else of floats in [0,1).
    pub(crate) fn new(input: &Input, seed: u64) -> Self {
        let integers = input.range.and_then(|range| Uniform::new_inclusive(0, (range.size() - 1) as u64).ok());
        let draw: Draw = match (input.distribution.and_then(floats), integers) {
            (Some(draw), _) => draw,
            (None, Some(integers)) => Box::new(move |chacha| integers.sample(chacha)),
            (None, None) => Box::new(|chacha| ((chacha.next_u64() >> 11) as f64 / 2f64.powi(53)).to_bits()),
        };
        Self { chacha: ChaCha8Rng::seed_from_u64(seed), draw, rest: Vec::new().into_iter() }
    }
}

fn floats(distribution: Distribution) -> Option<Draw> {
    fn boxed(sampler: impl Sample<f64> + Send + 'static) -> Draw {
        Box::new(move |chacha| sampler.sample(chacha).to_bits())
    }
    Some(match distribution.family() {
        Family::Normal { mean, sd } => boxed(Normal::new(mean, sd).ok()?),
        Family::Exponential { rate } => boxed(Exp::new(rate).ok()?),
        Family::Uniform { low, high } => boxed(Uniform::new(low, high).ok()?),
        Family::Gamma { shape, scale } => boxed(Gamma::new(shape, scale).ok()?),
        Family::Lognormal { mu, sigma } => boxed(LogNormal::new(mu, sigma).ok()?),
        Family::Poisson { mean } => boxed(Poisson::new(mean).ok()?),
        Family::Binomial { trials, p } => boxed(Binomial::new(trials as u64, p).ok()?.map(|count| count as f64)),
    })
}

impl Read for SoundSampler {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.rest.len() == 0 && buffer.len() >= 8 {
            let words = buffer.as_chunks_mut().0;
            words.iter_mut().for_each(|word| *word = (self.draw)(&mut self.chacha).to_le_bytes());
            return Ok(8 * words.len());
        }
        if self.rest.len() == 0 {
            self.rest = Vec::from((self.draw)(&mut self.chacha).to_le_bytes()).into_iter();
        }
        Ok(buffer.iter_mut().zip(&mut self.rest).map(|(to, byte)| *to = byte).count())
    }
}
