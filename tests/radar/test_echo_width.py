"""Echo widths in both polarisations, against the series for a cylinder."""

import numpy as np
import pytest
from scipy.special import h1vp, hankel1, jv, jvp

import screenwave as sw
from screenwave.radar import echo_width

HERTZ, RADIUS = 1e9, 0.1
K = 2 * np.pi * HERTZ / 299_792_458
ANGLES = np.arange(0, 181, 30)
ORDERS = np.arange(-20, 21)
TURNS = np.linspace(0, 2 * np.pi, 48, endpoint=False)
# With the circle's area.
RING = (
    RADIUS * np.sqrt(TURNS[1] / np.sin(TURNS[1])) * np.column_stack([np.cos(TURNS), np.sin(TURNS)])
)
J, DJ, H, DH = (f(ORDERS, K * RADIUS) for f in (jv, jvp, hankel1, h1vp))


def in_decibels(coefficients):
    """For a radar at 0°, and receivers at ANGLES."""
    pattern = np.exp(1j * np.outer(np.radians(ANGLES - 180), ORDERS)) @ coefficients
    return 10 * np.log10(4 / K * abs(pattern) ** 2)


@pytest.mark.parametrize("ohms", [0, 150 - 40j])
def test_a_coated_cylinder(ohms):
    """The tangential E is Z_s times n × H."""
    z = ohms / 376.73
    exact = [(J - 1j * z * DJ) / (H - 1j * z * DH), (DJ + 1j * z * J) / (DH + 1j * z * H)]
    target = sw.Polygon(RING, sw.Impedance(impedance=z) if ohms else "hard")
    echo = echo_width(target, frequency=HERTZ, degrees=0, receiver_degrees=ANGLES, tol=1e-3)
    assert echo.polarisation.values.tolist() == ["TM", "TE"]
    np.testing.assert_allclose(echo.echo_width_db[:, 0, 0], list(map(in_decibels, exact)), atol=0.1)
    back = echo_width(target, frequency=[HERTZ], degrees=0, polarisation=["VV", "hh"], tol=1e-3)
    np.testing.assert_allclose(back.echo_width[:, 0, 0], echo.echo_width[:, 0, 0, 0], rtol=1e-6)


def test_a_resistive_tube():
    """The tangential E is R_s times the current."""
    resistance = 0.5 * 2 / (np.pi * K * RADIUS)
    exact = [J * J / (J * H + resistance), DJ * DJ / (DJ * DH + resistance)]
    tube = sw.Wall([*RING, RING[0]], sw.Sheet(conductance=lambda frequency: 2 * frequency / HERTZ))
    echo = echo_width(tube, frequency=HERTZ, degrees=0, receiver_degrees=ANGLES, tol=1e-3)
    np.testing.assert_allclose(echo.echo_width_db[:, 0, 0], list(map(in_decibels, exact)), atol=0.1)


def test_a_plate_against_frequency_tends_to_physical_optics(tmp_path):
    echo = echo_width(sw.Screen([(0, 1)]), frequency=[30e9, 10e9, 300e9], degrees=[90])
    expected = 2 * np.pi / echo.wavelength
    np.testing.assert_allclose(echo.echo_width / expected, 1, atol=0.002)
    sw.save_dataset(echo, tmp_path / "echo.nc")
    assert sw.open_dataset(tmp_path / "echo.nc").equals(echo)


def test_no_radar_lies_under_the_ground():
    fin = sw.Scene([sw.Wall([(0, 0), (0, 0.2)], "soft")], "soft")
    for receivers in (None, [30]):
        echo = echo_width(fin, frequency=HERTZ, degrees=[30, -30], receiver_degrees=receivers)
        assert np.isnan(echo.echo_width.values).ravel().tolist() == [False, True] * 2


def test_likely_slips_are_named():
    plate = sw.Screen([(0, 1)])
    with pytest.warns(UserWarning, match="gigahertz, give 10e9"):
        echo_width(plate, frequency=10, degrees=90, polarisation="TM")
    with pytest.warns(UserWarning, match="for a resistive card give conductance"):
        echo_width(sw.Screen([(0, 0.1)], sw.Sheet(permeability=1)), frequency=HERTZ, degrees=90)
    with pytest.warns(UserWarning, match="if 150 is in ohms"):
        echo_width(sw.Screen([(0, 0.1)], sw.Impedance(impedance=150)), frequency=HERTZ, degrees=90)
    with pytest.raises(ValueError, match="polarisation must be 'TM'"):
        echo_width(plate, frequency=HERTZ, degrees=90, polarisation="circular")
    with pytest.warns(sw.AccuracyWarning, match="for TE at 1 GHz"):
        echo_width(plate, frequency=HERTZ, degrees=90, polarisation="TE", tol=1e-16)


def test_a_resistive_card_agrees_with_panels():
    card = sw.Screen([(0, 0.5)], sw.Sheet(conductance=lambda frequency: 2 * frequency / HERTZ))
    case = {"frequency": [HERTZ, 2 * HERTZ], "degrees": [20, 90, 250]}
    echo, other = echo_width(card, **case), echo_width(card, **case, method=sw.Panels(1e-5))
    assert "EdgeWaves" in echo.method
    np.testing.assert_allclose(echo.far_field, other.far_field, atol=1e-3)


def test_a_slot_in_an_endless_card():
    """A wide slot takes away the reflection of its own width, by physical optics."""
    card = sw.Aperture([(0, 1)], sw.Sheet(conductance=2))
    echo = echo_width(card, frequency=100e9, degrees=90)
    np.testing.assert_allclose(echo.echo_width / (2 * np.pi / echo.wavelength), 0.25, rtol=0.01)


def test_a_grating_has_no_echo_width():
    with pytest.raises(ValueError, match="a Grating is infinite, and has orders"):
        echo_width(sw.Grating([(0, 0.1)], 0.2), frequency=HERTZ, degrees=90)
