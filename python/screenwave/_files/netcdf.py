"""Saving labelled results to netCDF, and opening them again."""

from __future__ import annotations

import numbers
import os
import reprlib
from pathlib import Path
from typing import TYPE_CHECKING

from .._base import _core
from .._base.errors import require
from .atomic import atomic_path
from .labelled import FORMAT_ATTRIBUTE, FORMAT_VERSION

if TYPE_CHECKING:
    import xarray

NETCDF_MODULES = ("xarray", "h5netcdf", "h5py")


def save_dataset(dataset: xarray.Dataset, path: str | os.PathLike[str]) -> None:
    """Writes a sweep or a near field to a netCDF-4 file. It needs the "sweep" extra.

    An existing file is replaced whole or not at all, and keeps its permissions. A symbolic link
    is followed.

    Args:
        dataset: From `sweep` or `Solution.near_field`, with its attributes.
        path: Of the file, in a directory that exists.

    Example:
        >>> sw.save_dataset(sw.sweep(sw.Screen([(0, 1)]), k=[1, 2], degrees=-90), "strip.nc")
    """
    require(*NETCDF_MODULES)
    import xarray

    if not isinstance(dataset, xarray.Dataset):
        raise TypeError(f"dataset must be an xarray.Dataset, not {reprlib.repr(dataset)}")
    if FORMAT_ATTRIBUTE not in dataset.attrs:
        raise ValueError(
            f"dataset has no attribute {FORMAT_ATTRIBUTE!r}, so open_dataset would refuse the "
            "file; keep the attributes of the sweep, or use dataset.to_netcdf"
        )
    with atomic_path(Path(path).expanduser()) as temporary:
        # The engine that xarray prefers, netCDF4, refuses complex values unless asked.
        dataset.to_netcdf(temporary, engine="h5netcdf")


def open_dataset(path: str | os.PathLike[str]) -> xarray.Dataset:
    """Reads a file that this or any earlier release saved. It needs the "sweep" extra.

    Args:
        path: Of a file from `save_dataset` or from the command line.

    Returns:
        The xarray dataset, wholly in memory. The file is closed again.

    Example:
        >>> data = sw.sweep(sw.Screen([(0, 1)]), k=[1, 2], degrees=-90)
        >>> sw.save_dataset(data, "strip.nc")
        >>> sw.open_dataset("strip.nc").identical(data)
        True
    """
    require(*NETCDF_MODULES)
    import xarray

    file = Path(path).expanduser()
    with file.open("rb") as stream:
        try:
            # Periods and lengths are plain numbers, whatever units a user has attached.
            dataset = xarray.open_dataset(
                stream, engine="h5netcdf", decode_times=False, decode_timedelta=False
            )
        except (OSError, ValueError) as error:
            raise ValueError(f"{file} is not a netCDF-4 file, or is damaged") from error
        with dataset:
            _check_format(file, dataset)
            return dataset.load()


def _check_format(file: Path, dataset: xarray.Dataset) -> None:
    version = dataset.attrs.get(FORMAT_ATTRIBUTE)
    if not isinstance(version, numbers.Integral):
        raise ValueError(
            f"{file} was not saved by screenwave: it has no whole number {FORMAT_ATTRIBUTE!r} "
            "among its attributes; try xarray.open_dataset"
        )
    if int(version) > FORMAT_VERSION:
        raise ValueError(
            f"{file} has format {version}, and screenwave {_core.VERSION} reads formats up to "
            f"{FORMAT_VERSION}; upgrade screenwave to open it"
        )
