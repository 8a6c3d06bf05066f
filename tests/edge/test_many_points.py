"""Maps and patterns take quicker ways than a few points do, and must give the same answers."""

import os

import numpy as np
import pytest

import screenwave as sw
from accuracy_tools import Reference, all_problems, edges, rounding_floor
from fresh_process import run

SEEDS = int(os.environ.get("SCREENWAVE_SWEEP", "24"))
WAVE = sw.PlaneWave(degrees=-57)


def row(count, length=1.0):
    ends = np.cumsum(np.random.default_rng(count).uniform(0.8, 2.4, 2 * count))
    return length * ends.reshape(-1, 2)


def map_round(geometry, count, rng):
    """Points all about, of which the first forty are on, close to and far from the line."""
    ends, span = edges(geometry), geometry.span
    x, y = ends[0] + span * rng.uniform(-0.3, 1.3, count), span * rng.uniform(-0.6, 0.6, count)
    x[:3], y[:8] = rng.choice(ends, 3), 0
    y[8:22] = rng.choice([-1, 1], 14) * span / ends.size * 10 ** rng.uniform(-3, 1.5, 14)
    far = np.r_[22:28, count - count // 3 : count]
    angles = rng.uniform(0, 2 * np.pi, far.size)
    angles[:4] = np.pi * np.arange(4) + rng.uniform(2, 9, 4) / ends.size / 8
    places = span * rng.uniform(3, 9, far.size) * np.exp(1j * angles)
    x[far], y[far] = ends[0] + places.real, places.imag
    return x, y


@all_problems
@pytest.mark.parametrize("wave", [WAVE, sw.LineSource(20, -4)], ids=str)
def test_a_map_and_a_pattern_agree_with_the_chebyshev_solver(kind, boundary, wave):
    geometry, k, tol = kind(row(40), boundary), 2.0, 1e-9
    solution, reference = sw.solve(geometry, wave, k=k, tol=tol), Reference(geometry, wave, k)
    x, y = map_round(geometry, 20_000, np.random.default_rng(1))
    some = slice(8, 40)
    allowed = tol * np.abs(solution.incident_field(x[some], y[some]))
    assert np.all(np.abs(solution.field(x, y)[some] - reference.field(x[some], y[some])) < allowed)
    slopes = np.array(solution.gradient(x, y))[:, some]
    assert np.all(np.abs(slopes - reference.gradient(x[some], y[some])) < 3 * k * allowed)
    theta = np.linspace(0, 2 * np.pi, 20_001)
    exact = reference.far_field(theta[::50])
    assert np.abs(solution.far_field(theta)[::50] - exact).max() < tol * np.abs(exact).max()


def random_problem(rng):
    count, length = rng.choice([2, 5, 25, 60]), 10 ** rng.uniform(-2.5, 2.5)
    ends = length * np.cumsum(10 ** rng.uniform(rng.choice([-2, 0]), 0.5, 2 * count))
    ends += rng.choice([0, -0.5, 3]) * ends[-1]
    low, span = ends[0], np.ptp(ends)
    ends[[0, -1]] += np.where(rng.uniform(size=2) < 0.2, [-np.inf, np.inf], 0)
    reactance = 1j * rng.choice([-1, 1]) * rng.uniform(0.3, 3)
    materials = [sw.Sheet(conductance=0.01 + reactance), sw.Impedance(admittance=0.5 + reactance)]
    material = ["soft", "hard", "soft", "hard", *materials][rng.integers(6)]
    geometry = (sw.Screen if rng.uniform() < 0.6 else sw.Aperture)(ends.reshape(-1, 2), material)
    plane = sw.PlaneWave(degrees=rng.uniform(-180, 180))
    source = sw.LineSource(low + span * rng.uniform(), span * 10 ** rng.uniform(-4, 0.5))
    waves = [
        plane,
        source,
        plane + 2j * source,
        sw.PlaneWave(direction=rng.choice([-1, 1], 2) * [1, 10 ** rng.uniform(-5, -1)]),
        sw.GaussianBeam(degrees=-80, waist=max(span / 5, 30), focus=(low + span / 2, 0)),
    ]
    return geometry, waves[rng.integers(5)], 10.0 ** -rng.choice([3, 6, 8])


@pytest.mark.filterwarnings("ignore::screenwave.AccuracyWarning")
@pytest.mark.parametrize("seed", range(SEEDS))
def test_many_values_are_within_tol_of_a_few(seed):
    rng = np.random.default_rng(seed)
    geometry, wave, tol = random_problem(rng)
    solution, finer = (sw.solve(geometry, wave, k=1, tol=each) for each in (tol, tol / 100))
    allowed = max(tol, solution.error_estimate) + finer.error_estimate
    x, y = map_round(geometry, 6000, rng)
    field = "scattered_field" if seed % 2 else "field"
    error = np.abs(getattr(solution, field)(x, y)[:40] - getattr(finer, field)(x[:40], y[:40]))
    is_source = isinstance(wave, sw.LineSource)
    amplitude = np.abs(solution.incident_field(x[:40], y[:40])) if is_source else 1
    assert np.all(error < amplitude * (allowed + rounding_floor(1, 15 * geometry.span)))

    theta = rng.uniform(0, 2 * np.pi, 6000)
    theta[:20] = rng.choice([0, np.pi], 20) + rng.choice([-1, 1], 20) * np.logspace(-6, -1, 20)
    pattern = solution.far_field(theta)
    assert np.abs(pattern[:60] - finer.far_field(theta[:60])).max() <= allowed * abs(pattern).max()


def test_a_thousand_slits_agree_with_the_galerkin_method():
    slits = sw.Aperture(row(1000, 3))
    solution = sw.solve(slits, WAVE, wavelength=1, tol=1e-6)
    galerkin = sw.solve(slits, WAVE, wavelength=1, method=sw.Galerkin(4))
    x, y = map_round(slits, 30_000, np.random.default_rng(2))
    # A polynomial cannot follow the field into a tip, so those are left out.
    error = np.abs(solution.field(x, y)[3:60] - galerkin.field(x[3:60], y[3:60]))
    assert error.max() < 1e-3
    # The wall is hard, which no quick way knows.
    on_wall = np.ravel(slits.intervals)[1:-1].reshape(-1, 2).mean(axis=1)
    assert np.abs(solution.gradient(on_wall, 0)[1]).max() < 1e-6 * solution.k


@pytest.mark.parametrize("half_width", [50, 0.5], ids=["a few bright points", "many"])
def test_a_map_keeps_tol_at_a_focus(half_width):
    zones, focus, tol = np.arange(1, 10_000), 2000, 1e-4
    radii = np.sqrt(zones * focus + zones**2 / 4)
    plate = sw.Aperture(np.r_[-radii[::-1], radii].reshape(-1, 2))
    wave = sw.PlaneWave(degrees=-90)
    solution, finer = (sw.solve(plate, wave, wavelength=1, tol=each) for each in (tol, tol / 30))
    x, some = np.linspace(-half_width, half_width, 8001), 4000 + np.array([0, 20, 50, 300, 2000])
    summed = finer.field(x[some], -focus)
    assert abs(summed[0]) > 50
    # The solve's own error is about an eighth of tol here, and a map may add as much again.
    assert np.abs(solution.field(x, -focus)[some] - summed).max() < tol / 4


def test_the_series_keep_tol_where_their_errors_are_in_phase():
    zones, focus, tol = np.arange(1, 5001), 6250, 1e-6
    radii = np.sqrt(zones * focus + zones**2 / 4)
    plate = sw.Screen(np.r_[-radii[::-1], radii].reshape(-1, 2))
    solution = sw.solve(plate, sw.PlaneWave(degrees=-90), wavelength=1, tol=tol)
    among_many = solution.field(np.linspace(-0.1, 0.1, 701), -focus)[350]
    assert abs(among_many - solution.field(0, -focus)) < tol / 4


def test_a_point_that_the_plan_has_not_sampled_takes_little_memory():
    code = """
        solution = sw.solve(row(300), WAVE, k=2.5)
        x, y = np.linspace(2.7e8, 3e8, 20_001), np.full(20_001, 100.0)
        x[-1], y[-1] = 0, 3e8
        before = status("VmHWM")
        print(abs(solution.field(x, y)[-1] - solution.field(0, 3e8)), status("VmHWM") - before)
        """
    error, growth = map(float, run(code).split())
    assert error < 1e-6  # the rounding of so large a phase
    assert growth < 2e8


def test_a_placed_scene_with_a_material_for_each_strip():
    turn = np.exp(0.4j)
    ends = (5 - 2j) + turn * row(30)
    materials = ["soft", "hard", sw.Sheet(conductance=1.5)] * 10
    walls = [
        sw.Wall(np.c_[pair.real, pair.imag], m) for pair, m in zip(ends, materials, strict=True)
    ]
    solution = sw.solve(sw.Scene(walls), WAVE, k=3, tol=1e-7)
    assert isinstance(solution.method, sw.EdgeWaves)
    x, y = np.random.default_rng(3).uniform(-30, 120, (2, 20_000))
    panels = sw.solve(sw.Scene(walls), WAVE, k=3, method=sw.Panels(1e-7))
    assert np.abs(solution.field(x, y)[:200] - panels.field(x[:200], y[:200])).max() < 2e-7


def test_points_that_are_not_finite_leave_the_others_alone():
    screen = sw.Screen(row(100))
    solution = sw.solve(screen, WAVE, k=4)
    x, y = map_round(screen, 10_000, np.random.default_rng(4))
    whole = solution.insertion_loss(x, y)
    x[300:900], y[5000] = np.nan, np.inf
    holed = solution.insertion_loss(x, y)
    assert np.array_equal(np.isnan(holed), ~np.isfinite(x + y))
    lit = np.isfinite(x + y) & (whole < 20)
    np.testing.assert_allclose(holed[lit], whole[lit], atol=1e-6)
    x[-1] = 1e15
    with pytest.raises(ValueError, match="distance"):
        solution.field(x, y)


def test_the_same_call_gives_the_same_bits_whatever_came_before():
    screen = sw.Screen(row(100))
    x, y = map_round(screen, 10_000, np.random.default_rng(5))
    fresh, used = (sw.solve(screen, WAVE, k=4) for _ in range(2))
    used.field(x, y), used.far_field(np.sin(x))
    for count in (10, 10_000):
        np.testing.assert_array_equal(*(s.field(x[:count], y[:count]) for s in (fresh, used)))
        np.testing.assert_array_equal(*(s.far_field(np.sin(x[:count])) for s in (fresh, used)))


def test_with_no_memory_for_a_table_the_strips_are_summed():
    code = """
        import resource
        sw.set_threads(1)
        slits = sw.Aperture.grating(count=100, period=4000, width=1600)
        solution = sw.solve(slits, sw.PlaneWave(degrees=-90), wavelength=1, tol=1e-4)
        theta = np.linspace(-1.58, -1.56, 60_001)
        used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
        resource.setrlimit(resource.RLIMIT_AS, (used + 60_000_000, resource.RLIM_INFINITY))
        few = solution.far_field(theta[::10_000])
        print(np.array_equal(solution.far_field(theta)[::10_000], few))
        """
    assert run(code) == "True"
