"""The modulus of the density along the line, or along the parts of a scene."""

from __future__ import annotations

import math
from itertools import pairwise

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike, NDArray

from .._base.quantities import LENGTH
from .._base.types import Reals
from .._problem.any_geometry import AnyGeometry, is_perfect_line, parts_of
from .._problem.geometry import Geometry, Grating
from .._problem.parts import Part, Polygon
from .._problem.scene import Scene
from .._solving.solution import Solution
from ..acoustics._surface import slowness
from ._beams import beams_of, is_all_beams, spot
from ._canvas import add_legend, add_note, new_axes, set_title
from ._checks import Range, check_canvas, check_solution, optional_range
from ._gratings import few_periods, repeated
from ._scene import broken, material
from ._window import scene_size

# Ripples are half a wavelength apart at the closest. More than this many merge on paper.
_MOST_WAVELENGTHS = 250
_PER_WAVELENGTH = 24
_BINS = 600
_RANDOM_IN_A_BIN = 32
_FEWEST_ON_A_STRIP = 9
# A narrower part, as a share of the axes, has no room for its name.
_NARROWEST_NAMED = 0.06
_MOST_VERTICES_MARKED = 60
# A default range is at most this many times as long as the part of the line that beams light.
_LONGEST_FOR_BEAMS = 10.0
# Cells crowd towards a tip. One with this share of the greatest width is clear of it.
_CLEAR_OF_A_TIP = 0.2


def density(
    solution: Solution,
    *,
    ax: Axes | None = None,
    s: ArrayLike | None = None,
    label: str | None = None,
    title: str | None = None,
) -> Axes:
    """Draws the modulus of `solution.density` against the distance along the line.

    Ripples too fine to draw are shown as the band between their lowest and highest values. At a
    soft tip the density is infinite, and the curve leaves the top of the axes.

    A scene's parts follow one another, with their vertices marked. Where some have the jump in u
    for their density and others that in ∂u/∂n, the second is divided by k, so that they compare.

    Args:
        solution: What to draw.
        ax: The axes to draw on. None makes a new figure.
        s: The (low, high) of the distance. None shows every edge, a few periods of a grating, or
            the surroundings of a narrow beam.
        label: The curve's entry in a legend, as plain text.
        title: Plain text.

    Returns:
        The axes.

    Example:
        >>> solution = sw.solve(sw.Screen([(0, 2), (2.5, 6)]), sw.PlaneWave(degrees=-45), k=20)
        >>> sw.plot.density(solution, s=(1, 4)).figure.savefig("density.png")
    """
    check_solution(solution)
    check_canvas(ax, label=label, title=title)
    geometry = solution.geometry
    is_line = isinstance(geometry, Geometry)
    pieces = _pieces(geometry)
    if len(pieces) == 0:
        raise ValueError(f"{geometry!r} has no parts, and so no density")
    low, high = optional_range("s", s, LENGTH) or _default_range(solution, pieces)
    if isinstance(geometry, Grating):
        if (strips := repeated(geometry, low, high)) is None:
            raise ValueError(
                f"s = {(low, high)} holds too many periods of {geometry.period:g} to draw; "
                "give a shorter range"
            )
        pieces = strips
    pieces = np.clip(pieces, low, high)
    pieces = pieces[pieces[:, 0] < pieces[:, 1]]
    if len(pieces) == 0:
        raise ValueError(f"s = {(low, high)} holds no part of {geometry!r}")

    # A surface wave may be far shorter than the others.
    wavelengths = (high - low) / solution.wavelength * max(map(slowness, geometry._boundaries()))
    is_band = wavelengths > _MOST_WAVELENGTHS
    count = _BINS if is_band else max(4 * _BINS, _PER_WAVELENGTH * wavelengths)
    middles, widths = _cells(pieces, count / (high - low))
    # Seeded, so that the same solution gives the same picture.
    offsets = np.random.default_rng(0).uniform(-0.5, 0.5, (_RANDOM_IN_A_BIN, 1)) if is_band else 0
    values, name, is_derivative = _moduli(solution, np.atleast_2d(middles + widths * offsets))
    lowest, highest = values.min(axis=0), values.max(axis=0)

    ax = new_axes() if ax is None else ax
    earlier_top = ax.get_ylim()[1] if ax.has_data() else 0.0
    (curve,) = ax.plot(middles, highest, lw=0.9, label=label, gid="density")
    if is_band:
        ax.fill_between(middles, lowest, highest, color=curve.get_color(), lw=0.9)
        add_note(ax, "band of ripples too fine to draw")
    ax.plot(
        broken(pieces), [0] * (3 * len(pieces)), "k", lw=3, solid_capstyle="butt", clip_on=False
    )
    top = highest.max(initial=0, where=np.isfinite(highest))
    if is_derivative.any() and top and (is_perfect_line(geometry) or not is_line):
        # Only a derivative may be infinite, and so may leave the axes. A beam's peak may not.
        is_peak = bool(beams_of(solution.wave)) & (widths > _CLEAR_OF_A_TIP * np.nanmax(widths))
        bounded = values.max(initial=0, where=np.isfinite(values) & (is_peak | ~is_derivative))
        top = max(1.6 * _typical_top(highest, widths), 1.1 * bounded)
    else:
        top *= 1.1
    ax.set(xlim=(low, high), ylim=(0, max(top, earlier_top) or 1.0))
    if isinstance(geometry, Geometry):
        ax.set(xlabel="s, along the line", ylabel=name)
        ax.grid(alpha=0.4)
    else:
        ax.set(xlabel="s, along the parts", ylabel=name)
        ax.grid(axis="y", alpha=0.4)
        _mark_parts(ax, geometry, (low, high))
    add_legend(ax, label)
    set_title(ax, title)
    return ax


def _vertices(scene: Part | Scene) -> list[Reals]:
    """The s of each part's vertices."""
    places, start = [], 0.0
    for part in parts_of(scene):
        places.append(np.cumsum([start, *np.hypot(*np.diff(part._path, axis=0).T)]))
        start = places[-1][-1]
    return places


def _pieces(geometry: AnyGeometry) -> Reals:
    """Rows (start, end) of the strips or the segments."""
    if isinstance(geometry, Geometry):
        # A soft or hard aperture has the density of the screen that would fill its openings.
        ends = (
            np.array(geometry.intervals)
            if isinstance(geometry.boundary, str)
            else material(geometry)
        )
        return np.asarray(ends[ends[:, 0] < ends[:, 1]])
    pieces = np.reshape([ends for s in _vertices(geometry) for ends in pairwise(s)], (-1, 2))
    for index, end, limit in ((0, "start", -math.inf), (-1, "end", math.inf)):
        if pieces.size and getattr(parts_of(geometry)[index], "infinite", None) in {end, "both"}:
            pieces[index, index] = limit
    return pieces


def _moduli(solution: Solution, s: Reals) -> tuple[Reals, str, NDArray[np.bool_]]:
    """The values to draw, their name, and which are of a derivative."""
    geometry, values = solution.geometry, solution.density(s)
    if is_perfect_line(geometry):
        is_soft = (geometry.boundary == "soft") == (geometry.kind != "aperture")
        name = "|jump in ∂u/∂y|" if is_soft else "|jump in u|"
        return np.abs(values), name, np.full(s.shape, is_soft)
    moduli = np.abs(values)
    is_derivative = (moduli > 0) & (values != solution.jumps(s)[0])
    is_solid = not isinstance(geometry, Geometry) and all(
        isinstance(part, Polygon) for part in parts_of(geometry)
    )
    of_u, of_derivative = (f"|{'' if is_solid else 'jump in '}{name}|" for name in ("u", "∂u/∂n"))
    if not is_derivative.any():
        return moduli, of_u, is_derivative
    if (is_derivative == (moduli > 0)).all():
        return moduli, of_derivative, is_derivative
    moduli[is_derivative] /= solution.k
    return moduli, f"{of_u}, or where that is 0,\n{of_derivative} / k", is_derivative


def _mark_parts(ax: Axes, scene: Part | Scene, shown: Range) -> None:
    if any(lines.get_gid() == "vertices" for lines in ax.collections):
        return
    places, frame = _vertices(scene), ax.get_xaxis_transform()
    ends = np.array([s[-1] for s in places[:-1]])
    for name, marks, style in (
        ("vertices", np.concatenate(places), {"lw": 0.6, "ls": ":"}),
        ("parts", ends, {"lw": 1.0, "ls": "-"}),
    ):
        inside = marks[(shown[0] <= marks) & (marks <= shown[1])]
        inside = inside if inside.size <= _MOST_VERTICES_MARKED else inside[:0]
        ax.vlines(inside, 0, 1, "0.4", transform=frame, zorder=1, gid=name).set(**style)
    for index, s in enumerate(places if len(places) > 1 else []):
        start, end = np.clip(s[[0, -1]], *shown)
        if end - start >= _NARROWEST_NAMED * (shown[1] - shown[0]):
            place = (start + end) / 2, 0.98
            ax.text(*place, f"part {index}", transform=frame, ha="center", va="top", size="small")


def _default_range(solution: Solution, pieces: Reals) -> Range:
    geometry = solution.geometry
    if isinstance(geometry, Grating):
        return few_periods(geometry)
    first, last = (
        geometry._extent if isinstance(geometry, Geometry) else (0, _vertices(geometry)[-1][-1])
    )
    ends = pieces[0, 0], pieces[-1, 1]
    scale = (
        last - first if np.isfinite(ends).all() else scene_size(last - first, solution.wavelength)
    )
    before, after = (scale * (0.03 if math.isfinite(end) else 0.6) for end in ends)
    low, high = first - before, last + after
    if isinstance(geometry, Geometry) and (beams := beams_of(solution.wave)):
        spots = [spot(beam, solution.k, geometry) for beam in beams]
        lit = [
            geometry._to_line(s.place.real, s.place.imag)[0] + (-s.reach, s.reach) for s in spots
        ]
        start, end = np.clip([np.min(lit), np.max(lit)], *ends).tolist()
        low, high = min(low, start), max(high, end)
        is_struck = ((pieces[:, 0] < end) & (start < pieces[:, 1])).any()
        margin = float(np.ptp(lit)) / 2
        if (
            is_all_beams(solution.wave)
            and is_struck
            and high - low > _LONGEST_FOR_BEAMS * 2 * margin
        ):
            return start - margin, end + margin
    return low, high


def _cells(pieces: Reals, per_length: float) -> tuple[Reals, Reals]:
    """Middles and widths of cells that crowd towards the tips, with a NaN after each piece."""
    lengths = pieces[:, 1] - pieces[:, 0]
    counts = np.maximum(np.ceil(per_length * lengths), _FEWEST_ON_A_STRIP).astype(int)
    piece = np.repeat(np.arange(len(pieces)), counts + 1)
    index = np.arange(piece.size) - (np.cumsum(counts + 1) - counts - 1)[piece]
    start, end = (np.sin(np.pi / 2 * (index + side) / counts[piece]) ** 2 for side in (0, 1))
    end[index == counts[piece]] = np.nan
    return pieces[piece, 0] + lengths[piece] * (start + end) / 2, lengths[piece] * (end - start)


def _typical_top(values: Reals, widths: Reals) -> float:
    """The value that is passed only on a twentieth of the length."""
    order = np.argsort(values)[: np.isfinite(values).sum()]
    covered = np.cumsum(widths[order])
    return float(values[order][np.searchsorted(covered, 0.95 * covered[-1])])
