"""A grating's shares of the power, by order and over a sweep."""

import numpy as np
import pytest
from matplotlib.figure import Figure

import screenwave as sw

RIBBONS = sw.Grating([(0, 0.3), (0.5, 0.6)], 1, sw.Sheet(conductance=2))
WAVE = sw.PlaneWave(degrees=-60)


@pytest.fixture
def ax():
    return Figure().add_subplot()


def curves(ax, name):
    return [line.get_xydata().T for line in ax.lines if line.get_gid() == name]


def legend(ax):
    return [text.get_text() for text in ax.get_legend().get_texts()]


@pytest.fixture(scope="module")
def data():
    return sw.sweep(RIBBONS, wavelength=[0.6, 0.9, 1.2, 1.5, 1.8], degrees=[-90, -70, -50, -30])


@pytest.mark.parametrize("wavelength", [3, 0.3])
def test_few_orders_are_pairs_of_bars(ax, wavelength):
    solution = sw.solve(RIBBONS, WAVE, wavelength=wavelength)
    sw.plot.orders(solution, ax=ax)
    orders = solution.orders
    for bars, shares in zip(ax.containers, (orders.reflectance, orders.transmittance), strict=True):
        assert [bar.get_height() for bar in bars] == list(shares)
        assert [round(bar.get_center()[0]) for bar in bars] == list(orders.index)
    assert f"absorptance: {orders.absorptance:.3g}" in legend(ax)


@pytest.mark.parametrize("wavelength", [1e-2, 2e-5, 1e-9])
def test_many_orders_keep_their_peak_at_a_bounded_cost(ax, wavelength):
    solution = sw.solve(RIBBONS, WAVE, wavelength=wavelength)
    sw.plot.orders(solution, ax=ax)
    ((index, shares),) = curves(ax, "transmittance")
    assert index.size <= 600
    assert np.ptp(index) > 1.7 / wavelength
    assert set(range(-3, 4)) <= set(index)
    assert shares == pytest.approx(solution.order(index).transmittance)
    # By geometrical optics, the gaps pass all of the wave and the strips 1 / (1 + G / (2 sin θ)).
    assert index[shares.argmax()] == 0
    assert shares.max() == pytest.approx((0.6 + 0.4 / (1 + 2 / np.sqrt(3))) ** 2, rel=0.01)
    assert ax.get_yscale() == "log"
    assert any("envelope" in text.get_text() for text in ax.texts) == (wavelength < 1e-2)


def test_a_sweep_gives_totals_against_whichever_varies(data):
    for chosen, label, places in (
        (data.isel(degrees=1), "wavelength", data.wavelength),
        (data.isel(k=[0]), "direction of travel (degrees)", data.degrees),
    ):
        ax = sw.plot.orders(chosen, ax=Figure().add_subplot())
        drawn = [curves(ax, name)[0] for name in ("reflectance", "transmittance", "absorptance")]
        assert ax.get_xlabel() == label
        assert drawn[0][0] == pytest.approx(places.values)
        assert drawn[0][1] == pytest.approx(chosen.reflectance.sum("order").values.ravel())
        assert sum(shares for _, shares in drawn) == pytest.approx(1, abs=1e-5)


def test_a_few_angles_are_curves_and_more_are_a_map(ax, data):
    sw.plot.orders(data.isel(degrees=[0, 2]), ax=ax, part="absorptance")
    assert legend(ax) == ["-90°, absorptance", "-50°, absorptance"]
    ax = sw.plot.orders(data, ax=Figure().add_subplot(), part="transmittance")
    expected = data.transmittance.sum("order").values.T
    assert np.asarray(ax.collections[0].get_array()) == pytest.approx(expected)


def test_a_sum_that_leaves_orders_out_says_so(ax, data):
    sw.plot.orders(data.sel(order=0, degrees=-90), ax=ax)
    assert legend(ax) == ["reflectance in order 0", "transmittance in order 0", "absorptance"]


def test_the_axis_is_in_the_terms_that_were_swept(ax, data):
    hertz = data.assign_coords(frequency=3e9 / data.wavelength).isel(degrees=0)
    assert sw.plot.orders(hertz, ax=ax).get_xlabel() == "frequency (GHz)"
    even_in_k = sw.sweep(RIBBONS, k=[3, 4, 5], degrees=-90)
    assert sw.plot.orders(even_in_k, ax=Figure().add_subplot()).get_xlabel() == "k"


def test_what_has_no_orders_is_refused(ax, data):
    with pytest.raises(ValueError, match=r"only a Grating.*plot\.far_field"):
        sw.plot.orders(sw.solve(sw.Screen([(0, 1)]), WAVE, k=3), ax=ax)
    with pytest.raises(ValueError, match="one wave alone"):
        sw.plot.orders(sw.solve(RIBBONS, WAVE + sw.PlaneWave(degrees=-90), k=3), ax=ax)
    with pytest.raises(TypeError, match="result must be"):
        sw.plot.orders(data.drop_vars("reflectance"), ax=ax)
    with pytest.raises(ValueError, match="part must be"):
        sw.plot.orders(data, ax=ax, part="R")
    with pytest.raises(ValueError, match="belongs to no order"):
        sw.plot.orders(sw.solve(RIBBONS, WAVE, k=3), ax=ax, part="absorptance")
