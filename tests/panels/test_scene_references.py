"""Panels against values from programs that share no code with it: see tests/data/README.md."""

import json
from pathlib import Path

import numpy as np
import pytest

import screenwave as sw

DATA = Path(__file__).parents[1] / "data"
SCENES = json.loads((DATA / "scenes.json").read_text())
STRIPS = json.loads((DATA / "imperfect-strips.json").read_text())
TOLERANCES = [1e-2, 1e-5, 1e-8, 1e-10]
# A case of 8,000 unknowns is solved only once.
SMALL_STRIPS = [case for case in STRIPS if case["k"] < 1e3]
STRIP_RUNS = [
    pytest.param(case, tol, id=f"{case['name']}-{tol}")
    for case in STRIPS
    for tol in (TOLERANCES if case in SMALL_STRIPS else [1e-8])
]
# An agreement is rounded to one digit, so the difference behind it may be this much larger.
ONE_DIGIT = 1.5


def complexes(pairs):
    return np.array(pairs) @ [1, 1j]


def material(data):
    if not isinstance(data, dict):
        return data
    values = {name: complex(*value) for name, value in data.items()}
    return sw.Impedance(**values) if "admittance" in values else sw.Sheet(**values)


def part(data):
    sides = {name: material(data[name]) for name in ("boundary", "left", "right") if name in data}
    return (
        sw.Wall(data["wall"], **sides) if "wall" in data else sw.Polygon(data["polygon"], **sides)
    )


def wave(data):
    return sw.LineSource(*data["line_source"]) if "line_source" in data else sw.PlaneWave(**data)


def strips(case):
    keyword = {"resistive": "conductance", "permeable": "permeability", "impedance": "admittance"}
    name = keyword[case["kind"]]
    below = case.get("value_below", case["value"])
    return [
        sw.Wall([(a, 0), (b, 0)], left=material({name: upper}), right=material({name: lower}))
        for (a, b), upper, lower in zip(case["intervals"], case["value"], below, strict=True)
    ]


def assert_close(ours, pairs, error, scale=None):
    expected = complexes(pairs)
    assert np.abs(ours - expected).max() <= error * (scale or np.abs(expected).max())


@pytest.mark.parametrize("tol", TOLERANCES)
@pytest.mark.parametrize("case", SCENES, ids=lambda case: case["name"])
def test_scenes(case, tol):
    scene = sw.Scene([part(each) for each in case["parts"]], ground=material(case.get("ground")))
    solution = sw.solve(scene, wave(case["wave"]), k=case["k"], method=sw.Panels(tol))
    scale = None if "line_source" in case["wave"] else 1
    field = solution.field(case["x"], case["y"])
    assert_close(field, case["field"], tol + ONE_DIGIT * case["field_agreement"], scale)
    if "theta" in case:
        far_field = solution.far_field(case["theta"])
        assert_close(far_field, case["far_field"], tol + ONE_DIGIT * case["far_field_agreement"])


@pytest.mark.parametrize(("case", "tol"), STRIP_RUNS)
def test_imperfect_strips(case, tol):
    scene = sw.Scene(strips(case))
    solution = sw.solve(scene, wave(case["wave"]), k=case["k"], method=sw.Panels(tol))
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
    solution = sw.solve(sw.Scene(strips(case)), wave(case["wave"]), k=case["k"], tol=1e-10)
    along = [sum(np.clip(x - a, 0, b - a) for a, b in case["intervals"]) for x in case["s"]]
    for ours, name in zip(solution.jumps(along), ("jump_of_u", "jump_of_dudy"), strict=True):
        if name in case:
            assert_close(ours, case[name], 1e-8)
        else:
            assert not ours.any()
