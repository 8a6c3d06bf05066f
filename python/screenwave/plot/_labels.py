"""Text on a map, placed so that it keeps clear of the walls and of other text."""

from __future__ import annotations

import itertools
from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patheffects import withStroke
from matplotlib.text import Annotation
from numpy.typing import NDArray

from .._base.points import NamedPoints
from .._base.types import Reals
from .._problem.proximity import feet
from ._window import Window

# Lengths here are shares of the longer side of the picture, which is taken to be this many points.
_SIDE = 400
_FONT_SIZE = 7.5
_LETTER = np.array([0.62, 1.25]) * _FONT_SIZE / _SIDE
_PADDING = 0.012
# More points are marked without text.
_MOST_NAMED = 40
_LONGEST_NAME = 24
_OFFSETS = (0.012, 0.04, 0.08, 0.13)
_COMPASS = np.array([(1, 1), (-1, 1), (1, -1), (-1, -1), (0, 1), (0, -1), (1, 0), (-1, 0)])
# A contour gets a label for each such length, if there is a place with this much room.
_CONTOUR_LENGTHS = (0.12, 0.9)
_LEAST_ROOM = 0.022


class Labeller:
    def __init__(self, ax: Axes, window: Window, walls: Reals) -> None:
        self._ax, self._corner = ax, window.frame[0]
        self._sides = np.array(window.sides_on_paper)
        self._scale = self._sides / (window.width, window.height)
        self._walls = self._on_paper(walls)
        self._window = window
        # The middles and the half sizes of the boxes that are taken.
        self._taken = np.zeros((0, 2, 2))
        for arrow in ax.texts:
            if isinstance(arrow, Annotation) and arrow.get_gid() == "incident":
                head, tail = np.array([arrow.xy, arrow.xyann]) * self._sides
                self._take((head + tail) / 2, abs(head - tail) / 2 + _PADDING)

    def mark(
        self, points: NamedPoints, values: Sequence[str], is_hollow: NDArray[np.bool_]
    ) -> None:
        shown = [n for n, place in enumerate(points.places) if self._window.contains(*place)]
        for hollow in (False, True):
            if own := [n for n in shown if is_hollow[n] == hollow]:
                self._ax.plot(
                    *points.places[own].T,
                    "o",
                    ms=4.5,
                    mec="black",
                    mfc="white" if hollow else "crimson",
                    mew=0.7,
                    zorder=5,
                    gid="points",
                )
        spots = self._on_paper(points.places[shown])
        for spot in spots:
            self._take(spot, np.full(2, _PADDING / 2))
        for index, spot in zip(
            shown, spots[: _MOST_NAMED * (len(shown) <= _MOST_NAMED)], strict=False
        ):
            if lines := f"{points.names[index]}\n{values[index]}".strip().splitlines():
                self._label(spot, [_shortened(line) for line in lines])

    def contours(self, row: Reals, column: Reals, values: Reals, levels: Sequence[float]) -> None:
        if not len(levels) or np.isnan(values).all():
            return
        lines = self._ax.contour(row, column, values, levels, colors="black", linewidths=0.5)
        for level, whole in zip(lines.levels, lines.get_paths(), strict=True):
            starts = np.flatnonzero(np.asarray(whole.codes) == whole.MOVETO)[1:]
            paths = np.split(np.asarray(whole.vertices), starts)
            text = f"{level:g}"
            half = _LETTER * (len(text), 1) / 2
            for path in map(self._on_paper, paths):
                length = np.hypot(*np.diff(path, axis=0).T).sum()
                for _ in range(
                    int(length > _CONTOUR_LENGTHS[0]) + int(length / _CONTOUR_LENGTHS[1])
                ):
                    tried = path[:: max(len(path) // 100, 1)]
                    room = np.minimum(self._room(tried, half), self._from_walls(tried) - _PADDING)
                    if room.max() < _LEAST_ROOM:
                        break
                    self._take(tried[room.argmax()], half)
                    x, y = self._in_data(tried[room.argmax()])
                    self._ax.text(
                        x,
                        y,
                        text,
                        ha="center",
                        va="center",
                        fontsize=_FONT_SIZE,
                        path_effects=[withStroke(linewidth=2.5, foreground="white")],
                        gid="contour",
                    )

    def _label(self, spot: Reals, lines: list[str]) -> None:
        half = _LETTER * (max(map(len, lines)), len(lines)) / 2 + _PADDING / 3
        steps = np.array([s * (half + away) for away, s in itertools.product(_OFFSETS, _COMPASS)])
        room = self._room(spot + steps, half)
        # The nearest place that is free, unless it would hide a wall and the next would not.
        inside = half * np.array(list(itertools.product((-0.8, -0.4, 0, 0.4, 0.8), (-0.5, 0.5))))
        clear = self._from_walls((spot + steps[:, None] + inside).reshape(-1, 2))
        hidden = (clear.reshape(len(steps), -1) < half.max() / 3).mean(axis=1)
        ranks = np.repeat(np.arange(len(_OFFSETS)), len(_COMPASS)) + 4 * hidden
        best = np.where(room >= 0, ranks, 100 - room).argmin()
        self._take(spot + steps[best], half)
        self._ax.annotate(
            "\n".join(lines),
            tuple(self._in_data(spot)),
            tuple(self._in_data(spot + steps[best])),
            ha="center",
            va="center",
            fontsize=_FONT_SIZE,
            parse_math=False,
            usetex=False,
            bbox={"boxstyle": "round,pad=0.15", "facecolor": "white", "lw": 0, "alpha": 0.85},
            arrowprops={"arrowstyle": "-", "lw": 0.6, "shrinkA": 0, "shrinkB": 2},
            zorder=6,
            gid="point",
        )

    def _room(self, middles: Reals, half: Reals) -> Reals:
        """How far boxes are from the frame and from those taken. It is negative if they overlap."""
        inside = (np.minimum(middles, self._sides - middles) - half).min(axis=1)
        apart = np.abs(middles[:, None] - self._taken[:, 0]) - self._taken[:, 1] - half
        return np.asarray(np.minimum(inside, apart.max(axis=2).min(axis=1, initial=np.inf)))

    def _from_walls(self, places: Reals) -> Reals:
        return np.asarray(feet(places[:, None], self._walls)[0].min(axis=1, initial=np.inf))

    def _take(self, middle: Reals, half: Reals) -> None:
        self._taken = np.concatenate([self._taken, [[middle, half]]])

    def _on_paper(self, places: Reals) -> Reals:
        return np.asarray((places - self._corner) * self._scale)

    def _in_data(self, place: Reals) -> Reals:
        return np.asarray(self._corner + place / self._scale)


def _shortened(line: str) -> str:
    return line if len(line) <= _LONGEST_NAME else f"{line[: _LONGEST_NAME - 1]}…"
