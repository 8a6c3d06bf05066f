"""A geometry alone, as the solver will see it."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from .._base.points import NO_POINTS, named_points
from .._problem.any_geometry import AnyGeometry, checked_geometry, in_fluid
from .._problem.waves import Wave, checked_wave
from ._canvas import set_title
from ._checks import check_canvas
from ._labels import Labeller
from ._outline import source_points
from ._scene import draw_scene, map_axes, walls_in
from ._window import beam_points, window_with


def scene(
    geometry: AnyGeometry,
    *,
    ax: Axes | None = None,
    x: ArrayLike | None = None,
    y: ArrayLike | None = None,
    points: Any = None,
    wave: Wave | None = None,
    title: str | None = None,
) -> Axes:
    """Draws the walls, solids and ground without solving, as a check on a drawing.

    Args:
        geometry: Anything that `solve` takes.
        ax: The axes to draw on. None makes a new figure.
        x: The window's (low, high). None shows every corner, point, source and focus, or a few
            periods of a grating.
        y: Likewise.
        points: To mark with their names: pairs (x, y), a dict of them by name, or a table. One that
            is not in the fluid is hollow.
        wave: To show as an arrow, or as a star at each source. A beam has a ring at its focus.
        title: Plain text.

    Returns:
        The axes.

    Example:
        >>> barrier = sw.Scene([sw.Wall([(0, 0), (0, 3), (-1, 4)], "hard")], ground="hard")
        >>> ax = sw.plot.scene(barrier, points={"window": (12, 4)}, wave=sw.LineSource(-5, 0.5))
        >>> ax.figure.savefig("section.png")
    """
    checked_geometry(geometry)
    check_canvas(ax, title=title)
    marked = NO_POINTS if points is None else named_points("points", points)
    sources = np.zeros((0, 2)) if wave is None else source_points(checked_wave(wave))
    extra = np.concatenate([marked.places, sources, beam_points(geometry, wave)])
    window = window_with(geometry, extra, None, x, y)
    ax = map_axes(ax, window)
    draw_scene(ax, window, geometry, wave)
    labeller = Labeller(ax, window, walls_in(window, geometry))
    labeller.mark(marked, [""] * len(marked.names), ~in_fluid(geometry, marked.places))
    set_title(ax, title)
    return ax
