"""The diffraction coefficient, and which way each kind of geometry and sea gets it."""

from __future__ import annotations

import math
import reprlib
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._base import _core
from .._base.broadcast import broadcast
from .._base.errors import warn, warn_of
from .._base.quantities import LENGTH
from .._base.types import Reals
from .._problem.any_geometry import (
    AnyGeometry,
    checked_geometry,
    fixed_at,
    has_ground,
    in_fluid,
    is_finite,
    is_perfect_line,
    native_scene,
    question_soft_screen,
    varying_materials,
)
from .._problem.dependence import Frequency
from .._problem.geometry import Geometry, Grating
from .._problem.layout import Layout
from .._problem.methods import EdgeWaves, Method, Panels, choose_method
from .._problem.units import period_of
from .._problem.waves import PlaneWave
from .._solving.solver import Solver
from . import _line_average, _scene_average
from ._line_average import LineAverage
from ._patches import fill_in_by_line, fill_in_by_walls
from ._scene_average import SceneAverage, tail_start
from ._sea import RegularWave, Spectrum, State
from ._sector import Sector
from ._spreading import Spreading

# Of the size of a patch's two highest degrees. What it leaves out is several times smaller.
_PATCH_TOLERANCE = 0.002
_PATCH_TOLERANCE_IN_A_SCENE = 0.008
_FEWEST_POINTS_FOR_PATCHES = 1000
_TOLERANCE = 1e-3
# The solution that Panels returns is a hundred times better than its check can vouch for.
_PANELS_IN_A_SEA = Panels(0.1)
# What all the directions of one frequency take at a point, with any other method.
_SECONDS_A_POINT = 1.5e-4
# Of memory: for each sea and point, and besides for each point, where a random sea has patches.
_BYTES_A_VALUE, _BYTES_A_POINT, _BYTES_A_POINT_IN_A_RANDOM_SEA = 40, 40, 150


def diffraction_coefficient(
    geometry: AnyGeometry, sea: State | Iterable[State], x: ArrayLike, y: ArrayLike
) -> Reals:
    """K_d: the wave height at (x, y), over that of the incident waves.

    In a random sea, K_d² is the mean of |u|² over the sea's energy, reflected waves included. Waves
    reach a finite structure from all round, and one that runs to infinity only from the sea's side.
    K_d is converged to 0.01, or to 0.005 for a `Screen`, an `Aperture` or a `Grating`.
    Otherwise an `AccuracyWarning` gives the error reached.

    Args:
        geometry: Anything that `solve` takes, in metres. A breakwater that reflects fully is
            "hard".
        sea: A `RandomSea`, a `DirectionalSpectrum` or a `RegularWave`, or a list of them. In a
            scene, the seas of a list share their solves.
        x: The points' coordinates, which broadcast with `y`. Ask for all the points of a map in
            one call: its cost grows far more slowly than their number.
        y: Likewise.

    Returns:
        K_d in the broadcast shape, after a first axis for a list of seas. It is NaN on land, and
        where a coordinate is not finite.

    Example:
        >>> sea = sw.water.RandomSea(significant_period=8, depth=np.inf, degrees=-90)
        >>> gap = sw.Aperture([(-50, 50)])
        >>> sw.water.diffraction_coefficient(gap, sea, 0, [-100, -400]).round(2)
        array([0.68, 0.36])
    """
    geometry, seas = checked_geometry(geometry), checked_seas(sea)
    points = broadcast(x=(x, LENGTH), y=(y, LENGTH))
    _require_room(seas, math.prod(points.shape))
    places = np.stack(np.broadcast_arrays(*points.arrays), axis=-1).astype(float)
    question_soft_screen(geometry)
    is_wet = in_fluid(geometry, places)
    result = np.full((len(seas), *points.shape), np.nan)
    if is_wet.any():
        result[:, is_wet] = _at_wet_points(geometry, seas, *np.ascontiguousarray(places[is_wet].T))
    heights: Reals = points.result(result[0]) if isinstance(sea, State) else result
    return heights


def checked_seas(given: object) -> list[State]:
    seas: list[Any] = list(given) if isinstance(given, Iterable) else [given]
    if not seas or not all(isinstance(sea, State) for sea in seas):
        raise TypeError(
            "sea must be a RandomSea, a DirectionalSpectrum or a RegularWave, or a list of them, "
            f"not {reprlib.repr(given)}"
            + "; make one of each row, as in RandomSea(**row)"
            * hasattr(given, "columns")
        )
    return seas


def _require_room(seas: list[State], points: int) -> None:
    is_random = any(isinstance(sea, Spectrum) for sea in seas)
    besides = _BYTES_A_POINT_IN_A_RANDOM_SEA if is_random else _BYTES_A_POINT
    _core.require_memory(
        points * (besides + _BYTES_A_VALUE * len(seas)),
        f"K_d at {points:,} points" + f" in {len(seas):,} seas" * (len(seas) > 1),
        "ask for fewer at a time",
    )


def _at_wet_points(geometry: AnyGeometry, seas: list[State], x: Reals, y: Reals) -> Reals:
    """Sorts the seas into groups that share their solves."""
    groups: dict[object, list[int]] = defaultdict(list)
    for index, sea in enumerate(seas):
        if isinstance(sea, RegularWave):
            groups[sea.period, sea.depth].append(index)
        else:
            # A solve depends on the depth only through k, and through the materials.
            groups[sea.depth if varying_materials(geometry) else None].append(index)
    result = np.empty((len(seas), x.size))
    for indices in groups.values():
        regular = [sea for n in indices if isinstance(sea := seas[n], RegularWave)]
        random = [sea for n in indices if isinstance(sea := seas[n], Spectrum)]
        if regular:
            result[indices] = _in_regular_waves(geometry, regular, x, y)
        elif isinstance(geometry, Geometry):
            result[indices] = [_by_a_line(geometry, sea, x, y) for sea in random]
        else:
            result[indices] = _in_a_scene(geometry, random, x, y)
    # A patch may dip below zero beside a soft wall.
    return np.asarray(np.maximum(result, 0))


def _in_regular_waves(geometry: AnyGeometry, waves: list[RegularWave], x: Reals, y: Reals) -> Reals:
    solver = Solver(geometry, period=waves[0].period, depth=waves[0].depth, tol=_TOLERANCE)
    u, shortfall = solver._fields([PlaneWave(degrees=wave.degrees) for wave in waves], x, y)
    warn_of(shortfall)
    return np.asarray(np.abs(u))


def _by_a_line(geometry: Geometry, sea: Spectrum, x: Reals, y: Reals) -> Reals:
    spreading = Spreading.of(sea, geometry)
    if spreading.side_is_in_doubt:
        _question_side(sea, f"the left, looking towards {geometry.degrees:g}°")
    average, ends = LineAverage(geometry.placed(), sea, spreading), np.ravel(geometry.intervals)
    along, across = geometry._to_line(x, y)
    if isinstance(geometry, Grating):
        # Under each plane wave |u| repeats, so one period stands for them all.
        along = ends[0] + (along - ends[0]) % geometry.period
        ends = np.append(ends, ends[0] + geometry.period)
    # A material may guide waves along its lee side too.
    is_perfect = is_perfect_line(geometry)
    values = fill_in_by_line(
        average,
        along,
        across,
        edges=ends[np.isfinite(ends)],
        wavelength=sea.wavelength,
        is_lit=lambda height: not is_perfect or bool(spreading.side_of(height) < spreading.sides),
        tolerance=_PATCH_TOLERANCE,
    )
    _report(average, _line_average.ACCURACY)
    return values


def _in_a_scene(geometry: AnyGeometry, seas: Sequence[Spectrum], x: Reals, y: Reals) -> Reals:
    scene = native_scene(geometry)
    sectors = [Sector.of(scene, sea, has_ground=has_ground(geometry)) for sea in seas]
    for sea, sector in zip(seas, sectors, strict=True):
        if sector.is_in_doubt:
            middle = np.degrees(sector.start + sector.width / 2) % 360
            _question_side(sea, f"that from which waves travel towards {middle:.4g}°")
    method = _method_for(geometry, tail_start(seas), seas[0].depth, x.size)
    if isinstance(method, Panels) or x.size < _FEWEST_POINTS_FOR_PATCHES:
        average = SceneAverage(geometry, method, seas, sectors)
        values = average(x, y)
        _report(average, _scene_average.ACCURACY)
        return values
    rows, walls = [], Layout.of(scene).ends_beyond(np.column_stack([x, y]))
    for sea, sector in zip(seas, sectors, strict=True):
        average = SceneAverage(geometry, method, [sea], [sector])
        rows.append(
            fill_in_by_walls(
                average, x, y, walls, has_ground(geometry), _PATCH_TOLERANCE_IN_A_SCENE
            )
        )
        _report(average, _scene_average.ACCURACY)
    return np.array(rows)


def _method_for(geometry: AnyGeometry, k: float, depth: float, points: int) -> Method:
    """Panels gives the fields of many directions for little more than that of one."""
    scene = native_scene(fixed_at(geometry, Frequency(k, "period", float(period_of(k, depth)))))
    method = choose_method(scene, k, None, _TOLERANCE)
    if varying_materials(geometry) and not isinstance(method, EdgeWaves):
        return _PANELS_IN_A_SEA  # although they may happen to be soft or hard at this k
    is_quick = _core.panels_seconds(scene, k, _PANELS_IN_A_SEA._native) < _SECONDS_A_POINT * points
    return (
        _PANELS_IN_A_SEA
        if isinstance(method, Panels) or (is_finite(geometry) and is_quick)
        else method
    )


def _question_side(sea: State, chosen: str) -> None:
    warn(
        f"the sea runs along the breakwater, at {sea.degrees:g}°, so either side could be the "
        f"sea's; it is taken to be {chosen}. To choose, turn the sea by 0.01° so that it comes "
        "from the side that you mean"
    )


def _report(average: LineAverage | SceneAverage, accuracy: float) -> None:
    if not average.error <= accuracy:
        warn_of(
            f"the error reached in K_d is about {average.error:.2g}, above {accuracy}: the mean "
            "over frequency and direction had not settled at the most waves that are allowed"
            + "; a basin whose walls absorb nothing may ring, so give them some loss"
            * isinstance(average, SceneAverage)
        )
    elif average.shortfall:
        warn_of(f"K_d may be off by more than {accuracy}: for one wave, {average.shortfall}")
