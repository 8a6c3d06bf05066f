"""What walls are made of.

Each of β, g/2 and 2G is an admittance: it has a reflection coefficient (1 − β)/(1 + β), and it
creates energy if its real part is negative. For a sheet those coefficients are R + T and R − T.
"""

from __future__ import annotations

import cmath
import math
import reprlib
import sys
import unicodedata
from collections.abc import Sized
from dataclasses import dataclass, field
from functools import partial
from typing import Any, Literal, NoReturn, Self

from .._base import _core
from .._base.arguments import complex_number, exactly_one, show_number
from .dependence import Frequency, Function, check_function, value_at

Value = complex | Function

_INFINITE = complex(math.inf)
# A lossless value that has been through some arithmetic may seem to gain this much.
_ROUNDING_GAIN = 1e-12
# R and T that add up to ±1 on paper do so within this.
_ROUNDING = 4 * sys.float_info.epsilon
# The library takes a finite conductance. It solves one as large as this as its limit.
_LARGEST_CONDUCTANCE = 1e100
_USUAL_CAUSES = (
    "Two causes are common: data or a formula for the time factor exp(+jωt), which must be "
    "conjugated throughout for exp(−iωt), and a reflection and a transmission given without their "
    "phases"
)


@dataclass(frozen=True, init=False, repr=False)
class Material:
    """What an `Impedance` and a `Sheet` share."""

    _given: dict[str, Any] = field(compare=False)
    # The condition itself, however it was given, or else the functions that will give it.
    _identity: tuple[object, ...]
    # None while it depends on frequency.
    _native: _core.Material | None = field(compare=False)

    def _take(self, **keywords: Value | None) -> bool:
        """Keeps the values given, and says whether they are all numbers."""
        given: dict[str, Any] = {}
        for name, value in keywords.items():
            if callable(value):
                check_function(name, value)
                given[name] = value
            elif isinstance(value, Sized) and getattr(value, "ndim", 1) and type(value) is not str:
                raise TypeError(
                    f"{name} must be one real or complex number, not {reprlib.repr(value)}; give "
                    "a table as a function, such as lambda frequency: np.interp(frequency, ...)"
                )
            elif value is not None:
                may_be_infinite = name not in ("reflection", "transmission")
                given[name] = complex_number(name, value, finite=not may_be_infinite)
        vars(self).update(dict.fromkeys(keywords) | given)
        vars(self).update(_given=given, _identity=tuple(given.items()), _native=None)
        return not any(map(callable, given.values()))

    def _at(self, frequency: Frequency) -> Self:
        """With numbers in place of its functions."""
        values = {
            name: value_at(name, value, frequency) if callable(value) else value
            for name, value in self._given.items()
        }
        try:
            for name, value in values.items():
                if value is None or callable(value):
                    raise TypeError(f"the function for {name} gave {value!r}, not a number")
            return type(self)(**values)
        except (TypeError, ValueError) as error:
            raise type(error)(f"at {frequency}, {error}") from None

    def _passive(self, name: str, value: complex) -> complex:
        """An admittance or an impedance, without any gain that is only rounding."""
        if value.real < -_ROUNDING_GAIN * abs(value) or value.real == -math.inf:
            self._refuse(f"its {name} has a negative real part")
        return _INFINITE if cmath.isinf(value) else complex(max(0.0, value.real), value.imag)

    def _admittance_for(self, name: str, reflection: complex) -> complex:
        if abs(reflection) > 1 + _ROUNDING_GAIN:
            reason = f"|{name}| is {abs(reflection):.13g}, above 1"
            if abs(reflection) > 2:
                self._refuse(reason, "It is a ratio, not a percentage or decibels")
            self._refuse(reason)
        if abs(1 + reflection) <= _ROUNDING:
            return _INFINITE
        admittance = 0j if abs(1 - reflection) <= _ROUNDING else _other_form(reflection)
        return complex(max(0.0, admittance.real), admittance.imag)

    def _refuse(self, reason: str, advice: str = _USUAL_CAUSES) -> NoReturn:
        raise ValueError(f"{self!r} would create energy: {reason}. {advice}")

    def __repr__(self) -> str:
        shown = (
            f"{name}={_show_function(value) if callable(value) else show_number(value)}"
            for name, value in self._given.items()
        )
        return f"{type(self).__name__}({', '.join(shown)})"

    def __reduce__(self) -> tuple[Any, ...]:
        return partial(type(self), **self._given), ()


@dataclass(frozen=True, init=False, repr=False)
class Impedance(Material):
    """An opaque surface that absorbs: ∂u/∂n + ikβu = 0, where n points into the fluid.

    Give exactly one keyword. Its value is complex, for the time factor exp(−iωt), or a function of
    one argument. That is given what its name says: `frequency` (or `f`, `freq`) in hertz, `k`,
    `wavelength`, `period` (or `T`) or `omega`. With any other name it is given hertz, with a
    warning unless the name says so.

    Args:
        admittance: β, relative to that of the fluid. 0 is hard, and 1 absorbs a wave that meets
            it squarely.
        impedance: 1/β: in acoustics, the surface's impedance over ρc. 0 is soft.
        reflection: R = (1 − β)/(1 + β), of the amplitude at normal incidence.

    Attributes:
        admittance: β, which is infinite for a soft surface. If a function was given, that
            attribute is the function, and the other two are None.
        impedance: 1/β.
        reflection: R.

    Example:
        >>> sw.Impedance(reflection=0.6).admittance
        (0.25+0j)
        >>> lining = sw.Impedance(impedance=lambda frequency: 1 + 400j / frequency)
        >>> sw.Solver(sw.Screen([(0, 1)], lining), frequency=200, speed=343).geometry.boundary
        Impedance(impedance=1+2j)
    """

    admittance: Value | None = field(compare=False)
    impedance: Value | None = field(compare=False)
    reflection: Value | None = field(compare=False)

    def __init__(
        self,
        *,
        admittance: Value | None = None,
        impedance: Value | None = None,
        reflection: Value | None = None,
    ) -> None:
        name = exactly_one(admittance=admittance, impedance=impedance, reflection=reflection)
        if not self._take(admittance=admittance, impedance=impedance, reflection=reflection):
            return
        value = self._given[name]
        if name == "reflection":
            beta = self._admittance_for(name, value)
        else:
            value = self._passive(name, value)
            beta = value if name == "admittance" else _inverse(value)
        forms = {"admittance": beta, "impedance": _inverse(beta), "reflection": _other_form(beta)}
        vars(self).update(forms | self._given, _identity=(beta,), _native=_opaque(beta))


@dataclass(frozen=True, init=False, repr=False)
class Sheet(Material):
    """A thin wall that lets waves through: [∂u/∂n] = −ikg ū, and ∂ū/∂n = −ikG [u].

    [·] is the jump across it, and a bar is the mean of its two sides. Give g, G or both, or else R
    with T. Each is complex, or a function of frequency as for an `Impedance`.

    Args:
        conductance: g. Alone, it is a resistive strip with E along its edges, and is 377 Ω over
            the sheet resistance.
        permeability: G. Alone, it is a porous breakwater, a perforated panel, or a resistive strip
            with H along its edges. 0 is hard.
        reflection: R at normal incidence, with its phase: R + T = (2 − g)/(2 + g).
        transmission: T likewise: R − T = (1 − 2G)/(1 + 2G).

    Attributes:
        conductance: g, which is 0 if only G was given. If a function was given, the attributes
            are as given, and the others are None.
        permeability: G, which is infinite if only g was given.
        reflection: R.
        transmission: T.

    Example:
        >>> porous = sw.Sheet(permeability=1.5)
        >>> porous.reflection, porous.transmission
        ((0.25+0j), (0.75+0j))
    """

    conductance: Value | None = field(compare=False)
    permeability: Value | None = field(compare=False)
    reflection: Value | None = field(compare=False)
    transmission: Value | None = field(compare=False)

    def __init__(
        self,
        *,
        conductance: Value | None = None,
        permeability: Value | None = None,
        reflection: Value | None = None,
        transmission: Value | None = None,
    ) -> None:
        is_fixed = self._take(
            conductance=conductance,
            permeability=permeability,
            reflection=reflection,
            transmission=transmission,
        )
        given = self._given
        is_measured = given.keys() == {"reflection", "transmission"}
        if not (is_measured or (given and given.keys() <= {"conductance", "permeability"})):
            raise TypeError(
                "a Sheet takes conductance, permeability or both, or else reflection with "
                f"transmission; got {' and '.join(given) or 'none'}"
            )
        if not is_fixed:
            return
        if is_measured:
            r, t = given["reflection"], given["transmission"]
            self._check_phases(r, t)
            even = self._admittance_for("reflection + transmission", r + t)
            odd = self._admittance_for("reflection − transmission", r - t)
        else:
            even = _times(0.5, self._passive("conductance", given.get("conductance", 0j)))
            odd = _times(2, self._passive("permeability", given.get("permeability", _INFINITE)))
        g, big_g = _times(2, even), _times(0.5, odd)
        if even == odd:  # nothing gets through, and as soft or hard it may have a faster method
            native = _opaque(even)
        else:
            native = _core.Material.sheet(
                _LARGEST_CONDUCTANCE if g == _INFINITE else g, None if odd == _INFINITE else big_g
            )
        forms = {
            "conductance": g,
            "permeability": big_g,
            "reflection": (_other_form(even) + _other_form(odd)) / 2,
            "transmission": (_other_form(even) - _other_form(odd)) / 2,
        }
        vars(self).update(forms | given, _identity=(g, big_g), _native=native)

    def _check_phases(self, r: complex, t: complex) -> None:
        """Sizes alone, as harbour designers have them, may be possible with some phase."""
        spare = 1 - abs(r) ** 2 - abs(t) ** 2
        if r.imag == t.imag == 0 and spare >= 0 and abs(r) + abs(t) > 1 + _ROUNDING_GAIN:
            degrees = math.ceil(math.degrees(math.acos(spare / abs(2 * r * t))))
            turned = abs(t) * cmath.exp(1j * math.radians(degrees))
            self._refuse(
                f"|reflection ± transmission| reaches {abs(r) + abs(t):.13g}, above 1. These sizes "
                f"need phases at least {degrees}° apart, as with transmission = "
                f"{math.trunc(turned.real * 1e3) / 1e3:g}{math.trunc(turned.imag * 1e3) / 1e3:+g}j"
            )


Boundary = Literal["soft", "hard"] | Impedance | Sheet

# What files may say, without their spaces and hyphens.
_WORDS: dict[str, Literal["soft", "hard"]] = {
    **dict.fromkeys(("soft", "soundsoft", "pressurerelease", "dirichlet"), "soft"),
    **dict.fromkeys(("hard", "soundhard", "rigid", "neumann", "reflecting", "reflective"), "hard"),
    **dict.fromkeys(("fullyreflecting", "fullyreflective", "impermeable"), "hard"),
}
_METALS = ("metal", "metallic", "conductor", "conducting", "perfectconductor", "pec")


def _letters(word: str) -> str:
    return "".join(filter(str.isalpha, unicodedata.normalize("NFKC", word).casefold()))


def boundary_called(word: str) -> Literal["soft", "hard"] | None:
    """What a word such as "rigid" stands for."""
    return _WORDS.get(_letters(word))


def is_metal(word: str) -> bool:
    return _letters(word) in _METALS


def checked_boundary(name: str, value: Any, *, opaque: bool = False) -> Boundary:
    if isinstance(value, Impedance) or (isinstance(value, Sheet) and not opaque):
        return value
    if isinstance(value, str) and value in _core.Boundary.__members__:
        return "soft" if value == "soft" else "hard"
    choices = (
        "opaque: 'soft', 'hard' or an Impedance(...)"
        if opaque
        else "'soft' or 'hard', an Impedance(...) or a Sheet(...)"
    )
    shown = repr(value) if isinstance(value, Sheet) else reprlib.repr(value)
    advice = ""
    if callable(value) and not isinstance(value, type):
        advice = "; a value may be a function, as in Impedance(admittance=lambda frequency: ...)"
    elif isinstance(value, str) and (meant := boundary_called(value)):
        advice = f"; write {meant!r}"
    elif isinstance(value, str) and value.upper() in ("TE", "TM", "S", "P"):
        advice = "; a metal is 'soft' with E along its edges, and 'hard' with H along them"
    elif isinstance(value, list | tuple) and name == "boundary":
        advice = "; for strips of different materials, put one Screen for each in a Scene"
    elif isinstance(value, str) and is_metal(value):
        advice = "; a metal is 'soft' in TM and 'hard' in TE, and radar.echo_width takes either"
    raise ValueError(f"{name} must be {choices}, not {shown}{advice}")


def varies(boundary: Boundary | None) -> bool:
    """Whether it depends on frequency."""
    return isinstance(boundary, Material) and boundary._native is None


def scaled(boundary: Boundary, factor: float) -> Boundary:
    """With every admittance multiplied. It must not depend on frequency."""
    if isinstance(boundary, str):
        return boundary
    values: Any = [_times(factor, value) for value in boundary._identity]  # type: ignore[arg-type]
    if isinstance(boundary, Impedance):
        return Impedance(admittance=values[0])
    return Sheet(conductance=values[0], permeability=values[1])


def dual(boundary: Boundary) -> Boundary:
    """What acts on the magnetic field as this does on the electric. It must not vary either."""
    if isinstance(boundary, str):
        return "hard" if boundary == "soft" else "soft"
    values: Any = [_inverse(value) for value in boundary._identity]  # type: ignore[arg-type]
    if isinstance(boundary, Impedance):
        return Impedance(admittance=values[0])
    return Sheet(conductance=values[1], permeability=values[0])


def native_material(boundary: Boundary) -> _core.Material:
    """One that depends on frequency gives a stand-in of its kind, to check and draw a shape."""
    if isinstance(boundary, str):
        return _core.Material(_core.Boundary[boundary])
    if boundary._native is not None:
        return boundary._native
    return _core.Material.sheet(1, None) if isinstance(boundary, Sheet) else _opaque(1 + 0j)


def _opaque(admittance: complex) -> _core.Material:
    if admittance == _INFINITE:
        return _core.Material(_core.Boundary.soft)
    return _core.Material.impedance(admittance)


def _other_form(value: complex) -> complex:
    """A reflection coefficient from an admittance, or the reverse."""
    return -1 + 0j if value == _INFINITE else (1 - value) / (1 + value)


def _inverse(value: complex) -> complex:
    if value == _INFINITE:
        return 0j
    return _INFINITE if abs(value) < sys.float_info.min else 1 / value


def _times(factor: float, value: complex) -> complex:
    """Unlike a complex product, this keeps infinity free of NaN."""
    product = complex(factor * value.real, factor * value.imag)
    return _INFINITE if cmath.isinf(product) else product


def _show_function(function: Function) -> str:
    name = getattr(function, "__name__", type(function).__name__)
    if name.endswith(")"):  # one of ours, which describes itself
        return name
    return "<function>" if name == "<lambda>" else f"<function {name}>"
