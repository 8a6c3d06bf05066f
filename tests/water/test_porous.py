"""K_d for breakwaters on one line that have a material, or that repeat for ever."""

import numpy as np
import pytest

import screenwave as sw
from screenwave.water import RandomSea, RegularWave, diffraction_coefficient, wave_heights
from sea_integrals import by_brute_force

SEA = RandomSea(significant_period=8, depth=10, degrees=-70, s_max=25)
X, Y = np.array([0, 100, -200, 80, 150, 90.0]), np.array([-100, -50, -300, 20, 60, -1.0])
GAP = [(-50, 50)]
POROUS = sw.Sheet(permeability=0.5)
VARYING = sw.Sheet(permeability=lambda period: (0.5 + 0.3j) * (period / 8) ** 2)


def by_a_product_rule(geometry, x=X, y=Y, directions=60):
    def field(k, angles):
        period = 2 * np.pi / np.sqrt(9.81 * k * np.tanh(k * SEA.depth))
        solver = sw.Solver(geometry, period=period, depth=SEA.depth, tol=1e-4)
        return [
            one.field(x, y) for one in solver.solve_many(sw.PlaneWave(radians=a) for a in angles)
        ]

    return by_brute_force(field, SEA, 70, directions, highest=8)


@pytest.mark.parametrize(
    "geometry",
    [
        sw.Aperture(GAP, VARYING),
        sw.Aperture(GAP, sw.Impedance(reflection=0.5)),
        sw.Screen([(0, np.inf)], sw.Sheet(reflection=0.4, transmission=0.3)),
        sw.Grating([(0, 100)], 160, POROUS),
    ],
)
def test_against_a_product_rule(geometry):
    values = diffraction_coefficient(geometry, SEA, X, Y)
    np.testing.assert_allclose(values, by_a_product_rule(geometry), atol=0.005)


def test_two_arms_on_one_line_each_of_its_own_material():
    arms = sw.Scene([sw.Screen([(-np.inf, -50)], VARYING), sw.Screen([(50, np.inf)], POROUS)])
    table = wave_heights(arms, SEA, np.column_stack([X, Y]))
    np.testing.assert_allclose(table.diffraction_coefficient[0], by_a_product_rule(arms), atol=0.01)


def test_far_from_the_gap_a_porous_wall_passes_what_an_endless_one_does():
    def passed(sine):
        return 1 / (1 + sine)  # 2G / (2G + sin θ)

    wall = sw.Aperture(GAP, POROUS)
    regular = RegularWave(period=8, depth=10, degrees=-30)
    assert diffraction_coefficient(wall, regular, -1e7, -10) == pytest.approx(passed(0.5), abs=1e-3)
    exact = by_brute_force(lambda k, angles: passed(abs(np.sin(angles))), SEA, 200, 400)
    assert diffraction_coefficient(wall, SEA, -1e7, -1e3) == pytest.approx(exact, abs=0.005)


@pytest.mark.parametrize(
    ("geometry", "nearest"),
    [(sw.Aperture(GAP, sw.Sheet(permeability=0.1 - 0.4j)), 2), (sw.Grating(GAP, 160, "hard"), 100)],
)
def test_a_map_of_the_lee_agrees_with_its_points(geometry, nearest):
    x, y = np.meshgrid(np.linspace(300, 700, 40), np.linspace(-250, -nearest, 25))
    whole, some = diffraction_coefficient(geometry, SEA, x, y), np.s_[::8, ::13]
    np.testing.assert_allclose(
        whole[some], diffraction_coefficient(geometry, SEA, x[some], y[some]), atol=0.005
    )
