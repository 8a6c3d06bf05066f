"""Screens and apertures of any material, by EdgeWaves."""

import json

import numpy as np
import pytest
from scipy import integrate, special

import screenwave as sw
from accuracy_tools import THREE_STRIPS, circle_rule, incident
from materials_on_lines import MATERIALS, admittances, whole_wall
from reference_scenes import DATA, assert_close, material, wave_of

CASES = [
    case
    for case in json.loads((DATA / "imperfect-strips.json").read_text())
    if "value_below" not in case
]
KEYWORDS = {"resistive": "conductance", "permeable": "permeability", "impedance": "admittance"}
OPENINGS = [(-0.5, 0.25), (1, 1.5)]
WALL = [(-np.inf, -0.5), (0.25, 1), (1.5, np.inf)]
WAVE, SOURCE = sw.PlaneWave(degrees=-55), sw.LineSource(0.4, 0.7)
X, Y = np.array([-3, -0.2, 0.6, 1.2, 2.5]), np.array([[0.0], [0.4], [-1e-300], [-0.9]])
every_material = pytest.mark.parametrize("boundary", MATERIALS.values(), ids=MATERIALS)
both_waves = pytest.mark.parametrize("wave", [WAVE, SOURCE], ids=["plane", "source"])


@pytest.mark.parametrize("tol", [1e-3, 1e-7, 1e-11])
@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
def test_reference_values(case, tol):
    ends = np.array(case["intervals"], float)
    made_of = [material({KEYWORDS[case["kind"]]: value}) for value in case["value"]]
    geometry = sw.Screen(ends, made_of[0])
    if len(set(made_of)) > 1:
        geometry = sw.Scene(
            [sw.Screen([pair], own) for pair, own in zip(ends, made_of, strict=True)]
        )
    solution = sw.solve(geometry, wave_of(case), k=case["k"], tol=tol)
    assert solution.method == sw.EdgeWaves(tol)
    assert_close(
        solution.field(case["x"], case["y"]), case["field"], tol + case["field_accuracy"], 1
    )
    assert_close(
        solution.far_field(case["theta"]), case["far_field"], tol + case["far_field_accuracy"]
    )
    if "absorption" in case:
        assert solution.absorption == pytest.approx(
            case["absorption"], abs=tol + case["absorption_accuracy"]
        )
        for name, jump in zip(
            ["jump_of_u", "jump_of_dudy"], solution.jumps(case["s"]), strict=True
        ):
            if name in case:
                assert_close(jump, case[name], tol + case["jump_accuracy"])


@pytest.mark.parametrize("k", [0.02, 4, 300])
@every_material
def test_what_is_scattered_and_absorbed_is_what_the_wave_loses(boundary, k):
    solution = sw.solve(sw.Screen(THREE_STRIPS, boundary), WAVE, k=k, tol=1e-11)
    theta, weights = circle_rule(4 * k)
    scattered = weights @ abs(solution.far_field(theta)) ** 2 / (8 * np.pi * k)
    assert solution.cross_section == pytest.approx(scattered, rel=1e-9)
    lost = solution.far_field(WAVE.radians).imag / k
    assert scattered + solution.absorption == pytest.approx(lost, rel=1e-9)


@pytest.mark.parametrize("ends", [THREE_STRIPS, [(-np.inf, 0), (1, 2)], WALL], ids=range(3))
@every_material
def test_the_power_of_a_line_source_is_radiated_or_absorbed(boundary, ends):
    k = 5
    solution = sw.solve(sw.Screen(ends, boundary), SOURCE, k=k, tol=1e-10)
    theta, weights = circle_rule(100 * k)
    free = np.exp(-1j * k * (SOURCE.x * np.cos(theta) + SOURCE.y * np.sin(theta)))
    radiated = weights @ abs(free + solution.far_field(theta)) ** 2 / (8 * np.pi)
    given = 0.25 + solution.scattered_field(SOURCE.x, SOURCE.y).imag
    assert k * solution.absorption == pytest.approx(given - radiated, abs=1e-9)
    scattered = weights @ abs(solution.far_field(theta)) ** 2 / (8 * np.pi * k)
    assert solution.cross_section == pytest.approx(scattered, rel=1e-9)


@every_material
def test_at_high_frequency_strips_act_as_pieces_of_a_whole_wall(boundary):
    solution = sw.solve(sw.Screen(THREE_STRIPS, boundary), WAVE, k=1e7)
    sine = -WAVE.direction[1]
    r, t = whole_wall(boundary, sine)
    assert solution.absorption == pytest.approx(
        2.75 * sine * (1 - abs(r) ** 2 - abs(t) ** 2), rel=1e-4
    )
    assert solution.field(2, -1e-6) / solution.incident_field(2, -1e-6) == pytest.approx(
        t, abs=1e-5
    )
    low = sw.solve(sw.Screen(THREE_STRIPS, boundary), WAVE, k=10)
    assert solution.unknowns <= 1.2 * low.unknowns


@every_material
def test_reciprocity_with_infinite_ends(boundary):
    solver, k = sw.Solver(sw.Screen(WALL, boundary), k=6, tol=1e-11), 6
    from_source = solver.solve(SOURCE)
    for theta in (1e-4, 0.8, 2.9, -1.1, -3.1):
        arriving = solver.solve(sw.PlaneWave(radians=theta + np.pi))
        expected = arriving.scattered_field(SOURCE.x, SOURCE.y)
        assert from_source.far_field(theta) == pytest.approx(expected, abs=1e-10)
    back = solver.solve(sw.LineSource(3, -0.1 / k)).field(SOURCE.x, SOURCE.y)
    assert from_source.field(3, -0.1 / k) == pytest.approx(back, abs=1e-11)


def wall_field(boundary, wave, k, x, y):
    """What a whole wall scatters from a wave above it. For a source, Sommerfeld's integral."""
    if isinstance(wave, sw.PlaneWave):
        cosine, sine = wave.direction[0], -wave.direction[1]
        r, t = whole_wall(boundary, sine)
        return (r if y >= 0 else t - 1) * np.exp(1j * k * (cosine * x + sine * abs(y)))

    def integrand(u):
        xi = u - 0.3j * np.tanh(u) / np.cosh(u / 3)
        gamma = np.sqrt(1j * (xi * xi - 1)) * np.exp(0.25j * np.pi)
        r, t = whole_wall(boundary, gamma)
        phase = np.exp(1j * k * (xi * (x - wave.x) + gamma * (abs(y) + wave.y)))
        slope = 1 - 0.3j * (1 / np.cosh(u) ** 2 - np.tanh(u) * np.tanh(u / 3) / 3) / np.cosh(u / 3)
        return 0.25j / np.pi * (r if y >= 0 else t - 1) * phase * slope / gamma

    return integrate.quad_vec(integrand, -15, 15, epsabs=1e-12, epsrel=0)[0]


@both_waves
@every_material
def test_an_aperture_is_its_wall_and_scatters_what_the_openings_add(boundary, wave):
    k = 4
    aperture = sw.solve(sw.Aperture(OPENINGS, boundary), wave, k=k, tol=1e-11)
    wall = sw.solve(sw.Screen(WALL, boundary), wave, k=k, tol=1e-11)
    assert aperture.field(X, Y) == pytest.approx(wall.field(X, Y), abs=2e-11)
    assert np.ravel(aperture.jumps(X)) == pytest.approx(np.ravel(wall.jumps(X)), abs=1e-9)
    for x, y in [(-2, 0.3), (0.1, -0.2), (2.2, -0.05)]:
        expected = wall.scattered_field(x, y) - wall_field(boundary, wave, k, x, y)
        assert aperture.scattered_field(x, y) == pytest.approx(expected, abs=1e-10)


@pytest.mark.parametrize("openings", [OPENINGS, [(-1, 0), (1, np.inf)]], ids=["finite", "endless"])
@both_waves
@every_material
def test_the_far_field_of_an_aperture_is_the_limit_of_its_field(boundary, wave, openings):
    k, theta = 3, np.array([0.3, 1.9, -2.4, -0.4, -1.5])
    if np.isfinite(openings).all():
        theta = np.append(theta, [WAVE.radians, -WAVE.radians])
    solution = sw.solve(sw.Aperture(openings, boundary), wave, k=k, tol=1e-10)
    if isinstance(wave, sw.PlaneWave) and not np.isfinite(openings).all():
        theta = theta[[1, 2, 4]]  # elsewhere the plane wave itself gets through

    def limit(r):
        u = solution.scattered_field(r * np.cos(theta), r * np.sin(theta))
        return u * np.sqrt(8 * np.pi * k * r) * np.exp(-1j * (k * r + np.pi / 4))

    assert solution.far_field(theta) == pytest.approx(2 * limit(2e5) - limit(1e5), abs=1e-6)


@pytest.mark.parametrize(
    "wave", [WAVE, sw.PlaneWave(degrees=179.9), SOURCE, 3j * WAVE], ids=range(4)
)
@every_material
def test_transmission_is_the_power_through_the_openings(boundary, wave):
    k = 5
    solution = sw.solve(sw.Aperture(OPENINGS, boundary), wave, k=k, tol=1e-10)
    nodes, weights = special.roots_legendre(200)
    t = (nodes + 1) / 2
    # It crowds the nodes towards both ends.
    along, weights = special.betainc(4, 4, t), weights / 2 * 140 * (t * (1 - t)) ** 3
    kept = (along > 1e-14) & (along < 1 - 1e-14)
    x = np.concatenate([a + (b - a) * along[kept] for a, b in OPENINGS])
    weights = np.concatenate([(b - a) * weights[kept] for a, b in OPENINGS])
    flux = weights @ (solution.field(x, 0).conj() * solution.gradient(x, 0)[1]).imag / k
    expected = abs(flux) / (weights @ abs(solution.incident_field(x, 0)) ** 2)
    assert solution.transmission == pytest.approx(expected, rel=1e-6)


@every_material
def test_a_source_in_an_opening_counts_as_just_above_it(boundary):
    inside, above = (
        sw.solve(sw.Aperture(OPENINGS, boundary), sw.LineSource(0.1, y), k=4) for y in (0, 1e-10)
    )
    assert inside.far_field([1, -2]) == pytest.approx(above.far_field([1, -2]), abs=1e-7)
    assert inside.scattered_field(X, Y) == pytest.approx(above.scattered_field(X, Y), abs=1e-8)
    assert inside.field(X, Y) == pytest.approx(above.field(X, Y), abs=1e-8)


def test_a_wide_gap_passes_what_falls_on_it():
    gap = sw.Aperture([(0, 1)], MATERIALS["porous"])
    assert sw.solve(gap, WAVE, k=1e7).transmission == pytest.approx(-WAVE.direction[1], abs=1e-5)


@pytest.mark.parametrize("kind", [sw.Screen, sw.Aperture])
@both_waves
@pytest.mark.parametrize(
    ("perfect", "nearly"),
    [
        ("soft", sw.Sheet(conductance=1e24)),
        ("soft", sw.Sheet(reflection=-1, transmission=0)),
        ("soft", sw.Impedance(impedance=1e-24j)),
        ("hard", sw.Sheet(permeability=1e-14)),
        ("hard", sw.Impedance(admittance=-1e-14j)),
    ],
)
def test_materials_tend_to_soft_and_hard(perfect, nearly, wave, kind):
    limit, solution = (sw.solve(kind(OPENINGS, b), wave, k=7, tol=1e-10) for b in (perfect, nearly))
    theta = np.linspace(-3, 3, 10)
    assert solution.far_field(theta) == pytest.approx(limit.far_field(theta), abs=3e-9)
    assert solution.scattered_field(X, Y) == pytest.approx(limit.scattered_field(X, Y), abs=2e-10)
    power = "transmission" if kind is sw.Aperture else "cross_section"
    assert getattr(solution, power) == pytest.approx(getattr(limit, power), rel=1e-8)


@pytest.mark.parametrize("conductance", [1e-9, 1e-20j, 1e-45])
def test_a_faint_sheet_scatters_as_born_says(conductance):
    k, theta = 9, np.linspace(-3, 3, 7)
    solution = sw.solve(sw.Screen([(-1, 1)], sw.Sheet(conductance=conductance)), WAVE, k=k)
    born = 2j * k * conductance * np.sinc(k * (np.cos(theta) - WAVE.direction[0]) / np.pi)
    assert solution.far_field(theta) == pytest.approx(born, abs=3e-7 * abs(conductance), rel=0)


@pytest.mark.parametrize("kind", [sw.Screen, sw.Aperture])
def test_a_transparent_sheet_scatters_nothing(kind):
    solution = sw.solve(kind(OPENINGS, sw.Sheet(conductance=0)), WAVE, k=3)
    assert solution.field(X, Y) == pytest.approx(incident(WAVE, 3, X, Y), abs=1e-15)
    assert not solution.far_field([1, 2]).any()
    if kind is sw.Aperture:
        assert solution.transmission == pytest.approx(-WAVE.direction[1])


@both_waves
@every_material
def test_the_jumps_obey_the_material_right_up_to_a_tip(boundary, wave):
    k, (even, _) = 4, admittances(boundary)
    solution = sw.solve(sw.Screen([(0, 1)], boundary), wave, k=k, tol=1e-9)
    s = np.append(10.0 ** -np.arange(0.5, 14, 0.5), [0, 1])
    above, below = solution.field(s, [[0], [-1e-300]])
    of_u, of_slope = solution.jumps(s)
    assert of_u == pytest.approx(above - below, abs=1e-9)
    assert of_slope == pytest.approx(-1j * k * even * (above + below), abs=1e-9 * k)


def test_a_surface_wave_runs_along_an_endless_strip_and_not_past_a_finite_one():
    sheet, source = sw.Sheet(conductance=-1.5j), sw.LineSource(1, 0.1)
    endless = sw.solve(sw.Screen([(0, np.inf)], sheet), source, k=4)
    near, far = endless.field([1e4, 1e4 + 1e6], 0)
    assert far / near == pytest.approx(np.exp(4j * 1.25e6), abs=1e-5)
    finite = sw.solve(sw.Screen([(0, 3)], sheet), source, k=4, tol=1e-6)
    r = 1e9
    expected = finite.far_field(0) * np.exp(1j * (4 * r + np.pi / 4)) / np.sqrt(32 * np.pi * r)
    assert finite.scattered_field(r, 0) == pytest.approx(expected, rel=1e-5)


def test_admittances_at_which_two_modes_merge_do_no_harm():
    """They lie close to this curve, along which the surface wave's pole crosses the cut."""
    t = np.geomspace(0.02, 20, 300) * np.exp(-0.12j)
    for b in np.sqrt(t * (t - 2j)):
        solution = sw.solve(sw.Screen([(0, 1)], sw.Sheet(conductance=2 * b)), WAVE, k=3, tol=1e-9)
        lost = solution.far_field(WAVE.radians).imag / 3
        theta, weights = circle_rule(3)
        scattered = weights @ abs(solution.far_field(theta)) ** 2 / (24 * np.pi)
        assert scattered + solution.absorption == pytest.approx(lost, rel=1e-8)


def test_a_line_of_walls_is_a_screen_unless_faces_differ_or_materials_touch():
    lined, porous = MATERIALS["lined"], MATERIALS["porous"]
    arms = [
        sw.Wall([(0, 0), (-3, -4)], porous, infinite="end"),
        sw.Wall([(0.6, 0.8), (6, 8)], lined),
    ]
    assert sw.Solver(sw.Scene(arms), k=2).method == sw.EdgeWaves()
    for scene, reason in [
        (sw.Wall([(0, 0), (1, 0)], left=lined, right="hard"), "two faces of part 0"),
        (sw.Wall([(0, 0), (1, 0), (2, 0)], [lined, porous]), "no gap between"),
    ]:
        assert sw.Solver(scene, k=2).method == sw.Panels()
        with pytest.raises(ValueError, match=f"{reason}.*use Panels"):
            sw.Solver(scene, k=2, method=sw.EdgeWaves())


def test_what_is_infinite_is_refused():
    half = sw.solve(sw.Screen([(0, np.inf)], MATERIALS["porous"]), WAVE, k=2)
    with pytest.raises(ValueError, match=r"absorption .* is infinite"):
        half.absorption  # noqa: B018
    lossless = sw.solve(sw.Screen([(0, np.inf)], sw.Sheet(permeability=1j)), WAVE, k=2)
    assert lossless.absorption == 0
    with pytest.raises(ValueError, match="lies on the wall"):
        sw.solve(sw.Aperture(OPENINGS, MATERIALS["porous"]), sw.LineSource(0.5, 0), k=2)


@pytest.mark.parametrize(("degrees", "side"), [(0, 1), (180, -1)])
def test_a_wave_along_an_infinite_hard_wall_is_the_limit_of_one_from_above(degrees, side):
    # It runs towards +x, so that its left, on which such a wave comes in, is above.
    quay = sw.Wall(sorted([(-side, 0), (0, 0)]), "hard", infinite="start" if side > 0 else "end")
    lined = sw.Wall([(5 * side, 0), (6 * side, 0)], sw.Impedance(admittance=0.3))
    along, above = (
        sw.solve(sw.Scene([quay, lined]), wave, k=1).field([-5, -5, 2], [1, -1, 1])
        for wave in (sw.PlaneWave(degrees=degrees), sw.PlaneWave(direction=(side, -1e-11)))
    )
    np.testing.assert_allclose(along, above, rtol=0, atol=1e-8)


def test_short_strips_far_apart_absorb_a_nearly_grazing_wave_as_rayleigh_says():
    # The jump is that of potential flow round each strip, to within its length squared.
    length, permeability, angle = 0.0101, 1e-7, 1e-4
    strips = sw.Screen([(0, length), (1e7, 1e7 + length)], sw.Sheet(permeability=permeability))
    absorption = sw.solve(strips, sw.PlaneWave(radians=-angle), k=1).absorption
    each = permeability * angle**2 * 16 / 3 * (length / 2) ** 3
    assert absorption == pytest.approx(2 * each, rel=2 * length**2, abs=0)
