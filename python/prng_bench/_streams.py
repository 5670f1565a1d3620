"""Draws from a generator, a function or an iterator, block by block."""

from __future__ import annotations

import inspect
import itertools
import random
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from . import _blocks
from ._blocks import BLOCK
from ._native import Drawer


@dataclass(frozen=True)
class Stream:
    name: str
    blocks: Iterator[bytes]
    raw_format: str
    #: Of its rows, if its blocks are tables.
    width: int | None = None

    def next_bytes(self) -> bytes:
        """Empty at the end."""
        return next(self.blocks, b"")


def can_be_drawn_from(source: object) -> bool:
    kinds = (np.random.Generator, np.random.RandomState, np.random.BitGenerator, random.Random, Iterator)
    return isinstance(source, kinds) or callable(source) or source is random or source is np.random


def stream_of(source: object) -> Stream:
    """An array is a stream of one block."""
    if source is random or source is np.random:
        source = source.random.__self__
    if isinstance(source, (np.random.Generator, np.random.RandomState)):
        source = source._bit_generator if isinstance(source, np.random.RandomState) else source.bit_generator
    if isinstance(source, np.random.BitGenerator):
        drawer = Drawer(source)
        return Stream(type(source).__name__, map(drawer.draw, itertools.repeat(BLOCK)), f"raw{8 * drawer.size}")
    next_block = _in_blocks(source)
    values = next_block()
    if can_be_drawn_from(values):
        raise ValueError(
            f"the function returned a {type(values).__name__}, and no numbers; "
            "if it makes a source from a seed, name its argument `seed`"
        )
    first = _blocks.as_numbers(values)
    name = getattr(source, "__name__", type(source).__name__)
    return Stream(name, _blocks.of_function(first, next_block), _blocks.raw_format(first), _blocks.row_width(values))


def _of_random(rng: random.Random) -> Callable[[], object]:
    kind = type(rng)
    if kind.random is not random.Random.random and kind.getrandbits is random.Random.getrandbits:
        # This subclass has a generator of its own, and its inherited bits would be the Mersenne Twister's.
        return lambda: [rng.random() for _ in range(BLOCK)]
    return lambda: rng.getrandbits(32 * BLOCK).to_bytes(4 * BLOCK, "little")


def _in_blocks(source: object) -> Callable[[], object]:
    """A function that returns the next block, and an empty one or None at the end."""
    if isinstance(source, random.Random):
        return _of_random(source)
    if isinstance(source, Iterator):
        return _of_items(source)
    if not callable(source):
        return _of_items([source])
    function: Callable[..., object] = source
    try:
        inspect.signature(function).bind()
    except TypeError:
        _refuse_parameters(function)
        return lambda: function(BLOCK)
    except ValueError:
        pass
    first = function()
    if _is_block(first) or not _is_sampler(function):
        return _of_items(itertools.chain([first], itertools.starmap(function, itertools.repeat(()))))
    # `np.random.rand` takes its size by position alone.
    return lambda: function(BLOCK) if function.__name__ in ("rand", "randn") else function(size=BLOCK)


def _refuse_parameters(function: Callable[..., object]) -> None:
    """The argument that a library's sampler needs is a parameter of its distribution, and no count."""
    if _is_sampler(function) and function.__name__ != "bytes":
        raise ValueError(
            f"{function.__name__} needs its parameters; give a function that passes them, "
            "such as lambda n: rng.gamma(2, size=n)"
        )


def _is_block(item: object) -> bool:
    return isinstance(item, (bytes, bytearray)) or can_be_drawn_from(item) or np.ndim(item) > 0  # type: ignore[arg-type]


def _is_sampler(function: Callable[..., object]) -> bool:
    """NumPy's and SciPy's samplers give one number, or many at once if they are asked to."""
    owner = getattr(function, "__self__", None)
    return isinstance(owner, (np.random.Generator, np.random.RandomState)) or getattr(function, "__name__", "") == "rvs"


def _of_items(items: Iterable[object]) -> Callable[[], object]:
    """The items are blocks, or single numbers that are gathered into blocks. None ends them."""
    remaining = iter(items)

    def next_block() -> object:
        nonlocal remaining
        first = next(remaining, None)
        if first is None or _is_block(first):
            return first
        block = [first, *itertools.islice(remaining, BLOCK - 1)]
        if None in block:
            remaining = iter(())
            return block[: block.index(None)]
        return block

    return next_block
