"""The total field over one period."""

from __future__ import annotations

import math

import numpy as np
from matplotlib.animation import FuncAnimation
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from .._base.arguments import whole_number
from .._solving.solution import Solution
from ._canvas import add_colorbar, set_title
from ._checks import check_canvas, check_solution, checked_samples, optional_range
from ._field import DEFAULT_SAMPLES, draw_map, fitted_limits, noise_limits, resolving_cells
from ._gaps import bridged
from ._gratings import affordable
from ._scene import draw_scene, map_axes
from ._window import choose_window

# With fewer, the waves do not seem to travel one way rather than the other.
_FEWEST_FRAMES = 3
_MILLISECONDS_A_PERIOD = 1200


def animate(
    solution: Solution,
    *,
    ax: Axes | None = None,
    x: ArrayLike | None = None,
    y: ArrayLike | None = None,
    frames: int = 24,
    limits: ArrayLike | None = None,
    samples: int = DEFAULT_SAMPLES,
    colorbar: bool = True,
    title: str | None = None,
) -> FuncAnimation:
    """Animates the total field, Re(u e^{−iωt}), over one period.

    Args:
        solution: What to draw.
        ax: The axes to draw on. None makes a new figure.
        x: The window's (low, high), in the geometry's unit. None shows every edge. A window of
            too many wavelengths for `samples` raises a ValueError.
        y: Likewise.
        frames: How many in the period, at least 3.
        limits: The (low, high) of the colours. None fits them to the values.
        samples: The most points to compute along a side of the picture.
        colorbar: Whether to add one.
        title: Plain text.

    Returns:
        A Matplotlib animation. Keep it in a variable while it plays, or save it.

    Example:
        >>> solution = sw.solve(sw.Screen([(0, 1)]), sw.PlaneWave(degrees=-45), k=10)
        >>> sw.plot.animate(solution, frames=4).save("waves.gif", writer="pillow", dpi=40)
    """
    check_solution(solution)
    check_canvas(ax, title=title)
    window, samples = choose_window(solution, x, y), checked_samples(samples)
    colour_range, frames = optional_range("limits", limits), whole_number("frames", frames)
    if frames < _FEWEST_FRAMES:
        raise ValueError(f"frames must be at least {_FEWEST_FRAMES}, not {frames}")
    most = affordable(solution, window.cells(0), samples, near=False)
    cells = resolving_cells(solution, window, "real", most)
    if cells is None:
        raise ValueError(
            f"the window x={window.x}, y={window.y} is {window.size / solution.wavelength:,.0f} "
            f"wavelengths across, too many for samples={samples}; give a smaller x and y"
            + f". So far from this grating, only {most} can be afforded"
            * (most < samples)
        )
    u = solution.field(*cells)
    colour_range = (
        colour_range
        or noise_limits(np.abs(u), "real", solution, window)
        or fitted_limits(np.abs(u), "real", solution.wave)
    )
    u[np.isinf(u)] = colour_range[1]
    u = np.nan_to_num(bridged(u))

    is_ours, ax = ax is None, map_axes(ax, window)
    image = draw_map(ax, window, u.real, "real", colour_range)
    draw_scene(ax, window, solution.geometry, solution.wave)
    if colorbar:
        add_colorbar(ax, image, "Re u")
    set_title(ax, title)
    figure = ax.figure.figure
    if is_ours:
        # Laying the figure out again for each frame would double its cost.
        figure.draw_without_rendering()
        figure.set_layout_engine(None)

    def show(frame: int) -> list[Artist]:
        image.set_data((u * np.exp(-2j * math.pi * frame / frames)).real)
        return [image]

    return FuncAnimation(figure, show, frames, interval=_MILLISECONDS_A_PERIOD / frames)
