"""Reads tests/data/scenes.json."""

import json
from pathlib import Path

import numpy as np

import screenwave as sw

DATA = Path(__file__).parents[1] / "data"
SCENES = json.loads((DATA / "scenes.json").read_text())
# An agreement is rounded to one digit, so the difference behind it may be this much larger.
ONE_DIGIT = 1.5


def material(data):
    if not isinstance(data, dict):
        return data
    values = {name: complex(*value) for name, value in data.items()}
    return sw.Impedance(**values) if "admittance" in values else sw.Sheet(**values)


def _part(data):
    sides = {name: material(data[name]) for name in ("boundary", "left", "right") if name in data}
    if "wall" in data:
        return sw.Wall(data["wall"], **sides, infinite=data.get("infinite"))
    return sw.Polygon(data["polygon"], **sides)


def scene_of(case):
    return sw.Scene([_part(each) for each in case["parts"]], ground=material(case.get("ground")))


def wave_of(case):
    data = case["wave"]
    return sw.LineSource(*data["line_source"]) if "line_source" in data else sw.PlaneWave(**data)


def assert_close(ours, pairs, error, scale=None):
    expected = np.array(pairs) @ [1, 1j]
    assert np.abs(ours - expected).max() <= error * (scale or np.abs(expected).max())
