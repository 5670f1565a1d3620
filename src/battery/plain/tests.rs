//! The quick searches against their definitions.

use proptest::prelude::*;

use super::correlation::lagged_sums;
use super::planes::extent;
use super::replay_search::Replay;
use super::triplets::{of_remainders, of_signs};
use crate::stats::Scores;
use crate::stream::{Range, Sound, Source};

fn sound(size: u128, count: usize, seed: u64) -> Vec<u8> {
    let mut numbers = vec![0; count];
    Sound::new(Range::spanning(size).unwrap(), seed).fill(&mut numbers);
    numbers.into_iter().map(|number| number as u8).collect()
}

/// The largest departure from 1 in `odds`, among all the ways to count triplets at every two lags.
fn departure(held: &[u8], longest_lag: usize, ways: u8, odds: u64, counts: impl Fn(u8, [u8; 3]) -> bool) -> u64 {
    let (lags, words) = extent(held.len(), longest_lag);
    let mut largest = 0;
    for far in 2..=lags {
        for near in 1..far {
            for way in 0..ways {
                let places = lags..lags + 64 * words;
                let count = places.filter(|&i| counts(way, [held[i], held[i - near], held[i - far]])).count() as u64;
                largest = largest.max((odds * count).abs_diff(64 * words as u64));
            }
        }
    }
    largest
}

proptest! {
    #![proptest_config(crate::seeded_cases(12))]

    #[test]
    fn the_transform_gives_the_sums_of_products(count in 1..3000usize, seed: u64) {
        let scores = Scores::new(&[0.0, 1.0, 5.0], &[1.0 / 3.0; 3]).unwrap();
        let classes = sound(3, count, seed);
        let x: Vec<f64> = classes.iter().map(|&class| scores.values[usize::from(class)]).collect();
        for (lag, sum) in lagged_sums(&classes, &scores, count / 3, &mut realfft::RealFftPlanner::new()).into_iter().enumerate() {
            let plain: f64 = x.iter().zip(&x[lag..]).map(|(a, b)| a * b).sum();
            prop_assert!((f64::from(sum) - plain).abs() < 0.01);
        }
    }

    #[test]
    fn packed_bits_count_triplets_as_a_plain_loop_does(count in 300..600usize, lags in 2..70usize, seed: u64) {
        let held: Vec<u8> = sound(12, count, seed).into_iter().map(|x| x / 3 * 4 + x % 3).collect();
        let trials = 64 * extent(count, lags).1 as u64;
        let sign = |byte: u8, is_cosine: bool| if is_cosine { matches!(byte / 4, 1 | 2) } else { byte / 4 >= 2 };
        let is_odd = |way: u8, x: [u8; 3]| (0..3).filter(|&k| sign(x[k], way >> k & 1 == 1)).count() % 2 == 1;
        prop_assert_eq!((2 * of_signs(&held, lags).count).abs_diff(trials), departure(&held, lags, 8, 2, is_odd));
        let sums_to = |way: u8, [a, b, c]: [u8; 3]| (a % 4 + (1 + way % 2) * (b % 4) + (1 + way / 2 % 2) * (c % 4)) % 3 == way / 4;
        prop_assert_eq!((3 * of_remainders(&held, lags).count).abs_diff(trials), departure(&held, lags, 12, 3, sums_to));
    }

    #[test]
    fn a_replay_is_found_wherever_it_lies(size in 2..200u128, first in 0..5000usize, gap in 1..5000usize, seed: u64) {
        let mut held = sound(size, 20_000, seed);
        prop_assert!(Replay::longest(&held).p_value(20_000).log10() > -4.0);
        let again = first + 400 + gap;
        held.copy_within(first..first + 400, again);
        let replay = Replay::longest(&held);
        prop_assert_eq!(replay.again - replay.first, (again - first) as u64);
        prop_assert!((400..440).contains(&replay.length) && replay.p_value(20_000).log10() < -30.0);
    }
}

#[test]
fn a_short_cycle_is_found_late_in_a_long_stream() {
    for period in [7, 50] {
        let cycle = sound(256, period, 2).repeat((1 << 21) / period);
        let replay = Replay::longest(&[sound(256, 1 << 20, 1), cycle].concat());
        assert_eq!((replay.again - replay.first) % period as u64, 0);
        assert!(replay.length > 1 << 20);
    }
}
