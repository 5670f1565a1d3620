"""Tells what kind of source a Python object is, and opens it."""

from __future__ import annotations

import inspect
import itertools
import os
import random
from collections.abc import Callable, Iterator, Mapping

import numpy as np
from numpy.typing import NDArray

from . import _blocks
from ._blocks import BLOCK
from ._native import Drawer, Source


def open_source(source: object, declared: Mapping[str, object], seed: int) -> Source:
    """`declared` holds the input keywords."""

    def fed(name: str, blocks: Iterator[bytes], raw_format: str) -> Source:
        return Source.of_blocks(name, lambda: next(blocks, b""), {**declared, "input_format": raw_format})

    if isinstance(source, str):
        return Source.of_spec(source, source, declared)
    if isinstance(source, os.PathLike):
        return Source.of_spec(f"file:{os.fspath(source)}", os.fspath(source), declared)
    if isinstance(source, type) and issubclass(source, np.random.BitGenerator):
        _refuse_declarations(declared)
        return Source.of_class(source.__name__, _starter(source))
    if isinstance(source, type) and issubclass(source, random.Random):
        source = source(seed)
    if isinstance(source, (np.random.Generator, np.random.RandomState)):
        source = source._bit_generator if isinstance(source, np.random.RandomState) else source.bit_generator
    if isinstance(source, np.random.BitGenerator):
        drawer = Drawer(source)
        return fed(type(source).__name__, map(drawer.draw, itertools.repeat(BLOCK)), f"raw{8 * drawer.size}")
    if isinstance(source, random.Random) or callable(source):
        next_block = _of_random(source) if isinstance(source, random.Random) else _without_arguments(source)
        first = _blocks.as_numbers(next_block())
        name = getattr(source, "__name__", type(source).__name__)
        return fed(name, _blocks.of_function(first, next_block), _blocks.raw_format(first))
    if isinstance(source, np.ndarray) and source.ndim == 2 and declared.get("column") is not None:
        source, declared = _column(source, str(declared["column"])), {**declared, "column": None}
    return Source.of_array("array", _blocks.as_numbers(source), declared)


def _column(table: NDArray[np.generic], choice: str) -> NDArray[np.generic]:
    """Columns are counted from 1, as in a file."""
    if choice == "all":
        return table
    if not choice.isdecimal() or not 1 <= int(choice) <= table.shape[1]:
        raise ValueError(f"there is no column `{choice}`; give `column=` a number from 1 to {table.shape[1]}")
    return table[:, int(choice) - 1]


def _refuse_declarations(declared: Mapping[str, object]) -> None:
    for keyword in (keyword for keyword, value in declared.items() if value is not None):
        raise ValueError(f"{keyword} describes an array, a function or a file, and a BitGenerator gives whole words")


def _starter(kind: Callable[[np.random.SeedSequence], object]) -> Callable[[int, int], object]:
    """The stream 0 is the seeded generator itself, and the others are the children that it would spawn."""
    return lambda seed, stream: kind(np.random.SeedSequence(seed, spawn_key=(stream - 1,) if stream else ()))


def _of_random(rng: random.Random) -> Callable[[], object]:
    kind = type(rng)
    if kind.random is not random.Random.random and kind.getrandbits is random.Random.getrandbits:
        # This subclass has a generator of its own, and its inherited bits would be the Mersenne Twister's.
        return lambda: [rng.random() for _ in range(BLOCK)]
    return lambda: rng.getrandbits(32 * BLOCK).to_bytes(4 * BLOCK, "little")


def _without_arguments(function: Callable[..., object]) -> Callable[[], object]:
    """A function that must be told how many numbers to return is asked for a block."""
    try:
        inspect.signature(function).bind()
    except TypeError:
        return lambda: function(BLOCK)
    except ValueError:
        pass
    first = function()
    if np.ndim(first) == 0 and not isinstance(first, (bytes, bytearray)):  # type: ignore[arg-type]
        raise ValueError(f"the function returned {first!r}; expected a block of numbers, as from lambda: rng.random(n)")
    return itertools.chain([first], (function() for _ in itertools.count())).__next__
