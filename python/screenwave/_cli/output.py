"""The files that a command writes."""

from __future__ import annotations

import csv
import math
import re
import warnings
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._base.errors import require
from .._files.atomic import atomic_path
from .._files.labelled import Labelled
from .._files.netcdf import NETCDF_MODULES, open_dataset, save_dataset
from .cases import Case
from .report import Report

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# A spreadsheet opens no more. A larger table is left to the netCDF file, if there is one.
_MOST_CSV_ROWS = 2**20 - 1
_ROWS_AT_ONCE = 2**14
_DOTS_PER_INCH = 150
# A spreadsheet runs a cell that starts with one of these as a formula.
_FORMULA_STARTS = ("=", "+", "-", "@")
# How the names end of the files that one run writes and the next may not.
_OPTIONAL = (
    "-summary.csv",
    "-far-field.csv",
    "-points.csv",
    "-orders.csv",
    "-far-field-sensitivity.csv",
    "-points-sensitivity.csv",
    "-near-field.csv",
    "-map.csv",
    "-bands.csv",
    "-overall.csv",
    "-echo-width.csv",
    ".nc",
    "-near-field.nc",
    "-points.nc",
)
_LONGEST_HEADER = 1000
_OUR_HEADER = re.compile(
    rb"((name,)?k,wavelength,.*,(warned|far_field_abs|field_abs|transmission_degrees|\w+_sensitivity_abs)"
    rb"|(sea,.*)?x,y,(diffraction_coefficient|field_real,field_imag,field_abs)"
    rb"|band,name,x,y,insertion_loss,error,level,level_without|name,x,y,overall"
    rb"|polarisation,frequency,radar,(receiver,)?echo_width)"
    rb"(,(insertion_loss|diffraction_coefficient|wave_height|\w+_db|total_\w+|name|moved))*\r\n"
)


class Output:
    """A directory, with a list of what was written there and of what the user should know."""

    def __init__(self, directory: Path, case: Case, suffix: str = "") -> None:
        if directory.exists() and not directory.is_dir():
            raise ValueError(f"--out {directory} is a file, and must be a directory")
        directory.mkdir(parents=True, exist_ok=True)
        self._directory, self._case, self._stem = directory, case, case.stem + suffix
        self.files: list[str] = []
        self.notes = list(case.notes)

    def path(self, ending: str) -> Path:
        path = self._directory / f"{self._stem}{ending}"
        if self._is_input(path):
            raise ValueError(f"writing {path} would destroy an input; choose another --out")
        return path

    def table(self, name: str, columns: Mapping[str, ArrayLike]) -> None:
        """A CSV file of columns that broadcast together. A complex one becomes three."""
        arrays = dict(zip(columns, np.broadcast_arrays(*columns.values()), strict=True))
        rows, path = math.prod(next(iter(arrays.values())).shape), self.path(f"-{name}.csv")
        if rows > _MOST_CSV_ROWS and _missing_extra() is None:
            self.notes.append(f"{path.name} would have {rows} rows; the netCDF file has them")
            return
        with atomic_path(path) as temporary, temporary.open("w", encoding="utf-8", newline="") as f:
            writer = csv.writer(f)
            for first in range(0, rows, _ROWS_AT_ONCE):
                cells: dict[str, list[Any]] = {}
                for key, array in arrays.items():
                    cells |= _cells(key, array.flat[first : first + _ROWS_AT_ONCE])
                writer.writerows([cells] * (first == 0))
                writer.writerows(zip(*cells.values(), strict=True))
        self.files.append(str(path))

    def dataset(self, data: Labelled, ending: str = ".nc") -> None:
        if (missing := _missing_extra()) is not None:
            self.notes += [missing] * (missing not in self.notes)
            return
        path = self.path(ending)
        save_dataset(data.to_xarray().assign_attrs(title=self._case.name), path)
        self.files.append(str(path))

    def picture(self, figure: Figure, subtitle: str) -> None:
        figure.suptitle(f"{self._case.name}\n{subtitle}".rstrip(), parse_math=False, usetex=False)
        path = self.path(".png")
        with warnings.catch_warnings(), atomic_path(path) as temporary:
            # A name in a script that the font lacks would bury the report, at a warning a letter.
            warnings.filterwarnings("ignore", "Glyph .* missing from|Matplotlib currently does not")
            figure.savefig(temporary, dpi=_DOTS_PER_INCH)
        self.files.append(str(path))

    def finish(self, report: Report) -> None:
        """Lists the files, and removes an earlier run's, which would pass for this one's."""
        for ending in _OPTIONAL:
            path = self._directory / f"{self._stem}{ending}"
            if str(path) in self.files or not path.is_file() or self._is_input(path):
                continue
            if _is_a_result(path, ending):
                path.unlink()
                self.notes.append(f"removed {path}, which an earlier run wrote")
            else:
                self.notes.append(f"left {path}, which is not from this run")
        report.add_files(self.files, self.notes)

    def _is_input(self, path: Path) -> bool:
        return path.exists() and any(path.samefile(source) for source in self._case.inputs)


def _is_a_result(path: Path, ending: str) -> bool:
    """Whether a command wrote the file under this ending: it is no user's, or other case's."""
    try:
        if path.suffix == ".csv":
            with path.open("rb") as file:
                return _OUR_HEADER.fullmatch(file.readline(_LONGEST_HEADER)) is not None
        data = open_dataset(path)
    except (OSError, ValueError, ImportError):
        return False
    is_near_field = "field" in data and "point" not in data.dims
    fits = {"-near-field.nc": is_near_field, "-points.nc": "moved" in data.coords}
    # Only the command line gives a dataset a title.
    return "title" in data.attrs and fits.get(ending, not is_near_field)


def _cells(name: str, values: NDArray[Any]) -> dict[str, list[Any]]:
    if values.dtype.kind == "c":
        parts = {"real": values.real, "imag": values.imag, "abs": np.abs(values)}
        return {f"{name}_{key}": part.tolist() for key, part in parts.items()}
    if values.dtype.kind == "U":
        return {name: ["'" * text.startswith(_FORMULA_STARTS) + text for text in values.tolist()]}
    # A spreadsheet shows an empty cell as missing, and "nan" as a word.
    return {name: ["" if value != value else value for value in values.tolist()]}


def _missing_extra() -> str | None:
    try:
        require(*NETCDF_MODULES)
    except ImportError as error:
        if error.name not in NETCDF_MODULES:
            return f"no netCDF file was written: its libraries would not load: {error}"
        return f'no netCDF file was written: it needs {error.name}, from pip install ".[sweep]"'
    return None
