"""Curves from the datasets of `acoustics` and `radar`."""

from __future__ import annotations

import itertools
import math
import reprlib
from typing import TYPE_CHECKING, Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike

from .._base.quantities import is_instance
from .._files.labelled import Labelled
from .._problem.units import SPEED_OF_LIGHT, describe_hertz, hertz_unit
from ..radar._echo import POLARISATIONS
from ._canvas import add_legend, new_axes, set_title
from ._checks import check_canvas, optional_range

if TYPE_CHECKING:
    import xarray

MOST_CURVES = 10
_MOST_BAND_LABELS = 10
_MOST_MARKERS = 25
_WIDEST_STEP = 20.0
# A few deep nulls must not take most of the axis.
_PERCENTILE_HIDDEN = 1.0
_DEEPEST_DB = 80.0
_ECHO_DIMENSIONS = ("polarisation", "frequency", "radar", "receiver")


def insertion_loss(
    loss: xarray.Dataset,
    *,
    ax: Axes | None = None,
    label: str | None = None,
    title: str | None = None,
) -> Axes:
    """Draws the insertion loss against the band, with a curve and its dB(A) for each receiver.

    Args:
        loss: From `acoustics.insertion_loss`. Select receivers with `loss.isel(point=...)`.
        ax: The axes to draw on. None makes a new figure.
        label: For the legend, as plain text, such as the name of one of several designs.
        title: Plain text.

    Returns:
        The axes.

    Example:
        >>> barrier = sw.Scene([sw.Wall([(0, 0), (0, 3)], "hard")], ground="hard")
        >>> loss = sw.acoustics.insertion_loss(barrier, (-5, 0.5), {"yard": (20, 1.5)}, fraction=1)
        >>> sw.plot.insertion_loss(loss).figure.savefig("loss.png")
    """
    data = _labelled("loss", loss, "insertion_loss", ("band", "point"), "acoustics.insertion_loss")
    check_canvas(ax, label=label, title=title)
    names = data["name"].tolist()
    if len(names) > MOST_CURVES:
        raise ValueError(
            f"loss has {len(names)} receivers, and over {MOST_CURVES} curves cannot be told apart; "
            "select some, as in loss.isel(point=[0, 1])"
        )
    ax, order = new_axes() if ax is None else ax, np.argsort(data["band"])
    bands = data["band"][order]
    for name, curve, overall in zip(names, data["insertion_loss"].T, data["overall"], strict=True):
        own = name if label is None else label if len(names) == 1 else f"{label}, {name}"
        own += f": {overall:.1f} dB(A)" if np.isfinite(overall) else ""
        ax.plot(bands, curve[order], "o-" if bands.size <= 40 else "-", ms=3.5, lw=1.3, label=own)
    ax.set_xscale("log")
    fraction = data.attributes.get("fraction")
    if fraction:
        is_octave = np.round(10 * np.log10(bands)) % 3 == 0
        ticks = bands if bands.size <= _MOST_BAND_LABELS else bands[is_octave]
        ax.set_xticks(ticks, [f"{tick:g}" for tick in ticks])
        ax.set_xticks(bands, [""] * bands.size, minor=True)
    kind = {1: "octave band", 3: "third-octave band"}.get(fraction or 0, "frequency")
    ax.set(xlabel=f"{kind} (Hz)", ylabel="insertion loss (dB)")
    ax.grid(alpha=0.4)
    add_legend(ax, "")
    set_title(ax, title)
    return ax


def echo_width(
    echo: xarray.Dataset,
    *,
    ax: Axes | None = None,
    limits: ArrayLike | None = None,
    label: str | None = None,
    title: str | None = None,
) -> Axes:
    """Draws the echo width in dB, against the angle or the frequency: whichever has most values.

    Args:
        echo: From `radar.echo_width`. There is a curve for each value of its other dimensions.
        ax: The axes to draw on, which may be polar. None makes a new figure.
        limits: The (low, high) of the axis in dB. None leaves out the deepest nulls.
        label: For the legend, as plain text, such as the name of one of several targets.
        title: Plain text.

    Returns:
        The axes.

    Example:
        >>> echo = sw.radar.echo_width(sw.Screen([(0, 0.15)]), frequency=10e9, degrees=range(1, 91))
        >>> sw.plot.echo_width(echo).figure.savefig("echo.png")
    """
    data = _labelled("echo", echo, "echo_width_db", _ECHO_DIMENSIONS, "radar.echo_width")
    is_polar = getattr(ax, "name", None) == "polar"
    check_canvas(ax, polar=is_polar, label=label, title=title)
    given, dims = optional_range("limits", limits), data.variables["echo_width_db"][0]
    along = max(reversed(dims[1:]), key=lambda dim: data[dim].size)
    if is_polar and along == "frequency":
        raise ValueError("ax is polar, and echo has more frequencies than angles; select some")
    others = [dim for dim in dims if dim != along]
    if (count := math.prod(data[dim].size for dim in others)) > MOST_CURVES:
        raise ValueError(
            f"echo would have {count} curves, and over {MOST_CURVES} cannot be told apart; select "
            f"some, as in echo.isel({max(others, key=lambda dim: data[dim].size)}=[0, -1])"
        )
    ax, order = new_axes() if ax is None else ax, np.argsort(data[along])
    is_first, (words, places) = not ax.lines, echo_axis(data, along)
    # No line is drawn across values that were left out.
    steps = np.diff(places[order])
    widest = _WIDEST_STEP * np.median(steps) if steps.size and along != "frequency" else np.inf
    gaps = 1 + np.flatnonzero(steps > widest)
    drawn = np.insert((np.radians(places) if is_polar else places)[order], gaps, np.nan)
    curves = np.moveaxis(data["echo_width_db"], dims.index(along), -1).reshape(count, -1)
    cases = itertools.product(*(data[dim].tolist() for dim in others))
    for case, curve in zip(cases, curves, strict=True):
        told = [
            describe_echo(dim, value)
            for dim, value in zip(others, case, strict=True)
            if dim == "polarisation" or data[dim].size > 1
        ]
        style = "o-" if places.size <= _MOST_MARKERS else "-"
        ax.plot(
            drawn,
            np.insert(curve[order], gaps, np.nan),
            style,
            ms=3,
            lw=1.1,
            label=", ".join(filter(None, [label, *told])),
        )
    if (finite := curves[np.isfinite(curves)]).size:
        high = 5 * math.ceil(finite.max() / 5 + 0.2)
        low = max(
            5 * math.floor(np.percentile(finite, _PERCENTILE_HIDDEN) / 5 - 0.2), high - _DEEPEST_DB
        )
        before = (low, high) if is_first else ax.get_ylim()
        ax.set_ylim(given or (min(low, before[0]), max(high, before[1])))
    if is_polar:
        ax.set_xlabel(f"{echo_label(data)}, against the {words}")
    else:
        ax.margins(x=0 if places.size > _MOST_MARKERS else 0.03)
        ax.set(xlabel=words, ylabel=echo_label(data))
    if not is_polar and along != "frequency" and np.ptp(places) >= 90:
        ax.xaxis.set_major_locator(MaxNLocator(8, steps=[1.5, 3, 4.5, 9, 10]))
    ax.grid(alpha=0.4)
    add_legend(ax, "")
    set_title(ax, title)
    return ax


def echo_label(data: Labelled) -> str:
    kind = "bistatic" if "receiver" in data.coordinates else "monostatic"
    is_in_metres = math.isclose(data.attributes.get("speed", 0), SPEED_OF_LIGHT, rel_tol=0.01)
    return f"{kind} echo width (dB re {'1 m' if is_in_metres else 'unit length'})"


def echo_axis(data: Labelled, dimension: str) -> tuple[str, Any]:
    """Its label, and its values as they are drawn."""
    if dimension != "frequency":
        return f"direction of the {dimension} (degrees)", data[dimension]
    factor, unit = hertz_unit(data[dimension].max())
    return f"frequency ({unit})", data[dimension] / factor


def describe_echo(dimension: str, value: Any) -> str:
    if dimension == "polarisation":
        return POLARISATIONS[value]
    return describe_hertz(value) if dimension == "frequency" else f"{dimension} at {value:g}°"


def _labelled(name: str, data: Any, variable: str, dims: tuple[str, ...], maker: str) -> Labelled:
    """With every dimension that a selection has dropped."""
    if isinstance(data, Labelled):
        return data
    if (
        not is_instance(data, "xarray", "Dataset")
        or variable not in data
        or dims[0] not in data.coords
    ):
        raise TypeError(f"{name} must be a dataset from {maker}, not {reprlib.repr(data)}")
    present = tuple(dim for dim in dims if dim in data.coords or dim == "point")
    whole = data[variable].expand_dims([dim for dim in present if dim not in data.dims])
    rest = {key: ((), np.atleast_1d(data[key])) for key in data.variables if key != variable}
    return Labelled({variable: (present, whole.transpose(*present).values)}, rest, data.attrs)  # type: ignore[arg-type]
