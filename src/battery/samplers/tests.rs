use super::*;
use crate::battery::sampler::SamplerTest;
use crate::battery::tests::design;
use crate::battery::{Design, Tally, plain};
use crate::calibration::SoundSampler;
use crate::input::{Input, Outside};
use crate::stats::Drawn;
use crate::stream::{Kernels, Range};

/// The draws, numbers and floats of a sound sampler.
fn sound(input: &Input, count: usize) -> (Drawn, Vec<u64>, Vec<f64>) {
    let mut reader = Outside::of_reader(SoundSampler::new(input, 1), &SoundSampler::declaration(input))
        .open(1)
        .unwrap()
        .keeping_floats();
    let mut numbers = vec![0; count];
    let mut floats = Vec::new();
    assert_eq!(reader.read(&mut numbers).unwrap(), count);
    reader.take_floats(count, &mut floats);
    (Drawn { draws: reader.draws(), range: reader.range(), units: reader.units() }, numbers, floats)
}

fn tally(test: &dyn SamplerTest, (draws, numbers, floats): &(Drawn, Vec<u64>, Vec<f64>), cut: usize) -> Tally {
    let mut scan = test.start(*draws, Kernels::Tuned).unwrap();
    let mut float_blocks = floats.chunks(cut);
    numbers.chunks(cut).for_each(|block| scan.feed(block, float_blocks.next().unwrap_or_default()));
    scan.tally()
}

#[test]
fn every_test_measures_any_sound_source_alike_however_it_is_cut() {
    let laws =
        ["normal:5:2", "exponential", "uniform:-1:1", "gamma:0.05", "lognormal:0:3", "poisson:0.01", "binomial:1:0.5"];
    let sampled = laws.map(|law| Input { distribution: law.parse().ok(), ..Input::default() });
    let sizes = [2, 6, 70_000, u128::from(u64::MAX / 3 * 2)];
    let bounded = sizes.map(|size| Input { range: Range::spanning(size).ok(), ..Input::default() });
    let kinds = [
        support::KIND,
        shape::KIND,
        tails::KIND,
        moments::KIND,
        successive::KIND,
        langevin::KIND,
        floats::KIND,
        bounded::KIND,
        plain::replays::KIND,
        plain::bits::KIND,
        plain::uniformity::KIND,
        plain::drift::KIND,
        plain::correlation::KIND,
        plain::triplets::KIND,
        plain::quadruplets::KIND,
    ];
    for input in sampled.iter().chain(&bounded).chain([&Input::default()]) {
        let source = sound(input, 3000);
        for kind in &kinds {
            let Design::Sampler(test) = design(kind.name, &[]) else { panic!("{} is no test of a sampler", kind.name) };
            if !test.applies(source.0) {
                continue;
            }
            let whole = tally(&*test, &source, 3000);
            assert_eq!(whole, tally(&*test, &source, 77), "{} on {input:?}", kind.name);
            let statistics = test.statistics(&whole, source.0).unwrap().statistics;
            let tested: Vec<f64> = statistics.iter().filter_map(|statistic| statistic.log10_p).collect();
            assert!(!tested.is_empty() && tested.iter().all(|&p| p > -5.0), "{input:?}: {statistics:?}");
            assert!(test.statistics(&Tally::default(), source.0).is_err());
        }
    }
}
