"""Broadcasting arguments together, and calling the library's flat-array functions like a ufunc."""

from __future__ import annotations

import math
import re
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from . import _core
from .arguments import real_array
from .errors import warn, warn_of
from .quantities import LENGTH, Unit, is_instance
from .types import Reals

# Arguments that are broadcast, strided or not float64 are converted this many at a time, so that
# no copy of their full size is ever made.
_CHUNK = 1 << 18


class Broadcast(NamedTuple):
    """Arrays whose shapes broadcast together, and what turns a flat result into the one to return.

    That is a number for numbers, a DataArray where dimensions were matched by name, and otherwise
    an array.
    """

    arrays: list[NDArray[Any]]
    shape: tuple[int, ...]
    labels: dict[str, Any] | None

    def result(self, values: NDArray[Any]) -> Any:
        if self.labels is None:
            return values[()]
        import xarray

        return xarray.DataArray(values, **self.labels)


def broadcast(**given: tuple[Any, Unit]) -> Broadcast:
    arrays = {name: real_array(name, value, unit) for name, (value, unit) in given.items()}
    labels = None
    odd = {name: value for name, (value, _) in given.items() if hasattr(value, "attrs")}
    if len(odd) > 1:
        _question_order(odd)
        labels = _match_dimensions(odd, arrays)
    try:
        shape = np.broadcast(*arrays.values()).shape
    except ValueError:
        shapes = " and ".join(f"{name} of shape {array.shape}" for name, array in arrays.items())
        raise ValueError(f"{shapes} cannot be broadcast together") from None
    return Broadcast(list(arrays.values()), shape, labels)


def _question_order(given: dict[str, Any]) -> None:
    first, *rest = (v.index if is_instance(v, "pandas", "Series") else None for v in given.values())
    for index in rest:
        if first is None or index is None or first.equals(index):
            continue
        if set(first) == set(index):
            warn(
                f"{' and '.join(given)} have the same index in different orders, and are paired by "
                "position; to pair them by label, use Series.align"
            )


def _match_dimensions(
    given: dict[str, Any], arrays: dict[str, NDArray[Any]]
) -> dict[str, Any] | None:
    """Turns the arrays of DataArrays so that their axes match by name, unless they do already."""
    if not all(is_instance(value, "xarray", "DataArray") for value in given.values()):
        return None
    # xarray's own names for dimensions say nothing but their position.
    first, second = given.values()
    is_unnamed = all(re.fullmatch(r"dim_\d+", str(dim)) for dim in first.dims + second.dims)
    if is_unnamed and not (first.indexes or second.indexes):
        return None
    for dim in set(first.indexes) & set(second.indexes) & set(first.dims):
        if not first.indexes[dim].equals(second.indexes[dim]):
            raise ValueError(
                f"{' and '.join(given)} differ in the labels of a dimension that they share, "
                f"{dim!r}; use xarray.align, or give the dimensions different names for a grid"
            )
    longest = max((value.dims for value in given.values()), key=len)
    if all(value.dims == longest[len(longest) - value.ndim :] for value in given.values()):
        return None
    dims = list(dict.fromkeys(dim for value in given.values() for dim in value.dims))
    coordinates: dict[Any, Any] = {}
    for name, value in given.items():
        turned = arrays[name].transpose([value.dims.index(d) for d in dims if d in value.dims])
        arrays[name] = turned.reshape([value.sizes.get(dim, 1) for dim in dims])
        coordinates |= dict(value.coords.variables)
    return {"dims": dims, "coords": coordinates}


def evaluate(
    function: Callable[..., str | None], outputs: list[DTypeLike], **inputs: ArrayLike
) -> tuple[NDArray[Any], ...]:
    """Broadcasts the inputs, which are lengths or plain, and returns one result for each dtype."""
    together = broadcast(**{name: (value, LENGTH) for name, value in inputs.items()})
    size = math.prod(together.shape)
    if size > _CHUNK:
        needed = size * sum(np.dtype(dtype).itemsize for dtype in outputs)
        _core.require_memory(needed, f"the result for {size:,} values", "ask for fewer at a time")
    results = [np.empty(size, dtype) for dtype in outputs]
    shortfall = None
    for start in range(0, size, _CHUNK):
        chunk = slice(start, min(start + _CHUNK, size))
        columns = [_flat(array, together.shape, chunk) for array in together.arrays]
        shortfall = function(*columns, *(result[chunk] for result in results)) or shortfall
    warn_of(shortfall)
    return tuple(together.result(result.reshape(together.shape)) for result in results)


def _flat(array: NDArray[Any], shape: tuple[int, ...], chunk: slice) -> Reals:
    """Part of the broadcast array, as contiguous and aligned float64.

    `np.nditer` promises the same, but before NumPy 2.3 its "contig" flag gives wrong values.
    """
    if array.size == 1:
        return np.full(chunk.stop - chunk.start, array.item(), dtype=float)
    if (
        array.shape == shape
        and array.dtype == float
        and array.flags.c_contiguous
        and array.flags.aligned
    ):
        return array.reshape(-1)[chunk]
    return np.asarray(np.broadcast_to(array, shape).flat[chunk], dtype=float)
