"""Any distribution, rows, and functions of a seed."""

import math
import random

import numpy as np
import pandas
import pytest
from scipy import stats

import prng_bench as pb

SMALL = {"scale": 0.13, "test": ["shape", "floats", "bit-frequency"]}


@pytest.mark.parametrize(
    ("right", "wrong"),
    [
        (stats.t(3), stats.t(5)),
        (stats.laplace(1, 2), stats.laplace(1, 2.2)),
        (stats.triang(0.3), stats.triang(0.4)),
        (stats.skellam(3, 5), stats.skellam(3, 5.5)),
        (stats.yulesimon(3), stats.yulesimon(4)),
    ],
)
def test_a_scipy_distribution_passes_its_own_sampler_and_fails_another(right, wrong):
    values = right.rvs(50_000, random_state=1)
    pb.check(values, dist=right).assert_passed()
    assert pb.check(values, dist=wrong).verdict == "fail"


def test_a_function_of_one_number_is_a_distribution():
    values = np.random.default_rng(1).rayleigh(size=20_000)
    pb.check(values, dist=lambda x: -math.expm1(-x * x / 2) if x > 0 else 0).assert_passed()


@pytest.mark.parametrize(
    ("dist", "words"),
    [
        (stats.t, "one number for each parameter"),
        (stats.t(-1), "does not accept"),
        (stats.norm().pdf, "must rise|falls"),
    ],
)
def test_what_is_no_distribution_is_refused(dist, words):
    with pytest.raises(ValueError, match=words):
        pb.check(np.zeros(2000), dist=dist)


def test_a_beta_sample_is_said_to_be_not_uniform():
    with pytest.raises(ValueError, match="not uniform.*beta:2:3"):
        pb.check(np.random.default_rng(1).beta(2, 3, 20_000))


def test_the_gate_takes_the_samplers_that_people_reach_for():
    np.random.seed(1)
    random.seed(1)
    for source in (np.random.default_rng(1).random, np.random.rand, random):
        pb.gate(source, **SMALL).assert_passed()
    pb.gate(random.random, scale=0.13, test="uniformity").assert_passed()
    pb.gate(stats.norm().rvs, dist=stats.norm(), **SMALL).assert_passed()


def test_tables_and_single_rows_are_shuffles():
    rng = np.random.default_rng(1)
    decks = rng.permuted(np.tile(np.arange(10), (2000, 1)), axis=1)
    for source in (decks, pandas.DataFrame(decks), decks.tolist(), (row for row in decks)):
        pb.check(source, dist="permutation").assert_passed()
    cube = rng.uniform(-1, 1, (20_000, 3))
    assert "corners" in pb.check(cube / np.linalg.norm(cube, axis=1, keepdims=True), dist="sphere").cause


def test_a_function_of_a_seed_gets_the_tests_of_seeds_and_streams():
    def keyed(seed, stream):
        return np.random.default_rng([seed, stream]).random

    def added(seed, stream):
        return np.random.default_rng(seed + stream).random

    pb.run("neighbours", keyed).assert_passed()
    assert pb.run("neighbours", added).verdict == "fail"
    assert pb.run("neighbours", lambda seed: np.random.default_rng(seed // 2)).verdict == "fail"


def test_a_function_that_seeds_a_shared_state_is_refused():
    def shared(seed):
        np.random.seed(seed)
        return np.random.rand

    with pytest.raises(ValueError, match="share one state"):
        pb.gate(shared)
    with pytest.raises(ValueError, match="name its argument `seed`"):
        pb.gate(lambda s: np.random.default_rng(s))
