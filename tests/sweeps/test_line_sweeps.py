"""Sweeps of gratings, of lines with materials, and of beams."""

import json
import pickle

import numpy as np
import pytest

import screenwave as sw
from screenwave._sweeps.plan import Plan

HALF = sw.Grating([(0, 0.5)], period=1, boundary="hard")
CELL = [(0, 0.3), (0.5, 0.6)]
COATING = sw.Impedance(admittance=0.4)
DOWN, BEAM = sw.PlaneWave(degrees=-90), sw.GaussianBeam(waist=0.8, focus=(0.2, 1), degrees=-70)
ALWAYS = {"error_estimate", "unknowns", "warned"}
BY_ORDER = {"reflection", "transmission", "reflectance", "transmittance"}
BY_ORDER |= {"reflection_degrees", "transmission_degrees"}


def test_strips_half_a_period_wide_have_weinsteins_spectrum():
    wavelength = np.array([1.1, 2, 7])
    data = sw.sweep(HALF, wavelength=wavelength, degrees=-90)
    assert set(data) == ALWAYS | BY_ORDER | {"absorptance"}
    assert data.order.values.tolist() == [0]
    x, n = 1 / (2 * wavelength), np.arange(1, 100_001)[:, None]
    phase = (np.arcsin(x / (n - 0.5)) - np.arcsin(x / n)).sum(axis=0) + x / (2 * n.max())
    np.testing.assert_allclose(abs(data.reflection).squeeze(), np.sin(phase), atol=1e-8)
    np.testing.assert_allclose(data.transmittance.squeeze(), np.cos(phase) ** 2, atol=1e-8)


@pytest.mark.parametrize("turn", [0, 35, 200])
def test_every_order_that_travels_in_any_case_is_there(turn):
    grating = sw.Grating(CELL, 1, COATING).placed(origin=(0.4, -0.1), degrees=turn)
    angles = turn + np.array([-90, -30, 120])
    # At 0.5 and 0.25 orders graze.
    data = sw.sweep(grating, wavelength=[0.5, 0.25, 3], degrees=angles, points=[(7.2, -1)])
    assert data.order.values.tolist() == list(range(-7, 7))
    total = (data.reflectance + data.transmittance).sum("order") + data.absorptance
    np.testing.assert_allclose(total, 1, atol=1e-7)

    cosine = np.cos(np.radians(data.degrees - turn)) + data.order * data.wavelength
    cosine = cosine.transpose(*data.reflectance.dims).values
    travels, dies = abs(cosine) < 0.999, abs(cosine) > 1.001
    for way in (data.reflection_degrees.values, data.transmission_degrees.values):
        np.testing.assert_allclose(
            np.cos(np.radians(way - turn))[travels], cosine[travels], atol=1e-12
        )
        assert np.isnan(way[dies]).all()
    assert not (data.reflectance + data.transmittance).values[dies].any()

    solution = sw.solve(grating, sw.PlaneWave(degrees=angles[1]), wavelength=0.25)
    case = data.isel(k=1, degrees=1).sel(order=solution.orders.index)
    np.testing.assert_allclose(case.reflection, solution.orders.reflection, atol=1e-8)
    np.testing.assert_allclose(case.transmission, solution.orders.transmission, atol=1e-8)
    assert case.field.item() == pytest.approx(solution.field(7.2, -1), abs=1e-8)


def test_chosen_orders_of_a_vast_period_are_kirchhoffs():
    data = sw.sweep(HALF, k=[1e7, 2e7], degrees=-90, orders=[3, 0, -1])
    assert data.order.values.tolist() == [3, 0, -1]
    shares = [1 / (3 * np.pi) ** 2, 0.25, 1 / np.pi**2]
    np.testing.assert_allclose(data.transmittance[:, 0], [shares] * 2, atol=1e-6)
    assert sw.sweep(HALF, k=3, degrees=-90, orders=0).order.values.tolist() == [0]
    assert sw.sweep(HALF, k=3, degrees=-90, orders=range(-1, 2)).sizes["order"] == 3
    with pytest.raises(MemoryError, match=r"all [\d,]+ orders that travel.*orders = \["):
        sw.sweep(HALF, k=1e14, degrees=-90)


def test_a_material_that_depends_on_frequency_and_its_file(tmp_path):
    def drude(period):
        return 3 / (1 - 8j / period)

    ribbons = sw.Grating([(0, 30)], 50, sw.Sheet(conductance=drude))
    data = sw.sweep(ribbons, period=[5, 9], depth=10, degrees=-60)
    for index, period in enumerate([5, 9]):
        fixed = sw.Grating([(0, 30)], 50, sw.Sheet(conductance=drude(period)))
        orders = sw.solve(fixed, sw.PlaneWave(degrees=-60), period=period, depth=10).orders
        assert data.absorptance[index].item() == pytest.approx(orders.absorptance, abs=1e-8)
    assert (data.geometry, data.grating_period, data.period.values.tolist()) == (
        "grating",
        50,
        [5, 9],
    )
    assert "amplitude" in data.transmission.long_name
    assert "amplitude" in data.error_estimate.long_name
    sw.save_dataset(data, tmp_path / "ribbons.nc")
    assert sw.open_dataset(tmp_path / "ribbons.nc").identical(data)


def test_a_gratings_plan_travels_to_a_worker():
    plan = Plan.checked(HALF, sw.EdgeWaves(), k=np.array([9.0]), degrees=-60)
    here, there = plan.solve_frequency(9), pickle.loads(pickle.dumps(plan)).solve_frequency(9)
    np.testing.assert_array_equal(here["reflection"], there["reflection"])


def test_a_sum_on_a_grating_has_a_field_and_a_multiple_has_orders():
    other = sw.PlaneWave(degrees=-40)
    apart = sw.sweep(HALF, k=8, waves=[DOWN, 2j * other], points=[(3, -2)])
    together = sw.sweep(HALF, k=8, waves=DOWN + 2j * other, points=[(3, -2)])
    assert set(together) == ALWAYS | {"field", "insertion_loss"}
    assert together.field.item() == pytest.approx(apart.field.sum().item(), abs=1e-7)
    np.testing.assert_allclose((apart.reflectance + apart.transmittance).sum("order"), 1, atol=1e-8)


@pytest.mark.parametrize(
    ("geometry", "given", "words"),
    [
        (HALF, {"degrees": -90, "theta": 1}, "theta asks for a far field"),
        (HALF, {"degrees": -90, "theta_degrees": 1}, "theta_degrees asks for a far field"),
        (HALF, {"sources": [(0, 1)]}, "plane waves only, not LineSource"),
        (HALF, {"waves": [DOWN, BEAM]}, "plane waves only, not GaussianBeam"),
        (HALF, {"waves": DOWN + sw.PlaneWave(degrees=-9)}, "a sum of waves has no orders"),
        (HALF, {"waves": DOWN + sw.PlaneWave(degrees=-9), "orders": 0}, "not a sum"),
        (HALF, {"degrees": -90, "orders": [0, 0.5]}, "orders must be whole numbers"),
        (HALF, {"degrees": -90, "orders": [1, 1]}, "orders must all differ"),
        (HALF, {"degrees": -90, "orders": []}, "orders must be a number or a flat list"),
        (sw.Screen(CELL), {"degrees": -90, "orders": 0}, "orders belong to a Grating"),
    ],
)
def test_what_has_no_meaning_is_refused(geometry, given, words):
    with pytest.raises(ValueError, match=words):
        sw.sweep(geometry, k=3, **given)


@pytest.mark.parametrize(
    ("geometry", "wave", "powers"),
    [
        (sw.Aperture(CELL, COATING), DOWN, {"transmission"}),
        (sw.Aperture(CELL, COATING), BEAM, {"transmission"}),
        (sw.Aperture(CELL), 2 * BEAM, {"transmission"}),
        (sw.Aperture(CELL), BEAM + DOWN, set()),
        (sw.Aperture(CELL, COATING), sw.LineSource(0.1, 0), set()),
        (sw.Aperture([(0, np.inf)], COATING), DOWN, set()),
        (sw.Screen(CELL, COATING), BEAM, {"cross_section", "absorption"}),
        (sw.Screen([(0, np.inf)], COATING), DOWN, set()),
        (sw.Screen([(0, np.inf)], COATING), BEAM, set()),
        (sw.Screen([(0, np.inf)], COATING), sw.LineSource(1, 1), {"absorption"}),
        (sw.Wall([(0, 0), (1, 0)], COATING, infinite="end"), DOWN, set()),
        (
            sw.Scene(
                [
                    sw.Wall([(0, 0), (1, 0)], COATING),
                    sw.Wall([(2, 0), (3, 0)], "hard", infinite="end"),
                ]
            ),
            DOWN,
            {"absorption"},
        ),
    ],
)
def test_a_line_has_the_powers_that_are_finite(geometry, wave, powers):
    data = sw.sweep(geometry, k=6, waves=wave, points=[(0.3, -1)])
    solution = sw.solve(geometry, wave, k=6)
    assert set(data) == ALWAYS | {"field", "insertion_loss"} | powers
    for name in powers:
        assert data[name].item() == pytest.approx(getattr(solution, name), abs=1e-7)
    loss = 20 * np.log10(abs(solution.incident_field(0.3, -1) / solution.field(0.3, -1)))
    assert data.insertion_loss.item() == pytest.approx(loss, abs=1e-5)


def test_beams_are_labelled():
    beams = [BEAM, sw.GaussianBeam(waist=2, degrees=-90)]
    data = sw.sweep(sw.Aperture(CELL), k=6, waves=beams)
    assert [data[name].values.tolist() for name in ("degrees", "waist", "focus_x", "focus_y")] == [
        *([-70, -90], [0.8, 2], [0.2, 0], [1, 0])
    ]
    assert [[sw.GaussianBeam(**term["beam"])] for (term,) in json.loads(data.waves)] == [
        [beam] for beam in beams
    ]


@pytest.mark.parametrize(
    ("geometry", "wave"),
    [(HALF, DOWN), (sw.Aperture(CELL, COATING), BEAM)],
    ids=["grating", "beam"],
)
def test_near_field(geometry, wave, tmp_path):
    solution = sw.solve(geometry, wave, k=6)
    x, y = np.array([-2, 0.2, 1]), np.array([-1, 0.4])
    near = solution.near_field(x, y)
    np.testing.assert_allclose(near.insertion_loss, solution.insertion_loss(x, y[:, None]))
    assert ("grating_period" in near.attrs, "waves" in near.attrs) == (wave is DOWN, wave is BEAM)
    sw.save_dataset(near, tmp_path / "near.nc")
    assert sw.open_dataset(tmp_path / "near.nc").identical(near)
