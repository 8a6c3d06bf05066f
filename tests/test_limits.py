"""Past a limit the library refuses at once, and says what to do instead."""

import re

import numpy as np
import pytest

import screenwave as sw
from fresh_process import run

SCREEN = sw.Screen([(0, 2), (2.5, 6)])
WAVE = sw.PlaneWave(degrees=-45)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        ("sw.Screen.cantor(level=40)", "level must be from 0 to 16"),
        ("sw.Screen.grating(count=10**9, period=2, width=1)", "limit of 100000"),
        ("sw.Screen(np.arange(200_002).reshape(-1, 2))", "limit is 100000"),
        ("sw.Galerkin(degree=1000)", "0 to 20.*EdgeWaves"),
        ("sw.Galerkin(layers=10**6)", "layers must be from 1 to"),
        (
            "sw.Solver(sw.Screen(np.arange(4e4).reshape(-1, 2)), k=1, method=sw.Galerkin())",
            "unknowns.*EdgeWaves",
        ),
        ("sw.Solver(sw.Screen.cantor(level=16), k=1e3, tol=1e-12)", "GB.*loosen tol"),
        ("sw.Solver(SCREEN, k=1e16)", "no correct digits"),
        ("sw.Solver(SCREEN, k=1e300, method=sw.Galerkin())", "no correct digits"),
        ("sw.Solver(SCREEN, k=1e-300)", "too small"),
        ("sw.solve(SCREEN, sw.LineSource(1e300, 1), k=1)", "line source.*no correct digits"),
        ("sw.solve(SCREEN, WAVE, k=1).field([1, 1e17], 1)", "field point.*no correct digits"),
    ],
)
def test_a_refusal_needs_little_memory_and_time(call, words):
    message = run(
        f"""
        import resource
        with open("/proc/self/statm") as status:
            used = int(status.read().split()[0]) * resource.getpagesize()
        resource.setrlimit(resource.RLIMIT_AS, (used + 200_000_000,) * 2)
        resource.setrlimit(resource.RLIMIT_CPU, (10, 10))
        try:
            {call}
        except ValueError as error:
            print(error)
        """
    )
    assert re.search(words, message)


def test_running_out_of_memory_is_an_exception():
    assert (
        run(
            """
            import resource
            with open("/proc/self/statm") as status:
                used = int(status.read().split()[0]) * resource.getpagesize()
            resource.setrlimit(resource.RLIMIT_AS, (used + 200_000_000,) * 2)
            try:
                sw.Solver(sw.Screen.grating(count=20_000, period=2, width=1), k=10)
            except MemoryError:
                print(abs(sw.solve(SCREEN, WAVE, k=1).field(1, 0)) < 1e-8)
            """
        )
        == "True"
    )


@pytest.mark.parametrize("method", [sw.EdgeWaves(), sw.Galerkin(degree=1)], ids=repr)
def test_rounding_of_the_phase_is_reported(method):
    with pytest.warns(sw.AccuracyWarning, match="about 0.00033.*rounding") as caught:
        solution = sw.solve(SCREEN, WAVE, k=1e12, method=method)
    assert caught[0].filename == __file__
    assert solution.error_estimate > 3e-4


def test_rounding_at_a_distant_point_is_reported():
    solution = sw.solve(SCREEN, WAVE, k=1)
    with pytest.warns(sw.AccuracyWarning, match="rounding.*field point"):
        assert abs(solution.field(1e13, 1e3)) == pytest.approx(1, abs=1e-5)


def test_rounding_of_a_distant_placement_is_reported():
    placed = SCREEN.placed(origin=(512_000, 6_204_000))
    with pytest.warns(sw.AccuracyWarning, match="rounding.*placed geometry"):
        sw.solve(placed, WAVE, k=1e6)
    with pytest.raises(ValueError, match="no correct digits"):
        sw.solve(placed, sw.LineSource(512_000, 6_204_001), k=1e9)


def test_a_cross_section_that_cannot_be_trusted_is_refused():
    specks = sw.Screen([(0, 5e-15), (1, 1 + 5e-15)], "hard")
    with pytest.raises(ValueError, match="too many"):
        _ = sw.solve(specks, WAVE, k=2e10, tol=1e-5).cross_section


def test_too_many_digits_are_reported_and_the_best_are_given():
    with pytest.warns(sw.AccuracyWarning, match="not meet tol = 1e-30.*double precision"):
        solution = sw.solve(SCREEN, WAVE, k=1, tol=1e-30)
    assert np.abs(solution.field([0.5, 3], 0)).max() < 1e-13


@pytest.mark.parametrize("variable", ["SCREENWAVE_ISA", "SCREENWAVE_THREADS"])
def test_a_bad_setting_in_the_environment_is_named(variable):
    code = """
        try:
            sw.solve(SCREEN, WAVE, k=1)
        except ValueError as error:
            print(error)
        """
    assert re.match(f"{variable} must be .* not 'fast'", run(code, **{variable: "fast"}))
