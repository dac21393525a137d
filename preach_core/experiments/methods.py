"""The methods that an experiment compares, each wrapped as a `Contender`, so that all are timed alike."""

import functools
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from preach_core.api import Index
from preach_core.baselines import Bfs, Grail, Ppl, Tf
from preach_core.baselines.base import Baseline, build_phases, counted_answers
from preach_core.baselines.budget import Budget
from preach_core.graph.graph import Graph
from preach_core.heuristics import SETTINGS, Heuristics
from preach_core.inspection import inspect
from preach_core.support.arrays import Bools, Ints, owners

BIDIRECTIONAL, PREACH, WITH_HUBS, NETWORKX = (
    "Bidirectional BFS",
    "PReaCH",
    "PReaCH + hubs (extension)",
    "NetworkX",
)
RIVALS = ("GRAIL", "GRAIL5", "PPL", "TF")
METHODS = (*SETTINGS, WITH_HUBS, *RIVALS, "BFS", NETWORKX)

_NETWORKX_BYTES = (500, 150)
"""Roughly what a `DiGraph` takes per node and per edge."""
_CHUNK = 10_000


class Contender(NamedTuple):
    """A method that is ready for queries."""

    answer: Callable[[Ints, Ints], Bools]
    survey: Callable[[Ints, Ints], tuple[Bools, Ints, Ints]] | None
    """Answers with the nodes expanded and the edges scanned, where the method can count them."""
    phases: dict[str, float]
    """The seconds of each phase of the build. Empty for a method that has no build of its own."""
    nbytes: int | None


def applicable(index: Index) -> list[str]:
    """Hubs are a method only where the index has them."""
    return [method for method in METHODS if method != WITH_HUBS or len(inspect(index).hubs)]


def prepare(method: str, index: Index, seed: int, budget: Budget) -> Contender:
    """Build `method` for the graph of `index`, or raise `LimitError`."""
    if method in SETTINGS or method == WITH_HUBS:
        return _setting(method, index, budget)
    if method == NETWORKX:
        return _networkx(index.graph, budget)
    builders: dict[str, Callable[..., Baseline]] = {
        "GRAIL": functools.partial(Grail, traversals=1, seed=seed),
        "GRAIL5": functools.partial(Grail, traversals=5, seed=seed),
        "PPL": Ppl,
        "TF": Tf,
        "BFS": Bfs,
    }
    limits = {"max_seconds": budget.max_seconds, "max_bytes": budget.max_bytes, "progress": budget.progress}
    built = builders[method](index.graph, **limits)
    return Contender(
        built.reachable_ids, functools.partial(counted_answers, built), build_phases(built), built.nbytes
    )


def _setting(method: str, index: Index, budget: Budget) -> Contender:
    """PReaCH under one setting of its switches. All settings query the same `index`.

    Only full PReaCH, with or without hubs, reports a build. For it the index is built once more, to time the phases.
    """
    heuristics = SETTINGS.get(method, Heuristics.PREACH | Heuristics.HUBS)

    def survey(sources: Ints, targets: Ints) -> tuple[Bools, Ints, Ints]:
        found = inspect(index).survey(*inspect(index).nodes_of(sources, targets), heuristics)
        return found.reachable, found.expanded, found.scanned

    answer = functools.partial(index.reachable_ids, heuristics=heuristics)
    if method not in (PREACH, WITH_HUBS):
        return Contender(answer, survey, {}, None)
    inside, with_hubs = inspect(index), method == WITH_HUBS
    budget.check(needs=index.nbytes if with_hubs else index.nbytes - inside.hub_bytes)
    nbytes = inside.rebuild(budget.turn_to, with_hubs=with_hubs)
    return Contender(answer, survey, budget.seconds, nbytes)


def _networkx(graph: Graph, budget: Budget) -> Contender:
    """`has_path` on the graph as it is, cycles included, since that is how people call it."""
    import networkx as nx

    with budget.phase("copying the graph"):
        budget.check(needs=_NETWORKX_BYTES[0] * graph.n_nodes + _NETWORKX_BYTES[1] * graph.n_edges)
        copy, tails = nx.DiGraph(), owners(graph.first_out)
        for start in range(0, max(graph.n_nodes, graph.n_edges), _CHUNK):
            budget.check(done=start / max(graph.n_nodes, graph.n_edges))
            part = slice(start, start + _CHUNK)
            copy.add_nodes_from(range(graph.n_nodes)[part])
            copy.add_edges_from(zip(tails[part].tolist(), graph.head[part].tolist(), strict=True))

    def answer(sources: Ints, targets: Ints) -> Bools:
        pairs = zip(sources.tolist(), targets.tolist(), strict=True)
        return np.array([nx.has_path(copy, *pair) for pair in pairs], np.bool_)

    return Contender(answer, None, budget.seconds, None)
