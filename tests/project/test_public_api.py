"""The public names and signatures, which every later release must keep.

A line of data/public_api.txt may be added, or gain a keyword with a default. None may go.
"""

import dataclasses
import inspect
from pathlib import Path

import screenwave as sw

PINNED = Path(__file__).parents[1] / "data" / "public_api.txt"


def signature(function):
    parameters = [
        parameter.replace(annotation=inspect.Parameter.empty)
        for parameter in inspect.signature(function).parameters.values()
        if parameter.name != "self"
    ]
    return str(inspect.Signature(parameters))


def describe(name, value):
    if inspect.isclass(value) and issubclass(value, Warning):
        yield f"{name}: {value.__base__.__name__}"
    elif inspect.isclass(value):
        # Only the library makes solutions.
        yield name if value is sw.Solution else name + signature(value)
        fields = {field.name for field in dataclasses.fields(value)}
        for member in sorted(fields | set(dir(value))):
            if not member.startswith("_"):
                attribute = getattr(value, member, None)
                yield f"{name}.{member}" + (signature(attribute) if callable(attribute) else "")
    else:
        yield name + signature(value)


def public_api():
    return [
        line
        for module in (sw, sw.acoustics, sw.plot, sw.radar, sw.water)
        for name in sorted(module.__all__)
        for line in describe(f"{module.__name__}.{name}", getattr(module, name))
    ]


def test_the_public_api_is_the_pinned_one():
    assert public_api() == PINNED.read_text().splitlines()


def test_no_other_name_looks_public():
    for module in (sw, sw.acoustics, sw.plot, sw.radar, sw.water):
        visible = {name for name in dir(module) if not name.startswith("_")}
        assert visible - {"acoustics", "plot", "radar", "water"} == set(module.__all__)
