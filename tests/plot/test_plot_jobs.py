"""The pictures that go into a report."""

import itertools

import numpy as np
import pytest
from matplotlib.figure import Figure
from matplotlib.text import Text

import screenwave as sw

SEA = sw.water.RandomSea(significant_period=9, depth=12, degrees=-80, s_max=25, height=2)
QUAY = sw.Polygon([(0, 0), (100, 0), (100, 20), (0, 20)], sw.Impedance(reflection=0.5))


@pytest.fixture
def ax():
    return Figure(figsize=(7, 6)).add_subplot()


def texts(ax, gid):
    return [text for text in ax.texts if text.get_gid() == gid]


def test_no_label_lies_on_another_or_along_the_sea_face_and_no_contour_is_at_1(ax):
    berths = {f"Berth {n}": (20 + 12 * n, -30) for n in range(5)}
    sw.plot.diffraction_coefficient(
        sw.Screen([(-np.inf, 0)], "hard"),
        SEA,
        np.linspace(-300, 300, 41),
        np.linspace(-300, 150, 30),
        ax=ax,
        points=berths,
    )
    ax.figure.draw_without_rendering()
    assert 1 not in ax.collections[0].levels
    assert len(texts(ax, "contour")) >= 5
    assert not [
        text for text in texts(ax, "contour") if text.get_position()[0] < 0 < text.get_position()[1]
    ]
    boxes = [Text.get_window_extent(text) for text in texts(ax, "contour") + texts(ax, "point")]
    assert not any(a.overlaps(b) for a, b in itertools.combinations(boxes, 2))


def test_a_map_shows_the_land_and_the_points_with_their_values(ax):
    wave = sw.water.RegularWave(period=9, depth=12, bearing=0, height=2)
    sw.plot.diffraction_coefficient(
        QUAY, wave, ax=ax, points={"$5 lee": (50, -30), "shed": (50, 10)}
    )
    value = abs(sw.solve(QUAY, sw.PlaneWave(degrees=-90), period=9, depth=12).field(50, -30))
    assert [text.get_text() for text in texts(ax, "point")] == [
        f"$5 lee\n{value:.2f} ({2 * value:.2f} m)",
        "shed\non land",
    ]
    assert "solids" in [collection.get_gid() for collection in ax.collections]


def test_a_table_brings_its_own_values(ax):
    table = sw.water.wave_heights(
        QUAY, sw.water.RegularWave(period=9, depth=12, bearing=0), [(50, -30)]
    )
    table["diffraction_coefficient"][:] = 0.123
    sw.plot.diffraction_coefficient(
        QUAY, SEA, (0, 99), (-99, -9), ax=ax, values=np.eye(3), points=table
    )
    assert "0.12 (0.25 m)" in texts(ax, "point")[0].get_text()


def test_a_scene_alone_shows_a_lining_that_depends_on_frequency(ax):
    lined = sw.Wall([(0, 0), (0, 3)], left=sw.acoustics.porous(20e3, 0.1), right="hard")
    sw.plot.scene(
        sw.Scene([lined], "hard"), ax=ax, points={"yard": (20, 1)}, wave=sw.LineSource(-9, 1)
    )
    (strokes,) = (line for line in ax.lines if line.get_gid() == "linings")
    assert np.nanmax(strokes.get_xdata()) == 0 > np.nanmin(strokes.get_xdata())
    assert ax.get_xlim()[0] < -9 < 20 < ax.get_xlim()[1]


def test_losses_are_drawn_against_their_bands(ax):
    barrier = sw.Scene([sw.Wall([(0, 0), (0, 3)], "hard")], "hard")
    loss = sw.acoustics.insertion_loss(barrier, (-5, 0.5), [(9, 1), (20, 2)], [500, 125, 250], 1)
    sw.plot.insertion_loss(loss.isel(point=1), ax=ax, label="plain")
    np.testing.assert_array_equal(ax.lines[0].get_ydata(), loss.insertion_loss[[1, 2, 0], 1])
    assert ax.lines[0].get_label() == f"plain: {loss.overall[1].item():.1f} dB(A)"


def test_echo_widths_are_drawn_along_their_longest_dimension(ax):
    echo = sw.radar.echo_width(
        sw.Screen([(0, 0.1)]), frequency=np.arange(4, 16) * 1e9, degrees=np.arange(10, 91, 10)
    )
    sw.plot.echo_width(echo.sel(radar=30), ax=ax)
    assert (ax.get_xlabel(), ax.get_ylabel()) == (
        "frequency (GHz)",
        "monostatic echo width (dB re 1 m)",
    )
    np.testing.assert_array_equal(
        ax.lines[1].get_ydata(), echo.echo_width_db.sel(radar=30, polarisation="TE")
    )
    with pytest.raises(ValueError, match=r"18 curves.*echo.isel\(radar="):
        sw.plot.echo_width(echo, ax=ax)
