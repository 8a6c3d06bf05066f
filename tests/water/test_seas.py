"""The ways to describe a sea."""

import dataclasses
import pickle

import numpy as np
import pytest
import xarray as xr

import screenwave as sw
from screenwave.water import DirectionalSpectrum, RandomSea, RegularWave, diffraction_coefficient
from sea_integrals import spectrum_of, spreading_of

JONSWAP = RandomSea(peak_period=9, spreading=20, depth=8, bearing=340, height=2)
HERTZ, BEARINGS = np.linspace(0.04, 0.6, 141), np.arange(0, 360, 5.0)


def table_of(sea):
    scaled = HERTZ * sea.peak_period
    table = np.outer(spectrum_of(sea, scaled), spreading_of(sea, 1, np.radians(270 - BEARINGS)))
    return table * (sea.height / 4) ** 2 / (table.sum() * np.diff(HERTZ)[0] * 5)


def test_a_bearing_is_where_the_waves_come_from():
    assert RegularWave(period=9, depth=5, bearing=0).degrees == 270
    assert RandomSea(peak_period=9, depth=5, bearing=270).degrees == 0


def test_the_spreading_is_the_circular_standard_deviation():
    angles = np.linspace(0, 2 * np.pi, 3600, endpoint=False)
    shares = JONSWAP._directions(0.1, angles)
    moment = np.average(np.exp(1j * angles), weights=shares)
    assert np.degrees(np.sqrt(2 * (1 - abs(moment)))) == pytest.approx(20)
    assert np.angle(moment, deg=True) == pytest.approx(-70)


def test_jonswap_has_the_known_mean_period():
    """T₀₁ = 0.8345 T_p for γ = 3.3."""
    hertz = np.geomspace(0.03, 30, 20001)
    shares = JONSWAP._density(hertz) * np.gradient(hertz)
    assert shares.sum() == pytest.approx(1, abs=1e-4)
    assert 1 / (shares @ hertz) == pytest.approx(0.8345 * 9, rel=1e-3)


@pytest.mark.parametrize(
    "geometry", [sw.Aperture([(-60, 60)]), sw.Wall([(-60, 0), (0, 10), (40, 0)], "hard")]
)
def test_a_table_of_a_spectrum_gives_what_its_formula_does(geometry):
    table = xr.DataArray(table_of(JONSWAP), {"freq": HERTZ, "dir": BEARINGS})
    own = DirectionalSpectrum(table.T[::-1].expand_dims("time"), depth=8)
    assert (own.height, own.bearing, own.wavelength) == pytest.approx(
        (2, 340, JONSWAP.wavelength), rel=0.02
    )
    ours, exact = diffraction_coefficient(geometry, [own, JONSWAP], [0, 150, -90], [-40, -90, 25])
    np.testing.assert_allclose(ours, exact, atol=0.007)


def test_directions_that_do_not_go_round_the_circle_end_where_they_do():
    sea = DirectionalSpectrum(np.ones((2, 3)), depth=9, frequency=[0.1, 0.2], bearing=[350, 0, 10])
    assert sea.height == pytest.approx(4 * np.sqrt(0.1 * 20))
    assert sea._directions(0.15, np.radians([-90, -101, 90])).tolist() == pytest.approx([0.5, 0, 0])


def test_seas_pickle_and_take_changes():
    for sea in (JONSWAP, RandomSea(significant_period=8, depth=9, degrees=0)):
        assert pickle.loads(pickle.dumps(sea)) == sea
        assert dataclasses.replace(sea, depth=3).depth == 3


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"significant_period": 8}, "exactly one of significant_period, peak_period"),
        ({"degrees": 0}, "exactly one of degrees, bearing"),
        ({"s_max": 10, "spreading": 20}, "exactly one of s_max, spreading"),
        ({"spreading": 0}, "spreading must be from 2.6 to 81"),
        ({"gamma": 0.5}, "gamma must be from 1"),
        ({"peak_period": None, "significant_period": 8, "gamma": 3}, "takes peak_period"),
        ({"height": -1}, "height must be positive"),
    ],
)
def test_bad_seas_are_named(given, message):
    with pytest.raises((TypeError, ValueError), match=message):
        RandomSea(**{"peak_period": 9, "depth": 8, "bearing": 0} | given)


@pytest.mark.parametrize(
    ("density", "message"),
    [(np.ones((3, 2)), "must have the shape"), (-np.ones((2, 3)), "nowhere negative")],
)
def test_bad_spectra_are_named(density, message):
    with pytest.raises(ValueError, match=message):
        DirectionalSpectrum(density, depth=9, frequency=[0.1, 0.2], degrees=[0, 10, 20])


def test_a_spectrum_for_each_radian_and_by_where_the_waves_go():
    going_to = xr.DataArray(
        BEARINGS + 180, dims="dir", attrs={"standard_name": "sea_surface_wave_to_direction"}
    )
    table = xr.DataArray(
        np.degrees(table_of(JONSWAP)),
        {"freq": HERTZ, "dir": going_to},
        attrs={"units": "m2 s rad-1"},
    )
    own = DirectionalSpectrum(table, depth=8)
    assert (own.height, own.bearing) == pytest.approx((2, 340), rel=0.002)
