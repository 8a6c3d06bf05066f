"""Turning what users pass into numbers, or into an error that names the argument."""

from __future__ import annotations

import cmath
import math
import numbers
import reprlib
from collections.abc import Callable, Sequence
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from .columns import (
    POINTS,
    Columns,
    describe_guess,
    describe_mixed_units,
    find_columns,
    guess_columns,
    named_columns,
)
from .errors import warn
from .quantities import LENGTH, NUMBER, RATIO, Unit, listed, plain_array
from .types import Reals

# Whole numbers cross into C++ as 32-bit integers.
_LARGEST_INTEGER = 2**31 - 1
_WITHOUT_NAMES = {float, int, list, tuple, np.ndarray}
_ITEMS_SHOWN = 6

Item = TypeVar("Item")


def _one_number(name: str, value: object, unit: Unit) -> object:
    """The number that an object holds, if it holds just one."""
    array = plain_array(name, value, unit)
    if array.shape != ():
        return None
    if isinstance(value, np.ndarray) and np.any(getattr(value, "mask", False)):
        raise ValueError(f"{name} is masked, so it has no value; fill it, or leave this case out")
    return array[()]


def real_number(name: str, value: object, unit: Unit = NUMBER) -> float:
    if type(value) is float:
        return value
    number = value if type(value) is int else _one_number(name, value, unit)
    if not isinstance(number, numbers.Real):
        raise TypeError(f"{name} must be a real number, not {reprlib.repr(value)}")
    try:
        return float(number)
    except OverflowError:
        raise ValueError(f"{name} = {reprlib.repr(value)} is too large") from None


def positive_number(name: str, value: object, unit: Unit = NUMBER) -> float:
    number = real_number(name, value, unit)
    if not 0 < number < math.inf:
        raise ValueError(f"{name} must be positive and finite, not {value}")
    return number


def complex_number(name: str, value: object, *, finite: bool = True) -> complex:
    """A pure number. It is never NaN."""
    number = value if type(value) in (complex, float, int) else _one_number(name, value, RATIO)
    if not isinstance(number, numbers.Complex):
        raise TypeError(f"{name} must be one real or complex number, not {reprlib.repr(value)}")
    try:
        result = complex(number)
    except OverflowError:
        raise ValueError(f"{name} = {reprlib.repr(value)} is too large") from None
    if cmath.isnan(result) or (finite and cmath.isinf(result)):
        raise ValueError(f"{name} must be {'finite' if finite else 'a number'}, not {value}")
    return result


def whole_number(name: str, value: object) -> int:
    number = value if type(value) is int else _one_number(name, value, NUMBER)
    if not isinstance(number, numbers.Integral):
        raise TypeError(f"{name} must be a whole number, not {reprlib.repr(value)}")
    if abs(int(number)) > _LARGEST_INTEGER:
        raise ValueError(f"{name} = {reprlib.repr(value)} is far past its limit")
    return int(number)


def real_array(name: str, value: object, unit: Unit = NUMBER) -> NDArray[Any]:
    """An array of integers or floats in `unit`, not copied if the value is one already.

    Masked entries become NaN.
    """
    array = plain_array(name, value, unit)
    if array.dtype == object and all(isinstance(item, numbers.Real) for item in array.flat):
        array = array.astype(float)
    if array.dtype.kind not in "iuf":
        found = "complex numbers" if array.dtype.kind == "c" else "values"
        raise TypeError(f"{name} must hold real numbers, not the {found} {reprlib.repr(value)}")
    return array


def coordinate(name: str, value: object, unit: Unit = NUMBER) -> Reals:
    """A private copy of the labels along one dimension. A number counts as a list of one."""
    array = np.array(real_array(name, value, unit), dtype=float, ndmin=1)
    if array.ndim != 1 or array.size == 0:
        raise ValueError(
            f"{name} must be a number or a flat list of at least one, not {reprlib.repr(value)}"
        )
    if not np.isfinite(array).all():
        raise ValueError(f"{name} must be finite, not {array[~np.isfinite(array)][0]}")
    return array


def by_columns(name: str, value: object, columns: Columns, unit: Unit = LENGTH) -> NDArray[Any]:
    """`real_array`, but a table whose columns have names gives these two, in this order."""
    value = listed(value)
    named = named_columns(value, columns)
    if named is None:
        if isinstance(value, list | tuple) and not set(map(type, value)) <= _WITHOUT_NAMES:
            value = [_named_row(name, row, columns, unit) for row in value]
        return real_array(name, value, unit)
    names = [label for label, _ in named]
    match = find_columns(names, columns)
    # With other keys, {"A": (1, 2), "B": (3, 4)} is as likely two rows as two columns.
    if match is None and (len(names) != 2 or isinstance(named[0][1], list | tuple)):
        raise ValueError(f"{name} must have the columns {columns}, not {reprlib.repr(names)}")
    try:
        match = match or guess_columns(names, columns)
    except ValueError as error:
        raise ValueError(f"{name}: {error}") from None
    if match.is_guess:
        warn(f"{name}: {describe_guess(names, match, columns)}")
    if doubt := describe_mixed_units(names, match):
        warn(f"{name}: {doubt}")
    first, second = (named[place][1] for place in match.places)
    if getattr(first, "dims", None) != getattr(second, "dims", None):
        raise ValueError(f"{name} has {columns} on different dimensions; stack them into one")
    return np.moveaxis(real_array(name, [first, second], unit), 0, -1)


def _named_row(name: str, row: object, columns: Columns, unit: Unit) -> object:
    return row if named_columns(row, columns) is None else by_columns(name, row, columns, unit)


def real_pair(
    name: str, value: object, unit: Unit = NUMBER, columns: Columns | None = None
) -> tuple[float, float]:
    array = by_columns(name, value, columns, unit) if columns else real_array(name, value, unit)
    if array.shape != (2,):
        raise ValueError(f"{name} must be a pair of numbers, not {reprlib.repr(value)}")
    return float(array[0]), float(array[1])


def checked_points(name: str, value: object, columns: Columns = POINTS) -> Reals:
    """Finite rows (x, y), stored by columns so that each coordinate is contiguous."""
    array = np.array(by_columns(name, value, columns), dtype=float, order="F", ndmin=2)
    if array.ndim != 2 or array.shape[1] != 2 or array.size == 0:
        advice = "; leave out the third column" * (array.shape[1:] == (3,) and len(array) != 2)
        raise ValueError(
            f"{name} must be a list of pairs (x, y), not {reprlib.repr(value)}{advice}"
        )
    bad = ~np.isfinite(array).all(axis=1)
    if bad.any():
        raise ValueError(f"{name} must be finite, not {tuple(array[bad][0].tolist())}")
    return array


def exactly_one(**given: object) -> str:
    """The name of the one keyword that is not None."""
    names = [name for name, value in given.items() if value is not None]
    if len(names) != 1:
        found = " and ".join(f"{name}={reprlib.repr(given[name])}" for name in names) or "none"
        raise TypeError(f"give exactly one of {', '.join(given)}; got {found}")
    return names[0]


def show_number(value: complex) -> str:
    if value.imag == 0:
        return f"{value.real:.12g}"
    return f"{value.imag:.12g}j" if value.real == 0 else f"{value:.12g}"


def show_list(items: Sequence[Item], show: Callable[[Item], str]) -> str:
    """The first few, for a repr."""
    shown = [show(item) for item in items[:_ITEMS_SHOWN]]
    if len(items) > _ITEMS_SHOWN:
        shown.append(f"... {len(items)} in all")
    return f"[{', '.join(shown)}]"
