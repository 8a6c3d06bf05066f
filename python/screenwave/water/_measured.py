"""A state of the sea that is a table over frequency and direction."""

from __future__ import annotations

import math
import reprlib
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._base.arguments import coordinate, exactly_one, real_array
from .._base.errors import warn
from .._base.quantities import DEGREES, HERTZ, is_instance, per_degree
from .._base.types import Reals
from ._sea import Spectrum

_FREQUENCY_NAMES = ("frequency", "freq", "f")
# The name that wavespectra and SWAN give to where waves come from.
_BEARING_NAMES = ("bearing", "dir")
# Directions that leave a wider gap than this many of their steps do not go round the circle.
_WIDEST_STEP = 1.5
_STEPS_IN_A_CELL = 16
_HIGHEST_LIKELY_FREQUENCY = 1.0


@dataclass(frozen=True, init=False, repr=False, eq=False)
class DirectionalSpectrum(Spectrum):
    """A random sea from your own spectrum, such as that of a buoy or of a spectral wave model.

    The density is linear between its frequencies and between its directions, and zero beyond them.

    Args:
        density: The variance density in m² a hertz and a degree, by (frequency, direction). A
            DataArray may bring its own coordinates, as those of wavespectra do: `frequency` or
            `freq`, and `degrees`, `bearing` or `dir`, which is a bearing.
        depth: In metres. It may be infinite.
        frequency: In hertz, for each row.
        degrees: The direction of travel of each column, anticlockwise from +x.
        bearing: In place of `degrees`: where each comes from, clockwise from north, which is +y.
        height: The significant wave height in metres. None is 4 √m₀ of the density.

    Attributes:
        depth: As given.
        degrees: The mean direction of travel.
        height: The significant wave height.

    Example:
        >>> density = 0.02 * np.outer([0, 1, 0.3, 0], [0, 1, 1, 0])
        >>> sea = sw.water.DirectionalSpectrum(
        ...     density, depth=12, frequency=[0.08, 0.1, 0.15, 0.2], bearing=[240, 260, 280, 300]
        ... )
        >>> round(sea.height, 2), round(sea.bearing)
        (0.8, 270)
    """

    depth: float
    degrees: float
    height: float
    _frequency: Reals
    _angles: Reals
    _table: Reals

    def __init__(
        self,
        density: ArrayLike,
        *,
        depth: float,
        frequency: ArrayLike | None = None,
        degrees: ArrayLike | None = None,
        bearing: ArrayLike | None = None,
        height: float | None = None,
    ) -> None:
        given: dict[str, Any] = {"frequency": frequency, "degrees": degrees, "bearing": bearing}
        if is_instance(density, "xarray", "DataArray") and all(v is None for v in given.values()):
            density = _take_coordinates(density, given)
        if given["frequency"] is None:
            raise TypeError("frequency is missing: give that of each row of density, in hertz")
        hertz = coordinate("frequency", given.pop("frequency"), HERTZ)
        name = exactly_one(**given)
        angles = coordinate(name, given[name], DEGREES)
        table = real_array("density", density).astype(float)
        if table.shape != (hertz.size, angles.size) or min(table.shape) < 2:
            raise ValueError(
                f"density must have the shape (frequency, {name}) = {(hertz.size, angles.size)}, "
                f"with two or more of each, not {table.shape}"
            )
        if not (np.isfinite(table).all() and table.min() >= 0 < table.max()):
            raise ValueError("density must be finite, nowhere negative, and somewhere positive")
        if hertz.min() < 0 or np.unique(hertz).size < hertz.size:
            raise ValueError(f"frequency must not be negative or repeat: {reprlib.repr(frequency)}")
        if hertz.min() > _HIGHEST_LIKELY_FREQUENCY:
            warn(f"frequency is in hertz, and begins at {hertz.min():g}; are these periods?")
        if angles.size > 3 and np.ptp(angles) < math.tau and np.abs(angles).max() <= math.tau:
            warn(f"{name} is in degrees, and spans only {np.ptp(angles):.3g}; convert any radians")
        rows = np.argsort(hertz)
        angles, table = _round_the_circle(
            270 - angles if name == "bearing" else angles, table[rows]
        )
        vars(self).update(_frequency=hertz[rows], _angles=np.radians(angles), _table=table)
        moments = _integral((table * np.exp(1j * self._angles)).T, self._angles)
        variance = float(_integral(self._by_frequency(), self._frequency))
        mean = float(np.angle(_integral(moments, self._frequency), deg=True))
        self._take(depth, mean, None, 4 * math.sqrt(variance) if height is None else height)
        vars(self).update(_table=table / variance)

    def _by_frequency(self) -> Reals:
        return np.asarray(_integral(self._table.T, np.degrees(self._angles)))

    @property
    def _period(self) -> float:
        is_wave = self._frequency > 0
        return float(1 / self._frequency[is_wave][self._by_frequency()[is_wave].argmax()])

    def _density(self, frequency: Reals) -> Reals:
        return np.asarray(np.interp(frequency, self._frequency, self._by_frequency(), 0, 0))

    def _quantile(self, above: Reals, below: Reals) -> Reals:
        cells = np.linspace(self._frequency[:-1], self._frequency[1:], _STEPS_IN_A_CELL + 1)
        edges = np.r_[cells[:-1].T.ravel(), self._frequency[-1]]
        shares = np.r_[0, np.cumsum(self._density((edges[1:] + edges[:-1]) / 2) * np.diff(edges))]
        return np.asarray(np.interp(below * shares[-1], shares, edges))

    def _directions(self, frequency: float, angles: Reals) -> Reals:
        place = np.interp(frequency, self._frequency, np.arange(self._frequency.size))
        row = min(int(place), self._frequency.size - 2)
        values = self._table[row] + (place - row) * (self._table[row + 1] - self._table[row])
        turned = self._angles[0] + (angles - self._angles[0]) % math.tau
        return np.asarray(np.interp(turned, self._angles, values, 0, 0))

    def __repr__(self) -> str:
        return (
            f"<DirectionalSpectrum of height {self.height:.3g} and peak period {self._period:.3g}, "
            f"from the bearing {self.bearing:.0f}, at depth {self.depth:g}>"
        )


def _integral(values: Any, places: Reals) -> Any:
    """By the trapezoidal rule, along the first axis."""
    return np.diff(places) @ (values[1:] + values[:-1]) / 2


def _round_the_circle(degrees: Reals, table: Reals) -> tuple[Reals, Reals]:
    """Rising directions that begin after the widest gap, and end where they began if it is none."""
    degrees, columns = np.unique(np.round(degrees, 9) % 360, return_index=True)
    steps = np.diff(np.r_[degrees, degrees[0] + 360])
    first = steps.argmax() + 1
    order = np.roll(np.arange(degrees.size), -first)
    rising = degrees[order] + 360 * (order < order[0])
    if degrees.size < 2 or steps.max() <= _WIDEST_STEP * np.sort(steps)[-2]:
        order, rising = np.r_[order, order[0]], np.r_[rising, rising[0] + 360]
    return rising, table[:, columns[order]]


def _take_coordinates(density: Any, given: dict[str, Any]) -> Any:
    density = density.squeeze()
    rows = [name for name in _FREQUENCY_NAMES if name in density.indexes]
    columns = [name for name in ("degrees", *_BEARING_NAMES) if name in density.indexes]
    if density.ndim != 2 or not (rows and columns):
        raise ValueError(
            "density must have two dimensions, frequency or freq, and degrees, bearing or dir, "
            f"not {density.dims}; select one spectrum, or give frequency= and bearing= yourself"
        )
    given["frequency"] = density[rows[0]].values
    angles = density[columns[0]]
    turn = 180 * (
        "to_direction" in angles.attrs.get("standard_name", "") and columns[0] != "degrees"
    )
    given["degrees" if columns[0] == "degrees" else "bearing"] = angles.values + turn
    return density.transpose(rows[0], columns[0]).values * per_degree(
        density.attrs.get("units", "")
    )
