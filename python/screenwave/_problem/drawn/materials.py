"""The material of each feature: one for all, one for each layer, or a function of attributes."""

from __future__ import annotations

import itertools
import reprlib
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace

from ..._base.features import Attributes, Feature, with_layer
from ..materials import Boundary, boundary_called, checked_boundary

# A wall's two sides may differ: {"left": ..., "right": ...}. None leaves a feature out.
Choice = Boundary | Mapping[str, Boundary] | None
Rule = Boundary | Mapping[str, Choice] | Callable[[Attributes], Choice]
Sides = tuple[Boundary, Boundary]


def checked_rule(rule: Rule | None) -> Callable[[Attributes], Choice]:
    if rule is None:
        raise TypeError(
            "shapes from a drawing need boundary, which for Scene is a keyword: a material such "
            "as boundary='hard', a dict by layer, or a function of a shape's attributes"
        )
    if callable(rule) and not isinstance(rule, type):
        return rule
    if isinstance(rule, Mapping) and rule.keys() != {"left", "right"}:
        layers = {str(layer).casefold(): choice for layer, choice in rule.items()}

        def by_layer(attributes: Attributes) -> Choice:
            layer = with_layer(attributes, None)["layer"]
            if str(layer).casefold() not in layers:
                raise ValueError(
                    f"boundary has no material for the layer {layer!r}, only for "
                    f"{reprlib.repr(list(rule))}; give it one, or None to leave it out"
                )
            return layers[str(layer).casefold()]

        return by_layer
    _sides(rule)
    return lambda attributes: rule  # type: ignore[return-value]


def with_materials(
    feature: Feature, rule: Callable[[Attributes], Choice]
) -> Iterator[tuple[Feature, Sides]]:
    """The feature, unless it is left out, and then a lining wherever a table's rows differ."""
    first = _applied(rule, feature.attributes, feature.label)
    if first is None:
        return
    if feature.kind == "area" and first[0] != first[1]:
        raise ValueError(f"{feature.label} is a solid, which has one side, not a left and a right")
    each = [_applied(rule, row, feature.label) or first for row in feature.rows[:-1]]
    if feature.kind == "area" or all(sides == first for sides in each):
        yield feature, first
    start = 0
    for sides, run in itertools.groupby(each):
        end = start + len(list(run))
        if (sides != first) if feature.kind == "area" else (end - start < len(each)):
            yield replace(feature, kind="line", rings=[feature.rings[0][start : end + 1]]), sides
        start = end


def _applied(
    rule: Callable[[Attributes], Choice], attributes: Attributes, label: str
) -> Sides | None:
    try:
        choice = rule(dict(attributes))
        return None if choice is None else _sides(choice)
    except KeyError as error:
        raise ValueError(
            f"{label}: the function for boundary did not find {error}; the attributes are "
            f"{str(dict(attributes))[:300]}"
        ) from error
    except ValueError as error:
        raise ValueError(f"{label}: {error}") from error
    except Exception as error:
        error.add_note(f"in the function for boundary, at {label}")
        raise


def _sides(choice: object) -> Sides:
    if isinstance(choice, Mapping) and choice.keys() == {"left", "right"}:
        left, right = (checked_boundary(s, choice[s], opaque=True) for s in ("left", "right"))
        return left, right
    meant = boundary_called(choice) if isinstance(choice, str) else None
    boundary = checked_boundary("boundary", meant or choice)
    return boundary, boundary
