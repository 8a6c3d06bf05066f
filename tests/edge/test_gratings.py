"""Gratings that repeat for ever."""

import copy
import dataclasses
import json
import pickle

import numpy as np
import pandas as pd
import pytest

import screenwave as sw
from materials_on_lines import MATERIALS, complexes, whole_wall
from reference_scenes import DATA, ONE_DIGIT

CASES = json.loads((DATA / "gratings.json").read_text())
CELL = [(0.05, 0.3), (0.45, 0.8)]
WAVE = sw.PlaneWave(degrees=-62)
EVERY = {"soft": "soft", "hard": "hard"} | MATERIALS
every_boundary = pytest.mark.parametrize("boundary", EVERY.values(), ids=EVERY)


def solve(boundary="soft", wave=WAVE, wavelength=0.43, cell=CELL, tol=1e-11):
    return sw.solve(sw.Grating(cell, 1, boundary), wave, wavelength=wavelength, tol=tol)


@pytest.mark.parametrize("tol", [1e-3, 1e-7, 1e-11])
@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
def test_reference_values(case, tol):
    grating = sw.Grating(case["intervals"], case["period"], case["boundary"])
    solution = sw.solve(grating, sw.PlaneWave(direction=case["direction"]), wavelength=1, tol=tol)
    orders, allowed = (
        solution.order(case["orders"]),
        tol + ONE_DIGIT * min(case["agreement"].values()),
    )
    assert orders.reflection == pytest.approx(complexes(case["reflected"]), abs=allowed)
    assert orders.transmission == pytest.approx(complexes(case["transmitted"]), abs=allowed)
    assert orders.reflectance == pytest.approx(case["reflected_efficiency"], abs=allowed)
    assert orders.transmittance == pytest.approx(case["transmitted_efficiency"], abs=allowed)
    allowed = (
        tol
        + ONE_DIGIT * max(case["field_agreement"].values())
        + 1e-15 * solution.k * case["period"]
    )
    assert solution.field(case["x"], case["y"]) == pytest.approx(
        complexes(case["field"]), abs=allowed
    )
    if case["period"] < 1e5 or tol < 1e-10:
        assert solution.orders.reflectance.sum() == pytest.approx(case["total_reflected"], abs=tol)
        assert solution.orders.transmittance.sum() == pytest.approx(
            case["total_transmitted"], abs=tol
        )


@pytest.mark.parametrize(
    ("period", "modulus"),
    [(0.2, 0.13939993), (0.5, 0.35979962), (0.8, 0.62305930), (0.95, 0.81094405)],
)
def test_weinsteins_values(period, modulus):
    orders = solve("hard", sw.PlaneWave(degrees=-90), 1 / period, [(0, 0.5)]).orders
    assert list(orders.index) == [0]
    assert abs(orders.reflection[0]) == pytest.approx(modulus, abs=5e-9)


def test_lambs_limit_for_long_waves():
    wavelength, sine = 1e3, -WAVE.direction[1]
    b = -2 * sine / wavelength * np.log(np.sin(np.pi * 0.3 / 2))
    transmission = solve("soft", WAVE, wavelength, [(0, 0.3)]).order(0).transmission
    assert transmission == pytest.approx(-1j * b / (1 - 1j * b), abs=wavelength**-3)


@pytest.mark.parametrize("wavelength", [0.5, 1 / 3, 0.1, 1 / 7])
def test_an_anomaly_is_exact_however_the_wavelength_rounds(wavelength):
    wave, count = sw.PlaneWave(degrees=-90), round(1 / wavelength)
    exact = sw.solve(
        sw.Grating(np.multiply(CELL, count), count), wave, wavelength=1, tol=1e-11
    ).orders
    orders = solve("soft", wave, wavelength).orders
    assert list(orders.index) == list(range(-count, count + 1))
    assert orders.reflectance[[0, -1]].tolist() == [0, 0]
    assert orders.reflection == pytest.approx(exact.reflection, abs=2e-11)


def test_rounding_beside_an_anomaly_is_reported():
    with pytest.warns(sw.AccuracyWarning, match="order -?2 is so close to grazing"):
        solve("soft", sw.PlaneWave(degrees=-90), 0.5 * (1 + 1e-14))


@every_boundary
def test_a_grazing_wave_is_the_limit_of_nearly_grazing_ones(boundary):
    exactly, nearly = (solve(boundary, sw.PlaneWave(direction=(1, -y))).orders for y in (0, 1e-9))
    for name in ("reflection", "transmission", "reflectance", "transmittance", "absorptance"):
        assert getattr(exactly, name) == pytest.approx(getattr(nearly, name), abs=1e-6)


@pytest.mark.parametrize("wavelength", [30, 1.7, 0.5, 0.43, 1e-3])
@pytest.mark.parametrize("boundary", MATERIALS.values(), ids=MATERIALS)
def test_energy_balances(boundary, wavelength):
    for wave in (WAVE, sw.PlaneWave(degrees=90)):
        orders = solve(boundary, wave, wavelength).orders
        assert orders.absorptance > 1e-5
        total = orders.reflectance.sum() + orders.transmittance.sum() + orders.absorptance
        assert total == pytest.approx(1, abs=1e-11)


@pytest.mark.parametrize("period", [0.8, 4, 20])
def test_an_order_may_have_the_wavenumber_of_a_surface_wave(period):
    """That is 1.25 k here."""

    def field(shift):
        grating = sw.Grating([(0, 0.6 * period)], period, sw.Sheet(conductance=-1.5j * (1 + shift)))
        solution = sw.solve(grating, sw.PlaneWave(degrees=-90), wavelength=1, tol=1e-11)
        return solution.field([0.1, 0.7], 0.051 * period), solution.order(
            [1.25 * period]
        ).reflection

    around = [np.concatenate(field(shift)) for shift in (-2e-5, -1e-5, 1e-5, 2e-5)]
    assert np.concatenate(field(0)) == pytest.approx(np.dot([-1, 4, 4, -1], around) / 6, abs=1e-10)


@pytest.mark.parametrize(
    ("perfect", "material"),
    [
        ("soft", sw.Sheet(conductance=1e12)),
        ("soft", sw.Impedance(impedance=1e-12)),
        ("hard", sw.Sheet(permeability=1e-12)),
        ("hard", sw.Impedance(admittance=1e-12)),
    ],
)
def test_materials_tend_to_soft_and_hard(perfect, material):
    limit, orders = solve(perfect).orders, solve(material).orders
    assert orders.reflection == pytest.approx(limit.reflection, abs=1e-10)
    assert orders.transmission == pytest.approx(limit.transmission, abs=1e-10)


def test_a_closing_gap_leaves_the_whole_wall():
    sheet = MATERIALS["resistive"]
    order = solve(sheet, cell=[(0, 1 - 1e-9)]).order(0)
    expected = whole_wall(sheet, -WAVE.direction[1])
    assert (order.reflection, order.transmission) == pytest.approx(expected, abs=1e-8)


@pytest.mark.parametrize("name", ["soft", "hard", "plasmonic", "porous", "lined"])
def test_a_long_finite_grating_under_a_wide_beam_agrees(name):
    """Each plane wave of the beam meets the infinite grating; the beam never sees the ends."""
    k, waist, axis = 2 * np.pi / 0.8, 10, np.radians(-70)
    strips = (np.arange(-90, 90)[:, None, None] + np.array(CELL)).reshape(-1, 2)
    beam = sw.GaussianBeam(waist=waist, radians=axis)
    finite = sw.solve(sw.Screen(strips, EVERY[name]), beam, k=k, tol=1e-7)
    turns = np.linspace(-8, 8, 41) / (k * waist)
    weights = np.exp(-((k * waist * np.sin(turns / 2)) ** 2))
    waves = sum(
        w / weights.sum() * sw.PlaneWave(radians=axis + t)
        for w, t in zip(weights, turns, strict=True)
    )
    x, y = np.array([0.1, 0.4, -2.3, 3]), np.array([0, -0.01, 0.3, -2])
    endless = solve(EVERY[name], waves, 0.8, tol=1e-7)
    assert endless.field(x, y) == pytest.approx(finite.field(x, y), abs=1e-6)
    assert np.ravel(endless.jumps(x[:3])) == pytest.approx(np.ravel(finite.jumps(x[:3])), abs=3e-5)


@every_boundary
def test_the_choice_of_cell_does_not_matter(boundary):
    once = solve(boundary)
    shifted = solve(boundary, cell=[(-4.55, -4.2), (-3.95, -3.7)])
    twice = sw.Grating([*CELL, *np.add(CELL, 1)], 2, boundary)
    twice = sw.solve(twice, WAVE, wavelength=0.43, tol=1e-11)
    assert shifted.orders.reflection == pytest.approx(once.orders.reflection, abs=2e-11)
    assert twice.order(2 * once.orders.index).reflection == pytest.approx(
        once.orders.reflection, abs=2e-11
    )
    assert twice.order([-1, 1]).reflection == pytest.approx([0, 0], abs=1e-11)
    x, y = np.array([-7.1, 0.2, 0.9, 5.6]), np.array([[0], [-0.03], [0.08], [-3]])
    for other in (shifted, twice):
        assert other.field(x, y) == pytest.approx(once.field(x, y), abs=2e-11)
        assert other.density(x) == pytest.approx(once.density(x), abs=1e-9)


@every_boundary
def test_the_gradient_is_that_of_the_field(boundary):
    solution, step = solve(boundary), 1e-5
    x, y = np.array([-2.6, 0.2, 0.9]), np.array([[0.02], [-0.04], [0.3], [-2]])
    du_dx, du_dy = solution.gradient(x, y)
    assert du_dx == pytest.approx(
        (solution.field(x + step, y) - solution.field(x - step, y)) / (2 * step), abs=1e-5
    )
    assert du_dy == pytest.approx(
        (solution.field(x, y + step) - solution.field(x, y - step)) / (2 * step), abs=1e-5
    )


@pytest.mark.parametrize("degrees", [-40, 100])
def test_the_orders_of_a_placed_grating_add_up_to_its_field(degrees):
    grating = sw.Grating(CELL, 1, MATERIALS["lined"]).placed(origin=(3, -2), degrees=25)
    wave = 2j * sw.PlaneWave(degrees=degrees)
    solution = sw.solve(grating, wave, wavelength=0.43, tol=1e-11)
    orders, lit = solution.orders, 1 if degrees < 25 else -1
    for side, amplitudes, angles in [
        (lit, orders.reflection, orders.reflection_degrees),
        (-lit, orders.transmission, orders.transmission_degrees),
    ]:
        x, y = grating._to_plane(0.7, 40 * side)
        waves = np.exp(
            1j * solution.k * (x * np.cos(np.radians(angles)) + y * np.sin(np.radians(angles)))
        )
        expected = amplitudes @ waves + (solution.incident_field(x, y) if side == lit else 0)
        assert solution.field(x, y) == pytest.approx(expected, abs=1e-10)
    assert (
        orders.reflectance.sum() + orders.transmittance.sum() + orders.absorptance
        == pytest.approx(1)
    )


def test_the_cost_does_not_grow_with_the_period():
    unknowns = [solve(wavelength=wavelength, tol=1e-9).unknowns for wavelength in (0.1, 1e-4, 1e-9)]
    assert len(set(unknowns)) == 1
    assert solve(wavelength=1e-9, tol=1e-9).order(0).transmittance == pytest.approx(
        0.4**2, abs=1e-8
    )
    with pytest.raises(MemoryError, match=r"orders.*solution\.order"):
        solve(wavelength=1e-13, tol=1e-6).orders  # noqa: B018


def test_a_slip_in_the_units_is_questioned(monkeypatch):
    monkeypatch.setattr("screenwave._solving.orders._MANY_ORDERS", 1000)
    with pytest.warns(UserWarning, match="2,000 orders travel.*same unit"):
        assert solve(wavelength=1e-3).orders.index.size == 2000


def test_chosen_orders_keep_the_shape_of_their_indices():
    solution = solve()
    assert solution.order([[0, 1], [40, -1]]).reflection.shape == (2, 2)
    assert solution.order([]).reflection.shape == (0,)
    dying = solution.order(40)
    assert (dying.index, dying.reflectance) == (40, 0)
    assert np.isnan(dying.reflection_degrees)
    assert abs(dying.reflection) > 0


def test_gratings_solutions_and_orders_pickle():
    grating = sw.Grating(CELL, 1, MATERIALS["porous"]).placed(origin=(1, 2), degrees=30)
    solution = sw.solve(grating, WAVE, k=9)
    orders = solution.orders
    assert pickle.loads(pickle.dumps(grating)) == copy.deepcopy(grating) == grating
    assert eval(repr(grating), vars(sw)) == grating
    assert grating != sw.Grating(CELL, 1.5, MATERIALS["porous"]).placed(origin=(1, 2), degrees=30)
    for again in (pickle.loads(pickle.dumps(solution)).orders, pickle.loads(pickle.dumps(orders))):
        assert list(again.reflection) == list(orders.reflection)
        assert again.absorptance == orders.absorptance


def test_a_material_may_depend_on_frequency():
    varying = sw.Sheet(conductance=lambda wavelength: 2 + 1j * wavelength)
    expected = solve(sw.Sheet(conductance=2 + 0.43j))
    assert solve(varying).geometry == expected.geometry
    assert list(solve(varying).orders.reflection) == list(expected.orders.reflection)


@pytest.mark.parametrize(
    ("mistake", "error", "message"),
    [
        (lambda: sw.Grating([(0, 1.2)], 1), ValueError, "does not fit in period = 1"),
        (lambda: sw.Grating([(0, np.inf)], 1), ValueError, "does not fit"),
        (lambda: sw.Grating([(0.1, 0.4)], 0.3), ValueError, "whole wall"),
        (
            lambda: sw.Grating([(0, 0.25), (0.5, 1)], 1),
            ValueError,
            r"merge them into \(0.5, 1.25\)",
        ),
        (lambda: sw.Grating([(0, 0.5)], -1), ValueError, "period"),
        (lambda: sw.Grating([(0, 0.5)], "hard"), TypeError, "period"),
        (lambda: sw.Scene([sw.Grating(CELL, 1)]), TypeError, "must be a Wall"),
        (lambda: solve(wave=sw.LineSource(0, 1)), ValueError, "plane waves only"),
        (lambda: solve(wave=sw.GaussianBeam(waist=3, degrees=-90)), ValueError, "Screen.grating"),
        (lambda: sw.Solver(sw.Grating(CELL, 1), k=1, method=sw.Panels()), ValueError, "EdgeWaves"),
        (
            lambda: sw.Solver(sw.Grating(CELL, 1), k=1, method=sw.Galerkin()),
            ValueError,
            "EdgeWaves",
        ),
        (lambda: solve().far_field(1), ValueError, "orders"),
        (lambda: solve().cross_section, ValueError, "orders"),
        (lambda: solve().transmission, ValueError, "orders"),
        (lambda: solve().order(0.5), ValueError, "whole numbers"),
        (lambda: solve().order(10**15), ValueError, "too high"),
        (lambda: solve(wave=WAVE + sw.PlaneWave(degrees=-9)).orders, ValueError, "one wave alone"),
        (lambda: sw.solve(sw.Screen(CELL), WAVE, k=1).orders, ValueError, "belongs to a Grating"),
    ],
)
def test_mistakes_are_named(mistake, error, message):
    with pytest.raises(error, match=message):
        mistake()


def test_orders_make_a_table():
    orders = sw.solve(sw.Grating([(0, 0.5)], 1), sw.PlaneWave(degrees=-90), wavelength=0.8).orders
    table = pd.DataFrame(dataclasses.asdict(orders)).set_index("index")
    assert table.shape == (3, 6)
    assert table.transmission_degrees[1] == pytest.approx(-np.degrees(np.arccos(0.8)))


def test_a_resonance_with_its_nodes_in_the_slits_is_reported():
    # The surface wave is the fifth order, and rounding excites its odd standing wave.
    grating = sw.Grating([(-0.499995, 0.499995)], 1, sw.Sheet(conductance=-1.5j))
    with pytest.warns(sw.AccuracyWarning, match="surface wave"):
        solution = sw.solve(grating, sw.PlaneWave(degrees=-90), wavelength=0.25)
    x = np.linspace(0, 0.49, 50)
    odd = np.abs(solution.field(x, 0) - solution.field(-x, 0)).max() / 2
    assert odd < 100 * solution.error_estimate
