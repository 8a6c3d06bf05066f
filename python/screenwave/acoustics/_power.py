"""The power in one band at the receivers, with and without a scene's parts.

For a coherent line it is the mean of |u(k)|² over the band. Traffic is a line of point sources that
are not coherent, and by Parseval's theorem its power is (1/π) ∫ |u(K)|² dζ over the wavenumber ζ
along the line, where K² = k² − ζ². The boundary conditions keep k, so in the solve at K every
admittance is multiplied by k/K.

|u|² oscillates with K, and depends on k only through the materials. So K is the first coordinate of
a lattice over the band and the angles, and k the second. In a shadow most of the power has a small
K, which comes from far along the road, so the lattice is dense there.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from .._base import _core
from .._base.lattice import lattice_points, weighted_mean
from .._base.tasks import run_tasks
from .._base.types import Complexes, Reals
from .._problem.any_geometry import AnyGeometry, fixed_at, is_finite, native_shape, parts_of
from .._problem.dependence import Frequency
from .._problem.geometry import Geometry
from .._problem.materials import scaled
from .._problem.methods import CornerWaves, EdgeWaves, choose_method
from .._problem.scene import Scene
from .._problem.waves import LineSource
from .._solving.solution import Solution, _solve_again
from .._solving.solver import Solver, solve
from ._surface import slowness

ACCURACY = 0.1
# Below this share of the free field, the power is the solver's own error.
FLOOR = 1e-8

_DECIBELS = 10 / math.log(10)
_STANDARD_ERRORS = 2.5
_FEWEST_POINTS = 16
# Sharp resonances need thousands. A band may have this many, and more while solves are so quick
# that the band is estimated to take under so many seconds.
_MOST_POINTS, _MOST_QUICK_POINTS, _MOST_SECONDS = 2**12, 2**16, 300.0
# Panels returns a solution that is a thousand times better than its tolerance.
_PANELS_TOLERANCE, _OTHER_TOLERANCE = 1e-2, 1e-6
_CELLS = 4096
# Past ζ = k the waves die away from the road, and K = iq. These are values of log(q × distance),
# and of t in K₀(x) = ∫ exp(−x cosh t) dt, for trapezoidal rules.
_LOGS, _TIMES, _STEP = np.arange(-14, 3.1, 0.5), np.arange(0.25, 18, 0.5), 0.5
# u over the free field is analytic in log K. It is continued to iq by the polynomial through these
# values of log(K × distance), and the one through all but the first gives the error.
_REAL_NODES = np.linspace(-4.0, 0.5, 6)
# No K is less than this over the distance. What lies below has next to no weight.
_LEAST_PHASE = 1e-3
# For each solve, source and point: u with and without the parts, their moduli and their squares.
_BYTES_A_VALUE = 64


class Power(NamedTuple):
    """Arrays by point. The powers are relative to the free field, and the errors are in dB."""

    with_parts: Reals
    without: Reals
    error: Reals
    evanescent_error: Reals


@dataclass
class Section:
    """A cross-section with its sources and receivers.

    Attributes:
        geometries: The scene, and what it is compared with, unless that is its bare ground.
        count: Called after each solve.
        shortfall: One of the solver's own warnings, if it had any.
    """

    geometries: list[AnyGeometry]
    sources: Reals
    points: Reals
    speed: float
    traffic: bool
    count: Callable[[], object]
    shortfall: str | None = None

    @property
    def _distances(self) -> Reals:
        """By (source, point)."""
        return np.asarray(np.linalg.norm(self.points - self.sources[:, None], axis=-1))

    def power(self, low: float, high: float) -> Power:
        """In the band between two frequencies, which are the same for a tone."""
        k_low, k_high = (math.tau * hertz / self.speed for hertz in (low, high))
        k = (k_low + k_high) / 2
        # The mean is that of K |u|², which in free field is nearly constant.
        if self.traffic:
            free = (1 / (8 * math.pi * self._distances)).sum(axis=0)
            evanescent, rough = self._evanescent(k) / free
        else:
            free = k * (np.abs(_free_field(k * self._distances)) ** 2).sum(axis=0)
            evanescent = rough = np.zeros((2, free.size))
        if low == high and not self.traffic:
            (tone,) = k * self._powers(np.array([k]), np.array([k])) / free
            return Power(tone[0], tone[1], *evanescent)

        rule = _traffic_rule if self.traffic else _coherent_rule
        is_simple = low == high or all(map(_is_perfect, self.geometries))
        weights, samples = np.zeros(0), np.zeros((0, 2, free.size))
        while True:
            size = 2 * weights.size or _FEWEST_POINTS * (2 if self.traffic else 1)
            across, own, more = rule(k_low, k_high, *lattice_points(range(weights.size, size)))
            powers = [self._powers(across, each) for each in own[: 1 if is_simple else None]]
            added = across[:, None, None] * np.mean(powers, axis=0) / free
            weights, samples = np.r_[weights, more], np.concatenate([samples, added])
            mean, noise = weighted_mean(weights, samples)
            mean += evanescent
            decibels = _DECIBELS / np.maximum(mean, FLOOR)
            error = _STANDARD_ERRORS * np.hypot(*(noise * decibels))
            doubt = (np.abs(evanescent - rough) * decibels).sum(axis=0)
            is_settled = (error <= np.maximum(ACCURACY - doubt, ACCURACY / 2)).all()
            if is_settled or 2 * size > self._most_points(k_high):
                return Power(mean[0], mean[1], error + doubt, doubt)

    def _most_points(self, k: float) -> float:
        shape = native_shape(self.geometries[0])
        if not isinstance(shape, _core.Scene):
            return _MOST_QUICK_POINTS
        seconds = _core.panels_seconds(shape, k, _core.Panels(_PANELS_TOLERANCE))
        return min(max(_MOST_SECONDS / seconds, _MOST_POINTS), _MOST_QUICK_POINTS)

    def _evanescent(self, k: float) -> Reals:
        """What ζ > k adds to the mean of K |u|², by (finely or roughly, with or without, point)."""
        distances, step = self._distances, _REAL_NODES[1] - _REAL_NODES[0]
        # All the distances share one series of K, and each takes the six that suit it.
        firsts = np.round((_REAL_NODES[0] - np.log(distances)) / step).astype(int)
        across = np.exp(step * np.arange(firsts.min(), firsts.max() + _REAL_NODES.size))
        chosen = np.add.outer(np.arange(_REAL_NODES.size), firsts - firsts.min())
        solved = self._solved(across, np.full(across.size, k))
        phases = across[chosen] * distances
        ratios = np.take_along_axis(solved, chosen[:, None], axis=0) / _free_field(phases)[:, None]
        share_in_free_field, nodes = _evanescent_rule(k * distances)
        targets = (nodes + 0.5j * np.pi - np.log(phases[0])) / step
        passed = np.array([_continued(ratios[first:], targets - first) for first in (0, 1)])
        means = (np.abs(passed) ** 2).mean(axis=1) * share_in_free_field
        means /= 8 * math.pi * distances
        # A wave along the ground or an endless wall is slower than sound, and goes on past ζ = k.
        # It counts as error.
        means[1] += 2 / math.pi * self._surface_wave_range(k) * np.abs(solved[0]) ** 2
        return np.asarray(means.sum(axis=2))

    def _surface_wave_range(self, k: float) -> float:
        fixed = self._at(self.geometries[0], k, 1)
        endless = [getattr(fixed, "ground", None)]
        if isinstance(fixed, Geometry):
            endless += [fixed.boundary] * fixed._has_endless_wall
        else:
            endless += [b for p in parts_of(fixed) if not is_finite(p) for b in p._boundaries()]
        return k * (max(map(slowness, endless)) - 1)

    def _powers(self, across: Reals, own: Reals) -> Reals:
        """|u|², summed over the sources."""
        return np.asarray((np.abs(self._solved(across, own)) ** 2).sum(axis=2))

    def _solved(self, across: Reals, own: Reals) -> Complexes:
        """u for each K and its k, by (solve, with or without, source, point)."""
        _core.require_memory(
            _BYTES_A_VALUE * across.size * len(self.sources) * len(self.points),
            f"{across.size:,} solves of one band at {len(self.points):,} receivers",
            "ask for fewer receivers at a time",
        )
        across = (
            np.maximum(across, _LEAST_PHASE / self._distances.max()) if self.traffic else across
        )
        cases = [
            (big_k, [self._at(geometry, k, k / big_k) for geometry in self.geometries])
            for big_k, k in zip(across.tolist(), own.tolist(), strict=True)
        ]
        solved = np.empty((len(cases), 2, *self._distances.shape), complex)

        def receive(index: int, fields: Complexes) -> None:
            solved[index] = fields
            self.count()

        run_tasks(
            lambda index: self._fields(*cases[index]),
            np.argsort(-across).tolist(),  # the costliest first
            receive,
            describe=lambda index: f"the solve for {own[index] * self.speed / math.tau:.4g} Hz",
        )
        return solved

    def _at(self, geometry: AnyGeometry, k: float, factor: float) -> AnyGeometry:
        fixed = fixed_at(geometry, Frequency(k, "frequency", k * self.speed / math.tau))
        if factor == 1 or _is_perfect(fixed):
            return fixed
        return fixed._mapped(partial(scaled, factor=factor))

    def _fields(self, k: float, geometries: list[AnyGeometry]) -> Complexes:
        waves, (x, y) = [LineSource(*source) for source in self.sources], self.points.T.copy()
        fields = np.empty((2, len(waves), x.size), complex)
        for row, geometry in enumerate(geometries):
            for index, solution in enumerate(_solutions(geometry, waves, k)):
                shortfall = solution._native.field(x, y, fields[row, index])
                self.shortfall = shortfall or solution._shortfall or self.shortfall
                if len(geometries) == 1:
                    solution._native.incident_field(x, y, fields[1, index])
        return fields


def _solutions(geometry: AnyGeometry, waves: list[LineSource], k: float) -> list[Solution]:
    wave = waves[0] if len(waves) == 1 else None
    method = choose_method(native_shape(geometry), k, None, _PANELS_TOLERANCE, wave)
    if isinstance(method, EdgeWaves | CornerWaves):
        method = type(method)(_OTHER_TOLERANCE)
    if wave is not None:
        return [_solve_again(geometry, wave, k, method)]
    return Solver(geometry, k=k, method=method)._solve_quietly(waves)


def _is_perfect(geometry: AnyGeometry) -> bool:
    return all(isinstance(boundary, str) for boundary in geometry._boundaries())


def _free_field(phases: Reals) -> Complexes:
    """(i/4) H₀, which hard ground doubles along itself."""
    return solve(Scene([], "hard"), LineSource(0, 0), k=1).incident_field(phases, 0) / 2


def _evanescent_rule(phases: Reals) -> tuple[Reals, Reals]:
    """For k × distance: the share of ζ > k in free field, and two Gauss nodes in its `_LOGS`."""
    x = np.exp(_LOGS)
    bessel = _STEP * np.exp(-np.outer(x, np.cosh(_TIMES))).sum(axis=1)
    weights = 4 / np.pi**2 * _STEP * (bessel * x) ** 2 / np.hypot(phases[..., None], x)
    share = weights.sum(axis=-1)
    mean, square = ((weights * _LOGS**power).sum(axis=-1) / share for power in (1, 2))
    deviation = np.sqrt(square - mean**2)
    return share, np.array([mean - deviation, mean + deviation])


def _continued(values: Complexes, targets: Complexes) -> Complexes:
    """Lagrange's polynomial through values[n] at n, for each row of targets."""
    nodes = range(len(values))
    weights = [math.prod((targets - m) / (n - m) for m in nodes if m != n) for n in nodes]
    return np.asarray(np.einsum("ntsp,nwsp->twsp", np.array(weights), values))


def _coherent_rule(low: float, high: float, places: Reals, _: Reals) -> tuple[Reals, Reals, Reals]:
    """K, a row of k, and the weights. The change of variable is flat at both ends."""
    k = low + (high - low) * places**2 * (3 - 2 * places)
    return k, k[None], places * (1 - places) / k


def _traffic_rule(
    low: float, high: float, places: Reals, others: Reals
) -> tuple[Reals, Reals, Reals]:
    """The same, where with k = K cosh a the measure dk dζ / K is dK da.

    Each K has two k, mirrored in the range of a, which cancels the materials' trend.
    """

    def limits(across: Reals) -> Reals:
        return np.asarray(np.arccosh(np.maximum([[low], [high]] / across, 1)))

    # K is drawn in proportion to the range of a, over √K. A tone has the limit of that range.
    edges = high * np.sin(np.linspace(0, np.pi / 2, _CELLS + 1)) ** 2
    middles = (edges[1:] + edges[:-1]) / 2
    ranges = np.diff(limits(middles), axis=0)[0] if low < high else (high**2 - middles**2) ** -0.5
    shares = np.r_[0, np.cumsum(ranges * np.diff(np.sqrt(edges)))]
    across = np.interp(np.sin(np.pi / 2 * places) * shares[-1], shares, np.sqrt(edges)) ** 2
    first, last = limits(across)
    offsets = np.outer([-1, 1], np.abs(others - 0.5))
    k = across * np.cosh(first + (last - first) * (0.5 + offsets))
    return across, k, np.sqrt(across) * np.cos(np.pi / 2 * places)
