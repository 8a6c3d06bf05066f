"""Values that are functions of the frequency, whose parameter's name says what they take."""

from __future__ import annotations

import inspect
import math
import re
import reprlib
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._base.errors import warn

Function = Callable[..., Any]

_QUANTITIES = {
    **dict.fromkeys(("frequency", "freq", "f"), "frequency"),
    **dict.fromkeys(("period", "T"), "period"),
    **{name: name for name in ("k", "wavelength", "omega")},
}
_NAMES = "frequency, k, wavelength, period or omega"
# These are patterns, left uncompiled to keep `import screenwave` quick. First, names that would be
# given hertz, although they usually stand for something else.
_MISLEADING = (
    r"w|ω|om|t[_ps]?|k_?\d*|kappa|κ|l|wl|lam\w*|λ|\w*(omega|period|wave_?(len|num)|[kmgt]hz)\w*"
    r"|k[adhl]|theta|θ|phi|φ|[syz]|\w*(angle|angular|height|depth)\w*"
)
# Names that leave no doubt: other words for hertz, and those of an argument that is not used.
_HARMLESS = r"\w*(freq|hz|hertz)\w*|f_?[\dcs]?|nu|ν|_\w*"


@dataclass(frozen=True)
class Frequency:
    """One wavenumber, with the keyword and the value by which the user gave it."""

    k: float
    name: str
    value: float

    def __str__(self) -> str:
        return f"{self.name} = {self.value:.12g}"

    def as_quantity(self, quantity: str) -> float | None:
        """None for a rate in time, if only a length was given."""
        known = {"k": self.k, "wavelength": math.tau / self.k}
        if self.name in ("frequency", "period"):
            hertz = self.value if self.name == "frequency" else 1 / self.value
            known |= {"frequency": hertz, "period": 1 / hertz, "omega": math.tau * hertz}
        return (known | {self.name: self.value}).get(quantity)


def check_function(name: str, function: Function) -> None:
    parameter = _parameter(name, function)
    if parameter is None or parameter.name in _QUANTITIES:
        return
    word = parameter.name.casefold()
    # An interpolant's x was not the user's choice. `_question_hertz` looks at its table instead.
    is_users = inspect.isfunction(_unwrapped(function))
    if re.fullmatch(_MISLEADING, word) or (is_users and not re.fullmatch(_HARMLESS, word)):
        warn(
            f"{name} is a function of {parameter.name!r}, which will be given the frequency in "
            f"hertz; to say what it takes, call it {_NAMES}"
            + ". For a value that varies along a wall, give each segment a material"
            * (word in ("x", "y", "z", "s"))
        )


def quantity_taken(name: str, function: Function) -> str:
    parameter = _parameter(name, function)
    return _QUANTITIES.get(parameter.name, "frequency") if parameter else "frequency"


def value_at(name: str, function: Function, frequency: Frequency) -> object:
    parameter, quantity = _parameter(name, function), quantity_taken(name, function)
    argument = frequency.as_quantity(quantity)
    is_assumed = parameter is None or parameter.name not in _QUANTITIES
    if argument is None:
        called = "an unnamed argument" if parameter is None else repr(parameter.name)
        if is_assumed:
            called += ", which is taken to be the frequency in hertz"
        raise ValueError(
            f"{name} is a function of {called}, and {frequency.name}= does not give that; solve "
            "with frequency= and speed=, or with period= and depth=, or write it as a function "
            "whose parameter is called k or wavelength, such as lambda k: ..."
        )
    if is_assumed:
        _question_hertz(name, function, frequency, argument)
    try:
        if parameter is not None and parameter.kind is parameter.KEYWORD_ONLY:
            return function(**{parameter.name: argument})
        return function(argument)
    except Exception as error:
        error.add_note(f"in the function for {name}, given {quantity} = {argument:.12g}")
        raise


def _question_hertz(name: str, function: Function, frequency: Frequency, hertz: float) -> None:
    """For a function that does not say what it takes. SciPy's interpolants keep their range."""
    table = getattr(function, "x", None)
    if frequency.name == "period":
        doubt = "although the solve was given a period"
    elif isinstance(table, np.ndarray) and table.size and not table.min() <= hertz <= table.max():
        doubt = f"and that is outside its table, from {table.min():.12g} to {table.max():.12g}"
    else:
        return
    warn(
        f"the function for {name} is given the frequency in hertz, {doubt}; to say what it takes, "
        f"wrap it as in lambda period: table(period), with one of {_NAMES}"
    )


def _unwrapped(function: Function) -> Function:
    return function.pyfunc if isinstance(function, np.vectorize) else function


def _parameter(name: str, function: Function) -> inspect.Parameter | None:
    """The one that has no default, or else the first. None if it has no name."""
    try:
        parameters = list(inspect.signature(_unwrapped(function)).parameters.values())
    except (TypeError, ValueError):  # a compiled function need not have a signature
        return None
    named = [p for p in parameters if p.kind not in (p.VAR_POSITIONAL, p.VAR_KEYWORD)]
    required = [p for p in named if p.default is p.empty]
    if len(required) > 1 or not parameters:
        raise TypeError(
            f"{name} must be a number or a function of one argument, such as lambda frequency: "
            f"..., and {reprlib.repr(function)} takes {len(required)}"
        )
    if required:
        return required[0]
    return parameters[0] if parameters[0] in named else None
