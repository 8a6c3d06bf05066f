"""K_d and wave heights in scenes."""

import numpy as np
import pandas as pd
import pytest

import screenwave as sw
from screenwave.water import (
    RandomSea,
    RegularWave,
    _scene_average,
    diffraction_coefficient,
    wave_heights,
)
from sea_integrals import by_brute_force, sommerfeld

SEA = RandomSea(peak_period=9, spreading=25, depth=8, degrees=-70, height=2)
QUAY = sw.Polygon([(0, -60), (70, -60), (70, -40), (0, -40)], sw.Impedance(reflection=0.7))
MOLE = sw.Wall([(0, -45), (0, 0), (35, 10)], sw.Sheet(reflection=0.4, transmission=0.3))
BASIN = sw.Scene([QUAY, MOLE])
X, Y = np.array([15, 50, 30, -30, 35, 200]), np.array([-20, -39, 25, -20, -80, 90])


def field_of(geometry, x, y, **keywords):
    def field(k, angles):
        solver = sw.Solver(geometry, k=k, tol=1e-2, **keywords)
        return [
            each.field(x, y) for each in solver.solve_many(sw.PlaneWave(radians=a) for a in angles)
        ]

    return field


def test_a_basin_against_a_product_rule():
    exact = by_brute_force(field_of(BASIN, X, Y), SEA, 120, 64, sides=2, highest=4.5)
    np.testing.assert_allclose(diffraction_coefficient(BASIN, SEA, X, Y), exact, atol=0.01)


def test_a_coast_is_ground_and_has_one_sea_side():
    coast = sw.Scene([sw.Wall([(0, 0), (0, 40), (30, 50)], "hard")], sw.Impedance(reflection=0.3))
    x, y = np.array([15, -20, 60]), np.array([15, 1, 70])
    exact = by_brute_force(field_of(coast, x, y), SEA, 70, 32, highest=4)
    np.testing.assert_allclose(diffraction_coefficient(coast, SEA, x, y), exact, atol=0.01)
    with pytest.raises(ValueError, match="from behind the ground"):
        diffraction_coefficient(coast, RandomSea(peak_period=9, depth=8, bearing=180), x, y)


def test_a_map_by_panels_agrees_with_the_method_for_lines():
    """Before a wall that reflects fully, the standing wave and the spectrum's tail matter most."""
    sea = RandomSea(significant_period=8, depth=10, degrees=-80, s_max=25)
    x, y = np.linspace(-60, 160, 45), np.linspace(-90, 90, 60)[:, None]
    exact = diffraction_coefficient(sw.Screen([(0, 100)], "hard"), sea, x, y)
    ours = diffraction_coefficient(
        sw.Wall([(0, 0), (100, 0)], sw.Impedance(admittance=1e-9)), sea, x, y
    )
    assert np.abs(ours - exact).max() < 0.01


def test_an_infinite_arm_against_sommerfelds_solution():
    arm = sw.Wall([(0, 0), (1, 0)], "hard", infinite="end")
    x, y = np.array([100, -150, 300, 200]), np.array([-60, -200, 10, 150])
    exact = by_brute_force(lambda k, angles: sommerfeld(k, angles, x, y), SEA, 500, 300)
    np.testing.assert_allclose(diffraction_coefficient(arm, SEA, x, y), exact, atol=0.01)


def test_waves_come_only_between_two_arms_and_a_map_agrees_with_its_points():
    arms = sw.Scene(sw.Wall([(40 * s, 0), (41 * s, -1)], "hard", infinite="end") for s in (1, -1))
    sea = RandomSea(significant_period=8, depth=10, degrees=-20)
    x, y = np.meshgrid(np.linspace(-150, 150, 36), np.linspace(-600, -300, 36))
    whole, some = diffraction_coefficient(arms, sea, x, y), np.s_[3::15, 5::14]
    field = field_of(arms, x[some].ravel(), y[some].ravel())
    exact = by_brute_force(field, sea, 40, 90, sides=1.5, first=np.pi / 4)
    np.testing.assert_allclose(whole[some].ravel(), exact, atol=0.01)


def test_a_table_of_seas_shares_its_solves(monkeypatch):
    seas = [
        RandomSea(peak_period=period, depth=depth, bearing=bearing, spreading=25)
        for period, depth in ((8, 7), (10, 9))
        for bearing in (300, 340, 20)
    ]
    made = []
    monkeypatch.setattr(
        _scene_average, "Solver", lambda *a, **k: made.append(k) or sw.Solver(*a, **k)
    )
    together = diffraction_coefficient(BASIN, seas, X[:3], Y[:3])
    shared = len(made)
    alone = [diffraction_coefficient(BASIN, sea, X[:3], Y[:3]) for sea in seas]
    np.testing.assert_allclose(together, alone, atol=0.01)
    assert shared <= (len(made) - shared) / 3


def test_a_material_follows_the_period():
    rubble = sw.Impedance(reflection=lambda period: min(0.08 * period, 1))
    wall, x, y = sw.Wall([(-40, 0), (40, 0)], rubble), np.array([0, 0]), np.array([1, -15])

    def field(k, angles):
        period = 2 * np.pi / np.sqrt(9.81 * k * np.tanh(8 * k))
        return field_of(
            sw.Wall(wall.vertices, sw.Impedance(reflection=min(0.08 * period, 1))), x, y
        )(k, angles)

    exact = by_brute_force(field, SEA, 60, 48, sides=2, highest=4.5)
    np.testing.assert_allclose(diffraction_coefficient(wall, SEA, x, y), exact, atol=0.01)


@pytest.mark.usefixtures("restore_threads")
def test_threads_change_no_bit():
    values = []
    for threads in (1, 3):
        sw.set_threads(threads)
        values.append(diffraction_coefficient(BASIN, SEA, np.linspace(5, 60, 300), -20))
    np.testing.assert_array_equal(*values)


def test_a_mean_that_does_not_settle_warns(monkeypatch):
    monkeypatch.setattr(_scene_average, "_FEWEST_FREQUENCIES", 4)
    monkeypatch.setattr(_scene_average, "_MOST_FREQUENCIES", 4)
    with pytest.warns(sw.AccuracyWarning, match="error reached in K_d"):
        diffraction_coefficient(BASIN, SEA, X, Y)


def test_regular_waves_give_the_modulus_of_the_field():
    waves = [RegularWave(period=t, depth=8, bearing=b) for t, b in ((9, 0), (6, 0), (9, 300))]
    for wave, values in zip(waves, diffraction_coefficient(BASIN, waves, X, Y), strict=True):
        solution = sw.solve(BASIN, sw.PlaneWave(degrees=wave.degrees), period=wave.period, depth=8)
        np.testing.assert_allclose(values, abs(solution.field(X, Y)), atol=1e-4)


def test_the_table_names_its_points_and_says_which_are_on_land(tmp_path):
    wave = RegularWave(period=9, depth=8, bearing=0, height=2)
    berths = pd.DataFrame({"y": [-20, -43], "x": [15, 50]}, index=["Ferry", "Crane"])
    with pytest.warns(UserWarning, match="1 point on land, up to 3 m from the water: Crane"):
        skipped = wave_heights(BASIN, wave, berths)
    assert np.isnan(skipped.wave_height.values).tolist() == [[False, True]]
    table = wave_heights(BASIN, wave, berths, on_land="nearest")
    assert table["name"].values.tolist() == ["Ferry", "Crane"]
    assert table.moved.values == pytest.approx([0, 3], abs=0.01)
    at_the_quay = diffraction_coefficient(BASIN, wave, [15, 50], [-20, -40])
    assert table.wave_height.values[0] == pytest.approx(2 * at_the_quay, abs=1e-3)
    sw.save_dataset(table, tmp_path / "table.nc")
    assert sw.open_dataset(tmp_path / "table.nc").equals(table)


def test_sizes_of_reflection_and_transmission_get_a_phase_that_works():
    with pytest.raises(ValueError, match="phases at least 72° apart") as caught:
        sw.Sheet(reflection=0.8, transmission=0.4)
    offered = complex(str(caught.value).split("transmission = ")[1].split(". ")[0])
    assert abs(sw.Sheet(reflection=0.8, transmission=offered).transmission) == pytest.approx(
        0.4, abs=2e-3
    )


@pytest.mark.parametrize(
    ("point", "doubt"),
    [
        ((35, -50), "moved far .*: A by 10 m"),
        ((105, 5), "next to no wave reaches A"),
        ((6e6, 5e5), "km from the harbour"),
    ],
)
def test_a_point_that_is_probably_not_where_it_was_meant_to_be(point, doubt):
    scene = sw.Scene([QUAY, sw.Wall([(100, 0), (110, 0), (110, 10), (100, 10), (100, 0)], "hard")])
    with pytest.warns(UserWarning, match=doubt):
        wave_heights(
            scene, RegularWave(period=9, depth=8, bearing=0), {"A": point}, on_land="nearest"
        )
