"""Goda's diffraction coefficient."""

from __future__ import annotations

import math
import reprlib
import warnings

import numpy as np
from numpy.typing import ArrayLike

from ._arguments import broadcastable
from ._geometry import Geometry, checked_geometry
from ._patches import fill_in
from ._runtime import warn_of
from ._sea import RandomSea
from ._sea_average import STANDARD_ERROR, SeaAverage
from ._types import Reals

ACCURACY = 0.005
# The size of a patch's two highest degrees. What it leaves out is several times smaller.
_PATCH_TOLERANCE = 0.002


def diffraction_coefficient(
    geometry: Geometry, sea: RandomSea, x: ArrayLike, y: ArrayLike
) -> Reals:
    """K_d: the significant wave height at (x, y), over that of the incident sea.

    K_d² is the mean of |u|² over the sea's energy, which at each frequency is spread over the
    directions that come from the sea's side of the line. On that side it includes the reflected
    waves. It is converged to 0.005, or an `AccuracyWarning` gives the error reached.

    `x` and `y` broadcast, and give NaN where one is not finite. Ask for all the points of a map in
    one call: its cost grows far more slowly than their number.
    """
    geometry = checked_geometry(geometry)
    if not isinstance(sea, RandomSea):
        raise TypeError(f"sea must be a RandomSea, not {reprlib.repr(sea)}")
    along, across = geometry._to_line(*broadcastable(x=x, y=y))
    if geometry.boundary == "soft":
        warnings.warn(
            "the geometry is soft, and a breakwater is hard: give boundary='hard'", stacklevel=2
        )
    angle = math.radians(math.remainder(sea.degrees - geometry.degrees, 360))
    average = SeaAverage(geometry.placed(), sea, angle)
    ends = np.ravel(geometry.intervals)
    finite = np.isfinite(along) & np.isfinite(across)
    result: Reals = np.full(finite.shape, np.nan)
    result[finite] = fill_in(
        average,
        along[finite],
        across[finite],
        edges=ends[np.isfinite(ends)],
        wavelength=sea.wavelength,
        sea_is_above=average.from_above,
        tolerance=_PATCH_TOLERANCE,
    )
    warn_of(_shortfall(average))
    # A patch may dip below zero beside a soft wall.
    result[result < 0] = 0
    return result[()]


def _shortfall(average: SeaAverage) -> str | None:
    if not average.error <= STANDARD_ERROR:
        return (
            f"the error reached in K_d is about {ACCURACY * average.error / STANDARD_ERROR:.2g}, "
            f"above {ACCURACY}: the mean over frequency and direction had not settled at the most "
            "waves that are allowed"
        )
    if average.shortfall:
        return f"K_d may be off by more than {ACCURACY}: for one wave, {average.shortfall}"
    return None
