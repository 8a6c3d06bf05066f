"""What Python adds to the solution of a scene. tests/panels/ has the method's accuracy."""

import contextlib
import os
import pickle
import pty
import subprocess
import sys
import termios

import numpy as np
import pytest

import screenwave as sw
from fresh_process import run
from screenwave._base import progress

WAVE, LINING = sw.PlaneWave(degrees=-60), sw.Impedance(admittance=0.4 - 0.2j)
BEND = sw.Wall([(0, 1), (0, 0), (2, 0)], left=LINING, right="hard")
ZIGZAG = "sw.Wall([(n, n % 2) for n in range(21)], 'hard')"


@pytest.fixture(scope="module")
def solution():
    return sw.solve(BEND, WAVE, k=3, tol=1e-7)


@pytest.mark.parametrize(
    ("geometry", "tol", "method"),
    [
        (BEND, None, sw.Panels(1e-5)),
        (BEND, 1e-3, sw.Panels(1e-3)),
        (sw.Screen.grating(count=2, period=2, width=1, boundary=LINING), None, sw.EdgeWaves(1e-8)),
        (sw.Wall([(0, 0), (1, 1), (2, 2)], "hard"), None, sw.EdgeWaves(1e-8)),
        (sw.Screen([(0, 1)]), None, sw.EdgeWaves(1e-8)),
    ],
)
def test_each_method_has_its_own_default_tolerance(geometry, tol, method):
    solver = sw.Solver(geometry, k=1, tol=tol)
    assert (solver.geometry, solver.method) == (geometry, method)
    assert sw.solve(geometry, WAVE, k=1, tol=tol).method == method
    assert sw.sweep(geometry, k=1, degrees=-60, tol=tol).method == repr(method)


def test_a_placed_screen_of_a_material_is_its_walls():
    screen = sw.Screen([(1, 2), (3, 5)], LINING).placed(origin=(1, -1), degrees=90)
    walls = sw.Scene([sw.Wall([(1, 0), (1, 1)], LINING), sw.Wall([(1, 2), (1, 4)], LINING)])
    one, other = (sw.solve(geometry, WAVE, k=2) for geometry in (screen, walls))
    assert one.field(3, 1) == pytest.approx(other.field(3, 1), abs=1e-4)
    np.testing.assert_allclose(one.jumps([1.5, 4.5]), other.jumps([0.5, 2.5]), atol=1e-3)


@pytest.mark.parametrize("kind", [sw.Screen, sw.Aperture])
@pytest.mark.parametrize("boundary", ["soft", "hard"])
def test_panels_takes_strips_and_openings_where_they_are_placed(kind, boundary):
    geometry = kind([(1, 2), (3, 5)], boundary).placed(origin=(1, -1), degrees=25)
    found, exact = (sw.solve(geometry, WAVE, k=4, method=m) for m in (sw.Panels(1e-8), None))
    for read in (lambda s: s.field([0, 4], [2, -3]), lambda s: s.density([1.4, 2.5, 4])):
        np.testing.assert_allclose(read(found), read(exact), atol=1e-6)


def test_the_field_is_the_incident_and_the_scattered(solution):
    x, y = np.array([-1, 3]), np.array([[0.5], [-2]])
    plane = np.exp(3j * (x * 0.5 - y * np.sqrt(0.75)))
    np.testing.assert_allclose(solution.incident_field(x, y), plane)
    np.testing.assert_allclose(solution.field(x, y) - solution.scattered_field(x, y), plane)


def test_jumps_are_left_minus_right(solution):
    x, sides = np.array([0.5, 1.2]), np.array([[1e-7], [-1e-7]])
    u, du_dn = solution.jumps(1 + x)
    np.testing.assert_allclose(u, np.subtract(*solution.field(x, sides)), atol=1e-4)
    np.testing.assert_allclose(du_dn, np.subtract(*solution.gradient(x, sides)[1]), atol=1e-3)


def test_what_is_scattered_and_absorbed_is_taken_from_the_wave(solution):
    taken = solution.far_field(WAVE.radians).imag / solution.k
    assert solution.absorption > 0.1 * taken
    assert solution.cross_section + solution.absorption == pytest.approx(taken, rel=1e-6)
    assert not hasattr(solution, "transmission")
    assert not hasattr(solution, "coefficients")


def test_a_solver_pickles_and_gives_the_monostatic_field(solution):
    solver = pickle.loads(pickle.dumps(sw.Solver(BEND, k=3)))
    back = solution.far_field(degrees=120)
    assert solver.monostatic(degrees=120) == pytest.approx(back, abs=1e-3)


def test_a_soft_part_in_water_waves_is_taken_as_meant():
    # A warning would be an error here.
    sw.solve(sw.Wall([(0, 0), (50, 0)], "soft"), WAVE, period=9, depth=12)
    sw.sweep(sw.Screen([(0, 50)], sw.Impedance(impedance=0)), period=9, depth=12, degrees=0)


def test_a_shortfall_is_a_warning_at_the_callers_line():
    with pytest.warns(sw.AccuracyWarning) as caught:
        sw.solve(sw.Wall([(0, 0), (1, 0)], "soft"), WAVE, k=1e12)
    assert [warning.filename for warning in caught] == [__file__]


def test_a_scene_too_large_for_memory_is_refused():
    for call in (
        lambda: sw.solve(BEND, WAVE, k=1e7),
        lambda: sw.Solver(BEND, k=1e7),
        lambda: sw.sweep(BEND, k=[1, 1e7], degrees=-60),
    ):
        with pytest.raises(MemoryError, match=r"\d [GTP]B"):
            call()


def test_ctrl_c_stops_a_long_solve():
    code = f"""
        import os, signal, threading, time
        sw.set_threads(1)

        def interrupt():
            global sent
            sent = time.process_time()
            os.kill(os.getpid(), signal.SIGINT)

        signal.signal(signal.SIGINT, signal.default_int_handler)
        threading.Timer(0.7, interrupt).start()
        try:
            sw.solve({ZIGZAG}, WAVE, k=300, method=sw.Panels())
        except KeyboardInterrupt:
            print(time.process_time() - sent)
        sw.solve({ZIGZAG}, WAVE, k=1, tol=1e-2)
        """
    assert float(run(code)) < 1


def on_a_terminal(code, columns):
    """All that the code writes to a terminal on stderr."""
    ours, theirs = pty.openpty()
    termios.tcsetwinsize(theirs, (24, columns))
    with subprocess.Popen([sys.executable, "-c", code], stderr=theirs) as process:
        os.close(theirs)
        written = b""
        with contextlib.suppress(OSError):  # the other end has closed
            while chunk := os.read(ours, 4096):
                written += chunk
    os.close(ours)
    assert process.returncode == 0, written.decode()
    return written.decode()


def left_on_the_line(written):
    line = ""
    for text in written.split("\r"):
        line = text + line[len(text) :]
    return line.strip()


# The first line that is drawn stops the solve, so the test need not wait for its end.
STOPPED_ONCE_SHOWN = f"""
import sys, screenwave as sw
from screenwave._base import progress
progress._QUIET_SECONDS = 0.1
write = progress._line.write

def write_and_stop(text):
    write(text)
    if text:
        raise KeyboardInterrupt

progress._line.write = write_and_stop
try:
    sw.solve({ZIGZAG}, sw.PlaneWave(degrees=-60), k=180, method=sw.Panels())
except KeyboardInterrupt:
    sys.exit(0)
sys.exit("no progress was reported")
"""


@pytest.mark.parametrize("columns", [80, 24])
def test_progress_is_one_line_that_erases_itself(columns):
    written = on_a_terminal(STOPPED_ONCE_SHOWN, columns)
    assert "screenwave: " in written
    assert ("unknowns" in written) == (columns == 80)
    assert "\n" not in written
    assert max(map(len, written.split("\r"))) < columns
    assert left_on_the_line(written) == ""


def test_progress_is_not_written_to_a_pipe():
    run(STOPPED_ONCE_SHOWN, prelude="")


def test_progress_waits_two_seconds_in_each_call(monkeypatch):
    shown = []
    with progress.progress_to(shown.append):
        for now, fraction in [(5, 0.1), (6.9, 0.2), (7.1, 0.5), (7.2, None), (9, 0.1), (10, None)]:
            monkeypatch.setattr(progress.time, "monotonic", lambda now=now: now)
            progress._line.show(fraction and ("factoring", 12000.0, fraction))
    assert shown == ["factoring, 12,000 unknowns: 50% (2 s)", ""]
