"""The benchmark runs and reports truly. No test here asserts a time."""

import json
import math

import numpy as np
import pytest
from click.testing import CliRunner

import run
import screenwave as sw
from suite import contenders, jobs, publish, races, scenes, tables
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
    output = benchmark("--quick", "--out", str(tmp_path / "out"), "speed", "scale").stdout
    assert "BLAS kernel" in output
    assert output.count("| pass |") + output.count("| MISS |") == 12 + 17
    (bits,) = [line for line in output.splitlines() if "same bits" in line]
    assert bits.endswith("| pass |")


def test_races_reach_the_matched_accuracy_and_are_drawn(benchmark, tmp_path):
    benchmark("--quick", "--out", str(tmp_path / "out"), *run.RACES)
    results = json.loads((tmp_path / "out" / "results.json").read_text("utf-8"))
    for part in run.RACES:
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
