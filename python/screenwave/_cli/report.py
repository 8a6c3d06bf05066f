"""What a command prints: a few lines for a reader, or one JSON object for a script."""

from __future__ import annotations

import json
import math
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from .._problem.geometry import Geometry
from .._problem.waves import LineSource, PlaneWave, Wave

# More points than this are left to the table.
POINTS_SHOWN = 8


@dataclass
class Report:
    title: str
    lines: list[tuple[str, str]] = field(default_factory=list)
    values: dict[str, Any] = field(default_factory=dict)

    def add(self, label: str, text: str, **values: object) -> None:
        self.lines.append((label, text))
        self.values |= values

    def add_geometry(self, geometry: Geometry) -> None:
        count, plural = len(geometry.intervals), "s" * (len(geometry.intervals) > 1)
        if geometry.kind == "screen":
            text = f"{count} {geometry.boundary} strip{plural}"
        else:
            text = f"{count} opening{plural} in a {geometry.boundary} wall"
        extent = f"span {geometry.span:.6g}" if geometry._is_finite else "semi-infinite"
        self.add(
            "geometry",
            f"{text}, {extent}",
            kind=geometry.kind,
            boundary=geometry.boundary,
            span=geometry.span,
        )

    def add_files(self, files: list[str], notes: list[str]) -> None:
        for index, file in enumerate(files):
            self.add("" if index else "wrote", file)
        self.lines += [("note", note) for note in notes]
        self.values |= {"files": files, "notes": notes}

    def __str__(self) -> str:
        width = max(len(label) for label, _ in self.lines)
        return "\n".join(
            [self.title, *(f"  {label:{width}}  {text}" for label, text in self.lines)]
        )


def describe_wave(wave: Wave) -> str:
    if isinstance(wave, PlaneWave):
        return f"plane wave towards {wave.degrees:g}°"
    assert isinstance(wave, LineSource)
    return f"line source at {describe_point(wave.x, wave.y)}"


def describe_point(x: float, y: float) -> str:
    return f"({x:.10g}, {y:.10g})"


def describe_seconds(seconds: float) -> str:
    return f"{1000 * seconds:.3g} ms" if seconds < 0.9995 else f"{seconds:.1f} s"


def to_json(values: dict[str, Any]) -> str:
    """Strict JSON: a complex number is [real, imaginary], and one that is not finite is null."""

    def plain(value: object) -> object:
        if isinstance(value, np.ndarray | np.generic):
            value = value.tolist()
        if isinstance(value, dict):
            return {key: plain(item) for key, item in value.items()}
        if isinstance(value, complex):
            value = [value.real, value.imag]
        if isinstance(value, list | tuple):
            return [plain(item) for item in value]
        return None if isinstance(value, float) and not math.isfinite(value) else value

    return json.dumps(plain(values), allow_nan=False)
