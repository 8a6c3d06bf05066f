"""What release 1.0 pickled still opens, although its private modules have moved."""

import operator
import pickle
from pathlib import Path

import numpy as np
import pytest

import screenwave as sw
from fresh_process import run

FILES = sorted((Path(__file__).parents[1] / "data").glob("release-1.0-protocol-*.pickle"))
each_file = pytest.mark.parametrize("file", FILES, ids=lambda file: file.stem[-10:])
FIELD = -0.9858 + 0.5460j


@each_file
def test_pickles_hold_what_they_held(file):
    with pytest.warns(UserWarning, match="45 is 7.16 turns"):
        saved = pickle.loads(file.read_bytes())
    assert saved["screen"] == sw.Screen([(0, 2), (2.5, 6)])
    gaps = sw.Aperture([(-np.inf, -3), (0, 2)], "soft").placed(origin=(3, 1), degrees=20)
    assert saved["gaps"] == gaps
    assert list(map(repr, saved["waves"])) == [
        "PlaneWave(degrees=-45.0)",
        "PlaneWave(radians=45.0)",
        "PlaneWave(direction=(3.0, -4.0))",
        "LineSource(x=1.0, y=2.0)",
    ]
    assert saved["methods"] == [sw.EdgeWaves(1e-10), sw.Galerkin(4, 11, 0.2, 0.5)]
    assert saved["sea"] == sw.water.RandomSea(significant_period=9, depth=12, degrees=-70, s_max=25)
    assert saved["solver"].method == sw.Galerkin(degree=7)
    for field in (
        saved["solution"].field,
        saved["bound_method"],
        saved["solver"].solve(saved["waves"][0]).field,
    ):
        assert field(1, 2) == pytest.approx(FIELD, abs=1e-4)
    assert saved["source_solution"].field(4, -2) == pytest.approx(
        0.001061776 - 0.004067053j, abs=1e-9
    )
    assert isinstance(saved["warning"], sw.AccuracyWarning)
    for name, value in saved["names"].items():
        assert value is operator.attrgetter(name.partition(".")[2])(sw)
    assert saved["constructors"] == [
        sw.Screen.grating,
        sw.Aperture.cantor,
        sw.Screen.placed,
        sw.Solution.far_field,
    ]


def test_a_pickle_opens_before_the_package_is_imported():
    code = """
        import pickle, sys, warnings
        warnings.simplefilter("ignore")
        print(format(pickle.load(sys.stdin.buffer)["solution"].field(1, 2), ".4f"))
        """
    assert run(code, data=FILES[0].read_bytes(), prelude="") == format(FIELD, ".4f")


def test_windows_is_told_to_use_wsl():
    code = """
        import sys
        sys.platform = "win32"
        try:
            import screenwave
        except ImportError as error:
            print(error)
        """
    assert "use WSL" in run(code, prelude="")
