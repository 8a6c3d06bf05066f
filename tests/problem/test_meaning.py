"""Units, masks, column names and dimensions keep their meaning, or are refused."""

import datetime
from collections import namedtuple

import astropy.constants
import astropy.table
import astropy.time
import astropy.units as u
import astropy.utils.masked
import numpy as np
import pandas as pd
import pint
import pytest
import xarray as xr
from matplotlib.figure import Figure

import screenwave as sw

SCREEN = sw.Screen([(0, 2), (2.5, 6)], "hard")
WAVE = sw.PlaneWave(degrees=-45)
SOLVER = sw.Solver(SCREEN, k=5)
SOLUTION = SOLVER.solve(WAVE)
SEA = {"significant_period": 9, "depth": 12, "degrees": -70}
PINT = pint.UnitRegistry()
each_library = pytest.mark.parametrize(
    "quantity", [u.Quantity, PINT.Quantity], ids=["astropy", "pint"]
)


def axes():
    return Figure().add_subplot()


# Each call takes one value, and gives numbers that depend on it.
DEGREES = [
    lambda a: sw.PlaneWave(degrees=a).direction,
    lambda a: SCREEN.placed(degrees=a).degrees,
    lambda a: SOLUTION.far_field(degrees=a),
    lambda a: SOLUTION.echo_width(degrees=[a, a]),
    lambda a: SOLVER.monostatic(degrees=a),
    lambda a: sw.sweep(SCREEN, k=5, degrees=a).monostatic.values,
    lambda a: sw.sweep(SCREEN, k=5, degrees=-45, theta_degrees=a).far_field.values,
    lambda a: sw.water.RandomSea(**SEA | {"degrees": a}).degrees,
    lambda a: SOLUTION.plot_far_field(ax=axes(), degrees=(a, 2 * a)).get_xlim(),
]
RADIANS = [
    lambda a: sw.PlaneWave(radians=a).direction,
    SOLUTION.far_field,
    SOLUTION.echo_width,
    SOLVER.monostatic,
    lambda a: sw.sweep(SCREEN, k=5, degrees=-45, theta=[a]).far_field.values,
]
SECONDS = [
    lambda t: sw.Solver(SCREEN, period=t, depth=12).k,
    lambda t: sw.sweep(SCREEN, period=[t], depth=12, degrees=-45).period.values,
    lambda t: sw.water.wavenumber(period=t, depth=12),
    lambda t: sw.water.RandomSea(**SEA | {"significant_period": t}).wavelength,
]
HERTZ = [
    lambda f: sw.Solver(SCREEN, frequency=f, speed=3e8).k,
    lambda f: sw.sweep(SCREEN, frequency=f, speed=3e8, degrees=-45).frequency.values,
]
LENGTHS = [
    lambda x: sw.Screen([(0 * x, x)]).intervals,
    lambda x: sw.Screen.grating(count=2, period=x, width=1).intervals,
    lambda x: sw.Aperture.grating(count=2, period=9, width=x).intervals,
    lambda x: sw.Screen.cantor(level=1, length=x).intervals,
    lambda x: SCREEN.placed(origin=(x, x)).origin,
    lambda x: sw.LineSource(1, x).y,
    lambda x: sw.Solver(SCREEN, wavelength=x).k,
    lambda x: sw.Solver(SCREEN, period=9, depth=x).k,
    lambda x: SOLUTION.field(x, 1),
    lambda x: SOLUTION.gradient(1, [x]),
    SOLUTION.density,
    lambda x: SOLUTION.near_field([x], 1).insertion_loss.values,
    lambda x: sw.sweep(SCREEN, k=5, sources=(x, x)).cross_section.values,
    lambda x: sw.sweep(SCREEN, k=5, degrees=0, points=[(x, x)]).x.values,
    lambda x: sw.water.wavenumber(period=9, depth=x),
    lambda x: sw.water.RandomSea(**SEA | {"depth": x}).depth,
    lambda x: SOLUTION.plot_field(ax=axes(), x=(x, 2 * x), samples=16).get_xlim(),
    lambda x: SOLUTION.plot_density(ax=axes(), s=(x, 2 * x)).get_xlim(),
]
CONVERSIONS = [
    *((call, 0.5, "rad", np.degrees(0.5)) for call in DEGREES),
    *((call, 30, "deg", np.pi / 6) for call in RADIANS),
    *((call, 0.15, "min", 9) for call in SECONDS),
    *((call, 10, "GHz", 1e10) for call in HERTZ),
    *((call, 3, "m", 3) for call in LENGTHS),
    (lambda k: sw.Solver(SCREEN, k=k).k, 3, "rad/m", 3),
    (lambda k: sw.Solver(SCREEN, k=k).k, 3, "1/m", 3),
    (lambda c: sw.Solver(SCREEN, frequency=500, speed=c).k, 343, "m/s", 343),
    (lambda g: sw.water.wavenumber(period=9, depth=12, g=g), 1.6, "m/s^2", 1.6),
    (lambda tol: sw.EdgeWaves(tol).tol, 0.1, "percent", 1e-3),
    (lambda x: sw.PlaneWave(direction=(x, 2 * x)).degrees, 3, "km/h", 3),
    (lambda x: SOLUTION.field(x, 1), 3, "m/mm", 3000),
    (lambda a: sw.PlaneWave(degrees=a).degrees, 30, "", 30),
]


@each_library
@pytest.mark.parametrize(("call", "number", "unit", "plain"), CONVERSIONS)
def test_quantities_are_converted(quantity, call, number, unit, plain):
    np.testing.assert_allclose(call(quantity(number, unit)), call(plain), rtol=1e-11)


@each_library
@pytest.mark.parametrize("call", LENGTHS)
def test_a_length_is_taken_in_metres_alone(quantity, call):
    with pytest.raises(ValueError, match=r"mixed up.*\.to\('m'\)"):
        call(quantity(3, "mm"))


@each_library
@pytest.mark.parametrize(
    ("call", "unit", "words"),
    [
        (HERTZ[0], "rad/s", "frequency must be a frequency in hertz.*angular"),
        (HERTZ[0], "nm", "frequency must be"),
        (SECONDS[0], "Hz", "period must be a time"),
        (DEGREES[0], "m", "degrees must be an angle"),
        (LENGTHS[8], "deg", "x must be a length"),
        (sw.EdgeWaves, "m", "tol must be a pure number"),
        (lambda k: sw.Solver(SCREEN, k=k), "1/cm", r"k is in .*\.to\('1/m'\)"),
        (lambda c: sw.Solver(SCREEN, frequency=1, speed=c), "km/s", r"speed is in .*'m/s'"),
    ],
)
def test_the_wrong_kind_of_quantity_is_refused(quantity, call, unit, words):
    with pytest.raises((TypeError, ValueError), match=words):
        call(quantity(0.5, unit))


def test_quantities_inside_other_objects():
    expected = [2 * np.pi * f / 299_792_458 for f in (1e9, 2.5e9)]
    for frequency in (
        [1, 2.5] * u.GHz,
        [1 * u.GHz, 2500 * u.MHz],
        (f * PINT.GHz for f in (1, 2.5)),
        np.array([1, 2.5], np.float32) * PINT.GHz,
        np.array([1 * PINT.GHz, 2.5 * PINT.GHz], object),
        astropy.table.Column([1, 2.5], unit="GHz"),
        xr.DataArray(np.array([1, 2.5]) * PINT.GHz),
    ):
        data = sw.sweep(SCREEN, frequency=frequency, speed=astropy.constants.c, degrees=-45)
        np.testing.assert_allclose(data.k, expected, rtol=1e-15)


def test_an_unknown_kind_of_quantity_is_refused():
    class Measured(float):
        units = "furlong"

    with pytest.raises(TypeError, match=r"wavelength must be a length.*furlong"):
        sw.Solver(SCREEN, wavelength=Measured(2))


@pytest.mark.parametrize("call", SECONDS)
@pytest.mark.parametrize(
    "duration",
    [
        np.timedelta64(9_500_000_000, "ns"),
        np.timedelta64(9500, "ms"),
        datetime.timedelta(seconds=9.5),
        pd.Timedelta("9.5s"),
        astropy.time.TimeDelta(9.5 * u.s),
        xr.DataArray(np.timedelta64(9_500_000_000, "ns")),
    ],
    ids=repr,
)
def test_a_duration_is_a_period(call, duration):
    assert call(duration) == pytest.approx(call(9.5), rel=1e-15)


def test_columns_of_durations_and_durations_elsewhere():
    periods = pd.to_timedelta([8, 9.5], unit="s")
    for given in (periods, periods.to_series(), periods.values):
        np.testing.assert_array_equal(SECONDS[2](given), SECONDS[2]([8, 9.5]))
    for call in (HERTZ[0], DEGREES[0], LENGTHS[8], sw.Galerkin, sw.set_threads):
        with pytest.raises(TypeError, match="not the duration"):
            call(np.timedelta64(5, "ns"))
    assert SECONDS[2](pd.Timedelta(1500, "ns")) == pytest.approx(SECONDS[2](1.5e-6))
    with pytest.raises(TypeError, match="no length in seconds"):
        SECONDS[0](np.timedelta64(9))


@pytest.mark.parametrize(
    "masked", [np.ma.masked, np.ma.array(3.0, mask=True), astropy.utils.masked.Masked(3.0, True)]
)
def test_a_masked_value_is_no_number(masked):
    for call in (DEGREES[0], DEGREES[1], DEGREES[7], SECONDS[0], LENGTHS[5], sw.Galerkin):
        with pytest.raises(ValueError, match="is masked"):
            call(masked)
    for call in (lambda x: sw.Screen([(-1, x)]), DEGREES[5], LENGTHS[13], SECONDS[2]):
        with pytest.raises(ValueError, match="nan"):
            call(masked)
    assert np.isnan(SOLUTION.field([1, masked], 1)).tolist() == [False, True]


def test_a_mask_survives_a_unit_and_a_list():
    x = np.ma.array([1.0, 2.0], mask=[False, True])
    for given in (PINT.Quantity(x, "m"), [x], astropy.utils.masked.Masked(x.data * u.m, x.mask)):
        assert np.isnan(SOLUTION.field(given, 1)).ravel().tolist() == [False, True]


def test_a_label_of_units_is_questioned_but_never_converted_from():
    data = sw.sweep(SCREEN, k=5, degrees=[1, 2], theta=[0.5])
    assert SOLUTION.far_field(data.theta) == SOLUTION.far_field(0.5)
    with pytest.warns(UserWarning, match="theta has the attribute units='degree'"):
        values = SOLUTION.far_field(data.degrees)
    np.testing.assert_array_equal(values, SOLUTION.far_field([1, 2]))


X, Y = [1.0, 3.0, 7.0], [2.0, -1.0, 0.5]
Place = namedtuple("Place", "y x")


def points_of(table):
    data = sw.sweep(SCREEN, k=1, degrees=0, points=table)
    return data.x.values.tolist(), data.y.values.tolist()


@pytest.mark.parametrize(
    "table",
    [
        pd.DataFrame({"y": Y, "x": X}),
        pd.DataFrame({"name": list("abc"), "Northing (m)": Y, "unit": "m", "Easting (m)": X}),
        pd.DataFrame({"ycoord": Y, "xcoord": X}),
        pd.DataFrame(np.column_stack([X, Y])),
        list(pd.DataFrame({"y": Y, "x": X}).itertuples()),
        list(map(Place, Y, X)),
        pd.DataFrame({"y": Y, "x": X}).set_index(["y", "x"]).index,
        pd.DataFrame({"y": Y, "x": X}).T,
        xr.Dataset(coords={"y": ("at", Y), "x": ("at", X)}).set_index(at=["y", "x"]).at,
        [row for _, row in pd.DataFrame({"y": Y, "x": X}).iterrows()],
        pd.DataFrame({"y": Y, "x": X}).to_dict("records"),
        xr.DataArray(np.column_stack([X, Y]), {"at": ["east", "north", "south"]}, ("at", "axis")),
        {"y": Y, "x": X},
        np.rec.fromarrays([Y, X], names="y,x"),
        astropy.table.QTable({"y": Y * u.m, "x": X * u.m}),
        xr.Dataset(coords={"y": ("point", Y), "x": ("point", X)}),
        xr.DataArray([Y, X], dims=("axis", "point"), coords={"axis": ["y", "x"]}),
        xr.DataArray(np.column_stack([X, Y]), dims=("at", "axis"), coords={"at": ["a", "b", "c"]}),
    ],
    ids=lambda table: type(table).__name__,
)
def test_points_are_read_by_their_names(table):
    assert points_of(table) == (X, Y)


def test_intervals_sources_and_an_origin_are_read_by_their_names():
    assert sw.Screen(pd.DataFrame({"end": [2, 6], "start": [0, 2.5]}), "hard") == SCREEN
    assert (
        sw.sweep(SCREEN, k=1, sources=pd.DataFrame({"y": Y, "x": X})).source_x.values.tolist() == X
    )
    for row in (pd.Series({"y": 2, "x": 1}), Place(2, 1), {"y": 2, "x": 1}):
        assert SCREEN.placed(origin=row).origin == (1, 2)


def test_doubtful_names_are_refused_or_questioned():
    with pytest.raises(ValueError, match="intervals: the columns must be start and end, not width"):
        sw.Screen(pd.DataFrame({"start": [1], "width": [2]}))
    with pytest.raises(ValueError, match="points: the columns must be x and y, not lat"):
        points_of(pd.DataFrame({"lon": X, "lat": Y}))
    with pytest.raises(ValueError, match="must have the columns x and y"):
        points_of(pd.DataFrame({"a": X, "b": Y, "c": X}))
    with pytest.raises(ValueError, match="must have the columns x and y"):
        points_of({"A": (1, 2), "B": (3, 4)})
    with pytest.raises(ValueError, match="different dimensions"):
        points_of(xr.Dataset(coords={"x": X, "y": Y}))
    with pytest.warns(UserWarning, match="in m and km, and neither"):
        points_of(pd.DataFrame({"x (m)": X, "y (km)": Y}))
    with pytest.warns(UserWarning, match="'range' was read as x and 'height' as y"):
        assert points_of(pd.DataFrame({"range": X, "height": Y})) == (X, Y)


def test_iterators_are_taken_wherever_lists_are():
    assert points_of(zip(X, Y, strict=True)) == (X, Y)
    data = sw.sweep(SCREEN, k=iter([1, 2]), sources=map(tuple, [X[:2]]), theta={"a": 0.5}.values())
    assert data.far_field.shape == (2, 1, 1)
    np.testing.assert_array_equal(SOLUTION.field(iter(X), 1), SOLUTION.field(X, 1))
    np.testing.assert_array_equal(SECONDS[2](iter(X)), SECONDS[2](X))


@pytest.mark.parametrize(
    "function",
    [
        SOLUTION.field,
        SOLUTION.insertion_loss,
        lambda x, y: SOLUTION.gradient(x, y)[1],
        lambda x, y: sw.water.wavenumber(period=x, depth=abs(y)),
        lambda x, y: sw.water.diffraction_coefficient(SCREEN, sw.water.RandomSea(**SEA), x, y),
    ],
)
def test_data_arrays_broadcast_by_their_dimensions(function):
    grid = xr.Dataset(coords={"x": X, "y": Y})
    expected = function(np.array(X)[:, None], np.array(Y))
    found = function(grid.x, grid.y)
    xr.testing.assert_identical(found, xr.DataArray(expected, grid.coords, dims=("x", "y")))
    x, y = xr.broadcast(grid.x, grid.y)
    np.testing.assert_array_equal(function(x, y.T), expected)
    # Where names and positions agree, the result is a plain array.
    assert type(function(x, y)) is type(function(x, grid.y)) is np.ndarray


def test_unnamed_dimensions_and_those_of_length_one_follow_numpy():
    x, y = np.array([X]), np.array([Y]).T
    for given in ((x[0], y), (x, y)):
        np.testing.assert_array_equal(
            SOLUTION.field(*map(xr.DataArray, given)), SOLUTION.field(x, y)
        )
    named = (xr.DataArray(array, dims=("y", "x")) for array in (x, y))
    np.testing.assert_array_equal(SOLUTION.field(*named), SOLUTION.field(x, y))


def test_labels_that_disagree_are_not_paired_in_silence():
    x, y = pd.Series(X, [0, 1, 2]), pd.Series(Y, [2, 1, 0])
    with pytest.warns(UserWarning, match="different orders"):
        SOLUTION.field(x, y)
    with pytest.raises(ValueError, match="labels of a dimension"):
        SOLUTION.field(x.to_xarray(), y.to_xarray())


def test_given_values_of_k_d_are_turned_by_their_dimensions():
    x = y = np.linspace(1, 5, 5)
    values = xr.DataArray(np.add.outer(x, 0 * y), dims=("x", "y"))
    sea, ax = sw.water.RandomSea(**SEA), axes()
    sw.plot.diffraction_coefficient(SCREEN, sea, x, y, ax=ax, values=values, levels=[0, 2.5])
    np.testing.assert_allclose(ax.collections[1].get_paths()[1].vertices[:, 0], 2.5)


@pytest.mark.parametrize("function", [SOLUTION.far_field, SOLUTION.echo_width, SOLVER.monostatic])
def test_directions_in_degrees(function):
    degrees = np.arange(0, 360, 15, dtype=np.int16)
    np.testing.assert_array_equal(function(degrees=degrees), function(degrees * (np.pi / 180)))
    function([-4 * np.pi, 4 * np.pi, np.inf, np.nan])
    function(degrees * u.rad)  # the unit leaves no doubt
    with pytest.warns(UserWarning, match="345 is 54.9 turns.*degrees=") as caught:
        function(degrees)
    assert [warning.filename for warning in caught] == [__file__]
    for keywords in ({}, {"theta": 1, "degrees": 1}):
        with pytest.raises(TypeError, match="exactly one of theta, degrees"):
            function(**keywords)


def test_other_radians_that_look_like_degrees():
    with pytest.warns(UserWarning, match="radians is in radians.*degrees="):
        sw.PlaneWave(radians=-45)
    with pytest.warns(UserWarning, match="theta_degrees="):
        sw.sweep(SCREEN, k=1, degrees=0, theta=range(360))
