"""Infinite wedges against their Bessel series, which shares nothing with the method."""

import numpy as np
import pytest
from scipy import special

import screenwave as sw
from accuracy_tools import both_boundaries

OPENINGS = [10, 45, 90, 100, 179, 180, 225, 270, 350]


def wedge(degrees, boundary):
    """The fluid that matters is between the angles 0 and `degrees`, on the left of the wall."""
    angle = np.radians(degrees)
    return sw.Wall(
        [(np.cos(angle), np.sin(angle) * (degrees != 180)), (0, 0), (1, 0)],
        boundary,
        infinite="both",
    )


def series(degrees, boundary, r, theta, source_angle, source_radius=None):
    """The field at k = 1, and its derivatives by r and by theta."""
    nu = 180 / degrees
    orders = nu * np.arange(int(400 / nu))[:, None]
    mode, slope = (np.cos, lambda x: -np.sin(x)) if boundary == "hard" else (np.sin, np.cos)
    weights = nu * np.where(orders == 0, 2, 4) * mode(orders * source_angle)
    if source_radius is None:
        weights = weights * np.exp(-0.5j * np.pi * orders)
    else:
        weights = weights * 0.25j * special.hankel1(orders, source_radius)
    radial = special.jv(orders, r)
    with np.errstate(invalid="ignore"):
        outwards = special.jvp(orders, r)
    return (
        (weights * radial * mode(orders * theta)).sum(axis=0),
        (weights * outwards * mode(orders * theta)).sum(axis=0),
        (weights * radial * orders * slope(orders * theta)).sum(axis=0),
    )


def points(degrees, source_angle):
    """On the faces and every shadow boundary, from next to the vertex outwards."""
    opening = np.radians(degrees)
    turns = np.abs((source_angle + np.array([-np.pi, np.pi]) + opening) % (2 * opening) - opening)
    theta = np.concatenate([np.linspace(0, opening, 8), turns, np.clip(turns - 1e-7, 0, None)])
    r, theta = np.meshgrid([1e-12, 1e-5, 0.03, 1, 7, 40], theta)
    return r.ravel(), theta.ravel()


@both_boundaries
@pytest.mark.parametrize("share", [0.3, 0.5, 0.999])
@pytest.mark.parametrize("degrees", OPENINGS)
@pytest.mark.parametrize("radius", [None, 90.0], ids=["plane", "line"])
def test_the_field_and_its_gradient(radius, degrees, share, boundary):
    angle = np.radians(share * degrees)
    wave = sw.PlaneWave(radians=angle + np.pi)
    if radius is not None:
        wave = sw.LineSource(radius * np.cos(angle), radius * np.sin(angle))
    solution = sw.solve(wedge(degrees, boundary), wave, k=1, tol=1e-12)
    assert isinstance(solution.method, sw.CornerWaves)

    r, theta = points(degrees, angle)
    x, y = r * np.cos(theta), r * np.sin(theta)
    field, outwards, around = series(degrees, boundary, r, theta, angle, radius)
    amplitude = np.abs(solution.incident_field(0, 0))
    assert np.abs(solution.field(x, y) - field).max() < 2e-12 * amplitude
    dx, dy = solution.gradient(x, y)
    exact = np.array([outwards, around / r])
    ours = np.array([(dx * x + dy * y) / r, (dy * x - dx * y) / r])
    assert (np.abs(ours - exact) < 1e-9 * (amplitude + np.abs(exact).max(axis=0))).all()


@pytest.mark.parametrize("degrees", OPENINGS)
def test_a_hard_vertex_has_the_wave_over_its_share_of_the_circle(degrees):
    wave = sw.PlaneWave(degrees=180 + 0.4 * degrees)
    solution = sw.solve(wedge(degrees, "hard"), wave, k=3, tol=1e-12)
    assert solution.field(0, 0) == pytest.approx(360 / degrees, abs=1e-12)
    assert np.isinf(solution.gradient(0, 0)).all() == (degrees > 180)


@both_boundaries
def test_the_density_runs_on_past_the_vertices_given(boundary):
    solution = sw.solve(wedge(270, boundary), sw.PlaneWave(degrees=250), k=1, tol=1e-11)
    r = np.array([2.0**-30, 0.5, 1, 30])
    for s, theta, inwards in [(1 + r, 0, 1), (1 - r, 1.5 * np.pi, -1)]:
        field, _, around = series(270, boundary, r, theta, np.radians(70))
        exact = field if boundary == "hard" else inwards * around / r
        np.testing.assert_allclose(solution.density(s), exact, rtol=1e-9)


def test_the_published_corner():
    """The second diffraction example of the US Army Corps of Engineers' ACES, which prints 0.60."""
    land = sw.Wall([(1, 0), (0, 0), (0, -1)], "hard", infinite="both")
    solution = sw.solve(land, sw.PlaneWave(degrees=227), wavelength=70.88)
    assert abs(solution.field(-10, -40)) == pytest.approx(0.601548, abs=5e-7)
    assert abs(solution.field(10, -40)) < 1e-15


def test_the_far_field_is_infinite_on_each_shadow_boundary():
    solution = sw.solve(wedge(270, "hard"), sw.PlaneWave(degrees=240), k=1e4)
    for degrees in (120, 240):
        with pytest.raises(ValueError, match="far field is infinite"):
            solution.far_field(np.radians(degrees))
    assert not hasattr(solution, "cross_section")
    # Keller's coefficient.
    theta, nu = np.radians([10, 119.999, 120 + 1e-7, 200, 269]), 2 / 3
    poles = sum(1 / (np.cos(nu * np.pi) - np.cos(nu * (theta + a * np.pi / 3))) for a in (1, -1))
    exact = 2 * nu * np.sin(nu * np.pi) * poles
    np.testing.assert_allclose(solution.far_field(theta), exact, rtol=1e-6)


@both_boundaries
def test_the_gradient_vanishes_at_the_vertex_of_a_sharp_wedge(boundary):
    distance = 1e-4
    source = sw.LineSource(distance * np.cos(0.06), distance * np.sin(0.06))
    gradient = sw.solve(wedge(10, boundary), source, k=1).gradient(0, 0)
    assert np.abs(gradient).max() < 1e-8 / (2 * np.pi * distance)  # tol times the source's own
