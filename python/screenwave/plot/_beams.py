"""Where a Gaussian beam runs, how wide it is, and where it meets a geometry.

These are paraxial estimates, which serve to frame and to sample a picture. Points are complex.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from .._base.types import Complexes, Reals
from .._problem.any_geometry import AnyGeometry, has_ground
from .._problem.geometry import Geometry
from .._problem.waves import GaussianBeam, Wave, terms_of
from ._outline import corners, segments

# A picture shows this many half-widths to each side of the axis.
_HALF_WIDTHS_SHOWN = 3.0
# A beam that runs almost along a wall is taken to meet it at an angle of this sine.
_LEAST_SINE = 0.1


class Spot(NamedTuple):
    """Where a beam meets a geometry or passes closest to it, and how far it reaches round there."""

    place: complex
    reach: float

    @property
    def box(self) -> Reals:
        """Two opposite corners, as rows (x, y)."""
        return np.add.outer([-self.reach, self.reach], [self.place.real, self.place.imag])


def beams_of(wave: Wave | None) -> list[GaussianBeam]:
    terms = () if wave is None else terms_of(wave)
    return [term for weight, term in terms if weight and isinstance(term, GaussianBeam)]


def is_all_beams(wave: Wave) -> bool:
    return all(isinstance(term, GaussianBeam) for _, term in terms_of(wave))


def _in_its_frame(beam: GaussianBeam, points: Complexes | complex) -> Complexes:
    """Along its axis from its focus, and to the left."""
    return np.asarray((points - complex(*beam.focus)) / complex(*beam.direction))


def half_width(beam: GaussianBeam, k: float | None, point: complex) -> float:
    """Abreast of the point. With no k it does not spread."""
    spread = 0.0 if k is None else min(2 / (k * beam.waist), 1.0)
    return math.hypot(beam.waist, spread * float(_in_its_frame(beam, point).real))


def ray_angles(beam: GaussianBeam, k: float, points: Complexes) -> Reals:
    """The directions in which it travels at these points, in radians from +x."""
    own, depth = _in_its_frame(beam, points), k * beam.waist**2 / 2
    return np.asarray(beam.radians + np.arctan2(own.real * own.imag, own.real**2 + depth**2))


def at_focus(beam: GaussianBeam) -> Spot:
    return Spot(complex(*beam.focus), _HALF_WIDTHS_SHOWN * beam.waist)


def spot(beam: GaussianBeam, k: float | None, geometry: AnyGeometry) -> Spot:
    points = corners(geometry) @ np.array([1, 1j])
    middle = complex(points.mean()) if points.size else complex(*beam.focus)
    along, sine = float(_in_its_frame(beam, middle).real), 1.0
    reach = 2 * float(np.abs(np.append(points, complex(*beam.focus)) - middle).max()) + beam.waist
    start, end = _in_its_frame(beam, _obstacles(geometry, middle, reach / _LEAST_SINE)).T
    if (is_met := (start.imag * end.imag <= 0) & (start.imag != end.imag)).any():
        start, step = start[is_met], (end - start)[is_met]
        places = start.real - start.imag * step.real / step.imag
        first = places.argmin()
        along, sine = float(places[first]), max(abs(np.sin(np.angle(step[first]))), _LEAST_SINE)
    place = complex(*beam.focus) + along * complex(*beam.direction)
    return Spot(place, _HALF_WIDTHS_SHOWN * half_width(beam, k, place) / sine)


def _obstacles(geometry: AnyGeometry, middle: complex, reach: float) -> Complexes:
    """Rows (start, end). A line counts as a whole, with its openings."""
    if isinstance(geometry, Geometry):
        ends = np.stack(geometry._to_plane(np.add(geometry._extent, (-reach, reach))), axis=-1)[
            None
        ]
    else:
        ends = segments(geometry, Spot(middle, reach).box)
    ground = [middle.real + np.array([-reach, reach])] * has_ground(geometry)
    return np.array([*(ends @ np.array([1, 1j])), *ground], dtype=complex).reshape(-1, 2)
