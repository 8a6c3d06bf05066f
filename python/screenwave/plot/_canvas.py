"""New axes, and the text and colour bars around them."""

from __future__ import annotations

from typing import Any

from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable

# A name such as "$5 to $10" must not be read as mathematics.
_PLAIN: dict[str, Any] = {"parse_math": False, "usetex": False}
_MOST_ENTRIES_INSIDE = 6


def new_axes(size: tuple[float, float] = (7.0, 4.0), *, polar: bool = False) -> Axes:
    # pyplot chooses a backend and keeps its figures alive, so a caller with axes is spared it.
    import matplotlib.pyplot as plt

    return plt.figure(figsize=size, layout="compressed").add_subplot(polar=polar)


def set_title(ax: Axes, title: str | None) -> None:
    if title is not None:
        ax.set_title(title, **_PLAIN)


def add_legend(ax: Axes, label: str | None) -> None:
    """Lists the labelled curves, if the one just drawn has a label."""
    if label is None:
        return
    # A circle leaves its corners free, and nothing else.
    place: dict[str, Any] = {"loc": "upper left", "bbox_to_anchor": (0.92, 1.05)}
    beside: dict[str, Any] = {"loc": "upper left", "bbox_to_anchor": (1, 1)}
    is_long = len(ax.get_legend_handles_labels()[1]) > _MOST_ENTRIES_INSIDE
    place = place if ax.name == "polar" else beside if is_long else {}
    for text in ax.legend(fontsize="small", **place).get_texts():
        text.update(_PLAIN)


def add_note(ax: Axes, note: str, *, above: bool = False) -> None:
    """Says what is shown in place of waves or lobes that are too fine to draw."""
    if any(text.get_text() == note for text in ax.texts):
        return
    polar = ax.name == "polar"
    ax.annotate(
        note,
        (0.5, 1.0 if above else 0.0),
        xycoords="axes fraction",
        xytext=(0, -38 if polar else -5 if above else 5),
        textcoords="offset points",
        ha="center",
        va="top" if above else "bottom",
        fontsize="small",
        bbox={"facecolor": "white", "edgecolor": "none", "alpha": 0.85, "pad": 2},
        zorder=6,
    )


def add_colorbar(ax: Axes, mappable: ScalarMappable, label: str, ticks: Any = None) -> None:
    figure = ax.figure
    if figure.figure.get_layout_engine() is None:
        figure.colorbar(mappable, ax=ax, label=label, ticks=ticks, fraction=0.03, pad=0.03)
    else:
        # An inset keeps the height of axes of fixed aspect, but only a layout makes room for it.
        figure.colorbar(
            mappable, cax=ax.inset_axes((1.02, 0.0, 0.025, 1.0)), label=label, ticks=ticks
        )
