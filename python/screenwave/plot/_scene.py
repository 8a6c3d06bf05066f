"""What is drawn over a map of the plane: the walls, solids and ground, and the incident wave."""

from __future__ import annotations

import math

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.patheffects import withStroke
from matplotlib.ticker import MaxNLocator
from matplotlib.transforms import Transform

from .._base.types import Reals
from .._problem.any_geometry import AnyGeometry, has_ground, parts_of
from .._problem.geometry import Geometry, Grating
from .._problem.materials import Impedance, Sheet
from .._problem.parts import Part, Polygon
from .._problem.scene import Scene
from .._problem.waves import GaussianBeam, LineSource, PlaneWave, Superposition, Wave, terms_of
from ._beams import beams_of
from ._canvas import new_axes
from ._gratings import repeated
from ._outline import segments, segments_by_material
from ._window import Window

# The height over the width of a picture that is not to scale.
_STRETCHED_SHAPE = 0.7
# Coordinates this many times the window's size are those of a map, with long labels.
_MAP_COORDINATES = 50.0
# None of the maps' colours is grey or brown.
_SOLID, _GROUND = "0.62", "#b9a88f"
# The length and the spacing of the strokes on an impedance, over the longer side of the picture.
# On small axes they are at least so many points.
_TICK, _SHORTEST_TICK = 0.011, 4.0
# More would hide each other. The strongest plane waves of a sum are shown.
_MOST_ARROWS = 5
_MOST_LARGE_STARS = 4


def map_axes(ax: Axes | None, window: Window) -> Axes:
    """The axes given, or new ones of the window's shape."""
    if ax is not None:
        return ax
    shape = window.height / window.width if window.is_to_scale else _STRETCHED_SHAPE
    width = float(np.clip(5.5 / shape, 2.5, 6.6))
    return new_axes((width + 1.6, float(np.clip(width * shape, 1.8, 6.0)) + 0.9))


def draw_scene(
    ax: Axes, window: Window, geometry: AnyGeometry, wave: Wave | None, *, linings: bool = True
) -> None:
    if isinstance(geometry, Geometry):
        _draw_material(ax, window, geometry, linings)
    else:
        _draw_parts(ax, window, geometry, linings)
    floor = float(np.clip(-window.y[0] / window.height, 0, 0.6)) if has_ground(geometry) else 0.0
    if wave is not None:
        _draw_wave(ax, window, wave, floor)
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


def material(geometry: Geometry, window: Window | None = None) -> Reals:
    """Rows (start, end) of what is solid: the strips, or the wall between the openings.

    Matplotlib draws neither infinite lines nor, reliably, ones far longer than the `window`. A
    grating gives its strips in the window, or its whole line if they are too many.
    """
    ends = np.array(geometry.intervals)
    if geometry.kind == "aperture":
        ends = np.concatenate([[-math.inf], ends.ravel(), [math.inf]]).reshape(-1, 2)
    if window is None:
        return ends
    middle, _ = geometry._to_line(*window.centre)
    if isinstance(geometry, Grating):
        strips = _strips_in(window, geometry)
        ends = np.array([(-math.inf, math.inf)]) if strips is None else strips
    pieces = np.clip(ends, middle - window.size, middle + window.size)
    return np.asarray(pieces[pieces[:, 0] < pieces[:, 1]])


def _strips_in(window: Window, grating: Grating) -> Reals | None:
    along, _ = grating._to_line([window.x], np.transpose([window.y]))
    return repeated(grating, along.min(), along.max())


def walls_in(window: Window, geometry: AnyGeometry) -> Reals:
    """What the window shows of them, by (segment, end, coordinate)."""
    if isinstance(geometry, Geometry):
        return window.clipped(np.stack(geometry._to_plane(material(geometry, window)), axis=-1))
    return window.clipped(segments(geometry, window.frame))


def _draw_parts(ax: Axes, window: Window, scene: Part | Scene, linings: bool) -> None:
    solids = [part.vertices for part in parts_of(scene) if isinstance(part, Polygon)]
    if solids:
        # An edge of its own colour closes the seam between two solids that touch.
        ax.add_collection(PolyCollection(solids, color=_SOLID, lw=0.5, zorder=3.2, gid="solids"))
    if has_ground(scene):
        ax.axhspan(min(window.y[0], 0), 0, color=_GROUND, lw=0, zorder=3.4, gid="ground")
        ax.axhline(0, color="black", lw=0.8, zorder=3.5)
    for spine in ax.spines.values():
        spine.set_zorder(3.6)
    ends, lined, sheets = segments_by_material(scene, window.frame)
    x, y = broken(ends[..., 0]), broken(ends[..., 1])
    # Round ends make the corners. The solids cover the half of the white rim that is inside them.
    ax.plot(x, y, color="white", lw=3.4, solid_capstyle="round", zorder=3)
    ax.plot(x, y, color="black", lw=2.2, solid_capstyle="round", zorder=4, gid="material")
    _mark_materials(ax, window, lined if linings else lined[:0], sheets)


def _mark_materials(ax: Axes, window: Window, lined: Reals, sheets: Reals) -> None:
    tick = max(_TICK, _SHORTEST_TICK * ax.figure.dpi / 72 / max(ax.bbox.size))
    if len(ticks := _ticks(window, window.clipped(lined), tick)):
        x, y = broken(ticks[..., 0]), broken(ticks[..., 1])
        ax.plot(x, y, color="white", lw=1.7, zorder=3.1)
        ax.plot(x, y, color="black", lw=0.8, zorder=4, gid="linings")
    if len(sheets):
        x, y = broken(sheets[..., 0]), broken(sheets[..., 1])
        ax.plot(x, y, color="white", lw=1.1, dashes=(2.5, 2.5), zorder=4.1, gid="sheets")


def _ticks(window: Window, faces: Reals, tick: float) -> Reals:
    """Short strokes on the left of these segments, evenly spaced on paper, in the same form."""
    if not len(faces):
        return faces
    scale = np.divide(window.sides_on_paper, (window.width, window.height))
    steps = faces[:, 1] - faces[:, 0]
    lengths = np.hypot(*(steps * scale).T)
    ends = np.cumsum(lengths)
    places = np.arange(tick / 2, ends[-1], tick)
    face = np.searchsorted(ends, places)
    tangents = steps[face] / lengths[face, None]
    roots = faces[face, 1] - (ends[face] - places)[:, None] * tangents
    normals = (tangents * scale)[:, ::-1] * (-1, 1) / scale
    return np.stack([roots, roots + tick * normals], axis=1)


def _draw_wave(ax: Axes, window: Window, wave: Wave, floor: float) -> None:
    terms = sorted(terms_of(wave), key=lambda term: -abs(term[0]))
    directions = [w.direction for weight, w in terms if weight and isinstance(w, PlaneWave)]
    sources = [(w.x, w.y) for weight, w in terms if weight and isinstance(w, LineSource)]
    if inside := [source for source in sources if window.contains(*source)]:
        size = 13 if len(inside) <= _MOST_LARGE_STARS else 8
        x, y = np.transpose(inside)
        ax.plot(x, y, "*", ms=size, mfc="gold", mec="black", mew=size / 13, zorder=5, gid="source")
    elif sources:
        # The strongest stands for them all.
        dx, dy = np.subtract(window.centre, sources[0])
        directions.insert(0, (dx / math.hypot(dx, dy), dy / math.hypot(dx, dy)))
    for direction in list(dict.fromkeys(directions))[:_MOST_ARROWS]:
        _draw_arrow(ax, window, direction, floor)
    for beam in beams_of(Superposition(terms))[:_MOST_ARROWS]:
        _draw_beam(ax, window, beam, floor)


def _draw_beam(ax: Axes, window: Window, beam: GaussianBeam, floor: float) -> None:
    """A ring at its focus, and an arrow on its axis where that comes into the window."""
    if window.contains(*beam.focus):
        rim = [withStroke(linewidth=3, foreground="white")]
        ax.plot(
            *beam.focus, "o", ms=7, mfc="none", mec="black", path_effects=rim, zorder=5, gid="focus"
        )
    direction, low, sides = np.array(beam.direction), window.frame[0], (window.width, window.height)
    nearest = beam.focus + direction * (np.subtract(window.centre, beam.focus) @ direction)
    axis = window.clipped(nearest + window.size * np.array([[-direction, direction]]))
    if not len(axis):
        _draw_arrow(ax, window, beam.direction, floor)
        return
    step, (entry, leaving) = _arrow_step(window, beam.direction), (axis[0] - low) / sides
    step *= min(0.7 * np.hypot(*(leaving - entry)) / np.hypot(*step), 1)
    draw_arrow(ax, entry + 0.2 * step, entry + 1.2 * step)


def _draw_material(ax: Axes, window: Window, geometry: Geometry, linings: bool) -> None:
    x, y = geometry._to_plane(broken(material(geometry, window)))
    ax.plot(x, y, color="white", lw=4.5, solid_capstyle="butt", zorder=3)
    is_blurred = isinstance(geometry, Grating) and _strips_in(window, geometry) is None
    colour = "0.45" if is_blurred else "black"
    ax.plot(x, y, color=colour, lw=3.0, solid_capstyle="butt", zorder=4, gid="material")
    walls = walls_in(window, geometry)
    is_lined = linings and isinstance(geometry.boundary, Impedance)
    faces = np.concatenate([walls, walls[:, ::-1]]) if is_lined else walls[:0]
    _mark_materials(ax, window, faces, walls if isinstance(geometry.boundary, Sheet) else walls[:0])


def _draw_arrow(ax: Axes, window: Window, direction: tuple[float, float], floor: float) -> None:
    """An arrow near the side from which the wave comes, and off the line at grazing incidence.

    It stays above `floor`, a fraction of the height.
    """
    tail = np.where([direction[0] >= 0, direction[1] > 0], [0.06, floor + 0.06], 0.94)
    draw_arrow(ax, tail, tail + _arrow_step(window, direction))


def _arrow_step(window: Window, direction: tuple[float, float]) -> Reals:
    """In fractions of the axes."""
    step = np.array(direction) / (window.width, window.height)
    # At most this share of each side, which is a like length on paper whatever the direction.
    longest = np.minimum(0.12 / np.array(window.sides_on_paper), 0.25)
    return np.asarray(step / np.hypot(*(step / longest)))


def draw_arrow(ax: Axes, tail: Reals, head: Reals, frame: Transform | None = None) -> None:
    """The arrow that stands for the incident wave, by default in fractions of the axes."""
    ax.annotate(
        "",
        (head[0], head[1]),
        (tail[0], tail[1]),
        xycoords=frame or "axes fraction",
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
