"""Scattering of a 2D wave by strips, or through openings, at a cost free of its frequency."""

import importlib as _importlib
import typing as _typing

from . import _core
from ._geometry import Aperture, Screen
from ._methods import EdgeWaves, Galerkin
from ._runtime import AccuracyWarning, build_info, get_threads, set_threads
from ._solution import Solution
from ._solver import Solver, solve
from ._waves import LineSource, PlaneWave

__version__: str = _core.VERSION

__all__ = [
    "AccuracyWarning",
    "Aperture",
    "EdgeWaves",
    "Galerkin",
    "LineSource",
    "PlaneWave",
    "Screen",
    "Solution",
    "Solver",
    "build_info",
    "get_threads",
    "open_dataset",
    "save_dataset",
    "set_threads",
    "solve",
    "sweep",
]

# Imported on first use, to keep `import screenwave` quick: each name, and the module that has it.
_LAZY: dict[str, str] = {
    "open_dataset": "_netcdf",
    "plot": "plot",
    "save_dataset": "_netcdf",
    "sweep": "_sweep",
    "water": "water",
}

if _typing.TYPE_CHECKING:
    from . import plot as plot
    from . import water as water
    from ._netcdf import open_dataset, save_dataset
    from ._sweep import sweep
else:

    def __getattr__(name):
        if name not in _LAZY:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        module = _importlib.import_module(f".{_LAZY[name]}", __name__)
        return module if _LAZY[name] == name else getattr(module, name)

    def __dir__():
        return sorted({*globals(), *_LAZY})
