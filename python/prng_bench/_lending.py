"""Our generators as NumPy's, and a simulation's results as ours."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NoReturn

import numpy as np

from ._native import Lent

MOST_RESULTS = 100_000


class BuiltIn(np.random.BitGenerator):
    """A built-in generator of prng-bench. Its state cannot be read, set or pickled."""

    def __init__(self, name: str, seed: int) -> None:
        super().__init__(seed)
        self._name = name
        self.__lent = Lent(self, name, seed)

    def __repr__(self) -> str:
        return f"prng_bench.bit_generator({self._name!r})"

    def __reduce__(self) -> NoReturn:
        raise TypeError("this generator cannot be copied or pickled; make another with bit_generator(name, seed)")

    def spawn(self, n_children: int) -> NoReturn:
        raise TypeError("this generator cannot spawn; make others with bit_generator(name, seed)")


def named_results(returned: object) -> list[tuple[str, list[float]]]:
    named = returned if isinstance(returned, Mapping) else {"result": returned}
    results = [(str(name), _numbers(name, value)) for name, value in named.items()]
    if sum(len(values) for _, values in results) > MOST_RESULTS:
        raise ValueError(f"the simulation returned over {MOST_RESULTS:,} numbers; return their means or a histogram")
    return results


def _numbers(name: object, value: object) -> list[float]:
    array = np.asarray(value)
    if array.dtype.kind not in "biuf":
        raise TypeError(
            f"the simulation's `{name}` is {value!r:.60}; return a real number, an array or a dict of those"
        )
    return [float(number) for number in array.ravel()[: MOST_RESULTS + 1]]
