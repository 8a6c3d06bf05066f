"""What the physics demands of all four problems, at low and high frequency."""

import numpy as np
import pytest
from scipy import integrate

import screenwave as sw
from accuracy_tools import (
    OTHER,
    THREE_STRIPS,
    Reference,
    all_problems,
    both_boundaries,
    circle_rule,
    directions_with_peaks,
    incident,
    lit_side,
    relative_error,
    rounding_floor,
)

TOL = 1e-10
SPAN = THREE_STRIPS[-1][1] - THREE_STRIPS[0][0]
WIDTH = sum(end - start for start, end in THREE_STRIPS)
ON_INTERVALS = np.array([-0.74, -0.1, 0.2, 0.5, 1.26, 2.0, 2.7])
BETWEEN_INTERVALS = np.array([-9.0, -0.76, 0.3, 0.9, 2.76, 5.0])
WAVES = [
    sw.PlaneWave(degrees=-35),
    sw.PlaneWave(degrees=100),
    sw.PlaneWave(degrees=-179.9),
    sw.LineSource(0.9, 0.6),
    sw.LineSource(0.26, -0.01),
]
BELOW = -1e-300

all_waves = pytest.mark.parametrize("wave", WAVES, ids=str)
low_to_high_k = pytest.mark.parametrize("k", [0.3, 17, 1e5])


def allowed(k):
    """For the difference of two results, at points within ten units."""
    return 2 * TOL + rounding_floor(k, 10)


def side_sign(geometry, wave, y):
    """The sign that turns the diffracted field of an aperture into that of its screen."""
    return lit_side(wave) * np.sign(y) if geometry.kind == "aperture" else 1


@all_problems
@pytest.mark.parametrize("k", [0.3, 17, 300])
@pytest.mark.parametrize("wave", WAVES[:3], ids=str)
def test_optical_theorem(kind, boundary, k, wave):
    geometry = kind(THREE_STRIPS, boundary)
    solution = sw.solve(geometry, wave, k=k, tol=TOL)
    theta, weights = circle_rule(k * SPAN)
    far_field = solution.far_field(theta)
    power = weights @ np.abs(far_field) ** 2 / (8 * np.pi * k)
    forward = solution.far_field(wave.radians) * side_sign(geometry, wave, wave.direction[1])
    error = 2 * TOL * np.abs(far_field).max() / k
    assert forward.imag / k == pytest.approx(power, rel=0, abs=error)
    reported = solution.cross_section if kind is sw.Screen else 2 * WIDTH * solution.transmission
    assert reported == pytest.approx(power, rel=0, abs=error)
    np.testing.assert_allclose(solution.echo_width(theta), np.abs(far_field) ** 2 / (4 * k), 1e-13)


@all_problems
@pytest.mark.parametrize("k", [0.3, 17, 700])
@pytest.mark.parametrize("source", [*WAVES[3:], sw.LineSource(-40, 3)], ids=str)
def test_power_from_a_line_source(kind, boundary, k, source):
    solution = sw.solve(kind(THREE_STRIPS, boundary), source, k=k, tol=TOL)
    theta, weights = circle_rule(k * SPAN)
    flux = weights * np.abs(solution.far_field(theta)) ** 2 / (8 * np.pi * k)
    if kind is sw.Screen:
        assert solution.cross_section == pytest.approx(flux.sum(), rel=10 * TOL, abs=0)
        return

    def intensity(s):
        return abs(incident(source, k, s, 0.0)) ** 2

    offered = sum(
        integrate.quad(intensity, *ends, epsabs=0, epsrel=1e-12)[0] for ends in THREE_STRIPS
    )
    through = flux[lit_side(source) * theta < 0].sum()
    assert solution.transmission == pytest.approx(through / offered, rel=10 * TOL, abs=0)


@all_problems
@low_to_high_k
def test_reciprocity_of_plane_waves(kind, boundary, k):
    """F(θ) for a wave from θ' is F(θ') for a wave from θ."""
    theta = np.array([0.4, np.pi - 0.4, 2.0, 2.0 - np.pi, -0.01, 3.1])
    solver = sw.Solver(kind(THREE_STRIPS, boundary), k=k, tol=TOL)
    waves = [sw.PlaneWave(direction=(-np.cos(angle), -np.sin(angle))) for angle in theta]
    table = np.array([solution.far_field(theta) for solution in solver.solve_many(waves)])
    assert relative_error(table, table.T) < allowed(k)


# The source at (-6, 0.01) is nearly on the line, where F is tiny. Only fields are compared here.
@pytest.mark.filterwarnings("ignore:.*lit nearly along their line")
@all_problems
@low_to_high_k
def test_reciprocity_of_line_sources(kind, boundary, k):
    x, y = np.array([0.9, 0.25, 2.0, -6.0, 1.5]), np.array([0.6, -1e-6, 1e-4, 0.01, -4.0])
    solver = sw.Solver(kind(THREE_STRIPS, boundary), k=k, tol=TOL)
    sources = [sw.LineSource(*point) for point in zip(x, y, strict=True)]
    table = np.array([solution.scattered_field(x, y) for solution in solver.solve_many(sources)])
    pairs = np.triu_indices(x.size, 1)
    amplitude = np.abs([incident(source, k, x, y) for source in sources])[pairs]
    np.testing.assert_array_less(np.abs(table - table.T)[pairs], allowed(k) * amplitude)


@all_problems
@low_to_high_k
@pytest.mark.parametrize("source", [*WAVES[3:], sw.LineSource(2.0, 1e-8)], ids=str)
def test_far_field_of_a_source_is_the_field_there_of_a_plane_wave(kind, boundary, k, source):
    theta = np.array([0.4, 2.0, -1.1, -1e-4, 3.14])
    solver = sw.Solver(kind(THREE_STRIPS, boundary), k=k, tol=TOL)
    waves = [sw.PlaneWave(direction=(-np.cos(angle), -np.sin(angle))) for angle in theta]
    fields = [each.scattered_field(source.x, source.y) for each in solver.solve_many(waves)]
    assert np.abs(solver.solve(source).far_field(theta) - fields).max() < allowed(k)


@all_problems
@low_to_high_k
@all_waves
def test_boundary_condition_and_continuity(kind, boundary, k, wave):
    solution = sw.solve(kind(THREE_STRIPS, boundary), wave, k=k, tol=TOL)
    solid, clear = (ON_INTERVALS, BETWEEN_INTERVALS)[:: 1 if kind is sw.Screen else -1]
    # A gradient is the field over a wavelength, or over the distance to the nearest tip.
    slope = k + 100
    for y in (0.0, BELOW):
        du_dx, du_dy = solution.gradient(solid, y)
        assert np.abs(du_dx if boundary == "soft" else du_dy).max() < allowed(k) * slope
        assert boundary == "hard" or np.abs(solution.field(solid, y)).max() < allowed(k)
    assert np.abs(solution.field(clear, 0.0) - solution.field(clear, BELOW)).max() < allowed(k)
    jump = np.subtract(solution.gradient(clear, 0.0), solution.gradient(clear, BELOW))
    assert np.abs(jump).max() < allowed(k) * slope


@both_boundaries
@low_to_high_k
@all_waves
def test_babinet(boundary, k, wave):
    """Beyond the line, a screen and its complement add up to the incident wave."""
    screen = sw.solve(sw.Screen(THREE_STRIPS, boundary), wave, k=k, tol=TOL)
    aperture = sw.solve(sw.Aperture(THREE_STRIPS, OTHER[boundary]), wave, k=k, tol=TOL)
    x, y = np.meshgrid([-3, 0.25, 0.5, 2.9], -lit_side(wave) * np.array([1e-9, 0.3, 7]))
    total = screen.field(x, y) + aperture.field(x, y)
    assert np.abs(total - incident(wave, k, x, y)).max() < allowed(k)
    assert relative_error(aperture.density(ON_INTERVALS), screen.density(ON_INTERVALS)) < TOL


@both_boundaries
@low_to_high_k
@all_waves
def test_density_is_the_jump_across_the_strips(boundary, k, wave):
    solution = sw.solve(sw.Screen(THREE_STRIPS, boundary), wave, k=k, tol=TOL)
    if boundary == "soft":
        upper, lower = (solution.gradient(ON_INTERVALS, y)[1] for y in (0.0, BELOW))
    else:
        upper, lower = (solution.field(ON_INTERVALS, y) for y in (0.0, BELOW))
    error = np.abs(solution.density(ON_INTERVALS) - (upper - lower)).max()
    assert error < allowed(k) * (k + 100 if boundary == "soft" else 1)
    assert not solution.density(BETWEEN_INTERVALS).any()


@all_problems
@pytest.mark.parametrize("k", [0.3, 17])
@all_waves
def test_gradient_and_scattered_field_match_the_reference(kind, boundary, k, wave):
    geometry = kind(THREE_STRIPS, boundary)
    solution, reference = sw.solve(geometry, wave, k=k, tol=TOL), Reference(geometry, wave, k)
    x = np.array([0.0, 0.25, 0.375 - 1e-8, 1.0, 2.0, -50.0, 4.0, 0.25 - 0.65, 0.25 - 0.65])
    y = np.array([0.02, -1e-6, 1e-9, 0.0, -1e-5, 0.1, -7.0, -0.6, 0.6])
    to_tip = np.hypot(x[:, None] - np.ravel(THREE_STRIPS), y[:, None]).min(axis=1)
    error = np.abs(np.subtract(solution.gradient(x, y), reference.gradient(x, y))).max(axis=0)
    np.testing.assert_array_less(error, 2 * TOL * (k + np.sqrt((k + 8) / to_tip)))
    assert np.abs(solution.scattered_field(x, y) - reference.scattered_field(x, y)).max() < TOL


@all_problems
@all_waves
def test_gradient_is_the_derivative_of_the_field_at_high_k(kind, boundary, wave):
    k, step = 4096.0, 2.0**-18
    solution = sw.solve(kind(THREE_STRIPS, boundary), wave, k=k, tol=1e-12)
    ray = (
        complex(0.25 - wave.x, -wave.y)
        if isinstance(wave, sw.LineSource)
        else complex(*wave.direction)
    )
    points = np.array([0.25 + ray, 0.25 + ray.conjugate(), 1 + 0.5j, 2 - 0.001j, -3 + 0.01j])
    shifts, weights = (
        step * np.array([[-2], [-1], [1], [2]]),
        np.array([1, -8, 8, -1]) / (12 * step),
    )
    x, y = points.real, points.imag
    differences = [weights @ solution.field(x + shifts, y), weights @ solution.field(x, y + shifts)]
    # The rule's own error is (k · step)⁴ / 30, or 2e-9.
    assert np.abs(np.subtract(solution.gradient(x, y), differences)).max() < 1e-8 * k


@all_problems
@all_waves
def test_field_tends_to_the_far_field(kind, boundary, wave):
    k, r = 2.0, 1e8
    solution = sw.solve(kind(THREE_STRIPS, boundary), wave, k=k, tol=TOL)
    theta = directions_with_peaks(wave)[:24]
    spreading = np.exp(1j * (k * r + np.pi / 4)) / np.sqrt(8 * np.pi * k * r)
    field = solution.scattered_field(r * np.cos(theta), r * np.sin(theta))
    # The next term of the expansion is k · span² / r, and the field is promised to TOL.
    error = np.abs(field - spreading * solution.far_field(theta)).max()
    assert error < abs(spreading) * np.abs(solution.far_field(theta)).max() * k * SPAN**2 / r + TOL


@all_problems
def test_monostatic_matches_the_reference(kind, boundary):
    geometry, k = kind(THREE_STRIPS, boundary), 9.0
    theta = 2 * np.pi * (np.arange(2000) + 0.5) / 2000
    echoes = sw.Solver(geometry, k=k, tol=TOL).monostatic(theta)
    for index in (0, 333, 500, 1001, 1700):
        wave = sw.PlaneWave(radians=theta[index] + np.pi)
        exact = Reference(geometry, wave, k).far_field(theta[index])
        assert abs(echoes[index] - exact) < TOL * np.abs(echoes).max()


@both_boundaries
def test_monostatic_echo_of_a_wide_strip_is_that_of_physical_optics(boundary):
    k, sign = 1e6, 1 if boundary == "soft" else -1
    echo = sw.Solver(sw.Screen([(0, 1)], boundary), k=k).monostatic(np.pi / 2)
    assert abs(echo - sign * 2j * k) < 3


@pytest.mark.parametrize("height", [1e-90, 1e-145, 5e-324])
def test_a_source_that_touches_a_soft_tip_scatters_its_own_opposite(height):
    solution = sw.solve(sw.Screen([(0, 1), (2, 3000)]), sw.LineSource(0, height), k=1)
    assert solution.cross_section == pytest.approx(0.25, rel=1e-8)  # that of |F| = 1
