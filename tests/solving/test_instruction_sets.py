"""Every build of the kernels that this processor runs gives right answers.

The level is chosen once in a process, so each is checked by running this file as a script.
"""

import json
import os
import subprocess
import sys

import numpy as np
import pytest

import screenwave as sw
from reference_cases import CASES


def worst_errors():
    """Over the stored cases of moderate k, which take in every kernel of both methods."""
    errors = {"edge_waves": [], "galerkin": []}
    for case in CASES:
        if case.k * case.geometry.span > 500 or len(case.geometry.intervals) > 20:
            continue
        methods = {"edge_waves": sw.EdgeWaves(tol=1e-10)}
        if case.name.startswith("five strips, soft screen, k=10, angle -0.785"):
            methods["galerkin"] = sw.Galerkin(degree=7)
        for name, method in methods.items():
            solution = sw.solve(case.geometry, case.wave, k=case.k, method=method)
            errors[name].extend(np.abs(solution.field(case.x, case.y) - case.field))
            for found, exact in (
                (solution.far_field(case.theta), case.far_field),
                (solution.density(case.s if name == "edge_waves" else []), case.density),
            ):
                if found.size:
                    errors[name].extend(np.abs(found - exact) / np.abs(exact).max())
    return {name: np.max(values) for name, values in errors.items()}


def run_at(level):
    return subprocess.run(
        [sys.executable, "-W", "error", __file__],
        env=os.environ | {"SCREENWAVE_ISA": level, "PYTHONPATH": os.pathsep.join(sys.path)},
        capture_output=True,
        text=True,
        check=False,
    )


@pytest.mark.parametrize("level", sw.build_info()["available_instruction_sets"])
def test_level_is_used_and_is_accurate(level):
    process = run_at(level)
    assert process.returncode == 0, process.stderr
    report = json.loads(process.stdout)
    assert report["level"] == level
    assert report["edge_waves"] < 2e-10
    assert report["galerkin"] < 5e-5


def test_an_unknown_level_is_refused_by_name():
    process = run_at("avx1024")
    assert process.returncode != 0
    assert "SCREENWAVE_ISA must be generic, avx2 or avx512, not 'avx1024'" in process.stderr


if __name__ == "__main__":
    print(json.dumps({"level": sw.build_info()["instruction_set"], **worst_errors()}))
