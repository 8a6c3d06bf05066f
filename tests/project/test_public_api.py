"""The public names and signatures, which every later release must keep.

A line of data/public_api.txt may be added, or gain a keyword with a default. None may go. The same
holds for data/public_words.txt, which has what is typed in commands, case files and strings.
"""

import dataclasses
import inspect
from pathlib import Path

import click

import screenwave as sw
from screenwave._cli import main
from screenwave._cli.cases import document, materials
from screenwave._files import section
from screenwave._problem import dependence
from screenwave._problem.materials import _METALS, _WORDS

PINNED = Path(__file__).parents[1] / "data" / "public_api.txt"
# The methods behind arithmetic, indexing, iteration and calls.
OPERATORS = {*dir(int), *dir(list), "__call__", "__matmul__", "__array__"} - set(dir(object))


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
        # Only the library makes these.
        yield name if value in (sw.Solution, sw.Orders) else name + signature(value)
        fields = {field.name for field in dataclasses.fields(value)}
        for member in sorted(fields | set(dir(value))):
            if not member.startswith("_") or member in OPERATORS:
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


def public_words():
    for command in (main, *main.commands.values()):
        name = "screenwave" if command is main else f"screenwave {command.name}"
        for parameter in command.params:
            words = parameter.opts if isinstance(parameter, click.Option) else [parameter.metavar]
            yield from (f"{name} {word}" for word in words)
    for table, keys in document._KEYS.items():
        yield from (f"[{table}] {key}" for key in keys)
    yield from (f"material: {key}" for key in materials._KEYS)
    yield from (f"range: {key}" for key in section._RANGE_KEYS)
    yield from (f"key: {other} is {key}" for other, key in section._SPELLINGS.items())
    yield from (f"boundary: {word} is {meant}" for word, meant in _WORDS.items())
    yield from (f"boundary: {word} is metal" for word in _METALS)
    yield from (f"boundary: {word} is left out" for word in materials._LEFT_OUT)
    yield from (f"parameter: {name} is {meant}" for name, meant in dependence._QUANTITIES.items())


def test_the_words_that_users_type_are_the_pinned_ones():
    assert sorted(public_words()) == PINNED.with_name("public_words.txt").read_text().splitlines()


def test_the_public_api_is_the_pinned_one():
    assert public_api() == PINNED.read_text().splitlines()


def test_no_other_name_looks_public():
    for module in (sw, sw.acoustics, sw.plot, sw.radar, sw.water):
        visible = {name for name in dir(module) if not name.startswith("_")}
        assert visible - {"acoustics", "plot", "radar", "water"} == set(module.__all__)
