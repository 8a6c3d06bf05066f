"""Angles at which to sample a far field, so that no peak is lost however many lobes it has.

Angles here are measured from the line of the geometry. |F| is symmetric about it, so the whole
pattern needs only those from 0 to π.

A lobe is at least 2π / (k span) wide. While they are few, each is sampled. Beyond that, each bin
of angles keeps its highest value, found among random angles and the angles at which a peak is due,
and then by climbing. The number of samples then no longer depends on k.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import partial

import numpy as np

from .._base.types import Reals
from .._problem.waves import LineSource, PlaneWave
from .._solving.solution import Solution

_BINS = 360
_MOST_LOBES = 500
_PER_LOBE = 16
_FEWEST_STEPS = 720
_RANDOM_IN_A_BIN = 40
_ORDERS_IN_A_BIN = 16
_CLIMBS = 5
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


def sample_pattern(solution: Solution, low: float = 0.0, high: float = math.pi) -> Pattern:
    """From `low` to `high`, which are at most a turn apart."""
    width, peaks = _phase_width(solution), _images(_beams(solution), low, high)
    off_pole = partial(_off_pole, solution, margin=_POLE_MARGIN * (high - low))
    # Lobes are evenly spaced in cos θ, so they are closest where |sin θ| is largest.
    sines = np.abs(np.sin(np.linspace(low, high, _FEWEST_STEPS + 1)))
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
    angles = off_pole(np.concatenate([anywhere, [low, high], peaks, orders]))
    angles, moduli = highest_of_each_bin(angles, _moduli(solution, angles))
    for climb in range(_CLIMBS):
        step = math.pi / 2**climb / 2 / width / np.maximum(np.abs(np.sin(angles)), width**-0.5)
        nearby = off_pole(np.clip([angles - step, angles + step], low, high).ravel())
        angles, moduli = highest_of_each_bin(
            np.concatenate([angles, nearby]), np.concatenate([moduli, _moduli(solution, nearby)])
        )
    return Pattern(angles, moduli, is_envelope=True)


def _images(angles: Reals, low: float, high: float) -> Reals:
    """Those of ±angles, give or take whole turns, that lie in the range."""
    both = np.concatenate([angles, -angles])
    both += math.tau * np.ceil((low - both) / math.tau)
    return np.asarray(both[both <= high])


def line_angle(solution: Solution) -> float:
    return math.radians(math.remainder(solution.geometry.degrees, 360))


def _moduli(solution: Solution, angles: Reals) -> Reals:
    return np.abs(solution.far_field(angles + line_angle(solution)))


def _phase_width(solution: Solution) -> float:
    """k times the size of what radiates, which includes a source's image in an endless strip."""
    geometry, wave = solution.geometry, solution.wave
    size = geometry.span
    if isinstance(wave, LineSource) and not geometry._is_finite:
        along, across = geometry._to_line(wave.x, wave.y)
        size = max(size, *(math.hypot(along - end, across) for end in geometry._extent))
    return solution.k * size


def _beams(solution: Solution) -> Reals:
    """The directions of the incident rays: through the middle of it all, then of the strips."""
    geometry, wave = solution.geometry, solution.wave
    if isinstance(wave, PlaneWave):
        turn = math.remainder(wave.radians - math.radians(geometry.degrees), 2 * math.pi)
        return np.array([abs(turn)])
    ends = np.clip(geometry.intervals, *geometry._extent)
    widest = ends[np.argsort(ends[:, 0] - ends[:, 1])[:_BINS]]
    along, across = geometry._to_line(wave.x, wave.y)
    middles = np.concatenate([[np.mean(geometry._extent)], widest.mean(axis=1)])
    return np.asarray(np.arctan2(np.abs(across), middles - along))


def _period(solution: Solution) -> float | None:
    """The shift that takes most strips on to others, if it takes more than one."""
    ends = np.array(solution.geometry.intervals)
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
    period = _period(solution)
    if period is None:
        return np.empty(0)
    centre, spacing = math.cos(_beams(solution)[0]), solution.wavelength / period
    cosines = centre + spacing * np.unique(np.round((np.cos(near) - centre) / spacing))
    return np.asarray(np.arccos(cosines[np.abs(cosines) <= 1]))


def _off_pole(solution: Solution, angles: Reals, margin: float) -> Reals:
    if solution.geometry._is_finite or isinstance(solution.wave, LineSource):
        return angles
    upper = np.abs((angles + math.pi) % math.tau - math.pi)
    return np.asarray(angles[np.abs(upper - _beams(solution)[0]) > margin])
