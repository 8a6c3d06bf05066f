"""A conventional Galerkin solver for finite strips, which resolves every wavelength.

With S the single-layer potential of G = (i/4) H₀(kr), and φ the angle of `chebyshev_strip`:

    soft:  u_s = -S σ,        σ ds = Σ aₙ cos nφ dφ,     ⟨Sσ, v⟩ = ⟨uⁱ, v⟩
    hard:  u_s = -∂/∂y S ψ,   ψ = Σ aₙ sin (n+1)φ,       ⟨Sψ', v'⟩ - k² ⟨Sψ, v⟩ = ⟨∂uⁱ/∂y, v⟩

These are Chebyshev polynomials times the exact behaviour at an edge, so the error falls
exponentially once there are π unknowns a wavelength. It is about 1e-13 + 1e-15 k·span at the
default tolerance. The conventions are screenwave's, and the code is independent of it.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy import fft, linalg, special

from .chebyshev_strip import Complexes, Reals, Strip

Boundary = Literal["soft", "hard"]

DEFAULT_TOLERANCE = 1e-14
# Points are kept this many half-widths off the line. At a tip that changes u by 1e-15.
_LIFT = 1e-30


@dataclass(frozen=True)
class PlaneWave:
    """exp(ik (dx·x + dy·y)), for a unit vector (dx, dy)."""

    dx: float
    dy: float

    def sample(self, k: float, x: Reals, y: Reals, origin: float | Reals = 0.0) -> Complexes:
        """u, ∂u/∂x and ∂u/∂y, stacked, at (origin + x, y)."""
        u = np.exp(1j * k * self.dx * origin) * np.exp(1j * k * (self.dx * x + self.dy * y))
        return np.array([u, 1j * k * self.dx * u, 1j * k * self.dy * u])


@dataclass(frozen=True)
class LineSource:
    """G about (x, y)."""

    x: float
    y: float

    def sample(self, k: float, x: Reals, y: Reals, origin: float | Reals = 0.0) -> Complexes:
        """u, ∂u/∂x and ∂u/∂y, stacked, at (origin + x, y)."""
        return _green_with_gradient(k, (origin - self.x) + x, y - self.y)


Wave = PlaneWave | LineSource


class Solver:
    """Strips at one frequency, assembled and factored. Line sources must be named beforehand."""

    def __init__(
        self,
        intervals: Iterable[tuple[float, float]],
        boundary: Boundary,
        k: float,
        *,
        tol: float = DEFAULT_TOLERANCE,
        sources: Sequence[LineSource] = (),
    ) -> None:
        self.k, self.boundary, self.tol, self.sources = k, boundary, tol, tuple(sources)
        self.strips = discretise(intervals, k, tol=tol, sources=sources)
        bounds = np.cumsum([0, *(strip.modes for strip in self.strips)])
        self._slices = [slice(*bounds[i : i + 2]) for i in range(len(self.strips))]
        self.unknowns = int(bounds[-1])

        matrix = np.empty((self.unknowns, self.unknowns), dtype=complex, order="F")
        for i, (strip, rows) in enumerate(zip(self.strips, self._slices, strict=True)):
            matrix[rows, rows] = self._block(strip, strip, _own_kernel(strip, k))
            for other, columns in zip(self.strips[i + 1 :], self._slices[i + 1 :], strict=True):
                left, right = strip.coarse, other.coarse
                distance = (right.start - left.end) + left.offsets[::-1, None] + right.offsets
                block = self._block(left, right, _green(k * distance))
                matrix[rows, columns], matrix[columns, rows] = block, block.T
        self._factors = linalg.lu_factor(matrix, overwrite_a=True, check_finite=False)

    def solve(self, wave: Wave) -> Solution:
        if isinstance(wave, LineSource) and wave not in self.sources:
            raise ValueError(f"{wave} is not among the sources that this solver resolves")
        loads = []
        for strip in self.strips:
            # Measuring from the nearer tip keeps the digits of the distance to a source beside it.
            first_half = strip.angles < np.pi / 2
            tips = np.where(first_half, strip.start, strip.end)
            offsets = np.where(first_half, strip.offsets, -strip.offsets[::-1])
            u, _, du_dy = wave.sample(self.k, offsets, np.zeros(strip.nodes), tips)
            soft = self.boundary == "soft"
            loads.append(_cosine_moments(strip, u) if soft else _sine_moments(strip, du_dy))
        found = linalg.lu_solve(self._factors, np.concatenate(loads), check_finite=False)
        layers = [
            _Layer(strip, self.boundary, self.k, self.tol, found[rows])
            for strip, rows in zip(self.strips, self._slices, strict=True)
        ]
        return Solution(self.k, wave, layers)

    def _block(self, left: Strip, right: Strip, kernel: Complexes) -> Complexes:
        if self.boundary == "soft":
            return _cosine_moments(left, _cosine_moments(right, kernel).T).T
        slopes = _slope_moments(left, _slope_moments(right, kernel).T).T
        values = _sine_moments(left, _sine_moments(right, kernel).T).T
        return slopes - self.k**2 * values


@dataclass(frozen=True)
class Solution:
    """The field of one incident wave. A point on the line is taken on its upper side."""

    k: float
    wave: Wave
    layers: Sequence[_Layer]

    def far_field(self, theta: ArrayLike) -> Complexes:
        angles = np.asarray(theta, dtype=float)
        return np.asarray(sum(layer.far_field(angles) for layer in self.layers))

    def density(self, s: ArrayLike) -> Complexes:
        return np.asarray(sum(layer.density(np.asarray(s, dtype=float)) for layer in self.layers))

    def scattered(self, x: ArrayLike, y: ArrayLike, gradient: bool = True) -> Complexes:
        """u_s, ∂u_s/∂x and ∂u_s/∂y, stacked; without `gradient`, a stack of the first alone."""
        along, across = np.broadcast_arrays(np.asarray(x, float), np.asarray(y, float))
        total = sum(
            layer.scattered(along.ravel(), across.ravel(), gradient) for layer in self.layers
        )
        return np.reshape(total, (3 if gradient else 1, *along.shape))

    def total(self, x: ArrayLike, y: ArrayLike) -> Complexes:
        """u, ∂u/∂x and ∂u/∂y, stacked."""
        along, across = np.broadcast_arrays(np.asarray(x, float), np.asarray(y, float))
        return self.wave.sample(self.k, along, across) + self.scattered(along, across)

    def field(self, x: ArrayLike, y: ArrayLike) -> Complexes:
        incident = self.wave.sample(self.k, np.asarray(x, float), np.asarray(y, float))
        return np.asarray(incident[0] + self.scattered(x, y, gradient=False)[0])


def discretise(
    intervals: Iterable[tuple[float, float]],
    k: float,
    *,
    tol: float = DEFAULT_TOLERANCE,
    sources: Sequence[LineSource] = (),
) -> list[Strip]:
    """The strips that a `Solver` would use, which tell its cost beforehand."""
    ordered = sorted(intervals)
    strips = []
    for i, (start, end) in enumerate(ordered):
        singularities = [complex(source.x, source.y) for source in sources]
        singularities += [previous_end for _, previous_end in ordered[max(i - 1, 0) : i]]
        singularities += [next_start for next_start, _ in ordered[i + 1 : i + 2]]
        strips.append(Strip.resolving(start, end, k, singularities, tol))
    return strips


def solve(
    intervals: Iterable[tuple[float, float]],
    boundary: Boundary,
    k: float,
    wave: Wave,
    *,
    tol: float = DEFAULT_TOLERANCE,
) -> Solution:
    sources = [wave] if isinstance(wave, LineSource) else []
    return Solver(intervals, boundary, k, tol=tol, sources=sources).solve(wave)


@dataclass(frozen=True)
class _Layer:
    """The density on one strip, and what it radiates."""

    strip: Strip
    boundary: Boundary
    k: float
    tol: float
    coefficients: Complexes

    def far_field(self, theta: Reals) -> Complexes:
        rate = -1j * self.k * np.cos(theta)
        waves = np.exp(np.multiply.outer(rate, self.strip.offsets))
        transform = np.exp(rate * self.strip.start) * (waves @ self._node_charges[0])
        factor = -1.0 if self.boundary == "soft" else -1j * self.k * np.sin(theta)
        return np.asarray(factor * transform)

    def density(self, s: Reals) -> Complexes:
        strip, values = self.strip, np.zeros(s.shape, dtype=complex)
        for mirrored, offset in ((False, s - strip.start), (True, strip.end - s)):
            inside = (offset > 0) & (offset <= strip.half_width * (1 + 1e-9))
            angles = strip.angle_at(offset[inside])
            values[inside] = self._charges(angles, mirrored)[0] / strip.speed(angles)
        return values

    def scattered(self, x: Reals, y: Reals, gradient: bool) -> Complexes:
        strip = self.strip
        y = np.where(y < 0, -1, 1) * np.maximum(np.abs(y), _LIFT * strip.half_width)
        far = strip.distance_in_angle(x, y) * strip.nodes > -math.log(self.tol / 100)
        values = np.empty((3 if gradient else 1, x.size), dtype=complex)
        from_start = (x[far, None] - strip.start) - strip.offsets
        from_end = (x[far, None] - strip.end) + strip.offsets[::-1]
        along = np.where(strip.angles < np.pi / 2, from_start, from_end)
        values[:, far] = self._radiate(along, y[far, None], self._node_charges, gradient)
        for index in np.flatnonzero(~far):
            values[:, index] = self._scattered_nearby(x[index], y[index], gradient)
        return values

    def _scattered_nearby(self, x: float, y: float, gradient: bool) -> Complexes:
        # Working from the nearer tip keeps the digits of a tiny distance from it.
        strip = self.strip
        mirrored = strip.end - x < x - strip.start
        offset = strip.end - x if mirrored else x - strip.start
        angle, overhang = float(strip.angle_at(max(offset, 0.0))), min(offset, 0.0)
        steps, weights = strip.graded_rule(angle, math.hypot(overhang, y))
        along = (overhang - strip.advance(angle, steps)) * (-1 if mirrored else 1)
        return self._radiate(along, y, weights * self._charges(angle + steps, mirrored), gradient)

    def _radiate(
        self, along: Reals, across: float | Reals, charges: Complexes, gradient: bool
    ) -> Complexes:
        if self.boundary == "soft" and not gradient:
            return np.array([-(_green(self.k * np.hypot(along, across)) @ charges[0])])
        green, d_dx, d_dy = kernels = _green_with_gradient(self.k, along, across)
        if self.boundary == "soft":
            return np.asarray(-(kernels @ charges[0]))
        jump, slope = charges
        values = [-d_dy @ jump, -d_dy @ slope, self.k**2 * green @ jump + d_dx @ slope]
        return np.array(values if gradient else values[:1])

    @cached_property
    def _node_charges(self) -> Complexes:
        return np.asarray(self._charges(self.strip.angles, False) * (np.pi / self.strip.nodes))

    def _charges(self, angles: Reals, mirrored: bool) -> Complexes:
        """σ ds/dφ, or ψ ds/dφ and ψ' ds/dφ, stacked. If `mirrored`, φ runs from the end."""
        orders = np.arange(self.strip.modes)
        series = self.coefficients * (-1.0) ** orders if mirrored else self.coefficients
        if self.boundary == "soft":
            return _fourier_sums(series, angles)[:1]
        jump = _fourier_sums(np.append(0, series), angles)[1]
        slope = _fourier_sums(np.append(0, series * (orders + 1)), angles)[0]
        return np.array([jump * self.strip.speed(angles), -slope if mirrored else slope])


def _fourier_sums(series: Complexes, angles: Reals) -> Complexes:
    """Σ cₙ cos nφ and Σ cₙ sin nφ. Splitting n = coarse + fine leaves 2 sqrt(N) sines an angle."""
    size = math.isqrt(series.size) + 1
    table = np.pad(series, (0, size**2 - series.size)).reshape(size, size).T
    fine = np.outer(angles, np.arange(size))
    even, odd = np.cos(fine) @ table, np.sin(fine) @ table
    cosine, sine = np.cos(size * fine), np.sin(size * fine)
    return np.asarray(np.sum([cosine * even - sine * odd, sine * even + cosine * odd], axis=-1))


def _green(phase: Reals) -> Complexes:
    values = np.empty(phase.shape, dtype=complex)
    values.real, values.imag = special.y0(phase) / -4, special.j0(phase) / 4
    return values


def _green_with_gradient(k: float, x: Reals, y: float | Reals) -> Complexes:
    distance = np.hypot(x, y)
    radial = k * (special.y1(k * distance) - 1j * special.j1(k * distance)) / (4 * distance)
    return np.array([_green(k * distance), radial * x, radial * y])


def _own_kernel(strip: Strip, k: float) -> Complexes:
    """G between a strip's own nodes, corrected so that the midpoint rule integrates it.

    G + J₀ log|cos φ - cos φ'| / 2π is smooth. The logarithm is log 2 + ℓ(φ - φ') + ℓ(φ + φ'), with
    ℓ(t) = log|sin(t/2)| = -log 2 - Σ cos(nt)/n, and cutting that series off gives its weights.
    """
    count, angles = strip.nodes, strip.angles
    series = fft.fft(np.append(0, 1 / np.arange(1, count)), 2 * count).real
    chords = 2 * np.sin(np.arange(2 * count) * (np.pi / 2 / count))
    chords[0] = 1.0
    excess = series + np.log(chords)

    # Reversing both nodes leaves the kernel as it is, so half of the rows are enough.
    rows, columns = np.arange((count + 1) // 2), np.arange(count)
    steps = (columns - rows[:, None]) * (np.pi / count)
    phase = k * np.abs(strip.advance(angles[rows, None], steps))
    phase[rows, rows] = 1.0
    kernel = _green(phase)
    limit = np.log(k * strip.speed(angles[rows]) / 2) + np.euler_gamma
    kernel[rows, rows] = 0.25j - limit / (2 * np.pi)
    correction = excess[np.abs(columns - rows[:, None])] + excess[columns + rows[:, None] + 1]
    kernel.real += kernel.imag * correction * (2 / np.pi)
    return np.concatenate([kernel, kernel[: count // 2][::-1, ::-1]])


def _cosine_moments(strip: Strip, values: Complexes) -> Complexes:
    """∫ f cos nφ dφ along the last axis."""
    return np.asarray(fft.dct(values)[..., : strip.modes] * (np.pi / 2 / strip.nodes))


def _slope_moments(strip: Strip, values: Complexes) -> Complexes:
    """∫ f d(sin (n+1)φ) along the last axis."""
    orders = np.arange(1, strip.modes + 1)
    return np.asarray(
        fft.dct(values)[..., 1 : strip.modes + 1] * (orders * np.pi / 2 / strip.nodes)
    )


def _sine_moments(strip: Strip, values: Complexes) -> Complexes:
    """∫ f sin (n+1)φ ds along the last axis."""
    weighted = values * (strip.speed(strip.angles) * (np.pi / 2 / strip.nodes))
    return np.asarray(fft.dst(weighted, overwrite_x=True)[..., : strip.modes])
