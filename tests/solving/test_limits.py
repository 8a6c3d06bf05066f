"""Past a limit the library refuses at once, and says what to do instead."""

import re

import numpy as np
import pytest

import screenwave as sw
from fresh_process import imports_for, run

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
        allow_only(2e8)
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
            allow_only(2e8)
            try:
                sw.Solver(sw.Screen.grating(count=20_000, period=2, width=1), k=10)
            except MemoryError:
                print(abs(sw.solve(SCREEN, WAVE, k=1).field(1, 0)) < 1e-8)
            """
        )
        == "True"
    )


TOO_LARGE = [
    ("sw.Solver(ROW, k=10)", "EdgeWaves for 5000 intervals"),
    ("sw.Solver(ROW, k=10, method=sw.Galerkin())", "Galerkin for 5000 intervals"),
    ("sw.sweep(ROW, k=[9, 10], degrees=0)", "k = 10 failed: EdgeWaves for 5000"),
    ("sw.sweep(SCREEN, k=range(1, 999), degrees=0, theta=np.zeros(10**5))", "the results"),
    ("solution.field(np.zeros(10**4), np.ones((10**4, 1)))", "100,000,000 values"),
    ("solution.near_field(np.arange(10**4), np.arange(10**4))", "a grid of 10,000"),
]
# These go through the same reading of the limits, so one kind of limit is enough.
ALSO_TOO_LARGE = [
    ("sw.Solver(polygon(1000), k=5, method=sw.Panels())", "Panels needs.* 1000 segments"),
    ("sw.Solver(polygon(1000), k=5e6)", "unknowns for the 2000 rays"),
    ("sw.solve(polygon(100), sources(3000), k=5e3)", "a sum of 3000 waves on 100 corners"),
    ("sw.solve(row(300), sources(10**4), k=3)", "a sum of 10000 waves on 300 intervals"),
    ("sw.Solver(row(300), k=10).solve_many([WAVE] * 2000)", "the solutions for 2000 waves"),
    ("sw.Solver(row(5000, LINING), k=10)", "EdgeWaves for 5000 intervals"),
    ("sw.solve(sw.Grating([(0, 1)], 2), WAVE, k=1e8).orders", "63,661,977 orders"),
    ("solution.sensitivity(x=np.ones(10**4), y=np.ones((10**4, 1)))", "the derivatives"),
    (
        "sw.water.diffraction_coefficient(polygon(4), "
        "sw.water.RegularWave(period=9, depth=9, degrees=0), np.ones(10**4), np.ones((10**4, 1)))",
        "K_d at 100,000,000 points",
    ),
    (
        "sw.acoustics.insertion_loss(barrier('hard'), [(-n, 1) for n in range(1, 41)], "
        "[(n, 1) for n in range(1, 10**4)], [100])",
        "solves of one band at 9,999 receivers",
    ),
]


@pytest.mark.parametrize(
    ("call", "words", "limit"),
    [(*case, limit) for case in TOO_LARGE for limit in ("RLIMIT_AS", "RLIMIT_DATA")]
    + [(*case, "RLIMIT_AS") for case in ALSO_TOO_LARGE],
)
def test_what_would_not_fit_a_limit_is_refused_with_its_size(call, words, limit):
    message = run(
        f"""
        {imports_for(call)}
        ROW = sw.Screen.grating(count=5000, period=2, width=1)
        solution = sw.solve(SCREEN, WAVE, k=1)
        allow_only(3e8, {limit!r})
        before = status("VmHWM")
        try:
            {call}
        except MemoryError as error:
            assert isinstance(error, ValueError) and status("VmHWM") < before + 3e7
            print(error)
        """
    )
    assert re.search(rf"{words}.* would take [\d.]+ GB .* only 0\.\d+ GB more", message)


def test_walls_that_cross_too_often_to_fit_are_refused_with_their_size():
    code = """
        walls = [sw.Wall([(0, n), (301, n)], "hard") for n in range(1, 301)]
        walls += [sw.Wall([(n, 0), (n, 301)], "hard") for n in range(1, 301)]
        allow_only(1.5e8)
        try:
            sw.Scene(walls)
        except MemoryError as error:
            print(error)
        """
    assert re.match(r"a scene of 180600 segments would take [\d.]+ GB", run(code))


@pytest.mark.parametrize(
    ("made", "call", "words"),
    [
        (
            "sw.solve(row(16), waves, k=1e3, method=sw.Galerkin())",
            "made.field(0, 1)",
            "Galerkin's field for a sum of 1500 waves",
        ),
        (
            "sw.Solver(sw.Grating(row(200).intervals, 400), k=1)",
            "made.solve(waves)",
            "a sum of 1500 waves on a grating of 200 strips",
        ),
    ],
)
def test_a_later_step_of_a_large_sum_is_refused_with_its_size(made, call, words):
    code = f"""
        waves = sum(sw.PlaneWave(degrees=-n / 9) for n in range(1, 1501))
        made = {made}
        allow_only(2e8)
        try:
            {call}
        except MemoryError as error:
            print(error)
        """
    assert re.match(rf"{words} would take [\d.]+ GB", run(code))


def test_a_sweep_goes_on_where_no_thread_can_start():
    code = """
        import threading, xarray
        sw.set_threads(2)
        expected = sw.sweep(SCREEN, k=range(1, 9), degrees=range(-170, 0, 10))
        threading.stack_size(2**40)
        allow_only(4e9)
        print(sw.sweep(SCREEN, k=range(1, 9), degrees=range(-170, 0, 10)).identical(expected))
        """
    assert run(code) == "True"


def test_a_sweep_holds_few_solutions():
    growth = run(
        """
        import tqdm, xarray
        sw.set_threads(2)
        before = status("VmHWM")
        row = sw.Screen.grating(count=1000, period=2, width=1)
        sw.sweep(row, k=10, degrees=np.linspace(-120, -60, 300))
        print(status("VmHWM") - before)
        """
    )
    assert int(growth) < 2e8


def test_line_sources_share_their_factorisations_among_threads():
    code = """
        sw.set_threads({threads})
        solver = sw.Solver(sw.Screen.grating(count=5000, period=2, width=1), k=10)
        solutions = solver.solve_many(sw.LineSource(x, 3) for x in range(1000, 7000, 1000))
        print(status("VmHWM"), [solution.field(5, 5) for solution in solutions])
        """
    (one, values), (six, same) = (run(code.format(threads=n)).split(maxsplit=1) for n in (1, 6))
    assert values == same
    assert int(six) < 1.3 * int(one) < 2e9


@pytest.mark.parametrize("method", [sw.EdgeWaves(), sw.Galerkin(degree=1)], ids=repr)
def test_rounding_of_the_phase_is_reported(method):
    with pytest.warns(sw.AccuracyWarning, match="about 0.00033.*rounding") as caught:
        solution = sw.solve(SCREEN, WAVE, k=1e12, method=method)
    assert caught[0].filename == __file__
    assert solution.error_estimate > 3e-4


def test_of_two_causes_the_worse_is_told_first():
    with pytest.warns(sw.AccuracyWarning, match=r"^the Galerkin mesh.* Also, the error reached"):
        sw.solve(SCREEN, WAVE, k=1e12, method=sw.Galerkin())
    with pytest.warns(sw.AccuracyWarning, match=r"^[^A]*rounding in the phase.* Also, .*1e-30"):
        sw.solve(SCREEN, WAVE, k=1e8, tol=1e-30)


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
