"""Insertion loss in bands, and overall."""

from __future__ import annotations

import reprlib
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from .._base.arguments import positive_number
from .._base.columns import SECTION
from .._base.errors import require, warn, warn_of
from .._base.features import describe_point, some_of
from .._base.points import NamedPoints, named_points
from .._base.progress import counting
from .._base.quantities import SPEED
from .._base.types import Reals
from .._files.description import describe_geometry
from .._files.labelled import Arrays, Labelled, provenance
from .._problem.any_geometry import (
    AnyGeometry,
    checked_geometry,
    in_fluid,
    is_finite,
    parts_of,
    question_soft_screen,
)
from .._problem.geometry import Geometry, Grating
from .._problem.waves import LineSource
from ._bands import Bands
from ._porous import SPEED_OF_SOUND
from ._power import ACCURACY, FLOOR, Section

if TYPE_CHECKING:
    import xarray


def insertion_loss(
    scene: AnyGeometry,
    source: Any,
    points: Any,
    bands: ArrayLike | None = None,
    fraction: int | None = 3,
    traffic: bool = False,
    *,
    speed: float = SPEED_OF_SOUND,
    spectrum: Any = None,
    a_weighted: bool = False,
    without: AnyGeometry | None = None,
) -> xarray.Dataset:
    """By how much a scene's parts lower the level, in each band and in dB(A).

    It compares the power in a band with and without the parts, for white noise within the band. It
    is converged to 0.1 dB, or an `AccuracyWarning` gives the error reached. It needs the "sweep"
    extra.

    Args:
        scene: The cross-section, in metres, with y upwards. Anything but a `Grating` will do.
        source: Its position (x, y), or a list of equal sources that are not coherent, such as
            lanes.
        points: The receivers: pairs (x, y), a dict of them by name, or a table.
        bands: The nominal mid-frequencies of IEC 61260, in hertz. None is 100 Hz to 5 kHz.
        fraction: 3 for third octaves, or 1 for octaves. None makes `bands` a list of pure tones.
        traffic: Whether the source is an incoherent line, as a road is. Otherwise it is a coherent
            one, whose loss is close to that of a point source straight opposite the receiver.
        speed: Of sound, in m/s.
        spectrum: For `overall`: the source's level in free field, in dB, as a list with one for
            each band or a dict by mid-frequency. None is the traffic spectrum of EN 1793-3.
        a_weighted: Whether your `spectrum` is A-weighted already.
        without: The scene to compare with, such as a road on grass. None is the bare ground.

    Returns:
        A dataset. By (band, point) it has `insertion_loss` and its `error`, and `level` and
        `level_without` relative to free field, all in dB. `overall` is the A-weighted loss over
        these bands at each point, and `spectrum` the A-weighted level that it gave each band.

    Example:
        >>> barrier = sw.Scene([sw.Wall([(0, 0), (0, 3)], "hard")], ground="hard")
        >>> loss = sw.acoustics.insertion_loss(barrier, (-5, 0.5), [(20, 1.5)], [250, 500], 1)
        >>> loss.insertion_loss.values.round(0).ravel()
        array([20., 18.])
    """
    require("xarray")
    chosen = Bands.given(bands, fraction)
    levels = chosen.a_weighted_levels(spectrum, _checked_flag("a_weighted", a_weighted))
    geometries = [checked_geometry(each) for each in [scene] + [without] * (without is not None)]
    source = (source.x, source.y) if isinstance(source, LineSource) else source
    sources = named_points("source", source, SECTION).places
    receivers = named_points("points", points, SECTION)
    return loss_table(geometries, sources, receivers, chosen, levels, speed, traffic).to_xarray()


def loss_table(
    geometries: list[AnyGeometry],
    sources: Reals,
    receivers: NamedPoints,
    bands: Bands,
    levels: Reals,
    speed: float,
    traffic: bool,
) -> Labelled:
    """`geometries` has the scene, and what it is compared with unless that is its bare ground."""
    speed, traffic = positive_number("speed", speed, SPEED), _checked_flag("traffic", traffic)
    if any(isinstance(geometry, Grating) for geometry in geometries):
        raise ValueError(
            "a Grating takes only plane waves, and the insertion loss is for a source; use a long "
            "row of strips from Screen.grating, or solve the Grating for a PlaneWave"
        )
    question_soft_screen(geometries[0], "a barrier")
    _question_ground(geometries[0])
    is_heard = _heard(geometries, sources, receivers)
    powers = np.full((4, bands.nominal.size, is_heard.size), np.nan)
    with counting(None, "solves") as count:
        section = Section(geometries, sources, receivers.places[is_heard], speed, traffic, count)
        # The highest band is the likeliest to be refused.
        for band in np.argsort(-bands.middles):
            powers[:, band, is_heard] = section.power(*bands.edges[band])
    with_parts, without, errors, doubts = powers
    warning = _shortfall(bands, receivers, np.minimum(with_parts, without), errors, doubts)
    if warning is None and section.shortfall:
        warning = (
            f"the loss may be off by more than {ACCURACY} dB: in one solve, {section.shortfall}"
        )
    warn_of(warning)

    weights = 10 ** ((levels - levels.max(initial=-1e300)) / 10)
    with np.errstate(divide="ignore", invalid="ignore"):
        by_band = {
            "insertion_loss": 10 * np.log10(without / with_parts),
            "error": errors,
            "level": 10 * np.log10(with_parts),
            "level_without": 10 * np.log10(without),
        }
        overall = 10 * np.log10((weights @ without) / (weights @ with_parts))
    variables: Arrays = {name: (("band", "point"), values) for name, values in by_band.items()}
    variables |= {"overall": (("point",), overall), "spectrum": (("band",), levels)}
    attributes = provenance(geometries[0], None) | {
        "sources": sources.ravel(),
        "traffic": int(traffic),
        "fraction": bands.fraction or 0,
        "speed": speed,
    }
    attributes |= {"without": describe_geometry(geometries[1])} if geometries[1:] else {}
    attributes |= {"warning": warning} if warning else {}
    coordinates = {"band": (("band",), bands.nominal)} | receivers.coordinates()
    return Labelled(variables, coordinates, attributes)


def _checked_flag(name: str, value: object) -> bool:
    if not isinstance(value, bool | np.bool_):
        raise TypeError(f"{name} must be True or False, not {reprlib.repr(value)}")
    return bool(value)


def _question_ground(geometry: AnyGeometry) -> None:
    ground = getattr(geometry, "ground", None)
    if ground == "soft":
        warn(
            '"soft" ground is a pressure-release surface, which no real ground is; for grass, give '
            "a flow resistivity of about 200e3"
        )
    if ground is not None or isinstance(geometry, Geometry) or not is_finite(geometry):
        return
    if min(y for part in parts_of(geometry) for _, y in part.vertices) == 0:
        warn(
            "the scene stands on y = 0 but has no ground, so sound passes under it; give one, such "
            'as ground = "hard"'
        )


def _heard(geometries: list[AnyGeometry], sources: Reals, receivers: NamedPoints) -> Any:
    labels = np.array(receivers.labels)
    if (at_source := (receivers.places == sources[:, None]).all(axis=2).any(axis=0)).any():
        raise ValueError(f"the receiver {labels[at_source][0]} is at a source; move it")
    if (is_buried := ~in_fluid(geometries[0], sources)).any():
        place = describe_point(*sources[is_buried][0])
        raise ValueError(f"the source at {place} is inside a solid or under the ground")
    is_heard = np.all([in_fluid(geometry, receivers.places) for geometry in geometries], axis=0)
    if not is_heard.all():
        message = f"inside a solid or under the ground: {some_of(labels[~is_heard].tolist(), ', ')}"
        if not is_heard.any():
            raise ValueError(f"every receiver is {message}")
        warn(f"no level for the receivers {message}")
    return is_heard


def _shortfall(
    bands: Bands, receivers: NamedPoints, powers: Reals, errors: Reals, doubts: Reals
) -> str | None:
    def place(values: Reals) -> tuple[tuple[Any, ...], str]:
        band, point = index = np.unravel_index(np.nanargmax(values), values.shape)
        return index, f"at {bands.nominal[band]:g} Hz and {receivers.labels[point]}"

    if np.nanmin(powers) < FLOOR:
        return (
            f"{place(-powers)[1]} the level is over {-10 * np.log10(FLOOR):.0f} dB below the free "
            "field, where it is lost in the solver's own error; the receiver may be sealed in"
        )
    index, where = place(errors)
    if errors[index] <= ACCURACY:
        return None
    cause = (
        "for traffic, the receiver is too few wavelengths from the road, or a wave along the "
        "ground or an endless wall hardly fades"
        if doubts[index] > errors[index] / 2
        else "the mean over the band had not settled at the most solves that are allowed. Walls "
        "that face each other and absorb nothing may ring, so give them some loss"
    )
    return f"the error reached is about {errors[index]:.2g} dB {where}, above {ACCURACY}: {cause}"
