"""The commands, from case file to report and files."""

import csv
import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import matplotlib.image
import numpy as np
import pytest
import xarray as xr
from click.testing import CliRunner

import fresh_process
import screenwave as sw
from screenwave import _paper
from screenwave._cli import main, output
from screenwave._sweeps.plan import Plan

ROOT = Path(__file__).parents[2]
FIXTURE = ROOT / "tests/data/case-format-1.toml"
OUT = Path("screenwave-out")
SLIT = '[geometry]\nkind = "aperture"\nintervals = [[-1, 1]]\n[wave]\nk = 2\ndegrees = -90\n'
SWEEP = SLIT.replace("k = 2", "k = [1, 2, 3]")


@pytest.fixture(autouse=True)
def _in_a_temporary_directory(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def run(*arguments):
    return CliRunner().invoke(main, [str(word) for word in arguments], catch_exceptions=False)


def run_json(*arguments):
    result = run(*arguments, "--json")
    assert result.exit_code == 0, result.stderr
    return json.loads(result.stdout, parse_constant=pytest.fail)


def case(text):
    Path("case.toml").write_text(text, encoding="utf-8")
    return "case.toml"


def table(name):
    with (OUT / name).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def column(rows, name):
    return np.array([float(row[name]) for row in rows])


def test_solve_with_no_file_checks_the_papers_case():
    result = run("solve")
    for label in ("wavelengths across", "450", "cross-section", "estimated error", "check"):
        assert label in result.stdout
    assert [path.name for path in OUT.iterdir()] == ["five-strips.png"]
    assert matplotlib.image.imread(OUT / "five-strips.png").std() > 0.05

    values = run_json("solve", "--k", 1e6, "--degrees", -30, "--out", "a/b")
    assert (values["k"], values["unknowns"], values["files"]) == (1e6, 450, ["a/b/five-strips.png"])
    # Twice the shadow of strips whose lengths add up to 9π.
    assert values["cross_section"] == pytest.approx(9 * np.pi, rel=1e-4)
    assert 0 < values["independent_check"] < 1e-5


def test_solve_writes_what_the_api_gives():
    values = run_json("solve", FIXTURE, "--k", 2, "--degrees", 0)
    assert values["transmission"] == pytest.approx(0.99477628, abs=1e-8)
    slit = sw.Aperture([(-1, 1)]).placed(origin=(3, 4), degrees=90)
    solution = sw.solve(slit, sw.PlaneWave(degrees=0), k=2, tol=1e-10)
    assert [complex(*u) for u in values["field"]] == solution.field([5, 1], [4, 5.5]).tolist()
    assert sorted(values["files"]) == sorted(map(str, OUT.iterdir()))

    rows = table("case-format-1-far-field.csv")
    assert [row["theta_degrees"] for row in rows] == ["0.0", "45.0", "180.0"]
    far_field = solution.far_field(np.radians([0, 45, 180]))
    np.testing.assert_array_equal(column(rows, "far_field_imag"), far_field.imag)
    rows = table("case-format-1-near-field.csv")
    field = solution.field(column(rows, "x"), column(rows, "y"))
    np.testing.assert_allclose(column(rows, "field_real"), field.real, atol=1e-10)
    near = sw.open_dataset(OUT / "case-format-1-near-field.nc")
    np.testing.assert_allclose(near["field"].values.ravel(), field, atol=1e-10)


def test_the_case_of_format_1_still_gives_the_sweep_of_format_1():
    values = run_json("sweep", FIXTURE)
    saved = sw.open_dataset(ROOT / "tests/data/sweep-format-1.nc")
    fresh, names = sw.open_dataset(OUT / "case-format-1-sweep.nc"), ["far_field", "field"]
    xr.testing.assert_allclose(fresh[names], saved[names], atol=1e-8)
    np.testing.assert_allclose(values["transmission"], saved.transmission, atol=1e-8)
    for row in table("case-format-1-sweep-points.csv"):
        at = saved.sel(k=float(row["k"]), degrees=float(row["degrees"]))
        loss = at.insertion_loss[saved.x.values.tolist().index(float(row["x"]))]
        assert float(row["insertion_loss"]) == pytest.approx(float(loss), abs=1e-7)


def test_a_semi_infinite_breakwater():
    """The first diffraction example of the US Army Corps' ACES, by Sommerfeld's solution."""
    text = '[geometry]\nkind = "screen"\nboundary = "hard"\nintervals = [[0, inf]]\n'
    text += "[wave]\nwavelength = 109.82\ndegrees = 313\n[output]\npoints = [[33, -17]]\n"
    values = run_json("solve", case(text))
    assert abs(complex(*values["field"][0])) == pytest.approx(0.575025, abs=1e-6)
    assert "cross_section" not in values
    written = set(column(table("case-far-field.csv"), "theta_degrees"))
    assert set(np.arange(-180, 180, 0.5)) - written == {-47, 47}


def test_a_random_sea():
    text = '[geometry]\nkind = "aperture"\nintervals = [[-50, 50]]\n'
    text += (
        "[sea]\nsignificant_period = 8\ndepth = inf\ndegrees = 90\n[output]\npoints = [0, 200]\n"
    )
    text += "x = {start = -100, stop = 100, count = 5}\ny = {start = 100, stop = 300, count = 3}\n"
    values = run_json("solve", case(text))
    assert values["diffraction_coefficient"] == pytest.approx([0.51], abs=0.015)  # Goda's diagram
    saved = sw.open_dataset(OUT / "case.nc").diffraction_coefficient
    assert float(saved.sel(x=0, y=200)) == pytest.approx(0.51, abs=0.015)
    np.testing.assert_array_equal(column(table("case-map.csv"), saved.name), saved.values.ravel())


@pytest.mark.parametrize(
    ("command", "name"), [("solve", "harbour"), ("sweep", "barrier"), ("solve", "wing")]
)
def test_examples_run(command, name):
    values = run_json(command, ROOT / f"examples/{name}.toml")
    assert values["warnings"] == []
    (picture,) = OUT.glob("*.png")
    assert matplotlib.image.imread(picture).std() > 0.05


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["solve", "absent.toml"], "absent.toml: No such file"),
        (["solve", "."], "Is a directory"),
        (["solve", "--k", "-1"], "k must be positive"),
        (["solve", "--k", "ten"], "'ten' is not a valid float"),
        (["solve", "--k", "1e30"], "no correct digits"),
        (["solve", "--degree", "3"], "--degrees"),
        (["solve", "--out", "case.toml"], "must be a directory"),
        (["solve", "case.toml"], "use screenwave sweep"),
        (["sweep", "case.toml", "--k", "1", "--k", "1e30"], "k = 1e+30 failed"),
        (["sweep"], "Missing argument"),
        (["slove"], "No such command"),
    ],
)
def test_errors_are_one_line(arguments, message):
    case(SWEEP)
    result = run(*arguments)
    assert result.exit_code in (1, 2)
    assert result.stdout == ""
    (line,) = result.stderr.splitlines()
    assert message in line


def test_warnings_are_printed_and_listed():
    result = run("sweep", case(SLIT), "--k", 1e12, "--json")
    (warning,) = json.loads(result.stdout)["warnings"]
    assert result.stderr == f"screenwave: warning: {warning}\n"
    assert table("case-sweep-summary.csv")[0]["warned"] == "True"


def test_a_name_stays_plain_text():
    result = run("solve", case(f'name = "=1+2, $\\\\nosuch^$ \\u001b[2J 港"\n{SLIT}'))
    name = "=1+2, $\\nosuch^$ [2J 港"
    assert (result.stdout.splitlines()[0], result.stderr) == (name, "")
    assert table("case-summary.csv")[0]["name"] == f"'{name}"
    assert sw.open_dataset(OUT / "case.nc").title == name


def test_an_input_is_never_written_over():
    Path("case-points.csv").write_text("x,y\n1,2\n")
    result = run("solve", case(f'{SLIT}[output]\npoints_file = "case-points.csv"'), "--out", ".")
    assert "would destroy an input" in result.stderr
    assert Path("case-points.csv").read_text() == "x,y\n1,2\n"


def test_a_rerun_removes_the_earlier_runs_results_and_nothing_else():
    run_json("solve", case(f"{SLIT}[output]\npoints = [1, 2]\nx = [0, 1]\ny = [1, 2]"))
    others = run_json("sweep", "case.toml")["files"]
    (OUT / "case-map.csv").write_text("x,y,depth\n1,2,3\n")
    values = run_json("solve", case(SLIT))
    assert sorted(map(str, OUT.iterdir())) == sorted(
        [*values["files"], *others, f"{OUT}/case-map.csv"]
    )
    assert [note.split()[1] for note in values["notes"]] == [
        f"{OUT}/case-{name},"
        for name in ("points.csv", "near-field.csv", "map.csv", "near-field.nc")
    ]


def test_another_cases_result_of_a_like_name_stays():
    Path("case-near-field.toml").write_text(SLIT)
    files = (
        run_json("solve", "case-near-field.toml")["files"] + run_json("solve", case(SLIT))["files"]
    )
    assert sorted(map(str, OUT.iterdir())) == sorted(files)


def test_an_earlier_result_that_is_now_an_input_stays():
    run_json("solve", case(f"{SLIT}[output]\nx = [0, 1]\ny = [1, 2]"))
    path = OUT / "case-near-field.csv"
    path.write_bytes(b"".join(path.read_bytes().splitlines(keepends=True)[:3]))
    assert len(run_json("solve", case(f'{SLIT}[output]\npoints_file = "{path}"'))["x"]) == 2
    assert path.exists()


def test_what_the_readers_guessed_reaches_the_report():
    Path("gaps.csv").write_text("Nordmole\nAnfang,Ende\n0,200\n")
    text = '[geometry]\nkind = screen\nfile = "gaps.csv"\n'
    text += "[wave]\nperiod = 9\ndepth = 12\ndegrees = -90"
    values = run_json("solve", case(text))
    assert values["notes"] == [
        "case.toml: line 2 was read as 'kind = \"screen\"'",
        "gaps.csv: the title 'Nordmole' was passed over",
    ]
    guess, soft = values["warnings"]
    assert "gaps.csv: line 2, 'Anfang,Ende': 'Anfang' was read as start" in guess
    assert "a breakwater is hard" in soft


def test_a_file_in_feet_is_questioned_in_water_waves():
    Path("berths.csv").write_text("x [ft],y [ft]\n100,-200\n")
    text = f'{SLIT}[output]\npoints_file = "berths.csv"'
    assert run_json("solve", case(text))["warnings"] == []
    (warning,) = run_json("solve", case(text.replace("k = 2", "period = 9\ndepth = 12")))[
        "warnings"
    ]
    assert warning.startswith("berths.csv is in ft, and water waves are in m")


def test_the_backend_of_a_notebook_elsewhere_does_not_matter():
    environment = os.environ | {"MPLBACKEND": "module://matplotlib_inline.backend_inline"}
    command = [sys.executable, "-m", "screenwave", "solve", case(SLIT)]
    subprocess.run(command, env=environment, capture_output=True, check=True)
    assert matplotlib.image.imread(OUT / "case.png").std() > 0.05


def test_a_sweep_that_would_not_fit_says_so_in_one_line():
    case(SWEEP.replace("intervals = [[-1, 1]]", "grating = {count = 20000, period = 2, width = 1}"))
    code = """
        import sys
        from screenwave._cli import main
        sys.stderr = sys.stdout
        allow_only(5e8)
        try:
            main(["sweep", "case.toml"])
        except SystemExit as end:
            assert end.code == 1
        """
    (line,) = fresh_process.run(code).splitlines()
    assert line.startswith(
        "screenwave: error: the case k = 3 failed: EdgeWaves for 20000 intervals"
    )


def test_a_table_too_long_for_a_spreadsheet_is_left_to_netcdf(monkeypatch):
    monkeypatch.setattr(output, "_MOST_CSV_ROWS", 100)
    assert "720 rows" in run_json("solve", case(SLIT))["notes"][0]
    assert not (OUT / "case-far-field.csv").exists()
    assert sw.open_dataset(OUT / "case.nc").far_field.size == 720


def test_a_plain_install_needs_no_extra():
    script = (
        "import runpy, sys\n"
        "sys.modules |= dict.fromkeys(['xarray', 'h5netcdf', 'h5py', 'pandas', 'scipy', 'dask'])\n"
        "runpy.run_module('screenwave', run_name='__main__')"
    )
    command = [sys.executable, "-c", script, "solve", case(SLIT)]
    result = subprocess.run(command, capture_output=True, encoding="utf-8", check=True)
    assert (
        'no netCDF file was written: it needs xarray, from pip install ".[sweep]"' in result.stdout
    )
    assert sorted(path.suffix for path in OUT.iterdir()) == [".csv", ".csv", ".png"]


@pytest.fixture
def interrupted(monkeypatch):
    """A sweep that Ctrl-C stopped with k = 3 and 2 done, and the list of what is solved next."""
    solve_frequency, solved = Plan.solve_frequency, []

    def watched(plan, k):
        solved.append(k)
        if solved == [3, 2, 1]:
            raise KeyboardInterrupt
        return solve_frequency(plan, k)

    threads = sw.get_threads()
    sw.set_threads(1)
    monkeypatch.setattr(Plan, "solve_frequency", watched)
    assert run("sweep", case(SWEEP)).exit_code == 130
    solved[:] = [None]
    yield solved
    sw.set_threads(threads)


def test_an_interrupted_sweep_resumes(interrupted):
    values = run_json("sweep", case(SWEEP.replace("[1, 2, 3]", "[1, 2, 3, 1.5]")))
    assert (interrupted[1:], values["resumed"]) == ([1.5, 1], 2)
    expected = [[0.99084524], [0.99477628], [1.00389089], [0.98262199]]
    np.testing.assert_allclose(values["transmission"], expected, atol=2e-8)
    assert sorted(values["files"]) == sorted(map(str, OUT.iterdir()))


@pytest.mark.parametrize(
    "changed",
    [
        SWEEP.replace("[-1, 1]", "[-1, 1.0000000000001]"),
        SWEEP.replace("[wave]", 'boundary = "soft"\n[wave]'),
        SWEEP.replace("-90", "-80"),
        f"{SWEEP}[method]\ntol = 1e-9",
    ],
)
def test_a_changed_case_starts_afresh(interrupted, changed):
    assert run_json("sweep", case(changed))["resumed"] == 0
    assert interrupted[1:] == [3, 2, 1]


def test_a_damaged_checkpoint_is_solved_again(interrupted):
    for path in OUT.glob("*.partial/*.npz"):
        path.write_bytes(path.read_bytes()[:-40])
    assert run_json("sweep", "case.toml")["resumed"] == 0


def test_a_killed_process_keeps_its_finished_frequencies():
    text = SLIT.replace("k = 2", "k = {start = 1, stop = 3, count = 1000000}")
    with subprocess.Popen([sys.executable, "-m", "screenwave", "sweep", case(text)]) as process:
        while process.poll() is None and not list(OUT.glob("*.partial/[!.]*.npz")):
            time.sleep(0.02)
        process.kill()
    assert process.returncode == -signal.SIGKILL
    values = run_json("sweep", case(SWEEP))
    assert values["resumed"] == 1
    assert values["transmission"][2] == pytest.approx([1.00389089], abs=2e-8)


def test_paper_is_handed_its_directory(monkeypatch):
    monkeypatch.setattr(_paper, "regenerate", lambda out, progress: {"files": [str(out)]})
    monkeypatch.setattr(_paper, "report", lambda result: f"wrote {result['files']}")
    assert run("paper").stdout == "wrote ['screenwave-out']\n"
    assert run_json("paper", "--out", "here")["files"] == ["here"]
    assert run_json("paper", "--tables")["files"] == ["None"]


def test_version():
    assert run("--version").stdout == f"screenwave {sw.__version__}\n"
