//! A sound sampler of each distribution, from ChaCha8 and `rand_distr`, for checking the statistics themselves.

use std::io::{self, Read};

use rand_chacha::ChaCha8Rng;
use rand_core::{Rng, SeedableRng};
use rand_distr::{
    Beta, Binomial, Cauchy, ChiSquared, Distribution as Sample, Exp, Exp1, Gamma, LogNormal, Normal, Poisson,
    StandardNormal, StudentT, Uniform, Weibull,
};

use crate::input::{Input, InputFormat};
use crate::stats::{Distribution, Family, Promise, RowKind};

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
        let draw: Draw = match (input.distribution.and_then(promised), integers) {
            (Some(draw), _) => draw,
            (None, Some(integers)) => Box::new(move |chacha| integers.sample(chacha)),
            (None, None) => Box::new(|chacha| ((chacha.next_u64() >> 11) as f64 / 2f64.powi(53)).to_bits()),
        };
        Self { chacha: ChaCha8Rng::seed_from_u64(seed), draw, rest: Vec::new().into_iter() }
    }
}

fn promised(promise: Promise) -> Option<Draw> {
    match promise {
        Promise::Values(distribution) => floats(distribution),
        Promise::Rows { kind: RowKind::Permutation, width } => Some(by_rows(width.unwrap_or(52), shuffle)),
        Promise::Rows { kind: RowKind::Sphere, width } => Some(by_rows(width.unwrap_or(3), direction)),
    }
}

fn by_rows(width: usize, fill: fn(&mut [f64], &mut ChaCha8Rng)) -> Draw {
    let mut row = vec![0.0; width];
    let mut places = (0..width).cycle();
    Box::new(move |chacha| {
        let place = places.next().unwrap_or(0);
        if place == 0 {
            fill(&mut row, chacha);
        }
        row[place].to_bits()
    })
}

fn shuffle(row: &mut [f64], chacha: &mut ChaCha8Rng) {
    for place in 0..row.len() {
        row[place] = place as f64;
        row.swap(place, ((u128::from(chacha.next_u64()) * (place as u128 + 1)) >> 64) as usize);
    }
}

fn direction(row: &mut [f64], chacha: &mut ChaCha8Rng) {
    row.fill_with(|| StandardNormal.sample(chacha));
    let length = row.iter().map(|x| x * x).sum::<f64>().sqrt();
    row.iter_mut().for_each(|x| *x /= length);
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
        Family::StudentT { nu, location, scale } => boxed(StudentT::new(nu).ok()?.map(move |t| location + scale * t)),
        Family::Beta { a, b } => boxed(Beta::new(a, b).ok()?),
        Family::ChiSquared { degrees } => boxed(ChiSquared::new(degrees).ok()?),
        Family::Cauchy { location, scale } => boxed(Cauchy::new(location, scale).ok()?),
        Family::Weibull { shape, scale } => boxed(Weibull::new(scale, shape).ok()?),
        Family::Geometric { p, first } => boxed(Exp1.map(move |wait: f64| first + (wait / -(-p).ln_1p()).floor())),
        Family::Categorical { weights, first } => {
            let mut sums = weights.to_vec();
            (1..sums.len()).for_each(|place| sums[place] += sums[place - 1]);
            let uniform = Uniform::new(0.0, *sums.last()?).ok()?;
            boxed(uniform.map(move |point| first + sums.partition_point(|&sum| sum <= point) as f64))
        }
        Family::Tabulated(_) => return None,
        // Samplers by rejection lose their digits at such sizes, where a skewed normal value is exact to 1e-7.
        Family::Poisson { .. } | Family::Binomial { .. } if distribution.bulk().width > 3200.0 => {
            let shape = distribution.shape()?;
            let sd = (shape.variance - 1.0 / 12.0).sqrt();
            let (whole, part) = (shape.mean.floor(), shape.mean.fract());
            let skewed = move |z: f64| z + shape.skewness * (z * z - 1.0) / 6.0;
            boxed(StandardNormal.map(move |z| whole + (part + sd * skewed(z)).round()))
        }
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
