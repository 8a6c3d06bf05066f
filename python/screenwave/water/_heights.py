"""The table of a harbour study: wave heights for each state of the sea, at named points."""

from __future__ import annotations

import itertools
import json
import reprlib
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from .._base.errors import require, warn
from .._base.features import counted, some_of
from .._base.points import NamedPoints, named_points
from .._base.types import Reals
from .._files.labelled import Arrays, Labelled, provenance
from .._problem.any_geometry import (
    AnyGeometry,
    checked_geometry,
    has_ground,
    in_fluid,
    native_scene,
)
from .._problem.layout import Layout, diameter
from .._problem.proximity import feet
from .._problem.scene import Scene
from ._diffraction import checked_seas, diffraction_coefficient
from ._sea import State

if TYPE_CHECKING:
    import xarray

OnLand = Literal["skip", "nearest"]

# A point is moved this far past the shore, in metres, so that rounding leaves it in the water.
_INTO_THE_WATER = 1e-3
# A point that was meant to be on a quay is no further from the water, in metres.
_SHORT_MOVE = 5.0
# A point that is this many metres away, and spans too, is probably not where it was meant to be.
_FAR_AWAY, _FAR_IN_SPANS = 1e4, 30.0
_SEALED_IN = 0.001


def wave_heights(
    geometry: AnyGeometry, sea: State | Iterable[State], points: Any, *, on_land: OnLand = "skip"
) -> xarray.Dataset:
    """K_d and the wave height, for each state of the sea at each point. It needs the "sweep" extra.

    Args:
        geometry: As for `diffraction_coefficient`.
        sea: One state of the sea, or a list of them, which share their solves in a scene.
        points: Pairs (x, y), a dict of them by name, a table, or what `read_points` gives.
        on_land: For a point inside a solid. "skip" gives NaN, with a warning. "nearest" takes the
            nearest water, where the height includes the shore's reflection.

    Returns:
        A dataset of `diffraction_coefficient`, and of `wave_height` in metres for the seas that
        have a `height`, by (sea, point). Points have `name`, `x`, `y`, and the distance `moved`.
        Seas have `period`, `bearing`, `depth` and `incident_height`.

    Example:
        >>> seas = [sw.water.RegularWave(period=t, depth=12, bearing=0, height=2) for t in (6, 12)]
        >>> table = sw.water.wave_heights(sw.Aperture([(-50, 50)]), seas, {"berth": (150, -200)})
        >>> table.wave_height.values.round(2)
        array([[0.36],
               [0.71]])
    """
    require("xarray")
    geometry, seas = checked_geometry(geometry), checked_seas(sea)
    given = named_points("points", points)
    wet = in_water(geometry, given, on_land)
    values = diffraction_coefficient(geometry, seas, *wet.places.T)
    return height_table(geometry, seas, given, wet, values).to_xarray()


def in_water(geometry: AnyGeometry, points: NamedPoints, on_land: OnLand) -> NamedPoints:
    if on_land not in ("skip", "nearest"):
        raise ValueError(f"on_land must be 'skip' or 'nearest', not {reprlib.repr(on_land)}")
    _question_distances(geometry, points)
    dry = np.flatnonzero(~in_fluid(geometry, points.places)).tolist()
    if not dry:
        return points
    places, labels = points.places.copy(), points.labels
    shores = np.array([_nearest_water(geometry, places[index]) for index in dry])
    if on_land == "skip":
        warn(
            f"no wave height for {counted(len(dry), 'point')} on land, up to "
            f"{np.hypot(*(shores - places[dry]).T).max():.3g} m from the water: "
            f"{some_of([labels[index] for index in dry], ', ')}. For the nearest water, give "
            'on_land = "nearest"'
        )
        return points
    moves = np.hypot(*(shores - places[dry]).T)
    if far := [
        f"{labels[n]} by {move:.0f} m"
        for n, move in zip(dry, moves, strict=True)
        if move > _SHORT_MOVE
    ]:
        warn(
            f"points were moved far to reach water, which may be on another side of the land than "
            f"you mean: {some_of(far, ', ')}. Check them on the map"
        )
    places[dry] = shores
    return NamedPoints(places, labels)


def question_calm(points: NamedPoints, values: Reals) -> None:
    """For K_d whose last axis is the points'."""
    is_calm = (values.reshape(-1, len(points.names)) < _SEALED_IN).all(axis=0)
    if calm := list(itertools.compress(points.labels, np.ravel(is_calm))):
        warn(
            f"next to no wave reaches {some_of(calm, ', ')}, where K_d is below {_SEALED_IN}; "
            "it may be sealed in by a frame, an outline of lines, or a wall across the entrance"
        )


def _question_distances(geometry: AnyGeometry, points: NamedPoints) -> None:
    if isinstance(geometry, Scene) and geometry.parts:
        corners = np.concatenate([part.vertices for part in geometry.parts])
        distances = np.hypot(*(points.places - corners[0]).T)
        if distances.max() > max(_FAR_AWAY, _FAR_IN_SPANS * diameter(corners)):
            warn(
                f"{points.labels[distances.argmax()]} is {distances.max() / 1000:,.0f} km from the "
                "harbour; it may be on another grid, or have x and y swapped"
            )


def height_table(
    geometry: AnyGeometry, seas: list[State], given: NamedPoints, wet: NamedPoints, values: Reals
) -> Labelled:
    question_calm(wet, values)
    variables: Arrays = {"diffraction_coefficient": (("sea", "point"), values)}
    states = sea_coordinates(seas)
    if "incident_height" in states:
        heights = np.asarray(states["incident_height"][1])
        variables["wave_height"] = ("sea", "point"), heights[:, None] * values
    moved = {"moved": (("point",), np.hypot(*(wet.places - given.places).T))}
    return Labelled(variables, states | wet.coordinates() | moved, sea_attributes(geometry, seas))


def sea_coordinates(seas: list[State]) -> Arrays:
    columns = {
        "period": [sea._period for sea in seas],
        "bearing": [sea.bearing for sea in seas],
        "depth": [sea.depth for sea in seas],
    }
    if any(sea.height for sea in seas):
        columns["incident_height"] = [sea.height or np.nan for sea in seas]
    return {name: (("sea",), np.array(values)) for name, values in columns.items()}


def sea_attributes(geometry: AnyGeometry, seas: list[State]) -> dict[str, Any]:
    return provenance(geometry, None) | {"seas": json.dumps(list(map(repr, seas)))}


def _nearest_water(geometry: AnyGeometry, point: Reals) -> Reals:
    ends = Layout.of(native_scene(geometry)).ends
    steps = ends[:, 1] - ends[:, 0]
    lengths = np.hypot(*steps.T)
    # A little way from each end, so that the step to the left is into the water.
    margins = np.minimum(10 * _INTO_THE_WATER / lengths, 0.5)
    shares = np.clip(feet(point, ends)[1], margins, 1 - margins)
    lefts = steps[:, ::-1] * (-1, 1) / lengths[:, None]
    shores = ends[:, 0] + shares[:, None] * steps + _INTO_THE_WATER * lefts
    if has_ground(geometry):
        shores = np.concatenate([shores, [(point[0], _INTO_THE_WATER)]])
    shores = shores[in_fluid(geometry, shores)]
    return np.asarray(shores[np.hypot(*(shores - point).T).argmin()])
