"""One strip of the Chebyshev solver: its coordinate, its resolution and its quadrature rules.

An angle φ in (0, π) covers the strip, by

    s = middle - half_width · tanh(a cos φ) / tanh(a).

As the stretch a tends to 0 this is the usual Chebyshev substitution. A neighbour across a gap g
then calls for sqrt(half_width / g) modes, and a stretch brings that down to log(half_width / g).
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import fft, special

Reals = NDArray[np.float64]
Complexes = NDArray[np.complex128]

# The first is 0 to rounding, and spares the formulas a special case.
_STRETCHES = np.array([1e-9, 0.5, 1, 1.5, 2, 3, 4, 5, 6, 8, 10, 12, 15])
# Fewer would send most field points to the slow, graded rule.
_FEWEST_NODES = 16
_GAUSS_NODES, _GAUSS_WEIGHTS = np.polynomial.legendre.leggauss(16)
# The radians that a wave may turn through on a panel of that rule.
_PANEL_PHASE = 16.0


@dataclass(frozen=True)
class Strip:
    """A strip with `modes` unknowns, integrated by the midpoint rule in φ with `nodes` nodes."""

    start: float
    end: float
    stretch: float
    modes: int
    nodes: int

    @classmethod
    def resolving(
        cls, start: float, end: float, k: float, singularities: Sequence[complex], tol: float
    ) -> Strip:
        """The strip with the fewest modes that resolves a density to `tol`.

        A density grows like exp(k |Im s|) and is analytic but for the `singularities`: the nearest
        edges of other strips, and line sources. If that holds for |Im φ| < η, Bernstein's bound
        on mode n is exp(k max|Im s| - n η). The nodes also resolve the kernel, which doubles k.
        """
        half_width = (end - start) / 2
        stretch = _STRETCHES[:, None]
        widest = np.arcsinh(np.pi / 2 / stretch)  # the poles of tanh
        for point in singularities:
            widest = np.minimum(widest, _distance_in_angle(start, end, stretch, point))
        eta = np.minimum(widest, 8.0) * np.geomspace(0.005, 0.97, 24)
        angle = np.linspace(0, np.pi / 2, 9)[:, None, None] + 1j * eta
        height = np.abs(np.tanh(stretch * np.cos(angle)).imag).max(axis=0) / np.tanh(stretch)
        growth = k * half_width * height
        modes, nodes = (((n * growth - math.log(tol)) / eta).min(axis=1) for n in (1, 2))
        best = int(np.argmin(modes))
        return cls(
            start,
            end,
            stretch=float(_STRETCHES[best]),
            modes=math.ceil(modes[best]) + 2,
            nodes=fft.next_fast_len(max(math.ceil(nodes[best]) + 4, _FEWEST_NODES)),
        )

    @property
    def half_width(self) -> float:
        return (self.end - self.start) / 2

    @cached_property
    def coarse(self) -> Strip:
        """The same strip with about half the nodes, which is enough for a smooth kernel."""
        return replace(self, nodes=fft.next_fast_len(self.modes + 2))

    @cached_property
    def angles(self) -> Reals:
        """φ at the nodes."""
        return (np.arange(self.nodes, dtype=float) + 0.5) * (np.pi / self.nodes)

    @cached_property
    def offsets(self) -> Reals:
        """Distances of the nodes from the start. Reversed, they are the distances from the end."""
        return self.advance(0.0, self.angles)

    def advance(self, angle: float | Reals, step: Reals) -> Reals:
        """s(angle + step) - s(angle), to full relative accuracy."""
        a = self.stretch
        change = 2 * np.sin(angle + step / 2) * np.sin(step / 2)
        scale = np.cosh(a * np.cos(angle)) * np.cosh(a * np.cos(angle + step)) * math.tanh(a)
        return np.asarray(self.half_width * np.sinh(a * change) / scale)

    def speed(self, angle: Reals) -> Reals:
        """ds/dφ."""
        a = self.stretch
        scale = self.half_width * a / math.tanh(a)
        return np.asarray(scale * np.sin(angle) / np.cosh(a * np.cos(angle)) ** 2)

    def angle_at(self, offset: ArrayLike) -> Reals:
        """φ at a distance from the start, to full relative accuracy up to the middle."""
        return np.asarray(_angle_at(np.asarray(offset) / self.half_width, self.stretch))

    def distance_in_angle(self, x: Reals, y: Reals) -> Reals:
        """|Im φ| at x + iy. The midpoint rule's error there falls like exp(-nodes · this)."""
        return _distance_in_angle(self.start, self.end, self.stretch, x + 1j * y)

    def graded_rule(self, angle: float, distance: float) -> tuple[Reals, Reals]:
        """Steps from `angle`, and weights, for a kernel singular at `distance` from s(angle)."""
        width = min(_PANEL_PHASE / self.nodes, 0.5)
        steps, weights = [], []
        for sign, length in ((-1, angle), (1, np.pi - angle)):
            if length == 0:
                continue
            uniform = np.linspace(0, length, math.ceil(length / width) + 1)[1:]
            halved = uniform[0] * 0.5 ** np.arange(120, 0, -1)
            needed = np.abs(self.advance(angle, sign * halved)) > distance / 8
            ends = np.concatenate([[0.0], halved[needed], uniform])
            half = np.diff(ends)[:, None] / 2
            steps.append(sign * (ends[:-1, None] + half * (1 + _GAUSS_NODES)).ravel())
            weights.append((half * _GAUSS_WEIGHTS).ravel())
        return np.concatenate(steps), np.concatenate(weights)


def _angle_at(fraction: Reals | Complexes, stretch: float | Reals) -> Reals | Complexes:
    """φ at `fraction` half-widths from the start, from sin²(φ/2) with no cancellation."""
    rise, fall = (special.log1p(fraction * np.expm1(a) / 2) for a in (2 * stretch, -2 * stretch))
    return np.asarray(2 * np.arcsin(np.sqrt((rise - fall) / (4 * stretch))))


def _distance_in_angle(start: float, end: float, stretch: float | Reals, point: ArrayLike) -> Reals:
    z = np.asarray(point, dtype=complex)
    along = np.minimum(z.real - start, end - z.real)
    fraction = (along + 1j * np.abs(z.imag)) / ((end - start) / 2)
    return np.abs(_angle_at(fraction, stretch).imag)
