"""Every example, and every Python snippet of the README and the manual, runs."""

import re
import runpy
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pytest
from scipy import constants

ROOT = Path(__file__).parents[2]
SNIPPET = re.compile(r"^```python\n(.*?)^```", re.MULTILINE | re.DOTALL)
PAGES = [*ROOT.glob("README.md"), *sorted(ROOT.glob("docs/*.md"))]

pytestmark = pytest.mark.usefixtures("sandbox")


def check_double_slit(names, table):
    # Scalar theory is fair near the normal.
    assert table[1, 2] == pytest.approx(table[1, 3], rel=0.1)


def check_grating(names, table):
    assert list(table[:, 0]) == [-3, -2, -1, 0, 1]
    assert table[table[:, 2].argmax(), 1] == 70


def check_cantor_screen(names, table):
    # A wide strip takes twice its shadow from the wave, and the dust far more than its length.
    assert table[0, 3] == pytest.approx(2 * np.sin(np.radians(60)), rel=0.01)
    assert table[-1, 3] > 4 * table[-1, 2]


def check_strip_rcs(names, table):
    physical_optics = 10 * np.log10(names["k"] * names["WIDTH"] ** 2)
    assert table[-1] == pytest.approx([90, physical_optics, physical_optics], abs=0.1)


def check_corner_reflector(names, table):
    # Physical optics, for the reflector's mouth and for a face of the mast.
    face = 10 * np.log10(names["k"] * names["SIDE"] ** 2)
    assert table[0, 1:3] == pytest.approx([face + 3] * 2, abs=0.8)
    assert table[2, 3:] == pytest.approx([face] * 2, abs=0.3)


def check_harbour_entrance(names, table):
    assert table[0, 2] == table[0, 3] < table[0, 1] < 1
    assert table[-1, 3] > 3 * table[-1, 2]


def check_noise_barrier(names, table):
    # An edge's wave falls by 3 dB an octave.
    assert table[-1, 1:] - table[-2, 1:] == pytest.approx([3, 3, 3], abs=0.3)


def check_harbour(names, table):
    fairway, *quays = table[:, 0]
    assert 0 < max(quays) < fairway < 1


def check_marina(names, table):
    fairway, *berths = table[:, 0]
    assert 0.1 < max(berths) < fairway < 1.2


def check_barrier_tops(names, table):
    plain, cranked, t_shaped, lined = table[:, -1]
    assert 5 < plain < min(cranked, t_shaped) <= t_shaped < lined


def check_parallel_barriers(names, table):
    single, parallel, lined = table[:, -1]
    assert parallel + 2 < single < lined


def check_graphene_ribbons(names, table):
    fermi, terahertz, *shares = table.T
    # A lone ribbon with no retardation resonates where its plasmon's wavenumber, 2iε₀ω/σ, is
    # 2.3155 over its width. Its neighbours and retardation each lower that a little.
    charge, hbar, epsilon = constants.e, constants.hbar, constants.epsilon_0
    omega = np.sqrt(2.3155 / names["WIDTH"] * charge**3 * fermi / (2 * np.pi * hbar**2 * epsilon))
    assert 2e12 * np.pi * terahertz / omega == pytest.approx([0.98] * 3, abs=0.02)
    assert sum(shares) == pytest.approx([1] * 3, abs=2e-4)
    # A thin sheet radiates alike to both sides, so it absorbs at most half.
    assert np.all((shares[0] > 0.3) & (shares[0] <= 0.5))


def check_porous_breakwater(names, table):
    solid, porous = table
    # Far along the wall, the lee has only what comes through it: 2G / (1 + 2G).
    assert porous[-1] == pytest.approx(1 / 3, abs=0.005)
    assert solid[-1] < 0.05
    # In the fairway Kirchhoff's theory holds: the gap passes what the wall does not.
    assert porous[0] == pytest.approx(1 / 3 + 2 / 3 * solid[0], rel=0.05)


def check_slit_lens(names, table):
    even, zone_plate, optimised = table[0, 1:]
    assert 3 * even < 1.1 * zone_plate < optimised
    # At half power an evenly lit lens has a spot 0.443 λ / sin θ wide, which a taper widens.
    rim = names["best"].sum()
    limit = 0.443 * np.hypot(rim, names["FOCAL_LENGTH"]) / rim
    assert limit < 2 * np.interp(-optimised / 2, -table[:, 3], table[:, 0]) < 1
    # It is a maximum, judged without the derivatives that found it.
    nudges = 0.02 * np.eye(names["SLITS"])
    at_focus = [
        abs(names["solve"](names["best"] + nudge).field(0, -names["FOCAL_LENGTH"])) ** 2
        for nudge in (0, *nudges, *-nudges)
    ]
    assert np.argmax(at_focus) == 0


def check_talbot_carpet(names, table):
    # Paraxial theory: the slits again at the Talbot length, shifted at half of it, and doubled
    # between those. An evenly lit plane would have a fifth of the light in each place.
    quarter, half, three_quarters, whole = table[:, 1:]
    assert min(half[1], whole[0]) > 0.8
    assert max(half[0], whole[1]) < 0.05
    assert [*quarter, *three_quarters] == pytest.approx([0.45] * 4, abs=0.06)


def table_in(text):
    """The numbers of those lines that hold two or more, as rows."""
    rows = [re.findall(r"(?<!\S)-?\d+\.?\d*(?!\S)", line) for line in text.splitlines()]
    width = len(next(row for row in reversed(rows) if len(row) >= 2))
    return np.array([row for row in rows if len(row) == width], dtype=float)


@pytest.mark.parametrize("script", sorted(ROOT.glob("examples/*.py")), ids=lambda path: path.stem)
def test_example_prints_a_table_and_saves_a_picture(script, capsys):
    names = runpy.run_path(str(script), run_name="__main__")
    globals()[f"check_{script.stem}"](names, table_in(capsys.readouterr().out))
    assert plt.imread(f"{script.stem}.png").std() > 0.05


@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if SNIPPET.search(page.read_text("utf-8"))],
    ids=lambda p: p.name,
)
def test_snippets_run_in_order(page):
    Path("examples").symlink_to(ROOT / "examples")
    text, names = page.read_text("utf-8"), {"__name__": "__main__"}
    for snippet in SNIPPET.finditer(text):
        # The padding makes a traceback point at the page's own line.
        padding = "\n" * text.count("\n", 0, snippet.start(1))
        exec(compile(padding + snippet[1], str(page), "exec"), names)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files(page):
    prose = re.sub(r"```.*?```|`[^`\n]*`", "", page.read_text("utf-8"), flags=re.DOTALL)
    targets = re.findall(r"\]\((?!\w+:)([^)#\s]+)[^)]*\)", prose)
    assert [target for target in targets if not (page.parent / target).exists()] == []
