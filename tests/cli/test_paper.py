"""`screenwave paper`, on a few of the paper's wavenumbers."""

import csv
import json
import math
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pytest

import screenwave as sw
from screenwave._paper import FIVE_STRIPS, regenerate, report
from screenwave._paper.figures import boundary_solution
from screenwave._paper.published import published_table
from screenwave._paper.setup import WAVES, rectangle
from screenwave._paper.study import Plan, Study

SHORT = Plan(
    table1=(10, 20, 40),
    table2=(1280, 2560),
    fields=(1,),
    boundary_solutions=(10,),
    boundary_errors=(20,),
    domain_errors=(20,),
    far_field_errors=(1280,),
    strip_points=5000,
    rectangle_points=500,
)


@pytest.fixture(scope="module")
def result(tmp_path_factory):
    return regenerate(tmp_path_factory.mktemp("paper") / "new", progress=False, plan=SHORT)


def test_table1_matches_the_paper_but_for_its_first_error(result):
    first, *rest = result["table1"]
    assert first["error"] == pytest.approx(5.624e-4, rel=0.02)
    assert len(rest) == 5
    for row in rest:
        for name in ("unknowns_per_wavelength", "error", "relative_error", "condition_number"):
            assert row[name] == pytest.approx(row[f"{name}_published"], rel=0.025)
    assert rest[0]["order"] == pytest.approx(rest[0]["order_published"], abs=0.02)


def test_table2_matches_the_paper(result):
    assert len(result["table2"]) == 4
    for row in result["table2"]:
        for name in ("error", "relative_error", "maximum"):
            assert row[name] == pytest.approx(row[f"{name}_published"], rel=0.01)


def test_notes_name_the_rows_that_differ(result):
    assert [note.split(":")[0] for note in result["notes"]] == [
        "Table 1",
        "Table 1, non-grazing, k = 10",
        "Table 2",
        "Table 2, non-grazing, k = 2560",
    ]
    assert "5 of 6" in result["notes"][0]
    assert "1.02e+05" in result["notes"][3]


def test_files_hold_the_tables_and_eight_figures(result):
    files = [Path(file) for file in result["files"]]
    assert set(files[0].parent.iterdir()) == set(files)
    for file in files[:2]:
        rows = list(csv.DictReader(file.read_text("utf-8").splitlines()))
        assert [float(row["error"]) for row in rows] == [row["error"] for row in result[file.stem]]
    assert [plt.imread(file).std() > 0.03 for file in files[2:]] == [True] * 8


def test_report_survives_json_and_sets_the_published_value_beside_ours(result):
    text = report(json.loads(json.dumps(result, allow_nan=False)))
    assert "5.62e-4 (9.25e-4)" in text
    assert "Chandler-Wilde" in text


def test_the_full_plan_covers_every_published_row():
    for number, wavenumbers in ((1, Plan().table1), (2, Plan().table2)):
        assert set(published_table(number)) == {(name, k) for name in WAVES for k in wavenumbers}


def test_the_rectangle_has_ten_points_a_wavelength_at_k_640():
    x, y = rectangle(Plan().rectangle_points)
    steps = np.hypot(x - np.roll(x, 1), y - np.roll(y, 1))
    np.testing.assert_allclose(steps, 2 * math.pi / 640 / 10, rtol=1e-9)


def test_errors_on_the_rectangle_fall_exponentially():
    study = Study()
    study.measure(Plan(table1=(), table2=(), boundary_errors=(), rectangle_points=500), 40)
    errors = np.array(list(study.domain["non-grazing", 40].by_degree.values()))
    assert len(errors) == 7
    assert (errors[1:] < errors[:-1] / 1.5).all()
    assert errors[-1] < 1e-3


def test_the_boundary_solution_is_the_density_less_geometrical_optics():
    k, wave, s = 10, WAVES["non-grazing"], np.linspace(13, 18, 50)
    solution = sw.solve(FIVE_STRIPS, wave, k=k, method=sw.Galerkin(3))
    along, down = wave.direction
    optics = 2j * k * down * np.exp(1j * k * along * s)
    expected = (solution.density(s) - optics) / k
    np.testing.assert_allclose(boundary_solution(solution, 3, s), expected, atol=1e-10)


def test_the_tables_alone_are_the_same_and_write_nothing(result):
    alone = regenerate(None, progress=False, plan=SHORT)
    assert (alone["files"], alone["table2"]) == ([], result["table2"])
    assert [row["error"] for row in alone["table1"]] == [row["error"] for row in result["table1"]]
    assert "Written" not in report(alone)
