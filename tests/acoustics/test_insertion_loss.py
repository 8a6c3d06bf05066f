"""Bands, traffic and dB(A), against exact solutions and plain sums."""

import pickle

import numpy as np
import pandas as pd
import pytest
from scipy.integrate import quad
from scipy.special import hankel1e, j0

import screenwave as sw
from screenwave.acoustics import _power, insertion_loss, porous
from screenwave.acoustics._bands import a_weighting

HALF_PLANE = sw.Screen([(-np.inf, 0)], "hard").placed(degrees=90)
EDGE_CASE = {"source": (-10, -2.5), "points": [(20, -1.5)], "speed": 340}
TONES = [125, 500, 1000, 4000]
POST = sw.Wall([(0, 0), (0, 2)], "hard")
BARRIER = sw.Scene([POST], "hard")
GRASS = porous(200e3)


def carslaw(k, z):
    """A point source's field in the shadow of EDGE_CASE, at the distance z along the edge."""
    over = np.hypot(10, 2.5) + np.hypot(20, 1.5)
    path, total = np.hypot(over, z), 0
    for across in (np.hypot(30, 1), np.hypot(10, 1)):
        direct = np.hypot(across, z)
        lag = k * (over**2 - across**2) / (path + direct)

        def along_descent(v, lag=lag, direct=direct):
            w = lag + 1j * v * v
            return (
                hankel1e(1, k * path + 1j * v * v)
                * np.exp(-v * v)
                * v
                / np.sqrt(w * (w + 2 * k * direct))
            )

        breaks = [np.sqrt(lag)] if lag < 40 else None
        total += quad(along_descent, 0, 7, complex_func=True, points=breaks, limit=200)[0]
    return k / (4 * np.pi) * total


def loss_along_the_road(hertz):
    k, distance = 2 * np.pi * hertz / 340, np.hypot(30, 1)
    # At 4 kHz, 3% of the power comes from further than 20 km.
    half = quad(
        lambda a: abs(carslaw(k, distance * np.sinh(a))) ** 2 * distance * np.cosh(a), 0, 16
    )[0]
    return -10 * np.log10(2 * half * 16 * np.pi * distance)


def test_a_coherent_line_behind_a_half_plane():
    exact = [10.40, 15.10, 17.90, 23.83]
    for fraction in (None, 3):
        loss = insertion_loss(HALF_PLANE, bands=TONES, fraction=fraction, **EDGE_CASE)
        np.testing.assert_allclose(
            loss.insertion_loss[:, 0], exact, atol=0.05 if fraction else 0.005
        )


@pytest.mark.parametrize(
    ("hertz", "of_a_point"), zip(TONES, [10.45, 15.15, 17.95, 23.88], strict=True)
)
def test_traffic_behind_a_half_plane_is_carslaws_solution_summed_along_the_road(hertz, of_a_point):
    k, distance = 2 * np.pi * hertz / 340, np.hypot(30, 1)
    assert -20 * np.log10(abs(carslaw(k, 0)) * 4 * np.pi * distance) == pytest.approx(
        of_a_point, abs=0.005
    )
    loss = insertion_loss(HALF_PLANE, bands=[hertz], fraction=None, traffic=True, **EDGE_CASE)
    assert loss.insertion_loss.item() == pytest.approx(loss_along_the_road(hertz), abs=0.03)


def test_traffic_within_a_wavelength_includes_the_waves_that_die_away():
    """Carslaw's solution over the whole line has this energy. They are 5% of it."""
    loss = insertion_loss(
        sw.Screen([(0, np.inf)], "hard"), (0.5, 1), (1, -0.5), 3, None, True, speed=2 * np.pi
    )
    exact = 10 * np.log10(0.00194071586 * 16 * np.pi * np.hypot(0.5, 1.5))
    assert (loss.level.item(), loss.level_without.item()) == pytest.approx((exact, 0), abs=0.02)


def test_traffic_over_grass_is_sommerfelds_point_source_summed_along_the_road():
    """This fails by decibels unless the admittance is scaled with the angle."""
    k, beta = 2 * np.pi * 400 / 343, 1 / GRASS.impedance(400)
    nodes, weights = np.polynomial.legendre.leggauss(3000)
    # Directions from the upright, and then the waves that cling to the ground.
    angles = np.r_[np.pi / 4 * (nodes + 1), np.pi / 2 - 0.6j * (nodes + 1)]
    weights = np.r_[np.pi / 4 * weights, -0.6j * weights]
    cosines, sines = np.cos(angles), np.sin(angles).real
    reflected = weights * sines * (cosines - beta) / (cosines + beta) * np.exp(2.5j * k * cosines)
    z = np.linspace(0, 300, 601)
    along, direct = np.hypot(10, z), np.hypot(np.hypot(10, 0.5), z)
    u = (np.exp(1j * k * direct) / direct + 1j * k * j0(k * np.outer(along, sines)) @ reflected) / (
        4 * np.pi
    )
    energy = (2 * np.sum(abs(u) ** 2) - abs(u[0]) ** 2) * z[1]
    loss = insertion_loss(sw.Scene([], GRASS), (0, 1), (10, 1.5), 400, None, True)
    assert loss.level.item() == pytest.approx(
        10 * np.log10(energy * 16 * np.pi * direct[0]), abs=0.05
    )


@pytest.mark.parametrize(("fraction", "nominal", "middle"), [(1, 250, 10**2.4), (3, 630, 10**2.8)])
def test_a_band_is_the_ratio_of_powers_for_white_noise(fraction, nominal, middle):
    lined = sw.Wall(POST.vertices, left=porous(20e3, 0.1), right="hard")
    scene, sources, (x, y) = sw.Scene([lined], GRASS), [(-4, 0.5), (-7, 0.5)], ([8, 15], [1.5, 4])
    nodes, weights = np.polynomial.legendre.leggauss(24)
    low, high = middle * 10 ** (np.array([-0.15, 0.15]) / fraction)
    powers = 0
    for hertz, weight in zip(low + (high - low) * (nodes + 1) / 2, weights, strict=True):
        for source in sources:
            tone = sw.solve(scene, sw.LineSource(*source), frequency=hertz, speed=343, tol=1e-3)
            powers += weight * np.abs([tone.incident_field(x, y), tone.field(x, y)]) ** 2
    loss = insertion_loss(scene, sources, np.transpose([x, y]), [nominal], fraction)
    np.testing.assert_allclose(
        loss.insertion_loss[0], 10 * np.log10(powers[0] / powers[1]), atol=0.05
    )


def test_a_band_of_traffic_with_materials_against_a_product_rule():
    def scene(hertz, cosine):
        """What a wave that is oblique to the road sees."""
        ground = sw.Impedance(admittance=1 / GRASS.impedance(hertz) / cosine)
        return sw.Scene([sw.Wall(POST.vertices, sw.Sheet(permeability=0.03j / cosine))], ground)

    powers = 0
    for node, weight in zip(*np.polynomial.legendre.leggauss(4), strict=True):
        hertz = 10**2.7 * (np.cosh(0.05 * np.log(10)) + node * np.sinh(0.05 * np.log(10)))
        for s, step in zip(*np.polynomial.legendre.leggauss(40), strict=True):
            cosine = np.sin(np.pi * (s + 1) ** 2 / 8)
            k = 2 * np.pi * hertz / 343 * cosine
            tone = sw.solve(scene(hertz, cosine), sw.LineSource(-4, 0.5), k=k, tol=1e-2)
            powers += (
                weight
                * step
                * k
                * (s + 1)
                * np.abs([tone.incident_field(10, 1.5), tone.field(10, 1.5)]) ** 2
            )
    leaky = sw.Scene([sw.Wall(POST.vertices, sw.Sheet(permeability=0.03j))], GRASS)
    loss = insertion_loss(leaky, (-4, 0.5), (10, 1.5), [500], traffic=True)
    assert loss.insertion_loss.item() == pytest.approx(
        10 * np.log10(powers[0] / powers[1]), abs=0.05
    )


def test_the_overall_loss_weights_the_bands():
    """In free field the level without the barrier is the source's own."""
    loss = insertion_loss(HALF_PLANE, **EDGE_CASE)
    assert loss.band.values[[0, 2, 5, -1]].tolist() == [100, 160, 315, 5000]
    assert 10 * np.log10(np.sum(10 ** (loss.spectrum / 10))) == pytest.approx(
        0, abs=0.5
    )  # whole dB
    weights = 10 ** (loss.spectrum / 10)
    passed = (weights * 10 ** (-loss.insertion_loss / 10)).sum("band") / weights.sum()
    assert loss.overall.item() == pytest.approx(-10 * np.log10(passed.item()), abs=0.01)
    octaves = insertion_loss(HALF_PLANE, fraction=1, **EDGE_CASE)
    assert octaves.spectrum.values == pytest.approx(
        [-14.5, -10.2, -7.2, -3.9, -6.4, -11.4], abs=0.1
    )


def test_a_spectrum_of_ones_own_is_a_weighted_unless_it_is_already():
    # The table of IEC 61672.
    assert a_weighting(10 ** (np.array([15, 20, 27, 34, 40]) / 10)) == pytest.approx(
        [-39.4, -19.1, -3.2, 1.3, -2.5], abs=0.05
    )
    for spectrum in ([80, 70], {1000: 70, 100: 80, 63: 99}, pd.Series([80, 70], [100, 1000])):
        loss = insertion_loss(HALF_PLANE, bands=[100, 1000], spectrum=spectrum, **EDGE_CASE)
        assert loss.spectrum.values == pytest.approx([60.9, 70], abs=0.05)
    loss = insertion_loss(
        HALF_PLANE, bands=[100, 1000], spectrum=[80, 70], a_weighted=True, **EDGE_CASE
    )
    assert loss.spectrum.values == pytest.approx([80, 70])


def test_another_scene_to_compare_with():
    low = sw.Scene([sw.Wall([(0, 0), (0, 1)], "hard")], "hard")
    each = [
        insertion_loss(s, (-4, 0.5), (9, 1.5), [400]).insertion_loss.item() for s in (BARRIER, low)
    ]
    raised = insertion_loss(BARRIER, (-4, 0.5), (9, 1.5), [400], without=low)
    assert raised.insertion_loss.item() == pytest.approx(each[0] - each[1], abs=0.05)


def test_porous_materials():
    assert GRASS.impedance(200) == pytest.approx(6.5 + 8.43j)
    assert porous(200e3, model="delany-bazley").impedance(200) == pytest.approx(10.08 + 11.9j)
    assert porous(20e3, 2).impedance(2000) == pytest.approx(porous(20e3).impedance(2000))
    # A thin layer is a spring of air, between its adiabatic and isothermal stiffness.
    stiffness = porous(5e3, 0.005).impedance(500).imag * 2 * np.pi * 500 / 343 * 0.005
    assert 0.4 < stiffness < 1
    assert pickle.loads(pickle.dumps(GRASS)) == GRASS
    with pytest.raises(ValueError, match=r'would create energy.*use model = "miki"'):
        porous(20e3, 0.02, model="delany-bazley").impedance(100)
    with pytest.warns(UserWarning, match="kPa s/m², give 200e3"):
        porous(200)


def test_what_cannot_be_had_is_said(monkeypatch):
    shed = sw.Scene([sw.Wall([(0, 0), (0, 1), (1, 1), (1, 0)], "hard")], GRASS)
    with pytest.warns(sw.AccuracyWarning, match="may be sealed in"):
        insertion_loss(shed, (-3, 0.5), (0.5, 0.5), [125])
    with pytest.warns(UserWarning, match="under the ground: cellar"):
        loss = insertion_loss(BARRIER, (-3, 0.5), {"cellar": (5, -1), "yard": (5, 1)}, [125])
    assert np.isnan(loss.overall.values).tolist() == [True, False]
    monkeypatch.setattr(_power, "_MOST_QUICK_POINTS", 16)
    with pytest.warns(sw.AccuracyWarning, match="had not settled"):
        insertion_loss(BARRIER, (-3, 1), (5, 1.5), [4000], 1)


def test_the_table_is_saved_and_opened(tmp_path):
    loss = insertion_loss(BARRIER, (-3, 0.5), {"Straße": (5, 1)}, [125, 250], 1)
    sw.save_dataset(loss, tmp_path / "loss.nc")
    assert sw.open_dataset(tmp_path / "loss.nc").equals(loss)


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"bands": [300]}, "such as 250 or 315 Hz, not 300"),
        ({"bands": [315], "fraction": 1}, "middles of octaves, such as 250 or 500"),
        ({"bands": [125, 126]}, "a band twice"),
        ({"fraction": 1 / 3}, "1 for octaves or 3 for thirds"),
        ({"traffic": "yes"}, "traffic must be True or False"),
        ({"spectrum": [1, 2]}, "each of the 18 bands"),
        ({"spectrum": {125: 1, 250: 2}}, "spectrum is in octaves"),
        ({"spectrum": {125: 1}, "bands": [125, 250]}, "no level for 250 Hz"),
        ({"points": [(-3, 0.5)]}, "is at a source"),
    ],
)
def test_bad_input_is_named(given, message):
    with pytest.raises((TypeError, ValueError), match=message):
        insertion_loss(BARRIER, **{"source": (-3, 0.5), "points": [(5, 1)]} | given)


def test_likely_slips_are_questioned():
    def loss(scene=BARRIER, points=(9, 1.5)):
        return insertion_loss(scene, sw.LineSource(-4, 0.5), points, [125])

    assert loss(points=pd.DataFrame({"Height (m)": [1.5], "Distance (m)": [9]})).equals(loss())
    with pytest.warns(UserWarning, match="y was taken as the height"):
        loss(points=pd.DataFrame({"x": [9], "y": [0], "z": [1.5]}))
    with pytest.warns(UserWarning, match="has no ground"):
        loss(POST)
    with pytest.warns(UserWarning, match="for grass, give"):
        loss(sw.Scene([POST], "soft"))


@pytest.mark.parametrize("hertz", [0.2, 1, 5])
def test_traffic_that_is_far_less_than_a_wavelength_away(hertz):
    loss = insertion_loss(HALF_PLANE, bands=[hertz], fraction=None, traffic=True, **EDGE_CASE)
    assert loss.insertion_loss.item() == pytest.approx(loss_along_the_road(hertz), abs=0.05)
    assert loss.level_without.item() == pytest.approx(0, abs=0.01)


@pytest.mark.parametrize("traffic", [False, True])
def test_an_endless_lined_barrier_is_the_limit_of_a_tall_one(traffic):
    lining = sw.Impedance(admittance=lambda frequency: 0.3 + frequency / 2000)
    case = {"source": (-2, -1), "points": [(3, -1)], "bands": [250], "traffic": traffic}
    endless = insertion_loss(sw.Screen([(-np.inf, 0)], lining).placed(degrees=90), **case)
    tall = insertion_loss(sw.Wall([(0, -3000), (0, 0)], lining), **case)
    np.testing.assert_allclose(endless.insertion_loss, tall.insertion_loss, atol=0.1)


def test_far_from_its_gap_a_porous_wall_has_the_loss_of_an_endless_one():
    wall = sw.Aperture([(1000, 1001)], sw.Sheet(permeability=lambda frequency: 50 / frequency))
    loss = insertion_loss(wall, (0, 30), [(0, -30)], [500, 2000], None)
    twice = 100 / loss.band
    np.testing.assert_allclose(loss.insertion_loss[:, 0], 20 * np.log10(1 + 1 / twice), atol=0.02)


def test_a_wave_along_an_endless_wall_that_does_not_fade_is_questioned():
    wall = sw.Screen([(-50, np.inf)], sw.Impedance(admittance=-1j))
    with pytest.warns(sw.AccuracyWarning, match="endless wall hardly fades"):
        insertion_loss(wall, (0, 0.05), [(10, 0.05)], [250], None, traffic=True)


def test_a_grating_is_refused():
    with pytest.raises(ValueError, match="a Grating takes only plane waves"):
        insertion_loss(sw.Grating([(0, 1)], 2, "hard"), (0, 1), [(0, -1)])
