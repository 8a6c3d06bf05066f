"""Gaussian beams by every method, and sums of waves as one solve."""

import json
import pickle

import mpmath
import numpy as np
import pytest
from scipy import special

import screenwave as sw
from accuracy_tools import THREE_STRIPS, circle_rule, relative_error
from materials_on_lines import MATERIALS
from reference_scenes import DATA, assert_close

CASES = [
    c for c in json.loads((DATA / "beams-and-derivatives.json").read_text()) if "beam" in c["wave"]
]
BEAM = sw.GaussianBeam(waist=0.5, focus=(0.2, 0.6), degrees=-70)
TIGHT = sw.GaussianBeam(waist=0.17, focus=(0.2, 0.3), degrees=-50)
K = 25
X, Y = np.array([-5, -0.4, 0.45, 1.3, 7]), np.array([[0.05], [3], [-0.4], [-4]])
BEND = sw.Wall([(-1, 0.4), (0, 0), (0.8, 0.3)], "hard")
WEDGE = sw.Scene([sw.Wall([(0.3, 0), (x, -1)], "hard", infinite="end") for x in (-2, 2)])


def spectrum(beam, k, breaks=(), count=200):
    """Its definition as an integral over directions, by Gauss's rule between the breaks."""
    b = (k * beam.waist) ** 2 / 2
    widest = 2 * np.arcsin(min(1, 6 / (k * beam.waist)))
    cuts = np.angle(np.exp(1j * (np.array(breaks) - beam.radians)))
    ends = np.sort([-widest, *cuts[abs(cuts) < widest], widest])
    nodes, weights = special.roots_legendre(count)
    turns = (ends[:-1, None] + np.diff(ends)[:, None] * (nodes + 1) / 2).ravel()
    weights = np.outer(np.diff(ends) / 2, weights).ravel() * np.exp(-2 * b * np.sin(turns / 2) ** 2)
    angles = beam.radians + turns
    phases = np.exp(-1j * k * (np.cos(angles) * beam.focus[0] + np.sin(angles) * beam.focus[1]))
    return weights * phases / (2 * np.pi * special.i0e(b)), angles


def added_up(solver, beam, measure, breaks=(0, np.pi)):
    weights, angles = spectrum(beam, solver.k, breaks)
    solutions = solver.solve_many(sw.PlaneWave(radians=angle) for angle in angles)
    return np.tensordot(weights, [measure(solution) for solution in solutions], 1)


@pytest.mark.parametrize("tol", [1e-3, 1e-7, 1e-11])
@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
def test_reference_values(case, tol):
    screen, beam = (
        sw.Screen(case["intervals"], case["boundary"]),
        sw.GaussianBeam(**case["wave"]["beam"]),
    )
    solution = sw.solve(screen, beam, k=case["k"], tol=tol)
    allowed = tol + case["agreement"]
    assert_close(solution.field(case["x"], case["y"]), case["field"], allowed, 1)
    assert_close(solution.far_field(case["theta"]), case["far_field"], allowed)


@pytest.mark.parametrize("waist", [1e-3, 0.4, 3, 6.2, 40, 3e4])
def test_the_beam_is_its_closed_form(waist):
    solution = sw.solve(sw.Screen([(0, 1)]), sw.GaussianBeam(waist=waist, degrees=0), k=1)
    along = np.array([0, 0, 0.3, -2, 5, -11, 0, 30, -400]) * max(waist, 1)
    across = np.array([0, 1, -0.7, 0.1, 2, -1, waist / 2, 9, 1]) * max(waist, 1)
    with mpmath.workdps(40):
        b = mpmath.mpf(waist) ** 2 / 2

        def beam(x, y):
            return mpmath.besselj(0, mpmath.sqrt((x - 1j * b) ** 2 + y**2)) / mpmath.besseli(0, b)

        expected = [
            complex(beam(mpmath.mpf(x), mpmath.mpf(y))) for x, y in zip(along, across, strict=True)
        ]
    rounding = 1e-14 + 1e-15 * np.hypot(along, across)
    assert np.all(abs(solution.incident_field(along, across) - expected) <= rounding)


@pytest.mark.parametrize("beam", [BEAM, TIGHT], ids=["wide", "tight"])
@pytest.mark.parametrize(
    "geometry",
    [
        sw.Screen(THREE_STRIPS, "hard"),
        sw.Screen(THREE_STRIPS, MATERIALS["lined"]),
        sw.Screen([(-1, 0), (0.4, np.inf)], "soft"),
        sw.Screen([(-np.inf, 0.4)], MATERIALS["porous"]),
        sw.Aperture([(0, 0.5), (1, 1.2)], "hard"),
        sw.Aperture([(0, 0.5)], "soft").placed(origin=(0.1, 0), degrees=200),
        sw.Aperture([(0.4, np.inf)], "hard"),
        sw.Aperture([(0, 0.5)], MATERIALS["two-valued"]),
    ],
    ids=range(8),
)
def test_on_a_line_it_is_the_integral_of_its_plane_waves(geometry, beam):
    def measure(solution):
        fields = solution.field(X, Y), solution.scattered_field(X, Y), *solution.gradient(X, Y)
        return np.concatenate(
            [np.ravel(fields[:2]), np.ravel(fields[2:]) / K, solution.density(X) / K]
        )

    solver = sw.Solver(geometry, k=K, tol=1e-9)
    expected = added_up(solver, beam, measure, np.radians(geometry.degrees) + np.array([0, np.pi]))
    assert measure(solver.solve(beam)) == pytest.approx(expected, abs=3e-9)


@pytest.mark.parametrize("kind", [sw.Screen, sw.Aperture])
@pytest.mark.parametrize(
    "method", [sw.Galerkin(7), sw.Panels(1e-8), sw.CornerWaves(1e-8)], ids=repr
)
def test_every_method_agrees(method, kind):
    geometry, theta = kind(THREE_STRIPS), np.linspace(-3, 3, 50)
    exact, solution = (
        sw.solve(geometry, BEAM, k=K, method=m) for m in (sw.EdgeWaves(1e-11), method)
    )
    error = getattr(method, "tol", 1e-4)
    assert solution.error_estimate < 10 * error
    assert relative_error(solution.far_field(theta), exact.far_field(theta)) < error
    assert solution.field(X, Y) == pytest.approx(exact.field(X, Y), abs=error)
    power = "transmission" if kind is sw.Aperture else "cross_section"
    assert getattr(solution, power) == pytest.approx(getattr(exact, power), rel=10 * error)


@pytest.mark.parametrize(
    ("scene", "method"),
    [
        (BEND, sw.CornerWaves(1e-7)),
        (sw.Scene([BEND], ground="hard"), sw.Panels(1e-7)),
        (sw.Scene([], ground=MATERIALS["lined"]), sw.Panels(1e-7)),
        (
            sw.Scene([sw.Wall([(0.5, 0), (0.5, 0.3)], "soft")], ground=MATERIALS["lined"]),
            sw.Panels(1e-7),
        ),
        (WEDGE, sw.CornerWaves(1e-7)),
    ],
    ids=range(5),
)
def test_in_a_scene_it_is_the_integral_of_its_plane_waves(scene, method):
    def measure(solution):
        x, y = X[1:], Y[:2]
        return np.array([solution.field(x, y), solution.gradient(x, y)[1] / K])

    solver = sw.Solver(scene, k=K, method=method)
    assert measure(solver.solve(BEAM)) == pytest.approx(
        added_up(solver, BEAM, measure, ()), abs=2e-7
    )


@pytest.mark.parametrize(
    ("ends", "boundary"),
    [
        ([(0.4, np.inf)], "hard"),
        ([(-np.inf, 0), (0.3, np.inf)], "soft"),
        ([(-np.inf, 0.5)], MATERIALS["lined"]),
    ],
    ids=range(3),
)
@pytest.mark.parametrize("kind", [sw.Screen, sw.Aperture])
def test_the_far_field_with_an_infinite_end_includes_the_reflected_beam(kind, ends, boundary):
    k = 60
    solution = sw.solve(kind(ends, boundary), BEAM, k=k, tol=1e-9)
    theta = np.append(np.array([[1], [-1]]) * (BEAM.radians + np.array([0, 0.02, -0.05])), 2.5)

    def limit(r):
        u = solution.scattered_field(r * np.cos(theta), r * np.sin(theta))
        return u * np.sqrt(8 * np.pi * k * r) * np.exp(-1j * (k * r + np.pi / 4))

    extrapolated = (8 * limit(1600) - 6 * limit(800) + limit(400)) / 3
    assert relative_error(solution.far_field(theta), extrapolated) < 1e-4
    if kind is sw.Screen:
        theta, weights = circle_rule(12 * k)
        expected = weights @ abs(solution.far_field(theta)) ** 2 / (8 * np.pi * k)
        assert solution.cross_section == pytest.approx(expected, rel=1e-8)


def test_a_knife_edge_cuts_the_beam_at_any_frequency():
    counts = set()
    for k in (1e5, 1e7):
        solution = sw.solve(sw.Screen([(0.3, np.inf)]), sw.GaussianBeam(waist=1, degrees=-90), k=k)
        stopped = np.sqrt(np.pi / 8) * special.erfc(0.3 * np.sqrt(2))
        assert solution.cross_section == pytest.approx(2 * stopped, rel=10 / k)
        counts.add(solution.unknowns)
    assert len(counts) == 1


@pytest.mark.parametrize("boundary", ["hard", MATERIALS["porous"]], ids=["hard", "porous"])
def test_a_beam_passes_through_a_wide_opening(boundary):
    beam = sw.GaussianBeam(waist=0.1, focus=(0.3, 0), degrees=-60)
    solution = sw.solve(sw.Aperture([(-5, 5)], boundary), beam, k=1e4)
    assert solution.transmission == pytest.approx(np.sin(np.pi / 3), abs=1e-5)
    x, y = 0.3 + 0.5 * np.array([1, 40]), -np.sqrt(0.75) * np.array([1, 40])
    assert solution.field(x, y) == pytest.approx(solution.incident_field(x, y), abs=1e-8)


def test_a_tight_beam_has_a_transmission_too():
    solution = sw.solve(sw.Aperture([(0, 0.5)], "hard"), TIGHT, k=K)
    t, weights = special.roots_legendre(200)
    x, weights = 0.25 + 0.25 * np.sin(np.pi * t / 2), weights * np.cos(np.pi * t / 2)
    flux = -weights @ (solution.field(x, 0).conj() * solution.gradient(x, 0)[1]).imag / K
    expected = flux / (weights @ abs(solution.incident_field(x, 0)) ** 2)
    assert solution.transmission == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize(
    "method", [sw.EdgeWaves(1e-8), sw.Panels(1e-6), sw.CornerWaves(1e-6), sw.Galerkin()], ids=repr
)
@pytest.mark.parametrize("miss", [3, 4.5, 12])
def test_a_beam_that_all_but_misses_is_no_trouble(method, miss):
    beam = sw.GaussianBeam(waist=0.5, focus=(-0.5 * miss, 0), degrees=-90)
    solution = sw.solve(sw.Screen([(0, 1)]), beam, k=60, method=method)
    exact = sw.solve(sw.Screen([(0, 1)]), beam, k=60, tol=1e-12)
    theta = np.linspace(-3, 3, 20)
    allowed = getattr(method, "tol", 1e-2) * abs(exact.far_field(theta)).max() + 1e-10
    assert solution.far_field(theta) == pytest.approx(exact.far_field(theta), abs=allowed)
    assert abs(exact.far_field(theta)).max() < 30 * np.exp(-(miss**2)) + 1e-11


@pytest.mark.parametrize(
    "geometry",
    [
        sw.Screen(THREE_STRIPS, "soft").placed(origin=(0.3, -0.2), degrees=20),
        sw.Screen([(0, 0.001), (1, np.inf)], "hard"),
        sw.Screen(THREE_STRIPS, MATERIALS["plasmonic"]),
        sw.Aperture(THREE_STRIPS, "soft"),
        sw.Aperture(THREE_STRIPS, MATERIALS["lined"]),
    ],
    ids=range(5),
)
def test_one_solve_for_a_sum_equals_a_solve_for_each_wave(geometry):
    rng = np.random.default_rng(4)
    waves = [sw.PlaneWave(radians=angle) for angle in [*rng.uniform(-3, 3, 17), 1e-4, np.pi]]
    waves += [sw.LineSource(0.3, 0.8), sw.LineSource(-40, -3)]
    waves += [sw.GaussianBeam(waist=1, degrees=-80)] * int(np.isfinite(geometry.intervals).all())
    weights, theta = rng.normal(size=(len(waves), 2)) @ [1, 1j], np.array([0.3, 2.5, -0.4, -2.8])
    solver = sw.Solver(geometry, k=K, tol=1e-10)
    total = solver.solve(sw.Superposition(zip(weights, waves, strict=True)))

    def measure(s):
        return np.concatenate(
            [s.field(X, Y).ravel(), s.far_field(theta) / K, np.ravel(s.jumps(X)) / K]
        )

    expected = weights @ [measure(solution) for solution in solver.solve_many(waves)]
    assert measure(total) == pytest.approx(expected, abs=3e-9)


@pytest.mark.parametrize("boundary", ["hard", MATERIALS["porous"]], ids=["hard", "porous"])
def test_the_transmission_of_a_beam_that_misses_is_right_or_missing(boundary):
    def transmission(miss, tol):
        beam = sw.GaussianBeam(waist=2, focus=(-miss, 0), degrees=-90)
        return sw.solve(sw.Aperture([(0, 1)], boundary), beam, wavelength=0.1, tol=tol).transmission

    for miss in (2, 5, 6):
        assert 0.9 < transmission(miss, 1e-8) < 1.1
        assert transmission(miss, 1e-8) == pytest.approx(transmission(miss, 1e-11), abs=1e-3)
    assert np.isnan([transmission(miss, 1e-8) for miss in (12, 100)]).all()


def test_a_shallow_beam_that_lights_the_back_of_a_wall_warns():
    beam = sw.GaussianBeam(waist=5, focus=(0, 50), degrees=-2)
    with pytest.warns(sw.AccuracyWarning, match="other side of an infinite wall"):
        solution = sw.solve(sw.Aperture([(-1, 1)]), beam, wavelength=1)
    assert abs(solution.field(0, -50)) > 0.1


def test_a_beam_is_a_value():
    assert pickle.loads(pickle.dumps(BEAM)) == eval(repr(BEAM), vars(sw)) == BEAM
    assert len({BEAM, TIGHT, sw.GaussianBeam(waist=0.5, focus=[0.2, 0.6], degrees=-70)}) == 2
    solution = sw.solve(BEND, 2 * BEAM - TIGHT, k=K)
    assert pickle.loads(pickle.dumps(solution)).field(1, 2) == solution.field(1, 2)


def test_the_ground_cuts_off_a_beam_that_grazes_it():
    ground = sw.Scene([BEND], ground="hard")
    with pytest.warns(sw.AccuracyWarning, match="part of the beam travels upwards"):
        sw.solve(ground, sw.GaussianBeam(waist=0.5, focus=(0, 1), degrees=-5), k=K)
    with pytest.raises(ValueError, match="travels upwards, out of the ground"):
        sw.solve(ground, sw.GaussianBeam(waist=0.5, degrees=30), k=K)


@pytest.mark.parametrize(
    ("mistake", "error", "message"),
    [
        (lambda: sw.GaussianBeam(waist=0, degrees=0), ValueError, "waist"),
        (lambda: sw.GaussianBeam(waist=1), TypeError, "degrees"),
        (lambda: sw.GaussianBeam(waist=1, focus=3, degrees=0), (TypeError, ValueError), "focus"),
        (lambda: sw.GaussianBeam(waist=1, focus=(0, np.nan), degrees=0), ValueError, "focus"),
        (lambda: sw.solve(sw.Screen([(0, 1e6)]), BEAM, k=K), ValueError, "plane waves.*widen"),
        (
            lambda: sw.solve(WEDGE, BEAM, k=K).far_field(np.arange(0, 6, 0.1)),
            ValueError,
            "within a beam",
        ),
        (lambda: sw.solve(WEDGE, BEAM, k=K).cross_section, ValueError, "infinite end"),
        (
            lambda: sw.solve(sw.Aperture([(0, 1)]), BEAM + TIGHT, k=K).transmission,
            ValueError,
            "one wave",
        ),
    ],
)
def test_mistakes_are_named(mistake, error, message):
    with pytest.raises(error, match=message):
        mistake()
