"""What a case file asks for."""

from __future__ import annotations

import math
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from ..._base.points import NamedPoints
from ..._base.types import Reals
from ..._problem.any_geometry import AnyGeometry
from ..._problem.methods import Method
from ..._problem.units import describe_hertz, period_of
from ..._sweeps.frequencies import FixedGeometries, Frequencies
from ..._sweeps.plan import Plan
from ...acoustics._bands import Bands
from ...water._sea import State

# Whose terms a case is reported in.
Language = Literal["plain", "water", "sound", "radar"]


@dataclass(frozen=True, kw_only=True)
class Case:
    """What all cases share.

    Attributes:
        stem: How the names of the files written begin.
        inputs: The files read, which must not be written over.
        notes: What was passed over or put right in them.
        window: The coordinates x and y of a grid.
        points: Where results are wanted.
        given_points: The same, before any was moved off the land.
        depth: Of water, by which a wavenumber is told as a period.
        speed: Of any other wave, by which it is told as a frequency.
    """

    name: str
    stem: str
    geometry: AnyGeometry
    inputs: tuple[Path, ...] = ()
    notes: tuple[str, ...] = ()
    window: tuple[Reals, Reals] | None = None
    points: NamedPoints | None = None
    given_points: NamedPoints | None = None
    depth: float | None = None
    speed: float | None = None

    def describe_wavenumber(self, k: float) -> str:
        if self.depth is not None:
            return f"a period of {period_of(k, self.depth):.2g} s"
        if self.speed is not None:
            return describe_hertz(float(f"{k * self.speed / math.tau:.2g}"))
        return f"k = {k:g}"


@dataclass(frozen=True, kw_only=True)
class WaveCase(Case):
    plan: Plan[AnyGeometry]
    frequencies: Frequencies
    fixed: FixedGeometries | None = None
    language: Language = "plain"
    height: float | None = None
    has_every_order: bool = False


@dataclass(frozen=True, kw_only=True)
class SeaCase(Case):
    seas: list[State]
    sea_names: list[str]


@dataclass(frozen=True, kw_only=True)
class SoundCase(Case):
    sources: Reals
    bands: Bands
    levels: Reals
    has_own_spectrum: bool
    traffic: bool
    without: AnyGeometry | None


@dataclass(frozen=True, kw_only=True)
class RadarCase(Case):
    frequency: Reals
    degrees: Reals
    receiver_degrees: Reals | None
    polarisations: list[str]
    method: Method | None
    tol: float | None
