"""Checks NumPy's and SciPy's samplers against their distributions, and times the gate beside SciPy's own function.

Usage: python benches/scipy_samplers.py [COUNT]. It needs the package and SciPy, and prints markdown.
"""

import random
import sys
import time
from collections.abc import Iterator
from typing import Any

import numpy as np
from scipy import stats

import prng_bench as pb

BLOCK = 1 << 16
GATE = 1 << 27

OF_SCIPY = (
    stats.anglit(),
    stats.arcsine(),
    stats.betaprime(5, 6),
    stats.burr(10, 4),
    stats.chi(3),
    stats.dweibull(2),
    stats.exponnorm(1.5),
    stats.f(5, 9),
    stats.fatiguelife(2),
    stats.genextreme(-0.1),
    stats.gennorm(1.3),
    stats.genpareto(0.1),
    stats.gumbel_r(3, 2),
    stats.halfnorm(),
    stats.invgamma(4),
    stats.invgauss(0.15),
    stats.johnsonsu(2.5, 2.2),
    stats.laplace(),
    stats.levy(),
    stats.logistic(),
    stats.loguniform(0.01, 10),
    stats.maxwell(),
    stats.nakagami(5),
    stats.ncx2(4, 2),
    stats.pareto(2.6),
    stats.rayleigh(),
    stats.rice(0.8),
    stats.skewnorm(4),
    stats.triang(0.2),
    stats.truncnorm(-1, 2),
    stats.bernoulli(0.3),
    stats.betabinom(20, 2, 3),
    stats.dlaplace(0.8),
    stats.hypergeom(300, 120, 60),
    stats.logser(0.6),
    stats.nbinom(5, 0.4),
    stats.randint(-7, 31),
    stats.skellam(15, 8),
    stats.zipf(6.6),
)


def samples(count: int) -> Iterator[tuple[str, object, object]]:
    """A name, the values, and their distribution."""
    rng = np.random.default_rng(1)
    chances = [0.1, 0.2, 0.7]
    named = {
        "t:5": (rng.standard_t(5, count), stats.t(5)),
        "beta:2:3": (rng.beta(2, 3, count), stats.beta(2, 3)),
        "beta:0.5:0.5": (rng.beta(0.5, 0.5, count), stats.beta(0.5, 0.5)),
        "chi-squared:3": (rng.chisquare(3, count), stats.chi2(3)),
        "cauchy": (rng.standard_cauchy(count), stats.cauchy()),
        "weibull:1.5": (rng.weibull(1.5, count), stats.weibull_min(1.5)),
        "geometric:0.1": (rng.geometric(0.1, count), stats.geom(0.1)),
        "categorical:0.1,0.2,0.7": (rng.choice(3, count, p=chances), stats.rv_discrete(values=(range(3), chances))),
    }
    for name, (of_numpy, dist) in named.items():
        yield f"NumPy {name}", of_numpy, name
        yield f"SciPy {name}", dist.rvs(size=count, random_state=rng), name
    for size in (1e10, 1e13, 1e16):
        yield f"NumPy poisson:{size:g}", rng.poisson(size, count), f"poisson:{size}"
        yield f"NumPy binomial:{size:g}:0.3", rng.binomial(int(size), 0.3, count), f"binomial:{size}:0.3"
    for dist in OF_SCIPY:
        yield f"SciPy {dist.dist.name}", dist.rvs(size=count, random_state=rng), dist
    yield "NumPy permutation", np.array([rng.permutation(52) for _ in range(count // 52)]), "permutation"
    shuffler = random.Random(1)
    decks = [list(range(52)) for _ in range(count // 52)]
    for deck in decks:
        shuffler.shuffle(deck)
    yield "Python shuffle", decks, "permutation"
    yield "SciPy uniform_direction", stats.uniform_direction(3).rvs(count // 3, random_state=rng), "sphere"


def time_beside_scipy(dist: Any) -> None:
    block = dist.rvs(BLOCK, random_state=1)
    began = time.perf_counter()
    for _ in range(32):
        dist.cdf(block)
    of_function = (time.perf_counter() - began) * GATE / (32 * BLOCK)
    rng = np.random.default_rng(1)
    began = time.perf_counter()
    verdict = pb.gate(lambda count: dist.rvs(count, random_state=rng), dist=dist).verdict
    of_gate = time.perf_counter() - began
    print(f"| {dist.dist.name} | {verdict} | {of_gate:.1f} | {of_function:.1f} | {of_gate / of_function:.2f} |")


def main() -> None:
    print("| sampler | verdict | cause |\n|---|---|---|")
    for name, values, dist in samples(int(float(sys.argv[1])) if len(sys.argv) > 1 else 10**6):
        report = pb.check(values, dist=dist)
        print(f"| {name} | {report.verdict} | {report.cause or ''} |", flush=True)
    print("\n| gate on | verdict | seconds | SciPy's CDF on its numbers | ratio |\n|---|---|--:|--:|--:|")
    for dist in (stats.norm(), stats.gamma(2.5), stats.t(5)):
        time_beside_scipy(dist)


if __name__ == "__main__":
    main()
