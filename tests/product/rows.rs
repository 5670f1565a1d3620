//! Shuffles and directions: sound ones pass, and the usual mistakes fail with a plain cause.

use std::f64::consts::{PI, TAU};

use prng_bench::{Generator, Input, Run, Verdict};
use rand_chacha::ChaCha8Rng;

use crate::advice;
use crate::reading::{check, doubles, drawn, lines, normal, singles, unit};
use crate::saving::{array, with_significant_bits};

/// Each item is swapped with one from `first(place)` on.
fn deck(chacha: &mut ChaCha8Rng, mut items: Vec<f64>, first: fn(usize) -> usize) -> Vec<f64> {
    for place in (0..items.len()).filter(|&place| first(place) < items.len()).collect::<Vec<_>>() {
        let other = first(place) + (unit(chacha) * (items.len() - first(place)) as f64) as usize;
        items.swap(place, other);
    }
    items
}

fn in_order(width: u32) -> Vec<f64> {
    (0..width).map(f64::from).collect()
}

fn decks(count: usize, width: u32, first: fn(usize) -> usize) -> Vec<Vec<f64>> {
    drawn(count, |chacha| deck(chacha, in_order(width), first))
}

fn directions(count: usize, dimensions: usize, coordinate: fn(&mut ChaCha8Rng) -> f64) -> Vec<Vec<f64>> {
    drawn(count, |chacha| {
        let point = Vec::from_iter((0..dimensions).map(|_| coordinate(chacha)));
        let length = point.iter().map(|x| x * x).sum::<f64>().sqrt();
        point.iter().map(|x| x / length).collect()
    })
}

fn table(rows: &[Vec<f64>]) -> Vec<u8> {
    doubles(&rows.concat(), &[rows.len(), rows[0].len()])
}

#[track_caller]
fn fails(rows: &[Vec<f64>], dist: &str, words: &str) -> String {
    check(table(rows), &format!("--dist {dist}"), 1, &format!("Cause: {words}"))
}

#[test]
fn sound_rows_pass_with_the_flag_that_is_proposed() {
    let printed =
        directions(20_000, 3, normal).into_iter().map(|row| format!("{:.3},{:.3},{:.3}", row[0], row[1], row[2]));
    for (content, flag) in [
        (table(&decks(2000, 52, |place| place)), "--dist permutation"),
        (table(&decks(10, 3000, |place| place)), "--dist permutation"),
        (lines(decks(5000, 4, |place| place).concat().iter().map(|rank| rank * rank)).into(), "--dist permutation"),
        (table(&directions(5000, 16, normal)), "--dist sphere"),
        (singles(&directions(50_000, 2, normal).concat()), "--dist sphere:2"),
        (format!("x,y,z\n{}", lines(printed)).into(), "--dist sphere"),
    ] {
        check(&content, flag, 0, "pass");
        if !content[0].is_ascii_digit() {
            assert_eq!(advice(&check(&content, "", 2, "each row is a")).unwrap(), flag);
        }
    }
}

#[test]
fn directions_pass_however_they_were_rounded() {
    let printed = |rows: Vec<Vec<f64>>, print: fn(f64) -> String| lines(rows.concat().into_iter().map(print));
    let of_halves = printed(directions(5000, 3, normal), |x| format!("{:.4}", with_significant_bits(x, 11)));
    check(of_halves, "--dist sphere", 0, "pass");
    check(
        printed(directions(20_000, 2, normal), |x| format!("{:.4e}", 10.005 * x)),
        "--dist sphere",
        0,
        "radius 10.00",
    );
    let of_singles = drawn(100_000, |chacha| {
        let angle = (unit(chacha) * 2f64.powi(23)).floor() * TAU / 2f64.powi(23);
        vec![angle.cos(), angle.sin()]
    });
    check(table(&of_singles), "--dist sphere", 0, "pass");
    let scaled =
        directions(5000, 3, normal).concat().into_iter().flat_map(|x| ((32_767.0 * x).round() as i16).to_le_bytes());
    check(array("<i2", &[5000, 3], false, &Vec::from_iter(scaled)), "--dist sphere", 0, "pass");
}

#[test]
fn a_swap_with_any_place_is_named_by_an_item_and_a_place() {
    let said = fails(&decks(20_000, 52, |_| 0), "permutation", "item ");
    assert!(said.contains("% too often") && said.contains("Fisher and Yates"), "{said}");
    fails(&decks(20_000, 3, |_| 0), "permutation", "item ");
    fails(&decks(200, 1000, |_| 0), "permutation", "the items ");
}

#[test]
fn a_shuffle_of_one_cycle_is_named_as_that() {
    for width in [10, 52] {
        fails(&decks(2000, width, |place| place + 1), "permutation", "every row is one single cycle");
    }
}

#[test]
fn a_sort_by_a_random_comparison_fails() {
    let sorted = drawn(2000, |chacha| {
        let mut items = in_order(10);
        for next in 1..items.len() {
            for place in (1..=next).rev().take_while(|_| unit(chacha) < 0.5) {
                items.swap(place, place - 1);
            }
        }
        items
    });
    fails(&sorted, "permutation", "item ");
}

#[test]
fn rows_that_depend_on_earlier_ones_fail() {
    let mut items = in_order(52);
    let again_and_again = drawn(20_000, |chacha| {
        items = deck(chacha, items.clone(), |_| 0);
        items.clone()
    });
    fails(&again_and_again, "permutation", "each row is an unfair shuffle of the one before");
    for (rows, dist) in [(decks(500, 52, |place| place), "permutation"), (directions(2000, 3, normal), "sphere")] {
        fails(
            &[&rows[..], &rows[100..]].concat(),
            dist,
            &format!("row {} is the same as row 101", if dist == "sphere" { "2,001" } else { "501" }),
        );
    }
}

#[test]
fn one_impossible_row_fails() {
    let mut rows = decks(500, 52, |place| place);
    rows[6][3] = rows[6][4];
    fails(&rows, "permutation", "row 7 lacks an item or has one twice");
    let mut rows = decks(2000, 3, |place| place);
    (1..9).for_each(|row| rows[row][0] = 10.0 + row as f64);
    fails(&rows, "permutation", "row 2 lacks an item");
    let mut rows = directions(2000, 3, normal);
    rows[9] = vec![0.0, 0.5, 0.0];
    fails(&rows, "sphere", "row 10 has the length 0.5, not 1");
}

#[test]
fn favoured_corners_and_poles_are_named() {
    for dimensions in [2, 3, 16] {
        let of_cube = directions(20_000, dimensions, |chacha| 2.0 * unit(chacha) - 1.0);
        fails(&of_cube, "sphere", "the directions favour the corners of a cube");
    }
    let by_angles = drawn(5000, |chacha| {
        let [polar, around] = [1.0, 2.0].map(|turns| turns * PI * unit(chacha));
        vec![polar.sin() * around.cos(), polar.sin() * around.sin(), polar.cos()]
    });
    fails(&by_angles, "sphere", "the directions crowd at the poles of axis 3");
}

#[test]
fn rows_that_cannot_be_tested_are_refused() {
    check(table(&directions(100, 17, normal)), "--dist sphere", 2, "2 to 16 dimensions");
    let large = decks(500, 10, |place| place).concat().into_iter().map(|item| (1 << 60) + item as u64);
    check(lines(large), "--dist permutation", 2, "number them from 0");
    check(lines(drawn(5000, normal)), "--dist sphere", 2, "--dist sphere:3");
    check(table(&directions(2000, 3, normal)), "--dist permutation", 2, "no permutations of one set");
}

#[test]
fn the_library_takes_rows_of_a_declared_width() {
    let input = Input::default().permutations(6).unwrap();
    for (first, verdict) in [((|place| place) as fn(usize) -> usize, Verdict::Pass), (|_| 0, Verdict::Fail)] {
        let shuffles = Generator::from_slice("shuffles", decks(10_000, 6, first).concat(), &input);
        assert_eq!(Run::check(shuffles).unwrap().run().unwrap().generators[0].verdict, verdict);
    }
}
