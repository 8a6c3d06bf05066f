"""How much work each part of the benchmark does."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True)
class Effort:
    """The sizes of one run.

    Attributes:
        rounds: How often a set of timings is repeated. The best of each counts.
        patience: The seconds for which a short call is repeated within a round.
        points: Field points or directions in one timed call.
        streamed: Points in the test of memory.
        strips: The most strips.
        longest: The seconds that one solve may take in the race in k.
        wavelengths: The length of the longest wall that Panels solves.
    """

    rounds: int
    patience: float
    points: int
    streamed: int
    strips: int
    longest: float
    wavelengths: int


FULL = Effort(
    rounds=4,
    patience=0.1,
    points=10_000,
    streamed=10**7,
    strips=10_000,
    longest=60,
    wavelengths=1_000,
)
QUICK = Effort(
    rounds=1, patience=0.03, points=2_000, streamed=10**6, strips=1_000, longest=2, wavelengths=200
)
