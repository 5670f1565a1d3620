"""Sets `check` beside the tests of a textbook, on the plainest flaws. Prints a table in markdown.

Usage: python benches/textbook_tests.py [PROGRAM]. It needs NumPy and SciPy.

Each flaw is made stronger, on the same random numbers, until the best of the textbook's tests gives 1e-20. `check` then
gets those very numbers. The textbook is told the right lag, and pays nothing for trying several tests.
"""

import json
import math
import subprocess
import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy import signal, special, stats

Values = NDArray[np.float64]
SIZES = (1_000, 10_000, 100_000, 1_000_000)
LOG10_CERTAIN = -20.0


@dataclass(frozen=True)
class Source:
    """How sound values are made from uniform ones, and how they are declared."""

    flags: tuple[str, ...]
    from_uniform: Callable[[Values], Values]
    # The distribution function, or None for the faces of a die, which count from 0.
    cdf: Callable[[Values], Values] | None
    mean: float
    faces: int = 0


FLOATS = Source((), lambda u: u, lambda x: x, 0.5)
NORMALS = Source(("--dist", "normal"), special.ndtri, special.ndtr, 0.0)
WAITS = Source(("--dist", "exponential"), lambda u: -np.log1p(-u), lambda x: -np.expm1(-x), 1.0)
DICE = Source(("--min", "0", "--max", "5"), lambda u: np.floor(6 * u), None, 2.5, 6)
COINS = Source(("--min", "0", "--max", "1"), lambda u: np.floor(2 * u), None, 0.5, 2)


@dataclass(frozen=True)
class Flaw:
    name: str
    source: Source
    # From uniform numbers, a strength below 1 and the lag, to flawed uniform numbers.
    spoil: Callable[[Values, float, int], Values]
    lag: Callable[[int], int] = lambda _count: 1


def correlated(u: Values, strength: float, lag: int) -> Values:
    z = special.ndtri(u)
    rows = np.resize(z, (-(-len(z) // lag), lag))
    kicks = math.sqrt(1 - strength**2) * rows
    kicks[0] = rows[0]
    return np.asarray(special.ndtr(signal.lfilter([1], [1, -strength], kicks, axis=0).ravel()[: len(z)]))


def shifted(u: Values, shift: Values | float) -> Values:
    return np.asarray(special.ndtr(special.ndtri(u) + shift))


def position(u: Values) -> Values:
    return np.linspace(-1, 1, len(u))


def sticky(u: Values, strength: float, _lag: int) -> Values:
    moves = np.random.default_rng(0).random(len(u)) >= strength
    return u[np.maximum.accumulate(np.where(moves, np.arange(len(u)), 0))]


FLAWS = (
    Flaw("floats: too large", FLOATS, lambda u, s, _: u ** (1 - s)),
    Flaw("floats: crowd the middle", FLOATS, lambda u, s, _: special.ndtr(special.ndtri(u) * (1 - s))),
    Flaw("floats: a ripple", FLOATS, lambda u, s, _: u + s * np.sin(10 * np.pi * u) / (10 * np.pi)),
    Flaw("floats: correlation at lag 1", FLOATS, correlated),
    Flaw("floats: correlation at lag n/4", FLOATS, correlated, lambda count: count // 4),
    Flaw("floats: slow drift", FLOATS, lambda u, s, _: shifted(u, s * position(u))),
    Flaw("normals: wrong mean", NORMALS, lambda u, s, _: shifted(u, s)),
    Flaw("normals: too wide", NORMALS, lambda u, s, _: special.ndtr(special.ndtri(u) * (1 + s))),
    Flaw("normals: correlation at lag 1", NORMALS, correlated),
    Flaw("normals: anticorrelation at lag 100", NORMALS, lambda u, s, lag: correlated(u, -s, lag), lambda _: 100),
    Flaw("normals: a step in the mean", NORMALS, lambda u, s, _: shifted(u, s * np.sign(position(u)))),
    Flaw("exponentials: too short", WAITS, lambda u, s, _: 1 - (1 - u) ** (1 - s)),
    Flaw("dice: loaded", DICE, lambda u, s, _: np.minimum(u / (1 - s), 0.99)),
    Flaw("dice: sticky", DICE, sticky),
    Flaw("coins: biased", COINS, lambda u, s, _: u ** (1 - s)),
    Flaw("coins: sticky", COINS, sticky),
)


def runs(x: Values, middle: float) -> float:
    """The test of Wald and Wolfowitz."""
    above = x > middle
    count, ones = len(x), float(above.sum())
    mean = 2 * ones * (count - ones) / count + 1
    sigma = (np.count_nonzero(np.diff(above)) + 1 - mean) / math.sqrt((mean - 1) * (mean - 2) / (count - 1))
    return float(2 * stats.norm.sf(abs(sigma)))


def best_of_textbook(x: Values, source: Source, lag: int) -> tuple[float, str]:
    """log10 of the smallest p-value, and its test."""
    half = len(x) // 2
    p = {
        "t": stats.ttest_1samp(x, source.mean).pvalue,
        "t of halves": stats.ttest_ind(x[:half], x[half:]).pvalue,
        "Pearson": stats.pearsonr(x[lag:], x[:-lag]).pvalue,
        "runs": runs(x, source.mean),
    }
    if source.cdf is None:
        p["chi-squared"] = stats.chisquare(np.bincount(x.astype(int), minlength=source.faces)).pvalue
    else:
        p["chi-squared"] = stats.chisquare(np.histogram(source.cdf(x), 20, (0, 1))[0]).pvalue
        p["Kolmogorov-Smirnov"] = stats.kstest(source.cdf(x), "uniform", method="asymp").pvalue
    test = min(p, key=lambda name: p[name])
    return math.log10(max(p[test], 1e-300)), test


def barely_certain(flaw: Flaw, u: Values) -> tuple[Values, str]:
    """The numbers with the weakest flaw that gives the textbook 1e-20, and the test that finds it."""
    lag = flaw.lag(len(u))
    weak, strong = 0.0, min(0.9, 30 / math.sqrt(len(u)))
    for _ in range(9):
        middle = (weak + strong) / 2
        x = flaw.source.from_uniform(flaw.spoil(u, middle, lag))
        is_certain = best_of_textbook(x, flaw.source, lag)[0] <= LOG10_CERTAIN
        weak, strong = (weak, middle) if is_certain else (middle, strong)
    x = flaw.source.from_uniform(flaw.spoil(u, strong, lag))
    log10_p, test = best_of_textbook(x, flaw.source, lag)
    if log10_p > LOG10_CERTAIN:
        raise SystemExit(f"{flaw.name}: the strongest flaw gives only 1e{log10_p:.0f}")
    return x, test


def checked(program: str, x: Values, source: Source) -> str:
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / "numbers.npy"
        np.save(file, x)
        line = [program, "check", str(file), "--format", "json", *source.flags]
        result = subprocess.run(line, capture_output=True, text=True, check=False)
    if not result.stdout:
        return "**no verdict**"
    found = json.loads(result.stdout)["generators"][0]
    p = f"1e{found['log10_p_adjusted']:.0f}"
    return p if found["verdict"] == "fail" else f"**{found['verdict']}, {p}**"


def main() -> None:
    program = sys.argv[1] if len(sys.argv) > 1 else "target/release/prng-bench"
    print("| flaw | the textbook's best | " + " | ".join(f"{size:,}" for size in SIZES) + " |")
    print("|---|---|" + "--:|" * len(SIZES))
    for place, flaw in enumerate(FLAWS):
        made = [barely_certain(flaw, np.random.default_rng([place, size]).random(size)) for size in SIZES]
        tests = ", ".join(dict.fromkeys(test for _, test in made))
        cells = " | ".join(checked(program, x, flaw.source) for x, _ in made)
        print(f"| {flaw.name} | {tests} | {cells} |", flush=True)


if __name__ == "__main__":
    main()
