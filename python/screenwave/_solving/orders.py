"""The plane waves that leave a grating."""

from __future__ import annotations

import reprlib
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._base import _core
from .._base.arguments import real_array
from .._base.errors import warn
from .._base.types import Complexes, Reals

_BYTES_AN_ORDER = 72
_MANY_ORDERS = 10**7
_HIGHEST_INDEX = 2**53


@dataclass(frozen=True, eq=False)
class Orders:
    """The orders of a `Grating`, which `Solution.orders` and `Solution.order` give.

    Order n has the direction cosine d + n wavelength/period along the line, where d is that of the
    incident wave. Each attribute but the last is an array over the orders, so its first entry is
    that of `index[0]`, which need not be order 0. `pandas.DataFrame(dataclasses.asdict(orders))`
    is a table of them.

    Attributes:
        index: n.
        reflection: The complex amplitude on the side that is lit, with phase zero at the origin.
        transmission: The same on the other side. Order 0 includes the incident wave.
        reflection_degrees: The reflected wave's direction of travel, anticlockwise from +x.
        transmission_degrees: That of the transmitted wave.
        reflectance: The share of the incident power that the reflected wave carries away.
        transmittance: That of the transmitted wave.
        absorptance: The share that the strips absorb. It is found from their currents, so that its
            sum with all the other shares is a check.

    Example:
        >>> ribbons = sw.Grating([(0, 0.5)], period=1, boundary=sw.Sheet(conductance=2))
        >>> orders = sw.solve(ribbons, sw.PlaneWave(degrees=-90), wavelength=0.8).orders
        >>> np.round(orders.transmission_degrees, 1)
        array([-143.1,  -90. ,  -36.9])
        >>> print(round(sum(orders.reflectance + orders.transmittance) + orders.absorptance, 6))
        1.0
    """

    index: NDArray[np.int64]
    reflection: Complexes
    transmission: Complexes
    reflection_degrees: Reals
    transmission_degrees: Reals
    reflectance: Reals
    transmittance: Reals

    @property
    def absorptance(self) -> float:
        """The share of the incident power that the strips absorb.

        Example:
            >>> solution = sw.solve(sw.Grating([(0, 0.5)], 1), sw.PlaneWave(degrees=-90), k=5)
            >>> solution.orders.absorptance
            0.0
        """
        # It is no field, so that `dataclasses.asdict` gives the arrays alone.
        value = vars(self)["_absorptance"]
        return float(value() if callable(value) else value)

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_absorptance": self.absorptance}


def question_many(count: int) -> None:
    if count > _MANY_ORDERS:
        warn(
            f"{count:,} orders travel, since the period is {count / 2:.2g} wavelengths; check that "
            "both are in the same unit, or choose the orders that you need"
        )


def travelling_orders(solution: _core.Solution) -> Orders:
    first, last = solution.order_range()
    count = last - first + 1
    advice = "check the units, or ask for those that you need with solution.order(index)"
    _core.require_memory(_BYTES_AN_ORDER * count, f"a list of {count:,} orders", advice)
    question_many(count)
    orders = _orders(solution, np.arange(first, last + 1, dtype=np.int64))
    for array in vars(orders).values():
        if isinstance(array, np.ndarray):
            array.flags.writeable = False  # the solution keeps them
    return orders


def checked_indices(name: str, given: ArrayLike) -> NDArray[np.int64]:
    numbers = real_array(name, given)
    if not np.all((np.abs(numbers) <= _HIGHEST_INDEX) & (numbers == np.round(numbers))):
        raise ValueError(f"{name} must be whole numbers, not {reprlib.repr(given)}")
    return np.array(numbers, dtype=np.int64)


def chosen_orders(solution: _core.Solution, index: ArrayLike) -> Orders:
    return _orders(solution, checked_indices("index", index))


def _orders(solution: _core.Solution, index: NDArray[np.int64]) -> Orders:
    amplitudes: Any = np.empty((2, *index.shape), complex)
    reals: Any = np.empty((4, *index.shape))
    solution.orders(np.ravel(index), amplitudes, reals)
    np.degrees(reals[:2], out=reals[:2])
    numbers: Any = index[()]
    orders = Orders(numbers, amplitudes[0], amplitudes[1], reals[0], reals[1], reals[2], reals[3])
    vars(orders).update(_absorptance=solution.absorptance)
    return orders
