"""Labelled results, which become xarray datasets. docs/sweeps.md describes the format."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._base import _core
from .._base.errors import require
from .._problem.any_geometry import AnyGeometry
from .._problem.geometry import Geometry, Grating
from .._problem.methods import Method
from .description import describe_geometry

if TYPE_CHECKING:
    import xarray

# Raised only by a change that an earlier release would misread. Added names do not raise it.
FORMAT_VERSION = 1
FORMAT_ATTRIBUTE = "screenwave_format"

_CONVENTIONS = (
    "Time factor exp(-i omega t). Angles run anticlockwise from +x, and a plane wave's is its "
    "direction of travel. A plane wave is exp(i k d.x), and a line source (i/4) H0(k r). "
    "u_s ~ exp(i pi/4) / (2 sqrt(2 pi)) exp(i k r) / sqrt(k r) F(theta), with r from (0, 0). "
    "Soft is u = 0 and hard is du/dn = 0. Lengths are in the geometry's unit, k in its inverse."
)
_GRATING_CONVENTIONS = (
    " A grating has orders in place of F. Order n has the direction cosine d + n wavelength / "
    "grating_period along the line, where d is that of the incident wave. Its amplitudes have "
    "phase zero at (0, 0), and the transmission of order 0 includes the incident wave."
)

_LABELS = {
    "k": {"long_name": "wavenumber"},
    "degrees": {"long_name": "direction of travel of the incident wave", "units": "degree"},
    "theta": {"long_name": "direction of observation", "units": "radian"},
    "far_field": {"long_name": "far-field pattern F"},
    "monostatic": {"long_name": "F back towards the source"},
    "field": {"long_name": "total field"},
    "insertion_loss": {"long_name": "insertion loss", "units": "dB"},
    "cross_section": {"long_name": "total scattering cross-section: all directions together"},
    "absorption": {"long_name": "absorption cross-section"},
    "material_value": {"long_name": "value of each function of frequency in the materials"},
    "transmission": {"long_name": "transmission coefficient"},
    "waist": {"long_name": "half-width of the beam at its focus, where the amplitude is 1/e"},
    "far_field_sensitivity": {"long_name": "derivative of F by an end of an interval"},
    "field_sensitivity": {"long_name": "derivative of the field by an end of an interval"},
    "position": {"long_name": "distance of the end along the line"},
    "error_estimate": {"long_name": "estimated error of F, relative to its largest value"},
    "unknowns": {"long_name": "size of the linear system"},
    "warned": {"long_name": "whether the case missed its tolerance"},
    "diffraction_coefficient": {"long_name": "diffraction coefficient K_d"},
    "wave_height": {"long_name": "wave height", "units": "m"},
    "incident_height": {"long_name": "height of the incident waves", "units": "m"},
    "bearing": {"long_name": "where the waves come from, clockwise from +y", "units": "degree"},
    "moved": {"long_name": "distance by which the point was moved into the water", "units": "m"},
    "band": {"long_name": "nominal mid-frequency", "units": "Hz"},
    "level": {"long_name": "level with the parts, relative to free field", "units": "dB"},
    "level_without": {
        "long_name": "level without the parts, relative to free field",
        "units": "dB",
    },
    "spectrum": {"long_name": "A-weighted level of the source in free field", "units": "dB"},
    "overall": {"long_name": "A-weighted insertion loss over all the bands", "units": "dB"},
    "error": {"long_name": "estimated error of the insertion loss", "units": "dB"},
    "radar": {"long_name": "direction in which the radar lies", "units": "degree"},
    "receiver": {"long_name": "direction in which the receiver lies", "units": "degree"},
    "echo_width": {"long_name": "echo width: the radar cross-section for each unit of length"},
    "monostatic_db": {
        "long_name": "echo width back towards the source, relative to one unit of length",
        "units": "dB",
    },
    "echo_width_db": {"long_name": "echo width, relative to one unit of length", "units": "dB"},
}
_GRATING_LABELS = _LABELS | {
    "order": {"long_name": "index of the order"},
    "reflection": {"long_name": "complex amplitude of the reflected order"},
    "transmission": {"long_name": "complex amplitude of the transmitted order"},
    "reflectance": {"long_name": "share of the incident power in the reflected order"},
    "transmittance": {"long_name": "share of the incident power in the transmitted order"},
    "total_reflectance": {"long_name": "share of the incident power in all the reflected orders"},
    "total_transmittance": {
        "long_name": "share of the incident power in all the transmitted orders"
    },
    "absorptance": {"long_name": "share of the incident power that the strips absorb"},
    "reflection_degrees": {
        "long_name": "direction of travel of the reflected order",
        "units": "degree",
    },
    "transmission_degrees": {
        "long_name": "direction of travel of the transmitted order",
        "units": "degree",
    },
    "error_estimate": {"long_name": "estimated error of an order's amplitude"},
}

# Each name, with its dimensions and its values.
Arrays = dict[str, tuple[tuple[str, ...], ArrayLike]]


@dataclass(frozen=True)
class Labelled:
    """The parts of a dataset, which the command line uses with or without xarray."""

    variables: Arrays
    coordinates: Arrays
    attributes: dict[str, Any]

    def __getitem__(self, name: str) -> NDArray[Any]:
        return np.asarray((self.variables | self.coordinates)[name][1])

    def to_xarray(self) -> xarray.Dataset:
        require("xarray")
        import xarray

        labels = _GRATING_LABELS if self.attributes.get("geometry") == "grating" else _LABELS

        def with_labels(arrays: Arrays) -> dict[str, Any]:
            return {name: (*array, labels.get(name, {})) for name, array in arrays.items()}

        return xarray.Dataset(
            with_labels(self.variables), with_labels(self.coordinates), self.attributes
        )


def provenance(geometry: AnyGeometry, method: Method | None) -> dict[str, Any]:
    """Attributes from which the problem can be set up again. netCDF takes only flat arrays."""
    return {
        FORMAT_ATTRIBUTE: FORMAT_VERSION,
        "screenwave_version": _core.VERSION,
        "conventions": _CONVENTIONS + _GRATING_CONVENTIONS * isinstance(geometry, Grating),
        **_geometry_attributes(geometry),
    } | ({} if method is None else {"method": repr(method)})


def _geometry_attributes(geometry: AnyGeometry) -> dict[str, Any]:
    if not isinstance(geometry, Geometry):
        return {"geometry": "scene", "scene": describe_geometry(geometry)}
    boundary = geometry.boundary
    return {
        "geometry": geometry.kind,
        "boundary": boundary if isinstance(boundary, str) else describe_geometry(geometry),
        "interval_ends": np.ravel(geometry.intervals),
        "geometry_origin": np.array(geometry.origin),
        "geometry_degrees": geometry.degrees,
    } | ({"grating_period": geometry.period} if isinstance(geometry, Grating) else {})
