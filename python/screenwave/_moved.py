"""The private modules that earlier releases' pickles name, and where their contents are now."""

from __future__ import annotations

import importlib
import sys
import types

# Each module of release 1.0, its successor, and the names in it that a pickle may hold.
_MOVED = {
    "_diffraction": ("water", "diffraction_coefficient"),
    "_geometry": ("_problem.geometry", "Aperture", "Geometry", "Screen", "_rebuild"),
    "_methods": ("_problem.methods", "EdgeWaves", "Galerkin"),
    "_netcdf": ("_files.netcdf", "open_dataset", "save_dataset"),
    "_runtime": ("", "AccuracyWarning", "build_info", "get_threads", "set_threads"),
    "_sea": ("water", "RandomSea"),
    "_solution": ("_solving.solution", "Solution", "_solve_again"),
    "_solver": ("_solving.solver", "Solver", "solve"),
    "_sweep": ("_sweeps.sweep", "sweep"),
    "_units": ("_problem.units", "wavenumber"),
    "_waves": ("_problem.waves", "LineSource", "PlaneWave"),
}


class _MovedModule(types.ModuleType):
    """Imports its successor only when a name is asked for."""

    def __getattr__(self, name: str) -> object:
        successor, *names = _MOVED[self.__name__.partition(".")[2]]
        if name not in names:
            raise AttributeError(f"module {self.__name__!r} has no attribute {name!r}")
        return getattr(importlib.import_module(f".{successor}", "screenwave"), name)


def register() -> None:
    for name in _MOVED:
        sys.modules[f"screenwave.{name}"] = _MovedModule(f"screenwave.{name}")
