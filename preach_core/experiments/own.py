"""A method that the user brings, wrapped as a `Contender`."""

import functools
import time
from collections.abc import Callable, Hashable, Mapping
from numbers import Integral
from typing import Any, TypeAlias

import numpy as np

from preach_core.api import Index
from preach_core.baselines.base import Baseline
from preach_core.errors import InputError
from preach_core.experiments.methods import KNOWN, Contender, of_baseline, of_index, spellings
from preach_core.graph.graph import Graph
from preach_core.support.arrays import Bools, Ints
from preach_core.support.text import counted, path_text

Builder: TypeAlias = Callable[[Graph], Any]
WRONG = "It gave a wrong answer"
"""Begins the reason for which such a method is stopped."""


def checked_builders(own: Mapping[str, Builder] | None) -> dict[str, Builder]:
    if own is not None and not isinstance(own, Mapping):
        raise InputError(
            f"own must map a name to a function of the graph, as in {{'Mine': build}}, not be a {type(own).__name__}."
        )
    for name, build in (own or {}).items():
        if not isinstance(name, str) or not name.strip() or not name.isprintable():
            raise InputError(f"A name in own must be a line of text, not {name!r}.")
        if name.lower() in spellings(KNOWN):
            raise InputError(f"The name {name!r} in own is taken by one of our methods. Choose another.")
        if not callable(build):
            raise InputError(
                f"own[{name!r}] must be a function that takes the graph and builds the method, so that the build "
                f"can be timed, not a {type(build).__name__}."
            )
    return dict(own or {})


def prepare_own(name: str, build: Builder, graph: Graph) -> Contender:
    """Build the method once. Other people's code may wait for threads or processes, so the time that passes counts."""
    start = time.perf_counter()
    built = build(graph)
    phases = {"build": time.perf_counter() - start}
    if isinstance(built, Index | Baseline):
        if built.graph is not graph and list(built.graph.labels) != list(graph.labels):
            raise InputError(f"own[{name!r}] must build on the graph that it is given, but its nodes differ.")
        return (of_index(built) if isinstance(built, Index) else of_baseline(built))._replace(phases=phases)
    size = getattr(built, "nbytes", None)
    answer = functools.partial(_checked_answers, name, _asker(name, built, graph))
    return Contender(
        answer, None, phases, int(size) if isinstance(size, Integral) else None, time.perf_counter_ns
    )


def _asker(name: str, built: Any, graph: Graph) -> Callable[[Ints, Ints], Any]:
    """The fastest way in which `built` can be asked about many pairs of ids."""
    if hasattr(built, "reachable_ids"):
        return built.reachable_ids
    reachable = getattr(built, "reachable", built)
    if not callable(reachable):
        raise InputError(
            f"own[{name!r}] must return a function of a source and a target, or an object with the method reachable "
            f"or reachable_ids, not {'None' if built is None else 'a ' + type(built).__name__}."
        )
    label = list(graph.labels).__getitem__
    return lambda sources, targets: list(
        map(reachable, map(label, sources.tolist()), map(label, targets.tolist()))
    )


def _checked_answers(name: str, ask: Callable[[Ints, Ints], Any], sources: Ints, targets: Ints) -> Bools:
    given = ask(sources, targets)
    if not hasattr(given, "__len__") or len(given) != len(sources):
        got = counted(len(given), "answer") if hasattr(given, "__len__") else f"a {type(given).__name__}"
        raise InputError(
            f"{name} must give one answer per pair, but gave {got} for {counted(len(sources), 'pair')}."
        )
    try:
        answers = np.asarray(given)
    except ValueError:  # Lists of unequal length, such as paths.
        answers = np.empty(0, object)
    if answers.shape == sources.shape and (answers.dtype == np.bool_ or answers.dtype.kind in "iu"):
        return answers.astype(np.bool_, copy=False)
    for answer in given:
        if not isinstance(answer, Integral | np.bool_):
            raise InputError(f"{name} must answer True or False, not {answer!r:.60}.")
    return np.array(list(given), np.bool_)


def wrong_answer(index: Index, source: Hashable, target: Hashable) -> str:
    """What a method got wrong on this pair, with a path as proof where there is one."""
    if path := index.path(source, target):
        return f"{WRONG}: it says that {source!r} does not reach {target!r}, but there is the path {path_text(path)}."
    return f"{WRONG}: it says that {source!r} reaches {target!r}, but there is no such path."
