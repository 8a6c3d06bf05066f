"""Sweeps and near fields of scenes, materials and sums of waves."""

import json
import multiprocessing
from concurrent.futures import ProcessPoolExecutor

import numpy as np
import pytest

import screenwave as sw
from screenwave._sweeps import plan

POST = [(0, 0), (0, 1)]
POINTS, THETA = [(2, 0.5), (-1, 2), (1.2, 0.2), (0, -1)], [0.4, 2.0]
PAIR = sw.LineSource(-2, 1) - 2j * sw.PlaneWave(degrees=-30)


def scene(admittance):
    lining = sw.Impedance(admittance=admittance)
    block = sw.Polygon(
        [(1, 0), (1.5, 0), (1, 1)], ["hard", lining, sw.Impedance(admittance=np.inf)]
    )
    return sw.Scene([sw.Wall(POST, left=lining, right="hard"), block], ground="hard")


VARYING = scene(lambda frequency: frequency / 400 + 0.1j)
SWEEP = {"frequency": [100, 50, 150], "speed": 343, "points": POINTS, "theta": THETA, "tol": 1e-4}


@pytest.fixture(scope="module")
def data():
    return sw.sweep(VARYING, waves=[sw.PlaneWave(degrees=-70), PAIR], **SWEEP)


def test_each_case_is_its_own_solve(data):
    x, y = np.transpose(POINTS)
    for row, frequency in enumerate(SWEEP["frequency"]):
        for column, wave in enumerate([sw.PlaneWave(degrees=-70), PAIR]):
            alone = sw.solve(scene(frequency / 400 + 0.1j), wave, frequency=frequency, speed=343)
            case = data.isel(k=row, wave=column)
            for name, exact in {
                "field": alone.field(x, y),
                "insertion_loss": alone.insertion_loss(x, y),
                "far_field": alone.far_field(THETA),
                "cross_section": alone.cross_section,
                "absorption": alone.absorption,
            }.items():
                np.testing.assert_allclose(case[name], exact, atol=5e-3, err_msg=name)
    assert np.isnan(data["field"]).all(["k", "wave"]).values.tolist() == [False, False, True, True]


def test_the_saved_file_describes_the_problem(data, tmp_path):
    sw.save_dataset(data, tmp_path / "scene.nc")
    saved = sw.open_dataset(tmp_path / "scene.nc")
    assert saved.identical(data)
    assert (saved.screenwave_format, saved.geometry) == (1, "scene")
    lining = {"material": "impedance", "admittance": {"function": 0, "of": "frequency"}}
    soft = {"material": "impedance", "admittance": "inf"}
    assert json.loads(saved.scene) == {
        "parts": [
            {"wall": [[0, 0], [0, 1]], "left": lining, "right": "hard"},
            {"polygon": [[1, 0], [1.5, 0], [1, 1]], "boundary": ["hard", lining, soft]},
        ],
        "ground": "hard",
    }
    assert saved.material_value.values.tolist() == [[0.25 + 0.1j], [0.125 + 0.1j], [0.375 + 0.1j]]
    assert json.loads(saved.waves) == [
        [{"weight": [1, 0], "degrees": -70}],
        [{"weight": [1, 0], "source": [-2, 1]}, {"weight": [0, -2], "degrees": -30}],
    ]


def test_a_lambda_need_not_travel_to_a_process(data):
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        pooled = sw.sweep(VARYING, waves=[sw.PlaneWave(degrees=-70), PAIR], executor=pool, **SWEEP)
    assert pooled.identical(data)


def test_nor_to_a_dask_worker(data):
    distributed = pytest.importorskip("distributed")
    with distributed.Client(processes=False, n_workers=1, dashboard_address=None) as client:
        pooled = sw.sweep(
            VARYING, waves=[sw.PlaneWave(degrees=-70), PAIR], executor=client, **SWEEP
        )
    assert pooled.identical(data)


def test_a_bad_value_is_found_before_anything_is_solved(monkeypatch):
    monkeypatch.setattr(plan.Plan, "solve_frequency", None)
    with pytest.raises(ValueError, match=r"at k = 1, .* would create energy"):
        sw.sweep(scene(lambda k: k - 2), k=[3, 1, 2], degrees=-45)


def test_one_method_serves_a_material_that_is_perfect_at_some_frequencies():
    coating = sw.Impedance(admittance=lambda k: k % 2)
    bent = sw.Wall([(0, 1), (0, 0), (1, 0)], coating)
    assert sw.Solver(bent, k=400).method == sw.CornerWaves()
    assert sw.sweep(bent, k=[3, 400], degrees=-90).method == "Panels(tol=1e-05)"

    data = sw.sweep(sw.Screen([(0, 1)], coating), k=[2, 3, 4], degrees=-90)
    assert (data.method, data.geometry) == ("EdgeWaves(tol=1e-08)", "screen")
    assert (data.absorption.values.ravel() > 1e-9).tolist() == [False, True, False]
    assert json.loads(data.boundary)["admittance"] == {"function": 0, "of": "k"}


def test_many_batches_of_waves_share_one_factorisation(monkeypatch):
    made = []
    monkeypatch.setattr(plan, "_MOST_IN_A_BATCH", 2)
    monkeypatch.setattr(plan, "Solver", lambda *a, **k: made.append(sw.Solver(*a, **k)) or made[-1])
    angles = np.linspace(-170, -10, 9)
    data = sw.sweep(scene(0.3), k=2, degrees=angles, tol=1e-3)
    (solver,) = made
    np.testing.assert_allclose(
        data.monostatic[0], solver.monostatic(degrees=angles + 180), atol=1e-2
    )


def test_a_screen_gains_no_variable_and_a_sum_has_no_transmission():
    always = {"error_estimate", "unknowns", "warned"}
    by_panels = sw.sweep(sw.Screen([(0, 1)]), k=2, degrees=-90, method=sw.Panels())
    assert set(by_panels) == always | {"cross_section", "monostatic"}
    assert set(sw.sweep(sw.Aperture([(0, 1)]), k=2, waves=PAIR)) == always


@pytest.mark.parametrize(
    ("given", "error", "words"),
    [
        ({"waves": []}, ValueError, "waves is empty"),
        ({"waves": [PAIR, -45]}, TypeError, r"waves\[1\] must be"),
        ({"waves": PAIR, "degrees": 0}, TypeError, "exactly one of degrees, sources, waves"),
        ({"sources": [(3, 1), (1.1, 0.1)]}, ValueError, r"k = 2 .*LineSource\(x=1.1, y=0.1\)"),
        ({"degrees": 45}, ValueError, r"k = 2 .*PlaneWave\(degrees=45"),
    ],
)
def test_bad_waves_are_named(given, error, words):
    with pytest.raises(error, match=words):
        sw.sweep(scene(0.3), k=2, tol=1e-2, **given)


@pytest.mark.parametrize("wave", [sw.PlaneWave(degrees=-70), PAIR], ids=["plane", "sum"])
def test_near_field(wave, tmp_path):
    solution = sw.solve(scene(0.3), wave, k=2, tol=1e-3)
    x, y = np.array([-2, 1.1, 3]), np.array([-1, 0.2, 1])  # with a source, a solid and the ground
    near = solution.near_field(x, y)
    np.testing.assert_allclose(near.insertion_loss, solution.insertion_loss(x, y[:, None]))
    assert ("waves" in near.attrs) == (wave is PAIR)
    sw.save_dataset(near, tmp_path / "near.nc")
    assert sw.open_dataset(tmp_path / "near.nc").identical(near)
