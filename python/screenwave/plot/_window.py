"""The part of the plane that a picture shows, and the points at which it is sampled."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from .._base.quantities import LENGTH
from .._base.types import Reals
from .._problem.any_geometry import AnyGeometry, has_ground
from .._problem.geometry import Geometry, Grating
from .._problem.layout import diameter
from .._problem.waves import Wave
from .._solving.solution import Solution
from ._beams import at_focus, beams_of, is_all_beams, spot
from ._checks import Range, optional_range
from ._gratings import furthest_by_default
from ._outline import corners, source_points

# A small geometry is shown among this many wavelengths, but across no more than this many spans.
_WAVELENGTHS_SHOWN = 8.0
_SPANS_SHOWN = 10.0
# A source further away than this, in widths of the scene, would shrink the strips to a speck.
_FURTHEST_SOURCE = 4.0
# In a window more than this many times as wide as the part of a beam that is shown, it is a hair.
_WIDEST_FOR_A_BEAM = 12.0
_MARGIN = 0.12
# Parts fill their box as a line does not, so their shadows need more room.
_MARGIN_OF_A_SCENE = 0.25
# The share of the height that shows the ground.
_GROUND_SHOWN = 0.05
_LEAST_ASPECT = 0.55
_FEWEST_CELLS = 16
# A window more elongated than this is stretched to fill the axes.
_LONGEST_TO_SCALE = 8.0


@dataclass(frozen=True)
class Window:
    x: Range
    y: Range

    @property
    def width(self) -> float:
        return self.x[1] - self.x[0]

    @property
    def height(self) -> float:
        return self.y[1] - self.y[0]

    @property
    def size(self) -> float:
        return max(self.width, self.height)

    @property
    def centre(self) -> tuple[float, float]:
        return self.x[0] + self.width / 2, self.y[0] + self.height / 2

    @property
    def frame(self) -> Reals:
        """Two opposite corners, as rows (x, y)."""
        return np.transpose([self.x, self.y])

    def contains(self, x: float, y: float) -> bool:
        return self.x[0] <= x <= self.x[1] and self.y[0] <= y <= self.y[1]

    def clipped(self, ends: Reals) -> Reals:
        """What it shows of some segments, by (segment, end, coordinate)."""
        start, step = ends[:, 0], ends[:, 1] - ends[:, 0]
        with np.errstate(divide="ignore", invalid="ignore"):
            crossings = (self.frame[:, None] - start) / step
        # One that runs along an edge of the window gives NaN, and is kept.
        first = np.fmax.reduce(crossings.min(axis=0), axis=1, initial=0)
        last = np.fmin.reduce(crossings.max(axis=0), axis=1, initial=1)
        shown = first < last
        shares = np.stack([first[shown], last[shown]], axis=1)
        return np.asarray(start[shown, None] + shares[..., None] * step[shown, None])

    @property
    def is_to_scale(self) -> bool:
        return self.size <= _LONGEST_TO_SCALE * min(self.width, self.height)

    @property
    def sides_on_paper(self) -> tuple[float, float]:
        """The picture's width and height, over the larger of them."""
        return (self.width / self.size, self.height / self.size) if self.is_to_scale else (1.0, 1.0)

    def cells(self, columns: float, rows: float | None = None) -> tuple[Reals, Reals]:
        """A row of x and a column of y, at the centres of about so many cells.

        One number is that along the picture's longer side.
        """
        if rows is None:
            columns, rows = (columns * side for side in self.sides_on_paper)

        def centres(low: float, length: float, wanted: float) -> Reals:
            cells = max(round(wanted), _FEWEST_CELLS)
            # An even number keeps the samples off a line through the middle, where u may jump.
            cells += cells % 2
            return low + length * (np.arange(cells) + 0.5) / cells

        return (
            centres(self.x[0], self.width, columns)[None, :],
            centres(self.y[0], self.height, rows)[:, None],
        )


def scene_size(span: float, wavelength: float) -> float:
    """A length that holds every edge, and enough waves around a small geometry."""
    waves = _WAVELENGTHS_SHOWN * wavelength
    return max(span, min(waves, _SPANS_SHOWN * span)) if span > 0 else waves


def choose_window(solution: Solution, x: object, y: object) -> Window:
    """The ranges given. One that is not is made to show the edges, beams and any nearby source."""
    geometry, (points, size) = solution.geometry, _points_to_show(solution)
    window = _window_round(geometry, points, size, x, y)
    if isinstance(geometry, Grating) and geometry.degrees % 90 == 0:
        ranges, across = [window.x, window.y], int(geometry.degrees % 180 == 0)
        if (x, y)[across] is None:
            line, reach = geometry.origin[across], furthest_by_default(solution)
            low, high = ranges[across]
            ranges[across] = max(low, line - reach), min(high, line + reach)
        return Window(*ranges)
    return window


def beam_points(geometry: AnyGeometry, wave: Wave | None) -> Reals:
    """Rows (x, y) round each beam's focus and where it meets the geometry, whatever k is."""
    boxes = [s.box for b in beams_of(wave) for s in (at_focus(b), spot(b, None, geometry))]
    return np.reshape(boxes, (-1, 2))


def window_with(
    geometry: AnyGeometry, extra: Reals, wavelength: float | None, x: object, y: object
) -> Window:
    """The same without a solution, for the edges and some further points."""
    points = np.concatenate([corners(geometry), extra])
    points = points if points.size else np.zeros((1, 2))
    if has_ground(geometry):
        points = np.concatenate([points, [(points[0, 0], 0)]])
    longest = float(np.ptp(points, axis=0).max())
    size = (longest or 1.0) if wavelength is None else scene_size(longest, wavelength)
    return _window_round(geometry, points, size, x, y, _MARGIN)


def _window_round(
    geometry: AnyGeometry,
    points: Reals,
    size: float,
    x: object,
    y: object,
    margin_of_a_scene: float = _MARGIN_OF_A_SCENE,
) -> Window:
    given = [optional_range("x", x, LENGTH), optional_range("y", y, LENGTH)]
    is_line = isinstance(geometry, Geometry)
    middles, needed = (points.min(axis=0) + points.max(axis=0)) / 2, np.ptp(points, axis=0)
    size, lengths = max(size, needed.max()), needed.copy()
    if lengths.max() < size:
        lengths[0] = size
    lengths += 2 * _MARGIN * size
    if not is_line:
        lengths = np.maximum(lengths, needed + 2 * margin_of_a_scene * needed.max())
    least_aspect, shows_ground = _LEAST_ASPECT, has_ground(geometry) and points[:, 1].min() <= 0
    if shows_ground:
        least_aspect, lengths[1] = 0.75 * least_aspect, (lengths[1] + needed[1]) / 2
    lengths = np.maximum(lengths, least_aspect * lengths.max())
    for axis, other in enumerate(reversed(given)):
        if other is not None:
            lengths[axis] = (other[1] - other[0]) * least_aspect ** (1 if axis else -1)
            if not is_line:
                lengths[axis] = max(lengths[axis], (1 + 2 * _MARGIN) * needed[axis])
    if shows_ground:
        middles[1] = (0.5 - _GROUND_SHOWN) * lengths[1]
    ranges = [
        chosen or (float(middle - length / 2), float(middle + length / 2))
        for chosen, middle, length in zip(given, middles, lengths, strict=True)
    ]
    return Window(*ranges)


def _points_to_show(solution: Solution) -> tuple[Reals, float]:
    """Rows (x, y), and the `scene_size`."""
    geometry = solution.geometry
    points = corners(geometry)
    is_line = isinstance(geometry, Geometry)
    span = diameter(points)
    size = scene_size(span, solution.wavelength)
    sources = source_points(solution.wave)
    if span > 0:
        centre = (points.min(axis=0) + points.max(axis=0)) / 2
        sources = sources[np.hypot(*(sources - centre).T) <= _FURTHEST_SOURCE * size]
    points = np.concatenate([points, sources])
    if beams := beams_of(solution.wave):
        spots = [spot(beam, solution.k, geometry) for beam in beams]
        lit = np.concatenate([each.box for each in spots])
        widest = _WIDEST_FOR_A_BEAM * 2 * max(each.reach for each in spots)
        if is_all_beams(solution.wave) and _longest(np.concatenate([points, lit])) > widest:
            # Most of the geometry is dark.
            points, size = lit, max(widest / _FURTHEST_SOURCE, _longest(lit))
        points = np.concatenate([points, lit])
        for focus in map(at_focus, beams):
            if _longest(more := np.concatenate([points, focus.box])) <= max(widest, 2 * size):
                points = more
    if points.size == 0:
        points = np.zeros((1, 2))
    if has_ground(geometry):
        if not beams or points[:, 1].min() < max(size, _longest(points)):
            points = np.concatenate([points, [(points[0, 0], 0)]])
    elif span == 0 and is_line and not beams:
        # With a single edge the picture is about that edge, so it stays in the middle.
        points = np.concatenate([points, 2 * points[:1] - points])
    return points, size


def _longest(points: Reals) -> float:
    return float(np.ptp(points, axis=0).max())
