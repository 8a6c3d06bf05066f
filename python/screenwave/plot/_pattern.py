"""Angles at which to sample a far field, so that no peak is lost however many lobes it has.

For strips and openings, angles here are measured from their line. If they are soft or hard, |F| is
symmetric about it, and the whole pattern needs only those from 0 to π. For a scene they are
measured from +x.

A lobe is at least 2π / (k span) wide. While they are few, each is sampled. Beyond that, each bin
of angles keeps its highest value, found among random angles and the angles at which a peak is due,
and then by climbing. The number of samples then no longer depends on k, except for a long row of
strips, whose every lobe is searched.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from .._base.types import Complexes, Reals
from .._problem.any_geometry import has_ground, is_finite, is_perfect_line
from .._problem.geometry import Geometry
from .._problem.layout import diameter
from .._problem.waves import GaussianBeam, LineSource, PlaneWave, Single, terms_of
from .._solving.solution import Solution
from ._beams import at_focus, beams_of, ray_angles
from ._many_strips import has_tables
from ._outline import corners, segments, source_points

_BINS = 360
_MOST_LOBES = 500
_PER_LOBE = 16
_FEWEST_STEPS = 720
_RANDOM_IN_A_BIN = 40
_ORDERS_IN_A_BIN = 16
_CLIMBS = 5
# A row of so many strips is sampled so often in every lobe.
_FEWEST_IN_A_ROW, _IN_EVERY_LOBE = 16, 1.5
_ANGLES_AT_ONCE = 2**18
# The peaks of a sum are sought for this many of its waves, the strongest.
_MOST_WAVES = 16
# A period may hold this many different strips.
_LARGEST_MOTIF = 8
# F is infinite on the shadow boundary of a semi-infinite geometry. The curve stops short by this
# share of its range: 0.2° of a half circle.
_POLE_MARGIN = 1 / 900


@dataclass(frozen=True)
class Pattern:
    """|F| at increasing angles from the line; if `is_envelope`, only the highest of each bin."""

    angles: Reals
    moduli: Reals
    is_envelope: bool


def whole_pattern(solution: Solution) -> Pattern:
    """All that is not a mirror image, or under the ground."""
    is_half = is_perfect_line(solution.geometry) or has_ground(solution.geometry)
    return sample_pattern(solution, 0.0 if is_half else -math.pi, math.pi)


def sample_pattern(solution: Solution, low: float, high: float) -> Pattern:
    """From `low` to `high`, which are at most a turn apart. Under the ground |F| is NaN."""
    width, peaks = _phase_width(solution), _images(_beams(solution), low, high)
    off_pole = partial(_off_pole, solution, margin=_POLE_MARGIN * (high - low))
    sines = _breadth(solution, np.linspace(low, high, _FEWEST_STEPS + 1))
    lobes = width * (high - low) / math.tau
    if lobes * sines.mean() <= _MOST_LOBES:
        steps = max(_FEWEST_STEPS, math.ceil(_PER_LOBE * lobes * sines.max()))
        angles = off_pole(np.union1d(np.linspace(low, high, steps + 1), peaks))
        return Pattern(angles, _moduli(solution, angles), is_envelope=False)

    random = np.random.default_rng(0)  # seeded: the same solution gives the same picture

    def spread(in_a_bin: int) -> Reals:
        count = _BINS * in_a_bin
        return low + (np.arange(count) + random.random(count)) * ((high - low) / count)

    def highest_of_each_bin(angles: Reals, moduli: Reals) -> tuple[Reals, Reals]:
        bins = np.minimum((angles - low) * (_BINS / (high - low)), _BINS - 1).astype(int)
        order = np.lexsort((-moduli, bins))
        highest = order[np.unique(bins[order], return_index=True)[1]]
        return angles[highest], moduli[highest]

    anywhere = spread(_RANDOM_IN_A_BIN)
    orders = _images(_grating_orders(solution, spread(_ORDERS_IN_A_BIN)), low, high)
    every = _best_of_every_lobe(solution, low, high, lobes, off_pole)
    angles = off_pole(np.concatenate([anywhere, [low, high], peaks, orders, every]))
    angles, moduli = highest_of_each_bin(angles, _moduli(solution, angles))
    for climb in range(_CLIMBS):
        step = math.pi / 2**climb / 2 / width / np.maximum(_breadth(solution, angles), width**-0.5)
        nearby = off_pole(np.clip([angles - step, angles + step], low, high).ravel())
        angles, moduli = highest_of_each_bin(
            np.concatenate([angles, nearby]), np.concatenate([moduli, _moduli(solution, nearby)])
        )
    return Pattern(angles, moduli, is_envelope=True)


def _best_of_every_lobe(
    solution: Solution, low: float, high: float, lobes: float, off_pole: Callable[[Reals], Reals]
) -> Reals:
    """The highest of each bin, for a long row of strips: one nearly periodic has narrow orders.

    EdgeWaves makes that cheap, unless the row is too long for a table.
    """
    geometry = solution.geometry
    count = len(geometry.intervals if isinstance(geometry, Geometry) else segments(geometry))
    if count < _FEWEST_IN_A_ROW or not has_tables(solution, _phase_width(solution) / math.tau):
        return np.empty(0)
    steps = math.ceil(_IN_EVERY_LOBE * lobes / _BINS)
    best = []
    for bins in np.array_split(np.arange(_BINS), math.ceil(steps * _BINS / _ANGLES_AT_ONCE)):
        places = (bins[:, None] + (np.arange(steps) + 0.5) / steps).ravel()
        angles = low + places * ((high - low) / _BINS)
        kept = np.isin(angles, off_pole(angles)) if not is_finite(geometry) else slice(None)
        moduli = np.zeros(angles.size)
        moduli[kept] = _moduli(solution, angles[kept])
        best.append(angles[steps * np.arange(bins.size) + moduli.reshape(-1, steps).argmax(axis=1)])
    return np.concatenate(best)


def _images(angles: Reals, low: float, high: float) -> Reals:
    """Those of ±angles, give or take whole turns, that lie in the range."""
    both = np.concatenate([angles, -angles])
    both += math.tau * np.ceil((low - both) / math.tau)
    return np.asarray(both[both <= high])


def line_degrees(solution: Solution) -> float:
    """The direction from which angles are measured."""
    return solution.geometry.degrees if isinstance(solution.geometry, Geometry) else 0.0


def line_angle(solution: Solution) -> float:
    return math.radians(math.remainder(line_degrees(solution), 360))


def _breadth(solution: Solution, angles: Reals) -> Reals:
    """The share of its size that the geometry shows in those directions, or a bound on it.

    The lobes of a line are evenly spaced in cos θ, so they are closest where |sin θ| is largest.
    """
    geometry = solution.geometry
    is_flat = isinstance(geometry, Geometry) and (
        geometry._is_finite or not len(_sources(solution))
    )
    return np.abs(np.sin(angles)) if is_flat else np.ones_like(angles)


def _sources(solution: Solution) -> Reals:
    """Rows (x, y) of the line sources, and round the focus of each beam."""
    foci = [at_focus(beam).box for beam in beams_of(solution.wave)]
    return np.concatenate([source_points(solution.wave), *foci])


def _moduli(solution: Solution, angles: Reals) -> Reals:
    return np.abs(solution.far_field(angles + line_angle(solution)))


def _phase_width(solution: Solution) -> float:
    """k times the size of what radiates, which includes images in ground or an endless wall."""
    geometry = solution.geometry
    if not isinstance(geometry, Geometry):
        points = corners(geometry)
        if not is_finite(geometry):
            points = np.concatenate([points, _sources(solution)])
        return solution.k * diameter(
            np.array([points, points * (1, -1)]) if has_ground(geometry) else points
        )
    size = geometry.span
    if not geometry._is_finite:
        for along, across in zip(*geometry._to_line(*_sources(solution).T), strict=True):
            size = max(size, *(math.hypot(along - end, across) for end in geometry._extent))
    return solution.k * size


def _strongest(solution: Solution) -> list[Single]:
    terms = sorted(terms_of(solution.wave), key=lambda term: -abs(term[0]))
    return [wave for _, wave in terms[:_MOST_WAVES]]


def _beams(solution: Solution) -> Reals:
    """The directions in which peaks are due, give or take their sign."""
    geometry, waves = solution.geometry, _strongest(solution)
    if isinstance(geometry, Geometry):
        return np.concatenate([_rays(geometry, wave, solution.k) for wave in waves])
    # Each of the longest segments has its shadow and its reflection. Points are complex here.
    ends = segments(geometry) @ np.array([1, 1j])
    start, end = ends[np.argsort(-np.abs(ends[:, 1] - ends[:, 0]))[:_BINS]].T
    axes = [beam._axis for beam in waves if isinstance(beam, GaussianBeam)]
    rays = np.array([_directions(w, solution.k, (start + end) / 2) for w in (*waves, *axes)])
    if has_ground(geometry):
        rays = np.concatenate([rays, -rays])
    return np.unique([rays, 2 * np.angle(end - start) - rays])


def _directions(wave: Single, k: float, points: Complexes) -> Reals:
    """In which it travels at those points, from +x."""
    if isinstance(wave, LineSource):
        return np.asarray(np.angle(points - complex(wave.x, wave.y)))
    if isinstance(wave, GaussianBeam):
        return ray_angles(wave, k, points)
    return np.full(points.shape, wave.radians)


def _rays(geometry: Geometry, wave: Single, k: float) -> Reals:
    """The directions of the incident rays: through the middle of it all, then of the strips.

    A beam's axis comes first.
    """
    if isinstance(wave, PlaneWave):
        turn = math.remainder(wave.radians - math.radians(geometry.degrees), 2 * math.pi)
        return np.array([abs(turn)])
    ends = np.clip(geometry.intervals, *geometry._extent)
    widest = ends[np.argsort(ends[:, 0] - ends[:, 1])[:_BINS]]
    x, y = geometry._to_plane(np.r_[np.mean(geometry._extent), widest.mean(axis=1)])
    turns = _directions(wave, k, x + 1j * y) - math.radians(geometry.degrees)
    axis = _rays(geometry, wave._axis, k) if isinstance(wave, GaussianBeam) else np.empty(0)
    return np.concatenate([axis, np.abs((turns + math.pi) % math.tau - math.pi)])


def _period(geometry: Geometry) -> float | None:
    """The shift that takes most strips on to others, if it takes more than one."""
    ends = np.array(geometry.intervals)
    middles = ends[np.isfinite(ends).all(axis=1)].mean(axis=1)
    period, best = None, 1.0
    for lag in range(1, min(_LARGEST_MOTIF + 1, len(middles))):
        shifts = middles[lag:] - middles[:-lag]
        rounded = np.round(shifts / shifts.max(), 7)
        values, counts = np.unique(rounded, return_counts=True)
        if counts.max() > best:
            period, best = float(shifts[rounded == values[counts.argmax()]].mean()), counts.max()
    return period


def _grating_orders(solution: Solution, near: Reals) -> Reals:
    """Angles with cos θ = cos θ₀ + m λ / period: the nearest to each of those given."""
    geometry = solution.geometry
    if not isinstance(geometry, Geometry) or (period := _period(geometry)) is None:
        return np.empty(0)
    spacing, orders = solution.wavelength / period, []
    for wave in _strongest(solution):
        centre = math.cos(_rays(geometry, wave, solution.k)[0])
        cosines = centre + spacing * np.unique(np.round((np.cos(near) - centre) / spacing))
        orders.append(np.arccos(cosines[np.abs(cosines) <= 1]))
    return np.concatenate(orders)


def _off_pole(solution: Solution, angles: Reals, margin: float) -> Reals:
    for pole in solution._native.far_poles():
        turns = (angles + line_angle(solution) - pole + math.pi) % math.tau - math.pi
        angles = angles[np.abs(turns) > margin]
    return angles
