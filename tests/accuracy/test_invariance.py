"""Seeded random problems give the same answer when moved, turned, mirrored or rescaled."""

import numpy as np
import pytest

import screenwave as sw
from accuracy_tools import (
    PROBLEMS,
    circle_rule,
    directions_with_peaks,
    relative_error,
    rounding_floor,
)

TOL = 1e-10
# Two solves each within TOL.
ALLOWED = 2 * TOL
# Positions are multiples of this, so that adding a map coordinate to one is exact.
GRID = 2.0**-20


def on_grid(values):
    return np.round(np.asarray(values) / GRID) * GRID


class Problem:
    def __init__(self, seed):
        self.rng = rng = np.random.default_rng([1896, seed])
        self.kind, self.boundary = PROBLEMS[seed % 4]
        ends = np.cumsum(10 ** rng.uniform(-2, 0, 2 * rng.integers(1, 5)))
        self.intervals = on_grid(ends - 1).reshape(-1, 2)
        self.geometry = self.kind(self.intervals, self.boundary)
        self.k = 10 ** rng.uniform(0.5, 3)
        self.has_source = seed // 4 % 3 == 2
        self.source, *points = on_grid(rng.uniform(-3, 3, (9, 2))) @ [1, 1j]
        self.points = np.array(points)
        self.direction = np.exp(2j * np.pi * rng.uniform())
        self.solution = self.solve(self.geometry, self.source, self.direction, self.k)
        self.theta = directions_with_peaks(self.solution.wave)[
            np.r_[:24, 28 : 28 if self.has_source else 30]
        ]
        self.field = field(self.solution, self.points)
        self.far_field = self.solution.far_field(self.theta)

    def solve(self, geometry, source, direction, k, tol=TOL):
        if self.has_source:
            wave = sw.LineSource(source.real, source.imag)
        else:
            wave = sw.PlaneWave(direction=(direction.real, direction.imag))
        return sw.solve(geometry, wave, k=k, tol=tol)

    def incident_phase(self, shift):
        """What moving everything by `shift` multiplies the field by."""
        return 1 if self.has_source else np.exp(1j * self.k * (shift / self.direction).real)


def field(solution, points):
    return solution.field(points.real, points.imag)


def gradient(solution, points):
    return np.array(solution.gradient(points.real, points.imag))


def power(solution):
    return solution.cross_section if solution.geometry.kind == "screen" else solution.transmission


@pytest.fixture(scope="module", params=range(24))
def problem(request):
    return Problem(request.param)


def test_translation(problem):
    shift, k = 37.25, problem.k
    geometry = problem.kind(problem.intervals + shift, problem.boundary)
    moved = problem.solve(geometry, problem.source + shift, problem.direction, k)
    phase, allowed = problem.incident_phase(shift), ALLOWED + rounding_floor(k, shift)
    assert np.abs(field(moved, problem.points + shift) - phase * problem.field).max() < allowed
    far_field = problem.far_field * phase * np.exp(-1j * k * shift * np.cos(problem.theta))
    assert relative_error(moved.far_field(problem.theta), far_field) < allowed


def test_placement(problem):
    origin, degrees, k = -4.5 + 2.25j, problem.rng.uniform(-360, 360), problem.k
    turn = np.exp(1j * np.radians(degrees))
    geometry = problem.geometry.placed(origin=(origin.real, origin.imag), degrees=degrees)
    placed = problem.solve(geometry, origin + turn * problem.source, turn * problem.direction, k)
    phase, points = problem.incident_phase(origin / turn), origin + turn * problem.points
    assert np.abs(field(placed, points) - phase * problem.field).max() < ALLOWED

    rotation = np.array([[turn.real, -turn.imag], [turn.imag, turn.real]])
    turned = phase * rotation @ gradient(problem.solution, problem.points)
    assert np.abs(gradient(placed, points) - turned).max() < ALLOWED * k

    theta = problem.theta + np.radians(degrees)
    far_field = problem.far_field * phase * np.exp(-1j * k * (origin * np.exp(-1j * theta)).real)
    assert relative_error(placed.far_field(theta), far_field) < ALLOWED
    middles = problem.intervals.mean(axis=1)
    density = phase * problem.solution.density(middles)
    assert np.abs(placed.density(middles) - density).max() < ALLOWED * (k + 100)


@pytest.mark.parametrize(("degrees", "turn"), [(0, 1), (90, 1j)])
def test_map_coordinates_lose_nothing_but_a_common_phase(problem, degrees, turn):
    origin = 512_345.5 + 6_123_456.25j
    geometry = problem.geometry.placed(origin=(origin.real, origin.imag), degrees=degrees)
    source, direction = origin + turn * problem.source, turn * problem.direction
    placed = field(
        problem.solve(geometry, source, direction, problem.k), origin + turn * problem.points
    )
    phase = np.exp(1j * np.angle(np.vdot(problem.field, placed)))
    assert np.abs(placed - phase * problem.field).max() < ALLOWED
    exact = problem.incident_phase(origin / turn)
    assert abs(phase - exact) < rounding_floor(problem.k, abs(origin))


def test_mirroring_along_the_line(problem):
    geometry = problem.kind(-problem.intervals[:, ::-1], problem.boundary)
    mirrored = problem.solve(geometry, -problem.source.conj(), -problem.direction.conj(), problem.k)
    assert np.abs(field(mirrored, -problem.points.conj()) - problem.field).max() < ALLOWED
    assert relative_error(mirrored.far_field(np.pi - problem.theta), problem.far_field) < ALLOWED


def test_mirroring_across_the_line(problem):
    source, direction = problem.source.conj(), problem.direction.conj()
    mirrored = problem.solve(problem.geometry, source, direction, problem.k)
    assert np.abs(field(mirrored, problem.points.conj()) - problem.field).max() < ALLOWED
    assert relative_error(mirrored.far_field(-problem.theta), problem.far_field) < ALLOWED


@pytest.mark.parametrize("scale", [1e-9, 1e9])
def test_scaling(problem, scale):
    geometry = problem.kind(scale * problem.intervals, problem.boundary)
    scaled = problem.solve(geometry, scale * problem.source, problem.direction, problem.k / scale)
    points = problem.points
    assert np.abs(field(scaled, scale * points) - problem.field).max() < ALLOWED
    error = scale * gradient(scaled, scale * points) - gradient(problem.solution, points)
    assert np.abs(error).max() < ALLOWED * problem.k
    assert relative_error(scaled.far_field(problem.theta), problem.far_field) < ALLOWED
    length = scale if problem.kind is sw.Screen else 1
    assert power(scaled) == pytest.approx(length * power(problem.solution), rel=10 * TOL, abs=0)


@pytest.mark.parametrize("scale", [1e-9, 1e9])
def test_scaling_of_the_galerkin_method(scale):
    intervals, wave = np.array([(0, 1), (1.25, 2)]), sw.PlaneWave(degrees=-50)
    theta, points = directions_with_peaks(wave), np.array([0.5 + 0.1j, 1.1, 9 - 4j])
    plain, scaled = (
        sw.solve(sw.Screen(size * intervals), wave, k=40 / size, method=sw.Galerkin(degree=4))
        for size in (1, scale)
    )
    assert relative_error(scaled.far_field(theta), plain.far_field(theta)) < TOL
    assert np.abs(field(scaled, scale * points) - field(plain, points)).max() < TOL


def test_reciprocity(problem):
    solver = sw.Solver(problem.geometry, k=problem.k, tol=TOL)
    theta = problem.theta[5]
    back = solver.solve(sw.PlaneWave(direction=(-np.cos(theta), -np.sin(theta))))
    if problem.has_source:
        echo = back.scattered_field(problem.source.real, problem.source.imag)
    else:
        echo = back.far_field(np.angle(-problem.direction))
    scale = max(1, np.abs(problem.far_field).max(), abs(back.far_field(theta + np.pi)))
    assert abs(echo - problem.far_field[5]) < ALLOWED * scale


def test_scattered_power_is_the_integral_of_the_far_field(problem):
    screen, k = sw.Screen(problem.intervals, problem.boundary), problem.k
    solution = problem.solve(screen, problem.source, problem.direction, k)
    theta, weights = circle_rule(k * screen.span)
    integral = weights @ np.abs(solution.far_field(theta)) ** 2 / (8 * np.pi * k)
    assert solution.cross_section == pytest.approx(integral, rel=10 * TOL, abs=0)


def test_the_methods_agree(problem):
    screen, wave = sw.Screen(problem.intervals), sw.PlaneWave(radians=np.angle(problem.direction))
    galerkin = sw.solve(screen, wave, k=problem.k, method=sw.Galerkin(degree=4))
    theta = directions_with_peaks(wave)
    exact = sw.solve(screen, wave, k=problem.k, tol=TOL).far_field(theta)
    assert relative_error(galerkin.far_field(theta), exact) < 3 * galerkin.error_estimate < 1e-2
