"""From a case file to the job that it describes."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ..._base.arguments import checked_points, positive_number
from ..._base.columns import POINTS, SECTION
from ..._base.errors import warn
from ..._base.features import counted
from ..._base.points import on_one_line
from ..._files.section import Section, plain_word
from ..._files.text import read_text
from ..._files.toml import parse_toml
from ..._problem.any_geometry import AnyGeometry, has_ground, parts_of, question_soft_screen
from ..._problem.geometry import Grating
from ..._problem.methods import CornerWaves, EdgeWaves, Galerkin, Method, Panels
from ..._problem.parts import Wall
from ..._problem.scene import Scene
from ..._problem.units import SPEED_OF_LIGHT
from ..._sweeps.frequencies import FixedGeometries, Frequencies, one_method
from ..._sweeps.plan import Plan
from ...acoustics._bands import Bands
from ...acoustics._porous import SPEED_OF_SOUND
from ...radar._echo import POLARISATIONS, checked_polarisations
from ...water._heights import in_water
from .document import FREQUENCIES, GALERKIN_KEYS, Document
from .geometry import read_geometry
from .kinds import Case, Language, RadarCase, SeaCase, SoundCase, WaveCase
from .materials import Materials
from .output import read_differentiated, read_orders, read_points, read_window
from .seas import read_seas
from .waves import read_waves

LARGEST_MEGABYTES = 8
_LONGEST_NAME = 200

_JOBS: dict[str, Language] = {"sea": "water", "sound": "sound", "radar": "radar", "wave": "plain"}
# What each job has no use for.
_UNUSED = {
    "sea": ("method", "theta_degrees", "k", "frequency", "period"),
    "sound": ("method", "theta_degrees", "on_land", "k", "frequency", "period", "degrees"),
    "radar": ("theta_degrees", "points", "points_file", "on_land", "x", "y", "k", "period"),
}
_OF_A_WAVE = ("orders", "sensitivity")
_METHODS = {kind.__name__: kind for kind in (EdgeWaves, CornerWaves, Panels)}
_FRACTIONS = {"octave": 1, "third": 3, "thirdoctave": 3, "1/3": 3, "1/3octave": 3, "1/1": 1}
# No sound is as fast as this, in any unit of length down to the millimetre.
_SLOWEST_LIGHT = 3e7


class Overrides(NamedTuple):
    """Options that replace the file's frequencies and directions, where they have any values."""

    k: tuple[float, ...] = ()
    degrees: tuple[float, ...] = ()
    frequency: tuple[float, ...] = ()
    period: tuple[float, ...] = ()


def read_case(path: Path, overrides: Overrides = Overrides()) -> Case:  # noqa: B008  # immutable
    try:
        text = read_text(path, LARGEST_MEGABYTES)
        case = _Reader(Document(path, *parse_toml(text.lines)), overrides).case()
    except MemoryError:
        raise
    except (ValueError, TypeError) as error:
        raise ValueError(f"{path}: {error}") from None
    if text.encoding_is_a_guess and not case.name.isascii():
        warn(
            f"{path} is not UTF-8, so its name was read as Western European: {case.name!r}; "
            "if that is wrong, save the file as UTF-8",
        )
    return case


class _Reader:
    def __init__(self, document: Document, overrides: Overrides) -> None:
        self.document, self.top, self.overrides = document, document.top, overrides
        self.output = document.section("output", optional=True)
        self.job, *others = [job for job in _JOBS if job in self.top] or ["wave"]
        unused = [f"[{name}]" for name in others]
        for key in (*_UNUSED[self.job], *_OF_A_WAVE) if self.job in _UNUSED else ():
            unused += [f"[{key}]"] * (key in self.top) + [f"output.{key}"] * (key in self.output)
            unused += [f"--{key}"] * bool(overrides._asdict().get(key))
        unused += ["more than one --degrees"] * (self.job == "sea" and len(overrides.degrees) > 1)
        if unused:
            raise ValueError(f"a case with [{self.job}] cannot take {unused[0]}")

    def case(self) -> Case:
        if self.job == "sea":
            seas, names = read_seas(self.document, next(iter(self.overrides.degrees), None))
            return SeaCase(**self.shared("water", depth=seas[0].depth), seas=seas, sea_names=names)
        return {"wave": self.wave, "sound": self.sound, "radar": self.radar}[self.job]()

    def shared(self, language: Language, **medium: float) -> dict[str, Any]:
        document, output = self.document, self.output
        materials = Materials(self.top, language, medium.get("speed"))
        geometry = read_geometry(document, materials, is_hard=self.job in ("sea", "sound"))
        if isinstance(geometry, Grating) and self.job != "wave":
            raise ValueError(
                f'a case with [{self.job}] cannot take kind = "grating", which repeats for ever; '
                'use [wave], or kind = "screen" for a count of strips'
            )
        points = given = read_points(document, output, SECTION if self.job == "sound" else POINTS)
        on_land: Any = (
            output.choice("on_land", ("skip", "nearest")) if "on_land" in output else "skip"
        )
        if given is not None and language == "water":
            points = in_water(geometry, given, on_land)
            if (moves := np.hypot(*(points.places - given.places).T)).any():
                moved = counted(int(np.count_nonzero(moves)), "point")
                document.notes.append(
                    f"moved {moved} on land to the nearest water, by up to {moves.max():.3g} m"
                )
        elif "on_land" in output and language != "water":
            raise ValueError("output.on_land is for water waves")
        units = document.units + [("water waves are", "m")] * (language == "water")
        units += [("sound is", "m")] * (self.job == "sound")
        if len({unit for _, unit in units}) > 1:
            stated = ", and ".join(f"{what} in {unit}" for what, unit in units)
            warn(f"{stated}; no length was converted, so give them all in one unit")
        name = self.top.text("name") if "name" in self.top else document.path.stem
        if len(name) > _LONGEST_NAME:
            raise ValueError(f"name has {len(name)} characters, above the limit of {_LONGEST_NAME}")
        return {
            "name": on_one_line(name),
            "stem": document.path.stem,
            "geometry": geometry,
            "inputs": tuple(document.inputs),
            "notes": tuple(document.notes),
            "window": read_window(output),
            "points": points,
            "given_points": given,
            **medium,
        }

    def wave(self) -> WaveCase:
        k, degrees = self.overrides.k, self.overrides.degrees
        if "wave" not in self.top and not (k and degrees):
            raise ValueError(
                "[wave] is missing; a case needs one of [wave], [sea], [sound] and [radar]"
            )
        wave = self.document.section("wave", optional=True)
        frequencies, language = self.frequencies(wave), _language_of(wave)
        waves = read_waves(wave, degrees, is_water=language == "water")
        if "height" in wave and language != "water":
            raise ValueError("wave.height is for water waves, which have a period and a depth")
        shared = self.shared(language, **frequencies.constants)
        geometry, points = shared["geometry"], shared["points"]
        if language == "water":
            question_soft_screen(geometry)
        fixed = FixedGeometries.of(geometry, frequencies)
        theta = self.output.numbers("theta_degrees") if "theta_degrees" in self.output else None
        orders = read_orders(self.output, geometry)
        plan = Plan.checked(
            geometry,
            one_method(fixed.at if fixed else {frequencies.k.max(): geometry}, *self.method()),
            k=frequencies.k,
            **waves,
            theta_degrees=theta,
            points=None if points is None else points.places,
            orders=orders,
        )
        return WaveCase(
            **shared,
            plan=replace(plan, differentiated=read_differentiated(self.output, geometry)),
            has_every_order=plan.orders is not None and orders is None,
            frequencies=frequencies,
            fixed=fixed,
            language=language,
            height=positive_number("height", wave.number("height")) if "height" in wave else None,
        )

    def frequencies(self, wave: Section) -> Frequencies:
        options = {n: v for n, v in self.overrides._asdict().items() if v and n != "degrees"}
        if len(options) > 1:
            raise ValueError("give one of --k, --frequency and --period")
        if "k" in options:
            return Frequencies.given(**options)
        for name, partner in (("frequency", "speed"), ("period", "depth")):
            if name in options and partner not in wave:
                raise ValueError(f"--{name} needs wave.{partner}, which the case does not have")
        if not options:
            name = wave.one_of(*FREQUENCIES)
            options = {name: wave.numbers(name)}
        return Frequencies.given(**options, **wave.given("speed", "depth"))

    def sound(self) -> SoundCase:
        sound = self.document.section("sound")
        speed = positive_number("speed", sound.given("speed").get("speed", SPEED_OF_SOUND))
        shared = self.shared("sound", speed=speed)
        if shared["points"] is None:
            raise ValueError("[sound] needs receivers: give points or points_file in [output]")
        fraction = 3
        if "fraction" in sound:
            word = plain_word(str(sound["fraction"])).removesuffix("s")
            fraction = _FRACTIONS.get(word) or sound.whole("fraction")
        if "bands" in sound and isinstance(sound["bands"], dict):
            ends = sound.table("bands", ("start", "stop"))
            bands = Bands.between(ends.number("start"), ends.number("stop"), fraction)
        else:
            bands = Bands.given(sound.numbers("bands") if "bands" in sound else None, fraction)
        steps = np.diff(np.sort(np.log2(bands.middles)))
        if "fraction" not in sound and steps.size and np.allclose(steps, 1, atol=0.01):
            warn("the bands are an octave apart, but a third wide; for octaves give fraction = 1")
        spectrum = _spectrum(sound)
        return SoundCase(
            **shared,
            sources=checked_points("source", sound.pairs("source")),
            bands=bands,
            levels=bands.a_weighted_levels(spectrum, sound.flag("a_weighted")),
            has_own_spectrum=spectrum is not None,
            traffic=sound.flag("traffic"),
            without=_patches_of(shared["geometry"]) if sound.flag("keep_patches") else None,
        )

    def radar(self) -> RadarCase:
        radar, (method, tol) = self.document.section("radar"), self.method()
        speed = positive_number("speed", radar.given("speed").get("speed", SPEED_OF_LIGHT))
        scale = self.document.section("geometry", optional=True).given("scale").get("scale", 1)
        if scale != 1 and speed > 2 * SPEED_OF_LIGHT:
            warn("geometry.scale and radar.speed both change the unit of length; give only one")
        names = radar.texts("polarisation") if "polarisation" in radar else ["both"]
        return RadarCase(
            **self.shared("radar", speed=speed),
            frequency=np.array(self.overrides.frequency or radar.numbers("frequency")),
            degrees=np.array(self.overrides.degrees or radar.numbers("degrees")),
            receiver_degrees=radar.numbers("receiver_degrees")
            if "receiver_degrees" in radar
            else None,
            polarisations=checked_polarisations(
                POLARISATIONS if plain_word(names[0]) == "both" else names
            ),
            method=method,
            tol=tol,
        )

    def method(self) -> tuple[Method | None, float | None]:
        """A method, or else perhaps a tolerance for whichever is fastest."""
        section = self.document.section("method", optional=True)
        name = section.choice("name", (*_METHODS, "Galerkin")) if "name" in section else None
        given: dict[str, Any] = {
            key: section.whole(key) if key in ("degree", "layers") else section.number(key)
            for key in ("tol", *GALERKIN_KEYS)
            if key in section
        }
        if name == "Galerkin" and "tol" in given:
            raise ValueError("method.tol goes with any method but Galerkin, which takes a degree")
        if name != "Galerkin" and (extra := given.keys() - {"tol"}):
            raise ValueError(f'method.{min(extra)} goes with name = "Galerkin"')
        if name is None:
            return None, given.get("tol")
        return Galerkin(**given) if name == "Galerkin" else _METHODS[name](**given), None


def _language_of(wave: Section) -> Language:
    if "depth" in wave:
        return "water"
    if "speed" in wave:
        return "radar" if wave.number("speed") > _SLOWEST_LIGHT else "sound"
    return "plain"


def _spectrum(sound: Section) -> object:
    """None for traffic."""
    given = sound.get("spectrum", "traffic")
    if isinstance(given, str):
        if plain_word(given) not in ("traffic", "en17933"):
            raise sound.wrong("spectrum", '"traffic", a level for each band, or { 125 = 70, ... }')
        return None
    if not isinstance(given, dict):
        return sound.numbers("spectrum")
    pairs = []
    for hertz, level in given.items():
        # TOML reads the key 31.5 as a table 31 with a key 5.
        for part, value in level.items() if isinstance(level, dict) else [("", level)]:
            pairs.append([f"{hertz.casefold().removesuffix('hz')}.{part}".rstrip(". "), value])
    return dict(Section("sound", {"spectrum": pairs}, ["spectrum"]).pairs("spectrum").tolist())


def _patches_of(geometry: AnyGeometry) -> Scene:
    """The ground, with the walls that lie along it."""
    if not has_ground(geometry):
        raise ValueError("sound.keep_patches needs geometry.ground")
    assert isinstance(geometry, Scene)
    walls = [part for part in parts_of(geometry) if isinstance(part, Wall)]
    return Scene([wall for wall in walls if not wall._path[:, 1].any()], geometry.ground)
