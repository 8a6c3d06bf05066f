"""A map of the total field."""

from __future__ import annotations

import math
import reprlib
from functools import partial
from typing import Literal

import numpy as np
from matplotlib.axes import Axes
from matplotlib.image import AxesImage
from numpy.typing import ArrayLike

from .._base.types import Reals
from .._problem.any_geometry import has_ground
from .._problem.waves import Superposition, Wave
from .._solving.solution import Solution
from ._average import local_intensity
from ._beams import beams_of, half_width, is_all_beams
from ._canvas import add_colorbar, add_note, set_title
from ._checks import Range, check_canvas, check_solution, checked_samples, optional_range
from ._gaps import bridged
from ._gratings import affordable
from ._noise import error_level, incident_size
from ._scene import draw_scene, map_axes
from ._window import Window, choose_window

Part = Literal["real", "modulus", "db"]

DEFAULT_SAMPLES = 800

# Samples in a wavelength, the fewest in which waves can be made out and the most that the eye can
# use. The fringes of the modulus are half a wavelength apart.
_PER_WAVELENGTH = {"real": (6, 10), "modulus": (10, 16), "db": (10, 16)}
# However long the waves, edges and thin shadows need this many samples across the window.
_LEAST_DETAIL = 240
_COLOURS = {"real": "RdBu_r", "modulus": "viridis", "db": "magma"}
_LABELS = {"real": "Re u", "modulus": "|u|", "db": "dB re incident wave"}
# A line source is infinite, so the colours leave out the highest values.
_PERCENTILE_SHOWN = 99.5
_DEEPEST_DB = 60.0
# A picture says so if a grating leaves it this many times fewer samples than were asked for.
_COARSE = 3


def field(
    solution: Solution,
    *,
    ax: Axes | None = None,
    x: ArrayLike | None = None,
    y: ArrayLike | None = None,
    part: Part = "real",
    limits: ArrayLike | None = None,
    samples: int = DEFAULT_SAMPLES,
    colorbar: bool = True,
    title: str | None = None,
) -> Axes:
    """Draws the total field, with the walls, solids and ground, and the incident wave.

    A window that holds too many wavelengths for `samples` shows |u| in place of the real part.
    Where even its fringes are too fine to draw, it shows their root mean square. It says so.

    Args:
        solution: What to draw.
        ax: The axes to draw on. None makes a new figure.
        x: The window's (low, high), in the geometry's unit. None shows every edge, a line
            source that is near, a few periods of a grating, and where a beam strikes.
        y: Likewise.
        part: "real", "modulus", or "db" for the level relative to the incident wave at the same
            point, with its reflection in any bare ground, which is minus the insertion loss.
            For beams it is relative to 1, which a beam is at its focus.
        limits: The (low, high) of the colours. None fits them to the values, or to the incident
            wave where the field is zero to within the solution's error.
        samples: The most points to compute along a side of the picture, from 16 to 5000.
        colorbar: Whether to add one.
        title: Plain text.

    Returns:
        The axes.

    Example:
        Young's fringes, in metres:

        >>> slits = sw.Aperture([(-150e-6, -100e-6), (100e-6, 150e-6)])
        >>> solution = sw.solve(slits, sw.PlaneWave(degrees=-90), wavelength=633e-9)
        >>> ax = sw.plot.field(solution, x=(-2e-3, 2e-3), y=(-0.1, 0), part="modulus", samples=300)
        >>> ax.figure.savefig("fringes.png")
    """
    check_solution(solution)
    check_canvas(ax, title=title)
    if not isinstance(part, str) or part not in _LABELS:
        raise ValueError(f"part must be 'real', 'modulus' or 'db', not {reprlib.repr(part)}")
    window, samples = choose_window(solution, x, y), checked_samples(samples)
    colour_range = optional_range("limits", limits)

    # Beside a beam the incident wave vanishes, and a ratio to it would say nothing.
    is_ratio = part == "db" and not is_all_beams(solution.wave)
    most = affordable(solution, window.cells(0), samples, near=False)
    cells = resolving_cells(solution, window, part, most)
    note, averaged = None, 0.0
    if cells is None:
        asked, part = part, "db" if part == "db" else "modulus"
        # The mean of a ratio would be ruled by the zeros of an incident wave that has fringes.
        # With this weight it is the ratio of the two means.
        has_fringes = has_ground(solution.geometry) or isinstance(solution.wave, Superposition)
        weight = partial(_incident_power, solution) if is_ratio and has_fringes else None
        # A cell takes up to two samples, so this costs about as much as a resolved picture.
        most = affordable(solution, window.cells(0), samples, near=True)
        power, is_mean = local_intensity(
            solution, window, most * 4 // 5, partial(_power, solution, is_ratio), weight
        )
        values = _decibels(power) if part == "db" else np.sqrt(power)
        averaged = is_mean.sum() / max(np.count_nonzero(~np.isnan(power)), 1)
        side = "across" if window.width >= window.height else "high"
        across = f"{window.size / solution.wavelength:,.0f} wavelengths {side}"
        if averaged:
            note = f"{across}: |u|, and its local RMS where fringes are too fine"
        elif asked == "real":
            note = f"{across}: |u|, not the waves"
        if most < samples / _COARSE:
            note = f"{across}: |u|, blurred to save time; more samples sharpen it"
        if _has_hidden_beam(solution, window, power.shape):
            note = f"{across}: a beam is too narrow to draw; give a smaller window"
    elif is_ratio:
        values = -solution.insertion_loss(*cells)
    elif part == "db":
        values = _decibels(_power(solution, False, *cells))
    else:
        u = solution.field(*cells)
        values = u.real if part == "real" else np.abs(u)

    ax = map_axes(ax, window)
    if colour_range is None and (quiet := noise_limits(values, part, solution, window, is_ratio)):
        colour_range, note = quiet, "the field here is zero, to within the solution's error"
    colour_range = colour_range or fitted_limits(values, part, solution.wave)
    image = draw_map(ax, window, values, part, colour_range)
    if np.isnan(values).all():
        image.set_visible(False)
        is_cancelled = not np.isnan(solution.field(*window.cells(0))).all()
        note = "no level: the wave is cancelled by its reflection" if is_cancelled else None
    draw_scene(ax, window, solution.geometry, solution.wave)
    if note is not None:
        add_note(ax, note, above=has_ground(solution.geometry))
    if colorbar:
        is_over_ground = part == "db" and has_ground(solution.geometry)
        label = "dB re bare ground" if is_over_ground else _LABELS[part]
        label = "dB re the beam's focus" if part == "db" and not is_ratio else label
        add_colorbar(ax, image, f"RMS {label}" if averaged > 0.5 else label)
    set_title(ax, title)
    return ax


def resolving_cells(
    solution: Solution, window: Window, part: Part, most: int
) -> tuple[Reals, Reals] | None:
    """Cells that resolve the waves along each axis, or None if `most` on a side cannot."""
    counts = []
    for length, side in zip((window.width, window.height), window.sides_on_paper, strict=True):
        fewest, ample = (n * length / solution.wavelength for n in _PER_WAVELENGTH[part])
        if fewest > most * side:
            return None
        counts.append(min(max(math.ceil(ample), _LEAST_DETAIL * side), most * side))
    return window.cells(*counts)


def _has_hidden_beam(solution: Solution, window: Window, shape: tuple[int, ...]) -> bool:
    """Whether one is narrower than a cell at the middle of the window."""
    for beam in beams_of(solution.wave):
        cell = np.abs(beam.direction) @ np.divide((window.height, window.width), shape)
        if 2 * half_width(beam, solution.k, complex(*window.centre)) < cell:
            return True
    return False


def _decibels(power: Reals) -> Reals:
    return np.asarray(10 * np.log10(np.maximum(power, 1e-300)))


def _power(solution: Solution, is_ratio: bool, x: Reals, y: Reals) -> Reals:
    if is_ratio:
        return 10 ** (-solution.insertion_loss(x, y) / 10)
    return np.abs(solution.field(x, y)) ** 2


def _incident_power(solution: Solution, x: Reals, y: Reals) -> Reals:
    return np.abs(solution.incident_field(x, y)) ** 2


def noise_limits(
    values: Reals, part: Part, solution: Solution, window: Window, is_ratio: bool = False
) -> Range | None:
    """Those of the incident wave, if the values are all error, which fitted ones would magnify."""
    finite = values[np.isfinite(values)]
    if finite.size == 0:
        return None
    size = 1.0 if is_ratio else incident_size(solution, window)
    largest = 10 ** (finite.max() / 20) if part == "db" else np.abs(finite).max()
    if not largest < error_level(solution) * size:
        return None
    if part == "db":
        top = math.ceil(20 * math.log10(size))
        return top - _DEEPEST_DB, top
    return (-size if part == "real" else 0.0), size


def fitted_limits(values: Reals, part: Part, wave: Wave | None = None) -> Range:
    # A beam may light very little of the window.
    shown = 100 if wave is not None and is_all_beams(wave) else _PERCENTILE_SHOWN
    finite = values[np.isfinite(values)]
    if part != "db":
        top = (finite.size and float(np.percentile(np.abs(finite), shown))) or 1.0
        return (-top if part == "real" else 0.0), top
    if finite.size == 0:
        return -_DEEPEST_DB, 0.0
    low, high = np.percentile(finite, [1, shown])
    top = math.ceil(high)
    return float(np.clip(5 * math.floor(low / 5), top - _DEEPEST_DB, top - 10)), top


def draw_map(ax: Axes, window: Window, values: Reals, part: Part, limits: Range) -> AxesImage:
    return ax.imshow(
        # Matplotlib would leave a hole at a source, or at a zero in dB.
        np.nan_to_num(
            bridged(np.nan_to_num(values, nan=np.nan, posinf=limits[1], neginf=limits[0]))
        ),
        extent=(*window.x, *window.y),
        origin="lower",
        cmap=_COLOURS[part],
        vmin=limits[0],
        vmax=limits[1],
        # This filter also smooths a picture shown smaller than its samples, so the screen adds no
        # moiré of its own.
        interpolation="spline16" if part == "real" else "hanning",
        interpolation_stage="data",
    )
