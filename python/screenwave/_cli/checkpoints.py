"""Finished frequencies kept on disk, so that an interrupted sweep resumes."""

from __future__ import annotations

import contextlib
import hashlib
import time
import uuid
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import Self

import numpy as np

from .._files.atomic import atomic_path
from .._files.labelled import provenance
from .._problem.any_geometry import AnyGeometry, varying_materials
from .._sweeps.plan import Plan, Row

# Frequencies are written together at this interval, which is the most work that a crash loses.
_SECONDS_BETWEEN_WRITES = 0.5


class Checkpoints:
    """A directory of batches of frequencies. Leaving the context writes the last batch.

    A batch's name starts with a digest of everything but the frequencies that its results depend
    on. So a changed case never finds it, and one with more frequencies does.
    """

    def __init__(self, directory: Path, plan: Plan[AnyGeometry], speed: float | None) -> None:
        self._directory, self._digest = directory, _digest(plan, speed)
        self._names = [*plan.layout(), "warning"]
        self._batch: dict[float, Row] = {}
        self._written = time.monotonic()
        self.found: set[float] = set()

    def read(self) -> Iterator[tuple[float, Row]]:
        for path in sorted(self._directory.glob(f"{self._digest}-*.npz")):
            try:
                with path.open("rb") as file, np.load(file) as batch:
                    wavenumbers, arrays = batch["k"], {name: batch[name] for name in self._names}
            except (OSError, ValueError, KeyError, EOFError, zipfile.BadZipFile):
                continue  # its frequencies are simply solved again
            for index, k in enumerate(wavenumbers.tolist()):
                self.found.add(k)
                yield k, {name: array[index] for name, array in arrays.items()}

    def keep(self, k: float, row: Row) -> None:
        self._batch[k] = row
        if time.monotonic() - self._written > _SECONDS_BETWEEN_WRITES:
            self._write()

    def remove(self) -> None:
        """Removes the batches, those of the case's earlier forms too."""
        for path in self._directory.glob("*.npz"):
            path.unlink(missing_ok=True)
        with contextlib.suppress(OSError):  # it is absent, or holds a file that is not ours
            self._directory.rmdir()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self._write()

    def _write(self) -> None:
        if self._batch:
            self._directory.mkdir(exist_ok=True)
            arrays = {name: [row[name] for row in self._batch.values()] for name in self._names}
            with atomic_path(self._directory / f"{self._digest}-{uuid.uuid4().hex}.npz") as path:
                np.savez(path, k=list(self._batch), **arrays)  # type: ignore[arg-type]
        self._batch, self._written = {}, time.monotonic()


def _digest(plan: Plan[AnyGeometry], speed: float | None) -> str:
    # A material may depend on the frequency, which k gives only with the speed.
    laws = [(material, speed) for material in varying_materials(plan.geometry)]
    problem = [
        np.asarray(value).tolist() for value in provenance(plan.geometry, plan.method).values()
    ]
    arrays = [
        None if array is None else array.tobytes()
        for array in (plan.theta, plan.points, plan.orders)
    ]
    return hashlib.sha256(
        repr((problem, laws, plan.waves, arrays, plan.differentiated)).encode()
    ).hexdigest()[:32]
