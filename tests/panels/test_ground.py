"""Absorbing ground, against the exact field of a source and against scenes with no ground."""

import mpmath as mp
import numpy as np
import pytest
from scipy import special

import screenwave as sw
from accuracy_tools import incident


def over_ground(admittance, k, source, x, y):
    """The field of a line source, whose reflection is a sum of plane waves.

    Those that die upwards are summed on a path off the real axis, where they soon vanish.
    """
    across, height = k * abs(x - source.x), k * (y + source.y)

    def wave(cosine):
        sine = 1j * mp.sqrt(cosine**2 - 1)
        return mp.exp(1j * (across * cosine + height * sine)) / (sine * (sine + admittance))

    def travelling(angle):
        sine = mp.sin(angle)
        return mp.exp(1j * (across * mp.cos(angle) + height * sine)) / (sine + admittance)

    def dying(t):
        return (wave(mp.cosh(t)) + wave(-mp.cosh(t))) * mp.sinh(t)

    cells = int(across + height) // 4 + 8
    total = mp.quad(travelling, mp.linspace(0, mp.pi, cells), method="gauss-legendre")
    bend = 2 + abs(admittance)
    total += mp.quad(dying, mp.linspace(0, mp.acosh(bend), 3 * cells), method="gauss-legendre")
    slope = (height + 1j * across) / (height**2 + across**2)
    total += mp.quad(lambda t: wave(bend + slope * t) * slope, [0, 2, 10, 45])
    slope = slope.conjugate()
    total += mp.quad(lambda t: wave(-bend - slope * t) * slope, [0, 2, 10, 45])
    image = sw.LineSource(source.x, -source.y)
    rest = complex(total) * admittance / (2j * np.pi)
    return incident(source, k, x, y) + incident(image, k, x, y) + rest


@pytest.mark.parametrize("admittance", [0.4 - 0.25j, 0.1 - 0.5j, 1, 2 + 1j])
def test_a_source_over_bare_ground(admittance):
    k, source = 4.5, sw.LineSource(0.3, 0.2)
    scene = sw.Scene([], ground=sw.Impedance(admittance=admittance))
    solution = sw.solve(scene, source, k=k, tol=1e-10)
    for x, y in [(0.3, 0), (-2, 3), (12, 0.01)]:
        exact = over_ground(admittance, k, source, x, y)
        assert abs(solution.field(x, y) - exact) < 1e-12


def test_a_receiver_thousands_of_wavelengths_away_has_the_ground_wave():
    """Weyl and van der Pol's formula, in two dimensions. Its error falls as 1/(kr)."""
    admittance, k, source = 0.02 - 0.01j, 90, sw.LineSource(0, 0.05)
    x, y = np.array([200, 2000]), 0.1
    scene = sw.Scene([], ground=sw.Impedance(admittance=admittance))
    r = np.hypot(x, y + source.y)
    w = np.sqrt(0.5j * k * r) * (admittance + (y + source.y) / r)
    ground_wave = -admittance / 2 * np.exp(1j * k * r) * special.wofz(w)
    image = incident(sw.LineSource(0, -source.y), k, x, y)
    ours = sw.solve(scene, source, k=k).field(x, y) - incident(source, k, x, y) - image
    assert np.abs(ours / ground_wave - 1).max() < 1e-3


def test_a_barrier_on_absorbing_ground_is_half_of_one_through_a_sheet():
    """The sheet must end. It does so where its wave has faded, after fading to nothing itself."""
    admittance, k, source = 0.9 - 0.2j, 3, sw.LineSource(-1, 0.5)
    lining = sw.Impedance(admittance=0.3 + 0.1j)
    barrier = sw.Wall([(0, 0), (0.3, 1)], left=lining, right="hard")
    on_ground = sw.Scene([barrier], ground=sw.Impedance(admittance=admittance))
    x, y = np.array([-0.5, 0.5, 2, 1]), np.array([0, 0.1, 0, 1.5])
    ours = sw.solve(on_ground, source, k=k, tol=1e-8).field(x, y)

    image = sw.Wall([(0, 0), (0.3, -1)], left="hard", right=lining)
    errors = []
    for length in (10, 100):
        sheet = sw.Wall([(-length, 0), (length, 0)], sw.Sheet(conductance=2 * admittance))
        both = source + sw.LineSource(source.x, -source.y)
        mirrored = sw.solve(sw.Scene([barrier, image, sheet]), both, k=k, tol=1e-7)
        errors.append(np.abs(mirrored.field(x, y) - ours).max())
    assert errors[1] < min(1e-7, errors[0] / 100)


def test_source_and_receiver_can_change_places():
    walls = [sw.Wall([(0, 0), (0, 2), (-0.6, 2.4)], "hard"), sw.Wall([(-4, 0), (-1, 0)], "hard")]
    berm = sw.Polygon([(1, 0), (3, 0), (2, 0.8)], sw.Impedance(admittance=0.2))
    solver = sw.Solver(
        sw.Scene([*walls, berm], ground=sw.Impedance(admittance=0.1 - 0.3j)), k=5, tol=1e-9
    )
    road, house = (-2.5, 0.3), (400, 1.5)
    there = solver.solve(sw.LineSource(*road)).field(*house)
    assert there == pytest.approx(solver.solve(sw.LineSource(*house)).field(*road), rel=1e-7)


@pytest.mark.parametrize("x", [-5, -8 + 1e-9, -8], ids=["middle", "near its end", "at its end"])
@pytest.mark.parametrize(
    ("ground", "road"),
    [(sw.Impedance(impedance=6 + 7j), "hard"), ("hard", sw.Impedance(admittance=2 - 1j))],
)
def test_a_source_on_a_patch_is_reciprocal_to_a_point_there(ground, road, x):
    parts = [sw.Wall([(-8, 0), (0, 0)], road), sw.Wall([(0, 0), (0, 3)], "hard")]
    solver = sw.Solver(sw.Scene(parts, ground=ground), k=1, tol=1e-8)
    there = solver.solve(sw.LineSource(x, 0)).field(4, 1)
    assert there == pytest.approx(solver.solve(sw.LineSource(4, 1)).field(x, 0), rel=1e-8)
    with pytest.raises(ValueError, match="lies on a wall, part 1"):
        solver.solve(sw.LineSource(0, 0))


def test_a_source_on_the_very_tip_of_a_soft_patch_is_silent():
    scene = sw.Scene([sw.Wall([(-8, 0), (0, 0)], "soft")], ground="hard")
    assert abs(sw.solve(scene, sw.LineSource(-8, 0), k=1, tol=1e-9).field(4, 1)) < 1e-10


@pytest.mark.parametrize(
    ("admittance", "length", "tol"), [(0.3 - 3j, 400, 1e-4), (1 - 10j, 200, 1e-6)]
)
def test_a_patch_that_is_longer_than_the_grounds_surface_wave_runs(admittance, length, tol):
    # On a hard patch the jump is the field itself. They agree only if the kernel is resolved.
    scene = sw.Scene([sw.Wall([(0, 0), (length, 0)], "hard")], sw.Impedance(admittance=admittance))
    solution = sw.solve(scene, sw.PlaneWave(degrees=-60), k=1, method=sw.Panels(tol))
    x = np.linspace(0.02, 0.98, 41) * length
    np.testing.assert_allclose(solution.field(x, 0), solution.jumps(x)[0], rtol=0, atol=tol)
