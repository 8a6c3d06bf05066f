"""From objects that carry a unit or a mask to plain arrays, without losing what they mean.

An angle, a time or a frequency is converted, since its argument has a unit of its own. A length
is not. Plain lengths are in whichever unit the user has chosen, so converting one would set it
against the rest; and taking the numbers of any unit would mix millimetres with nanometres. So a
quantity with a length in it is taken in metres alone.

Astropy, pint, pandas and xarray are known by their objects' attributes, and never imported.
"""

from __future__ import annotations

import datetime
import inspect
import itertools
import math
import re
import reprlib
import sys
from collections.abc import Iterator, MappingView
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .errors import warn


@dataclass(frozen=True)
class Unit:
    """What the plain numbers of an argument mean.

    Attributes:
        words: For messages.
        symbols: Those that unit libraries may know it by.
        labels: A pattern for the ways in which a `units` attribute spells it.
    """

    words: str
    symbols: tuple[str, ...]
    labels: str
    has_length: bool = False
    is_angle: bool = False


_METRE = "(m|met(re|er)s?)"
_SECOND = "(s|secs?|seconds?)"
_RADIAN = "rad(ians?)?"

NUMBER = Unit("a pure number", ("",), ".*")
# Such as an impedance over that of the fluid, which a label in ohms or rayls would contradict.
RATIO = Unit("a pure number", ("",), "dimensionless|none|-")
DEGREES = Unit("an angle in degrees", ("deg",), "°|(arc)?deg(rees?)?", is_angle=True)
RADIANS = Unit("an angle in radians", ("rad",), _RADIAN, is_angle=True)
SECONDS = Unit("a time in seconds", ("s",), _SECOND)
HERTZ = Unit("a frequency in hertz", ("Hz",), f"hz|hertz|1/{_SECOND}|s-1")
LENGTH = Unit("a length", ("m",), _METRE, has_length=True)
SPEED = Unit("a speed", ("m/s",), f"{_METRE}(/{_SECOND}|s-1)", has_length=True)
ACCELERATION = Unit("an acceleration", ("m/s**2",), f"{_METRE}(/s2|s-2)", has_length=True)
RESISTIVITY = Unit("a flow resistivity in Pa s/m²", ("Pa*s/m**2",), r"(pa.?s|rayls?)/m.?|ns/m4")
WAVENUMBER = Unit(
    "a wavenumber", ("1/m", "rad/m"), f"(1|{_RADIAN})/{_METRE}|({_RADIAN})?m-1", has_length=True
)
# Only its direction counts, so any unit may be converted.
VECTOR = Unit("a vector", ("m", "m/s", "1/m", "rad/m"), ".*")

_PLAIN_NUMBERS = {float, int, np.float64, np.int64}


def listed(value: object) -> object:
    """A list of what an iterator such as `zip` yields. Anything else is left as it is."""
    return list(value) if isinstance(value, Iterator | MappingView) else value  # type: ignore[arg-type]


def is_instance(value: object, module: str, name: str) -> bool:
    """`isinstance`, for a class whose module need not be imported or even installed."""
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def per_degree(unit: object) -> float:
    """What turns a density with this unit into one for each degree."""
    return math.pi / 180 if re.search(r"(?<![a-z])rad", str(unit).casefold()) else 1.0


def has_unit(value: object) -> bool:
    return type(value) not in (float, np.ndarray) and _own_unit(value) is not None


def plain_array(name: str, value: Any, unit: Unit) -> NDArray[Any]:
    """The numbers in `unit`, with NaN for any that is masked. The dtype is left unchecked."""
    if type(value) in _PLAIN_NUMBERS or (type(value) is np.ndarray and value.dtype.kind in "iuf"):
        return np.asarray(value)
    value = listed(value)
    if isinstance(value, list | tuple):
        rows = value if _is_plain(value) else [plain_array(name, item, unit)[()] for item in value]
        try:
            return np.asarray(rows)
        except ValueError:
            raise ValueError(f"{name} has rows of unequal length: {reprlib.repr(value)}") from None
    if is_instance(value, "xarray", "DataArray"):
        _question_label(name, value, unit)
        return plain_array(name, value.data, unit)
    if is_instance(getattr(value, "dtype", None), "pint_pandas", "PintType"):
        return plain_array(name, getattr(value, "array", value).quantity, unit)
    if is_instance(value, "astropy.time", "TimeDelta"):
        return plain_array(name, value.to("s"), unit)
    if isinstance(value, datetime.timedelta):
        # A pandas Timedelta has nanoseconds, which NumPy's own conversion drops.
        return _seconds(name, value, getattr(value, "asm8", np.timedelta64(value)), unit)
    if _dtype_kind(value) != "m" and (own := _own_unit(value)) is not None:
        return _converted(name, value, own, unit)
    return _bare(name, value, unit)


def _is_plain(items: list[Any] | tuple[Any, ...]) -> bool:
    types = set(map(type, items))
    if types and types <= {list, tuple}:
        return _is_plain(list(itertools.chain.from_iterable(items)))
    return types <= _PLAIN_NUMBERS


def _dtype_kind(value: object) -> object:
    return getattr(getattr(value, "dtype", None), "kind", None)


def _own_unit(value: object) -> Any:
    # A plain look-up would find a table's column that happens to be called "unit".
    for attribute in ("unit", "units"):
        if inspect.getattr_static(value, attribute, None) is not None:
            return getattr(value, attribute)
    return None


def _bare(name: str, value: Any, unit: Unit) -> NDArray[Any]:
    """The numbers of an object whose unit, if it has one, is dealt with."""
    array = np.asarray(value)
    if array.dtype == object and array.size and array.flat[0] is not value:
        array = plain_array(name, array.tolist(), unit)
    elif array.dtype.kind == "m":
        array = _seconds(name, value, array, unit)
    if isinstance(value, np.ndarray) and array.dtype.kind in "iufc" and hasattr(value, "mask"):
        array = np.where(value.mask, np.nan, array)
    return array


def _seconds(name: str, value: object, durations: Any, unit: Unit) -> NDArray[Any]:
    if unit is not SECONDS:
        raise TypeError(f"{name} must be {unit.words}, not the duration {reprlib.repr(value)}")
    if np.datetime_data(durations.dtype)[0] in ("generic", "M", "Y"):
        raise TypeError(f"{name} = {reprlib.repr(value)} has no length in seconds; give seconds")
    return np.asarray(durations / np.timedelta64(1, "s"))


def _converted(name: str, value: Any, own: Any, unit: Unit) -> NDArray[Any]:
    numbers = _bare(name, getattr(value, "magnitude", value), NUMBER)
    if numbers.dtype.kind not in "iufc":
        return numbers
    inexact = numbers.astype(complex if numbers.dtype.kind == "c" else float)
    # Pint counts a radian as 1, and would turn rad/s into Hz, and a pure number into radians.
    has_angle = hasattr(value, "to_root_units") and "radian" in dict(
        (1.0 * own).to_root_units().unit_items()
    )
    if not has_angle and _in_unit(1.0, own, "") is not None:
        symbols: tuple[str, ...] = ("",)  # a ratio, such as x / mm
    else:
        takes_angle = unit.is_angle or "rad/m" in unit.symbols
        symbols = unit.symbols if takes_angle or not has_angle else ()
    for symbol in symbols:
        factor, converted = (_in_unit(some, own, symbol) for some in (1.0, inexact))
        if converted is None:
            continue
        if unit.has_length and symbol and factor != 1:
            raise ValueError(
                f"{name} is in {own}, which could be mixed up with the unit of the other lengths; "
                f"give every length in metres, here with .to({symbol!r}), or give them all as "
                "plain numbers in one unit"
            )
        return converted
    if unit.has_length and re.fullmatch(unit.labels, str(own)):  # a spelling that astropy lacks
        return numbers
    raise TypeError(
        f"{name} must be {unit.words}, and its unit, {own}, cannot be converted to that"
        + ("; divide an angular frequency by a whole turn" if unit is HERTZ else "")
        + ("; divide an impedance by that of the fluid" if unit is RATIO else "")
        + f"; give a quantity that takes .to({unit.symbols[0]!r}), or plain numbers"
    )


def _in_unit(numbers: Any, own: Any, symbol: str) -> NDArray[Any] | None:
    try:
        converted = (numbers * own).to(symbol)
    except Exception:  # each library has exceptions of its own
        return None
    return np.asarray(getattr(converted, "magnitude", converted))


def _question_label(name: str, array: Any, unit: Unit) -> None:
    """A `units` attribute is never converted from: it outlives arithmetic such as np.radians."""
    label = re.sub(r"[\s^*]", "", str(array.attrs.get("units", ""))).casefold()
    if label not in ("", "1") and not re.fullmatch(unit.labels, label):
        meaning = f"{unit.words} in the geometry's unit" if unit.has_length else unit.words
        warn(
            f"{name} has the attribute units={array.attrs['units']!r}, but its numbers are taken "
            f"unconverted, as {meaning}; convert them if need be, and pass their .values"
        )
