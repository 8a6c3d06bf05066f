"""Contours of the diffraction coefficient of a random sea."""

from __future__ import annotations

import reprlib

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike

from .. import water
from .._arguments import real_array
from .._geometry import Geometry, checked_geometry
from .._solution import Reals
from .._waves import PlaneWave
from ._canvas import add_colorbar, set_title
from ._checks import check_canvas, checked_range
from ._scene import draw_scene, map_axes
from ._window import Window

# K_d is smooth, being a mean over frequencies and directions.
_SAMPLES = 100
_MOST_CONTOURS = 12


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
        x: The window's (low, high), or the increasing coordinates of a grid.
        y: Likewise.
        ax: The axes to draw on. None makes a new figure.
        values: K_d on that grid, of shape (len(y), len(x)), if it is computed already.
        levels: The increasing values of the contours. None chooses round ones.
        colorbar: Whether to add one.
        title: Plain text.
    """
    checked_geometry(geometry)
    if not isinstance(sea, water.RandomSea):
        raise TypeError(f"sea must be a RandomSea, not {reprlib.repr(sea)}")
    check_canvas(ax, title=title)
    row, column = _increasing("x", x), _increasing("y", y)
    contours = None if levels is None else _increasing("levels", levels)
    window = Window(checked_range("x", row[[0, -1]]), checked_range("y", column[[0, -1]]))
    if values is None:
        cells = window.cells(_SAMPLES)
        row, column = _filled(row, cells[0].size), _filled(column, cells[1].size)
        heights = water.diffraction_coefficient(geometry, sea, row[None, :], column[:, None])
    else:
        heights = real_array("values", values)
        if heights.ndim == 2 and min(heights.shape) >= 2:
            row, column = _filled(row, heights.shape[1]), _filled(column, heights.shape[0])
        if heights.shape != (column.size, row.size):
            raise ValueError(
                f"values must have the shape (len(y), len(x)) = {(column.size, row.size)}, "
                f"not {heights.shape}"
            )
        if not np.isfinite(heights).any():
            raise ValueError(f"values holds no finite number: {reprlib.repr(values)}")
    if contours is None:
        locator = MaxNLocator(_MOST_CONTOURS, steps=[1, 2, 5, 10])
        contours = np.array(locator.tick_values(0, float(np.nanmax(heights))))
    top = np.nanmax(heights) > contours[-1]
    bottom = np.nanmin(heights) < contours[0]
    extend = ("both" if bottom else "max") if top else ("min" if bottom else "neither")

    ax = map_axes(ax, window)
    filled = ax.contourf(row, column, heights, contours, cmap="YlGnBu", alpha=0.75, extend=extend)
    lines = ax.contour(row, column, heights, contours, colors="black", linewidths=0.5)
    draw_scene(ax, window, geometry, PlaneWave(degrees=sea.degrees))
    ax.clabel(lines, fmt="%g", fontsize="x-small")
    if colorbar:
        add_colorbar(ax, filled, "diffraction coefficient $K_d$")
    set_title(ax, title)
    return ax


def _increasing(name: str, value: object) -> Reals:
    array = real_array(name, value).astype(float)
    if array.ndim != 1 or array.size < 2 or not (np.isfinite(array).all() and _rises(array)):
        raise ValueError(
            f"{name} must be two or more finite, increasing numbers, not {reprlib.repr(value)}"
        )
    return array


def _rises(array: Reals) -> bool:
    return bool((np.diff(array) > 0).all())


def _filled(coordinates: Reals, count: int) -> Reals:
    """A grid as it is, or `count` points across a window."""
    return (
        coordinates if coordinates.size > 2 else np.linspace(coordinates[0], coordinates[1], count)
    )
