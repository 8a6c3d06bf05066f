"""Semi-infinite strips against the exact solutions of Sommerfeld and Macdonald.

Polar angles run from 0 to 2π about the tip of the strip (0, ∞), starting on its upper side.
"""

import mpmath
import numpy as np
import pytest
from scipy import special

import screenwave as sw
from accuracy_tools import both_boundaries, circle_rule, incident, relative_error, rounding_floor

TOL = 1e-12
K = 2.5
IMAGE_SIGN = {"soft": -1, "hard": 1}
DIRECTIONS = [
    (0.6, -0.8),
    (-0.8, -0.6),
    (0.28, 0.96),
    (-0.96, 0.28),
    (0, -1),
    (1, -1e-9),
    (-1, -1e-9),
    (-1, 1e-5),
    (1, 0),
    (-1, 0),
]


def polar_angle(x, y):
    return mpmath.atan2(y, x) % (2 * mpmath.pi)


@mpmath.workdps(30)
def sommerfeld(boundary, direction, x, y):
    """u, ∂u/∂x and ∂u/∂y.

    u = U(φ - φ₀) ± U(φ + φ₀), with U(ψ) = exp(-ikr cos ψ) erfc(-sqrt(-2ikr) cos(ψ/2)) / 2, for a
    wave that comes from φ₀.
    """
    r, angle = mpmath.hypot(x, y), polar_angle(x, y)
    source = polar_angle(-direction[0], -direction[1])
    root = mpmath.sqrt(-2j * K * r)
    u = radial = angular = 0
    for sign, psi in ((1, angle - source), (IMAGE_SIGN[boundary], angle + source)):
        wave = sign * mpmath.expj(-K * r * mpmath.cos(psi))
        wave *= mpmath.erfc(-root * mpmath.cos(psi / 2)) / 2
        edge = sign * mpmath.expj(K * r) * root / (2 * r * mpmath.sqrt(mpmath.pi))
        u += wave
        radial += -1j * K * mpmath.cos(psi) * wave + edge * mpmath.cos(psi / 2)
        angular += 1j * K * mpmath.sin(psi) * wave - edge * mpmath.sin(psi / 2)
    cosine, sine = mpmath.cos(angle), mpmath.sin(angle)
    gradient = cosine * radial - sine * angular, sine * radial + cosine * angular
    return complex(u), *map(complex, gradient)


def macdonald(boundary, source, x, y):
    """The field of a line source, as a series that converges like the ratio of the two radii."""
    radii = np.hypot(x, y), np.hypot(source.x, source.y)
    angles = np.arctan2([y, source.y], [x, source.x]) % (2 * np.pi)
    order = np.arange(160) / 2
    shape = (np.sin if boundary == "soft" else np.cos)(np.outer(angles, order)).prod(axis=0)
    with np.errstate(invalid="ignore"):
        radial = special.jv(order, K * min(radii)) * special.hankel1(order, K * max(radii))
    return 0.25j * np.sum((np.where(order == 0, 1, 2) * radial * shape)[np.isfinite(radial)])


def probe_points(direction):
    """On both shadow boundaries, on both faces, along the line, and from the tip to far away."""
    dx, dy = direction
    rays = [(dx, dy), (dx, -dy), (1, 0), (1, -1e-14), (-1, 0), (-0.3, 0.9), (0.7, -0.4)]
    points = np.multiply.outer([1e-10, 0.02, 1.3, 40, 1e4], rays).reshape(-1, 2)
    return points[:, 0], points[:, 1]


@both_boundaries
@pytest.mark.parametrize("direction", DIRECTIONS, ids=str)
def test_field_and_gradient_are_sommerfelds(boundary, direction):
    x, y = probe_points(direction)
    u, *gradient = np.transpose(
        [sommerfeld(boundary, direction, *p) for p in zip(x, y, strict=True)]
    )
    r = np.hypot(x, y)
    allowed = TOL + rounding_floor(K, r)
    for mirror, interval in ((1, (0, np.inf)), (-1, (-np.inf, 0))):
        wave = sw.PlaneWave(direction=(mirror * direction[0], direction[1]))
        solution = sw.solve(sw.Screen([interval], boundary), wave, k=K, tol=TOL)
        np.testing.assert_array_less(np.abs(solution.field(mirror * x, y) - u), allowed)
        du_dx, du_dy = solution.gradient(mirror * x, y)
        error = np.abs(np.array([mirror * du_dx, du_dy]) - gradient).max(axis=0)
        np.testing.assert_array_less(error, allowed * (K + np.sqrt(K / r)))


@both_boundaries
@pytest.mark.parametrize("direction", DIRECTIONS[:5], ids=str)
def test_a_wall_with_a_semi_infinite_opening_is_a_half_plane(boundary, direction):
    x, y = probe_points(direction)
    u = [sommerfeld(boundary, direction, *point)[0] for point in zip(x, y, strict=True)]
    wall = sw.Aperture([(-np.inf, 0)], boundary)
    solution = sw.solve(wall, sw.PlaneWave(direction=direction), k=K, tol=TOL)
    allowed = TOL + rounding_floor(K, np.hypot(x, y))
    np.testing.assert_array_less(np.abs(solution.field(x, y) - u), allowed)


@both_boundaries
@pytest.mark.parametrize("direction", DIRECTIONS[:5], ids=str)
def test_far_field_is_sommerfelds(boundary, direction):
    tip, theta = 1.75, 2 * np.pi * (np.arange(40) + 0.37) / 40
    source = float(polar_angle(-direction[0], -direction[1]))
    exact = -1 / np.cos((theta - source) / 2) - IMAGE_SIGN[boundary] / np.cos((theta + source) / 2)
    exact = exact * np.exp(1j * K * tip * (direction[0] - np.cos(theta)))
    screen = sw.Screen([(tip, np.inf)], boundary)
    solution = sw.solve(screen, sw.PlaneWave(direction=direction), k=K, tol=TOL)
    assert relative_error(solution.far_field(theta), exact) < TOL


@both_boundaries
def test_density_is_sommerfelds(boundary):
    direction, s = (-0.8, -0.6), np.array([1e-12, 1e-4, 0.7, 55.0])
    row = 2 if boundary == "soft" else 0
    upper, lower = ([sommerfeld(boundary, direction, x, y)[row] for x in s] for y in (0, -1e-28))
    screen = sw.Screen([(0, np.inf)], boundary)
    solution = sw.solve(screen, sw.PlaneWave(direction=direction), k=K, tol=TOL)
    np.testing.assert_allclose(solution.density(s), np.subtract(upper, lower), 2 * TOL, 2 * TOL)


@both_boundaries
@pytest.mark.parametrize("position", [(1, 0.8), (-1.1, -0.3), (1.2, -1e-7), (-1, 0), (0, 1e-6)])
def test_line_source_is_macdonalds(boundary, position):
    source = sw.LineSource(*position)
    x0, y0 = position
    x = np.array([0.0, 0.3, 0.4, -0.2, 5.0, 6.0, -7.0, 3.0, -3 * x0, -3 * x0])
    y = np.array([0.0, 0.1, -1e-9, -0.3, 0.0, -0.5, 0.0, 9.0, -3 * y0, 3 * y0])
    exact = [macdonald(boundary, source, *point) for point in zip(x, y, strict=True)]
    solution = sw.solve(sw.Screen([(0, np.inf)], boundary), source, k=K, tol=TOL)
    allowed = TOL * np.abs(incident(source, K, x, y))
    np.testing.assert_array_less(np.abs(solution.field(x, y) - exact), allowed)


@both_boundaries
@pytest.mark.parametrize("wave", [sw.PlaneWave(degrees=-160), sw.LineSource(-3, 0.4)], ids=str)
def test_two_arms_and_a_segment_are_a_wall_with_two_openings(boundary, wave):
    """The two sides solve different systems: with infinite ends, and with the other condition."""
    arms = sw.Screen([(-np.inf, 0), (1, 1.5), (3.5, np.inf)], boundary)
    wall = sw.Aperture([(0, 1), (1.5, 3.5)], boundary)
    x, y = np.meshgrid([-300, -1, 0, 0.4, 1.2, 3.5, 20], [-40, -0.1, 0, 1e-6, 2])
    first, second = (sw.solve(each, wave, k=K, tol=TOL).field(x, y) for each in (arms, wall))
    allowed = 2 * TOL + rounding_floor(K, np.hypot(x, y))
    np.testing.assert_array_less(np.abs(first - second), allowed * np.abs(incident(wave, K, x, y)))


@both_boundaries
def test_power_scattered_from_a_line_source_is_finite(boundary):
    screen, k = sw.Screen([(0, 1), (2, np.inf)], boundary), 40.0
    solution = sw.solve(screen, sw.LineSource(3.0, 1.5), k=k, tol=TOL)
    theta, weights = circle_rule(k * 10)
    integral = weights @ np.abs(solution.far_field(theta)) ** 2 / (8 * np.pi * k)
    assert solution.cross_section == pytest.approx(integral, rel=1e-11)


def test_infinite_quantities_raise_and_say_so():
    wave = sw.PlaneWave(radians=-1.0)
    screen = sw.solve(sw.Screen([(0, 1), (2, np.inf)]), wave, k=K)
    with pytest.raises(ValueError, match=r"cross_section.*infinite"):
        _ = screen.cross_section
    with pytest.raises(ValueError, match=r"transmission.*infinite"):
        _ = sw.solve(sw.Aperture([(-np.inf, 0)]), wave, k=K).transmission
    for theta in (-1.0, 1.0):
        with pytest.raises(ValueError, match=r"far field is infinite"):
            screen.far_field(theta)
    with pytest.raises(ValueError, match="EdgeWaves"):
        sw.solve(screen.geometry, wave, k=K, method=sw.Galerkin())
