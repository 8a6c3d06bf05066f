"""The Galerkin method's integrals against brute force, with no discretisation error in the way."""

from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import pytest
from numpy.polynomial.legendre import legvander
from scipy import special

import screenwave as sw
from accuracy_tools import coarse_tips

STRIPS = [(-0.75, 0.25), (0.375, 0.625)]
SCREEN = sw.Screen(STRIPS)
WAVE = sw.PlaneWave(radians=-0.9)
NODES, WEIGHTS = special.roots_legendre(32)


class Element(NamedTuple):
    start: float
    end: float
    sign: int
    degree: int

    def functions(self, k, s):
        """The paper's basis functions, along a new first axis."""
        width = self.end - self.start
        q = np.arange(self.degree + 1).reshape(-1, *[1] * s.ndim)
        polynomials = np.moveaxis(legvander(2 * (s - self.start) / width - 1, self.degree), -1, 0)
        return np.sqrt((2 * q + 1) / width) * polynomials * np.exp(1j * self.sign * k * s)


def mesh_points(method):
    layers = method.layers or 2 * (method.degree + 1)
    return np.append(0, method.grading ** np.arange(layers)[::-1])


def elements(method):
    """In the documented order."""
    points, p = mesh_points(method), method.degree
    n, alpha = len(points) - 1, Fraction(str(method.alpha))
    degrees = [p - int(alpha * (n + 1 - i) * p / n) for i in range(1, n)] + [p]
    return [
        Element(*sorted(edge + sign * (b - a) * np.array(ends)), sign, degree)
        for a, b in STRIPS
        for edge, sign in ((a, 1), (b, -1))
        for ends, degree in zip(pairwise(points), degrees, strict=True)
    ]


def panels(low, high, k, cuts):
    """A rule on (low, high) with panels no longer than two wavelengths, and cut at `cuts`."""
    even = np.linspace(low, high, int(k * (high - low) / 12) + 2)
    ends = np.unique(np.clip(np.concatenate([even, cuts]), low, high))
    radii = np.diff(ends)[:, None] / 2
    return (ends[:-1, None] + radii * (1 + NODES)).ravel(), (radii * WEIGHTS).ravel()


def towards(point, smallest):
    steps = 10.0 ** -np.arange(np.log10(1 / smallest) + 1)
    return np.concatenate([point - steps, [point], point + steps])


def interaction(test, trial, k):
    """⟨Sχ, χ'⟩, as an integral over z = s − t of the kernel times an integral over t."""
    corners = [s - t for s in test[:2] for t in trial[:2]]
    z, weights = panels(min(corners), max(corners), 2 * k, [*corners, *towards(0, 1e-17)])
    low, high = np.maximum(trial.start, test.start - z), np.minimum(trial.end, test.end - z)
    t = low[:, None] + (high - low)[:, None] * (1 + NODES) / 2
    kernel = 0.25j * special.hankel1(0, k * np.abs(z)) * weights * (high - low) / 2
    tests = test.functions(k, t + z[:, None]).conj() * kernel[:, None] * WEIGHTS
    return np.tensordot(tests, trial.functions(k, t), axes=([1, 2], [1, 2]))


@pytest.mark.parametrize(
    ("k", "method"),
    [
        (1e-3, sw.Galerkin(degree=2, layers=2)),
        (25, sw.Galerkin(degree=3, layers=3, alpha=0.5)),
        (20, sw.Galerkin(degree=1, layers=4, grading=0.7, alpha=0)),
        (9, sw.Galerkin(degree=1, layers=3, grading=0.5)),
        (20, sw.Galerkin(degree=6, layers=1)),
    ],
    ids=str,
)
def test_matrix_is_the_papers(k, method):
    basis = elements(method)
    exact = np.block([[interaction(test, trial, k) for trial in basis] for test in basis])
    sizes = np.sqrt(np.abs(np.diag(exact)))
    matrix = sw.Solver(SCREEN, k=k, method=method).matrix
    assert np.abs((matrix - exact) / np.outer(sizes, sizes)).max() < 1e-13


@pytest.mark.parametrize("geometry", [SCREEN, sw.Screen.grating(count=12, period=1, width=0.5)])
def test_condition_number_is_that_of_the_matrix(geometry):
    solver = sw.Solver(geometry, k=200, method=sw.Galerkin(degree=2))
    assert solver.condition_number == pytest.approx(np.linalg.cond(solver.matrix), rel=1e-6)


def remainder(solution, s):
    """The paper's φ_N, summed from its coefficients."""
    values = [
        np.where((e.start < s) & (s < e.end), e.functions(solution.k, s), 0)
        for e in elements(solution.method)
    ]
    return solution.coefficients @ np.concatenate(values)


@pytest.mark.parametrize("wave", [WAVE, sw.PlaneWave(radians=2.5)], ids=str)
def test_coefficients_amplitudes_and_density_describe_one_function(wave):
    k = 70
    solution = sw.solve(SCREEN, wave, k=k, method=sw.Galerkin(degree=3))
    for strip, (a, b) in enumerate(STRIPS):
        offsets = (b - a) * np.geomspace(1e-6, 0.49, 30)
        s = np.concatenate([a + offsets, b - offsets])
        expected = remainder(solution, s)
        plus, minus = solution.amplitudes(strip, s - a)[0], solution.amplitudes(strip, b - s)[1]
        waves = plus * np.exp(1j * k * s) + minus * np.exp(-1j * k * s)
        np.testing.assert_allclose(waves, expected, rtol=1e-9)
        optics = -2j * abs(wave.direction[1]) * np.exp(1j * k * wave.direction[0] * s)
        np.testing.assert_allclose(solution.density(s), k * (optics + expected), rtol=1e-9)


def test_energy_norm_and_distance_are_forms_in_the_matrix():
    solver = sw.Solver(SCREEN, k=70, method=sw.Galerkin(degree=3))
    first, second = solver.solve(WAVE), solver.solve(sw.PlaneWave(radians=-0.8))

    def norm(v):
        return np.sqrt(abs(v.conj() @ solver.matrix @ v))

    assert first.energy_norm() == pytest.approx(norm(first.coefficients), rel=1e-12)
    difference = first.coefficients - second.coefficients
    assert first.energy_distance(second) == pytest.approx(norm(difference), rel=1e-12)
    assert first.energy_distance(first) == 0


@coarse_tips
def test_energy_distance_between_unrelated_meshes():
    k = 15
    methods = [sw.Galerkin(degree=2, layers=2, grading=0.2), sw.Galerkin(1, layers=2, grading=0.6)]
    first, second = (sw.solve(SCREEN, WAVE, k=k, method=method) for method in methods)
    basis = elements(methods[0]) + elements(methods[1])
    matrix = np.block([[interaction(test, trial, k) for trial in basis] for test in basis])
    difference = np.concatenate([first.coefficients, -second.coefficients])
    exact = np.sqrt(abs(difference.conj() @ matrix @ difference))
    assert first.energy_distance(second) == pytest.approx(exact, rel=1e-10)
    assert second.energy_distance(first) == pytest.approx(exact, rel=1e-10)


def integrate_density(solution, kernel, x=0.0, closest=1.0):
    """The integral of kernel(s − x) times the density, each half of a strip from its own edge."""
    k, (d1, d2) = solution.k, solution.wave.direction
    points = mesh_points(solution.method)
    total = 0
    for strip, (a, b) in enumerate(STRIPS):
        for edge, sign in ((a, 1), (b, -1)):
            cuts = [*(b - a) * np.append(points, 1 - points), *towards(sign * (x - edge), closest)]
            t, weights = panels(0, (b - a) / 2, k, cuts)
            s = edge + sign * t
            from_start, from_end = (t, b - a - t)[::sign]
            density = -2j * abs(d2) * np.exp(1j * k * d1 * s)
            density += solution.amplitudes(strip, from_start)[0] * np.exp(1j * k * s)
            density += solution.amplitudes(strip, from_end)[1] * np.exp(-1j * k * s)
            total += kernel(edge - x + sign * t) @ (k * density * weights)
    return total


def awkward_points(wave):
    """Beside tips, strips and the line, on shadow boundaries, far away, and anywhere."""
    d1, d2 = wave.direction
    points = [(0.25 + 1e-9, 1e-9), (-0.75, -1e-7), (0.3, 1e-6), (-0.1, 1e-4), (0.5, -0.01)]
    points += [
        (3, 1e-5),
        (-9, 0.05),
        (0.375 + 0.5 * d1, 0.5 * d2 + 1e-5),
        (0.25 + 4 * d1, 1e-5 - 4 * d2),
    ]
    points += [(-0.37, 0.047)]
    points += [(-0.2 + 0.3 * d1, 0.3 * d2 - 1e-3), (20, -30)]
    return [*points, *np.random.default_rng(1).uniform(-1, 1, (6, 2))]


@pytest.mark.parametrize(
    ("k", "radians", "method"),
    [
        (0.01, -0.9, sw.Galerkin(degree=4)),
        (45, 2.0, sw.Galerkin(degree=7)),
        (100, -0.01, sw.Galerkin(degree=8)),
        (130, -0.5, sw.Galerkin(degree=13)),
        (400, -1.6, sw.Galerkin(degree=20, layers=10)),
        (700, 0.0, sw.Galerkin(degree=0, layers=1)),
        (900, 3.0, sw.Galerkin(degree=2, layers=12, grading=0.7)),
        (1500, -0.9, sw.Galerkin(degree=5)),
        (510, -2.7, sw.Galerkin(degree=7)),
        (2000, -2.4, sw.Galerkin(degree=3, layers=3, grading=0.002)),
    ],
    ids=str,
)
@coarse_tips
def test_fields_are_the_integrals_of_the_density(k, radians, method):
    solution = sw.solve(SCREEN, sw.PlaneWave(radians=radians), k=k, method=method)
    d1, d2 = solution.wave.direction
    points = awkward_points(solution.wave)
    # A map takes shortcuts that one point would not repay.
    in_a_map = np.tile(points, (60, 1)).T
    fields, gradients = solution.scattered_field(*in_a_map), solution.gradient(*in_a_map)
    for n, (x, y) in enumerate(points):

        def kernel(xi, y=y):
            r = np.hypot(xi, y)
            radial = k * special.hankel1(1, k * r) / r
            return -0.25j * np.array([special.hankel1(0, k * r), radial * xi, -radial * y])

        exact = integrate_density(solution, kernel, x, abs(y))
        for field in (solution.scattered_field(x, y), fields[n]):
            assert abs(field - exact[0]) < 1e-11
        incident = 1j * k * np.exp(1j * k * (d1 * x + d2 * y)) * np.array([d1, d2])
        for gradient in (solution.gradient(x, y), np.array(gradients)[:, n]):
            error = np.abs(gradient - incident - exact[1:]).max()
            assert error < 1e-10 * max(k, np.abs(exact[1:]).max())

    theta = np.array([0, 1e-3, 0.4, 2, np.pi - 0.02, radians, radians + 1e-9])
    exact = -integrate_density(solution, lambda s: np.exp(-1j * k * np.outer(np.cos(theta), s)))
    assert np.abs(solution.far_field(theta) - exact).max() < 1e-12 * np.abs(exact).max()


@pytest.mark.parametrize("k", [0.1, 300, 1e6])
def test_on_a_strip_the_gradient_jumps_by_the_density(k):
    solution = sw.solve(SCREEN, WAVE, k=k, method=sw.Galerkin())
    s = np.array([-0.75 + 1e-12, -0.74, -0.3, 0.25 - 1e-7, 0.5])
    above, below = np.array(solution.gradient(s, 0)), np.array(solution.gradient(s, -1e-300))
    density = solution.density(s)
    np.testing.assert_allclose(above[1] - below[1], density, rtol=1e-10 + 1e-15 * k)
    np.testing.assert_allclose(above[0], below[0], rtol=1e-12)
