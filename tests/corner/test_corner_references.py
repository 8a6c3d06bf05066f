"""CornerWaves against values from programs that share no code with it: see tests/data/README.md."""

import numpy as np
import pytest

import screenwave as sw
from accuracy_tools import rounding_floor
from reference_scenes import ONE_DIGIT, SCENES, assert_close, scene_of, wave_of

OPEN = [case for case in SCENES if case["made_by"].startswith("corners") or "thick" in case["name"]]


def test_every_open_case_is_here():
    assert len(OPEN) == 19


@pytest.mark.parametrize("tol", [1e-3, 1e-6, 1e-9, 1e-11])
@pytest.mark.parametrize("case", OPEN, ids=lambda case: case["name"])
def test_scenes(case, tol):
    solution = sw.solve(scene_of(case), wave_of(case), k=case["k"], method=sw.CornerWaves(tol))
    scale = None if "line_source" in case["wave"] else 1
    tol += rounding_floor(case["k"], np.hypot(case["x"], case["y"]).max())
    field = solution.field(case["x"], case["y"])
    assert_close(field, case["field"], tol + ONE_DIGIT * case["field_agreement"], scale)
    if "theta" in case:
        far_field = solution.far_field(case["theta"])
        assert_close(far_field, case["far_field"], tol + ONE_DIGIT * case["far_field_agreement"])
