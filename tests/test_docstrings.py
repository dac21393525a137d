"""`help()` on every public call names its parameters and its result, in NumPy's style."""

import functools
import inspect
import re
import sys

import pytest

import explorer
import preach_core
from preach_core import baselines, experiments

NOT_PUBLIC = "For the library's own use"
"""Begins the docstring of a constructor or a method that only has a public name."""


def is_ours(value):
    return (getattr(value, "__module__", None) or "").partition(".")[0] in ("preach_core", "explorer")


def classes_in(annotation, owner):
    """Our classes that an annotation names, such as Step in tuple[Step, ...]."""
    text = str(annotation)
    found = (vars(sys.modules[owner.__module__]).get(word) for word in re.findall(r"\w+", text))
    return [value for value in found if inspect.isclass(value) and is_ours(value)]


def fields(kind):
    """The public fields of a dataclass or a named tuple, each with its annotation and the class that declares it."""
    bases = [base for base in kind.__mro__ if is_ours(base)]
    found = {name: (hint, base) for base in bases for name, hint in inspect.get_annotations(base).items()}
    return {name: field for name, field in found.items() if not name.startswith("_")}


EXPORTED = [
    getattr(module, name)
    for module in (preach_core, baselines, experiments, explorer)
    for name in module.__all__
]


def public():
    """The classes, functions and properties of the API, including those of the classes that it returns."""
    classes, functions, properties, waiting = {}, {}, {}, list(filter(callable, EXPORTED))
    while waiting:
        value = waiting.pop()
        if not inspect.isclass(value):
            functions[value.__qualname__] = value
            waiting += classes_in(value.__annotations__["return"], value)
        elif value.__name__ not in classes:
            classes[value.__name__] = value
            waiting += [found for field in fields(value).values() for found in classes_in(*field)]
            for name in (name for name in dir(value) if not name.startswith("_")):
                member = inspect.getattr_static(value, name)
                getter = (
                    member.func
                    if isinstance(member, functools.cached_property)
                    else getattr(member, "fget", None)
                )
                if is_ours(getter):
                    properties[getter.__qualname__] = getter
                    waiting += classes_in(getter.__annotations__["return"], getter)
                elif inspect.isfunction(method := getattr(member, "__func__", member)) and is_ours(method):
                    waiting.append(method)
    return classes, functions, properties


CLASSES, FUNCTIONS, PROPERTIES = public()


def entries(docstring, *titles):
    """The names that head the entries of these sections."""
    sections = re.findall(r"(?ms)^(\w+)\n-+\n(.*?)(?=^\w+\n-+$|\Z)", inspect.cleandoc(docstring or ""))
    heads = [head for title, body in sections if title in titles for head in re.findall(r"(?m)^\S.*", body)]
    return {name.strip(" *") for head in heads for name in head.partition(" : ")[0].split(",")}


def parameters(function):
    return set(inspect.signature(function).parameters) - {"self", "cls"}


def test_the_classes_that_calls_return_are_found():
    assert {"Node", "NodeSide", "Scaling", "Timing", "Costly", "Instance", "Picture", "Chart"} <= set(CLASSES)


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_call_documents_each_parameter_and_its_result(name):
    function = FUNCTIONS[name]
    assert function.__doc__
    if not function.__doc__.startswith(NOT_PUBLIC):
        assert entries(function.__doc__, "Parameters") == parameters(function)
        assert bool(entries(function.__doc__, "Returns")) == (function.__annotations__["return"] is not None)


@pytest.mark.parametrize("name", CLASSES)
def test_a_class_documents_its_fields_or_its_constructor(name):
    kind = CLASSES[name]
    assert kind.__doc__ and not kind.__doc__.startswith(
        f"{name}("
    )  # What a dataclass makes up when it has none.
    own = kind.__init__.__doc__ or ""
    if fields(kind):
        assert entries(kind.__doc__, "Attributes", "Parameters") >= set(fields(kind))
    elif kind in EXPORTED and is_ours(kind.__init__) and not own.startswith(NOT_PUBLIC):
        assert entries(kind.__doc__, "Parameters") | entries(own, "Parameters") == parameters(kind.__init__)


def test_every_property_says_what_it_is():
    assert "Index.nbytes" in PROPERTIES
    assert [name for name, getter in PROPERTIES.items() if not getter.__doc__] == []
