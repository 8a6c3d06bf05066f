"""From a wavelength, a frequency or a water-wave period to the wavenumber."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._base.arguments import exactly_one, positive_number, real_array, real_number
from .._base.broadcast import broadcast
from .._base.quantities import ACCELERATION, HERTZ, LENGTH, SECONDS, SPEED, WAVENUMBER

# The keywords that give a frequency, and what their plain numbers mean.
UNITS = {
    "k": WAVENUMBER,
    "wavelength": LENGTH,
    "frequency": HERTZ,
    "speed": SPEED,
    "period": SECONDS,
    "depth": LENGTH,
}
GRAVITY = 9.81
SPEED_OF_LIGHT = 299_792_458.0

# Newton's method starts within 5% of the root, so this many steps reach the rounding error.
_NEWTON_STEPS = 5
# Beyond this value of k times the depth, tanh rounds to 1.
_DEEP = 20.0


def _positive_array(name: str, value: object, *, finite: bool = True) -> NDArray[np.float64]:
    array = real_array(name, value, UNITS[name]).astype(float)
    good = (array > 0) & (np.isfinite(array) | (not finite))
    if not good.all():
        bad = array[~good].flat[0]
        shown = "nan or masked" if np.isnan(bad) else bad
        also = " and finite" if finite else ""
        raise ValueError(f"{name} must be positive{also}, not {shown}")
    return array


def wavenumber(*, period: ArrayLike, depth: ArrayLike, g: float = GRAVITY) -> Any:
    """The wavenumber of a water wave, from ω² = g k tanh(k depth).

    Args:
        period: In seconds. It broadcasts with `depth`.
        depth: In metres. It may be infinite.
        g: The acceleration of gravity, in m/s².

    Returns:
        k in radians a metre: a number for numbers, and otherwise an array.

    Example:
        >>> np.round(2 * np.pi / sw.water.wavenumber(period=9, depth=[5, 12, np.inf]), 1)
        array([ 60.4,  87.9, 126.5])
    """
    together = broadcast(period=(period, SECONDS), depth=(depth, LENGTH))
    period, depth = together.arrays
    deep = (2 * np.pi / _positive_array("period", period)) ** 2 / positive_number(
        "g", g, ACCELERATION
    )
    # The root of x tanh x = target is k times the depth.
    target = np.minimum(deep * _positive_array("depth", depth, finite=False), _DEEP)
    root = target / np.sqrt(np.tanh(target))
    for _ in range(_NEWTON_STEPS):
        tanh = np.tanh(root)
        root = root - (root * tanh - target) / (tanh + root * (1 - tanh**2))
    k = deep * (root / target)
    return float(k) if k.ndim == 0 else together.result(k)


def period_of(k: Any, depth: float) -> Any:
    """The inverse of `wavenumber`."""
    return 2 * np.pi / np.sqrt(GRAVITY * k * np.tanh(k * depth))


def resolve_wavenumbers(
    *,
    k: ArrayLike | None = None,
    wavelength: ArrayLike | None = None,
    frequency: ArrayLike | None = None,
    speed: float | None = None,
    period: ArrayLike | None = None,
    depth: float | None = None,
) -> NDArray[np.float64]:
    """Wavenumbers from exactly one of the four ways to give them, in the shape of that one."""
    choices = {"k": k, "wavelength": wavelength, "frequency": frequency, "period": period}
    name = exactly_one(**choices)
    for owner, partner, value in (("frequency", "speed", speed), ("period", "depth", depth)):
        if name == owner and value is None:
            raise TypeError(f"{owner} needs {partner} too")
        if name != owner and value is not None:
            raise TypeError(f"{partner}={value!r} goes with {owner}, not with {name}")
    values = _positive_array(name, choices[name])
    if name == "wavelength":
        return np.asarray(2 * np.pi / values)
    if name == "frequency":
        return np.asarray(2 * np.pi * values / positive_number("speed", speed, SPEED))
    if name == "period":
        return np.asarray(wavenumber(period=values, depth=real_number("depth", depth, LENGTH)))
    return values


def resolve_wavenumber(**given: float | None) -> float:
    """One wavenumber, from the keywords of `resolve_wavenumbers`."""
    values = {
        name: real_number(name, value, UNITS[name])
        for name, value in given.items()
        if value is not None
    }
    # These two spare a small solve the cost of NumPy's calls.
    if values.keys() == {"k"} and 0 < values["k"] < math.inf:
        return values["k"]
    if values.keys() == {"wavelength"} and 1e-300 < values["wavelength"] < math.inf:
        return 2 * math.pi / values["wavelength"]
    return float(resolve_wavenumbers(**values))


def hertz_unit(frequency: float) -> tuple[float, str]:
    """The size and the name of the unit that suits it. Sound stays in hertz."""
    units = ((1e12, "THz"), (1e9, "GHz"), (1e6, "MHz"))
    return next((unit for unit in units if frequency >= unit[0]), (1.0, "Hz"))


def describe_hertz(frequency: float) -> str:
    size, name = hertz_unit(frequency)
    return f"{frequency / size:.6g} {name}"
