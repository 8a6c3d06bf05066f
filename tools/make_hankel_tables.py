"""Make the polynomials behind the vector Hankel functions, and the values that test them."""

from collections.abc import Callable
from functools import partial

import mpmath as mp
from cpp_tables import array, write_header

SPLIT = 4
FIT_ERROR = 1e-16
MOST_TERMS = 30
DIGITS = 50


def envelope(order: int, x: mp.mpf | mp.mpc) -> mp.mpc:
    """H(x) exp(-ix), through K, which does not cancel at complex arguments."""
    return 2 / mp.pi * mp.mpc(0, -1) ** (order + 1) * mp.besselk(order, -1j * x) * mp.expj(-x)


def regular_part(order: int, t: mp.mpf) -> mp.mpf:
    """J / x^order, at x^2 = SPLIT^2 (1 + t) / 2."""
    x = SPLIT * mp.sqrt((1 + t) / 2)
    return mp.besselj(order, x) / x**order


def remainder(order: int, t: mp.mpf) -> mp.mpf:
    """What is left of Y / x^order without its logarithm and its pole."""
    x = SPLIT * mp.sqrt((1 + t) / 2)
    singular = 2 / mp.pi * (mp.besselj(order, x) * mp.log(x) - order / x)
    return (mp.bessely(order, x) - singular) / x**order


def modulation(order: int, odd: bool, t: mp.mpf) -> mp.mpf:
    """Hankel's P, or x times his Q, at (SPLIT / x)^2 = (1 + t) / 2."""
    x = SPLIT / mp.sqrt((1 + t) / 2)
    value = envelope(order, x) * mp.sqrt(mp.pi * x / 2) * mp.expjpi(mp.mpf(2 * order + 1) / 4)
    return x * value.imag if odd else value.real


def fit(function: Callable[[mp.mpf], mp.mpf]) -> list[mp.mpf]:
    """The shortest Chebyshev series on [-1, 1] that meets FIT_ERROR, in rising powers."""
    angles = [mp.pi * (index + mp.mpf(0.5)) / (2 * MOST_TERMS) for index in range(2 * MOST_TERMS)]
    values = [function(mp.cos(angle)) for angle in angles]
    series = [
        mp.fdot(values, [mp.cos(degree * angle) for angle in angles]) / MOST_TERMS
        for degree in range(MOST_TERMS)
    ]
    series[0] /= 2
    count = next(n for n in range(MOST_TERMS) if mp.norm(series[n:], 1) < FIT_ERROR)
    powers = [mp.mpf(0)] * count
    previous, current = [0, 1], [1]
    for coefficient in series[:count]:
        for power, factor in enumerate(current[:count]):
            powers[power] += coefficient * factor
        doubled = [0] + [2 * factor for factor in current]
        previous += [0] * (len(doubled) - len(previous))
        previous, current = current, [a - b for a, b in zip(doubled, previous, strict=True)]
    return powers


def polynomials() -> str:
    """The tables of special/hankel_pack.hpp."""
    body = f"constexpr double split = {SPLIT};\n"
    for order in (0, 1):
        body += "\n" + array(f"j{order}", fit(partial(regular_part, order)))
        body += array(f"y{order}", fit(partial(remainder, order)))
        body += array(f"p{order}", fit(partial(modulation, order, False)))
        body += array(f"q{order}", fit(partial(modulation, order, True)))
    return body


def samples(name: str, points: list[complex]) -> str:
    """Each point and both envelopes there, as six real numbers."""
    rows = [(z, envelope(0, mp.mpc(z)), envelope(1, mp.mpc(z))) for z in points]
    return array(name, [part for row in rows for z in row for part in (z.real, z.imag)])


def main() -> None:
    """Write both headers."""
    mp.mp.dps = DIGITS
    write_header(
        "cpp/src/special/hankel_tables.hpp",
        "Polynomials for special/hankel_pack.hpp, in rising powers of a variable in [-1, 1].",
        "screenwave::detail::hankel_tables",
        polynomials(),
    )
    real = [1e-300, 1e-200, 1e-100, 1e-30, 1e-16, 1e-8, 1e-4, 0.01, 0.1]
    real += [0.5 * step for step in range(1, 17)] + [3.999999, 4.000001, 10, 13, 16, 19.99]
    far = [20, 23, 28, 35, 52, 100, 300, 4e3, 1e5, 1e7, 1e9, 1e12]
    turned = [complex(size * mp.expj(angle)) for size in far for angle in (-1.0, 1.2)]
    write_header(
        "cpp/tests/special/hankel_values.hpp",
        "Rows of z, H0(z) exp(-iz) and H1(z) exp(-iz), real part then imaginary, from mpmath.",
        "hankel_values",
        samples("real_axis", [complex(x) for x in real + far]) + samples("off_axis", turned),
    )


if __name__ == "__main__":
    main()
