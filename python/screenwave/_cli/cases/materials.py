"""Materials in a case file: words, tables of values, and names from [materials]."""

from __future__ import annotations

import numbers
from collections.abc import Callable
from typing import Any

from ..._base.errors import warn
from ..._base.features import Attributes
from ..._files.cells import is_number
from ..._files.section import Section, plain_word, suggestion
from ..._files.text import quoted
from ..._problem.drawn.materials import Choice
from ..._problem.materials import Boundary, Impedance, Sheet, boundary_called, is_metal
from ...acoustics import porous
from .kinds import Language

_OPAQUE = ("admittance", "impedance", "reflection")
_SHEET = ("conductance", "permeability", "reflection", "transmission")
_POROUS = ("flow_resistivity", "thickness", "model")
_IN_OHMS = ("surface_impedance", "sheet_resistance")
_WITHOUT_OHMS = {
    "surface_impedance": "admittance, which is 376.73/Z for TM and Z/376.73 for TE",
    "sheet_resistance": "conductance, 376.73/R, for TM, or permeability, R/376.73, for TE",
}
_KEYS = (*dict.fromkeys(_OPAQUE + _SHEET), *_POROUS, *_IN_OHMS, "left", "right")
_HINTS = {
    "kr": "did you mean 'reflection'?",
    "kt": "did you mean 'transmission'?",
    "sigma": "did you mean 'flow_resistivity'?",
    "absorption": "it gives no phase; for an absorption coefficient α, try reflection = √(1 − α)",
}
_EXAMPLES = {
    "plain": '"soft", "hard" or { admittance = 0.5 }',
    "water": '"reflecting", { reflection = 0.4 } or { reflection = 0.4, transmission = 0.3 }',
    "sound": '"rigid" or { flow_resistivity = 200e3 }',
    "radar": '"metal", { surface_impedance = [150, -40] } or { sheet_resistance = 377 }',
}
_LIKE_A_MATERIAL = {*map(plain_word, _OPAQUE + _SHEET), "kr", "kt", "flowresistivity", "material"}
_LEFT_OUT = ("none", "ignore", "skip")
_FREE_SPACE_OHMS = 376.730313


class Materials:
    def __init__(self, top: Section, language: Language, speed: float | None) -> None:
        """`speed` is that of a wave whose frequency is known in hertz."""
        self._language, self._speed, self._is_radar_job = language, speed, "radar" in top
        table = top.get("materials", {})
        if not isinstance(table, dict):
            raise top.wrong("materials", "a table of names, such as rubble = { reflection = 0.4 }")
        self._named = {plain_word(name): (name, value) for name, value in table.items()}
        # A table that takes no attribute is made once, so that its parts share it.
        self._made: dict[int, Choice] = {}

    def one(self, section: Section, key: str) -> Boundary:
        return self._boundary(section.path(key), section[key])

    def for_segments(self, section: Section, key: str) -> Boundary | list[Boundary]:
        if isinstance(section[key], list):
            return [self._boundary(section.path(key), each) for each in section[key]]
        return self.one(section, key)

    def rule(self, section: Section) -> Callable[[Attributes], Choice]:
        """For a drawing: by an attribute if there is `material_by`, and otherwise `boundary`."""
        column = section.text("material_by") if "material_by" in section else None
        default = section.get("boundary", self.default())

        tables = [default, *(value for _, value in self._named.values())]
        values = [value for table in tables if isinstance(table, dict) for value in table.values()]
        named = {plain_word(text) for text in (column, *values) if isinstance(text, str)}

        def choose(attributes: Attributes) -> Choice:
            if column is not None:
                value = _attribute(attributes, column, "geometry.material_by")
                word = f"{value:g}" if isinstance(value, float) else str(value)
                if plain_word(word) in self._named or boundary_called(word) or is_metal(word):
                    return self._choice(f"the {column}", word, attributes)
                if default is None:
                    raise ValueError(
                        f"its {column} is {quoted(value)}, which [materials] does not name; add "
                        f'{quoted(word)} = ..., with "none" to leave such shapes out, or give '
                        "geometry.boundary for all the rest"
                    )
            unused = [key for key in attributes if plain_word(key) in _LIKE_A_MATERIAL - named]
            hint = (
                f'as in boundary = {{ reflection = "{unused[0]}" }}, or material_by'
                if unused
                else ""
            )
            if default is None:
                raise ValueError(
                    self.missing("geometry.boundary")
                    + f"; or use an attribute, {hint}" * bool(hint)
                )
            if hint:
                warn(f"the attribute {quoted(unused[0])} is not used until it is named, {hint}")
            return self._choice("geometry.boundary", default, attributes)

        return choose

    def default(self) -> str | None:
        return "metal" if self._is_radar_job else None

    def missing(self, path: str) -> str:
        return f"{path} is missing; give a material, such as {_EXAMPLES[self._language]}"

    def _boundary(self, path: str, value: object) -> Boundary:
        choice = self._choice(path, value, None)
        if not isinstance(choice, str | Impedance | Sheet):
            raise ValueError(
                f'{path} must be a material; "none" only leaves shapes of a drawing out'
            )
        return choice

    def _choice(self, path: str, value: object, attributes: Attributes | None) -> Choice:
        if isinstance(value, str) and plain_word(value) in self._named:
            name, value = self._named[plain_word(value)]
            path = f"materials.{name}"
        if isinstance(value, str):
            return self._word(path, value)
        if not isinstance(value, dict):
            raise ValueError(
                f"{path} must be such as {_EXAMPLES[self._language]}, not {quoted(value)}"
            )
        if id(value) in self._made:
            return self._made[id(value)]
        filled = value if attributes is None else _filled(path, value, attributes)
        section = Section(path, filled, _KEYS, _HINTS)
        if "left" in section or "right" in section:
            if attributes is None:
                raise ValueError(
                    f"{path} must be one material; a [[wall]] takes left and right itself"
                )
            return {
                key: self._boundary(section.path(key), section[key]) for key in ("left", "right")
            }
        try:
            material = self._of_values(section)
        except (TypeError, ValueError) as error:
            raise ValueError(str(error) if path in str(error) else f"{path}: {error}") from None
        if filled == value:
            self._made[id(value)] = material
        return material

    def _word(self, path: str, word: str) -> Boundary | None:
        if meant := boundary_called(word):
            return meant
        if plain_word(word) in _LEFT_OUT:
            return None
        if is_metal(word) and self._is_radar_job:
            return "soft"
        if is_metal(word):
            raise ValueError(
                f'{path} = {quoted(word)} depends on the polarisation: write "soft" for TM or '
                '"hard" for TE, or for echo widths in both put [radar] in place of [wave]'
            )
        advice = suggestion(word, ["soft", "hard", "rigid", *(n for n, _ in self._named.values())])
        if not advice.startswith("did"):
            advice = f"name it in [materials], or give such as {_EXAMPLES[self._language]}"
        raise ValueError(f"unknown {path} {quoted(word)}; {advice}")

    def _of_values(self, section: Section) -> Boundary:
        keys = [key for key in _KEYS if key in section]
        if "flow_resistivity" in keys and set(keys) <= set(_POROUS):
            if self._language != "sound" or self._speed is None:
                raise ValueError(
                    "a flow resistivity is for sound: use [sound], or a frequency in hertz"
                )
            options: dict[str, Any] = section.given("flow_resistivity", "thickness")
            if "model" in keys:
                options["model"] = section.choice("model", ("miki", "delany-bazley"))
            return porous(**options, speed=self._speed)
        if len(keys) == 1 and keys[0] in _IN_OHMS:
            if not self._is_radar_job:
                raise ValueError(
                    "a value in ohms depends on the polarisation, and needs [radar]; "
                    f"elsewhere give {_WITHOUT_OHMS[keys[0]]}"
                )
            ratio = section.complex_number(keys[0]) / _FREE_SPACE_OHMS
            opaque = Impedance(impedance=ratio)
            return (
                opaque if keys[0] == "surface_impedance" else Sheet(conductance=opaque.admittance)
            )
        if keys and set(keys) <= set(_OPAQUE + _SHEET):
            values = {key: section.complex_number(key) for key in keys}
            return Impedance(**values) if set(keys) <= set(_OPAQUE) else Sheet(**values)
        raise ValueError(
            f"{' with '.join(keys) or 'an empty table'} is no material; give such as "
            f"{_EXAMPLES[self._language]}"
        )


def _filled(path: str, table: dict[str, Any], attributes: Attributes) -> dict[str, Any]:
    """A text where a number belongs names the attribute that has it."""
    filled = dict(table)
    for key, value in table.items():
        is_name = isinstance(value, str) and value[:1].isalpha() and not is_number(value)
        if is_name and plain_word(key) not in ("model", "left", "right"):
            found = _attribute(attributes, value, f"{path}.{key}")
            if found is None:
                raise ValueError(f"its attribute {quoted(value)} is empty")
            filled[key] = float(found) if isinstance(found, numbers.Real) else found
    return filled


def _attribute(attributes: Attributes, name: str, path: str) -> Any:
    found = [value for key, value in attributes.items() if plain_word(key) == plain_word(name)]
    if not found:
        raise ValueError(
            f"{path} asks for the attribute {quoted(name)}, and it has only "
            f"{', '.join(attributes)[:200]}"
        )
    return found[0]
