"""Every public name has a docstring that stands alone, and its example runs."""

import doctest
import functools
import inspect
import re

import numpy as np
import pytest

import screenwave as sw


def public_objects():
    found = {id(sw): ("screenwave", sw)}
    for module in (sw, sw.acoustics, sw.plot, sw.radar, sw.water):
        for name in module.__all__:
            value = getattr(module, name)
            found[id(value)] = f"{module.__name__}.{name}", value
            for member in (
                dir(value) if inspect.isclass(value) and value is not sw.AccuracyWarning else ()
            ):
                item = inspect.getattr_static(value, member)
                item = getattr(item, "__func__", item)
                is_property = isinstance(item, property | functools.cached_property)
                if member[0] != "_" and (inspect.isfunction(item) or is_property):
                    found[id(item)] = f"{name}.{member}", item
    return dict(found.values())


OBJECTS = public_objects()


@pytest.mark.parametrize("name", OBJECTS)
def test_arguments_and_result_are_described(name):
    value = OBJECTS[name]
    text = value.__doc__
    assert "Example:" in text
    if callable(value) and value not in (sw.Solution, sw.Orders, sw.AccuracyWarning):
        signature = inspect.signature(value)
        described = re.findall(r"^\s+\**(\w+): ", text.partition("Args:")[2], re.MULTILINE)
        assert set(signature.parameters) - {"self", "cls"} <= set(described)
        assert inspect.isclass(value) or signature.return_annotation == "None" or "Returns:" in text


@pytest.mark.usefixtures("sandbox")
@pytest.mark.parametrize("name", OBJECTS)
def test_the_example_gives_what_it_shows(name):
    example = doctest.DocTestParser().get_doctest(
        OBJECTS[name].__doc__, {"np": np, "sw": sw}, name, None, None
    )
    report = []
    failed, tried = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(
        example, out=report.append
    )
    assert (failed, tried > 0) == (0, True), "".join(report)
