"""Goda's diffraction coefficient."""

from __future__ import annotations

import reprlib

import numpy as np
from numpy.typing import ArrayLike

from .._base.broadcast import broadcast
from .._base.errors import warn, warn_of
from .._base.quantities import LENGTH
from .._base.types import Reals
from .._problem.any_geometry import checked_perfect_line, question_soft_breakwater
from .._problem.geometry import Geometry
from ._average import STANDARD_ERROR, SeaAverage
from ._patches import fill_in
from ._sea import RandomSea
from ._spreading import Spreading

ACCURACY = 0.005
# The size of a patch's two highest degrees. What it leaves out is several times smaller.
_PATCH_TOLERANCE = 0.002


def diffraction_coefficient(
    geometry: Geometry, sea: RandomSea, x: ArrayLike, y: ArrayLike
) -> Reals:
    """K_d: the significant wave height at (x, y), over that of the incident sea.

    K_d² is the mean of |u|² over the sea's energy, reflected waves included. Waves reach a detached
    breakwater from all round, and one that runs to infinity only from the sea's side of its line.
    K_d is converged to 0.005, or an `AccuracyWarning` gives the error reached.

    Args:
        geometry: The breakwater, in metres: an `Aperture`, or a `Screen` that is "hard". Scenes
            and materials are refused.
        sea: The incident sea.
        x: The points' coordinates, which broadcast with `y`. Ask for all the points of a map in
            one call: its cost grows far more slowly than their number.
        y: Likewise.

    Returns:
        K_d in the broadcast shape, with NaN where a coordinate is not finite.

    Example:
        >>> sea = sw.water.RandomSea(significant_period=8, depth=np.inf, degrees=-90)
        >>> gap = sw.Aperture([(-50, 50)])
        >>> sw.water.diffraction_coefficient(gap, sea, 0, [-100, -400]).round(2)
        array([0.68, 0.36])
    """
    geometry = checked_perfect_line(geometry, "a random sea")
    if not isinstance(sea, RandomSea):
        raise TypeError(f"sea must be a RandomSea, not {reprlib.repr(sea)}")
    points = broadcast(x=(x, LENGTH), y=(y, LENGTH))
    along, across = geometry._to_line(*points.arrays)
    question_soft_breakwater(geometry)
    spreading = Spreading.of(sea, geometry)
    if spreading.side_is_in_doubt:
        warn(
            f"the sea runs along the breakwater, at {sea.degrees:g}°, so either side could be the "
            f"sea's; it is taken to be the left, looking towards {geometry.degrees:g}°. To choose, "
            "turn the sea by 0.01° so that it comes from the side that you mean"
        )
    average = SeaAverage(geometry.placed(), sea, spreading)
    ends = np.ravel(geometry.intervals)
    finite = np.isfinite(along) & np.isfinite(across)
    result: Reals = np.full(finite.shape, np.nan)
    result[finite] = fill_in(
        average,
        along[finite],
        across[finite],
        edges=ends[np.isfinite(ends)],
        wavelength=sea.wavelength,
        is_lit=lambda height: bool(spreading.side_of(height) < spreading.sides),
        tolerance=_PATCH_TOLERANCE,
    )
    warn_of(_shortfall(average))
    # A patch may dip below zero beside a soft wall.
    result[result < 0] = 0
    heights: Reals = points.result(result)
    return heights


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
