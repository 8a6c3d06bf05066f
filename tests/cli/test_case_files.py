"""Reading case files."""

import math
from pathlib import Path

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import screenwave as sw
from screenwave._cli.cases.reader import LARGEST_MEGABYTES, Overrides, read_case

ROOT = Path(__file__).parents[2]
GEOMETRY = '[geometry]\nkind = "aperture"\nintervals = [[-0.5, 80], [200, 260]]\n'
WAVE = "[wave]\nperiod = 9.5\ndepth = inf\ndegrees = -70\n"
CLEAN = GEOMETRY + WAVE
SEA = "[sea]\nsignificant_period = 9\ndepth = 12\ndegrees = -60\n"


@pytest.fixture
def read(tmp_path):
    def read(data, **overrides):
        path = tmp_path / "case.toml"
        path.write_bytes(data.encode() if isinstance(data, str) else data)
        return read_case(path, Overrides(**overrides))

    return read


@pytest.mark.parametrize(
    "data",
    [
        CLEAN,
        CLEAN.replace("\n", "\r\n").encode("utf-16"),
        CLEAN.replace("\n", "\r").encode("utf-8-sig"),
        f"# 12 °C\n{CLEAN}".encode("cp1252"),
        CLEAN.upper(),
        f"\nThe north harbour, 2024\n\n{CLEAN}",
        CLEAN.replace('"aperture"', "“aperture”").replace("-", "−").replace(" = ", "\u00a0= "),
        CLEAN.replace('"aperture"', "aperture").replace("-0.5, 80", "-.5, 80."),
        CLEAN.replace("9.5", "9,5  # seconds"),
        CLEAN.replace("9.5", '"9,5"').replace("inf", '"Infinity"'),
        f"format = 1\n{CLEAN}",
    ],
)
def test_ways_of_saving_give_the_same_case(read, data):
    case = read(data)
    assert case.plan.geometry == sw.Aperture([(-0.5, 80), (200, 260)], boundary="hard")
    assert case.plan.waves == (sw.PlaneWave(degrees=-70),)
    assert case.frequencies.k == pytest.approx([(2 * math.pi / 9.5) ** 2 / 9.81], rel=1e-14)


def test_a_guessed_code_page_is_admitted(read):
    with pytest.warns(UserWarning, match="not UTF-8"):
        assert read(f'name = "Östra"\n{CLEAN}'.encode("cp1252")).name == "Östra"


@pytest.mark.filterwarnings("ignore:the geometry is soft")
def test_geometry_file_is_found_beside_the_case_by_a_windows_path(read, tmp_path):
    (tmp_path / "data").mkdir()
    (tmp_path / "data" / "gaps.csv").write_text("0;1,200\n")
    case = read(f'[geometry]\nkind = "screen"\nfile = "data\\gaps.csv"\ndecimal = ","\n{WAVE}')
    assert case.plan.geometry == sw.Screen([(0, 1.2)])


@pytest.mark.parametrize(
    ("lines", "geometry"),
    [
        ("grating = {count = 3, period = 2, width = 1}", sw.Screen([(0, 1), (2, 3), (4, 5)])),
        ("cantor = {level = 1, length = 3}", sw.Screen([(0, 1), (2, 3)])),
        (
            'intervals = [0, inf]\nboundary = "Hard"\norigin = [5e5, 6e6]\ndegrees = 20',
            sw.Screen([(0, math.inf)], "hard").placed(origin=(5e5, 6e6), degrees=20),
        ),
    ],
)
@pytest.mark.filterwarnings("ignore:the geometry is soft")
def test_geometries(read, lines, geometry):
    assert read(f'[geometry]\nkind = "screen"\n{lines}\n{WAVE}').plan.geometry == geometry


@pytest.mark.parametrize(
    ("lines", "k"),
    [
        ("k = [3, 1.5]", [3, 1.5]),
        ("k = {start = 0.1, stop = 0.3, step = 0.1}", [0.1, 0.2, 0.3]),
        ("k = {start = 3, stop = 0.5, step = -1}", [3, 2, 1]),
        ("k = {start = 1, stop = 100, count = 3, spacing = 'log'}", [1, 10, 100]),
        ("wavelength = {start = 1, stop = 2, count = 2}", [2 * math.pi, math.pi]),
        ("frequency = 686\nspeed = 343", [4 * math.pi]),
    ],
)
def test_frequencies(read, lines, k):
    assert read(f"{GEOMETRY}[wave]\ndegrees = 0\n{lines}").frequencies.k == pytest.approx(k)


def test_methods_sources_and_overrides(read):
    assert read(f"{CLEAN}[method]\ntol = 1e-5").plan.method == sw.EdgeWaves(1e-5)
    assert read(f"{CLEAN}[method]\nname = 'galerkin'\ndegree = 3").plan.method == sw.Galerkin(3)
    with_source = CLEAN.replace("degrees = -70", "source = [1, 2]")
    assert read(with_source).plan.waves == (sw.LineSource(1, 2),)
    case = read(with_source, k=(7.0,), degrees=(10.0,))
    assert (case.frequencies.k.tolist(), case.plan.waves) == ([7], (sw.PlaneWave(degrees=10),))


def test_a_breakwater_in_a_sea_is_hard_unless_stated(read):
    case = read(GEOMETRY.replace("aperture", "screen") + SEA)
    assert case.geometry.boundary == "hard"
    assert case.seas == [sw.water.RandomSea(significant_period=9, depth=12, degrees=-60, s_max=10)]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (CLEAN.replace("period", "peroid"), r"'peroid' in \[wave\]; did you mean 'period'"),
        (CLEAN.replace("degrees", "degree"), "did you mean 'degrees'"),
        (CLEAN.replace("[geometry]", "[geomtry]"), "did you mean 'geometry'"),
        (CLEAN.replace("aperture", "apperture"), "did you mean 'aperture'"),
        (f"{CLEAN}tol = 1e-3", r"it belongs in \[method\]"),
        (f"{CLEAN}[sweep]\nk = [1, 2]", r"list or a range in \[wave\]"),
        (f"{CLEAN}Period = 3", "wave.period is given twice"),
        (f"{CLEAN}k = 3", "exactly one of k, .* and has k and period"),
        (CLEAN.replace("depth = inf\n", ""), "period needs depth"),
        (GEOMETRY, r"\[wave\] is missing"),
        (CLEAN.replace("9.5", "9,500"), "line 5.*decimal point"),
        (CLEAN.replace("9.5", "9.5 s"), "line 5.*without its unit"),
        (CLEAN.replace("9.5", "true"), "wave.period must be a number"),
        (CLEAN.replace("9.5", "-9.5"), "period must be positive"),
        (CLEAN.replace("-0.5", "-0,5"), r"intervals must be a list of pairs.*\[0, 5, 80\]"),
        (CLEAN.replace("9.5", "{start = 1, stop = 2, step = 1e-12}"), "at most 1000000 values"),
        (CLEAN.replace("9.5", "{start = 1, stop = 2, count = 1e12}"), "from 2 to 1000000"),
        (CLEAN.replace("9.5", "[" * 5000), "nested too deeply"),
        (f"{CLEAN}[method]\ndegree = 3", 'degree goes with name = "Galerkin"'),
        (f"{CLEAN}[output]\nx = [0, 1]", "output.y is missing"),
        (f"{CLEAN}[output]\nx = [1, 0]\ny = [0, 1]", r"\[low, high\]"),
        (f"{CLEAN}[output]\ny = [0, 1]\nx = {{start=0, stop=1, count=99999}}", "limit of 4000000"),
        (f"{CLEAN}[output]\npoints_file = 'none.csv'", "there is no file .*none.csv"),
        (CLEAN.replace("aperture", "polygon"), "choose from screen, aperture, scene"),
        (CLEAN + SEA, r"cannot take \[wave\]"),
        (f"format = 2\nnovelty = 1\n{CLEAN}", "format 2.*upgrade"),
        pytest.param("#" * (LARGEST_MEGABYTES * 2**20 + 1), "limit of 8 MB", id="too large"),
    ],
)
def test_mistakes_are_named(read, text, message):
    with pytest.raises(ValueError, match=rf"case\.toml: .*{message}"):
        read(text)


@pytest.mark.parametrize("path", sorted(ROOT.glob("examples/*.toml")), ids=lambda path: path.name)
def test_examples_are_valid(path):
    assert read_case(path).name not in ("", path.stem)


VALUES = st.sampled_from(
    [
        *("0", "-1", "1e308", "1e-320", "nan", "inf", "-inf", "9" * 400, "0x" + "f" * 5000, "true"),
        *(
            '""',
            '"~x"',
            '"\\u0000"',
            '"screen"',
            '"."',
            "[]",
            "[[]]",
            "[1, 2]",
            "[[1, 2], 3]",
            "{}",
        ),
        *("1979-05-27", "{start = 0, stop = 1e308, count = 2}", "{level = 99}", "[{a = 1}]", "'"),
    ]
)
LINES = (ROOT / "tests/data/case-format-1.toml").read_text("utf-8").splitlines()
KEYS = [line.split(" = ")[0] for line in LINES if " = " in line]
KEYS += ["file", "cantor", "grating", "source", "k", "sea", "points_file", "degree"]
KEYS += ["period", "waist", "focus", "orders", "sensitivity"]


@settings(
    max_examples=500,
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=[HealthCheck.function_scoped_fixture],
)
@given(st.integers(0, len(LINES) - 1), st.none() | st.sampled_from(KEYS), VALUES | st.text())
def test_any_changed_line_gives_a_case_or_one_line(read, index, key, value):
    lines = [*LINES]
    lines[index] = f"{key or lines[index].split(' = ')[0]} = {value}"
    try:
        outcome = read("\n".join(lines))
    except ValueError as error:
        outcome = error
    if isinstance(outcome, ValueError):
        assert "\n" not in str(outcome)
        assert len(str(outcome)) < 500
    else:
        assert np.isfinite(outcome.frequencies.k).all()
