"""The ways to give a material, and values that depend on frequency."""

import cmath
import functools
import math
import pickle

import astropy.units as u
import numpy as np
import pint
import pytest
import xarray as xr
from scipy import interpolate

import screenwave as sw

INF, NAN = math.inf, math.nan
DOWN = sw.PlaneWave(degrees=-90)


def strip(material):
    return sw.Screen([(0, 1)], material)


def given_to(function, **frequency):
    """The admittance that a solver holds."""
    material = sw.Impedance(admittance=function)
    return sw.Solver(strip(material), tol=1e-2, **frequency).geometry.boundary.admittance


@pytest.mark.parametrize(
    ("material", "reflection", "transmission"),
    [
        (sw.Impedance(reflection=0.3 + 0.4j), 0.3 + 0.4j, 0),
        (sw.Impedance(impedance=3), 0.5, 0),
        (sw.Sheet(conductance=2), -0.5, 0.5),
        (sw.Sheet(permeability=1.5), 0.25, 0.75),
        (sw.Sheet(reflection=0.2 - 0.3j, transmission=0.5 + 0.1j), 0.2 - 0.3j, 0.5 + 0.1j),
        (sw.Sheet(reflection=0.6j, transmission=0.8), 0.6j, 0.8),
        (sw.Sheet(reflection=-0.3, transmission=-0.7), -0.3, -0.7),  # g is infinite
    ],
    ids=repr,
)
def test_a_wide_strip_reflects_and_transmits_what_was_asked(material, reflection, transmission):
    # By physical optics, the two main lobes are −2ik times the width, times R and T − 1.
    k = 150
    back, forward = sw.solve(strip(material), DOWN, k=k, tol=1e-3).far_field(degrees=[90, -90])
    assert back / (-2j * k) == pytest.approx(reflection, abs=0.02)
    assert forward / (-2j * k) + 1 == pytest.approx(transmission, abs=0.02)
    assert material.reflection == pytest.approx(reflection)
    assert getattr(material, "transmission", 0) == pytest.approx(transmission)


@pytest.mark.parametrize(
    ("material", "perfect"),
    [
        (sw.Impedance(reflection=-1), "soft"),
        (sw.Impedance(reflection=cmath.exp(1j * math.pi)), "soft"),
        (sw.Impedance(impedance=0), "soft"),
        (sw.Impedance(admittance=INF), "soft"),
        (sw.Impedance(reflection=1), "hard"),
        (sw.Impedance(impedance=INF), "hard"),
        (sw.Sheet(reflection=-1, transmission=0), "soft"),
        (sw.Sheet(conductance=INF), "soft"),
        (sw.Sheet(reflection=1, transmission=0), "hard"),
        (sw.Sheet(permeability=0), "hard"),
    ],
    ids=repr,
)
def test_limits_are_soft_and_hard(material, perfect):
    wave, theta = sw.PlaneWave(degrees=-50), np.linspace(0, 6, 7)
    found, exact = (sw.solve(strip(m), wave, k=7).far_field(theta) for m in (material, perfect))
    np.testing.assert_allclose(found, exact, atol=1e-6)


@pytest.mark.parametrize(
    "given", [{"reflection": 0, "transmission": 1}, {"conductance": 0}, {"permeability": INF}]
)
def test_a_transparent_sheet_scatters_nothing(given):
    solution = sw.solve(strip(sw.Sheet(**given)), DOWN, k=5)
    assert solution.field(0.5, -1) == pytest.approx(cmath.exp(5j))
    assert solution.cross_section == pytest.approx(0, abs=1e-20)


def test_rounding_does_not_make_a_lossless_material_active():
    for phase in np.linspace(0, 6.2, 200):
        turn = cmath.exp(1j * phase)
        assert sw.Impedance(reflection=turn).admittance.real >= 0
        assert sw.Sheet(reflection=0.6j * turn, transmission=0.8 * turn).conductance.real >= 0
    assert sw.Sheet(reflection=0.1 + 0.2, transmission=0.7) == sw.Sheet(
        permeability=sw.Sheet(reflection=0.1 + 0.2, transmission=0.7).permeability
    )


@pytest.mark.parametrize(
    ("kind", "given", "words"),
    [
        (sw.Impedance, {"admittance": -0.1 + 1j}, r"admittance=-0.1\+1j.*negative real part"),
        (sw.Impedance, {"impedance": -INF}, "its impedance has a negative"),
        (sw.Impedance, {"reflection": 1.01j}, r"\|reflection\| is 1.01"),
        (sw.Sheet, {"conductance": 1, "permeability": -1e-9}, "its permeability"),
        (
            sw.Sheet,
            {"reflection": 0.6, "transmission": 0.8},
            r"reflection \+ transmission\| is 1.4",
        ),
        (sw.Sheet, {"reflection": -0.6, "transmission": 0.8}, r"reflection − transmission"),
    ],
)
def test_gain_is_refused_in_the_terms_given(kind, given, words):
    with pytest.raises(ValueError, match=f"{words}.*jωt.*without their phases"):
        kind(**given)


@pytest.mark.parametrize("keyword", ["admittance", "impedance", "reflection"])
@pytest.mark.parametrize(
    ("value", "error"),
    [
        ("0.5", TypeError),
        (True, TypeError),
        ([0.5, 0.5], TypeError),
        (NAN, ValueError),
        (complex(0.5, NAN), ValueError),
        (np.ma.masked, ValueError),
        (np.ma.array(0.5j, mask=True), ValueError),
        ((0.5 + 0.1j) * u.ohm, TypeError),
        (pint.Quantity(0.5 + 0.1j, "ohm"), TypeError),
        (lambda a, b: 1, TypeError),
        (lambda: 1, TypeError),
    ],
    ids=lambda value: type(value).__name__,
)
def test_what_is_not_a_pure_number_is_named(keyword, value, error):
    with pytest.raises(error, match=keyword):
        sw.Impedance(**{keyword: value})


def test_a_ratio_of_quantities_is_reduced():
    for ratio in (
        (1 + 2j) * u.kOhm / (500 * u.ohm),
        pint.Quantity(1 + 2j, "kohm") / pint.Quantity(500, "ohm"),
        xr.DataArray(np.complex64(2 + 4j)),
    ):
        assert sw.Impedance(impedance=ratio).impedance == pytest.approx(2 + 4j)
    with pytest.warns(UserWarning, match="units='Pa s/m'"):
        sw.Impedance(impedance=xr.DataArray(800 + 0j, attrs={"units": "Pa s/m"}))


@pytest.mark.parametrize(
    "given", [{}, {"reflection": 0.5}, {"conductance": 1, "reflection": 0, "transmission": 1}]
)
def test_a_sheet_needs_one_of_its_two_forms(given):
    with pytest.raises(TypeError, match="or else reflection with transmission"):
        sw.Sheet(**given)


def test_materials_are_values():
    same = [sw.Impedance(admittance=0.25), sw.Impedance(impedance=4), sw.Impedance(reflection=0.6)]
    others = [sw.Impedance(admittance=0.25j), sw.Sheet(conductance=1), sw.Sheet(permeability=1)]
    assert len({*same, *others}) == 4
    for material in (*same, *others, sw.Impedance(impedance=INF)):
        assert pickle.loads(pickle.dumps(material)) == material
        assert eval(repr(material), vars(sw) | {"inf": INF}) == material
    with pytest.raises(AttributeError):
        same[0].admittance = 1


def model(scale, omega):
    return scale * omega


@pytest.mark.parametrize(
    ("function", "value"),
    [
        (lambda frequency: frequency, 2),
        (lambda f: f, 2),
        (lambda freq, scale=3: scale * freq, 6),
        (lambda k: k, math.pi),
        (lambda wavelength: wavelength, 2),
        (lambda period: period, 0.5),
        (lambda T: T, 0.5),
        (lambda omega: omega, 4 * math.pi),
        (functools.partial(model, scale=2), 8 * math.pi),
        (lambda f_hz: f_hz, 2),
        (lambda _: 3, 3),
        (interpolate.CubicSpline([1, 3], [5, 7]), 6),
        (lambda *values: values[0], 2),
        (np.poly1d([1j, 1]), 1 + 2j),
        (np.sqrt, math.sqrt(2)),
        ({2.0: 7}.get, 7),
    ],
)
def test_a_function_is_given_what_its_parameter_names(function, value):
    assert given_to(function, frequency=2, speed=4) == pytest.approx(value)


def test_each_keyword_gives_what_it_can():
    assert given_to(lambda f: f, period=8, depth=INF) == 0.125
    assert given_to(lambda k: k, period=8, depth=INF) == pytest.approx((math.pi / 4) ** 2 / 9.81)
    assert given_to(lambda f: f, frequency=0.002 * u.kHz, speed=4) == 2
    assert given_to(lambda wavelength: wavelength, k=math.pi) == 2
    with pytest.raises(ValueError, match="'omega', and k= does not give that"):
        given_to(lambda omega: 1, k=1)
    with pytest.raises(ValueError, match=r"'x', which is taken to be .* hertz.*lambda k"):
        given_to(interpolate.CubicSpline([1, 3], [5, 7]), wavelength=1)


@pytest.mark.parametrize(
    ("function", "words"),
    [
        (lambda w: w, "'w', which will be given the frequency in hertz"),
        (lambda f_khz: f_khz, "'f_khz', which will be given"),
        (lambda value: value, "'value', which will be given"),
        (lambda x: x, "'x', which will be given .* give each segment a material"),
        (np.vectorize(lambda x: x), "'x', which will be given"),
    ],
)
def test_a_name_that_does_not_say_hertz_is_questioned(function, words):
    with pytest.warns(UserWarning, match=words):
        assert given_to(function, frequency=2, speed=4) == 2


@pytest.mark.parametrize(
    ("function", "error", "words"),
    [
        (lambda k: 2 - k, ValueError, r"at k = 3, Impedance\(admittance=-1\) would create"),
        (lambda k: NAN, ValueError, "at k = 3, admittance must be a number"),
        (lambda k: None, TypeError, "at k = 3, the function for admittance gave None"),
        (lambda k: 1 / (k - 3), ZeroDivisionError, "function for admittance, given k = 3"),
    ],
)
def test_a_function_that_fails_names_the_frequency(function, error, words):
    with pytest.raises(error, match=words):
        given_to(function, k=3)


def test_functions_are_replaced_everywhere_and_called_once():
    calls = []

    def scene(lining, sheet):
        wall = sw.Wall([(0, 0), (0, 1), (1, 1)], left=[lining, sheet], right=["hard", sheet])
        return sw.Scene([wall, sw.Polygon([(2, 0), (3, 0), (3, 1)], lining)], ground=lining)

    varying = scene(
        sw.Impedance(admittance=lambda k: calls.append(k) or k / 4),
        sw.Sheet(reflection=lambda k: 1 / k, transmission=0.25),
    )
    solution = sw.solve(varying, DOWN, k=2, tol=1e-3)
    fixed = scene(sw.Impedance(admittance=0.5), sw.Sheet(reflection=0.5, transmission=0.25))
    assert (solution.geometry, calls) == (fixed, [2])
    assert solution.field(1, 2) == sw.solve(fixed, DOWN, k=2, tol=1e-3).field(1, 2)
    assert pickle.loads(pickle.dumps(solution)).field(1, 2) == solution.field(1, 2)


def test_a_vectorised_function_keeps_its_parameters_name():
    lining = sw.Impedance(admittance=np.vectorize(lambda k: k / 10))
    assert sw.Solver(strip(lining), k=3).geometry.boundary.admittance == 0.3


@pytest.mark.parametrize(
    ("frequency", "words"),
    [
        ({"period": 8, "depth": 5}, "the solve was given a period"),
        ({"frequency": 2, "speed": 10}, "outside its table, from 4 to 12"),
    ],
)
def test_a_table_that_may_not_be_in_hertz_is_questioned(frequency, words):
    table = interpolate.CubicSpline([4, 6, 8, 12], [0.3, 0.4, 0.5, 0.6])
    with pytest.warns(UserWarning, match=words):
        sw.Solver(strip(sw.Impedance(reflection=table)), **frequency)


@pytest.mark.parametrize(
    ("value", "words"), [(40, "not a percentage"), ({125: 0.3}, "give a table as a function")]
)
def test_advice_fits_the_slip(value, words):
    with pytest.raises((TypeError, ValueError), match=words):
        sw.Impedance(reflection=value)
