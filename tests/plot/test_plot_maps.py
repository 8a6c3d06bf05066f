"""Maps of the plane: the field, its animation, and contours of K_d."""

import math

import matplotlib.pyplot as plt
import numpy as np
import pytest
from matplotlib.figure import Figure
from PIL import Image

import screenwave as sw

STRIPS = [(0, 2), (2.5, 6)]
WAVE = sw.PlaneWave(degrees=-45)
SEA = sw.water.RandomSea(significant_period=8, depth=10, degrees=-90)


@pytest.fixture
def ax():
    return Figure(layout="constrained").add_subplot()


@pytest.fixture(scope="module")
def solution():
    return sw.solve(sw.Screen(STRIPS), WAVE, k=6)


def pixels(ax):
    """x, y and the value at the centre of each cell of the image."""
    (image,) = ax.images
    values = np.asarray(image.get_array())
    left, right, bottom, top = image.get_extent()
    assert image.origin == "lower"
    x = np.linspace(left, right, 2 * values.shape[1] + 1)[1::2]
    y = np.linspace(bottom, top, 2 * values.shape[0] + 1)[1::2]
    return *np.meshgrid(x, y), values


def artist(ax, name):
    (found,) = [child for child in ax.get_children() if child.get_gid() == name]
    return found


def segments(ax):
    """The ends of what is drawn as solid, with the shape (segment, end, coordinate)."""
    return artist(ax, "material").get_xydata().reshape(-1, 3, 2)[:, :2]


def notes(ax):
    return " ".join(text.get_text() for text in ax.texts).strip()


@pytest.mark.parametrize(
    ("part", "of"),
    [("real", np.real), ("modulus", np.abs), ("db", lambda u: 20 * np.log10(np.abs(u)))],
)
def test_each_pixel_is_the_field_there(solution, ax, part, of):
    assert solution.plot_field(ax=ax, x=(-1, 4), y=(-2, 1), part=part, samples=100) is ax
    x, y, values = pixels(ax)
    np.testing.assert_allclose(values, of(solution.field(x, y)), atol=1e-6)
    assert (ax.get_xlim(), ax.get_ylim()) == ((-1, 4), (-2, 1))
    assert notes(ax) == ""


def test_the_default_window_holds_the_edges_and_the_source(ax):
    screen = sw.Screen(STRIPS, "hard").placed(origin=(5e5, 6e6), degrees=90)
    sw.solve(screen, sw.LineSource(5e5 - 8, 6e6 + 1), k=1).plot_field(ax=ax, samples=40)
    (left, right), (bottom, top) = ax.get_xlim(), ax.get_ylim()
    assert left < 5e5 - 8 < 5e5 < right < left + 100
    assert bottom < 6e6 < 6e6 + 6 < top < bottom + 100
    np.testing.assert_allclose(segments(ax) - (5e5, 6e6), [[(0, 0), (0, 2)], [(0, 2.5), (0, 6)]])
    assert artist(ax, "source").get_xydata().tolist() == [[5e5 - 8, 6e6 + 1]]
    ax.figure.draw_without_rendering()
    assert "6000000" in [label.get_text() for label in ax.get_yticklabels()]


@pytest.mark.parametrize(
    ("geometry", "solid"),
    [
        (sw.Aperture(STRIPS), [(-3, 0), (2, 2.5), (6, 9)]),
        (sw.Screen([(1, math.inf)]), [(1, 9)]),
        (sw.Aperture([(-math.inf, 0), (2, 3)]), [(0, 2), (3, 9)]),
    ],
)
def test_walls_and_endless_strips_reach_the_frame(ax, geometry, solid):
    sw.solve(geometry, WAVE, k=1).plot_field(ax=ax, x=(-3, 9), samples=16)
    np.testing.assert_allclose(np.clip(segments(ax)[..., 0], -3, 9), solid)


@pytest.mark.parametrize("degrees", [-45, 0, 100, 180])
def test_the_arrow_points_along_the_wave(ax, degrees):
    solution = sw.solve(sw.Screen(STRIPS), sw.PlaneWave(degrees=degrees), k=1)
    solution.plot_field(ax=ax, x=(0, 9), y=(-1, 2), samples=16)
    arrow = artist(ax, "incident")
    step = np.subtract(arrow.xy, arrow.xyann) * (9, 3)
    np.testing.assert_allclose(step / np.hypot(*step), solution.wave.direction, atol=1e-12)
    assert all(0 < fraction < 1 for fraction in (*arrow.xy, *arrow.xyann))


@pytest.mark.parametrize("k", [1e4, 1e8])
def test_unresolved_waves_give_their_mean_and_no_moire(ax, k):
    screen = sw.Screen([(-10, 10)], "hard").placed(degrees=10)
    solution = sw.solve(screen, sw.PlaneWave(degrees=-80), k=k, tol=1e-4)
    solution.plot_field(ax=ax, x=(-2, 2), y=(-2, 2), samples=100)
    _, y, values = pixels(ax)
    np.testing.assert_allclose(values[y > 0.8], math.sqrt(2), rtol=0.01)
    assert values[y < -0.8].max() < 0.01
    assert "RMS" in notes(ax)
    assert values.size <= 100**2


@pytest.mark.parametrize("degrees", [0, 90])
def test_youngs_fringes_are_drawn_although_the_waves_cannot_be(ax, degrees):
    slits = sw.Aperture([(-150e-6, -100e-6), (100e-6, 150e-6)]).placed(degrees=degrees)
    solution = sw.solve(slits, sw.PlaneWave(degrees=degrees - 90), wavelength=633e-9)
    across, along = (-2e-3, 2e-3), (0, 0.1)
    window = {"x": along, "y": across} if degrees else {"x": across, "y": (-0.1, 0)}
    solution.plot_field(ax=ax, **window)
    x, y, values = pixels(ax)
    assert min(values.shape) > 600
    far = np.hypot(x, y) > 0.03
    np.testing.assert_allclose(values[far], abs(solution.field(x[far], y[far])), atol=2e-3)


def test_a_stretched_window_is_sampled_along_both_axes(solution, ax):
    solution.plot_field(ax=ax, x=(1.9, 2.1), y=(-20, 20))
    x, y, values = pixels(ax)
    assert min(values.shape) >= 240
    np.testing.assert_allclose(values, solution.field(x, y).real, atol=1e-6)


def test_the_mean_before_a_wall_holds_for_a_line_source(ax):
    solution = sw.solve(sw.Aperture([(50, 51)]), sw.LineSource(0, 3), k=1e5)
    solution.plot_field(ax=ax, x=(-2, 2), y=(0.2, 2), part="db", samples=100)
    x, y, values = pixels(ax)
    expected = 10 * np.log10(1 + np.hypot(x, y - 3) / np.hypot(x, y + 3))
    np.testing.assert_allclose(values, expected, atol=0.1)


def test_the_animation_goes_once_round_a_period(solution, ax, tmp_path):
    animation = sw.plot.animate(solution, ax=ax, frames=4, samples=60, x=(0, 3), y=(-1, 1))
    animation.save(tmp_path / "waves.gif", writer="pillow", dpi=40)
    with Image.open(tmp_path / "waves.gif") as gif:
        assert gif.n_frames == 4
    x, y, last = pixels(ax)
    np.testing.assert_allclose(last, (solution.field(x, y) * np.exp(-1.5j * np.pi)).real, atol=1e-6)


def test_the_animation_refuses_waves_that_it_cannot_resolve(ax):
    with pytest.raises(ValueError, match=r"wavelengths across.*smaller x and y"):
        sw.plot.animate(sw.solve(sw.Screen(STRIPS), WAVE, k=1e4), ax=ax)


def test_contours_lie_where_k_d_has_their_value(ax):
    gap = sw.Aperture([(-40, 40)])
    x, y = np.linspace(-200, 200, 21), np.linspace(-300, -60, 13)
    sw.plot.diffraction_coefficient(gap, SEA, x, y, ax=ax, levels=[0.3, 0.4])
    for level, path in zip([0.3, 0.4], ax.collections[1].get_paths(), strict=True):
        points = path.vertices[:: len(path.vertices) // 4]
        found = sw.water.diffraction_coefficient(gap, SEA, *points.T)
        np.testing.assert_allclose(found, level, atol=0.015)


def test_given_values_are_spread_over_the_window(ax):
    values = np.tile(np.linspace(0, 1, 11), (5, 1))
    gap = sw.Aperture([(-40, 40)])
    sw.plot.diffraction_coefficient(
        gap, SEA, (0, 80), (-9, 0), ax=ax, values=values, levels=[0, 0.25]
    )
    np.testing.assert_allclose(ax.collections[1].get_paths()[1].vertices[:, 0], 20)
    with pytest.raises(ValueError, match=r"values must have the shape .*\(3, 11\)"):
        sw.plot.diffraction_coefficient(gap, SEA, (0, 80), (-9, -5, 0), ax=ax, values=values)


def test_a_new_figure_is_made_only_without_axes(solution, ax):
    plt.switch_backend("agg")
    before = plt.get_fignums()
    solution.plot_field(ax=ax, samples=16, colorbar=False)
    assert plt.get_fignums() == before
    assert ax.child_axes == []
    figure = solution.plot_field(samples=16).figure
    assert plt.get_fignums() == [*before, figure.number]
    plt.close(figure)


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"part": "imag"}, ValueError, "part.*'imag'"),
        ({"x": (2, 1)}, ValueError, r"x must.*\(2.0, 1.0\)"),
        ({"y": (0, math.inf)}, ValueError, "y must.*inf"),
        ({"x": [1, 2, 3]}, ValueError, "x must be a pair"),
        ({"limits": (1, 1)}, ValueError, "limits"),
        ({"samples": 10**6}, ValueError, "samples.*1000000"),
        ({"samples": 99.5}, TypeError, "samples.*99.5"),
        ({"title": 3}, TypeError, "title.*3"),
        ({"ax": "left"}, TypeError, "ax.*left"),
        ({"ax": Figure().add_subplot(polar=True)}, ValueError, "ax.*polar"),
    ],
)
def test_bad_options_are_named_and_leave_no_figure(solution, options, error, message):
    before = plt.get_fignums()
    with pytest.raises(error, match=message):
        solution.plot_field(**options)
    assert plt.get_fignums() == before


ROOM = sw.Wall([(-2, -2), (2, -2), (2, 2), (-2, 2), (-2, -2)], sw.Impedance(admittance=0.5))
PINHOLE = sw.Aperture([(0, 1e-5)], "soft").placed(origin=(0, 2))
WINDOW = {"x": (-1, 1), "y": (-1, 1), "samples": 16}


@pytest.mark.parametrize(
    ("geometry", "wave", "part", "limits"),
    [
        (ROOM, WAVE, "real", (-1, 1)),
        (ROOM, 5 * WAVE, "modulus", (0, 5)),
        (ROOM, WAVE, "db", (-60, 0)),
        (sw.Screen([(0, 1)]), 0.1 * WAVE + 0.2 * WAVE - 0.3 * WAVE, "real", (-0.6, 0.6)),
    ],
)
def test_a_field_that_is_only_error_is_not_magnified(ax, geometry, wave, part, limits):
    solution = sw.solve(geometry, wave, k=1)
    sw.plot.field(solution, ax=ax, part=part, **WINDOW)
    assert ax.images[0].get_clim() == pytest.approx(limits)
    assert any("is zero" in text.get_text() for text in ax.texts)


def test_nor_is_it_in_an_animation(ax):
    animation = sw.plot.animate(sw.solve(ROOM, WAVE, k=1), ax=ax, frames=4, **WINDOW)
    animation.to_jshtml()
    assert ax.images[0].get_clim() == (-1, 1)


@pytest.mark.parametrize(
    ("geometry", "wave"),
    [(PINHOLE, WAVE), (sw.Screen([(0, 1)]), 1e-20 * WAVE), (PINHOLE, sw.LineSource(0, 1e4))],
)
def test_a_faint_field_that_is_real_fills_the_colours(ax, geometry, wave):
    sw.plot.field(sw.solve(geometry, wave, k=1), ax=ax, part="modulus", **WINDOW)
    (image,) = ax.images
    assert image.get_clim()[1] == pytest.approx(image.get_array().max(), rel=0.1, abs=0)
