"""The benchmark runs and reports truly. No test here asserts a time."""

import dataclasses
import itertools
import json
import math
import sys

import numpy as np
import pytest
from click.testing import CliRunner
from threadpoolctl import threadpool_limits

import five_strips
import half_period
import run
import screenwave as sw
from suite import contenders, grating_race, gratings, jobs, publish, races, scenes, tables
from suite.effort import Effort

TINY = Effort(
    rounds=1, patience=0, points=40, streamed=1000, strips=10, longest=1e-3, wavelengths=10
)


@pytest.fixture
def benchmark(monkeypatch, tmp_path):
    """Runs the command at a tiny size, with its manual and saved results in a scratch folder."""
    (tmp_path / "performance.md").write_text(
        (run.DOCS / "performance.md").read_text("utf-8"), "utf-8"
    )
    (tmp_path / "results.json").write_bytes(run.SAVED.read_bytes())
    settings = {"QUICK": TINY, "FULL": TINY, "DOCS": tmp_path, "SAVED": tmp_path / "results.json"}
    for name, value in settings.items():
        monkeypatch.setattr(run, name, value)
    threads = sw.get_threads()
    yield lambda *arguments: CliRunner().invoke(run.main, arguments, catch_exceptions=False)
    sw.set_threads(threads)


def test_tables_judge_every_target(benchmark, tmp_path):
    parts = "speed", "fields", "scale", "threads"
    output = benchmark("--quick", "--out", str(tmp_path / "out"), *parts).stdout
    assert "BLAS kernel" in output
    assert output.count("| pass |") + output.count("| MISS |") == 12 + 3 + 8 + 14
    (bits,) = [line for line in output.splitlines() if "same bits" in line]
    assert bits.endswith("| pass |")


def test_races_reach_the_matched_accuracy_and_are_drawn(benchmark, tmp_path):
    parts = [part for part in run.RACES if "grating" not in part]
    benchmark("--quick", "--out", str(tmp_path / "out"), *parts)
    results = json.loads((tmp_path / "out" / "results.json").read_text("utf-8"))
    for part in parts:
        assert (tmp_path / "out" / f"{part}.png").read_bytes().startswith(b"\x89PNG")
        names = (
            ("CornerWaves", "Panels")
            if "square" in part
            else ("EdgeWaves", "Galerkin", "Chebyshev")
        )
        assert all(results[part][name] for name in names)
    for part in ("time-against-k", "time-against-strips", "square-against-k"):
        errors = [each["error"] for runs in results[part].values() for each in runs]
        assert max(errors) <= races.MATCHED_ERROR


def test_the_manual_is_refreshed_with_the_saved_rivals(benchmark, tmp_path):
    before = json.loads(run.SAVED.read_text("utf-8"))
    output = benchmark("--reuse-rivals", "--update-docs", "time-against-k").stdout
    after = json.loads(run.SAVED.read_text("utf-8"))
    assert after["rivals"] == before["rivals"]
    for name, is_kept in (("NGSolve", True), ("Chebyshev", True), ("EdgeWaves", False)):
        assert (after["time-against-k"][name] == before["time-against-k"][name]) == is_kept
    page = (tmp_path / "performance.md").read_text("utf-8")
    assert all(line in page for line in output.splitlines() if line.startswith("|"))
    assert all(f"<!-- benchmark: {part} -->" in page for part in run.PARTS)


def test_a_quick_run_may_not_change_the_manual(benchmark):
    assert benchmark("--quick", "--update-docs").exit_code == 2


def test_a_race_takes_the_cheapest_setting_that_is_accurate():
    def spoilt(error):
        method = sw.EdgeWaves(1e-8)
        return contenders.Rung(str(error), lambda job: contenders.run_ours(method, job) + error)

    ladder = [spoilt(error) for error in (math.nan, 1e-2, 2e-4, 5e-5, 1e-7)]
    patient = Effort(
        rounds=1, patience=0, points=0, streamed=0, strips=1, longest=math.inf, wavelengths=0
    )
    (found,) = races.against_strips(contenders.Contender("spoilt", ladder), patient)
    assert found["setting"] == "5e-05"
    assert races.against_strips(contenders.Contender("wrong", ladder[:3]), patient) == []


def test_finite_elements_converge_to_the_chebyshev_solution():
    pytest.importorskip("ngsolve")
    ladder = next(each.ladder for each in contenders.rivals() if each.name == "NGSolve")
    job = jobs.row_job(2)
    exact = contenders.run_chebyshev(1e-14, job)
    coarse, fine = (np.abs(ladder[level].run(job) - exact).max() for level in (0, -2))
    assert fine < 1e-5 < coarse < 0.1


def test_finite_elements_converge_to_the_panels_in_the_open_box():
    pytest.importorskip("ngsolve")
    exact = scenes.box_by_panels(9, 1e-10)[0]
    coarse, fine = (
        np.abs(scenes.box_by_finite_elements(9, settings)[0] - exact).max()
        for settings in ((4, 3.5, 1, 6, 2, 1), (10, 1.5, 9, 60, 7, 0.4))
    )
    assert fine < 1e-6 < coarse < 0.3


def test_the_table_of_scenes_judges_its_targets(benchmark, tmp_path):
    output = benchmark("--quick", "--out", str(tmp_path / "out"), "scenes").stdout
    judged = [line for line in output.splitlines() if line.endswith(("| pass |", "| MISS |"))]
    assert len([line for line in judged if "NGSolve" not in line]) == 3


def test_the_table_of_corner_waves_judges_its_targets(benchmark, tmp_path):
    output = benchmark("--quick", "--out", str(tmp_path / "out"), "corners").stdout
    assert output.count("| pass |") + output.count("| MISS |") == 6


def test_the_table_of_whole_jobs_judges_its_target(benchmark, tmp_path):
    output = benchmark("--quick", "--out", str(tmp_path / "out"), "professions").stdout
    assert output.count("| pass |") + output.count("| MISS |") == 1


def test_the_table_of_gratings_judges_its_targets(benchmark, tmp_path):
    output = benchmark("--quick", "--out", str(tmp_path / "out"), "gratings").stdout
    assert output.count("| pass |") + output.count("| MISS |") == 5


def test_one_of_the_gratings_is_exactly_on_an_anomaly():
    assert any(gratings.OBLIQUE.direction[0] + 1 / period == 1 for period in gratings.PERIODS)


def test_the_plane_waves_that_a_beam_is_compared_with_do_the_same_job():
    solver = sw.Solver(sw.Screen(five_strips.INTERVALS), k=gratings.BEAM_K, tol=1e-10)
    points = five_strips.RECTANGLE.perimeter(40)
    terms = gratings.plane_waves(gratings.BEAM, gratings.BEAM_K)
    summed = sum(weight * solver.solve(wave).scattered_field(*points) for weight, wave in terms)
    assert summed == pytest.approx(solver.solve(gratings.BEAM).scattered_field(*points), abs=1e-8)


def test_the_two_gradients_that_are_compared_agree():
    slits, x = gratings.SLITS[7:12], np.array([15.0, 17.0])
    exact = gratings.gradient_by_weights(slits, x)
    error = np.abs(gratings.gradient_by_differences(slits, x) - exact).max()
    assert error < 1e-3 * np.abs(exact).max()


@pytest.mark.parametrize(
    ("period", "boundary", "order", "amplitude"),
    [
        # From a separate program, which agreed with a Chebyshev Galerkin solver to 7e-14.
        (0.625, "soft", 0, 0.2125274510776145 - 0.40909599560013465j),
        (1.5, "soft", 1, -0.40383928615402803 + 0.03239010539825348j),
        (20.5, "hard", -3, 0.10690156630935989 + 7.371432708221905e-05j),
        (20.5, "hard", 2, -0.0010819761102951772 - 0.008743723769098235j),
        (20.5, "hard", 20, 0.02025490192394142 + 0.0540666603161052j),
    ],
)
def test_the_exact_grating_has_known_amplitudes_and_keeps_energy(
    period, boundary, order, amplitude
):
    (found,) = half_period.transmission(period, boundary)[half_period.travelling(period) == order]
    assert found == pytest.approx(amplitude, abs=1e-13)
    assert half_period.efficiencies(period, boundary).sum() == pytest.approx(1, abs=1e-13)


def test_the_race_of_gratings_is_drawn_and_edge_waves_meet_each_tolerance(benchmark, tmp_path):
    part = "grating-error-against-time"
    output = benchmark("--quick", "--reuse-rivals", "--out", str(tmp_path / "out"), part).stdout
    assert output.count("| grcwa, ") == output.count("| EdgeWaves, ") == 4
    assert (tmp_path / "out" / f"{part}.png").read_bytes().startswith(b"\x89PNG")
    curves = json.loads((tmp_path / "out" / "results.json").read_text("utf-8"))[part]
    for each in curves["EdgeWaves, soft"] + curves["EdgeWaves, hard"]:
        assert each["error"] <= float(each["setting"].removeprefix("tol "))


def test_rcwa_is_left_out_if_it_is_not_installed(benchmark, tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "grcwa", None)
    out = str(tmp_path / "out")
    output = benchmark("--quick", "--out", out, "grating-error-against-time").stdout
    assert "grcwa is not installed" in output
    assert "| grcwa" not in output


@pytest.mark.parametrize("boundary", grating_race.BOUNDARIES)
def test_the_search_brings_rcwa_near_the_exact_grating(boundary):
    pytest.importorskip("grcwa")
    (entrant,) = [each for each in grating_race.rivals() if each.boundary == boundary]
    runs = entrant.runs(1.5, boundary, dataclasses.replace(TINY, longest=math.inf))
    with threadpool_limits(1):
        coarse, _, fine = itertools.islice(runs, 3)
    assert fine["setting"].startswith("41 harmonics")
    assert fine["error"] < min(5e-3, coarse["error"] / 4)


def test_verdicts():
    assert tables.at_most(0.1234, 0.15, "LU") == ["0.123 LU", "≤ 0.15 LU", "pass"]
    assert tables.at_most(3.01, 3)[-1] == tables.at_least(1.69, 1.7)[-1] == "MISS"


def test_refreshing_a_page_touches_only_the_sections_given(tmp_path):
    page = tmp_path / "page.md"
    text = "a\n<!-- benchmark: one -->\n{}\n<!-- end -->\nb\n"
    text += "<!-- benchmark: two -->\nold\n<!-- end -->\n"
    page.write_text(text.format("old"), "utf-8")
    publish.refresh(page, {"one": r"new \1", "absent": "x"})
    assert page.read_text("utf-8") == text.format(r"new \1")
