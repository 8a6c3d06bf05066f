"""Contours of the diffraction coefficient of a random sea."""

from __future__ import annotations

import reprlib
from typing import Any, Literal

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import BoundaryNorm
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike, NDArray

from .. import water
from .._base.arguments import real_array
from .._base.quantities import LENGTH, NUMBER, Unit, is_instance
from .._base.types import Reals
from .._problem.any_geometry import checked_perfect_line
from .._problem.geometry import Geometry
from .._problem.waves import PlaneWave
from ._canvas import add_colorbar, set_title
from ._checks import check_canvas, checked_range
from ._scene import draw_scene, map_axes, material
from ._window import Window

# K_d is smooth, being a mean over frequencies and directions.
_SAMPLES = 160
_MARGIN = 0.015
_MOST_CONTOURS = 11
# A window that shows the sea side reaches 2, and still needs tenths in the lee. The steps above 1
# keep clear of √2, about which K_d wavers all along the front of a wall.
_WITH_REFLECTIONS = np.concatenate([np.arange(11) / 10, [1.2, 1.6, 2.0, 2.5]])


def diffraction_coefficient(
    geometry: Geometry,
    sea: water.RandomSea,
    x: ArrayLike,
    y: ArrayLike,
    *,
    ax: Axes | None = None,
    values: ArrayLike | None = None,
    levels: ArrayLike | None = None,
    colorbar: bool = True,
    title: str | None = None,
) -> Axes:
    """Draws labelled contours of K_d, with the breakwater and the sea's mean direction.

    Args:
        geometry: The breakwater.
        sea: The incident sea.
        x: The window's (low, high) in metres, or the increasing coordinates of a grid.
        y: Likewise.
        ax: The axes to draw on. None makes a new figure.
        values: K_d on that grid, of shape (len(y), len(x)), if it is computed already. A
            DataArray may have its dimensions either way round.
        levels: The increasing values of the contours. None chooses round ones.
        colorbar: Whether to add one.
        title: Plain text.

    Returns:
        The axes.

    Example:
        >>> sea = sw.water.RandomSea(significant_period=9, depth=12, degrees=-70)
        >>> entrance = sw.Aperture([(-75, 75)])
        >>> ax = sw.plot.diffraction_coefficient(entrance, sea, x=(-300, 400), y=(-500, -100))
        >>> ax.figure.savefig("harbour.png")
    """
    checked_perfect_line(geometry, "a random sea")
    if not isinstance(sea, water.RandomSea):
        raise TypeError(f"sea must be a RandomSea, not {reprlib.repr(sea)}")
    check_canvas(ax, title=title)
    row, column = _increasing("x", x, LENGTH), _increasing("y", y, LENGTH)
    contours = None if levels is None else _increasing("levels", levels)
    window = Window(checked_range("x", row[[0, -1]]), checked_range("y", column[[0, -1]]))
    if values is None:
        across, up = window.cells(_SAMPLES)
        row, column = _inside(row, across.size), _inside(column, up.size)
        heights = water.diffraction_coefficient(geometry, sea, row[None, :], column[:, None])
    else:
        row, column, heights = _given_grid(row, column, _rows_along_y(values, x, y))
    lowest, highest = float(np.nanmin(heights)), float(np.nanmax(heights))
    contours = _round_levels(highest) if contours is None else contours
    below, above = lowest < contours[0], highest > contours[-1]
    extend: Literal["neither", "both", "min", "max"]
    extend = ("both" if below else "max") if above else ("min" if below else "neither")

    ax = map_axes(ax, window)
    norm = BoundaryNorm(contours, 256, extend=extend)
    filled = ax.contourf(
        row, column, heights, contours, cmap="YlGnBu", norm=norm, alpha=0.6, extend=extend
    )
    apart = np.where(_beside_material(geometry, row, column), np.nan, heights)
    lines = ax.contour(row, column, apart, contours, colors="black", linewidths=0.5)
    draw_scene(ax, _clear_of_the_line(window, geometry), geometry, PlaneWave(degrees=sea.degrees))
    ax.clabel(lines, fmt="%g", fontsize="x-small")
    if colorbar:
        add_colorbar(ax, filled, "diffraction coefficient $K_d$")
    set_title(ax, title)
    return ax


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
    if highest > 1:
        return _WITH_REFLECTIONS[: np.searchsorted(_WITH_REFLECTIONS, highest) + 1]
    return np.array(MaxNLocator(_MOST_CONTOURS, steps=[1, 2, 5, 10]).tick_values(0, highest or 1))


def _clear_of_the_line(window: Window, geometry: Geometry) -> Window:
    """The window, a little wider on a side that lies on the breakwater and would hide it."""
    corners = geometry._to_line([window.x], np.transpose([window.y]))[1]
    on_line, margin = np.abs(corners) < _MARGIN * window.size, _MARGIN * window.size
    left, right = window.x + margin * on_line.all(axis=0) * np.array([-1, 1])
    bottom, top = window.y + margin * on_line.all(axis=1) * np.array([-1, 1])
    return Window((left, right), (bottom, top))


def _beside_material(geometry: Geometry, row: Reals, column: Reals) -> NDArray[np.bool_]:
    """The grid points next to the breakwater. K_d jumps there, and every contour would pile up."""
    along, across = geometry._to_line(row[None, :], column[:, None])
    reach = np.maximum(*(np.abs(np.gradient(across, axis=axis)) for axis in (0, 1)))
    is_solid = np.searchsorted(material(geometry).ravel(), along) % 2 == 1
    return np.asarray(is_solid & (np.abs(across) <= 0.51 * reach))
