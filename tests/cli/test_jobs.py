"""Each profession's job from one case file, against the same job in Python."""

import csv
import json
import re
from pathlib import Path

import matplotlib.image
import numpy as np
import pytest
from click.testing import CliRunner

import screenwave as sw
from screenwave._cli import main
from screenwave._cli.cases import read_case

pytestmark = pytest.mark.usefixtures("sandbox")

OUT = Path("screenwave-out")
SITE = """part,x,y,face,kr
land,0,0,quay,0.9
,60,0,,
,60,-20,,
,0,-20,,
,0,0,,
mole,5,-2,rubble,0.4
,5,40,,
"""
PARTS = [
    sw.Polygon([(0, 0), (60, 0), (60, -20), (0, -20), (0, 0)], sw.Impedance(reflection=0.9)),
    sw.Wall([(5, -2), (5, 40)], sw.Impedance(reflection=0.4)),
]
HARBOUR = '[geometry]\ndrawing = "site.csv"\nboundary = { reflection = "kr" }\n'
BERTHS = "[output]\npoints = { Ferry = [30, 15], Crane = [40, -1] }\non_land = 'nearest'\n"
WINDOW = "x = {start = -20, stop = 80, count = 12}\ny = {start = -30, stop = 60, count = 9}\n"
REGULAR = "[wave]\nperiod = 8\ndepth = 6\nbearing = 300\nheight = 2\n"
SOUND = """
[geometry]
ground = { flow_resistivity = 200e3 }
[[wall]]
vertices = [[0, 0], [0, 2]]
boundary = "Rigid"
[sound]
source = [-4, 0.5]
bands = { start = 125, stop = 250 }
fraction = "octave"
[output]
points = { yard = [9, 1.5] }
"""
RADAR = """
[geometry]
kind = "screen"
intervals = [[0, 0.1]]
[radar]
frequency = 10e9
degrees = [30, 90]
"""


@pytest.fixture(autouse=True)
def _site(sandbox):
    Path("site.csv").write_text(SITE)


def run(text, *options, command="solve"):
    Path("case.toml").write_text(text, encoding="utf-8")
    return CliRunner().invoke(main, [command, "case.toml", *options], catch_exceptions=False)


def run_json(text, *options, command="solve"):
    result = run(text, "--json", *options, command=command)
    assert result.exit_code == 0, result.stderr
    values = json.loads(result.stdout)
    assert values["warnings"] == []
    assert (
        matplotlib.image.imread(next(f for f in values["files"] if f.endswith(".png"))).std() > 0.05
    )
    return values


def read(text):
    Path("case.toml").write_text(text, encoding="utf-8")
    return read_case(Path("case.toml"))


def table(name):
    with (OUT / name).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def test_a_harbour_in_regular_waves_speaks_of_k_d():
    values = run_json(HARBOUR + REGULAR + BERTHS + WINDOW)
    solution = sw.solve(sw.Scene(PARTS), sw.PlaneWave(degrees=-30), period=8, depth=6)
    assert values["wave_height"] == pytest.approx(
        2 * abs(solution.field([30, 40], [15, 0])), abs=1e-3
    )
    assert [row["name"] for row in table("case-points.csv")] == ["Ferry", "Crane"]
    assert "" in [row["diffraction_coefficient"] for row in table("case-near-field.csv")]
    text = run(HARBOUR + REGULAR + BERTHS).stdout
    assert "K_d" in text
    assert "moved 1 point on land" in text
    assert "insertion" not in text + str(table("case-points.csv"))
    assert not (OUT / "case-near-field.csv").exists()


def test_a_sweep_over_periods_of_a_harbour():
    values = run_json(HARBOUR + REGULAR + BERTHS, "--period", "6", "--period", "9", command="sweep")
    waves = [sw.water.RegularWave(period=t, depth=6, bearing=300) for t in values["period"]]
    heights = sw.open_dataset(OUT / "case-sweep.nc").diffraction_coefficient[:, 0, 0]
    np.testing.assert_allclose(
        heights, sw.water.diffraction_coefficient(sw.Scene(PARTS), waves, 30, 15), atol=1e-3
    )


def test_a_table_of_sea_states():
    Path("seas.csv").write_text("Storms\nName;Hs;Tp (s);Bearing\na;1,5;8;300\nb;2;10;20\n")
    values = run_json(
        f'{HARBOUR}[sea]\nfile = "seas.csv"\ndepth = 6\nspreading = 20\n{BERTHS}{WINDOW}'
    )
    seas = [
        sw.water.RandomSea(height=h, peak_period=t, bearing=b, depth=6, spreading=20)
        for h, t, b in ((1.5, 8, 300), (2, 10, 20))
    ]
    exact = sw.water.wave_heights(sw.Scene(PARTS), seas, [(30, 15), (40, 0)]).wave_height
    np.testing.assert_allclose(values["wave_height"], exact, atol=0.02)
    rows = table("case-points.csv")
    assert [row["sea"] for row in rows[::2]] == ["a", "b"]
    assert [float(row["wave_height"]) for row in rows] == np.ravel(values["wave_height"]).tolist()
    assert sw.open_dataset(OUT / "case.nc").wave_height.dims == ("sea", "y", "x")


def test_many_states_get_a_table_and_no_maps():
    seas = "".join(f"[[sea]]\nperiod = 8\ndepth = 6\nbearing = {b}\n" for b in range(0, 360, 40))
    assert np.shape(run_json(HARBOUR + seas + BERTHS)["diffraction_coefficient"]) == (9, 2)
    assert not (OUT / "case-map.csv").exists()


def test_a_spectrum_from_a_file():
    rows = [f"{f},{b},0.01" for f in (0.1, 0.2) for b in (290, 310)]
    Path("buoy.csv").write_text("\n".join(["frequency,bearing,density", *rows]))
    (sea,) = read(f'{HARBOUR}[sea]\nspectrum = "buoy.csv"\ndepth = 6\n').seas
    assert (sea.height, sea.bearing) == pytest.approx((4 * np.sqrt(0.01 * 0.1 * 20), 300))


def test_materials_by_name_from_an_attribute():
    text = '[geometry]\ndrawing = "site.csv"\nmaterial_by = "Face"\nboundary = "rubble"\n'
    Path("site.csv").write_text(SITE.replace(",kr", ",other"))
    text += "[materials]\nQuay = { reflection = 0.9 }\nrubble = { reflection = [0.4, 0] }\n"
    assert read(text + REGULAR).geometry == sw.Scene(PARTS)


def test_sound_is_reported_in_bands():
    values = run_json(
        SOUND.replace("[output]", "spectrum = { 125 = 70, 250Hz = 60, 31.5 = 9 }\n[output]")
    )
    scene = sw.Scene([sw.Wall([(0, 0), (0, 2)], "hard")], sw.acoustics.porous(200e3))
    exact = sw.acoustics.insertion_loss(
        scene, (-4, 0.5), (9, 1.5), [125, 250], 1, spectrum=[70, 60]
    )
    assert values["overall"] == exact.overall.values.tolist()
    rows = table("case-bands.csv")
    assert [float(row["insertion_loss"]) for row in rows] == exact.insertion_loss[
        :, 0
    ].values.tolist()
    assert "250 Hz" in run(SOUND).stdout


def test_a_road_may_stay_in_the_comparison():
    road = '[[wall]]\nvertices = [[-6, 0], [0, 0]]\nboundary = "rigid"\n'
    case = read(SOUND.replace("[output]", "keep_patches = true\n[output]") + road)
    assert case.without == sw.Scene([sw.Wall([(-6, 0), (0, 0)], "hard")], case.geometry.ground)


def test_a_sweep_of_a_material_that_depends_on_frequency():
    text = (
        SOUND[: SOUND.index("[sound]")]
        + "[wave]\nfrequency = [200, 400]\nspeed = 343\nsource = [-4, 0.5]\n"
    )
    run_json(text + "[output]\npoints = [9, 1.5]", command="sweep")
    solution = sw.solve(
        read_case(Path("case.toml")).geometry, sw.LineSource(-4, 0.5), frequency=400, speed=343
    )
    assert float(table("case-sweep-points.csv")[1]["insertion_loss"]) == pytest.approx(
        solution.insertion_loss(9, 1.5)
    )
    assert run_json(text + "[output]\npoints = [9, 1.5]", "--frequency", "400")[
        "insertion_loss"
    ] == pytest.approx([solution.insertion_loss(9, 1.5)])


@pytest.mark.parametrize(
    ("boundary", "material"),
    [
        ('"PEC"', "soft"),
        ("{ sheet_resistance = 188.3651565 }", sw.Sheet(conductance=2)),
        ('{ surface_impedance = "376.730313 - 376.730313i" }', sw.Impedance(impedance=1 - 1j)),
    ],
)
def test_radar_gives_both_polarisations(boundary, material):
    values = run_json(RADAR.replace("[radar]", f"boundary = {boundary}\n[radar]"))
    exact = sw.radar.echo_width(sw.Screen([(0, 0.1)], material), frequency=10e9, degrees=[30, 90])
    np.testing.assert_allclose(values["echo_width_db"], exact.echo_width_db, atol=1e-6)
    assert [row["polarisation"] for row in table("case-echo-width.csv")] == ["TM", "TM", "TE", "TE"]


def test_a_bistatic_map_and_a_rerun_of_another_kind():
    angles = "degrees = {start = 10, stop = 90, step = 5}\n"
    angles += "receiver_degrees = {start = 0, stop = 350, step = 10}"
    assert np.shape(run_json(RADAR.replace("degrees = [30, 90]", angles))["echo_width"]) == (
        2,
        1,
        17,
        36,
    )
    assert sorted(run_json(SOUND)["files"]) == sorted(map(str, OUT.iterdir()))


def test_light_in_a_wave_table_gets_its_echo_width():
    text = RADAR.replace("[radar]", "[wave]\nspeed = 299792458").replace("[30, 90]", "-90")
    exact = sw.radar.echo_width(
        sw.Screen([(0, 0.1)]), frequency=10e9, degrees=90, polarisation="TM"
    )
    assert run_json(text)["monostatic_db"] == pytest.approx(exact.echo_width_db.item())
    assert "not the radar's echo width" in run(text).stdout


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (HARBOUR.replace('"kr"', '"k_refl"') + REGULAR, "attribute 'k_refl', and it has only"),
        (HARBOUR.replace("boundary", "#") + REGULAR, "boundary is missing; .* reflection = 0.4"),
        (
            HARBOUR.replace('boundary = { reflection = "kr" }', 'material_by = "face"') + REGULAR,
            "its face is 'quay'",
        ),
        (HARBOUR + REGULAR.replace("8", "[8, 9]"), "choose with --period$"),
        (HARBOUR + REGULAR.replace("8", "0.1"), r"would fit\. That is .* or a period of [\d.]+ s"),
        (
            HARBOUR + "[sea]\nperiod = 8\nspreading = 9\ndepth = 6\nbearing = 0",
            "did you mean peak_period",
        ),
        (HARBOUR + "[sea]\nTp = 8", "did you mean 'peak_period'"),
        (
            SOUND.replace('"Rigid"', '"concrete"'),
            "unknown wall 1.boundary 'concrete'.*flow_resistivity",
        ),
        (SOUND.replace('"Rigid"', '"metal"'), "depends on the polarisation"),
        (SOUND.replace("250", "300"), "such as 250 or 500 Hz"),
        (SOUND[: SOUND.index("[output]")], "needs receivers"),
        (SOUND + "[method]\ntol = 1e-3", r"\[sound\] cannot take \[method\]"),
        (RADAR + 'polarization = "linear"', "polarisation must be 'TM'"),
        (RADAR.replace("[radar]", "boundary = {flow_resistivity = 9e3}\n[radar]"), "is for sound"),
    ],
)
def test_advice_fits_the_case(text, message):
    result = run(text)
    assert result.exit_code == 1
    (line,) = result.stderr.splitlines()
    assert re.search(message, line), line


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        (HARBOUR.replace('"kr"', "0.5") + REGULAR, "attribute 'kr' is not used"),
        (
            SOUND.replace('fraction = "octave"', "").replace(
                "{ start = 125, stop = 250 }", "[125, 250]"
            ),
            "an octave apart",
        ),
    ],
)
def test_likely_slips_earn_a_warning(text, doubt):
    with pytest.warns(UserWarning, match=doubt):
        read(text)
