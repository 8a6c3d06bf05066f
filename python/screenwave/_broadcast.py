"""Calling the library's flat-array functions like a NumPy ufunc."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from ._arguments import broadcastable
from ._runtime import warn_of

# Arguments that are broadcast, strided or not float64 are converted this many at a time, so that
# no copy of their full size is ever made.
_CHUNK = 1 << 17


def evaluate(
    function: Callable[..., str | None], outputs: list[DTypeLike], **inputs: ArrayLike
) -> tuple[NDArray[Any], ...]:
    """Broadcasts the inputs, and returns one array for each dtype, or scalars for scalars."""
    arrays = broadcastable(**inputs)
    shape = np.broadcast(*arrays).shape
    results = [np.empty(shape, dtype) for dtype in outputs]
    flat_results = [result.reshape(-1) for result in results]
    chunks = np.nditer(  # type: ignore[call-overload]  # the stubs lack "contig"
        arrays,
        flags=["external_loop", "buffered", "zerosize_ok", "grow_inner"],
        op_flags=[["readonly", "contig", "aligned"] for _ in arrays],
        op_dtypes=[np.float64] * len(arrays),
        casting="same_kind",
        order="C",
        buffersize=min(_CHUNK, max(results[0].size, 1)),
    )
    start, shortfall = 0, None
    for chunk in chunks:
        columns: tuple[Any, ...] = chunk if isinstance(chunk, tuple) else (chunk,)
        end = start + len(columns[0])
        shortfall = function(*columns, *(flat[start:end] for flat in flat_results)) or shortfall
        start = end
    warn_of(shortfall)
    return tuple(result[()] for result in results)
