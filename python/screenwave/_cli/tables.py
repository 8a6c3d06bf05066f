"""A sweep's results as flat tables. A single solve is a sweep of one."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._files.labelled import Labelled
from .output import Output


def readable_degrees(radians: NDArray[Any]) -> NDArray[Any]:
    """Angles as they were typed: the way through radians and back changes their last bit."""
    return np.array([float(f"{angle:.15g}") for angle in np.degrees(radians)])


def per_case(data: Labelled) -> dict[str, NDArray[Any]]:
    """The variables that have one value for each frequency and wave."""
    return {
        name: data[name]
        for name, (dims, _) in data.variables.items()
        if len(dims) == 2 and "function" not in dims
    }


def labels(data: Labelled, *dimensions: str) -> dict[str, NDArray[Any]]:
    """The coordinates along these dimensions."""
    return {name: data[name] for name, ((dim,), _) in data.coordinates.items() if dim in dimensions}


def along(data: Labelled, *dimensions: str) -> dict[str, NDArray[Any]]:
    """The variables that have just these dimensions after those of the frequency and the wave."""
    return {
        name: data[name] for name, (dims, _) in data.variables.items() if dims[2:] == dimensions
    }


def write_tables(output: Output, name: str, data: Labelled) -> None:
    keys = {key: values[:, None] for key, values in labels(data, "k").items()}
    keys |= labels(data, "degrees", "source", "wave")
    output.table("summary", {"name": name} | keys | per_case(data))

    keys = {key: values[..., None] for key, values in keys.items()}
    if "far_field" in data.variables:
        directions = keys | {"theta_degrees": readable_degrees(data["theta"])}
        output.table("far-field", directions | along(data, "theta"))
        _write_sensitivity(output, "far-field", data, "theta", directions, {})
    if "field" in data.variables:
        places = labels(data, "point")
        name_column = {"name": places.pop("name")} if "name" in places else {}
        output.table("points", keys | places | along(data, "point") | name_column)
        _write_sensitivity(output, "points", data, "point", keys | places, name_column)
    if "order" in data.coordinates:
        output.table("orders", keys | labels(data, "order") | along(data, "order"))
    output.dataset(data)


def _write_sensitivity(
    output: Output,
    name: str,
    data: Labelled,
    dimension: str,
    first: dict[str, NDArray[Any]],
    last: dict[str, NDArray[Any]],
) -> None:
    """A row for each end of each interval, between the columns that say where it is taken."""
    if derivatives := along(data, dimension, "end"):
        first, last = ({n: v[..., None] for n, v in each.items()} for each in (first, last))
        output.table(f"{name}-sensitivity", first | labels(data, "end") | derivatives | last)
