"""What the black-box accuracy tests share: the four problems, the promise, and a reference."""

import warnings
from contextlib import contextmanager

import numpy as np
import pytest
from scipy import special
from threadpoolctl import threadpool_limits

import screenwave as sw
from rivals import chebyshev

# The reference's matrices are small, and on a busy machine BLAS threads spin for longer than that.
threadpool_limits(1, "blas")

PROBLEMS = [(kind, boundary) for kind in (sw.Screen, sw.Aperture) for boundary in ("soft", "hard")]
OTHER = {"soft": "hard", "hard": "soft"}
# Unequal strips and gaps, away from the origin, so that no symmetry hides a mistake.
THREE_STRIPS = [(-0.75, 0.25), (0.375, 0.625), (1.25, 2.75)]

all_problems = pytest.mark.parametrize(
    ("kind", "boundary"), PROBLEMS, ids=[f"{boundary}-{kind.kind}" for kind, boundary in PROBLEMS]
)
both_boundaries = pytest.mark.parametrize("boundary", ["soft", "hard"])
# For meshes that are coarse on purpose.
coarse_tips = pytest.mark.filterwarnings("ignore:the Galerkin mesh cannot resolve a tip")


def rounding_floor(k, distance):
    """The error that the documentation allows beside `tol`."""
    return 1e-15 * k * distance


def edges(geometry):
    ends = np.ravel(geometry.intervals)
    return ends[np.isfinite(ends)]


def largest_distance(geometry, wave, x=0.0, y=0.0):
    """A bound on the distances among the origin, the edges, a line source and each point."""
    source = np.hypot(wave.x, wave.y) if isinstance(wave, sw.LineSource) else 0.0
    return max(geometry.span, np.abs(edges(geometry)).max()) + source + np.hypot(x, y)


def incident(wave, k, x, y):
    if isinstance(wave, sw.LineSource):
        return 0.25j * special.hankel1(0, k * np.hypot(x - wave.x, y - wave.y))
    return np.exp(1j * k * (wave.direction[0] * x + wave.direction[1] * y))


def lit_side(wave):
    """+1 if the wave comes from above, and -1 if from below."""
    below = wave.y < 0 if isinstance(wave, sw.LineSource) else wave.direction[1] > 0
    return -1 if below else 1


def directions_with_peaks(wave, count=24):
    """Angles all round, along the line, and on and beside the forward and specular peaks."""
    angles = [2 * np.pi * (np.arange(count) + 0.37) / count, [0, 1e-9, np.pi - 1e-5, -np.pi]]
    if isinstance(wave, sw.PlaneWave):
        beside = wave.radians + np.array([0, 1e-12, -1e-9, 1e-7, -1e-5, 1e-3, -0.03])
        angles += [beside, -beside]
    return np.concatenate(angles)


def relative_error(values, exact):
    return np.abs(values - exact).max() / np.abs(exact).max()


def circle_rule(phase):
    """Angles and weights that integrate, over each half-circle, a wave of that many radians."""
    nodes, weights = special.roots_legendre(int(1.2 * phase) + 60)
    upper = np.pi * (nodes + 1) / 2
    return np.concatenate([upper, -upper]), np.tile(weights * np.pi / 2, 2)


@contextmanager
def recorded_warnings():
    """Collects each AccuracyWarning, which would otherwise fail the test."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("error")
        warnings.simplefilter("always", sw.AccuracyWarning)
        yield caught


def chebyshev_wave(wave):
    if isinstance(wave, sw.LineSource):
        return chebyshev.LineSource(wave.x, wave.y)
    return chebyshev.PlaneWave(*wave.direction)


class Reference:
    """The Chebyshev solver's answer to any of the four problems, with a `Solution`'s names."""

    def __init__(self, geometry, wave, k):
        self._is_aperture = geometry.kind == "aperture"
        self._lit = lit_side(wave)
        self._reflection = 1 if geometry.boundary == "hard" else -1
        boundary = OTHER[geometry.boundary] if self._is_aperture else geometry.boundary
        self._screen = chebyshev.solve(geometry.intervals, boundary, k, chebyshev_wave(wave))
        self.density = self._screen.density

    def far_field(self, theta):
        return self._sign(np.sin(theta)) * self._screen.far_field(theta)

    def scattered_field(self, x, y):
        return self._sign(y) * self._screen.scattered(x, y)[0]

    def field(self, x, y):
        return self._total(x, y)[0]

    def gradient(self, x, y):
        return self._total(x, y)[1:]

    def _sign(self, y):
        return np.where(np.less(y, 0), -1, 1) * self._lit if self._is_aperture else 1

    def _total(self, x, y):
        x, y = np.broadcast_arrays(np.atleast_1d(x), y)
        wave, k, sign = self._screen.wave, self._screen.k, self._sign(y)
        background = wave.sample(k, x, y)
        if self._is_aperture:
            image = wave.sample(k, x, -y)
            image[2] *= -1
            background = np.where(sign > 0, background + self._reflection * image, 0)
        return background + sign * self._screen.scattered(x, y)
