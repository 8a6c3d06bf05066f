"""Fails if a folder of cpp/src includes one that is not below it, or if headers form a circle."""

from __future__ import annotations

import graphlib
import re
import sys
from collections.abc import Iterator
from pathlib import Path

# From the bottom up. Folders that share a layer may not include each other.
LAYERS = [
    {"base"},
    {"simd"},
    {"special"},
    {"quadrature"},
    {"algebra"},
    {"geometry"},
    {"rays"},
    {"corner", "edge", "galerkin", "panels"},
    {"solver"},
]
_INCLUDE = re.compile(r'^#include "(.+)"', re.MULTILINE)


def faults(root: Path) -> Iterator[str]:
    heights = {folder: height for height, layer in enumerate(LAYERS) for folder in layer}
    includes = {
        path.relative_to(root).as_posix(): _INCLUDE.findall(path.read_text("utf-8"))
        for path in sorted(root.rglob("*.[ch]pp"))
    }
    for file, headers in includes.items():
        own = file.partition("/")[0]
        if own not in heights:
            yield f"{file} is in no layer of {Path(__file__).name}"
            continue
        for header in headers:
            other = header.partition("/")[0]
            if other != own and heights.get(other, len(LAYERS)) >= heights[own]:
                yield f"{file} includes {header}, which is not below it"
    try:
        graphlib.TopologicalSorter(includes).prepare()
    except graphlib.CycleError as error:
        yield f"these include each other: {', '.join(error.args[1][1:])}"


if __name__ == "__main__":
    sys.exit("\n".join(faults(Path(__file__).parents[1] / "cpp/src")) or None)
