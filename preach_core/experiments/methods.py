"""The methods that an experiment compares, each wrapped as a `Contender`, so that all are timed alike."""

import functools
from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np

from preach_core import baselines
from preach_core.api import Index, build_index
from preach_core.baselines.base import Baseline, build_phases, counted_answers
from preach_core.baselines.budget import Budget
from preach_core.graph.graph import Graph
from preach_core.heuristics import SETTINGS, Heuristics
from preach_core.inspection import CONDENSE, CONTRACT, DFS, LEVELS, inspect
from preach_core.support.arrays import Bools, Ints, owners

BIDIRECTIONAL, PREACH, WITH_HUBS, NETWORKX = (
    "Bidirectional BFS",
    "PReaCH",
    "PReaCH + hubs (extension)",
    "NetworkX",
)
RIVALS = ("GRAIL", "GRAIL5", "PPL", "TF")
METHODS = (*SETTINGS, WITH_HUBS, *RIVALS, "BFS", NETWORKX)
TUNED, COMPACT, RCH_LABELS, BFL = "Tuned PReaCH", "Compact RCH", "RCH labels", "BFL"
EXTENSIONS = (TUNED, COMPACT, RCH_LABELS, BFL)
"""The methods that go past the paper. They run only where they are named, and the first also on a tuned index."""
KNOWN = (*METHODS, *EXTENSIONS)

_NETWORKX_BYTES = (500, 150)
"""Roughly what a `DiGraph` takes per node and per edge."""
_CHUNK = 10_000
_TUNED_GROWTH = 3
"""A tuned index is at most this many times as large as the paper's."""


class Contender(NamedTuple):
    """A method that is ready for queries."""

    answer: Callable[[Ints, Ints], Bools]
    survey: Callable[[Ints, Ints], tuple[Bools, Ints, Ints]] | None
    """Answers with the nodes expanded and the edges scanned, where the method can count them."""
    phases: dict[str, float]
    """The seconds of each phase of the build. Empty where it was not timed."""
    nbytes: int | None
    own_clock: Callable[[], int] | None = None
    """In ns, for a method whose work the usual clock may not see."""


def applicable(index: Index) -> list[str]:
    """The paper's methods, and the extension that the index itself was built with, if any."""
    inside = inspect(index)
    has_hubs = len(inside.hubs) and not inside.options.tuned
    return [method for method in METHODS if method != WITH_HUBS or has_hubs] + [TUNED] * inside.options.tuned


def spellings(names: Iterable[str]) -> dict[str, str]:
    """Each name by the lower-case forms in which it may be given: whole, or without a remark in brackets."""
    return {spelled.lower(): name for name in names for spelled in (name, name.partition(" (")[0])}


def prepare(method: str, index: Index, seed: int, budget: Budget) -> Contender:
    """Build `method` for the graph of `index`, or raise `LimitError`. For the parts of PReaCH see `part_of`."""
    if method == TUNED or (method == PREACH and inspect(index).options.tuned):
        return _built_alike(index, budget, tuned=method == TUNED)
    if method in (PREACH, WITH_HUBS):
        return _rebuilt(index, budget, with_hubs=method == WITH_HUBS)
    if method == NETWORKX:
        return _networkx(index.graph, budget)
    name, options = {
        "GRAIL": ("Grail", {"traversals": 1, "seed": seed}),
        "GRAIL5": ("Grail", {"traversals": 5, "seed": seed}),
        "PPL": ("Ppl", {}),
        "TF": ("Tf", {}),
        "BFS": ("Bfs", {}),
        COMPACT: ("CompactRch", {}),
        RCH_LABELS: ("RchLabels", {}),
        BFL: ("Bfl", {"seed": seed}),
    }[method]
    limits = {"max_seconds": budget.max_seconds, "max_bytes": budget.max_bytes, "progress": budget.progress}
    return of_baseline(getattr(baselines, name)(index.graph, **options, **limits))


def of_baseline(built: Baseline) -> Contender:
    return Contender(
        built.reachable_ids, functools.partial(counted_answers, built), build_phases(built), built.nbytes
    )


def of_index(index: Index, heuristics: Heuristics | None = None) -> Contender:
    """An index that is asked with these switches, or with all that it has. Its build is not timed here."""

    def survey(sources: Ints, targets: Ints) -> tuple[Bools, Ints, Ints]:
        found = inspect(index).survey(*inspect(index).nodes_of(sources, targets), heuristics)
        return found.reachable, found.expanded, found.scanned

    return Contender(functools.partial(index.reachable_ids, heuristics=heuristics), survey, {}, index.nbytes)


def part_of(index: Index, setting: str, phases: dict[str, float]) -> Contender:
    """One of the five settings, charged with only those `phases` of the whole build, and those bytes, that it needs."""
    heuristics, dag = SETTINGS[setting], inspect(index).dag
    on_rch, has_levels, has_ranges = (
        part in heuristics for part in (Heuristics.RCH, Heuristics.LEVELS, Heuristics.DFS)
    )
    # The pass that finds the levels also ranks the roots of the DFS.
    needed = (CONDENSE, *[CONTRACT] * on_rch, *LEVELS * (has_levels or has_ranges), *DFS * has_ranges)
    edge_bytes = 8 * dag.n_nodes + 4 * dag.n_edges if on_rch else dag.first.nbytes + dag.head.nbytes
    return of_index(index, heuristics)._replace(
        phases={phase: seconds for phase, seconds in phases.items() if phase in needed},
        nbytes=edge_bytes + (8 * has_levels + 48 * has_ranges) * dag.n_nodes,
    )


def _rebuilt(index: Index, budget: Budget, *, with_hubs: bool) -> Contender:
    """The queries go to `index`, which is built once more to time the phases."""
    inside = inspect(index)
    budget.check(needs=index.nbytes if with_hubs else index.nbytes - inside.hub_bytes)
    nbytes = inside.rebuild(budget.turn_to, with_hubs=with_hubs)
    return of_index(index, None if with_hubs else Heuristics.PREACH)._replace(
        phases=budget.seconds, nbytes=nbytes
    )


def _built_alike(index: Index, budget: Budget, *, tuned: bool) -> Contender:
    """An index of its own, tuned or not, with the orders of `index`. Like every rival, it builds on one thread."""
    inside = inspect(index)
    options, dag = inside.options, inside.dag
    budget.check(needs=(64 * dag.n_nodes + 4 * dag.n_edges) * (_TUNED_GROWTH if tuned else 1))
    given = (
        None if options.given is None else dict(zip(index.graph.labels, options.given.tolist(), strict=True))
    )
    built = build_index(
        index.graph,
        tuned=tuned,
        hubs=len(inside.hubs) if tuned and options.tuned else 0,
        priority=options.priority if given is None else given,
        root_order=options.root_order,
        seed=options.seed,
        progress=budget.turn_to,
        workers=1,
    )
    return of_index(built)._replace(phases=budget.seconds)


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
