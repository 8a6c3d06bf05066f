"""Curves: the far field, the density and convergence."""

import math
import subprocess
import sys

import numpy as np
import pytest
from matplotlib.figure import Figure

import screenwave as sw
from accuracy_tools import coarse_tips
from screenwave.plot import _pattern

SCREEN = sw.Screen([(0, 2), (2.5, 6)])
WAVE = sw.PlaneWave(degrees=-47.3)


@pytest.fixture
def ax():
    return Figure(layout="constrained").add_subplot()


def decibels(solution, degrees):
    return 20 * np.log10(np.abs(solution.far_field(np.radians(degrees))))


def highest_near(ax, degrees, within=0.5):
    angles, levels = ax.lines[0].get_data()
    return levels[np.abs(angles - degrees) < within].max()


@pytest.mark.parametrize("kind", [sw.Screen, sw.Aperture])
@pytest.mark.parametrize("boundary", ["soft", "hard"])
@pytest.mark.parametrize("wave", [WAVE, sw.LineSource(1, 3)])
def test_the_curve_is_the_far_field_on_both_sides(ax, kind, boundary, wave):
    solution = sw.solve(kind(SCREEN.intervals, boundary).placed(degrees=25), wave, k=9)
    assert solution.plot_far_field(ax=ax) is ax
    angles, levels = ax.lines[0].get_data()
    assert np.diff(angles, prepend=-180, append=180).max() < 0.3
    expected = np.abs(solution.far_field(np.radians(angles)))
    np.testing.assert_allclose(10 ** (levels / 20), expected, atol=1e-6 * expected.max())


def test_polar_axes_hold_the_same_curve_in_radians():
    solution, ax = sw.solve(SCREEN, WAVE, k=9), Figure().add_subplot(polar=True)
    solution.plot_far_field(ax=ax, limits=(0, 50))
    theta, levels = ax.lines[0].get_data()
    np.testing.assert_allclose(levels, np.maximum(decibels(solution, np.degrees(theta)), 0))
    assert ax.get_ylim() == (0, 50)
    with pytest.raises(ValueError, match=r"ax must .*rectilinear"):
        solution.plot_far_field(ax=ax, polar=False)


@pytest.mark.parametrize("k", [1e2, 1e4, 1e8])
def test_forward_and_specular_peaks_keep_their_height_at_a_bounded_cost(ax, k, monkeypatch):
    solution = sw.solve(SCREEN.placed(degrees=10), WAVE, k=k, tol=1e-4)
    sizes, far_field = [], sw.Solution.far_field
    monkeypatch.setattr(
        sw.Solution, "far_field", lambda self, t: sizes.append(np.size(t)) or far_field(self, t)
    )
    solution.plot_far_field(ax=ax)
    assert sum(sizes) < 30_000
    for degrees in (-47.3, 67.3):
        assert highest_near(ax, degrees) == pytest.approx(decibels(solution, degrees), abs=0.01)
    assert highest_near(ax, -47.3) < ax.get_ylim()[1]
    assert any("envelope" in text.get_text() for text in ax.texts) == (k > 1e3)


@pytest.mark.parametrize("motif", [[(0, 0.4)], [(0, 0.2), (0.3, 0.65)]])
def test_every_order_of_a_grating_keeps_its_height(ax, motif):
    strips = np.concatenate([np.add(motif, n) for n in range(100)])
    solution = sw.solve(sw.Screen(strips), WAVE, k=500, tol=1e-3)
    solution.plot_far_field(ax=ax)
    cosines = WAVE.direction[0] + np.arange(-200, 200) * solution.wavelength
    for degrees in np.degrees(np.arccos(cosines[np.abs(cosines) < 1])):
        assert highest_near(ax, degrees) > decibels(solution, degrees) - 0.01


def test_the_envelope_keeps_the_orders_of_a_nearly_periodic_row():
    starts = 10 * np.arange(600) + np.random.default_rng(0).uniform(-0.3, 0.3, 600)
    slits = sw.Aperture(np.c_[starts, starts + 4])
    solution = sw.solve(slits, sw.PlaneWave(degrees=-90), wavelength=0.633, tol=1e-3)
    pattern = _pattern.whole_pattern(solution)
    assert pattern.is_envelope
    for order in np.arccos(0.0633 * np.array([-2, -1, 1, 2])):
        drawn = pattern.moduli[np.abs(pattern.angles - order) < 0.01].max()
        assert drawn == pytest.approx(abs(solution.far_field(order)), rel=0.02)


def test_the_envelope_follows_the_tops_of_the_lobes(ax):
    solution = sw.solve(SCREEN, WAVE, k=5000)
    solution.plot_far_field(ax=ax)
    for degrees in (20, 100, 150):
        top = decibels(solution, degrees + np.linspace(-1, 1, 5000)).max()
        assert highest_near(ax, degrees, within=1) == pytest.approx(top, abs=0.5)


@pytest.mark.parametrize("degrees", [-90, -45, 0, 180])
@pytest.mark.parametrize("k", [1, 1e5])
def test_a_shadow_boundary_is_stepped_over(ax, degrees, k):
    solution = sw.solve(sw.Screen([(-2, -1), (0, math.inf)]), sw.PlaneWave(degrees=degrees), k=k)
    solution.plot_far_field(ax=ax)
    angles, levels = ax.lines[0].get_data()
    assert np.isfinite(levels).all()
    assert 0.1 < np.abs(np.abs(angles) - abs(degrees)).min() < 0.5


@pytest.mark.parametrize("sector", [(-47.31, -47.29), (179.99, 180.5), (672.69, 672.71)])
def test_a_narrow_range_of_angles_resolves_the_lobes(ax, sector):
    solution = sw.solve(SCREEN.placed(degrees=0.2), WAVE, k=1e5)
    solution.plot_far_field(ax=ax, degrees=sector)
    angles, levels = ax.lines[0].get_data()
    assert ax.get_xlim() == sector == pytest.approx((angles[0], angles[-1]), abs=1e-10)
    between = np.linspace(*sector, 2001)
    exact, drawn = (10 ** (dB / 20) for dB in (decibels(solution, between), levels))
    np.testing.assert_allclose(np.interp(between, angles, drawn), exact, atol=0.1 * exact.max())
    assert not any("envelope" in text.get_text() for text in ax.texts)


@pytest.mark.parametrize("polar", [False, True])
def test_a_wide_range_of_angles_keeps_its_peaks(polar):
    solution, ax = sw.solve(SCREEN, WAVE, k=1e6), Figure().add_subplot(polar=polar)
    solution.plot_far_field(ax=ax, degrees=(180, 360))
    angles, levels = ax.lines[0].get_data()
    scale = np.pi / 180 if polar else 1
    assert ax.get_xlim() == pytest.approx((180 * scale, 360 * scale))
    assert angles[levels.argmax()] == pytest.approx(312.7 * scale, abs=1e-4)
    assert levels.max() == pytest.approx(decibels(solution, -47.3), abs=0.01)
    with pytest.raises(ValueError, match=r"degrees must be.*360 apart"):
        solution.plot_far_field(ax=ax, degrees=(0, 400))


def test_a_second_pattern_keeps_the_first_in_view(ax):
    sw.solve(SCREEN, WAVE, k=1000).plot_far_field(ax=ax, label="high")
    top = ax.get_ylim()[1]
    sw.solve(SCREEN, WAVE, k=1).plot_far_field(ax=ax, label="low")
    assert ax.get_ylim()[1] == top
    assert [text.get_text() for text in ax.get_legend().get_texts()] == ["high", "low"]


def test_the_density_is_drawn_on_the_strips_alone(ax):
    solution = sw.solve(SCREEN, WAVE, k=9)
    assert solution.plot_density(ax=ax) is ax
    s, values = ax.lines[0].get_data()
    np.testing.assert_allclose(values, np.abs(solution.density(s)))
    assert np.isnan(s).sum() == 2
    assert np.nanmin(values) > 0
    # The infinity at a tip does not flatten the rest.
    assert np.nanmedian(values) < ax.get_ylim()[1] < 5 * np.nanmedian(values)


def test_fine_ripples_of_the_density_become_a_band(ax):
    solution = sw.solve(sw.Screen([(0, 6)], "hard"), WAVE, k=1e4)
    solution.plot_density(ax=ax, s=(2, 4))
    band = ax.collections[0].get_paths()[0].vertices
    drawn = band[np.abs(band[:, 0] - 3) < 0.02, 1]
    exact = np.abs(solution.density(np.linspace(2.98, 3.02, 20_000)))
    assert (drawn.min(), drawn.max()) == pytest.approx(
        (exact.min(), exact.max()), abs=0.05 * np.ptp(exact)
    )
    with pytest.raises(ValueError, match=r"s = \(7.0, 8.0\) holds no part"):
        solution.plot_density(ax=ax, s=(7, 8))


@coarse_tips
def test_convergence_shows_the_error_against_the_unknowns(ax):
    solutions = [sw.solve(SCREEN, WAVE, k=9, method=sw.Galerkin(p)) for p in (1, 3, 5)]
    reference = sw.solve(SCREEN, WAVE, k=9)
    sw.plot.convergence(solutions, reference=reference, ax=ax)
    theta = np.linspace(0, 2 * np.pi, 5000)
    exact = reference.far_field(theta)
    errors = [np.abs(each.far_field(theta) - exact).max() for each in solutions]
    unknowns, drawn = ax.lines[0].get_data()
    assert list(unknowns) == [each.unknowns for each in solutions]
    np.testing.assert_allclose(drawn, errors / np.abs(exact).max(), rtol=0.01)

    sw.plot.convergence(solutions, ax=ax)
    np.testing.assert_allclose(ax.lines[1].get_ydata(), drawn[:2], rtol=0.3)
    with pytest.raises(ValueError, match=r"solutions\[0\].*another problem"):
        sw.plot.convergence(solutions, reference=sw.solve(SCREEN, WAVE, k=8), ax=ax)
    with pytest.raises(ValueError, match="solutions needs"):
        sw.plot.convergence([reference], ax=ax)


@pytest.mark.parametrize("name", ["field", "far_field", "density"])
def test_titles_and_labels_stay_plain_text(ax, name):
    text = r"from $5 \bad{ to $10"
    options = {"samples": 16} if name == "field" else {"label": text}
    getattr(sw.plot, name)(sw.solve(SCREEN, WAVE, k=1), ax=ax, title=text, **options)
    ax.figure.draw_without_rendering()  # as mathematics the text would raise here
    assert ax.get_title() == text


@pytest.mark.parametrize("name", ["field", "far_field", "density", "animate"])
def test_only_a_solution_is_drawn(name):
    with pytest.raises(TypeError, match="solution must be a Solution, not Screen"):
        getattr(sw.plot, name)(SCREEN)


def test_matplotlib_is_imported_on_first_use():
    code = (
        "import sys, screenwave as sw, screenwave._paper\n"
        "assert 'matplotlib' not in sys.modules\n"
        "sw.plot.field\n"
        "assert 'matplotlib' in sys.modules and 'matplotlib.pyplot' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", code], check=True)
