"""What a case file asks for."""

from __future__ import annotations

import math
import os
import re
import unicodedata
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from .._base import _core
from .._base.arguments import checked_points
from .._base.columns import INTERVALS, POINTS, Columns
from .._base.errors import warn
from .._base.types import Reals
from .._files.pairs import read_pairs
from .._files.section import Section
from .._files.text import quoted, read_text
from .._files.toml import parse_toml
from .._problem.any_geometry import question_soft_screen
from .._problem.geometry import Aperture, Geometry, Screen
from .._problem.methods import EdgeWaves, Galerkin, Method
from .._sweeps.frequencies import Frequencies
from .._sweeps.plan import Plan
from ..water import RandomSea

FORMAT_VERSION = 1
LARGEST_MEGABYTES = 8
MOST_WINDOW_POINTS = 4_000_000
_WINDOW_POINTS_A_SIDE = 201
_LONGEST_NAME = 200
_REPAIRS_SHOWN = 8

_SHAPES = ("intervals", "file", "grating", "cantor")
_FREQUENCIES = ("k", "wavelength", "frequency", "period")
_GALERKIN_KEYS = ("degree", "layers", "grading", "alpha")
_KEYS = {
    "geometry": ("kind", "boundary", *_SHAPES, "decimal", "origin", "degrees"),
    "wave": (*_FREQUENCIES, "speed", "depth", "degrees", "source"),
    "sea": ("significant_period", "depth", "degrees", "s_max"),
    "method": ("name", "tol", *_GALERKIN_KEYS),
    "output": ("theta_degrees", "points", "points_file", "decimal", "x", "y"),
}
_NO_SCENES = "a case file cannot hold scenes or materials yet; solve them from Python"
_SCENE_WORDS = (
    *("scene", "parts", "wall", "walls", "polygon", "polygons", "vertices", "ground", "panels"),
    *("material", "impedance", "admittance", "reflection", "sheet", "conductance", "permeability"),
)
_HINTS = {
    **dict.fromkeys(_SCENE_WORDS, _NO_SCENES),
    "sweep": "give a list or a range in [wave], and run screenwave sweep",
    "angle": "did you mean 'degrees'?",
    "direction": "did you mean 'degrees'?",
    "radians": "give the angle in 'degrees'",
    "wavenumber": "did you mean 'k'?",
    "tolerance": "did you mean 'tol', in [method]?",
    "title": "did you mean 'name', above the first table?",
    "type": "did you mean 'kind', in [geometry]?",
}


@dataclass(frozen=True, kw_only=True)
class Case:
    """What regular waves and a random sea share.

    Attributes:
        stem: How the names of the files written begin.
        inputs: The files read, which must not be written over.
        notes: What was passed over or put right in them.
        window: The coordinates x and y of a grid.
    """

    name: str
    stem: str
    inputs: tuple[Path, ...] = ()
    notes: tuple[str, ...] = ()
    window: tuple[Reals, Reals] | None = None


@dataclass(frozen=True, kw_only=True)
class WaveCase(Case):
    plan: Plan[Geometry]
    frequencies: Frequencies


@dataclass(frozen=True, kw_only=True)
class SeaCase(Case):
    geometry: Geometry
    sea: RandomSea
    points: Reals | None


def read_case(
    path: Path, k: tuple[float, ...] = (), degrees: tuple[float, ...] = ()
) -> WaveCase | SeaCase:
    """`k` and `degrees`, where there are any, replace the file's frequencies and waves."""
    try:
        text = read_text(path, LARGEST_MEGABYTES)
        case = _Reader(path, *parse_toml(text.lines)).case(k, degrees)
    except (ValueError, TypeError) as error:
        raise ValueError(f"{path}: {error}") from None
    if text.encoding_is_a_guess and not case.name.isascii():
        warn(
            f"{path} is not UTF-8, so its name was read as Western European: {case.name!r}; "
            "if that is wrong, save the file as UTF-8",
        )
    return case


class _Reader:
    def __init__(self, path: Path, document: dict[str, Any], repairs: list[str]) -> None:
        # The version comes first, since a later format's keys would only be reported as unknown.
        versions = {key: value for key, value in document.items() if key.casefold() == "format"}
        if versions and (version := Section("", versions, ["format"]).whole("format")) != 1:
            raise ValueError(
                f"the case has format {version}, and screenwave {_core.VERSION} reads format "
                f"{FORMAT_VERSION}" + ("; upgrade screenwave" if version > FORMAT_VERSION else "")
            )
        self.top = Section("", document, ("format", "name", *_KEYS), _hints())
        self.path, self.inputs = path, [path]
        # What gives lengths in a unit that it names, and that unit.
        self.units: list[tuple[str, str]] = []
        self.notes = [f"{path.name}: {repair}" for repair in repairs[:_REPAIRS_SHOWN]]
        if more := repairs[_REPAIRS_SHOWN:]:
            self.notes.append(f"{path.name}: {len(more)} more lines were put right")

    def section(self, name: str, *, optional: bool = False) -> Section:
        if optional and name not in self.top:
            return Section(name, {}, ())
        return self.top.table(name, _KEYS[name], _hints())

    def case(self, k: tuple[float, ...], degrees: tuple[float, ...]) -> WaveCase | SeaCase:
        geometry, output = self.geometry(), self.section("output", optional=True)
        points = self.points(output)
        shared: dict[str, Any] = {
            "name": _plain_name(self.top.text("name") if "name" in self.top else self.path.stem),
            "stem": self.path.stem,
            "inputs": tuple(self.inputs),
            "notes": tuple(self.notes),
            "window": _window(output),
        }
        if "sea" in self.top:
            unused = [f"[{name}]" for name in ("wave", "method") if name in self.top]
            unused += ["output.theta_degrees"] * ("theta_degrees" in output)
            unused += ["--k"] * bool(k) + ["more than one --degrees"] * (len(degrees) > 1)
            if unused:
                raise ValueError(f"a case with [sea] cannot take {unused[0]}")
            self.question_units(is_water=True)
            return SeaCase(**shared, geometry=geometry, sea=self.sea(degrees), points=points)

        wave = self.section("wave", optional=bool(k and degrees))
        waves: dict[str, Any] = {"degrees": degrees}
        if not degrees:
            is_plane = wave.one_of("degrees", "source") == "degrees"
            waves = (
                {"degrees": wave.numbers("degrees")}
                if is_plane
                else {"sources": wave.pairs("source")}
            )
        theta = output.numbers("theta_degrees") if "theta_degrees" in output else None
        self.question_units(is_water="period" in wave)
        if "period" in wave:
            question_soft_screen(geometry)
        return WaveCase(
            **shared,
            plan=Plan.checked(geometry, self.method(), **waves, theta_degrees=theta, points=points),
            frequencies=Frequencies.given(k=k) if k else _frequencies(wave),
        )

    def question_units(self, *, is_water: bool) -> None:
        units = self.units + [("water waves are", "m")] * is_water
        if len({unit for _, unit in units}) > 1:
            stated = ", and ".join(f"{what} in {unit}" for what, unit in units)
            warn(f"{stated}; no length was converted, so give them all in one unit")

    def geometry(self) -> Geometry:
        section = self.section("geometry")
        _refuse_scenes(section, "kind", "boundary")
        kind = Screen if section.choice("kind", ("screen", "aperture")) == "screen" else Aperture
        given: dict[str, Any] = {"boundary": "hard"} if "sea" in self.top else {}
        if "boundary" in section:
            given["boundary"] = section.choice("boundary", ("soft", "hard"))
        geometry: Geometry
        match section.one_of(*_SHAPES):
            case "intervals":
                geometry = kind(section.pairs("intervals"), **given)
            case "file":
                geometry = kind(self.pairs_from(section, "file", INTERVALS), **given)
            case "grating":
                shape = section.table("grating", ("count", "period", "width"))
                given |= {key: shape.number(key) for key in ("period", "width")}
                geometry = kind.grating(count=shape.whole("count"), **given)
            case _:
                shape = section.table("cantor", ("level", "length"))
                given |= {"length": shape.number("length")} if "length" in shape else {}
                geometry = kind.cantor(level=shape.whole("level"), **given)
        return geometry.placed(
            origin=section.pair("origin") if "origin" in section else (0, 0),
            degrees=section.number("degrees") if "degrees" in section else 0,
        )

    def pairs_from(self, section: Section, key: str, columns: Columns) -> Reals:
        name = section.text(key)
        if not name.isprintable():
            raise ValueError(f"{section.path(key)} = {quoted(name)}: write / between folders")
        path = self.path.parent / os.path.expanduser(name.strip().replace("\\", "/"))
        if not path.is_file():
            raise ValueError(f"{section.path(key)} = {quoted(name)}: there is no file {path}")
        decimal: Any = section.choice("decimal", (".", ",")) if "decimal" in section else None
        self.inputs.append(path)
        values, remarks, *_ = read_pairs(path, columns, decimal)
        self.notes += [f"{path.name}: {note}" for note in remarks.notes]
        self.units += [(f"{path.name} is", unit) for unit in remarks.units]
        return values

    def points(self, output: Section) -> Reals | None:
        if "points" not in output and "points_file" not in output:
            return None
        if output.one_of("points", "points_file") == "points":
            return checked_points("points", output.pairs("points"))
        return checked_points("points", self.pairs_from(output, "points_file", POINTS))

    def method(self) -> Method:
        section = self.section("method", optional=True)
        _refuse_scenes(section, "name")
        name = section.choice("name", ("EdgeWaves", "Galerkin")) if "name" in section else None
        given: dict[str, Any] = {
            key: section.whole(key) if key in ("degree", "layers") else section.number(key)
            for key in ("tol", *_GALERKIN_KEYS)
            if key in section
        }
        for key in given:
            if (key == "tol") == (name == "Galerkin"):
                owner = "EdgeWaves" if key == "tol" else "Galerkin"
                raise ValueError(f'method.{key} goes with name = "{owner}"')
        return Galerkin(**given) if name == "Galerkin" else EdgeWaves(**given)

    def sea(self, degrees: tuple[float, ...]) -> RandomSea:
        section = self.section("sea")
        return RandomSea(
            significant_period=section.number("significant_period"),
            depth=section.number("depth"),
            degrees=degrees[0] if degrees else section.number("degrees"),
            **({"s_max": section.number("s_max")} if "s_max" in section else {}),
        )


def _hints() -> dict[str, str]:
    """Advice for keys that are in the wrong table, or are another word for a valid one."""
    homes = {
        key: "it belongs in " + " or ".join(f"[{name}]" for name in _KEYS if key in _KEYS[name])
        for keys in _KEYS.values()
        for key in keys
        if key != "degree"  # more often a slip for degrees
    }
    return homes | dict.fromkeys(("name", "format"), "it belongs above the first table") | _HINTS


def _refuse_scenes(section: Section, *keys: str) -> None:
    for key in keys:
        words = re.findall(r"[a-z]+", str(section[key]).casefold()) if key in section else []
        if not set(words).isdisjoint(_SCENE_WORDS):
            raise ValueError(f"{section.path(key)} = {quoted(section[key])}: {_NO_SCENES}")


def _frequencies(wave: Section) -> Frequencies:
    name = wave.one_of(*_FREQUENCIES)
    constants = {key: wave.number(key) for key in ("speed", "depth") if key in wave}
    return Frequencies.given(**{name: wave.numbers(name)}, **constants)


def _window(output: Section) -> tuple[Reals, Reals] | None:
    def axis(key: str) -> Reals:
        if isinstance(output[key], dict):
            values = output.numbers(key)
        elif math.isfinite((ends := output.pair(key))[1] - ends[0]):
            values = np.linspace(*ends, _WINDOW_POINTS_A_SIDE)
        else:
            raise output.wrong(key, "finite")
        if values.size < 2 or not (np.diff(values) > 0).all():
            raise output.wrong(key, "[low, high], or a rising range")
        return values

    if "x" not in output and "y" not in output:
        return None
    x, y = axis("x"), axis("y")
    if x.size * y.size > MOST_WINDOW_POINTS:
        raise ValueError(
            f"the window has {x.size} × {y.size} points, above the limit of {MOST_WINDOW_POINTS}; "
            "use a coarser grid, or the Python API"
        )
    return x, y


def _plain_name(name: str) -> str:
    """The name on one line, without control characters that a terminal would act on."""
    if len(name) > _LONGEST_NAME:
        raise ValueError(f"name has {len(name)} characters, above the limit of {_LONGEST_NAME}")
    visible = (" " if unicodedata.category(c) in ("Cc", "Cs") else c for c in name)
    return " ".join(unicodedata.normalize("NFC", "".join(visible)).split())
