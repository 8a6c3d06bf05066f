"""Ground and linings, from their flow resistivity."""

from __future__ import annotations

import cmath
import math
import reprlib
from dataclasses import dataclass
from typing import Literal

from .._base.arguments import positive_number
from .._base.errors import warn
from .._base.quantities import LENGTH, RESISTIVITY, SPEED
from .._problem.materials import Impedance

Model = Literal["miki", "delany-bazley"]

SPEED_OF_SOUND = 343.0
# The characteristic impedance, and the wavenumber over that of air, are each 1 + a X⁻ᵖ + i b X⁻ᵠ,
# where X is the frequency over the flow resistivity in kPa s/m². These are their (a, p, b, q).
_LAWS = {
    "miki": ((5.50, 0.632, 8.43, 0.632), (7.81, 0.618, 11.41, 0.618)),
    "delany-bazley": ((9.08, 0.75, 11.9, 0.73), (10.8, 0.70, 10.3, 0.59)),
}
# Fresh snow and the lightest wool have more, in Pa s/m².
_LEAST_LIKELY_RESISTIVITY = 1500.0
_THICKEST_LIKELY_LAYER = 5.0


@dataclass(frozen=True, repr=False)
class _Layer:
    """The function of frequency that users find as the `impedance` of a porous material."""

    _flow_resistivity: float
    _thickness: float | None
    _model: str
    _speed: float

    def __call__(self, frequency: float) -> complex:
        ratio = 1000 * frequency / self._flow_resistivity
        impedance, index = (
            complex(1 + a * ratio**-p, b * ratio**-q) for a, p, b, q in _LAWS[self._model]
        )
        if self._thickness is not None:
            impedance *= 1j / cmath.tan(
                index * math.tau * frequency / self._speed * self._thickness
            )
        if impedance.real < 0:
            raise ValueError(
                f"at {frequency:.4g} Hz, {self.__name__} would create energy, as that model does "
                "for thin layers at low frequencies"
                + '; use model = "miki"'
                * (self._model != "miki")
            )
        return impedance

    def __repr__(self) -> str:
        return f"<function {self.__name__}>"

    @property
    def __name__(self) -> str:
        layer = "" if self._thickness is None else f", thickness={self._thickness:.15g}"
        return f"porous({self._flow_resistivity:.15g}{layer}, model={self._model!r})"


def porous(
    flow_resistivity: float,
    thickness: float | None = None,
    *,
    model: Model = "miki",
    speed: float = SPEED_OF_SOUND,
) -> Impedance:
    """Porous ground, or a lining: a material whose impedance depends on frequency.

    Args:
        flow_resistivity: In Pa s/m², not kPa s/m²: about 20e3 for mineral wool, and 200e3 for
            grass.
        thickness: In metres, of a layer on a rigid backing. None is a layer too deep to matter.
        model: "miki", or "delany-bazley", which fails for thin layers at low frequencies.
        speed: Of sound in air, in m/s.

    Returns:
        An `Impedance`, for a solve that is given `frequency`.

    Example:
        >>> grass = sw.acoustics.porous(200e3)
        >>> print(f"{grass.impedance(500):.2f}")  # over ρc, at 500 Hz
        4.08+4.72j
    """
    resistivity = positive_number("flow_resistivity", flow_resistivity, RESISTIVITY)
    depth = None if thickness is None else positive_number("thickness", thickness, LENGTH)
    if not isinstance(model, str) or model not in _LAWS:
        raise ValueError(f"model must be 'miki' or 'delany-bazley', not {reprlib.repr(model)}")
    if resistivity < _LEAST_LIKELY_RESISTIVITY:
        warn(
            f"flow_resistivity is in Pa s/m², and {resistivity:g} is less than any ground or "
            f"lining has; if it is in kPa s/m², give {resistivity:g}e3"
        )
    if depth is not None and depth > _THICKEST_LIKELY_LAYER:
        warn(f"thickness is in metres; if {depth:g} is in millimetres, give {depth / 1000:g}")
    return Impedance(
        impedance=_Layer(resistivity, depth, model, positive_number("speed", speed, SPEED))
    )
