"""Scattering of a 2D wave by strips, openings, walls and solids.

Describe a `Screen`, an `Aperture`, a `Grating`, or a `Scene` of `Wall` and `Polygon`, or have
`read_scene` take one from a drawing. Add a `PlaneWave`, a `LineSource` or a `GaussianBeam`. `solve`
gives a `Solution`, which has the field, and the far field or a grating's orders. `sweep` does so
for many frequencies and waves, and `plot` draws.
`acoustics`, `radar` and `water` give each profession its own numbers. Lengths are in any one unit,
k is in its inverse, and the time factor is exp(−iωt).

Example:
    Every example begins with these two imports.

    >>> import numpy as np
    >>> import screenwave as sw
    >>> solution = sw.solve(sw.Screen([(0, 2), (2.5, 6)]), sw.PlaneWave(degrees=-45), k=5)
    >>> np.round(abs(solution.field([1, 4], -1)), 2)
    array([0.49, 0.14])
"""

import importlib as _importlib
import sys as _sys
import typing as _typing

if _sys.platform == "win32":
    raise ImportError("screenwave does not run on Windows itself: use WSL")

from . import _moved
from ._base import _core
from ._base import progress as _progress
from ._base.errors import AccuracyWarning
from ._base.runtime import build_info, get_threads, set_threads
from ._problem.geometry import Aperture, Grating, Screen
from ._problem.materials import Impedance, Sheet
from ._problem.methods import CornerWaves, EdgeWaves, Galerkin, Panels
from ._problem.parts import Polygon, Wall
from ._problem.scene import Scene
from ._problem.waves import GaussianBeam, LineSource, PlaneWave, Superposition
from ._solving.orders import Orders
from ._solving.solution import Solution
from ._solving.solver import Solver, solve

_moved.register()
_progress.register()

__version__: str = _core.VERSION

__all__ = [
    "AccuracyWarning",
    "Aperture",
    "CornerWaves",
    "EdgeWaves",
    "Galerkin",
    "GaussianBeam",
    "Grating",
    "Impedance",
    "LineSource",
    "Orders",
    "Panels",
    "PlaneWave",
    "Polygon",
    "Scene",
    "Screen",
    "Sheet",
    "Solution",
    "Solver",
    "Superposition",
    "Wall",
    "build_info",
    "get_threads",
    "open_dataset",
    "read_points",
    "read_scene",
    "save_dataset",
    "set_threads",
    "solve",
    "sweep",
]

# Imported on first use, to keep `import screenwave` quick: each name, and the module that has it.
_LAZY: dict[str, str] = {
    "acoustics": "acoustics",
    "open_dataset": "_files.netcdf",
    "plot": "plot",
    "radar": "radar",
    "read_points": "_files.drawings",
    "read_scene": "_files.drawings",
    "save_dataset": "_files.netcdf",
    "sweep": "_sweeps.sweep",
    "water": "water",
}

if _typing.TYPE_CHECKING:
    from . import acoustics as acoustics
    from . import plot as plot
    from . import radar as radar
    from . import water as water
    from ._files.drawings import read_points, read_scene
    from ._files.netcdf import open_dataset, save_dataset
    from ._sweeps.sweep import sweep
else:

    def __getattr__(name):
        if name not in _LAZY:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        module = _importlib.import_module(f".{_LAZY[name]}", __name__)
        return module if _LAZY[name] == name else getattr(module, name)

    def __dir__():
        return sorted({*globals(), *_LAZY})
