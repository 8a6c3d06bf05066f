"""Scenes, materials and lists of waves as JSON, for the attributes of a dataset."""

from __future__ import annotations

import cmath
import json
from collections.abc import Iterable, Sequence

from .._problem.any_geometry import AnyGeometry, parts_of, varying_materials
from .._problem.dependence import quantity_taken
from .._problem.geometry import Geometry
from .._problem.materials import Impedance, Sheet
from .._problem.parts import Boundaries, Part, Polygon
from .._problem.scene import Scene
from .._problem.waves import LineSource, PlaneWave, Single, Wave, terms_of


def functions_in(materials: Sequence[Impedance | Sheet]) -> list[tuple[int, str]]:
    """Each function, as its material's index and its keyword, in the order of `material_value`."""
    return [
        (index, name)
        for index, material in enumerate(materials)
        for name, value in material._given.items()
        if callable(value)
    ]


def describe_geometry(geometry: AnyGeometry) -> str:
    """A scene's parts and ground, or the material of a screen."""
    materials = varying_materials(geometry)
    functions: dict[tuple[int, str], object] = {
        (id(materials[index]), name): {
            "function": number,
            "of": quantity_taken(name, materials[index]._given[name]),
        }
        for number, (index, name) in enumerate(functions_in(materials))
    }

    def boundary(given: Boundaries | None) -> object:
        if given is None or isinstance(given, str):
            return given
        if isinstance(given, tuple):
            return [boundary(each) for each in given]
        return {"material": "impedance" if isinstance(given, Impedance) else "sheet"} | {
            name: functions[id(given), name] if callable(value) else _number(value)
            for name, value in given._given.items()
        }

    def part(given: Part) -> object:
        if isinstance(given, Polygon):
            return {"polygon": given.vertices, "boundary": boundary(given.boundary)}
        wall = {"wall": given.vertices} | ({"infinite": given.infinite} if given.infinite else {})
        if given.left == given.right:
            return wall | {"boundary": boundary(given.left)}
        return wall | {"left": boundary(given.left), "right": boundary(given.right)}

    if isinstance(geometry, Geometry):
        return json.dumps(boundary(geometry.boundary))
    ground = geometry.ground if isinstance(geometry, Scene) else None
    return json.dumps({"parts": list(map(part, parts_of(geometry))), "ground": boundary(ground)})


def describe_waves(waves: Iterable[Wave]) -> str:
    """For each wave, a list of its terms."""
    return json.dumps(
        [[{"weight": _number(weight)} | _term(w) for weight, w in terms_of(wave)] for wave in waves]
    )


def _term(wave: Single) -> dict[str, object]:
    if isinstance(wave, PlaneWave):
        return {"degrees": wave.degrees}
    if isinstance(wave, LineSource):
        return {"source": (wave.x, wave.y)}
    return {"beam": {"waist": wave.waist, "focus": wave.focus, "degrees": wave.degrees}}


def _number(value: complex) -> object:
    # JSON has no infinity.
    return "inf" if cmath.isinf(value) else [value.real, value.imag]
