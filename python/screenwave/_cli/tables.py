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


def _along(data: Labelled, dimension: str) -> dict[str, NDArray[Any]]:
    return {name: data[name] for name, (dims, _) in data.variables.items() if dimension in dims}


def write_tables(output: Output, name: str, data: Labelled) -> None:
    keys = {key: values[:, None] for key, values in labels(data, "k").items()}
    keys |= labels(data, "degrees", "source")
    output.table("summary", {"name": name} | keys | per_case(data))

    keys = {key: values[..., None] for key, values in keys.items()}
    if "far_field" in data.variables:
        theta = readable_degrees(data["theta"])
        output.table("far-field", keys | {"theta_degrees": theta} | _along(data, "theta"))
    if "field" in data.variables:
        places = labels(data, "point")
        name_column = {"name": places.pop("name")} if "name" in places else {}
        output.table("points", keys | places | _along(data, "point") | name_column)
    output.dataset(data)
