"""Whether a simulation's results depend on its generator."""

from __future__ import annotations

import json
import os
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from . import _native
from ._keywords import count

if TYPE_CHECKING:
    import numpy as np


@dataclass(frozen=True)
class Difference:
    """One result's mean on the audited generator and on a sound one."""

    label: str
    own: float
    sound: float
    error: float
    log10_p: float


class Audit:
    """What `audit` found. `results` begins with the most telling."""

    def __init__(self, native: _native.Audit) -> None:
        self._native = native
        found = json.loads(native.json())
        self.verdict: str = found["verdict"]
        self.cause: str | None = found["cause"]
        self.runs: int = found["runs"]
        self.results = [
            Difference(*(result[field] for field in Difference.__annotations__)) for result in found["results"]
        ]

    @property
    def passed(self) -> bool:
        return self.verdict in ("pass", "suspect")

    def assert_passed(self) -> None:
        if not self.passed:
            raise AssertionError(self.cause)

    def save(self, path: str | os.PathLike[str]) -> None:
        """In the format of the extension: txt, md, json or html."""
        self._native.save(path)

    def __repr__(self) -> str:
        return self._native.text()

    def _repr_html_(self) -> str:
        return self._native.html()


def bit_generator(name: str, seed: int = 1) -> np.random.BitGenerator:
    """A built-in generator as a NumPy `BitGenerator`, for `np.random.Generator(...)`.

    Each draw takes one of its numbers, and `random_raw` gives those as they are. Where a draw needs more bits than a
    number has, ChaCha fills in the lower ones.
    """
    # The command shares this package, and starts without NumPy.
    from ._lending import BuiltIn

    if not isinstance(name, str):
        raise TypeError(f"the generator is {name!r}; expected the name of a built-in one, such as 'glibc'")
    return BuiltIn(name, count("seed", seed))


def audit(simulate: Callable[[np.random.Generator], object], generator: str, *, runs: int = 32, seed: int = 1) -> Audit:
    """Calls `simulate(rng)` on a built-in generator and on a sound one, `runs` times each, and compares the results.

    It returns a number, an array, or a dict of those. A certain failure ends the audit sooner.
    """
    import numpy as np

    from ._lending import named_results

    if not callable(simulate):
        raise TypeError(f"the simulation is {simulate!r:.60}; expected a function that takes a NumPy Generator")
    if not 2 <= count("runs", runs) <= 4096:
        raise ValueError(f"runs is {runs}; expected 2 to 4096")
    bit_generator(generator)

    def run(name: str, run_seed: int) -> list[tuple[str, list[float]]]:
        return named_results(simulate(np.random.Generator(bit_generator(name, run_seed))))

    title = getattr(simulate, "__name__", "the simulation")
    return Audit(_native.Audit(title, run, generator, runs, count("seed", seed)))
