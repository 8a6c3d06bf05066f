"""Pictures of scenes, materials and sums of waves."""

import numpy as np
import pytest
from matplotlib.figure import Figure

import screenwave as sw

WAVE, LINING = sw.PlaneWave(degrees=-50), sw.Impedance(admittance=0.5)
TRIANGLE = np.array([(2, -1), (4, -1), (3, 2)])
PARTS = [sw.Wall([(0, 0), (0, 2), (1, 2)], ["soft", "hard"]), sw.Polygon(TRIANGLE, LINING)]


def axes(polar=False):
    return Figure(layout="constrained").add_subplot(polar=polar)


def artists(ax, name):
    return [child for child in ax.get_children() if child.get_gid() == name]


def pixels(ax):
    (image,) = ax.images
    values = np.asarray(image.get_array())
    left, right, bottom, top = image.get_extent()
    x = np.linspace(left, right, 2 * values.shape[1] + 1)[1::2]
    y = np.linspace(bottom, top, 2 * values.shape[0] + 1)[1::2]
    return *np.meshgrid(x, y), values


@pytest.fixture(scope="module")
def grounded():
    return sw.solve(sw.Scene(PARTS, ground="hard"), WAVE, k=3, tol=1e-3)


@pytest.fixture(scope="module")
def free():
    return sw.solve(sw.Scene(PARTS), WAVE, k=3, tol=1e-3)


@pytest.mark.parametrize("part", ["real", "modulus", "db"])
def test_a_map_shows_the_fluid_and_covers_the_rest(grounded, part):
    ax = grounded.plot_field(ax=axes(), part=part, samples=120, x=(-2, 6))
    x, y, values = pixels(ax)
    u = grounded.field(x, y)
    exact = {"real": u.real, "modulus": abs(u), "db": -grounded.insertion_loss(x, y)}[part]
    is_fluid = ~np.isnan(u)
    np.testing.assert_allclose(values[is_fluid], exact[is_fluid], atol=1e-9)
    assert np.isfinite(ax.images[0].get_clim()).all()
    assert -0.1 * ax.get_ylim()[1] < ax.get_ylim()[0] < 0 < 2 < ax.get_ylim()[1]
    np.testing.assert_array_equal(artists(ax, "solids")[0].get_paths()[0].vertices[:3], TRIANGLE)
    assert len(artists(ax, "ground")) == 1
    # The triangle is cut off at the ground.
    ends = artists(ax, "material")[0].get_xydata().reshape(-1, 3, 2)[:, :2]
    length = np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1).sum()
    assert length == pytest.approx(3 + 2 * np.hypot(2, 2 / 3))


def test_a_solid_has_no_halo(grounded):
    # Hard ground doubles the wave, so the first row beneath it must not fall to zero.
    _, y, values = pixels(
        grounded.plot_field(ax=axes(), part="modulus", x=(-9, -8), y=(-0.5, 0.5), samples=40)
    )
    below = np.flatnonzero(y[:, 0] < 0)[-1]
    np.testing.assert_allclose(values[below], values[below + 1], rtol=0.05)


def test_a_coarse_map_averages_only_the_fluid():
    bare = sw.solve(sw.Scene([], ground="hard"), WAVE, k=1000)
    ax = bare.plot_field(ax=axes(), x=(0, 10), y=(-3, 7), samples=100)
    _, y, values = pixels(ax)
    np.testing.assert_allclose(values[y > 0], np.sqrt(2), rtol=0.03)
    assert "RMS" in ax.texts[-1].get_text()


def test_a_coarse_level_is_not_ruled_by_the_zeros_of_the_incident_wave():
    # In front of a mirror each wave is doubled in the mean, and the two beat with zeros between.
    mirror, pair = sw.Screen([(-100, 100)], "hard"), WAVE + sw.PlaneWave(degrees=-75)
    solution = sw.solve(mirror, pair, k=1000, tol=1e-3)
    *_, levels = pixels(solution.plot_field(ax=axes(), part="db", x=(0, 9), y=(1, 9), samples=100))
    assert levels.mean() == pytest.approx(10 * np.log10(2), abs=0.3)
    assert levels.max() < 9


@pytest.mark.parametrize("part", ["real", "db"])
def test_a_window_may_hold_no_fluid(grounded, part):
    for size in (1, 1000):
        grounded.plot_field(ax=axes(), part=part, x=(0, size), y=(-2 * size, -size), samples=32)


def test_the_window_follows_a_scene_on_a_national_grid():
    corner = np.array([512_000, 6_204_000])
    sources = sum(sw.LineSource(*(corner + place)) for place in [(-3, 0), (-3, 5)])
    solution = sw.solve(sw.Polygon(TRIANGLE + corner, "hard"), sources + WAVE, k=9, tol=1e-2)
    ax = solution.plot_field(ax=axes(), samples=100)
    (left, right), (bottom, top) = ax.get_xlim() - corner[0], ax.get_ylim() - corner[1]
    assert -9 < left < -3 < 4 < right < 10
    assert -7 < bottom < -1 < 5 < top < 11
    assert (artists(ax, "source")[0].get_xydata() - corner).tolist() == [[-3, 0], [-3, 5]]
    assert len(artists(ax, "incident")) == 1


def test_an_animation_has_no_gaps(grounded):
    ax = axes()
    animation = sw.plot.animate(grounded, ax=ax, frames=4, x=(-1, 5), y=(-1, 3), samples=60)
    animation.to_jshtml()
    x, y, values = pixels(ax)
    u = grounded.field(x, y)
    assert np.isfinite(values).all()
    np.testing.assert_allclose(values[~np.isnan(u)], -u.imag[~np.isnan(u)], atol=1e-9)


@pytest.mark.parametrize(
    ("geometry", "wave", "ends"),
    [
        (sw.Scene(PARTS), WAVE, (-180, 180)),
        (sw.Scene(PARTS, ground=LINING), WAVE, (0, 180)),
        # Its pattern is not symmetric about its line, as that of a soft or hard one is.
        (sw.Screen([(0, 2)], LINING).placed(degrees=30), WAVE, (-180, 180)),
        (sw.Aperture([(0, 2)]), WAVE + 2j * sw.LineSource(0, -1), (-180, 180)),
    ],
    ids=["free", "ground", "material", "sum"],
)
def test_the_far_field_curve_is_the_far_field(geometry, wave, ends):
    solution = sw.solve(geometry, wave, k=3, tol=1e-3)
    ax = solution.plot_far_field(ax=axes())
    degrees, levels = artists(ax, "far field")[0].get_data()
    assert (degrees[0], degrees[-1]) == pytest.approx(ends, abs=0.5)
    assert ax.get_xlim() == ends
    inner = slice(1, -1)
    exact = abs(solution.far_field(degrees=degrees[inner]))
    np.testing.assert_allclose(10 ** (levels[inner] / 20), exact, atol=1e-6)
    polar = solution.plot_far_field(ax=axes(polar=True))
    assert np.ptp(np.degrees(polar.get_xlim())) == pytest.approx(np.ptp(ends))


def test_a_range_under_the_ground(grounded):
    ax = grounded.plot_far_field(ax=axes(), degrees=(-30, 30))
    degrees, levels = artists(ax, "far field")[0].get_data()
    assert np.isnan(levels[degrees < -0.1]).all()
    assert np.isfinite(levels[degrees > 0.1]).all()
    with pytest.raises(ValueError, match="from 0 to 180"):
        grounded.plot_far_field(ax=axes(), degrees=(-90, -30))


@pytest.mark.parametrize(
    ("geometry", "wave", "peaks"),
    [
        (sw.Wall([(0, 0), (1, 1)], "soft"), WAVE, [-50, 140]),
        (sw.Screen([(0, 1)]), WAVE + sw.PlaneWave(degrees=-101.3), [-50, 50, -101.3, 101.3]),
    ],
    ids=["scene", "sum"],
)
def test_an_envelope_keeps_every_beam(geometry, wave, peaks):
    solution = sw.solve(geometry, wave, k=1e7, tol=1e-5)
    degrees, levels = artists(solution.plot_far_field(ax=axes()), "far field")[0].get_data()
    for peak in peaks:
        height = 20 * np.log10(abs(solution.far_field(degrees=peak)))
        assert levels[abs(degrees - peak) < 1].max() == pytest.approx(height, abs=0.01)


def test_the_density_runs_along_the_parts(free):
    ax = free.plot_density(ax=axes())
    s, values = artists(ax, "density")[0].get_data()
    u, du_dn = free.jumps(s)
    np.testing.assert_allclose(values, np.where(s < 2, abs(du_dn) / 3, abs(u)))
    assert np.nanmax(s) == pytest.approx(3 + 2 + 2 * np.sqrt(10), abs=0.01)
    assert "/ k" in ax.get_ylabel()
    assert np.nanmax(values[s > 2]) < ax.get_ylim()[1] < np.nanmax(values[s < 2])
    assert [text.get_text() for text in ax.texts] == ["part 0", "part 1"]


def test_the_density_of_a_part_that_is_partly_gone(grounded):
    assert 0 < grounded.plot_density(ax=axes()).get_ylim()[1] < 100
    with pytest.raises(ValueError, match="has no parts"):
        sw.solve(sw.Scene([], ground="soft"), WAVE, k=1).plot_density(ax=axes())


def test_convergence(grounded):
    best = sw.solve(grounded.geometry, WAVE, k=3, tol=1e-6)
    (error,) = sw.plot.convergence([grounded, best], ax=axes()).lines[0].get_ydata()
    rough, exact = (each.far_field(np.linspace(0, np.pi, 500)) for each in (grounded, best))
    assert error == pytest.approx(abs(rough - exact).max() / abs(exact).max(), rel=0.01, abs=0)


def test_a_local_mean_does_not_reach_through_a_wall():
    post = sw.Scene([sw.Wall([(0, 0), (0, 3)], "hard")], ground="hard")
    solution = sw.solve(post, sw.LineSource(-5, 0.3), k=37, tol=1e-3)
    ax = solution.plot_field(ax=axes(), x=(-10, 60), y=(0, 6), part="modulus", samples=150)
    x, y, values = pixels(ax)
    behind, in_front = (values[(abs(x - middle) < 2) & (y < 2)] for middle in (2, -2))
    assert behind.max() < 0.2 * in_front.mean()


@pytest.mark.parametrize(("sides", "sign"), [((LINING, "hard"), -1), (("hard", LINING), 1)])
def test_strokes_mark_the_lined_side_and_dashes_a_sheet(sides, sign):
    sheet = sw.Wall([(1, 0), (1, 1)], sw.Sheet(permeability=1))
    scene = sw.Scene([sw.Wall([(0, -9), (0, 9)], left=sides[0], right=sides[1]), sheet])
    ax = sw.solve(scene, WAVE, k=1).plot_field(ax=axes(), x=(-2, 2), y=(-1, 2), samples=16)
    (strokes,), (dashes,) = artists(ax, "linings"), artists(ax, "sheets")
    roots, tips = strokes.get_xydata().reshape(-1, 3, 2).transpose(1, 0, 2)[:2]
    assert (roots[:, 0] == 0).all()
    assert (sign * tips[:, 0] > 0).all()
    np.testing.assert_allclose(roots[[0, -1], 1][::-sign], (-1, 2), atol=0.05)
    assert dashes.get_xydata()[:2].tolist() == [[1, 0], [1, 1]]


def test_a_level_with_no_incident_wave_is_blank_and_says_why():
    solution = sw.solve(sw.Scene(PARTS, ground=LINING), sw.PlaneWave(degrees=0), k=1)
    ax = solution.plot_field(ax=axes(), part="db", samples=40)
    assert not ax.images[0].get_visible()
    assert any("cancelled" in text.get_text() for text in ax.texts)
