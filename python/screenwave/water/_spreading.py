"""The directions from which a sea reaches walls on one line, and its energy in each.

An endless wall or a grating divides the plane, and waves arrive only from the sea's side of it. A
finite structure has no sea side: waves arrive from all round.

Angles of travel are measured from the line, mirrored if need be so that the main direction lies
from 0 to π. Those from π to 2π come from the other side.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from .._base.types import Reals
from .._problem.geometry import Geometry, Grating
from .._problem.units import wavenumber
from ._sea import Spectrum
from ._sector import GRAZING_DEGREES

# The spreading is constant on each of this many cells of a half circle.
CELLS = 1024


@dataclass(frozen=True)
class Spreading:
    """A sea's spreading over the directions that reach a structure.

    Attributes:
        line: The direction of the line, in radians.
        main_angle: From 0 to π.
        from_above: Whether that direction comes from the upper side. One along the line does.
        sides: 1 if waves come from that side alone, and 2 if from both.
    """

    sea: Spectrum
    line: float
    main_angle: float
    from_above: bool
    sides: int

    @classmethod
    def of(cls, sea: Spectrum, geometry: Geometry) -> Self:
        degrees = math.remainder(sea.degrees - geometry.degrees, 360)
        if abs(math.remainder(degrees, 180)) < GRAZING_DEGREES:
            degrees = 180.0 * round(degrees / 180)
        return cls(
            sea,
            math.radians(geometry.degrees),
            math.radians(abs(degrees)),
            from_above=not 0 < degrees < 180,
            sides=1 if geometry._has_endless_wall or isinstance(geometry, Grating) else 2,
        )

    @property
    def side_is_in_doubt(self) -> bool:
        return self.sides == 1 and self.main_angle in (0, math.pi)

    @cached_property
    def edges(self) -> Reals:
        return np.linspace(0, self.sides * np.pi, self.sides * CELLS + 1)

    @cached_property
    def middles(self) -> Reals:
        return (self.edges[:-1] + self.edges[1:]) / 2

    def shares(self, frequency: float) -> Reals:
        """Each cell's share of the energy at one frequency."""
        angles = self.line + (-self.middles if self.from_above else self.middles)
        # A table may have nothing at this frequency on the sea's side.
        shares: Reals = self.sea._directions(frequency, angles) + np.finfo(float).tiny
        shares /= shares.sum()
        return shares

    def draw(self, frequency: float, places: Reals) -> tuple[Reals, Reals]:
        """Angles, and weights whose mean is 1, from uniform numbers in (0, 1)."""
        root = np.sqrt(self.shares(frequency))
        cumulative = np.concatenate([[0.0], np.cumsum(root)])
        angles = np.interp(places * cumulative[-1], cumulative, self.edges)
        cells = np.minimum((angles * (CELLS / np.pi)).astype(int), root.size - 1)
        return angles, root[cells] * cumulative[-1]

    def side_of(self, y: Reals) -> Reals:
        """0 for points on the main direction's side, else 1. One on the line counts as above it."""
        return np.where((y >= 0) == self.from_above, 0, 1)


def draw_frequencies(sea: Spectrum, places: Reals) -> tuple[Reals, Reals, Reals]:
    """Wavenumbers, their frequencies and their weights, from uniform numbers in (0, 1).

    The tails are drawn more often than their energy deserves, here and in `Spreading.draw`: in a
    shadow they are all that arrives, and K_d is a square root, so a small share still counts.
    """
    above, below = places**2 * (3 - 2 * places), (1 - places) ** 2 * (1 + 2 * places)
    frequency = sea._quantile(above, below)
    return wavenumber(period=1 / frequency, depth=sea.depth), frequency, 6 * places * (1 - places)
