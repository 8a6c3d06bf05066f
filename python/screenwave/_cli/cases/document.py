"""A case file's tables with their keys, and the other files that it names."""

from __future__ import annotations

import os
from pathlib import Path
from typing import Any

from ..._base import _core
from ..._files.cells import Decimal
from ..._files.section import Section
from ..._files.text import quoted

FORMAT_VERSION = 1

SHAPES = ("intervals", "file", "grating", "cantor")
FREQUENCIES = ("k", "wavelength", "frequency", "period")
GALERKIN_KEYS = ("degree", "layers", "grading", "alpha")
SEA_NUMBERS = (
    *("significant_period", "peak_period", "period", "gamma", "s_max", "spreading"),
    *("degrees", "bearing", "height", "depth"),
)
_KEYS = {
    "geometry": (
        *("kind", "boundary", *SHAPES, "period", "decimal", "origin", "degrees"),
        *("drawing", "material_by", "precision", "scale", "ground"),
    ),
    "wall": ("vertices", "boundary", "left", "right", "infinite"),
    "polygon": ("vertices", "boundary"),
    "wave": (
        *(*FREQUENCIES, "speed", "depth"),
        *("degrees", "bearing", "source", "waist", "focus", "height"),
    ),
    "sea": (*SEA_NUMBERS, "name", "file", "spectrum", "decimal"),
    "sound": (
        "source",
        "bands",
        "fraction",
        "traffic",
        "speed",
        "spectrum",
        "a_weighted",
        "keep_patches",
    ),
    "radar": ("frequency", "degrees", "receiver_degrees", "polarisation", "speed"),
    "method": ("name", "tol", *GALERKIN_KEYS),
    "output": (
        *("theta_degrees", "points", "points_file", "decimal", "scale", "on_land", "x", "y"),
        *("orders", "sensitivity"),
    ),
}
_HINTS = {
    "sweep": "give a list or a range in [wave], and run screenwave sweep",
    "angle": "did you mean 'degrees'?",
    "direction": "did you mean 'degrees', or for water 'bearing'?",
    "radians": "give the angle in 'degrees'",
    "wavenumber": "did you mean 'k'?",
    "tolerance": "did you mean 'tol', in [method]?",
    "title": "did you mean 'name', above the first table?",
    "type": "did you mean 'kind', in [geometry]?",
    "scene": "give [[wall]] and [[polygon]] tables, or a drawing in [geometry]",
    "material": "did you mean 'boundary', or [materials]?",
    "beam": "give 'waist' and 'focus' beside 'degrees', in [wave]",
    **dict.fromkeys(("pitch", "spacing"), "did you mean 'period', in [geometry]?"),
    **dict.fromkeys(("derivatives", "gradient"), "did you mean 'sensitivity', in [output]?"),
    "polarisation": 'a metal has boundary = "soft" in TM and "hard" in TE; [radar] takes this key',
    "tp": "did you mean 'peak_period', in [sea]?",
    "hs": "did you mean 'height', in [sea]?",
    **dict.fromkeys(("receiver", "receivers", "berths"), "give them as 'points', in [output]"),
    **dict.fromkeys(("acoustics", "noise"), "did you mean [sound]?"),
    **dict.fromkeys(
        ("reflection", "impedance", "flow_resistivity"),
        "it belongs in a material, as in boundary = { reflection = 0.4 }",
    ),
}
_REPAIRS_SHOWN = 8


class Document:
    """A case file as it is read.

    Attributes:
        inputs: The files read so far.
        notes: What was passed over or put right in them.
        units: What gives lengths in a unit that it names, and that unit.
    """

    def __init__(self, path: Path, tables: dict[str, Any], repairs: list[str]) -> None:
        # The version comes first, since a later format's keys would only be reported as unknown.
        versions = {key: value for key, value in tables.items() if key.casefold() == "format"}
        if versions and (version := Section("", versions, ["format"]).whole("format")) != 1:
            raise ValueError(
                f"the case has format {version}, and screenwave {_core.VERSION} reads format "
                f"{FORMAT_VERSION}" + ("; upgrade screenwave" if version > FORMAT_VERSION else "")
            )
        self.top = Section("", tables, ("format", "name", "materials", *_KEYS), _hints())
        self.path, self.inputs = path, [path]
        self.units: list[tuple[str, str]] = []
        self.notes = [f"{path.name}: {repair}" for repair in repairs[:_REPAIRS_SHOWN]]
        if more := repairs[_REPAIRS_SHOWN:]:
            self.notes.append(f"{path.name}: {len(more)} more lines were put right")

    def section(self, name: str, *, optional: bool = False) -> Section:
        if optional and name not in self.top:
            return Section(name, {}, ())
        return self.top.table(name, _KEYS[name], _hints())

    def sections(self, name: str) -> list[Section]:
        return self.top.tables(name, _KEYS[name], _hints()) if name in self.top else []

    def files(self, section: Section, key: str, *, may_be_several: bool = False) -> list[Path]:
        """Relative to the case file. Where several may be given, so may folders."""
        paths = []
        for name in section.texts(key) if may_be_several else [section.text(key)]:
            if not name.isprintable():
                raise ValueError(f"{section.path(key)} = {quoted(name)}: write / between folders")
            path = self.path.parent / os.path.expanduser(name.strip().replace("\\", "/"))
            if not (path.is_file() or (may_be_several and path.is_dir())):
                raise ValueError(f"{section.path(key)} = {quoted(name)}: there is no file {path}")
            paths.append(path)
        self.inputs += paths
        return paths

    def note(self, path: Path, notes: list[str]) -> None:
        self.notes += [f"{path.name}: {note}" for note in notes]


def decimal_in(section: Section) -> Decimal | None:
    if "decimal" not in section:
        return None
    return "." if section.choice("decimal", (".", ",")) == "." else ","


def _hints() -> dict[str, str]:
    """Advice for keys that are in the wrong table, or are another word for a valid one."""
    homes = {
        key: "it belongs in " + " or ".join(f"[{name}]" for name in _KEYS if key in _KEYS[name])
        for keys in _KEYS.values()
        for key in keys
        if key != "degree"  # more often a slip for degrees
    }
    return homes | dict.fromkeys(("name", "format"), "it belongs above the first table") | _HINTS
