"""CornerWaves against Panels, EdgeWaves and the circle."""

import numpy as np
import pytest
from scipy import special

import screenwave as sw
from accuracy_tools import (
    THREE_STRIPS,
    all_problems,
    both_boundaries,
    directions_with_peaks,
    incident,
    relative_error,
    rounding_floor,
)
from open_scenes import SHAPES, regular_polygon, shape
from random_scenes import probes

WAVES = {
    "oblique": sw.PlaneWave(degrees=-57),
    "diagonal": sw.PlaneWave(degrees=-135),
    "level": sw.PlaneWave(degrees=-180),
    "source": sw.LineSource(-0.5, 1.5),
    "sum": sw.PlaneWave(degrees=-90) + 4j * sw.LineSource(2, 2) - 3 * sw.LineSource(2, 1.01),
}


def assert_agree(ours, theirs, x, y, theta, tol):
    field = theirs.field(x, y)
    np.testing.assert_allclose(ours.field(x, y), field, rtol=0, atol=tol)
    assert relative_error(ours.far_field(theta), theirs.far_field(theta)) < tol
    assert ours.cross_section == pytest.approx(theirs.cross_section, rel=10 * tol)


@both_boundaries
@pytest.mark.parametrize("wave", WAVES)
@pytest.mark.parametrize("name", SHAPES)
def test_everything_agrees_with_panels(name, wave, boundary):
    scene, k = shape(name, boundary), 9
    if scene.ground == "soft" and wave == "level":
        assert sw.solve(scene, WAVES[wave], k=k, method=sw.CornerWaves()).field(2, 1) == 0
        return
    ours, theirs = (
        sw.solve(scene, WAVES[wave], k=k, method=method)
        for method in (sw.CornerWaves(1e-10), sw.Panels(1e-9))
    )
    rng = np.random.default_rng(0)
    x, y = probes(rng, [np.array(part.vertices) for part in scene.parts])
    theta = np.radians(np.arange(0, 181 if scene.ground else 360, 3))
    assert_agree(ours, theirs, x, y, theta, 2e-9)
    x, y = rng.uniform(-1, 2, (2, 50))
    np.testing.assert_allclose(ours.gradient(x, y), theirs.gradient(x, y), atol=1e-8 * k)
    s = rng.uniform(0, 4, 50)
    np.testing.assert_allclose(ours.jumps(s), theirs.jumps(s), rtol=1e-6, atol=1e-7 * k)


@pytest.mark.parametrize(
    ("name", "boundary", "wave"),
    [
        ("square", "hard", "level"),
        ("reflector", "soft", "diagonal"),
        ("two strips", "hard", "source"),
        ("barrier", "hard", "sum"),
        ("L", "soft", "sum"),
    ],
)
def test_panels_agrees_at_hundreds_of_wavelengths(name, boundary, wave):
    """The cross-section is here found by the balance of energy, and by Panels as an integral."""
    scene = shape(name, boundary)
    ours, theirs = (
        sw.solve(scene, WAVES[wave], k=900, method=method)
        for method in (sw.CornerWaves(1e-9), sw.Panels(1e-7))
    )
    x, y = np.mgrid[-4:9, 0:9].reshape(2, -1) / 4 + [[0], [0.125]]
    theta = np.radians(np.arange(0, 181 if scene.ground else 360, 1.5))
    assert_agree(ours, theirs, x, y, theta, 1e-7)


@all_problems
@pytest.mark.parametrize("k", [0.3, 30, 3e4, 1e8 / 3.5])
@pytest.mark.parametrize(
    "wave", [sw.PlaneWave(degrees=-57), sw.PlaneWave(degrees=-90), sw.LineSource(0.3, 0.7)], ids=str
)
def test_strips_on_a_line_agree_with_edge_waves(wave, k, kind, boundary):
    geometry, tol = kind(THREE_STRIPS, boundary), max(1e-10, 1e-16 * k * 3.5)
    ours, theirs = (
        sw.solve(geometry, wave, k=k, method=method(tol))
        for method in (sw.CornerWaves, sw.EdgeWaves)
    )
    allowed = 2 * tol + rounding_floor(k, 5)
    x, y = np.meshgrid([*np.ravel(THREE_STRIPS), -2, 0, 0.3, 2], [0, 1e-9, -0.4, 2])
    error = np.abs(ours.field(x, y) - theirs.field(x, y)) / np.abs(incident(wave, k, x, y))
    assert error.max() < allowed
    theta = directions_with_peaks(wave)
    assert relative_error(ours.far_field(theta), theirs.far_field(theta)) < allowed
    power = "cross_section" if kind is sw.Screen else "transmission"
    assert getattr(ours, power) == pytest.approx(getattr(theirs, power), rel=10 * allowed)
    s = np.array([-0.75 + 1e-9, 0, 0.5, 2.7])
    assert relative_error(ours.density(s), theirs.density(s)) < 100 * allowed


@pytest.mark.parametrize("k", [3, 1e3, 1e7])
@pytest.mark.parametrize("degrees", [0, -1e-9, -1e-3, 180])
def test_a_wave_along_soft_strips_agrees_with_edge_waves(degrees, k):
    """Its shadow boundary runs along every leg."""
    wave = sw.PlaneWave(degrees=degrees)
    ours, theirs = (
        sw.solve(sw.Screen(THREE_STRIPS), wave, k=k, method=method(1e-8))
        for method in (sw.CornerWaves, sw.EdgeWaves)
    )
    x, y = np.meshgrid([-2, 0.3, 1, 2.75, 4], [0, 1 / k, -(k**-0.5), 1])
    assert_agree(ours, theirs, x, y, directions_with_peaks(wave), 2e-8 + rounding_floor(k, 5))


@both_boundaries
@pytest.mark.parametrize("k", [2, 2e3, 2e6])
@pytest.mark.parametrize("wave", [sw.PlaneWave(degrees=-57), sw.LineSource(0.3, 0.7)], ids=str)
def test_a_gap_between_infinite_arms_agrees_with_edge_waves(wave, k, boundary):
    arms = sw.Scene(
        [
            sw.Wall([(-2, 0), (-1, 0)], boundary, infinite="start"),
            sw.Wall([(1, 0), (2, 0)], boundary, infinite="end"),
        ]
    )
    ours, theirs = (sw.solve(arms, wave, k=k, method=method) for method in (sw.CornerWaves(), None))
    assert theirs.method == sw.EdgeWaves()
    opening = sw.solve(sw.Aperture([(-1, 1)], boundary), wave, k=k)
    allowed = 2e-8 + rounding_floor(k, 10)
    x, y = np.meshgrid([-9, -1, 0.2, 1.5, 9], [0, 1e-3, -2])
    for other in (theirs, opening):
        error = np.abs(ours.field(x, y) - other.field(x, y)) / np.abs(incident(wave, k, x, y))
        assert error.max() < allowed
    theta = directions_with_peaks(wave)[:24]
    assert relative_error(ours.far_field(theta), theirs.far_field(theta)) < allowed
    s = np.array([-50, -0.5, 0.5, 1.5, 50])
    assert relative_error(ours.density(s), theirs.density(s)) < 10 * allowed


@both_boundaries
def test_the_power_that_infinite_arms_scatter_from_a_source(boundary):
    arms = sw.Screen([(-np.inf, -1), (1, np.inf)], boundary)
    ours, theirs = (
        sw.solve(geometry, sw.LineSource(0.3, 0.7), k=20, method=method)
        for geometry, method in [(sw.Scene(arms), sw.CornerWaves()), (arms, None)]
    )
    assert ours.cross_section == pytest.approx(theirs.cross_section, rel=1e-8)


def circle_far_field(ka, theta, boundary):
    n = np.arange(int(2 * ka) + 30)[:, None]
    if boundary == "soft":
        ratios = special.jv(n, ka) / special.hankel1(n, ka)
    else:
        ratios = special.jvp(n, ka) / special.h1vp(n, ka)
    return 4j * (np.where(n == 0, 1, 2) * ratios * np.cos(n * theta)).sum(axis=0)


@both_boundaries
def test_regular_polygons_tend_to_the_circle(boundary):
    """The error falls as the square of the number of sides, up to 500."""
    theta = np.linspace(0, np.pi, 37)
    exact = circle_far_field(5, theta, boundary)
    coarse, middle, fine = (
        sw.solve(
            regular_polygon(sides, boundary), sw.PlaneWave(degrees=0), k=5, method=sw.CornerWaves()
        ).far_field(theta)
        for sides in (125, 250, 500)
    )
    assert relative_error(fine, exact) < 1e-4
    assert relative_error(coarse, exact) == pytest.approx(
        16 * relative_error(fine, exact), rel=0.05
    )
    # Richardson's extrapolation removes the second and third powers.
    assert relative_error((32 * fine - 12 * middle + coarse) / 21, exact) < 2e-8


@both_boundaries
@pytest.mark.parametrize("sides", [3, 4, 7, 64])
def test_a_convex_polygon_takes_twice_its_width(sides, boundary):
    polygon, wave = regular_polygon(sides, boundary), sw.PlaneWave(degrees=20)
    width = np.ptp(np.array(polygon.vertices) @ [-wave.direction[1], wave.direction[0]])
    for k in (1e5, 1e8):
        solution = sw.solve(polygon, wave, k=k, tol=1e-7)
        assert solution.cross_section == pytest.approx(2 * width, abs=2 * sides / k + 1e-7)


@both_boundaries
@pytest.mark.parametrize("method", [sw.CornerWaves(1e-7), sw.Panels(1e-7)], ids=repr)
def test_a_source_in_an_opening(boundary, method):
    wall, source = sw.Aperture([(0, 1), (2, 2.5)], boundary), sw.LineSource(0.3, 0)
    x, y = [0.5, 0.5, 2.2, -3], [-1, 1, 0, -0.1]
    for wave in (source + 0.1 * sw.PlaneWave(degrees=-60), source):
        found, expected = (sw.solve(wall, wave, k=7, method=m) for m in (method, sw.EdgeWaves()))
        np.testing.assert_allclose(found.field(x, y), expected.field(x, y), rtol=0, atol=2e-8)
    assert found.transmission == pytest.approx(expected.transmission, rel=1e-6)


@pytest.mark.parametrize(
    ("k", "beam", "method"),
    [
        (30, sw.GaussianBeam(waist=1, focus=(0, 4), degrees=0), sw.CornerWaves(1e-8)),
        (1e-4, sw.GaussianBeam(waist=2e5, degrees=-90), sw.Panels(1e-9)),
    ],
)
def test_the_accuracy_of_a_beam_does_not_depend_on_its_amplitude(k, beam, method):
    square = sw.Polygon([(0, 0), (1, 0), (1, 1), (0, 1)], "soft" if k > 1 else "hard")
    weak, plain, strong = (
        sw.solve(square, a * beam, k=k, method=method) for a in 2.0 ** np.array([-40, 0, 40])
    )
    assert weak.unknowns == plain.unknowns == strong.unknowns
    assert [weak.error_estimate, strong.error_estimate] == pytest.approx(
        [plain.error_estimate] * 2, rel=0.1, abs=0
    )
