"""What is drawn over a map of the plane: the strips or the wall, and the incident wave."""

from __future__ import annotations

import math

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patheffects import withStroke
from matplotlib.ticker import MaxNLocator

from .._base.types import Reals
from .._problem.geometry import Geometry
from .._problem.waves import LineSource, Wave
from ._canvas import new_axes
from ._window import Window

# The height over the width of a picture that is not to scale.
_STRETCHED_SHAPE = 0.7
# Coordinates this many times the window's size are those of a map, with long labels.
_MAP_COORDINATES = 50.0


def map_axes(ax: Axes | None, window: Window) -> Axes:
    """The axes given, or new ones of the window's shape."""
    if ax is not None:
        return ax
    shape = window.height / window.width if window.is_to_scale else _STRETCHED_SHAPE
    width = float(np.clip(5.5 / shape, 2.5, 6.6))
    return new_axes((width + 1.6, float(np.clip(width * shape, 1.8, 6.0)) + 0.9))


def draw_scene(ax: Axes, window: Window, geometry: Geometry, wave: Wave) -> None:
    _draw_material(ax, window, geometry)
    if not isinstance(wave, LineSource):
        _draw_arrow(ax, window, wave.direction)
    elif window.contains(wave.x, wave.y):
        ax.plot(wave.x, wave.y, "*", ms=13, mfc="gold", mec="black", zorder=5, gid="source")
    else:
        x, y = window.centre
        distance = math.hypot(x - wave.x, y - wave.y)
        _draw_arrow(ax, window, ((x - wave.x) / distance, (y - wave.y) / distance))
    ax.set(xlim=window.x, ylim=window.y, xlabel="x", ylabel="y")
    ax.set_aspect("equal" if window.is_to_scale else "auto")
    # Labels such as 0.00015 would run together.
    ax.ticklabel_format(scilimits=(-3, 6))
    if max(map(abs, window.centre)) > _MAP_COORDINATES * window.size:
        ax.ticklabel_format(useOffset=False, style="plain")
        ax.xaxis.set_major_locator(MaxNLocator(4))


def broken(pieces: Reals) -> Reals:
    """The ends of rows (start, end) as one line, which a NaN breaks after each."""
    return np.column_stack([pieces, np.full(len(pieces), np.nan)]).ravel()


def material(geometry: Geometry) -> Reals:
    """Rows (start, end) of what is solid: the strips, or the wall between the openings."""
    ends = np.array(geometry.intervals)
    if geometry.kind == "screen":
        return ends
    return np.concatenate([[-math.inf], ends.ravel(), [math.inf]]).reshape(-1, 2)


def _draw_material(ax: Axes, window: Window, geometry: Geometry) -> None:
    # Matplotlib draws neither infinite lines nor, reliably, ones far longer than the window.
    middle, _ = geometry._to_line(*window.centre)
    pieces = np.clip(material(geometry), middle - window.size, middle + window.size)
    pieces = pieces[pieces[:, 0] < pieces[:, 1]]
    x, y = geometry._to_plane(broken(pieces))
    ax.plot(x, y, color="white", lw=4.5, solid_capstyle="butt", zorder=3)
    ax.plot(x, y, color="black", lw=3.0, solid_capstyle="butt", zorder=4, gid="material")


def _draw_arrow(ax: Axes, window: Window, direction: tuple[float, float]) -> None:
    """An arrow near the side from which the wave comes, and off the line at grazing incidence."""
    step = np.array(direction) / (window.width, window.height)
    # At most this share of each side, which is a like length on paper whatever the direction.
    longest = np.minimum(0.12 / np.array(window.sides_on_paper), 0.25)
    step /= np.hypot(*(step / longest))
    tail = np.where([direction[0] >= 0, direction[1] > 0], 0.06, 0.94)
    draw_arrow(ax, tail, tail + step)


def draw_arrow(ax: Axes, tail: Reals, head: Reals) -> None:
    """The arrow that stands for the incident wave, in fractions of the axes."""
    ax.annotate(
        "",
        (head[0], head[1]),
        (tail[0], tail[1]),
        xycoords="axes fraction",
        arrowprops={
            "arrowstyle": "-|>",
            "color": "black",
            "lw": 1.8,
            "shrinkA": 0,
            "shrinkB": 0,
            "path_effects": [withStroke(linewidth=4.5, foreground="white")],
        },
        zorder=5,
        gid="incident",
    )
