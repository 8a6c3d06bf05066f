"""The Galerkin method converges, exponentially and at every frequency, to independent solutions."""

import numpy as np
import pytest

import screenwave as sw
from accuracy_tools import coarse_tips
from reference_cases import CASES
from rivals import chebyshev
from screenwave._paper.setup import FIVE_STRIPS

ONE_STRIP = sw.Screen([(0, 1)])
THREE_STRIPS = sw.Screen([(-0.75, 0.25), (0.375, 0.625), (1.25, 2.75)])
DIAGONAL = sw.PlaneWave(degrees=-45)
OUR_CASES = [
    case
    for case in CASES
    if isinstance(case.wave, sw.PlaneWave)
    and (case.geometry.kind, case.geometry.boundary) in [("screen", "soft"), ("aperture", "hard")]
    and np.isfinite(case.geometry.intervals).all()
    and len(case.geometry.intervals) <= 16
]


def relative_error(values, exact):
    return np.abs(values - exact).max() / np.abs(exact).max()


def far_field_error(solution):
    """Against the edge-wave method, at angles that resolve grazing and hit the forward peak."""
    tol = 1e-12 + 1e-15 * solution.k * solution.geometry.span
    exact = sw.solve(solution.geometry, solution.wave, k=solution.k, tol=tol)
    grazing = np.geomspace(1e-6, 0.1, 600)
    theta = np.concatenate([np.linspace(0, np.pi, 3000), grazing, np.pi - grazing])
    theta = np.append(theta, solution.wave.radians)
    return relative_error(solution.far_field(theta), exact.far_field(theta))


def test_the_reference_cases_are_all_here():
    assert len(OUR_CASES) == 17


@pytest.mark.parametrize("case", OUR_CASES, ids=str)
@coarse_tips
def test_exponential_convergence_to_the_reference_cases(case):
    for degree in (1, 3, 5, 7, 9, 12):
        solution = sw.solve(case.geometry, case.wave, k=case.k, method=sw.Galerkin(degree=degree))
        # The best polynomials gain a factor of 2.26 a degree on a mesh graded by 0.15.
        bound = 2.2**-degree
        assert relative_error(solution.far_field(case.theta), case.far_field) < 0.03 * bound
        assert np.abs(solution.field(case.x, case.y) - case.field).max() < 0.2 * bound
        if case.s.size:
            # One point is so near a tip that only the later meshes reach it.
            assert relative_error(solution.density(case.s), case.density) < 10 * bound
    if case.cross_section is not None:
        assert solution.cross_section == pytest.approx(case.cross_section, rel=1e-7)


@pytest.mark.parametrize(
    ("geometry", "k", "errors"),
    [
        (FIVE_STRIPS, 0.1, [8e-7, 1e-8, 3e-10, 1e-12]),
        (FIVE_STRIPS, 10, [3e-4, 4e-5, 5e-6, 2e-7]),
        (FIVE_STRIPS, 1e4, [2e-6, 3e-7, 5e-8, 3e-9]),
        (ONE_STRIP, 1e-3, [4e-7, 7e-9, 1e-10, 3e-12]),
        (ONE_STRIP, 100, [3e-4, 6e-5, 1e-5, 6e-7]),
        (ONE_STRIP, 1e6, [1e-6, 4e-8, 1e-8, 5e-10]),
    ],
)
@coarse_tips
def test_far_field_errors_are_no_more_than_twice_those_of_another_program(geometry, k, errors):
    for degree, expected in zip((3, 5, 7, 10), errors, strict=True):
        solution = sw.solve(geometry, DIAGONAL, k=k, method=sw.Galerkin(degree=degree))
        assert far_field_error(solution) < 2 * expected


@pytest.mark.parametrize("k", [0.05, 3, 40])
@pytest.mark.parametrize("radians", [-1.1, 2.0, 0.0])
def test_gradient_converges_to_the_chebyshev_solution(k, radians):
    wave = sw.PlaneWave(radians=radians)
    x, y = np.array([(0.3, 0), (0.25, 1e-3), (-0.2, -0.01), (2, 0.5), (-4, 3), (30, -0.1)]).T
    exact = chebyshev.solve(THREE_STRIPS.intervals, "soft", k, chebyshev.PlaneWave(*wave.direction))
    gradient = exact.total(x, y)[1:]
    for degree in (3, 6, 9, 12):
        solution = sw.solve(THREE_STRIPS, wave, k=k, method=sw.Galerkin(degree=degree))
        assert relative_error(np.array(solution.gradient(x, y)), gradient) < 0.3 * 2.2**-degree


@pytest.mark.parametrize("phase", [1e-3, 1, 30, 1e3, 1e6, 1e9])
@pytest.mark.parametrize("radians", [-0.7, 2.2, 0.0, np.pi, -1e-9, np.pi - 1e-4, 0.02])
def test_any_frequency_and_direction(phase, radians):
    k, wave = phase / THREE_STRIPS.span, sw.PlaneWave(radians=radians)
    # At a tip the error is about √(k·first element), so the highest frequencies need more layers.
    solution = sw.solve(THREE_STRIPS, wave, k=k, method=sw.Galerkin(degree=10, layers=25))
    assert far_field_error(solution) < 1e-5

    d1, d2 = wave.direction
    on_strips = [(-0.75, 0), (-0.75 + 1e-9, 0), (-0.2, 0), (0.625, 0), (2.7, 0)]
    by_tips = [(0.25 + 1e-10, 0), (0.375, 1e-8), (1.25 - 0.3 / k, -0.2 / k)]
    on_shadow_boundaries = [(0.25 + d1, d2), (1.25 + 3 * d1, -3 * d2)]
    x, y = np.array([*on_strips, *by_tips, *on_shadow_boundaries, (1, 1), (-9, 0.01)]).T
    field = solution.field(x, y)
    assert np.abs(field - sw.solve(THREE_STRIPS, wave, k=k, tol=1e-6).field(x, y)).max() < 5e-5
    assert np.abs(field[: len(on_strips)]).max() < 5e-5


# Each distance balances the curvature of the wavefront, (k·span)² / kr, against the rounding of kr.
@pytest.mark.parametrize(("k", "r"), [(1e-3, 1e10), (2, 1e7), (50, 3e7)])
def test_far_away_the_field_becomes_the_far_field(k, r):
    solution = sw.solve(THREE_STRIPS, DIAGONAL, k=k, method=sw.Galerkin())
    theta = np.array([0, 0.3, -np.pi / 4, 2, np.pi])
    spread = np.exp(1j * (k * r + np.pi / 4)) / np.sqrt(8 * np.pi * k * r)
    field = solution.scattered_field(r * np.cos(theta), r * np.sin(theta))
    assert relative_error(field / spread, solution.far_field(theta)) < 1e-5


@pytest.mark.parametrize(
    "method",
    [
        *(sw.Galerkin(degree=degree) for degree in (0, 1, 3, 5)),
        sw.Galerkin(degree=6, layers=1),
        sw.Galerkin(degree=6, layers=4, alpha=0),
        sw.Galerkin(degree=0, layers=30, grading=0.6),
        sw.Galerkin(degree=3, layers=8, grading=0.9),
        sw.Galerkin(degree=4, layers=4, grading=1e-3),
    ],
    ids=str,
)
@pytest.mark.parametrize("k", [0.1, 30, 1e5])
@coarse_tips
def test_error_estimate_tracks_the_error(method, k):
    solver = sw.Solver(THREE_STRIPS, k=k, method=method)
    for degrees in (-45, 0, 100):
        solution = solver.solve(sw.PlaneWave(degrees=degrees))
        assert 0.5 < solution.error_estimate / far_field_error(solution) < 2


@pytest.mark.parametrize("k", [0.01, 20])
def test_optical_theorem(k):
    solution = sw.solve(THREE_STRIPS, DIAGONAL, k=k, method=sw.Galerkin(degree=10))
    theta = np.linspace(0, 2 * np.pi, 400, endpoint=False)
    power = np.mean(np.abs(solution.far_field(theta)) ** 2) / (4 * k)
    assert solution.far_field(DIAGONAL.radians).imag / k == pytest.approx(power, rel=1e-7)
    assert solution.cross_section == pytest.approx(power, rel=1e-7)


@pytest.mark.parametrize("k", [0.01, 20, 1e5])
def test_reciprocity(k):
    solver = sw.Solver(THREE_STRIPS, k=k, method=sw.Galerkin(degree=12))
    sources = np.array([0.3, 1.2, 2.9, -2.0])
    table = np.array(
        [solver.solve(sw.PlaneWave(radians=a + np.pi)).far_field(sources) for a in sources]
    )
    assert relative_error(table, table.T) < 1e-4


@pytest.mark.parametrize("k", [2, 1e5])
def test_babinet(k):
    x, y = np.array([(0.3, 0.1), (-1, 2), (2, 1e-3)]).T
    screen = sw.solve(THREE_STRIPS, DIAGONAL, k=k, tol=1e-9)
    gaps = sw.solve(
        sw.Aperture(THREE_STRIPS.intervals), DIAGONAL, k=k, method=sw.Galerkin(degree=10)
    )
    beyond = np.exp(1j * k * (x + y) / np.sqrt(2))
    assert np.abs(screen.field(x, -y) + gaps.field(x, -y) - beyond).max() < 1e-5
    assert np.abs(gaps.field(x, y) - screen.field(x, y) - beyond).max() < 1e-5
