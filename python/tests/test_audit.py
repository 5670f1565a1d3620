import time

import numpy as np
import pytest

import prng_bench as pb


def runs_after_two_low_numbers(rng):
    u = rng.random(20_000)
    start = time.perf_counter()
    after = u[31:][(u[:-31] < 0.25) & (u[28:-3] < 0.25)]
    return {
        "mean": u.mean(),
        "after": after.mean(),
        "histogram": np.histogram(u, 8)[0],
        "t": time.perf_counter() - start,
    }


def test_a_result_that_depends_on_the_generator_fails_and_is_named():
    found = pb.audit(runs_after_two_low_numbers, "glibc")
    assert found.verdict == "fail" and found.results[0].label == "after"
    assert found.results[0].own == pytest.approx(0.25, abs=0.01)
    assert all(result.label != "t" for result in found.results)
    with pytest.raises(AssertionError, match="too low on glibc"):
        found.assert_passed()


def test_a_sound_generator_passes_and_few_runs_give_no_verdict():
    pb.audit(runs_after_two_low_numbers, "pcg64").assert_passed()
    assert pb.audit(lambda rng: rng.normal(), "pcg64", runs=4).verdict == "incomplete"


def test_the_simulation_s_own_exception_comes_through():
    with pytest.raises(ZeroDivisionError):
        pb.audit(lambda rng: 1 / 0, "glibc")
    with pytest.raises(TypeError, match="return a real number"):
        pb.audit(lambda rng: None, "glibc")
    with pytest.raises(ValueError, match="varies"):
        pb.audit(lambda rng: 1.0, "glibc")


def test_a_built_in_generator_becomes_a_bit_generator():
    assert list(pb.bit_generator("glibc", 1).random_raw(2)) == [1804289383, 846930886]
    assert np.random.Generator(pb.bit_generator("glibc", 1)).random() == pytest.approx(1804289383 / 2**31, abs=1e-9)
    pb.check(np.random.Generator(pb.bit_generator("philox", 2)).normal(size=20_000), dist="normal").assert_passed()
