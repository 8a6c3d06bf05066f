"""Gratings, materials, beams, derivatives and maps give the same bits on any number of threads."""

import numpy as np
import pytest

import screenwave as sw
from materials_on_lines import MATERIALS

X, Y = np.linspace(-3, 9, 700), np.sin(np.arange(700))
WAVE, BEAM = sw.PlaneWave(degrees=-50), sw.GaussianBeam(waist=0.6, focus=(1, 1), degrees=-70)
LINED = sw.Screen.grating(count=4, period=1, width=0.6, boundary=MATERIALS["lined"])
MANY = sw.Screen.grating(count=300, period=1, width=0.6)
MAP = np.linspace(-30, 330, 200), np.linspace(-150, 150, 101)[:, None]
JOBS = {
    "series": lambda: sw.solve(LINED, WAVE, k=1e4).gradient(*MAP),
    "spectrum": lambda: sw.solve(MANY, WAVE, k=20).field(*MAP),
    "table": lambda: sw.solve(MANY, WAVE, k=20).far_field(np.linspace(0, 7, 20_000)),
    "orders": lambda: sw.solve(sw.Grating([(0, 1)], 3), WAVE, k=1e4).orders.reflection,
    "grating": lambda: sw.solve(sw.Grating([(0, 1)], 3, "hard"), WAVE, k=300).field(X, Y / 4),
    "absorption": lambda: sw.solve(LINED, sw.LineSource(1, 1), k=30).absorption,
    "beam": lambda: sw.solve(sw.Aperture([(0, 1)], MATERIALS["porous"]), BEAM, k=30).field(X, Y),
    "derivatives": lambda: sw.solve(sw.Aperture([(0, 1)]), BEAM, k=30).sensitivity(x=X, y=Y),
}


@pytest.mark.parametrize("job", JOBS.values(), ids=JOBS)
def test_the_bits_do_not_depend_on_the_threads(job):
    before, results = sw.get_threads(), []
    try:
        for threads in (1, 3):
            sw.set_threads(threads)
            results.append(job())
    finally:
        sw.set_threads(before)
    assert np.isfinite(results[0]).all()
    np.testing.assert_array_equal(*results)
