"""From a graph and the user's options to an `Index`."""

from functools import partial
from typing import TYPE_CHECKING, Literal

import numpy as np

from preach_core.api.index import Index
from preach_core.errors import InputError
from preach_core.graph.graph import Graph, as_graph
from preach_core.graph.labels import Labels
from preach_core.index.build.contract import PRIORITIES
from preach_core.index.build.given_priorities import GIVEN, GivenPriority, is_given, rank_priorities
from preach_core.index.build.pipeline import RECORDED_PHASES, build_tables
from preach_core.index.build.ranges import ROOT_ORDERS
from preach_core.index.log import Log, new_log
from preach_core.index.tables import Options, Tables
from preach_core.support.arguments import checked_count
from preach_core.support.arrays import Ints, Progress
from preach_core.trace.steps import Step, decode
from preach_core.trace.traces import BuildTrace

if TYPE_CHECKING:
    import networkx as nx


def build_index(
    graph: "Graph | nx.Graph",
    *,
    record: bool = False,
    tuned: bool = False,
    hubs: int | Literal["auto"] = 0,
    priority: str | GivenPriority = "degree",
    root_order: str = "largest",
    seed: int = 0,
    max_steps: int = 200_000,
    progress: Progress | None = None,
    workers: int | None = None,
) -> Index:
    """Build the index of any directed graph, in time and space linear in its size.

    The defaults are those of Merz and Sanders, "PReaCH: A Fast Lightweight Reachability Index using Pruning and
    Contraction Hierarchies", 2014. No option changes the answer to a query.

    Parameters
    ----------
    graph
        A `Graph` or a NetworkX graph. It may have cycles.
    record
        Whether to keep the decisions of the build as `index.build_trace`.
    tuned
        Whether to go past the paper for the fastest queries: Bloom filters and hubs are added where the graph's shape
        promises a gain. The paper's values stay as they are, and the index grows at most threefold.
    hubs
        How many hubs to add, which are an extension of the paper. "auto" adds as many as speed up a sample of
        queries, which may be none. With `tuned`, a number above 0 overrules the count that it would choose.
    priority
        Which source or sink is contracted next: that of the smallest "degree" in the whole graph, that of the
        smallest "remaining" degree, or a "random" one. For an order of your own, pass a function or a mapping from
        each label to a number or a tuple. The lowest goes first, and a cycle goes by the lowest of its members.
    root_order
        Where the depth-first searches begin: at the root of the "largest" or the "smallest" tree, or at the roots in
        "input" or "random" order.
    seed
        Fixes the random orders, and the sample of `hubs="auto"`.
    max_steps
        The most decisions of each phase that `record` keeps.
    progress
        Is called with what is being done and the finished share, from 0 to 1. It may raise to cancel.
    workers
        With 2 or more, the two directions of a large graph are built on two threads. The index is the same. The
        default is 2 with `tuned`, and otherwise 1.

    Returns
    -------
    Index

    Raises
    ------
    ValueError
        If `graph` is not a graph, or an option is not valid.

    Examples
    --------
    >>> build_index(Graph.from_edges([("a", "b"), ("b", "a"), ("b", "c")]))
    <Index: 3 nodes, 3 edges, 2 components, 2 levels, 132 bytes>
    >>> build_index(Graph.from_edges([("a", "b"), ("b", "c")]), priority={"a": 2, "b": 1, "c": 0}).node("c").order
    1
    """
    graph = as_graph(graph)
    if not is_given(priority):
        _check_choice("priority", priority, PRIORITIES, ", a function or a mapping")
    _check_choice("root_order", root_order, ROOT_ORDERS)
    if not isinstance(hubs, str):
        hubs = checked_count(hubs, "hubs")
    elif hubs != "auto":
        raise InputError(f"hubs must be a whole number or 'auto', not {hubs!r}.")
    seed = checked_count(seed, "seed")
    if not isinstance(tuned, bool | np.bool_):
        raise InputError(f"tuned must be True or False, not {tuned!r}.")
    workers = (2 if tuned else 1) if workers is None else checked_count(workers, "workers", 1)
    if isinstance(priority, str):
        options = Options(priority, root_order, seed, bool(tuned))
    else:
        options = Options(GIVEN, root_order, seed, bool(tuned), given=rank_priorities(priority, graph.labels))
    cap = min(checked_count(max_steps, "max_steps", 1), 5 * graph.n_nodes + 2 * graph.n_edges)
    # One spare row takes the overflow, so that the rows before it stay an unbroken beginning.
    logs = {phase: new_log(cap + 1) for phase in RECORDED_PHASES} if record else {}
    tables, _ = build_tables(graph, options, hubs, logs, progress, workers)
    return Index(graph, tables, _build_trace(graph, tables, logs, cap) if record else None)


def _check_choice(name: str, value: object, valid: tuple[str, ...], others: str = "") -> None:
    if not isinstance(value, str) or value not in valid:
        raise InputError(f"{name} must be one of {', '.join(map(repr, valid))}{others}, not {value!r}.")


def _build_trace(graph: Graph, tables: Tables, logs: dict[str, Log], cap: int) -> BuildTrace:
    events = {phase: log.events()[:cap] for phase, log in logs.items()}
    return BuildTrace(
        partial(_decoded, events, graph.labels, tables),
        n_steps=sum(int(log.written[0]) for log in logs.values()),
        kept=sum(map(len, events.values())),
    )


def _decoded(events: dict[str, Ints], labels: Labels, tables: Tables) -> dict[str, tuple[Step, ...]]:
    return {phase: decode(rows, labels, tables) for phase, rows in events.items()}
