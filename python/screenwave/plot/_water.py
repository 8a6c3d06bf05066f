"""Maps of the diffraction coefficient."""

from __future__ import annotations

import reprlib
from typing import Any, Literal

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike, NDArray

from .. import water
from .._base.arguments import real_array
from .._base.points import NO_POINTS, NamedPoints, named_points
from .._base.quantities import LENGTH, NUMBER, Unit, is_instance
from .._base.types import Reals
from .._problem.any_geometry import AnyGeometry, checked_geometry
from .._problem.geometry import Geometry
from .._problem.proximity import feet
from .._problem.waves import PlaneWave
from ..water._sea import RegularWave, State
from ._canvas import add_colorbar, add_note, set_title
from ._checks import check_canvas, checked_range
from ._gaps import bridged
from ._labels import Labeller
from ._scene import draw_scene, map_axes, walls_in
from ._window import Window, window_with

# In a random sea K_d is smooth, being a mean over frequencies and directions.
_SAMPLES = 160
# Regular waves have fringes half a wavelength apart: samples in a wavelength, fewest and ample.
_PER_WAVELENGTH = (5, 12)
_MOST_SAMPLES = 800
_MARGIN = 0.015
_MOST_CONTOURS = 11
# A window that shows the sea side reaches 2, and still needs tenths in the lee. The steps keep
# clear of 1 and of √2, about which K_d wavers all over the open sea and along the front of a wall.
_WITH_REFLECTIONS = np.concatenate([np.arange(10) / 10, [1.2, 1.6, 2.0, 2.5]])


def diffraction_coefficient(
    geometry: AnyGeometry,
    sea: State,
    x: ArrayLike | None = None,
    y: ArrayLike | None = None,
    *,
    ax: Axes | None = None,
    values: ArrayLike | None = None,
    levels: ArrayLike | None = None,
    colorbar: bool = True,
    title: str | None = None,
    points: Any = None,
) -> Axes:
    """Draws a map of K_d, with the land, the walls, the sea's main direction and named points.

    Args:
        geometry: The harbour.
        sea: One `RandomSea`, `DirectionalSpectrum` or `RegularWave`.
        x: The window's (low, high) in metres, or the increasing coordinates of a grid. None shows
            every corner and point.
        y: Likewise.
        ax: The axes to draw on. None makes a new figure.
        values: K_d on that grid, of shape (len(y), len(x)), if it is computed already. A
            DataArray may have its dimensions either way round.
        levels: The increasing values of the contours. None chooses round ones.
        colorbar: Whether to add one.
        title: Plain text.
        points: To mark with their names and values, as `water.wave_heights` takes them. Its result
            for this sea serves too, and brings its own values.

    Returns:
        The axes.

    Example:
        >>> sea = sw.water.RandomSea(significant_period=9, depth=12, degrees=-70)
        >>> entrance, berths = sw.Aperture([(-75, 75)]), {"Ferry": (250, -300)}
        >>> window = (-300, 400), (-500, -100)
        >>> ax = sw.plot.diffraction_coefficient(entrance, sea, *window, points=berths)
        >>> ax.figure.savefig("harbour.png")
    """
    checked_geometry(geometry)
    if not isinstance(sea, State):
        raise TypeError(
            "sea must be a RandomSea, a DirectionalSpectrum or a RegularWave, "
            f"not {reprlib.repr(sea)}"
        )
    check_canvas(ax, title=title)
    marked = NO_POINTS if points is None else named_points("points", points)
    if values is not None and (x is None or y is None):
        raise TypeError("values needs both x and y, to say where they are")
    given = [None if v is None else _increasing(n, v, LENGTH) for n, v in (("x", x), ("y", y))]
    ranges = [
        None if v is None else checked_range(n, v[[0, -1]])
        for n, v in zip("xy", given, strict=True)
    ]
    window = window_with(geometry, marked.places, sea.wavelength, *ranges)
    row, column = (
        np.array(ends) if v is None else v
        for v, ends in zip(given, (window.x, window.y), strict=True)
    )
    contours = None if levels is None else _increasing("levels", levels)
    at_points = _values_in(points)
    if values is None:
        across, up = window.cells(samples_for(sea, window))
        row, column = _inside(row, across.size), _inside(column, up.size)
        grids, found = map_and_points(geometry, [sea], row, column, marked.places)
        heights, at_points = grids[0], found[0] if at_points is None else at_points
    else:
        row, column, heights = _given_grid(row, column, _rows_along_y(values, x, y))
    if at_points is None:
        at_points = water.diffraction_coefficient(geometry, sea, *marked.places.T)
    if np.isnan(heights).all():
        raise ValueError(f"the window x = {window.x}, y = {window.y} holds no water")

    ax = map_axes(ax, window)
    draw_heights(
        ax,
        geometry,
        sea,
        row,
        column,
        heights,
        marked,
        at_points,
        contours,
        window=window,
        colorbar=colorbar,
    )
    set_title(ax, title)
    return ax


def draw_heights(
    ax: Axes,
    geometry: AnyGeometry,
    sea: State,
    row: Reals,
    column: Reals,
    heights: Reals,
    marked: NamedPoints,
    at_points: Reals,
    contours: Reals | None = None,
    *,
    highest: float | None = None,
    window: Window | None = None,
    colorbar: bool = True,
) -> None:
    """With no `contours`, round ones reach up to `highest`, which several maps may share."""
    window = window or Window((row[0], row[-1]), (column[0], column[-1]))
    levels = _round_levels(highest or float(np.nanmax(heights))) if contours is None else contours
    filled = _fill(ax, row, column, heights, levels)
    shown = _clear_of_the_line(window, geometry) if isinstance(geometry, Geometry) else window
    draw_scene(ax, shown, geometry, PlaneWave(degrees=sea.degrees), linings=False)
    walls = walls_in(window, geometry)
    labeller = Labeller(ax, window, walls)
    labeller.mark(marked, [_describe(value, sea) for value in at_points], np.isnan(at_points))
    if not isinstance(sea, RegularWave):
        # Above 1 the contours crowd along every face that reflects.
        drawn = [level for level in levels if level < 1 or contours is not None]
        apart = np.where(_beside(walls, row, column), np.nan, heights)
        labeller.contours(row, column, apart, drawn)
    elif max(np.diff(row).max(), np.diff(column).max()) * _PER_WAVELENGTH[0] > sea.wavelength:
        add_note(ax, "the grid is too coarse for the fringes of regular waves")
    ax.set(xlabel="x (m)", ylabel="y (m)")
    if colorbar:
        add_colorbar(ax, filled, "diffraction coefficient $K_d$", ticks=filled.levels)


def samples_for(sea: State, window: Window, fewest: int = _SAMPLES) -> float:
    """Along the longer side."""
    wanted = (
        _PER_WAVELENGTH[1] * window.size / sea.wavelength if isinstance(sea, RegularWave) else 0
    )
    return min(max(wanted, fewest), _MOST_SAMPLES)


def map_and_points(
    geometry: AnyGeometry, seas: list[State], row: Reals, column: Reals, places: Reals
) -> tuple[Reals, Reals]:
    """K_d by (sea, y, x) and by (sea, point), from the same solves."""
    grid = np.reshape(np.meshgrid(row, column), (2, -1))
    values = water.diffraction_coefficient(
        geometry, seas, *np.concatenate([grid, places.T], axis=1)
    )
    size = grid.shape[1]
    return values[:, :size].reshape(-1, column.size, row.size), values[:, size:]


def _values_in(points: Any) -> Reals | None:
    if not is_instance(points, "xarray", "Dataset") or "diffraction_coefficient" not in points:
        return None
    if points.sizes.get("sea", 1) > 1:
        raise ValueError("points has values for several seas; select one, as in points.isel(sea=0)")
    return np.ravel(points["diffraction_coefficient"])


def _describe(value: float, sea: State) -> str:
    if np.isnan(value):
        return "on land"
    return f"{value:.2f}" + (f" ({value * sea.height:.2f} m)" if sea.height else "")


def _fill(ax: Axes, row: Reals, column: Reals, heights: Reals, contours: Reals) -> Any:
    lowest, highest = float(np.nanmin(heights)), float(np.nanmax(heights))
    below, above = lowest < float(contours[0]), highest > float(contours[-1])
    extend: Literal["neither", "both", "min", "max"]
    extend = ("both" if below else "max") if above else ("min" if below else "neither")
    # Sheltered water is pale and open sea blue. Waves that reflections have raised are warm.
    bounds = np.r_[[-np.inf] * below, contours, [np.inf] * above]
    is_raised = bounds[:-1] > 1 if bounds[1] <= 1 else np.zeros(bounds.size - 1, dtype=bool)
    colours = np.concatenate(
        [
            colormaps["YlGnBu"](np.linspace(0, 0.72, np.count_nonzero(~is_raised))),
            colormaps["RdPu"](np.linspace(0.45, 0.9, np.count_nonzero(is_raised))),
        ]
    )
    # The colours reach under the land, which is drawn over them.
    return ax.contourf(
        row, column, bridged(heights), contours, colors=colours, alpha=0.75, extend=extend
    )


def _increasing(name: str, value: object, unit: Unit = NUMBER) -> Reals:
    array = real_array(name, value, unit).astype(float)
    if array.ndim != 1 or array.size < 2 or not (np.isfinite(array).all() and _rises(array)):
        raise ValueError(
            f"{name} must be two or more finite, increasing numbers, not {reprlib.repr(value)}"
        )
    return array


def _rises(array: Reals) -> bool:
    return bool((np.diff(array) > 0).all())


def _inside(coordinates: Reals, count: int) -> Reals:
    """A grid as it is, or points across a window.

    The outermost lie just inside, so that a window that ends on the wall shows only its own side.
    """
    if coordinates.size > 2:
        return coordinates
    low, high = coordinates + np.array([1e-4, -1e-4]) * np.ptp(coordinates)
    return np.linspace(low, high, count)


def _rows_along_y(values: Any, x: Any, y: Any) -> Any:
    """A DataArray whose first dimension is that of x, or is called so, is turned."""
    if not is_instance(values, "xarray", "DataArray") or values.ndim != 2:
        return values
    along_x, along_y = getattr(x, "dims", ("x",)), getattr(y, "dims", ("y",))
    is_turned = values.dims[:1] == along_x or values.dims[1:] == along_y
    return values.T if is_turned and along_x != along_y else values


def _given_grid(row: Reals, column: Reals, values: ArrayLike) -> tuple[Reals, Reals, Reals]:
    """Checks the values, and spreads them evenly along a side given as (low, high)."""
    heights = real_array("values", values).astype(float)
    if heights.ndim == 2 and min(heights.shape) >= 2:
        column, row = (
            given if given.size > 2 else np.linspace(given[0], given[1], count)
            for given, count in zip((column, row), heights.shape, strict=True)
        )
    if heights.shape != (column.size, row.size):
        raise ValueError(
            f"values must have the shape (len(y), len(x)) = {(column.size, row.size)}, "
            f"not {heights.shape}"
        )
    if not np.isfinite(heights).any():
        raise ValueError(f"values holds no finite number: {reprlib.repr(values)}")
    return row, column, np.where(np.isfinite(heights), heights, np.nan)


def _round_levels(highest: float) -> Reals:
    if highest > _WITH_REFLECTIONS[9]:
        return _WITH_REFLECTIONS[: np.searchsorted(_WITH_REFLECTIONS, highest) + 1]
    return np.array(MaxNLocator(_MOST_CONTOURS, steps=[1, 2, 5, 10]).tick_values(0, highest or 1))


def _clear_of_the_line(window: Window, geometry: Geometry) -> Window:
    """The window, a little wider on a side that lies on the breakwater and would hide it."""
    corners = geometry._to_line([window.x], np.transpose([window.y]))[1]
    on_line, margin = np.abs(corners) < _MARGIN * window.size, _MARGIN * window.size
    left, right = window.x + margin * on_line.all(axis=0) * np.array([-1, 1])
    bottom, top = window.y + margin * on_line.all(axis=1) * np.array([-1, 1])
    return Window((left, right), (bottom, top))


def _beside(walls: Reals, row: Reals, column: Reals) -> NDArray[np.bool_]:
    """The grid points next to a wall. K_d jumps there, and every contour would pile up."""
    grid = np.stack(np.meshgrid(row, column), axis=-1)
    reach = 0.51 * np.hypot(np.gradient(row), np.gradient(column)[:, None])
    is_beside = np.zeros(reach.shape, dtype=bool)
    for wall in walls:
        is_beside |= feet(grid, wall)[0] <= reach
    return is_beside
