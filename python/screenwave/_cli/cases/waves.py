"""The incident waves of the table [wave]."""

from __future__ import annotations

import itertools
from typing import Any

from ..._files.section import MOST_VALUES, Section
from ..._problem.waves import GaussianBeam


def read_waves(wave: Section, degrees: tuple[float, ...], *, is_water: bool) -> dict[str, Any]:
    """The keyword for `Plan.checked`. Any `degrees` replace the table's directions or sources."""
    if "focus" in wave and "waist" not in wave:
        raise ValueError("wave.focus belongs to a beam, which needs wave.waist")
    if "waist" in wave and "source" in wave:
        raise ValueError("wave.waist makes a beam, which takes degrees and a focus, not a source")
    angles: Any = degrees
    if not degrees:
        keys = ["degrees", *["bearing"] * (is_water or "bearing" in wave)]
        match wave.one_of(*keys, *["source"] * ("waist" not in wave)):
            case "degrees":
                angles = wave.numbers("degrees")
            case "bearing":
                angles = 270 - wave.numbers("bearing")
            case _:
                return {"sources": wave.pairs("source")}
    if "waist" not in wave:
        return {"degrees": angles}

    waists = wave.numbers("waist")
    foci = wave.pairs("focus").tolist() if "focus" in wave else [(0, 0)]
    if (count := len(angles) * len(waists) * len(foci)) > MOST_VALUES:
        raise ValueError(f"[wave] has {count} beams, above the limit of {MOST_VALUES}")
    every = itertools.product(angles, waists, foci)
    return {"waves": [GaussianBeam(degrees=a, waist=w, focus=f) for a, w, f in every]}
