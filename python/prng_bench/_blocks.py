"""Turns what users hold into flat arrays, and their functions into the bytes of a stream."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, Any

import numpy as np

if TYPE_CHECKING:
    from numpy.typing import NDArray

#: The numbers that are drawn or copied at once.
BLOCK = 1 << 16


def as_numbers(values: object) -> NDArray[Any]:
    """A flat array of a type that the reader takes. Bytes are raw 32-bit words."""
    if isinstance(values, (bytes, bytearray)):
        return np.frombuffer(values, "<u4", len(values) // 4)
    array = np.asarray(values)
    if isinstance(values, (list, tuple)) and array.dtype.kind == "f" and all(type(x) is int for x in values):
        # NumPy takes integers on both sides of 2^63 for floats.
        array = np.array(values, np.uint64) if len(values) else array
    if array.dtype.kind not in "uifb" or array.ndim == 0:
        found = type(values).__name__ if array.ndim == 0 else f"an array of {array.dtype}"
        raise ValueError(f"found {found}, expected integers of up to 64 bits or floats")
    if array.dtype == np.float16:
        array = array.astype(np.float32)
    if array.dtype.kind == "f" and array.dtype.itemsize not in (4, 8):
        raise ValueError(f"found an array of {array.dtype}, expected float32 or float64")
    stored = "u1" if array.dtype.kind == "b" else array.dtype.newbyteorder("<")
    return np.require(array.reshape(-1), stored, ["C_CONTIGUOUS", "ALIGNED"])


def row_width(values: Any) -> int | None:
    """The length of the rows of a table."""
    shape = np.shape(values[:1] if isinstance(values, (list, tuple)) else values)
    return int(shape[-1]) if len(shape) > 1 and shape[-1] > 1 else None


def raw_format(array: NDArray[Any]) -> str:
    return f"{'f' if array.dtype.kind == 'f' else 'raw'}{8 * array.dtype.itemsize}"


def of_function(first: NDArray[Any], next_block: Callable[[], object]) -> Iterator[bytes]:
    """Raw blocks, until the function returns None or an empty one."""
    block = first
    values: object = None
    while len(block):
        if isinstance(values, list) and block.dtype.kind in "iu" and first.dtype.kind in "iu":
            # A list of integers has no type of its own.
            block = np.array(values, first.dtype)
        if block.dtype != first.dtype:
            raise ValueError(f"the function returned {first.dtype} and then {block.dtype}; keep to one type")
        yield block.tobytes()
        values = next_block()
        block = first[:0] if values is None else as_numbers(values)
