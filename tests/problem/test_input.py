"""Bad input is refused by name, and odd input works."""

import dataclasses
import pickle
from fractions import Fraction

import numpy as np
import pytest

import screenwave as sw

SCREEN = sw.Screen([(0, 2), (2.5, 6)])
WAVE = sw.PlaneWave(degrees=-45)
METHODS = [sw.EdgeWaves(), sw.Galerkin(degree=3)]
INF, NAN = float("inf"), float("nan")


@pytest.fixture(scope="module", params=METHODS, ids=lambda method: type(method).__name__)
def solution(request):
    return sw.solve(SCREEN, WAVE, k=5, method=request.param)


def solve(geometry=SCREEN, wave=WAVE, **keywords):
    return sw.solve(geometry, wave, **{"k": 5, **keywords})


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda: sw.Screen([]), ValueError, "intervals is empty"),
        (lambda: sw.Screen([(0, 2), (1, 3)]), ValueError, r"\(0, 2\) and \(1, 3\) overlap"),
        (lambda: sw.Screen([(0, 1), (1, 3)]), ValueError, r"touch; merge them into \(0, 3\)"),
        (lambda: sw.Screen([(1, 1)]), ValueError, r"\(1, 1\) has zero length"),
        (lambda: sw.Screen([(2, 1)]), ValueError, r"\(2, 1\) is reversed"),
        (lambda: sw.Screen([(0, NAN)]), ValueError, "nan.*not a finite number"),
        (lambda: sw.Screen([(-INF, INF)]), ValueError, "whole line"),
        (lambda: sw.Screen([(0, INF), (5, 6)]), ValueError, "overlap"),
        (lambda: sw.Screen([0, 1]), ValueError, "intervals must be a list of pairs"),
        (lambda: sw.Screen([(0, 1), (2,)]), ValueError, "intervals has rows of unequal"),
        (lambda: sw.Screen([("0", "1")]), TypeError, "intervals must hold real numbers"),
        (lambda: sw.Screen([(0, 1j)]), TypeError, "intervals.*complex"),
        (lambda: sw.Screen([(0, 1)], "rigid"), ValueError, "boundary.*'rigid'"),
        (lambda: sw.Screen.grating(count=3, period=1, width=1), ValueError, "width = 1"),
        (lambda: sw.Screen.grating(count=2.5, period=2, width=1), TypeError, "count.*2.5"),
        (lambda: sw.Screen.cantor(level=-1), ValueError, "level.*-1"),
        (lambda: SCREEN.placed(origin=(0, INF)), ValueError, "origin.*inf"),
        (lambda: SCREEN.placed(degrees=NAN), ValueError, "degrees.*nan"),
        (lambda: sw.PlaneWave(), TypeError, "exactly one of degrees, radians, direction"),
        (lambda: sw.PlaneWave(degrees=1, radians=1), TypeError, "degrees=1 and radians=1"),
        (lambda: sw.PlaneWave(direction=(0, 0)), ValueError, r"direction.*\(0, 0\)"),
        (lambda: sw.PlaneWave(radians=INF), ValueError, "radians.*inf"),
        (lambda: sw.LineSource(0, NAN), ValueError, "line source.*nan"),
        (lambda: sw.Galerkin(degree=-1), ValueError, "degree.*-1"),
        (lambda: sw.Galerkin(degree=2.5), TypeError, "degree.*2.5"),
        (lambda: sw.Galerkin(degree=True), TypeError, "degree.*True"),
        (lambda: sw.Galerkin(layers=0), ValueError, "layers.*0"),
        (lambda: sw.Galerkin(grading=1), ValueError, "grading.*1"),
        (lambda: sw.Galerkin(alpha=NAN), ValueError, "alpha.*nan"),
        (lambda: sw.EdgeWaves(tol=0), ValueError, "tol.*0"),
        (lambda: sw.set_threads(0), ValueError, "threads.*0"),
        (lambda: solve(k=0), ValueError, "k must be positive.*0"),
        (lambda: solve(k=NAN), ValueError, "k must be positive.*nan"),
        (lambda: solve(k=1 + 1j), TypeError, "k must be a real number"),
        (lambda: solve(k=np.complex128(1)), TypeError, "k must be a real number"),
        (lambda: solve(k=[1, 2]), TypeError, "k must be a real number"),
        (lambda: solve(k=None), TypeError, "exactly one of k, wavelength, frequency, period"),
        (lambda: solve(wavelength=1), TypeError, "k=5.0 and wavelength=1"),
        (lambda: solve(k=None, frequency=1), TypeError, "frequency needs speed"),
        (lambda: solve(depth=3), TypeError, "depth=3.0 goes with period"),
        (lambda: solve(k=None, period=8, depth=-1), ValueError, "depth must be positive"),
        (lambda: solve(method="galerkin"), TypeError, "method must be"),
        (lambda: solve(method=sw.Galerkin(), tol=1e-3), TypeError, "method or tol, not both"),
        (lambda: solve([(0, 1)]), TypeError, "geometry must be"),
        (lambda: sw.Solver(SCREEN, k=1).solve_many(WAVE), TypeError, "waves must be"),
        (lambda: sw.water.wavenumber(period=[1, 2], depth=[1, 2, 3]), ValueError, "period of"),
        (lambda: solve(wave=-45), TypeError, "wave must be"),
        (lambda: solve(wave=sw.LineSource(1, 0)), ValueError, "lies on a strip"),
        (lambda: solve(sw.Aperture([(0, 1)]), sw.LineSource(2, 0)), ValueError, "on the wall"),
        (lambda: solve().transmission, ValueError, "a screen has cross_section"),
        (lambda: solve(sw.Aperture([(0, 1)])).cross_section, ValueError, "has transmission"),
        (lambda: solve().energy_norm(), ValueError, "Galerkin"),
        (lambda: sw.Solver(SCREEN, k=1).matrix, ValueError, "Galerkin"),
        (lambda: solve().field(1j, 0), TypeError, "x must hold real numbers.*complex"),
        (lambda: solve().far_field("up"), TypeError, "theta must hold real numbers"),
        (lambda: solve().field([1, 2], [1, 2, 3]), ValueError, r"x of shape \(2,\) and y"),
    ],
)
def test_bad_input_is_named(call, error, words):
    with pytest.raises(error, match=words):
        call()


@pytest.mark.parametrize(
    ("geometry", "wave"),
    [
        (sw.Screen([(0, 1)], "hard"), WAVE),
        (sw.Aperture([(0, 1)], "soft"), WAVE),
        (sw.Screen([(0, INF)]), WAVE),
        (SCREEN, sw.LineSource(0, 1)),
    ],
)
def test_galerkin_points_to_the_method_that_can(geometry, wave):
    with pytest.raises(ValueError, match="use EdgeWaves"):
        solve(geometry, wave, method=sw.Galerkin())


def test_intervals_come_in_any_order_and_container():
    for intervals in (
        [(2.5, 6), (0, 2)],
        np.array([[0, 2], [2.5, 6]], dtype=np.float32),
        np.array([[0, 2.5], [2, 6]]).T,
        zip((0, Fraction(5, 2)), (2, 6), strict=True),
    ):
        assert sw.Screen(intervals) == SCREEN


def test_the_four_ways_to_give_a_frequency():
    assert solve(k=None, wavelength=2).k == pytest.approx(np.pi, rel=1e-15)
    assert solve(k=None, frequency=170, speed=340).k == pytest.approx(np.pi, rel=1e-15)
    k = solve(sw.Aperture([(0, 1)]), k=None, period=9, depth=12).k
    assert 9.81 * k * np.tanh(12 * k) == pytest.approx((2 * np.pi / 9) ** 2, rel=1e-14)


def test_odd_arrays_give_the_plain_result(solution):
    x = np.arange(-3.0, 9.0)
    expected = solution.field(x, np.ones(12))
    read_only = x.copy()
    read_only.flags.writeable = False
    unaligned = np.frombuffer(b"\0" + x.tobytes(), offset=1)
    for odd in (
        x.astype(np.int8),
        x.astype(np.float32),
        x.astype(">f8"),
        x.astype(np.longdouble),
        np.repeat(x, 2)[::2],
        x[::-1].copy()[::-1],
        read_only,
        unaligned,
        range(-3, 9),
    ):
        np.testing.assert_array_equal(solution.field(odd, 1), expected)


def test_numbers_and_broadcast_arguments_reach_the_library():
    solution = solve()
    assert solution.field(1, 2) == pytest.approx(-0.9858 + 0.5460j, abs=1e-4)
    x, y = np.arange(600), np.linspace(1, 2, 250, dtype=np.float32)[:, None]  # several chunks
    whole = (np.array(array, float, order="C") for array in np.broadcast_arrays(x, y))
    np.testing.assert_array_equal(solution.field(x, y), solution.field(*whole))
    assert solution.field(x, y)[-1, 1] == pytest.approx(-0.9858 + 0.5460j, abs=1e-4)


def test_hasattr_tells_which_properties_a_problem_has():
    names = ("cross_section", "transmission", "coefficients", "matrix", "condition_number")
    for value, expected in (
        (solve(), ["cross_section"]),
        (solve(sw.Aperture([(0, 1)]), method=sw.Galerkin()), ["transmission", "coefficients"]),
        (solve(sw.Screen([(0, INF)])), []),
        (sw.Solver(SCREEN, k=1), []),
    ):
        assert [name for name in names if hasattr(value, name)] == expected


def test_shapes_follow_broadcasting(solution):
    x, y = np.linspace(-1, 7, 4), np.linspace(-2, 2, 3)[:, None]
    grid = solution.field(x, y)
    assert grid.shape == (3, 4)
    np.testing.assert_allclose(
        solution.field(*np.meshgrid(x, y, indexing="ij")).T, grid, atol=1e-12
    )
    assert solution.field(np.array(x[1]), y[2, 0]) == pytest.approx(grid[2, 1], abs=1e-12)
    assert isinstance(solution.far_field(0.3), complex)
    assert isinstance(solution.echo_width(0.3), float)
    assert solution.field([], []).shape == (0,)
    assert solution.gradient(np.empty((0, 3)), 1)[1].shape == (0, 3)
    assert solution.density(np.empty((2, 0))).shape == (2, 0)


def test_a_bad_point_spoils_itself_alone(solution):
    values = np.ma.array([0.5, NAN, 1.0, INF, -INF, 3.0, 4.0], mask=[0, 0, 0, 0, 0, 1, 0])
    good = np.array([True, False, True, False, False, False, True])
    for function in (
        lambda x: solution.field(x, 1),
        lambda y: solution.scattered_field(1, y),
        lambda x: solution.gradient(x, 1)[0],
        lambda x: solution.insertion_loss(x, 1),
        solution.far_field,
        solution.density,
        sw.Solver(SCREEN, k=5, method=solution.method).monostatic,
    ):
        result = function(values)
        np.testing.assert_array_equal(np.isnan(result), ~good)
        np.testing.assert_allclose(result[good], function(values.data[good]), rtol=1e-12)


def test_singular_points_are_infinite(solution):
    assert np.isinf(solution.density(2.0))
    assert np.isinf(solution.gradient(2.0, 0.0)).all()
    assert np.isinf(solve(wave=sw.LineSource(1, 1)).field(1, 1))


def test_insertion_loss_compares_with_free_space():
    solution = solve(sw.Screen([(0, INF)], "hard"), sw.LineSource(2, 1))
    total = solution.field(3, -1)
    incident = total - solution.scattered_field(3, -1)
    assert solution.insertion_loss(3, -1) == pytest.approx(20 * np.log10(abs(incident / total)))


@pytest.mark.parametrize(
    "value",
    [
        SCREEN,
        sw.Aperture([(0, 2)], "soft").placed(origin=(5e5, 6e6), degrees=30),
        WAVE,
        sw.PlaneWave(direction=(3, 4)),
        sw.LineSource(1, 2),
        *METHODS,
    ],
    ids=repr,
)
def test_values_are_immutable_print_as_code_and_pickle(value):
    assert eval(repr(value), vars(sw)) == value
    copy = pickle.loads(pickle.dumps(value))
    assert (copy, hash(copy)) == (value, hash(value))
    for name in (dataclasses.fields(value)[0].name, "something_new"):
        with pytest.raises(AttributeError):
            setattr(value, name, 1)


@pytest.mark.parametrize("placement", [0, 30, 90])
@pytest.mark.parametrize("turn", [-360, -180, 0, 180, 540])
def test_grazing_lights_the_upper_side_however_its_angle_was_rounded(placement, turn):
    gaps = sw.Aperture(SCREEN.intervals).placed(origin=(0.3, -0.2), degrees=placement)
    degrees = placement + turn
    exact = solve(gaps, sw.PlaneWave(degrees=degrees))
    rounded = solve(gaps, sw.PlaneWave(radians=np.radians(degrees)))
    assert rounded.field(1, 2) == pytest.approx(exact.field(1, 2), abs=1e-12)
    nearly = sw.PlaneWave(degrees=degrees + (1e-9 if turn % 360 else -1e-9))
    back = solve(gaps, nearly).far_field(nearly.radians + np.pi)
    assert sw.sweep(gaps, k=5, degrees=degrees).monostatic.item() == pytest.approx(back, abs=1e-7)
    source = np.radians(degrees - 180)
    assert sw.Solver(gaps, k=5).monostatic(source) == pytest.approx(back, abs=1e-7)
