"""The problems of data/cases.json, with their reference values as arrays."""

import json
from dataclasses import dataclass
from pathlib import Path

import numpy as np

import screenwave as sw


@dataclass(frozen=True, eq=False)
class Case:
    """`theta` and `s` are empty, and `cross_section` is None, where a case has no such values."""

    name: str
    geometry: sw.Screen | sw.Aperture
    wave: sw.PlaneWave | sw.LineSource
    k: float
    source: str
    agreement: float
    x: np.ndarray
    y: np.ndarray
    field: np.ndarray
    theta: np.ndarray
    far_field: np.ndarray
    s: np.ndarray
    density: np.ndarray
    cross_section: float | None

    def __str__(self):
        return self.name


def _complexes(pairs):
    return np.array([complex(*pair) for pair in pairs], dtype=complex)


def _case(entry):
    kind = sw.Screen if entry["kind"] == "screen" else sw.Aperture
    wave = entry["wave"]
    return Case(
        name=entry["name"],
        geometry=kind(np.array(entry["intervals"], dtype=float), entry["boundary"]),
        wave=sw.LineSource(*wave["source"]) if "source" in wave else sw.PlaneWave(**wave),
        k=entry["k"],
        source=entry["source"],
        agreement=entry["agreement"],
        x=np.array(entry["x"]),
        y=np.array(entry["y"]),
        field=_complexes(entry["field"]),
        theta=np.array(entry["theta"]),
        far_field=_complexes(entry["far_field"]),
        s=np.array(entry.get("s", [])),
        density=_complexes(entry.get("density", [])),
        cross_section=entry.get("cross_section"),
    )


CASES = [
    _case(entry)
    for entry in json.loads((Path(__file__).parents[1] / "data" / "cases.json").read_text("utf-8"))
]
