"""The problem of section 7 of the paper."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import NDArray

from .._problem.geometry import Screen
from .._problem.waves import PlaneWave

CITATION = (
    "D. P. Hewett, S. Langdon and S. N. Chandler-Wilde, IMA J. Numer. Anal. 35 (2015) 1698-1728"
)

FIVE_STRIPS = Screen(math.pi * np.array([(0, 2), (2.1, 2.5), (2.8, 3.5), (4, 6), (6.1, 10)]))
WAVES = {"non-grazing": PlaneWave(degrees=-45), "grazing": PlaneWave(degrees=0)}

TABLE_DEGREE = 5
REFERENCE_DEGREE = 7

RECTANGLE_X = (-math.pi, 11 * math.pi)
RECTANGLE_Y = (-math.pi, math.pi)


def rectangle(count: int) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """(x, y) of evenly spaced points on the rectangle that surrounds the strips."""
    (left, right), (bottom, top) = RECTANGLE_X, RECTANGLE_Y
    x, y = [left, right, right, left, left], [top, top, bottom, bottom, top]
    corners = np.concatenate([[0], np.cumsum(np.hypot(np.diff(x), np.diff(y)))])
    arc = np.linspace(0, corners[-1], count, endpoint=False)
    return np.interp(arc, corners, x), np.interp(arc, corners, y)


def circle(wave: PlaneWave, count: int) -> NDArray[np.float64]:
    """The paper's angles: anticlockwise from the source of the wave, both ends included."""
    return wave.radians + math.pi + np.linspace(0, 2 * math.pi, count)
