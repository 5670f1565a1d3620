"""The keywords of the calls. Each has the name and the meaning of the command's flag."""

from __future__ import annotations

import difflib
import numbers
import os
from collections.abc import Mapping, Sequence
from datetime import timedelta
from typing import Literal, TypedDict


class InputKeywords(TypedDict, total=False):
    """What the numbers of an array, a function, a file or a program are."""

    bits: int
    range: int
    min: int
    max: int
    #: A name, a SciPy distribution, or a distribution function.
    dist: object
    streams: int
    endian: Literal["little", "big"]
    input_format: str
    column: str | int
    timeout: float


class Keywords(InputKeywords, total=False):
    """What is run, and how it is judged."""

    test: str | Sequence[str]
    seed: int
    seed_bits: int
    scale: float
    alpha: float
    max_deficit: float
    threads: int
    portable: bool
    strict: bool
    fail_fast: bool
    until_fail: bool
    max_numbers: int
    max_time: float
    journal: str | os.PathLike[str]
    progress: bool


_DEFAULTS = {
    "test": (),
    "seed": 1,
    "threads": 0,
    "portable": False,
    "strict": False,
    "fail_fast": False,
    "until_fail": False,
}
_COUNTS = ("bits", "range", "streams", "seed", "seed_bits", "threads", "max_numbers")
_SECONDS = ("timeout", "max_time")
_KINDS: tuple[tuple[tuple[str, ...], tuple[type, ...], str], ...] = (
    (("min", "max"), (numbers.Integral,), "a whole number"),
    (("scale", "alpha", "max_deficit"), (numbers.Real,), "a number"),
    (("endian", "input_format"), (str,), "a name"),
    (("portable", "strict", "fail_fast", "until_fail"), (bool,), "True or False"),
    (("journal",), (str, os.PathLike), "a path"),
    (("test",), (str, list, tuple), "a test's name, or a list of those"),
)


def _native_value(keyword: str, value: object) -> object:
    for keywords, kinds, expected in _KINDS:
        is_numpy_flag = kinds == (bool,) and type(value).__name__ in ("bool", "bool_")
        if keyword in keywords and not (isinstance(value, kinds) or is_numpy_flag):
            raise TypeError(f"{keyword} is {value!r:.60}; expected {expected}")
    if keyword == "dist" and not isinstance(value, str):
        # The command shares this package, and starts without NumPy.
        from ._distributions import tabulated

        return tabulated(value)
    if keyword == "test" and not isinstance(value, str) and not all(isinstance(name, str) for name in value):  # type: ignore[attr-defined]
        raise TypeError(f"test is {value!r:.60}; expected a test's name, or a list of those")
    if keyword in _COUNTS:
        return count(keyword, value)
    if keyword in _SECONDS:
        if not isinstance(value, (int, float)) or not 0 < value < 1e9:
            raise ValueError(f"{keyword} is {value!r}; expected seconds above 0")
        return timedelta(seconds=value)
    if keyword == "test" and isinstance(value, str):
        return [value]
    return str(value) if keyword == "column" else value


def count(keyword: str, value: object) -> int:
    """Takes a float such as 1e12 too."""
    limit = {"range": 2**64 + 1, "bits": 2**32, "seed_bits": 2**32}.get(keyword, 2**64)
    whole = int(value) if isinstance(value, float) and value.is_integer() else value
    if not hasattr(whole, "__index__") or not 0 <= whole.__index__() < limit:
        raise ValueError(f"{keyword} is {value!r}; expected a whole number from 0 to {limit - 1}")
    return int(whole.__index__())


def completed(given: Mapping[str, object], known: Mapping[str, object]) -> dict[str, object]:
    """A value for every keyword of `known`, in the form that the native module takes."""
    for keyword in given.keys() - known.keys():
        hint = "".join(f"; did you mean {near!r}?" for near in difflib.get_close_matches(keyword, list(known), 1))
        raise TypeError(f"unexpected keyword {keyword!r}{hint}")
    values = {keyword: _native_value(keyword, value) for keyword, value in given.items() if value is not None}
    if ("min" in values) != ("max" in values):
        raise ValueError("min and max go together; give both")
    return {keyword: values.get(keyword, _DEFAULTS.get(keyword)) for keyword in known}
