"""The table [output]: where results are wanted."""

from __future__ import annotations

import math

import numpy as np

from ..._base.arguments import checked_points, positive_number
from ..._base.columns import Columns
from ..._base.points import NamedPoints, on_one_line, points_of
from ..._base.types import Reals
from ..._files.drawings import is_a_drawing, read_drawings
from ..._files.section import MOST_VALUES, Section, plain_word
from ..._files.vertex_tables import read_point_table
from ..._problem.any_geometry import AnyGeometry, is_perfect_line
from ..._problem.geometry import Grating
from .document import Document, decimal_in

MOST_WINDOW_POINTS = 4_000_000
_WINDOW_POINTS_A_SIDE = 201


def read_points(document: Document, output: Section, roles: Columns) -> NamedPoints | None:
    if "points" not in output and "points_file" not in output:
        return None
    if output.one_of("points", "points_file") == "points":
        if not isinstance(named := output["points"], dict) or not named:
            places = checked_points("points", output.pairs("points"))
            return NamedPoints(places, [""] * len(places))
        pairs = [Section("output.points", {name: named[name]}, [name]).pair(name) for name in named]
        return NamedPoints(checked_points("points", pairs), [on_one_line(name) for name in named])

    earlier = list(document.inputs)
    (path,) = document.files(output, "points_file")
    scale = output.given("scale").get("scale")
    if scale is None and any(path.samefile(each) for each in earlier):
        scale = document.section("geometry", optional=True).given("scale").get("scale")
    if is_a_drawing(path):
        return points_of(read_drawings(path, scale, None))
    drawing = read_point_table(path, decimal_in(output), roles)
    document.notes += drawing.notes
    document.units += [(f"{path.name} is", drawing.unit)] * (bool(drawing.unit) and scale is None)
    places, names = points_of([drawing])
    return NamedPoints(places * (1 if scale is None else positive_number("scale", scale)), names)


def read_orders(output: Section, geometry: AnyGeometry) -> Reals | None:
    if "orders" not in output:
        return None
    if not isinstance(geometry, Grating):
        raise ValueError('output.orders goes with kind = "grating", which repeats for ever')
    given = output["orders"]
    if isinstance(given, str) and plain_word(given) == "all":
        return None
    if not isinstance(given, dict) or len(given) > 2:
        return output.numbers("orders")
    ends = output.table("orders", ("start", "stop"))
    first, last = ends.whole("start"), ends.whole("stop")
    if not 0 <= last - first < MOST_VALUES:
        raise output.wrong("orders", f"a rising range of at most {MOST_VALUES} orders")
    return np.linspace(float(first), float(last), last - first + 1)


def read_differentiated(output: Section, geometry: AnyGeometry) -> tuple[str, ...]:
    """The variables whose derivatives are wanted."""
    if not output.flag("sensitivity"):
        return ()
    if not is_perfect_line(geometry) or isinstance(geometry, Grating):
        raise ValueError("output.sensitivity is for a screen or an aperture that is soft or hard")
    names = ("far_field",) * ("theta_degrees" in output)
    names += ("field",) * ("points" in output or "points_file" in output)
    if not names:
        raise ValueError("output.sensitivity needs theta_degrees or points, in [output]")
    return names


def read_window(output: Section) -> tuple[Reals, Reals] | None:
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
