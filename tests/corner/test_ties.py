"""`tol` holds where users work: on peaks, shadow boundaries and corners that line up."""

import numpy as np
import pytest

import screenwave as sw
from accuracy_tools import both_boundaries, relative_error, rounding_floor
from open_scenes import SHAPES, regular_polygon, shape


def from_neighbours(function, centre, step):
    """A band-limited function, by its sinc series in Gauss's window. No sample is at the centre."""
    offsets = np.arange(-40, 40) + 0.5
    return function(centre + step * offsets) @ (np.sinc(offsets) * np.exp(-(offsets**2) / 45))


@both_boundaries
@pytest.mark.parametrize("k", [20, 1e4, 5e5])
@pytest.mark.parametrize("degrees", [-135, -90, -57])
@pytest.mark.parametrize("name", ["square", "reflector", "T", "L", "two strips"])
def test_every_peak_joins_its_neighbours(name, degrees, k, boundary):
    """On a beam each corner's term is infinite. Half a wavelength's angle away, none is."""
    solution = sw.solve(
        shape(name, boundary), sw.PlaneWave(degrees=degrees), k=k, method=sw.CornerWaves(1e-10)
    )
    peaks = np.radians([degrees, -degrees, 180 - degrees, 180 + degrees])
    # Powers of two keep every sample's angle exact.
    step = 2.0 ** np.floor(np.log2(0.6 / k))
    peaks = np.concatenate([peaks, peaks + step / 100])
    exact = [from_neighbours(solution.far_field, peak, step) for peak in peaks]
    assert relative_error(solution.far_field(peaks), np.array(exact)) < 1e-10 + rounding_floor(k, 2)


@both_boundaries
def test_a_corner_reflector_returns_its_whole_aperture(boundary):
    k = 1e7
    returned = sw.Solver(shape("reflector", boundary), k=k).monostatic(np.radians([45, 30]))
    # Optics gives 2k times the width that is reflected twice.
    np.testing.assert_allclose(
        np.abs(returned), 2 * k * np.array([np.sqrt(2), 1]), rtol=3 * k**-0.5
    )


@both_boundaries
@pytest.mark.parametrize("k", [30, 3e5])
@pytest.mark.parametrize("name", SHAPES)
def test_sources_and_points_on_a_lattice_are_reciprocal(name, k, boundary):
    """Nearly every pair is in line with two corners, or with their images."""
    solver = sw.Solver(shape(name, boundary), k=k, method=sw.CornerWaves(1e-9))
    x, y = np.array([(-1, 1), (2, 2), (0, 2), (2, 1), (-0.5, 0.5), (1, 1.5), (0.5, 3), (3, 1)]).T
    solutions = solver.solve_many([sw.LineSource(*point) for point in zip(x, y, strict=True)])
    fields = np.array([solution.scattered_field(x, y) for solution in solutions])
    assert np.abs(fields - fields.T).max() < (2e-9 + rounding_floor(k, 4)) * 0.2 / np.sqrt(4 * k)
    # A plane wave is a source far away.
    theta = np.radians([45, 90, 135, 180])
    planes = solver.solve_many([sw.PlaneWave(radians=angle + np.pi) for angle in theta])
    near = np.array([solution.scattered_field(x, y) for solution in planes])
    far = np.array([solution.far_field(theta) for solution in solutions])
    assert np.abs(near - far.T).max() < 4e-9 + rounding_floor(k, 8)


@both_boundaries
@pytest.mark.parametrize("tilt", [0, 1e-15, -1e-15, 1e-9, -1e-9, 1e-3, -1e-3, -0.01])
def test_a_wave_along_an_orbit_that_just_fails_to_trap(tilt, boundary):
    """Two faces are parallel but for the tilt, and their ends are level."""
    parts = [sw.Polygon([(0, 0), (0, 0.5), (0.5, 0.5), (0.5, 0)], boundary)]
    parts.append(sw.Wall([(-0.25 - tilt, -0.25), (-0.25, 0)], boundary))
    ours, theirs = (
        sw.solve(sw.Scene(parts), sw.PlaneWave(degrees=0), k=2.7, method=method)
        for method in (sw.CornerWaves(1e-9), sw.Panels(1e-9))
    )
    x, y = np.array([(-0.1, 0), (1, 0), (-1, 0), (0.2, -0.3)]).T
    assert np.abs(ours.field(x, y) - theirs.field(x, y)).max() < 2e-9


def test_a_reflector_that_just_misses_a_wall():
    """Its rays return along one of its own faces, to the very end of the wall."""
    scene = sw.Scene(
        [sw.Wall([(0, 1), (0, 0), (1, 0)], "hard"), sw.Wall([(2, 0), (2, -1)], "hard")]
    )
    ours, theirs = (
        sw.solve(scene, sw.PlaneWave(degrees=-135), k=5, method=method)
        for method in (sw.CornerWaves(1e-7), sw.Panels(1e-8))
    )
    x = np.array([0.5, 1.5, 3])
    assert np.abs(ours.field(x, 0.1) - theirs.field(x, 0.1)).max() < 1e-7


@both_boundaries
@pytest.mark.parametrize("k", [0.5, 40])
@pytest.mark.parametrize("degrees", [175, 180, 185, 60])
def test_a_wedge_of_ten_degrees(degrees, k, boundary):
    angle = np.radians(10)
    vee = sw.Wall([(np.cos(angle), np.sin(angle)), (0, 0), (1, 0)], boundary)
    ours, theirs = (
        sw.solve(vee, sw.PlaneWave(degrees=degrees), k=k, method=method)
        for method in (sw.CornerWaves(1e-9), sw.Panels(1e-9))
    )
    r, theta = np.meshgrid([0, 1e-6, 0.2, 0.9, 1, 1.5], [0, 0.05, angle, 2])
    x, y = r * np.cos(theta), r * np.sin(theta)
    assert np.abs(ours.field(x, y) - theirs.field(x, y)).max() < 2e-9


@both_boundaries
@pytest.mark.parametrize("k", [10, 1e6])
def test_a_polygon_of_500_sides_is_reciprocal_and_symmetric(k, boundary):
    solver = sw.Solver(regular_polygon(500, boundary), k=k, method=sw.CornerWaves())
    theta = np.radians([0, 0.36, 72, 201.3])
    solutions = solver.solve_many([sw.PlaneWave(radians=angle + np.pi) for angle in theta])
    far = np.array([solution.far_field(theta) for solution in solutions])
    allowed = 2e-8 + rounding_floor(k, 4)
    assert np.abs(far - far.T).max() < allowed * 4 * k
    x, y = np.array([(-1, 0.3), (0.1, 1), (-3, 1), (2, 0.5)]).T
    assert np.abs(solutions[0].field(x, y) - solutions[0].field(x, -y)).max() < allowed


@both_boundaries
def test_a_point_a_million_spans_away_sees_the_far_field(boundary):
    k, r, theta = 20, 1e6, np.radians([-135, 45, 135, 0, 77])
    solution = sw.solve(shape("L", boundary), sw.PlaneWave(degrees=-135), k=k, tol=1e-10)
    spreading = 0.25j * np.sqrt(2 / (np.pi * k * r)) * np.exp(1j * (k * r - np.pi / 4))
    near = solution.scattered_field(r * np.cos(theta), r * np.sin(theta))
    assert relative_error(near / spreading, solution.far_field(theta)) < k / r


@both_boundaries
@pytest.mark.parametrize("tol", [1e-3, 1e-8, 1e-12])
@pytest.mark.parametrize("k", [3, 300, 3e5])
@pytest.mark.parametrize("wave", [sw.PlaneWave(degrees=-135), sw.LineSource(2, 2)], ids=str)
def test_a_map_agrees_with_its_points_alone(wave, k, tol, boundary):
    """Many points are read from tables. The grid has points on faces and on shadow boundaries."""
    tol = max(tol, rounding_floor(k, 1))
    solution = sw.solve(shape("reflector", boundary), wave, k=k, method=sw.CornerWaves(tol))
    x, y = np.mgrid[-40:81, -40:81].reshape(2, -1) / 32 + [[0], [2.0**-20]] * (
        np.arange(121**2) % 2
    )
    some = np.flatnonzero(
        np.hypot(x - 2, y - 2) * np.hypot(x, y) * np.hypot(x - 1, y) * np.hypot(x, y - 1) > 1e-4
    )[::59]
    amplitude = np.abs(solution.incident_field(x[some], y[some]))
    error = solution.field(x, y)[some] - solution.field(x[some], y[some])
    assert 0 < np.abs(error / amplitude).max() < tol / 3
    error = np.array(solution.gradient(x, y))[:, some] - solution.gradient(x[some], y[some])
    assert np.abs(error / amplitude).max() < tol * k


@pytest.mark.parametrize("wave", [sw.PlaneWave(degrees=-90), sw.LineSource(0, 3)], ids=str)
def test_a_hard_wall_along_the_rays_scatters_nothing(wave):
    solution = sw.solve(shape("barrier", "hard"), wave, k=1e4)
    assert solution.far_field(1) == solution.scattered_field(0.1, 0.5) == solution.density(0.5) == 0
    assert solution.field(0.1, 0.5) == solution.incident_field(0.1, 0.5) != 0


def test_a_national_grid_costs_no_digits():
    corners, origin = np.array([(0, 0), (64, 0), (64, 32), (16, 48)]), np.array([170000, 518000])
    here, there = (
        sw.solve(sw.Polygon(corners + shift, "hard"), sw.LineSource(*(shift + 100)), k=3, tol=1e-10)
        for shift in (0 * origin, origin)
    )
    x, y = np.array([(0, 0), (32, 0), (40, 40), (-20, -20), (64, -64)]).T
    assert relative_error(there.field(x + origin[0], y + origin[1]), here.field(x, y)) < 1e-12


@pytest.mark.parametrize(
    ("boundary", "walls"),
    [("hard", [[(-1, 3), (0, 3.825), (1, 4.8)]]), ("soft", [[(0, 3), (2, 1)], [(2, 2), (1, 2)]])],
)
def test_points_on_the_ray_that_the_ground_reflects_under_the_middle_of_a_scene(boundary, walls):
    scene = sw.Scene([sw.Wall(vertices, boundary) for vertices in walls], ground=boundary)
    wave, x, y = sw.PlaneWave(direction=(1, -1)), np.arange(-2, 19) / 4, np.arange(17)[:, None] / 4
    found, expected = (
        sw.solve(scene, wave, k=4, method=method).field(x, y)
        for method in (sw.CornerWaves(1e-7), sw.Panels(1e-8))
    )
    np.testing.assert_allclose(found, expected, rtol=0, atol=1e-7)
