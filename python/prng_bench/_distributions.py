"""Turns a SciPy distribution, or a distribution function, into a table that the tests read."""

from __future__ import annotations

import math
import warnings
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._native import Table

Places = NDArray[np.float64]

#: SciPy adds up the chances of some distributions one by one, and would fill the memory farther out.
MOST_SUMMED = 1 << 17


def tabulated(dist: Any) -> Table:
    if getattr(dist, "__name__", None) == "cdf" and hasattr(getattr(dist, "__self__", None), "support"):
        dist = dist.__self__
    if hasattr(dist, "cdf") and hasattr(dist, "support"):
        return _of_scipy(dist)
    cdf = getattr(dist, "cdf", dist)
    if not callable(cdf):
        raise TypeError(
            f"dist is {dist!r:.60}; expected a name such as 'normal', a SciPy distribution, or a distribution function"
        )
    below = _on_arrays(cdf)
    return _table("the given dist", None, None, below, lambda x: 1 - below(x))


def _of_scipy(dist: Any) -> Table:
    family = getattr(dist, "dist", dist)
    name = _name(dist, family)
    try:
        least, greatest = (float(end) for end in dist.support())
    except TypeError:
        raise ValueError(f"dist is {name}; give it one number for each parameter, as in scipy.stats.t(5)") from None
    if math.isnan(least):
        raise ValueError(f"dist is {name}, whose parameters SciPy does not accept")
    above = dist.sf if hasattr(dist, "sf") else dist.ccdf
    kinds = {kind.__name__ for kind in type(family).__mro__}
    if not kinds & {"rv_discrete", "DiscreteDistribution"}:
        return _table(name, False, (least, greatest), dist.cdf, above)
    if any(value % 1 for value in getattr(family, "xk", [least if math.isfinite(least) else 0])):
        raise ValueError(f"{name} has values that are not whole; number them from 0, and give 'categorical:P1,P2,...'")
    is_summed = getattr(type(family), "_cdf", tabulated).__qualname__ == "rv_discrete._cdf"
    reach = least + MOST_SUMMED if is_summed and math.isinf(greatest) else math.inf

    def within_reach(tail: Callable[[Places], Places]) -> Callable[[Places], Places]:
        return lambda x: np.where(x > reach, np.nan, tail(np.where(x > reach, least, x)))

    return _table(name, True, (least, greatest), within_reach(dist.cdf), within_reach(above))


def _name(dist: Any, family: Any) -> str:
    if not hasattr(family, "name"):
        return " ".join(str(dist).split())
    named = (f"{keyword}={value}" for keyword, value in getattr(dist, "kwds", {}).items())
    return f"{family.name}({', '.join([*map(str, getattr(dist, 'args', ())), *named])})"


def _on_arrays(cdf: Callable[[Any], Any]) -> Callable[[Places], Places]:
    """A function of one number at a time serves too."""

    def below(places: Places) -> Places:
        try:
            return np.asarray(cdf(places), np.float64).reshape(places.shape)
        except (TypeError, ValueError):
            return np.array([cdf(x) for x in places.tolist()], np.float64)

    return below


def _table(
    name: str,
    is_discrete: bool | None,
    support: tuple[float, float] | None,
    below: Callable[[Places], Places],
    above: Callable[[Places], Places],
) -> Table:
    def tails(places: list[float]) -> list[tuple[float, float]]:
        x = np.array(places)
        return list(zip(below(x).tolist(), above(x).tolist()))

    # The far tails overflow, which is no news to the user.
    with warnings.catch_warnings(), np.errstate(all="ignore"):
        warnings.simplefilter("ignore")
        return Table(name, is_discrete, support, tails)
