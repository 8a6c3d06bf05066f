"""Where a grating sends the power: by order for one solve, and in total over a sweep."""

from __future__ import annotations

import math
import reprlib
from itertools import pairwise
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator
from numpy.typing import NDArray

from .._base.quantities import is_instance
from .._base.types import Reals
from .._files.labelled import Labelled
from .._problem.geometry import Grating
from .._problem.units import hertz_unit
from .._solving.solution import Solution
from ._canvas import add_colorbar, add_legend, add_note, new_axes, set_title
from ._checks import check_canvas

if TYPE_CHECKING:
    import xarray

Share = Literal["reflectance", "transmittance", "absorptance"]

_LINES = {"reflectance": "-", "transmittance": "--", "absorptance": ":"}
_AXIS = "share of the incident power"
_MOST_BARS = 25
_MOST_DOTS = 600
_BINS = 120
# Of more orders, those up to this get an even scale, and the rest a logarithmic one.
_LINEAR_ORDERS = 10
# Of more orders than this, a sample is taken, which holds every one of the lowest thousand.
_MOST_COMPUTED = 400_000
# An order that is missing by symmetry is rounding, and must not take most of the axis.
_PERCENTILE_HIDDEN, _DECADES = 5, 24
_MOST_MARKERS = 25
# With more values than this of both swept quantities, the picture is a map.
_MOST_CASES = 3
# Orders that a dataset leaves out are mentioned if they carry more than this.
_LEFT_OUT = 0.01


def orders(
    result: Solution | xarray.Dataset,
    *,
    ax: Axes | None = None,
    part: Share | None = None,
    label: str | None = None,
    title: str | None = None,
) -> Axes:
    """Draws the shares of the power that a `Grating` reflects, transmits and absorbs.

    A solution gives them by order: as bars, or on logarithmic axes if the orders are many. Where
    they are too many to draw, the curve is their upper envelope, and says so.

    A sweep gives their sums over its orders, against the frequency or the angle: whichever has more
    values. If each has more than three, it gives a map of one `part`.

    Args:
        result: The solution of a grating under one plane wave, or a grating's dataset from `sweep`.
            Select orders from that with `data.sel(order=...)`.
        ax: The axes to draw on. None makes a new figure.
        part: "reflectance", "transmittance" or, for a sweep, "absorptance". None draws them all,
            or in a map the reflectance.
        label: For the legend, as plain text, such as the name of one of several designs.
        title: Plain text.

    Returns:
        The axes.

    Example:
        >>> ribbons = sw.Grating([(0, 0.5)], period=1, boundary=sw.Sheet(conductance=2))
        >>> solution = sw.solve(ribbons, sw.PlaneWave(degrees=-60), wavelength=0.3)
        >>> sw.plot.orders(solution).figure.savefig("orders.png")
    """
    check_canvas(ax, label=label, title=title)
    if part is not None and not (isinstance(part, str) and part in _LINES):
        raise ValueError(
            "part must be 'reflectance', 'transmittance', 'absorptance' or None, "
            f"not {reprlib.repr(part)}"
        )
    if isinstance(result, Solution):
        ax = _by_order(result, ax, part, label)
    else:
        ax = _over_a_sweep(_labelled(result), ax, part, label)
    set_title(ax, title)
    return ax


def _by_order(solution: Solution, ax: Axes | None, part: Share | None, label: str | None) -> Axes:
    if not isinstance(solution.geometry, Grating):
        raise ValueError(
            f"only a Grating has orders, and this solution is of {solution.geometry!r}; "
            "use plot.far_field"
        )
    if part == "absorptance":
        raise ValueError("part is 'absorptance', which belongs to no order; it is for a sweep")
    first, last = solution._native.order_range()
    count = last - first + 1
    is_whole = count <= _MOST_COMPUTED
    found = solution.orders if is_whole else solution.order(_some_orders(first, last))

    ax = new_axes() if ax is None else ax
    names = [part] if part else ["reflectance", "transmittance"]
    for place, name in enumerate(names):
        shares, is_second = getattr(found, name), name == "transmittance"
        own = _joined(label, name) + f": {shares.sum():.3g} in all" * is_whole
        if count <= _MOST_BARS:
            width = 0.8 / len(names)
            ax.bar(found.index + (place + 0.5) * width - 0.4, shares, width, label=own, gid=name)
        elif count <= _MOST_DOTS:
            style: dict[str, Any] = {"marker": "x" if is_second else "o", "ms": 3.5, "mew": 0.8}
            ax.plot(found.index, shares, ls="", label=own, gid=name, **style)
        else:
            highest = _highest_of_each_bin(found.index, shares)
            ax.plot(found.index[highest], shares[highest], _LINES[name], lw=1, label=own, gid=name)
    if part is None and found.absorptance:
        ax.plot([], [], " ", label=f"{_joined(label, 'absorptance')}: {found.absorptance:.3g}")

    if count <= _MOST_BARS:
        spare = max(3 - count, 0) / 2 + 0.6
        ax.set_xlim(first - spare, last + spare)
        ax.set_xticks(found.index[found.index % (1 if count <= _MOST_BARS // 2 else 2) == 0])
        ax.margins(y=0.3)  # room for the legend
    else:
        ax.xaxis.set_major_locator(MaxNLocator(7, integer=True))
        _fit_decades(ax)
    if count > _MOST_DOTS:
        ax.set_xscale("symlog", linthresh=_LINEAR_ORDERS)
        ticks = 10.0 ** np.arange(1, math.log10(count), math.ceil(math.log10(count) / 5))
        ax.set_xticks([tick for tick in (*-ticks, 0, *ticks) if first <= tick <= last])
        add_note(
            ax,
            f"{count:,} orders: the upper envelope of the high ones"
            + ", from a sample" * (not is_whole),
        )
    ax.set(xlabel="order", ylabel=_AXIS, axisbelow=True)
    ax.grid(axis="y", alpha=0.4)
    add_legend(ax, "")
    return ax


def _some_orders(first: int, last: int) -> NDArray[np.int64]:
    # Seeded, so that the same solution gives the same picture.
    places = np.random.default_rng(0).uniform(
        math.asinh(first), math.asinh(last), _MOST_COMPUTED // 2
    )
    return np.unique(np.r_[first, np.sinh(places).round().astype(np.int64), last])


def _highest_of_each_bin(index: NDArray[np.int64], shares: Reals) -> list[int]:
    """The bins are about equal on paper, but the lowest orders have one each."""
    places = np.arcsinh(index / _LINEAR_ORDERS)
    edges = np.searchsorted(places, np.linspace(places[0], places[-1], _BINS + 1)[:-1])
    lowest = np.flatnonzero(np.abs(index) <= _LINEAR_ORDERS)
    bins = pairwise(np.unique([*edges, *lowest, index.size]))
    return [low + shares[low:high].argmax() for low, high in bins]


def _fit_decades(ax: Axes) -> None:
    """A logarithmic axis for all the curves so far."""
    drawn = np.concatenate([np.asarray(line.get_ydata(), dtype=float) for line in ax.lines])
    if (drawn := drawn[drawn > 0]).size:
        top = math.log10(drawn.max())
        seen = drawn[drawn >= 10 ** (top - _DECADES)]
        bottom = math.log10(np.percentile(seen, _PERCENTILE_HIDDEN))
        ax.set_yscale("log")
        ax.set_ylim(10.0 ** (math.floor(bottom) - 1), 10.0 ** (top + 0.5))


def _over_a_sweep(data: Labelled, ax: Axes | None, part: Share | None, label: str | None) -> Axes:
    totals = {name: np.nansum(data[name], axis=2) for name in ("reflectance", "transmittance")}
    totals["absorptance"] = data["absorptance"]
    index = data["order"]
    is_partial = np.any(1 - sum(totals.values()) > _LEFT_OUT)
    kept = f"order {index[0]}" if index.size == 1 else f"the {index.size} orders that are kept"

    def named(name: str) -> str:
        return name + f" in {kept}" * bool(is_partial and name != "absorptance")

    axes = [_swept(data), ("direction of travel (degrees)", "{:g}°", data["degrees"])]
    ax = new_axes() if ax is None else ax
    if min(values.size for *_, values in axes) > _MOST_CASES:
        name: str = part or "reflectance"
        (x, columns), (y, rows) = (np.unique(values, return_index=True) for *_, values in axes)
        shares = totals[name][np.ix_(columns, rows)].T
        mesh = ax.pcolormesh(x, y, shares, shading="nearest", vmin=0, rasterized=True, gid=name)
        ax.set(xlabel=axes[0][0], ylabel=axes[1][0])
        add_colorbar(ax, mesh, _joined(label, named(name)))
        return ax

    along = int(axes[1][2].size > axes[0][2].size)
    (words, _, places), (_, form, cases) = axes[along], axes[1 - along]
    order, marker = np.argsort(places), "o" if places.size <= _MOST_MARKERS else ""
    names = [part] if part else [n for n in totals if n != "absorptance" or totals[n].any()]
    # One case has a colour for each share. Several, or a labelled one, have a colour each.
    is_alone = cases.size == 1 and label is None
    for case, value in enumerate(cases):
        told, colour = form.format(value) if cases.size > 1 else None, None
        for name in names:
            (curve,) = ax.plot(
                places[order],
                np.take(totals[name], case, axis=1 - along)[order],
                marker + ("-" if part else _LINES[name]),
                color=colour,
                ms=3,
                lw=1.3,
                label=_joined(label, told, named(name)),
                gid=name,
            )
            colour = None if is_alone else curve.get_color()
    ax.margins(x=0.03 if marker else 0)
    ax.update_datalim([(places[0], 0)])
    ax.set(xlabel=words, ylabel=_AXIS)
    ax.grid(alpha=0.4)
    add_legend(ax, "")
    return ax


def _swept(data: Labelled) -> tuple[str, str, Reals]:
    """The label of the axis of frequencies, the form of one value, and the values."""
    if "frequency" in data.coordinates:
        factor, unit = hertz_unit(data["frequency"].max())
        return f"frequency ({unit})", f"{{:g}} {unit}", data["frequency"] / factor
    if "period" in data.coordinates:
        return "period of the waves (s)", "{:g} s", data["period"]
    # A dataset has both of these, whichever was given. That one is nearly always the more even.
    k, wavelength = (np.diff(np.sort(data[name])) for name in ("k", "wavelength"))
    if k.any() and k.std() / k.mean() < 0.5 * wavelength.std() / wavelength.mean() - 1e-9:
        return "k", "k = {:g}", data["k"]
    return "wavelength", "wavelength {:g}", data["wavelength"]


def _joined(*words: str | None) -> str:
    return ", ".join(filter(None, words))


def _labelled(data: Any) -> Labelled:
    """With every dimension that a selection has dropped."""
    if isinstance(data, Labelled):
        return data
    dims = ("k", "degrees", "order")
    if not is_instance(data, "xarray", "Dataset") or {*_LINES, *dims} - set(data.variables):
        raise TypeError(
            "result must be the Solution of a Grating, or the dataset of its sweep over degrees, "
            f"not {reprlib.repr(data)}"
        )
    if "k" not in data.dims and data["k"].ndim:
        data = data.swap_dims({data["k"].dims[0]: "k"})
    if empty := [dim for dim in dims if data[dim].size == 0]:
        raise ValueError(f"result has no values of {empty[0]}")
    variables: Any = {}
    for name in _LINES:
        own = dims[:2] if name == "absorptance" else dims
        whole = data[name].expand_dims([dim for dim in own if dim not in data.dims])
        variables[name] = own, whole.transpose(*own).values
    coordinates: Any = {name: ((), np.atleast_1d(data[name])) for name in data.coords}
    coordinates["wavelength"] = (), math.tau / np.atleast_1d(data["k"])
    return Labelled(variables, coordinates, data.attrs)
