"""What a command prints: a few lines for a reader, or one JSON object for a script."""

from __future__ import annotations

import json
import math
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import numpy as np

from .._base.features import counted, describe_point, some_of
from .._problem.any_geometry import AnyGeometry, is_finite, parts_of
from .._problem.geometry import Geometry, Grating
from .._problem.layout import diameter
from .._problem.materials import Boundary
from .._problem.parts import Wall
from .._problem.units import describe_hertz
from .._problem.waves import GaussianBeam, LineSource, PlaneWave, Wave

# More columns than this, and more rows, are left to the files.
POINTS_SHOWN = 8
ROWS_SHOWN = 40


@dataclass
class Report:
    title: str
    lines: list[tuple[str, str]] = field(default_factory=list)
    values: dict[str, Any] = field(default_factory=dict)
    table: list[str] = field(default_factory=list)

    def add(self, label: str, text: str, **values: object) -> None:
        self.lines.append((label, text))
        self.values |= values

    def add_geometry(self, geometry: AnyGeometry, *, is_metal: bool = False) -> None:
        material = partial(_describe_material, is_metal=is_metal)
        if isinstance(geometry, Geometry):
            count, boundary, span = (
                len(geometry.intervals),
                material(geometry.boundary),
                geometry.span,
            )
            self.values |= {"kind": geometry.kind, "boundary": boundary}
            is_word = isinstance(geometry.boundary, str)
            text = (
                counted(count, f"{boundary} strip" if is_word else "strip")
                + f" of {boundary}" * (not is_word)
                if geometry.kind != "aperture"
                else f"{counted(count, 'opening')} in a "
                + (f"{boundary} wall" if is_word else f"wall of {boundary}")
            )
        else:
            parts = parts_of(geometry)
            walls = sum(isinstance(part, Wall) for part in parts)
            counts = {"wall": walls, "solid": len(parts) - walls}
            text = " and ".join(counted(n, noun) for noun, n in counts.items() if n) or "no parts"
            span = diameter(np.array([vertex for part in parts for vertex in part.vertices]))
            self.values |= {"kind": "scene", "boundary": None}
        extent = f"span {span:.6g}" if is_finite(geometry) else "semi-infinite"
        if isinstance(geometry, Grating):
            extent = f"repeated for ever with period {geometry.period:.6g}"
            self.values["grating_period"] = geometry.period
        self.add("geometry", f"{text}, {extent}", span=span)
        if not isinstance(geometry, Geometry):
            used = dict.fromkeys(material(each) for part in parts for each in part._boundaries())
            self.lines += [("materials", some_of(list(used)))] * bool(used)
            if (ground := getattr(geometry, "ground", None)) is not None:
                self.add("ground", material(ground))

    def add_table(
        self, header: list[str], labels: list[str], cells: list[list[str]], count: int | None = None
    ) -> None:
        """Under any earlier one. `count` is that of all the rows, if only the first are given."""
        rows = [
            header,
            *([label, *row] for label, row in zip(labels[:ROWS_SHOWN], cells, strict=False)),
        ]
        first, *widths = (max(map(len, column)) for column in zip(*rows, strict=True))
        self.table += [""] * bool(self.table) + [
            "  ".join([label.ljust(first), *map(str.rjust, rest, widths)]) for label, *rest in rows
        ]
        more = (count or len(labels)) - ROWS_SHOWN
        self.table += [f"and {more} more"] * (more > 0)

    def add_files(self, files: list[str], notes: list[str]) -> None:
        for index, file in enumerate(files):
            self.add("" if index else "wrote", file)
        self.lines += [("note", note) for note in notes]
        self.values |= {"files": files, "notes": notes}

    def __str__(self) -> str:
        width = max(len(label) for label, _ in self.lines)
        lines = [f"{label:{width}}  {text}" for label, text in self.lines]
        indented = (f"  {line}".rstrip() for line in lines + [""] * bool(self.table) + self.table)
        return "\n".join([self.title, *indented])


def _describe_material(boundary: Boundary, is_metal: bool) -> str:
    if isinstance(boundary, str):
        return "metal" if is_metal else boundary
    return ", ".join(
        value.__name__ if callable(value) else f"{name} {value if value.imag else value.real:.4g}"
        for name, value in boundary._given.items()
    )


def describe_wave(wave: Wave, *, is_water: bool = False) -> str:
    if isinstance(wave, PlaneWave) and is_water:
        return f"waves from bearing {(270 - wave.degrees) % 360:g}°, towards {wave.degrees:g}°"
    if isinstance(wave, PlaneWave):
        return f"plane wave towards {wave.degrees:g}°"
    if isinstance(wave, GaussianBeam):
        focus = describe_point(*wave.focus)
        return f"Gaussian beam towards {wave.degrees:g}°, waist {wave.waist:g} at {focus}"
    assert isinstance(wave, LineSource)
    return f"line source at {describe_point(wave.x, wave.y)}"


def describe_frequency(name: str, value: float) -> str:
    """With its unit, if it has one."""
    return (
        describe_hertz(value) if name == "frequency" else f"{value:.6g}" + " s" * (name == "period")
    )


def describe_power(name: str) -> tuple[str, str]:
    """The label of a scattered or transmitted power, and what must follow its value."""
    gloss = " (all that is scattered, in every direction; not the radar's echo width)"
    return name.replace("_", "-"), gloss * (name == "cross_section")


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
