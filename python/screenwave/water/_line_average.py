"""The root mean square of the field over a random sea, for walls of one material on one line.

|u|² oscillates in frequency and direction, the faster the further a point is from the edges, so
a rule that resolves it has no bound on its cost. A lattice rule integrates what it resolves to high
order, and averages the rest like noise. The lattice doubles until, at each point, the scatter among
its cosets shows a small enough error. Nothing here depends on what the walls are made of.

`lattice.weighted_mean` has a sharper estimate, but needs every frequency's value at every point.
Here there may be thousands of frequencies, so only the cosets' sums are kept.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import NDArray

from .._base.lattice import lattice_points
from .._base.tasks import run_tasks
from .._base.types import Reals
from .._problem.any_geometry import AnyGeometry, fixed_at
from .._problem.dependence import Frequency
from .._problem.geometry import Geometry
from .._problem.waves import PlaneWave
from .._solving.solver import Solver
from ._sea import Spectrum
from ._spreading import Spreading, draw_frequencies
from ._standing_wave import MirrorMeans, fade_scale, standing_sums

ACCURACY = 0.005
# The standard error at which a point is finished. The cosets are coarser than the lattice, so this
# is typically three times the true one.
_STANDARD_ERROR = 1.5e-3
# Far below that, so that the solver's own error does not count.
_SOLVER_TOLERANCE = 1e-4

_DIRECTIONS = 16  # to each frequency, on one factorisation
_COSETS = 16
_FEWEST_FREQUENCIES = 128
_MOST_FREQUENCIES = 2**14
# The beam through an opening, or the shadow of a strip, is never narrower than a wavelength over
# the span. With this many waves to that angle, the lattice cannot pass it by unnoticed.
_WAVES_TO_A_BEAM = 8

# The controls correct the lattice's own error in the standing wave, which its cosets may all share.
# The real standing wave is no mirror's, so this much of the correction counts as error.
_DOUBT_IN_A_CORRECTION = 0.25
# This bounds the memory.
_POINTS_AT_ONCE = 2**14


@dataclass(frozen=True)
class _Sums:
    """Weighted sums over part of the lattice: of 1, of |u|², and of the controls' moments."""

    weight: float
    energy: Reals
    moments: Reals

    def __add__(self, other: _Sums) -> _Sums:
        return _Sums(
            self.weight + other.weight, self.energy + other.energy, self.moments + other.moments
        )

    def at(self, points: NDArray[np.bool_]) -> _Sums:
        return _Sums(self.weight, self.energy[points], self.moments[..., points])


class LineAverage:
    """K_d as a function, for a geometry on y = 0.

    Attributes:
        error: That of the worst value so far.
        shortfall: One of the solver's own warnings, if it had any.
    """

    def __init__(self, geometry: Geometry, sea: Spectrum, spreading: Spreading) -> None:
        self._geometry, self._sea, self._spreading = geometry, sea, spreading
        self._mirrors: dict[int, MirrorMeans] = {}
        self._fade = fade_scale(sea)
        self.error = 0.0
        self.shortfall: str | None = None

    def __call__(self, x: Reals, y: Reals) -> Reals:
        blocks = [slice(n, n + _POINTS_AT_ONCE) for n in range(0, x.size, _POINTS_AT_ONCE)]
        return np.concatenate([self._converge(x[block], y[block]) for block in blocks])

    def _lit_sides(self, y: Reals) -> dict[int, NDArray[np.intp]]:
        """The points on each side that waves come from, if it has any."""
        sides = self._spreading.side_of(y)
        lit = {side: np.flatnonzero(sides == side) for side in range(self._spreading.sides)}
        return {side: points for side, points in lit.items() if points.size}

    def _mirror_means(self, y: Reals) -> Reals:
        means = np.zeros((2, y.size))
        for side, lit in self._lit_sides(y).items():
            if side not in self._mirrors:
                self._mirrors[side] = MirrorMeans(self._sea, self._spreading, side, self._fade)
            means[:, lit] = self._mirrors[side](np.abs(y[lit]))
        return means

    def _converge(self, x: Reals, y: Reals) -> Reals:
        span = getattr(self._geometry, "period", self._geometry.span)
        beams = _WAVES_TO_A_BEAM * span / self._sea.wavelength / _DIRECTIONS
        fewest = min(max(beams * self._spreading.sides, _FEWEST_FREQUENCIES), _MOST_FREQUENCIES / 2)
        done, count = 0, 2 ** math.ceil(math.log2(fewest))
        values, active = np.empty(x.size), np.arange(x.size)
        means = self._mirror_means(y)
        cosets: list[_Sums] = []
        while True:
            size = count // _COSETS
            parts = [range(first, first + size) for first in range(done, count, size)]
            sums: dict[range, _Sums] = {}
            made = {part: self._geometries(part) for part in parts}
            task = partial(self._sum_over, x[active], y[active], made)
            run_tasks(task, parts, sums.__setitem__, describe=lambda _: "a wave of the sea")
            cosets += [sums[part] for part in parts]
            values[active], errors = _estimate(cosets, means[:, active])
            unfinished = ~(errors <= _STANDARD_ERROR)
            if count >= _MOST_FREQUENCIES or not unfinished.any():
                self.error = float(
                    np.maximum(self.error, ACCURACY * errors.max() / _STANDARD_ERROR)
                )
                return values
            # Two cosets of this lattice make one of the next, which has as many again.
            cosets = [
                (a + b).at(unfinished) for a, b in zip(cosets[::2], cosets[1::2], strict=True)
            ]
            active, done, count = active[unfinished], count, 2 * count

    def _geometries(self, frequencies: range) -> list[AnyGeometry]:
        """With the materials' values at each. A user's function is called on the user's thread."""
        k, hertz, _ = draw_frequencies(self._sea, lattice_points(frequencies)[0])
        return [
            fixed_at(self._geometry, Frequency(own, "period", period))
            for own, period in zip(k.tolist(), (1 / hertz).tolist(), strict=True)
        ]

    def _sum_over(
        self, x: Reals, y: Reals, geometries: dict[range, list[AnyGeometry]], frequencies: range
    ) -> _Sums:
        places, offsets = lattice_points(frequencies)
        drawn = draw_frequencies(self._sea, places)
        lit_sides = self._lit_sides(y)
        weight, energy, moments = 0.0, np.zeros(x.size), np.zeros((3, 2, x.size))
        for geometry, offset, k, frequency, share in zip(
            geometries[frequencies], offsets, *drawn, strict=True
        ):
            angles, weights = self._spreading.draw(
                frequency, (np.arange(_DIRECTIONS) + offset) / _DIRECTIONS
            )
            weights *= share
            u = self._fields(geometry, k, angles, x, y)
            weight += weights.sum()
            # Not a matrix product, which BLAS would give threads of its own.
            energy += np.einsum("w,wp->p", weights, u.real**2 + u.imag**2)
            for side, lit in lit_sides.items():
                own = (angles >= np.pi) == side
                left_out, more = standing_sums(
                    k, angles[own], weights[own], x[lit], abs(y[lit]), u[own][:, lit], self._fade
                )
                energy[lit] -= left_out
                moments[..., lit] += more
        return _Sums(weight, energy, moments)

    def _fields(
        self, geometry: AnyGeometry, k: float, angles: Reals, x: Reals, y: Reals
    ) -> NDArray[np.complex128]:
        signed = -angles if self._spreading.from_above else angles
        solver = Solver(geometry, k=k, tol=_SOLVER_TOLERANCE)
        fields, shortfall = solver._fields([PlaneWave(radians=a) for a in signed.tolist()], x, y)
        self.shortfall = shortfall or self.shortfall
        return fields


def _estimate(cosets: list[_Sums], mirror_means: Reals) -> tuple[Reals, Reals]:
    """K_d and its standard error."""
    weights = np.array([[coset.weight] for coset in cosets])
    moments = np.array([coset.moments for coset in cosets])
    _, squares, products = moments.sum(axis=0)
    multiples = np.clip(products / np.maximum(squares, np.finfo(float).tiny), -1, 1)
    corrections = multiples * (moments[:, 0] - weights[..., None] * mirror_means)
    energies = np.array([coset.energy for coset in cosets]) - corrections.sum(axis=1)

    mean = energies.sum(axis=0) / weights.sum()
    scatter = (energies - weights * mean).std(axis=0, ddof=1) * math.sqrt(len(cosets))
    doubt = _DOUBT_IN_A_CORRECTION * np.abs(corrections.sum(axis=0)).sum(axis=0)
    mean = np.maximum(mean, 0)
    return np.sqrt(mean), np.sqrt(mean + np.hypot(scatter, doubt) / weights.sum()) - np.sqrt(mean)
