"""Whole jobs: a harbour in regular waves and in random seas, and noise barriers in all bands."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

import screenwave as sw

from .effort import FULL, Effort
from .tables import at_most, duration, number, table
from .timing import best_time, best_times, lu_yardstick

Rows = Iterator[list[str]]

# A fishing port 700 m across, with four basins: 35 faces, and 4.4 km of them.
_LAND = [
    *((0, 380), (20, 440), (330, 520), (560, 500), (720, 410), (700, 90), (650, 85), (645, 200)),
    *((660, 215), (655, 350), (520, 365), (515, 230), (470, 225), (465, 400), (420, 425)),
    *((300, 410), (305, 330), (400, 335), (395, 250), (270, 240), (265, 200), (225, 205)),
    *((240, 420), (180, 430), (175, 370), (150, 368), (148, 415), (70, 400), (75, 360)),
    *((130, 310), (120, 280), (40, 320)),
]
_MOLES = [[(122, 290), (170, 120), (330, -90)], [(660, 95), (520, 60), (400, 55)]]
_SHORE = sw.Impedance(reflection=0.5)
HARBOUR = sw.Scene([sw.Polygon(_LAND, _SHORE), *(sw.Wall(mole, _SHORE) for mole in _MOLES)])
_BERTHS = np.array([(590, 300), (360, 370), (110, 370), (400, 150)], dtype=float)

_POST = sw.Wall([(0, 0), (0, 3)], "hard")
_TOP = sw.Wall([(-0.75, 3), (0.75, 3)], left=sw.acoustics.porous(20e3, 0.1), right="hard")
_BARRIERS = {
    "a thin barrier on hard ground": sw.Scene([_POST], "hard"),
    "a T with an absorbing top, on grass": sw.Scene([_POST, _TOP], sw.acoustics.porous(200e3)),
}


def measure(effort: Effort) -> str:
    rows = [*_harbour(effort), *_barriers(effort)]
    return table(["", "time", "measured", "target", ""], rows)


def _once(call: Callable[[], object], effort: Effort) -> tuple[float, float]:
    """Its time, and that in LU."""
    before = best_time(lu_yardstick(), 2 * effort.patience)[0]
    seconds = best_time(call, 0)[0]
    return seconds, seconds / min(before, best_time(lu_yardstick(), 2 * effort.patience)[0])


def _harbour(effort: Effort) -> Rows:
    solve = partial(sw.solve, HARBOUR, sw.PlaneWave(degrees=70), period=9, depth=5, tol=1e-3)
    best = best_times({"LU": lu_yardstick(), "solve": solve}, effort)
    label = f"harbour, regular waves of 9 s, tol 1e-3: {solve().unknowns:,} unknowns"
    yield [label, duration(best["solve"]), *at_most(best["solve"] / best["LU"], 30, "LU")]
    if effort != FULL:
        return
    heights = partial(sw.water.diffraction_coefficient, HARBOUR)
    sea = sw.water.RandomSea(significant_period=9, depth=5, degrees=70)
    x, y = np.linspace(-140, 860, 200), np.linspace(-280, 620, 200)[:, None]
    seconds, ratio = _once(partial(heights, sea, x, y), effort)
    yield ["its 200 × 200 map in a random sea", duration(seconds), *at_most(ratio, 6000, "LU")]
    seas = [
        sw.water.RandomSea(significant_period=period, depth=depth, degrees=degrees)
        for period in (9, 10, 11, 12)
        for degrees in (40, 55, 70, 85, 100)
        for depth in (5, 6)
    ]
    for label, states in (("that sea", [sea]), (f"{len(seas)} states of the sea", seas)):
        seconds, ratio = _once(partial(heights, states, *_BERTHS.T), effort)
        yield [f"four berths in {label}", duration(seconds), f"{number(ratio)} LU", "", ""]


def _barriers(effort: Effort) -> Rows:
    bands, told = (None, "18 bands") if effort == FULL else ([125], "125 Hz")
    for name, scene in _BARRIERS.items():
        for source, traffic in (("a coherent line", False), ("traffic", True)):
            loss = partial(
                sw.acoustics.insertion_loss, scene, (-5, 0.5), [(20, 1.5)], bands, 3, traffic
            )
            seconds, ratio = _once(loss, effort)
            yield [f"{name}, {source}, {told}", duration(seconds), f"{number(ratio)} LU", "", ""]
