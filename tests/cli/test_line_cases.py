"""Cases with gratings, materials on a line, beams and derivatives."""

import csv
import json
from pathlib import Path

import matplotlib.image
import numpy as np
import pytest
from click.testing import CliRunner

import screenwave as sw
from screenwave._base import _core
from screenwave._cli import main, pictures
from screenwave._cli.cases import Overrides, read_case
from screenwave._cli.checkpoints import _digest

ROOT, OUT = Path(__file__).parents[2], Path("screenwave-out")
GRATING = '[geometry]\nkind = "grating"\nintervals = [[0, 0.5]]\nperiod = 1\n'
SLITS = '[geometry]\nkind = "aperture"\nintervals = [[2, 2.5], [-1, 1]]\n'
WAVE = "[wave]\nwavelength = 0.8\ndegrees = -90\n"
BEAM = WAVE + "waist = 1.5\nfocus = [0.5, 0.25]\n"
DERIVATIVES = "[output]\nsensitivity = true\npoints = { A = [0, -3], B = [1, -2] }\n"


@pytest.fixture(autouse=True)
def _in_a_temporary_directory_with_coarse_pictures(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(pictures, "_MOST_SAMPLES", 40)


def run(command, text, *options):
    Path("case.toml").write_text(text, encoding="utf-8")
    result = CliRunner().invoke(main, [command, "case.toml", *options], catch_exceptions=False)
    assert (result.exit_code, result.stderr) == (0, "")
    return json.loads(result.stdout) if "--json" in options else result.stdout


def read(text, **overrides):
    Path("case.toml").write_text(text, encoding="utf-8")
    return read_case(Path("case.toml"), Overrides(**overrides))


def table(name):
    with (OUT / name).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


@pytest.mark.parametrize(
    ("wave", "settings", "is_full"),
    [
        (sw.PlaneWave(degrees=-60), {"wavelength": 1}, True),
        (sw.GaussianBeam(waist=100, degrees=-90), {"wavelength": 1}, True),
        (sw.PlaneWave(degrees=-60), {"wavelength": 1e-4}, False),
        (sw.PlaneWave(degrees=-60), {"wavelength": 1, "method": sw.Galerkin(2)}, False),
    ],
)
def test_many_strips_get_a_coarser_picture_only_where_each_point_is_dear(
    wave, settings, is_full, monkeypatch
):
    monkeypatch.setattr(pictures, "_MOST_SAMPLES", 800)
    strips = sw.Screen.grating(count=200, period=3, width=1)
    assert (pictures._samples(sw.solve(strips, wave, **settings)) == 800) == is_full


def test_the_picture_is_coarser_too_if_there_is_no_memory_for_a_table(monkeypatch):
    monkeypatch.setattr(pictures, "_MOST_SAMPLES", 800)
    strips = sw.Screen.grating(count=200, period=3000, width=1000)
    solution = sw.solve(strips, sw.PlaneWave(degrees=-60), wavelength=1)
    monkeypatch.setattr(_core, "available_memory", lambda: 1e9)
    assert pictures._samples(solution) == 800
    monkeypatch.setattr(_core, "available_memory", lambda: 1e8)
    assert pictures._samples(solution) < 800


def test_a_grating_reports_and_writes_its_orders():
    run("solve", SLITS + WAVE + DERIVATIVES)
    lines = [line.split() for line in run("solve", GRATING + WAVE).splitlines()]
    # Nothing is left of the slits' far field, points and derivatives.
    assert {path.name for path in OUT.iterdir()} == {
        f"case{ending}" for ending in (".png", ".nc", "-summary.csv", "-orders.csv")
    }
    orders = sw.solve(sw.Grating([(0, 0.5)], 1), sw.PlaneWave(degrees=-90), wavelength=0.8).orders
    share = f"{orders.reflectance[2]:.6g}"
    assert ["1", share, "36.8699°", share, "-36.8699°"] in lines  # arccos 0.8
    rows = table("case-orders.csv")
    assert [row["order"] for row in rows] == ["-1", "0", "1"]
    assert [float(row["transmission_imag"]) for row in rows] == orders.transmission.imag.tolist()
    (summary,) = table("case-summary.csv")
    total = float(summary["total_reflectance"]) + float(summary["total_transmittance"])
    assert total == pytest.approx(1, abs=1e-8)
    assert matplotlib.image.imread(OUT / "case.png").std() > 0.05


def test_the_angle_from_the_normal_is_reported():
    assert "30° from the normal\n" in run("solve", GRATING + WAVE, "--degrees=-120")
    text = run("sweep", GRATING + WAVE, "--degrees=0", "--degrees=70")
    assert "20° to 90° from the normal; at 90° the wave grazes" in text


def test_chosen_orders_of_a_vast_period_have_no_totals():
    text = GRATING + WAVE + "[output]\norders = { start = 0, stop = 2 }\n"
    values = run("solve", text, "--k", "1e7", "--json")
    assert (values["kind"], values["grating_period"], values["order"]) == ("grating", 1, [0, 1, 2])
    assert values["transmittance"] == pytest.approx([0.25, np.pi**-2, 0], abs=1e-6)
    assert "total_reflectance" not in values


def test_of_many_orders_the_strongest_are_printed():
    lines = run("solve", GRATING + WAVE, "--k", "200").splitlines()
    first = next(n for n, line in enumerate(lines) if "strongest first" in line)
    assert [abs(int(line.split()[0])) for line in lines[first + 1 : first + 6]] == [0, 1, 1, 3, 3]
    assert lines[-1].strip() == "and 23 more"


@pytest.mark.parametrize("angles", [[], [-90, -70, -50, -30]], ids=["curves", "maps"])
def test_the_example_of_a_grating_conserves_power(angles):
    text = (ROOT / "examples/ribbons.toml").read_text("utf-8").replace("0.01", "0.1")
    values = run("sweep", text, "--json", *(f"--degrees={angle}" for angle in angles))
    shares = [values[name] for name in ("total_reflectance", "total_transmittance", "absorptance")]
    np.testing.assert_allclose(np.sum(shares, axis=0), 1, atol=1e-7)
    saved = sw.open_dataset(OUT / "case-sweep.nc")
    rows = table("case-sweep-orders.csv")
    assert [float(row["reflectance"]) for row in rows] == saved.reflectance.values.ravel().tolist()
    assert rows[-1 if angles else -3]["reflection_degrees"] == ""
    assert matplotlib.image.imread(OUT / "case-sweep.png").std() > 0.05


def test_a_gratings_period_is_not_that_of_the_water():
    text = GRATING + 'boundary = "hard"\ndegrees = 20\n[wave]\nperiod = 2\ndepth = 3\ndegrees = -90'
    case = read(text, period=(4.0,))
    assert case.geometry == sw.Grating([(0, 0.5)], 1, "hard").placed(degrees=20)
    assert case.frequencies.values.tolist() == [4]


def test_a_sweep_does_not_resume_from_that_of_other_orders_or_another_period():
    texts = [f"{GRATING}{WAVE}[output]\norders = {n}" for n in (0, 1)]
    texts += [texts[0].replace("period = 1", "period = 2")]
    texts += [SLITS + WAVE + DERIVATIVES.replace("true", word) for word in ("true", "false")]
    assert len({_digest(read(text).plan, None) for text in texts}) == len(texts)


def test_an_infinite_screen_with_a_material():
    text = '[geometry]\nkind = "screen"\nintervals = [[0, inf]]\nboundary = { reflection = 0.4 }\n'
    values = run("solve", text + WAVE + "[output]\npoints = [[1e7, 0]]", "--json")
    assert complex(*values["field"][0]) == pytest.approx(1.4, abs=1e-6)  # far from the tip


@pytest.mark.parametrize(
    ("job", "name"),
    [
        (
            "[sea]\nperiod = 1\ndepth = 3\ndegrees = -70\n[output]\npoints = [[0, -3]]\n"
            "x = { start = -2, stop = 2, count = 3 }\ny = { start = -2, stop = -1, count = 3 }",
            "diffraction_coefficient",
        ),
        ("[sound]\nsource = [0, 2]\nbands = [100]\n[output]\npoints = [[0, -3]]", "insertion_loss"),
        ("[radar]\nfrequency = 1e8\ndegrees = 70\npolarisation = 'TM'", "echo_width"),
    ],
    ids=["sea", "sound", "radar"],
)
def test_jobs_take_a_wall_of_a_material_but_no_grating(job, name):
    # Such a sheet is soft in all but name.
    nearly = run("solve", SLITS + "boundary = { conductance = 1e7 }\n" + job, "--json")
    Path("case.toml").write_text(SLITS + "boundary = 'soft'\n" + job, encoding="utf-8")
    soft = json.loads(CliRunner().invoke(main, ["solve", "case.toml", "--json"]).stdout)
    np.testing.assert_allclose(nearly[name], soft[name], rtol=1e-2)
    with pytest.raises(ValueError, match=r'cannot take kind = "grating".*use \[wave\]'):
        read(GRATING + job)


def test_a_beam():
    values = run("solve", SLITS + BEAM, "--json", "--degrees", "-80")
    beam = sw.GaussianBeam(waist=1.5, focus=(0.5, 0.25), degrees=-80)
    solution = sw.solve(sw.Aperture([(-1, 1), (2, 2.5)]), beam, wavelength=0.8)
    assert (values["degrees"], values["waist"], values["focus"]) == (-80, 1.5, [0.5, 0.25])
    assert values["transmission"] == pytest.approx(solution.transmission, abs=1e-8)


def test_a_beam_scanned_across_a_knife_edge():
    text = '[geometry]\nkind = "screen"\nintervals = [[0, inf]]\n[wave]\nk = 1e6\ndegrees = -90\n'
    run(
        "sweep",
        text + "waist = 1\nfocus = [[-3, 0], [-2, 0], [-1, 0]]\n[output]\npoints = [-2, -1]",
    )
    rows = table("case-sweep-points.csv")
    assert [float(row["focus_x"]) for row in rows] == [-3, -2, -1]
    assert [float(row["field_abs"]) for row in rows] == pytest.approx(np.exp([-1, 0, -1]), abs=1e-3)


def test_derivatives_are_differences():
    text = SLITS + WAVE + DERIVATIVES + "theta_degrees = [-60]\n"
    values = run("solve", text, "--json")
    ends, step = np.array([-1, 1, 2, 2.5]), 1e-5
    differences = []
    for shift in step * np.eye(4):
        low, high = (
            sw.solve(
                sw.Aperture(each.reshape(2, 2)),
                sw.PlaneWave(degrees=-90),
                wavelength=0.8,
                tol=1e-12,
            )
            for each in (ends - shift, ends + shift)
        )
        low, high = (
            np.r_[s.field([0, 1], [-3, -2]), s.far_field(degrees=-60)] for s in (low, high)
        )
        differences.append((high - low) / (2 * step))
    expected = np.transpose(differences)
    both = np.array(values["field_sensitivity"] + values["far_field_sensitivity"]) @ [1, 1j]
    np.testing.assert_allclose(both, expected.reshape(3, 2, 2), atol=1e-5)

    printed = run("sweep", text, "--k", str(2 * np.pi / 0.8), "--k", "3")
    assert "case-sweep-far-field-sensitivity.csv" in printed
    row = table("case-sweep-points-sensitivity.csv")[6]
    assert [row[key] for key in ("name", "interval", "side", "position")] == [
        "B",
        "1",
        "start",
        "2.0",
    ]
    assert float(row["field_sensitivity_imag"]) == pytest.approx(expected[1, 2].imag, abs=1e-5)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (GRATING.replace("period = 1\n", "") + WAVE, "geometry.period is missing"),
        (GRATING.replace("period = 1", "period = 0.5") + WAVE, "period"),
        (GRATING.replace("period", "pitch") + WAVE, r"did you mean 'period', in \[geometry\]"),
        (SLITS + "period = 9\n" + WAVE, 'period goes with kind = "grating"'),
        (GRATING + "ground = 'hard'\n" + WAVE, "alone, without geometry.ground"),
        (GRATING + "[[wall]]\nvertices = [[0, 1], [1, 1]]\n" + WAVE, r"without \[\[wall"),
        (
            '[geometry]\nkind = "grating"\ngrating = {count = 3, period = 2, width = 1}\n' + WAVE,
            "is a count of strips",
        ),
        (
            '[geometry]\nkind = "screen"\ngrating = {period = 2, width = 1}\n' + WAVE,
            'count is missing; to repeat for ever, give kind = "grating"',
        ),
        (GRATING + "boundary = {sheet_resistance = 377}\n" + WAVE, "elsewhere give conductance"),
        (GRATING + BEAM, "plane waves only"),
        (GRATING + WAVE + "[output]\ntheta_degrees = 3", "theta_degrees asks for a far field"),
        (GRATING + WAVE + "[output]\norders = 0.5", "orders must be whole"),
        (GRATING + WAVE + "[output]\norders = {start = 2, stop = 1}", "a rising range"),
        (SLITS + WAVE + "[output]\norders = 0", 'orders goes with kind = "grating"'),
        (SLITS + WAVE + "focus = [0, 1]", "needs wave.waist"),
        (SLITS + BEAM + "source = [0, 1]", "not a source"),
        (SLITS + WAVE + "waist = 0", "waist must be positive"),
        (SLITS + WAVE + "[output]\nsensitivity = true", "needs theta_degrees or points"),
        (GRATING + WAVE + DERIVATIVES, "a screen or an aperture that is soft or hard"),
        (SLITS + "[sound]\nsource = [0, 1]\n" + DERIVATIVES, "cannot take output.sensitivity"),
    ],
)
def test_mistakes_are_named(text, message):
    with pytest.raises(ValueError, match=rf"case\.toml: .*{message}"):
        read(text)
