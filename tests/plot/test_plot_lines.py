"""Pictures of gratings, of beams, and of strips and walls that have a material."""

import numpy as np
import pytest
from matplotlib.figure import Figure

import screenwave as sw

WAVE = sw.PlaneWave(degrees=-60)
GRATING = sw.Grating([(0, 0.3), (0.5, 0.6)], 1)
POROUS = sw.Sheet(permeability=0.5)
LINED = sw.Impedance(admittance=0.5)
KNIFE = sw.Screen([(0, np.inf)])


@pytest.fixture
def ax():
    return Figure().add_subplot()


def drawn(ax, gid):
    (line,) = [line for line in ax.lines if line.get_gid() == gid]
    return line.get_xydata().T


def notes(ax):
    return " ".join(text.get_text() for text in ax.texts)


def beam(waist, focus, degrees=-60):
    return sw.GaussianBeam(waist=waist, focus=focus, degrees=degrees)


def shows(ax, x, y):
    return ax.get_xlim()[0] < x < ax.get_xlim()[1] and ax.get_ylim()[0] < y < ax.get_ylim()[1]


def test_a_gratings_strips_repeat_across_any_window(ax):
    assert 3 <= np.ptp(sw.plot.scene(GRATING, ax=Figure().add_subplot()).get_xlim()) <= 4
    sw.plot.scene(GRATING.placed(origin=(2, 0), degrees=90), ax=ax, x=(1, 3), y=(-1001.9, -1000.1))
    x, y = drawn(ax, "material").reshape(2, -1, 3)[..., :2]
    assert x == pytest.approx(2)
    assert y.ravel() + 1002 == pytest.approx([0, 0.3, 0.5, 0.6, 1, 1.3, 1.5, 1.6])


def test_strips_too_fine_to_draw_are_one_line(ax):
    sw.plot.scene(GRATING, ax=ax, x=(0, 1e9))
    assert drawn(ax, "material").shape == (2, 3)


def test_the_mean_far_from_a_grating_is_that_of_its_orders(ax):
    solution = sw.solve(GRATING, WAVE, wavelength=0.3)
    # Each cell is a whole number of periods, so that their centres alone would mislead.
    sw.plot.field(solution, ax=ax, x=(0, 1600), y=(-800, 800), samples=200)
    below, above = np.split(np.asarray(ax.images[0].get_array()) ** 2, 2)
    assert below.mean() == pytest.approx(np.sum(abs(solution.orders.transmission) ** 2), rel=0.03)
    assert above.mean() == pytest.approx(1 + np.sum(abs(solution.orders.reflection) ** 2), rel=0.03)
    assert "RMS" in notes(ax)


def test_a_period_of_a_million_wavelengths_has_a_bounded_cost(ax):
    solution = sw.solve(GRATING, WAVE, wavelength=1e-6)
    sw.plot.field(solution, ax=ax, samples=64)
    assert np.ptp(ax.get_xlim()) > 3
    assert np.abs(ax.get_ylim()).max() < 1e-3
    coarse = sw.plot.field(
        sw.solve(GRATING, WAVE, wavelength=2e-5), y=(-1, 1), samples=100, ax=Figure().add_subplot()
    )
    assert max(coarse.images[0].get_array().shape) < 25
    assert "blurred" in notes(coarse)
    for draw in (sw.plot.field, sw.plot.animate):
        with pytest.raises(ValueError, match=r"1,000,000 wavelengths.*keep nearer"):
            draw(solution, ax=ax, x=(0, 1e-5), y=(1, 1 + 1e-5), samples=100)


def test_a_gratings_density_repeats(ax):
    solution = sw.solve(GRATING, WAVE, wavelength=0.4)
    s, values = drawn(sw.plot.density(solution, ax=ax, s=(6.9, 8.9)), "density")
    assert set(np.floor(s[np.isfinite(s)] * 2) / 2) == {7, 7.5, 8, 8.5}
    np.testing.assert_allclose(values, abs(solution.density(s % 1)), rtol=1e-6)
    assert ax.get_ylabel() == "|jump in ∂u/∂y|"
    with pytest.raises(ValueError, match="too many periods"):
        sw.plot.density(solution, ax=ax, s=(0, 1e9))


def test_a_grating_has_no_far_field_to_draw(ax):
    solution = sw.solve(GRATING, WAVE, k=5)
    with pytest.raises(ValueError, match=r"plot\.orders"):
        sw.plot.far_field(solution, ax=ax)
    with pytest.raises(ValueError, match=r"plot\.orders"):
        sw.plot.convergence([solution, solution], ax=ax)


@pytest.mark.parametrize(
    ("geometry", "wave", "k", "met"),
    [
        (KNIFE, beam(1, (0, 9), -45), 1e6, (9, 0)),
        (sw.Aperture([(-1, 1)], POROUS), beam(0.3, (0, 4), -90) + WAVE, 15, (0, 0)),
        (sw.Scene([sw.Wall([(0, 0), (0, 3)], "hard")], "hard"), beam(1, (-3, 5), -45), 20, (0, 2)),
    ],
)
def test_a_window_shows_a_beams_focus_and_where_it_strikes(geometry, wave, k, met):
    focus = getattr(wave, "terms", [(1, wave)])[0][1].focus
    for ax in (
        sw.plot.field(sw.solve(geometry, wave, k=k), ax=Figure().add_subplot(), samples=32),
        sw.plot.scene(geometry, wave=wave, ax=Figure().add_subplot()),
    ):
        assert shows(ax, *focus)
        assert shows(ax, *met)
        assert drawn(ax, "focus").ravel() == pytest.approx(focus)


def test_a_narrow_beam_on_a_long_strip_fills_its_pictures(ax):
    solution = sw.solve(sw.Screen([(0, 100)]), beam(0.5, (40, 0), -90), k=1e3)
    sw.plot.field(solution, ax=ax, samples=48, part="db")
    assert shows(ax, 40, 0)
    assert np.ptp(ax.get_xlim()) < 15
    # With its reflection, its mean square is 3 dB over that at the focus, and its peak 6 dB.
    assert ax.images[0].get_array().max() == pytest.approx(3, abs=3)
    wide = sw.plot.field(solution, ax=Figure().add_subplot(), x=(0, 100), samples=32)
    assert "too narrow" in notes(wide)
    curve = sw.plot.density(solution, ax=Figure().add_subplot())
    assert np.ptp(curve.get_xlim()) < 15
    assert np.nanmax(drawn(curve, "density")[1]) == pytest.approx(2e3, rel=0.01)
    assert curve.get_ylim()[1] > 2e3


@pytest.mark.parametrize("geometry", [KNIFE, sw.Screen([(0, 9)], LINED).placed(degrees=10)])
def test_a_beams_peaks_keep_their_height(ax, geometry):
    solution = sw.solve(geometry, beam(1, (0, 3), -61.234), k=1e6)
    degrees, levels = drawn(sw.plot.far_field(solution, ax=ax), "far field")
    for peak in (-61.234, 61.234 + 2 * geometry.degrees):
        finely = abs(solution.far_field(degrees=peak + np.linspace(-2e-4, 2e-4, 41))).max()
        assert levels[abs(degrees - peak) < 1].max() == pytest.approx(
            20 * np.log10(finely), abs=0.2
        )


@pytest.mark.parametrize("ends", [(0, 3), (0, np.inf)])
def test_the_pattern_of_a_lined_strip_has_two_different_sides(ax, ends):
    solution = sw.solve(sw.Screen([ends], LINED).placed(degrees=30), WAVE, k=10)
    degrees, levels = drawn(sw.plot.far_field(solution, ax=ax), "far field")
    assert np.ptp(degrees) > 359
    np.testing.assert_allclose(
        10 ** (levels / 20), abs(solution.far_field(degrees=degrees)), rtol=1e-8, atol=1e-6
    )


def test_a_porous_aperture_has_the_density_and_the_outline_of_its_wall(ax):
    solution = sw.solve(sw.Aperture([(-1, 1)], POROUS), WAVE, k=9)
    s, values = drawn(sw.plot.density(solution, ax=ax, s=(-40, 40)), "density")
    assert not (abs(s) < 1).any()
    # An endless sheet has the jump 2R.
    sine = np.sqrt(3) / 2
    assert values[abs(s) > 30] == pytest.approx(2 * sine / (sine + 1), rel=0.01)
    outline = sw.plot.scene(solution.geometry, ax=Figure().add_subplot())
    assert np.nanmin(abs(drawn(outline, "sheets")[0])) == pytest.approx(1)


def test_an_impedance_on_a_line_has_strokes_on_both_faces(ax):
    _, y = drawn(sw.plot.scene(sw.Screen([(0, np.inf)], LINED), ax=ax), "linings")
    assert np.nanmin(y) == pytest.approx(-np.nanmax(y))
    assert np.nanmax(y) > 0


def test_the_ripples_of_a_slow_surface_wave_are_not_aliased(ax):
    strip = sw.Screen([(0, 1)], sw.Sheet(conductance=-40j))
    sw.plot.density(sw.solve(strip, sw.LineSource(0.5, 1e-4), k=600), ax=ax)
    assert "band of ripples" in notes(ax)
