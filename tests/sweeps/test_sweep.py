"""Sweeps, near fields, and the files that hold them."""

import multiprocessing
import os
import pickle
import sys
import threading
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
import xarray as xr

import screenwave as sw
from screenwave._base import tasks
from screenwave._sweeps import plan

SCREEN = sw.Screen([(0, 2), (2.5, 6)]).placed(origin=(1, -2), degrees=10)
SETTINGS = {
    "k": [3.0, 1.0, 40.0, 7.0],
    "degrees": [-45, 80],
    "theta": [0.1, 2.0, -1.0],
    "points": [(1, 2), (3, -4)],
}
HALF_PLANE = sw.Screen([(0, np.inf)], boundary="hard")


@pytest.fixture(scope="module")
def swept():
    return sw.sweep(SCREEN, **SETTINGS)


@pytest.fixture
def two_threads():
    before = sw.get_threads()
    sw.set_threads(2)
    yield
    sw.set_threads(before)


def test_every_value_is_that_of_a_single_solve(swept):
    assert swept.far_field.dims == ("k", "degrees", "theta")
    assert swept.k.values.tolist() == SETTINGS["k"]
    x, y = np.transpose(SETTINGS["points"])
    for k in SETTINGS["k"]:
        solver = sw.Solver(SCREEN, k=k)
        for degrees in SETTINGS["degrees"]:
            case, one = swept.sel(k=k, degrees=degrees), solver.solve(sw.PlaneWave(degrees=degrees))
            np.testing.assert_array_equal(case.far_field, one.far_field(SETTINGS["theta"]))
            np.testing.assert_array_equal(case["field"], one.field(x, y))
            np.testing.assert_allclose(case.insertion_loss, one.insertion_loss(x, y), atol=1e-12)
            back = solver.monostatic(np.radians(degrees + 180))
            np.testing.assert_allclose(case.monostatic, back, rtol=1e-10)
            assert case.cross_section == one.cross_section
            assert (case.error_estimate, case.unknowns) == (one.error_estimate, one.unknowns)
    assert not swept.warned.any()


def test_attributes_rebuild_the_problem(swept):
    attrs = swept.attrs
    geometry = sw.Screen(attrs["interval_ends"].reshape(-1, 2), attrs["boundary"])
    placed = geometry.placed(origin=attrs["geometry_origin"], degrees=attrs["geometry_degrees"])
    assert placed == SCREEN
    assert (attrs["method"], attrs["screenwave_version"]) == (repr(sw.EdgeWaves()), sw.__version__)


@pytest.mark.parametrize(
    ("given", "k"),
    [
        ({"wavelength": [1, 2]}, [2 * np.pi, np.pi]),
        ({"frequency": [343, 686], "speed": 343}, [2 * np.pi, 4 * np.pi]),
        ({"period": 2, "depth": np.inf}, [np.pi**2 / 9.81]),
    ],
)
def test_frequencies_keep_the_users_terms(given, k):
    data = sw.sweep(sw.Aperture([(0, 1)]), degrees=-90, **given)
    np.testing.assert_allclose(data.k, k, rtol=1e-14)
    for name, value in given.items():
        np.testing.assert_array_equal(data.attrs.get(name, data.coords.get(name)), value)
    assert data.transmission.shape == (len(k), 1)
    assert {"far_field", "field", "cross_section"}.isdisjoint(data)


def test_line_sources_and_a_semi_infinite_barrier():
    data = sw.sweep(HALF_PLANE, k=[2, 5], sources=[(1, 2), (3, 1)], points=(2, -1))
    one = sw.solve(HALF_PLANE, sw.LineSource(3, 1), k=5)
    assert data.insertion_loss.dims == ("k", "source", "point")
    assert data.insertion_loss[1, 1, 0] == one.insertion_loss(2, -1)
    assert "cross_section" not in data
    assert "cross_section" not in sw.sweep(HALF_PLANE, k=2, degrees=-45)


def test_one_factorisation_a_frequency(monkeypatch):
    factored = []

    def counting(geometry, *, k, method):
        factored.append(k)
        return sw.Solver(geometry, k=k, method=method)

    monkeypatch.setattr(plan, "Solver", counting)
    degrees, method = np.linspace(-170, -10, 300), sw.Galerkin(degree=1)
    data = sw.sweep(sw.Screen([(0, 1)]), k=[2, 3, 2], degrees=degrees, method=method)
    assert sorted(factored) == [2, 3]
    last = sw.solve(sw.Screen([(0, 1)]), sw.PlaneWave(degrees=-10), k=2, method=method)
    assert data.cross_section[0, -1] == data.cross_section[2, -1] == last.cross_section


@pytest.mark.parametrize(
    ("changes", "error", "message"),
    [
        ({"k": []}, ValueError, "k must be a number or a flat list"),
        ({"k": [1, -2]}, ValueError, "k must be positive.*-2"),
        ({"k": None}, TypeError, "exactly one of k"),
        ({"degrees": None}, TypeError, "exactly one of degrees, sources"),
        ({"degrees": [0, np.nan]}, ValueError, "degrees must be finite"),
        ({"theta": [[0, 1]]}, ValueError, "theta must be"),
        ({"points": [1, 2, 3]}, ValueError, "points must be a list of pairs"),
        ({"points": [(1, np.inf)]}, ValueError, r"points must be finite, not \(1.0, inf\)"),
        ({"executor": "dask"}, TypeError, "executor must be"),
        ({"executor": ThreadPoolExecutor}, TypeError, "executor must be"),
        ({"k": np.arange(1, 1e6), "theta": np.zeros(10**7)}, ValueError, "would take .* GB"),
    ],
)
def test_bad_input_is_named(changes, error, message):
    with pytest.raises(error, match=message):
        sw.sweep(SCREEN, **SETTINGS | changes)


def check_executor(executor, swept):
    xr.testing.assert_identical(sw.sweep(SCREEN, **SETTINGS, executor=executor), swept)
    with pytest.raises(ValueError, match=r"k = 1e\+20 failed: .*no correct digits"):
        sw.sweep(SCREEN, k=[1, 1e20], degrees=0, executor=executor)
    with pytest.raises(ValueError, match=r"\(wavelength = 2\) failed: for LineSource\(x=1.0, y=0"):
        sw.sweep(HALF_PLANE, wavelength=2, sources=[(1, 1), (1, 0)], executor=executor)
    with pytest.warns(sw.AccuracyWarning, match=r"1 of 2 cases.*k = 1e\+12") as caught:
        data = sw.sweep(SCREEN, k=[1, 1e12], degrees=-45, executor=executor)
    assert [warning.filename for warning in caught] == [__file__]
    assert data.warned.values.tolist() == [[False], [True]]


def test_locally(swept):
    check_executor(None, swept)


def test_on_a_process_pool(swept):
    with ProcessPoolExecutor(1, mp_context=multiprocessing.get_context("spawn")) as pool:
        check_executor(pool, swept)


@pytest.fixture(scope="module")
def client():
    from distributed import Client, LocalCluster

    with (
        LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            host="127.0.0.1",
            dashboard_address=None,
            scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
            worker_dashboard_address="127.0.0.1:0",
        ) as cluster,
        Client(cluster) as client,
    ):
        yield client


def test_on_a_dask_cluster(client, swept):
    check_executor(client, swept)
    sw.sweep(SCREEN, k=np.arange(1, 200), degrees=-45, executor=client)
    counts = client.run(lambda dask_worker: dask_worker.state.executed_count)
    assert len(counts) == 2
    assert min(counts.values()) > 0


@pytest.mark.parametrize("as_executor", [False, True])
def test_dask_gets_the_plan_once_and_one_order_to_cancel(client, as_executor, monkeypatch):
    sizes, orders, submit, cancel = [], [], client.submit, client.cancel

    def measured(function, *arguments, **options):
        sizes.append(len(pickle.dumps((function, arguments))))
        if len(sizes) == 500:
            raise KeyboardInterrupt
        return submit(function, *arguments, **options)

    monkeypatch.setattr(client, "submit", measured)
    monkeypatch.setattr(client, "cancel", lambda some: orders.append(some) or cancel(some))
    row = sw.Screen.grating(count=1000, period=2, width=1)
    executor = client.get_executor() if as_executor else client
    with pytest.raises(KeyboardInterrupt):
        sw.sweep(row, k=np.linspace(1, 9, 600), degrees=-45, executor=executor)
    assert max(sizes[1:]) < 1000 < 16_000 < sizes[0]
    (futures,) = orders
    assert len(futures) == 499
    assert all(future.done() for future in futures)


def test_a_warning_from_a_field_point_reaches_the_caller():
    with pytest.warns(sw.AccuracyWarning, match="field point"):
        sw.sweep(SCREEN, k=1, degrees=-45, points=[(0, 1e12)])


def busy(seconds):
    end = time.thread_time() + seconds
    while time.thread_time() < end:
        pass
    solution = sw.solve(SCREEN, sw.PlaneWave(degrees=-45), k=5)
    return threading.current_thread() is threading.main_thread(), solution.far_field(0.3)


@pytest.mark.usefixtures("two_threads")
@pytest.mark.parametrize(("first", "stays_here"), [(0.01, False), (0.6, True)])
def test_short_tasks_get_threads_and_long_ones_stay_interruptible(first, stays_here):
    seen = {}
    tasks.run_tasks(busy, [first, 1e-3, 2e-3, 3e-3], seen.__setitem__, describe=str)
    rest = (stays_here, seen[first][1])
    assert seen == {first: (True, rest[1]), 1e-3: rest, 2e-3: rest, 3e-3: rest}


def test_progress_is_shown_only_on_a_terminal(capsys, monkeypatch):
    sw.sweep(SCREEN, k=[1, 2], degrees=0)
    assert capsys.readouterr().err == ""
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    sw.sweep(SCREEN, k=[1, 2], degrees=0)
    assert "0/2" in capsys.readouterr().err


@pytest.mark.parametrize("wave", [sw.PlaneWave(degrees=-45), sw.LineSource(2, 3)])
def test_near_field(wave, tmp_path):
    solution, x, y = sw.solve(SCREEN, wave, k=4), np.linspace(0, 5, 4), np.array([-1, 0.5, 2])
    near = solution.near_field(x, y)
    assert near["field"].dims == near.insertion_loss.dims == ("y", "x")
    np.testing.assert_array_equal(near["field"], solution.field(x, y[:, None]))
    loss = solution.insertion_loss(x, y[:, None])
    np.testing.assert_allclose(near.insertion_loss, loss, atol=1e-12)
    sw.save_dataset(near, tmp_path / "near.nc")
    xr.testing.assert_identical(sw.open_dataset(tmp_path / "near.nc"), near)


def test_files_hold_everything(swept, tmp_path):
    sw.save_dataset(swept, tmp_path / "ours.nc")
    swept.to_netcdf(tmp_path / "plain.nc", engine="h5netcdf")
    for path in tmp_path.iterdir():
        xr.testing.assert_identical(sw.open_dataset(path), swept)
        xr.testing.assert_identical(xr.load_dataset(path, engine="h5netcdf"), swept)


def test_the_most_intervals_fit_in_an_attribute(swept, tmp_path):
    large = swept.assign_attrs(interval_ends=np.arange(2e5))
    sw.save_dataset(large, tmp_path / "large.nc")
    xr.testing.assert_identical(sw.open_dataset(tmp_path / "large.nc"), large)


def test_a_failed_save_leaves_the_old_file(swept, tmp_path):
    path = tmp_path / "sweep.nc"
    sw.save_dataset(swept, path)
    with pytest.raises(TypeError):
        sw.save_dataset(swept.assign_attrs(bad={}), path)
    sw.save_dataset(sw.open_dataset(path), path)
    assert list(tmp_path.iterdir()) == [path]
    xr.testing.assert_identical(sw.open_dataset(path), swept)


def test_saving_over_a_file_keeps_its_permissions_and_its_links(swept, tmp_path):
    target, link, plain = tmp_path / "store/real.dat", tmp_path / "link.nc", tmp_path / "plain"
    target.parent.mkdir()
    link.symlink_to("store/real.dat")
    plain.touch()
    sw.save_dataset(swept, link)
    assert target.stat().st_mode == plain.stat().st_mode
    for mode in (0o600, 0o664, 0o444):
        target.chmod(mode)
        sw.save_dataset(swept.assign_attrs(mode=mode), link)
        assert (link.is_symlink(), target.stat().st_mode & 0o777) == (True, mode)
        assert sw.open_dataset(target).mode == mode
    assert list(target.parent.iterdir()) == [target]


def test_only_a_regular_file_is_replaced(swept, tmp_path):
    os.mkfifo(tmp_path / "pipe.nc")
    with pytest.raises(OSError, match="not a regular file"):
        sw.save_dataset(swept, tmp_path / "pipe.nc")


def test_other_files_are_refused(swept, tmp_path):
    path = tmp_path / "file.nc"
    sw.save_dataset(swept.assign_attrs(screenwave_format=2), path)
    with pytest.raises(ValueError, match=r"format 2.*upgrade"):
        sw.open_dataset(path)
    path.write_bytes(path.read_bytes()[:2000])
    with pytest.raises(ValueError, match="damaged"):
        sw.open_dataset(path)
    xr.Dataset({"a": 1}).to_netcdf(path, engine="h5netcdf")
    with pytest.raises(ValueError, match="not saved by screenwave"):
        sw.open_dataset(path)


def test_a_file_of_format_1_opens():
    saved = sw.open_dataset(Path(__file__).parents[1] / "data/sweep-format-1.nc")
    # A slit with ka = 1, 2 and 3, by an independent Chebyshev solver.
    expected = [0.99084524, 0.99477628, 1.00389089]
    np.testing.assert_allclose(saved.transmission.sel(degrees=0), expected, atol=1e-8)
    fresh = sw.sweep(
        sw.Aperture([(-1, 1)]).placed(origin=(3, 4), degrees=90),
        frequency=saved.frequency,
        speed=saved.speed,
        degrees=saved.degrees,
        theta=saved.theta,
        points=np.column_stack([saved.x, saved.y]),
        tol=1e-10,
    )
    assert set(saved.variables) <= set(fresh.variables)
    assert set(saved.attrs) - {"title"} <= set(fresh.attrs)
    for name in ("far_field", "field", "insertion_loss", "monostatic"):
        xr.testing.assert_allclose(saved[name], fresh[name], atol=1e-8)


def test_a_missing_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "xarray", None)
    with pytest.raises(ImportError, match=r'xarray.*pip install "\.\[sweep\]"'):
        sw.sweep(SCREEN, k=1, degrees=0)
