"""The calls of the package."""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from typing import TYPE_CHECKING

from . import _native
from ._keywords import InputKeywords, Keywords, completed, count
from ._progress import ProgressLine, is_watched
from ._results import Entropy, Identity, Report

if TYPE_CHECKING:
    from typing_extensions import Unpack


def _opened(sources: Sequence[object], values: Mapping[str, object], seed: int) -> list[_native.Source]:
    # The command shares this package, and starts without NumPy.
    from ._sources import open_source

    declared = {keyword: values[keyword] for keyword in InputKeywords.__annotations__}
    return [open_source(source, declared, seed) for source in sources]


@contextmanager
def _prepared(sources: Sequence[object], given: Keywords) -> Iterator[tuple[list[_native.Source], dict[str, object]]]:
    values = completed(given, Keywords.__annotations__)
    if given.get("until_fail") and given.get("fail_fast"):
        raise ValueError("until_fail and fail_fast are two rules for stopping; give one")
    with ExitStack() as stack:
        is_shown = is_watched() if values["progress"] is None else values["progress"]
        values["progress"] = stack.enter_context(ProgressLine()) if is_shown else None
        yield _opened(sources, values, count("seed", values["seed"])), values


def gate(source: object, **keywords: Unpack[Keywords]) -> Report:
    """Passes or fails one generator, on 2^27 of its numbers.

    A source is a built-in name or spec, a path, an array, a `BitGenerator` class or instance, a `Generator`, a
    `random.Random`, an iterator, or a function that returns the next number or block. A class, or a function of
    `(seed)` or `(seed, stream)` that makes a source, is seeded here, and its seeds and streams are tested too. The
    keywords mirror the flags of `prng-bench gate`.
    """
    with _prepared([source], keywords) as (opened, options):
        return Report(_native.gate(opened[0], options))


def check(source: object, **keywords: Unpack[Keywords]) -> Report:
    """Tests whatever numbers there are, from 1,000 up. It takes what `gate` takes."""
    with _prepared([source], keywords) as (opened, options):
        return Report(_native.check(opened[0], options))


def run(suite: str | os.PathLike[str] | None, sources: object, **keywords: Unpack[Keywords]) -> Report:
    """Runs a suite on one source, a list of them, or "all". With `test=` the suite may be None."""
    if isinstance(sources, str) and sources == "all":
        sources = _native.built_in_names()
    is_several = isinstance(sources, (list, tuple)) and not any(isinstance(x, (int, float)) for x in sources[:1])
    listed = list(sources) if is_several and isinstance(sources, (list, tuple)) else [sources]
    with _prepared(listed, keywords) as (opened, options):
        return Report(_native.run(None if suite is None else os.fspath(suite), opened, options))


def identify(source: object, *, seed: int = 1, **keywords: Unpack[InputKeywords]) -> Identity:
    """Recovers a generator's rule from its numbers alone."""
    seed = count("seed", seed)
    opened = _opened([source], completed(keywords, InputKeywords.__annotations__), seed)
    return Identity._of(_native.identify(opened[0], seed))


def entropy(
    source: object,
    *,
    macrostates: int | None = None,
    cuts: Sequence[float] = (),
    seed: int = 1,
    **keywords: Unpack[InputKeywords],
) -> Entropy:
    """H of a generator's rule over 16 or `macrostates` equal bins, or over the bins between `cuts`."""
    seed = count("seed", seed)
    bins = None if macrostates is None else count("macrostates", macrostates)
    opened = _opened([source], completed(keywords, InputKeywords.__annotations__), seed)
    return Entropy._of(_native.entropy(opened[0], seed, bins, list(cuts)))
