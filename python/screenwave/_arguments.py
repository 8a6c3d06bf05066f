"""Turning what users pass into numbers, or into an error that names the argument."""

from __future__ import annotations

import math
import numbers
import reprlib
from typing import Any

import numpy as np
from numpy.typing import NDArray

# Whole numbers cross into C++ as 32-bit integers.
_LARGEST_INTEGER = 2**31 - 1


def _unwrap(value: object) -> object:
    """The number inside a zero-dimensional array, of NumPy or of xarray."""
    return np.asarray(value)[()] if getattr(value, "shape", None) == () else value


def real_number(name: str, value: object) -> float:
    if type(value) is float:
        return value
    number = _unwrap(value)
    if isinstance(number, bool) or not isinstance(number, numbers.Real):
        raise TypeError(f"{name} must be a real number, not {reprlib.repr(value)}")
    try:
        return float(number)
    except OverflowError:
        raise ValueError(f"{name} = {reprlib.repr(value)} is too large") from None


def positive_number(name: str, value: object) -> float:
    number = real_number(name, value)
    if not 0 < number < math.inf:
        raise ValueError(f"{name} must be positive and finite, not {value}")
    return number


def whole_number(name: str, value: object) -> int:
    number = _unwrap(value)
    if isinstance(number, bool) or not isinstance(number, numbers.Integral):
        raise TypeError(f"{name} must be a whole number, not {reprlib.repr(value)}")
    if abs(int(number)) > _LARGEST_INTEGER:
        raise ValueError(f"{name} = {reprlib.repr(value)} is far past its limit")
    return int(number)


def real_array(name: str, value: object) -> NDArray[Any]:
    """An array of integers or floats, not copied if the value is one already.

    Masked entries become NaN.
    """
    try:
        array = np.asarray(value)
    except ValueError:
        raise ValueError(f"{name} has rows of unequal length: {reprlib.repr(value)}") from None
    if array.dtype == object and all(isinstance(item, numbers.Real) for item in array.flat):
        array = array.astype(float)
    if array.dtype.kind not in "iuf":
        found = "complex numbers" if array.dtype.kind == "c" else "values"
        raise TypeError(f"{name} must hold real numbers, not the {found} {reprlib.repr(value)}")
    if isinstance(value, np.ndarray) and hasattr(value, "mask"):
        array = np.where(value.mask, np.nan, array)
    return array


def broadcastable(**given: object) -> list[NDArray[Any]]:
    """Real arrays whose shapes broadcast together."""
    arrays = {name: real_array(name, value) for name, value in given.items()}
    try:
        np.broadcast(*arrays.values())
    except ValueError:
        shapes = " and ".join(f"{name} of shape {array.shape}" for name, array in arrays.items())
        raise ValueError(f"{shapes} cannot be broadcast together") from None
    return list(arrays.values())


def real_pair(name: str, value: object) -> tuple[float, float]:
    array = real_array(name, value)
    if array.shape != (2,):
        raise ValueError(f"{name} must be a pair of numbers, not {reprlib.repr(value)}")
    return float(array[0]), float(array[1])


def exactly_one(**given: object) -> str:
    """The name of the one keyword that is not None."""
    names = [name for name, value in given.items() if value is not None]
    if len(names) != 1:
        found = " and ".join(f"{name}={reprlib.repr(given[name])}" for name in names) or "none"
        raise TypeError(f"give exactly one of {', '.join(given)}; got {found}")
    return names[0]
