"""Panels against values from programs that share no code with it: see tests/data/README.md."""

import json

import numpy as np
import pytest

import screenwave as sw
from reference_scenes import DATA, ONE_DIGIT, SCENES, assert_close, material, scene_of, wave_of

SMALL_SCENES = [case for case in SCENES if case["k"] < 1e3 and "infinite" not in case["name"]]
STRIPS = [
    case
    for case in json.loads((DATA / "imperfect-strips.json").read_text())
    if case["k"] < 1e5 and np.isfinite(np.array(case["intervals"], float)).all()
]
TOLERANCES = [1e-2, 1e-5, 1e-8, 1e-10]
# A case of 8,000 unknowns is solved only once.
SMALL_STRIPS = [case for case in STRIPS if case["k"] < 1e3]
STRIP_RUNS = [
    pytest.param(case, tol, id=f"{case['name']}-{tol}")
    for case in STRIPS
    for tol in (TOLERANCES if case in SMALL_STRIPS else [1e-8])
]


def strips(case):
    keyword = {"resistive": "conductance", "permeable": "permeability", "impedance": "admittance"}
    name = keyword[case["kind"]]
    below = case.get("value_below", case["value"])
    return [
        sw.Wall([(a, 0), (b, 0)], left=material({name: upper}), right=material({name: lower}))
        for (a, b), upper, lower in zip(case["intervals"], case["value"], below, strict=True)
    ]


@pytest.mark.parametrize("tol", TOLERANCES)
@pytest.mark.parametrize("case", SMALL_SCENES, ids=lambda case: case["name"])
def test_scenes(case, tol):
    scene = scene_of(case)
    solution = sw.solve(scene, wave_of(case), k=case["k"], method=sw.Panels(tol))
    scale = None if "line_source" in case["wave"] else 1
    field = solution.field(case["x"], case["y"])
    assert_close(field, case["field"], tol + ONE_DIGIT * case["field_agreement"], scale)
    if "theta" in case:
        far_field = solution.far_field(case["theta"])
        assert_close(far_field, case["far_field"], tol + ONE_DIGIT * case["far_field_agreement"])


@pytest.mark.parametrize(("case", "tol"), STRIP_RUNS)
def test_imperfect_strips(case, tol):
    scene = sw.Scene(strips(case))
    solution = sw.solve(scene, wave_of(case), k=case["k"], method=sw.Panels(tol))
    field = solution.field(case["x"], case["y"])
    assert_close(field, case["field"], tol + case["field_accuracy"], 1)
    far_field = solution.far_field(case["theta"])
    assert_close(far_field, case["far_field"], tol + case["far_field_accuracy"])
    if "absorption" in case:
        assert solution.absorption == pytest.approx(case["absorption"], abs=tol)


@pytest.mark.parametrize(
    "case", [each for each in SMALL_STRIPS if "s" in each], ids=lambda c: c["name"]
)
def test_jumps_on_imperfect_strips(case):
    solution = sw.solve(sw.Scene(strips(case)), wave_of(case), k=case["k"], tol=1e-10)
    along = [sum(np.clip(x - a, 0, b - a) for a, b in case["intervals"]) for x in case["s"]]
    for ours, name in zip(solution.jumps(along), ("jump_of_u", "jump_of_dudy"), strict=True):
        if name in case:
            assert_close(ours, case[name], 1e-8)
        else:
            assert not ours.any()
