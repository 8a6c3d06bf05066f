"""The table [sea], of which there may be several."""

from __future__ import annotations

from typing import Any

from ..._base.points import on_one_line
from ..._files.seas import read_spectrum, read_states
from ..._files.section import Section
from ...water import DirectionalSpectrum, RandomSea, RegularWave
from ...water._sea import State
from .document import SEA_NUMBERS, Document, decimal_in

MOST_SEAS = 10_000
_PERIODS = ("significant_period", "peak_period", "period")
# A row that has one of a group sets aside the others of the table.
_ALTERNATIVES = (_PERIODS, ("degrees", "bearing"), ("s_max", "spreading"))


def read_seas(document: Document, degrees: float | None) -> tuple[list[State], list[str]]:
    """With their names, which are numbers unless given. `degrees` replaces every direction."""
    turned = {} if degrees is None else {"degrees": degrees}
    seas: list[State] = []
    names: list[str] = []
    for section in document.sections("sea"):
        given = section.given(*SEA_NUMBERS)
        if "spectrum" in section:
            seas.append(_measured(document, section, given | turned))
        elif "file" in section:
            (path,) = document.files(section, "file")
            rows, notes = read_states(path, decimal_in(section))
            document.note(path, notes)
            seas += [
                _state(f"{path.name}, line {line}", _over(_over(given, row), turned))
                for line, _, row in rows[: MOST_SEAS + 1]
            ]
            names += [name for _, name, _ in rows]
        else:
            seas.append(_state(f"[{section.name}]", _over(given, turned)))
        names += [str(section.get("name", ""))] * (len(seas) - len(names))
    if len(seas) > MOST_SEAS:
        raise ValueError(f"there are more states of the sea than the limit of {MOST_SEAS:,}")
    return seas, [on_one_line(name) or str(number) for number, name in enumerate(names, 1)]


def _over(under: dict[str, float], upper: dict[str, float]) -> dict[str, float]:
    replaced = [
        key for group in _ALTERNATIVES if not upper.keys().isdisjoint(group) for key in group
    ]
    return {key: value for key, value in under.items() if key not in replaced} | upper


def _state(name: str, given: dict[str, Any]) -> State:
    if sum(key in given for key in _PERIODS) != 1:
        raise ValueError(
            f"{name} needs exactly one of peak_period (JONSWAP), significant_period (Goda's "
            "spectrum) and period (regular waves), or else a file or a spectrum"
        )
    if "depth" not in given:
        raise ValueError(f"{name} needs the depth of the water, as sea.depth")
    if "period" in given and (extra := given.keys() & {"gamma", "s_max", "spreading"}):
        raise ValueError(
            f"{name}: period makes regular waves, which have no {min(extra)}; "
            "did you mean peak_period?"
        )
    try:
        return RegularWave(**given) if "period" in given else RandomSea(**given)
    except (TypeError, ValueError) as error:
        raise ValueError(f"{name}: {error}") from None


def _measured(document: Document, section: Section, given: dict[str, Any]) -> State:
    if extra := (given.keys() - {"depth", "height"}) | ({"file"} if "file" in section else set()):
        raise ValueError(f"a sea from a spectrum takes only depth and height, not {min(extra)}")
    (path,) = document.files(section, "spectrum")
    table, notes = read_spectrum(path, decimal_in(section))
    document.note(path, notes)
    given["depth"] = section.number("depth")
    try:
        return DirectionalSpectrum(**table, **given)
    except ValueError as error:
        raise ValueError(f"{path.name}: {error}") from None
