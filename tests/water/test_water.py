"""The dispersion relation, and Goda's diffraction coefficient."""

import pickle

import numpy as np
import pytest

import screenwave as sw
from screenwave._base import lattice
from screenwave.water import (
    RandomSea,
    _diffraction,
    _line_average,
    diffraction_coefficient,
    wavenumber,
)
from screenwave.water._spreading import Spreading
from sea_integrals import by_brute_force, sommerfeld

WIND_SEA = RandomSea(significant_period=8, depth=np.inf, degrees=-90, s_max=10)
L = WIND_SEA.wavelength
ARM = sw.Screen([(0, np.inf)], boundary="hard")


def test_dispersion_relation():
    period, depth = np.geomspace(0.5, 1e4, 30), np.geomspace(0.01, 1e4, 20)[:, None]
    k = wavenumber(period=period, depth=depth)
    np.testing.assert_allclose(9.81 * k * np.tanh(k * depth) * period**2, 4 * np.pi**2, rtol=1e-14)
    assert wavenumber(period=2, depth=np.inf, g=1) == pytest.approx(np.pi**2, rel=1e-15)


@pytest.mark.parametrize(
    ("width", "diagram"), [(1, [0.68, 0.51, 0.37, 0.23, 0.17]), (4, [0.73, 0.55, 0.40, 0.25, 0.18])]
)
def test_godas_diagrams(width, diagram):
    """On the centre line of a gap, as digitised by the HB-Havens project."""
    gap = width * L
    y = -gap * np.array([1, 2, 4, 10, 20])
    values = diffraction_coefficient(sw.Aperture([(-gap / 2, gap / 2)]), WIND_SEA, 0, y)
    np.testing.assert_allclose(values, diagram, atol=0.015)


@pytest.mark.parametrize(
    "sea",
    [
        RandomSea(significant_period=8, depth=np.inf, degrees=-150, s_max=10),
        RandomSea(significant_period=12, depth=4, degrees=-70, s_max=75),
        RandomSea(peak_period=12, gamma=7, depth=3, bearing=5, spreading=8),
        RandomSea(peak_period=8, depth=20, bearing=330, s_max=25),
    ],
)
def test_an_arm_against_sommerfelds_solution(sea):
    x = sea.wavelength * np.array([2, 9, -3, 0.1, 5, 5, 5, -4, 1, 6])
    y = sea.wavelength * np.array([-1, -2, -6, -0.1, 1e-9, 0.3, 1.5, 0.2, 4, 6])
    exact = by_brute_force(lambda k, angles: sommerfeld(k, angles, x, y), sea, 500, 300)
    np.testing.assert_allclose(diffraction_coefficient(ARM, sea, x, y), exact, atol=0.005)


def test_far_from_an_arm_the_sea_casts_a_geometrical_shadow():
    sea = RandomSea(significant_period=8, depth=20, degrees=-60, s_max=75)
    polar = np.radians([-5, -30, -60, -100, 40, 60, 120])

    def rays(k, angles):
        direct = (polar > 0) | (angles[:, None] > polar)
        reflected = (polar > 0) & (-angles[:, None] > polar)
        return np.sqrt(1.0 * direct + reflected)

    x, y = 1e9 * np.cos(polar), 1e9 * np.sin(polar)
    exact = by_brute_force(rays, sea, 200, 3600)
    np.testing.assert_allclose(diffraction_coefficient(ARM, sea, x, y), exact, atol=0.005)


def test_the_standing_wave_of_a_glancing_sea_is_not_aliased(monkeypatch):
    sea = RandomSea(significant_period=8, depth=np.inf, degrees=-150)
    x, y = L * np.random.default_rng(0).uniform([20, 8], [200, 40], (60, 2)).T
    values = diffraction_coefficient(ARM, sea, x, y)
    monkeypatch.setattr(lattice, "_SHIFTS", (0.123, 0.777))
    monkeypatch.setattr(_line_average, "_FEWEST_FREQUENCIES", 1024)
    np.testing.assert_allclose(values, diffraction_coefficient(ARM, sea, x, y), atol=0.005)


def test_threads_change_no_bit():
    before, values = sw.get_threads(), []
    try:
        for threads in (1, 3):
            sw.set_threads(threads)
            values.append(diffraction_coefficient(ARM, WIND_SEA, L, [-L, L]))
    finally:
        sw.set_threads(before)
    np.testing.assert_array_equal(*values)


def test_a_narrow_beam_far_behind_a_wide_gap_is_not_missed():
    width, distance = 500 * L, 1e6 * L

    def rays(k, angles):
        return np.sqrt(width / distance / (np.pi / len(angles))) * (angles == angles[500])[:, None]

    gap = sw.Aperture([(-width / 2, width / 2)])
    value = diffraction_coefficient(gap, WIND_SEA, 0, -distance)
    assert value == pytest.approx(by_brute_force(rays, WIND_SEA, 200, 1001)[0], abs=0.005)


@pytest.mark.parametrize(("degrees", "s_max"), [(-50, 25), (0, 10), (170, 2)])
def test_detached_breakwaters_against_a_product_rule(degrees, s_max):
    geometry = sw.Screen([(-L, 0), (0.4 * L, L)], boundary="hard")
    sea = RandomSea(significant_period=8, depth=10, degrees=degrees, s_max=s_max)
    x, y = L * np.array([-0.5, 0.2, 3, -0.5, 2]), L * np.array([-0.2, -1, -2, 0.4, 1])

    def field(k, angles):
        waves = [sw.PlaneWave(radians=angle) for angle in angles]
        return [one.field(x, y) for one in sw.Solver(geometry, k=k, tol=1e-5).solve_many(waves)]

    exact = by_brute_force(field, sea, 150, 160, sides=2)
    np.testing.assert_allclose(diffraction_coefficient(geometry, sea, x, y), exact, atol=0.005)


def test_placement_and_a_sea_from_below():
    gaps = sw.Aperture([(0, L), (2 * L, 2.5 * L)])
    along, across = L * np.array([1, 3, -2]), L * np.array([-2, -0.5, 0.3])
    sea = RandomSea(significant_period=8, depth=10, degrees=-60)
    expected = diffraction_coefficient(gaps, sea, along, across)
    mirrored = (along - 1j * across) * np.exp(1j * np.radians(130)) + (5e5 + 6e6j)
    values = diffraction_coefficient(
        gaps.placed(origin=(5e5, 6e6), degrees=130),
        RandomSea(significant_period=8, depth=10, degrees=130 + 60),
        mirrored.real,
        mirrored.imag,
    )
    np.testing.assert_allclose(values, expected, atol=1e-6)


def test_a_map_costs_few_points_and_agrees_with_single_ones(monkeypatch):
    gap, counts = sw.Aperture([(-2 * L, 2 * L)]), []

    class Counting(_line_average.LineAverage):
        def __call__(self, x, y):
            counts.append(x.size)
            return super().__call__(x, y)

    monkeypatch.setattr(_diffraction, "LineAverage", Counting)
    x, y = np.meshgrid(L * np.linspace(-10, 10, 200), L * np.linspace(-19, 1, 200))
    whole = diffraction_coefficient(gap, WIND_SEA, x, y)
    assert sum(counts) < x.size / 10
    some = np.random.default_rng(0).choice(x.size, 400)
    single = Counting(gap, WIND_SEA, Spreading.of(WIND_SEA, gap))(x.flat[some], y.flat[some])
    np.testing.assert_allclose(whole.flat[some], single, atol=0.003)


def test_shapes_and_points_that_are_not_finite():
    values = diffraction_coefficient(ARM, WIND_SEA, [[50, np.nan]], [[-50], [np.inf]])
    assert np.isnan(values).tolist() == [[False, True], [True, True]]
    assert diffraction_coefficient(ARM, WIND_SEA, 50, -50) == values[0, 0]
    assert diffraction_coefficient(ARM, WIND_SEA, [], []).shape == (0,)
    repeated = diffraction_coefficient(ARM, WIND_SEA, np.zeros(500), 0)
    np.testing.assert_allclose(repeated, 1, atol=1e-3)  # Sommerfeld's value at the tip


def test_a_mean_that_does_not_settle_warns(monkeypatch):
    monkeypatch.setattr(_line_average, "_FEWEST_FREQUENCIES", 16)
    monkeypatch.setattr(_line_average, "_MOST_FREQUENCIES", 32)
    with pytest.warns(sw.AccuracyWarning, match="error reached in K_d"):
        diffraction_coefficient(ARM, WIND_SEA, 10 * L, 0.5 * L)


def test_a_soft_breakwater_is_questioned():
    with pytest.warns(UserWarning, match="boundary='hard'"):
        diffraction_coefficient(sw.Screen([(0, L)]), WIND_SEA, 0, -L)


def test_a_soft_breakwater_is_questioned_in_regular_waves_too():
    wave, water = sw.PlaneWave(degrees=-90), {"period": 9, "depth": 12}
    for call in (
        lambda geometry: sw.solve(geometry, wave, **water),
        lambda geometry: sw.Solver(geometry, **water),
        lambda geometry: sw.sweep(geometry, degrees=-90, **water),
    ):
        with pytest.warns(UserWarning, match="boundary='hard'") as caught:
            call(sw.Screen([(0, 200)]))
        assert [warning.filename for warning in caught] == [__file__]
    breakwater = sw.solve(sw.Screen([(0, 200)], "hard"), wave, **water)
    assert abs(breakwater.field(100, -30)) == pytest.approx(0.458, abs=5e-4)


@pytest.mark.parametrize(
    "breakwater", [sw.Screen([(0, 200)], "hard"), sw.Aperture([(-np.inf, 0), (200, np.inf)])]
)
def test_a_detached_breakwater_has_no_sea_side(breakwater):
    seas = [RandomSea(significant_period=9, depth=12, degrees=d) for d in (-1, 0, 1e-6, 1)]
    values = [diffraction_coefficient(breakwater, sea, 100, [-30, 30]) for sea in seas]
    assert values[1] == pytest.approx([0.94, 0.94], abs=0.01)
    assert values[2] == pytest.approx(values[1], abs=0.005)
    assert values[0] == pytest.approx(values[3][::-1], abs=0.005)
    assert values[3] == pytest.approx(values[1], abs=0.02)


@pytest.mark.parametrize("degrees", [270 - 257.7, 372.3, 12.3 - 720, 12.3 - 1e-12])
def test_rounding_does_not_choose_the_side_of_a_sea_along_a_wall(degrees):
    gap = sw.Aperture([(0, 200)]).placed(degrees=12.3)

    def height(direction):
        sea = RandomSea(significant_period=9, depth=12, degrees=direction)
        return diffraction_coefficient(gap, sea, 100, -100)

    with pytest.warns(UserWarning, match="either side could be the sea's"):
        along = height(degrees)
    assert along == pytest.approx(height(12.29), abs=0.005)


def test_rounding_does_not_choose_the_side_of_a_regular_wave_along_a_wall():
    for bearing in np.arange(0.1, 360, 7.3).round(1):
        line = round(270 - bearing, 1)
        solver = sw.Solver(sw.Aperture([(0, 200)]).placed(degrees=line), period=9, depth=12)
        waves = [sw.PlaneWave(degrees=d) for d in (line, 270 - bearing, 630 - bearing)]
        exact, *rounded = (each.field(70, -90) for each in solver.solve_many(waves))
        assert rounded == pytest.approx([exact, exact], abs=1e-10)


@pytest.mark.parametrize(
    "bad",
    [{"significant_period": 0}, {"depth": -1}, {"degrees": np.nan}, {"s_max": 0}, {"s_max": 1e4}],
)
def test_bad_seas_are_named(bad):
    with pytest.raises(ValueError, match=next(iter(bad))):
        RandomSea(**{"significant_period": 8, "depth": 10, "degrees": 0} | bad)


def test_bad_arguments_are_named():
    assert pickle.loads(pickle.dumps(WIND_SEA)) == WIND_SEA
    with pytest.raises(TypeError, match="sea must be a RandomSea"):
        diffraction_coefficient(ARM, sw.PlaneWave(degrees=0), 0, 1)
    with pytest.raises(ValueError, match="cannot be broadcast"):
        diffraction_coefficient(ARM, WIND_SEA, [0, 1], [1, 2, 3])
    with pytest.raises(TypeError, match="x must hold real numbers"):
        diffraction_coefficient(ARM, WIND_SEA, 1j, 1)
